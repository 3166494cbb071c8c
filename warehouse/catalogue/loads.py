"""Rows of the load table for any sizes and conditions. Every capacity comes from the warehouse's macros."""

from collections.abc import Iterable
from typing import Any

from hangerdb.warehouse.catalogue.columns import DESIGN_BASIS, load_columns
from hangerdb.warehouse.catalogue.sizes import Entry
from hangerdb.warehouse.connection import Warehouse
from hangerdb.warehouse.design import Case, Conditions
from hangerdb.warehouse.design.calculate import rows_of
from hangerdb.warehouse.names.catalogue import catalogue_of
from hangerdb.warehouse.names.lookup import labelled

Row = dict[str, Any]
Connection = tuple[Entry, Conditions]


class Loads:
    """Computes each row once, and many at a time. A row has the columns of the load table, and `requirements`."""

    def __init__(self, warehouse: Warehouse) -> None:
        self._warehouse = warehouse
        self._rows: dict[Connection, Row] = {}

    def __getitem__(self, connection: Connection) -> Row:
        return self._rows[connection]

    def rows(self, connections: Iterable[Connection]) -> list[Row]:
        """The row of each connection."""
        wanted = list(connections)
        new = [connection for connection in dict.fromkeys(wanted) if connection not in self._rows]
        known = [self._known(*connection) for connection in new]
        if new:
            cases = [Case(e.hanger.row_id, e.width_mm, e.height_mm, e.nailing, conditions) for e, conditions in new]
            names = [column.name for column in load_columns(design=True) if column.name not in known[0]]
            names.append("requirements")
            for number, *values in rows_of(self._warehouse, "design.loads", cases, names):
                self._rows[new[number]] = known[number] | dict(zip(names, values, strict=True))
        return [self._rows[connection] for connection in wanted]

    def _known(self, entry: Entry, conditions: Conditions) -> Row:
        """The columns that need no calculation."""
        catalogue, hanger = catalogue_of(self._warehouse), entry.hanger
        size, issue = labelled(catalogue, entry.size), catalogue.issues[hanger.doc_id]
        return {
            **vars(hanger),
            **entry._asdict(),
            **{column.name: getattr(conditions, column.name) for column in DESIGN_BASIS},
            "product": size.label,
            "article_numbers": list(size.article_numbers),
            "listed": size.listed,
            "eta_name": hanger.name,
            "eta": issue.eta,
            "issued": issue.issued,
            "timber": str(conditions.timber),
        }
