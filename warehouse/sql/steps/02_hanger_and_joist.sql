-- The conditions of use that hold for a connection whatever its load. They go on in the next three files.
-- Those of one direction are in 14_direction_requirements.sql.
--
-- Each is a design.requirement with one of four outcomes:
--   met          it was compared, and holds
--   violated     it was compared, and does not hold: there is no capacity
--   unknown      the ETA's data cannot settle it: the result is flagged
--   not_checked  the case does not say what it needs: it is left to the designer
-- A requirement that does not concern the connection is NULL.

-- The requirements on the hanger itself: its source, size and steel.
CREATE MACRO design.hanger_checked(cases) AS TABLE
SELECT * EXCLUDE (doubt, service_class, service_class_3, steel), [
    if(doubt IS NOT NULL, design.requirement('source', NULL, 'unknown', doubt, NULL), NULL),

    if(width_max_mm IS NOT NULL AND width_mm NOT BETWEEN width_min_mm AND width_max_mm, design.requirement(
        'hanger_width', NULL, 'violated', format('it is made in widths of {:g} to {:g} mm', width_min_mm, width_max_mm), NULL
    ), NULL),

    design.requirement(
        'service_class', clauses.steel,
        design.outcome(list_contains(service_class_3, steel) OR (service_class < 3 AND steel IN ('galvanised', 'z350'))),
        CASE
            WHEN service_class = 3 AND service_class_3 = [] THEN 'the ETA does not allow service class 3'
            WHEN service_class = 3 THEN 'service class 3 needs steel = ' || design.listed(service_class_3, ' or ')
            WHEN steel = 'galvanised' THEN 'galvanised steel serves in service classes 1 and 2'
            ELSE 'the ETA must cover ' || steel || ' steel'
        END,
        NULL
    ),

    if(steel = 'stainless', design.requirement(
        'stainless_fasteners', clauses.steel, 'not_checked', 'a stainless hanger needs stainless fasteners', NULL
    ), NULL)
] AS of_hanger
FROM design.with_traits(cases);

-- The requirements on the joist, and on the timber of both members.
CREATE MACRO design.joist_checked(cases) AS TABLE
SELECT * EXCLUDE (least_density_kg_m3, least_glulam), [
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
        design.outcome(rho >= least_density_kg_m3 AND len(list_filter(
            [joist_timber, if(is_bolted, NULL, header_timber)], lambda class: class ILIKE 'GL%' AND try_cast(class[3:4] AS INTEGER) < least_glulam
        )) = 0),
        format('the ETA covers timber from {:g} kg/m³ and glulam from GL{}; this is ', least_density_kg_m3, least_glulam)
            || concat_ws(' and ', joist_timber, if(is_bolted, NULL, nullif(header_timber, joist_timber))),
        NULL
    ),

    if(greatest(joist_plies, header_plies) > 1, design.requirement(
        'plies', NULL, 'not_checked', 'the plies of a built-up member must be fastened together so that they share the load', NULL
    ), NULL)
] AS of_joist
FROM design.hanger_checked(cases);
