"""The columns of the load table, which the view and the export share."""

from hangerdb.validation.schemas import base
from hangerdb.validation.schemas.base import Column
from hangerdb.validation.schemas.sizes import DIRECTIONS

DESCRIPTION = "Capacities of the whole hanger: one row per size, nailing, fastener and timber."
LOADS = dict(zip(DIRECTIONS, ("downward load", "upward load", "lateral load", "load along the joist"), strict=True))

PRODUCT = Column("product", "VARCHAR", "Name of the size, as `hangerdb capacity` takes it.")
FASTENER = Column("fastener", "VARCHAR", "The fastener in the joist.")
TIMBER = Column("timber", "VARCHAR", "Strength class of the joist, or its characteristic density in kg/m³.")
HANGER_ID = Column("hanger_id", "INTEGER", "The row_id of the range or size in hangers, for capacities().")
CONNECTION = (
    PRODUCT,
    Column("article_numbers", "VARCHAR[]", "The maker's article numbers, from the ETA and from its product list."),
    Column("width_mm", "DOUBLE", "Inner width B."),
    base.HEIGHT,
    Column("thickness_mm", "DOUBLE", "Thickness of the steel."),
    base.NAILING,
    base.N_H,
    base.N_J,
    FASTENER,
    Column("header_fastener", "VARCHAR", "The fastener in the header."),
    TIMBER,
)
DESIGN_BASIS = (
    Column("service_class", "INTEGER", "Service class of the design values."),
    Column("duration", "VARCHAR", "Load duration of the design values."),
    Column("gamma_m", "DOUBLE", "Partial factor γ_M for timber and connections."),
)
STATUS = Column(
    "status",
    "VARCHAR",
    "unavailable: the row has no downward capacity; flagged: one of its values is in doubt; else ok.",
)
ORIGIN = (
    Column("interpolated", "BOOLEAN", "Whether the width lies between two that the ETA prints."),
    base.FAMILY,
    base.VARIANT,
    base.FLANGES,
    base.BLANK,
    *base.DOCUMENT,
    Column("source", "VARCHAR", "Where the values that went in were printed."),
    Column("notes", "VARCHAR[]", "What else bears on the row: repaired values, what a bound assumes, what was read."),
)
BASIS = (
    Column("n_nails", "INTEGER", "Nails in all."),
    Column("fastener_source", "VARCHAR", "Where the capacities of one fastener come from."),
    Column("approval", "VARCHAR", "That the issue has expired or is outdated; NULL if it is current."),
    Column("listed", "BOOLEAN", "Whether the ETA or the maker lists this size. If not, it lies within a range."),
    Column("eta_name", "VARCHAR", "The ETA's name for the size, or for the range that it is cut from."),
)


def load_columns(*, design: bool) -> list[Column]:
    """The numbers first, then the words that qualify them. A new column goes at the end: programs count them."""
    design_values = [*_each("r_d_kn", "DOUBLE", "Design capacity for {}."), *DESIGN_BASIS] if design else []
    return [
        *CONNECTION,
        *_each("r_k_kn", "DOUBLE", "Characteristic capacity for {}."),
        *design_values,
        STATUS,
        *_each("governing", "VARCHAR", "The failure mode that governs for {}."),
        *_each("status", "VARCHAR", "ok, flagged or unavailable, for {}."),
        *_each("reason", "VARCHAR", "Why the capacity for {} is flagged or unavailable."),
        *ORIGIN,
        *_each("lower_bound", "BOOLEAN", "Whether the capacity for {} rests on geometry taken on the safe side."),
        *BASIS,
    ]


def _each(name: str, type: base.SqlType, description: str) -> list[Column]:
    return [Column(f"{direction}_{name}", type, description.format(load)) for direction, load in LOADS.items()]
