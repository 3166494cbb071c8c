"""What is left for a reader of a newly added ETA to confirm."""

from collections.abc import Sequence
from pathlib import Path

from hangerdb.input_folder import file_stem
from hangerdb.pipeline.profile.model import FORMAT_VERSION
from hangerdb.warehouse.build.issue import Issue
from hangerdb.warehouse.build.summary import DocumentSummary
from hangerdb.warehouse.review.findings import Finding


def left_to_confirm(
    issue: Issue, document: DocumentSummary, findings: Sequence[Finding], folder: Path, drafted: Path | None
) -> list[str]:
    """One sentence for each step, with the command or the lines that it takes."""
    if not document.has_hanger_data:
        return []
    steps = [*_profile_steps(issue, folder, drafted)]
    steps += [f"Results are flagged while {conflict}. Settle it in your profile." for conflict in issue.conflicts]
    if document.tables_unrecognised:
        steps.append(
            f"{document.tables_unrecognised} table(s) have no known shape and gave no data:"
            f" `hangerdb findings --eta {issue.doc_id} --rule unrecognised_table`."
        )
    if doubts := sum(finding.status in ("suspect", "missing") for finding in findings):
        steps.append(f"Compare the {doubts} finding(s) in doubt with the ETA: Review, in `hangerdb serve`.")
    return steps


def _profile_steps(issue: Issue, folder: Path, drafted: Path | None) -> list[str]:
    if issue.profile_state == "checked":
        return []
    if issue.profile_state != "carried_over":
        profile = drafted or f"the profile of {issue.eta}"
        return [f"Compare {profile} with the ETA, set `confirmed = true` and run `hangerdb build`. Capacities wait."]
    checked = issue.identity.issued or f'"{issue.identity.issue}"'
    lines = [f"format = {FORMAT_VERSION}", f'eta = "{issue.eta}"', f"checked_issues = [{checked}]"]
    step = (
        "Its equations and conditions are carried over from another issue, and results say so. If they are unchanged,"
        f" put this in {folder / file_stem(issue.eta)}.toml and run `hangerdb build`:"
    )
    return ["\n    ".join([step, *lines])]
