"""Hand cases to the warehouse's macros. No equation is written here."""

import json
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, fields
from typing import Any

from hangerdb.warehouse.connection import Warehouse, literal
from hangerdb.warehouse.design.conditions import Conditions
from hangerdb.warehouse.design.results import Capacity, Input, Outcome, Term
from hangerdb.warehouse.design.standards import DIRECTIONS

BATCH = 2500
"""Cases per query, which bounds the memory."""
OPTIMISERS = (
    *("filter_pushdown", "unused_columns", "column_lifetime", "deliminator"),
    *("join_order", "build_side_probe_side", "join_filter_pushdown"),
)
TYPES = {
    **dict.fromkeys(("case_id", "hanger_id", "service_class"), "INTEGER"),
    **dict.fromkeys(("underslung", "fire"), "BOOLEAN"),
    **dict.fromkeys(("nailing", "timber", "header_timber", "fastener", "header_fastener"), "VARCHAR"),
    **dict.fromkeys(("duration", "steel", "bolts", "fixing", "support"), "VARCHAR"),
    "settings": "MAP(VARCHAR, DOUBLE)",
    "directions": "VARCHAR[]",
}
"""The columns of `design.cases` that are not DOUBLE."""


@dataclass(frozen=True)
class Case:
    """One hanger at one size, in one connection."""

    hanger_id: int
    width_mm: float | None
    height_mm: float | None
    nailing: str = "full"
    conditions: Conditions = field(default_factory=Conditions)
    joist_width_mm: float | None = None
    joist_height_mm: float | None = None
    directions: Sequence[str] = DIRECTIONS
    loads: Mapping[str, float] = field(default_factory=dict)
    """Design loads in kN by direction."""
    joist_plies: int = 1

    def columns(self) -> dict[str, Any]:
        """The case as a row of `design.cases`."""
        own = {name: value for name, value in vars(self).items() if name not in ("conditions", "loads")}
        return own | self.conditions.columns() | {f"{name}_kn": self.loads.get(name) for name in DIRECTIONS}


def capacities(
    warehouse: Warehouse, cases: Sequence[Case], *, terms: bool = False, requirements: bool = True
) -> list[dict[str, Capacity]]:
    """The capacities of each case, by direction."""
    names = [one.name for one in fields(Capacity) if not one.kw_only and (terms or one.name != "terms")]
    found: list[dict[str, Capacity]] = [{} for _ in cases]
    for number, *values in _rows(warehouse, "capacities", cases, names):
        if terms:
            values[-1] = tuple(_term(term) for term in values[-1])
        found[number][values[0]] = Capacity(*values)
    return [{name: results[name] for name in DIRECTIONS if name in results} for results in found]


def checks(warehouse: Warehouse, cases: Sequence[Case], *, requirements: bool = True) -> list[Outcome]:
    """The outcome of each case. Each has a load."""
    rows = _rows(warehouse, "checks", cases, [one.name for one in fields(Outcome) if not one.kw_only])
    found = {number: Outcome(*values) for number, *values in rows}
    return [found[number] for number in range(len(cases))]


def _term(term: dict[str, Any]) -> Term:
    return Term(inputs=tuple(Input(**one) for one in term.pop("inputs")), **term)


def _rows(warehouse: Warehouse, macro: str, cases: Sequence[Case], names: Sequence[str]) -> list[tuple[Any, ...]]:
    """The cases travel as one JSON text: a VALUES list is slow to parse, and a bound parameter imports pandas."""
    rows = []
    for start in range(0, len(cases), BATCH):
        batch = [{"case_id": n, **case.columns()} for n, case in enumerate(cases[start : start + BATCH], start)]
        structure = [{name: TYPES.get(name, "DOUBLE") for name in batch[0]}]
        stated = [{name: value for name, value in row.items() if value is not None} for row in batch]
        listed = f"from_json({literal(json.dumps(stated))}, {literal(json.dumps(structure))})"
        with _planned_quickly(warehouse):
            rows += warehouse.connection.execute(
                f"WITH cases AS (SELECT unnest({listed}, max_depth := 2)) "
                f"SELECT case_id, {', '.join(names)} FROM {macro}('cases')"
            ).fetchall()
    return rows


@contextmanager
def _planned_quickly(warehouse: Warehouse) -> Iterator[None]:
    """On the macros' large plan, most of DuckDB's optimisers take longer than they save."""
    known = warehouse.connection.execute("FROM duckdb_optimizers()").fetchall()
    idle = ",".join(name for (name,) in known if name not in OPTIMISERS)
    warehouse.connection.execute(f"SET disabled_optimizers = {literal(idle)}")
    try:
        yield
    finally:
        warehouse.connection.execute("RESET disabled_optimizers")
