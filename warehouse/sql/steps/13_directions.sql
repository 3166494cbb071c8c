-- The result in each direction: what its terms rest on, and whether they give a capacity.

-- One row per case and direction, with what its terms used, and why it has no capacity if they give none.
CREATE MACRO design.directions(inputs_) AS TABLE
WITH joined AS (
    SELECT
        *,
        loads[list_position(['down', 'up', 'lateral', 'axial'], direction)] AS load_kn,
        list_filter(findings, lambda one: list_contains(used_keys, one.input_key)) AS own_findings,
        design.once([
            if(list_position(input_keys, one) > n_exact OR list_contains(printed_bounds, one), split_part(one, ' ', 1), NULL) FOR one IN used_keys
        ]) AS bounds,
        -- The seat's depth bounds e_J,0, and is easier to measure.
        design.once([if(one = 'e_J0', 'seat', one) FOR one IN absent]) AS missing
    FROM (SELECT *, unnest(directions) AS direction FROM query_table(inputs_))
    LEFT JOIN design.least_modes(inputs_) USING (case_no, direction)
)
SELECT
    * EXCLUDE (directions, loads, findings, absent, printed_bounds, suspect_keys, has_parameters, tabulated_for, traits, sources, cells, rule_ids, all_symbols, all_units, all_descriptions, least_values, greatest_values),
    coalesce(load_kn, least_d[1]) AS acting_kn,
    direction IN ('down', 'up') AS is_vertical,
    -- Of two vertical loads, only the greater is told as a moment on the header.
    direction = if(loads[1] >= loads[2], 'up', if(loads[1] < loads[2], 'down', '')) AS is_lesser_load,
    CASE
        WHEN NOT is_allowed THEN NULL
        WHEN has_mode IS NOT TRUE OR (len(missing) > 0 AND NOT has_parameters AND NOT in_fire) THEN concat(
            'the ETA gives no capacity for ', direction, ' load',
            CASE
                WHEN in_fire THEN ' in fire for this hanger, nailing, fastener, timber and service class'
                WHEN is_bolted THEN ' with these bolts and ' || joist_nail
                WHEN if(is_strap, direction = 'up', contains(traits, '<plain>') OR contains(tabulated_for, direction)) THEN ' with ' || joist_nail
                ELSE ' on this hanger'
            END,
            '; its table has: ' || if(contains(tabulated_for, direction) AND NOT in_fire, tabulated_for, NULL)
        )
        WHEN jf.f_v + jf.f_ax + if(is_bolted, 0, hf.f_v + hf.f_ax) IS NULL AND list_has_any(missing, design.declarable())
            THEN 'needs the declared values of the screw, fv and fax'
        WHEN list_contains(missing, 'R_fire') THEN 'the fire table has no value for this size'
        WHEN len(missing) > 0 THEN concat(
            'needs ',
            design.listed([one || ' (' || design.lookup(all_symbols, all_descriptions, one) || ')' FOR one IN missing], ', '),
            ', which the ETA does not give for this size and nailing',
            ' (' || design.listed(design.once([one.gap FOR one IN own_findings]), '; ') || ')'
        )
        WHEN list_contains(bounds, 'n_H') AND list_has_any(list_intersect(suspect_keys, used_keys), ['k_H1', 'k_H2'])
            THEN 'the ETA prints no nail counts for partial nailing, and its form factor is suspect'
        ELSE invalid
    END AS no_capacity
FROM joined CROSS JOIN design.symbol_lists;
