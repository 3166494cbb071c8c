"""Corrections as the warehouse sees them: the one that answers a finding, and those that found no document."""

from collections.abc import Collection, Iterator, Mapping
from datetime import date

import tomlkit

from hangerdb.pipeline.numbers import number, show
from hangerdb.pipeline.profile import Profile
from hangerdb.pipeline.profile.amendments import age_of, issue_from
from hangerdb.pipeline.profile.editing import toml_value
from hangerdb.pipeline.profile.model import FORMAT_VERSION
from hangerdb.warehouse.connection import Warehouse
from hangerdb.warehouse.review.values import Values, plain


def correction_toml(warehouse: Warehouse, finding_id: int) -> str | None:
    """A profile that corrects a finding's value to its suggestion. Without one, `value` is left to be filled in.

    None if the finding is about no value, or about a correction.
    """
    values = Values(warehouse)
    found = warehouse.rows(f"FROM history.findings WHERE finding_id = {int(finding_id)} AND status <> 'corrected'")
    touched = sorted(values.touched_by(found), key=lambda cell: cell.column.name != cell.finding["field"])
    if not touched:
        return None
    cell = touched[0]
    value = cell.used if cell.finding["status"] == "repaired" else cell.suggestion
    if cell.is_number and isinstance(value, str):
        value = number(value)
    record = tomlkit.table()
    stated = {"issue": cell.issue, **values.address(cell), "value": plain(value), "reason": cell.finding["evidence"]}
    record.update({name: toml_value(each) for name, each in stated.items() if each is not None})
    record["value"].comment("Fill in the right value." if value is None else "Check it first.")
    start = tomlkit.dumps({"format": FORMAT_VERSION, "eta": cell.finding["eta"]})
    advice = "# Save as a .toml file beside the ETA. In a profile that exists, leave out the next two lines."
    return f"{advice}\n{start}\n[[corrections]]\n{record.as_string()}"


def homeless_corrections(profiles: Mapping[str, Profile], doc_ids: Collection[str]) -> Iterator[dict[str, object]]:
    """A `stale_correction` finding, on an ETA's last issue, for each correction that is for a still later one."""
    last_issue = {doc_id.partition("@")[0]: doc_id for doc_id in sorted(doc_ids, key=_age)}
    for eta, doc_id in last_issue.items():
        for correction in profiles[eta].corrections if eta in profiles else ():
            if age_of(correction.issue) > _age(doc_id):
                yield {
                    "doc_id": doc_id,
                    "severity": "error",
                    "rule": "stale_correction",
                    "status": "as_printed",
                    "family": correction.family,
                    "printed": show(correction.printed),
                    "suggestion": show(correction.value),
                    "evidence": correction.not_applied(f"it is for the issue {correction.issue}, which is not loaded"),
                    "decision": correction.key,
                }


def _age(doc_id: str) -> tuple[date, str]:
    return age_of(issue_from(doc_id.partition("@")[2]))
