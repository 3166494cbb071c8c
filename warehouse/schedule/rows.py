"""From one line of a table to the values of its connection."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from itertools import pairwise
from typing import Any, NamedTuple

from hangerdb.pipeline.errors import UsageError
from hangerdb.warehouse.design.conditions import Conditions
from hangerdb.warehouse.schedule.cells import values_of
from hangerdb.warehouse.schedule.columns import LOADS, Column, Kind
from hangerdb.warehouse.schedule.mentions import (
    LOAD,
    Mention,
    conditions_in,
    has_force,
    mentions_in_cell,
)
from hangerdb.warehouse.schedule.quantities import KILONEWTON, unit_name
from hangerdb.warehouse.schedule.sheets import (
    Cell,
    Line,
    Unreadable,
    text_of,
)
from hangerdb.warehouse.schedule.tables import COMMENTS, Table, line_text
from hangerdb.warehouse.schedule.vocabulary import in_english, key, listed

_ADVICE = {
    "load": ("a load or its direction", "Put each load under down, up, lateral or axial"),
    "direction": ("the direction of the load", "Add a column direction"),
    "characteristic": ("loads that are not design loads", "Give design loads"),
    "fire": ("a fire class", "Give R30 in a column fire"),
    "unit": ("the unit of the loads", "Give kN or N in the heading of each load, as in down [kN]"),
    "skew": ("a skewed or sloping joist", "The check holds only for a level joist, square to its header"),
    "i_joist": ("an I-joist", "The check holds only for solid timber, glulam and LVL"),
}
_OPTIONS = ("timber", "header_timber", "duration", "service_class", "gamma_m", "nailing", "support")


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
        if not self.in_row and name in _OPTIONS and self.mention.value is not None:
            advice += f", or for all rows as --{name.replace('_', '-')} {self.mention.value}"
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
    cells: Line | None = None
    """The line as it stands in the file."""

    def unused(self, *kinds: Kind) -> list[str]:
        """The cells in unread columns of these kinds, for a person to read: `Notes: see detail 4`."""
        cells = self.table.cells(self.cells) if self.table and self.cells else ()
        shown = ((one, cell) for _, one, cell in cells if not one.field and one.kind in kinds and not one.is_figure)
        return [f"{one.heading}: {text_of(cell)}".lstrip(": ") for one, cell in shown]

    @property
    def comments(self) -> list[str]:
        """The comments on the row's cells."""
        return list(self.table.sheet.comments.get(self.line, ())) if self.table else []

    def pass_over(self, text: str, heading: str, mentions: Iterable[Mention]) -> None:
        """Record a cell that is not read. A load is a problem at once; a condition only if another is used."""
        for mention in mentions:
            if mention == LOAD:
                self.problems.append(Unread(mention, text, heading).problem())
            else:
                self.unread.append(Unread(mention, text, heading))


def entry_of(table: Table, line: Line) -> Entry:
    """The connection on a line."""
    entry = Entry(table.sheet.name, line.number, table=table, cells=line)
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
    loads = [index for index, one in enumerate(table.columns) if one.field in LOADS]
    for first, last in table.sheet.merged_across.get(line.number, ()):
        covered = [table.columns[index].heading for index in loads if first <= index <= last]
        if len(covered) > 1 and any(index == first for index, _, _ in filled):
            entry.problems.append(f"one cell is merged across {' and '.join(covered)}. Give each its own load")
    for comment in entry.comments:
        entry.pass_over(comment, COMMENTS, () if table.ignores_comments else mentions_in_cell(comment, "remarks"))
    return entry


def _has_split_number(layout: Sequence[Column], cells: Sequence[Cell]) -> bool:
    """Whether a row is longer than the header and has two whole numbers side by side, as 6,5 would give."""
    pairs = pairwise(map(text_of, cells))
    return len(cells) > len(layout) and any(left[-1:].isdigit() and right.isdigit() for left, right in pairs)


def _read_cells(entry: Entry, table: Table, cells: Sequence[tuple[int, Column, Cell]]) -> None:
    unit = next((unit_name(text_of(cell)) for _, one, cell in cells if one.field == "unit"), None)
    for index, one, cell in cells:
        text = text_of(cell)
        if unit and one.field in LOADS:
            if unit not in KILONEWTON or one.unit not in (None, unit):
                entry.problems.append(f"{one.heading}: the row's unit must be {one.unit or 'kN, N or daN'}, not {unit}")
                continue
            one = replace(one, unit=unit)
        if one.field is None:
            if not (one.kind == "labels" and re.fullmatch(r"[A-Za-z]\d+", text) and index in table.coded):
                _judge(entry, index, one, cell)
            continue
        try:
            values = values_of(one, cell, table.decimal_mark)
        except UsageError as error:
            entry.problems.append(f"{one.heading}: {error}")
            continue
        for name, value in values.items():
            if entry.values.setdefault(name, value) != value:
                entry.problems.append(f"{name} is given twice: {entry.values[name]} and {value}")
        if one.field == "id":
            # A mark such as C16 or F30 names no timber and no fire class.
            found = [m for m in conditions_in(text) if m.field == "direction" or re.search(r"\w\w\W* \W*\w\w", text)]
            found += [Mention("load", m.value) for m in found if m.field == "direction" and m.value]
            entry.pass_over(text, one.heading, [LOAD] if has_force(text) else found)
        elif one.field == "manufacturer" or not values or None in values.values():
            _judge(entry, index, Column(one.heading, kind="remarks"), cell)


def _judge(entry: Entry, index: int, one: Column, cell: Cell) -> None:
    """Record what a cell that is not read may say."""
    text = text_of(cell)
    if isinstance(cell, Unreadable):
        if one.kind == "unknown":
            entry.problems.append(f"{one.heading or f'column {index + 1}'}: {cell.reason}")
    elif isinstance(cell, date) and one.kind == "unknown" and len(one.heading) < 4:
        entry.pass_over(text, one.heading, [LOAD])  # A spreadsheet takes 4.5 for a date in many countries.
    elif one.doubt:
        if text.strip("0.,") and in_english("fire", text) != "no" and key(text) not in listed("no_load"):
            entry.problems.append(
                f"the unknown column {one.heading!r} {one.doubt}: rename it, or name it with --ignore"
            )
    elif one.kind != "ignored" and in_english("underslung", text) == "yes":
        # A tick says what its heading says.
        ticked = mentions_in_cell(one.heading, "unknown")
        entry.pass_over(text, one.heading, [Mention("skew")] if one.kind == "skew" else filter(LOAD.__ne__, ticked))
    else:
        # A first column without a heading holds row numbers, as pandas writes them.
        kind = one.kind if one.heading or index else "labels"
        is_signed = one.is_figure and not one.unit and text.startswith("-")
        if kind == "labels" and (is_signed or (re.search(r"\d[.,]\d", text) and key(one.heading) in listed("axes"))):
            kind = "unknown"
        entry.pass_over(text, one.heading, mentions_in_cell(text, kind))
