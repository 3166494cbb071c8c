"""From the rows of a file, or of a program, to the values of each connection."""

import re
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from itertools import pairwise, zip_longest
from pathlib import Path
from typing import Any

from hangerdb.pipeline.errors import HangerdbError, UsageError
from hangerdb.warehouse.schedule.columns import UNITS, Column, columns, is_header
from hangerdb.warehouse.schedule.quantities import KNOWN_UNITS, decimal_mark, looks_like_quantity, quantity, unit_name
from hangerdb.warehouse.schedule.sheets import Cell, Line, Sheet, Unreadable, as_cell, read_sheets

_NOTHING = frozenset({"", "-", "–", "—"})
_BEYOND_THE_HEADER = Column("")


@dataclass
class Entry:
    """One connection as written: its values by field, and what is wrong with them."""

    sheet: str | None
    line: int
    values: dict[str, Any] = field(default_factory=dict)
    problems: list[str] = field(default_factory=list)


@dataclass
class Schedule:
    """The connections, and a note on everything else that was there."""

    entries: list[Entry] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


def read_file(path: Path, ignore: Collection[str] = ()) -> Schedule:
    """The connections of a CSV file, or of every visible worksheet that has a schedule's header."""
    schedule, sheets = Schedule(), [sheet for sheet in read_sheets(path, is_header) if sheet.lines]
    headed = False
    for sheet in sheets:
        start = next((index for index, line in enumerate(sheet.lines) if is_header(line.cells)), None)
        if start is None or sheet.hidden:
            why = "is hidden" if sheet.hidden else "has no column hanger"
            schedule.notes.append(f"sheet {sheet.name!r} {why}, and was not checked")
        else:
            headed = True
            where = f"{path}, sheet {sheet.name!r}" if sheet.name else str(path)
            _read_sheet(sheet._replace(lines=sheet.lines[start:]), ignore, where, schedule)
    if sheets and not headed:
        raise HangerdbError(f"{path}: no header found. It needs the column hanger and a load, as in: id,hanger,down,up")
    if not schedule.entries:
        raise HangerdbError(f"{path}: holds no connection")
    return schedule


def read_records(records: Iterable[Mapping[Any, Any]], ignore: Collection[str] = ()) -> Schedule:
    """The connections of a program: mappings from headings to values, numbered from 1."""
    records = list(records)
    if not records or not all(isinstance(record, Mapping) for record in records):
        raise UsageError("a schedule is a file, a DataFrame, or a list with a dict for each connection")
    headings = list({heading: None for record in records for heading in record})
    rows = (headings, *([record.get(heading) for heading in headings] for record in records))
    lines = [Line(number, [as_cell(value) for value in row]) for number, row in enumerate(rows)]
    schedule = Schedule()
    _read_sheet(Sheet([line for line in lines if any(cell != "" for cell in line.cells)]), ignore, "schedule", schedule)
    return schedule


def _read_sheet(sheet: Sheet, ignore: Collection[str], where: str, schedule: Schedule) -> None:
    """Add the connections of a sheet whose first line is a header. A later header holds for the rows below it."""
    starts = [0, *(index for index, line in enumerate(sheet.lines) if index and _starts_again(line))]
    for start, end in pairwise([*starts, len(sheet.lines)]):
        header, *body = sheet.lines[start:end]
        headings = [_text(cell) for cell in header.cells]
        if body and _holds_units(body[0]):
            pairs = zip_longest(headings, map(_text, body.pop(0).cells), fillvalue="")
            headings = [f"{name} [{unit_name(unit)}]" if unit else name for name, unit in pairs]
        layout = columns(headings, ignore, where)
        mark = decimal_mark(_quantities(layout, body), sheet.delimiter)
        for line in body:
            if _is_remark(layout, line):
                text = " ".join(filter(None, map(_text, line.cells)))
                schedule.notes.append(f"line {line.number} is taken as a remark: {text!r}")
            else:
                schedule.entries.append(_entry(sheet, layout, line, mark))
        unread = dict.fromkeys(one.heading for one in layout if one.heading and not one.field)
        if unread and (note := f"columns not read: {', '.join(unread)}") not in schedule.notes:
            schedule.notes.append(note)


def _starts_again(line: Line) -> bool:
    has_numbers = any(looks_like_quantity(cell) for cell in line.cells)
    return not has_numbers and is_header(line.cells)


def _holds_units(line: Line) -> bool:
    texts = {unit_name(_text(cell)) for cell in line.cells} - _NOTHING
    return bool(texts) and texts <= KNOWN_UNITS


def _quantities(layout: Sequence[Column], lines: Iterable[Line]) -> Iterator[Cell]:
    for line in lines:
        yield from (cell for one, cell in zip(layout, line.cells, strict=False) if one.field in UNITS)


def _is_remark(layout: Sequence[Column], line: Line) -> bool:
    """A heading or a comment between the connections: several words, and nothing else in the row."""
    filled = [(index, cell) for index, cell in enumerate(line.cells) if cell != ""]
    index, text = filled[0]
    if len(filled) > 1 or not isinstance(text, str):
        return False
    is_label = index >= len(layout) or layout[index].field in (None, "id")
    return bool(re.match(r"#\s*[^\W\d]", text)) or (is_label and " " in text and not re.search(r"\d[,;]|[,;]\d", text))


def _entry(sheet: Sheet, layout: Sequence[Column], line: Line, mark: str | None) -> Entry:
    entry = Entry(sheet.name, line.number)
    if len(line.cells) == 1 and isinstance(line.cells[0], Unreadable):
        entry.problems.append(line.cells[0].reason)
        return entry
    if sheet.delimiter == "," and _has_split_number(layout, line.cells):
        entry.problems.append("more cells than headings: between commas, a decimal comma needs quotation marks")
        layout, line = layout[:1], line._replace(cells=line.cells[:1])
    for index, cell in enumerate(line.cells):
        one = layout[index] if index < len(layout) else _BEYOND_THE_HEADER
        if isinstance(cell, str) and cell in _NOTHING:
            continue
        if one.field is None:
            entry.problems += _doubts(one, index, cell)
            continue
        try:
            entry.values[one.field] = _value(one, cell, mark)
        except UsageError as error:
            entry.problems.append(f"{one.heading}: {error}")
    return entry


def _has_split_number(layout: Sequence[Column], cells: Sequence[Cell]) -> bool:
    """Whether a row is longer than the header and has two whole numbers side by side, as 6,5 would give."""
    pairs = pairwise(map(_text, cells))
    return len(cells) > len(layout) and any(left[-1:].isdigit() and right.isdigit() for left, right in pairs)


def _doubts(one: Column, index: int, cell: Cell) -> list[str]:
    """What a cell of an unknown column keeps its row from being checked for."""
    if one.is_note or not (one.doubt or looks_like_quantity(cell)):
        return []
    if one.doubt == "may hold a load" and _text(cell).strip("0.,") == "":
        return []
    if not one.heading:
        # A first column without a heading is a row number, as pandas writes it.
        return [f"column {index + 1} has no heading and may hold a load: {_text(cell)}"] if index else []
    return [f"the unknown column {one.heading!r} {one.doubt or 'may hold a load'}: rename it, or name it with --ignore"]


def _value(one: Column, cell: Cell, mark: str | None) -> str | float:
    if isinstance(cell, Unreadable):
        raise UsageError(cell.reason)
    if one.field in UNITS:
        return quantity(cell, UNITS[one.field], one.unit, mark)
    if one.field == "joist" and one.unit and _text(cell)[-1:].isdigit():
        return f"{_text(cell)} {one.unit}"
    return _text(cell)


def _text(cell: Cell) -> str:
    if isinstance(cell, float):
        return f"{cell:.15g}"
    if isinstance(cell, date):
        return f"{cell:%Y-%m-%d}"
    return cell.reason if isinstance(cell, Unreadable) else cell
