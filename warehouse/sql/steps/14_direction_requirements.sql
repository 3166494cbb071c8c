-- The conditions of use that depend on the direction of the load. 02_hanger_and_joist.sql explains the outcomes.

-- The requirements of the profile's rules, and those on the values that were put in.
CREATE MACRO design.values_checked(inputs_) AS TABLE
SELECT * EXCLUDE (rule_requirements, wrong_settings, other_keys), flatten([
    list_sort(rule_requirements),
    list_transform(set_keys, lambda symbol, i: if(
        list_contains(list_concat(used_keys, other_keys), design.input_key(symbol, direction))
            OR (symbol = 'pitch' AND len(bounds) > 0) OR (symbol = 'h_e' AND joist_height_mm > 0),
        wrong_settings[i], NULL
    )),
    [design.requirement('printed_value', NULL, 'unknown', doubt, NULL) FOR doubt IN design.once([one.doubt FOR one IN own_findings])]
]) AS of_values
FROM design.directions(inputs_);

-- The requirements of a printed capacity: its timber, its fastener, and the ETA's own equation.
CREATE MACRO design.table_checked(inputs_) AS TABLE
SELECT * EXCLUDE (invalid, least_rival, is_cross_checked), [
    if(is_tabulated AND invalid IS NOT NULL AND rho < design.lookup(input_keys, numbers, 'rho_table ' || direction), design.requirement(
        'table_timber', NULL, 'violated',
        format(
            'the table is for timber of at least {:g} kg/m³, and no rule for lighter timber is known',
            design.lookup(input_keys, numbers, 'rho_table ' || direction)
        ),
        NULL
    ), NULL),

    if(is_tabulated AND table_nail IS NOT NULL, design.requirement(
        'table_fastener', table_nail.clause,
        CASE
            WHEN least(jf.stated_f_v, if(is_bolted, NULL, hf.stated_f_v)) < table_nail.f_v_n THEN 'violated'
            WHEN least(jf.stated_f_ax, if(is_bolted, NULL, hf.stated_f_ax)) < table_nail.f_ax_n THEN 'violated'
            WHEN coalesce(named, header_named) IS NULL THEN 'met'
            WHEN jf.stated_f_v + jf.stated_f_ax + hf.stated_f_v + hf.stated_f_ax IS NULL THEN 'not_checked'
            ELSE 'met'
        END,
        concat(
            format('the tables hold for nails with at least F_v,Rk = {:g} N and F_ax,Rk = {:g} N', table_nail.f_v_n, table_nail.f_ax_n),
            ', such as the ' || table_nail.product || ' ' || table_nail.name,
            format('; this one has {:g} and {:g} N', least(jf.stated_f_v, hf.stated_f_v), least(jf.stated_f_ax, hf.stated_f_ax))
        ),
        'fv'
    ), NULL),

    if((is_tabulated OR in_fire) AND table_nail IS NULL AND (jf.is_weaker OR (hf.is_weaker AND NOT is_bolted)), design.requirement(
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
    ), NULL)
] AS of_table
FROM design.values_checked(inputs_);

-- The requirements on the capacities of one fastener, where an equation uses them.
CREATE MACRO design.nail_values_checked(inputs_) AS TABLE
SELECT * EXCLUDE (has_table_values, duration, density_cap_kg_m3), [
    if(list_has_any(used_keys, declared_keys), design.requirement(
        'declared_values', clauses.density, if(jf.is_too_strong OR (hf.is_too_strong AND NOT is_bolted), 'unknown', 'not_checked'),
        if(
            jf.is_too_strong OR (hf.is_too_strong AND NOT is_bolted), 'the declared values are more than one such fastener can carry in this timber',
            format('the declared values must be those of one fastener in this timber, with a density of at most {:g} kg/m³', density_cap_kg_m3)
        ),
        NULL
    ), NULL),

    if(NOT is_strap AND has_table_values IS NOT TRUE AND list_has_any(used_keys, [
        if(jf.is_short_for_shear, 'F_v_J', NULL), if(jf.is_short_for_withdrawal, 'F_ax_J', NULL),
        if(hf.is_short_for_shear, 'F_v_H', NULL), if(hf.is_short_for_withdrawal, 'F_ax_H', NULL)
    ]), design.requirement(
        'nail_penetration', 'EN 1995-1-1, 8.3.1.2 and 8.3.2', 'unknown',
        'the nail goes too little into the timber for the standard to give its capacity, so the result may be far off', 'fv'
    ), NULL),

    if(duration IN ('permanent', 'long') AND list_has_any(used_keys, [
        if(jn.shank IN ('ST', 'SS'), 'F_ax_J', NULL), if(hn.shank IN ('ST', 'SS'), 'F_ax_H', NULL)
    ]), design.requirement(
        'lasting_withdrawal', 'EN 1995-1-1, 8.3.2(1)', 'not_checked',
        'the ETA''s equation lets nails without a thread resist withdrawal, which the standard allows only under loads shorter than long-term', NULL
    ), NULL)
] AS of_nail_values
FROM design.table_checked(inputs_);

-- What the load does to the support: the forces on one anchor, or the moment on a timber header.
CREATE MACRO design.support_forces(inputs_) AS TABLE
SELECT
    * EXCLUDE (shear_share, tension_share), is_allowed AND no_capacity IS NULL AS is_calculated,
    acting_kn * shear_share AS anchor_shear, acting_kn * tension_share AS anchor_tension,
    if(is_vertical AND NOT is_bolted, acting_kn * (header_width_mm / 2 + greatest(30, e_J0)) / 1000, NULL) AS header_moment
FROM design.nail_values_checked(inputs_);

-- The requirements on the support. Two compare a load with a resistance, and stand apart: where one of them is
-- violated the connection fails, but the hanger keeps its capacity.
CREATE MACRO design.support_checked(inputs_) AS TABLE
SELECT * EXCLUDE (
    is_lesser_load, anchors_kn, anchors_interact, anchor_shear_kn, anchor_tension_kn, header_width_mm, header_height_mm,
    header_top_mm, header_plies, fixing, e_J0
),

if(is_calculated AND is_vertical AND NOT is_bolted AND NOT is_lesser_load, design.requirement(
    'header_moment', NULL, 'not_checked',
    concat(
        'if the header has joists on one side only, or loads that differ by more than 20%, it must take the moment F (b / 2 + ',
        format('{:g} mm)', greatest(30, e_J0)),
        format(' = {:.2f} kNm under {:.2f} kN', header_moment, acting_kn)
    ),
    if(header_width_mm IS NULL, 'header', NULL)
), NULL) AS of_moment,

if(is_calculated AND is_bolted, design.requirement(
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
), NULL) AS of_anchors,

if(is_calculated AND NOT is_bolted AND is_vertical AND fixing = 'face_fix' AND NOT in_fire, design.requirement(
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
), NULL) AS of_splitting

FROM design.support_forces(inputs_);
