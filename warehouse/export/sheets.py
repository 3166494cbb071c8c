"""The tables of one maker's export, in an order that is the same each time."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from hangerdb.validation.schemas import DATA_TABLES
from hangerdb.validation.schemas.base import DOCUMENT, Column, Table
from hangerdb.warehouse.build.structure import HISTORY
from hangerdb.warehouse.connection import Warehouse
from hangerdb.warehouse.export.scope import BY_FAMILY, Scope

BUILD_IDS = ("row_id", "table_no", "doc_id")
"""Left out: they mean nothing outside the warehouse, and change when another maker's ETA is added."""

ORIGINS = {
    "pdf": "the PDF",
    "scan": "a scan, by character recognition",
    "transcript": "a transcript, not the ETA itself",
    "extract": "an extract of a transcript, not the ETA itself",
}
PRODUCT_COLUMNS = (
    DOCUMENT[0],
    Column("article_number", "VARCHAR", "The maker's article number."),
    Column("name", "VARCHAR", "The maker's name for the product."),
    Column("gtin", "VARCHAR", "Its GTIN, if the check digit is right."),
    Column("width_mm", "DOUBLE", "Inner width: the ETA's if it is matched, else as listed."),
    Column("height_mm", "DOUBLE", "Height: the ETA's if it is matched, else as listed."),
    Column("status", "VARCHAR", "matched, outside, ambiguous or unreadable. Only the first is in the catalogue."),
    Column("eta_name", "VARCHAR", "The ETA's name for the size, or for the range that it is cut from."),
    Column("reason", "VARCHAR", "Why it is not matched, or what else is wrong with the line."),
    Column("source", "VARCHAR", "The file and line."),
)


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


def documents_sheet(scope: Scope) -> Sheet:
    """The issues that the export was made from."""
    description, columns = HISTORY["documents"]
    rows = [[document[column.name] for column in columns] for document in scope.documents]
    return Sheet("documents", description, columns, rows)


def product_sheets(warehouse: Warehouse, scope: Scope) -> list[Sheet]:
    """The maker's product list, if there is one. It says why the catalogue lacks a product."""
    query = f"""
        SELECT {_listed(column.name for column in PRODUCT_COLUMNS)}
        FROM (
            SELECT p.*, d.eta, h.family, h.name AS eta_name FROM history.products AS p
            JOIN history.documents AS d USING (doc_id) LEFT JOIN history.hangers AS h ON h.row_id = p.hanger_id
        )
        WHERE {scope.in_documents} AND {scope.in_families} ORDER BY product_id
    """
    rows = warehouse.connection.execute(query).fetchall()
    return [Sheet("products", "The maker's product list, as it was matched.", PRODUCT_COLUMNS, rows)] if rows else []


def unmatched_products(sheet: Sheet) -> list[str]:
    """Of a product list, the lines that are no size of the ETA."""
    rows = (dict(zip(sheet.header, row, strict=True)) for row in sheet.rows if sheet.name == "products")
    return [row["article_number"] or row["name"] or row["source"] for row in rows if row["status"] != "matched"]


def _listed(names: Iterable[str]) -> str:
    return ", ".join(f'"{name}"' for name in names)
