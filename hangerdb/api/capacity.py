"""`hangerdb.capacity`."""

import os
from collections.abc import Mapping
from datetime import date
from pathlib import Path
from typing import Unpack

from hangerdb.pipeline.extras import require
from hangerdb.warehouse.connection import Database, opened
from hangerdb.warehouse.design import Capacity, Case, ConditionArguments, Conditions, capacities, checks
from hangerdb.warehouse.design.demand import design_loads, joist_of, nailing_of
from hangerdb.warehouse.design.hanger import Capacities as Capacities
from hangerdb.warehouse.names.lookup import ambiguous, resolve


def capacity(
    hanger: str,
    *,
    blank: float | None = None,
    width: float | None = None,
    height: float | None = None,
    flanges: str | None = None,
    variant: str | None = None,
    eta: str | None = None,
    as_of: date | str | None = None,
    nailing: str = "full",
    joist: str | tuple[float, float] | None = None,
    down: float | None = None,
    up: float | None = None,
    lateral: float | None = None,
    axial: float | None = None,
    report: str | os.PathLike[str] | None = None,
    db: Database = None,
    **conditions: Unpack[ConditionArguments],
) -> Capacities:
    """The characteristic and design capacities of a hanger in each direction, with their terms and sources.

    With design loads in kN it also checks them. `report` writes the calculation sheet as HTML.
    """
    chosen, pattern = Conditions(**conditions), nailing_of(nailing)
    joist_width, joist_height = joist_of(joist) if joist else (None, None)
    asked = {"down": down, "up": up, "lateral": lateral, "axial": axial}
    loads = design_loads(asked) if any(load is not None for load in asked.values()) else {}
    with opened(db) as warehouse:
        sizes = resolve(
            warehouse,
            hanger,
            blank=blank,
            width=width,
            height=height,
            flanges=flanges,
            variant=variant,
            eta=eta,
            as_of=as_of,
        )
        cases = [
            Case(size.hanger_id, size.width_mm, size.height_mm, pattern, chosen, joist_width, joist_height, loads=loads)
            for size in sizes
        ]
        first, *others = capacities(warehouse, cases, terms=True)
        if any(_answer(other) != _answer(first) for other in others):
            raise ambiguous(warehouse, hanger, sizes)
        outcome = checks(warehouse, cases[:1])[0] if loads else None
        result = Capacities(sizes[0].label, cases[0], first, outcome, tuple(size.label for size in sizes[1:]))
        if report:
            require("web", "the calculation sheet")
            from hangerdb.report.sheet import write_sheet

            write_sheet(warehouse, result, Path(report))
    return result


def _answer(results: Mapping[str, Capacity]) -> list[object]:
    return [(one.status, round(one.r_k_kn or 0, 6), round(one.r_d_kn or 0, 6)) for one in results.values()]
