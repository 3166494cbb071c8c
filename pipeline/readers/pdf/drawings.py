"""Tell the grid of a table from the lines of a drawing or a chart, which enclose boxes too."""

import re
from collections import Counter

import numpy as np

from hangerdb.pipeline.readers.pdf.geometry import bounds
from hangerdb.pipeline.readers.pdf.glyphs import Array
from hangerdb.pipeline.readers.pdf.stacks import Filled

_LEAST_FILLED = 0.08
"""A grid with text in a smaller share of its boxes is no table."""
_DIMENSION = re.compile(r"[ØøR]?\d{1,3}(?:[.,]5)?°?|[A-Za-z]")
_CORNER = 6.0
"""A table may have rounded corners of this radius, in points."""


def is_drawing(cells: list[Filled], drawn: Array) -> bool:
    filled = [box for box, words in cells if words]
    share = len(filled) / len(cells)
    if share < _LEAST_FILLED:
        return True
    has_curves = holds_curves(cells, drawn)
    if share > 0.6 and not has_curves:
        return False
    rows, cols = (len({box[side] for box, _ in cells}) for side in (1, 0))
    is_ragged = len(cells) < 0.3 * rows * cols
    in_row = max(Counter(box[1] for box in filled).values())
    in_column = max(Counter(box[0] for box in filled).values())
    if not has_curves and in_row == cols > 1 and len(cells) == rows * cols:
        return False
    has_words = any(sum(map(str.isalpha, word.text)) > 2 for _, words in cells for word in words)
    if in_row < 0.8 * cols and share < 0.5 and all(is_dimension(word.text) for _, words in cells for word in words):
        return True
    if not has_words and (has_curves or is_ragged or min(in_row, in_column) < 2):
        return share < 0.9 or min(in_row, in_column) < 2
    return share < 0.4 and (is_ragged or has_curves or in_row < 2)


def is_dimension(text: str) -> bool:
    """Whether a text may be a figure on a drawing: whole millimetres, or a letter that stands for them."""
    return _DIMENSION.fullmatch(text) is not None


def holds_curves(cells: list[Filled], drawn: Array) -> bool:
    """`drawn` holds the points at which the page has slanted or curved lines."""
    if not len(drawn):
        return False
    around = np.array(bounds(box for box, _ in cells))
    return bool(((drawn > around[:2] + _CORNER) & (drawn < around[2:] - _CORNER)).all(axis=1).sum() > 8)
