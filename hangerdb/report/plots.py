"""Lay out small charts. The template `plot.svg` draws them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from markupsafe import Markup

from hangerdb.report.templating import render
from hangerdb.warehouse.review.series import Point, Series

LEFT, RIGHT, TOP, BOTTOM = 46, 12, 30, 36
Shape = Literal["dot", "ring", "cross"]


class Trace(NamedTuple):
    """Points of one kind. Each run of them is joined by a line, if it has one."""

    label: str
    runs: Sequence[Sequence[Point]]
    colour: str
    shape: Shape | None = None
    line: Literal["solid", "dashed"] | None = None


@dataclass(frozen=True)
class Axis:
    """Round ticks around some values, and where they lie in the picture."""

    ticks: list[float]
    start: float
    end: float

    def __call__(self, value: float) -> float:
        share = (value - self.ticks[0]) / (self.ticks[-1] - self.ticks[0])
        return round(self.start + share * (self.end - self.start), 1)


def ticks(values: Sequence[float]) -> list[float]:
    """About five multiples of 1, 2 or 5 times a power of ten that span the values."""
    least, greatest = min(values), max(values)
    if least == greatest:
        least, greatest = least - 1, greatest + 1
    rough = (greatest - least) / 6
    power = 10.0 ** math.floor(math.log10(rough))
    step = next(factor * power for factor in (1, 2, 5, 10) if factor * power >= rough)
    return [round(n * step, 10) for n in range(math.floor(least / step), math.ceil(greatest / step) + 1)]


def plot(
    title: str, labels: tuple[str, str], traces: Sequence[Trace], size: tuple[int, int], *, from_zero: bool = False
) -> Markup:
    """A chart as SVG; nothing if it has no points."""
    drawn = [trace for trace in traces if any(trace.runs)]
    points = [point for trace in drawn for run in trace.runs for point in run]
    if not points:
        return Markup()
    width, height = size
    x = Axis(ticks([point[0] for point in points]), LEFT, width - RIGHT)
    y = Axis(ticks([point[1] for point in points] + [0] * from_zero), height - BOTTOM, TOP)
    return Markup(render("plot.svg", title=title, labels=labels, traces=drawn, width=width, height=height, x=x, y=y))


def series_plot(series: Series, *, is_mended: bool) -> Markup:
    """A series with the doubted points and their suggested values."""
    traces = [
        Trace("other rows", [series.points], "#5b6773", "dot"),
        Trace("as printed" if is_mended else "doubted", [series.doubted], "#b3261e", "cross"),
        Trace("now used" if is_mended else "suggested", [series.suggested], "#17568c", "ring"),
    ]
    return plot(f"{series.field} against {series.x_label}", (series.x_label, series.field), traces, (400, 200))
