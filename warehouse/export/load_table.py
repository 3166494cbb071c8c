"""The table that a catalogue prints: a row per size, nailing, fastener and timber, the directions side by side."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import product
from typing import Any

from hangerdb.validation.schemas import base
from hangerdb.validation.schemas.base import Column
from hangerdb.validation.schemas.sizes import DIRECTIONS, HANGERS
from hangerdb.warehouse.catalogue.sizes import USUAL_WIDTHS, Entry, entries
from hangerdb.warehouse.connection import Warehouse
from hangerdb.warehouse.design import Capacity, Case, Conditions, capacities
from hangerdb.warehouse.export.scope import Scope
from hangerdb.warehouse.export.sheets import Sheet
from hangerdb.warehouse.names.lookup import size_of

DESCRIPTION = "Capacities of the whole hanger: one row per size, nailing, fastener and timber."
DECIMALS = 2
LOADS = dict(zip(DIRECTIONS, ("downward load", "upward load", "lateral load", "load along the joist"), strict=True))

_HANGERS = {column.name: column for column in HANGERS.columns}
PRODUCT = (
    Column("product", "VARCHAR", "Name of the size, as `hangerdb capacity` takes it."),
    _HANGERS["article_numbers"],
    Column("width_mm", "DOUBLE", "Inner width B."),
    base.HEIGHT,
    _HANGERS["thickness_mm"],
    base.NAILING,
    base.N_H,
    base.N_J,
    Column("fastener", "VARCHAR", "The fastener in the joist."),
    Column("header_fastener", "VARCHAR", "The fastener in the header."),
    Column("timber", "VARCHAR", "Strength class of the joist, or its characteristic density in kg/m³."),
)
DESIGN_BASIS = (
    Column("service_class", "INTEGER", "Service class of the design values."),
    Column("duration", "VARCHAR", "Load duration of the design values."),
    Column("gamma_m", "DOUBLE", "Partial factor γ_M for timber and connections."),
)
STATUS = Column("status", "VARCHAR", "flagged: a capacity of the row is in doubt; unavailable: it has none; else ok.")
ORIGIN = (
    Column("interpolated", "BOOLEAN", "Whether the width lies between two that the ETA prints."),
    base.FAMILY,
    base.VARIANT,
    base.FLANGES,
    base.BLANK,
    *base.DOCUMENT,
    Column("source", "VARCHAR", "Where the values that went in were printed."),
    Column("notes", "VARCHAR[]", "What else bears on the row: repaired values, an expired ETA, what was read."),
)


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

    @property
    def columns(self) -> list[Column]:
        """The numbers first, then the words that qualify them."""
        design = [*_each("r_d_kn", "DOUBLE", "Design capacity for {}."), *DESIGN_BASIS] if self.design else []
        return [
            *PRODUCT,
            *_each("r_k_kn", "DOUBLE", "Characteristic capacity for {}."),
            *design,
            STATUS,
            *_each("governing", "VARCHAR", "The failure mode that governs for {}."),
            *_each("status", "VARCHAR", "ok, flagged or unavailable, for {}."),
            *_each("reason", "VARCHAR", "Why the capacity for {} is flagged or unavailable."),
            *ORIGIN,
        ]


def _each(name: str, type: base.SqlType, description: str) -> list[Column]:
    return [Column(f"{direction}_{name}", type, description.format(load)) for direction, load in LOADS.items()]


def load_sheet(warehouse: Warehouse, scope: Scope, table: LoadTable) -> Sheet:
    """The maker's load table. Every capacity comes from the warehouse's macros."""
    documents = {document["doc_id"]: document for document in scope.documents}
    listed = entries(warehouse, documents, table.widths)
    wanted = [entry for entry in listed if not scope.families or entry.hanger.family in scope.families]
    lines = list(product(wanted, table.conditions))
    cases = [Case(e.hanger.row_id, e.width_mm, e.height_mm, e.nailing, conditions) for e, conditions in lines]
    columns, rows = table.columns, []
    for (entry, conditions), results in zip(lines, capacities(warehouse, cases), strict=True):
        row = documents[entry.hanger.doc_id] | _size(warehouse, entry) | _loads(results, conditions)
        rows.append([row[column.name] for column in columns])
    return Sheet("load_table", DESCRIPTION, columns, rows, frozen_columns=1)


def _size(warehouse: Warehouse, entry: Entry) -> dict[str, Any]:
    label = size_of(warehouse, entry.hanger.row_id, entry.width_mm, entry.height_mm).label
    return vars(entry.hanger) | entry._asdict() | {"product": label}


def _loads(results: Mapping[str, Capacity], conditions: Conditions) -> dict[str, Any]:
    given = [result for result in results.values() if result.status != "unavailable"]
    statuses = {result.status for result in given}
    row: dict[str, Any] = {
        "status": "flagged" if "flagged" in statuses else "ok" if given else "unavailable",
        "timber": str(conditions.timber),
        "interpolated": any(result.interpolated for result in given),
        "source": "; ".join(_distinct(result.source for result in given or results.values())) or None,
        "notes": _distinct(note for result in given for note in result.notes),
    }
    for name in ("n_h", "n_j", "fastener", "header_fastener"):
        row[name] = next(iter(_distinct(getattr(result, name) for result in given or results.values())), None)
    row |= {column.name: getattr(conditions, column.name) for column in DESIGN_BASIS}
    for direction, result in results.items():
        row |= {f"{direction}_{name}": getattr(result, name) for name in ("governing", "status", "reason")}
        row |= {f"{direction}_{name}": _rounded(getattr(result, name)) for name in ("r_k_kn", "r_d_kn")}
    return row


def _distinct(values: Iterable[Any]) -> Sequence[Any]:
    return [value for value in dict.fromkeys(values) if value is not None]


def _rounded(value: float | None) -> float | None:
    return None if value is None else round(value, DECIMALS)
