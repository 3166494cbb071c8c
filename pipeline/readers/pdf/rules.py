"""From strokes and the edges of shading to the horizontal and vertical rules that a reader sees."""

from typing import NamedTuple

import numpy as np

from hangerdb.pipeline.readers.pdf.geometry import clusters
from hangerdb.pipeline.readers.pdf.glyphs import Array
from hangerdb.pipeline.readers.pdf.paths import Areas

_IN_LINE = 1.0
_DASH_GAP = 3.2
_SHORTEST = 4.0
_REACH = 4.0
"""Shading may end this far short of a rule, in points."""
_BAND_MARGIN = 5.0
"""The edge of shading that is this close to a rule, in points, belongs to that rule."""


class Rule(NamedTuple):
    """A horizontal rule at y = `at`, or a vertical one at x = `at`."""

    at: float
    start: float
    end: float


class Rules(NamedTuple):
    horizontal: list[Rule]
    vertical: list[Rule]

    def turned(self, turn: int) -> "Rules":
        """As seen by a reader of text that is turned clockwise by `turn` quarters."""
        horizontal, vertical = self
        for _ in range(turn % 4):
            horizontal, vertical = (
                [Rule(-at, start, end) for at, start, end in vertical],
                [Rule(at, -end, -start) for at, start, end in horizontal],
            )
        return Rules(sorted(horizontal), sorted(vertical))


class Ruling(NamedTuple):
    """What a page has to set off tables, and to show that something is no table."""

    rules: Rules
    edges: Rules
    """Of shaded areas."""
    drawn: Array
    """The points at which it has slanted or curved lines."""


def find_rules(strokes: Array) -> Rules:
    """The rules that these boxes form, with dashes and pieces joined."""
    left, top, right, bottom = strokes.T
    level = np.column_stack(((top + bottom) / 2, left, right))[right - left >= bottom - top]
    upright = np.column_stack(((left + right) / 2, top, bottom))[right - left <= bottom - top]
    return Rules(joined(level), joined(upright))


def joined(pieces: list[Rule] | Array, gap: float = _DASH_GAP, shortest: float = _SHORTEST) -> list[Rule]:
    """Pieces that lie in line and all but touch, as one rule each."""
    if not len(pieces):
        return []
    at, start, end = np.asarray(pieces, float).T
    snapped = clusters(at.tolist(), _IN_LINE)
    at = np.array(list(map(snapped.__getitem__, at.tolist())))
    order = np.lexsort((start, at))
    at, start, end = at[order], start[order], end[order]
    track = np.cumsum(at != np.roll(at, 1))
    shift = track * (end.max() - start.min() + 2 * _DASH_GAP)  # Sets the tracks one behind the other.
    reached = np.maximum.accumulate(end + shift)
    first = np.flatnonzero(np.append(True, (start + shift)[1:] > reached[:-1] + gap))
    rules = np.column_stack((at[first], start[first], np.maximum.reduceat(end, first)))
    return list(map(Rule._make, rules[rules[:, 2] - rules[:, 1] >= shortest].tolist()))


def shade_edges(shades: Areas) -> Rules:
    """Where the background changes. Areas of one colour that touch or overlap are one area."""
    if not len(shades.box):
        return Rules([], [])
    alike = (shades.colour[:, None] == shades.colour).all(axis=2)
    return Rules(_edges(shades.box, alike), _edges(shades.box[:, [1, 0, 3, 2]], alike))


def _edges(boxes: Array, alike: Array) -> list[Rule]:
    left, top, right, bottom = boxes.T
    middle = (left + right)[:, None] / 2
    beside = alike & (left <= middle) & (middle <= right)
    pieces = []
    for edge, outwards in ((top, -0.3), (bottom, 0.3)):
        beyond = (edge + outwards)[:, None]
        goes_on = (beside & (top <= beyond) & (beyond <= bottom)).any(axis=1)
        pieces.append(np.column_stack((edge, left, right))[~goes_on])
    return joined(np.vstack(pieces))


def with_bands(rules: Rules, edges: Rules) -> Rules:
    """The rules, and as further rules the edges of shaded bands that run from one rule to another."""
    return Rules(
        _with_edges(rules.horizontal, edges.horizontal, rules.vertical, 2),
        _with_edges(rules.vertical, edges.vertical, rules.horizontal, 4),  # A highlighted word fills its row too.
    )


def _with_edges(rules: list[Rule], edges: list[Rule], across: list[Rule], least: int) -> list[Rule]:
    if not (rules and edges and across):
        return rules
    (at, start, end), (place, first, last) = np.array(rules).T, np.array(across).T
    added = []
    for edge in joined(edges, gap=_BAND_MARGIN):
        reached = place[(first - _IN_LINE <= edge.at) & (edge.at <= last + _IN_LINE)]
        reached = reached[(edge.start - _REACH < reached) & (reached < edge.end + _REACH)]
        if len(reached) >= least and all((np.abs(reached - tip) < _REACH).any() for tip in edge[1:]):
            near = at[(np.abs(at - edge.at) < _BAND_MARGIN) & (start < edge.end - 5) & (edge.start + 5 < end)]
            added.append(edge._replace(at=float(near[np.abs(near - edge.at).argmin()])) if len(near) else edge)
    return joined(rules + added) if added else rules
