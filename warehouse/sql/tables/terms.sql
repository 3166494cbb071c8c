-- The rules, laid out for a query to join.

-- One row per rule, direction and failure mode. A rule without modes has one row without a formula.
CREATE TABLE design.terms (
    term_id INTEGER, -- Number of the term, in the profile's order.
    rule_id INTEGER, -- Its rule.
    direction VARCHAR, -- Direction of the load.
    requires VARCHAR[], -- Traits that the connection must all have.
    excepting VARCHAR[], -- The term lapses if the connection has all of these traits.
    width_below_mm DOUBLE, -- Only for narrower hangers.
    density_below_kg_m3 DOUBLE, -- Only for lighter timber.
    clause VARCHAR, -- Where the ETA states it.
    name VARCHAR, -- Its macro in the schema equation.
    mode VARCHAR, -- The failure mode, in words.
    kind VARCHAR, -- As in design.formulas; refusal or remark for a rule without modes.
    optional BOOLEAN, -- Whether it only flags the result when it lacks its inputs.
    factor DOUBLE, -- The product of the rule's factors.
    formula VARCHAR, -- The formula with those factors.
    words VARCHAR[], -- The formula split before and after each name, to put numbers in.
    condition VARCHAR, -- What must be true for it to hold, if anything.
    inputs VARCHAR[], -- Its symbols, in the order of the macro's parameters.
    combined VARCHAR, -- The clause by which the direction enters the combined check as a square.
    refusal VARCHAR, -- Why there is no capacity.
    doubt VARCHAR, -- Why the result is flagged.
    note VARCHAR -- What to tell with the result.
);

INSERT INTO design.terms BY NAME
WITH directed AS (
    SELECT *, unnest(directions) AS direction FROM design.rules
),
single AS (
    SELECT *, unnest(if(modes = [], [NULL], modes)) AS name FROM directed
),
written AS (
    SELECT
        row_number() OVER (ORDER BY rule_id, direction, list_position(modes, single.name)) AS term_id,
        rule_id, direction, requires, excepting, width_below_mm, density_below_kg_m3, clause, name, mode,
        coalesce(kind, if(refusal IS NULL, 'remark', 'refusal')) AS kind,
        optional,
        coalesce(list_product(factors), 1) AS factor,
        if(
            factors = [],
            formula,
            array_to_string([design.shown(x) FOR x IN factors], ' * ') || ' * (' || formula || ')'
        ) AS formula,
        condition,
        inputs,
        combined,
        refusal || design.cited(clause) AS refusal,
        doubt || design.cited(clause) AS doubt,
        note
    FROM single
    LEFT JOIN design.formulas USING (name)
)
SELECT *, regexp_extract_all(formula, '\w+|\W+') AS words FROM written ORDER BY term_id;
