-- Everything about a hanger that does not depend on the connection is gathered when the file is built.

-- Every fastener that a table or a profile names, with its parts.
CREATE TEMP TABLE nails AS
WITH parts AS (
    SELECT printed, design.name_parts(printed) AS part
    FROM (
        SELECT fastener FROM history.tabulated_capacities
        UNION SELECT nail FROM history.nail_capacities
        UNION SELECT nail FROM history.nail_factors
        UNION SELECT unnest([header_nail, joist_nail]) FROM history.nail_patterns
        UNION SELECT unnest(other_fasteners) FROM design.families
        UNION SELECT table_nail.name FROM design.profiles
    ) AS named (printed)
)
SELECT
    printed,
    part.d::DOUBLE AS d,
    part.l::DOUBLE AS l,
    design.shank(part.shank, d, l) AS shank,
    design.fastener_name(d, l, shank) AS name
FROM parts
WHERE part.d <> '';

-- The fasteners of each family: the ETA's list for it, else its list for all; and those that its other tables name.
CREATE TEMP TABLE allowed AS
WITH families AS (
    SELECT DISTINCT doc_id, family FROM history.hangers
),
listed AS (
    SELECT
        f.doc_id, f.family,
        CASE kind WHEN 'threaded' THEN 'ARS' WHEN 'smooth' THEN 'SS' WHEN 'square_twist' THEN 'ST' ELSE kind END AS shank,
        diameter_min_mm AS d_min, diameter_max_mm AS d_max, length_min_mm AS l_min, length_max_mm AS l_max
    FROM families AS f
    JOIN history.fasteners AS listed ON listed.doc_id = f.doc_id AND coalesce(listed.family, f.family) = f.family
    WHERE kind IS NOT NULL
    QUALIFY listed.family IS NOT NULL OR count(listed.family) OVER (PARTITION BY f.doc_id, f.family) = 0
),
named AS (
    SELECT doc_id, family, fastener AS printed FROM history.tabulated_capacities
    UNION SELECT doc_id, family, unnest([header_nail, joist_nail]) FROM history.nail_patterns
    UNION SELECT doc_id, family, unnest(other_fasteners) FROM design.families
    UNION SELECT doc_id, f.family, nail FROM design.families AS f JOIN history.nail_capacities AS n USING (doc_id)
        WHERE f.is_strap AND coalesce(n.family, f.family) = f.family
),
ranges AS (
    FROM listed
    UNION SELECT doc_id, family, shank, d, d, l, l FROM named JOIN nails USING (printed)
    UNION SELECT doc_id, family, shank, d, d, l, 100
        FROM families JOIN design.profiles USING (doc_id) JOIN nails ON printed = table_nail.name
)
SELECT
    doc_id, family,
    list((shank, d_min, d_max, l_min, l_max) ORDER BY shank, d_min, l_min, l_max) FILTER (shank <> 'bolt') AS fasteners,
    string_agg(
        concat_ws('-', d_min, nullif(d_max, d_min)) || 'x' || concat_ws('-', l_min::INTEGER, nullif(l_max, l_min)::INTEGER)
            || ' ' || shank,
        ', ' ORDER BY shank, d_min, l_min, l_max
    ) FILTER (shank <> 'bolt') AS fasteners_in_words,
    min(d_min) FILTER (shank = 'bolt') AS bolt_min_mm,
    max(d_max) FILTER (shank = 'bolt') AS bolt_max_mm
FROM ranges
GROUP BY ALL;

-- The nail patterns of each strap hanger: its model's own, else its family's.
CREATE TEMP TABLE patterns AS
SELECT h.row_id AS hanger_id, p.*, joist.name AS joist_name, joist.l AS joist_length, header.name AS header_name
FROM history.hangers AS h
JOIN history.nail_patterns AS p ON p.doc_id = h.doc_id AND p.family = h.family AND coalesce(p.variant = h.model, p.variant IS NULL)
LEFT JOIN nails AS joist ON joist.printed = p.joist_nail
LEFT JOIN nails AS header ON header.printed = p.header_nail
QUALIFY p.variant IS NOT NULL OR count(p.variant) OVER (PARTITION BY h.row_id) = 0;

-- What the findings say of each value.
CREATE TEMP TABLE evidence AS
SELECT touched.row_id, touched.field, status, string_agg(DISTINCT rtrim(evidence, '.'), '; ' ORDER BY rtrim(evidence, '.')) AS text
FROM history.row_findings AS touched
JOIN history.findings USING (finding_id)
WHERE status <> 'as_printed'
GROUP BY ALL;

-- The rules that are about each hanger.
CREATE TEMP TABLE served AS
SELECT h.row_id AS hanger_id, rule_id
FROM history.hangers AS h
JOIN design.rules AS r USING (doc_id)
WHERE (families = [] OR list_contains(families, h.family))
    AND (r.flanges IS NULL OR r.flanges = h.flanges)
    AND (r.thickness_mm IS NULL OR r.thickness_mm = h.thickness_mm)
    AND (blank_min_mm IS NULL OR h.blank_mm >= blank_min_mm)
    AND (blank_max_mm IS NULL OR h.blank_mm <= blank_max_mm);

-- One row per hanger of every issue, with the conditions of its use.
CREATE TABLE design.hangers (
    hanger_id INTEGER, -- Its row_id in history.hangers.
    name VARCHAR, -- Name of the product or range.
    issue VARCHAR, -- The ETA and its issue, in words.
    is_current BOOLEAN, -- Whether that issue is the current one.
    valid_until DATE, -- End of the issue's validity, where it states one.
    refusal VARCHAR, -- Why it has no capacities at all.
    doubt VARCHAR, -- Why all its capacities are flagged.
    notes VARCHAR[], -- What to tell with each of its capacities.
    tabulated_for VARCHAR, -- What its tabulated capacities hold for, in words.
    has_parameters BOOLEAN, -- Whether the ETA prints any parameters for its equations.
    rule_ids INTEGER[], -- The rules that are about it.
    width_min_mm DOUBLE, -- Least inner width.
    width_max_mm DOUBLE, -- Greatest inner width.
    height_mm DOUBLE, -- Height, where it has only one.
    joist_flap_mm DOUBLE, -- Height of the nailed part of the sides, where the ETA states it.
    nailings VARCHAR[], -- The nailings for which the ETA prints anything.
    blank_mm DOUBLE, -- Length of the flat blank.
    thickness_mm DOUBLE, -- Thickness of the steel, where it has only one.
    thinnest_mm DOUBLE, -- The least thickness that its family is made in.
    density_cap_kg_m3 DOUBLE, -- The greatest density to calculate with.
    thick_plate BOOLEAN, -- Whether Eurocode 5's equations for thick plates may be used.
    service_class_3 VARCHAR[], -- The steels that are allowed in service class 3.
    nails_overlap BOOLEAN, -- Whether full nailing needs a joist l + 4d wide.
    may_overlap BOOLEAN, -- Whether only the hanger itself shows if it does.
    is_strap BOOLEAN, -- Whether it is a strap hanger.
    installations VARCHAR[], -- How it may be fixed: face_fix or wrap_over, and each also underslung.
    skew_nails VARCHAR[], -- The joist nails that go skew into the header.
    default_fastener VARCHAR, -- The joist's fastener if none is named; NULL for a threaded nail that fits.
    default_header_fastener VARCHAR, -- The header's, where it is another.
    fasteners STRUCT(shank VARCHAR, d_min DOUBLE, d_max DOUBLE, l_min DOUBLE, l_max DOUBLE)[], -- Those allowed.
    fasteners_in_words VARCHAR, -- The same in words.
    n_bolt_holes INTEGER, -- Bolt holes.
    bolt_min_mm DOUBLE, -- Least diameter of a bolt, by the ETA's list and the holes.
    bolt_max_mm DOUBLE, -- Greatest diameter of a bolt.
    table_nail STRUCT(clause VARCHAR, name VARCHAR, f_v_n DOUBLE, f_ax_n DOUBLE), -- The tables' nail.
    fire STRUCT(fastener VARCHAR, joist_above_hanger_mm DOUBLE), -- Conditions of the fire table.
    clauses STRUCT(density VARCHAR, steel VARCHAR, joist VARCHAR, nail_length VARCHAR) -- Where the conditions stand.
);

INSERT INTO design.hangers BY NAME
WITH straps AS (
    SELECT
        hanger_id,
        design.once(list(concat_ws(' ', nullif(installation, 'standard'), fixing))) AS installations,
        design.once(list(joist_name) FILTER (joist_length >= 75)) AS skew_nails,
        arg_min(joist_name, row_id) AS joist_nail,
        arg_min(header_name, row_id) AS header_nail
    FROM patterns
    GROUP BY ALL
),
tabulated AS (
    SELECT doc_id, model, array_to_string(design.once(list(concat_ws(
        ', ', direction, nailing || ' nailing', support, fastener,
        'widths ' || design.shown(width_min_mm) || ' to ' || design.shown(width_max_mm)
    ))), '; ') AS tabulated_for
    FROM history.tabulated_capacities
    GROUP BY ALL
),
doubts AS (
    SELECT row_id, string_agg(field || ' of the hanger is suspect: ' || text, '; ' ORDER BY field) AS doubt
    FROM evidence
    WHERE status = 'suspect' AND field IN ('blank_mm', 'width_mm', 'width_min_mm', 'width_max_mm', 'series', 'model')
    GROUP BY ALL
),
nailings AS (
    SELECT row_id, design.once(list(nailing)) AS nailings
    FROM (
        SELECT h.row_id, nailing FROM history.hangers AS h JOIN history.form_factors USING (doc_id, series)
        UNION SELECT h.row_id, nailing FROM history.hangers AS h JOIN history.nail_layouts USING (doc_id, series)
        UNION SELECT h.row_id, nailing FROM history.hangers AS h JOIN history.tabulated_capacities USING (doc_id, model)
    )
    WHERE nailing IS NOT NULL
    GROUP BY ALL
),
rules AS (
    SELECT hanger_id, list(rule_id ORDER BY rule_id) AS rule_ids FROM served GROUP BY ALL
)
SELECT
    h.row_id AS hanger_id,
    h.name,
    concat_ws(' ', d.eta, coalesce('of ' || d.issued, 'issue ' || d.issue)) AS issue,
    d.is_current,
    d.valid_until,
    CASE
        WHEN p.doc_id IS NULL OR d.profile = 'none'
            THEN 'capacities need a confirmed profile, and this ETA has none: `hangerdb add` drafts one'
        WHEN d.profile = 'unconfirmed'
            THEN 'the profile of this ETA is not confirmed: compare it with the ETA, set confirmed = true and build'
        WHEN h.doc_id NOT IN (SELECT doc_id FROM design.rules WHERE modes <> [])
            THEN 'the profile of this ETA names no equations in its [design]'
    END AS refusal,
    nullif(concat_ws('; ', d.profile_conflicts, doubts.doubt), '') AS doubt,
    [note FOR note IN [
        'This issue is superseded by ' || d.superseded_by || '.',
        if(d.profile = 'carried_over', 'The equations were carried over: the profile does not list this issue as checked.', NULL),
        CASE d.origin
            WHEN 'extract' THEN 'The source is an extract of a transcript, not the ETA itself.'
            WHEN 'transcript' THEN 'The source is a transcript, not the ETA itself.'
            WHEN 'scan' THEN 'The source is a scan, read by OCR.'
        END,
        if(allowed.fasteners IS NULL, 'No list of fasteners was read from the ETA: check that it allows this one.', NULL)
    ] IF note IS NOT NULL] AS notes,
    tabulated.tabulated_for,
    h.series IS NOT NULL OR coalesce(f.is_strap, false) AS has_parameters,
    rules.rule_ids,
    coalesce(h.width_min_mm, h.width_mm) AS width_min_mm,
    coalesce(h.width_max_mm, h.width_mm) AS width_max_mm,
    h.height_mm,
    h.joist_flap_mm,
    coalesce(nailings.nailings, ['full']) AS nailings,
    h.blank_mm,
    coalesce(h.thickness_mm, if(len(f.thickness_mm) = 1, f.thickness_mm[1], NULL)) AS thickness_mm,
    list_min(f.thickness_mm) AS thinnest_mm,
    coalesce(p.density_cap_kg_m3, 350) AS density_cap_kg_m3,
    p.thick_plate,
    p.service_class_3,
    coalesce(f.nails_overlap, false) AS nails_overlap,
    coalesce(f.may_overlap, false) AS may_overlap,
    coalesce(f.is_strap, false) AS is_strap,
    coalesce(straps.installations, ['face_fix']) AS installations,
    coalesce(straps.skew_nails, []) AS skew_nails,
    coalesce(f.default_fastener, straps.joist_nail, p.table_nail.name) AS default_fastener,
    straps.header_nail AS default_header_fastener,
    allowed.fasteners,
    allowed.fasteners_in_words,
    h.n_bolt_holes,
    greatest(allowed.bolt_min_mm, h.bolt_hole_mm - 2) AS bolt_min_mm,
    least(allowed.bolt_max_mm, h.bolt_hole_mm) AS bolt_max_mm,
    p.table_nail,
    p.fire,
    p.clauses
FROM history.hangers AS h
JOIN history.documents AS d ON d.doc_id = h.doc_id
LEFT JOIN design.profiles AS p ON p.doc_id = h.doc_id
LEFT JOIN design.families AS f ON f.doc_id = h.doc_id AND f.family = h.family
LEFT JOIN allowed ON allowed.doc_id = h.doc_id AND allowed.family = h.family
LEFT JOIN tabulated ON tabulated.doc_id = h.doc_id AND tabulated.model = h.model
LEFT JOIN straps ON straps.hanger_id = h.row_id
LEFT JOIN doubts ON doubts.row_id = h.row_id
LEFT JOIN nailings ON nailings.row_id = h.row_id
LEFT JOIN rules ON rules.hanger_id = h.row_id
ORDER BY hanger_id;
