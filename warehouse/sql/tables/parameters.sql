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
SELECT printed.*, source AS place, coalesce(found[2], 'as_printed') AS status, found[3] AS evidence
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
SELECT hanger_id, row_id, member, suffix, density_kg_m3 AS density_from_kg_m3,
    [member || ' valued as ' || name] AS requires, if(is_own, 2, 2.1) AS rank
FROM valued, members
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
    hanger_id, row_id, coalesce(nailing, 'full') AS nailing, direction, density, doubt,
    -- A table by timber class serves from each class to the next, and from its lightest downwards.
    if(density = min(density) OVER alike, 0, density) AS density_from_kg_m3,
    width_min_mm AS width_from_mm, width_max_mm AS width_to_mm,
    if(duration IS NULL, '_table', '_duration') AS suffix,
    duration IS NULL OR count(duration) OVER alike = count(*) OVER alike AS is_basis,
    [trait FOR trait IN [
        duration, support, 'joist ' || nail, if(support = 'bolted', NULL, 'header ' || nail),
        -- A value for glulam or LVL does not raise that of other timber, however dense.
        CASE
            WHEN timber ILIKE 'LVL%' THEN 'all LV'
            WHEN timber ILIKE 'GL%' AND density > min(density) OVER alike THEN 'all GL'
        END
    ] IF trait IS NOT NULL] AS requires,
    if(direction = 'down', 2.2, 2.3) + if(doubt IS NULL, 0, 0.2) AS rank
FROM tabulated
WINDOW alike AS (PARTITION BY hanger_id, direction, nailing, support, nail)
UNION ALL BY NAME
SELECT h.row_id AS hanger_id, f.row_id, row_id_to, width_from_mm, width_to_mm, 'lower' AS between_rows, '_fire' AS suffix
FROM history.hangers AS h JOIN fire_steps AS f USING (doc_id, family, blank_mm, thickness_mm);

-- One row per hanger, nailing and value that the ETA or its profile gives, with when it applies and where it stands.
CREATE TABLE design.parameters (
    parameter_id INTEGER, -- Of the values that apply to a symbol, that with the lowest id is used.
    hanger_id INTEGER, -- The hanger.
    nailing VARCHAR, -- full or partial.
    width_from_mm DOUBLE, -- It applies from this width.
    width_to_mm DOUBLE, -- It applies up to this width.
    member VARCHAR, -- Whose density counts: joist, header, or NULL for the lighter.
    density_from_kg_m3 DOUBLE, -- It applies from this density, until a row for a greater one takes over.
    direction VARCHAR, -- It applies to this direction only; NULL for all.
    requires VARCHAR[], -- Traits that the connection must all have; NULL for none.
    requires_like VARCHAR, -- The same as a design.trait_pattern.
    rank DOUBLE, -- 2 for a table, 5 and 6 for the text, 7.5 for a bound, 8 for an empty cell. A set value has 7.
    symbol VARCHAR, -- The symbol.
    input_key VARCHAR, -- The symbol, followed by the direction if it has one.
    value DOUBLE, -- Its value, in the symbol's unit; NULL if the cell is empty.
    status VARCHAR, -- Status of the cell; NULL for a value from a profile.
    doubt VARCHAR, -- What the table leaves open about it.
    evidence VARCHAR, -- What the findings say of the cell.
    source VARCHAR, -- Where it stands, in words.
    place VARCHAR, -- The page or line of its cell.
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

-- The values as they are printed.
CREATE TEMP TABLE printed_values AS
SELECT
    serving.* EXCLUDE (has_layout, is_basis, suffix, density, requires, direction, rank, doubt),
    -- Nail counts hold for every direction, so that they can be told with each.
    if(field IN ('n_h', 'n_j', 'n_nails'), NULL, direction) AS direction,
    if(trait IS NULL, requires, list_append(requires, trait)) AS requires,
    if(cell.value IS NULL, 8, coalesce(rank, 2)) AS rank,
    if(field IN ('value_kn', 'f_v_n', 'f_ax_n'), symbol || suffix, symbol) AS symbol,
    if(field = 'value_kn', doubt, NULL) AS doubt,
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
    AND (coalesce(is_basis, true) OR cell.field = 'value_kn');

-- The values that a table of capacities implies.
CREATE TEMP TABLE implied_values AS
WITH bolted_nails AS (
    FROM printed_values WHERE symbol = 'n_nails' AND list_contains(requires, 'bolted')
)
-- The density that it is for. Where it names none, that is C24's.
SELECT
    hanger_id, nailing, width_from_mm, width_to_mm, density_from_kg_m3, direction, requires, rank, 'rho_table' AS symbol,
    coalesce(density, 350) AS value, if(density IS NULL, 'C24', 'the table''s timber') AS source
FROM serving
WHERE suffix IN ('_table', '_duration') AND is_basis
-- The characteristic value, where it prints only values with k_mod.
UNION ALL BY NAME
SELECT p.* REPLACE ('R_table' AS symbol, value / k_mod AS value, source || ', divided by its k_mod' AS source)
FROM printed_values AS p
JOIN design.k_mod ON service_class = 1 AND duration = requires[1]
WHERE symbol = 'R_duration' AND row_id IN (SELECT row_id FROM serving WHERE is_basis)
-- Where it counts all nails together, those of a bolted hanger are the joist's, and the rest the header's.
UNION ALL BY NAME
SELECT * REPLACE ('n_J' AS symbol, NULL AS requires, 3 AS rank) FROM bolted_nails
UNION ALL BY NAME
SELECT p.* REPLACE ('n_H' AS symbol, p.value - b.value AS value, p.rank + 1 AS rank)
FROM printed_values AS p
JOIN (SELECT hanger_id, nailing, max(value) AS value FROM bolted_nails GROUP BY ALL) AS b USING (hanger_id, nailing)
WHERE p.symbol = 'n_nails' AND list_contains(p.requires, 'timber')
-- Where it counts none, full nailing fills the hanger's holes.
UNION ALL BY NAME
SELECT row_id AS hanger_id, 'full' AS nailing, 4 AS rank, if(field = 'n_h', 'n_H', 'n_J') AS symbol, value, source
FROM history.hangers UNPIVOT (value FOR field IN (n_h, n_j))
WHERE series IS NULL AND row_id IN (SELECT hanger_id FROM tabulated)
UNION ALL BY NAME
SELECT
    hanger_id, 5 AS rank, 'the tables'' nail' || design.cited(table_nail.clause) AS source,
    unnest(['F_v_J', 'F_v_H']) AS symbol, table_nail.f_v_n AS value
FROM design.hangers
WHERE table_nail IS NOT NULL AND NOT has_parameters;

-- k_H,1 falls as a blank is folded wider. So where it is missing, that of the next wider size is on the safe side, if
-- the nails are the same.
CREATE TEMP TABLE wider_values AS
WITH sizes AS (
    SELECT
        doc_id, series, nailing, row_id, width_mm, k_h1, n_h, n_j,
        lag(k_h1) OVER narrower AS k_h1_before,
        max(width_mm) FILTER (k_h1 IS NOT NULL) OVER (narrower ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING) AS gap_from_mm,
        count(DISTINCT (n_h, n_j)) OVER (PARTITION BY doc_id, series, nailing) = 1 AS has_one_layout
    FROM history.form_factors
    WHERE width_mm IS NOT NULL
    WINDOW narrower AS (PARTITION BY doc_id, series, nailing ORDER BY width_mm, row_id)
)
SELECT
    h.row_id AS hanger_id, s.nailing, gap_from_mm AS width_from_mm, s.width_mm AS width_to_mm, 7.5 AS rank,
    'k_H1' AS symbol, cells.* REPLACE (format('that of the next wider size, {:g} mm, {}', s.width_mm, cells.source) AS source)
FROM sizes AS s
JOIN history.hangers AS h USING (doc_id, series)
JOIN cells ON cells.row_id = s.row_id AND field = 'k_h1'
WHERE k_h1 IS NOT NULL AND k_h1_before IS NULL AND has_one_layout AND cells.status <> 'suspect'
    AND h.width_min_mm < s.width_mm AND h.width_max_mm > coalesce(gap_from_mm, 0);

-- The nails of partial nailing, where the ETA does not print them or they are not all counted.
CREATE TEMP TABLE partial_values AS
WITH full_counts AS (
    SELECT v.*, p.partial_is_half, f.half_the_joist_nails
    FROM printed_values AS v
    JOIN history.hangers AS h ON h.row_id = v.hanger_id
    JOIN design.profiles AS p USING (doc_id)
    LEFT JOIN design.families AS f USING (doc_id, family)
    WHERE v.nailing = 'full' AND symbol IN ('n_H', 'n_J') AND view_name = 'nail_layouts' AND value IS NOT NULL
)
SELECT * EXCLUDE (partial_is_half, half_the_joist_nails) REPLACE (
    'partial' AS nailing, 7.5 AS rank, ceil(value / 2) AS value,
    'half of full nailing' || design.cited(partial_is_half) || ', ' || source AS source
)
FROM full_counts
WHERE partial_is_half IS NOT NULL
UNION ALL BY NAME
SELECT * EXCLUDE (partial_is_half, half_the_joist_nails) REPLACE (
    'partial' AS nailing, 1.5 AS rank, ceil(value / 2) AS value, 'half the holes, ' || source AS source
)
FROM full_counts
WHERE half_the_joist_nails AND symbol = 'n_J'
UNION ALL BY NAME
SELECT * REPLACE ('n_J_driven' AS symbol)
FROM printed_values
WHERE nailing = 'partial' AND symbol = 'n_J' AND hanger_id IN (SELECT hanger_id FROM full_counts WHERE half_the_joist_nails)
UNION ALL BY NAME
SELECT * REPLACE ('partial' AS nailing)
FROM (FROM printed_values UNION ALL BY NAME FROM wider_values)
WHERE nailing = 'full' AND symbol IN ('n_H', 'k_H1', 'k_H2') AND hanger_id IN (SELECT hanger_id FROM single_rows)
UNION ALL BY NAME
SELECT hanger_id, 'partial' AS nailing, 2 AS rank, 'n_J' AS symbol, cells.*
FROM single_rows JOIN cells ON cells.row_id = single_rows.row_id AND field = 'n_j';

INSERT INTO design.parameters BY NAME
WITH coefficients AS (
    SELECT
        hanger_id, requires, 6 - rule_id / 1e6 AS rank, clause AS source,
        unnest(map_keys(coefficients)) AS symbol, unnest(map_values(coefficients)) AS value
    FROM served JOIN design.rules USING (rule_id)
),
for_each_nailing AS (
    SELECT * REPLACE (
        unnest(if(nailing IS NULL, ['full', 'partial'], [nailing])) AS nailing,
        if(requires = [], NULL, requires) AS requires,
        coalesce(width_from_mm, 0) AS width_from_mm,
        coalesce(width_to_mm, 'infinity'::DOUBLE) AS width_to_mm,
        coalesce(density_from_kg_m3, 0) AS density_from_kg_m3
    )
    FROM (
        FROM printed_values UNION ALL BY NAME FROM implied_values UNION ALL BY NAME FROM wider_values
        UNION ALL BY NAME FROM partial_values UNION ALL BY NAME FROM coefficients
    )
    -- A row's density is among the implied values.
    WHERE field IS DISTINCT FROM 'density_kg_m3'
)
SELECT
    *, design.input_key(symbol, direction) AS input_key, design.trait_pattern(requires) AS requires_like,
    row_number() OVER (
        ORDER BY hanger_id, symbol, nailing, rank, density_from_kg_m3 DESC, width_from_mm, value, row_id, direction, requires
    ) AS parameter_id
FROM for_each_nailing
ORDER BY parameter_id;
