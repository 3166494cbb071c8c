"""Resolve a header of several rows to the labels of each column."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from pipeline.model import Cell, RawTable
from pipeline.shapes.vocabulary import terms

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
    """Each column's labels in the rows from `start` up to `depth`.

    A label covers the columns that it spans. Where the header has no spans, as in a transcript, it covers the
    empty cells to its right, as far as the label above it reaches. A label of the last row is never spread.
    """
    cells = [cell for cell in table.cells if start <= cell.row < depth]
    spanned = any(cell.col_span > 1 for cell in cells)
    columns: list[list[Cell]] = [[] for _ in range(table.n_cols)]
    for row in range(start, depth):
        labels = {
            col: cell
            for cell in cells
            if cell.row == row and cell.text
            for col in range(cell.col, min(cell.col + cell.col_span, table.n_cols))
        }
        if not spanned and row < depth - 1:
            for col in range(1, table.n_cols):
                if col not in labels and col - 1 in labels and columns[col] == columns[col - 1]:
                    labels[col] = labels[col - 1]
        for col, cell in labels.items():
            columns[col].append(cell)
    return [Heading(tuple(column)) for column in columns]
