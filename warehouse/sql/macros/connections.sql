-- The first step of a calculation: what each case is, and whether the ETA allows it.

-- Whether a list of design.hangers.fasteners allows a fastener. Without a list, any is allowed.
CREATE MACRO design.allows(allowed, nail) AS
    allowed IS NULL OR len([
        1 FOR f IN allowed
        IF f.shank = nail.shank AND nail.d BETWEEN f.d_min AND f.d_max AND nail.l BETWEEN floor(f.l_min) AND ceil(f.l_max)
    ]) > 0;

-- A fastener from the parts of its name.
CREATE MACRO design.nail(part) AS
    {
        d: try_cast(part.d AS DOUBLE),
        l: try_cast(part.l AS DOUBLE),
        shank: design.shank(part.shank, try_cast(part.d AS DOUBLE), try_cast(part.l AS DOUBLE)),
        brand: part.brand
    };

-- One row per case: its hanger, timber and fasteners with the defaults filled in, the traits by which rules and
-- parameters apply, and why the ETA does not allow it, if so.
CREATE MACRO design.connections(cases) AS TABLE
WITH with_defaults AS (
    SELECT
        coalesce(case_id, row_number() OVER ()) AS case_id,
        hanger_id,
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
        bolts,
        try_cast(split_part(bolts, 'xM', 1) AS INTEGER) AS n_bolt,
        try_cast(split_part(bolts, 'xM', 2) AS INTEGER) AS d_bolt,
        coalesce(fixing, 'face_fix') AS fixing,
        coalesce(underslung, false) AS underslung,
        coalesce(fire, false) AS in_fire,
        settings, joist_width_mm, joist_height_mm,
        coalesce(directions, ['down', 'up', 'lateral', 'axial']) AS directions,
        [down_kn, up_kn, lateral_kn, axial_kn] AS loads
    FROM (FROM query_table(cases) UNION ALL BY NAME FROM design.cases)
),
with_hanger AS (
    SELECT
        c.*, h.* EXCLUDE (hanger_id, height_mm), h.height_mm AS fixed_height_mm, k.k_mod,
        coalesce(asked_width_mm, if(width_min_mm = width_max_mm, width_min_mm, NULL)) AS width_mm,
        coalesce(joist_width_mm, asked_width_mm, width_min_mm) AS joist_mm,
        coalesce(thickness_mm, thinnest_mm) AS plate_mm,
        nails_overlap AND nailing = 'full' AS is_opposed,
        coalesce(j.density_kg_m3, try_cast(joist_timber AS DOUBLE)) AS joist_density,
        coalesce(t.density_kg_m3, try_cast(header_timber AS DOUBLE)) AS header_density,
        j.f_c90k_mpa AS joist_f_c90k, t.f_c90k_mpa AS header_f_c90k
    FROM with_defaults AS c
    LEFT JOIN design.hangers AS h USING (hanger_id)
    LEFT JOIN design.timber_classes AS j ON upper(j.timber) = upper(joist_timber)
    LEFT JOIN design.timber_classes AS t ON upper(t.timber) = upper(header_timber)
    LEFT JOIN design.k_mod AS k USING (service_class, duration)
),
with_room AS (
    SELECT
        *,
        coalesce(fixed_height_mm, (blank_mm - width_mm) / 2, asked_height_mm) AS height_mm,
        if(is_opposed, joist_mm - 16, joist_mm + coalesce(plate_mm, 0)) AS longest_mm
    FROM with_hanger
),
with_name AS (
    SELECT *, coalesce(
        named, if(in_fire, fire.fastener, NULL), default_fastener,
        CASE WHEN longest_mm < 40 THEN '4.0x35' WHEN longest_mm < 50 THEN '4.0x40' ELSE '4.0x50' END
    ) AS joist_text
    FROM with_room
),
with_parts AS (
    SELECT
        *,
        design.name_parts(joist_text) AS joist_part,
        -- Skew nails go into the joist only.
        design.name_parts(coalesce(
            header_named,
            if(named IS NULL OR (skew_nails <> [] AND named LIKE '%x75%'), default_header_fastener, NULL),
            joist_text
        )) AS header_part
    FROM with_name
),
with_nails AS (
    SELECT * EXCLUDE (joist_part, header_part), design.nail(joist_part) AS jn, design.nail(header_part) AS hn
    FROM with_parts
),
with_labels AS (
    SELECT
        *,
        design.fastener_name(jn.d, jn.l, jn.shank) AS joist_nail,
        design.fastener_name(hn.d, hn.l, hn.shank) AS header_nail,
        named IS NULL AND fv IS NOT NULL AS is_unnamed,
        concat_ws(' ', if(underslung, 'underslung', NULL), fixing) AS installation,
        if(is_strap, NULL, coalesce(joist_flap_mm, height_mm)) AS reach_mm
    FROM with_nails
)
SELECT
    * EXCLUDE (refusal, notes),
    [
        CASE WHEN in_fire THEN 'fire' WHEN bolts IS NULL THEN 'timber' ELSE 'bolted' END,
        nailing, duration, fixing, if(underslung, 'underslung', 'standard'), 'service class ' || service_class,
        'joist ' || joist_nail, 'header ' || header_nail,
        if(
            (jn.shank IN ('ST', 'SS') AND jn.l <= 75) OR (bolts IS NULL AND hn.shank IN ('ST', 'SS') AND hn.l <= 75),
            'plain', 'anchored'
        ),
        if(hn.shank IN ('ST', 'SS'), 'smooth_shank', 'ring_shank'),
        CASE WHEN list_contains(skew_nails, joist_nail) THEN 'skew' WHEN jn.l <= 38 THEN 'short_nails' ELSE '' END,
        if(joist_timber ILIKE 'GL%', 'glulam', ''),
        coalesce(n_bolt || ' bolts', ''), coalesce('M' || d_bolt, '')
    ] AS traits,
    CASE
        WHEN name IS NULL THEN concat('no hanger has the hanger_id ', hanger_id)
        WHEN refusal IS NOT NULL THEN refusal
        WHEN NOT coalesce(joist_density BETWEEN 200 AND 1200 AND header_density BETWEEN 200 AND 1200, false)
            THEN 'timber must be one of design.timber_classes, or a density of 200 to 1200'
        WHEN k_mod IS NULL THEN 'service_class and duration must be a pair of design.k_mod'
        WHEN nailing NOT IN ('full', 'partial') THEN 'nailing must be full or partial'
        WHEN least(gamma_m, gamma_m_steel) < 1 THEN 'a partial factor must be at least 1'
        WHEN least(fv, fax, header_fv, header_fax) <= 0 THEN 'declared capacities of a fastener must be above zero'
        WHEN joist_nail IS NULL OR header_nail IS NULL THEN 'a fastener must be named by its size, such as 4.0x50'
        WHEN width_mm IS NULL AND width_max_mm IS NOT NULL THEN 'width_mm must be given for a range of sizes'
        WHEN width_mm NOT BETWEEN width_min_mm AND width_max_mm
            THEN format('it is made in widths of {:g} to {:g} mm', width_min_mm, width_max_mm)
        WHEN service_class = 3 AND NOT list_contains(service_class_3, steel)
            THEN if(
                service_class_3 = [], 'the ETA does not allow service class 3',
                'service class 3 needs steel = ' || array_to_string(service_class_3, ' or ')
            ) || design.cited(clauses.steel)
        WHEN joist_width_mm NOT BETWEEN width_mm - 3 AND width_mm
            THEN format('the joist must be {:g} to {:g} mm wide, not {:g}', width_mm - 3, width_mm, joist_width_mm)
                || design.cited(clauses.joist)
        WHEN joist_height_mm < reach_mm
            THEN format('the nailed sides, {:g} mm high, reach above the joist', reach_mm) || design.cited(clauses.joist)
        WHEN NOT list_contains(installations, installation)
            THEN 'the ETA gives no nail pattern for ' || installation || ', only for ' || array_to_string(installations, ', ')
        WHEN NOT list_contains(nailings, nailing) THEN 'the ETA gives only ' || nailings[1] || ' nailing for it'
        WHEN NOT design.allows(fasteners, jn) OR (bolts IS NULL AND NOT design.allows(fasteners, hn))
            THEN 'the ETA allows only these fasteners for it: ' || fasteners_in_words
        WHEN least(fv / table_nail.f_v_n, fax / table_nail.f_ax_n) < 1 OR (
            bolts IS NULL AND least(header_fv / table_nail.f_v_n, header_fax / table_nail.f_ax_n) < 1
        ) THEN format(
            'the tables hold for nails with at least F_v,Rk = {:g} N and F_ax,Rk = {:g} N', table_nail.f_v_n, table_nail.f_ax_n
        ) || design.cited(table_nail.clause)
        WHEN is_opposed AND NOT is_unnamed AND jn.l + 4 * jn.d > joist_mm
            THEN format(
                'full nailing with {} needs a joist l + 4d = {:g} mm wide; partial nailing may be staggered',
                joist_nail, jn.l + 4 * jn.d
            ) || design.cited(clauses.nail_length)
        WHEN NOT is_unnamed AND NOT list_contains(skew_nails, joist_nail) AND jn.l - coalesce(plate_mm, 0) > joist_mm
            THEN format('{} would come out of a joist {:g} mm wide', joist_nail, joist_mm) || design.cited(clauses.nail_length)
        WHEN bolts IS NOT NULL AND NOT coalesce(n_bolt > 0 AND n_bolt % 2 = 0 AND d_bolt > 0, false)
            THEN 'bolts must be an even number and a size, such as 4xM10'
        WHEN n_bolt > n_bolt_holes THEN 'it has only ' || n_bolt_holes || ' bolt holes'
        WHEN d_bolt < bolt_min_mm OR d_bolt > bolt_max_mm
            THEN concat('its bolts must be M', bolt_min_mm::INTEGER, ' to M' || nullif(bolt_max_mm, bolt_min_mm)::INTEGER)
        WHEN in_fire AND bolts IS NOT NULL THEN 'no fire resistance is declared for a bolted hanger'
        WHEN in_fire AND joist_height_mm < height_mm + fire.joist_above_hanger_mm
            THEN format('the fire table needs a joist at least {:g} mm high', height_mm + fire.joist_above_hanger_mm)
    END AS refusal,
    list_concat(notes, [
        if(valid_until < current_date, 'This issue expired on ' || valid_until || '.', NULL),
        if(
            greatest(joist_density, header_density) > density_cap_kg_m3,
            format('The density is taken as {:g} kg/m³, the most that the ETA allows', density_cap_kg_m3)
                || design.cited(clauses.density) || '.',
            NULL
        ),
        CASE
            WHEN is_unnamed THEN 'The declared values must be for a fastener that the ETA allows, in this timber.'
            WHEN may_overlap AND jn.l + 4 * jn.d > joist_mm THEN format(
                'If the nails of both sides stand opposite, the joist must be l + 4d = {:g} mm wide', jn.l + 4 * jn.d
            ) || design.cited(clauses.nail_length) || '.'
        END,
        if(
            nails_overlap AND NOT is_opposed AND jn.l + 4 * jn.d > joist_mm,
            'The nails in the joist must be staggered' || design.cited(clauses.nail_length) || '.', NULL
        ),
        if(joist_height_mm < reach_mm + 20, 'Check that the top of the joist is 20 mm above its upper nail.', NULL),
        if(
            bolts IS NOT NULL,
            'The bolts or anchors are to be verified by their own rules, for shear and tension together.', NULL
        )
    ]) AS notes
FROM with_labels;
