"""The load table of an export, and the conditions of use of each of its rows."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product
from typing import Any

from hangerdb.validation.schemas import base
from hangerdb.validation.schemas.base import Column
from hangerdb.validation.schemas.sizes import DIRECTIONS
from hangerdb.warehouse.catalogue.columns import DESCRIPTION, FASTENER, PRODUCT, TIMBER, load_columns
from hangerdb.warehouse.catalogue.loads import Loads, Row
from hangerdb.warehouse.catalogue.sizes import USUAL_WIDTHS, Entry
from hangerdb.warehouse.design import Conditions
from hangerdb.warehouse.export.sheets import Sheet

CONNECTION = (PRODUCT, base.NAILING, FASTENER, TIMBER, base.DOCUMENT[0])
REQUIREMENT = (
    Column("name", "VARCHAR", "The condition of use."),
    Column("clause", "VARCHAR", "Where the ETA or the standard states it."),
    Column("outcome", "VARCHAR", "met, violated, unknown (the data cannot settle it) or not_checked."),
    Column("detail", "VARCHAR", "The numbers that were compared, or what is to be checked."),
    Column("needs", "VARCHAR", "The input that would settle it."),
)
APPLIES_TO = Column("directions", "VARCHAR[]", "The directions of load for which it holds.")
REQUIREMENTS = "The conditions of use of each row of the load table, as `hangerdb capacity` lists them."


@dataclass(frozen=True)
class LoadTable:
    """What a load table is computed for."""

    conditions: tuple[Conditions, ...]
    """Each size has a row for each of these."""
    widths: tuple[float, ...]
    """For size ranges; the usual timber widths if empty."""
    design: bool

    @property
    def assumptions(self) -> dict[str, Any]:
        """What a reader must know to use the table."""
        return {
            "conditions": [conditions.describe() for conditions in self.conditions],
            "values": "characteristic (r_k)" + (" and design (r_d)" if self.design else "") + ", rounded to 0.01 kN",
            "widths_mm": list(self.widths or USUAL_WIDTHS),
        }


def load_sheets(loads: Loads, entries: Sequence[Entry], table: LoadTable) -> tuple[Sheet, Sheet]:
    """The load table of these sizes, and its requirements."""
    rows = loads.rows(product(entries, table.conditions))
    columns = load_columns(design=table.design)
    values = [[row[column.name] for column in columns] for row in rows]
    requirements = [line for row in rows for line in _requirements(row)]
    return (
        Sheet("load_table", DESCRIPTION, columns, values, frozen_columns=1),
        Sheet("requirements", REQUIREMENTS, [*CONNECTION, APPLIES_TO, *REQUIREMENT], requirements, frozen_columns=1),
    )


def _requirements(row: Row) -> Iterator[tuple[Any, ...]]:
    """A requirement that is the same for several directions stands once."""
    directions: dict[tuple[Any, ...], list[str]] = defaultdict(list)
    for direction, own in zip(DIRECTIONS, row["requirements"], strict=True):
        for requirement in own or ():
            directions[tuple(requirement[column.name] for column in REQUIREMENT)].append(direction)
    connection = [row[column.name] for column in CONNECTION]
    return ((*connection, applies_to, *requirement) for requirement, applies_to in directions.items())
