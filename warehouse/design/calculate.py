"""Hand cases to the warehouse's macros. No equation is written here."""

import json
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, fields
from functools import lru_cache
from typing import Any, cast

import duckdb

from hangerdb.warehouse.connection import Warehouse, literal
from hangerdb.warehouse.design.conditions import Conditions
from hangerdb.warehouse.design.results import Capacity, Input, Outcome, Requirement, Term
from hangerdb.warehouse.design.standards import DIRECTIONS

BATCH = 2500
"""Cases per query, which bounds the memory."""
OPTIMISERS = (
    "cte_inlining",
    "unused_columns",
    "column_lifetime",
    "filter_pushdown",
    "join_filter_pushdown",
    "deliminator",
)
"""Those that pay. The macros name the larger table of each join first, so their order needs no search."""
AS_TEXTS = """[
    concat(r.name, chr(31), r.clause, chr(31), r.outcome, chr(31), r.needs, chr(31), r.detail) FOR r IN requirements
]"""
"""Most cases share their requirements, and a text is fetched much sooner than a struct."""
TYPES = {
    **dict.fromkeys(("case_id", "hanger_id", "service_class", "joist_plies", "header_plies"), "INTEGER"),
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
        """The case as a row of `design.cases`, without its NULLs."""
        own = {name: value for name, value in vars(self).items() if name not in ("conditions", "loads")}
        own |= {f"{name}_kn": self.loads.get(name) for name in DIRECTIONS}
        return {name: value for name, value in own.items() if value is not None} | self.conditions.columns


def capacities(
    warehouse: Warehouse, cases: Sequence[Case], *, terms: bool = False, requirements: bool = True
) -> list[dict[str, Capacity]]:
    """The capacities of each case, by direction. Without their terms or requirements they are found sooner."""
    found: list[dict[str, Capacity]] = [{} for _ in cases]
    for number, values in _results(warehouse, "capacities", cases, Capacity, terms=terms, requirements=requirements):
        found[number][values["direction"]] = Capacity(**values)
    return [{name: results[name] for name in DIRECTIONS if name in results} for results in found]


def checks(warehouse: Warehouse, cases: Sequence[Case], *, requirements: bool = True) -> list[Outcome]:
    """The outcome of each case. Each has a load."""
    found = dict(_results(warehouse, "checks", cases, Outcome, requirements=requirements))
    return [Outcome(**found[number]) for number in range(len(cases))]


def _results(
    warehouse: Warehouse, macro: str, cases: Sequence[Case], kind: type[Capacity | Outcome], **wanted: bool
) -> Iterator[tuple[int, dict[str, Any]]]:
    """The number of the case, and the fields of `kind`, for each row of the macro."""
    names = [one.name for one in fields(kind) if wanted.get(one.name, True)]
    for number, *row in rows_of(warehouse, macro, cases, [AS_TEXTS if n == "requirements" else n for n in names]):
        values = dict(zip(names, row, strict=True))
        if "terms" in values:
            values["terms"] = tuple(map(_term, values["terms"]))
        if "requirements" in values:
            values["requirements"] = tuple(map(_requirement, values["requirements"]))
        yield number, values


@lru_cache(maxsize=4096)
def _requirement(text: str) -> Requirement:
    name, clause, outcome, needs, detail = text.split("\x1f", 4)
    return Requirement(name, clause or None, cast(Any, outcome), detail, needs or None)


def _term(term: dict[str, Any]) -> Term:
    return Term(inputs=tuple(Input(**one) for one in term.pop("inputs")), **term)


def rows_of(warehouse: Warehouse, macro: str, cases: Sequence[Case], names: Sequence[str]) -> list[tuple[Any, ...]]:
    """The number of the case and these columns, for each row that a macro gives for the cases."""
    rows = []
    for start in range(0, len(cases), BATCH):
        # The cases travel as one JSON text: a VALUES list is slow to parse, and a bound parameter imports pandas.
        batch = [{"case_id": n, **case.columns()} for n, case in enumerate(cases[start : start + BATCH], start)]
        structure = [{name: TYPES.get(name, "DOUBLE") for name in sorted(set().union(*batch))}]
        listed = f"from_json({literal(json.dumps(batch))}, {literal(json.dumps(structure))})"
        with planned_quickly(warehouse.connection):
            rows += warehouse.connection.execute(
                f"WITH cases AS (SELECT unnest({listed}, max_depth := 2)) "
                f"SELECT case_id, {', '.join(names)} FROM {macro}('cases')"
            ).fetchall()
    return rows


@contextmanager
def planned_quickly(connection: duckdb.DuckDBPyConnection) -> Iterator[None]:
    """On the macros' large plan, most of DuckDB's optimisers take longer than they save."""
    known = connection.execute("FROM duckdb_optimizers()").fetchall()
    idle = ",".join(name for (name,) in known if name not in OPTIMISERS)
    connection.execute(f"SET disabled_optimizers = {literal(idle)}")
    try:
        yield
    finally:
        connection.execute("RESET disabled_optimizers")
