-- The questions that an engineer asks, in terms of capacities().

-- The capacities of the whole hanger: one row per case and direction, with r_k_kn, r_d_kn, what governs, status, reason,
-- terms and requirements. `cases` is the name of a table or CTE with hanger_id and any other columns of design.cases.
CREATE MACRO capacities(cases) AS TABLE
SELECT
    r.* EXCLUDE (splitting_ratio, is_range, connection_requirements, own_requirements),
    design.size_name(r.name, n.stem, is_range, r.width_mm, r.height_mm) AS product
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
    SELECT * REPLACE ([
        ['down', 'up', 'lateral', 'axial'][i] FOR i IN [1, 2, 3, 4]
        IF [down_kn, up_kn, lateral_kn, axial_kn][i] <> 0 OR (i = 1 AND coalesce(greatest(abs(up_kn), abs(lateral_kn), abs(axial_kn)), 0) = 0)
    ] AS directions)
    FROM (FROM query_table(cases) UNION ALL BY NAME FROM design.cases)
),
design_ratios AS (
    SELECT
        case_no, case_id, hanger_id, name, width_mm, height_mm, nailing, n_h, n_j, n_nails, approval, is_range,
        min((place, fastener, header_fastener, fastener_source)) AS nails,
        any_value([load_kn, r_d_kn]) FILTER (direction = 'down') AS down,
        any_value([load_kn, r_d_kn]) FILTER (direction = 'up') AS up,
        any_value([load_kn, r_d_kn]) FILTER (direction = 'lateral') AS lateral_,
        any_value([load_kn, r_d_kn]) FILTER (direction = 'axial') AS axial,
        max(combined_clause) FILTER (direction = 'lateral') AS lateral_clause,
        max(combined_clause) FILTER (direction = 'axial') AS axial_clause,
        max((load_kn / r_d_kn, direction || ': ' || governing_design)) FILTER (r_d_kn IS NOT NULL) AS worst,
        max((splitting_ratio, direction || ': splitting of the header')) FILTER (splitting_ratio IS NOT NULL) AS splitting,
        bool_or(status = 'unavailable' OR (load_kn > 0) IS NOT TRUE OR isnan(load_kn)) AS is_unavailable,
        bool_or(status = 'flagged') AS is_flagged,
        design.once(list(if(load_kn > 0 AND NOT isnan(load_kn), reason, if(load_kn < 0, 'a load must not be negative', 'it has no design load')))) AS reasons,
        design.once(flatten(list(missing))) AS missing,
        design.once(flatten(list(notes))) AS notes,
        min(source) AS source,
        any_value(connection_requirements) AS connection_requirements,
        flatten(list(own_requirements)) AS own_requirements,
        bool_or(lower_bound) AS lower_bound,
        design.once(flatten(list(regexp_extract_all(premise, '\S.*?\.(?: |$)')))) AS premises,
        design.once(flatten(list(raised_by))) AS raised_by,
        max(anchor_shear_kn) AS anchor_shear_kn, max(anchor_tension_kn) AS anchor_tension_kn,
        max(header_moment_knm) AS header_moment_knm,
        arg_min(refused_by, place) AS refused_by
    FROM (SELECT *, list_position(['down', 'up', 'lateral', 'axial'], direction) AS place FROM design.results('design_loaded'))
    GROUP BY ALL
),
design_paired AS (
    SELECT
        *, coalesce(down[1] / down[2], 0) AS down_ratio, coalesce(up[1] / up[2], 0) AS up_ratio,
        coalesce(lateral_[1] / lateral_[2], 0) AS lateral_ratio, coalesce(axial[1] / axial[2], 0) AS axial_ratio,
        if(down_ratio >= up_ratio, down, up) AS vertical,
        -- Where the ETA has no rule for a lateral load together with others, the ratios are added in full.
        lateral_ratio > 0 AND lateral_clause IS NULL AS is_linear
    FROM design_ratios
),
design_combined AS (
    SELECT
        *,
        CASE
            WHEN sign(down_ratio + up_ratio) + sign(lateral_ratio) + sign(axial_ratio) < 2 THEN NULL
            WHEN is_linear THEN greatest(down_ratio, up_ratio) + lateral_ratio + axial_ratio
            ELSE interaction(down_ratio, up_ratio, lateral_ratio, axial_ratio, axial_clause)
        END AS combined,
        [
            design.interaction_text(three[1], three[2], three[3], is_linear, axial_clause) FOR three IN [
                [
                    if(vertical IS NULL, NULL, if(down_ratio >= up_ratio, 'F_down / R_down', 'F_up / R_up')),
                    if(lateral_ IS NULL, NULL, 'F_lateral / R_lateral'), if(axial IS NULL, NULL, 'F_axial / R_axial')
                ],
                [format('{:.5g} / {:.5g}', pair[1], pair[2]) FOR pair IN [vertical, lateral_, axial]]
            ]
        ] AS written
    FROM design_paired
),
design_used AS (
    SELECT *, greatest(worst[1], combined, splitting[1]) AS used, combined IS NOT NULL AND NOT is_unavailable AS is_combined
    FROM design_combined
)
SELECT
    case_id, u.hanger_id, name, width_mm, height_mm, nailing,
    CASE WHEN used > 1 AND NOT isnan(used) THEN 'fails' WHEN is_unavailable THEN 'unavailable' WHEN is_flagged THEN 'flagged' ELSE 'ok' END AS verdict,
    if(is_unavailable, NULL, used) AS utilisation,
    CASE
        WHEN is_unavailable THEN NULL
        WHEN used = splitting[1] THEN splitting[2]
        WHEN used > worst[1] * (1 + 1e-9) THEN 'combined' || design.cited(greatest(lateral_clause, axial_clause))
        ELSE worst[2]
    END AS governing,
    nullif(array_to_string(reasons, '; '), '') AS reason,
    down[2] AS down_r_d_kn, up[2] AS up_r_d_kn, lateral_[2] AS lateral_r_d_kn, axial[2] AS axial_r_d_kn,
    n_h, n_j, n_nails, nails[2] AS fastener, nails[3] AS header_fastener, missing, notes, source,
    case_no,
    design.told(list_concat(connection_requirements, list_sort(list_distinct(own_requirements)))) AS requirements,
    lower_bound, nullif(array_to_string(design.once([trim(one) FOR one IN premises]), ' '), '') AS premise, raised_by,
    nails[4] AS fastener_source, approval, anchor_shear_kn, anchor_tension_kn, header_moment_knm, refused_by,
    if(is_combined, combined, NULL) AS combined,
    if(is_combined, coalesce(greatest(lateral_clause, axial_clause), 'no rule in the ETA, so added in full'), NULL) AS combined_clause,
    if(is_combined, written[1], NULL) AS combined_formula,
    if(is_combined, written[2], NULL) AS combined_numbers,
    design.size_name(name, n.stem, is_range, width_mm, height_mm) AS product
FROM design_used AS u
LEFT JOIN design.names AS n ON n.hanger_id = u.hanger_id AND NOT n.is_product;
