"""Boxes, matrices and quarter turns. The y axis points down, as in a viewer."""

from collections.abc import Iterable

from hangerdb.pipeline.model import Box

Matrix = tuple[float, float, float, float, float, float]
"""A PDF matrix `a b c d e f`."""


def multiply(first: Matrix, then: Matrix) -> Matrix:
    """The matrix that applies one after the other."""
    a, b, c, d, e, f = first
    p, q, r, s, t, u = then
    return a * p + b * r, a * q + b * s, c * p + d * r, c * q + d * s, e * p + f * r + t, e * q + f * s + u


def apply(matrix: Matrix, point: tuple[float, float]) -> tuple[float, float]:
    a, b, c, d, e, f = matrix
    return a * point[0] + c * point[1] + e, b * point[0] + d * point[1] + f


def viewer_matrix(crop: Box, rotation: int) -> Matrix:
    """From PDF space to the page as a viewer shows it. `crop` is left, bottom, right, top."""
    left, bottom, right, top = crop
    matrices: dict[int, Matrix] = {
        0: (1, 0, 0, -1, -left, top),
        90: (0, 1, 1, 0, -bottom, -left),
        180: (-1, 0, 0, 1, right, -bottom),
        270: (0, -1, -1, 0, top, right),
    }
    return matrices[rotation % 360]


def turned(box: Box, turn: int) -> Box:
    """The box as seen by a reader of text that is turned clockwise by `turn` quarters. `-turn` undoes it."""
    left, top, right, bottom = box
    for _ in range(turn % 4):
        left, top, right, bottom = top, -right, bottom, -left
    return left, top, right, bottom


def bounds(boxes: Iterable[Box]) -> Box:
    """The smallest box around all."""
    lefts, tops, rights, bottoms = zip(*boxes, strict=True)
    return min(lefts), min(tops), max(rights), max(bottoms)


def edges(boxes: Iterable[Box]) -> tuple[list[float], list[float]]:
    """Where the boxes start or end: from left to right, and from top to bottom."""
    lefts, tops, rights, bottoms = zip(*boxes, strict=True)
    return sorted({*lefts, *rights}), sorted({*tops, *bottoms})


def area(box: Box) -> float:
    return (box[2] - box[0]) * (box[3] - box[1])


def centre(box: Box) -> tuple[float, float]:
    return (box[0] + box[2]) / 2, (box[1] + box[3]) / 2


def contains(outer: Box, inner: Box, slack: float = 0.0) -> bool:
    return (
        outer[0] - slack <= inner[0]
        and outer[1] - slack <= inner[1]
        and inner[2] <= outer[2] + slack
        and inner[3] <= outer[3] + slack
    )


def overlap(one: Box, other: Box, slack: float = 0.0) -> bool:
    return all(one[side] - slack < other[side + 2] and other[side] - slack < one[side + 2] for side in (0, 1))


def clusters(values: Iterable[float], reach: float) -> dict[float, float]:
    """Map each value to the middle of its cluster. No cluster is wider than `reach`."""
    groups: list[list[float]] = []
    for value in sorted(set(values)):
        if groups and value - groups[-1][0] <= reach:
            groups[-1].append(value)
        else:
            groups.append([value])
    return {value: round((group[0] + group[-1]) / 2, 2) for group in groups for value in group}
