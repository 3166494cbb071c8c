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

Row = tuple[Any, ...]

BATCH = 2500
"""Cases per query, which bounds the memory."""
OPTIMISERS = ("filter_pushdown", "join_filter_pushdown")
"""Those that always pay. The macros name the larger table of each join first, so their order needs no search."""
FOR_MANY = ("cte_inlining", "unused_columns", "column_lifetime", "deliminator")
MANY = 100
"""From this number of cases it also pays to drop the columns that a query does not need."""
AS_TEXTS = """[
    concat(r.name, chr(31), r.clause, chr(31), r.outcome, chr(31), r.needs, chr(31), r.detail) FOR r IN requirements
]"""
"""Most cases share their requirements, and a text is fetched much sooner than a struct."""
BOTH = """
WITH calculated AS MATERIALIZED (FROM design.results('cases')), loaded AS (FROM calculated WHERE load_kn > 0)
FROM (SELECT case_id, {capacity} FROM calculated)
JOIN (SELECT case_id, {outcome} FROM design.verdicts('loaded')) USING (case_id)
"""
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
    names = _names(Capacity, terms=terms, requirements=requirements)
    return _by_direction(cases, names, rows_of(warehouse, "capacities", cases, _columns(names)))


def checks(warehouse: Warehouse, cases: Sequence[Case], *, requirements: bool = True) -> list[Outcome]:
    """The outcome of each case. Each has a load."""
    names = _names(Outcome, requirements=requirements)
    found = {number: row for number, *row in rows_of(warehouse, "checks", cases, _columns(names))}
    return [Outcome(**_typed(names, found[number])) for number in range(len(cases))]


def capacities_and_checks(warehouse: Warehouse, cases: Sequence[Case]) -> list[tuple[dict[str, Capacity], Outcome]]:
    """Both for each case, with the terms, from one calculation. Each case has a load."""
    own, checked = _names(Capacity), _names(Outcome)
    query = BOTH.format(capacity=", ".join(_columns(own)), outcome=", ".join(_columns(checked)))
    rows = _run(warehouse, cases, query)
    outcomes = {number: Outcome(**_typed(checked, row[len(own) :])) for number, *row in rows}
    found = _by_direction(cases, own, [row[: len(own) + 1] for row in rows])
    return [(results, outcomes[number]) for number, results in enumerate(found)]


def _names(kind: type[Capacity | Outcome], **wanted: bool) -> list[str]:
    return [one.name for one in fields(kind) if wanted.get(one.name, True)]


def _columns(names: Sequence[str]) -> list[str]:
    return [AS_TEXTS if name == "requirements" else name for name in names]


def _by_direction(cases: Sequence[Case], names: Sequence[str], rows: Sequence[Row]) -> list[dict[str, Capacity]]:
    found: list[dict[str, Capacity]] = [{} for _ in cases]
    for number, *row in rows:
        result = Capacity(**_typed(names, row))
        found[number][result.direction] = result
    return [{name: results[name] for name in DIRECTIONS if name in results} for results in found]


def _typed(names: Sequence[str], row: Sequence[Any]) -> dict[str, Any]:
    values = dict(zip(names, row, strict=True))
    if "terms" in values:
        values["terms"] = tuple(map(_term, values["terms"]))
    if "requirements" in values:
        values["requirements"] = tuple(map(_requirement, values["requirements"]))
    return values


@lru_cache(maxsize=4096)
def _requirement(text: str) -> Requirement:
    name, clause, outcome, needs, detail = text.split("\x1f", 4)
    return Requirement(name, clause or None, cast(Any, outcome), detail, needs or None)


def _term(term: dict[str, Any]) -> Term:
    return Term(inputs=tuple(Input(**one) for one in term.pop("inputs")), **term)


def rows_of(warehouse: Warehouse, macro: str, cases: Sequence[Case], names: Sequence[str]) -> list[Row]:
    """The number of the case and these columns, for each row that a macro gives for the cases."""
    return _run(warehouse, cases, f"SELECT case_id, {', '.join(names)} FROM {macro}('cases')")


def _run(warehouse: Warehouse, cases: Sequence[Case], query: str) -> list[Row]:
    """The rows of a query that reads the table `cases`."""
    rows = []
    for start in range(0, len(cases), BATCH):
        # The cases travel as one JSON text: a VALUES list is slow to parse, and a bound parameter imports pandas.
        batch = [{"case_id": n, **case.columns()} for n, case in enumerate(cases[start : start + BATCH], start)]
        structure = [{name: TYPES.get(name, "DOUBLE") for name in sorted(set().union(*batch))}]
        listed = f"from_json({literal(json.dumps(batch))}, {literal(json.dumps(structure))})"
        with planned_quickly(warehouse.connection, many=len(batch) >= MANY):
            whole = f"WITH cases AS (SELECT unnest({listed}, max_depth := 2)) FROM ({query})"
            rows += warehouse.connection.execute(whole).fetchall()
    return rows


@contextmanager
def planned_quickly(connection: duckdb.DuckDBPyConnection, *, many: bool = True) -> Iterator[None]:
    """On the macros' large plan, most of DuckDB's optimisers take longer than they save."""
    known = connection.execute("FROM duckdb_optimizers()").fetchall()
    wanted = OPTIMISERS + (FOR_MANY if many else ())
    idle = ",".join(name for (name,) in known if name not in wanted)
    connection.execute(f"SET disabled_optimizers = {literal(idle)}")
    try:
        yield
    finally:
        connection.execute("RESET disabled_optimizers")
