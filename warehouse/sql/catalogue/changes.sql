-- The characteristic capacities of an ETA's load table that an earlier issue gives otherwise, the steepest fall first:
-- FROM capacity_changes('ETA-23/0235'). The earlier issue is the one before the current one, or the one in force on the
-- day given as since. A size that only one of them has is in the view changes.
CREATE MACRO capacity_changes(eta_number, since := NULL, sizes := 'design.load_table_sizes') AS TABLE
WITH design_issues AS (
    SELECT
        CASE WHEN count(*) = 0 THEN error('no such ETA in the warehouse: ' || eta_number)
            ELSE any_value(doc_id) FILTER (is_current) END AS new_doc_id,
        first(doc_id ORDER BY issued DESC NULLS LAST, doc_id DESC)
            FILTER (CASE WHEN since IS NULL THEN NOT is_current ELSE coalesce(issued <= since::DATE, true) END) AS old_doc_id
    FROM history.documents
    WHERE held_back IS NULL AND regexp_replace(eta, '\D', '', 'g') = regexp_replace(eta_number, '\D', '', 'g')
),
design_pairs AS (
    SELECT s.*, n.doc_id, o.doc_id AS old_doc_id, o.row_id AS old_hanger_id
    FROM (FROM query_table(sizes)) AS s
    JOIN history.hangers AS n ON n.row_id = s.hanger_id
    JOIN design_issues AS i ON i.new_doc_id = n.doc_id
    JOIN history.hangers AS o ON o.doc_id = i.old_doc_id AND o.name = n.name
        AND (o.family, o.variant, o.flanges, o.blank_mm, o.thickness_mm)
            IS NOT DISTINCT FROM (n.family, n.variant, n.flanges, n.blank_mm, n.thickness_mm)
    WHERE coalesce(s.width_mm BETWEEN o.width_min_mm AND o.width_max_mm, true)
    QUALIFY row_number() OVER (PARTITION BY size_no ORDER BY o.model IS DISTINCT FROM n.model, o.row_id) = 1
),
design_both AS (
    SELECT size_no AS case_id, hanger_id, width_mm, height_mm, nailing FROM design_pairs
    UNION ALL SELECT -size_no, old_hanger_id, width_mm, height_mm, nailing FROM design_pairs
),
design_compared AS (
    SELECT
        abs(case_id) AS size_no, direction,
        any_value(round(r_k_kn, 3)) FILTER (case_id < 0) AS old_r_k_kn,
        any_value(round(r_k_kn, 3)) FILTER (case_id > 0) AS new_r_k_kn
    FROM capacities('design_both')
    GROUP BY ALL
)
SELECT
    product, width_mm, height_mm, nailing, direction, old_r_k_kn, new_r_k_kn,
    round(100 * (new_r_k_kn / old_r_k_kn - 1), 1) AS change_percent, old_doc_id, doc_id
FROM design_compared
JOIN design_pairs USING (size_no)
WHERE old_r_k_kn IS DISTINCT FROM new_r_k_kn
ORDER BY coalesce(new_r_k_kn, 0) / old_r_k_kn NULLS LAST, size_no, direction;
