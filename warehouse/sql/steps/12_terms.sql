-- The failure modes and the other terms of each direction. `inputs_` names a result of design.inputs.

-- One row per case and term that the rules give it, with the values put in. Its role says what it is for:
--   limit    it limits the capacity
--   rival    a printed capacity takes its place, and is held against it
--   told     it is told with the result: a force, the splitting of the header, a remark
-- A table counts only where it has a value. So does a term that is optional.
CREATE MACRO design.evaluated(inputs_) AS TABLE
WITH applying AS (
    SELECT
        c.* EXCLUDE (input_keys, traits, directions), t.*,
        [list_position(c.input_keys, one) FOR one IN t.input_keys] AS positions,
        list_contains(c.input_keys, 'R_table ' || direction) AS has_table
    FROM (
        SELECT
            case_no, traits, directions, rho, coalesce(width_mm, joist_width_mm) AS narrowness_mm, input_keys, numbers,
            sources, cells, n_exact, printed_bounds, k_mod, gamma_m, gamma_m_steel, unnest(rule_ids) AS rule_id
        FROM query_table(inputs_)
        WHERE is_allowed
    ) AS c
    JOIN design.terms AS t USING (rule_id)
    WHERE list_contains(directions, direction)
        AND traits LIKE requires_like AND traits NOT LIKE excepting_like
        AND coalesce(narrowness_mm < width_below_mm, true) AND coalesce(rho < density_below_kg_m3, true)
),
filled AS (
    SELECT
        *, list_count(x) = len(x) AS is_complete,
        x[1] AS x1, x[2] AS x2, x[3] AS x3, x[4] AS x4, x[5] AS x5, x[6] AS x6, x[7] AS x7, x[8] AS x8
    FROM (SELECT *, [numbers[one] FOR one IN positions] AS x FROM applying)
),
valued AS (
    SELECT
        * EXCLUDE (x1, x2, x3, x4, x5, x6, x7, x8, numbers, rule_id, requires, excepting, requires_like, excepting_like),
        if(is_complete, design.evaluate_with(name, x1, x2, x3, x4, x5, x6, x7, x8, x), NULL) * factor / 1000 AS value_kn,
        CASE
            WHEN kind IN ('table', 'duration') THEN if(positions[1] > 0, 'limit', NULL)
            WHEN kind IN ('force', 'refusal', 'remark') THEN 'told'
            WHEN kind = 'header' THEN if(is_complete, 'told', NULL)
            WHEN optional OR name = 'anchor_group' THEN if(is_complete, 'limit', NULL)
            WHEN cross_check OR has_table THEN 'rival'
            ELSE 'limit'
        END AS role
    FROM filled
)
SELECT
    *,
    role = 'limit' AND kind NOT IN ('duration', 'design') AS is_mode,
    value_kn * CASE kind
        WHEN 'steel' THEN 1 / gamma_m_steel
        WHEN 'mixed' THEN least(k_mod / gamma_m, 1 / gamma_m_steel)
        WHEN 'duration' THEN 1 / gamma_m
        WHEN 'fire' THEN 1
        WHEN 'design' THEN 1
        ELSE k_mod / gamma_m
    END AS design_kn
FROM valued
WHERE role IS NOT NULL;

-- Each term as it is shown: its formula with the numbers put in, and each input with its source and its cell.
CREATE MACRO design.written_out(inputs_) AS TABLE
SELECT * EXCLUDE (words, units, sources, cells, printed_bounds), {
    mode: mode, kind: kind, clause: clause, formula: formula,
    numbers: design.listed([coalesce(design.shown(x[list_position(inputs, nullif(word, 'F'))]), word) FOR word IN words], ''),
    value_kn: value_kn, design_kn: design_kn,
    inputs: list_filter(list_transform([cells[greatest(place - 4, 0)] FOR place IN positions], lambda cell, i: {
        symbol: inputs[i], value: x[i], unit: units[i], source: if(x[i] IS NULL, NULL, sources[positions[i]]),
        status: if(x[i] IS NOT NULL AND (positions[i] > n_exact OR list_contains(printed_bounds, inputs[i])), 'bound', cell.status),
        view: cell.view, row_id: cell.row_id, row_id_to: cell.row_id_to, field: cell.field
    }), lambda one: one.symbol <> 'F')
} AS term
FROM design.evaluated(inputs_);

-- One row per case and direction: the least of its modes, and what else its terms say.
CREATE MACRO design.least_modes(inputs_) AS TABLE
SELECT
    case_no, direction,
    min((value_kn, term_id, mode, clause)) FILTER (is_mode AND value_kn IS NOT NULL) AS least_k,
    min((design_kn, term_id, mode)) FILTER (role = 'limit' AND value_kn IS NOT NULL) AS least_d,
    min((value_kn, clause)) FILTER (role = 'rival' AND value_kn IS NOT NULL) AS least_rival,
    bool_or(is_mode AND NOT optional) AS has_mode,
    bool_or(role = 'limit' AND kind = 'table') AS is_tabulated,
    bool_or(role = 'rival' AND cross_check) AS is_cross_checked,
    arg_min(clause, term_id) FILTER (is_mode) AS first_clause,
    flatten(list(list_filter(inputs, lambda symbol, i: x[i] IS NULL)) FILTER (role = 'limit' AND NOT is_complete)) AS absent,
    arg_min(clause || coalesce(' holds only where ' || condition, ' gives no capacity with these inputs'), term_id)
        FILTER (role = 'limit' AND is_complete AND (value_kn > 0) IS NOT TRUE) AS invalid,
    flatten(list(input_keys) FILTER (role = 'limit' OR (kind = 'force' AND is_complete))) AS used_keys,
    flatten(list(input_keys) FILTER (kind IN ('header', 'force'))) AS other_keys,
    max(combined) AS combined_clause,
    list(if(
        width_below_mm IS NOT NULL AND narrowness_mm IS NULL,
        design.requirement(requirement.name, clause, 'unknown', requirement.detail || ', and the ETA states no width for it', 'joist'),
        requirement
    )) FILTER (requirement IS NOT NULL AND role <> 'rival') AS rule_requirements,
    list(note) FILTER (note IS NOT NULL AND role <> 'rival') AS rule_notes,
    -- The forces on the bolts were evaluated for F = 1 N.
    max(value_kn * 1000) FILTER (kind = 'force' AND name <> 'bolt_tension_force') AS shear_share,
    max(value_kn * 1000) FILTER (name = 'bolt_tension_force') AS tension_share,
    min(design_kn) FILTER (kind = 'design') AS anchors_kn,
    bool_or(kind = 'design' AND len(x) = 5) AS anchors_interact,
    any_value({design_kn: design_kn, b: x[1], h: x[2], k_v: x[5], nail_is_measured: positions[4] <= n_exact, share_is_set: positions[5] <= n_exact})
        FILTER (kind = 'header') AS splitting,
    list(term ORDER BY term_id) FILTER (name IS NOT NULL AND role <> 'rival') AS terms
FROM design.written_out(inputs_)
GROUP BY case_no, direction;
