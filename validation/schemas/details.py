"""The tables for single kinds of hanger: nail layouts, fire, straps, nail values and dimensions."""

from hangerdb.validation.schemas import base
from hangerdb.validation.schemas.base import Column, Table, count, length

NAIL = Column("nail", "VARCHAR", "Diameter x length and shank (ST square twist, SS smooth, ARS ring): 3.75x30 ST.")

NAIL_LAYOUTS = Table(
    "nail_layouts",
    "What does not vary with the width: one row per series and nailing. It also holds where no k_H,1 is printed.",
    (
        base.FAMILY,
        base.VARIANT,
        base.FLANGES,
        base.BLANK,
        base.WIDTH_MIN,
        base.WIDTH_MAX,
        base.NAILING,
        base.N_H,
        base.N_J,
        base.K_H2,
        Column("n_j_ef1", "DOUBLE", "Effective joist nails n_J,ef,1, downward, for smooth nails.", limits=(0.1, 100)),
        Column("n_j_ef2", "DOUBLE", "Effective joist nails n_J,ef,2, upward, for smooth nails.", limits=(0.1, 100)),
        base.SERIES,
        Column("lender_series", "VARCHAR", "The series whose k_H,1 this one borrows, if any."),
        Column("lender_nailing", "VARCHAR", "The nailing of the borrowed k_H,1.", choices=base.NAILINGS),
    ),
    keys=("family", "variant", "flanges", "blank_mm", "series", "nailing"),
)

FIRE_CAPACITIES = Table(
    "fire_capacities",
    "Downward capacity after 30 minutes of fire (R30), for the sizes that the ETA covers in each family.",
    (
        base.FAMILY,
        base.BLANK,
        base.WIDTH,
        base.HEIGHT,
        length("thickness_mm", "Thickness of the steel."),
        Column("value_kn", "DOUBLE", "Characteristic capacity F_v,Rk,fi.", limits=(0.01, 1000)),
    ),
    keys=("family", "blank_mm", "width_mm"),
)

STRAP_PARAMETERS = Table(
    "strap_parameters",
    "The parameters of strap hangers, per flange.",
    (
        base.FAMILY,
        base.MODEL,
        base.WIDTH,
        base.HEIGHT,
        length("seat_mm", "Seat bearing B."),
        length("c_mm", "Dimension C."),
        length("l_mm", "Width l of the top flap."),
        length("l_eff_mm", "Effective compressed width l_eff of the top flap."),
        length("t_mm", "Thickness t_p of the steel."),
        length("s_mm", "Critical width S."),
        length("b_eff_mm", "Effective compressed depth B_eff."),
        length("arm_mm", "Lever arm a - 0.5 a_c of the effective nails."),
        length("e_mm", "Eccentricity e."),
        length("c_hor_mm", "Horizontal lever arm C_hor."),
        Column("k_ef", "DOUBLE", "Efficiency k_ef of the rope effect.", limits=(0.01, 5)),
        Column("d", "DOUBLE", "Divisor d for the inclination of the force.", limits=(0.5, 5)),
        Column("n_eff_smooth", "DOUBLE", "Effective nails per flange, round wire.", limits=(0.1, 50)),
        Column("n_eff_ring", "DOUBLE", "Effective nails per flange, ring shank.", limits=(0.1, 50)),
    ),
    keys=("family", "model"),
)

NAIL_PATTERNS = Table(
    "nail_patterns",
    "How strap hangers are nailed. Counts are for the whole hanger.",
    (
        base.FAMILY,
        Column("variant", "VARCHAR", "The model, where it has patterns of its own: THAI-2."),
        Column("installation", "VARCHAR", "Joist level with the header or below.", choices=("standard", "underslung")),
        Column("fixing", "VARCHAR", "Straps on the face or over the top.", choices=("face_fix", "wrap_over")),
        Column("header_nail", "VARCHAR", "Nail in the header, named as in nail_capacities."),
        count("n_top", "Nails in the top of the header."),
        count("n_face", "Nails in the face of the header."),
        Column("joist_nail", "VARCHAR", "Nail in the joist, named as in nail_capacities."),
        count("n_joist", "Nails in the joist."),
    ),
    keys=("family", "variant", "installation", "fixing", "header_nail", "joist_nail", "n_top"),
)

NAIL_CAPACITIES = Table(
    "nail_capacities",
    "An ETA's own nail values. They hold only for the hangers that they belong to.",
    (
        NAIL,
        Column("family", "VARCHAR", "The one family that the table is for, where its caption names one."),
        length("plate_mm", "Thickness of the steel plate."),
        Column("timber", "VARCHAR", "Timber class."),
        Column("density_kg_m3", "DOUBLE", "Characteristic density, as printed.", limits=(200, 1000)),
        Column("f_ax_n", "DOUBLE", "Characteristic withdrawal capacity F_ax,Rk.", limits=(10, 20_000)),
        Column("f_v_n", "DOUBLE", "Characteristic lateral capacity F_v,Rk.", limits=(10, 20_000)),
    ),
    keys=("nail", "family", "plate_mm", "timber"),
)

NAIL_FACTORS = Table(
    "nail_factors",
    "Reduction factors for skewed joist nails.",
    (NAIL, Column("k_j_ef", "DOUBLE", "Reduction factor k_J,ef.", limits=(0.01, 1))),
    keys=("nail",),
)

DIMENSIONS = Table(
    "dimensions",
    "The lettered dimensions of the ETA's drawings: one row per size and letter.",
    (
        base.FAMILY,
        base.VARIANT,
        Column("size", "VARCHAR", "The blank or model, as the table names it."),
        Column("symbol", "VARCHAR", "The letter on the drawing."),
        Column("printed", "VARCHAR", "The cell's text, which may be a range or a formula: B + 75."),
        Column("value_mm", "DOUBLE", "The dimension, where it is a plain number."),
        Column("tolerance", "VARCHAR", "Permitted deviation, as printed."),
    ),
    keys=("family", "variant", "size", "symbol"),
)

TABLES = (NAIL_LAYOUTS, FIRE_CAPACITIES, STRAP_PARAMETERS, NAIL_PATTERNS, NAIL_CAPACITIES, NAIL_FACTORS, DIMENSIONS)
