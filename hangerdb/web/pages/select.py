"""The front page: the hangers for a joist and its loads."""

from typing import Any

from fastapi import APIRouter, Request, Response

from hangerdb.api.select import Selection, select
from hangerdb.pipeline.errors import UsageError
from hangerdb.warehouse.connection import Warehouse
from hangerdb.warehouse.design.standards import DIRECTIONS
from hangerdb.warehouse.names.catalogue import catalogue_of
from hangerdb.warehouse.selection import advice
from hangerdb.warehouse.selection.ranking import Recommendation
from hangerdb.warehouse.selection.reasons import nearness
from hangerdb.web.fields import CONNECTION
from hangerdb.web.forms import Form, Sorts
from hangerdb.web.live import Live, page

router = APIRouter()
FILTERS = ("flanges", "manufacturer", "include_flagged")
NAMES = (*CONNECTION, *FILTERS, "nailing", "all", "sort")
SORTS: Sorts[Recommendation] = {
    "hanger": lambda row: row.choice.hanger,
    "maker": lambda row: row.choice.maker,
    "nails": lambda row: row.choice.n_nails or 0,
    "down": lambda row: row.choice.down_r_d_kn or 0,
    "up": lambda row: row.choice.up_r_d_kn or 0,
    "lateral": lambda row: row.choice.lateral_r_d_kn or 0,
    "axial": lambda row: row.choice.axial_r_d_kn or 0,
    "utilisation": lambda row: row.choice.utilisation or 0,
}


@router.get("/")
def select_page(request: Request, live: Live) -> Response:
    """The form, and its answer if it is filled in."""
    form = Form(request.query_params.multi_items(), NAMES, SORTS)
    with live.opened() as warehouse:
        found = _selection(form, warehouse) if request.query_params else None
        makers = sorted(catalogue_of(warehouse).makers)
    answer = _answer(form, found) if found is not None else {}
    return page("select.html", form.status, form=form, found=found, makers=makers, **answer)


def _selection(form: Form, warehouse: Warehouse) -> Selection | None:
    if "joist" not in form.typed:
        form.errors["joist"] = "give the joist's width x height in mm, such as 45x195"
    elif not (form.faults or any(form.take(*DIRECTIONS).values())):
        form.errors["down"] = "give at least one design load, in kN"
    if form.faults:
        return None
    try:
        return select(db=warehouse, **form.connection(), **form.take(*FILTERS))
    except UsageError as error:
        form.blame(error, "down")
        return None


def _answer(form: Form, found: Selection) -> dict[str, Any]:
    rows = [Recommendation(one) for one in found] if form.values.get("all") else found.recommended
    shown = [row.choice for row in rows]
    return {
        "rows": form.in_order(rows, SORTS),
        "wanting": advice.wanting_input(shown),
        "unchecked": advice.still_to_check(shown),
        "notes": advice.notes(shown, found.conditions),
        "key_to_nails": advice.key_to_nails(shown),
        "left_out": sorted(found.left_out, key=nearness),
        "n_flagged": sum(one.verdict == "flagged" for one in found.left_out),
    }
