"""Values that leave the curve which the rest of their column follows."""

from collections.abc import Iterator

import numpy as np

from hangerdb.pipeline.numbers import show
from hangerdb.validation.rules.base import Data, Verdict
from hangerdb.validation.rules.curves import Curve, Model, fit_curve
from hangerdb.validation.rules.series import ROUNDED_MM, SYMBOLS, Column, grouped, height_offset


def strays(column: Column, curve: Curve, others: str) -> Iterator[Verdict]:
    """A verdict on each value that is off the curve, with the curve's value as the suggestion."""
    off = np.flatnonzero(curve.off).tolist()
    for index in off:
        expected = column.rounded(index, curve.fitted[index])
        if float(expected) == column.y[index]:
            yield Verdict(column.rows[index], column.field, f"One of these few {others} is off the curve of the rest.")
            continue
        around = [column.printed(near) for near in (index - 1, index + 1) if 0 <= near < len(column.y)]
        evidence = (
            f"At {len(column.y) - len(off)} other {others} {SYMBOLS[column.field]} follows one curve, "
            f"which gives {expected} here. Next to it: {' and '.join(around)}."
        )
        yield Verdict(column.rows[index], column.field, evidence, expected)


def off_curve(data: Data) -> Iterator[Verdict]:
    """k_H,1, e_1 or e_2 is further from the curve through the other widths than rounding explains."""
    for column in data.columns:
        if all(value.findings and value.status == "suspect" for value in column.values):
            continue  # Its curve would suggest values that are no surer.
        if column.curve:
            yield from strays(column, column.curve, "widths")
        elif column.models:
            evidence = f"{SYMBOLS[column.field]} follows no smooth curve over these {len(column.y)} widths."
            odd = [row for row in column.rows if abs(height_offset(row) or 0) > ROUNDED_MM]
            is_explained = len(odd) == 1 and len(column.rows) == 3
            yield from (Verdict(row, column.field, evidence) for row in (odd if is_explained else column.rows))


def gap_in_curve(data: Data) -> Iterator[Verdict]:
    """An empty cell that no twin fills stays missing. The curve through the other widths suggests its value."""
    for column in data.columns:
        gaps = (row for row in column.all_rows if column.field in row.values and row.get(column.field) is None)
        for row in gaps if len(column.rows) < len(column.all_rows) else ():
            if column.curve and not column.curve.raised and column.x[0] < row.get("width_mm") < column.x[-1]:
                likely = column.rounded(-1, float(np.interp(row.get("width_mm"), column.x, column.curve.fitted)))
                evidence = f"No {SYMBOLS[column.field]} can be read. The curve through the other widths gives {likely}."
                yield Verdict(row, column.field, evidence, likely, "missing")


def step_in_series(data: Data) -> Iterator[Verdict]:
    """A column jumps, though the nails stay the same. The higher side is doubted: the lower one is safe."""
    for column in data.columns:
        if column.curve and (raised := column.curve.raised):
            at = raised.start or raised.stop
            evidence = (
                f"{SYMBOLS[column.field]} steps from {show(column.y[at - 1])} to {show(column.y[at])} between widths "
                f"{show(column.x[at - 1])} and {show(column.x[at])} with the same nails. This is the higher side."
            )
            yield from (Verdict(row, column.field, evidence) for row in column.rows[raised])


def off_height_curve(data: Data) -> Iterator[Verdict]:
    """In a list by height, which gains nails at an even pace, k_H,1 or k_H,2 leaves the curve of the other heights."""
    listed = (row for row in data.of("form_factors") if row.get("width_mm") is None and row.get("blank_mm") is None)
    for rows in grouped(listed, ("family", "flanges", "nailing", "width_min_mm"), "height_mm").values():
        for field in ("k_h1", "k_h2"):
            # Where a nailing takes every second hole, every second height forms a list of its own.
            for lists in ([rows], [rows[::2], rows[1::2]]):
                columns = [Column(part, field, "height_mm") for part in lists]
                curves = [strict_curve(column, 6) for column in columns]
                if all(curves):
                    for column, curve in zip(columns, curves, strict=True):
                        yield from strays(column, curve, "heights") if curve else ()
                    break


def strict_curve(column: Column, least: int) -> Curve | None:
    """For columns that need not be smooth: a curve only if all but one value in five follow it."""
    n = len(column.y)
    models = [Model.QUADRATIC, Model.QUOTIENT] if n >= 8 else [Model.QUADRATIC]
    return fit_curve(column.points, models, n // 5) if n >= least else None
