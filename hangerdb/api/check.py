"""`hangerdb.check`."""

import os
from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from datetime import date
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any, Unpack

from hangerdb.api.select import select
from hangerdb.pipeline.errors import UsageError
from hangerdb.pipeline.extras import require
from hangerdb.report.files import HTML, WORKBOOK, destination, write_report
from hangerdb.warehouse.connection import Database, Warehouse, opened
from hangerdb.warehouse.design import ConditionArguments, Conditions
from hangerdb.warehouse.design.demand import nailing_of
from hangerdb.warehouse.names.lookup import size_of
from hangerdb.warehouse.schedule.cases import NARROWING, Demand
from hangerdb.warehouse.schedule.checking import Chooser, check_schedule
from hangerdb.warehouse.schedule.entries import Schedule, read_file, read_records
from hangerdb.warehouse.schedule.results import CheckedRow as CheckedRow
from hangerdb.warehouse.schedule.results import Connection
from hangerdb.warehouse.schedule.results import ScheduleCheck as ScheduleCheck
from hangerdb.warehouse.schedule.rows import Entry
from hangerdb.warehouse.schedule.sheets import ScheduleFile

if TYPE_CHECKING:
    import pandas as pd

Place = str | os.PathLike[str]


def check(
    schedule: "Place | ScheduleFile | pd.DataFrame | Iterable[Mapping[str, Any]]",
    *,
    nailing: str | None = None,
    as_of: date | str | None = None,
    since: date | str | None = None,
    ignore: Collection[str] = (),
    choose: bool = False,
    manufacturer: str | None = None,
    report: Place | Iterable[Place] | None = None,
    project: str = "",
    author: str = "",
    db: Database = None,
    **conditions: Unpack[ConditionArguments],
) -> ScheduleCheck:
    """Check the connections of a CSV or XLSX file, a DataFrame or a list of dicts. A bad row does not stop the rest.

    `nailing` and the conditions hold where a row is silent. `ignore` names columns, sheets or lines (`line 3`) to pass
    over. `choose` gives a row without a hanger the one that `select` recommends. Each row is compared with its ETA's
    previous issue, or with the issue in force on the day `since`. `report` names an HTML file, a workbook or both.
    """
    if choose and as_of:
        raise UsageError("choose picks among today's issues, so it cannot go with as_of")
    if manufacturer and not choose:
        raise UsageError("manufacturer limits the hangers that are chosen, so it needs choose")
    reports = [report] if isinstance(report, str | os.PathLike) else list(report or ())
    if (project or author) and not reports:
        raise UsageError("project and author are printed on the report, so they need report")
    defaults, read = Conditions(**conditions), _read(schedule, [ignore] if isinstance(ignore, str) else ignore)
    with opened(db) as warehouse:
        inputs = {"the warehouse": warehouse.path, "the schedule": Path(read.name)}
        paths = [destination(Path(one), (HTML, WORKBOOK), inputs) for one in reports]
        result = check_schedule(
            warehouse,
            read,
            defaults,
            nailing=nailing_of(nailing) if nailing else None,
            as_of=_day("as_of", as_of),
            since=_day("since", since),
            chooser=_chooser(warehouse, manufacturer) if choose else None,
        )
        for path in paths:
            write_report(path, _document(warehouse, result, path, project, author))
    return result


def _read(schedule: Any, ignore: Collection[str]) -> Schedule:
    if isinstance(schedule, str | os.PathLike | ScheduleFile):
        return read_file(schedule if isinstance(schedule, ScheduleFile) else Path(schedule), ignore)
    return read_records(schedule.to_dict("records") if hasattr(schedule, "to_dict") else schedule, ignore)


def _day(name: str, value: date | str | None) -> str | None:
    try:
        return str(date.fromisoformat(str(value).strip()[:10])) if value else None
    except ValueError:
        raise UsageError(f"{name} must be a date such as 2015-06-30, not {value!r}") from None


def _chooser(warehouse: Warehouse, manufacturer: str | None) -> Chooser:
    @cache
    def best(demand: Demand, flanges: str | None, maker: str | None) -> Connection | str:
        if demand.joist is None:
            raise UsageError("to choose a hanger, the row needs a joist, such as 45x195")
        arguments: dict[str, Any] = demand.conditions.arguments() | dict(demand.loads)
        found = select(
            demand.joist, nailing=demand.nailing, flanges=flanges, manufacturer=maker, db=warehouse, **arguments
        )
        if (choice := found.best) is None:
            return " ".join(["No hanger was found.", *found.reasons])
        size = size_of(warehouse, choice.hanger_id, choice.width_mm, choice.height_mm)
        return Connection(size, replace(demand, nailing=choice.nailing))

    def choose(entry: Entry, demand: Demand) -> Connection | str:
        if narrowing := [name for name in NARROWING if name in entry.values and name != "flanges"]:
            raise UsageError(f"{narrowing[0]} goes with a hanger's name. Name the hanger, or empty that cell")
        return best(demand, entry.values.get("flanges"), entry.values.get("manufacturer", manufacturer))

    return choose


def _document(warehouse: Warehouse, result: ScheduleCheck, path: Path, project: str, author: str) -> bytes:
    if path.suffix.lower() in WORKBOOK.suffixes:
        from hangerdb.report.workbook import results_workbook

        return results_workbook(result, project, author)
    require("web", "the report")
    from hangerdb.report.job import job_report

    return job_report(warehouse, result, project, author).encode("utf-8", "replace")
