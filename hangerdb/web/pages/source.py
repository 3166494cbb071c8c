"""A value where it was printed. A request names a cell, never a file: only the warehouse's own sources are read."""

from io import BytesIO
from typing import Annotated

from fastapi import APIRouter, Depends, HTTPException, Query, Response

from hangerdb.pipeline.readers.picture import render_page
from hangerdb.pipeline.readers.transcript import LINE_END, read_text
from hangerdb.warehouse.connection import Warehouse, literal
from hangerdb.warehouse.review.provenance import Place, Printed, printed_at
from hangerdb.web.crops import crop_of
from hangerdb.web.live import Live, page

router = APIRouter()
NEAR_LINES = 12
FINDINGS = """
    SELECT DISTINCT severity, rule, status, suggestion, evidence FROM history.findings
    WHERE doc_id = {doc} AND table_no = {table} AND row_no = {row} AND coalesce(col_no = {col}, true) ORDER BY ALL
"""
Index = Annotated[int, Query(ge=0, le=10**7)]


def _place(doc: str, table: Index, row: Index, col: Annotated[int | None, Query(ge=0, le=10**7)] = None) -> Place:
    return Place(doc, table, row, col)


Asked = Annotated[Place, Depends(_place)]


@router.get("/source")
def source_page(place: Asked, live: Live) -> Response:
    """The PDF page with the cell marked, or the transcript's lines."""
    with live.opened() as warehouse:
        printed = _printed(warehouse, place)
        found = warehouse.rows(FINDINGS.format(**{name: literal(value) for name, value in place._asdict().items()}))
    return page("source.html", printed=printed, lines=_lines(printed), findings=found)


@router.get("/source/page.png")
def source_image(place: Asked, live: Live, crop: bool = False) -> Response:
    """The page as a picture; with `crop`, the rows around the cell under their headings."""
    with live.opened() as warehouse:
        printed = _printed(warehouse, place)
        if printed.file.trouble or printed.page is None:
            raise HTTPException(404, printed.file.trouble or "A transcript has no pages.")
        image = crop_of(printed) if crop else render_page(printed.file.path, printed.page, printed.box)
    content = BytesIO()
    image.save(content, "PNG", compress_level=1)
    return Response(content.getvalue(), media_type="image/png")


def _printed(warehouse: Warehouse, place: Place) -> Printed:
    printed = printed_at(warehouse, place)
    if printed is None:
        raise HTTPException(404, "The warehouse has no such cell. The link may be from before a rebuild.")
    return printed


def _lines(printed: Printed) -> list[tuple[int, str]]:
    if printed.file.trouble or printed.line is None:
        return []
    lines = enumerate(LINE_END.split(read_text(printed.file.path)), start=1)
    return [(number, text) for number, text in lines if abs(number - printed.line) <= NEAR_LINES]
