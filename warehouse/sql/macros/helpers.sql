-- Small macros that the others share.

-- A number as text, to five digits at most.
CREATE MACRO design.shown(x) AS
    format('{:.5g}', x::DOUBLE);

-- A clause in brackets, to end a sentence with; nothing if there is none.
CREATE MACRO design.cited(clause) AS
    coalesce(' (' || clause || ')', '');

-- The different texts of a list, in order and without NULL.
CREATE MACRO design.once(texts) AS
    coalesce(list_sort(list_distinct(texts)), []);

-- The values of a list as one text, without its NULLs; NULL if there are none.
CREATE MACRO design.listed(texts, separator) AS
    list_aggr(texts, 'string_agg', separator);

-- The value that stands in one list where a key first stands in another.
CREATE MACRO design.lookup(key_list, value_list, wanted) AS
    value_list[list_position(key_list, wanted)];

-- Traits as one text, and the pattern that such a text is LIKE if it has all of them. That is quicker than with lists.
CREATE MACRO design.trait_text(traits) AS
    '<' || design.listed(list_sort(traits), '><') || '>';

-- The pattern for design.trait_text that asks for all of these traits; NULL for none.
CREATE MACRO design.trait_pattern(traits) AS
    '%' || replace(design.trait_text(traits), '><', '>%<') || '%';

-- A condition of use and how a connection stands to it. `needs` is the input that would settle it.
CREATE MACRO design.requirement(name_, clause_, outcome_, detail_, needs_) AS
    {name: name_, clause: clause_::VARCHAR, outcome: outcome_, detail: detail_, needs: needs_::VARCHAR};

-- Why these requirements flag a result, or leave none; NULL if they do not.
CREATE MACRO design.objections(requirements) AS
    design.listed([if(one.outcome IN ('unknown', 'violated'), one.detail || design.cited(one.clause), NULL) FOR one IN requirements], '; ');

-- The first of these requirements that is violated.
CREATE MACRO design.first_violated(requirements) AS
    requirements[list_position([one.outcome FOR one IN requirements], 'violated')];

-- The outcome of a comparison. One that lacks a number does not pass.
CREATE MACRO design.outcome(holds) AS
    coalesce(['violated', 'met'][holds::INTEGER + 1], 'unknown');

-- The larger root x of a x² - 2 b x + c = 0, which is (b + sqrt(b² - a c)) / a; infinite if there is no real one.
CREATE MACRO design.larger_root(a, b, c) AS
    CASE WHEN b^2 >= a * c THEN (b + sqrt(b^2 - a * c)) / a ELSE 'infinity'::DOUBLE END;

-- The left side of the combined check, from the ratios F_d / R_d (0 for a direction without load). They add as
-- squares. axial_clause is the combined_clause of the axial capacity: without one, that ratio is added in full.
CREATE MACRO interaction(down, up, lateral_, axial, axial_clause) AS
    CASE
        WHEN down + up + lateral_ + axial IS NULL THEN NULL
        WHEN axial_clause IS NULL THEN (sqrt(greatest(down, up)^2 + lateral_^2) + axial)^2
        ELSE greatest(down, up)^2 + lateral_^2 + axial^2
    END;

-- The same as a formula, from the texts of the ratios (NULL for a direction without load).
CREATE MACRO design.interaction_text(vertical, lateral_, axial, is_linear, axial_clause) AS
    CASE
        WHEN is_linear THEN concat_ws(' + ', vertical, lateral_, axial)
        WHEN axial IS NOT NULL AND axial_clause IS NULL
            THEN '(sqrt(' || concat_ws(' + ', '(' || vertical || ')^2', '(' || lateral_ || ')^2') || ') + ' || axial || ')^2'
        ELSE concat_ws(' + ', '(' || vertical || ')^2', '(' || lateral_ || ')^2', '(' || axial || ')^2')
    END;

-- How much of a connection is used: the greatest of the ratios F_d / R_d and, under more than one load at a time,
-- their interaction. It holds up to 1. NULL if a ratio is NULL.
CREATE MACRO utilisation(down, up, lateral_, axial, axial_clause) AS
    CASE
        WHEN down + up + lateral_ + axial IS NULL THEN NULL
        WHEN sign(down + up) + sign(lateral_) + sign(axial) < 2 THEN greatest(down, up, lateral_, axial)
        ELSE greatest(down, up, lateral_, axial, interaction(down, up, lateral_, axial, axial_clause))
    END;
