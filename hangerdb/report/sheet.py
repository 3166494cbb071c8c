"""The calculation sheet of one hanger: on its page, in a job's report, and as a file of its own."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import date
from importlib.metadata import version
from pathlib import Path
from typing import Any

from hangerdb.report.curves import capacity_curves, fasteners_of
from hangerdb.report.files import HTML, destination, write_report
from hangerdb.report.templating import render
from hangerdb.warehouse.connection import Warehouse
from hangerdb.warehouse.design.hanger import Capacities
from hangerdb.warehouse.design.results import Capacity, Input, Requirement
from hangerdb.warehouse.names.lookup import size_of
from hangerdb.warehouse.review.provenance import places

HANGERS = """
    SELECT h.*, d.origin, d.file_name, d.sha256, design.thickness_mm AS steel_mm
    FROM history.hangers AS h JOIN history.documents AS d USING (doc_id)
    JOIN design.hangers AS design ON hanger_id = row_id
    WHERE list_contains({row_ids}::INTEGER[], row_id)
"""
OUTCOMES = ("violated", "unknown", "not_checked", "met")
"""The order of the checklist."""


def hangers_of(warehouse: Warehouse, results: Iterable[Capacities]) -> dict[int, dict[str, Any]]:
    """The hangers of these results and their documents, by id."""
    row_ids = sorted({int(result.case.hanger_id) for result in results})
    return {row["row_id"]: row for row in warehouse.rows(HANGERS.format(row_ids=row_ids))}


def contents(warehouse: Warehouse, result: Capacities, hanger: dict[str, Any]) -> dict[str, Any]:
    """What the template `connection.html` shows. Under loads that is the loaded directions, the most used first."""
    case = result.case
    shown = [one for one in result if one.direction in case.loads] if case.loads else list(result)
    shown.sort(key=lambda one: -case.loads.get(one.direction, 0) / (one.r_d_kn or 1e-9))
    found = [*(result.outcome.requirements if result.outcome else ()), *(r for one in shown for r in one.requirements)]
    return {
        "result": result,
        "hanger": hanger,
        "size": size_of(warehouse, case.hanger_id, case.width_mm, case.height_mm),
        "shown": shown,
        "new_inputs": _new_inputs(shown),
        "requirements": sorted(dict.fromkeys(found), key=_rank),
        "notes": replace(result, by_direction={one.direction: one for one in shown}).notes,
        "places": {},
    }


def _new_inputs(shown: Iterable[Capacity]) -> dict[str, list[Input]]:
    """The inputs of each direction, without those that stand above it with the same value."""
    above: dict[str, Input] = {}
    found = {}
    for one in shown:
        found[one.direction] = [each for each in one.inputs if above.get(each.symbol) != each]
        above |= {each.symbol: each for each in one.inputs}
    return found


def _rank(requirement: Requirement) -> int:
    return OUTCOMES.index(requirement.outcome)


def stamp() -> dict[str, Any]:
    """When a document is made, and by which release."""
    return {"today": date.today(), "version": version("hangerdb")}


def sheet_context(warehouse: Warehouse, result: Capacities) -> dict[str, Any]:
    """What the template `sheet.html` shows."""
    (hanger,) = hangers_of(warehouse, [result]).values()
    inputs = [one for capacity in result for one in capacity.inputs]
    cells = ((row_id, one.field) for one in inputs for row_id in (one.row_id, one.row_id_to) if row_id and one.field)
    own = {"places": places(warehouse, cells), "fasteners": fasteners_of(result)}
    return contents(warehouse, result, hanger) | own | stamp()


def write_sheet(warehouse: Warehouse, result: Capacities, path: Path) -> None:
    """Write the sheet as one HTML file that needs nothing else."""
    destination(path, [HTML], {"the warehouse": warehouse.path})
    case = replace(result.case, conditions=replace(result.case.conditions, **fasteners_of(result)))
    context = sheet_context(warehouse, result) | {"places": {}, "chart": capacity_curves(warehouse, case)}
    write_report(path, render("report.html", **context).encode("utf-8", "replace"))
