"""What a warehouse holds, per document, and what it was built from."""

from dataclasses import dataclass
from datetime import date
from pathlib import Path

import duckdb

from hangerdb.pipeline.errors import HangerdbError
from hangerdb.warehouse.connection import Warehouse

SUMMARY = """
    SELECT doc_id, eta, issued, manufacturer, origin, file_name, is_current, superseded_by, profile, has_hanger_data,
        tables_loaded, tables_ignored, tables_unrecognised,
        (SELECT count(*) FROM history.hangers h WHERE h.doc_id = d.doc_id) AS hangers,
        (SELECT count(*) FROM history.form_factors f WHERE f.doc_id = d.doc_id) AS form_factors,
        (SELECT count(*) FROM history.tabulated_capacities t WHERE t.doc_id = d.doc_id) AS tabulated_capacities,
        (SELECT count(DISTINCT block_id) FROM history.findings f WHERE f.doc_id = d.doc_id) AS findings,
        (SELECT count(*) FROM history.findings f WHERE f.doc_id = d.doc_id AND rule = 'stale_correction')
            AS stale_corrections
    FROM history.documents d ORDER BY eta, issued NULLS FIRST, doc_id
"""
RECORDED = """
    SELECT path, sha256, doc_id, coalesce(verified, false) AS verified,
        doc_id IN (SELECT doc_id FROM history.findings WHERE rule IN ('engines_disagree', 'page_disagrees'))
            IS TRUE AS disputed
    FROM meta.sources ORDER BY ALL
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


@dataclass(frozen=True)
class RecordedSource:
    """A file that a warehouse was built from. A profile has no `doc_id`."""

    path: Path
    sha256: str
    doc_id: str | None
    verified: bool
    disputed: bool
    """The engines disagreed on one of its cells."""


def summarise(warehouse: Warehouse) -> list[DocumentSummary]:
    """Every issue, by ETA and date."""
    return [DocumentSummary(**row) for row in warehouse.rows(SUMMARY)]


def recorded_sources(path: Path) -> list[RecordedSource]:
    """The files behind the warehouse at `path`; none if there is no warehouse."""
    try:
        with Warehouse(path) as warehouse:
            return [RecordedSource(Path(row.pop("path")), **row) for row in warehouse.rows(RECORDED)]
    except (HangerdbError, duckdb.Error):
        return []
