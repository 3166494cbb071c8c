"""The forms of the Review page. Each calls the function behind a command, and so writes the same records."""

from collections import Counter
from typing import Annotated, Literal
from urllib.parse import quote

from fastapi import APIRouter, Form, Request, Response, UploadFile
from fastapi.responses import RedirectResponse
from pydantic import BaseModel

from hangerdb.api.add import AddResult, add
from hangerdb.api.confirm import confirm
from hangerdb.api.findings import findings
from hangerdb.api.remove import remove
from hangerdb.api.settle import Settlement, settle
from hangerdb.pipeline.errors import HangerdbError, UsageError
from hangerdb.pipeline.sources import DOCUMENT_SUFFIXES
from hangerdb.report.templating import link
from hangerdb.validation.schemas import DATA_TABLES
from hangerdb.warehouse.diff.issues import named_issue
from hangerdb.warehouse.review.findings import UNKNOWN_LABEL
from hangerdb.warehouse.review.provenance import source_file
from hangerdb.web.live import LiveWarehouse, Writable
from hangerdb.web.notices import Notice
from hangerdb.web.pages.review import NAME_COOKIE, Shown, View, queue_page
from hangerdb.web.sign_off import changed_facts
from hangerdb.web.uploads import saved

router = APIRouter()
YEAR = 365 * 24 * 3600
ANSWER_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm")


class Answered(BaseModel):
    """The form under a finding."""

    key: str
    answer: Literal["as_printed", "as_suggested", "value", "meaning", "ignore", "undo"]
    issue: str = ""
    suggestion: str = ""
    """The one that the page showed."""
    value: str = ""
    field: str = ""
    words: list[str] = []
    other_words: str = ""
    by: str = ""
    reason: str = ""


class Confirmed(BaseModel):
    """The form under an issue that waits."""

    issue: str
    by: str = ""
    reason: str = ""
    fact_key: list[str] = []
    fact_before: list[str] = []
    fact: list[str] = []
    settings: str = ""
    compared: bool = False
    accept_losses: bool = False


@router.post("/review/settle")
def settle_finding(request: Request, live: Writable, view: Shown, form: Annotated[Answered, Form()]) -> Response:
    """Decide one entry, or take a decision back."""
    try:
        result = _settle(live, form)
    except HangerdbError as error:
        message = str(error).removeprefix(f"finding {form.key}: ")
        return queue_page(request, live, view, message, form.model_dump() | {"form": form.key})
    (done,) = result.answers
    lines = [f"{done.outcome.capitalize()}: {done.words}", *filter(None, [done.detail])]
    undo = {"key": done.key, "issue": form.issue} if done.outcome == "applied" else {}
    return _onward(request, view, Notice(lines, bool(done.detail), undo), form.by)


@router.post("/review/confirm")
def confirm_issue(request: Request, live: Writable, view: Shown, form: Annotated[Confirmed, Form()]) -> Response:
    """Record that the profile holds for an issue."""
    try:
        if not (form.compared and form.by.strip()):
            raise UsageError("Give your name, and tick that you have compared the profile with this issue.")
        with live.opened():
            result = confirm(
                form.issue,
                by=form.by,
                reason=form.reason,
                settings=changed_facts(form.fact_key, form.fact_before, form.fact, form.settings),
                accept_losses=form.accept_losses,
                db=live.path,
            )
    except HangerdbError as error:
        return queue_page(request, live, view, str(error), form.model_dump() | {"form": form.issue})
    conflicts = result.document.profile_conflicts
    warnings = [f"Its results stay flagged while {conflicts}."] if conflicts else []
    warnings += [f"Look again at {check.fact.name}: {check.doubt}." for check in result.doubts if check.fact]
    warnings += [
        f"Change the profile's rule for this: {each.summary} ({each.shown.place})." for each in result.conditions
    ]
    lines = [f"Confirmed: {form.issue}. The record is in {result.profile}.", *warnings]
    return _onward(request, view, Notice(lines, bool(warnings)), form.by)


@router.post("/review/remove")
def remove_issue(request: Request, live: Writable, view: Shown, issue: Annotated[str, Form()]) -> Response:
    """Take an issue out again."""
    try:
        with live.opened() as warehouse:
            result = remove(named_issue(warehouse, issue), db=live.path)
    except HangerdbError as error:
        return queue_page(request, live, view, str(error), {"form": "remove"})
    return _onward(request, View(), Notice([f"Removed {result.doc_id}. Its file is kept as {result.path}."]))


@router.post("/review/add")
def add_document(request: Request, live: Writable, view: Shown, file: UploadFile) -> Response:
    """Take in an ETA."""
    try:
        with saved(file, DOCUMENT_SUFFIXES, "the ETA as a PDF") as path, live.opened():
            result = add(path, folder=None, db=live.path)
    except HangerdbError as error:
        return queue_page(request, live, view, str(error), {"form": "add"})
    return _onward(request, View(eta=result.document.doc_id), _added(result))


@router.post("/review/draft")
def draft_profile(request: Request, live: Writable, view: Shown, issue: Annotated[str, Form()]) -> Response:
    """Give a profile to an ETA that came in by a build."""
    try:
        with live.opened() as warehouse:
            result = add(source_file(warehouse, named_issue(warehouse, issue)).path, folder=None, db=live.path)
    except HangerdbError as error:
        return queue_page(request, live, view, str(error), {"form": "draft"})
    return _onward(request, View(eta=result.document.doc_id), _added(result))


@router.post("/review/answers")
def take_answers(
    request: Request, live: Writable, view: Shown, file: UploadFile, by: Annotated[str, Form()] = ""
) -> Response:
    """Decide by the answers in a returned file."""
    try:
        with saved(file, ANSWER_SUFFIXES, "the findings as CSV or as a workbook") as path, live.opened():
            result = settle(from_file=path, by=by, db=live.path)
    except HangerdbError as error:
        return queue_page(request, live, view, str(error), {"form": "answers", "by": by})
    counts = Counter(answer.outcome for answer in result.answers)
    lines = [f"Answers: {', '.join(f'{count} {outcome}' for outcome, count in counts.items())}."]
    lines += [
        " ".join(filter(None, (f"{each.outcome.capitalize()}, {each.place}:", each.words, each.detail)))
        for each in sorted(result.answers, key=lambda each: not each.detail)
    ]
    return _onward(request, view, Notice(lines, any(each.detail for each in result.answers)), by)


def _settle(live: LiveWarehouse, form: Answered) -> Settlement:
    if form.value.strip() and form.answer in ("as_printed", "as_suggested"):
        raise UsageError(f'You typed {form.value}. Press "Use this value", or empty the field first.')
    meaning = ", ".join(filter(str.strip, [*form.words, form.other_words]))
    if meaning and form.answer == "ignore":
        raise UsageError(f'You chose {meaning}. Press "Use this meaning", or take that choice back first.')
    value = {"value": form.value, "meaning": meaning, "ignore": "ignore"}.get(form.answer)
    if value == "":
        raise UsageError("Type the value first." if form.answer == "value" else "Choose what the label means first.")
    with live.opened() as warehouse:
        if form.answer == "as_suggested":
            now = (findings(form.issue or None, each=each, db=warehouse) for each in (False, True))
            if (form.key, form.suggestion) not in {(one.key, one.suggestion) for found in now for one in found}:
                raise UsageError("The finding has changed since the page was shown. Look at it again.")
        return settle(
            form.key,
            as_printed=form.answer == "as_printed",
            as_suggested=form.answer == "as_suggested",
            value=value,
            undo=form.answer == "undo",
            field=form.field if form.answer == "value" and form.field else None,
            eta=form.issue or None,
            by=form.by,
            reason=form.reason,
            db=live.path,
        )


def _added(result: AddResult) -> Notice:
    document = result.document
    if document.file_name != result.path.name and not document.held_back:
        return Notice(result.to_confirm, is_warning=True)
    labels = len({finding.key for finding in result.findings if finding.rule == UNKNOWN_LABEL})
    lost = sum(change.change == "removed" and change.view in DATA_TABLES for change in result.diff.changes)
    counts = {
        "hangers": document.hangers,
        "rows of form factors": document.form_factors,
        "printed capacities": document.tabulated_capacities,
    }
    loaded = ", ".join(f"{count} {name}" for name, count in counts.items() if count)
    warnings = {
        f"It is held back: {document.held_back}. The earlier issue goes on answering, flagged.": document.held_back,
        f"Tables that were not understood: {document.tables_unrecognised}.": document.tables_unrecognised,
        f"Labels that were not understood: {labels}. Say below what they mean.": labels,
        f"It lacks {lost} rows of the earlier issue.": lost,
        "No hanger data was found in it.": not (document.has_hanger_data or labels),
    }
    lines = [f"Added {document.doc_id}, {document.manufacturer}, as {result.path}."]
    lines += [f"It has {loaded}."] if loaded else []
    lines += [text for text, applies in warnings.items() if applies]
    return Notice(lines, any(warnings.values()), compare=document.doc_id if result.diff.old else None)


def _onward(request: Request, view: View, notice: Notice, by: str = "") -> Response:
    """Back to the queue by GET, so that a reload does not post again."""
    name = request.app.state.notices.keep(notice)
    response = RedirectResponse(link("/review", **view.model_dump(exclude_defaults=True) | {"notice": name}), 303)
    if by.strip():
        response.set_cookie(NAME_COOKIE, quote(by.strip()[:200]), YEAR, httponly=True, samesite="strict")
    return response
