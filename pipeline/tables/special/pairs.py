"""Place the cells of a grid's row under their blanks. A height shows where it belongs: H = (blank − B)/2."""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from hangerdb.pipeline.model import Cell
from hangerdb.pipeline.numbers import SLACK_MM, is_dash, number

MISFIT, LONE_CELL, NEW_SHIFT, ANY_SHIFT = 3.0, 2.0, 1.0, 0.1
"""What speaks against a placement."""


class Pair(NamedTuple):
    """The cells that belong to one blank. `shift` is how far right of their place they were printed."""

    column: int
    height: Cell | None
    factor: Cell | None
    shift: int = 0
    fits: bool = True


def fits(height: Cell, width: float, blank: float | None) -> bool:
    """Whether the cell holds the height of that blank at that width."""
    value = number(height.text)
    return value is not None and blank is not None and abs(2 * value + width - blank) <= SLACK_MM


def is_filled(cell: Cell) -> bool:
    """Whether a cell is neither empty nor a dash."""
    return bool(cell.text) and (cell.text[0].isdigit() or not is_dash(cell.text))


def place(row: Sequence[Cell], width: float, blanks: Sequence[float | None]) -> list[Pair] | None:
    """The pairs of height and factor in a row that starts with its width. None if a cell has no place."""
    filled = [(position, cell) for position, cell in enumerate(row) if position and is_filled(cell)]
    in_place = [
        Pair(position // 2, height, factor)
        for (position, height), (following, factor) in zip(filled[::2], filled[1::2], strict=False)
        if position % 2 and following == position + 1 <= 2 * len(blanks) and fits(height, width, blanks[position // 2])
    ]
    return in_place if 2 * len(in_place) == len(filled) else _best_placement(filled, width, blanks)


def _best_placement(filled: list[tuple[int, Cell]], width: float, blanks: Sequence[float | None]) -> list[Pair] | None:
    """The placement that needs the fewest faults to explain. Only a height that fits can move its pair."""

    def options(index: int, first: int, shift: int) -> list[tuple[float, Pair]]:
        position, cell = filled[index]
        beside = [other for place, other in filled[index + 1 : index + 2] if place == position + 1]
        found = []
        for column in range(first, len(blanks)):
            moved = position - 1 - 2 * column
            fitting = fits(cell, width, blanks[column])
            if fitting or moved in (0, shift):
                cost = 0.0 if fitting else MISFIT
                found += [(cost, Pair(column, cell, factor, moved, fitting)) for factor in beside]
                if moved in (0, shift):
                    found.append((cost + LONE_CELL, Pair(column, cell, None, moved, fitting)))
            elif moved - 1 in (0, shift):
                found.append((MISFIT + LONE_CELL, Pair(column, None, cell, moved - 1, False)))
        return found

    @cache
    def best(index: int, first: int, shift: int) -> tuple[float, tuple[Pair, ...]] | None:
        if index == len(filled):
            return 0.0, ()
        results = []
        for cost, pair in options(index, first, shift):
            if rest := best(index + (2 if pair.height and pair.factor else 1), pair.column + 1, pair.shift):
                cost += NEW_SHIFT * (pair.shift != shift) + ANY_SHIFT * abs(pair.shift)
                results.append((round(cost + rest[0], 3), (pair, *rest[1])))
        return min(results, key=lambda result: result[0], default=None)

    result = best(0, 0, 0)
    return list(result[1]) if result else None
