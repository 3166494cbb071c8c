"""Find the issue that a name means, and the one to compare it with."""

from datetime import date

from hangerdb.pipeline.errors import UsageError
from hangerdb.warehouse.connection import Warehouse
from hangerdb.warehouse.names.catalogue import catalogue_of

ISSUES = "SELECT eta, doc_id, held_back, profile FROM history.documents ORDER BY eta, issued NULLS FIRST, issue, doc_id"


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


def is_confirmed(warehouse: Warehouse, doc_id: str) -> bool:
    """Whether someone has compared the profile with the issue."""
    return doc_id in _confirmed(warehouse)


def last_confirmed(warehouse: Warehouse, earlier: str, later: str) -> str | None:
    """The issue from which `later` has its profile: `earlier`, or the last one before that which is confirmed."""
    issues, confirmed = [row["doc_id"] for row in warehouse.rows(ISSUES)], _confirmed(warehouse)
    before = [one for one in issues[: issues.index(earlier) + 1] if one.partition("@")[0] == earlier.partition("@")[0]]
    return earlier if later in confirmed else next((one for one in reversed(before) if one in confirmed), None)


def _confirmed(warehouse: Warehouse) -> set[str]:
    return {row["doc_id"] for row in warehouse.rows(ISSUES) if row["profile"] == "checked"}


def _find(issues: list[str], wanted: date | str) -> str:
    for doc_id in issues:
        if str(wanted) in (doc_id, doc_id.partition("@")[2]):
            return doc_id
    raise UsageError(f"no issue {str(wanted)!r}. The warehouse has {', '.join(issues)}")
