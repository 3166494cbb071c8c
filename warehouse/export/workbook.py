"""Write a maker's sheets as one workbook."""

from collections.abc import Sequence
from datetime import datetime
from pathlib import Path
from typing import Any

import xlsxwriter
from xlsxwriter.exceptions import FileCreateError

from hangerdb.warehouse.cells import cell_text
from hangerdb.warehouse.export.catalogue import NAME, MakersCatalogue
from hangerdb.warehouse.export.catalogue_sheet import write_catalogue
from hangerdb.warehouse.export.sheets import Sheet
from hangerdb.warehouse.export.styles import CellWriter, fit_to_paper

CREATED = datetime(2000, 1, 1)
"""The same data gives the same bytes."""
WIDEST = 70
TYPED_INTO = {"answer": 18, "answer_reason": 50}
"""The widths of the columns that the maker fills in. They hold text, or Excel would make a date of 4.04."""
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


def write_workbook(
    path: Path, catalogue: MakersCatalogue, sheets: Sequence[Sheet], about: Sequence[tuple[str, str]]
) -> None:
    """The catalogue, each sheet, and last the sources, the assumptions and the meaning of the columns."""
    try:
        with xlsxwriter.Workbook(path) as book:
            book.set_properties({"created": CREATED})
            cells = CellWriter(book)
            write_catalogue(book.add_worksheet(NAME), catalogue, cells)
            for sheet in sheets:
                _write_sheet(book.add_worksheet(sheet.name), sheet, cells)
            _write_about(book.add_worksheet("about"), sheets, about, cells)
    except FileCreateError as error:
        raise error.args[0] from error


def _write_sheet(page: Any, sheet: Sheet, cells: CellWriter) -> None:
    header = sheet.header
    for index, name in enumerate(header):
        cells.write(page, 0, index, name, "header")
        longest = max((len(cell_text(row[index])) for row in sheet.rows), default=0)
        if name in TYPED_INTO:
            page.set_column(index, index, TYPED_INTO[name], cells.text_style)
        else:
            page.set_column(index, index, min(max(longest + 3, len(name) + 4), WIDEST))
    numbers = ["0.00" if name.endswith("_kn") else "" for name in header]
    marking = [(at, name) for at, name in enumerate(header) if name.endswith(("status", "_fields"))]
    for number, row in enumerate(sheet.rows, start=1):
        marks = _marks({name: row[at] for at, name in marking})
        for index, value in enumerate(row):
            cells.write(page, number, index, value, marks.get(header[index]), numbers[index])
    page.freeze_panes(1, sheet.frozen_columns)
    page.autofilter(0, 0, len(sheet.rows), len(header) - 1)
    page.repeat_rows(0)
    fit_to_paper(page)


def _marks(row: dict[str, Any]) -> dict[str, str]:
    """The mark of each cell that has one: a status, the capacities it speaks of, and the values that a row names."""
    marks = dict.fromkeys(row.get("changed_fields") or (), "changed")
    marks |= dict.fromkeys(row.get("suspect_fields") or (), "flagged")
    for name, value in row.items():
        if name.endswith("status") and value in MARK_OF_STATUS:
            direction = name.removesuffix("status")
            marks |= dict.fromkeys((name, f"{direction}r_k_kn", f"{direction}r_d_kn"), MARK_OF_STATUS[value])
    return marks


def _write_about(page: Any, sheets: Sequence[Sheet], about: Sequence[tuple[str, str]], cells: CellWriter) -> None:
    lines = [(label, text, "prose") for label, text in about] + list(LEGEND)
    for sheet in sheets:
        lines += [("", "", "prose"), (sheet.name, sheet.description, "header")]
        lines += [(column.name, column.description, "prose") for column in sheet.columns]
    for number, (label, text, mark) in enumerate(lines):
        cells.write(page, number, 0, label, mark)
        cells.write(page, number, 1, text, mark)
    page.set_column(0, 0, 26)
    page.set_column(1, 1, 130)
    fit_to_paper(page)
