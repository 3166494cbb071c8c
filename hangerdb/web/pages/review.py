"""The findings, each with its cell, its series and its correction."""

import math
from typing import Annotated, Any

from fastapi import APIRouter, Query, Response

from hangerdb.api.findings import findings
from hangerdb.report.plots import series_plot
from hangerdb.validation.schemas.evidence import SEVERITIES
from hangerdb.warehouse.connection import Warehouse
from hangerdb.warehouse.review.corrections import correction_toml
from hangerdb.warehouse.review.findings import Finding
from hangerdb.warehouse.review.provenance import Place, printed_at
from hangerdb.warehouse.review.series import series_of
from hangerdb.web.live import Live, page
from hangerdb.web.pages.source import rows_near

router = APIRouter()
PER_PAGE = 6
ISSUES = "SELECT doc_id, manufacturer FROM history.documents ORDER BY ALL"
CELL = "SELECT doc_id, table_no, row_no, col_no FROM history.findings WHERE finding_id = {} AND row_no IS NOT NULL"


@router.get("/review")
def review_page(
    live: Live, eta: str = "", severity: str = "", rule: str = "", number: Annotated[int, Query(alias="page")] = 1
) -> Response:
    """One page of findings, the gravest first."""
    with live.opened() as warehouse:
        of_eta = findings(eta or None, db=warehouse)
        found = [one for one in of_eta if severity in ("", one.severity) and rule in ("", one.rule)]
        pages = max(1, math.ceil(len(found) / PER_PAGE))
        number = min(max(number, 1), pages)
        entries = [_entry(warehouse, one) for one in found[(number - 1) * PER_PAGE : number * PER_PAGE]]
        issues = warehouse.rows(ISSUES)
    return page(
        "review.html",
        chosen={"eta": eta, "severity": severity, "rule": rule},
        issues=issues,
        counts={name: sum(one.severity == name for one in of_eta) for name in SEVERITIES},
        rules=sorted({one.rule for one in of_eta}),
        entries=entries,
        total=len(found),
        number=number,
        pages=pages,
    )


def _entry(warehouse: Warehouse, finding: Finding) -> dict[str, Any]:
    cell = warehouse.connection.execute(CELL.format(finding.finding_id)).fetchone()
    printed = printed_at(warehouse, Place(*cell)) if cell else None
    series = series_of(warehouse, finding.finding_id)
    return {
        "finding": finding,
        "printed": printed,
        "rows": rows_near(printed) if printed else [],
        "plot": series and series_plot(series, is_mended=finding.status in ("repaired", "corrected")),
        "correction": correction_toml(warehouse, finding.finding_id),
    }
