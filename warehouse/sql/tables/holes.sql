-- What the tables tell of where each hanger's holes are. macros/holes.sql explains the bounds that follow from it.

-- The nail counts of each series that no finding doubts.
CREATE TEMP TABLE counts AS
WITH printed AS (
    SELECT doc_id, series, nailing, row_id, n_h, n_j FROM history.nail_layouts
    UNION ALL
    SELECT doc_id, series, nailing, row_id, n_h, n_j FROM history.form_factors
    ANTI JOIN history.nail_layouts USING (doc_id, series, nailing)
)
SELECT
    doc_id, series,
    max(n_h) FILTER (nailing = 'full') AS n_h_holes,
    min(n_j) FILTER (nailing = 'full') AS n_j_holes,
    min(n_h) FILTER (nailing = 'partial') AS n_h_at_bend,
    count(DISTINCT n_h) FILTER (nailing = 'full') <= 1 AS keeps_header_holes,
    count(DISTINCT n_j) FILTER (nailing = 'full') <= 1 AS keeps_joist_holes
FROM printed
WHERE row_id NOT IN (SELECT row_id FROM evidence WHERE status = 'suspect' AND field IN ('n_h', 'n_j'))
GROUP BY ALL;

-- Hangers with one row of header nails, which take the form factors of another's partial nailing. Partial nailing fills
-- that same row, and has the other's nails in the joist.
CREATE TEMP TABLE single_rows AS
SELECT h.row_id AS hanger_id, lender.n_j, lender.row_id, lender.source
FROM history.hangers AS h
JOIN history.nail_layouts AS own USING (doc_id, series)
JOIN history.nail_layouts AS lender ON (lender.doc_id, lender.series, lender.nailing) = (own.doc_id, own.lender_series, 'partial')
WHERE own.nailing = 'full' AND own.lender_nailing = 'partial' AND own.n_h = lender.n_h AND lender.n_j <= own.n_j
    AND (h.doc_id, h.series) NOT IN (SELECT (doc_id, series) FROM history.nail_layouts WHERE nailing = 'partial');

-- A blank has the same holes however it is folded, so they lie within its least height of the top edge.
CREATE TEMP TABLE holes AS
WITH blanks AS (
    SELECT
        h.doc_id, h.series, min(h.height_min_mm) AS least_height_mm,
        max(d.value_mm) FILTER (d.symbol = f.letters.top_nail) AS top_nail_mm,
        bool_or(d.symbol = f.letters.second_bolt AND regexp_matches(d.printed, '\d')) AS has_four_bolt_holes
    FROM history.hangers AS h
    LEFT JOIN design.families AS f USING (doc_id, family)
    LEFT JOIN history.dimensions AS d
        ON (d.doc_id, d.family, d.size) = (h.doc_id, h.family, h.name) AND d.variant IS NOT DISTINCT FROM h.variant
    GROUP BY ALL
)
SELECT
    h.row_id AS hanger_id, n_h_holes, n_j_holes, top_nail_mm, has_four_bolt_holes,
    if(h.row_id IN (SELECT hanger_id FROM single_rows), h.n_h, counts.n_h_at_bend) AS n_h_at_bend,
    if(keeps_joist_holes, least_height_mm, NULL) AS joist_holes_within_mm,
    if(keeps_header_holes, least_height_mm, NULL) AS header_holes_within_mm,
    design.pitch_from_moment(h.i_p_fl_mm4, n_h_at_bend / 2, (n_h_holes - n_h_at_bend) / 2) AS header_pitch_mm
FROM history.hangers AS h
JOIN blanks USING (doc_id, series)
LEFT JOIN counts USING (doc_id, series);
