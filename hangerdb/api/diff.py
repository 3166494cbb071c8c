"""Compare two issues of an ETA."""

from dataclasses import dataclass, field, replace
from datetime import date
from typing import Any, TypeVar

from hangerdb.warehouse.connection import Database, Warehouse, opened
from hangerdb.warehouse.diff.agreement import FactCheck, beside_clauses
from hangerdb.warehouse.diff.causes import Cause, causes
from hangerdb.warehouse.diff.changes import Change, compare_issues
from hangerdb.warehouse.diff.facts import FactChange, fact_changes, stored_facts
from hangerdb.warehouse.diff.issues import is_confirmed, issue_pair, last_confirmed
from hangerdb.warehouse.diff.sentences import Sentence
from hangerdb.warehouse.diff.text import prose_of, text_changes
from hangerdb.warehouse.diff.wording import TextChange

T = TypeVar("T")
TEXT_TITLES = (
    "Equations, conditions and footnotes that changed",
    "Equations, conditions and footnotes that were added or removed",
    "Other text with numbers or conditions that was removed",
    "Other wording",
)
FACT_TITLES = (
    "The profile's facts beside the clauses of this issue",
    "Facts whose clause was not found: look them up in the ETA",
    "Other equations, conditions and footnotes of this issue",
)


@dataclass(frozen=True)
class Diff:
    """The changes from one issue to another, each named by its `doc_id`. `old` is None if there is no earlier one."""

    old: str | None
    new: str
    changes: list[Change]
    """Of rows, values and capacities."""
    text: list[TextChange] = field(default_factory=list)
    """Of sentences, equations, footnotes and the other cells of tables."""
    text_against: str | None = None
    """The issue whose text was compared: `old`, or the last one before it that is confirmed. None if there is none."""
    facts: list[FactCheck] = field(default_factory=list)
    """The profile's facts beside the new issue's clauses: all if there is no earlier text, else those in doubt."""
    changed_facts: list[FactChange] = field(default_factory=list)
    """What the profile states otherwise for the new issue."""

    @property
    def causes(self) -> list[Cause]:
        """The `changes`, grouped: one changed factor and the capacities that follow from it are one entry."""
        return causes(self.changes, self.changed_facts)

    @property
    def text_sections(self) -> dict[str, list[TextChange]]:
        """The `text` under titles, what most likely changes a capacity first."""
        return _titled(TEXT_TITLES, [(change.urgency, change) for change in self.text])

    @property
    def fact_sections(self) -> dict[str, list[FactCheck]]:
        """The `facts` under titles."""
        return _titled(FACT_TITLES, [(2 if not c.fact else 0 if c.sentences else 1, c) for c in self.facts])

    def as_dicts(self) -> list[dict[str, Any]]:
        """All of it as flat objects."""
        eta = self.new.partition("@")[0]
        numbered = {id(one): n for n, cause in enumerate(self.causes, 1) for one in (*cause.rows, *cause.capacities)}
        values = [change.as_dict() | {"cause": numbered[id(change)]} for change in self.changes]
        return values + [each.as_dict(eta) for each in self.text] + [each.as_dict(eta) for each in self.facts]


def diff(eta: str, *, old: date | str | None = None, new: date | str | None = None, db: Database = None) -> Diff:
    """Sizes added and removed, values and text changed, with the capacities that went down first.

    `old` and `new` are dates of issue; by default the latest issue is compared with the one before it.
    """
    with opened(db) as warehouse:
        earlier, later = issue_pair(warehouse, eta, old, new)
        changes = compare_issues(warehouse, earlier, later) if earlier else []
        # What an unconfirmed issue changed is still to be read, even if the next one leaves it so.
        against = earlier if old or earlier is None else last_confirmed(warehouse, earlier, later)
        before = prose_of(warehouse.connection, against) if against else []
        facts = [stored_facts(warehouse.connection, doc_id) if doc_id else [] for doc_id in (earlier, later)]
        found = Diff(earlier, later, changes, text_against=against, changed_facts=fact_changes(*facts))
        return with_text(found, before, warehouse)


def with_text(found: Diff, before: list[Sentence], warehouse: Warehouse) -> Diff:
    """The diff with what there is to read. `before` is the earlier text."""
    facts, text = stored_facts(warehouse.connection, found.new), prose_of(warehouse.connection, found.new)
    is_open = not is_confirmed(warehouse, found.new)
    checks = beside_clauses(facts, text) if text and (is_open or (found.old and not before)) else []
    if before and text:
        return replace(found, text=text_changes(before, text, facts), facts=[check for check in checks if check.doubt])
    return replace(found, text_against=None, facts=checks)


def _titled(titles: tuple[str, ...], numbered: list[tuple[int, T]]) -> dict[str, list[T]]:
    sections = {title: [entry for number, entry in numbered if number == at] for at, title in enumerate(titles)}
    return {title: entries for title, entries in sections.items() if entries}
