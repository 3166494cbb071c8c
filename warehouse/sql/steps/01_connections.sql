-- The first step of a calculation: what each case is. The steps follow each other in the order of these files.

-- The cases, numbered and with their defaults. Everything is kept apart by case_no, as a case_id may repeat.
CREATE MACRO design.with_defaults(cases) AS TABLE
SELECT
    row_number() OVER () AS case_no, case_id, hanger_id,
    width_mm AS asked_width_mm,
    height_mm AS asked_height_mm,
    coalesce(nailing, 'full') AS nailing,
    coalesce(timber, 'C24') AS joist_timber,
    coalesce(header_timber, timber, 'C24') AS header_timber,
    fastener AS named, header_fastener AS header_named,
    fv, fax,
    coalesce(header_fv, if(header_fastener IS NULL, fv, NULL)) AS header_fv,
    coalesce(header_fax, if(header_fastener IS NULL, fax, NULL)) AS header_fax,
    coalesce(service_class, 1) AS service_class,
    coalesce(duration, 'medium') AS duration,
    coalesce(gamma_m, 1.3) AS gamma_m,
    coalesce(gamma_m_steel, 1.25) AS gamma_m_steel,
    coalesce(steel, 'galvanised') AS steel,
    bolts, support, anchor_shear_kn, anchor_tension_kn,
    bolts IS NOT NULL OR coalesce(support <> 'timber', false) AS is_bolted,
    coalesce(fixing, 'face_fix') AS fixing,
    coalesce(underslung, false) AS underslung,
    coalesce(fire, false) AS in_fire,
    coalesce(map_keys(settings), []) AS set_keys, map_values(settings) AS set_values,
    joist_width_mm, joist_height_mm AS asked_joist_height_mm, joist_plies,
    header_width_mm, header_height_mm, header_plies, joist_below_mm, lateral_at_mm,
    coalesce(directions, ['down', 'up', 'lateral', 'axial']) AS directions,
    [down_kn, up_kn, lateral_kn, axial_kn] AS loads,
    CASE
        WHEN down_kn IS NULL AND (down IS NOT NULL OR download_kn IS NOT NULL) THEN 'down_kn'
        WHEN up_kn IS NULL AND (up IS NOT NULL OR uplift IS NOT NULL OR uplift_kn IS NOT NULL) THEN 'up_kn'
        WHEN lateral_kn IS NULL AND "lateral" IS NOT NULL THEN 'lateral_kn'
        WHEN axial_kn IS NULL AND axial IS NOT NULL THEN 'axial_kn'
        WHEN timber IS NULL AND timber_class IS NOT NULL THEN 'timber'
        WHEN duration IS NULL AND load_duration IS NOT NULL THEN 'duration'
    END AS misnamed
FROM (
    FROM query_table(cases) UNION ALL BY NAME FROM design.cases UNION ALL BY NAME
    -- Names that a column is easily given by mistake.
    (SELECT NULL AS down, NULL AS download_kn, NULL AS up, NULL AS uplift, NULL AS uplift_kn, NULL AS "lateral", NULL AS axial,
        NULL AS timber_class, NULL AS load_duration WHERE false)
);

-- The cases with their hanger, timber, sizes and bolts.
CREATE MACRO design.with_sizes(cases) AS TABLE
SELECT
    c.* EXCLUDE (asked_width_mm, asked_height_mm, asked_joist_height_mm), h.* EXCLUDE (hanger_id, height_mm, default_bolt_mm, is_current),
    k.k_mod,
    coalesce(asked_width_mm, if(width_min_mm = width_max_mm, width_min_mm, NULL)) AS width_mm,
    coalesce(h.height_mm, (blank_mm - width_mm) / 2, asked_height_mm) AS height_mm,
    coalesce(joist_width_mm, asked_width_mm, width_min_mm) AS joist_mm,
    coalesce(asked_joist_height_mm, design.lookup(set_keys, set_values, 'h')) AS joist_height_mm,
    coalesce(thickness_mm, thinnest_mm) AS plate_mm,
    nailing = 'full' AND (nails_overlap OR (may_overlap AND design.lookup(set_keys, set_values, 'opposed') > 0) IS TRUE) AS is_opposed,
    coalesce(j.density_kg_m3, try_cast(joist_timber AS DOUBLE)) AS joist_density,
    coalesce(t.density_kg_m3, try_cast(header_timber AS DOUBLE)) AS header_density,
    j.f_c90k_mpa AS joist_f_c90k, t.f_c90k_mpa AS header_f_c90k,
    CASE
        WHEN bolts IS NOT NULL THEN try_cast(split_part(bolts, 'xM', 1) AS INTEGER)
        WHEN is_bolted THEN coalesce(table_bolts[if(nailing = 'full', 1, 2)], 2)
    END AS n_bolt,
    CASE WHEN bolts IS NOT NULL THEN try_cast(split_part(bolts, 'xM', 2) AS INTEGER) WHEN is_bolted THEN default_bolt_mm END AS d_bolt,
    list_filter(set_keys, lambda symbol, i: (
        set_values[i] BETWEEN design.lookup(all_symbols, least_values, symbol) AND design.lookup(all_symbols, greatest_values, symbol)
    ) IS NOT TRUE)[1] AS wrong_setting
FROM design.with_defaults(cases) AS c
LEFT JOIN design.hangers AS h USING (hanger_id)
LEFT JOIN design.timber_classes AS j ON upper(j.timber) = upper(joist_timber)
LEFT JOIN design.timber_classes AS t ON upper(t.timber) = upper(header_timber)
LEFT JOIN design.k_mod AS k USING (service_class, duration)
CROSS JOIN design.symbol_lists;

-- The cases with the fasteners of joist and header, jn and hn: those named, or else the usual ones that fit.
CREATE MACRO design.with_fasteners(cases) AS TABLE
WITH named AS (
    SELECT
        *,
        coalesce(named, if(in_fire, fire.fastener, NULL), list_filter(usual_fasteners, lambda one: one.l <= least(
            one.l, joist_mm + if(is_opposed, -16, coalesce(plate_mm, 0)), header_width_mm + coalesce(plate_mm, 0)
        ))[1].text, usual_fasteners[-1].text) AS joist_text,
        named IS NULL AND fv IS NOT NULL AS is_unnamed,
        joist_height_mm + coalesce(joist_below_mm, 0) AS header_top_mm,
        least(joist_density, if(is_bolted, NULL, header_density)) AS rho
    FROM design.with_sizes(cases)
),
parsed AS (
    SELECT * EXCLUDE (joist_text, default_header_fastener), [design.nail(part) FOR part IN [design.name_parts(text) FOR text IN [
        joist_text,
        -- Skew nails go into the joist only.
        coalesce(header_named, if(named IS NULL OR (len(skew_nails) > 0 AND named LIKE '%x75%'), default_header_fastener, NULL), joist_text)
    ]]] AS nails
    FROM named
),
described AS (
    SELECT
        * EXCLUDE (nails), nails[1] AS jn, nails[2] AS hn,
        [design.fastener_name(nail.d, nail.l, nail.shank) FOR nail IN nails] AS nail_names,
        [design.allows(fasteners, nail) FOR nail IN nails] AS is_listed,
        -- A row of the ETA's nail tables also serves a longer nail of its kind.
        [list_filter(valued_nails, lambda v: v.shank = nail.shank AND v.d = nail.d AND v.l <= nail.l)[1].name FOR nail IN nails] AS valued_as
    FROM parsed
)
SELECT
    * EXCLUDE (nail_names, usual_fasteners, shortest_nail_mm, table_fasteners), nail_names[1] AS joist_nail, nail_names[2] AS header_nail,
    list_contains(skew_nails, nail_names[1]) AS is_skew,
    list_contains(table_fasteners, nail_names[1]) AS is_table_fastener,
    list_count(valued_as) = 2 AND rho >= valued_from_kg_m3 AS has_table_values,
    -- Declared values without a name may be those of the shortest nail that the ETA allows.
    if(is_unnamed AND len(usual_fasteners) > 1, least(shortest_nail_mm, jn.l), jn.l) AS nail_mm,
    jn.l < usual_fasteners[1].l AND named IS NULL AND NOT is_unnamed AND NOT in_fire AS is_shortened
FROM described;

-- The words by which rules and parameters apply to a connection, and what is wrong with the case itself, if anything.
CREATE MACRO design.with_traits(cases) AS TABLE
SELECT
    * EXCLUDE (refusal, misnamed, wrong_setting, valued_as, skew_nails, support, bolts),
    design.trait_text([
        CASE WHEN in_fire THEN 'fire' WHEN is_bolted THEN 'bolted' ELSE 'timber' END,
        nailing, duration, fixing, if(underslung, 'underslung', 'standard'), 'service class ' || service_class,
        'joist ' || joist_nail, 'header ' || header_nail,
        if((jn.shank IN ('ST', 'SS') AND jn.l <= 75) OR (NOT is_bolted AND hn.shank IN ('ST', 'SS') AND hn.l <= 75), 'plain', 'anchored'),
        if(hn.shank IN ('ST', 'SS'), 'smooth_shank', 'ring_shank'),
        if(jn.shank IN ('ST', 'SS') OR (NOT is_bolted AND hn.shank IN ('ST', 'SS')), NULL, 'threaded'),
        CASE WHEN is_skew THEN 'skew' WHEN jn.l <= 38 THEN 'short_nails' END,
        if(joist_timber ILIKE 'GL%', 'glulam', NULL),
        if(joist_timber ILIKE 'LVL%' OR header_timber ILIKE 'LVL%', 'LVL', NULL),
        -- Both members are of this kind of timber: GL for glulam, LV for LVL.
        if(is_bolted OR upper(joist_timber[:2]) = upper(header_timber[:2]), 'all ' || upper(joist_timber[:2]), NULL),
        if(is_bolted OR jn.brand = hn.brand, jn.brand, NULL),
        'joist valued as ' || valued_as[1], 'header valued as ' || valued_as[2],
        n_bolt || ' bolts', 'M' || d_bolt,
        -- Bolts in a base that is not named must do for both.
        if(is_bolted, coalesce(support, 'concrete'), NULL), if(is_bolted, coalesce(support, 'steel'), NULL)
    ]) AS traits,
    CASE
        WHEN name IS NULL THEN concat('no hanger has the hanger_id ', hanger_id)
        WHEN refusal IS NOT NULL THEN refusal
        WHEN misnamed IS NOT NULL THEN 'a column of the cases is not read: call it ' || misnamed
        WHEN (joist_density BETWEEN 200 AND 1200 AND header_density BETWEEN 200 AND 1200) IS NOT TRUE
            THEN 'timber must be one of design.timber_classes, or a density of 200 to 1200'
        WHEN k_mod IS NULL THEN 'service_class and duration must be a pair of design.k_mod'
        WHEN nailing NOT IN ('full', 'partial') THEN 'nailing must be full or partial'
        WHEN least(gamma_m, gamma_m_steel) < 1 THEN 'a partial factor must be at least 1'
        WHEN least(fv, fax, header_fv, header_fax, anchor_shear_kn, anchor_tension_kn) <= 0
            THEN 'declared capacities of a fastener must be above zero'
        WHEN least(joist_plies, header_plies, header_width_mm, header_height_mm, lateral_at_mm + 1) < 1
            THEN 'sizes and numbers of plies must be above zero'
        WHEN joist_nail IS NULL OR header_nail IS NULL THEN 'a fastener must be named by its size, such as 4.0x50'
        WHEN width_mm IS NULL AND width_max_mm IS NOT NULL THEN 'width_mm must be given for a range of sizes'
        WHEN support NOT IN ('concrete', 'steel') AND is_bolted THEN 'bolts need a support of concrete or steel'
        WHEN is_bolted AND (n_bolt > 0 AND n_bolt % 2 = 0 AND d_bolt > 0) IS NOT TRUE
            THEN 'bolts must be an even number and a size, such as 4xM10'
        WHEN joist_height_mm <> design.lookup(set_keys, set_values, 'h') THEN 'the value set for h is not the height of the joist'
        ELSE 'settings must be within the limits of design.symbols, and ' || wrong_setting || ' is not'
    END AS refusal
FROM design.with_fasteners(cases);
