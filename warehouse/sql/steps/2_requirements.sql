-- The conditions of use that hold for a connection whatever its load. Those of one direction are in 7_directions.sql.
--
-- Each is a design.requirement with one of four outcomes:
--   met          it was compared, and holds
--   violated     it was compared, and does not hold: there is no capacity
--   unknown      the ETA's data cannot settle it: the result is flagged
--   not_checked  the case does not say what it needs: it is left to the designer
-- A requirement that does not concern the connection is NULL.

-- One row per case: its hanger, timber and fasteners, its traits, and its requirements.
CREATE MACRO design.connections(cases) AS TABLE
WITH compared AS (
    SELECT *, [

        -- The hanger ------------------------------------------------------------------------------------------------

        if(doubt IS NOT NULL, design.requirement('source', NULL, 'unknown', doubt, NULL), NULL),

        if(width_max_mm IS NOT NULL AND width_mm NOT BETWEEN width_min_mm AND width_max_mm, design.requirement(
            'hanger_width', NULL, 'violated', format('it is made in widths of {:g} to {:g} mm', width_min_mm, width_max_mm), NULL
        ), NULL),

        design.requirement(
            'service_class', clauses.steel,
            design.outcome(list_contains(service_class_3, steel) OR (service_class < 3 AND steel IN ('galvanised', 'z350'))),
            CASE
                WHEN service_class = 3 AND service_class_3 = [] THEN 'the ETA does not allow service class 3'
                WHEN service_class = 3 THEN 'service class 3 needs steel = ' || array_to_string(service_class_3, ' or ')
                WHEN steel = 'galvanised' THEN 'galvanised steel serves in service classes 1 and 2'
                ELSE 'the ETA must cover ' || steel || ' steel'
            END,
            NULL
        ),

        if(steel = 'stainless', design.requirement(
            'stainless_fasteners', clauses.steel, 'not_checked', 'a stainless hanger needs stainless fasteners', NULL
        ), NULL),

        -- The joist -------------------------------------------------------------------------------------------------

        design.requirement(
            'joist_width', clauses.joist,
            CASE
                WHEN width_max_mm IS NULL AND joist_mm IS NOT NULL THEN 'unknown'
                WHEN joist_width_mm IS NULL THEN 'not_checked'
                ELSE design.outcome(joist_width_mm BETWEEN width_mm - 3 AND width_mm)
            END,
            if(
                width_max_mm IS NULL,
                'the joist must be as wide as the hanger, and the ETA states no width for it',
                concat(format('the joist must be {:g} to {:g} mm wide', width_mm - 3, width_mm), format(', and is {:g}', joist_width_mm))
            ),
            if(joist_mm = joist_width_mm, NULL, 'joist')
        ),

        design.requirement(
            'joist_height', clauses.joist,
            CASE
                WHEN joist_height_mm IS NULL THEN 'not_checked'
                WHEN is_strap THEN design.outcome(joist_height_mm >= side_mm)
                WHEN joist_height_mm < height_mm THEN 'violated'
                WHEN list_contains(set_keys, 'h_e') THEN design.outcome(joist_height_mm >= design.lookup(set_keys, set_values, 'h_e') + 20)
                WHEN joist_height_mm >= height_mm - coalesce(top_nail_mm, 0) + 20 THEN 'met'
                ELSE 'unknown'
            END,
            concat(CASE
                WHEN is_strap THEN concat('the joist must be as high as the sides', format(', {:g} mm', side_mm))
                WHEN height_mm IS NULL THEN 'the top of the joist must be 20 mm above its upper nail, and the ETA states no height for the hanger'
                WHEN joist_height_mm < height_mm THEN format('the nailed sides, {:g} mm high, reach above the joist', height_mm)
                ELSE format(
                    'the top of the joist must be 20 mm above its upper nail, which is certain from a height of {:g} mm',
                    coalesce(design.lookup(set_keys, set_values, 'h_e'), height_mm - coalesce(top_nail_mm, 0)) + 20
                )
            END, format('; the joist has {:g} mm', joist_height_mm)),
            CASE WHEN joist_height_mm IS NULL THEN 'joist' WHEN is_strap THEN NULL WHEN height_mm IS NULL THEN 'height' ELSE 'h_e' END
        ),

        design.requirement(
            'timber', clauses.density,
            design.outcome(rho >= least_density_kg_m3 AND len([
                1 FOR class IN [joist_timber, if(is_bolted, NULL, header_timber)]
                IF class ILIKE 'GL%' AND try_cast(class[3:4] AS INTEGER) < least_glulam
            ]) = 0),
            format('the ETA covers timber from {:g} kg/m³ and glulam from GL{}; this is ', least_density_kg_m3, least_glulam)
                || concat_ws(' and ', joist_timber, if(is_bolted, NULL, nullif(header_timber, joist_timber))),
            NULL
        ),

        if(greatest(joist_plies, header_plies) > 1, design.requirement(
            'plies', NULL, 'not_checked', 'the plies of a built-up member must be fastened together so that they share the load', NULL
        ), NULL),

        -- The fasteners ---------------------------------------------------------------------------------------------

        if(is_strap OR underslung OR fixing <> 'face_fix', design.requirement(
            'nail_pattern', NULL, design.outcome(list_contains(installations, installation)),
            concat_ws(
                ', only for ', if(list_contains(installations, installation), 'the ETA gives a', 'the ETA gives no') || ' nail pattern for ' || installation,
                if(list_contains(installations, installation), NULL, array_to_string(installations, ', '))
            ),
            NULL
        ), NULL),

        design.requirement(
            'nailing', NULL, design.outcome(list_contains(nailings, nailing)),
            CASE
                WHEN NOT names_nailing AND nailing = 'full' THEN 'the table names no nailing, so every hole must have its fastener'
                WHEN len(nailings) = 1 THEN 'the ETA gives only ' || nailings[1] || ' nailing for it'
                ELSE 'the ETA gives full and partial nailing for it'
            END,
            NULL
        ),

        design.requirement(
            'fastener', NULL,
            CASE
                WHEN NOT (is_listed[1] AND (is_bolted OR is_listed[2])) THEN 'violated'
                WHEN fasteners IS NULL OR is_unnamed THEN 'not_checked'
                ELSE 'met'
            END,
            concat(
                if(is_unnamed, 'the declared values must be those of an allowed fastener in this timber; ', NULL),
                coalesce('the ETA allows only these fasteners for it: ' || fasteners_in_words, 'no list of fasteners was read from the ETA, so look there whether it allows this one')
            ),
            if(is_unnamed, 'fastener', NULL)
        ),

        if(is_strap, design.requirement(
            'nail_values', NULL,
            design.outcome(has_table_values),
            concat(
                'the equations hold with the ETA''s own nail values only', format(', which begin at {:g} kg/m³', valued_from_kg_m3),
                ' and are for ' || array_to_string([v.name FOR v IN valued_nails], ', ')
            ),
            NULL
        ), NULL),

        -- A table that prints a value for this very nail leaves it open whether the nail may be so long.
        if(is_skew, NULL, design.requirement(
            'nail_length', clauses.nail_length,
            CASE
                WHEN nail_mm - coalesce(plate_mm, 0) > joist_mm
                    THEN if(list_contains(table_fasteners, joist_nail), 'unknown', 'violated')
                WHEN is_unnamed OR joist_mm IS NULL THEN 'not_checked'
                ELSE 'met'
            END,
            concat(
                if(is_unnamed, 'the fastener', joist_nail),
                if(nail_mm - coalesce(plate_mm, 0) > joist_mm, ' would come', ' must not come'), ' out of the joist',
                format(', which is {:g} mm wide', joist_mm)
            ),
            if(is_unnamed, 'fastener', if(joist_mm IS NULL, 'joist', NULL))
        )),

        if(nails_overlap OR may_overlap, design.requirement(
            'opposed_nails', clauses.nail_length,
            CASE
                WHEN is_opposed AND nail_mm + 4 * jn.d > joist_mm THEN 'violated'
                WHEN NOT nails_overlap AND design.lookup(set_keys, set_values, 'opposed') = 0 THEN 'met'
                WHEN NOT is_unnamed AND nail_mm + 4 * jn.d <= joist_mm THEN 'met'
                ELSE 'not_checked'
            END,
            concat(
                CASE
                    WHEN is_opposed THEN 'full nailing with '
                    WHEN nailing = 'full' THEN 'unless the holes of the two sides are staggered, '
                    ELSE 'unless the nails of the two sides are staggered, '
                END,
                if(is_unnamed, 'even the shortest nail', joist_nail),
                format(' needs a joist l + 4d = {:g} mm wide', nail_mm + 4 * jn.d), format(', and it is {:g}', joist_mm)
            ),
            CASE WHEN is_unnamed THEN 'fastener' WHEN nailing = 'full' THEN 'opposed' END
        ), NULL),

        -- The header ------------------------------------------------------------------------------------------------

        if(is_bolted, NULL, design.requirement(
            'header_height', clauses.joist,
            CASE
                WHEN NOT is_strap AND least(header_top_mm, header_height_mm) < height_mm THEN 'violated'
                WHEN NOT underslung AND header_top_mm > header_height_mm THEN 'violated'
                WHEN underslung AND joist_below_mm >= header_height_mm THEN 'violated'
                WHEN header_top_mm + header_height_mm IS NULL THEN 'not_checked'
                WHEN is_strap OR height_mm IS NOT NULL THEN 'met'
                ELSE 'unknown'
            END,
            concat(
                if(is_strap, 'the seat may lie below the header only if the hanger is underslung', 'the whole hanger must lie against the header'),
                CASE
                    WHEN header_top_mm > header_height_mm
                        THEN format(', and the seat lies {:g} mm below its underside', header_top_mm - header_height_mm)
                    WHEN NOT is_strap AND header_top_mm < height_mm THEN format(', and stands {:g} mm above its top', height_mm - header_top_mm)
                    WHEN NOT is_strap THEN format('; it is {:g} mm high, and the header {:g}', height_mm, header_height_mm)
                END
            ),
            CASE WHEN header_height_mm IS NULL THEN 'header' WHEN header_top_mm IS NULL THEN 'joist' ELSE 'height' END
        )),

        if(is_bolted, NULL, design.requirement(
            'header_width', clauses.nail_length,
            CASE
                WHEN if(is_unnamed AND header_named IS NULL, nail_mm, hn.l) - coalesce(plate_mm, 0) > header_width_mm THEN 'violated'
                WHEN header_width_mm IS NULL OR (is_unnamed AND header_named IS NULL) THEN 'not_checked'
                ELSE 'met'
            END,
            concat(
                if(is_unnamed AND header_named IS NULL, 'the fastener', header_nail), ' must not come out of the header',
                format(', which is {:g} mm wide', header_width_mm)
            ),
            if(header_width_mm IS NULL, 'header', 'fastener')
        )),

        if(NOT is_bolted AND header_width_mm < hn.l + 4 * hn.d, design.requirement(
            'opposite_hangers', 'EN 1995-1-1, 8.3.1.1', 'not_checked',
            format('if another hanger stands opposite, the header must be l + 4d = {:g} mm wide', hn.l + 4 * hn.d), NULL
        ), NULL),

        if(is_strap AND fixing = 'wrap_over', design.requirement(
            'wrap_over', clauses.joist,
            CASE
                WHEN least(height_mm - header_top_mm, header_width_mm) < wrap_over_mm OR header_top_mm < side_mm THEN 'violated'
                WHEN header_top_mm IS NULL OR (underslung AND coalesce(joist_below_mm, header_height_mm) IS NULL) THEN 'not_checked'
                ELSE design.outcome(height_mm - header_top_mm >= wrap_over_mm)
            END,
            concat(
                'the straps must wrap ', format('{:g} mm ', wrap_over_mm), 'over the header',
                format(', so its top may be {:g} to {:g} mm above the seat', side_mm, height_mm - wrap_over_mm),
                format('; it is {:g} mm above', header_top_mm), format('; the header is {:g} mm wide', header_width_mm)
            ),
            if(header_top_mm IS NULL, 'joist', 'joist_below')
        ), NULL),

        -- The nails that resist withdrawal are centred above their lever arm, and need some 50 mm of timber above that.
        if(is_strap AND fixing = 'face_fix', design.requirement(
            'strap_nails', NULL,
            CASE
                WHEN header_top_mm < arm_mm THEN 'violated'
                WHEN header_top_mm >= height_mm AND NOT underslung THEN 'met'
                WHEN header_top_mm < coalesce(arm_mm + 50, 'infinity'::DOUBLE) THEN 'unknown'
                ELSE 'not_checked'
            END,
            concat(
                'all the nails of the pattern must find holes in front of the header',
                format(', the effective ones more than {:g} mm above the seat', arm_mm),
                format('; the straps are {:g} mm high', height_mm), format('; the top of the header is {:g} mm above the seat', header_top_mm)
            ),
            if(header_top_mm IS NULL, 'joist', NULL)
        ), NULL),

        -- Bolts -----------------------------------------------------------------------------------------------------

        if(is_bolted, design.requirement(
            'number_of_bolts', NULL,
            CASE
                WHEN n_bolt > bolt_holes OR NOT list_contains(bolt_counts, n_bolt) OR n_bolt < table_bolts[if(nailing = 'full', 1, 2)]
                    OR design.bolt_row(n_bolt / 2, d_bolt) > height_mm THEN 'violated'
                WHEN n_bolt <= coalesce(bolt_holes, least_bolt_holes) THEN 'met'
                ELSE 'unknown'
            END,
            concat_ws(
                '; ', n_bolt || ' bolts',
                coalesce(format('it has only {:g} bolt holes', bolt_holes), 'the ETA shows that it has at least ' || least_bolt_holes || ' bolt holes'),
                'the equations are for ' || array_to_string(bolt_counts, ' or '),
                'the table is for ' || table_bolts[if(nailing = 'full', 1, 2)],
                if(design.bolt_row(n_bolt / 2, d_bolt) > height_mm, format('so many do not fit a height of {:g} mm', height_mm), NULL)
            ),
            'n_bolt_holes'
        ), NULL),

        if(is_bolted, design.requirement(
            'bolt_size', NULL, design.outcome(d_bolt BETWEEN bolt_min_mm AND bolt_max_mm),
            coalesce(
                'its bolts must be M' || bolt_min_mm::INTEGER || concat(' to M' || nullif(bolt_max_mm, bolt_min_mm)::INTEGER),
                'no sizes of bolts were read from the ETA'
            ) || ', and these are M' || d_bolt,
            NULL
        ), NULL),

        -- Fire ------------------------------------------------------------------------------------------------------

        if(in_fire AND (is_bolted OR fire IS NOT NULL), design.requirement(
            'fire_members', fire.clause,
            CASE
                WHEN is_bolted OR least(joist_mm, header_width_mm) < fire.least_width_mm OR header_height_mm < joist_height_mm
                    OR least(joist_height_mm, header_height_mm) < height_mm + fire.joist_above_hanger_mm THEN 'violated'
                WHEN joist_height_mm + header_height_mm IS NULL THEN 'not_checked'
                ELSE 'met'
            END,
            if(is_bolted, 'no fire resistance is declared for a bolted hanger', concat(
                format('the fire table needs a joist and a header at least {:g} mm wide, the header at least as high as the joist', fire.least_width_mm),
                format(', and a joist at least {:g} mm high', height_mm + fire.joist_above_hanger_mm)
            )),
            if(joist_height_mm IS NULL, 'joist', 'header')
        ), NULL),

        if(in_fire AND fire.fastener LIKE 'CNA%', design.requirement(
            'fire_fastener', fire.clause, if(jn.brand = 'CNA' AND hn.brand = 'CNA' AND NOT is_unnamed, 'met', 'unknown'),
            'the fire table is for ' || fire.fastener || ' and no other nail', 'fastener'
        ), NULL),

        -- The site --------------------------------------------------------------------------------------------------

        design.requirement(
            'installation', clauses.joist, 'not_checked',
            if(
                is_bolted,
                'the load must be static, the hanger in close contact with its base, the bolts symmetric with washers and two in the upper holes, the joist without wane, and the gap at its end at most 3 mm',
                'the load must be static, the header held against rotation, the timber without wane at the hanger, and the gap at the end of the joist at most 3 mm'
            ),
            NULL
        )
    ] AS all_requirements
    FROM (
        SELECT
            *, concat_ws(' ', if(underslung, 'underslung', NULL), fixing, if(is_skew, 'with skew nails', NULL)) AS installation,
            coalesce(n_bolt_holes, design.lookup(set_keys, set_values, 'n_bolt_holes')) AS bolt_holes
        FROM design.with_traits(cases)
    )
)
SELECT
    * EXCLUDE (
        all_requirements, refusal, doubt, joist_mm, longest_mm, nail_mm, is_opposed, nails_overlap, is_listed, valued_as,
        valued_nails, valued_from_kg_m3, usual_fasteners, default_header_fastener, fasteners, fasteners_in_words,
        shortest_nail_mm, table_fasteners, skew_nails, installation, installations, nailings, names_nailing, side_mm,
        wrap_over_mm, bolts, bolt_holes, bolt_counts, table_bolts, bolt_min_mm, bolt_max_mm, service_class, service_class_3,
        steel, fire, least_density_kg_m3, least_glulam, thinnest_mm, joist_plies, support, underslung
    ),
    if(refusal IS NULL, all_requirements, [design.requirement('case', NULL, 'violated', refusal, NULL)]) AS connection_requirements,
    design.first_violated(connection_requirements) AS connection_violated,
    connection_violated IS NULL AS is_allowed,
    if(refusal IS NULL, design.objections(all_requirements), NULL) AS connection_doubts
FROM compared;
