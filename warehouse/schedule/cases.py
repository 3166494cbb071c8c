"""From the values of a schedule's row to the cases that check it."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from typing import Any

from hangerdb.pipeline.errors import UsageError
from hangerdb.warehouse.connection import Warehouse
from hangerdb.warehouse.design import Case, Conditions
from hangerdb.warehouse.design.conditions import checked
from hangerdb.warehouse.design.demand import joist_length, joist_of, nailing_of
from hangerdb.warehouse.names.lookup import Size, resolve
from hangerdb.warehouse.schedule.columns import LOADS, MEASURES, Column
from hangerdb.warehouse.schedule.headings import terms_of
from hangerdb.warehouse.schedule.loads import check_parts, loads_of, with_k_mod
from hangerdb.warehouse.schedule.mentions import Mention
from hangerdb.warehouse.schedule.rows import Entry, Unread
from hangerdb.warehouse.schedule.vocabulary import key

NARROWING = ("blank", "width", "height", "flanges", "variant", "eta")
FASTENERS = ("fastener", "header_fastener", "fv", "fax", "header_fv", "header_fax")
BOLTED = ("support", "bolts", "anchor_shear", "anchor_tension")
SYNONYMS = {"density": "timber", "header_density": "header_timber"}


@dataclass(frozen=True)
class Demand:
    """What a row asks of its hanger, whichever that is."""

    conditions: Conditions
    nailing: str | None
    """None if neither the row nor an option says."""
    joist_width_mm: float | None
    joist_height_mm: float | None
    joist_plies: int
    loads: tuple[tuple[str, float], ...]

    @property
    def joist(self) -> str | None:
        """The joist's cross-section, if both its sides are known."""
        if self.joist_width_mm is None or self.joist_height_mm is None:
            return None
        plies = f"{self.joist_plies}/" if self.joist_plies > 1 else ""
        return f"{plies}{self.joist_width_mm / self.joist_plies:g}x{self.joist_height_mm:g}"

    def case(self, size: Size) -> Case:
        """The demand on one hanger."""
        joist = self.joist_width_mm, self.joist_height_mm
        hanger = size.hanger_id, size.width_mm, size.height_mm, self.nailing or "full"
        return Case(*hanger, self.conditions, *joist, loads=dict(self.loads), joist_plies=self.joist_plies)


class CaseMaker:
    """Reads the rows of one schedule. `defaults` hold where a row is silent."""

    def __init__(self, warehouse: Warehouse, defaults: Conditions, nailing: str | None) -> None:
        self._warehouse, self._defaults, self._nailing = warehouse, defaults, nailing
        self._sizes, self._conditions = cache(self._find_sizes), cache(self._make_conditions)
        self._own = {*defaults.arguments(), *SYNONYMS, *MEASURES, "set", "header_width", "header_height"}

    def demand(self, entry: Entry) -> Demand:
        """What the row asks for. It is refused while a text that was not read may say something else."""
        values = entry.values
        conditions = self._conditions(**{name: value for name, value in values.items() if name in self._own})
        if "k_mod" in values:
            conditions = with_k_mod(conditions, values["k_mod"], "duration" in values)
        nailing = nailing_of(values["nailing"]) if "nailing" in values else self._nailing
        demand = Demand(conditions, nailing, *_joist(values), tuple(sorted(loads_of(values).items())))
        check_parts(values, dict(demand.loads).get("down", 0), conditions)
        doubts = {one.place: one.problem(conditions) for one in entry.unread if _matters(one, entry, demand)}
        if doubts:
            raise UsageError("; ".join(doubts.values()))
        return demand

    def sizes(self, values: Mapping[str, Any], demand: Demand, as_of: str | None) -> list[Size]:
        """The sizes that the row's name can mean."""
        narrowing = {name: values.get(name) for name in NARROWING}
        name, size = values["hanger"], values.get("hanger_size", "")
        return self._sizes(
            name if key(size) in key(name) else f"{name} {size}", demand.joist_width_mm, as_of=as_of, **narrowing
        )

    def _find_sizes(self, name: str, joist_width: float | None, **narrowing: Any) -> list[Size]:
        """A range with no width of its own takes the joist's."""
        if joist_width and narrowing["width"] is None:
            at_joist: dict[str, Any] = narrowing | {"width": joist_width}
            with suppress(UsageError):
                return resolve(self._warehouse, name, **at_joist)
        return resolve(self._warehouse, name, **narrowing)

    def _make_conditions(self, **row: Any) -> Conditions:
        for synonym, name in SYNONYMS.items():
            if synonym in row and row.setdefault(name, row[synonym]) != row.pop(synonym):
                raise UsageError(f"give {name} or {synonym}, not both")
        if sides := [row.pop(name) for name in ("header_width", "header_height") if name in row]:
            if len(sides) < 2 or "header" in row:
                raise UsageError("give either header, or both header width and header height")
            row["header"] = tuple(sides)
        defaults = self._defaults.arguments()
        if row.keys() & {"fastener", "fv", "fax"}:
            defaults |= dict.fromkeys(FASTENERS)
        if "bolts" in row or row.get("support", "timber") != "timber":
            defaults |= {"header": None} | ({"support": None} if defaults["support"] == "timber" else {})
        elif row.keys() & {"header", "support"}:
            defaults |= dict.fromkeys(BOLTED)
        measured = {name: row.pop(name) for name in MEASURES if name in row}
        stated = checked("settings", [row.pop("set", "")])
        if twice := [name for name, value in measured.items() if stated.get(name, value) != value]:
            raise UsageError(f"{twice[0]} is given twice, in its own column and under set")
        return Conditions(**defaults | row | {"settings": defaults["settings"] | stated | measured})


def _joist(values: Mapping[str, Any]) -> tuple[float | None, float | None, int]:
    width, height = (
        joist_length(side, values[f"joist_{side}"]) if f"joist_{side}" in values else None
        for side in ("width", "height")
    )
    plies = values.get("plies", 1)
    if plies not in range(1, 7):
        raise UsageError(f"plies must be 1 to 6, not {plies:g}")
    if "joist" not in values:
        return (width * plies, height, int(plies)) if width else (None, height, 1)
    joist = joist_of(values["joist"])
    if "plies" in values and joist.plies != plies:
        joist = joist_of(f"{plies:g}/{joist}")
    if width not in (None, joist.width_mm, joist.width_mm / joist.plies) or height not in (None, joist.height_mm):
        raise UsageError(f"the joist is {joist}, but its width or height is given as something else")
    return joist.width_mm, joist.height_mm, joist.plies


def _matters(unread: Unread, entry: Entry, demand: Demand) -> bool:
    """Whether the text may say something that the check does not use."""
    (field, value), values = unread.mention, entry.values
    layout = entry.table.columns if entry.table else []
    if field == "unit":
        return any(one.field in LOADS and not one.unit for one in layout)
    if field == "direction":
        # A load that is only called `load` or `vertical` is taken as downward.
        is_assumed = any(one.field in values and _names_no_direction(one) for one in layout)
        has_column = not unread.in_row and any(one.field == value for one in layout if one.field)
        return is_assumed and "direction" not in values and value != "down" and not has_column
    if field == "load":
        return not dict(demand.loads).keys() & (value.split(" or ") if value else ())
    if not unread.in_row and (field in values or (field == "timber" and "density" in values)):
        return False
    return not _is_used(unread.mention, demand)


def _names_no_direction(one: Column) -> bool:
    return one.field in ("load", "down") and "down" not in terms_of(one.heading)


def _is_used(mention: Mention, demand: Demand) -> bool:
    (field, value), conditions = mention, demand.conditions
    if field == "nailing":
        return bool(value == (demand.nailing or "full"))
    if field == "fire" and isinstance(value, str):
        return conditions.fire and value in ("R15", "R30")
    used = [getattr(conditions, name, None) for name in (field, f"header_{field}")]
    try:
        if field == "fastener":
            return any(checked(field, value) in nail for nail in used if nail)
        return hasattr(conditions, field) and checked(field, value) in used
    except UsageError:
        return False
