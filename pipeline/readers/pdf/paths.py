"""The paths of a page as arrays, and what they paint: strokes, shaded areas and the slanted lines of drawings."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from hangerdb.pipeline.readers.pdf.geometry import Matrix, apply
from hangerdb.pipeline.readers.pdf.glyphs import Array

Point = tuple[float, float]
Colour = tuple[int, ...]
"""Red, green and blue from 0 to 255."""

LINE, CURVE, MOVE = 0, 1, 2
"""How a path gets to a point, in PDFium's numbers."""
WHITE = 250
"""A colour with no part darker than this does not show on paper."""
THIN = 3.0
"""A filled rectangle up to this thick, in points, is a stroke; a thicker one is shading."""
_STRAIGHT = 0.6
_MOST_SHADES = 2000
"""A drawing may have many more shaded areas than this. Those of a table are among the largest."""


class Paths(NamedTuple):
    """`point`, `step` and `path` have a row for each point, in the viewer's coordinates; the others for each path."""

    point: Array
    step: Array
    path: Array
    stroke: Array
    fill: Array
    """Red, green, blue and opacity. The opacity is 0 where the path is not stroked, or not filled."""


class Traced(NamedTuple):
    """One path, as a parser written in Python reports it: each operator with its points."""

    segments: Iterable[tuple[str, Sequence[Point]]]
    matrix: Matrix
    stroke: Colour | None
    fill: Colour | None


class Areas(NamedTuple):
    """The boxes of filled figures, with the colour and the number of the path that each belongs to."""

    box: Array
    colour: Array
    path: Array

    def where(self, chosen: Array) -> "Areas":
        return Areas(*(column[chosen] for column in self))


class Artwork(NamedTuple):
    """All that is painted on a page but for text and images."""

    strokes: Array
    """The boxes of level and upright strokes that stand out from their background."""
    slanted: Array
    """Both ends of each other stroke. A curve counts as the lines between its control points."""
    fills: Areas
    shades: Areas
    """The fills that are not white."""


def paths_of(traced: Iterable[Traced]) -> Paths:
    """The paths as arrays."""
    rows, colours = [], []
    for index, (segments, matrix, stroke, fill) in enumerate(traced):
        colours.append([(*colour, 255) if colour else (0, 0, 0, 0) for colour in (stroke, fill)])
        start = (0.0, 0.0)
        for operator, points in segments:
            placed = [apply(matrix, point) for point in points] or [start]
            start = placed[0] if operator == "m" else start
            step = MOVE if operator == "m" else LINE if operator in "lh" else CURVE
            rows += [(*point, step, index) for point in placed]
    table, paint = np.array(rows, float).reshape(-1, 4), np.array(colours, int).reshape(-1, 2, 4)
    return Paths(table[:, :2], table[:, 2].astype(int), table[:, 3].astype(int), paint[:, 0], paint[:, 1])


def artwork_of(paths: Paths) -> Artwork:
    """What the paths paint."""
    figures = _filled_figures(paths)
    thin = (figures.box[:, 2:] - figures.box[:, :2]).min(axis=1) <= THIN
    fills, bars = figures.where(~thin), figures.where(thin & (paths.stroke[figures.path, 3] == 0))
    shades = fills.where(fills.colour.min(axis=1) < WHITE)
    if len(shades.box) > _MOST_SHADES:
        shades = shades.where(np.sort(np.argsort(-(shades.box[:, 2:] - shades.box[:, :2]).prod(axis=1))[:_MOST_SHADES]))

    to = np.flatnonzero((paths.step[1:] != MOVE) & (paths.stroke[paths.path[1:], 3] > 0)) + 1
    one, other = paths.point[to - 1], paths.point[to]
    reach = np.abs(other - one)
    straight = (paths.step[to] == LINE) & (reach.min(axis=1) <= np.minimum(_STRAIGHT, 0.1 * reach.max(axis=1)))
    boxes = np.vstack((np.hstack((np.minimum(one, other), np.maximum(one, other)))[straight], bars.box))
    colours = np.vstack((paths.stroke[paths.path[to[straight]], :3], bars.colour))
    return Artwork(boxes[_stand_out(boxes, colours, shades)], np.hstack((one, other))[~straight], fills, shades)


def meet(boxes: Array, others: Array, slack: float = 0.0) -> Array:
    """For each box, a row that tells which of the others it overlaps, or comes within `slack` of."""
    left, top, right, bottom = boxes.T[:, :, None]
    met: Array = (left - slack <= others[:, 2]) & (others[:, 0] <= right + slack)
    met &= (top - slack <= others[:, 3]) & (others[:, 1] <= bottom + slack)
    return met


def _filled_figures(paths: Paths) -> Areas:
    first = np.flatnonzero(paths.step == MOVE)
    if not len(first):
        return Areas(np.zeros((0, 4)), np.zeros((0, 3), int), first)
    box = np.hstack((np.minimum.reduceat(paths.point, first), np.maximum.reduceat(paths.point, first)))
    path = paths.path[first]
    painted = (paths.fill[path, 3] > 0) & (np.diff(first, append=len(paths.step)) > 1)
    return Areas(box, paths.fill[path, :3].astype(int), path).where(painted)


def _stand_out(boxes: Array, colours: Array, shades: Areas) -> Array:
    """White shows only on shading. A word processor paints the margin of a shaded cell as a strip of its colour."""
    white = colours.min(axis=1) >= WHITE
    shows: Array = ~white
    if len(shades.box):
        pale = np.flatnonzero(colours.max(axis=1) > 100)
        for some in np.array_split(pale, 1 + len(pale) // 1000):
            # With its corners changed round, a box meets only those that hold it.
            holds = meet(boxes[some][:, [2, 3, 0, 1]], shades.box, THIN)
            holds &= (colours[some] @ (65536, 256, 1))[:, None] == shades.colour @ (65536, 256, 1)
            shows[some] = np.where(white[some], meet(boxes[some], shades.box, 1).any(axis=1), ~holds.any(axis=1))
    return shows
