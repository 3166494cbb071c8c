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

-- One row per case of capacities(), with the four directions side by side and rounded to 0.01 kN. The fasteners, source
-- and notes are those of the directions that have a value.
CREATE MACRO design.loads(cases) AS TABLE
WITH design_sides AS (
    SELECT
        any_value(case_id) AS case_id,
        list(list_position(['down', 'up', 'lateral', 'axial'], direction)) AS places,
        list(round(r_k_kn, 2)) AS r_k, list(round(r_d_kn, 2)) AS r_d, list(governing) AS modes, list(status) AS statuses,
        list(reason) AS reasons, list(lower_bound) AS bounds, list(requirements) AS listed,
        list(source) AS sources, list(if(r_k_kn IS NULL, [], list_append(notes, premise))) AS remarks,
        list(n_h) AS header_counts, list(n_j) AS joist_counts, list(n_nails) AS counts, list(fastener) AS fasteners,
        list(header_fastener) AS header_fasteners, list(fastener_source) AS fastener_sources,
        any_value(approval) AS approval, bool_or(interpolated) AS interpolated
    FROM design.results(cases)
    GROUP BY case_no
),
design_placed AS (
    SELECT *, list_position(places, 1) AS d, list_position(places, 2) AS u, list_position(places, 3) AS l, list_position(places, 4) AS a
    FROM design_sides
),
design_valued AS (
    SELECT *, if(list_count(r_k) = 0, [d], [one FOR one IN [d, u, l, a] IF r_k[one] IS NOT NULL]) AS valued FROM design_placed
),
design_told AS (
    SELECT *, valued[1] AS v, [sources[one] FOR one IN valued] AS read_from, flatten([remarks[one] FOR one IN valued]) AS told
    FROM design_valued
)
SELECT
    case_id,
    header_counts[v] AS n_h, joist_counts[v] AS n_j, counts[v] AS n_nails, fasteners[v] AS fastener,
    header_fasteners[v] AS header_fastener, fastener_sources[v] AS fastener_source, approval,
    r_k[d] AS down_r_k_kn, r_k[u] AS up_r_k_kn, r_k[l] AS lateral_r_k_kn, r_k[a] AS axial_r_k_kn,
    r_d[d] AS down_r_d_kn, r_d[u] AS up_r_d_kn, r_d[l] AS lateral_r_d_kn, r_d[a] AS axial_r_d_kn,
    CASE WHEN r_k[d] IS NULL THEN 'unavailable' WHEN list_contains(statuses, 'flagged') THEN 'flagged' ELSE 'ok' END AS status,
    modes[d] AS down_governing, modes[u] AS up_governing, modes[l] AS lateral_governing, modes[a] AS axial_governing,
    statuses[d] AS down_status, statuses[u] AS up_status, statuses[l] AS lateral_status, statuses[a] AS axial_status,
    reasons[d] AS down_reason, reasons[u] AS up_reason, reasons[l] AS lateral_reason, reasons[a] AS axial_reason,
    bounds[d] AS down_lower_bound, bounds[u] AS up_lower_bound, bounds[l] AS lateral_lower_bound, bounds[a] AS axial_lower_bound,
    interpolated,
    nullif(array_to_string(design.once(read_from), '; '), '') AS source,
    design.once(told) AS notes,
    [listed[d], listed[u], listed[l], listed[a]] AS requirements
FROM design_told;
