"""From the rows of a file, or of a program, to its connections. No line with a number is passed over."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import pairwise
from pathlib import Path
from typing import Any

from hangerdb.pipeline.errors import HangerdbError, UsageError
from hangerdb.warehouse.design.conditions import checked
from hangerdb.warehouse.schedule.columns import column, is_header
from hangerdb.warehouse.schedule.layout import columns, is_named
from hangerdb.warehouse.schedule.mentions import Mention, conditions_in
from hangerdb.warehouse.schedule.rows import Entry, Unread, entry_of
from hangerdb.warehouse.schedule.sheets import (
    MOST_ROWS,
    Line,
    ScheduleFile,
    Sheet,
    as_cell,
    read_sheets,
    text_of,
    within_limit,
)
from hangerdb.warehouse.schedule.tables import Table, line_text, possible_connections, starts_table, tables_of
from hangerdb.warehouse.schedule.vocabulary import in_english, key

RESULT_SHEETS = ("Hangers and nails to order", "Remains to be checked")
"""The sheets that the results workbook adds. They are passed over when that workbook is checked again."""
SHEET_NAMES = "sheet names"
"""What `--ignore` calls the names of the sheets, which may say `Uplift` or `C16`."""
_STATED = ("timber", "header_timber", "duration", "service_class", "gamma_m", "nailing", "fastener", "fire")
"""The conditions that a title may state as a label and a value."""


@dataclass
class Schedule:
    """The connections, and a note on everything else that was there."""

    name: str
    sheets: list[Sheet]
    entries: list[Entry] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def note(self, text: str) -> None:
        """Add a note, unless it has just been made."""
        if text not in self.notes[-20:]:
            self.notes.append(text)


def read_file(source: Path | ScheduleFile, ignore: Collection[str] = ()) -> Schedule:
    """The connections of a CSV file, or of the visible sheets of a workbook."""
    name = source.name if isinstance(source, ScheduleFile) else str(source)
    sheets = [sheet for sheet in read_sheets(source, is_header) if sheet.lines and sheet.name not in RESULT_SHEETS]
    schedule, headed = Schedule(name, sheets), False
    for_all: list[Unread] = []
    # In a file that has a column `hanger` somewhere, `hanger ref` is something else.
    surely = any(starts_table(line, True) for sheet in sheets for line in sheet.lines)
    for sheet in sheets:
        if sheet.hidden or (sheet.name and is_named(sheet.name, ignore)):
            schedule.note(f"sheet {sheet.name!r} is {'hidden' if sheet.hidden else 'ignored'}, and was not checked")
            continue
        titles, tables = tables_of(sheet, ignore, f"{name}, sheet {sheet.name!r}" if sheet.name else name, surely)
        if tables:
            headed = True
            _read_sheet(sheet, titles, tables, ignore, schedule)
        else:
            for_all += _read_other_sheet(sheet, schedule)
    if sheets and not headed:
        raise HangerdbError(f"{name}: no header found. It needs the column hanger and a load, as in: id,hanger,down,up")
    if not schedule.entries:
        raise HangerdbError(f"{name}: holds no connection")
    for entry in schedule.entries:
        entry.unread += for_all
    _stop_rows_spoken_of(schedule.entries)
    return schedule


def _stop_rows_spoken_of(entries: Sequence[Entry]) -> None:
    """A line that could not be read may add to a row that it names: `Note: J1 also takes 4 uplift`."""
    by_id: dict[str, list[Entry]] = {}
    for entry in entries:
        if "id" in entry.values:
            by_id.setdefault(entry.values["id"].casefold(), []).append(entry)
    for stray in entries:
        if stray.cells and not stray.values and stray.problems:
            text = line_text(stray.cells)
            names = [name for name in re.findall(r"[\w./-]*\w", text.casefold()) if not name[0].isdigit()]
            for entry in (one for name in dict.fromkeys(names) for one in by_id.get(name, ())):
                if not entry.problems:
                    entry.problems.append(f"line {stray.line} speaks of this row, and is not read: {text!r}")


def read_records(records: Iterable[Mapping[Any, Any]], ignore: Collection[str] = ()) -> Schedule:
    """The connections of a program: mappings from headings to values, numbered from 1."""
    records = list(records)
    if not records or not all(isinstance(record, Mapping) for record in records):
        raise UsageError("a schedule is a file, a DataFrame, or a list with a dict for each connection")
    within_limit("schedule", len(records), MOST_ROWS, "rows")
    headings = list({heading: None for record in records for heading in record})
    rows = (headings, *([record.get(heading) for heading in headings] for record in records))
    lines = [Line(number, [as_cell(value) for value in row]) for number, row in enumerate(rows)]
    sheet = Sheet([lines[0], *(line for line in lines[1:] if any(cell != "" for cell in line.cells))])
    names, body = [text_of(cell) for cell in lines[0].cells], sheet.lines[1:]
    table = Table(sheet, 0, columns(names, body, ignore, "schedule"), body)
    schedule = Schedule("schedule", [sheet])
    _read_sheet(sheet, [], [table], ignore, schedule)
    if not schedule.entries:
        raise UsageError("schedule: holds no connection")
    return schedule


def _read_other_sheet(sheet: Sheet, schedule: Schedule) -> list[Unread]:
    """A sheet without a header may hold connections under other headings, or the conditions of the job."""
    if line := next(possible_connections(sheet.lines), None):
        problem = (
            f"sheet {sheet.name!r} has no column hanger, but may hold connections: {line_text(line)!r}. "
            f'Give it a header such as id, hanger, down; or pass it over with --ignore "{sheet.name}"'
        )
        schedule.entries.append(Entry(sheet.name, line.number, problems=[problem], cells=line))
        return []
    schedule.note(f"sheet {sheet.name!r} has no column hanger, and was not checked")
    stated = _stated(sheet.lines, sheet.name)
    # Three or more values of one field are a list to choose from.
    counts = Counter(one.mention.field for one in stated)
    return [one for one in stated if counts[one.mention.field] < 3]


def _read_sheet(
    sheet: Sheet, titles: Sequence[Line], tables: Sequence[Table], ignore: Collection[str], schedule: Schedule
) -> None:
    ignored = {key(name) for name in ignore}
    entries: list[Entry] = []
    remarks, doubtful = [], {line.number for line in possible_connections(titles)}
    for table, line in [*((None, line) for line in titles), *((one, line) for one in tables for line in one.body)]:
        place = f"line {line.number}"
        if key(place) in ignored:
            schedule.note(f"{place} is ignored: {line_text(line)!r}")
        elif line.number in doubtful:
            problem = (
                f"{line_text(line)!r} stands above the header, and may be a connection. "
                f'Give it a header such as id, hanger, down; or pass it over with --ignore "{place}"'
            )
            entries.append(Entry(sheet.name, line.number, problems=[problem], cells=line))
        elif table is None:
            remarks.append(line)
        elif table.is_total(line):
            schedule.note(f"{place} is taken as a total: {line_text(line)!r}")
        elif table.is_remark(line):
            schedule.note(f"{place} is taken as a remark: {line_text(line)!r}")
            remarks.append(line)
        else:
            entry = entry_of(table, line)
            if entries and entry.problems and all(one.field is None for _, one, _ in table.cells(line)):
                entries[-1].problems.append(f"{place} may continue this row: {line_text(line)!r}")
            entries.append(entry)
    stated = _stated(remarks)
    if sheet.name and key(SHEET_NAMES) not in ignored:
        stated += [Unread(one, sheet.name, SHEET_NAMES, in_row=False) for one in conditions_in(sheet.name)]
    for entry in entries:
        entry.unread += stated
    schedule.entries += entries
    unread = (one for table in tables for one in table.columns if not one.field)
    if names := dict.fromkeys(one.heading for one in unread if one.heading and column(one.heading).kind != "ignored"):
        schedule.note(f"columns not read: {', '.join(names)}")


def _stated(lines: Iterable[Line], place: str | None = None) -> list[Unread]:
    """The conditions that titles and remarks name, each with the first line that does."""
    found: dict[Mention, Unread] = {}
    for line in lines:
        text = line_text(line)
        for mention in (*conditions_in(text), *_labelled(line)):
            found.setdefault(mention, Unread(mention, text, place or f"line {line.number}", in_row=False))
    return list(found.values())


def _labelled(line: Line) -> Iterator[Mention]:
    """`Duration: long`, in one cell or in two."""
    parts = [part.strip() for cell in line.cells for part in re.split(r"[:=;]|, ", text_of(cell)) if part.strip()]
    for label, value in pairwise(parts):
        if (name := column(label).field) in _STATED:
            with suppress(UsageError):
                english = in_english(name, value)
                yield Mention(name, english if name == "nailing" else checked(name, english))
