"""All of one issue that a diff compares, held apart from the file: its rows, and the capacities that follow."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import Any, NamedTuple

import duckdb

from hangerdb.validation.schemas import DATA_TABLES
from hangerdb.validation.schemas.base import Table
from hangerdb.warehouse.catalogue.sizes import Entry, entries
from hangerdb.warehouse.connection import Warehouse, literal, rows_of
from hangerdb.warehouse.design import Case, Conditions, capacities
from hangerdb.warehouse.names.catalogue import catalogue_of
from hangerdb.warehouse.names.matching import at_size

Row = dict[str, Any]

CAPACITIES = "capacities"
CONDITIONS = Conditions()
"""Capacities are compared under the defaults of `hangerdb capacity`."""

PRINTED_SIZES = """
    SELECT DISTINCT h.row_id, f.width_mm, f.nailing
    FROM history.hangers h JOIN history.form_factors f USING (doc_id, series)
    WHERE doc_id = {doc_id} AND h.width_mm ISNULL AND f.width_mm NOTNULL ORDER BY ALL
"""


class Layout(NamedTuple):
    """The columns of a view that say which row it is, and those that are compared."""

    keys: tuple[str, ...]
    fields: tuple[str, ...]


def _layout(table: Table) -> Layout:
    return Layout(table.keys, tuple(column.name for column in table.own_columns if column.name not in table.keys))


HANGER_KEYS = DATA_TABLES["hangers"].keys
LAYOUTS = {
    CAPACITIES: Layout((*HANGER_KEYS, "width_mm", "height_mm", "nailing", "direction"), ("r_k_kn",)),
    **{name: _layout(table) for name, table in DATA_TABLES.items()},
}


@dataclass(frozen=True)
class Snapshot:
    """The rows of one issue, by view."""

    eta: str
    rows: dict[str, list[Row]]


def snapshot(warehouse: Warehouse, doc_id: str) -> Snapshot:
    """The issue as this file has it."""
    return with_capacities(warehouse, doc_id, printed_rows(warehouse.connection, doc_id))


def with_capacities(
    warehouse: Warehouse, doc_id: str, printed: Snapshot, families: Collection[str | None] | None = None
) -> Snapshot:
    """The capacities of the catalogue's sizes; and for these families, by default all, at every printed width."""
    return Snapshot(printed.eta, printed.rows | {CAPACITIES: _capacities(warehouse, doc_id, families)})


def printed_rows(connection: duckdb.DuckDBPyConnection, doc_id: str) -> Snapshot:
    """The issue without its capacities, which take long to compute."""
    query = "FROM history.{name} WHERE doc_id = {doc_id} ORDER BY row_id"
    rows = {name: rows_of(connection, query.format(name=name, doc_id=literal(doc_id))) for name in DATA_TABLES}
    return Snapshot(doc_id.partition("@")[0], rows)


def _capacities(warehouse: Warehouse, doc_id: str, families: Collection[str | None] | None) -> list[Row]:
    sizes = _sizes(warehouse, doc_id, families)
    cases = [Case(size.hanger.row_id, size.width_mm, size.height_mm, size.nailing, CONDITIONS) for size in sizes]
    return [
        {
            **{name: getattr(size.hanger, name) for name in (*HANGER_KEYS, "series", "model")},
            "width_mm": size.width_mm,
            "height_mm": size.height_mm,
            "nailing": size.nailing,
            "direction": direction,
            "r_k_kn": None if result.r_k_kn is None else round(result.r_k_kn, 3),
            "fastener": result.fastener,
            "status": result.status,
            "source": result.source,
        }
        for size, results in zip(sizes, capacities(warehouse, cases, requirements=False), strict=True)
        for direction, result in results.items()
    ]


def _sizes(warehouse: Warehouse, doc_id: str, families: Collection[str | None] | None) -> list[Entry]:
    """The sizes of a catalogue, and every width that has a form factor of its own."""
    hangers = catalogue_of(warehouse).hangers
    printed = [
        Entry(*size, row["nailing"])
        for row in warehouse.rows(PRINTED_SIZES.format(doc_id=literal(doc_id)))
        if families is None or hangers[row["row_id"]].family in families
        if (size := at_size(hangers[row["row_id"]], row["width_mm"], None))
    ]
    return list({(size.hanger.row_id, *size[1:]): size for size in entries(warehouse, {doc_id}) + printed}.values())
