"""From the values of a schedule's row to the cases that check it."""

from collections.abc import Mapping
from functools import cache
from typing import Any

from hangerdb.pipeline.errors import UsageError
from hangerdb.warehouse.connection import Warehouse
from hangerdb.warehouse.design import Case, Conditions
from hangerdb.warehouse.design.demand import design_loads, joist_length, joist_of, nailing_of
from hangerdb.warehouse.design.standards import DIRECTIONS
from hangerdb.warehouse.names.lookup import Size, resolve
from hangerdb.warehouse.schedule.columns import field_of

NARROWING = ("blank", "width", "height", "flanges", "variant", "eta")
FASTENERS = ("fastener", "header_fastener", "fv", "fax", "header_fv", "header_fax")
SYNONYMS = {"density": "timber", "header_density": "header_timber"}


class CaseMaker:
    """Makes the cases of one schedule. `defaults` hold where a row is silent."""

    def __init__(self, warehouse: Warehouse, defaults: Conditions, nailing: str, as_of: str | None) -> None:
        self._warehouse, self._defaults, self._nailing, self._as_of = warehouse, defaults, nailing, as_of
        self._sizes, self._conditions = cache(self._find_sizes), cache(self._make_conditions)

    def cases(self, values: Mapping[str, Any]) -> list[tuple[Size, Case]]:
        """One case for each size that the row's name can mean."""
        if "hanger" not in values:
            raise UsageError("no hanger is named")
        width, height = _joist(values)
        own = {*self._defaults.arguments(), *SYNONYMS, "set"}
        conditions = self._conditions(**{name: value for name, value in values.items() if name in own})
        nailing, loads = nailing_of(values.get("nailing", self._nailing)), _loads(values)
        sizes = self._sizes(values["hanger"], width, **{name: values.get(name) for name in NARROWING})
        return [
            (size, Case(size.hanger_id, size.width_mm, size.height_mm, nailing, conditions, width, height, loads=loads))
            for size in sizes
        ]

    def _find_sizes(self, name: str, joist_width: float | None, **narrowing: Any) -> list[Size]:
        """A range with no width of its own takes the joist's."""
        if joist_width and narrowing["width"] is None:
            try:
                others = {key: value for key, value in narrowing.items() if key != "width"}
                return resolve(self._warehouse, name, width=joist_width, as_of=self._as_of, **others)
            except UsageError:
                pass
        return resolve(self._warehouse, name, as_of=self._as_of, **narrowing)

    def _make_conditions(self, **row: Any) -> Conditions:
        for synonym, name in SYNONYMS.items():
            if synonym in row and row.setdefault(name, row[synonym]) != row.pop(synonym):
                raise UsageError(f"give {name} or {synonym}, not both")
        defaults = self._defaults.arguments()
        if row.keys() & {"fastener", "fv", "fax"}:
            defaults |= dict.fromkeys(FASTENERS)
        if "set" in row:
            row["settings"] = defaults["settings"] | Conditions(settings=[row.pop("set")]).settings
        return Conditions(**defaults | row)


def _joist(values: Mapping[str, Any]) -> tuple[float | None, float | None]:
    if "joist" in values:
        return joist_of(values["joist"])
    width, height = (values.get(f"joist_{side}") for side in ("width", "height"))
    return None if width is None else joist_length("width", width), None if height is None else joist_length(
        "height", height
    )


def _loads(values: Mapping[str, Any]) -> dict[str, float]:
    loads = {direction: values[direction] for direction in DIRECTIONS if direction in values}
    if "load" in values:
        direction = field_of(values.get("direction", "down"))
        if direction not in DIRECTIONS:
            raise UsageError(f"direction must be down, up, lateral or axial, not {values['direction']!r}")
        if direction in loads:
            raise UsageError(f"both load and {direction} give a load in that direction")
        loads[direction] = values["load"]
    elif "direction" in values:
        raise UsageError("direction goes with a column load")
    if not loads:
        raise UsageError("no load is given")
    return design_loads(loads)
