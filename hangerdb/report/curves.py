"""Capacity against width, for the design that a hanger is one size of."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby, product
from typing import Any

from markupsafe import Markup

from hangerdb.report.plots import Trace, plot
from hangerdb.warehouse.connection import Warehouse
from hangerdb.warehouse.design import Capacity, Case, capacities
from hangerdb.warehouse.design.hanger import Capacities
from hangerdb.warehouse.review.series import Point, other_widths

NAILINGS = ("full", "partial")
COLOURS = {"down": "#17568c", "up": "#a35a00"}


def fasteners_of(result: Capacities) -> dict[str, Any]:
    """The fasteners that were taken by default, by name. Left open, they would change with the width."""
    one, conditions = result["down"], result.case.conditions
    if conditions.fastener or conditions.fv or not one.fastener:
        return {}
    is_open = not (conditions.bolts or conditions.header_fastener or conditions.header_fv)
    return {"fastener": one.fastener} | ({"header_fastener": one.header_fastener} if is_open else {})


def capacity_curves(warehouse: Warehouse, case: Case) -> Markup:
    """The chart, with the case's own width marked."""
    sizes = [(size.hanger.row_id, size.width_mm, size.height_mm) for size in other_widths(warehouse, case.hanger_id)]
    sizes = sorted({*sizes, (case.hanger_id, case.width_mm, case.height_mm)}, key=lambda size: size[1] or 0)
    # The curves are the hanger's own: other sizes need not fit this joist and header.
    conditions = replace(case.conditions, header=None, joist_below=None)
    bare = replace(case, conditions=conditions, joist_plies=1, joist_width_mm=None, loads={}, directions=tuple(COLOURS))
    cases = [
        replace(bare, hanger_id=hanger_id, width_mm=width, height_mm=height, nailing=nailing, joist_height_mm=None)
        for nailing, (hanger_id, width, height) in product(NAILINGS, sizes)
    ]
    results = list(zip(cases, capacities(warehouse, cases, requirements=False), strict=True))
    traces, own, flagged = [], [], []
    for (direction, colour), nailing in product(COLOURS.items(), NAILINGS):
        line = [(one.width_mm or 0, found[direction]) for one, found in results if one.nailing == nailing]
        runs = list(_runs(line))
        traces.append(Trace(f"{direction}, {nailing}", runs, colour, line="solid" if nailing == "full" else "dashed"))
        own += [point for run in runs for point in run if nailing == case.nailing and point[0] == case.width_mm]
        flagged += [(width, one.r_k_kn or 0) for width, one in line if one.status == "flagged"]
    traces += [Trace("this one", [own], "#1c2630", "ring"), Trace("flagged", [flagged], "#b3261e", "cross")]
    return plot("Characteristic capacity against width", ("width, mm", "Rk, kN"), traces, (600, 280), from_zero=True)


def _runs(line: Sequence[tuple[float, Capacity]]) -> Iterator[list[Point]]:
    """No line is drawn across a width without a capacity, or from one nail layout to another."""
    for (is_given, *_), run in groupby(line, lambda pair: (pair[1].r_k_kn is not None, pair[1].n_h, pair[1].n_j)):
        if is_given:
            yield [(width, one.r_k_kn or 0) for width, one in run]
