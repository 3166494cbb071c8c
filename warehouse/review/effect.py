"""What a build has made of a decision."""

from hangerdb.pipeline.numbers import show
from hangerdb.validation.picking import same
from hangerdb.warehouse.connection import Warehouse, literal
from hangerdb.warehouse.review.decisions import PendingDecision
from hangerdb.warehouse.review.findings import UNKNOWN_LABEL
from hangerdb.warehouse.review.values import Values, plain

REPORTED = "FROM history.findings WHERE doc_id = {doc_id} AND decision IN ({keys})"
DOUBTS = """
    SELECT DISTINCT other.evidence FROM history.findings AS own
    JOIN history.row_findings AS a ON a.finding_id = own.finding_id
    JOIN history.row_findings AS b ON (b.row_id, b.field) = (a.row_id, a.field)
    JOIN history.findings AS other ON other.finding_id = b.finding_id
    WHERE own.doc_id = {doc_id} AND own.decision IN ({keys}) AND other.severity <> 'info' ORDER BY ALL
"""
LABEL = "SELECT DISTINCT evidence FROM history.findings WHERE doc_id = {doc_id} AND rule = {rule} AND printed = {label}"


def without_effect(warehouse: Warehouse, decision: PendingDecision) -> str | None:
    """Why the decision's records did not all reach a value, or gave it another one than was meant."""
    found = warehouse.rows(REPORTED.format(**_names(decision)))
    if not decision.written <= {row["decision"] for row in found if row["status"] == "corrected"}:
        stale = (row["evidence"] for row in found if row["status"] != "corrected")
        return next(stale, "The decision reaches no value of the new build.")
    for cell in Values(warehouse).touched_by(row for row in found if row["rule"] == "correction"):
        if cell.suggestion is not None and not same(plain(cell.used), cell.suggestion):
            return f"The new build would make {show(cell.used)} of {cell.suggestion}."
    return None


def open_doubts(warehouse: Warehouse, decision: PendingDecision) -> str | None:
    """What the rules still say against the decided values."""
    found = [
        row["evidence"] for row in warehouse.rows((LABEL if decision.meaning else DOUBTS).format(**_names(decision)))
    ]
    more = f" And {len(found) - 1} more: see `hangerdb findings`." if found[1:] else ""
    return f"Still open: {found[0]}{more}" if found else None


def _names(decision: PendingDecision) -> dict[str, str]:
    first = decision.findings[0]
    names = {"doc_id": literal(first["doc_id"]), "rule": literal(UNKNOWN_LABEL), "label": literal(first["printed"])}
    return names | {"keys": ", ".join(map(literal, decision.written)) or "NULL"}
