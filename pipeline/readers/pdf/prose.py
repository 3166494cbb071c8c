"""The text outside tables as lines, and the order in which lines and tables are read."""

from collections import Counter
from collections.abc import Iterator
from itertools import permutations
from typing import NamedTuple

import numpy as np

from hangerdb.pipeline.model import Box, RawTable, TextLine
from hangerdb.pipeline.readers.outline import starts_caption
from hangerdb.pipeline.readers.pdf.geometry import turned
from hangerdb.pipeline.readers.pdf.glyphs import Glyphs, Word, words_by_owner
from hangerdb.pipeline.readers.pdf.text import Line, find_lines, line_text, split_at_gaps

Block = TextLine | RawTable

_GUTTER = 8.0
"""The least gap between two columns of prose, in points."""
_COLUMN_LINES = 4
"""Each of two columns has at least this many full lines."""
_LARGE = 1.15
_BESIDE = 45.0
"""How far above and below two tables their captions and notes may reach, in points."""


class _Stack(NamedTuple):
    """The part of a page in which two tables stand side by side, and the line between them."""

    gutter: float
    top: float
    bottom: float


def arrange(glyphs: Glyphs, tables: list[RawTable], turn: int, page: int) -> list[Block]:
    """Lines and tables in reading order. Text that does not run in the page's direction, `turn`, comes first."""
    words = words_by_owner(glyphs, glyphs.turn)
    sizes = Counter(np.round([word.size for own in words.values() for word in own], 1).tolist())
    body_size = max(sizes, key=sizes.__getitem__, default=0.0)
    blocks: list[Block] = []
    for direction in sorted({*words, turn}, key=lambda direction: (direction == turn, direction)):
        own_tables = tables if direction == turn else []
        blocks += _in_order(words.get(direction, []), own_tables, direction, body_size, page)
    return blocks


def _in_order(words: list[Word], tables: list[RawTable], turn: int, body_size: float, page: int) -> Iterator[Block]:
    lines = find_lines(words)
    gutter = _gutter(lines)
    if gutter is not None:
        lines = _parted(lines, gutter)
    lines, stacks = _over_and_under(lines, tables, turn)
    blocks: list[Block] = [*(_text_line(line, body_size, page) for line in lines), *tables]
    placed = sorted(((turned(b.box, turn), b) for b in blocks if b.box), key=lambda item: _rank(item[0], stacks))
    right_column = []
    for (left, _, right, _), block in placed:
        if gutter is not None and left > gutter:
            right_column.append(block)
            continue
        if gutter is not None and right > gutter:
            yield from right_column
            right_column = []
        yield block
    yield from right_column


def _over_and_under(lines: list[Line], tables: list[RawTable], turn: int) -> tuple[list[Line], list[_Stack]]:
    """Where tables stand side by side, each has its own caption and notes. Gives the lines, parted between them."""
    stacks = []
    for one, other in permutations([turned(table.box, turn) for table in tables if table.box], 2):
        if one[2] > other[0] + 1 or min(one[3], other[3]) <= max(one[1], other[1]):
            continue
        x, top, bottom = (one[2] + other[0]) / 2, min(one[1], other[1]), max(one[3], other[3])
        crossing = [line for line in lines if any(p.start < x < p.end for p in split_at_gaps(line, 1.0))]
        top = max([top - _BESIDE, *(line.baseline for line in crossing if line.baseline < top)])
        bottom = min([bottom + _BESIDE, *(line.baseline - line.size for line in crossing if line.baseline > bottom)])
        second = [line for line in lines if top < line.baseline < other[1] and line.end > x]
        lowest = max(one[3], other[3])
        following = (
            line for line in lines if line.baseline > lowest and _starts_something(line, captions_above=bool(second))
        )
        bottom = min([bottom, *(line.baseline - line.size for line in following)])
        if not second:  # One caption for both.
            top = min(one[1], other[1])
        inside = [line for line in lines if top < line.baseline < bottom]
        lines = [line for line in lines if not top < line.baseline < bottom] + _parted(inside, x)
        stacks.append(_Stack(x, top - 0.3 * _GUTTER * bool(second), bottom))
    return lines, stacks


def _starts_something(line: Line, *, captions_above: bool) -> bool:
    """Whether a line under two tables is the next heading or caption, and so belongs to neither."""
    return captions_above if starts_caption(line_text(line)) else line.words[0].bold and line.words[-1].bold


def _rank(box: Box, stacks: list[_Stack]) -> tuple[float, int, float]:
    """From top to bottom, but that all which stands beside another table follows it."""
    passed = [stack for stack in stacks if box[0] > stack.gutter and stack.top <= box[1] < stack.bottom]
    return max((stack.bottom for stack in passed), default=box[1]), len(passed), box[1]


def _gutter(lines: list[Line]) -> float | None:
    """Where the gap between two columns of prose runs, if the lines form such columns."""
    parts = [part for line in lines for part in split_at_gaps(line, 1.0) if len(part.words) >= 5]
    if len(parts) < 2 * _COLUMN_LINES:
        return None
    start, end = np.array([(part.start, part.end) for part in parts]).T
    middle, width = (start.min() + end.max()) / 2, end.max() - start.min()
    full = end - start > 0.35 * width
    left, right = full & (end < middle + 0.05 * width), full & (start > middle - 0.05 * width)
    if min(left.sum(), right.sum()) < _COLUMN_LINES or start[right].min() - end[left].max() < _GUTTER:
        return None
    return float(start[right].min() + end[left].max()) / 2


def _parted(lines: list[Line], gutter: float) -> list[Line]:
    """The lines found again on each side of the gutter. Those that run across it stay whole."""
    across, left, right = [], list[Word](), list[Word]()
    for line in lines:
        if any(part.start < gutter < part.end for part in split_at_gaps(line, _GUTTER / line.size)):
            across.append(line)
        else:
            left += [word for word in line.words if word.start < gutter]
            right += [word for word in line.words if word.start >= gutter]
    return across + find_lines(left) + find_lines(right)


def _text_line(line: Line, body_size: float, page: int) -> TextLine:
    bold = all(word.bold for word in line.words if word.text[0].isalnum()) and any(word.bold for word in line.words)
    large = all(word.size > _LARGE * body_size for word in line.words[:2])
    return TextLine(line_text(line), page, None, line.box, bold or large)
