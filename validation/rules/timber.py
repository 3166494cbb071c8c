"""Tabulated values against what the timber does to them: load duration and density."""

from collections.abc import Iterator
from math import exp, log
from statistics import median

from hangerdb.pipeline.numbers import show
from hangerdb.validation.rules.base import Data, Verdict
from hangerdb.validation.rules.curves import robust_line
from hangerdb.validation.rules.series import SYMBOLS, Column, grouped

K_MOD = {None: 1.0, "permanent": 0.6, "long": 0.7, "medium": 0.8, "short": 0.9, "instantaneous": 1.1}
"""EN 1995-1-1, Table 3.1, service classes 1 and 2. None is the characteristic value."""
CAPACITY = ("family", "model", "width_min_mm", "direction", "nailing", "support", "fastener")
DENSITY_TOLERANCE = 0.015
"""A change of failure mode bends a column of nail values by up to this share, and down at its end by twice that."""
REFERENCE_DENSITY = 350


def k_mod_mismatch(data: Data) -> Iterator[Verdict]:
    """Each load duration's value is k_mod times the characteristic one."""
    known = (row for row in data.of("tabulated_capacities") if row.get("duration") in K_MOD)
    for rows in grouped(known, (*CAPACITY, "timber"), "value_kn").values():
        if len({row.get("duration") for row in rows}) < 2:
            continue
        column = Column(rows, "value_kn", "value_kn")
        factors = [K_MOD[row.get("duration")] for row in rows]
        unit = 0.1 ** max(column.decimals)
        basis = median(value / factor for value, factor in zip(column.y, factors, strict=True))
        off = [i for i, factor in enumerate(factors) if abs(column.y[i] - factor * basis) > 1.5 * unit]
        for index in off if 2 * len(off) < len(rows) else range(len(rows)):
            if 2 * len(off) >= len(rows):
                yield Verdict(rows[index], "value_kn", "The values of this column do not stand in the ratios of k_mod.")
                continue
            expected = column.rounded(index, factors[index] * basis)
            evidence = (
                f"The other load durations point to a characteristic value of {column.rounded(index, basis)}, "
                f"and {show(factors[index])} times that is {expected}."
            )
            yield Verdict(rows[index], "value_kn", evidence, expected)


def _by_density(data: Data) -> Iterator[Column]:
    for kind, keys, fields in (
        ("nail_capacities", ("nail", "family", "plate_mm"), ("f_ax_n", "f_v_n")),
        ("tabulated_capacities", (*CAPACITY, "duration"), ("value_kn",)),
    ):
        for rows in grouped(data.of(kind), keys, "density_kg_m3").values():
            columns = (Column(rows, field, "density_kg_m3") for field in fields)
            yield from (column for column in columns if len(set(column.x)) >= 4 and min(column.x + column.y) > 0)


def off_density_curve(data: Data) -> Iterator[Verdict]:
    """A value leaves the power of the density that the other timber classes follow."""
    for column in _by_density(data):
        scale, power = robust_line([log(x) for x in column.x], [log(y) for y in column.y])
        for index, (density, value) in enumerate(zip(column.x, column.y, strict=True)):
            expected = exp(scale) * density**power
            flattens = density == column.x[-1] and column.y[index - 1] < value < expected
            tolerance = DENSITY_TOLERANCE * (2 if flattens else 1)
            if abs(value - expected) > tolerance * expected + 0.1 ** column.decimals[index]:
                about = column.rounded(index, expected)
                evidence = (
                    f"In the other timber classes {SYMBOLS[column.field]} goes with the density to the power of "
                    f"{power:.2f}, which gives about {about} at {show(density)} kg/m³."
                )
                yield Verdict(column.rows[index], column.field, evidence, about)


def same_at_every_density(data: Data) -> Iterator[Verdict]:
    """A value that does not vary with the density is doubted for timber lighter than the usual reference."""
    for column in _by_density(data):
        if len(set(column.y)) == 1:
            evidence = (
                f"{SYMBOLS[column.field]} is {show(column.y[0])} at every density. If that is its value at "
                f"{REFERENCE_DENSITY} kg/m³, it is too high for lighter timber."
            )
            light = (row for row, density in zip(column.rows, column.x, strict=True) if density < REFERENCE_DENSITY)
            yield from (Verdict(row, column.field, evidence) for row in light)
