"""What is left to do after an ETA was added."""

import re
from collections.abc import Mapping, Sequence
from pathlib import Path

from hangerdb.warehouse.build.summary import DocumentSummary
from hangerdb.warehouse.review.findings import Finding


def left_to_confirm(
    document: DocumentSummary, findings: Sequence[Finding], drafted: Path | None, settings: Mapping[str, float]
) -> list[str]:
    """The steps, each with its command. `settings` are what the text states otherwise than the profile."""
    if document.held_back:
        return _while_held_back(document)
    if not (document.has_hanger_data or document.tables_unrecognised):
        return []
    steps = []
    if document.tables_unrecognised:
        steps.append(
            f"See why {_counted(document.tables_unrecognised, 'table')} gave no data:\n"
            f"hangerdb findings --eta {document.doc_id} --rule unrecognised_table"
        )
    if doubts := sum(
        each.status in ("suspect", "missing") and each.rule != "text_against_profile" for each in findings
    ):
        steps.append(
            f"Compare {_counted(doubts, 'finding')} in doubt with the ETA. Decide with `hangerdb settle`, or under"
            f" Review in `hangerdb serve`.\nhangerdb findings --eta {document.doc_id}"
        )
    if document.has_hanger_data:
        steps += _profile_steps(document, drafted, settings)
    return steps


def quoted(path: Path) -> str:
    """A path as it is typed in a command, in any shell."""
    return str(path) if re.fullmatch(r"[\w./\\:@-]+", str(path)) else f'"{path}"'


def _counted(count: int, thing: str) -> str:
    return f"{count} {thing}{'s' * (count != 1)}"


def _profile_steps(document: DocumentSummary, drafted: Path | None, settings: Mapping[str, float]) -> list[str]:
    name = document.eta if document.is_current else document.doc_id
    confirm = f'hangerdb confirm {name} --by "Your Name"'
    steps = []
    if document.profile == "carried_over":
        steps.append(f"Read what has changed in the equations and conditions:\nhangerdb diff {name}")
    elif document.profile != "checked":
        steps.append(f"Compare {drafted or 'the profile'} with the ETA's clauses:\nhangerdb diff {name}")
    if document.profile_conflicts:
        options = " ".join(f"--set {key}={value:g}" for key, value in settings.items()) or "--set KEY=VALUE"
        flagged = f"Results are flagged while {document.profile_conflicts}."
        steps.append(f"{flagged} If the text is right, confirm the profile with that change:\n{confirm} {options}")
    elif document.profile == "carried_over":
        steps.append(f"Confirm that the profile holds for this issue. Until then its results are flagged.\n{confirm}")
    elif document.profile != "checked":
        steps.append(f"Confirm it. This sets `confirmed = true`, for which capacities wait.\n{confirm}")
    return steps


def _while_held_back(document: DocumentSummary) -> list[str]:
    return [
        f"This issue is held back: {document.held_back}. The earlier issue goes on answering, flagged."
        f" To see what was not understood:\nhangerdb findings --eta {document.doc_id}",
        "Say what each unknown label means, or that it is to be ignored, under Review in:\nhangerdb serve",
        "If the lost values are really no longer in the ETA:\n"
        f'hangerdb confirm {document.doc_id} --by "Your Name" --accept-losses',
        f"Or take the issue out again:\nhangerdb remove {document.doc_id}",
    ]
