-- The load table. Its view, and the macro of the same name, are made by warehouse/catalogue/install.py.

-- The sizes and nailings of the load table: each listed size, and each range at the usual widths of timber.
CREATE TABLE design.load_table_sizes (
    size_no INTEGER, -- Its place in the table.
    hanger_id INTEGER, -- The row_id of its hanger.
    width_mm DOUBLE, -- Inner width.
    height_mm DOUBLE, -- Height.
    nailing VARCHAR, -- full or partial.
    product VARCHAR, -- A name that means this size and no other.
    article_numbers VARCHAR[], -- Those of the ETA and of the maker's product list.
    listed BOOLEAN -- Whether the ETA or the maker lists this size.
);

-- The texts of a list in their order, each once and without NULL.
CREATE MACRO design.each_once(texts) AS
    [texts[i] FOR i IN generate_series(1, len(texts)) IF texts[i] IS NOT NULL AND list_position(texts, texts[i]) = i];

-- One row per case of capacities(), with the four directions side by side and rounded to 0.01 kN.
CREATE MACRO design.loads(cases) AS TABLE
WITH design_directions AS (
    SELECT
        *, status <> 'unavailable' AS has_value, list_position(['down', 'up', 'lateral', 'axial'], direction) AS place,
        {
            r_k_kn: round(r_k_kn, 2), r_d_kn: round(r_d_kn, 2), governing: governing, status: status, reason: reason,
            lower_bound: lower_bound, requirements: requirements
        } AS result
    FROM design.results(cases)
),
design_sides AS (
    SELECT
        case_id,
        any_value(result) FILTER (direction = 'down') AS down,
        any_value(result) FILTER (direction = 'up') AS up,
        any_value(result) FILTER (direction = 'lateral') AS lateral_,
        any_value(result) FILTER (direction = 'axial') AS axial,
        bool_or(status = 'flagged') AS is_flagged,
        bool_or(interpolated) AS interpolated,
        min((NOT has_value, place, n_h, n_j, n_nails, fastener, header_fastener, fastener_source, approval)) AS leading_,
        list((place, has_value, source, list_concat(notes, [premise]))) AS told
    FROM design_directions
    GROUP BY case_no, case_id
),
design_told AS (
    SELECT * REPLACE (list_sort([one FOR one IN told IF one[2] OR leading_[1]]) AS told) FROM design_sides
)
SELECT
    case_id,
    leading_[3] AS n_h, leading_[4] AS n_j, leading_[5] AS n_nails, leading_[6] AS fastener,
    leading_[7] AS header_fastener, leading_[8] AS fastener_source, leading_[9] AS approval,
    down.r_k_kn AS down_r_k_kn, up.r_k_kn AS up_r_k_kn, lateral_.r_k_kn AS lateral_r_k_kn, axial.r_k_kn AS axial_r_k_kn,
    down.r_d_kn AS down_r_d_kn, up.r_d_kn AS up_r_d_kn, lateral_.r_d_kn AS lateral_r_d_kn, axial.r_d_kn AS axial_r_d_kn,
    CASE WHEN down.status = 'unavailable' THEN 'unavailable' WHEN is_flagged THEN 'flagged' ELSE 'ok' END AS status,
    down.governing AS down_governing, up.governing AS up_governing,
    lateral_.governing AS lateral_governing, axial.governing AS axial_governing,
    down.status AS down_status, up.status AS up_status, lateral_.status AS lateral_status, axial.status AS axial_status,
    down.reason AS down_reason, up.reason AS up_reason, lateral_.reason AS lateral_reason, axial.reason AS axial_reason,
    down.lower_bound AS down_lower_bound, up.lower_bound AS up_lower_bound,
    lateral_.lower_bound AS lateral_lower_bound, axial.lower_bound AS axial_lower_bound,
    interpolated,
    nullif(array_to_string(design.each_once(sources), '; '), '') AS source,
    design.each_once(remarks) AS notes,
    [down.requirements, up.requirements, lateral_.requirements, axial.requirements] AS requirements
FROM (
    SELECT *, [one[3] FOR one IN told] AS sources, flatten([one[4] FOR one IN told IF one[2]]) AS remarks FROM design_told
);
