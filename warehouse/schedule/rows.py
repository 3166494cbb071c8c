"""From one line of a table to the values of its connection."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date
from itertools import pairwise
from typing import Any, NamedTuple

from hangerdb.pipeline.errors import UsageError
from hangerdb.warehouse.design.conditions import SUPPORTS, Conditions
from hangerdb.warehouse.schedule.columns import UNITS, Column
from hangerdb.warehouse.schedule.mentions import (
    LOAD,
    Mention,
    conditions_in,
    has_force,
    has_number,
    mentions_in_cell,
)
from hangerdb.warehouse.schedule.quantities import quantity
from hangerdb.warehouse.schedule.sheets import (
    Cell,
    Line,
    Unreadable,
    text_of,
)
from hangerdb.warehouse.schedule.tables import Table, line_text
from hangerdb.warehouse.schedule.vocabulary import in_english, key, listed, plain

STRONGEST_NAIL_N = 4000
_COUNT = re.compile(r"(\d{1,6}(?=[.,]0+\b)|[1-9]\d{0,2}[.,' ]\d{3}|\d{1,6})(?:[.,]0+)? ?([^\W\d]*)\.?")
_ADVICE = {
    "load": ("a load or its direction", "Put each load under down, up, lateral or axial"),
    "direction": ("the direction of the load", "Add a column direction"),
    "characteristic": ("loads that are not design loads", "Give design loads"),
    "fire": ("a fire class", "Give R30 in a column fire"),
}
_SECTION = re.compile(r"\d ?[x×*/] ?\d")
_GRADE = re.compile(r"\b(?:C\d\d|GL ?\d\d[hc])\b", re.IGNORECASE)


class Unread(NamedTuple):
    """A text that the check does not read, and what it may say."""

    mention: Mention
    text: str
    place: str
    """The heading of its column, or `line 3`: what `--ignore` takes."""
    in_row: bool = True
    """If not, it stands in a title or a remark, and holds for the rows that are silent."""

    def problem(self, used: Conditions | None = None) -> str:
        """Why the row is not checked, and what to do."""
        name, text = self.mention.field, self.text if len(self.text) < 60 else f"{self.text[:57]}..."
        heading = name.replace("_", " ")
        what, advice = _ADVICE.get(name, (f"the {heading}", f"Give it in a column {heading}"))
        if used and name in ("timber", "duration", "service_class"):
            what += f", which would be taken as {getattr(used, name)}"
        if not self.place:
            return f"{text!r} has no heading, and may give {what}. {advice}"
        where = f"under {self.place!r}" if self.in_row else f"in {self.place}"
        return f'{text!r} {where} is not read, and may give {what}. {advice}; or use --ignore "{self.place}"'


@dataclass
class Entry:
    """One connection as written: its values by field, and what is wrong with them."""

    sheet: str | None
    line: int
    values: dict[str, Any] = field(default_factory=dict)
    problems: list[str] = field(default_factory=list)
    unread: list[Unread] = field(default_factory=list)
    table: Table | None = None

    def pass_over(self, text: str, heading: str, mentions: Iterable[Mention]) -> None:
        """Record a cell that is not read. A load is a problem at once; a condition only if another is used."""
        for mention in mentions:
            if mention == LOAD:
                self.problems.append(Unread(mention, text, heading).problem())
            else:
                self.unread.append(Unread(mention, text, heading))


def entry_of(table: Table, line: Line) -> Entry:
    """The connection on a line."""
    entry = Entry(table.sheet.name, line.number, table=table)
    filled = list(table.cells(line))
    if len(line.cells) == 1 and isinstance(line.cells[0], Unreadable):
        entry.problems.append(line.cells[0].reason)
    elif len(filled) == 1 and filled[0][0] == 0 and len(line_text(line).split()) > 2:
        entry.problems.append(
            f"{line_text(line)!r} stands in one cell, and may be a connection. "
            f'Put its values in their columns, or pass it over with --ignore "line {line.number}"'
        )
    elif table.sheet.delimiter == "," and _has_split_number(table.columns, line.cells):
        entry.problems.append("more cells than headings: between commas, a decimal comma needs quotation marks")
        _read_cells(entry, table, [cell for cell in filled if cell[1].field in ("id", "hanger")])
    else:
        _read_cells(entry, table, filled)
    return entry


def _has_split_number(layout: Sequence[Column], cells: Sequence[Cell]) -> bool:
    """Whether a row is longer than the header and has two whole numbers side by side, as 6,5 would give."""
    pairs = pairwise(map(text_of, cells))
    return len(cells) > len(layout) and any(left[-1:].isdigit() and right.isdigit() for left, right in pairs)


def _read_cells(entry: Entry, table: Table, cells: Iterable[tuple[int, Column, Cell]]) -> None:
    for index, one, cell in cells:
        text = text_of(cell)
        if one.field is None:
            if not (one.kind == "labels" and re.fullmatch(r"[A-Za-z]\d+", text) and index in table.coded):
                _judge(entry, index, one, cell)
            continue
        try:
            values = _values(one, cell, table.decimal_mark)
        except UsageError as error:
            entry.problems.append(f"{one.heading}: {error}")
            continue
        for name, value in values.items():
            if entry.values.setdefault(name, value) != value:
                entry.problems.append(f"{name} is given twice: {entry.values[name]} and {value}")
        if one.field == "id":
            found = [LOAD] if has_force(text) else [m for m in conditions_in(text) if m.field == "direction"]
            entry.pass_over(text, one.heading, found)
        elif one.field == "manufacturer" or not values or None in values.values():
            _judge(entry, index, Column(one.heading, kind="remarks"), cell)


def _values(one: Column, cell: Cell, mark: str | None) -> dict[str, Any]:
    """What a cell gives, by field. A header or support that is named by its mark, such as `B12`, gives nothing."""
    name, text = one.field or "", text_of(cell)
    if name == "quantity":
        count = _COUNT.fullmatch(text)
        return {name: int(re.sub(r"\D", "", count[1])) if count and key(count[2]) in listed("counts") | {""} else None}
    if isinstance(cell, Unreadable):
        raise UsageError(cell.reason)
    if name in ("header", "support"):
        if (support := in_english("support", text).casefold()) in SUPPORTS:
            return {"support": support}
        is_other = listed("not_timber").intersection(re.findall("[a-z]+", plain(text)))
        if not (is_other or has_number(text) or _SECTION.search(text)):
            return {}
        name = "header" if _SECTION.search(text) else name
    if name in ("joist", "header"):
        return _member(name, text, one.unit)
    return {name: _number(one, cell, mark) if name in UNITS else _word(name, text)}


def _member(name: str, text: str, unit: str | None) -> dict[str, str]:
    """A cross-section, and the timber that may stand beside it: `45x195 C24`."""
    timber = _GRADE.search(text)
    size = _GRADE.sub("", text).strip(" ,()") if timber else text
    found = {name: f"{size} {unit}" if unit and size[-1:].isdigit() else size} if size else {}
    return found | ({"timber" if name == "joist" else "header_timber": timber[0]} if timber else {})


def _number(one: Column, cell: str | float | date, mark: str | None) -> float:
    name, text = one.field or "", text_of(cell)
    if name in ("lateral", "axial") and isinstance(cell, str):
        cell = re.sub(r"^(?:±|\+/?-) ?", "", cell)
    value = quantity(cell, UNITS[name], one.unit, mark)
    # F_v and F_ax are also what engineers call the loads on a connection.
    is_bare = name in ("fv", "fax") and not re.search("rk|nail", key(one.heading))
    if is_bare and (one.unit == "kn" or "kn" in text.casefold() or value > STRONGEST_NAIL_N):
        raise UsageError(
            f"{text} may be a load, or what one nail carries. For a load, name the column down, up, lateral or axial. "
            f"For the nail, name it {name.capitalize()},Rk"
        )
    return value


def _word(name: str, text: str) -> str:
    word = in_english(name, text)
    if name == "fire" and word not in ("yes", "no", "1", "0"):
        raise UsageError(f"the only fire class that can be checked is R30. Write R30, yes or no; not {text!r}")
    return word


def _judge(entry: Entry, index: int, one: Column, cell: Cell) -> None:
    """Record what a cell that is not read may say."""
    text = text_of(cell)
    if isinstance(cell, Unreadable):
        if one.kind == "unknown":
            entry.problems.append(f"{one.heading or f'column {index + 1}'}: {cell.reason}")
    elif one.doubt:
        if text.strip("0.,") and in_english("fire", text) != "no":
            entry.problems.append(
                f"the unknown column {one.heading!r} {one.doubt}: rename it, or name it with --ignore"
            )
    else:
        # A first column without a heading holds row numbers, as pandas writes them.
        kind = one.kind if one.heading or index else "labels"
        if kind == "labels" and re.search(r"\d[.,]\d", text) and key(one.heading) in listed("axes"):
            kind = "unknown"
        entry.pass_over(text, one.heading, mentions_in_cell(text, kind))
