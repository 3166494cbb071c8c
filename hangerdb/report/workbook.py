"""The results of a check as a workbook: the user's own sheets and columns, with the results beside them."""

import io
import re
import zipfile
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from datetime import date
from typing import Any

import xlsxwriter

from hangerdb.pipeline.errors import UsageError
from hangerdb.report.files import WORKBOOK_MARK
from hangerdb.warehouse.design.standards import DIRECTIONS
from hangerdb.warehouse.schedule.columns import RESULT_PREFIX, UNITS, Column
from hangerdb.warehouse.schedule.entries import RESULT_SHEETS
from hangerdb.warehouse.schedule.quantities import quantity
from hangerdb.warehouse.schedule.results import CheckedRow, ScheduleCheck, names_of
from hangerdb.warehouse.schedule.rows import Entry
from hangerdb.warehouse.schedule.sheets import UNREADABLE_MARK, Cell, Sheet, Unreadable
from hangerdb.warehouse.schedule.tables import Table

COLOURS = {"ok": "#d9efdf", "flagged": "#fdeccb", "unavailable": "#e6e9ec", "fails": "#f8d7d4", "error": "#f8d7d4"}
WIDEST = 60
Grid = dict[int, dict[int, Any]]
"""Values by row and column, both counted from 0."""


def _open_points(row: CheckedRow) -> str:
    return ", ".join(dict.fromkeys(one.title.lower() for one in row.requirements if one.outcome == "not_checked"))


def _attribute(name: str) -> Callable[[CheckedRow], Any]:
    return lambda row: getattr(row, name)


RESULTS: dict[str, Callable[[CheckedRow], Any]] = {
    **{name: _attribute(name) for name in ("verdict", "utilisation", "governing", "reason", "change")},
    "hanger": lambda row: None if row.verdict == "error" else row.hanger,
    "chosen": lambda row: "yes" if row.chosen else None,
    **{name: _attribute(name) for name in ("nailing", "fastener")},
    "header fastener": _attribute("header_fastener"),
    **{f"R_d {name} [kN]": _attribute(f"{name}_r_d_kn") for name in DIRECTIONS},
    "lower bound": lambda row: "yes" if row.lower_bound else None,
    "shear on one anchor [kN]": _attribute("anchor_shear_kn"),
    "tension on one anchor [kN]": _attribute("anchor_tension_kn"),
    "moment on the header [kNm]": _attribute("header_moment_knm"),
    "not checked": _open_points,
    **{name: _attribute(name) for name in ("approval", "conditions", "source")},
}
"""The columns that are added. One that would be empty is left out."""


def results_workbook(result: ScheduleCheck, project: str = "", author: str = "") -> bytes:
    """The workbook's bytes. It holds values, no formulas, and can be checked again as a schedule."""
    stream = io.BytesIO()
    added = {name: value for name, value in RESULTS.items() if any(value(row) for row in result)}
    with xlsxwriter.Workbook(stream, {"in_memory": True, "nan_inf_to_errors": True, "remove_timezone": True}) as book:
        book.set_properties({"title": project, "author": author})
        writer = _Writer(book)
        for sheet in result.schedule.sheets:
            pairs = zip(result.schedule.entries, result, strict=True)
            rows = [(entry, row) for entry, row in pairs if entry.sheet == sheet.name]
            writer.add(sheet.name or "Schedule", *_with_results(sheet, rows, added), hidden=sheet.hidden)
        for name, table in zip(RESULT_SHEETS, (_order(result), _remaining(result)), strict=True):
            writer.add(name, {number: dict(enumerate(row)) for number, row in enumerate(table)}, [0])
    with zipfile.ZipFile(stream, "a") as archive:
        archive.comment = WORKBOOK_MARK
    return stream.getvalue()


def _with_results(
    sheet: Sheet, rows: Sequence[tuple[Entry, CheckedRow]], added: dict[str, Callable[[CheckedRow], Any]]
) -> tuple[Grid, list[int]]:
    """The sheet with each line where it was, and the rows that are headers."""
    first = sheet.lines[0].number if sheet.lines[0].number < 1 else 1
    grid: Grid = {line.number - first: dict(enumerate(line.cells)) for line in sheet.lines}
    tables = list(dict.fromkeys(entry.table for entry, _ in rows if entry.table))
    for table in tables:
        _prepare(grid, table, first)
    start = 1 + max((index for cells in grid.values() for index, cell in cells.items() if cell != ""), default=0)
    # What was chosen goes into the user's own columns, so that the workbook says the same when it is checked again.
    filled = ("hanger", "nailing")
    lacking = [name for name in filled if any(r.chosen and e.table and e.table.place_of(name) is None for e, r in rows)]
    for entry, row in rows:
        cells = grid[entry.line - first]
        for name in filled if row.chosen and entry.table else ():
            if entry.table and name not in entry.values:
                if (place := entry.table.place_of(name)) is None:
                    place = start + lacking.index(name)
                    grid[entry.table.header_line - first][place] = name
                cells[place] = getattr(row, name)
        cells |= {index: value(row) for index, value in enumerate(added.values(), start + len(lacking))}
    for table in tables:
        headings = (RESULT_PREFIX + name for name in added)
        grid[table.header_line - first] |= dict(enumerate(headings, start + len(lacking)))
    return grid, [table.header_line - first for table in tables]


def _prepare(grid: Grid, table: Table, first: int) -> None:
    """Drop the results of an earlier check, and turn the numbers of a CSV file into numbers."""
    earlier = [index for index, one in enumerate(table.columns) if one.heading.startswith(RESULT_PREFIX)]
    for number in (table.header_line, *(line.number for line in table.body)):
        for index in earlier:
            grid[number - first].pop(index, None)
    for line in table.body if table.sheet.delimiter else ():
        for index, one, cell in table.cells(line):
            if index not in earlier:
                grid[line.number - first][index] = _typed(one, cell, table.decimal_mark)


def _typed(one: Column, cell: Cell, mark: str | None) -> Cell:
    """A number where the check read one, or where it is a plain figure. An id such as 1.10 or 007 stays text."""
    if not isinstance(cell, str) or not re.fullmatch(r"-?(?!0\d)[\d.,]+", cell):
        return cell
    if one.field in (*UNITS, "quantity", "service_class") or one.is_figure:
        with suppress(UsageError):
            units = dict.fromkeys([one.unit] if one.unit else UNITS.get(one.field or "", ()), 1.0)
            return quantity(cell, units, one.unit, mark)
    return cell


def _order(result: ScheduleCheck) -> Iterable[Sequence[Any]]:
    yield "Kind", "Name", "Maker", "Article numbers", "Quantity", "Remark", "For"
    for one in result.order:
        articles = " | ".join(one.article_numbers)
        name = one.name + (f" ({', '.join(one.other_names)})" if one.other_names else "")
        yield one.kind, name, one.manufacturer, articles, one.quantity, one.remark, names_of(one.rows, 200)
    for remark in result.order_remarks():
        yield None, None, None, None, None, remark


def _remaining(result: ScheduleCheck) -> Iterable[Sequence[Any]]:
    yield "Outcome", "Requirement", "Clause", "Detail", "Input that settles it", "For"
    for one, rows in result.open_requirements():
        yield one.outcome.replace("_", " "), one.title, one.clause, one.detail, one.needs, names_of(rows, 200)


class _Writer:
    """Writes text as text, whatever it begins with."""

    def __init__(self, book: Any) -> None:
        self._book = book
        self._heading = book.add_format({"bold": True, "bottom": 1, "bg_color": "#f3f5f7"})
        self._date = book.add_format({"num_format": "yyyy-mm-dd"})
        self._result = book.add_format({"num_format": "0.00"})
        self._verdicts = {word: book.add_format({"bg_color": colour}) for word, colour in COLOURS.items()}

    def add(self, name: str, grid: Grid, headers: Sequence[int], *, hidden: bool = False) -> None:
        sheet = self._book.add_worksheet(name[:31])
        headings = grid[headers[0]] if headers else {}
        results = {index for index, text in headings.items() if str(text).startswith(RESULT_PREFIX)}
        widths: dict[int, int] = {}
        for number, cells in grid.items():
            for index, value in cells.items():
                if value not in (None, ""):
                    self._write(sheet, (number, index), value, number in headers, index in results)
                    if len(cells) > 1:
                        widths[index] = max(widths.get(index, 6), len(value) if isinstance(value, str) else 10)
        for index, width in widths.items():
            sheet.set_column(index, index, min(width + 2, WIDEST))
        if len(headers) == 1:
            sheet.freeze_panes(headers[0] + 1, 0)
        if hidden:
            sheet.hide()
        elif headers and not self._book.worksheet_meta.activesheet and name not in RESULT_SHEETS:
            sheet.activate()

    def _write(self, sheet: Any, place: tuple[int, int], value: Any, is_heading: bool, is_result: bool) -> None:
        if isinstance(value, date):
            sheet.write_datetime(*place, value, self._date)
        elif isinstance(value, int | float):
            sheet.write_number(*place, value, self._result if is_result else None)
        else:
            style = self._heading if is_heading else self._verdicts.get(value) if is_result else None
            sheet.write_string(
                *place, UNREADABLE_MARK + value.reason if isinstance(value, Unreadable) else value, style
            )
