"""The design loads of a row, and what else it says of them: their characteristic parts and k_mod."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from hangerdb.pipeline.errors import UsageError
from hangerdb.warehouse.design import Conditions
from hangerdb.warehouse.design.demand import design_loads
from hangerdb.warehouse.design.standards import DIRECTIONS, k_mod

ROUNDING_KN = 0.06


def loads_of(values: Mapping[str, Any]) -> dict[str, float]:
    """The design loads by direction."""
    loads = {direction: values[direction] for direction in DIRECTIONS if direction in values}
    direction = values.get("direction", "down")
    if direction not in DIRECTIONS:
        raise UsageError(f"direction must be down, up, lateral or axial, not {direction!r}")
    if "load" in values:
        if direction in loads:
            raise UsageError(f"both load and {direction} give a load in that direction")
        loads[direction] = values["load"]
    elif "direction" in values and not loads.get(direction):
        raise UsageError(f"the direction is {direction}, but it goes with a column load, and {direction} has no load")
    if not loads:
        raise UsageError("no load is given")
    return design_loads(loads)


def check_parts(values: Mapping[str, Any], down: float, conditions: Conditions) -> None:
    """Refuse characteristic loads unless the downward design load is seen to be their combination.

    The limits are those of EN 1990, 6.10 to 6.10b, under the national annexes: G takes 1.0 to 1.35, and Q takes 1.5.
    """
    dead, imposed, whole = (values.get(name, 0) for name in ("dead", "imposed", "unfactored"))
    ranges = [(1.15 * whole, 1.5 * whole)] if whole else []
    if (dead or imposed) and not values.keys() >= {"dead", "imposed"}:
        raise UsageError(
            f"the {'dead' if dead else 'imposed'} load is not read, and may not be part of the design load. "
            "Give both dead and imposed, or name its column with --ignore"
        )
    if dead or imposed:
        ranges.append((max(dead + 1.5 * imposed, 1.2 * dead), 1.35 * dead + 1.5 * imposed))
    for least, most in ranges:
        if not 0 < least - ROUNDING_KN <= down <= 1.1 * most + ROUNDING_KN:
            raise UsageError(
                f"the characteristic loads give a design load of {least:.2f} to {most:.2f} kN, but the row has "
                f"{down:g} kN down. Correct it, or name their columns with --ignore"
            )
    used, permanent = (k_mod()[name][conditions.service_class - 1] for name in (conditions.duration, "permanent"))
    if 1.35 * dead / permanent > 1.02 * down / used:
        raise UsageError(
            f"the dead load of {dead:g} kN alone governs, since it is permanent. "
            "Check it in a row of its own, and name the columns of characteristic loads with --ignore"
        )


def with_k_mod(conditions: Conditions, factor: float, has_duration: bool) -> Conditions:
    """The conditions with the duration that a row's k_mod stands for."""
    factors = {name: own[conditions.service_class - 1] for name, own in k_mod().items()}
    meant = next((name for name, own in factors.items() if abs(own - factor) < 1e-6), None)
    if meant is None or (has_duration and meant != conditions.duration):
        raise UsageError(
            f"k_mod is {factor:g}, but EN 1995-1-1 has {factors[conditions.duration]:g} for the duration "
            f"{conditions.duration} in service class {conditions.service_class}"
        )
    return replace(conditions, duration=meant)
