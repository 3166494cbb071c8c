"""Invented schedules in the manner of design offices in eleven languages, with model-labelled meanings.

In the two text files, `=== csv` or `=== xlsx` begins a schedule, and each `->` gives the meaning of one connection: its
loads in kN, then texts that its conditions must hold. In a workbook, `@sheet` begins a sheet and `@merge` joins cells.
"""

import datetime
import io
import re
from pathlib import Path

import openpyxl
import pytest
from openpyxl.comments import Comment

from hangerdb.pipeline.errors import HangerdbError, UsageError
from hangerdb.warehouse.design import Conditions
from hangerdb.warehouse.schedule.cases import CaseMaker
from hangerdb.warehouse.schedule.entries import read_file
from hangerdb.warehouse.schedule.sheets import ScheduleFile


def schedules(name):
    for block in Path(__file__).with_name(name).read_text("utf-8").split("=== ")[1:]:
        kind, *lines = block.splitlines()
        meanings = [line[3:] for line in lines if line.startswith("-> ")]
        lines = [line for line in lines if not line.startswith("-> ")]
        yield pytest.param(kind, lines, meanings, id=re.sub(r"\W+", " ", lines[0], flags=re.ASCII)[:50])


def workbook(lines):
    book = openpyxl.Workbook()
    sheet = book.active
    for line in lines:
        if line.startswith("@sheet "):
            sheet = book.create_sheet(line[7:])
        elif line.startswith("@merge "):
            for cells in line.split()[1:]:
                sheet.merge_cells(cells)
        else:
            texts = line.replace("\\n", "\n").split(";")
            sheet.append([float(text) if re.fullmatch(r"\d+(\.\d+)?", text) else text or None for text in texts])
    return book


def saved(book):
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def read(data, ignore=()):
    """For each connection, its loads and conditions in words, or else its problems."""
    maker = CaseMaker(None, Conditions(), None)
    for entry in read_file(ScheduleFile("schedule", data), ignore).entries:
        try:
            if entry.problems or "hanger" not in entry.values:
                raise UsageError("; ".join(entry.problems))
            one = maker.demand(entry)
        except UsageError as error:
            yield str(error)
        else:
            yield (
                dict(one.loads),
                f"{one.conditions.describe()} {one.nailing} {one.joist} qty={entry.values.get('quantity')}",
            )


def content(kind, lines):
    return saved(workbook(lines)) if kind == "xlsx" else "\n".join(lines).encode()


def means(found, meaning):
    if isinstance(found, str) or meaning == "not checked":
        return False
    loads, *texts = meaning.split(" | ")
    expected = {name: float(value) for name, value in re.findall(r"(\w+)=([\d.]+)", loads)}
    return found[0] == expected and all(text in found[1] for text in texts)


@pytest.mark.parametrize(("kind", "lines", "meanings"), list(schedules("harmless.txt")))
def test_a_harmless_schedule_is_read_as_it_is_meant(kind, lines, meanings):
    for found, meaning in zip(read(content(kind, lines)), meanings, strict=True):
        assert means(found, meaning), found


@pytest.mark.parametrize(("kind", "lines", "meanings"), list(schedules("treacherous.txt")))
def test_a_row_is_read_as_it_is_meant_or_not_checked(kind, lines, meanings):
    try:
        rows = list(read(content(kind, lines)))
    except HangerdbError as error:
        rows = [str(error)]
    checked = [found for found in rows if not isinstance(found, str)]
    assert all(any(means(found, meaning) for meaning in meanings) for found in checked), checked
    assert len(rows) > len(checked) or len(checked) == len(meanings)


def test_a_comment_on_a_cell_is_judged_like_a_remark():
    book = workbook(["hanger;down", "A;6.5", "A;6.5"])
    book.active["B2"].comment = Comment("plus 4 kN uplift", "AB")
    book.active["B3"].comment = Comment("see detail 4", "AB")
    stopped, other = read(saved(book))
    assert "'plus 4 kN uplift' under 'cell comments'" in stopped
    assert list(read(saved(book), ["cell comments"])) == [other, other]


@pytest.mark.parametrize(
    ("number_format", "down"), [('0.00" kN"', 612.125), ('0 "daN"', 6.12125), (r"0\ \N", 0.612125), ('0.0" t"', None)]
)
def test_a_unit_that_the_number_format_shows_counts(number_format, down):
    book = workbook(["hanger;down", "A;612.125"])
    book.active["B2"].number_format = number_format
    (found,) = read(saved(book))
    assert found[0] == {"down": down} if down else "the unit must be" in found


def test_a_date_under_a_symbol_may_have_been_a_load():
    book = workbook(["hanger;down;F2;Issued", "A;6", "A;6"])
    book.active["C2"] = book.active["D3"] = datetime.date(2025, 5, 4)
    stopped, other = read(saved(book))
    assert ("under 'F2'" in stopped, other[0]) == (True, {"down": 6})


def test_a_line_that_is_not_read_stops_the_row_that_it_names():
    first, second, note = read(b"id;hanger;down\nJ1;A;6\nJ2;A;6\nNote: J1 also takes 4 uplift")
    assert ("line 4 speaks of this row" in first, second[0], "one cell" in note) == (True, {"down": 6}, True)


@pytest.mark.parametrize(
    ("headings", "cells", "message"),
    [
        ("Gk;Qk;down", "2;3;5", "7.20 kN, but the row has 5 kN"),
        ("Gk;Qk;down", "5;0.5;7.5", "dead load of 5 kN alone governs"),
        ("Gk;down", "5;6.5", "Give both dead and imposed"),
        ("SLS;down", "5;6.5", "'SLS' may hold a load"),
        ("kmod;duration;down", "0.6;medium;5", "k_mod is 0.6, but"),
        ("kmod;down", "0.85;5", "k_mod is 0.85, but"),
        ("KLED;down", "s;5", "more than one duration"),
        ("down;up", "n/a;1", "not a number"),
    ],
)
def test_what_a_row_says_of_its_loads_must_agree(headings, cells, message):
    assert message in next(read(f"hanger;{headings}\nA;{cells}".encode()))


@pytest.mark.parametrize(
    ("headings", "cells", "meaning"),
    [
        ("kmod;down", "0.6;5", "down=5 | permanent"),
        ("kmod;service class;down", "0.7;3;5", "down=5 | short"),
        ("duration;down", "S;5", "down=5 | short"),
        ("load;unit", "500;daN", "down=5"),
        ("joist;plies;down", "45x195;2;5", "down=5 | 2/45x195"),
        ("maker;down", "Simpson Strong-Tie;5", "down=5"),
    ],
)
def test_other_ways_to_give_an_input(headings, cells, meaning):
    assert means(next(read(f"hanger;{headings}\nA;{cells}".encode())), meaning)
