"""The page of one hanger: its sketch, its curves and its calculation."""

from typing import Any

from fastapi import APIRouter, Request, Response

from hangerdb.api.capacity import capacity
from hangerdb.pipeline.errors import UsageError
from hangerdb.report.curves import capacity_curves
from hangerdb.report.sheet import sheet_context
from hangerdb.warehouse.connection import Warehouse
from hangerdb.warehouse.design import Case, Conditions, capacities
from hangerdb.warehouse.design.hanger import Capacities
from hangerdb.warehouse.names.lookup import Size, resolve
from hangerdb.web.fields import CONNECTION, MEASURED, NARROWING
from hangerdb.web.forms import Form
from hangerdb.web.live import Live, page

router = APIRouter()
NAMES = ("name", "nailing", *NARROWING, *CONNECTION, *MEASURED)
EMPTY_CHART = '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 600 280"/>'


@router.get("/hanger")
def hanger_page(request: Request, live: Live) -> Response:
    """The form, and the sheet if it names a hanger."""
    form = Form(request.query_params.multi_items(), NAMES)
    answer: dict[str, Any] = {"result": None, "candidates": {}}
    if request.query_params and "name" not in form.typed:
        form.errors["name"] = "give a name or an article number, such as SBG80/120"
    if form.typed and not form.faults:
        with live.opened() as warehouse:
            answer |= _answer(form, warehouse)
    return page("hanger.html", form.status, form=form, measurable=_measurable(form, answer["result"]), **answer)


def _answer(form: Form, warehouse: Warehouse) -> dict[str, Any]:
    try:
        sizes = _sizes(form, warehouse)
    except UsageError as error:
        form.blame(error, "name")
        return {}
    try:
        result = capacity(form.values["name"], db=warehouse, **form.take(*NARROWING), **form.connection())
    except UsageError as error:
        if len({size.hanger_id for size in sizes}) == 1:
            form.blame(error, "width" if len(sizes) > 1 else "name")
            return {}
        form.errors["name"] = "it can be more than one hanger"
        cases = [Case(size.hanger_id, size.width_mm, size.height_mm, directions=["down"]) for size in sizes]
        results = capacities(warehouse, cases, requirements=False)
        return {"candidates": {size.label: one["down"].approval for size, one in zip(sizes, results, strict=True)}}
    return sheet_context(warehouse, result)


def _sizes(form: Form, warehouse: Warehouse) -> list[Size]:
    return resolve(warehouse, form.typed.get("name", ""), **form.take(*NARROWING))


def _measurable(form: Form, result: Capacities | None) -> list[str]:
    """The fields of the measurements that are filled in, or that would give or raise a capacity that is asked for."""
    wanted = [one for one in result or () if result and one.direction in (result.case.loads or result.by_direction)]
    asked = {name for one in wanted for name in (*one.missing, *one.raised_by)}
    asked |= {need.needs for one in wanted for need in one.requirements if need.needs and need.outcome != "met"}
    asked.discard("h")  # It is the height of the joist, which has its own field.
    return [field for field, name in MEASURED.items() if name in asked or field in form.typed]


@router.get("/hanger/chart.svg")
def chart(request: Request, live: Live) -> Response:
    """Capacity against width. It is asked for apart, so that the page need not wait for it."""
    form = Form(request.query_params.multi_items(), NAMES)
    if form.faults:
        raise UsageError("; ".join(form.faults))
    with live.opened() as warehouse:
        size = _sizes(form, warehouse)[0]
        nailing, conditions = form.values.get("nailing", "full"), Conditions(**form.conditions())
        drawn = capacity_curves(warehouse, Case(size.hanger_id, size.width_mm, size.height_mm, nailing, conditions))
    return Response(drawn or EMPTY_CHART, media_type="image/svg+xml")
