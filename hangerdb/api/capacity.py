"""`hangerdb.capacity`."""

import os
from collections.abc import Mapping
from datetime import date
from pathlib import Path
from typing import Unpack

from hangerdb.pipeline.extras import require
from hangerdb.warehouse.connection import Database, opened
from hangerdb.warehouse.design import Capacity, Case, ConditionArguments, Conditions, capacities, capacities_and_checks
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
    section = joist_of(joist) if joist else None
    joist_width, joist_height = section or (None, None)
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
        plies = section.plies if section else 1
        cases = [
            Case(
                size.hanger_id,
                size.width_mm,
                size.height_mm,
                pattern,
                chosen,
                joist_width,
                joist_height,
                loads=loads,
                joist_plies=plies,
            )
            for size in sizes
        ]
        if loads:
            found, outcomes = zip(*capacities_and_checks(warehouse, cases), strict=True)
        else:
            found, outcomes = tuple(capacities(warehouse, cases, terms=True)), (None,) * len(cases)
        at = next((at for at, one in enumerate(found) if all(_serves_for(one, other) for other in found)), None)
        if at is None:
            raise ambiguous(warehouse, hanger, sizes)
        alike = tuple(size.label for size in sizes if size is not sizes[at])
        result = Capacities(sizes[at].label, cases[at], found[at], outcomes[at], alike)
        if report:
            require("web", "the calculation sheet")
            from hangerdb.report.sheet import write_sheet

            write_sheet(warehouse, result, Path(report))
    return result


def _serves_for(results: Mapping[str, Capacity], others: Mapping[str, Capacity]) -> bool:
    """Whether one hanger's results hold for another: they are the same, or no higher than its lower bounds."""

    def serves(one: Capacity, other: Capacity) -> bool:
        own, theirs = ([round(value or 0, 6) for value in (found.r_k_kn, found.r_d_kn)] for found in (one, other))
        if other.lower_bound:
            return own <= theirs and (one.status != "ok" or other.status == "ok")
        return (one.status, own) == (other.status, theirs)

    return all(map(serves, results.values(), others.values()))
