-- The values that the ETAs' tables and the profiles give each hanger, in one long table.

-- The symbol that a column of the ETAs' tables supplies, under which trait, and the factor to its unit.
CREATE TEMP TABLE supplies AS
FROM (VALUES
    ('n_h', 'n_H', NULL, 1), ('n_j', 'n_J', NULL, 1), ('n_nails', 'n_nails', NULL, 1),
    ('k_h1', 'k_H1', NULL, 1), ('k_h2', 'k_H2', NULL, 1), ('k_j_ef', 'k_Jef', NULL, 1),
    ('e1_mm', 'e_1', NULL, 1), ('e2_mm', 'e_2', NULL, 1), ('e_j0_mm', 'e_J0', NULL, 1),
    ('n_j_ef1', 'n_Jef1', NULL, 1), ('n_j_ef2', 'n_Jef2', NULL, 1),
    ('thickness_mm', 't', NULL, 1), ('depth_mm', 'seat', NULL, 1), ('bolt_hole_mm', 'd_0', NULL, 1),
    ('i_p_fl_mm4', 'I_pfl', 'full', 1),
    ('l_mm', 'l', NULL, 1), ('l_eff_mm', 'l_eff', NULL, 1), ('t_mm', 't', NULL, 1), ('s_mm', 'S', NULL, 1),
    ('b_eff_mm', 'B_eff', NULL, 1), ('arm_mm', 'arm', NULL, 1), ('e_mm', 'e', NULL, 1), ('d', 'd', NULL, 1),
    ('c_hor_mm', 'C_hor', NULL, 1), ('k_ef', 'k_ef', NULL, 1),
    ('n_eff_smooth', 'n_eff', 'smooth_shank', 1), ('n_eff_ring', 'n_eff', 'ring_shank', 1),
    ('n_top', 'n_top', NULL, 1), ('n_face', 'n_face', NULL, 1), ('n_joist', 'n_J', NULL, 1),
    ('n_bolts', 'n_bolt_table', NULL, 1), ('density_kg_m3', 'rho_table', NULL, 1),
    ('f_v_n', 'F_v', NULL, 1), ('f_ax_n', 'F_ax', NULL, 1), ('value_kn', 'R', NULL, 1000)
) AS supplies (field, symbol, trait, to_unit);

-- Each of those values, with the worst that the findings say of it or of the keys that its row is found by.
CREATE TEMP TABLE cells AS
WITH printed AS (
    SELECT 'form_factors' AS view_name, row_id, source, field, value FROM history.form_factors
        UNPIVOT INCLUDE NULLS (value FOR field IN (n_h, n_j, k_h1, k_h2, e1_mm, e2_mm, e_j0_mm))
    UNION ALL SELECT 'nail_layouts', row_id, source, field, value FROM history.nail_layouts
        UNPIVOT INCLUDE NULLS (value FOR field IN (n_h, n_j, k_h2, n_j_ef1, n_j_ef2))
    UNION ALL SELECT 'hangers', row_id, source, field, value FROM history.hangers
        UNPIVOT (value FOR field IN (thickness_mm, depth_mm, bolt_hole_mm, i_p_fl_mm4))
    UNION ALL SELECT 'strap_parameters', row_id, source, field, value FROM history.strap_parameters
        UNPIVOT INCLUDE NULLS (value FOR field IN (
            l_mm, l_eff_mm, t_mm, s_mm, b_eff_mm, arm_mm, e_mm, c_hor_mm, k_ef, d, n_eff_smooth, n_eff_ring
        ))
    UNION ALL SELECT 'nail_patterns', row_id, source, field, value FROM history.nail_patterns
        UNPIVOT INCLUDE NULLS (value FOR field IN (n_top, n_face, n_joist))
    UNION ALL SELECT 'nail_capacities', row_id, source, field, value FROM history.nail_capacities
        UNPIVOT INCLUDE NULLS (value FOR field IN (f_v_n, f_ax_n))
    UNION ALL SELECT 'tabulated_capacities', row_id, source, field, value FROM history.tabulated_capacities
        UNPIVOT INCLUDE NULLS (value FOR field IN (value_kn, n_h, n_j, n_nails, n_bolts, density_kg_m3))
    UNION ALL SELECT 'fire_capacities', row_id, source, 'value_kn', value_kn FROM history.fire_capacities
    UNION ALL SELECT 'nail_factors', row_id, source, 'k_j_ef', k_j_ef FROM history.nail_factors
),
touched AS (
    SELECT row_id, field, status, text FROM evidence
    UNION ALL
    SELECT row_id, supplies.field, status, evidence.field || ' of its row: ' || text
    FROM evidence, supplies
    WHERE status <> 'missing' AND evidence.field IN (
        'blank_mm', 'width_mm', 'width_min_mm', 'width_max_mm', 'nailing', 'flanges', 'model', 'direction', 'duration',
        'support', 'installation', 'fixing', 'nail', 'plate_mm', 'timber', 'density_kg_m3'
    )
),
worst AS (
    SELECT row_id, field, min((list_position(['missing', 'suspect', 'corrected', 'repaired'], status), status, text)) AS found
    FROM touched
    GROUP BY ALL
)
SELECT printed.*, coalesce(found[2], 'as_printed') AS status, found[3] AS evidence
FROM printed
LEFT JOIN worst USING (row_id, field)
WHERE value IS NOT NULL OR found[2] = 'missing';

-- Which row of the ETAs' tables serves which hanger, and when. A row with row_id_to also serves up to that row's width.
CREATE TEMP TABLE serving AS
WITH borrowed AS (
    -- A borrower has rows only for its own widths, so the neighbour beyond them is the lender's.
    SELECT own.doc_id, own.series, own.nailing, f.row_id, f.width_mm
    FROM (
        SELECT doc_id, series, nailing, lender_series, lender_nailing, min(width_mm) AS least, max(width_mm) AS greatest
        FROM history.nail_layouts JOIN history.form_factors USING (doc_id, series, nailing)
        WHERE lender_series IS NOT NULL
        GROUP BY ALL
    ) AS own
    JOIN history.form_factors AS f ON (f.doc_id, f.series, f.nailing) = (own.doc_id, lender_series, lender_nailing)
    WHERE f.width_mm NOT BETWEEN own.least AND own.greatest
),
sizes AS (
    SELECT doc_id, series, nailing, row_id, width_mm, width_min_mm, width_max_mm, n_h, n_j FROM history.form_factors
    UNION ALL BY NAME
    SELECT borrowed.*, n_h, n_j FROM borrowed JOIN history.nail_layouts USING (doc_id, series, nailing)
),
steps AS (
    SELECT
        doc_id, series, nailing, row_id,
        coalesce(width_mm, width_min_mm) AS width_from_mm,
        if(width_mm IS NULL, width_max_mm, coalesce(lead(width_mm) OVER wider, width_mm)) AS width_to_mm,
        if(width_mm < lead(width_mm) OVER wider, lead(row_id) OVER wider, NULL) AS row_id_to,
        if([n_h, n_j] IS NOT DISTINCT FROM lead([n_h, n_j]) OVER wider, 'interpolate', 'nothing') AS between_rows
    FROM sizes
    WHERE coalesce(width_mm, width_min_mm, width_max_mm) IS NOT NULL
    WINDOW wider AS (PARTITION BY doc_id, series, nailing ORDER BY width_mm, row_id)
),
fire_steps AS (
    SELECT
        doc_id, family, blank_mm, thickness_mm, row_id,
        width_mm AS width_from_mm,
        coalesce(lead(width_mm) OVER wider, width_mm) AS width_to_mm,
        lead(row_id) OVER wider AS row_id_to
    FROM history.fire_capacities
    WINDOW wider AS (PARTITION BY doc_id, family, blank_mm, thickness_mm ORDER BY width_mm)
),
tabulated AS (
    -- A table by timber class serves from each class to the next, and from its lightest downwards.
    SELECT
        t.*,
        coalesce(t.density_kg_m3, class.density_kg_m3) AS density,
        if(density = min(density) OVER (PARTITION BY doc_id, model, direction), 0, density) AS density_from_kg_m3
    FROM history.tabulated_capacities AS t
    LEFT JOIN design.timber_classes AS class USING (timber)
),
members AS (
    FROM (VALUES ('joist', '_J'), ('header', '_H')) AS members (member, suffix)
)
SELECT h.row_id AS hanger_id, steps.* EXCLUDE (doc_id, series), l.row_id IS NOT NULL AS has_layout
FROM history.hangers AS h
JOIN steps USING (doc_id, series)
LEFT JOIN history.nail_layouts AS l USING (doc_id, series, nailing)
WHERE coalesce(width_to_mm >= h.width_min_mm, true) AND coalesce(width_from_mm <= h.width_max_mm, true)
UNION ALL BY NAME
SELECT h.row_id AS hanger_id, l.row_id, l.nailing
FROM history.hangers AS h JOIN history.nail_layouts AS l USING (doc_id, series)
UNION ALL BY NAME
SELECT row_id AS hanger_id, row_id, 2.1 AS rank FROM history.hangers
UNION ALL BY NAME
SELECT h.row_id AS hanger_id, s.row_id
FROM history.hangers AS h JOIN history.strap_parameters AS s USING (doc_id, model)
UNION ALL BY NAME
SELECT hanger_id, row_id, 'full' AS nailing, unnest([2, 2.1]) AS rank, unnest([
    [fixing, installation, 'joist ' || coalesce(joist_name, header_name), 'header ' || header_name],
    [fixing, installation]
]) AS requires
FROM patterns
UNION ALL BY NAME
SELECT h.hanger_id, n.row_id, member, suffix, n.density_kg_m3 AS density_from_kg_m3,
    [member || ' ' || nails.name] AS requires, if(n.family IS NULL, 2.1, 2) AS rank
FROM design.hangers AS h
JOIN history.hangers AS printed ON printed.row_id = h.hanger_id
JOIN history.nail_capacities AS n ON n.doc_id = printed.doc_id AND n.plate_mm = h.thickness_mm
JOIN nails ON nails.printed = n.nail, members
WHERE h.is_strap AND coalesce(n.family, printed.family) = printed.family AND n.density_kg_m3 IS NOT NULL
UNION ALL BY NAME
SELECT h.row_id AS hanger_id, k.row_id, ['joist ' || nails.name] AS requires
FROM history.hangers AS h
JOIN history.nail_factors AS k USING (doc_id)
JOIN nails ON nails.printed = k.nail
WHERE h.row_id IN (
    SELECT hanger_id FROM served JOIN design.terms USING (rule_id) WHERE list_contains(inputs, 'k_Jef')
)
UNION ALL BY NAME
SELECT
    h.row_id AS hanger_id, t.row_id, coalesce(t.nailing, 'full') AS nailing, t.direction, t.density, t.density_from_kg_m3,
    t.width_min_mm AS width_from_mm, t.width_max_mm AS width_to_mm,
    if(t.duration IS NULL, '_table', '_duration') AS suffix,
    [trait FOR trait IN [t.duration, t.support, 'joist ' || nails.name, if(t.support = 'bolted', NULL, 'header ' || nails.name)]
        IF trait IS NOT NULL] AS requires,
    if(t.direction = 'down', 2.2, 2.3) AS rank
FROM history.hangers AS h
JOIN tabulated AS t USING (doc_id, model)
LEFT JOIN design.profiles USING (doc_id)
LEFT JOIN nails ON nails.printed = t.fastener AND table_nail IS NULL
UNION ALL BY NAME
SELECT h.row_id AS hanger_id, f.row_id, row_id_to, width_from_mm, width_to_mm, 'lower' AS between_rows, '_fire' AS suffix
FROM history.hangers AS h JOIN fire_steps AS f USING (doc_id, family, blank_mm, thickness_mm);

-- One row per hanger, nailing and value that the ETA or its profile gives, with when it applies and where it stands.
CREATE TABLE design.parameters (
    hanger_id INTEGER, -- The hanger.
    nailing VARCHAR, -- full or partial.
    width_from_mm DOUBLE, -- It applies from this width.
    width_to_mm DOUBLE, -- It applies up to this width.
    member VARCHAR, -- Whose density counts: joist, header, or NULL for the lighter.
    density_from_kg_m3 DOUBLE, -- It applies from this density, until a row for a greater one takes over.
    direction VARCHAR, -- It applies to this direction only; NULL for all.
    requires VARCHAR[], -- Traits that the connection must all have; NULL for none.
    rank DOUBLE, -- Of the values that apply to a symbol, that of the lowest rank is used.
    symbol VARCHAR, -- The symbol.
    value DOUBLE, -- Its value, in the symbol's unit; NULL if the cell is empty.
    status VARCHAR, -- Status of the cell; NULL for a value from a profile.
    evidence VARCHAR, -- What the findings say of the cell.
    source VARCHAR, -- Where it stands, in words.
    view_name VARCHAR, -- The table in history that holds it.
    row_id INTEGER, -- Its row there.
    field VARCHAR, -- Its column there.
    between_rows VARCHAR, -- What holds between this row and the next: interpolate, lower or nothing.
    value_to DOUBLE, -- The value in the next row, at width_to_mm.
    status_to VARCHAR, -- Its status.
    evidence_to VARCHAR, -- What the findings say of it.
    source_to VARCHAR, -- Where it stands, in words.
    row_id_to INTEGER -- The next row; NULL if the value holds for the whole range of widths.
);

INSERT INTO design.parameters BY NAME
WITH printed AS (
    SELECT
        serving.* EXCLUDE (has_layout, suffix, density, requires, direction, rank),
        -- Nail counts hold for every direction, so that they can be told with each.
        if(field IN ('n_h', 'n_j', 'n_nails'), NULL, direction) AS direction,
        if(trait IS NULL, requires, list_append(requires, trait)) AS requires,
        if(cell.value IS NULL, 8, coalesce(rank, 2)) AS rank,
        if(field IN ('value_kn', 'f_v_n', 'f_ax_n'), symbol || suffix, symbol) AS symbol,
        cell.* EXCLUDE (row_id, value),
        cell.value * to_unit AS value,
        next.value * to_unit AS value_to,
        next.status AS status_to,
        next.evidence AS evidence_to,
        next.source AS source_to
    FROM serving
    JOIN cells AS cell USING (row_id)
    JOIN supplies USING (field)
    LEFT JOIN cells AS next ON next.row_id = row_id_to AND next.field = cell.field
    WHERE NOT coalesce(has_layout AND cell.field IN ('n_h', 'n_j', 'k_h2'), false)
        AND (suffix IS DISTINCT FROM '_duration' OR cell.field = 'value_kn')
),
densities AS (
    -- Where a table names only the timber class, or nothing, which the ETAs take as C24.
    SELECT
        hanger_id, nailing, width_from_mm, width_to_mm, density_from_kg_m3, direction, requires, 5 AS rank,
        'rho_table' AS symbol, coalesce(density, 350) AS value, if(density IS NULL, 'C24', 'the table''s class') AS source
    FROM serving
    WHERE suffix = '_table'
),
coefficients AS (
    SELECT
        hanger_id, if(requires = [], NULL, requires) AS requires, 6 - rule_id / 1e6 AS rank, clause AS source,
        unnest(map_keys(coefficients)) AS symbol, unnest(map_values(coefficients)) AS value
    FROM served JOIN design.rules USING (rule_id)
)
SELECT * REPLACE (
    unnest(if(nailing IS NULL, ['full', 'partial'], [nailing])) AS nailing,
    coalesce(width_from_mm, 0) AS width_from_mm,
    coalesce(width_to_mm, 'infinity'::DOUBLE) AS width_to_mm,
    coalesce(density_from_kg_m3, 0) AS density_from_kg_m3
)
FROM (FROM printed UNION ALL BY NAME FROM densities UNION ALL BY NAME FROM coefficients)
ORDER BY hanger_id, symbol, nailing, width_from_mm, rank, row_id, direction, requires;

DROP TABLE temp.serving;
DROP TABLE temp.cells;
DROP TABLE temp.supplies;
DROP TABLE temp.served;
DROP TABLE temp.evidence;
DROP TABLE temp.patterns;
DROP TABLE temp.allowed;
DROP TABLE temp.nails;
