"""The findings in a maker's ETA, as a list that can be sent to the maker."""

from hangerdb.validation.schemas.base import DOCUMENT, Column
from hangerdb.validation.schemas.evidence import FINDINGS
from hangerdb.warehouse.connection import Warehouse
from hangerdb.warehouse.export.scope import BY_FAMILY, Scope
from hangerdb.warehouse.export.sheets import ORIGINS, Sheet
from hangerdb.warehouse.review.findings import entries, stored_findings

OWN_AFFAIRS = ("unrecognised_table", "stale_correction", "stale_note", "not_carried_over", "unknown_label")
"""Rules that speak of this program or of a profile, not of the ETA."""

_STORED = {column.name: column for column in FINDINGS.columns}
COLUMNS = (
    *DOCUMENT[:2],
    *(_STORED[name] for name in ("severity", "source", "family")),
    Column("size", "VARCHAR", "The rows concerned, in words."),
    *(_STORED[name] for name in ("field", "printed", "suggestion", "evidence", "status")),
    Column("count", "INTEGER", "How many cells or rows this entry stands for."),
    *(_STORED[name] for name in ("rule", "source_page", "source_line")),
)
READ_FROM = Column("read_from", "VARCHAR", "What was read. Unless it is the ETA's PDF, the fault may be that copy's.")
ANSWER = (
    Column("key", "VARCHAR", "Names the finding when the answer comes back. Leave it as it is."),
    Column("answer", "VARCHAR", 'For the maker to fill in: the right value, "as printed" or "as suggested".'),
    Column("answer_reason", "VARCHAR", "For the maker to fill in: why, or where it is stated."),
)
DESCRIPTION = "What looks wrong in the ETA, with place and evidence, the gravest first. The maker can answer each."


def findings_sheet(warehouse: Warehouse, scope: Scope) -> Sheet:
    """One row for each block of findings. A family has those of a table that it borrows."""
    wanted = _finding_ids(warehouse, scope)
    rows = []
    for document in scope.documents:
        stored = stored_findings(warehouse, [document["doc_id"]])
        blocks = {row["block_id"] for row in stored if row["finding_id"] in wanted}
        found = entries(row for row in stored if row["block_id"] in blocks and row["rule"] not in OWN_AFFAIRS)
        origin = ORIGINS[document["origin"]]
        rows += [
            (*(getattr(entry, column.name) for column in COLUMNS), origin, entry.key, None, None) for entry in found
        ]
    return Sheet(FINDINGS.name, DESCRIPTION, [*COLUMNS, READ_FROM, *ANSWER], rows)


def _finding_ids(warehouse: Warehouse, scope: Scope) -> set[int]:
    own_rows = " UNION ALL ".join(f"SELECT row_id FROM history.{name} WHERE {scope.in_families}" for name in BY_FAMILY)
    query = f"""
        SELECT finding_id FROM history.findings WHERE {scope.in_families}
        UNION SELECT finding_id FROM history.row_findings WHERE row_id IN ({own_rows})
    """
    return {finding_id for (finding_id,) in warehouse.connection.execute(query).fetchall()}
