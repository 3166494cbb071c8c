"""The sheets of an .xlsx workbook, as its user sees them."""

import io
import re
import warnings
import zipfile
from bisect import bisect_right
from collections.abc import Iterator
from functools import lru_cache
from typing import Any

import openpyxl
from openpyxl.comments.comment_sheet import CommentSheet
from openpyxl.packaging.relationship import get_dependents, get_rels_path
from openpyxl.utils import range_boundaries
from openpyxl.xml.constants import COMMENTS_NS
from openpyxl.xml.functions import fromstring

from hangerdb.pipeline.errors import HangerdbError
from hangerdb.warehouse.schedule.quantities import FORCES, MILLIMETRE, unit_name
from hangerdb.warehouse.schedule.sheets import (
    LONGEST_CELL,
    MOST_COLUMNS,
    MOST_ROWS,
    Cell,
    Line,
    ScheduleFile,
    Sheet,
    Unreadable,
    as_cell,
    text_of,
    within_limit,
)

GREATEST_UNPACKED_BYTES = 200_000_000
_MERGED = re.compile(rb"""<(?:\w+:)?mergeCell\s+ref=["']([A-Z]+[0-9]+:[A-Z]+[0-9]+)""")
_VALUE = re.compile(rb"<(?:\w+:)?(?:v|is)>")


def read_workbook(file: ScheduleFile) -> list[Sheet]:
    """The sheets. They are read as a stream, or openpyxl would make an object of each cell in a merged range."""
    try:
        with zipfile.ZipFile(io.BytesIO(file.data)) as archive, warnings.catch_warnings(action="ignore"):
            size = sum(part.file_size for part in archive.infolist())
            within_limit(file.name, size / 1e6, GREATEST_UNPACKED_BYTES / 1e6, "MB when unpacked")
            settings = (archive.read(name) for name in archive.namelist() if name.endswith("workbook.xml"))
            uncomputed = any(re.search(rb'fullCalcOnLoad="(1|true)"', part) for part in settings)
            book, results = (
                openpyxl.load_workbook(io.BytesIO(file.data), read_only=True, data_only=data_only, keep_links=False)
                for data_only in (False, True)
            )
            sources = [archive.read(sheet._worksheet_path) for sheet in book.worksheets]
            filled = sum(bool(_VALUE.search(row)) for source in sources for row in source.split(b"row>"))
            within_limit(file.name, filled, MOST_ROWS, "rows")
            sheets = []
            for sheet, source in zip(book.worksheets, sources, strict=True):
                lines = _sheet_lines(file.name, sheet, results[sheet.title], uncomputed)
                across, comments = _fill_merged(lines, source), _comments(archive, sheet._worksheet_path)
                sheets.append(Sheet(lines, sheet.title, None, sheet.sheet_state != "visible", across, comments))
            return sheets
    except HangerdbError:
        raise
    except Exception as error:  # openpyxl passes on whatever its zip and XML parsers raise.
        raise HangerdbError(f"{file.name}: not an .xlsx workbook, or a damaged one: {error}") from error


def _cells(sheet: Any) -> Iterator[Any]:
    sheet.reset_dimensions()  # Some programs state a smaller range than they fill.
    return (cell for row in sheet.iter_rows() for cell in row if cell.value is not None or cell.data_type == "str")


def _sheet_lines(name: str, sheet: Any, results: Any, uncomputed: bool) -> list[Line]:
    cells = list(_cells(sheet))
    within_limit(name, max((cell.column for cell in cells), default=0), MOST_COLUMNS, "columns")
    has_formulas = any(cell.data_type == "f" for cell in cells)
    saved = {(cell.row, cell.column): cell for cell in _cells(results)} if has_formulas else {}
    rows: dict[int, list[Cell]] = {}
    for cell in cells:
        result = saved.get((cell.row, cell.column)) if cell.data_type == "f" else cell
        # A program that writes formulas without computing them saves nothing, or a zero.
        if result is None or (cell.data_type == "f" and uncomputed and result.value == 0):
            value: Cell = Unreadable(
                f"the formula in {cell.coordinate} has no saved result: open and save the workbook"
            )
        elif result.data_type == "e":
            value = Unreadable(f"{cell.coordinate} holds the error {result.value}")
        else:
            value = _with_unit(as_cell(result.value), cell.number_format)
        if value != "":
            _put(rows.setdefault(cell.row, []), cell.column, value)
    return [Line(number, row) for number, row in sorted(rows.items())]


def _with_unit(value: Cell, number_format: str | None) -> Cell:
    """A format such as `0.0 "t"` shows a unit, and the user sees it as part of the cell."""
    if isinstance(value, float) and number_format and (unit := _unit_shown(number_format)):
        # Three decimals would look like a thousands separator.
        return re.sub(r"\.\d{3}$", r"\g<0>0", text_of(value)) + f" {unit}"
    return value


@lru_cache(maxsize=256)
def _unit_shown(number_format: str) -> str | None:
    literals = re.findall(r'"([^"]*)"|\\(.)', number_format.partition(";")[0])
    unit = "".join(quoted or escaped for quoted, escaped in literals).strip()
    return unit if unit_name(unit) in FORCES | MILLIMETRE.keys() else None


def _fill_merged(lines: list[Line], source: bytes) -> dict[int, list[tuple[int, int]]]:
    """A cell that is merged down a column holds for each of its rows. Those merged across are returned, by line."""
    numbers = [line.number for line in lines]
    across: dict[int, list[tuple[int, int]]] = {}
    for merged in _MERGED.findall(source):
        column, top, last, bottom = range_boundaries(merged.decode())
        covered = lines[bisect_right(numbers, top - 1) : bisect_right(numbers, bottom)]
        if covered and covered[0].number == top and column <= len(covered[0].cells):
            for line in covered:
                _put(line.cells, column, covered[0].cells[column - 1])
                if last > column:
                    across.setdefault(line.number, []).append((column - 1, last - 1))
    return across


def _comments(archive: zipfile.ZipFile, sheet_path: str) -> dict[int, list[str]]:
    """The comments on a sheet's cells, by line. openpyxl leaves them out of a stream."""
    found: dict[int, list[str]] = {}
    if (path := get_rels_path(sheet_path)) in archive.namelist():
        for part in get_dependents(archive, path).find(COMMENTS_NS):
            for place, comment in CommentSheet.from_tree(fromstring(archive.read(part.target))).comments:
                text = " ".join(comment.text.split())[:LONGEST_CELL]
                found.setdefault(range_boundaries(place)[1], []).append(text)
    return found


def _put(row: list[Cell], column: int, value: Cell) -> None:
    row += [""] * (column - len(row))
    row[column - 1] = value
