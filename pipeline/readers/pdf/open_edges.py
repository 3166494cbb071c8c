"""The parts of a ruled table that no rule encloses: labels on its left, a header above it, and rows below it."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from hangerdb.pipeline.model import Box
from hangerdb.pipeline.readers.outline import starts_caption
from hangerdb.pipeline.readers.pdf.geometry import edges
from hangerdb.pipeline.readers.pdf.glyphs import Glyphs, words_by_owner
from hangerdb.pipeline.readers.pdf.stacks import Filled
from hangerdb.pipeline.readers.pdf.text import Line, find_lines, is_figure, is_value, line_text, split_at_gaps

_NEAR = 2.0
"""The middle of the first line is at most this many font sizes from the table's edge."""
_PITCH = 3.0
"""Further lines are at most this many font sizes apart."""


def open_boxes(cells: list[Filled], outside: Glyphs) -> list[Box]:
    """Further boxes for the table. `outside` holds the upright glyphs that are in none of its cells."""
    xs, ys = edges([box for box, _ in cells])
    left = _labels_left(xs, ys, outside)
    boxes = [(left, top, xs[0], bottom) for top, bottom in pairwise(ys)] if left is not None else []
    xs = xs if left is None else [left, *xs]
    first_row = [words for box, words in cells if box[1] == ys[0] and box[0] > xs[0] and words]
    has_header = 2 * sum(not is_figure(words[0].text) for words in first_row) > len(first_row)
    last_row = [words for box, words in cells if box[3] == ys[-1] and words]
    is_open = len(ys) < 7 and not any(
        is_value(words[0].text) and len(words) == 1 and words[0].text[-1].isdigit() for words in last_row
    )
    if (bottom := _rows_below(xs, ys[-1], outside, is_open=is_open)) is not None:
        boxes += [(start, ys[-1], end, bottom) for start, end in pairwise(xs)]
    if not has_header and (top := _header_above(xs, ys[0], outside)) is not None:
        boxes += [(start, top, end, ys[0]) for start, end in pairwise(xs)]
    return boxes


def _labels_left(xs: list[float], ys: list[float], glyphs: Glyphs) -> float | None:
    """Where a further column starts, if nearly each row has a label there."""
    if len(ys) < 5 or not (chosen := glyphs.inside((0, ys[0], xs[0], ys[-1]))).any():
        return None
    beside = glyphs.where(chosen)
    row = np.searchsorted(ys, beside.y).clip(min=1)
    clear = np.minimum(beside.y - np.array(ys)[row - 1], np.array(ys)[row] - beside.y) > 0.25 * beside.size
    is_near = xs[0] - beside.end.max() < 6 * beside.size.max()
    is_short = xs[0] - beside.start.min() < 0.8 * (xs[-1] - xs[0])
    if len(set(row.tolist())) < 0.75 * (len(ys) - 1) or clear.mean() < 0.95 or not (is_near and is_short):
        return None
    return round(float(beside.start.min()) - 2, 2)


def _rows_below(xs: list[float], edge: float, glyphs: Glyphs, *, is_open: bool) -> float | None:
    """Where the rows end that keep to the table's columns. Up to two other lines may stand before each."""
    bottom, others = None, 0
    for line, texts in _lines_from(edge, 1, xs, glyphs, is_open=is_open):
        is_row = len(texts) >= (2 if bottom else max(2, len(xs) / 2)) and any(map(is_figure, texts[1:]))
        is_row |= (
            bool(bottom) and not others and len(texts) == 1 and texts[0].split()[0].isalpha() and texts[0].islower()
        )
        bottom, others = (round(line.baseline + 0.4 * line.size, 2), 0) if is_row else (bottom, others + 1)
        if others > 2 or (len(texts) > 2 and not any(map(is_figure, texts)) and texts[-1][0].isupper()):
            break
    return bottom


def _header_above(xs: list[float], edge: float, glyphs: Glyphs) -> float | None:
    top = None
    for line, texts in _lines_from(edge, -1, xs, glyphs):
        if len(texts) < max(2, len(xs) - 2 if all(map(is_figure, texts[1:])) else len(xs) / 2):
            break
        top = round(line.baseline - line.size, 2)
    return top


def _lines_from(
    edge: float, direction: int, xs: list[float], glyphs: Glyphs, *, is_open: bool = False
) -> Iterator[tuple[Line, list[str]]]:
    """The lines that lead away from an edge, each with a text for each column, until one does not keep to the columns.

    A sub-heading may run through the columns. It comes first only under a table that `is_open`: a header with no rows.
    """
    away = (glyphs.y - edge) * direction
    chosen = (away > 0) & (glyphs.x > xs[0] - 20) & (glyphs.x < xs[-1] + 20)
    near = chosen & (away < _NEAR * glyphs.size)
    crossing = np.searchsorted(xs, glyphs.start[near]) != np.searchsorted(xs, glyphs.end[near])
    if len(xs) < 3 or not near.any() or (crossing.sum() > 1 and not is_open):  # Most tables end here.
        return
    last = edge
    for line in find_lines(words_by_owner(glyphs.where(chosen), glyphs.turn[chosen])[0])[::direction]:
        parts = split_at_gaps(line, 0.65)
        first, final = np.searchsorted(xs, [[part.start + 1 for part in parts], [part.end - 1 for part in parts]])
        in_columns = (first == final).all() and 0 < min(first) <= max(first) < len(xs)
        is_subheading = len(parts) == 1 and (is_open or last != edge) and len(line.words) < (14 if is_open else 6)
        is_far = abs(line.baseline - last) > _PITCH * line.size
        if is_far or starts_caption(line_text(line)) or not (in_columns or is_subheading):
            return
        yield line, [line_text(parts[n]) for n in np.unique(first, return_index=True)[1]]
        last = line.baseline
