-- The design check. `results` names the rows of design.results for the directions that have a load.

-- One row per case, with the load and the design capacity of each direction side by side.
CREATE MACRO design.loads_together(results) AS TABLE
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
    flatten(list(requirements ORDER BY place)) AS requirements,
    bool_or(lower_bound) AS lower_bound,
    design.once(flatten(list(regexp_extract_all(premise, '\S.*?\.(?: |$)')))) AS premises,
    design.once(flatten(list(raised_by))) AS raised_by,
    max(anchor_shear_kn) AS anchor_shear_kn, max(anchor_tension_kn) AS anchor_tension_kn,
    max(header_moment_knm) AS header_moment_knm,
    arg_min(refused_by, place) AS refused_by
FROM (SELECT *, list_position(['down', 'up', 'lateral', 'axial'], direction) AS place FROM query_table(results))
GROUP BY ALL;

-- The same with the left side of the combined check, as a number and written out.
CREATE MACRO design.loads_combined(results) AS TABLE
WITH design_paired AS (
    SELECT
        *, coalesce(down[1] / down[2], 0) AS down_ratio, coalesce(up[1] / up[2], 0) AS up_ratio,
        coalesce(lateral_[1] / lateral_[2], 0) AS lateral_ratio, coalesce(axial[1] / axial[2], 0) AS axial_ratio,
        if(down_ratio >= up_ratio, down, up) AS vertical,
        -- Where the ETA has no rule for a lateral load together with others, the ratios are added in full.
        lateral_ratio > 0 AND lateral_clause IS NULL AS is_linear
    FROM design.loads_together(results)
)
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
FROM design_paired;

-- One row per case with its utilisation and its verdict.
CREATE MACRO design.verdicts(results) AS TABLE
WITH design_used AS (
    SELECT
        *, greatest(worst[1], combined, splitting[1]) AS used, combined IS NOT NULL AND NOT is_unavailable AS is_combined,
        -- Most requirements are the same in each direction, and are told once.
        [one.outcome || one.detail FOR one IN requirements] AS said
    FROM design.loads_combined(results)
)
SELECT
    case_id, hanger_id, name, width_mm, height_mm, nailing,
    CASE WHEN used > 1 AND NOT isnan(used) THEN 'fails' WHEN is_unavailable THEN 'unavailable' WHEN is_flagged THEN 'flagged' ELSE 'ok' END AS verdict,
    if(is_unavailable, NULL, used) AS utilisation,
    CASE
        WHEN is_unavailable THEN NULL
        WHEN used = splitting[1] THEN splitting[2]
        WHEN used > worst[1] * (1 + 1e-9) THEN 'combined' || design.cited(greatest(lateral_clause, axial_clause))
        ELSE worst[2]
    END AS governing,
    design.listed(reasons, '; ') AS reason,
    down[2] AS down_r_d_kn, up[2] AS up_r_d_kn, lateral_[2] AS lateral_r_d_kn, axial[2] AS axial_r_d_kn,
    n_h, n_j, n_nails, nails[2] AS fastener, nails[3] AS header_fastener, missing, notes, source,
    case_no,
    list_filter(requirements, lambda one, i: list_position(said, said[i]) = i) AS requirements,
    lower_bound, design.listed(design.once([trim(one) FOR one IN premises]), ' ') AS premise, raised_by,
    nails[4] AS fastener_source, approval, anchor_shear_kn, anchor_tension_kn, header_moment_knm, refused_by,
    if(is_combined, combined, NULL) AS combined,
    if(is_combined, coalesce(greatest(lateral_clause, axial_clause), 'no rule in the ETA, so added in full'), NULL) AS combined_clause,
    if(is_combined, written[1], NULL) AS combined_formula,
    if(is_combined, written[2], NULL) AS combined_numbers,
    is_range
FROM design_used;
