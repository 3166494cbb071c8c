"""Ruled boxes that hold more than one cell: rows with no rule between them, or columns with none."""

from bisect import bisect_left
from collections.abc import Iterator
from itertools import pairwise

from hangerdb.pipeline.model import Box
from hangerdb.pipeline.readers.pdf.geometry import turned
from hangerdb.pipeline.readers.pdf.glyphs import Word
from hangerdb.pipeline.readers.pdf.text import Line, find_lines, is_figure, is_value, line_text

Filled = tuple[Box, list[Word]]

_TICKS = ("x", "X", "×", "✓", "✔", "•")
_APART = 0.8
"""Numbers further apart than this many font sizes are not one cell's."""


def unstacked(cells: list[Filled], turn: int) -> list[Filled]:
    """The cells, with each band of boxes that hold numbers one below the other cut into its rows."""
    stacks = [box for box, words in cells if len(words) > 1 and words[-1].baseline - words[0].baseline > words[0].size]
    if len(stacks) < 2:
        return cells
    bands: dict[tuple[float, ...], list[Filled]] = {}
    for cell in cells:
        bands.setdefault(turned(cell[0], turn)[1::2], []).append(cell)
    tall = {turned(box, turn)[1::2] for box in stacks}
    return [cell for edges, band in bands.items() for cell in (_rows(band, turn) if edges in tall else band)]


def lacks_rules(cells: list[Filled]) -> bool:
    """Whether many boxes hold numbers side by side or one below the other, as where only groups are ruled."""
    several = [words for _, words in cells if len(words) > 1]
    crowded = [words for words in several if _side_by_side(words)]
    stacked = [words for words in several if len(words) > 2 and _is_stack(words)]
    filled, total = sum(bool(words) for _, words in cells), sum(len(words) for _, words in cells)
    if len(crowded) > 1 and len(crowded) >= 0.25 * filled:
        return True
    large = [words for words in crowded if len(words) > 5]
    if _count(large) > 0.25 * total or (any(len(own) > 3 for own in stacked) and _count(stacked) > 0.45 * total):
        return True
    # Beside the numbers may stand labels of many words.
    return any(_is_body(own, cells, total) for own in stacked)


def ruled_header(cells: list[Filled], turn: int) -> tuple[list[Filled], list[Filled]]:
    """The boxes above the first that holds several cells, and the rest. None are above if one reaches into both."""
    heights = [turned(box, turn)[1::2] for box, _ in cells]
    several = (len(words) > 1 and (_side_by_side(words) or _is_stack(words)) for _, words in cells)
    top = min((top for (top, _), holds in zip(heights, several, strict=True) if holds), default=0.0)
    above = [cell for cell, (_, bottom) in zip(cells, heights, strict=True) if bottom <= top]
    below = [cell for cell, (start, _) in zip(cells, heights, strict=True) if start >= top]
    has_figures = any(
        len(words) == 1 and is_value(words[0].text) and "." in words[0].text.replace(",", ".") for _, words in above
    )
    return (above, below) if len(above) + len(below) == len(cells) and not has_figures else ([], cells)


def _is_body(stack: list[Word], cells: list[Filled], total: int) -> bool:
    """Whether the boxes beside a stack of numbers have lines of their own, and are most of the table."""
    top, bottom = next(box[1::2] for box, words in cells if words is stack)
    beside = [words for box, words in cells if box[1::2] == (top, bottom) and words]
    lines = len(find_lines(stack))
    return _count(beside) > 0.4 * total and sum(len(find_lines(words)) >= lines for words in beside) > max(
        1, len(beside) / 3
    )


def _count(cells: list[list[Word]]) -> int:
    return sum(map(len, cells))


def _side_by_side(words: list[Word]) -> bool:
    """Whether the box holds two numbers far apart on a line, or a text and a number on each of several lines."""
    if max(word.start for word in words) - min(word.end for word in words) < _APART * words[0].size:
        return False
    lines = find_lines(words)
    pairs = [(a, b) for line in lines for a, b in pairwise(line.words) if b.start - a.end > _APART * a.size]
    numbers = [is_figure(one.text) + is_figure(other.text) for one, other in pairs]
    return 2 in numbers or (numbers.count(1) > 2 and numbers.count(1) >= 0.7 * len(lines))


def _is_stack(words: list[Word]) -> bool:
    if abs(words[-1].baseline - words[0].baseline) < 2 * words[0].size:
        return False
    lines = find_lines(words)
    return len(lines) > 2 and sum(is_figure(text) or text in _TICKS for text in map(line_text, lines)) > 0.6 * len(
        lines
    )


def _rows(band: list[Filled], turn: int) -> list[Filled]:
    lines = [find_lines(words) for _, words in band]
    if len(band) == 2 and (cuts := _between_fields(*lines)):
        return [cell for (box, _), own in zip(band, lines, strict=True) for cell in _cut(box, own, cuts, turn)]
    longest = max(lines, key=len)
    stacks = [own for own in lines if len(own) >= max(2, len(longest) / 2) and _are_values(own)]
    filled = sum(map(bool, lines))
    # Two lines may be one number that did not fit, so then it takes a second line in every box.
    if len(stacks) < max(2, filled / 2) or (len(longest) == 2 and any(len(own) == 1 for own in lines)):
        return band
    middles = [line.baseline - 0.3 * line.size for line in max(stacks, key=len)]
    for line in (line for own in stacks for line in own):
        if all(abs(line.baseline - 0.3 * line.size - middle) > 0.5 * line.size for middle in middles):
            middles.append(line.baseline - 0.3 * line.size)
    cuts = [round((above + below) / 2, 2) for above, below in pairwise(sorted(middles))]
    return [cell for (box, _), own in zip(band, lines, strict=True) for cell in _cut(box, own, cuts, turn)]


def _between_fields(labels: list[Line], values: list[Line]) -> list[float]:
    """Where to cut a form, such as a cover: above each label that follows a colon or a gap and has a value."""
    steps = [below.baseline - above.baseline for above, below in pairwise(labels)]
    starts = [
        below
        for above, below, step in zip(labels, labels[1:], steps, strict=False)
        if (line_text(above).endswith(":") or step > 1.55 * below.size)
        and any(abs(value.baseline - below.baseline) < 0.3 * below.size for value in values)
    ]
    return [round(line.baseline - line.size, 2) for line in starts] if len(starts) > 1 and len(values) > 3 else []


def _are_values(lines: list[Line]) -> bool:
    return sum(is_value(line_text(line).rstrip(" %")) for line in lines) > 0.75 * len(lines)


def _cut(box: Box, lines: list[Line], cuts: list[float], turn: int) -> Iterator[Filled]:
    """One line in the middle of its box holds for all the rows."""
    left, top, right, bottom = turned(box, turn)
    if len(lines) == 1 and abs(lines[0].baseline - 0.3 * lines[0].size - (top + bottom) / 2) < 0.4 * lines[0].size:
        yield box, lines[0].words
        return
    rows: list[list[Word]] = [[] for _ in range(len(cuts) + 1)]
    for line in lines:
        rows[bisect_left(cuts, line.baseline - 0.3 * line.size)] += line.words
    for (above, below), words in zip(pairwise([top, *cuts, bottom]), rows, strict=True):
        yield turned((left, above, right, below), -turn), words
