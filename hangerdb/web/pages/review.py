"""The queue of findings, each with its cell, its series and the answers that it can take."""

import math
from collections import Counter
from collections.abc import Mapping
from typing import Annotated, Any
from urllib.parse import unquote

from fastapi import APIRouter, Query, Request, Response
from pydantic import BaseModel

from hangerdb.pipeline.errors import UsageError
from hangerdb.pipeline.profile.amendments import AS_PRINTED, signed
from hangerdb.pipeline.profile.labels import MEANINGS
from hangerdb.report.plots import series_plot
from hangerdb.validation.schemas.evidence import SEVERITIES
from hangerdb.warehouse.build.summary import summarise
from hangerdb.warehouse.connection import Warehouse
from hangerdb.warehouse.diff.text import prose_of
from hangerdb.warehouse.names.catalogue import catalogue_of
from hangerdb.warehouse.review.answers import AS_SUGGESTED, values_for, why_no_value
from hangerdb.warehouse.review.corrections import correction_toml
from hangerdb.warehouse.review.findings import UNKNOWN_LABEL, entry_of, key_from, label_key, under_review
from hangerdb.warehouse.review.meanings import mentions, open_questions
from hangerdb.warehouse.review.provenance import Place, places, printed_at
from hangerdb.warehouse.review.queue import OPEN, Item, Stage, progress, queue
from hangerdb.warehouse.review.series import series_of
from hangerdb.warehouse.review.values import Doubted, Values
from hangerdb.web.live import Live, LiveWarehouse, page
from hangerdb.web.sign_off import is_waiting, profiles_of, sign_off

router = APIRouter()
PER_PAGE = 6
NAME_COOKIE = "hangerdb_by"


class View(BaseModel):
    """Which part of the queue is shown."""

    eta: str = ""
    stage: str = ""
    severity: str = ""
    rule: str = ""
    like: str = ""
    """List, cell by cell, the findings that say this."""
    page: int = 1
    notice: str = ""


Shown = Annotated[View, Query()]


@router.get("/review")
def review_page(request: Request, live: Live, view: Shown) -> Response:
    """One page of the queue."""
    return queue_page(request, live, view)


def queue_page(
    request: Request, live: LiveWarehouse, view: View, error: str | None = None, typed: Mapping[str, Any] | None = None
) -> Response:
    """The page. After a form was refused, it has the `error` and what was `typed`."""
    for name, known in (("stage", Stage.__members__), ("severity", SEVERITIES)):
        if getattr(view, name) not in ("", *known):
            raise UsageError(f"unknown {name} {getattr(view, name)!r}: choose from {', '.join(known)}")
    with live.opened() as warehouse:
        documents = summarise(warehouse)
        shown = {each.doc_id for each in documents if each.is_current or each.held_back}
        issues = catalogue_of(warehouse).in_force(view.eta) if view.eta else shown
        items = queue(warehouse, issues, each=bool(view.like))
        found = [item for item in items if _is_shown(item, view)]
        pages = max(1, math.ceil(len(found) / PER_PAGE))
        number = min(max(view.page, 1), pages)
        values = Values(warehouse)
        cards = [_card(warehouse, values, each, live) for each in found[(number - 1) * PER_PAGE : number * PER_PAGE]]
        latest = set(under_review(warehouse)) & set(issues) or issues
        profiles = profiles_of(warehouse)
        waiting = [
            sign_off(warehouse, each, profiles.get(each.eta))
            for each in documents
            if each.doc_id in latest and is_waiting(each)
        ]
    etas = {each.eta for each in documents if each.doc_id in issues}
    labels = [
        {"eta": eta, "label": label, "meaning": meaning, "key": label_key(eta, label)}
        for eta in sorted(etas & profiles.keys())
        for label, meaning in profiles[eta].labels.items()
    ]
    return page(
        "review.html",
        400 if error else 200,
        chosen=view.model_dump(exclude={"page", "notice"}),
        notice=request.app.state.notices.get(view.notice),
        error=error,
        typed=typed or {},
        name=signer(request),
        read_only=live.read_only,
        issues=documents,
        selected=issues if view.eta else (),
        waiting=waiting,
        unanswered={item.findings[0]["doc_id"] for item in items if item.entry.rule == UNKNOWN_LABEL},
        labels=labels,
        meanings=MEANINGS,
        stages={stage: sum(item.stage == stage for item in items) for stage in Stage},
        open_stages=OPEN,
        severities=Counter(item.entry.severity for item in items),
        rules=sorted({item.entry.rule for item in items}),
        progress=progress(items),
        cards=cards,
        total=len(found),
        number=number,
        pages=pages,
    )


def signer(request: Request) -> str:
    """The name that was given last in this browser, or else the login name."""
    return unquote(request.cookies.get(NAME_COOKIE, "")) or str(signed(None, None)["by"] or "")


def _is_shown(item: Item, view: View) -> bool:
    pairs = ((view.stage, item.stage.name), (view.severity, item.entry.severity), (view.rule, item.entry.rule))
    return all(wanted in ("", own) for wanted, own in pairs) and view.like in ("", view.like and _statement(item))


def _statement(item: Item) -> str:
    """Stays the same while the cells of a block are decided one by one."""
    return key_from(*(item.findings[0][name] for name in ("doc_id", "rule", "family", "flanges", "evidence")))


def _card(warehouse: Warehouse, values: Values, item: Item, live: LiveWarehouse) -> dict[str, Any]:
    entry, first = item.entry, item.findings[0]
    place = _place(warehouse, first)
    series = series_of(warehouse, entry.finding_id)
    cells = values.touched_by(item.findings)
    fields = list(dict.fromkeys(cell.column.name for cell in cells))
    is_label = entry.rule == UNKNOWN_LABEL
    return {
        "finding": entry,
        "stage": item.stage,
        "issue": first["doc_id"],
        "printed": printed_at(warehouse, place) if place else None,
        "plot": series and series_plot(series, is_mended=entry.status in ("repaired", "corrected")),
        "like": _statement(item),
        "members": [(entry_of([each], each=True), _cell(each)) for each in item.findings] if entry.count > 1 else [],
        "cells": len(cells),
        "other_doubts": {rule: text for cell in cells for rule, text in cell.doubts.items() if rule != entry.rule},
        "questions": open_questions(entry.evidence) if is_label else [],
        "mentions": mentions(entry.printed or "", prose_of(warehouse.connection, first["doc_id"])) if is_label else [],
        "answers": [answer for answer in (AS_PRINTED, AS_SUGGESTED) if cells and _fits(answer, cells)],
        "fields": [name for name in fields if not why_no_value([each for each in cells if each.column.name == name])],
        "names_field": len(fields) > 1,
        "can_undo": bool(first.get("decision") or any(cell.decisions for cell in cells)),
        "correction": correction_toml(warehouse, entry.finding_id) if live.read_only else None,
    }


def _cell(finding: Mapping[str, Any]) -> Place | None:
    where = (finding[name] for name in ("doc_id", "table_no", "row_no", "col_no"))
    return None if finding["row_no"] is None else Place(*where)


def _place(warehouse: Warehouse, finding: Mapping[str, Any]) -> Place | None:
    """The finding's cell; for a value without one, its row."""
    if (cell := _cell(finding)) or finding["row_id"] is None:
        return cell
    return next(iter(places(warehouse, [(finding["row_id"], finding["field"])]).values()), None)


def _fits(answer: str, cells: list[Doubted]) -> bool:
    try:
        return bool(values_for(answer, cells))
    except UsageError:
        return False
