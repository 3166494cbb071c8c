"""From painted outlines to the horizontal and vertical rules that a reader sees."""

from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple

from hangerdb.pipeline.model import Box
from hangerdb.pipeline.readers.pdf.geometry import clusters, contains

Point = tuple[float, float]
Colour = tuple[int, ...]
"""Red, green and blue from 0 to 255."""

WHITE = 250
"""A colour with no part darker than this does not show on paper."""
THIN = 3.0
"""A filled rectangle up to this thick, in points, is a rule; a thicker one is shading."""
_STRAIGHT = 0.6
_IN_LINE = 1.0
_DASH_GAP = 3.2
_SHORTEST = 4.0


class Outline(NamedTuple):
    """Points joined by straight lines, and the colours they are stroked and filled with, if they are."""

    points: list[Point]
    stroke: Colour | None
    fill: Colour | None

    @property
    def box(self) -> Box:
        xs, ys = zip(*self.points, strict=True)
        return min(xs), min(ys), max(xs), max(ys)


class Rule(NamedTuple):
    """A horizontal rule at y = `at`, or a vertical one at x = `at`."""

    at: float
    start: float
    end: float


class Rules(NamedTuple):
    horizontal: list[Rule]
    vertical: list[Rule]


def is_white(colour: Colour) -> bool:
    return min(colour) >= WHITE


def shading(outlines: Iterable[Outline]) -> list[tuple[Box, Colour]]:
    """The coloured areas."""
    filled = ((outline.box, outline.fill) for outline in outlines if outline.fill and not is_white(outline.fill))
    return [(box, colour) for box, colour in filled if not _is_thin(box)]


def find_rules(outlines: list[Outline]) -> Rules:
    """The visible rules, with dashes and pieces joined."""
    horizontal, vertical = [], []
    for left, top, right, bottom in _strokes(outlines):
        if right - left >= bottom - top:
            horizontal.append(Rule((top + bottom) / 2, left, right))
        if right - left <= bottom - top:
            vertical.append(Rule((left + right) / 2, top, bottom))
    return Rules(joined(horizontal), joined(vertical))


def _is_thin(box: Box) -> bool:
    return min(box[2] - box[0], box[3] - box[1]) <= THIN


def _strokes(outlines: list[Outline]) -> Iterator[Box]:
    """Thin boxes that stand out from their background."""
    shades = shading(outlines)
    pale = {colour for _, colour in shades if max(colour) > 100}

    def shows(box: Box, colour: Colour) -> bool:
        if is_white(colour):
            return any(_touches(shade, box) for shade, _ in shades)
        # A word processor paints the margin of a shaded cell as a thin strip of the same colour.
        return colour not in pale or not any(own == colour and _lines(shade, box) for shade, own in shades)

    for outline in outlines:
        if outline.stroke:
            yield from (side for side in _sides(outline.points) if shows(side, outline.stroke))
        elif outline.fill and _is_thin(box := outline.box) and shows(box, outline.fill):
            yield box


def _touches(a: Box, b: Box) -> bool:
    return a[0] <= b[2] + 1 and b[0] <= a[2] + 1 and a[1] <= b[3] + 1 and b[1] <= a[3] + 1


def _lines(shade: Box, strip: Box) -> bool:
    return contains(shade, strip, slack=THIN)


def _sides(points: list[Point]) -> Iterator[Box]:
    for (x0, y0), (x1, y1) in pairwise(points):
        if min(abs(x1 - x0), abs(y1 - y0)) <= min(_STRAIGHT, 0.1 * max(abs(x1 - x0), abs(y1 - y0))):
            yield min(x0, x1), min(y0, y1), max(x0, x1), max(y0, y1)


def joined(pieces: list[Rule]) -> list[Rule]:
    """Pieces that lie in line and all but touch, as one rule each."""
    snapped = clusters((piece.at for piece in pieces), _IN_LINE)
    rules: list[Rule] = []
    for at, start, end in sorted((snapped[at], start, end) for at, start, end in pieces):
        if rules and rules[-1].at == at and start <= rules[-1].end + _DASH_GAP:
            rules[-1] = Rule(at, rules[-1].start, max(end, rules[-1].end))
        else:
            rules.append(Rule(at, start, end))
    return [rule for rule in rules if rule.end - rule.start >= _SHORTEST]
