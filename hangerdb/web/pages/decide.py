"""The forms of the Review page. Each calls the function behind a command, and so writes the same records."""

import re
import shutil
from pathlib import Path, PureWindowsPath
from tempfile import TemporaryDirectory
from typing import Annotated, Literal
from urllib.parse import quote

from fastapi import APIRouter, Form, Request, Response, UploadFile
from fastapi.responses import RedirectResponse
from pydantic import BaseModel

from hangerdb.api.add import AddResult, add
from hangerdb.api.confirm import confirm
from hangerdb.api.findings import findings
from hangerdb.api.settle import Settlement, settle
from hangerdb.pipeline.errors import HangerdbError, UsageError
from hangerdb.pipeline.sources import DOCUMENT_SUFFIXES
from hangerdb.report.templating import link
from hangerdb.web.live import LiveWarehouse, Writable
from hangerdb.web.notices import Notice
from hangerdb.web.pages.review import NAME_COOKIE, Shown, View, queue_page

router = APIRouter()
YEAR = 365 * 24 * 3600
_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?", re.IGNORECASE)


class Answered(BaseModel):
    """The form under a finding."""

    key: str
    answer: Literal["as_printed", "as_suggested", "value", "meaning", "undo"]
    issue: str = ""
    suggestion: str = ""
    """The one that the page showed."""
    value: str = ""
    field: str = ""
    words: list[str] = []
    by: str = ""
    reason: str = ""


class Confirmed(BaseModel):
    """The form under an issue that waits."""

    issue: str
    by: str = ""
    reason: str = ""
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
                settings=_settings(form.settings),
                accept_losses=form.accept_losses,
                db=live.path,
            )
    except HangerdbError as error:
        return queue_page(request, live, view, str(error), form.model_dump() | {"form": form.issue})
    lines = [f"Confirmed: {form.issue}. The record is in {result.profile}."]
    conflicts = result.document.profile_conflicts
    lines += [f"Its results stay flagged while {conflicts}."] if conflicts else []
    return _onward(request, view, Notice(lines, bool(conflicts)), form.by)


@router.post("/review/add")
def add_document(request: Request, live: Writable, view: Shown, file: UploadFile) -> Response:
    """Take in an ETA. The name that the browser sends is used only for the file in the project's folder."""
    with TemporaryDirectory(prefix="hangerdb-", ignore_cleanup_errors=True) as scratch:
        try:
            path = Path(scratch, _file_name(file.filename or ""))
            with path.open("wb") as copy:
                shutil.copyfileobj(file.file, copy)
            with live.opened():
                result = add(path, folder=None, db=live.path)
        except HangerdbError as error:
            message = re.sub(re.escape(scratch) + r"[/\\]", "", str(error))
            return queue_page(request, live, view, message, {"form": "add"})
    return _onward(request, View(eta=result.document.doc_id), _added(result))


def _settle(live: LiveWarehouse, form: Answered) -> Settlement:
    if form.value.strip() and form.answer in ("as_printed", "as_suggested"):
        raise UsageError(f'You typed {form.value}. Press "Use this value", or empty the field first.')
    value = {"value": form.value, "meaning": ", ".join(filter(str.strip, form.words))}.get(form.answer)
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


def _settings(text: str) -> dict[str, object]:
    """`seat_nails=1; density_cap_kg_m3=420`."""
    parts = [part.partition("=") for part in text.split(";") if part.strip()]
    if wrong := [key for key, _, value in parts if not (key.strip() and value.strip())]:
        raise UsageError(f'"{wrong[0].strip()}": write each fact as KEY=VALUE, with ; between them.')
    return {key.strip(): value.strip() for key, _, value in parts}


def _file_name(sent: str) -> str:
    """A name without folders, that any system can store."""
    name = PureWindowsPath(sent)
    if name.suffix.lower() not in DOCUMENT_SUFFIXES:
        raise UsageError(f"{name.name or 'No file was chosen'}: give the ETA as a PDF. Nothing was added.")
    stem = re.sub(r"[^\w .()+-]", "_", name.stem)[:60].strip(" .") or "ETA"
    return f"{'ETA_' * bool(_DEVICE.fullmatch(stem))}{stem}{name.suffix.lower()}"


def _added(result: AddResult) -> Notice:
    document = result.document
    lines = [f"Added {document.doc_id}, {document.manufacturer}, as {result.path}."]
    if document.held_back:
        lines.append(f"It is held back: {document.held_back}. The earlier issue goes on answering, flagged.")
    elif document.file_name != result.path.name:
        lines = result.to_confirm
    elif not document.has_hanger_data:
        lines.append("No hanger data was found in it.")
    else:
        lines.append(f"Tables: {document.tables_loaded} loaded, {document.tables_unrecognised} not understood.")
    is_warning = bool(result.held_back or document.tables_unrecognised) or not document.has_hanger_data
    return Notice(lines, is_warning, compare=document.doc_id if result.diff.old else None)


def _onward(request: Request, view: View, notice: Notice, by: str = "") -> Response:
    """Back to the queue by GET, so that a reload does not post again."""
    name = request.app.state.notices.keep(notice)
    response = RedirectResponse(link("/review", **view.model_dump(exclude_defaults=True) | {"notice": name}), 303)
    if by.strip():
        response.set_cookie(NAME_COOKIE, quote(by.strip()[:200]), YEAR, httponly=True, samesite="strict")
    return response
