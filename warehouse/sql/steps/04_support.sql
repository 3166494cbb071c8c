-- The conditions of use for what the hanger is fixed to. 02_hanger_and_joist.sql explains the outcomes.

-- The requirements on the size of a timber header.
CREATE MACRO design.header_checked(cases) AS TABLE
SELECT * EXCLUDE (nail_mm), [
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
    ), NULL)
] AS of_header
FROM design.fasteners_checked(cases);

-- The requirements on where the straps of a strap hanger meet the header.
CREATE MACRO design.straps_checked(cases) AS TABLE
SELECT * EXCLUDE (side_mm, wrap_over_mm, underslung), [
    if(is_strap AND joist_below_mm > 0 AND NOT underslung, design.requirement(
        'nail_pattern', NULL, 'unknown',
        format('the joist lies {:g} mm below the top of the header, which the ETA may count as underslung', joist_below_mm), 'underslung'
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
    ), NULL)
] AS of_straps
FROM design.header_checked(cases);

-- The requirements on the number and the size of the bolts.
CREATE MACRO design.bolts_checked(cases) AS TABLE
SELECT * EXCLUDE (bolt_holes, bolt_holes_to_order, bolt_counts, table_bolts, bolt_min_mm, bolt_max_mm), [
    if(is_bolted, design.requirement(
        'number_of_bolts', NULL,
        CASE
            WHEN n_bolt > bolt_holes OR NOT list_contains(bolt_counts, n_bolt) OR n_bolt < table_bolts[if(nailing = 'full', 1, 2)]
                OR design.bolt_row(n_bolt / 2, d_bolt) > height_mm THEN 'violated'
            WHEN n_bolt <= coalesce(bolt_holes, least_bolt_holes) THEN 'met'
            WHEN bolt_holes_to_order THEN 'not_checked'
            ELSE 'unknown'
        END,
        concat_ws(
            '; ', n_bolt || ' bolts',
            coalesce(
                format('it has only {:g} bolt holes', bolt_holes), if(bolt_holes_to_order, 'it must be ordered with that many bolt holes', NULL),
                'the ETA shows that it has at least ' || least_bolt_holes || ' bolt holes' || if(n_bolt > least_bolt_holes, ', but not how many', '')
            ),
            'the equations are for ' || design.listed(bolt_counts, ' or '),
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
    ), NULL)
] AS of_bolts
FROM (SELECT *, coalesce(n_bolt_holes, design.lookup(set_keys, set_values, 'n_bolt_holes')) AS bolt_holes FROM design.straps_checked(cases));
