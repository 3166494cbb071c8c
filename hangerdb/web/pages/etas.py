"""The ETAs in the warehouse, the differences between their issues, and the makers' exports."""

from datetime import date
from io import BytesIO
from tempfile import TemporaryDirectory
from typing import Annotated
from urllib.parse import quote
from zipfile import ZIP_DEFLATED, ZipFile

from fastapi import APIRouter, HTTPException, Query, Request, Response

from hangerdb.api.diff import diff
from hangerdb.api.export import export
from hangerdb.pipeline.readers.picture import render_page
from hangerdb.warehouse.build.summary import summarise
from hangerdb.warehouse.connection import literal
from hangerdb.warehouse.diff.causes import by_section
from hangerdb.warehouse.diff.issues import named_issue
from hangerdb.warehouse.diff.snapshot import CONDITIONS
from hangerdb.warehouse.export.locales import LOCALES
from hangerdb.warehouse.review.findings import under_review
from hangerdb.warehouse.review.meanings import read_tables
from hangerdb.warehouse.review.provenance import places, source_file
from hangerdb.web.live import Live, page
from hangerdb.web.pages.review import signer
from hangerdb.web.sign_off import FACTS, is_waiting, profiles_of, sign_off

router = APIRouter()
MOST_ROWS = 100
"""Of each cause. The command gives them all."""
MARGIN_PT = 24
SCALE = 1.75
Edge = Annotated[float, Query(ge=-20_000, le=20_000)]


@router.get("/etas")
def etas_page(live: Live) -> Response:
    """Every issue, with its origin, standing and coverage."""
    with live.opened() as warehouse:
        issues = summarise(warehouse)
        files = {issue.doc_id: source_file(warehouse, issue.doc_id) for issue in issues}
    makers = sorted({issue.manufacturer for issue in issues if issue.is_current and issue.has_hanger_data})
    return page("etas.html", issues=issues, files=files, today=date.today(), makers=makers, locales=sorted(LOCALES))


@router.get("/diff")
def diff_page(request: Request, live: Live, eta: str, old: str = "", new: str = "") -> Response:
    """What changed from one issue to another, old beside new."""
    with live.opened() as warehouse:
        found = diff(eta, old=old or None, new=new or None, db=warehouse)
        issues = [one for one in summarise(warehouse) if one.doc_id in (found.old, found.text_against, found.new)]
        (issue,) = (one for one in issues if one.doc_id == found.new)
        pictured = [
            one.doc_id
            for one in issues
            if one.origin != "transcript" and not source_file(warehouse, one.doc_id).trouble
        ]
        sections = by_section(causes := found.causes)
        first = [cause.rows[0] for cause in causes if cause.rows]
        values = [(row, c.field) for c in first if c.field and c.old_row_id for row in (c.old_row_id, c.row["row_id"])]
        cells = places(warehouse, values)
        waits = is_waiting(issue) and issue.doc_id in under_review(warehouse)
        waiting = sign_off(warehouse, issue, profiles_of(warehouse).get(issue.eta)) if waits else None
        tables = read_tables(warehouse, issue.doc_id) if waits or not found.old else []
    return page(
        "diff.html",
        diff=found,
        issue=issue,
        pictured=pictured,
        cells=cells,
        sections=sections,
        most=MOST_ROWS,
        conditions=CONDITIONS,
        tables=tables,
        waiting=waiting,
        labels=FACTS,
        read_only=live.read_only,
        name=signer(request),
    )


@router.get("/diff/page.png")
def text_image(
    live: Live, doc: str, page_no: int, left: Edge, top: Edge, right: Edge, bottom: Edge, whole: bool = False
) -> Response:
    """A paragraph, marked on its page. A request names an issue, never a file."""
    with live.opened() as warehouse:
        doc_id = named_issue(warehouse, doc)
        file = source_file(warehouse, doc_id)
        has_page = f"FROM history.documents WHERE doc_id = {literal(doc_id)} AND {page_no} BETWEEN 1 AND pages"
        if file.trouble or not (warehouse.rows(has_page) and left <= right and top <= bottom):
            raise HTTPException(404, file.trouble or "The issue has no such page or place.")
        image = render_page(file.path, page_no, (left, top, right, bottom), scale=SCALE)
    if not whole:
        low = min(max(round((bottom + MARGIN_PT) * SCALE), 1), image.height)
        image = image.crop((0, min(max(round((top - MARGIN_PT) * SCALE), 0), low - 1), image.width, low))
    content = BytesIO()
    image.save(content, "PNG", compress_level=1)
    return Response(content.getvalue(), media_type="image/png")


@router.get("/export")
def download(live: Live, manufacturer: str, format: str = "csv", locale: str = "") -> Response:
    """One maker's export as a ZIP file."""
    content = BytesIO()
    with TemporaryDirectory() as scratch, ZipFile(content, "w", ZIP_DEFLATED) as archive, live.opened() as warehouse:
        folders = export(scratch, manufacturer=manufacturer, format=format, locale=locale or None, db=warehouse)
        for path in (path for folder in folders for path in folder.files):
            archive.write(path, path.relative_to(scratch))
    disposition = f"attachment; filename*=UTF-8''{quote(folders[0].path.name)}.zip"
    return Response(content.getvalue(), media_type="application/zip", headers={"Content-Disposition": disposition})
