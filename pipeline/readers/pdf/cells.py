"""From rules to the boxes that they enclose."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator
from itertools import groupby, pairwise

import numpy as np

from hangerdb.pipeline.model import Box
from hangerdb.pipeline.readers.pdf.geometry import clusters
from hangerdb.pipeline.readers.pdf.glyphs import Array, Glyphs
from hangerdb.pipeline.readers.pdf.paths import meet
from hangerdb.pipeline.readers.pdf.rules import Rule, Rules

TOUCH = 2.0
"""Rules that come this close, in points, meet."""
DOUBLE = 3.5
"""Parallel rules this close are one double rule: no text fits between them."""
_SMALLEST = 4.0
"""No text fits in a box that is smaller than this."""
_OPEN_EDGE = 8.0
"""Rules that run this far past the outermost rule across them enclose a column or row with an open edge."""
_SQUARES_A_GLYPH = 20
"""A network with more squares than this for each glyph in it is a drawing."""

_Square = tuple[int, int]
"""A row and a column between neighbouring rules."""


CellFinder = Callable[[Rules], list[Box]]
"""Gives the cells of one network of rules, which is squared up and closed all round."""


def find_cells(rules: Rules, finder: CellFinder | None = None, glyphs: Glyphs | None = None) -> list[list[Box]]:
    """The boxes in each network of rules. Given the page's glyphs, networks with too few of them are passed over."""
    closed = filter(None, map(_closed, _networks(rules, glyphs)))
    return [boxes for network in closed if (boxes := (finder or enclosed)(network))]


def enclosed(network: Rules) -> list[Box]:
    """The default `CellFinder`."""
    ys, xs = (sorted({rule.at for rule in rules}) for rules in network)
    return boxes_between(xs, ys, _walls(network.horizontal, ys, xs)[:-1], _walls(network.vertical, xs, ys)[:-1].T)


def boxes_between(xs: list[float], ys: list[float], above: Array, before: Array) -> list[Box]:
    """The cells of a grid, given which of its squares have a wall above and before them."""
    squares = [(left, top, right, bottom) for top, bottom in pairwise(ys) for left, right in pairwise(xs)]
    places: list[list[Box] | None] = [None] * len(squares)
    for region in _regions(above, before):
        for row, col in region:
            places[row * (len(xs) - 1) + col] = []
        row, col = min(region)
        places[row * (len(xs) - 1) + col] = [(xs[a], ys[b], xs[c], ys[d]) for a, b, c, d in _rectangles(region)]
    return [
        box for square, merged in zip(squares, places, strict=True) for box in ((square,) if merged is None else merged)
    ]


def _networks(rules: Rules, glyphs: Glyphs | None) -> Iterator[Rules]:
    """The sets of rules that hang together."""
    if not rules.horizontal or not rules.vertical:
        return
    level, upright = np.array(rules.horizontal), np.array(rules.vertical)
    boxes = np.vstack((level[:, [1, 0, 2, 0]], upright[:, [0, 1, 0, 2]]))
    network = _connected(len(boxes), *_crossings(boxes[: len(level)], boxes[len(level) :]))
    order = np.argsort(network, kind="stable")
    for members in np.split(order, np.flatnonzero(np.diff(network[order])) + 1):
        if len(members) < 2:
            continue
        rows, cols = members[members < len(level)], members[members >= len(level)] - len(level)
        if glyphs:
            count = glyphs.inside((*boxes[members, :2].min(axis=0), *boxes[members, 2:].max(axis=0))).sum()
            if not count or len(set(level[rows, 0])) * len(set(upright[cols, 0])) > _SQUARES_A_GLYPH * count:
                continue
        yield Rules([rules.horizontal[row] for row in rows], [rules.vertical[col] for col in cols])


def _crossings(level: Array, upright: Array) -> tuple[Array, Array]:
    """The pairs of rules that meet. The upright ones are numbered on from the level ones."""
    pairs = []
    for start in range(0, len(level), 200):
        some = level[start : start + 200]
        near = np.flatnonzero((upright[:, 1] - TOUCH <= some[:, 1].max()) & (some[:, 1].min() <= upright[:, 3] + TOUCH))
        rows, cols = np.nonzero(meet(some, upright[near], TOUCH))
        pairs.append((start + rows, len(level) + near[cols]))
    one, other = map(np.concatenate, zip(*pairs, strict=True))
    return one, other


def _connected(count: int, one: Array, other: Array) -> Array:
    """For each node of a graph, the lowest node that it is connected with."""
    root = np.arange(count)
    while (apart := root[one] != root[other]).any():
        one, other = one[apart], other[apart]
        np.minimum.at(root, np.maximum(root[one], root[other]), np.minimum(root[one], root[other]))
        while (root[root] != root).any():
            root = root[root]
    return root


def _closed(network: Rules) -> Rules | None:
    """The network with double rules as one, each rule ending on a rule across it, and a border all round."""
    ys, y_of = _tracks(network.horizontal, network.vertical)
    xs, x_of = _tracks(network.vertical, network.horizontal)
    if len(xs) < 2 or len(ys) < 2 or min(xs[-1] - xs[0], ys[-1] - ys[0]) < _SMALLEST:
        return None
    return Rules(_squared(network.horizontal, y_of, ys, xs), _squared(network.vertical, x_of, xs, ys))


def _tracks(rules: list[Rule], across: list[Rule]) -> tuple[list[float], dict[float, float]]:
    """Where rules of one direction lie, open outer edges included, and the track of each rule."""
    snapped = clusters((rule.at for rule in rules), DOUBLE)
    tracks = sorted(set(snapped.values()))
    starts, ends = sorted(rule.start for rule in across), sorted(rule.end for rule in across)
    # One rule that sticks out is a leader or an underline. It takes two to enclose something.
    if len(across) > 1 and starts[1] < tracks[0] - _OPEN_EDGE:
        tracks.insert(0, round(starts[1], 2))
    if len(across) > 1 and ends[-2] > tracks[-1] + _OPEN_EDGE:
        tracks.append(round(ends[-2], 2))
    return tracks, snapped


def _squared(rules: list[Rule], track_of: dict[float, float], tracks: list[float], across: list[float]) -> list[Rule]:
    """The rules of one direction and two borders, each on its track and cut to the tracks across that it reaches."""
    pieces = [(track, 0, len(across) - 1) for track in (tracks[0], tracks[-1])]
    for at, start, end in rules:
        first, last = bisect_left(across, start - DOUBLE), bisect_right(across, end + DOUBLE) - 1
        if first < last:
            pieces.append((track_of[at], first, last))
    squared: list[Rule] = []
    for at, first, last in sorted(pieces):
        if squared and squared[-1].at == at and across[first] <= squared[-1].end + DOUBLE:
            squared[-1] = Rule(at, squared[-1].start, max(across[last], squared[-1].end))
        else:
            squared.append(Rule(at, across[first], across[last]))
    return squared


def _walls(rules: list[Rule], tracks: list[float], across: list[float]) -> Array:
    """For each track, which stretches between the tracks across it are ruled."""
    walls = np.zeros((len(tracks), len(across) - 1), bool)
    for at, start, end in rules:
        walls[bisect_left(tracks, at), bisect_left(across, start) : bisect_right(across, end) - 1] = True
    return walls


def _regions(above: Array, before: Array) -> list[list[_Square]]:
    """The groups of several squares that no wall parts, given which squares have a wall above and before them."""
    open_sides = [((row, col), (row + 1, col)) for row, col in np.argwhere(~above[1:]).tolist()]
    open_sides += [((row, col), (row, col + 1)) for row, col in np.argwhere(~before[:, 1:]).tolist()]
    region = {square: [square] for side in open_sides for square in side}
    for one, other in open_sides:
        small, large = sorted((region[one], region[other]), key=len)
        if small is not large:
            large += small
            region.update(dict.fromkeys(small, large))
    return list({id(squares): squares for squares in region.values()}.values())


def _rectangles(region: list[_Square]) -> list[tuple[int, int, int, int]]:
    """A region as left, top, right and bottom tracks. One that is not a rectangle is cut along its rows."""
    top_of: dict[tuple[int, int, int], int] = {}
    for (row, _), run in groupby(enumerate(sorted(region)), lambda item: (item[1][0], item[1][1] - item[0])):
        cols = [col for _, (_, col) in run]
        left, right = cols[0], cols[-1] + 1
        top_of[left, right, row + 1] = top_of.pop((left, right, row), row)
    return [(left, top, right, bottom) for (left, right, bottom), top in top_of.items()]
