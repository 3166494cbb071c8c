"""The page that checks a schedule. The file is held in memory, and is written nowhere."""

import secrets
from collections import Counter, OrderedDict
from functools import lru_cache
from pathlib import PureWindowsPath
from typing import Any
from urllib.parse import quote

from fastapi import APIRouter, HTTPException, Request, Response
from fastapi.responses import RedirectResponse
from starlette.datastructures import UploadFile

from hangerdb.api.check import check
from hangerdb.pipeline.errors import HangerdbError
from hangerdb.report.job import job_report
from hangerdb.report.templating import link
from hangerdb.report.workbook import results_workbook
from hangerdb.warehouse.connection import Warehouse
from hangerdb.warehouse.design import Conditions
from hangerdb.warehouse.names.catalogue import catalogue_of
from hangerdb.warehouse.schedule.results import CheckedRow, Connection, ScheduleCheck, names_of
from hangerdb.warehouse.schedule.sheets import GREATEST_FILE_BYTES, ScheduleFile
from hangerdb.web.fields import CONDITIONS
from hangerdb.web.forms import Form, Sorts
from hangerdb.web.live import Live, page

router = APIRouter()
OPTIONS = ("choose", "manufacturer", "nailing", "as_of", "ignore")
NAMES = ("upload", *OPTIONS, *CONDITIONS, "project", "author", "sort", "download")
WORST_FIRST = ("error", "fails", "unavailable", "flagged", "ok")
SORTS: Sorts[CheckedRow] = {
    "id": lambda row: row.name,
    "hanger": lambda row: row.hanger or "",
    "utilisation": lambda row: row.utilisation or 0,
    "verdict": lambda row: WORST_FIRST.index(row.verdict),
}
KEPT = 8
"""So many uploads are remembered, the latest ones."""
MOST_ROWS = 1000
"""The most rows that the page lists. The workbook has them all."""
XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"

_uploads: OrderedDict[str, ScheduleFile] = OrderedDict()


@router.post("/schedule")
async def upload(request: Request) -> Response:
    """Keep the file, and go on to an address that holds the other fields."""
    sent = await request.form()
    fields = {name: text for name, text in sent.items() if isinstance(text, str) and name != "token"}
    if isinstance(file := sent.get("file"), UploadFile) and file.filename:
        fields["upload"] = key = secrets.token_urlsafe(12)
        _uploads[key] = ScheduleFile(PureWindowsPath(file.filename).name, await file.read(GREATEST_FILE_BYTES + 1))
        while len(_uploads) > KEPT:
            _uploads.popitem(last=False)
    return RedirectResponse(link("/schedule", **fields | {"upload": fields.get("upload") or "none"}), 303)


@router.get("/schedule")
def schedule_page(request: Request, live: Live) -> Response:
    """The form and the verdicts, or else the report or the workbook."""
    form = Form(request.query_params.multi_items(), NAMES, SORTS)
    key, download = form.typed.get("upload"), form.typed.get("download")
    file = _uploads.get(key or "")
    if key and not file:
        form.errors["file"] = "choose a file" if key == "none" else "the file is no longer held: choose it again"
    with live.opened() as warehouse:
        result = _result(form, warehouse, file) if file and not form.faults else None
        if file and result is not None and download:
            return _download(form, warehouse, result, PureWindowsPath(file.name).stem)
        makers = sorted(catalogue_of(warehouse).makers)
    form.typed.pop("download", None)
    answer = _answer(form, result) if result is not None else {}
    return page("schedule.html", form.status, form=form, file=file, result=result, makers=makers, **answer)


def _result(form: Form, warehouse: Warehouse, file: ScheduleFile) -> ScheduleCheck | None:
    try:
        return _checked(warehouse, file, tuple((name, form.typed[name]) for name in form.take(*OPTIONS, *CONDITIONS)))
    except HangerdbError as error:
        form.blame(error, "file")
        return None


@lru_cache(maxsize=1)
def _checked(warehouse: Warehouse, file: ScheduleFile, typed: tuple[tuple[str, str], ...]) -> ScheduleCheck:
    """Sorting and downloading need not check the rows again."""
    form = Form(typed, NAMES)
    return check(file, db=warehouse, **form.take(*OPTIONS), **form.conditions())


def _download(form: Form, warehouse: Warehouse, result: ScheduleCheck, stem: str) -> Response:
    project, author = (form.typed.get(name, "") for name in ("project", "author"))
    if form.typed["download"] == "report":
        name, kind = f"{stem}-report.html", "text/html"
        content = job_report(warehouse, result, project, author).encode("utf-8", "replace")
    elif form.typed["download"] == "workbook":
        name, kind, content = f"{stem}-checked.xlsx", XLSX, results_workbook(result, project, author)
    else:
        raise HTTPException(400, "download must be report or workbook")
    disposition = f"attachment; filename*=UTF-8''{quote(name, safe='', errors='replace')}"
    return Response(content, media_type=kind, headers={"Content-Disposition": disposition})


def _answer(form: Form, result: ScheduleCheck) -> dict[str, Any]:
    counts = Counter[str](row.verdict for row in result)
    rows = form.in_order(result.rows, SORTS)
    if len(rows) > MOST_ROWS and "sort" not in form.values:
        rows = sorted(rows, key=SORTS["verdict"])
    notes: dict[str, list[CheckedRow]] = {}
    for row in result:
        for note in row.notes:
            notes.setdefault(note, []).append(row)
    sheets = {id(row): _sheet_address(one) for one, (_, some) in result.connections.items() for row in some}
    return {
        "counts": {verdict: counts[verdict] for verdict in WORST_FIRST if counts[verdict]},
        "rows": [(row, sheets.get(id(row))) for row in rows[:MOST_ROWS]],
        "notes": {note: names_of(concerned) for note, concerned in notes.items()},
    }


def _sheet_address(connection: Connection) -> str | None:
    """The Hanger page with the same inputs. It cannot take a joist of which only one side is known."""
    size, demand = connection
    if not demand.joist and (demand.joist_width_mm or demand.joist_height_mm):
        return None
    usual = Conditions().arguments()
    stated = {name: value for name, value in demand.conditions.arguments().items() if value != usual[name]}
    stated["settings"] = " ".join(f"{name}={value}" for name, value in stated.get("settings", {}).items())
    return link("/hanger", name=size.label, nailing=demand.nailing, joist=demand.joist, **dict(demand.loads), **stated)
