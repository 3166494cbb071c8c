"""What a build has made of a decision."""

from hangerdb.warehouse.connection import Warehouse, literal
from hangerdb.warehouse.review.decisions import Decision
from hangerdb.warehouse.review.findings import UNKNOWN_LABEL

REPORTED = "SELECT decision, status, evidence FROM history.findings WHERE doc_id = {doc_id} AND decision IN ({keys})"
DOUBTS = """
    SELECT DISTINCT other.evidence FROM history.findings AS own
    JOIN history.row_findings AS a ON a.finding_id = own.finding_id
    JOIN history.row_findings AS b ON (b.row_id, b.field) = (a.row_id, a.field)
    JOIN history.findings AS other ON other.finding_id = b.finding_id
    WHERE own.doc_id = {doc_id} AND own.decision IN ({keys}) AND other.severity <> 'info' ORDER BY ALL
"""
LABEL = "SELECT DISTINCT evidence FROM history.findings WHERE doc_id = {doc_id} AND rule = {rule} AND printed = {label}"


def without_effect(warehouse: Warehouse, decision: Decision) -> str | None:
    """Why the decision's records did not all reach a value."""
    found = warehouse.rows(REPORTED.format(**_names(decision)))
    if decision.written <= {row["decision"] for row in found if row["status"] == "corrected"}:
        return None
    stale = (row["evidence"] for row in found if row["status"] != "corrected")
    return next(stale, "The decision reaches no value of the new build.")


def open_doubts(warehouse: Warehouse, decision: Decision) -> str | None:
    """What the rules still say against the decided values."""
    found = [
        row["evidence"] for row in warehouse.rows((LABEL if decision.meaning else DOUBTS).format(**_names(decision)))
    ]
    more = f" And {len(found) - 1} more: see `hangerdb findings`." if found[1:] else ""
    return f"Still open: {found[0]}{more}" if found else None


def _names(decision: Decision) -> dict[str, str]:
    first = decision.findings[0]
    names = {"doc_id": literal(first["doc_id"]), "rule": literal(UNKNOWN_LABEL), "label": literal(first["printed"])}
    return names | {"keys": ", ".join(map(literal, decision.written)) or "NULL"}
