"""`hangerdb.capacity`."""

import os
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import Unpack

from hangerdb.pipeline.extras import require
from hangerdb.warehouse.connection import Database, opened
from hangerdb.warehouse.design import Capacity, Case, ConditionArguments, Conditions, Outcome, capacities, checks
from hangerdb.warehouse.design.demand import design_loads, joist_of, nailing_of
from hangerdb.warehouse.names.lookup import ambiguous, resolve


@dataclass(frozen=True)
class Capacities:
    """What one hanger carries. Index it by direction, or iterate over the four."""

    hanger: str
    case: Case
    """The hanger's id and size, its nailing, and the conditions with their defaults."""
    by_direction: Mapping[str, Capacity]
    outcome: Outcome | None
    """The design check, if loads were given."""
    alike: tuple[str, ...]
    """The other hangers that the name can mean. They give the same result."""

    def __getitem__(self, direction: str) -> Capacity:
        return self.by_direction[direction]

    def __iter__(self) -> Iterator[Capacity]:
        return iter(self.by_direction.values())

    def __len__(self) -> int:
        return len(self.by_direction)

    @property
    def fasteners(self) -> str:
        """The fasteners and their numbers, in words."""
        one = self["down"]
        joist, header = (f"{count} × " if count else "" for count in (one.n_j, one.n_h))
        total = f", {one.n_nails} nails in all" if one.n_nails and not one.n_j else ""
        return f"joist {joist}{one.fastener}, header {header}{one.header_fastener}{total}"

    @property
    def issue(self) -> str:
        """The ETA and its issue, in words."""
        return self["down"].source.partition(": ")[0]

    @property
    def notes(self) -> list[str]:
        """The notes of all directions, each once."""
        own = {
            "The width lies between two that the ETA prints, and its factors are interpolated.": any(
                one.interpolated for one in self
            ),
            f"The same holds for {', '.join(self.alike)}.": bool(self.alike),
        }
        told = (note for result in self for note in result.notes)
        return list(dict.fromkeys([*filter(own.get, own), *told]))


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
            from hangerdb.web.sheet import write_sheet

            write_sheet(warehouse, result, Path(report))
    return result


def _answer(results: Mapping[str, Capacity]) -> list[object]:
    return [(one.status, round(one.r_k_kn or 0, 6), round(one.r_d_kn or 0, 6)) for one in results.values()]
