-- The conditions of use for the nails and screws. 02_hanger_and_joist.sql explains the outcomes.

-- The requirements on the way it is fixed and nailed.
CREATE MACRO design.nailing_checked(cases) AS TABLE
SELECT * EXCLUDE (installation, installations, nailings, names_nailing), [
    if(is_strap OR underslung OR fixing <> 'face_fix', design.requirement(
        'nail_pattern', NULL, design.outcome(list_contains(installations, installation)),
        replace(if(
            list_contains(installations, installation), 'the ETA gives a nail pattern for ' || installation,
            'the ETA gives no nail pattern for ' || installation || ', only for ' || design.listed(installations, ', ')
        ), '_', ' '),
        NULL
    ), NULL),

    design.requirement(
        'nailing', NULL, design.outcome(list_contains(nailings, nailing)),
        CASE
            WHEN NOT names_nailing AND nailing = 'full' AND len(nailings) = 1 THEN 'the table names no nailing, so every hole must have its fastener'
            WHEN len(nailings) = 1 THEN 'the ETA gives only ' || nailings[1] || ' nailing for it'
            ELSE 'the ETA gives full and partial nailing for it'
        END,
        NULL
    )
] AS of_nailing
FROM (
    SELECT *, concat_ws(' ', if(underslung, 'underslung', NULL), fixing, if(is_skew, 'with skew nails', NULL)) AS installation
    FROM design.joist_checked(cases)
);

-- The requirements on the kind and the length of the fasteners.
CREATE MACRO design.fasteners_checked(cases) AS TABLE
SELECT * EXCLUDE (fasteners, fasteners_in_words, is_listed, valued_nails, valued_from_kg_m3, is_opposed, nails_overlap), [
    design.requirement(
        'fastener', NULL,
        CASE
            WHEN NOT (is_listed[1] AND (is_bolted OR is_listed[2])) THEN 'violated'
            WHEN fasteners IS NULL AND named IS NOT NULL AND NOT is_table_fastener AND (jn.d <> 4 OR jn.shank <> 'ARS') THEN 'unknown'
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
            ' and are for ' || design.listed([v.name FOR v IN valued_nails], ', ')
        ),
        NULL
    ), NULL),

    -- A table that prints a value for this very nail leaves it open whether the nail may be so long.
    if(is_skew, NULL, design.requirement(
        'nail_length', clauses.nail_length,
        CASE
            WHEN nail_mm - coalesce(plate_mm, 0) > joist_mm
                THEN if(is_table_fastener, 'unknown', 'violated')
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
    ), NULL)
] AS of_fasteners
FROM design.nailing_checked(cases);
