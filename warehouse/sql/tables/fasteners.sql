-- What the ETAs say of each hanger's fasteners. These tables last until design.parameters is filled.

-- Every fastener that a table or a profile names, with its parts.
CREATE TEMP TABLE nails AS
WITH parts AS (
    SELECT printed, design.name_parts(printed) AS part
    FROM (
        SELECT fastener FROM history.tabulated_capacities
        UNION SELECT nail FROM history.nail_capacities
        UNION SELECT nail FROM history.nail_factors
        UNION SELECT unnest([header_nail, joist_nail]) FROM history.nail_patterns
        UNION SELECT unnest(list_concat(other_fasteners, tabled_nails)) FROM design.families
        UNION SELECT unnest(list_concat(map_values(default_fasteners), [table_nail.name, printed.fastener])) FROM design.profiles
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
    UNION SELECT doc_id, family, printed.fastener FROM families JOIN design.profiles USING (doc_id)
    UNION SELECT doc_id, f.family, nail FROM design.families AS f JOIN history.nail_capacities AS n USING (doc_id)
        WHERE f.is_strap AND coalesce(n.family, f.family) = f.family
),
ranges AS (
    FROM listed
    UNION SELECT doc_id, family, shank, d, d, l, l FROM named JOIN nails USING (printed)
    UNION SELECT doc_id, family, shank, d, d, l, 100
        FROM families JOIN design.profiles USING (doc_id) JOIN nails ON nails.printed = table_nail.name
)
SELECT
    doc_id, family,
    list({shank: shank, d_min: d_min, d_max: d_max, l_min: l_min, l_max: l_max} ORDER BY shank, d_min, l_min, l_max) FILTER (shank <> 'bolt') AS fasteners,
    string_agg(
        concat_ws('-', d_min, nullif(d_max, d_min)) || 'x' || concat_ws('-', l_min::INTEGER, nullif(l_max, l_min)::INTEGER)
            || ' ' || shank,
        ', ' ORDER BY shank, d_min, l_min, l_max
    ) FILTER (shank <> 'bolt') AS fasteners_in_words,
    min(l_min) FILTER (shank = 'ARS') AS shortest_nail_mm,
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

-- The rows of the ETAs' own nail tables that serve each hanger.
CREATE TEMP TABLE valued AS
SELECT h.row_id AS hanger_id, n.row_id, n.family IS NOT NULL AS is_own, n.density_kg_m3, nails.* EXCLUDE (printed)
FROM history.hangers AS h
JOIN design.families AS f USING (doc_id, family)
JOIN history.nail_capacities AS n ON n.doc_id = h.doc_id AND n.plate_mm = coalesce(h.thickness_mm, list_max(f.thickness_mm))
JOIN nails ON nails.printed = n.nail
WHERE (f.is_strap OR list_contains(f.tabled_nails, nails.name))
    AND coalesce(n.family, h.family) = h.family AND n.density_kg_m3 IS NOT NULL;

-- The printed capacities of each hanger that a rule puts to use, with the fastener, timber and support that they are
-- for. A profile with rules of its own answers for what its tables leave out; under the shared rules that is a doubt.
CREATE TEMP TABLE tabulated AS
WITH stated AS (
    SELECT
        h.row_id AS hanger_id, t.* EXCLUDE (fastener, timber, support), p.equations IS NOT NULL AS is_shared,
        if(is_shared, coalesce(t.support, 'timber'), t.support) AS support,
        if(t.timber IS NULL AND t.density_kg_m3 IS NULL, p.printed.timber, t.timber) AS timber,
        if(p.table_nail IS NULL, coalesce(t.fastener, p.printed.fastener), NULL) AS fastener,
        p.table_nail IS NOT NULL AS has_table_nail,
        if(len(fasteners) = 1 AND is_shared, fasteners[1], NULL) AS sole
    FROM history.hangers AS h
    JOIN history.tabulated_capacities AS t USING (doc_id, model)
    JOIN design.profiles AS p USING (doc_id)
    LEFT JOIN allowed ON allowed.doc_id = h.doc_id AND allowed.family = h.family
    WHERE h.row_id IN (SELECT hanger_id FROM served JOIN design.terms USING (rule_id) WHERE kind = 'table')
        AND (t.family IS NULL OR t.family = h.family)
)
SELECT
    stated.* EXCLUDE (sole),
    coalesce(nails.name, if(
        fastener IS NULL AND sole.d_min = sole.d_max AND sole.l_min = sole.l_max,
        design.fastener_name(sole.d_min, sole.l_min, sole.shank), NULL
    )) AS nail,
    -- GL24 alone is taken as GL24h, the denser. An ETA may give a class the density of an earlier standard.
    least(stated.density_kg_m3, class.density_kg_m3, try_cast(stated.timber AS DOUBLE)) AS own_density,
    -- Beside values for C24 and lighter timber only, one that names no timber holds for C24.
    coalesce(own_density, if(is_shared AND stated.timber IS NULL AND max(own_density) OVER (PARTITION BY hanger_id) = 350, 350, NULL)) AS density,
    nullif(concat_ws(
        '; ',
        if(is_shared AND density IS NULL, concat(
            coalesce('the density of the table''s timber, ' || stated.timber || ', is not known', 'the table names no timber'),
            ', and C24 is assumed: the profile can state it under [design.printed]'
        ), NULL),
        if(
            is_shared AND nail IS NULL AND NOT has_table_nail,
            'the size of the table''s fastener is not known: the profile can state it under [design.printed]', NULL
        )
    ), '') AS doubt
FROM stated
LEFT JOIN nails ON nails.printed = stated.fastener
LEFT JOIN design.timber_classes AS class
    ON upper(class.timber) = regexp_replace(upper(replace(stated.timber, ' ', '')), '^(GL\d+)$', '\1H');

-- The fasteners from which each hanger's default is taken: nails before screws, and the longest first. The first
-- kind that it has counts: the profile's, its nail pattern's, its table's, the usual nails that the ETA allows, the
-- shortest on the ETA's list.
CREATE TEMP TABLE usual AS
WITH candidates AS (
    SELECT h.row_id AS hanger_id, 1 AS kind, coalesce(default_fasteners[h.name], default_fasteners[h.family], table_nail.name) AS text
    FROM history.hangers AS h JOIN design.profiles USING (doc_id)
    UNION SELECT hanger_id, 2, arg_min(joist_name, row_id) FROM patterns GROUP BY ALL
    UNION SELECT hanger_id, 3, nail FROM tabulated WHERE is_shared
    UNION SELECT h.row_id, 4, '4.0x' || l
    FROM history.hangers AS h LEFT JOIN allowed USING (doc_id, family), (VALUES (35), (40), (50)) AS lengths (l)
    WHERE design.allows(fasteners, {d: 4, l: l, shank: 'ARS'})
    UNION SELECT h.row_id, 5, design.fastener_name(fasteners[1].d_min, ceil(fasteners[1].l_min), fasteners[1].shank)
    FROM history.hangers AS h JOIN allowed USING (doc_id, family)
),
best AS (
    SELECT *, design.name_parts(text).l::DOUBLE AS l FROM candidates
    WHERE text IS NOT NULL
    QUALIFY kind = min(kind) OVER (PARTITION BY hanger_id)
)
SELECT hanger_id, list({text: text, l: l} ORDER BY text LIKE '%screw', l DESC, text) AS usual_fasteners FROM best GROUP BY ALL;
