"""Rows of form factors in the order in which they can be compared: series, nail layouts and columns."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import groupby, pairwise
from math import inf, log
from statistics import median
from typing import Any

import numpy as np

from hangerdb.pipeline.numbers import parse_number, show
from hangerdb.validation.rows import Row, Value
from hangerdb.validation.rules.curves import Curve, Model, Points, explain

HANGER = ("family", "variant", "flanges", "blank_mm", "series")
ROUNDED_MM = 0.5
VARYING = ("k_h1", "e1_mm", "e2_mm")
"""What changes with the width."""
CONSTANT = ("n_h", "n_j", "k_h2")
"""What one nail layout fixes."""
INNERMOST_NAILS_MM = 35
"""Nails in internal flanges stand at most this much closer together than the sides."""
LEAST_NAIL_HEIGHT_MM = 20
SYMBOLS = {
    **{"k_h1": "k_H,1", "k_h2": "k_H,2", "e1_mm": "e_1", "e2_mm": "e_2", "n_h": "n_H", "n_j": "n_J"},
    **{"n_j_ef1": "n_J,ef,1", "n_j_ef2": "n_J,ef,2", "f_ax_n": "F_ax,Rk", "f_v_n": "F_v,Rk"},
    "value_kn": "the capacity",
}


def grouped(rows: Iterable[Row], by: Sequence[str], order: str | None = None) -> dict[tuple[Any, ...], list[Row]]:
    """The rows that agree in the columns `by`. With `order`: only those that have that column, sorted by it."""
    groups = defaultdict(list)
    for row in rows if order is None else (row for row in rows if row.get(order) is not None):
        held = row.values.get  # Twice as fast as `row.get`, and this loop sees every row many times.
        groups[tuple([value.value if (value := held(name)) else None for name in by])].append(row)
    if order:
        for group in groups.values():
            group.sort(key=lambda row: row.get(order))
    return groups


def commonest(values: Iterable[Any]) -> tuple[Any, int]:
    """The most frequent value other than None, and how often it stands."""
    counts = Counter(values)
    counts.pop(None, None)
    return counts.most_common(1)[0] if counts else (None, 0)


def height_offset(row: Row) -> float | None:
    """By how much a row's height exceeds (blank - B) / 2."""
    blank, width, height = row.get("blank_mm"), row.get("width_mm"), row.get("height_mm")
    return None if None in (blank, width, height) else float(height - (blank - width) / 2)


def describe(row: Row) -> str:
    """A series in words: `GLE 540, partial nailing`."""
    parts = (row.get(name) for name in ("family", "blank_mm", "variant"))
    name = " ".join(show(part) for part in parts if part is not None)
    flanges, nailing = row.get("flanges"), row.get("nailing")
    return ", ".join(filter(None, (name, flanges and f"{flanges} flanges", nailing and f"{nailing} nailing")))


def nail_layouts(series: list[Row], other_nailing: list[Row]) -> list[list[Row]]:
    """Cut a series where a nail count of either nailing changes for good: the hanger has other holes from there."""
    gaps = sorted(gap for rows in (series, other_nailing) for name in ("n_h", "n_j") for gap in _changes(rows, name))
    cuts: list[float] = []
    gaps = sorted((*gaps, *_other_holes(series)))
    for first_after, last_before in gaps:
        if not cuts or last_before >= cuts[-1]:
            cuts.append(first_after)
    if not cuts:
        return [series]
    return [list(rows) for _, rows in groupby(series, lambda row: sum(row.get("width_mm") >= cut for cut in cuts))]


def _other_holes(rows: list[Row]) -> list[tuple[float, float]]:
    """The widths after and before a step of both n_H and k_H,2, in one direction. No misprint does that."""
    steps = []
    for above, below in pairwise(row for row in rows if row.get("n_h") and row.get("k_h2")):
        nails, factor = (below.get(name) / above.get(name) for name in ("n_h", "k_h2"))
        if nails != 1 and 0.8 < log(factor) / log(nails) < 3:
            steps.append((below.get("width_mm"), above.get("width_mm")))
    return steps


def _changes(rows: list[Row], name: str) -> list[tuple[float, float]]:
    """The widths after and before each change. One odd count, or three amid equal ones, is no change."""
    known = [(count, row) for row in rows if (count := row.get(name)) is not None]
    runs = [(count, [row for _, row in run]) for count, run in groupby(known, lambda pair: pair[0])]
    runs = [run for run in runs if len(run[1]) > 1]
    odd = {i for i in range(1, len(runs) - 1) if len(runs[i][1]) <= 3 and runs[i - 1][0] == runs[i + 1][0]}
    steady = (run for i, run in enumerate(runs) if i not in odd)
    return [(b[1][0].get("width_mm"), a[1][-1].get("width_mm")) for a, b in pairwise(steady) if a[0] != b[0]]


class Column:
    """The printed values of one field, against a width, a height or a count."""

    def __init__(self, rows: list[Row], field: str, against: str = "width_mm") -> None:
        self.all_rows = rows
        self.rows = [row for row in rows if row.get(field) is not None]
        self.field = field
        self.values = [row.values[field] for row in self.rows]
        self.x: list[float] = [row.values[against].value for row in self.rows]
        self.y: list[float] = [value.value for value in self.values]

    @cached_property
    def decimals(self) -> list[int]:
        """To how many decimals each value is exact: as most values of its size, for 21 may stand for 21.0."""
        printed = [(len(str(int(value.value))), _decimals(value)) for value in self.values]
        usual = {size: decimals for (size, decimals), _ in sorted(Counter(printed).items(), key=_rarest_first)}
        return [usual[size] for size, _ in printed]

    @cached_property
    def points(self) -> Points:
        """The column as numbers to fit."""
        return Points(np.array(self.x, dtype=float), np.array(self.y, dtype=float), 0.1 ** np.array(self.decimals))

    @cached_property
    def models(self) -> list[Model]:
        """The curves that so many values can be held to. k_H,1 is nearly straight, e_1 quadratic, e_2 neither."""
        n = len(set(self.x))
        if self.field == "k_h1" and n >= 3 and (n <= 5 or self.bend < self.points.unit.min() / 2):
            return [Model.LINE]
        if self.field == "e1_mm":
            return [Model.QUADRATIC] * (n >= 4)
        return [Model.QUADRATIC, Model.QUOTIENT] * (n >= 5)

    @cached_property
    def bend(self) -> float:
        """How far k_H,1 = Σz² / (e z_max) can bend away from a straight line over these widths."""
        span, widest = self.x[-1] - self.x[0], self.rows[-1]
        height = ((widest.get("blank_mm") or 0) - self.x[-1]) / 2
        top_nail = max(height - 2 * LEAST_NAIL_HEIGHT_MM, LEAST_NAIL_HEIGHT_MM)
        slope = median(abs(b[1] - a[1]) / (b[0] - a[0] or 1) for a, b in pairwise(zip(self.x, self.y, strict=True)))
        return float(slope * span * span / (32 * top_nail))

    @property
    def poles(self) -> tuple[float, float]:
        """Where the divisor of the column's quotient can be zero: the nearest widths below and above its own."""
        if self.field == "e2_mm":  # The two columns of nails would meet.
            return min(INNERMOST_NAILS_MM, self.x[0] - 5), inf
        return -inf, self.x[-1] + 2 * LEAST_NAIL_HEIGHT_MM  # The top nail would reach the point of rotation.

    @cached_property
    def curve(self) -> Curve | None:
        """None if there are too few values, or if they follow no curve."""
        if not self.models:
            return None
        points = self.points._replace(poles=self.poles, bend=self.bend)
        curve = explain(points, self.models)
        if self.field == "k_h1" and (curve is None or curve.off.any()):
            # A maker may have calculated with rounded heights, unless several such rows lie on the curve.
            offsets = np.array([height_offset(row) or 0 for row in self.rows])
            if 0 < abs(offsets).max() <= ROUNDED_MM and (not curve or np.count_nonzero(offsets[~curve.off]) < 4):
                by_height = explain(points._replace(x=points.x - 2 * offsets), self.models)
                return by_height if by_height and not by_height.off.any() else curve
        return curve

    def printed(self, index: int) -> str:
        """A value with the decimals of its column."""
        return show(float(self.y[index]), self.decimals[index])

    def rounded(self, index: int, value: float) -> str:
        """A value as the column would print it in that place."""
        near = min(range(len(self.y)), key=lambda other: (abs(self.y[other] - value), other == index))
        return show(float(value), self.decimals[near])


def _rarest_first(item: tuple[tuple[int, int], int]) -> tuple[int, int]:
    (_, decimals), count = item
    return count, -decimals


def _decimals(value: Value) -> int:
    parsed = parse_number(value.cell.text) if value.cell else None
    if parsed and parsed.value == value.value:
        return parsed.decimals
    return len(show(value.value).partition(".")[2])
