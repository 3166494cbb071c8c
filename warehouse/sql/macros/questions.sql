-- The questions that an engineer asks, in terms of capacities().

-- The capacities of the whole hanger: one row per case and direction, with r_k_kn, r_d_kn, what governs, status, reason,
-- terms and requirements. `cases` is the name of a table or CTE with hanger_id and any other columns of design.cases.
CREATE MACRO capacities(cases) AS TABLE
SELECT
    r.* EXCLUDE (splitting_ratio, is_range),
    design.size_name(r.name, n.stem, n.labels, is_range, r.width_mm, r.height_mm) AS product
FROM design.results(cases) AS r
LEFT JOIN design.names AS n ON n.hanger_id = r.hanger_id AND NOT n.is_product;

-- The capacities of the current hangers of a name, article number or family, one row per hanger and direction:
-- FROM capacity('BB08', blank := 320, width := 60, fv := 1900, fax := 900).
CREATE MACRO capacity(
    hanger, blank := NULL, width := NULL, height := NULL, flanges := NULL, variant := NULL, nailing := 'full',
    timber := 'C24', header_timber := NULL, fastener := NULL, header_fastener := NULL, fv := NULL, fax := NULL,
    header_fv := NULL, header_fax := NULL, service_class := 1, duration := 'medium', gamma_m := 1.3,
    gamma_m_steel := 1.25, steel := 'galvanised', bolts := NULL, fixing := 'face_fix', underslung := false,
    fire := false, settings := NULL, joist_width := NULL, joist_height := NULL, header_width := NULL,
    header_height := NULL, joist_below := NULL, lateral_at := NULL, support := NULL, anchor_shear := NULL,
    anchor_tension := NULL
) AS TABLE
WITH design_named AS (
    SELECT
        hanger_id, width_mm, height_mm, nailing::VARCHAR AS nailing,
        timber::VARCHAR AS timber, header_timber::VARCHAR AS header_timber, fastener::VARCHAR AS fastener,
        header_fastener::VARCHAR AS header_fastener, fv::DOUBLE AS fv, fax::DOUBLE AS fax,
        header_fv::DOUBLE AS header_fv, header_fax::DOUBLE AS header_fax, service_class::INTEGER AS service_class,
        duration::VARCHAR AS duration, gamma_m::DOUBLE AS gamma_m, gamma_m_steel::DOUBLE AS gamma_m_steel,
        steel::VARCHAR AS steel, bolts::VARCHAR AS bolts, fixing::VARCHAR AS fixing, underslung::BOOLEAN AS underslung,
        fire::BOOLEAN AS fire, settings::MAP(VARCHAR, DOUBLE) AS settings,
        joist_width::DOUBLE AS joist_width_mm, joist_height::DOUBLE AS joist_height_mm,
        header_width::DOUBLE AS header_width_mm, header_height::DOUBLE AS header_height_mm,
        joist_below::DOUBLE AS joist_below_mm, lateral_at::DOUBLE AS lateral_at_mm, support::VARCHAR AS support,
        anchor_shear::DOUBLE AS anchor_shear_kn, anchor_tension::DOUBLE AS anchor_tension_kn
    FROM design.named(hanger, blank, width, height, flanges, variant)
)
FROM capacities('design_named')
ORDER BY hanger_id, list_position(['down', 'up', 'lateral', 'axial'], direction);

-- The current hangers that take a joist of this width, once for each nailing: cases for capacities() or checks().
-- A range is made to the joist's width, or to the next width that it has.
CREATE MACRO fitting(joist_width, joist_height) AS TABLE
WITH design_widths AS (
    SELECT hanger_id, greatest(joist_width::DOUBLE, width_min_mm) AS width_mm
    FROM design.hangers
    WHERE joist_width BETWEEN width_min_mm - 3 AND width_max_mm
    UNION
    SELECT hanger_id, width_mm FROM history.products WHERE joist_width BETWEEN width_mm - 3 AND width_mm
)
SELECT
    row_number() OVER (ORDER BY hanger_id, width_mm, nailing) AS case_id, hanger_id, nailing, width_mm,
    joist_width::DOUBLE AS joist_width_mm, joist_height::DOUBLE AS joist_height_mm
FROM (SELECT hanger_id, width_mm, unnest(nailings) AS nailing FROM design_widths JOIN design.hangers USING (hanger_id) WHERE is_current);

-- One row per case with its utilisation and verdict: ok, fails, flagged or unavailable. The cases are as for
-- capacities(), with design loads in down_kn, up_kn, lateral_kn and axial_kn.
CREATE MACRO checks(cases) AS TABLE
WITH design_loaded AS (
    SELECT * REPLACE (list_filter(
        ['down', 'up', 'lateral', 'axial'],
        lambda one, i: [down_kn, up_kn, lateral_kn, axial_kn][i] <> 0 OR (i = 1 AND coalesce(greatest(abs(up_kn), abs(lateral_kn), abs(axial_kn)), 0) = 0)
    ) AS directions)
    FROM (FROM query_table(cases) UNION ALL BY NAME FROM design.cases)
),
design_results AS (FROM design.results('design_loaded'))
SELECT v.* EXCLUDE (is_range), design.size_name(v.name, n.stem, n.labels, is_range, v.width_mm, v.height_mm) AS product
FROM design.verdicts('design_results') AS v
LEFT JOIN design.names AS n ON n.hanger_id = v.hanger_id AND NOT n.is_product;
