"""From the boxes of cells and the glyphs in them to a raw table."""

from collections import Counter
from itertools import chain
from operator import itemgetter
from statistics import median

import numpy as np

from hangerdb.pipeline.model import Box, Cell, RawTable
from hangerdb.pipeline.readers.pdf.geometry import bounds, edges, turned
from hangerdb.pipeline.readers.pdf.glyphs import Array, Glyphs, text_of, words_by_owner
from hangerdb.pipeline.readers.pdf.stacks import Filled
from hangerdb.pipeline.readers.pdf.text import cell_text, is_value

_WATERMARK = 3.0
"""Text this many times the size of a table's own is printed across it, not in it."""


def owners(boxes: list[Box], glyphs: Glyphs) -> Array:
    """For each glyph the index of the box that it stands in, or -1."""
    corners = np.fromiter(chain.from_iterable(boxes), float, 4 * len(boxes)).reshape(-1, 4)
    xs, ys = np.unique(corners[:, ::2]), np.unique(corners[:, 1::2])
    lookup = np.full((len(ys) + 1, len(xs) + 1), -1)
    left, right = np.searchsorted(xs, corners[:, ::2].T) + 1
    top, bottom = np.searchsorted(ys, corners[:, 1::2].T) + 1
    lookup[top, left] = np.arange(len(boxes))
    for index in np.flatnonzero((right - left > 1) | (bottom - top > 1)):
        lookup[top[index] : bottom[index], left[index] : right[index]] = index
    owner: Array = lookup[np.searchsorted(ys, glyphs.y), np.searchsorted(xs, glyphs.x)]
    if (inside := owner >= 0).any():
        owner[glyphs.size > _WATERMARK * np.sort(glyphs.size[inside])[inside.sum() // 2]] = -1
        _keep_together(owner, glyphs)
    return owner


def _keep_together(owner: Array, glyphs: Glyphs) -> None:
    """Give a text that runs over the edge of its cell to that cell."""
    size, gap = glyphs.size[1:], glyphs.start[1:] - glyphs.end[:-1]
    goes_on = (
        glyphs.painted_together() & glyphs.spaced[:-1] & (gap < np.where(glyphs.code[1:] >= ord("A"), 0.65, 0.4) * size)
    )
    goes_on = (goes_on | (gap < 0.06 * size)) & (gap > -0.2 * size) & (np.diff(glyphs.turn) == 0)
    goes_on &= np.abs(np.diff(glyphs.baseline)) < 0.5 * size
    run = np.append(0, np.cumsum(~goes_on))
    crossing = np.unique(run[1:][goes_on & (np.diff(owner) != 0)])
    for start, last in zip(np.searchsorted(run, crossing), np.searchsorted(run, crossing, "right"), strict=True):
        end = _before_own_number(owner, glyphs, start, last)
        counts = Counter(owner[start:end].tolist())
        # Its own cell holds nothing else, and a fair part of it.
        own = (cell for cell, count in counts.items() if 4 * count >= end - start and count == (owner == cell).sum())
        owner[start:end] = next(own, counts.most_common(1)[0][0])


def _before_own_number(owner: Array, glyphs: Glyphs, start: int, end: int) -> int:
    """Where a text ends that runs into the next cell so far that it touches that cell's number."""
    last = start + int(np.argmax(glyphs.piece[start:end] == glyphs.piece[end - 1]))
    is_apart = last > start and owner[last - 1] == owner[last] == owner[end - 1] != owner[start] and end - last > 1
    return last if is_apart and is_value(text_of(glyphs.code[last:end])) else end


def fill(boxes: list[Box], glyphs: Glyphs) -> tuple[list[Filled], Array]:
    """Each box with its words, and which glyphs those took."""
    owner = owners(boxes, glyphs)
    inside = owner >= 0
    words = words_by_owner(glyphs.where(inside), owner[inside])
    return [(box, words.get(index, [])) for index, box in enumerate(boxes)], inside


def main_turn(cells: list[Filled]) -> int:
    """The direction in which the text of most cells runs."""
    return Counter(words[0].turn for _, words in cells if words).most_common(1)[0][0]


def table_of(cells: list[Filled], turn: int, page: int) -> RawTable:
    """The table as a reader of text in that direction sees it."""
    upright = [turned(box, turn) if turn else box for box, _ in cells]
    xs, ys = edges(upright)
    col, row = {x: n for n, x in enumerate(xs)}, {y: n for n, y in enumerate(ys)}
    size = median(words[0].size for _, words in cells if words)
    placed = []
    for (left, top, right, bottom), (box, words) in zip(upright, cells, strict=True):
        text = cell_text(words, box, size) if words else ""
        down, across = row[top], col[left]
        fields = text, down, across, row[bottom] - down, col[right] - across, 0, page, None, box, None, None
        placed.append(tuple.__new__(Cell, fields))  # Several times faster than Cell(...).
    placed.sort(key=itemgetter(1, 2))
    return RawTable(placed, len(ys) - 1, len(xs) - 1, page=page, box=bounds(box for box, _ in cells))
