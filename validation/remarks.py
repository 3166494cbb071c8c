"""Findings about a document's tables that belong to no record."""

from collections import defaultdict

from hangerdb.pipeline.model import Cell, RawDocument
from hangerdb.pipeline.records import Recognition
from hangerdb.validation.rows import Finding, Rows
from hangerdb.validation.typed import finding_of


def add_remarks(rows: Rows, document: RawDocument, recognition: Recognition) -> None:
    """Report loose remarks and unrecognised tables. A doubt about a cell falls on the values read from it."""
    doubts: dict[tuple[int, int, int], list[Finding]] = defaultdict(list)
    for cell, remark in recognition.remarks:
        rows.findings.append(finding_of(remark, cell))
        if cell and remark.status == "suspect":
            doubts[cell.table, cell.row, cell.col].append(rows.findings[-1])
    if doubts:
        for _, _, value in rows.values():
            if value.cell:
                value.findings += doubts.get((value.cell.table, value.cell.row, value.cell.col), [])
    unrecognised = {outcome.table: outcome for outcome in recognition.outcomes if outcome.state == "unrecognised"}
    for table in document.tables:
        if outcome := unrecognised.get(table.number):
            evidence = (
                f"A table of {table.n_rows} rows and {table.n_cols} columns has no known shape and was not loaded."
            )
            corner = Cell(table.caption, 0, 0, table=table.number, page=table.page, line=table.line)
            rows.findings.append(
                Finding("unrecognised_table", f"{evidence} {outcome.reason or ''}".strip(), cell=corner)
            )
