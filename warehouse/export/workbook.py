"""Write a maker's sheets as one workbook."""

from collections.abc import Sequence
from datetime import date, datetime
from functools import cache
from pathlib import Path
from typing import Any

import xlsxwriter
from xlsxwriter.exceptions import FileCreateError

from hangerdb.warehouse.cells import cell_text, is_number, looks_like_formula
from hangerdb.warehouse.export.sheets import Sheet

CREATED = datetime(2000, 1, 1)
"""The same data gives the same bytes."""
WIDEST = 70
A4 = 9

# Each mark has a font style too, for print and for readers who cannot tell the colours apart.
MARKS: dict[str, dict[str, Any]] = {
    "header": {"bg_color": "#D9E1F2", "bold": True, "bottom": 1},
    "flagged": {"bg_color": "#FFD966", "bold": True},
    "changed": {"bg_color": "#DDEBF7", "italic": True},
    "absent": {"bg_color": "#E7E6E6", "italic": True},
    "prose": {"text_wrap": True, "valign": "top"},
}
MARK_OF_STATUS = {
    **dict.fromkeys(("flagged", "suspect"), "flagged"),
    **dict.fromkeys(("repaired", "corrected"), "changed"),
    **dict.fromkeys(("unavailable", "missing"), "absent"),
}
LEGEND = (
    ("Yellow, bold", "In doubt: see the findings, and check against the ETA before use.", "flagged"),
    ("Blue, italic", "Repaired or corrected: the findings give the printed value.", "changed"),
    ("Grey", "No value: the row says why.", "absent"),
)


def write_workbook(path: Path, sheets: Sequence[Sheet], about: Sequence[tuple[str, str]]) -> None:
    """A worksheet for each sheet, then one that states the sources and assumptions and explains the columns."""
    try:
        with xlsxwriter.Workbook(path) as book:
            book.set_properties({"created": CREATED})
            cells = _Cells(book)
            for sheet in sheets:
                _write_sheet(book.add_worksheet(sheet.name), sheet, cells)
            _write_about(book.add_worksheet("about"), sheets, about, cells)
    except FileCreateError as error:
        raise error.args[0] from error


class _Cells:
    """Writes a value as the kind of cell it is, so that text is never taken for a number, a date or a formula."""

    def __init__(self, book: Any) -> None:
        self._style = cache(lambda mark, **style: book.add_format(MARKS.get(mark, {}) | style))

    def write(self, page: Any, row: int, column: int, value: Any, mark: str | None = None, number: str = "") -> None:
        if isinstance(value, bool):
            page.write_boolean(row, column, value, self._style(mark))
        elif is_number(value):
            page.write_number(row, column, value, self._style(mark, num_format=number or "General"))
        elif isinstance(value, date):
            page.write_datetime(row, column, value, self._style(mark, num_format="yyyy-mm-dd"))
        elif text := cell_text(value):
            # Indented, or a count of 4 and the nail 4.0x40 beside it would read as 44.0x40.
            style = self._style(mark, num_format="@", quote_prefix=looks_like_formula(text), align="left", indent=1)
            page.write_string(row, column, text, style)
        elif mark:
            page.write_blank(row, column, None, self._style(mark))


def _write_sheet(page: Any, sheet: Sheet, cells: _Cells) -> None:
    header = sheet.header
    for index, name in enumerate(header):
        cells.write(page, 0, index, name, "header")
        longest = max(map(len, {cell_text(row[index]) for row in sheet.rows}), default=0)
        page.set_column(index, index, min(max(longest + 3, len(name) + 4), WIDEST))
    numbers = ["0.00" if name.endswith("_kn") else "" for name in header]
    for number, row in enumerate(sheet.rows, start=1):
        marks = _marks(dict(zip(header, row, strict=True)))
        for index, value in enumerate(row):
            cells.write(page, number, index, value, marks.get(header[index]), numbers[index])
    page.freeze_panes(1, sheet.frozen_columns)
    page.autofilter(0, 0, len(sheet.rows), len(header) - 1)
    page.repeat_rows(0)
    _fit_to_paper(page)


def _marks(row: dict[str, Any]) -> dict[str, str]:
    """The mark of each cell that has one: a status, the capacities it speaks of, and the values that a row names."""
    marks = dict.fromkeys(row.get("changed_fields") or (), "changed")
    marks |= dict.fromkeys(row.get("suspect_fields") or (), "flagged")
    for name, value in row.items():
        if name.endswith("status") and value in MARK_OF_STATUS:
            direction = name.removesuffix("status")
            marks |= dict.fromkeys((name, f"{direction}r_k_kn", f"{direction}r_d_kn"), MARK_OF_STATUS[value])
    return marks


def _write_about(page: Any, sheets: Sequence[Sheet], about: Sequence[tuple[str, str]], cells: _Cells) -> None:
    lines = [(label, text, "prose") for label, text in about] + list(LEGEND)
    for sheet in sheets:
        lines += [("", "", "prose"), (sheet.name, sheet.description, "header")]
        lines += [(column.name, column.description, "prose") for column in sheet.columns]
    for number, (label, text, mark) in enumerate(lines):
        cells.write(page, number, 0, label, mark)
        cells.write(page, number, 1, text, mark)
    page.set_column(0, 0, 26)
    page.set_column(1, 1, 130)
    _fit_to_paper(page)


def _fit_to_paper(page: Any) -> None:
    page.set_paper(A4)
    page.set_landscape()
    page.fit_to_pages(1, 0)
    page.set_footer("&L&A&R&P / &N")
