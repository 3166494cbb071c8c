"""The rows of a CSV file or a workbook, before their columns have a meaning."""

import csv
import io
import re
import warnings
import zipfile
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import date, time, timedelta
from decimal import Decimal
from numbers import Real
from pathlib import Path
from typing import Any, NamedTuple

from hangerdb.pipeline.errors import HangerdbError
from hangerdb.pipeline.readers.transcript import read_text

DELIMITERS = ";\t,|"
_ZIP = b"PK\x03\x04"
_OLD_OR_LOCKED_WORKBOOK = b"\xd0\xcf\x11\xe0"
_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\u2060\ufeff\xad"))


@dataclass(frozen=True)
class Unreadable:
    """A cell whose value is not known."""

    reason: str


Cell = str | float | date | Unreadable
"""An empty cell is the empty text."""


class Line(NamedTuple):
    """A row that is not empty, with the number that an editor or a spreadsheet shows."""

    number: int
    cells: list[Cell]


class Sheet(NamedTuple):
    """A worksheet, or a whole CSV file, which has a delimiter and no name."""

    lines: list[Line]
    name: str | None = None
    delimiter: str | None = None
    hidden: bool = False


def read_sheets(path: Path, is_header: Callable[[list[Cell]], bool]) -> list[Sheet]:
    """The file's sheets. Its content tells its kind; a CSV file's delimiter is the one that yields a header."""
    try:
        with path.open("rb") as file:
            start = file.read(4)
    except OSError as error:
        raise HangerdbError(f"{path}: {error.strerror}") from error
    if start == _OLD_OR_LOCKED_WORKBOOK:
        raise HangerdbError(f"{path}: an .xls workbook, or one with a password. Save it as plain .xlsx or as CSV.")
    return _workbook(path) if start == _ZIP else [_csv(path, is_header)]


def as_cell(value: Any) -> Cell:
    """A value from a workbook or from Python as a cell."""
    if value is None or (isinstance(value, float) and value != value):
        return ""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, Real | Decimal):
        return float(value)
    if isinstance(value, time | timedelta):
        return Unreadable(f"{value} is a time of day")
    return value if isinstance(value, date) else " ".join(str(value).translate(_INVISIBLE).split())


def _csv(path: Path, is_header: Callable[[list[Cell]], bool]) -> Sheet:
    texts = [line.rstrip(" \r\n") + "\n" for line in io.StringIO(read_text(path), newline="")]
    delimiters = DELIMITERS
    if texts and (declared := re.fullmatch(r'"?sep=(.)"?[;,\t]*\n', texts[0], re.IGNORECASE)):
        delimiters, texts[0] = declared[1], "\n"
    for start, text in enumerate(texts):
        for delimiter in delimiters:
            # A heading may hold a line break, so the header can run on over the next lines.
            rows = csv.reader(texts[start : start + 20], delimiter=delimiter, skipinitialspace=True)
            if delimiter in text and is_header(_first(rows)):
                return Sheet(list(_csv_lines(texts, start, delimiter)), delimiter=delimiter)
    return Sheet([Line(number, [as_cell(text)]) for number, text in enumerate(texts, 1) if text.strip()])


def _first(rows: Iterator[list[str]]) -> list[Cell]:
    try:
        return [as_cell(text) for text in next(rows)]
    except csv.Error:
        return []


def _csv_lines(texts: list[str], start: int, delimiter: str) -> Iterator[Line]:
    """The rows from `start` on. Quoting is strict, since an open quote would swallow the connections below it."""
    reader = csv.reader(texts[start:], delimiter=delimiter, skipinitialspace=True, strict=True)
    while True:
        number = start + reader.line_num + 1
        try:
            cells = [as_cell(text) for text in next(reader)]
        except StopIteration:
            return
        except csv.Error:
            yield Line(number, [Unreadable("a quotation mark is not closed, or text follows the closing one")])
            start, reader = number, csv.reader(texts[number:], reader.dialect)
            continue
        if any(cells):
            yield Line(number, cells)


def _workbook(path: Path) -> list[Sheet]:
    import openpyxl

    def load(*, data_only: bool) -> Any:
        with path.open("rb") as file, warnings.catch_warnings(action="ignore"):
            return openpyxl.load_workbook(file, data_only=data_only, keep_links=False)

    try:
        book = load(data_only=False)
        has_formulas = any(cell.data_type == "f" for sheet in book.worksheets for cell in _filled(sheet))
        results = load(data_only=True) if has_formulas else book
        with zipfile.ZipFile(path) as archive:
            parts = (archive.read(name) for name in archive.namelist() if name.endswith("workbook.xml"))
            uncomputed = any(re.search(rb'fullCalcOnLoad="(1|true)"', part) for part in parts)
    except Exception as error:  # openpyxl passes on whatever its zip and XML parsers raise.
        raise HangerdbError(f"{path}: not an .xlsx workbook, or a damaged one: {error}") from error
    return [
        Sheet(_sheet_lines(sheet, results[sheet.title], uncomputed), sheet.title, None, sheet.sheet_state != "visible")
        for sheet in book.worksheets
    ]


def _filled(sheet: Any) -> Iterator[Any]:
    """The cells with content. `iter_rows` would make millions for one formatted cell in a far corner."""
    return (cell for cell in sheet._cells.values() if cell.value is not None)


def _sheet_lines(sheet: Any, results: Any, uncomputed: bool) -> list[Line]:
    rows: dict[int, dict[int, Cell]] = defaultdict(dict)
    for cell in _filled(sheet):
        saved = results.cell(cell.row, cell.column) if cell.data_type == "f" else cell
        # A program that writes formulas without computing them saves nothing, or a zero.
        unsaved = (saved.value is None and saved.data_type != "str") or (uncomputed and saved.value == 0)
        if cell.data_type == "f" and unsaved:
            value: Cell = Unreadable(
                f"the formula in {cell.coordinate} has no saved result: open and save the workbook"
            )
        elif saved.data_type == "e":
            value = Unreadable(f"{cell.coordinate} holds the error {saved.value}")
        else:
            value = as_cell(saved.value)
        if value != "":
            rows[cell.row][cell.column] = value
    for merged in sheet.merged_cells.ranges:  # A cell merged down a column holds for each of its rows.
        value = rows.get(merged.min_row, {}).get(merged.min_col, "")
        for number in rows.keys() & range(merged.min_row + 1, merged.max_row + 1):
            rows[number][merged.min_col] = value
    return [
        Line(number, [row.get(column, "") for column in range(1, max(row) + 1)]) for number, row in sorted(rows.items())
    ]
