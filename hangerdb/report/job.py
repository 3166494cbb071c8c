"""One printable report for a whole schedule."""

from collections import Counter
from dataclasses import replace
from functools import partial
from itertools import groupby
from pathlib import PurePath
from typing import Any

from hangerdb.report.sheet import contents, hangers_of, stamp
from hangerdb.report.templating import render
from hangerdb.warehouse.connection import Warehouse
from hangerdb.warehouse.design import capacities
from hangerdb.warehouse.design.hanger import Capacities
from hangerdb.warehouse.design.standards import DIRECTIONS
from hangerdb.warehouse.schedule.results import CheckedRow, ScheduleCheck, column_for, names_of


def job_report(warehouse: Warehouse, result: ScheduleCheck, project: str = "", author: str = "") -> str:
    """The summary, what remains to be checked, what to order, and a sheet for each distinct connection, as HTML."""
    cases = [demand.case(size) for size, demand in result.connections]
    # A result takes its fasteners and its source from the downward direction, loaded or not.
    cases = [replace(case, directions=tuple({"down", *case.loads})) for case in cases]
    calculated = zip(result.connections.items(), cases, capacities(warehouse, cases, terms=True), strict=True)
    results = [Capacities(one.size.label, case, found, outcome, ()) for (one, (outcome, _)), case, found in calculated]
    hangers = hangers_of(warehouse, results)
    sheets: list[dict[str, Any]] = [
        contents(warehouse, one, hangers[one.case.hanger_id]) | {"rows": rows, "number": number}
        for number, (one, (_, rows)) in enumerate(zip(results, result.connections.values(), strict=True), 1)
    ]
    remaining = groupby(result.open_points(), lambda pair: (pair[0].outcome, pair[0].title))
    return render(
        "job.html",
        job=result,
        project=project,
        author=author,
        file_name=PurePath(result.schedule.name).name,
        counts=Counter(row.verdict for row in result).most_common(),
        directions=[name for name in DIRECTIONS if any(getattr(row, f"{name}_kn") for row in result)],
        sheets=sheets,
        sheet_of={(row.sheet, row.line): sheet["number"] for sheet in sheets for row in sheet["rows"]},
        remaining=[(outcome, title, list(points)) for (outcome, title), points in remaining],
        documents={hanger["doc_id"]: hanger for hanger in hangers.values()}.values(),
        names_of=names_of,
        column_for=column_for,
        own_conditions=partial(_own_conditions, result.defaults.describe()),
        **stamp(),
    )


def _own_conditions(defaults: str, row: CheckedRow) -> str:
    """The row's conditions, without those that hold for the whole job."""
    usual = defaults.split(", ")
    return ", ".join(part for part in (row.conditions or "").split(", ") if part not in usual)
