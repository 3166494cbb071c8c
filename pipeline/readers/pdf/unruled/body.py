"""The body of a table without rules: which lines form a row, and which are sub-headings."""

from bisect import bisect_left
from collections.abc import Iterator
from itertools import pairwise
from statistics import median
from typing import NamedTuple

from hangerdb.pipeline.readers.pdf.glyphs import Word
from hangerdb.pipeline.readers.pdf.rules import Rules
from hangerdb.pipeline.readers.pdf.text import is_figure
from hangerdb.pipeline.readers.pdf.unruled.columns import Columns, Entry, entries
from hangerdb.pipeline.readers.pdf.unruled.spans import span_rows
from hangerdb.pipeline.readers.pdf.unruled.strips import WRAPPED, Place, Strip, rules_between


class _Line(NamedTuple):
    entries: list[Entry]
    middle: float
    size: float
    cols: set[int]
    values: set[int]
    """The columns of numbers in which it has one."""
    is_row: bool
    """Whether it could be a row by itself."""


class _Habits(NamedTuple):
    """How a table sets its rows apart."""

    pitch: float
    ruled: bool
    labelled: bool
    """Whether nearly every row has a text in the first column."""


def body_cells(strips: list[Strip], columns: Columns, rules: Rules, top: float) -> list[Place]:
    """All cells of the body, the empty ones too."""
    lines = [_line(strip, columns) for strip in strips]
    habits = _habits(lines, columns, rules)
    between = [n for n in range(1, len(lines) - 1) if _stands_between(lines[n - 1 : n + 2], habits, rules)]
    rows: list[list[_Line]] = []
    for n, line in enumerate(lines):
        if n in between:
            continue
        if rows and not _starts_label(lines[n : n + 6], habits) and _goes_on(rows[-1], line, habits, columns, rules):
            rows[-1].append(line)
        else:
            rows.append([line])
    ys = [top, *((above[-1].middle + below[0].middle) / 2 for above, below in pairwise(rows)), strips[-1].bottom]
    count = len(columns.extents)
    cells = {(n, first): (1, last - first, words) for n, row in enumerate(rows) for first, last, words in _merged(row)}
    subheadings = {n for n, row in enumerate(rows) if _is_subheading(row, columns)}
    for n in subheadings:
        first = int(_heads_values(rows[n][0].entries[0], columns))
        cells[n, first] = 1, count - first, cells.pop((n, rows[n][0].entries[0].first))[2]
    middles = [(row[0].middle + row[-1].middle) / 2 for row in rows]
    halves = [(bisect_left(middles, lines[n].middle) - 0.5, entry) for n in between for entry in lines[n].entries]
    span_rows(cells, halves, middles, subheadings, columns, rules)
    covered = {
        (n + i, col + j) for (n, col), (down, across, _) in cells.items() for i in range(down) for j in range(across)
    }
    cells |= {(n, col): (1, 1, []) for n in range(len(rows)) for col in range(count) if (n, col) not in covered}
    return [
        Place(n, col, down, across, ys[n], ys[n + down], words) for (n, col), (down, across, words) in cells.items()
    ]


def _line(strip: Strip, columns: Columns) -> _Line:
    found = entries(strip, columns)
    values = {entry.first for entry in found if columns.numeric[entry.first] and is_figure(entry.text)}
    if any(columns.numeric[1:]):
        in_numbers = any(columns.numeric[entry.first] for entry in found[1:])
        is_row = bool(values - {0}) or (in_numbers and len(found) >= max(2, 0.6 * len(columns.extents)))
    else:
        is_row = len(found) > 1 and found[0].first == 0 and not all(_continues(entry) for entry in found)
    return _Line(found, strip.middle, strip.size, {col for entry in found for col in entry.cols}, values, is_row)


def _continues(entry: Entry) -> bool:
    return (entry.text[0].islower() and "=" not in entry.text[:12]) or entry.text[0] in "(["


def _habits(lines: list[_Line], columns: Columns, rules: Rules) -> _Habits:
    rows = [line for line in lines if line.is_row] or lines
    steps = [b.middle - a.middle for a, b in pairwise(lines) if b.is_row and (a.is_row or not b.values)]
    steps = steps or [b.middle - a.middle for a, b in pairwise(rows)] or [0.0]
    start, end = columns.extents[-1]
    ruled = sum(bool(rules_between(rules, a.middle, b.middle, start, end)) for a, b in pairwise(rows))
    return _Habits(
        median(steps) if any(columns.numeric[1:]) else sorted(steps)[3 * len(steps) // 4],
        ruled > (0.75 if any(columns.numeric[1:]) else 0.4) * (len(rows) - 1),
        sum(0 in line.cols for line in rows) >= 0.7 * len(rows),
    )


def _is_ruled_off(above: _Line, below: _Line, rules: Rules) -> bool:
    parts = [entry.part for entry in min(above, below, key=lambda line: len(line.entries)).entries]
    return any(rules_between(rules, above.middle, below.middle, part.start, part.end) for part in parts)


def _stands_between(lines: list[_Line], habits: _Habits, rules: Rules) -> bool:
    """Whether a line takes no row of its own, but stands half way between two that leave its columns empty."""
    above, line, below = lines
    room = below.middle - above.middle
    if not (above.is_row and below.is_row) or line.cols & (above.cols | below.cols) or not above.cols & below.cols:
        return False
    centred = abs(2 * line.middle - above.middle - below.middle) < 0.3 * room
    close = room < 1.45 * habits.pitch or room < 2 * line.size
    return centred and close and not _is_ruled_off(above, line, rules) and not _is_ruled_off(line, below, rules)


def _starts_label(lines: list[_Line], habits: _Habits) -> bool:
    """Whether the first line starts a label that is wrapped down to the line of its values."""
    if habits.ruled or lines[0].cols != {0} or lines[0].is_row or _continues(lines[0].entries[0]):
        return False
    for above, line in pairwise(lines):
        if line.is_row and line.middle - above.middle < 0.8 * line.size:  # The values stand in the label's middle.
            return True
        if 0 not in line.cols or not _continues(line.entries[0]) or line.middle - above.middle > WRAPPED * line.size:
            return False
        if line.is_row:
            return True
    return False


def _goes_on(row: list[_Line], line: _Line, habits: _Habits, columns: Columns, rules: Rules) -> bool:
    """Whether the line belongs to the row above it, as the rest of a text that was wrapped does."""
    last, step = row[-1], line.middle - row[-1].middle
    values, cols = (set().union(*sets) for sets in zip(*((own.values, own.cols) for own in row), strict=True))
    if (values & line.values) - {0} or _is_ruled_off(last, line, rules):
        return False
    if step < 0.8 * line.size:
        return True
    both = line.is_row and any(own.is_row for own in row)
    bold = [own.entries[0].part.words[0].bold for own in (last, line)]
    if step > WRAPPED * line.size or (both and line.values and values and not habits.ruled):
        return False
    if habits.ruled or (step < 0.87 * habits.pitch and (bold[0] == bold[1] or line.entries[0].first > 0)):
        return True
    first = line.entries[0]
    if both or (bold[0] != bold[1] and first.first == 0):
        return False
    if line.is_row:
        return cols == {0} and (_continues(first) if first.first == 0 else habits.labelled)
    within = all(len(columns.under(entry.part)) < 2 for entry in line.entries) and line.cols <= cols
    return within and (_continues(first) or (first.first > 0 and not line.cols & values) or _is_open(last))


def _is_open(line: _Line) -> bool:
    text = line.entries[0].text
    return len(text) > 3 and text.endswith((",", "-", "/", " and", " or", " of", " for", " with", " the", " &"))


def _merged(row: list[_Line]) -> Iterator[tuple[int, int, list[Word]]]:
    """The cells that the lines of one row fill together."""
    first, last, words = 0, 0, list[Word]()
    for entry in sorted((entry for line in row for entry in line.entries), key=lambda entry: entry.first):
        if entry.first >= last:
            yield from [(first, last, words)] if words else []
            first, words = entry.first, []
        last = max(last, entry.last)
        words += entry.part.words
    yield first, last, words


def _is_subheading(row: list[_Line], columns: Columns) -> bool:
    entry = row[0].entries[0]
    alone = all(len(line.entries) == 1 and line.entries[0].first == entry.first for line in row)
    among_numbers = entry.first == 0 or len(entry.cols) > 1 or columns.numeric[entry.first]
    return alone and among_numbers and not row[0].is_row and any(map(str.isalpha, entry.text))


def _heads_values(entry: Entry, columns: Columns) -> bool:
    """Whether a sub-heading is centred over the values beside a wide first column, and so leaves that column free."""
    (left, stub), right = columns.extents[0], columns.extents[-1][1]
    middle = (entry.part.start + entry.part.end) / 2
    return entry.part.start > stub > left + (right - left) / 4 and middle > (left + right) / 2 + (stub - left) / 4
