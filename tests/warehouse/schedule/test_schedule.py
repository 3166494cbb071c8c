"""Schedules as people save them. No warehouse is needed to read one."""

import datetime
import zipfile

import openpyxl
import pytest

from hangerdb.pipeline.errors import HangerdbError
from hangerdb.warehouse.schedule import xlsx
from hangerdb.warehouse.schedule.columns import column
from hangerdb.warehouse.schedule.entries import read_file, read_records

PLAIN = "id,hanger,down,up\nTræ 1,AB60/130,6.5,\nJ2,AB80/120,12,1.25\n"
VALUES = [
    {"id": "Træ 1", "hanger": "AB60/130", "down": 6.5},
    {"id": "J2", "hanger": "AB80/120", "down": 12, "up": 1.25},
]
GERMAN = PLAIN.replace(",", ";").replace(".", ",")


@pytest.fixture
def read(tmp_path):
    def read(content, **options):
        path = tmp_path / "schedule.csv"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_file(path, **options)

    return read


def workbook(path, **content):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in content.items():
        sheet = book.create_sheet(name)
        sheet.sheet_state = "hidden" if name == "old" else "visible"
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


SAVED = {
    "plain": PLAIN,
    "semicolons": GERMAN,
    "tabs": PLAIN.replace(",", "\t"),
    "bom": PLAIN.encode("utf-8-sig"),
    "utf-16": GERMAN.encode("utf-16"),
    "utf-16 without a mark": GERMAN.encode("utf-16-le"),
    "windows-1252": GERMAN.replace("\n", "\r\n").encode("cp1252"),
    "old mac": PLAIN.replace("\n", "\r"),
    "declared": "sep=;\n" + GERMAN,
    "title": "Hangers, first floor; rev. B\n\n" + GERMAN,
    "empty rows": PLAIN.replace("\n", "\n,,,\n\n"),
    "quoted decimal comma": PLAIN.replace("6.5", '"6,5"'),
    "trailing delimiter": PLAIN.replace("\n", ",\n"),
    "spaces": PLAIN.replace(",", " , "),
    "synonyms": PLAIN.replace("id,hanger,down,up", "REF,Joist Hanger,Design load down (kN),uplift_kN"),
    "units in a second row": PLAIN.replace("up\n", "up\n,,[N],kN\n").replace("6.5", "6500").replace(",12,", ",12000,"),
    "units in cells": PLAIN.replace("6.5", "6.5 kN").replace("1.25", "1250 N"),
    "dash": PLAIN.replace("6.5,", "6.5,-"),
    "header again": PLAIN.replace("J2,AB80/120,12,1.25", "up,down,hanger,id\n1.25,12,AB80/120,J2"),
    "row numbers": ",id,hanger,down,up\n0,Træ 1,AB60/130,6.5,\n1,J2,AB80/120,12,1.25\n",
}


@pytest.mark.parametrize("content", SAVED.values(), ids=SAVED)
def test_every_way_of_saving_gives_the_same_values(read, content):
    entries = read(content).entries
    assert [entry.values for entry in entries] == VALUES
    assert not any(entry.problems for entry in entries)


@pytest.mark.parametrize(
    ("heading", "field", "unit"),
    [
        ("F_d,down [kN]", "down", "kn"),
        ("V_Ed in kN", "down", "kn"),
        ("Lateral / N", "lateral", "n"),
        ("Höhe (cm)", "height", "cm"),
        ("Service-Class", "service_class", None),
        ("density_kg_m3", "density", "kg/m3"),
        ("Load duration", "duration", None),
        ("#", "id", None),
        ("F_k,down [kN]", None, None),
        ("down (characteristic)", None, None),
        ("dead load", "dead", None),
    ],
)
def test_a_heading_gives_its_field_and_unit(heading, field, unit):
    assert (column(heading).field, column(heading).unit) == (field, unit)


@pytest.mark.parametrize(
    ("heading", "cell"),
    [("Wind", "2"), ("Qx", "2"), ("R (kN)", "ca. 2"), ("uplfit", "2"), ("timbre", "C16"), ("", "2"), ("Total", "9")],
)
def test_an_unknown_column_that_may_matter_stops_the_rows_that_use_it(read, heading, cell):
    content = f"hanger;down;{heading}\nAB60/130;5;{cell}\nAB60/130;5;\n"
    used, unused = read(content).entries
    assert heading in used.problems[0]
    assert not unused.problems
    if heading:
        assert not read(content, ignore=[heading.upper()]).entries[0].problems


def test_other_columns_and_remarks_are_named(read):
    schedule = read("id;hanger;down;Qty;Fitter\nFirst floor;;;;\nJ1;AB60/130;5;12;Kim\nJ2;;;;\n")
    assert [(entry.line, entry.problems) for entry in schedule.entries] == [(3, []), (4, [])]
    assert schedule.notes == ["line 2 is taken as a remark: 'First floor'", "columns not read: Fitter"]
    assert schedule.entries[0].values["quantity"] == 12


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("J1,AB60/130,six,", "down: 'six' is not a number"),
        ("J1,AB60/130,6 kg,", "the unit must be"),
        ("J1,AB60/130,nan,", "not a number"),
        ("J1,AB60/130,6,5,", "decimal comma"),
        ('J1,"AB60/130,6,', "quotation mark"),
    ],
)
def test_a_bad_row_has_its_own_message_and_the_next_is_read(read, row, message):
    bad, good = read(f"id,hanger,down,up\n{row}\nJ2,AB80/120,12,1.25\n").entries
    assert message in bad.problems[0]
    assert (good.line, good.values, good.problems) == (3, VALUES[1], [])


@pytest.mark.parametrize(("other", "value"), [("2,5", 1.25), ("2.5", 1250), ("2", None)])
def test_a_mark_before_three_digits_is_read_as_the_file_uses_it(read, other, value):
    entry = read(f"hanger;down\nA;1,250\nB;{other}\n").entries[0]
    assert entry.values.get("down") == value
    assert bool(entry.problems) == (value is None)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "holds no connection"),
        ("hanger,down\n", "holds no connection"),
        ("AB60/130,5\n", "no header"),
        ("id,hanger,weight\nJ1,A,5\n", "one of down, up"),
        ("hanger,down,Vertical\nA,1,2\n", "both give down"),
        ("hanger,down (lbs)\nA,1\n", "the unit must be"),
        (b"\xd0\xcf\x11\xe0....", "Save it as"),
        (b"PK\x03\x04....", "damaged"),
    ],
)
def test_a_file_that_cannot_be_used_is_named_with_the_cause(read, content, message):
    with pytest.raises(HangerdbError, match=f"schedule.csv.*{message}"):
        read(content)


def test_every_visible_sheet_is_read_and_the_others_are_named(tmp_path):
    rows = [["Title"], [], ["Hanger", "Down"], [452252, 6.5]]
    schedule = read_file(workbook(tmp_path / "a.xlsx", cover=[["House"]], first=rows, old=rows, roof=rows))
    assert [(entry.sheet, entry.line) for entry in schedule.entries] == [("first", 4), ("roof", 4)]
    assert schedule.entries[0].values == {"hanger": "452252", "down": 6.5}
    assert [note.split("'")[1] for note in schedule.notes] == ["cover", "old"]


@pytest.mark.parametrize(
    ("cell", "message"), [("=2*3", "no saved result"), ("#DIV/0!", "error"), (datetime.date(2024, 5, 6), "is a date")]
)
def test_a_cell_without_a_usable_value_is_never_taken_for_no_load(tmp_path, cell, message):
    path = workbook(tmp_path / "a.xlsx", first=[["hanger", "down", "up"], ["A", 1, cell]])
    assert message in read_file(path).entries[0].problems[0]


def test_records_are_read_like_rows():
    records = [{**VALUES[0], "up": float("nan")}, {"id": "J2", "hanger": "AB80/120", "down": 12, "up": "1,25"}]
    assert [entry.values for entry in read_records(records).entries] == VALUES


@pytest.mark.parametrize(("cell", "count"), [("12", 12), ("12,0", 12), ("1.200", 1200), ("4 Stk.", 4), ("tbc", None)])
def test_a_quantity_is_a_whole_number_or_unknown(read, cell, count):
    (entry,) = read(f"hanger;down;Anzahl\nA;1;{cell}\n").entries
    assert (entry.values["quantity"], entry.problems) == (count, [])


def merged(path, rows, *ranges):
    """A workbook with merged ranges, written into its XML: openpyxl would make each of their cells."""
    cells = "".join(f'<mergeCell ref="{one}"/>' for one in ranges)
    with (
        zipfile.ZipFile(workbook(path.with_suffix(".tmp"), first=rows)) as source,
        zipfile.ZipFile(path, "w") as target,
    ):
        for name in source.namelist():
            end = f"</sheetData><mergeCells>{cells}</mergeCells>".encode()
            target.writestr(name, source.read(name).replace(b"</sheetData>", end))
    return path


def test_a_header_of_two_rows_and_merged_cells(tmp_path):
    rows = [
        ["id", "hanger", "Design load [N]", None],
        [None, None, "down", "up"],
        ["J1", "A", 6500],
        ["J2", None, 0, 900],
    ]
    path = merged(tmp_path / "a.xlsx", rows, "A1:A2", "B1:B2", "C1:D1", "B3:B4", "F1:M1048576")
    assert [entry.values for entry in read_file(path).entries] == [
        {"id": "J1", "hanger": "A", "down": 6.5},
        {"id": "J2", "hanger": "A", "down": 0, "up": 0.9},
    ]


def test_units_under_merged_headings(tmp_path):
    path = merged(tmp_path / "a.xlsx", [["hanger", "down"], [None, "N"], ["A", 6500]], "A1:A2")
    assert [entry.values for entry in read_file(path).entries] == [{"hanger": "A", "down": 6.5}]


def test_a_sheet_without_a_header_is_an_error_if_it_may_hold_connections(tmp_path):
    roof = [["Sko", "Kraft"], ["AB60/130", 30]]
    path = workbook(tmp_path / "a.xlsx", roof=roof, floor=[["hanger", "down"], ["A", 1]])
    stopped, read = read_file(path).entries
    assert (stopped.sheet, stopped.line, read.problems) == ("roof", 2, [])
    assert "may hold connections" in stopped.problems[0]
    assert [entry.sheet for entry in read_file(path, ["Roof"]).entries] == ["floor"]


@pytest.mark.parametrize(
    ("content", "limit"),
    [
        (lambda: "hanger,down\n" + "A,1\n" * 100_000, "100,000 rows"),
        (lambda: "hanger,down" + ",x" * 1000 + "\nA,1\n", "1,000 columns"),
        (lambda: b"x" * 20_000_001, "20 MB"),
    ],
)
def test_a_file_beyond_the_limits_is_refused(read, content, limit):
    with pytest.raises(HangerdbError, match=f"schedule.csv: too large.*{limit}"):
        read(content())


@pytest.mark.parametrize(("limit", "value"), [("GREATEST_UNPACKED_BYTES", 1000), ("MOST_ROWS", 2), ("MOST_COLUMNS", 1)])
def test_the_limits_hold_for_a_workbook(tmp_path, monkeypatch, limit, value):
    monkeypatch.setattr(xlsx, limit, value)
    with pytest.raises(HangerdbError, match=r"a\.xlsx: too large"):
        read_file(workbook(tmp_path / "a.xlsx", first=[["hanger", "down"], ["A", 1], ["B", 2]]))
