"""The tables that most ETAs fill: hangers, form factors, tabulated capacities and fasteners."""

from hangerdb.validation.schemas import base
from hangerdb.validation.schemas.base import Column, Table, count, length

DURATIONS = ("permanent", "long", "medium", "short", "instantaneous")
DIRECTIONS = ("down", "up", "lateral", "axial")
JOIST_FLAP = length("joist_flap_mm", "Height of the nailed part of the sides, where the ETA orders its sizes by it.")

HANGERS = Table(
    "hangers",
    "One row per product or size range, with its names and article numbers.",
    (
        Column("name", "VARCHAR", "Name of the product or range: JHA270/47, SAE380, ESSVE 45x137.", required=True),
        base.FAMILY,
        base.VARIANT,
        base.FLANGES,
        base.BLANK,
        base.WIDTH,
        base.HEIGHT,
        base.WIDTH_MIN,
        base.WIDTH_MAX,
        length("height_min_mm", "Least height."),
        length("height_max_mm", "Greatest height."),
        JOIST_FLAP,
        length("thickness_mm", "Thickness of the steel."),
        length("depth_mm", "Depth of the seat."),
        count("n_h", "Nail holes in the header flanges."),
        count("n_j", "Nail holes in the sides."),
        count("n_bolt_holes", "Bolt holes."),
        length("bolt_hole_mm", "Diameter of the bolt holes."),
        Column("i_p_fl_mm4", "DOUBLE", "Polar moment I_p,fl of the nails in one header flange, unit as printed."),
        Column("aliases", "VARCHAR[]", "Other names under which the ETA lists it."),
        Column("article_numbers", "VARCHAR[]", "The manufacturer's article numbers."),
        base.SERIES,
        base.MODEL,
    ),
    keys=("name", "family", "variant", "flanges", "blank_mm", "thickness_mm"),
)

FORM_FACTORS = Table(
    "form_factors",
    "Nail counts and form factors: one row per size and nailing.",
    (
        base.FAMILY,
        base.VARIANT,
        base.FLANGES,
        base.BLANK,
        base.WIDTH,
        base.HEIGHT,
        base.NAILING,
        base.N_H,
        base.N_J,
        Column("k_h1", "DOUBLE", "Form factor k_H,1, for downward load.", limits=(0.1, 1000)),
        base.K_H2,
        Column("e1_mm", "DOUBLE", "Dimension e_1, for lateral load.", limits=(1, 100_000)),
        Column("e2_mm", "DOUBLE", "Dimension e_2, for lateral load.", limits=(1, 100_000)),
        length("e_j0_mm", "Distance e_J,0 from the joist's nails to the header, where the table's caption gives it."),
        JOIST_FLAP,
        base.WIDTH_MIN,
        base.WIDTH_MAX,
        base.SERIES,
    ),
    keys=("family", "variant", "flanges", "blank_mm", "series", "width_mm", "width_min_mm", "nailing"),
)

TABULATED_CAPACITIES = Table(
    "tabulated_capacities",
    "Capacities that an ETA prints as numbers, at normal temperature.",
    (
        base.FAMILY,
        base.MODEL,
        base.WIDTH_MIN,
        base.WIDTH_MAX,
        Column("direction", "VARCHAR", "Direction of the load.", required=True, choices=DIRECTIONS),
        Column(
            "duration", "VARCHAR", "Load duration whose k_mod is included; NULL: characteristic.", choices=DURATIONS
        ),
        base.NAILING,
        Column("support", "VARCHAR", "Nailed to timber or bolted; NULL for either.", choices=("timber", "bolted")),
        Column("fastener", "VARCHAR", "The fastener that the value holds for, where the table says."),
        base.N_H,
        base.N_J,
        count("n_nails", "Nails in all."),
        count("n_bolts", "Bolts."),
        Column("timber", "VARCHAR", "Timber class that the value holds for, where the table says."),
        Column("density_kg_m3", "DOUBLE", "Characteristic density, where the table says.", limits=(200, 1000)),
        Column("value_kn", "DOUBLE", "The capacity.", limits=(0.01, 1000)),
    ),
    keys=(
        *("family", "model", "width_min_mm", "direction", "duration", "nailing", "support", "fastener", "timber"),
        "density_kg_m3",
    ),
)

FASTENERS = Table(
    "fasteners",
    "The fasteners that an ETA lists.",
    (
        Column("family", "VARCHAR", "The family it is listed for; NULL for the whole ETA."),
        Column("kind", "VARCHAR", "Kind of fastener.", choices=("threaded", "square_twist", "smooth", "screw", "bolt")),
        length("diameter_min_mm", "Least diameter."),
        length("diameter_max_mm", "Greatest diameter."),
        length("length_min_mm", "Least length."),
        length("length_max_mm", "Greatest length."),
        length("hole_mm", "Diameter of the hole for a bolt, where the table gives it as a number."),
        Column("description", "VARCHAR", "Its type, as printed."),
    ),
    keys=("family", "kind", "diameter_min_mm", "length_min_mm", "description"),
)

TABLES = (HANGERS, FORM_FACTORS, TABULATED_CAPACITIES, FASTENERS)
