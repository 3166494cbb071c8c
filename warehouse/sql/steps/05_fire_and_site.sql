-- The last conditions of use that hold whatever the load, and all of them together.

-- The requirements of the fire table.
CREATE MACRO design.fire_checked(cases) AS TABLE
SELECT * EXCLUDE (fire, joist_mm, joist_plies), [
    if(in_fire AND (is_bolted OR fire IS NOT NULL), design.requirement(
        'fire_members', fire.clause,
        CASE
            WHEN is_bolted OR least(joist_mm, header_width_mm) < fire.least_width_mm OR header_height_mm < joist_height_mm OR joist_below_mm < 0
                OR least(joist_height_mm, header_height_mm) < height_mm + fire.joist_above_hanger_mm THEN 'violated'
            WHEN greatest(joist_plies, header_plies) > 1 THEN 'unknown'
            WHEN joist_height_mm + header_height_mm IS NULL THEN 'not_checked'
            ELSE 'met'
        END,
        if(is_bolted, 'no fire resistance is declared for a bolted hanger', concat(
            format('the fire table needs a solid joist and header at least {:g} mm wide, the end of the joist within the edges of the header', fire.least_width_mm),
            format(', and a joist at least {:g} mm high', height_mm + fire.joist_above_hanger_mm)
        )),
        if(joist_height_mm IS NULL, 'joist', 'header')
    ), NULL),

    if(in_fire AND fire.fastener LIKE 'CNA%', design.requirement(
        'fire_fastener', fire.clause, if(jn.brand = 'CNA' AND hn.brand = 'CNA' AND NOT is_unnamed, 'met', 'unknown'),
        'the fire table is for ' || fire.fastener || ' and no other nail', 'fastener'
    ), NULL)
] AS of_fire
FROM design.bolts_checked(cases);

-- One row per case: its hanger, timber and fasteners, its traits, and its requirements.
CREATE MACRO design.connections(cases) AS TABLE
WITH gathered AS (
    SELECT * EXCLUDE (refusal, of_hanger, of_joist, of_nailing, of_fasteners, of_header, of_straps, of_bolts, of_fire), if(
        refusal IS NOT NULL, [design.requirement('case', NULL, 'violated', refusal, NULL)],
        flatten([of_hanger, of_joist, of_nailing, of_fasteners, of_header, of_straps, of_bolts, of_fire])
    ) || [design.requirement(
        'installation', clauses.joist, 'not_checked',
        if(
            is_bolted,
            'the load must be static, the hanger in close contact with its base, the bolts symmetric with washers, two in the upper holes and at most 2 mm thinner than the holes, the joist without wane, and the gap at its end at most 3 mm',
            'the load must be static, the header held against rotation, the timber without wane at the hanger, and the gap at the end of the joist at most 3 mm'
        ),
        NULL
    )] AS connection_requirements
    FROM design.fire_checked(cases)
)
SELECT *, list_contains([one.outcome FOR one IN connection_requirements], 'violated') IS NOT TRUE AS is_allowed
FROM gathered;
