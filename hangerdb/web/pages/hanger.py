"""The page of one hanger: its sketch, its curves and its calculation."""

import re

from fastapi import APIRouter, Request, Response

from hangerdb.api.capacity import capacity
from hangerdb.pipeline.errors import UsageError
from hangerdb.report.curves import capacity_curves
from hangerdb.report.sheet import sheet_context
from hangerdb.warehouse.connection import Warehouse
from hangerdb.warehouse.design import Case, Conditions
from hangerdb.warehouse.names.lookup import resolve
from hangerdb.web.forms import CONDITIONS, Form
from hangerdb.web.live import Live, page

router = APIRouter()
_ADVICE = re.compile(r"Narrow it with [^:]+")
"""It names options of the command."""
EMPTY_CHART = '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 600 280"/>'


@router.get("/hanger")
def hanger_page(request: Request, live: Live) -> Response:
    """The form, and the sheet if it names a hanger."""
    form, sheet = Form(request.query_params), {"result": None}
    candidates: list[str] = []
    if request.query_params and "name" not in form.typed:
        form.errors["name"] = "give a name or an article number, such as SBG80/120"
    if form.typed and not form.errors:
        with live.opened() as warehouse:
            try:
                sheet = sheet_context(warehouse, capacity(form.values["name"], db=warehouse, **form.connection()))
            except UsageError as error:
                candidates = _candidates(warehouse, form.values["name"])
                message = _ADVICE.sub("Name it as family, width x height and flanges", str(error))
                form.errors["name"] = "it can be more than one hanger" if candidates else message
    return page("hanger.html", 400 if form.errors else 200, form=form, candidates=candidates, **sheet)


def _candidates(warehouse: Warehouse, name: str) -> list[str]:
    try:
        return [size.label for size in resolve(warehouse, name)]
    except UsageError:
        return []


@router.get("/hanger/chart.svg")
def chart(request: Request, live: Live) -> Response:
    """Capacity against width. It is asked for apart, so that the page need not wait for it."""
    form = Form(request.query_params)
    if form.errors:
        raise UsageError("; ".join(form.errors.values()))
    with live.opened() as warehouse:
        size = resolve(warehouse, form.typed.get("name", ""))[0]
        nailing, conditions = form.values.get("nailing", "full"), Conditions(**form.take(*CONDITIONS))
        drawn = capacity_curves(warehouse, Case(size.hanger_id, size.width_mm, size.height_mm, nailing, conditions))
    return Response(drawn or EMPTY_CHART, media_type="image/svg+xml")
