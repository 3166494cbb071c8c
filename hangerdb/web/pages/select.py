"""The front page: the hangers for a joist and its loads."""

from fastapi import APIRouter, Request, Response

from hangerdb.api.select import Selection, notes_by_maker, select
from hangerdb.pipeline.errors import UsageError
from hangerdb.warehouse.connection import Warehouse
from hangerdb.warehouse.names.catalogue import catalogue_of
from hangerdb.web.forms import Form
from hangerdb.web.live import Live, page

router = APIRouter()


@router.get("/")
def select_page(request: Request, live: Live) -> Response:
    """The form, and its answer if it is filled in."""
    form = Form(request.query_params)
    with live.opened() as warehouse:
        found = _selection(form, warehouse) if request.query_params else None
        makers = sorted(catalogue_of(warehouse).makers)
    notes = notes_by_maker(found or ())
    return page("select.html", 400 if form.errors else 200, form=form, found=found, makers=makers, notes=notes)


def _selection(form: Form, warehouse: Warehouse) -> Selection | None:
    if "joist" not in form.typed:
        form.errors["joist"] = "give the joist's width x height in mm, such as 45x195"
    if form.errors:
        return None
    try:
        return select(db=warehouse, **form.connection(), **form.take("flanges", "manufacturer", "include_flagged"))
    except UsageError as error:
        form.blame(error, "down")
        return None
