"""The ETAs in the warehouse, the differences between their issues, and the makers' exports."""

from io import BytesIO
from tempfile import TemporaryDirectory
from urllib.parse import quote
from zipfile import ZIP_DEFLATED, ZipFile

from fastapi import APIRouter, Response

from hangerdb.api.diff import diff
from hangerdb.api.export import export
from hangerdb.warehouse.build.summary import summarise
from hangerdb.warehouse.diff.changes import sections
from hangerdb.warehouse.diff.snapshot import CONDITIONS
from hangerdb.warehouse.export.locales import LOCALES
from hangerdb.warehouse.review.provenance import source_file
from hangerdb.web.live import Live, page

router = APIRouter()
MOST_CHANGES = 300
"""Of each kind. The command gives them all."""


@router.get("/etas")
def etas_page(live: Live) -> Response:
    """Every issue, with its origin and coverage."""
    with live.opened() as warehouse:
        issues = summarise(warehouse)
        files = {issue.doc_id: source_file(warehouse, issue.doc_id) for issue in issues}
        expiry = dict(warehouse.connection.execute("SELECT doc_id, valid_until FROM history.documents").fetchall())
    makers = sorted({issue.manufacturer for issue in issues if issue.is_current and issue.has_hanger_data})
    return page("etas.html", issues=issues, files=files, expiry=expiry, makers=makers, locales=sorted(LOCALES))


@router.get("/diff")
def diff_page(live: Live, eta: str, old: str = "", new: str = "") -> Response:
    """What changed from one issue to another. It computes all capacities of both, and so has its own connection."""
    found = diff(eta, old=old or None, new=new or None, db=live.path)
    return page("diff.html", diff=found, sections=sections(found.changes), most=MOST_CHANGES, conditions=CONDITIONS)


@router.get("/export")
def download(live: Live, manufacturer: str, format: str = "csv", locale: str = "") -> Response:
    """One maker's export as a ZIP file."""
    content = BytesIO()
    with TemporaryDirectory() as scratch, ZipFile(content, "w", ZIP_DEFLATED) as archive:
        folders = export(scratch, manufacturer=manufacturer, format=format, locale=locale or None, db=live.path)
        for path in (path for folder in folders for path in folder.files):
            archive.write(path, path.relative_to(scratch))
    disposition = f"attachment; filename*=UTF-8''{quote(folders[0].path.name)}.zip"
    return Response(content.getvalue(), media_type="application/zip", headers={"Content-Disposition": disposition})
