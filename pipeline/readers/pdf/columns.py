"""The columns of a table without rules, and which of them each piece of text stands in."""

from collections.abc import Iterable, Iterator

from hangerdb.pipeline.readers.pdf.glyphs import Word
from hangerdb.pipeline.readers.pdf.text import Line

Row = list[Line]
"""The parts of a line, from left to right."""
Span = tuple[float, float]
"""Where a column's text starts and ends."""

_FLUSH = 1.5
"""Edges this close, in points, line up."""
_OFF_CENTRE = 0.3
"""How far a label may stand from the middle of its group, as a share of the distance between columns."""


def find_columns(body: list[Row], header: list[Row]) -> list[Span]:
    """The fullest rows set the columns. Other rows widen them and add some, but never join two."""
    most = max(map(len, body))
    columns = _united((part.start, part.end) for row in body if len(row) == most for part in row)
    for row in [*(row for row in body if len(row) < most), *(row for row in header if 2 * len(row) > most)]:
        single = [(part.start, part.end) for part in row if len(_under(part, columns)) < 2]
        columns = _united([*columns, *single])
    return columns


def spans(parts: Row, columns: list[Span], heads_groups: bool) -> Iterator[tuple[int, int, list[Word]]]:
    """The cells of a row from left to right: first column, the column after the last, and words."""
    cells: list[tuple[int, int, list[Word]]] = []
    for part in parts:
        under = _under(part, columns) or [_nearest(part, columns)]
        if cells and under[0] < cells[-1][1]:
            start, end, words = cells.pop()
            cells.append((start, max(end, under[-1] + 1), words + part.words))
        else:
            cells.append((under[0], under[-1] + 1, part.words))
    if heads_groups:
        _widen(cells, columns)
    reached = 0
    for cell in [*cells, None]:
        yield from ((col, col + 1, []) for col in range(reached, cell[0] if cell else len(columns)))
        if cell:
            yield cell
            reached = cell[1]


def _widen(cells: list[tuple[int, int, list[Word]]], columns: list[Span]) -> None:
    """Give each label all the columns that it is centred over. Keys stand on the left, so start on the right."""
    slack = _OFF_CENTRE * (columns[-1][1] - columns[0][0]) / len(columns)
    limit = len(columns)
    for index in reversed(range(len(cells))):
        start, end, words = cells[index]
        left, right = words[0].start, words[-1].end
        if abs(left - columns[start][0]) > _FLUSH and abs(right - columns[end - 1][1]) > _FLUSH:
            centred = [
                (first, last)
                for first in range(cells[index - 1][1] if index else 0, start + 1)
                for last in range(end, limit + 1)
                if abs(columns[first][0] + columns[last - 1][1] - left - right) < 2 * slack
            ]
            start, end = max(centred, key=lambda span: span[1] - span[0], default=(start, end))
        cells[index], limit = (start, end, words), start


def _under(part: Line, columns: list[Span]) -> list[int]:
    return [index for index, (start, end) in enumerate(columns) if part.start < end and start < part.end]


def _nearest(part: Line, columns: list[Span]) -> int:
    return min(range(len(columns)), key=lambda index: abs(sum(columns[index]) - part.start - part.end))


def _united(stretches: Iterable[Span]) -> list[Span]:
    united: list[Span] = []
    for start, end in sorted(stretches):
        if united and start < united[-1][1]:
            united[-1] = united[-1][0], max(end, united[-1][1])
        else:
            united.append((start, end))
    return united
