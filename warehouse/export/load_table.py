"""The load table of an export, and the conditions of use of each of its rows."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby, product
from operator import attrgetter, itemgetter
from typing import Any

from hangerdb.validation.schemas import base
from hangerdb.validation.schemas.base import Column
from hangerdb.warehouse.catalogue.columns import DESCRIPTION, FASTENER, PRODUCT, TIMBER, load_columns
from hangerdb.warehouse.catalogue.loads import Loads, Row
from hangerdb.warehouse.catalogue.sizes import USUAL_WIDTHS, Entry
from hangerdb.warehouse.design import Conditions
from hangerdb.warehouse.design.results import Requirement
from hangerdb.warehouse.export.sheets import Sheet

CONNECTION = (PRODUCT, FASTENER, TIMBER, base.DOCUMENT[0])
REQUIREMENT = (
    Column("name", "VARCHAR", "The condition of use."),
    Column("clause", "VARCHAR", "Where the ETA or the standard states it."),
    Column("outcome", "VARCHAR", "met, violated, unknown (the data cannot settle it) or not_checked."),
    Column("detail", "VARCHAR", "The numbers that were compared, or what is to be checked."),
    Column("needs", "VARCHAR", "The input that would settle it."),
)
_FIELDS = attrgetter(*(column.name for column in REQUIREMENT))
APPLIES_TO = (
    Column("nailings", "VARCHAR[]", "The nailings for which it holds."),
    Column("directions", "VARCHAR[]", "The directions of load for which it holds."),
)
REQUIREMENTS = "The conditions of use of each row of the load table, as `hangerdb capacity` lists them."


@dataclass(frozen=True)
class LoadTable:
    """What a load table is computed for."""

    conditions: tuple[Conditions, ...]
    """Each size has a row for each of these."""
    widths: tuple[float, ...]
    """For size ranges; the usual timber widths if empty."""
    design: bool
    listed_only: bool = False
    """Whether the sizes within ranges are left out, unless the ETA or the maker lists them."""

    @property
    def assumptions(self) -> dict[str, Any]:
        """What a reader must know to use the table."""
        return {
            "conditions": [conditions.describe() for conditions in self.conditions],
            "values": "characteristic (r_k)" + (" and design (r_d)" if self.design else "") + ", rounded to 0.01 kN",
            "widths_mm": "only those of listed sizes" if self.listed_only else list(self.widths or USUAL_WIDTHS),
        }


def load_sheets(loads: Loads, entries: Sequence[Entry], table: LoadTable) -> tuple[Sheet, Sheet]:
    """The load table of these sizes, and its requirements."""
    rows = loads.rows(product(entries, table.conditions))
    columns = load_columns(design=table.design)
    values = [[row[column.name] for column in columns] for row in rows]
    requirements = [line for _, same in groupby(rows, itemgetter("product")) for line in _requirements(same)]
    return (
        Sheet("load_table", DESCRIPTION, columns, values, frozen_columns=1),
        Sheet("requirements", REQUIREMENTS, [*CONNECTION, *APPLIES_TO, *REQUIREMENT], requirements, frozen_columns=1),
    )


def _requirements(rows: Iterable[Row]) -> Iterator[tuple[Any, ...]]:
    """Those of one size. A requirement that is the same for several directions, or for both nailings, stands once."""
    nailings: dict[tuple[Any, ...], list[str]] = defaultdict(list)
    for row in rows:
        directions: dict[Requirement, dict[str, None]] = defaultdict(dict)
        for direction, own in row["requirements"].items():
            for requirement in own:
                directions[requirement][direction] = None
        connection = tuple(row[column.name] for column in CONNECTION)
        for requirement, ways in directions.items():
            nailings[connection, tuple(ways), _FIELDS(requirement)].append(row["nailing"])
    return ((*connection, own, list(ways), *fields) for (connection, ways, fields), own in nailings.items())
