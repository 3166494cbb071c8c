"""Fit a column of printed numbers with a curve, to within their rounding, and find the numbers that leave it.

Form factors are sums over the nails of one layout. Against the width they are a quadratic divided by a linear
term, so four parameters reproduce a whole column to half a unit of its last digit.
"""

from collections.abc import Sequence
from enum import IntEnum
from itertools import combinations
from statistics import median
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Numbers = NDArray[np.float64]
Mask = NDArray[np.bool_]

ROUNDING = 0.55
"""Half a unit of the last digit, and a little for values that were rounded twice."""
FIT_ERROR = 3.3 / 12**0.5
"""3.3 standard deviations of the rounding errors that the fit inherits from the other values."""
STEEPEST = 0.85
"""The greatest slope of the divisor, with the widths scaled to -1..1."""
POLES_TRIED = 41


class Model(IntEnum):
    """A kind of curve; its value is its number of parameters."""

    LINE = 2
    QUADRATIC = 3
    QUOTIENT = 4


class Points(NamedTuple):
    """Values `y` at rising `x`, each printed to its `unit`."""

    x: Numbers
    y: Numbers
    unit: Numbers
    poles: tuple[float, float] | None = None
    """The divisor is not zero between these `x`. One that is free to be would explain a wrong value at an end."""
    bend: float = 0
    """How far the values may stand from a straight line that is taken for their curve."""

    def part(self, which: slice) -> "Points":
        """Some of the points."""
        return self._replace(x=self.x[which], y=self.y[which], unit=self.unit[which])


class Curve(NamedTuple):
    """The curve at each point, and which points are off it."""

    fitted: Numbers
    off: Mask
    raised: slice | None = None
    """Where the column has a step: the points on its higher side."""


class _Fit(NamedTuple):
    fitted: Numbers
    excess: Numbers
    """Distance from the curve through the other points, over what rounding explains."""
    blame: Numbers


def explain(points: Points, models: Sequence[Model]) -> Curve | None:
    """The most exacting account of a column: a curve with a few strays, a step, or a curve of coarser values."""
    n = len(points.x)
    if curve := fit_curve(points, models, max(2, n // 5)):
        return _with_low_end(points, curve)
    if curve := _two_curves(points, models):
        return curve
    if n >= 8 and (curve := fit_curve(points._replace(poles=None), [Model.QUOTIENT], n // 5)):
        return curve
    for coarser, strays in ((4, n // 5), (1, 2 * n // 5), (16, n // 10)):
        if n >= 8 and (curve := fit_curve(points._replace(unit=points.unit * coarser), models, strays)):
            return curve
    return None


def fit_curve(points: Points, models: Sequence[Model], most_strays: int) -> Curve | None:
    """The curve that leaves out the fewest points, and of those the simplest."""
    everything = np.ones(len(points.x), dtype=bool)
    if len(set(points.x.tolist())) <= max(models):
        return None
    for model in models:
        fit = _fit(points, model, everything)
        if fit.excess.max() <= 1:
            return Curve(fit.fitted, ~everything)
    best = None
    for model in reversed(models):
        if curve := _without_strays(points, model, int(best.off.sum()) if best else most_strays):
            best = curve
    return best


def _without_strays(points: Points, model: Model, most: int) -> Curve | None:
    """A wrong value also bends the curve away from its neighbours: leave out the worst, and fit again."""
    n = len(points.x)
    kept = np.ones(n, dtype=bool)
    fit = _fit(points, model, kept)
    for _ in range(min(most, n - model - 1)):
        kept[np.where(kept, fit.blame, -1).argmax()] = False
        fit = _fit(points, model, kept)
        if fit.excess[kept].max() <= 1:
            off = fit.excess > 1
            if n <= 2 * model and off.sum() == 1:  # So few points may leave open which one is wrong.
                off |= [np.delete(_fit(points, model, np.arange(n) != i).excess, i).max() <= 1 for i in range(n)]
            return Curve(fit.fitted, off)
    return None


def _fit(points: Points, model: Model, kept: Mask) -> _Fit:
    x, y, unit, *_ = points
    t = (2 * x - x[0] - x[-1]) / (x[-1] - x[0])
    terms = [np.ones_like(t), t]
    if model is Model.LINE:
        unit = unit + points.bend
    elif model is Model.QUADRATIC:
        terms.append(t * t)
    else:
        terms.append(t * t / (1 + _best_slope(_slopes(points), t[kept], y[kept], unit[kept]) * t))
    design = np.array(terms) / unit
    used = design * kept
    solved = np.linalg.solve(used @ design.T + 1e-12 * np.eye(len(terms)), design)
    fitted = (used @ (y / unit)) @ solved
    leverage = (solved * design).sum(axis=0)
    left = np.where(kept, np.maximum(1 - leverage, 1e-9), 1)
    residual = np.abs(y / unit - fitted)
    allowed = ROUNDING + FIT_ERROR * np.sqrt(np.abs(leverage) / left)
    return _Fit(fitted * unit, residual / left / allowed, residual / np.sqrt(left))


def _slopes(points: Points) -> tuple[float, float]:
    """The least and greatest slope of the divisor."""
    if points.poles is None:
        return -STEEPEST, STEEPEST
    middle, half = (points.x[0] + points.x[-1]) / 2, (points.x[-1] - points.x[0]) / 2
    return max(-STEEPEST, half / (middle - points.poles[1])), min(STEEPEST, half / (middle - points.poles[0]))


def _best_slope(limits: tuple[float, float], t: Numbers, y: Numbers, unit: Numbers) -> float:
    """The divisor that leaves the least residual, found on a grid and then on a finer one."""
    line = np.array([1 / unit, t / unit])
    onto_line = np.linalg.solve(line @ line.T + 1e-12 * np.eye(2), line)
    for _ in range(2):
        slopes = np.linspace(*limits, POLES_TRIED)
        rest = np.vstack([t * t / (1 + slopes[:, None] * t), y]) / unit
        rest -= (rest @ line.T) @ onto_line
        best = int(((rest[:-1] @ rest[-1]) ** 2 / ((rest[:-1] ** 2).sum(axis=1) + 1e-300)).argmax())
        limits = slopes[max(best - 1, 0)], slopes[min(best + 1, POLES_TRIED - 1)]
    return float(slopes[best])


def robust_line(x: Sequence[float], y: Sequence[float]) -> tuple[float, float]:
    """Intercept and slope by Theil and Sen, which a few wrong values do not move."""
    pairs = combinations(zip(x, y, strict=True), 2)
    slope = median((b[1] - a[1]) / (b[0] - a[0]) for a, b in pairs if a[0] != b[0])
    return median(each_y - slope * each_x for each_x, each_y in zip(x, y, strict=True)), slope


def _with_low_end(points: Points, curve: Curve) -> Curve:
    """Three or more values at an end that all lie equally far below the curve are the low side of a step."""
    if curve.off.sum() < 3:
        return curve
    on = np.flatnonzero(~curve.off)
    first, last = int(on[0]), int(on[-1]) + 1
    for end, rest in ((slice(first), slice(first, None)), (slice(last, None), slice(last))):
        below = ((curve.fitted - points.y) / points.unit)[end]
        if len(below) >= 3 and below.min() > 2 and np.ptp(below) < below.min() / 2:
            off = curve.off.copy()
            off[end] = False
            return Curve(curve.fitted, off, rest)
    return curve


def _two_curves(points: Points, models: Sequence[Model]) -> Curve | None:
    """Two curves, cut where the slope is least like its neighbours."""
    x, y, unit, *_ = points
    least = max(models) + 1
    if len(x) < 2 * least:
        return None
    run = np.maximum(np.diff(x), 1e-9)
    slope = np.diff(y) / run
    jumps = (slope[1:-1] - (slope[:-2] + slope[2:]) / 2) * run[1:-1]
    for cut in (np.argsort(-np.abs(jumps), kind="stable")[:6] + 2).tolist():
        sides = (slice(cut), slice(cut, None))
        if min(cut, len(x) - cut) < least:
            continue
        left, right = (fit_curve(points.part(side), models, len(x[side]) // 6) for side in sides)
        if left and right:
            fitted = np.concatenate([left.fitted, right.fitted])
            before = (fitted[cut - 1] - fitted[cut - 2]) / run[cut - 2]
            after = (fitted[cut + 1] - fitted[cut]) / run[cut]
            rise = fitted[cut] - fitted[cut - 1]
            low, high = sorted((before * run[cut - 1], after * run[cut - 1]))
            raised = sides[1] if rise > high + 2 * unit[cut] else sides[0] if rise < low - 2 * unit[cut] else None
            return Curve(fitted, np.concatenate([left.off, right.off]), raised)
    return None
