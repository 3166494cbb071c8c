"""Resolve a header of several rows to the labels of each column."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from hangerdb.pipeline.model import Cell, RawTable
from hangerdb.pipeline.shapes.vocabulary import terms

_NUMBER = re.compile(r"[\W_]*\d+(?:[.,]\d+)?[\W_]*")


class Heading(NamedTuple):
    """The header cells over one column, from the top down. Empty ones are left out."""

    cells: tuple[Cell, ...]

    @property
    def text(self) -> str:
        """All labels in one line."""
        return " ".join(cell.text for cell in self.cells)

    @property
    def terms(self) -> frozenset[str]:
        """What the labels name, each alone or read together."""
        return terms(self.text).union(*(terms(cell.text) for cell in self.cells))


def is_number(text: str) -> bool:
    """Whether a cell holds one number, stray punctuation aside."""
    return _NUMBER.fullmatch(text) is not None


def header_depth(grid: Sequence[Sequence[Cell]], least_numbers: int = 2) -> int:
    """How many rows stand above the first that is mostly numbers."""
    for index, row in enumerate(grid):
        filled = [cell.text for cell in row if cell.text]
        numbers = sum(map(is_number, filled))
        if numbers >= least_numbers and 2 * numbers >= len(filled):
            return index
    return len(grid)


def headings(table: RawTable, depth: int, start: int = 0) -> list[Heading]:
    """Each column's labels in the rows from `start` up to `depth`, as `headings_of` gives them."""
    return headings_of(table.grid()[start:depth]) or [Heading(())] * table.n_cols


def headings_of(rows: Sequence[Sequence[Cell]], spread: bool = True) -> list[Heading]:
    """Each column's labels in these rows.

    A label covers the columns that it spans. Where the header has no spans, as in a transcript, `spread` lets it
    cover the empty cells to its right, as far as the label above it reaches. A label of the last row is never spread.
    """
    spread = spread and not any(cell.col_span > 1 for row in rows for cell in row)
    columns: list[list[Cell]] = [[] for _ in rows[0]] if rows else []
    for row in rows:
        labels = {
            col: cell
            for first, cell in enumerate(row)
            if cell.text
            for col in range(first, min(first + cell.col_span, len(row)))
        }
        if spread and row is not rows[-1]:
            for col in range(1, len(row)):
                if col not in labels and col - 1 in labels and columns[col] == columns[col - 1]:
                    labels[col] = labels[col - 1]
        for col, cell in labels.items():
            columns[col].append(cell)
    return [Heading(tuple(column)) for column in columns]
