-- The questions that an engineer asks, in terms of capacities().

-- The capacities of the current hangers of a name, article number or family, one row per hanger and direction:
-- FROM capacity('BB08', blank := 320, width := 60, fv := 1900, fax := 900).
CREATE MACRO capacity(
    hanger, blank := NULL, width := NULL, height := NULL, flanges := NULL, variant := NULL, nailing := 'full',
    timber := 'C24', header_timber := NULL, fastener := NULL, header_fastener := NULL, fv := NULL, fax := NULL,
    header_fv := NULL, header_fax := NULL, service_class := 1, duration := 'medium', gamma_m := 1.3,
    gamma_m_steel := 1.25, steel := 'galvanised', bolts := NULL, fixing := 'face_fix', underslung := false,
    fire := false, settings := NULL
) AS TABLE
WITH design_named AS (
    SELECT
        h.row_id AS hanger_id, coalesce(width::DOUBLE, h.width_mm) AS width_mm, nailing::VARCHAR AS nailing,
        timber::VARCHAR AS timber, header_timber::VARCHAR AS header_timber, fastener::VARCHAR AS fastener,
        header_fastener::VARCHAR AS header_fastener, fv::DOUBLE AS fv, fax::DOUBLE AS fax,
        header_fv::DOUBLE AS header_fv, header_fax::DOUBLE AS header_fax, service_class::INTEGER AS service_class,
        duration::VARCHAR AS duration, gamma_m::DOUBLE AS gamma_m, gamma_m_steel::DOUBLE AS gamma_m_steel,
        steel::VARCHAR AS steel, bolts::VARCHAR AS bolts, fixing::VARCHAR AS fixing, underslung::BOOLEAN AS underslung,
        fire::BOOLEAN AS fire, settings::MAP(VARCHAR, DOUBLE) AS settings
    FROM main.hangers AS h
    WHERE list_contains(
            [upper(text) FOR text IN list_concat([h.name, h.family], list_concat(h.aliases, h.article_numbers))],
            upper(hanger::VARCHAR)
        )
        AND (blank IS NULL OR blank = h.blank_mm)
        AND (width IS NULL OR width BETWEEN h.width_min_mm AND h.width_max_mm)
        AND (height IS NULL OR abs(height - coalesce(h.height_mm, (h.blank_mm - width) / 2)) <= 0.5)
        AND (flanges IS NULL OR flanges = h.flanges)
        AND (variant IS NULL OR variant = h.variant)
)
FROM capacities('design_named')
ORDER BY hanger_id, list_position(['down', 'up', 'lateral', 'axial'], direction);

-- The current hangers that take a joist of this width, once for each nailing: cases for capacities() or checks().
-- A range is made to the joist's width, or to the next width that it has.
CREATE MACRO fitting(joist_width, joist_height) AS TABLE
SELECT
    row_number() OVER (ORDER BY hanger_id, nailing) AS case_id, hanger_id, nailing,
    greatest(joist_width::DOUBLE, width_min_mm) AS width_mm,
    joist_width::DOUBLE AS joist_width_mm, joist_height::DOUBLE AS joist_height_mm
FROM (SELECT hanger_id, width_min_mm, width_max_mm, unnest(nailings) AS nailing FROM design.hangers WHERE is_current)
WHERE joist_width BETWEEN width_min_mm - 3 AND width_max_mm;

-- One row per case with its utilisation and verdict: ok, fails, flagged or unavailable. The cases are as for
-- capacities(), with design loads in down_kn, up_kn, lateral_kn and axial_kn.
CREATE MACRO checks(cases) AS TABLE
WITH design_loaded AS (
    SELECT * REPLACE ([
        ['down', 'up', 'lateral', 'axial'][i] FOR i IN [1, 2, 3, 4] IF [down_kn, up_kn, lateral_kn, axial_kn][i] <> 0
    ] AS directions)
    FROM (FROM query_table(cases) UNION ALL BY NAME FROM design.cases)
),
design_ratios AS (
    SELECT
        case_id, hanger_id, name, width_mm, height_mm, nailing, n_h, n_j, n_nails, fastener, header_fastener,
        coalesce(max(load_kn / r_d_kn) FILTER (direction = 'down'), 0) AS down,
        coalesce(max(load_kn / r_d_kn) FILTER (direction = 'up'), 0) AS up,
        coalesce(max(load_kn / r_d_kn) FILTER (direction = 'lateral'), 0) AS lateral_,
        coalesce(max(load_kn / r_d_kn) FILTER (direction = 'axial'), 0) AS axial,
        max(r_d_kn) FILTER (direction = 'down') AS down_r_d_kn,
        max(r_d_kn) FILTER (direction = 'up') AS up_r_d_kn,
        max(r_d_kn) FILTER (direction = 'lateral') AS lateral_r_d_kn,
        max(r_d_kn) FILTER (direction = 'axial') AS axial_r_d_kn,
        max(combined_clause) FILTER (direction = 'axial') AS axial_clause,
        max(combined_clause) AS combined_clause,
        arg_max(direction || ': ' || governing_design, load_kn / r_d_kn) AS worst,
        bool_or(status = 'unavailable' OR load_kn < 0) AS is_unavailable,
        bool_or(status = 'flagged') AS is_flagged,
        design.once(list(if(load_kn < 0, 'a load must not be negative', reason))) AS reasons,
        design.once(flatten(list(missing))) AS missing,
        design.once(flatten(list(notes))) AS notes,
        min(source) AS source
    FROM capacities('design_loaded')
    GROUP BY ALL
),
design_used AS (
    SELECT *, utilisation(down, up, lateral_, axial, axial_clause) AS used FROM design_ratios
)
SELECT
    case_id, hanger_id, name, width_mm, height_mm, nailing,
    CASE WHEN used > 1 THEN 'fails' WHEN is_unavailable THEN 'unavailable' WHEN is_flagged THEN 'flagged' ELSE 'ok' END AS verdict,
    if(is_unavailable, NULL, used) AS utilisation,
    CASE
        WHEN is_unavailable THEN NULL
        WHEN used > greatest(down, up, lateral_, axial) * (1 + 1e-9) THEN 'combined' || design.cited(combined_clause)
        ELSE worst
    END AS governing,
    nullif(array_to_string(reasons, '; '), '') AS reason,
    down_r_d_kn, up_r_d_kn, lateral_r_d_kn, axial_r_d_kn, n_h, n_j, n_nails, fastener, header_fastener, missing, notes, source
FROM design_used;
