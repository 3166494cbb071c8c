"""A table's rows: which are header and which are body, and a body row on its way to a record."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import lru_cache
from itertools import groupby
from typing import NamedTuple

from hangerdb.pipeline.model import Cell, RawTable
from hangerdb.pipeline.numbers import bare, number, parse_range
from hangerdb.pipeline.records import Field, Record, Remark
from hangerdb.pipeline.shapes.base import Context
from hangerdb.pipeline.shapes.vocabulary import terms

Cells = list[Cell]
Loose = list[tuple[Cell, Remark]]
"""Remarks that belong to no record."""

_DEEPEST_HEADER = 6
_LETTER = re.compile(r"[^\W\d_]")
_UNIT = re.compile(r"[\[(] ?(?:mm|kN) ?[\])]")
_HEADER_WORDS = frozenset(
    {"blank", "width", "height", "n_h", "n_j", "k_h1", "k_h2", "e1", "e2", "min", "max", "article"}
)


@dataclass
class BodyRow:
    """One row of a table's body, with what was mended in which of its columns."""

    fields: list[Field]
    remarks: list[tuple[Remark, int | None]] = field(default_factory=list)
    """Each with its column; None for the whole row."""

    @classmethod
    def of(cls, cells: Cells) -> "BodyRow":
        """The row as printed."""
        return cls([Field(cell.text, cell) for cell in cells])

    def record(self, kind: str, table: int, columns: Mapping[str, int], stated: Mapping[str, Field]) -> Record:
        """A record of these columns, and of fields that are stated elsewhere."""
        names = {col: name for name, col in columns.items()} if self.remarks else {}
        remarks = [
            remark if col is None else replace(remark, fields=(names[col],))
            for remark, col in self.remarks
            if col is None or col in names
        ]
        return Record(kind, table, {**stated, **{name: self.fields[col] for name, col in columns.items()}}, remarks)

    def unread(self, why: str) -> Loose:
        """The remark on a row that gives no record."""
        printed = " | ".join(each.text for each in self.fields if each.text)
        cells = [each.cell for each in self.fields if each.cell]
        return [(cells[0], Remark("unreadable_row", why, "missing", printed=printed))]


class Part(NamedTuple):
    """Body rows, and the rows of words that stand above them."""

    header: list[Cells]
    """Empty where there is none."""
    labels: list[str]
    """Rows of one cell, such as a title or `Blank 320`."""
    body: list[Cells]


@lru_cache(maxsize=1 << 14)
def numbers_in(text: str) -> tuple[str, ...]:
    """The numbers that stand in a cell, without units and specks between them. None if words stand among them."""
    if number(text) is not None and not re.search(r"\d \d", text):
        return (text,)
    words = [word for word in bare(_UNIT.sub(" ", text)).split() if re.search(r"[^\W_]", word)]
    return tuple(words) if all(number(word) is not None for word in words) else ()


def parts_of(table: RawTable) -> Iterator[Part]:
    """The table, cut wherever a header or a label stands between its rows."""
    rows = [row for row in spread_down(table) if any(cell.text for cell in row)]
    start = next((index for index, row in enumerate(rows) if _is_body(row)), len(rows))
    while start and not _words(rows[start - 1]) and start > 1:
        start -= 1
    part = _part_under(rows[:start])
    for wordy, group in groupby(rows[start:], _is_wordy):
        run = list(group)
        if wordy and (_names_columns(run) or all(_label(row) for row in run)):
            yield part
            part = _part_under(run)
        else:
            part.body.extend(run)
    if part.body or start == len(rows):
        yield part


def opening_terms(table: RawTable, context: Context) -> frozenset[str]:
    """What the first rows name. It tells a shape cheaply that a table cannot be one of its own."""
    known: dict[int, frozenset[str]] = context.memory.setdefault("opening terms", {})
    if table.number not in known:
        labels: dict[int, list[str]] = {}
        for cell in table.cells:
            if cell.row < _DEEPEST_HEADER and _LETTER.search(cell.text):
                labels.setdefault(cell.col, []).append(cell.text)
        texts = (text for column in labels.values() for text in (*column, " ".join(column[:3])))
        known[table.number] = frozenset().union(*map(terms, texts))
    return known[table.number]


def spread_down(table: RawTable) -> list[Cells]:
    """The table's grid, in which a cell of the body that spans rows stands in each of them."""
    grid = table.grid()
    for cell in table.cells:
        if cell.row_span > 1 and _is_body(grid[cell.row]):
            for row in grid[cell.row + 1 : cell.row + cell.row_span]:
                row[cell.col] = cell
    return grid


def stated(**texts: str | None) -> dict[str, Field]:
    """Fields that no cell holds. None is left out."""
    return {name: Field(text) for name, text in texts.items() if text}


def column_numbers(rows: Iterable[Cells], col: int) -> list[float]:
    """The numbers in one column."""
    return [value for row in rows if (value := number(row[col].text)) is not None]


def _part_under(rows: list[Cells]) -> Part:
    if _names_columns(rows):
        return Part([row for row in rows if not _is_title(row)], [row[0].text for row in rows if _is_title(row)], [])
    return Part([row for row in rows if not _label(row)], [label for row in rows if (label := _label(row))], [])


def _label(row: Cells) -> str | None:
    """The text of a row that has one cell of words, or only `Blank | 320`."""
    filled = [cell.text for cell in row if cell.text]
    is_label = len(filled) == 1 or (len(filled) == 2 and "blank" in terms(filled[0]) and numbers_in(filled[1]))
    return " ".join(filled) if is_label and len(filled[0]) > 3 else None


def _is_title(row: Cells) -> bool:
    return bool(row[0].text and _label(row))


def _names_columns(rows: list[Cells]) -> bool:
    return sum(not _HEADER_WORDS.isdisjoint(terms(cell.text)) for row in rows for cell in row if cell.text) >= 3


def _figures(row: Cells) -> int:
    return sum(bool(numbers_in(cell.text) or parse_range(cell.text)) for cell in row if cell.text)


def _words(row: Cells) -> int:
    return sum(not numbers_in(cell.text) for cell in row if _LETTER.search(cell.text))


def _is_wordy(row: Cells) -> bool:
    words = _words(row)
    return words > 0 and (words > _figures(row) or bool(_label(row)))


def _is_body(row: Cells) -> bool:
    figures = _figures(row)
    return figures > _words(row) and 3 * figures >= len(row)
