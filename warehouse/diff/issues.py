"""Find the issue that a name means, and the one to compare it with."""

from datetime import date

from hangerdb.pipeline.errors import UsageError
from hangerdb.warehouse.connection import Warehouse
from hangerdb.warehouse.names.catalogue import catalogue_of

ISSUES = "SELECT eta, doc_id, held_back FROM history.documents ORDER BY eta, issued NULLS FIRST, issue, doc_id"


def named_issue(warehouse: Warehouse, name: str) -> str:
    """The `doc_id` that `ETA@DATE` names. Without a date it is the latest issue, even one that is held back."""
    return issue_pair(warehouse, name, None, None)[1]


def issue_pair(
    warehouse: Warehouse, name: str, old: date | str | None, new: date | str | None
) -> tuple[str | None, str]:
    """The named issues. By default they are the latest, and the last one before it that is not held back."""
    eta, _, label = name.partition("@")
    (current,) = catalogue_of(warehouse).in_force(eta)
    held_back = {row["doc_id"]: row["held_back"] for row in warehouse.rows(ISSUES) if current.startswith(row["eta"])}
    issues, new = list(held_back), new or label.strip() or None
    later = issues[-1] if new is None else _find(issues, new)
    before = [doc_id for doc_id in issues[: issues.index(later)] if not held_back[doc_id]]
    return (_find(issues, old) if old else before[-1] if before else None), later


def _find(issues: list[str], wanted: date | str) -> str:
    for doc_id in issues:
        if str(wanted) in (doc_id, doc_id.partition("@")[2]):
            return doc_id
    raise UsageError(f"no issue {str(wanted)!r}. The warehouse has {', '.join(issues)}")
