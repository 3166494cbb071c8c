"""Record that someone has compared an ETA's profile with one of its issues."""

import re
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from hangerdb.api.build import BuildResult, PathLike
from hangerdb.pipeline.errors import HangerdbError, ProfileError, UsageError
from hangerdb.pipeline.profile.amendments import signed
from hangerdb.pipeline.profile.editing import ProfileFile
from hangerdb.pipeline.reading import Progress
from hangerdb.project import changing
from hangerdb.warehouse.build.summary import DocumentSummary, summarise
from hangerdb.warehouse.connection import Warehouse
from hangerdb.warehouse.diff.agreement import FactCheck, beside_clauses
from hangerdb.warehouse.diff.facts import Fact, stored_facts
from hangerdb.warehouse.diff.issues import named_issue
from hangerdb.warehouse.diff.text import prose_of, text_changes
from hangerdb.warehouse.diff.wording import TextChange


@dataclass(frozen=True)
class ConfirmResult:
    """An issue that is now confirmed."""

    document: DocumentSummary
    profile: Path
    """The file that holds the record."""
    build: BuildResult
    doubts: list[FactCheck]
    """The profile's facts that the text of the issue still seems to state otherwise."""
    conditions: list[TextChange] = field(default_factory=list)
    """The sentences that name another timber or fastener than before. Results follow them only if the profile does."""

    @property
    def warnings(self) -> list[str]:
        """The doubts and the conditions, in words."""
        doubts = [
            f"compare {check.fact.title} again: {check.doubt} ({check.sentences[0].place})."
            " Confirm again with --set to change it."
            for check in self.doubts
            if check.fact
        ]
        return doubts + [
            f"a condition has changed: {change.summary} ({change.shown.place}). Results follow it only if the"
            " profile's rules for these hangers do."
            for change in self.conditions
        ]


def confirm(
    eta: str,
    *,
    by: str,
    reason: str | None = None,
    settings: Mapping[str, object] | None = None,
    accept_losses: bool = False,
    db: PathLike | None = None,
    force: bool = False,
    progress: Progress | None = None,
) -> ConfirmResult:
    """Record that the profile holds for the latest issue, or for `ETA@DATE`, and rebuild. A failure changes nothing.

    `settings` are what this issue states otherwise: keys of the profile's `[design]`, or coefficients of its rules, as
    in `{"density_cap_kg_m3": 420, "Eq 35: 0.9": 0.7}`. Earlier issues keep their own.
    `accept_losses` lets an issue answer that is held back.
    """
    if not (by or "").strip():
        raise UsageError('say who has compared the profile with the ETA: --by "Your Name"')
    with changing(db, force=force) as project:
        with Warehouse(project.path) as warehouse:
            doc_id = named_issue(warehouse, eta)
            documents = summarise(warehouse)
            _, following = _confirmed_around(documents, doc_id)
            later = {each: stored_facts(warehouse.connection, each) for each in following}
        document = _issue(documents, doc_id)
        sha256, source = next((each.sha256, each.path) for each in project.sources if each.doc_id == doc_id)
        _require_ready(document, source, accept_losses=accept_losses)
        path = project.profile_file(document.eta)
        file = ProfileFile(path, document.eta)
        issue = document.issued or doc_id.partition("@")[2]
        is_draft = document.profile == "unconfirmed"
        if is_draft:
            file.set(["confirmed"], True)
            file.set(["checked_issues"], [issue])
        within = [] if is_draft or not document.issued else ["from_issue", str(issue)]
        for key, value in (settings or {}).items():
            file.set([*within, *_keys(key)], _typed(value))
        record = {"issue": issue, **signed(by, reason), "sha256": sha256, "accept_losses": accept_losses or None}
        file.append("confirmations", record)
        project.write(path, file.content())

        def check(new: Warehouse) -> None:
            _require_confirmed(new, doc_id, path)
            _require_same(later if settings else {}, new)

        try:
            built = project.rebuild(check=check, progress=progress)
        except ProfileError as error:
            raise (UsageError if settings else ProfileError)(f"{error}\nNothing was changed.") from error
        with Warehouse(project.path) as warehouse:
            text = prose_of(warehouse.connection, doc_id)
            doubts = [
                check for check in beside_clauses(stored_facts(warehouse.connection, doc_id), text) if check.doubt
            ]
            earlier, _ = _confirmed_around(built.documents, doc_id)
            before = prose_of(warehouse.connection, earlier[-1]) if earlier else []
    conditions = [change for change in text_changes(before, text, []) if change.names_other_material]
    return ConfirmResult(_issue(built.documents, doc_id), path, built, doubts, conditions)


def _confirmed_around(documents: list[DocumentSummary], doc_id: str) -> tuple[list[str], list[str]]:
    """The confirmed issues of the same ETA that come before this one, and those that follow it."""
    issues = [
        each.doc_id
        for each in documents
        if doc_id.startswith(each.eta) and (each.profile == "checked" or each.doc_id == doc_id)
    ]
    at = issues.index(doc_id)
    return issues[:at], issues[at + 1 :]


def _issue(documents: list[DocumentSummary], doc_id: str) -> DocumentSummary:
    return next(document for document in documents if document.doc_id == doc_id)


def _require_ready(document: DocumentSummary, source: Path, *, accept_losses: bool) -> None:
    if document.held_back and not accept_losses:
        raise HangerdbError(
            f"{document.doc_id} is held back: {document.held_back}. Nothing was changed.\n"
            f"`hangerdb findings --eta {document.doc_id}` shows what was not understood."
            " If the lost values are really no longer in the ETA, add --accept-losses."
        )
    if document.profile == "none":
        step = f"`hangerdb add {source}` drafts one." if document.has_hanger_data else "It has no hanger data."
        raise HangerdbError(f"{document.eta} has no profile to confirm. {step}")


def _require_confirmed(warehouse: Warehouse, doc_id: str, path: Path) -> None:
    if _issue(summarise(warehouse), doc_id).profile != "checked":
        raise ProfileError(f"{path}: this or another profile of the ETA says `confirmed = false`")


def _require_same(facts: Mapping[str, list[Fact]], new: Warehouse) -> None:
    for doc_id, before in facts.items():
        if stored_facts(new.connection, doc_id) != before:
            raise ProfileError(
                f"this would also change {doc_id}, which is confirmed. Confirm that issue first, with its own values"
                " for these keys."
            )


def _keys(key: str) -> list[str]:
    """`density_cap_kg_m3` is a key of `[design]`; `families.BSN.thickness_mm` names its own table.

    `Eq 35: 0.9` is a coefficient of the design rules.
    """
    clause, _, number = key.rpartition(":")
    if clause:
        return ["coefficients", clause.strip(), number.strip().replace(",", ".")]
    keys = [part.strip() for part in key.split(".")]
    return keys if keys[0] in ("design", "families") else ["design", *keys]


def _typed(value: object) -> object:
    """A value as it was typed: a number, with a point or a comma; `true`; a TOML list; else text."""
    if not isinstance(value, str):
        return value
    text = re.sub(r"^(\d+),(\d{1,2})$", r"\1.\2", value.strip())
    try:
        return tomllib.loads(f"value = {text.lower() if text.lower() in ('true', 'false') else text}")["value"]
    except (ValueError, RecursionError):
        return text
