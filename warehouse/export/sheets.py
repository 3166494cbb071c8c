"""The tables of one maker's export, in an order that is the same each time."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from validation.schemas import DATA_TABLES
from validation.schemas.base import Column, Table
from validation.schemas.evidence import FINDINGS
from warehouse.connection import Warehouse
from warehouse.export.scope import BY_FAMILY, Scope
from warehouse.structure import HISTORY

BUILD_IDS = ("row_id", "table_no", "doc_id")
"""Left out: they mean nothing outside the warehouse, and change when another maker's ETA is added."""

FINDING_COLUMNS = (
    *("eta", "issued", "manufacturer", "severity", "source", "family", "variant", "flanges", "model", "blank_mm"),
    *("width_mm", "nailing", "field", "printed", "suggestion", "evidence", "status", "rule", "view_name"),
    *("source_page", "source_line"),
)
READ_FROM = Column("read_from", "VARCHAR", "What was read. Unless it is the ETA's PDF, the fault may be that copy's.")
ORIGINS = {
    "pdf": "the PDF",
    "scan": "a scan, by character recognition",
    "transcript": "a transcript, not the ETA itself",
    "extract": "an extract of a transcript, not the ETA itself",
}


@dataclass(frozen=True)
class Sheet:
    """One table: a file, or a sheet of the workbook."""

    name: str
    description: str
    columns: Sequence[Column]
    rows: Sequence[Sequence[Any]]
    frozen_columns: int = 0

    @property
    def header(self) -> list[str]:
        """The names of the columns."""
        return [column.name for column in self.columns]


def data_sheets(warehouse: Warehouse, scope: Scope) -> list[Sheet]:
    """The data views in which the maker has rows."""
    sheets = (_data_sheet(warehouse, scope, table) for table in DATA_TABLES.values())
    return [sheet for sheet in sheets if sheet.rows]


def _data_sheet(warehouse: Warehouse, scope: Scope, table: Table) -> Sheet:
    columns = [column for column in table.columns if column.name not in BUILD_IDS]
    keys = sorted(table.keys, key=lambda key: key != "family")
    in_families = scope.in_families if table.name in BY_FAMILY else "true"
    query = f"""
        SELECT {_listed(column.name for column in columns)} FROM history.{table.name}
        WHERE {scope.in_documents} AND {in_families} ORDER BY eta, {_listed(keys)}, row_id
    """
    return Sheet(table.name, table.description, columns, warehouse.connection.execute(query).fetchall())


def findings_sheet(warehouse: Warehouse, scope: Scope) -> Sheet:
    """The findings, the gravest first and then as they stand in the ETA. A family has those of a table it borrows."""
    own_rows = " UNION ALL ".join(f"SELECT row_id FROM history.{name} WHERE {scope.in_families}" for name in BY_FAMILY)
    query = f"""
        SELECT {_listed(FINDING_COLUMNS)}, doc_id FROM history.findings
        WHERE {scope.in_documents} AND ({scope.in_families}
            OR finding_id IN (SELECT finding_id FROM history.row_findings WHERE row_id IN ({own_rows})))
        ORDER BY eta, list_position(['error', 'warning'], severity), table_no, row_no, col_no, finding_id
    """
    origins = {document["doc_id"]: ORIGINS[document["origin"]] for document in scope.documents}
    rows = [(*row, origins[doc_id]) for *row, doc_id in warehouse.connection.execute(query).fetchall()]
    columns = {column.name: column for column in FINDINGS.columns}
    return Sheet(FINDINGS.name, FINDINGS.description, [*(columns[name] for name in FINDING_COLUMNS), READ_FROM], rows)


def documents_sheet(scope: Scope) -> Sheet:
    """The issues that the export was made from."""
    description, columns = HISTORY["documents"]
    rows = [[document[column.name] for column in columns] for document in scope.documents]
    return Sheet("documents", description, columns, rows)


def _listed(names: Iterable[str]) -> str:
    return ", ".join(f'"{name}"' for name in names)
