"""Rows of the load table for any sizes and conditions. Every capacity comes from the warehouse's macros."""

import json
from collections.abc import Iterable
from functools import cache
from typing import Any

from hangerdb.validation.schemas.sizes import DIRECTIONS
from hangerdb.warehouse.catalogue.columns import DESIGN_BASIS, load_columns
from hangerdb.warehouse.catalogue.sizes import Entry
from hangerdb.warehouse.connection import Warehouse
from hangerdb.warehouse.design import Case, Conditions
from hangerdb.warehouse.design.calculate import rows_of
from hangerdb.warehouse.design.results import Requirement
from hangerdb.warehouse.names.catalogue import catalogue_of
from hangerdb.warehouse.names.lookup import labelled

Row = dict[str, Any]
Connection = tuple[Entry, Conditions]
REQUIREMENTS = "[[to_json(one) FOR one IN coalesce(own, [])] FOR own IN requirements]"
"""As text they reach Python sooner, and the many that are equal are parsed and held once."""


class Loads:
    """Computes each row once, and many at a time. A row has the table's columns, and `requirements` by direction."""

    def __init__(self, warehouse: Warehouse) -> None:
        self._warehouse = warehouse
        self._rows: dict[Connection, Row] = {}
        self._requirement = cache(lambda text: Requirement(**json.loads(text)))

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
            for number, listed, *values in rows_of(self._warehouse, "design.loads", cases, [REQUIREMENTS, *names]):
                requirements = dict(zip(DIRECTIONS, (list(map(self._requirement, own)) for own in listed), strict=True))
                self._rows[new[number]] = known[number] | dict(
                    zip(names, values, strict=True), requirements=requirements
                )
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
