"""Tables without upright rules. Their rows are lines of numbers, and their columns the gaps that those lines share."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from hangerdb.pipeline.model import Box, RawTable
from hangerdb.pipeline.readers.outline import TABLE_LABEL
from hangerdb.pipeline.readers.pdf.columns import Row, Span, find_columns, spans
from hangerdb.pipeline.readers.pdf.geometry import turned
from hangerdb.pipeline.readers.pdf.glyphs import Glyphs, Word, words_by_owner
from hangerdb.pipeline.readers.pdf.tables import table_of
from hangerdb.pipeline.readers.pdf.text import Line, find_lines, is_value, line_text, split_at_gaps

_GAP, _TYPEWRITER_GAP = 0.45, 0.9
"""The least gap between cells, in font sizes. A typewriter's space is 0.6 wide."""
_PITCH = 3.2
"""Rows are at most this many font sizes apart."""
_HEADER, _CAPTION = 5, 3
"""The most lines of each."""
_WIDE = 6
"""So many numbers side by side at the top of a page are the rest of a table."""


class _Text(NamedTuple):
    line: Line
    parts: Row
    is_data: bool


def read_unruled(glyphs: Glyphs, turn: int, page: int) -> tuple[list[RawTable], Glyphs]:
    """The tables among glyphs that stand in no ruled one, and the glyphs that are left."""
    if not _has_numbers_apart(glyphs):
        return [], glyphs
    texts = [_text(line) for line in find_lines(words_by_owner(glyphs, glyphs.turn).get(turn, []))]
    tables, floor = [], 0
    for first, end in _bodies(texts):
        top = _header_top(texts, first, floor)
        if not _is_table(texts[first:end], texts[max(floor, top - _CAPTION) : top], top < first, top <= _CAPTION):
            continue
        columns = find_columns([text.parts for text in texts[first:end] if text.is_data], _parts(texts[top:first]))
        if len(columns) > 1:
            tables.append(table_of(list(_cells(texts[top:end], first - top, columns, turn)), turn, page))
            floor = end
    for box in (table.box for table in tables if table.box):
        glyphs = glyphs.where(~glyphs.inside(box) | (glyphs.turn != turn))
    return tables, glyphs


def _has_numbers_apart(glyphs: Glyphs) -> bool:
    """A quick look that spares most pages of prose the rest."""
    digit = (glyphs.code[1:] >= ord("0")) & (glyphs.code[1:] <= ord("9"))
    return bool((digit & (np.abs(glyphs.start[1:] - glyphs.end[:-1]) > _GAP * glyphs.size[1:])).sum() > 1)


def _parts(texts: list[_Text]) -> list[Row]:
    return [text.parts for text in texts]


def _text(line: Line) -> _Text:
    typewritten = all(abs((word.end - word.start) / len(word.text) / word.size - 0.6) < 0.01 for word in line.words)
    parts = split_at_gaps(line, _TYPEWRITER_GAP if typewritten else _GAP)
    values = sum(is_value(line_text(part)) for part in parts) if len(parts) > 1 else 0
    return _Text(line, parts, len(parts) > 1 and 2 * values >= len(parts))


def _near(above: _Text, below: _Text) -> bool:
    return below.line.baseline - above.line.baseline < _PITCH * max(above.line.size, below.line.size)


def _is_caption(text: _Text) -> bool:
    return TABLE_LABEL.match(line_text(text.line)) is not None


def _bodies(texts: list[_Text]) -> list[tuple[int, int]]:
    """The runs of data lines. A short line, such as the rest of a wrapped cell, may stand between two of them."""
    runs: list[tuple[int, int]] = []
    for index in (index for index, text in enumerate(texts) if text.is_data):
        first, end = runs[-1] if runs else (0, 0)
        between = texts[end:index]
        is_short = all(2 * len(text.parts) <= len(texts[index].parts) and not _is_caption(text) for text in between)
        if (
            runs
            and len(between) < 2
            and is_short
            and all(_near(*pair) for pair in pairwise(texts[end - 1 : index + 1]))
        ):
            runs[-1] = first, index + 1
        else:
            runs.append((index, index + 1))
    return runs


def _header_top(texts: list[_Text], first: int, floor: int) -> int:
    """The first line of the header above a body: the highest that has several parts, short of a caption or prose."""
    left, right = texts[first].line.start, texts[first].line.end
    top = first
    for index in range(first - 1, max(floor, first - _HEADER) - 1, -1):
        text = texts[index]
        is_prose = len(text.parts) == 1 and text.line.end - text.line.start > 0.6 * (right - left)
        if not _near(text, texts[index + 1]) or _is_caption(text) or is_prose:
            break
        if len(text.parts) > 1:
            top = index
    return top


def _is_table(body: list[_Text], above: list[_Text], has_header: bool, tops_page: bool) -> bool:
    """A list of contents and the axis of a chart are numbers in a row too, so a small table needs a caption."""
    rows = [len(text.parts) for text in body if text.is_data]
    if any(map(_is_caption, above)):
        return has_header or len(rows) > 1
    # Dirt on a scan reads as dashes.
    cells = [line_text(part) for text in body if text.is_data for part in text.parts]
    if 3 * sum(is_value(cell) and any(map(str.isdigit, cell)) for cell in cells) <= len(cells):
        return False
    if max(rows) >= _WIDE and (has_header or tops_page):
        return True
    return len(rows) >= 3 and sorted(rows)[len(rows) // 2] >= (3 if has_header or tops_page else 4)


def _cells(texts: list[_Text], header: int, columns: list[Span], turn: int) -> Iterator[tuple[Box, list[Word]]]:
    """A box for each cell, on the page as a viewer shows it, and the words of the cell."""
    lines = [text.line for text in texts]
    left, right = min(line.start for line in lines), max(line.end for line in lines)
    xs = [left - 2, *((a[1] + b[0]) / 2 for a, b in pairwise(columns)), right + 2]
    middles = [line.baseline - 0.3 * line.size for line in lines]
    ys = [middles[0] - 0.7 * lines[0].size, *((a + b) / 2 for a, b in pairwise(middles))]
    ys.append(middles[-1] + 0.7 * lines[-1].size)
    for row, text in enumerate(texts):
        for start, end, words in spans(text.parts, columns, heads_groups=row < header - 1):
            box = round(xs[start], 2), round(ys[row], 2), round(xs[end], 2), round(ys[row + 1], 2)
            yield turned(box, -turn), words
