"""Cells of a table without rules that hold for several rows. In doubt a label stays in the row where it stands."""

from itertools import pairwise
from statistics import median

from hangerdb.pipeline.readers.pdf.glyphs import Word
from hangerdb.pipeline.readers.pdf.rules import Rules
from hangerdb.pipeline.readers.pdf.text import find_lines
from hangerdb.pipeline.readers.pdf.unruled.columns import Columns, Entry
from hangerdb.pipeline.readers.pdf.unruled.strips import WRAPPED, rules_between

Cells = dict[tuple[int, int], tuple[int, int, list[Word]]]
"""By row and column: the rows and columns that a cell spans, and its words."""


def span_rows(
    cells: Cells,
    between: list[tuple[float, Entry]],
    middles: list[float],
    subheadings: set[int],
    columns: Columns,
    rules: Rules,
) -> None:
    """`middles` has the height of each row. `between` has the texts that stand between two, as at row 2.5."""
    cuts = [
        {n for n in range(1, len(middles)) if rules_between(rules, middles[n - 1], middles[n], *extent)}
        for extent in columns.extents
    ]
    pitch = median([below - above for above, below in pairwise(middles)] or [0.0])
    last_key = max((col for col, numeric in enumerate(columns.numeric) if not numeric), default=0)
    for col, own in enumerate(cuts):
        halves = {at: entry for at, entry in between if entry.first == col}
        # Keys stand on the left. Among the values, only one that stands between rows shows that cells are merged.
        is_key = bool(halves) or col == 0 or not any(columns.numeric[: col + 1])
        for top, end in pairwise(sorted({0, len(middles), *own, *subheadings, *(n + 1 for n in subheadings)})):
            is_passed_over = bool(own) and end - top > 1 and any(set(range(top + 1, end)) <= other for other in cuts)
            if is_passed_over and _span_block(cells, col, halves, top, end, pitch):
                continue
            if is_key or (col < last_key and cells.get((top, 0), (1,))[0] > 1):
                _span_centred(cells, col, halves, top, end)
    if len(columns.numeric) > 2 and not any(columns.numeric[:2]):
        _join_wrapped(cells, len(middles), cuts[0], columns.extents[0][1] - columns.extents[0][0])


def _span_block(cells: Cells, col: int, halves: dict[float, Entry], top: int, end: int, pitch: float) -> bool:
    """Rules that stop short of a column leave one cell in it, if what stands there is one text."""
    rows = [n for n in range(top, end) if (n, col) in cells]
    words = [word for n in rows for word in cells[n, col][2]]
    words += [word for at, entry in halves.items() if top < at < end - 1 for word in entry.part.words]
    if not words or any(cells[n, col][1] > 1 for n in rows):
        return False
    lines = find_lines(words)
    leading = min(WRAPPED * lines[0].size, 0.9 * pitch)
    if any(below.baseline - above.baseline > leading for above, below in pairwise(lines)):
        return False
    for n in rows:
        del cells[n, col]
    cells[top, col] = end - top, 1, words
    return True


def _span_centred(cells: Cells, col: int, between: dict[float, Entry], top: int, end: int) -> None:
    """Give each label of a column the rows that it stands in the middle of, if that shares out all the rows."""
    labels = {at: (len(entry.cols), entry.part.words) for at, entry in between.items() if top <= at < end - 0.5}
    halves = list(labels)
    labels |= {n: cells[n, col][1:] for n in range(top, end) if (n, col) in cells}
    starts = [top]
    for at in sorted(labels):
        starts.append(int(2 * at) - starts[-1] + 1)
    # Labels at the head of each group, or at its foot, can share out the rows as well.
    is_flush = not halves and (
        top in labels or (end - 1 in labels and len({b - a for a, b in pairwise([top - 1, *sorted(labels)])}) == 1)
    )
    if starts[-1] == end and all(a < b for a, b in pairwise(starts)) and not is_flush:
        for at, (first, last) in zip(sorted(labels), pairwise(starts), strict=True):
            cells.pop((int(at), col), None)
            cells[first, col] = last - first, *labels[at]
        return
    for at in halves:
        _, _, words = cells.get((int(at), col), (1, 1, []))
        down = 1 if (int(at) + 1, col) in cells or at + 1 >= end else 2
        cells[int(at), col] = down, labels[at][0], words + labels[at][1]


def _join_wrapped(cells: Cells, count: int, cuts: set[int], width: float) -> None:
    """A label that holds for two rows may be wrapped so that one of its lines stands in each."""
    labels = {n: cells[n, 0][2] for n in range(count) if cells.get((n, 0), (0, 0))[:2] == (1, 1)}
    rests = [n for n, words in labels.items() if words[0].text.isalpha() and words[0].text.islower()]
    for n in reversed(rests if 3 * len(rests) < len(labels) else []):
        if n - 1 in labels and n not in cuts:
            above, word = find_lines(labels[n - 1])[-1], labels[n][0]
            is_full = above.end - above.start + word.end - word.start > width
            if is_full and word.baseline - above.baseline < WRAPPED * word.size:
                down, _, words = cells.pop((n, 0))
                cells[n - 1, 0] = 1 + down, 1, labels[n - 1] + words
