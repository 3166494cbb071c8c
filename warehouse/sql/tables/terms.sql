-- The rules and the symbols, laid out for a query to join.

-- One row per rule, direction and failure mode. A rule without modes has one row without a formula.
CREATE TABLE design.terms (
    term_id INTEGER, -- Number of the term, in the profile's order.
    rule_id INTEGER, -- Its rule.
    direction VARCHAR, -- Direction of the load.
    requires VARCHAR[], -- Traits that the connection must all have.
    excepting VARCHAR[], -- The term lapses if the connection has all of these traits.
    requires_like VARCHAR, -- The former as a design.trait_pattern.
    excepting_like VARCHAR, -- The latter.
    width_below_mm DOUBLE, -- Only for narrower hangers.
    density_below_kg_m3 DOUBLE, -- Only for lighter timber.
    clause VARCHAR, -- Where the ETA states it.
    name VARCHAR, -- Its macro in the schema equation.
    mode VARCHAR, -- The failure mode, in words.
    kind VARCHAR, -- As in design.formulas; refusal or remark for a rule without modes.
    optional BOOLEAN, -- Whether it counts only where its inputs are given.
    cross_check BOOLEAN, -- Whether it only serves to check a printed capacity.
    factor DOUBLE, -- The product of the rule's factors.
    formula VARCHAR, -- The formula with those factors.
    words VARCHAR[], -- The formula split before and after each name, to put numbers in.
    condition VARCHAR, -- What must be true for it to hold, if anything.
    inputs VARCHAR[], -- Its symbols, in the order of the macro's parameters.
    input_keys VARCHAR[], -- The same, followed by the direction where a symbol has a value for each.
    units VARCHAR[], -- Their units.
    combined VARCHAR, -- The clause by which the direction enters the combined check as a square.
    requirement STRUCT(name VARCHAR, clause VARCHAR, outcome VARCHAR, detail VARCHAR, needs VARCHAR), -- What it demands.
    note VARCHAR -- What to tell with the result.
);

-- The name under which a value is looked up: its symbol, and the direction if it has a value for each.
CREATE MACRO design.input_key(symbol, direction) AS
    if(
        symbol IN ('R_table', 'R_duration', 'rho_table', 'n_bolt_table', 'z_max'),
        concat_ws(' ', symbol, direction), symbol
    );

-- One row with design.symbols as lists, in which a query looks a symbol up without a join.
CREATE TABLE design.symbol_lists (
    all_symbols VARCHAR[], -- The symbols.
    all_units VARCHAR[], -- Their units.
    all_descriptions VARCHAR[], -- What they are.
    least_values DOUBLE[], -- The least value that may be set; NULL if none may.
    greatest_values DOUBLE[] -- The greatest.
);

INSERT INTO design.symbol_lists
SELECT list(symbol), list(unit), list(description), list(limits[1]), list(limits[2]) FROM design.symbols;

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
        optional, cross_check,
        coalesce(design.trait_pattern(requires), '%') AS requires_like, coalesce(design.trait_pattern(excepting), '') AS excepting_like,
        coalesce(list_product(factors), 1) AS factor,
        if(
            factors = [],
            formula,
            array_to_string([design.shown(x) FOR x IN factors], ' * ') || ' * (' || formula || ')'
        ) AS formula,
        condition,
        inputs,
        [design.input_key(one, direction) FOR one IN coalesce(inputs, [])] AS input_keys,
        [design.lookup(all_symbols, all_units, one) FOR one IN inputs] AS units,
        combined,
        CASE
            WHEN refusal IS NOT NULL THEN design.requirement(single.requirement, clause, 'violated', refusal, NULL)
            WHEN doubt IS NOT NULL THEN design.requirement(single.requirement, clause, 'unknown', doubt, NULL)
            WHEN to_check IS NOT NULL THEN design.requirement(single.requirement, clause, 'not_checked', to_check, NULL)
        END AS requirement,
        note
    FROM single
    LEFT JOIN design.formulas USING (name)
    CROSS JOIN design.symbol_lists
)
SELECT *, regexp_extract_all(formula, '\w+|\W+') AS words FROM written ORDER BY term_id;

-- The rules that are about each hanger.
CREATE TEMP TABLE served AS
SELECT h.row_id AS hanger_id, rule_id
FROM history.hangers AS h
JOIN design.rules AS r USING (doc_id)
WHERE (families = [] OR list_contains(families, h.family))
    AND (r.flanges IS NULL OR r.flanges = h.flanges)
    AND (r.thickness_mm IS NULL OR r.thickness_mm = h.thickness_mm)
    AND (blank_min_mm IS NULL OR h.blank_mm >= blank_min_mm)
    AND (blank_max_mm IS NULL OR h.blank_mm <= blank_max_mm)
    AND (r.height_max_mm IS NULL OR coalesce(h.height_mm, h.height_min_mm, 0) <= r.height_max_mm);

-- What the findings say of each value.
CREATE TEMP TABLE evidence AS
SELECT touched.row_id, touched.field, status, string_agg(DISTINCT rtrim(evidence, '.'), '; ' ORDER BY rtrim(evidence, '.')) AS text
FROM history.row_findings AS touched
JOIN history.findings USING (finding_id)
WHERE status <> 'as_printed'
GROUP BY ALL;
