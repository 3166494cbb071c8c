"""Write checked rows out as columns: their values, statuses and places, and the findings that touch them."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any, NamedTuple

from hangerdb.pipeline.model import Cell, RawDocument
from hangerdb.validation.places import Places
from hangerdb.validation.rows import STATUSES, Finding, Row, Rows, Status
from hangerdb.validation.schemas import DATA_TABLES
from hangerdb.validation.schemas.base import Table

Columns = dict[str, list[Any]]

SEVERITY = {"missing": "error", "suspect": "warning"}
SEVERITY_OF_RULE = {
    "unrecognised_table": "error",
    "stale_correction": "error",
    "stale_note": "warning",
    "doubtful_correction": "warning",
}
"""For findings that matter more than their status says."""
STATEMENT = ("rule", "status", "evidence", "family", "flanges")
"""Findings that agree in these say the same. Those of one table, or of one series, form a block."""


class Touch(NamedTuple):
    """The first value that holds a finding."""

    row: Row
    row_id: int | None
    field: str


class TableColumns:
    """The columns of every table of one document."""

    def __init__(self, document: RawDocument, rows: Rows) -> None:
        self.places = Places(document)
        self.first_touch: dict[Finding, Touch | None] = {}
        self.touches: list[tuple[str, int, str, Finding]] = []
        self.cells: list[tuple[str, int, str, int, int, int]] = []
        self.last_row_id = 0
        self.tables = {name: self._data(table, rows.of(name)) for name, table in DATA_TABLES.items()}
        self._keep_the_rest(rows)
        ids = {finding: index for index, finding in enumerate(sorted(self.first_touch, key=self._order), 1)}
        self.tables["findings"] = self._findings(ids)
        touches = [(*touch[:3], ids[touch[3]]) for touch in self.touches]
        self.tables["row_findings"] = _columns(("view_name", "row_id", "field", "finding_id"), touches)
        names = ("view_name", "row_id", "field", "table_no", "row_no", "col_no")
        self.tables["value_cells"] = _columns(names, self.cells)

    def _data(self, table: Table, rows: list[Row]) -> Columns:
        names = [column.name for column in table.own_columns]
        columns = {name: [v.value if (v := row.values.get(name)) else None for row in rows] for name in names}
        provenance = [self._provenance(row, table.name, names) for row in rows]
        trail = ("status", "suspect_fields", "changed_fields", "source", "source_page", "source_line", "table_no")
        return columns | _columns((*trail, "row_id"), provenance)

    def _provenance(self, row: Row, view: str, names: list[str]) -> tuple[Any, ...]:
        self.last_row_id = row_id = self.last_row_id + 1
        worst: Status = "as_printed"
        suspect, changed, cells = [], [], []
        for name in names:
            value = row.values.get(name)
            if value is None:
                continue
            if cell := value.cell:
                cells.append(cell)
                self.cells.append((view, row_id, name, cell.table, cell.row, cell.col))
            if not value.findings:
                continue
            for finding in dict.fromkeys(value.findings):
                self.touches.append((view, row_id, name, finding))
                self.first_touch.setdefault(finding, Touch(row, row_id, name))
            statuses = {finding.status for finding in value.findings}
            worst = max(worst, value.status, key=STATUSES.index)
            if "suspect" in statuses:
                suspect.append(name)
            if statuses & {"repaired", "corrected"}:
                changed.append(name)
        # Cells of headers serve many rows and stand above them: the lowest cell is the row's own.
        own = [cell for cell in cells if cell.table == row.table] or cells
        place = self.places.of(max(own, key=lambda cell: cell.row, default=None), row.table)
        return (worst, suspect, changed, *place, row_id)

    def _keep_the_rest(self, rows: Rows) -> None:
        """Findings on values that reach no column are still reported."""
        for row, name, value in rows.values():
            for finding in value.findings:
                self.first_touch.setdefault(finding, Touch(row, None, name))
        for finding in rows.findings:
            self.first_touch.setdefault(finding, None)

    def _cell(self, finding: Finding) -> Cell | None:
        touch = self.first_touch[finding]
        return finding.cell or (touch.row.values[touch.field].cell if touch else None)

    def _order(self, finding: Finding) -> tuple[int, int, int]:
        cell, touch = self._cell(finding), self.first_touch[finding]
        if cell:
            return cell.table, cell.row, cell.col
        return (touch.row.table if touch and touch.row.table is not None else -1), -1, -1

    def _findings(self, ids: dict[Finding, int]) -> Columns:
        columns: Columns = defaultdict(list)
        blocks: dict[tuple[Any, ...], int] = {}
        for finding, finding_id in ids.items():
            entry = self._finding(finding) | {"finding_id": finding_id}
            said = tuple(entry[name] for name in STATEMENT)
            scopes = [(said, entry["table_no"])] + [(said, entry["blank_mm"], entry["nailing"])] * bool(
                entry["blank_mm"]
            )
            entry["block_id"] = next((blocks[scope] for scope in scopes if scope in blocks), finding_id)
            blocks.update(dict.fromkeys(scopes, entry["block_id"]))
            for name, value in entry.items():
                columns[name].append(value)
        return columns

    def _finding(self, finding: Finding) -> dict[str, Any]:
        touch, cell = self.first_touch[finding], self._cell(finding)
        row = touch.row if touch else Row("", None, {})
        place = self.places.of(cell, row.table)
        return {
            "severity": SEVERITY_OF_RULE.get(finding.rule) or SEVERITY.get(finding.status, "info"),
            "rule": finding.rule,
            "status": finding.status,
            "view_name": row.kind if row.kind in DATA_TABLES else None,
            "family": row.get("family") or finding.family,
            **{name: row.get(name) for name in ("variant", "flanges", "blank_mm", "width_mm", "nailing")},
            "model": row.get("model") or row.get("name") or row.get("nail") or row.get("size"),
            "field": touch and touch.field,
            "printed": finding.printed if finding.printed is not None else (cell.text or None) if cell else None,
            "suggestion": finding.suggestion,
            "evidence": finding.evidence,
            **dict(zip(("source", "source_page", "source_line", "table_no"), place, strict=True)),
            "row_no": cell.row if cell else None,
            "col_no": cell.col if cell else None,
            "row_id": touch and touch.row_id,
            "decision": finding.decision,
        }


def _columns(names: Sequence[str], rows: Sequence[tuple[Any, ...]]) -> Columns:
    return {name: list(column) for name, column in zip(names, zip(*rows, strict=True), strict=False)}
