"""From the boxes of cells and the glyphs in them to a raw table."""

from collections import Counter
from statistics import median

import numpy as np

from hangerdb.pipeline.model import Box, Cell, RawTable
from hangerdb.pipeline.readers.pdf.geometry import bounds, turned
from hangerdb.pipeline.readers.pdf.glyphs import Array, Glyphs, words_by_owner
from hangerdb.pipeline.readers.pdf.stacks import Filled
from hangerdb.pipeline.readers.pdf.text import cell_text

_WATERMARK = 3.0
"""Text this many times the size of a table's own is printed across it, not in it."""
_LEAST_FILLED = 0.08
"""A grid with text in a smaller share of its boxes is a drawing or a chart."""


def owners(boxes: list[Box], glyphs: Glyphs) -> Array:
    """For each glyph the index of the box that it stands in, or -1."""
    xs, ys = _edges(boxes)
    col, row = {x: n + 1 for n, x in enumerate(xs)}, {y: n + 1 for n, y in enumerate(ys)}
    lookup = np.full((len(ys) + 1, len(xs) + 1), -1)
    for index, (left, top, right, bottom) in enumerate(boxes):
        lookup[row[top] : row[bottom], col[left] : col[right]] = index
    owner: Array = lookup[np.searchsorted(ys, glyphs.y), np.searchsorted(xs, glyphs.x)]
    if (inside := owner >= 0).any():
        owner[glyphs.size > _WATERMARK * np.median(glyphs.size[inside])] = -1
    return owner


def fill(boxes: list[Box], glyphs: Glyphs) -> tuple[list[Filled], Array]:
    """Each box with its words, and which glyphs those took. No boxes if they are too empty for a table."""
    owner = owners(boxes, glyphs)
    inside = owner >= 0
    words = words_by_owner(glyphs.where(inside), owner[inside])
    if len(words) < _LEAST_FILLED * len(boxes):
        return [], inside
    return [(box, words.get(index, [])) for index, box in enumerate(boxes)], inside


def main_turn(cells: list[Filled]) -> int:
    """The direction in which the text of most cells runs."""
    return Counter(words[0].turn for _, words in cells if words).most_common(1)[0][0]


def table_of(cells: list[Filled], turn: int, page: int) -> RawTable:
    """The table as a reader of text in that direction sees it."""
    upright = [turned(box, turn) if turn else box for box, _ in cells]
    xs, ys = _edges(upright)
    col, row = {x: n for n, x in enumerate(xs)}, {y: n for n, y in enumerate(ys)}
    size = median(words[0].size for _, words in cells if words)
    placed = []
    for (left, top, right, bottom), (box, words) in zip(upright, cells, strict=True):
        text = cell_text(words, box, size) if words else ""
        placed.append(
            Cell(text, row[top], col[left], row[bottom] - row[top], col[right] - col[left], 0, page, None, box)
        )
    placed.sort(key=lambda cell: (cell.row, cell.col))
    return RawTable(placed, len(ys) - 1, len(xs) - 1, page=page, box=bounds(box for box, _ in cells))


def _edges(boxes: list[Box]) -> tuple[list[float], list[float]]:
    lefts, tops, rights, bottoms = zip(*boxes, strict=True)
    return sorted({*lefts, *rights}), sorted({*tops, *bottoms})
