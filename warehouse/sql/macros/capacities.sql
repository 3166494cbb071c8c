-- The last steps of a calculation: the failure modes, and the least of them.

-- One row per case and term that the rules give it, with the values put in. The arguments name results of
-- design.connections and design.inputs.
CREATE MACRO design.evaluated(connections, inputs_) AS TABLE
WITH asked AS (
    SELECT case_id, term_id, direction, unnest(coalesce(inputs, [''])) AS symbol, generate_subscripts(coalesce(inputs, ['']), 1) AS place_no
    FROM (
        SELECT case_id, traits, directions, width_mm, least(joist_density, header_density) AS rho, unnest(rule_ids) AS rule_id
        FROM query_table(connections)
        WHERE refusal IS NULL
    )
    JOIN design.terms USING (rule_id)
    WHERE list_contains(directions, direction)
        AND list_has_all(traits, requires) AND (excepting = [] OR NOT list_has_all(traits, excepting))
        AND coalesce(width_mm < width_below_mm, width_below_mm IS NULL OR kind = 'remark')
        AND coalesce(rho < density_below_kg_m3, true)
),
filled AS (
    SELECT
        a.case_id, term_id,
        list(value ORDER BY place_no) AS x,
        list({
            symbol: a.symbol, value: value, unit: unit, source: source, status: status,
            view: view_name, row_id: row_id, row_id_to: row_id_to, field: field
        } ORDER BY place_no) AS given,
        bool_or(place_no = 1 AND i.symbol IS NOT NULL) AS is_printed,
        list(a.symbol) FILTER (value IS NULL AND a.symbol <> '') AS missing,
        bool_or(value IS NULL AND limits IS NOT NULL) AS can_be_set,
        list(evidence) FILTER (value IS NULL) AS gaps,
        list(a.symbol || ' is suspect: ' || coalesce(evidence, 'see the findings')) FILTER (status = 'suspect') AS doubts,
        list(CASE
            WHEN status IN ('repaired', 'corrected') THEN concat(a.symbol, ' is ', status, ': ' || evidence, '.')
            WHEN overrules THEN 'The ETA gives ' || a.symbol || ', so the value that was set is not used.'
        END) FILTER (status IN ('repaired', 'corrected') OR overrules) AS mended,
        list(place) FILTER (place IS NOT NULL) AS places,
        bool_or(interpolated) AS interpolated
    FROM asked AS a
    LEFT JOIN (FROM query_table(inputs_)) AS i
        ON i.case_id = a.case_id AND i.symbol = a.symbol AND coalesce(i.direction, a.direction) = a.direction
    LEFT JOIN design.symbols AS s ON s.symbol = a.symbol
    GROUP BY ALL
),
kept AS (
    -- A table counts where it has a value, and then takes the place of the equations.
    FROM filled JOIN design.terms USING (term_id)
    QUALIFY CASE
        WHEN kind IN ('table', 'duration') THEN is_printed
        WHEN kind IN ('refusal', 'remark') THEN true
        ELSE NOT bool_or(kind = 'table' AND is_printed) OVER (PARTITION BY case_id, direction)
    END
)
SELECT *, if(missing IS NULL, design.evaluate(name, x), NULL) * factor / 1000 AS value_kn FROM kept;

-- The capacities of the whole hanger: one row per case and direction, with r_k_kn, r_d_kn, what governs, status, reason
-- and the terms. `cases` is the name of a table or CTE with hanger_id and any other columns of design.cases.
CREATE MACRO capacities(cases) AS TABLE
WITH design_connections AS MATERIALIZED (FROM design.connections(cases)),
design_inputs AS MATERIALIZED (FROM design.inputs('design_connections')),
design_factored AS (
    SELECT
        e.*, kind IN ('timber', 'steel', 'mixed', 'table', 'fire') AS is_mode,
        value_kn * CASE kind
            WHEN 'steel' THEN 1 / gamma_m_steel
            WHEN 'mixed' THEN least(k_mod / gamma_m, 1 / gamma_m_steel)
            WHEN 'duration' THEN 1 / gamma_m
            WHEN 'fire' THEN 1
            WHEN 'force' THEN NULL
            ELSE k_mod / gamma_m
        END AS design_kn
    FROM design.evaluated('design_connections', 'design_inputs') AS e
    JOIN design_connections USING (case_id)
),
design_least AS (
    SELECT
        case_id, direction,
        min((value_kn, term_id, mode, clause)) FILTER (is_mode) AS least_k,
        min((design_kn, term_id, mode)) FILTER (design_kn IS NOT NULL) AS least_d,
        arg_min(refusal, term_id) AS ruled_out,
        design.once(flatten(list(missing) FILTER (NOT optional))) AS missing,
        design.once(flatten(list(missing) FILTER (optional))) AS unchecked,
        bool_or(can_be_set AND NOT optional) AS can_be_set,
        design.once(flatten(list(gaps))) AS gaps,
        arg_min(clause || coalesce(' holds only where ' || condition, ' gives no capacity with these inputs'), term_id)
            FILTER (name IS NOT NULL AND missing IS NULL AND NOT coalesce(value_kn > 0 OR kind = 'force', false)) AS invalid,
        design.once(list_concat(flatten(list(doubts)), list(doubt))) AS doubts,
        design.once(list_concat(flatten(list(mended)), list(note))) AS remarks,
        design.once(flatten(list(places))) AS places,
        design.once(list(clause) FILTER (is_mode)) AS clauses_used,
        coalesce(bool_or(interpolated), false) AS interpolated,
        max(combined) AS combined_clause,
        list({
            mode: mode, kind: kind, clause: clause, formula: formula,
            numbers: array_to_string([
                coalesce(design.shown(x[list_position(inputs, nullif(word, 'F'))]), word) FOR word IN words
            ], ''),
            value_kn: value_kn, design_kn: design_kn, inputs: given
        } ORDER BY term_id) FILTER (name IS NOT NULL) AS terms
    FROM design_factored
    GROUP BY ALL
),
design_counts AS (
    SELECT
        case_id,
        sum(value) FILTER (symbol IN ('n_H', 'n_top', 'n_face'))::INTEGER AS n_h,
        max(value) FILTER (symbol = 'n_J')::INTEGER AS n_j,
        max(value) FILTER (symbol = 'n_nails')::INTEGER AS n_nails
    FROM design_inputs
    WHERE symbol IN ('n_H', 'n_top', 'n_face', 'n_J', 'n_nails')
    GROUP BY ALL
),
design_judged AS (
    SELECT *, CASE
        WHEN refusal IS NOT NULL THEN refusal
        WHEN ruled_out IS NOT NULL THEN ruled_out
        WHEN least_k IS NULL OR (missing <> [] AND NOT has_parameters AND NOT in_fire) THEN concat(
            'the ETA gives no capacity for ', direction, ' load',
            CASE
                WHEN in_fire THEN ' in fire for this hanger, nailing, fastener, timber and service class'
                WHEN bolts IS NOT NULL THEN ' with these bolts and ' || joist_nail
                WHEN if(is_strap, direction = 'up', list_contains(traits, 'plain')) THEN ' with ' || joist_nail
                ELSE ' on this hanger'
            END,
            '; its table has: ' || if(contains(tabulated_for, direction) AND NOT in_fire, tabulated_for, NULL)
        )
        WHEN missing <> [] THEN concat(
            'needs ', array_to_string(missing, ', '), ', which the ETA does not give for this size and nailing',
            ' (' || nullif(array_to_string(gaps, '; '), '') || ')', if(can_be_set, '; see --set', '')
        )
        ELSE invalid
    END AS why_not
    FROM (SELECT *, unnest(directions) AS direction FROM design_connections)
    LEFT JOIN design_least USING (case_id, direction)
    LEFT JOIN design_counts USING (case_id)
),
design_doubted AS (
    SELECT
        *, why_not IS NULL AS is_given, loads[list_position(['down', 'up', 'lateral', 'axial'], direction)] AS load_kn,
        nullif(concat_ws(
            '; ', doubt, nullif(array_to_string(doubts, '; '), ''),
            'the forces on the bolts are not known without ' || nullif(array_to_string(unchecked, ', '), '')
        ), '') AS why_flagged
    FROM design_judged
)
SELECT
    case_id, hanger_id, name, width_mm, height_mm, nailing, direction,
    if(is_given, least_k[1], NULL) AS r_k_kn,
    if(is_given, least_d[1], NULL) AS r_d_kn,
    if(is_given, least_k[3], NULL) AS governing,
    CASE WHEN NOT is_given THEN 'unavailable' WHEN why_flagged IS NULL THEN 'ok' ELSE 'flagged' END AS status,
    coalesce(why_not, why_flagged) AS reason,
    if(ruled_out IS NULL AND why_not LIKE 'needs %', missing, []) AS missing,
    if(is_given, least_d[3], NULL) AS governing_design,
    if(is_given, least_k[4], clauses_used[1]) AS clause,
    concat_ws(': ', issue, nullif(array_to_string(places, '; '), '')) AS source,
    is_given AND interpolated AS interpolated,
    if(bolts IS NULL, n_h, NULL) AS n_h,
    n_j,
    coalesce(n_nails, n_j + if(bolts IS NULL, n_h, 0)) AS n_nails,
    if(is_unnamed, 'declared', jn.brand || joist_nail) AS fastener,
    CASE
        WHEN bolts IS NOT NULL THEN bolts
        WHEN header_named IS NULL AND named IS NULL AND header_fv IS NOT NULL THEN 'declared'
        ELSE hn.brand || header_nail
    END AS header_fastener,
    if(in_fire, NULL, k_mod) AS k_mod,
    combined_clause,
    load_kn,
    [note FOR note IN list_concat(notes, if(is_given, remarks, [])) IF note IS NOT NULL] AS notes,
    -- The forces on the bolts were evaluated for F = 1 N. They are given at R_k, and at the design load or else R_d.
    [
        {
            mode: t.mode, kind: t.kind, clause: t.clause, formula: t.formula, numbers: t.numbers,
            value_kn: if(t.kind = 'force', t.value_kn * 1000 * if(is_given, least_k[1], NULL), t.value_kn),
            design_kn: if(
                t.kind = 'force', t.value_kn * 1000 * if(is_given, coalesce(load_kn, least_d[1]), NULL), t.design_kn
            ),
            inputs: [i FOR i IN t.inputs IF i.symbol <> 'F']
        }
        FOR t IN if(refusal IS NULL AND ruled_out IS NULL, coalesce(terms, []), [])
    ] AS terms
FROM design_doubted;
