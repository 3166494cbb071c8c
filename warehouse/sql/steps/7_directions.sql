-- The result in each direction: the requirements that depend on it, and whether a capacity is given.

-- One row per case and direction, with what its terms used, and why it has no capacity if they give none.
CREATE MACRO design.directions(inputs_) AS TABLE
WITH joined AS (
    SELECT
        *,
        loads[list_position(['down', 'up', 'lateral', 'axial'], direction)] AS load_kn,
        [one FOR one IN findings IF list_contains(used_keys, one.input_key)] AS own_findings,
        list_sort(list_distinct([
            split_part(one, ' ', 1) FOR one IN used_keys
            IF list_position(input_keys, one) > n_exact OR list_contains(printed_bounds, one)
        ])) AS bounds,
        -- The seat's depth bounds e_J,0, and is easier to measure.
        design.once([if(one = 'e_J0', 'seat', one) FOR one IN absent]) AS missing,
        list_concat(used_keys, other_keys) AS touched_keys
    FROM (SELECT *, unnest(directions) AS direction FROM query_table(inputs_))
    LEFT JOIN design.least_modes(inputs_) USING (case_no, direction)
)
SELECT
    *,
    coalesce(load_kn, least_d[1]) AS acting_kn,
    direction IN ('down', 'up') AS is_vertical,
    CASE
        WHEN NOT is_allowed THEN NULL
        WHEN has_mode IS NOT TRUE OR (missing <> [] AND NOT has_parameters AND NOT in_fire) THEN concat(
            'the ETA gives no capacity for ', direction, ' load',
            CASE
                WHEN in_fire THEN ' in fire for this hanger, nailing, fastener, timber and service class'
                WHEN is_bolted THEN ' with these bolts and ' || joist_nail
                WHEN if(is_strap, direction = 'up', contains(traits, '<plain>') OR contains(tabulated_for, direction)) THEN ' with ' || joist_nail
                ELSE ' on this hanger'
            END,
            '; its table has: ' || if(contains(tabulated_for, direction) AND NOT in_fire, tabulated_for, NULL)
        )
        WHEN jf.f_v + jf.f_ax + if(is_bolted, 0, hf.f_v + hf.f_ax) IS NULL AND list_has_any(missing, ['F_v_J', 'F_ax_J', 'F_v_H', 'F_ax_H'])
            THEN 'needs the declared values of the screw, fv and fax'
        WHEN missing <> [] THEN concat(
            'needs ',
            array_to_string([one || ' (' || design.lookup(all_symbols, all_descriptions, one) || ')' FOR one IN missing], ', '),
            ', which the ETA does not give for this size and nailing',
            ' (' || nullif(array_to_string(design.once([one.gap FOR one IN own_findings]), '; '), '') || ')'
        )
        WHEN list_contains(bounds, 'n_H') AND list_has_any(list_intersect(suspect_keys, used_keys), ['k_H1', 'k_H2'])
            THEN 'the ETA prints no nail counts for partial nailing, and its form factor is suspect'
        ELSE invalid
    END AS no_capacity
FROM joined CROSS JOIN design.symbol_lists;

-- The same with the requirements of the direction. Those that compare a load with a resistance stand apart: where one
-- is violated the connection fails, but the hanger keeps its capacity.
CREATE MACRO design.required(inputs_) AS TABLE
WITH looked_up AS (
    SELECT
        *, is_allowed AND no_capacity IS NULL AS is_calculated,
        design.lookup(input_keys, numbers, 'rho_table ' || direction) AS rho_table,
        acting_kn * shear_share AS anchor_shear, acting_kn * tension_share AS anchor_tension,
        if(is_vertical AND NOT is_bolted, acting_kn * (header_width_mm / 2 + greatest(30, e_J0)) / 1000, NULL) AS header_moment,
        least(
            if(list_has_any(used_keys, ['F_v_J', 'F_ax_J']) AND NOT is_skew, jf.penetration - if(jn.shank = 'ARS', 6, 8), NULL),
            if(list_has_any(used_keys, ['F_v_H', 'F_ax_H']), hf.penetration - if(hn.shank = 'ARS', 6, 8), NULL),
            -- Below these, EN 1995-1-1, 8.3.2(7), takes away more than half of the withdrawal capacity.
            if(list_contains(used_keys, 'F_ax_J'), jf.penetration - if(jn.shank = 'ARS', 7, 10), NULL),
            if(list_contains(used_keys, 'F_ax_H'), hf.penetration - if(hn.shank = 'ARS', 7, 10), NULL)
        ) < 0 AND NOT is_strap AND has_table_values IS NOT TRUE AS is_shallow,
        coalesce(jf.stated_f_v / table_nail.f_v_n, 1) >= 1 AND coalesce(jf.stated_f_ax / table_nail.f_ax_n, 1) >= 1 AND (
            is_bolted OR (coalesce(hf.stated_f_v / table_nail.f_v_n, 1) >= 1 AND coalesce(hf.stated_f_ax / table_nail.f_ax_n, 1) >= 1)
        ) AS equals_table_nail
    FROM design.directions(inputs_)
)
SELECT
    *,
    flatten([
        list_sort(rule_requirements),
        [design.requirement('set_value', NULL, 'violated', one.detail, NULL) FOR one IN impossible
            IF list_contains(touched_keys, design.input_key(one.symbol, direction)) OR (one.symbol = 'pitch' AND len(bounds) > 0)
                OR (one.symbol = 'h_e' AND joist_height_mm > 0)],
        [design.requirement('printed_value', NULL, 'unknown', doubt, NULL) FOR doubt IN design.once([one.doubt FOR one IN own_findings])],
        [

            if(is_tabulated AND rho < rho_table AND invalid IS NOT NULL, design.requirement(
                'table_timber', NULL, 'violated',
                format('the table is for timber of at least {:g} kg/m³, and no rule for lighter timber is known', rho_table), NULL
            ), NULL),

            if(is_tabulated AND table_nail IS NOT NULL, design.requirement(
                'table_fastener', table_nail.clause,
                CASE
                    WHEN NOT equals_table_nail THEN 'violated'
                    WHEN coalesce(named, header_named) IS NULL THEN 'met'
                    WHEN jf.stated_f_v + jf.stated_f_ax + hf.stated_f_v + hf.stated_f_ax IS NULL THEN 'not_checked'
                    ELSE 'met'
                END,
                concat(
                    format('the tables hold for nails with at least F_v,Rk = {:g} N and F_ax,Rk = {:g} N', table_nail.f_v_n, table_nail.f_ax_n),
                    ', such as the ' || table_nail.product || ' ' || table_nail.name,
                    format('; this one has {:g} and {:g} N', jf.stated_f_v, jf.stated_f_ax)
                ),
                'fv'
            ), NULL),

            if(is_tabulated AND table_nail IS NULL AND (jf.is_weaker OR (hf.is_weaker AND NOT is_bolted)), design.requirement(
                'table_fastener', NULL, 'unknown',
                'the printed value holds for the fastener that it was found with, and the declared values may be those of a weaker one', NULL
            ), NULL),

            -- A tested value may well exceed the equations. Nails by EN 1995-1-1 are up to a third weaker than real ones.
            if(is_tabulated AND least_rival IS NOT NULL, design.requirement(
                'table_against_equation', least_rival[2],
                if(NOT (is_cross_checked OR shares_rules) OR least_k[1] <= least_rival[1] * if(is_cross_checked OR fv IS NOT NULL, 1.01, 1.5), 'met', 'unknown'),
                format('the table gives {:.2f} kN under {} load, and the ETA''s own equation {:.2f} kN', least_k[1], direction, least_rival[1])
                    || if(is_cross_checked OR shares_rules, '', '; the ETA puts the tested value in its place'),
                NULL
            ), NULL),

            if(is_shallow, design.requirement(
                'nail_penetration', 'EN 1995-1-1, 8.3.1.2 and 8.3.2', 'unknown',
                'the nail goes too little into the timber for the standard to give its capacity, so the result may be far off', 'fv'
            ), NULL),

            if(duration IN ('permanent', 'long') AND list_has_any(used_keys, [
                if(jn.shank IN ('ST', 'SS'), 'F_ax_J', NULL), if(hn.shank IN ('ST', 'SS'), 'F_ax_H', NULL)
            ]), design.requirement(
                'lasting_withdrawal', 'EN 1995-1-1, 8.3.2(1)', 'not_checked',
                'the ETA''s equation lets nails without a thread resist withdrawal, which the standard allows only under loads shorter than long-term', NULL
            ), NULL),

            if(nails_at_bend AND list_contains(used_keys, 'n_Hb') AND design.lookup(set_keys, set_values, 'n_Hb') > n_h_at_bend, design.requirement(
                'set_value', NULL, 'unknown', 'n_Hb is set above the ' || n_h_at_bend || ' nails with which partial nailing fills the rows next to the bends', NULL
            ), NULL),

            if(is_calculated AND is_vertical AND NOT is_bolted, design.requirement(
                'header_moment', NULL, 'not_checked',
                concat(
                    'if the header has joists on one side only, or loads that differ by more than 20%, it must take the moment F (b / 2 + ',
                    format('{:g} mm)', greatest(30, e_J0)),
                    format(' = {:.2f} kNm under {:.2f} kN', header_moment, acting_kn)
                ),
                if(header_width_mm IS NULL, 'header', NULL)
            ), NULL)
        ]
    ]) AS direction_requirements,

    CASE
        WHEN NOT is_calculated THEN NULL
        WHEN is_bolted THEN design.requirement(
            'anchors', NULL,
            CASE
                WHEN load_kn > anchors_kn THEN 'violated'
                WHEN anchors_interact THEN 'met'
                WHEN anchor_shear_kn + anchor_tension_kn IS NULL AND (is_vertical OR coalesce(anchor_shear_kn, anchor_tension_kn) IS NULL) THEN 'not_checked'
                ELSE 'unknown'
            END,
            if(is_vertical, concat(
                'the bolts or anchors must carry shear and tension together',
                format(': under {:.2f} kN {}, each has {:.2f} kN of shear', acting_kn, direction, anchor_shear),
                coalesce(
                    format(' and the outer two {}{:.2f} kN of tension', if(list_has_any(bounds, ['z_max', 'e_J0']), 'at most ', ''), anchor_tension),
                    '; the tension is not known without ' || if(height_mm IS NULL, 'the lever arm z_max and ', '') || 'the depth of the seat'
                ),
                format('; their resistances allow a load of {:.2f} kN', anchors_kn)
            ), 'the bolts or anchors must carry the ' || direction || ' load, for which the ETA gives no forces on them'),
            CASE WHEN NOT is_vertical THEN NULL WHEN anchor_shear_kn IS NULL THEN 'anchor_shear' WHEN anchor_tension_kn IS NULL THEN 'anchor_tension' ELSE 'seat' END
        )
        WHEN is_vertical AND fixing = 'face_fix' AND NOT in_fire THEN design.requirement(
            'header_splitting', 'EN 1995-1-1, 8.1.4',
            CASE
                WHEN header_height_mm IS NULL THEN 'not_checked'
                WHEN acting_kn <= splitting.design_kn THEN 'met'
                WHEN load_kn IS NULL THEN 'not_checked'
                WHEN splitting.nail_is_measured AND header_top_mm IS NOT NULL
                    AND load_kn > splitting.design_kn * coalesce(header_plies, 1) * if(splitting.share_is_set, 1, 2) THEN 'violated'
                ELSE 'unknown'
            END,
            concat(
                'the header must not split under ', direction, ' load',
                format(
                    ': it takes {}{:.2f} kN', if(splitting.nail_is_measured AND splitting.share_is_set, '', 'at least '), splitting.design_kn
                ),
                if(splitting.design_kn IS NULL, NULL, coalesce(format(', and the load is {:g} kN', load_kn), format(', and the hanger {:.2f} kN', acting_kn)))
            ),
            CASE
                WHEN header_height_mm IS NULL THEN 'header'
                WHEN load_kn IS NULL THEN direction
                WHEN header_top_mm IS NULL THEN 'joist'
                WHEN splitting.nail_is_measured THEN 'k_v'
                ELSE if(direction = 'down', 'z_top', 'z_low')
            END
        )
    END AS load_requirement
FROM looked_up;
