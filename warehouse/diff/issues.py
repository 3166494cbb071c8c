"""Choose the two issues to compare."""

from datetime import date

from hangerdb.pipeline.errors import UsageError
from hangerdb.warehouse.connection import Warehouse
from hangerdb.warehouse.names.catalogue import catalogue_of

ISSUES = "SELECT eta, doc_id FROM history.documents ORDER BY eta, issued NULLS FIRST, issue, doc_id"


def issues_of(warehouse: Warehouse, eta: str) -> list[str]:
    """The `doc_id`s of an ETA, from old to new. Its number may be spelt in any usual way."""
    (latest,) = catalogue_of(warehouse).in_force(eta)
    return [row["doc_id"] for row in warehouse.rows(ISSUES) if latest.startswith(f"{row['eta']}@")]


def issue_pair(issues: list[str], old: date | str | None, new: date | str | None) -> tuple[str | None, str]:
    """The named issues, by default the latest and the one before it, if there is one."""
    later = len(issues) - 1 if new is None else _index(issues, new)
    earlier = later - 1 if old is None else _index(issues, old)
    return issues[earlier] if earlier >= 0 else None, issues[later]


def _index(issues: list[str], wanted: date | str) -> int:
    for index, doc_id in enumerate(issues):
        if str(wanted) in (doc_id, doc_id.partition("@")[2]):
            return index
    raise UsageError(f"no issue {str(wanted)!r}. The warehouse has {', '.join(issues)}")
