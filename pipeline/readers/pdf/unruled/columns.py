"""The columns of a table without rules, and which of them each part of a line stands in."""

from bisect import bisect_left
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np

from hangerdb.pipeline.readers.pdf.rules import Rules
from hangerdb.pipeline.readers.pdf.text import Line, is_figure, line_text
from hangerdb.pipeline.readers.pdf.unruled.strips import Strip, strip_of

Span = tuple[float, float]

_CROSSING = 2
"""One part that runs across a gap outweighs so many lines that have the gap."""


class Columns(NamedTuple):
    cuts: list[float]
    """The lines between the columns."""
    extents: list[Span]
    """Where each column's text starts and ends."""
    numeric: list[bool]
    sides: list[int]
    """-1 for a column that is set flush left, 1 for one flush right, else 0."""

    def under(self, part: Line) -> list[int]:
        return [col for col, (start, end) in enumerate(self.extents) if part.start < end and start < part.end]

    def at(self, start: float, end: float) -> int:
        return bisect_left(self.cuts, (start + end) / 2)


class Entry(NamedTuple):
    """A part of a line, in the columns from `first` up to but not including `last`."""

    first: int
    last: int
    part: Line
    text: str

    @property
    def cols(self) -> range:
        return range(self.first, self.last)


def find_columns(header: list[Strip], body: list[Strip], rules: Rules) -> Columns:
    """The body sets the columns. The fullest line of the header adds those that the body leaves empty."""
    rows = _with_labels_between(body)
    labels = max(reversed(header), key=lambda strip: len(strip.parts), default=None)
    if not rows:
        return Columns([], [], [], [])
    if labels and len(labels.parts) >= max(len(strip.parts) for strip in rows):
        rows.append(labels)
    cuts = find_cuts(rows, rules)
    inside: list[list[Line]] = [[] for _ in range(len(cuts) + 1)]
    for part in (part for strip in rows for part in strip.parts):
        if (col := bisect_left(cuts, part.start + 0.5)) == bisect_left(cuts, part.end - 0.5):
            inside[col].append(part)
    filled = [parts for parts in inside if parts]
    extents = [(min(part.start for part in parts), max(part.end for part in parts)) for parts in filled]
    numeric = [2 * sum(is_figure(line_text(part)) for part in parts) >= len(parts) for parts in filled]
    return Columns(
        [(one[1] + other[0]) / 2 for one, other in pairwise(extents)], extents, numeric, list(map(_side, filled))
    )


def _with_labels_between(body: list[Strip]) -> list[Strip]:
    """The lines of several parts. A lone label between two of them, which takes no row of its own, joins the upper."""
    rows = [strip for strip in body if len(strip.parts) > 1]
    steps = sorted(below.baseline - above.baseline for above, below in pairwise(rows))
    for n, (above, below) in enumerate(pairwise(rows.copy())):
        lone = [strip.parts[0] for strip in body if above.baseline < strip.baseline < below.baseline]
        is_close = below.baseline - above.baseline < 1.3 * steps[len(steps) // 4]
        if lone and is_close and lone[0].end < min(above.start, below.start):
            rows[n] = strip_of([lone[0], *above.parts])
    return rows


def _side(parts: list[Line]) -> int:
    starts, ends = (max(edges) - min(edges) < 1 for edges in zip(*((p.start, p.end) for p in parts), strict=True))
    return int(ends) - int(starts)


def find_cuts(rows: list[Strip], rules: Rules) -> list[float]:
    """Upright lines through the gaps of the rows: each where it parts the most pairs and cuts the fewest texts."""
    parts = np.array([(part.start, part.end) for strip in rows for part in strip.parts])
    gaps = np.array([(a.end - 0.4, b.start + 0.4) for strip in rows for a, b in pairwise(strip.parts)]).reshape(-1, 2)
    edges = np.unique(np.round(parts * 2) / 2)
    top, bottom = min(strip.middle for strip in rows), max(strip.middle for strip in rows)
    walls = [rule.at for rule in rules.vertical if rule.start < bottom and top < rule.end]
    xs = np.concatenate((walls, (edges[1:] + edges[:-1]) / 2))
    through = (gaps[:, :1] < xs) & (xs < gaps[:, 1:])
    cost = _CROSSING * ((parts[:, :1] + 0.4 < xs) & (xs < parts[:, 1:] - 0.4)).sum(axis=0).astype(float)
    cost[: len(walls)] = -0.5
    # Of equal places, the one in the widest gap.
    cost[len(walls) :] -= 0.4 * np.diff(edges) / max(1.0, edges[-1] - edges[0])
    cuts = []
    while len(through) and len(xs):
        parted = through.sum(axis=0)
        gain = np.where(parted > 0, parted - cost, 0)
        if gain[best := gain.argmax()] < 0.5:
            break
        cuts.append(float(xs[best]))
        through = through[~through[:, best]]
    return sorted(cuts)


def entries(strip: Strip, columns: Columns, *, labels: bool = False) -> list[Entry]:
    """The parts in their columns. `labels` says that this is the line that names each column."""
    parts = [piece for part in strip.parts for piece in _divided(part, columns, labels=labels)]
    unders = [columns.under(part) or [columns.at(part.start, part.end)] for part in parts]
    taken = {under[0] for under in unders if len(under) == 1}
    found: list[Entry] = []
    for part, under in zip(parts, unders, strict=True):
        # A long text may run into a column that has a text of its own.
        free = [col for col in under if col not in taken] or under
        if found and free[0] < found[-1].last:
            before = found.pop()
            part, free = before.part._replace(words=before.part.words + part.words), [before.first, *free]
        found.append(Entry(free[0], free[-1] + 1, part, line_text(part)))
    return found


def _divided(part: Line, columns: Columns, *, labels: bool) -> list[Line]:
    """The numbers or labels of narrow columns may stand no further apart than the words of a sentence."""
    if len(part.words) < 2 or len(columns.under(part)) < 2:
        return [part]
    groups = groupby(part.words, lambda word: columns.at(word.start, word.end))
    pieces = [part._replace(words=list(words)) for _, words in groups]
    gaps = [b.start - a.end for a, b in pairwise(pieces)]
    if not gaps or min(gaps) < 0.2 * part.size or any(len(columns.under(piece)) > 1 for piece in pieces):
        return [part]
    if (
        all(piece.words[-1].spaced for piece in pieces[:-1])
        and max(gaps) < 0.4 * part.size
        and not is_figure(line_text(pieces[0]))
    ):
        return [part]
    aligned = all(_is_aligned(piece, columns) for piece in pieces)
    if (labels and (aligned or min(gaps) > 0.33 * part.size)) or all(is_figure(line_text(p)) for p in pieces[1:]):
        return pieces if labels or aligned else [part]
    return [part]


def _is_aligned(part: Line, columns: Columns) -> bool:
    start, end = columns.extents[columns.at(part.start, part.end)]
    return min(abs(part.start - start), abs(part.end - end), abs(part.start + part.end - start - end) / 2) < 2
