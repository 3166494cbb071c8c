-- The last step: status, reason and notes. `capacities` and `checks` in macros/questions.sql are read from it.

-- What the bounds on these symbols assume, in words.
CREATE MACRO design.premise(bounds, rests_on_pitch, pitch, derived_pitch) AS
    design.listed([
        if(rests_on_pitch, concat(
            'The ETA does not print where the nail holes are. They are taken to form one vertical row in each side and at most two in each flange, of which partial nailing fills one, at least ',
            format('{:g} mm apart', coalesce(pitch, design.least_pitch())),
            format(' ({:.3g} mm in the flanges, as evenly spaced rows need for the printed I_p,fl)', if(pitch IS NULL, derived_pitch, NULL)),
            ', and to lie in the worst way.'
        ), NULL),
        if(list_contains(bounds, 'h_e') AND NOT rests_on_pitch, 'The upper joist nail is placed by a dimension whose drawing was not read.', NULL),
        if(list_contains(bounds, 'e_J0'), 'The joist''s nails are taken to be no farther from the header than the seat is deep.', NULL),
        if(list_contains(bounds, 'h'), 'No joist was given, so it is taken to be very high.', NULL),
        if(list_contains(bounds, 'n_Hb'), 'The rows next to the bends are taken to hold the nails of partial nailing, or half of all.', NULL),
        if(list_has_any(bounds, ['n_H', 'n_J']), 'The ETA prints no counts for partial nailing, so half the nails are counted. Fill the rows next to the bends.', NULL),
        if(list_contains(bounds, 'k_H1'), 'The ETA prints no k_H,1 for this width, so that of the next wider size is taken, which is lower.', NULL),
        if(list_contains(bounds, 'z_max'), 'The bolt holes are taken to be as close together as EN 1993-1-8 allows, and to give the shortest lever arm.', NULL)
    ], ' ');

-- One row per case and direction, with all its requirements, and whether they leave it a capacity.
CREATE MACRO design.judged(cases) AS TABLE
WITH design_connections AS MATERIALIZED (FROM design.connections(cases)),
design_inputs AS MATERIALIZED (FROM design.with_notes('design_connections')),
design_listed AS (
    SELECT * EXCLUDE (connection_requirements, of_values, of_table, of_nail_values, of_moment), list_filter(
        flatten([connection_requirements, of_values, of_table, of_nail_values, [of_moment]]), lambda one: one IS NOT NULL
    ) AS conditions
    FROM design.support_checked('design_inputs')
),
design_objected AS (
    SELECT
        * EXCLUDE (conditions, of_anchors), design.first_violated(conditions) AS violated,
        list_filter(conditions || [of_anchors, of_splitting], lambda one: one IS NOT NULL) AS all_requirements
    FROM design_listed
)
SELECT
    *, violated IS NULL AND no_capacity IS NULL AS is_given, design.objections(all_requirements) AS why_flagged,
    list_has_any(bounds, [
        'e_J90', 'e_H', 'I_pH', 'H_star', 'W_star', 'y_max', 'I_pfl', 'I_pnail', if(top_nail_mm IS NULL, 'h_e', NULL)
    ]) AS rests_on_pitch,
    n_H + coalesce(design.lookup(input_keys, numbers, 'n_top'), 0) AS in_header,
    greatest(n_J, design.lookup(input_keys, numbers, 'n_J_driven')) AS in_joist
FROM design_objected;

-- The notes of one direction: those of its rules and cells, and what was assumed or left unused there.
CREATE MACRO design.with_own_notes(cases) AS TABLE
SELECT * EXCLUDE (rule_notes, own_findings), design.once(flatten([rule_notes, [one.note FOR one IN own_findings], [
    if(
        lateral_at_mm IS NULL AND set_eccentricity IS NULL AND list_has_any(bounds, ['e_J90', 'e_H']),
        'The lateral load is taken to act at the top of the ' || if(joist_height_mm IS NULL, 'hanger, as in catalogues. A higher joist carries less.', 'joist.'),
        NULL
    ),
    if(
        coalesce(fv, fax, header_fv, header_fax) IS NOT NULL
            AND (is_tabulated OR in_fire OR list_count(declared_keys) < list_count([fv, fax, header_fv, header_fax])),
        'The declared values of the fastener do not raise those that the ETA prints.', NULL
    )
]])) AS own_notes
FROM design.judged(cases);

-- One row per case and direction, with all that is known of it.
CREATE MACRO design.results(cases) AS TABLE
SELECT
    coalesce(case_id, case_no) AS case_id, hanger_id, name, width_mm, height_mm, nailing, direction,
    if(is_given, least_k[1], NULL) AS r_k_kn,
    if(is_given, least_d[1], NULL) AS r_d_kn,
    if(is_given, least_k[3], NULL) AS governing,
    CASE WHEN NOT is_given THEN 'unavailable' WHEN why_flagged IS NULL THEN 'ok' ELSE 'flagged' END AS status,
    coalesce(violated.detail || design.cited(violated.clause), no_capacity, why_flagged) AS reason,
    if(violated IS NULL AND no_capacity LIKE 'needs %', missing, []) AS missing,
    if(is_given, least_d[3], NULL) AS governing_design,
    if(is_given, least_k[4], first_clause) AS clause,
    concat_ws(': ', issue, design.listed(design.once([
        places[greatest(list_position(input_keys, one) - 4, 0)] FOR one IN used_keys
    ]), '; ')) AS source,
    is_given AND list_has_any(interpolated_keys, used_keys) IS TRUE AS interpolated,
    if(is_bolted, NULL, in_header)::INTEGER AS n_h,
    in_joist::INTEGER AS n_j,
    coalesce(design.lookup(input_keys, numbers, 'n_nails'), in_joist + if(is_bolted, 0, in_header))::INTEGER AS n_nails,
    if(is_unnamed AND is_tabulated IS NOT TRUE AND NOT is_strap, 'declared', jn.brand || joist_nail) AS fastener,
    CASE
        WHEN is_bolted THEN n_bolt || 'xM' || d_bolt
        WHEN header_named IS NULL AND named IS NULL AND header_fv IS NOT NULL AND is_tabulated IS NOT TRUE AND NOT is_strap THEN 'declared'
        ELSE hn.brand || header_nail
    END AS header_fastener,
    if(in_fire, NULL, k_mod) AS k_mod,
    combined_clause,
    load_kn,
    list_concat(case_notes, if(is_given, own_notes, NULL)) AS notes,
    -- The forces on the bolts are given at R_k, and at the design load or else R_d.
    [
        {
            mode: t.mode, kind: t.kind, clause: t.clause, formula: t.formula, numbers: t.numbers,
            value_kn: if(t.kind = 'force', t.value_kn * 1000 * if(is_given, least_k[1], NULL), t.value_kn),
            design_kn: if(t.kind = 'force', t.value_kn * 1000 * if(is_given, acting_kn, NULL), t.design_kn),
            inputs: t.inputs
        }
        FOR t IN if(violated IS NULL AND has_mode, terms, [])
    ] AS terms,
    case_no,
    [
        design.requirement(one.name, one.clause, one.outcome, one.detail, if(one.outcome IN ('unknown', 'not_checked'), one.needs, NULL))
        FOR one IN all_requirements
    ] AS requirements,
    is_given AND len(bounds) > 0 AS lower_bound,
    if(is_given, design.premise(bounds, rests_on_pitch, pitch, if(header_pitch_mm > design.least_pitch(), header_pitch_mm, NULL)), NULL) AS premise,
    -- The pitch is easier to measure than what follows from it.
    CASE
        WHEN NOT is_given THEN []
        WHEN rests_on_pitch AND pitch IS NULL THEN ['pitch'] || list_filter(
            bounds, lambda one: one NOT IN ('e_J90', 'e_H', 'I_pH', 'H_star', 'W_star', 'y_max', 'I_pfl', 'I_pnail', 'e_centerx')
        )
        ELSE bounds
    END AS raised_by,
    CASE
        WHEN is_tabulated AND shares_rules AND table_nail IS NULL AND NOT is_table_fastener THEN 'assumed, as the table names none'
        WHEN is_tabulated OR in_fire THEN coalesce(table_nail.product || ', as in the ETA''s table', 'as in the ETA''s table')
        WHEN declared_keys[1] IS NULL AND list_contains(printed_keys, 'F_v_J') THEN coalesce(table_nail.product, 'nail table of the ETA')
        ELSE jf.basis
    END AS fastener_source,
    if(valid_until < current_date, 'expired ' || valid_until, outdated) AS approval,
    if(is_given, anchor_shear, NULL) AS anchor_shear_kn,
    if(is_given, anchor_tension, NULL) AS anchor_tension_kn,
    if(is_given, header_moment, NULL) AS header_moment_knm,
    violated.name AS refused_by,
    width_min_mm < width_max_mm AS is_range,
    if(is_given AND of_splitting.outcome = 'violated', load_kn / splitting.design_kn, NULL) AS splitting_ratio
FROM design.with_own_notes(cases);
