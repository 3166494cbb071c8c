-- The tables that the installer fills from the profiles and the standards. The others are derived from these.

-- Empty. Its columns are those that a table of cases may have; one that is left out or NULL takes its default.
CREATE TABLE design.cases (
    case_id BIGINT, -- Your number for the case, which comes back with its results. Default: the row's.
    hanger_id INTEGER, -- The row_id of the hanger in hangers or history.hangers.
    width_mm DOUBLE, -- Inner width; needed for a range of sizes.
    height_mm DOUBLE, -- Height, where it follows from nothing else.
    nailing VARCHAR, -- full (default) or partial.
    timber VARCHAR, -- Class or characteristic density of the joist. Default: C24.
    header_timber VARCHAR, -- That of the header. Default: the joist's.
    fastener VARCHAR, -- Such as 4.0x50, CNA4.0x50 or 3.75x30 ST. Default: one that the ETA allows and that fits.
    header_fastener VARCHAR, -- That in the header. Default: the joist's.
    fv DOUBLE, -- Declared lateral capacity of one fastener, N.
    fax DOUBLE, -- Declared withdrawal capacity of one fastener, N.
    header_fv DOUBLE, -- As fv, in the header. Default: fv.
    header_fax DOUBLE, -- As fax, in the header. Default: fax.
    service_class INTEGER, -- 1 (default), 2 or 3.
    duration VARCHAR, -- permanent, long, medium (default), short or instantaneous.
    gamma_m DOUBLE, -- Partial factor for timber and connections. Default: 1.3.
    gamma_m_steel DOUBLE, -- Partial factor for steel. Default: 1.25.
    steel VARCHAR, -- galvanised (default), z350 or stainless.
    bolts VARCHAR, -- Number and size of the bolts to concrete or steel, such as 4xM10.
    fixing VARCHAR, -- Of a strap hanger: face_fix (default) or wrap_over.
    underslung BOOLEAN, -- Whether the joist of a strap hanger sits lower than the header.
    fire BOOLEAN, -- Whether the capacity after 30 minutes of fire is wanted.
    settings MAP(VARCHAR, DOUBLE), -- Values of design.symbols that the ETA does not give.
    joist_width_mm DOUBLE, -- Width of the joist. Default: the hanger's.
    joist_height_mm DOUBLE, -- Height of the joist.
    directions VARCHAR[], -- Of down, up, lateral and axial. Default: all.
    down_kn DOUBLE, -- Downward design load.
    up_kn DOUBLE, -- Upward design load.
    lateral_kn DOUBLE, -- Lateral design load.
    axial_kn DOUBLE, -- Design load along the joist.
    joist_plies INTEGER, -- Number of plies of a built-up joist. Its width is that of them all.
    header_width_mm DOUBLE, -- Width of the timber header.
    header_height_mm DOUBLE, -- Height of the timber header.
    header_plies INTEGER, -- Number of plies of a built-up header.
    joist_below_mm DOUBLE, -- How far the top of the joist lies below the top of the header. Default: 0.
    lateral_at_mm DOUBLE, -- Height of the lateral load above the seat. Default: the top of the joist, else of the hanger.
    support VARCHAR, -- timber, concrete or steel. Default: timber, unless there are bolts.
    anchor_shear_kn DOUBLE, -- Design resistance of one bolt or anchor in shear.
    anchor_tension_kn DOUBLE -- Design resistance of one bolt or anchor in tension.
);

-- The inputs of the equations.
CREATE TABLE design.symbols (
    symbol VARCHAR, -- Its name in the formulas.
    unit VARCHAR, -- Its unit; empty for a count or a factor.
    description VARCHAR, -- What it is.
    limits DOUBLE[] -- The least and greatest value that may be set; NULL if it cannot be set.
);

-- Strength classes of timber.
CREATE TABLE design.timber_classes (
    timber VARCHAR, -- The class: C24, GL24h.
    density_kg_m3 DOUBLE, -- Characteristic density.
    f_c90k_mpa DOUBLE, -- Characteristic compressive strength across the grain.
    standard VARCHAR -- Where the class is defined.
);

-- The modification factor of EN 1995-1-1, Table 3.1.
CREATE TABLE design.k_mod (
    service_class INTEGER, -- 1, 2 or 3.
    duration VARCHAR, -- permanent, long, medium, short or instantaneous.
    k_mod DOUBLE -- The factor.
);

-- One row per macro of the schema equation.
CREATE TABLE design.formulas (
    name VARCHAR, -- The macro.
    mode VARCHAR, -- The failure mode, in words.
    kind VARCHAR, -- What fails: timber, steel, mixed. Or the kind of value: table, duration, fire, design, force, header.
    inputs VARCHAR[], -- Its symbols, in the order of the macro's parameters.
    formula VARCHAR, -- Its body, with the macros that it calls written out.
    condition VARCHAR -- What must be true for it to hold, if anything.
);

-- What the profile of each issue says of all its hangers.
CREATE TABLE design.profiles (
    doc_id VARCHAR, -- The issue.
    density_cap_kg_m3 DOUBLE, -- The greatest density to calculate with; NULL means 350.
    thick_plate BOOLEAN, -- Whether Eurocode 5's equations for thick plates may be used.
    service_class_3 VARCHAR[], -- The steels that are allowed in service class 3.
    least_density_kg_m3 DOUBLE, -- The least density that the ETA covers.
    least_glulam INTEGER, -- The lowest class of glulam that it covers.
    equations VARCHAR, -- The shared rules that it uses: form_factors, printed or NULL.
    printed STRUCT(timber VARCHAR, fastener VARCHAR, lighter_timber BOOLEAN), -- What its printed capacities are for.
    partial_is_half VARCHAR, -- The clause by which partial nailing has at least half the nails.
    default_fasteners MAP(VARCHAR, VARCHAR), -- The fastener to use if none is named, by family or hanger.
    table_nail STRUCT(clause VARCHAR, name VARCHAR, f_v_n DOUBLE, f_ax_n DOUBLE, product VARCHAR), -- The tables' nail.
    fire STRUCT(fastener VARCHAR, joist_above_hanger_mm DOUBLE, least_width_mm DOUBLE, clause VARCHAR), -- For R30.
    clauses STRUCT(density VARCHAR, steel VARCHAR, joist VARCHAR, nail_length VARCHAR) -- Where the conditions stand.
);

-- What the profile of each issue says of a family.
CREATE TABLE design.families (
    doc_id VARCHAR, -- The issue.
    family VARCHAR, -- The family.
    thickness_mm DOUBLE[], -- The thicknesses of steel that it is made in.
    nails_overlap BOOLEAN, -- Whether full nailing needs a joist l + 4d wide.
    may_overlap BOOLEAN, -- Whether only the hanger itself shows if it does.
    is_strap BOOLEAN, -- Whether it is a strap hanger, to which the ETA's own nail tables belong.
    tabled_nails VARCHAR[], -- The nails for which it uses those tables, if it is none.
    wrap_over_mm DOUBLE, -- How far its straps must reach over the header.
    bolt_counts INTEGER[], -- The numbers of bolts that its equations are for; NULL for any.
    bolt_holes_to_order BOOLEAN, -- Whether it is made with as many bolt holes as are ordered.
    half_the_joist_nails BOOLEAN, -- Whether partial nailing counts only half the joist's holes.
    nails_at_bend BOOLEAN, -- Whether n_Hb is the row of header nails next to the bend.
    letters STRUCT(top_nail VARCHAR, second_bolt VARCHAR), -- What the letters of its drawing mean.
    other_fasteners VARCHAR[] -- Fasteners that the text allows beyond the ETA's list.
);

-- The profiles' rules: for these hangers, under these conditions, these modes, coefficients or refusals hold.
CREATE TABLE design.rules (
    rule_id INTEGER, -- Number of the rule, in the profile's order.
    doc_id VARCHAR, -- The issue.
    clause VARCHAR, -- Where the ETA says it.
    families VARCHAR[], -- The families it is for; empty for all.
    flanges VARCHAR, -- Only for hangers with these flanges.
    thickness_mm DOUBLE, -- Only for steel of this thickness.
    blank_min_mm DOUBLE, -- Only for blanks from this length.
    blank_max_mm DOUBLE, -- Only for blanks up to this length.
    height_max_mm DOUBLE, -- Only for hangers up to this height.
    width_below_mm DOUBLE, -- Only for narrower hangers.
    density_below_kg_m3 DOUBLE, -- Only for lighter timber.
    directions VARCHAR[], -- The directions of load it is for.
    requires VARCHAR[], -- Traits that the connection must all have.
    excepting VARCHAR[], -- The rule lapses if the connection has all of these traits.
    modes VARCHAR[], -- Names in design.formulas.
    factors DOUBLE[], -- They multiply each mode.
    optional BOOLEAN, -- Whether the modes count only where their inputs are given.
    cross_check BOOLEAN, -- Whether the modes only serve to check a printed capacity.
    coefficients MAP(VARCHAR, DOUBLE), -- Values of symbols.
    combined VARCHAR, -- The clause by which the direction enters the combined check as a square.
    refusal VARCHAR, -- Why there is no capacity.
    doubt VARCHAR, -- Why the result is flagged.
    to_check VARCHAR, -- What the designer has yet to check.
    requirement VARCHAR, -- The name under which the refusal, the doubt or the thing to check is listed.
    note VARCHAR -- What to tell with the result.
);

-- Characteristic capacities that Simpson Strong-Tie publishes for its CNA nails (ETA-04/0013) at 350 kg/m³. They
-- are printed to 0.1 kN. Where the maker's hanger catalogue calculates with less, that lower value stands here.
CREATE TABLE design.published_nails (
    nail VARCHAR, -- Diameter x length and shank.
    f_v_n DOUBLE, -- Lateral capacity in plates of 1.2 to 2 mm.
    f_v_heavy_n DOUBLE, -- Lateral capacity in plates of more than 2 and up to 4 mm.
    f_ax_n DOUBLE -- Withdrawal capacity.
);

INSERT INTO design.published_nails VALUES
    ('3.7x50 ARS', 1900, 1900, 900),
    ('4.0x35 ARS', 1700, 1600, 600),
    ('4.0x40 ARS', 1835, 1800, 700),
    ('4.0x50 ARS', 2200, 2200, 980),
    ('4.0x60 ARS', 2400, 2400, 1200),
    ('4.0x75 ARS', 2500, 2500, 1500),
    ('4.0x100 ARS', 2500, 2500, 1400);
