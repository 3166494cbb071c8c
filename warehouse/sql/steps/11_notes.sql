-- What is told with every result of a case.

-- For each case with set values or a height of the lateral load, the symbols of the terms that apply to it.
CREATE MACRO design.wanted_symbols(connections) AS TABLE
SELECT case_no, flatten(list(inputs)) AS wanted
FROM (
    SELECT case_no, traits, directions, unnest(rule_ids) AS rule_id
    FROM query_table(connections)
    WHERE len(set_keys) > 0 OR lateral_at_mm IS NOT NULL
)
JOIN design.terms USING (rule_id)
WHERE list_contains(directions, direction) AND traits LIKE requires_like AND traits NOT LIKE excepting_like
GROUP BY case_no;

-- The inputs with the notes that hold in every direction. No input is dropped in silence: one that is not used is named.
CREATE MACRO design.with_notes(connections) AS TABLE
SELECT * EXCLUDE (
    wanted, notes, is_shortened, may_overlap, n_bolt_holes, joist_below_mm, joist_timber, header_timber, joist_density, header_density
), list_filter(flatten([
    notes,
    [
        if(valid_until < current_date, 'This issue expired on ' || valid_until || '.', NULL),
        if(
            greatest(joist_density, header_density) > density_cap_kg_m3,
            format('The density is taken as {:g} kg/m³, the most that the ETA allows{}.', density_cap_kg_m3, design.cited(clauses.density)),
            NULL
        ),
        if(is_shortened, 'No fastener was named, and the longest usual one that fits is taken.', NULL),
        if(
            is_allowed AND lateral_at_mm IS NOT NULL AND list_has_all(set_keys, list_intersect(coalesce(wanted, []), ['e_J90', 'e_H'])),
            'The height of the lateral load is not used.', NULL
        ),
        if(
            is_bolted AND (header_timber <> joist_timber OR header_named IS NOT NULL OR header_height_mm > 0 OR header_fv IS DISTINCT FROM fv),
            'The hanger is bolted, so the header''s size, timber and fasteners are not used.', NULL
        ),
        if(NOT is_bolted AND greatest(anchor_shear_kn, anchor_tension_kn) > 0, 'The hanger is nailed, so the resistances of anchors are not used.', NULL),
        if(joist_below_mm <> 0 AND (is_bolted OR joist_height_mm IS NULL), 'The level of the joist is not used without a joist and a timber header.', NULL),
        if(in_fire AND (duration <> 'medium' OR gamma_m <> 1.3), 'In fire the load duration and γ_M are not used.', NULL),
        if(gamma_m_steel <> 1.25 AND NOT (is_bolted OR is_strap), 'No failure mode here is one of steel, so γ_M,steel is not used.', NULL)
    ],
    [
        CASE
            WHEN NOT is_allowed THEN NULL
            WHEN list_contains(printed_keys, one) THEN 'The ETA gives ' || one || ', so the value that was set is not used.'
            WHEN CASE
                WHEN one IN ('z_top', 'z_low', 'k_v') AND header_height_mm IS NULL THEN false
                WHEN list_contains(wanted, one) THEN true
                -- These two are set together with their twins.
                WHEN one LIKE 'n_Jef%' THEN list_has_any(wanted, ['n_Jef1', 'n_Jef2'])
                WHEN one LIKE 'f_c90k%' THEN list_has_any(wanted, ['f_c90k_J', 'f_c90k_H'])
                WHEN one = 'seat' THEN list_contains(wanted, 'e_J0') AND e_J0 IS NULL
                WHEN one = 'pitch' THEN list_has_any(wanted, ['e_J90', 'e_H', 'h_e']) OR header_height_mm > 0
                WHEN one = 'opposed' THEN may_overlap
                WHEN one = 'h_e' THEN joist_height_mm > 0 AND NOT is_strap
                WHEN one = 'n_bolt_holes' THEN is_bolted AND n_bolt_holes IS NULL
                WHEN one IN ('R_bolt', 'n_efb') THEN list_contains(wanted, 'n_shear')
                ELSE one = 'h'
            END THEN NULL
            ELSE 'The value set for ' || one || ' is not used.'
        END
        FOR one IN set_keys
    ]
]), lambda note: note IS NOT NULL) AS case_notes
FROM design.inputs(connections)
LEFT JOIN design.wanted_symbols(connections) USING (case_no);
