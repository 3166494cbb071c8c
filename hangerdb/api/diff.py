"""Compare two issues of an ETA."""

from dataclasses import dataclass
from datetime import date

from hangerdb.warehouse.connection import Database, opened
from hangerdb.warehouse.diff.changes import Change, compare
from hangerdb.warehouse.diff.issues import issue_pair
from hangerdb.warehouse.diff.snapshot import snapshot


@dataclass(frozen=True)
class Diff:
    """The changes from one issue to another, each named by its `doc_id`. `old` is None if there is no earlier one."""

    old: str | None
    new: str
    changes: list[Change]


def diff(eta: str, *, old: date | str | None = None, new: date | str | None = None, db: Database = None) -> Diff:
    """Sizes added and removed, and values changed, with the capacities that went down first.

    `old` and `new` are dates of issue; by default the latest issue is compared with the one before it.
    """
    with opened(db) as warehouse:
        earlier, later = issue_pair(warehouse, eta, old, new)
        changes = compare(snapshot(warehouse, earlier), snapshot(warehouse, later)) if earlier else []
    return Diff(earlier, later, changes)
