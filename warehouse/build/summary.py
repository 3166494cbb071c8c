"""What a warehouse holds, per document."""

from dataclasses import dataclass
from datetime import date

from hangerdb.warehouse.connection import Warehouse

SUMMARY = """
    SELECT doc_id, eta, issued, manufacturer, origin, file_name, is_current, superseded_by, profile, has_hanger_data,
        tables_loaded, tables_ignored, tables_unrecognised,
        valid_until, later_issue, held_back, confirmed_by, confirmed_on, profile_conflicts,
        (SELECT count(*) FROM history.hangers h WHERE h.doc_id = d.doc_id) AS hangers,
        (SELECT count(*) FROM history.form_factors f WHERE f.doc_id = d.doc_id) AS form_factors,
        (SELECT count(*) FROM history.tabulated_capacities t WHERE t.doc_id = d.doc_id) AS tabulated_capacities,
        (SELECT count(DISTINCT block_id) FROM history.findings f WHERE f.doc_id = d.doc_id) AS findings,
        (SELECT count(*) FROM history.findings f WHERE f.doc_id = d.doc_id AND rule = 'stale_correction')
            AS stale_corrections
    FROM history.documents d ORDER BY eta, issued NULLS FIRST, doc_id
"""


@dataclass(frozen=True)
class DocumentSummary:
    """One issue in the warehouse. `findings` counts a block as one."""

    doc_id: str
    eta: str
    issued: date | None
    manufacturer: str
    origin: str
    file_name: str
    is_current: bool
    superseded_by: str | None
    profile: str
    has_hanger_data: bool
    tables_loaded: int
    tables_ignored: int
    tables_unrecognised: int
    hangers: int
    form_factors: int
    tabulated_capacities: int
    findings: int
    stale_corrections: int
    valid_until: date | None = None
    later_issue: date | None = None
    held_back: str | None = None
    confirmed_by: str | None = None
    confirmed_on: date | None = None
    profile_conflicts: str | None = None


def summarise(warehouse: Warehouse) -> list[DocumentSummary]:
    """Every issue, by ETA and date."""
    return [DocumentSummary(**row) for row in warehouse.rows(SUMMARY)]
