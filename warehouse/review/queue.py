"""The findings in the order in which to work through them: first what can overstate a capacity."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from enum import StrEnum
from itertools import groupby

from hangerdb.pipeline.numbers import number
from hangerdb.validation.schemas.evidence import SEVERITIES
from hangerdb.warehouse.connection import Warehouse
from hangerdb.warehouse.review.findings import UNKNOWN_LABEL, Finding, Stored, entry_of, stored_findings

RAISING = {"k_h1", "k_h2", "e1_mm", "e2_mm", "n_h", "n_j", "n_j_ef1", "n_j_ef2", "value_kn", "f_ax_n", "f_v_n"}
"""The columns in which a higher value gives a higher capacity."""
LOWER_IS_USED = ("tables_disagree", "counts_differ")
CONFIRMED = """
    SELECT own.finding_id FROM history.row_findings AS own
    LEFT JOIN (
        SELECT DISTINCT r.row_id, r.field, true AS is_confirmed
        FROM history.row_findings AS r JOIN history.findings AS f USING (finding_id) WHERE f.rule = 'confirmation'
    ) USING (row_id, field)
    GROUP BY ALL HAVING bool_and(is_confirmed IS NOT NULL)
"""


class Stage(StrEnum):
    """How much a finding matters, the worst first."""

    unsafe = "Can overstate a capacity"
    missing = "Gives no value until it is decided"
    safe = "In doubt, on the safe side"
    unread = "Cannot be decided here"
    repaired = "Repaired"
    remark = "For information"
    decided = "Decided"


OPEN = (Stage.unsafe, Stage.missing, Stage.safe)


@dataclass(frozen=True)
class Item:
    """One entry of the queue."""

    entry: Finding
    findings: list[Stored]
    stage: Stage
    excess: float
    """The value in use divided by the suggested one, at worst. 1 where that is not known."""


def queue(warehouse: Warehouse, issues: Collection[str], *, each: bool = False) -> list[Item]:
    """The entries of those issues. Within a stage the largest excess comes first, then the largest block."""
    confirmed = {row["finding_id"] for row in warehouse.rows(CONFIRMED)}
    items = []
    for _, group in groupby(stored_findings(warehouse, issues), lambda row: row["finding_id" if each else "block_id"]):
        block = list(group)
        stage = min((_stage(finding, confirmed) for finding in block), key=list(Stage).index)
        items.append(Item(entry_of(block, each=each), block, stage, max(_excess(row) or 1 for row in block)))
    return sorted(items, key=_rank)


def progress(items: Sequence[Item]) -> tuple[int, int]:
    """How many cells have been decided, and how many are still open."""
    still_open = _cells(row for item in items if item.stage in OPEN for row in item.findings)
    decided = _cells(row for item in items for row in item.findings if row["status"] == "corrected")
    return len(decided - still_open), len(still_open)


def _cells(findings: Iterable[Stored]) -> set[tuple[str, str]]:
    return {(finding["doc_id"], cell) for finding in findings for cell in finding["cells"] or [finding["key"]]}


def _rank(item: Item) -> tuple[float, ...]:
    worst = (-item.excess, -len(_cells(item.findings))) if item.stage in OPEN else ()
    if item.entry.rule == UNKNOWN_LABEL:  # It costs whole columns, and other findings may go with it.
        return -1, item.entry.finding_id
    return list(Stage).index(item.stage), *worst, SEVERITIES.index(item.entry.severity), item.entry.finding_id


def _stage(finding: Stored, confirmed: set[int]) -> Stage:
    status = finding["status"]
    if finding["rule"] == UNKNOWN_LABEL:
        return Stage.missing
    if finding["row_id"] is None and finding["severity"] != "info":
        return Stage.unread
    if status == "suspect":
        is_safe = finding["rule"] in LOWER_IS_USED or (_excess(finding) or 1) < 1
        return Stage.safe if is_safe else Stage.unsafe
    if status == "corrected" or finding["finding_id"] in confirmed:
        return Stage.decided
    return {"missing": Stage.missing, "repaired": Stage.repaired}.get(status, Stage.remark)


def _excess(finding: Stored) -> float | None:
    used, suggested = finding["used"], number(finding["suggestion"] or "")
    return used / suggested if finding["field"] in RAISING and used and suggested else None
