"""The rows of a CSV file or a workbook, before their columns have a meaning."""

import csv
import io
import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from datetime import date, time, timedelta
from decimal import Decimal
from numbers import Real
from pathlib import Path
from typing import Any, NamedTuple

from hangerdb.pipeline.encoding import decode
from hangerdb.pipeline.errors import HangerdbError

GREATEST_FILE_BYTES = 20_000_000
MOST_ROWS = 100_000
MOST_COLUMNS = 1_000
LONGEST_CELL = 5_000
LAST_HEADER_LINE = 500
"""How far down a CSV file its header is looked for."""

DELIMITERS = ";\t,|"
UNREADABLE_MARK = "#? "
"""Stands before the reason, where the results workbook copies a cell that could not be read."""
_ERROR = re.compile(r"#\? .{,200}|#N/?[AV]|#[A-Z/0]{3,}[!?]|#{3,}")
_CONTROL = re.compile("[\x00-\x08\x0e-\x1f]")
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
    merged_across: Mapping[int, list[tuple[int, int]]] = {}
    """By line: the first and last index of each cell that is merged across columns."""
    comments: Mapping[int, list[str]] = {}
    """By line: the comments on its cells."""


class ScheduleFile(NamedTuple):
    """The content of a CSV file or a workbook, and what messages call it."""

    name: str
    data: bytes

    @classmethod
    def at(cls, path: Path) -> "ScheduleFile":
        """The file at a path. Of one that is too large, only enough is read to tell."""
        try:
            with path.open("rb") as file:
                return cls(str(path), file.read(GREATEST_FILE_BYTES + 1))
        except OSError as error:
            raise HangerdbError(f"{path}: {error.strerror}") from error


def read_sheets(source: Path | ScheduleFile, is_header: Callable[[list[Cell]], bool]) -> list[Sheet]:
    """The file's sheets. Its content tells its kind; a CSV file's delimiter is the one that yields a header."""
    file = source if isinstance(source, ScheduleFile) else ScheduleFile.at(source)
    within_limit(file.name, len(file.data) / 1e6, GREATEST_FILE_BYTES / 1e6, "MB")
    if file.data.startswith(_OLD_OR_LOCKED_WORKBOOK):
        raise HangerdbError(f"{file.name}: an .xls workbook, or one with a password. Save it as plain .xlsx or as CSV.")
    if file.data.startswith(b"%PDF-"):
        raise HangerdbError(f"{file.name}: a PDF. Save it as .xlsx or as CSV.")
    if file.data.startswith(_ZIP):
        from hangerdb.warehouse.schedule.xlsx import read_workbook

        return read_workbook(file)
    return [_csv(file, is_header)]


def within_limit(name: str, count: float, limit: float, what: str) -> None:
    """Refuse a file that is beyond a limit."""
    if count > limit:
        raise HangerdbError(f"{name}: too large. It may have at most {limit:,.0f} {what}: split it.")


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
    if isinstance(value, date):
        return value
    text = " ".join(str(value).translate(_INVISIBLE).split())
    if _ERROR.fullmatch(text):
        return Unreadable(text.removeprefix(UNREADABLE_MARK) if " " in text else f"the cell holds the error {text}")
    return text if len(text) <= LONGEST_CELL else Unreadable(f"a cell has more than {LONGEST_CELL:,} characters")


def text_of(cell: Cell) -> str:
    """A cell as text."""
    if isinstance(cell, float):
        return f"{cell:.15g}"
    if isinstance(cell, date):
        return f"{cell:%Y-%m-%d}"
    return cell.reason if isinstance(cell, Unreadable) else cell


def _csv(file: ScheduleFile, is_header: Callable[[list[Cell]], bool]) -> Sheet:
    content = decode(file.data, file.name)
    if _CONTROL.search(content):
        raise HangerdbError(f"{file.name}: not a text file. Save it as .xlsx or as CSV.")
    texts = [line.rstrip(" \r\n") + "\n" for line in io.StringIO(content.rstrip(DELIMITERS + " \r\n"), newline="")]
    within_limit(file.name, len(texts), MOST_ROWS, "rows")
    delimiters = DELIMITERS
    if texts and (declared := re.fullmatch(r'"?sep=(.)"?[;,\t]*\n', texts[0], re.IGNORECASE)):
        delimiters, texts[0] = declared[1], "\n"
    for start, text in enumerate(texts[:LAST_HEADER_LINE]):
        for delimiter in filter(text.__contains__, delimiters):
            within_limit(file.name, text.rstrip(delimiter + "\n").count(delimiter) + 1, MOST_COLUMNS, "columns")
            # A heading may hold a line break, so the header can run on over the next lines.
            if is_header(_first(csv.reader(texts[start : start + 20], delimiter=delimiter, skipinitialspace=True))):
                above = (_first(csv.reader([title], delimiter=delimiter)) for title in texts[:start])
                titles = [Line(number, cells) for number, cells in enumerate(above, 1) if any(cells)]
                return Sheet([*titles, *_csv_lines(texts, start, delimiter)], delimiter=delimiter)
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
            start, reader = number, csv.reader(_from(texts, number), reader.dialect)
            continue
        if any(cells):
            yield Line(number, cells)


def _from(texts: list[str], start: int) -> Iterator[str]:
    return (texts[index] for index in range(start, len(texts)))
