-- Everything about a hanger that does not depend on the connection is gathered when the file is built.

-- One row per hanger of every issue, with the conditions of its use.
CREATE TABLE design.hangers (
    hanger_id INTEGER, -- Its row_id in history.hangers.
    name VARCHAR, -- Name of the product or range.
    issue VARCHAR, -- The ETA and its issue, in words.
    is_current BOOLEAN, -- Whether that issue is the current one.
    valid_until DATE, -- End of the issue's validity, where it states one.
    refusal VARCHAR, -- Why it has no capacities at all.
    doubt VARCHAR, -- Why all its capacities are flagged.
    outdated VARCHAR, -- That a later issue exists, in a few words.
    notes VARCHAR[], -- What to tell with each of its capacities.
    tabulated_for VARCHAR, -- What its tabulated capacities hold for, in words.
    has_parameters BOOLEAN, -- Whether the ETA prints any parameters for its equations.
    shares_rules BOOLEAN, -- Whether its profile uses a shared set of rules.
    rule_ids INTEGER[], -- The rules that are about it.
    width_min_mm DOUBLE, -- Least inner width.
    width_max_mm DOUBLE, -- Greatest inner width.
    height_mm DOUBLE, -- Height, where it has only one.
    flanges VARCHAR, -- external or internal.
    nailings VARCHAR[], -- The nailings for which the ETA prints anything.
    names_nailing BOOLEAN, -- False if a table of its capacities does not say how it is nailed.
    blank_mm DOUBLE, -- Length of the flat blank.
    thickness_mm DOUBLE, -- Thickness of the steel, where it has only one.
    thinnest_mm DOUBLE, -- The least thickness that its family is made in.
    thickest_mm DOUBLE, -- The greatest.
    density_cap_kg_m3 DOUBLE, -- The greatest density to calculate with.
    least_density_kg_m3 DOUBLE, -- The least density that the ETA covers.
    least_glulam INTEGER, -- The lowest class of glulam that it covers.
    thick_plate BOOLEAN, -- Whether Eurocode 5's equations for thick plates may be used.
    service_class_3 VARCHAR[], -- The steels that are allowed in service class 3.
    nails_overlap BOOLEAN, -- Whether full nailing needs a joist l + 4d wide.
    may_overlap BOOLEAN, -- Whether only the hanger itself shows if it does.
    is_strap BOOLEAN, -- Whether it is a strap hanger.
    installations VARCHAR[], -- How it may be fixed: face_fix or wrap_over, each also underslung or with skew nails.
    side_mm DOUBLE, -- Height of the sides of a strap hanger.
    arm_mm DOUBLE, -- Lever arm of the nails in its straps.
    wrap_over_mm DOUBLE, -- How far its straps must reach over the header.
    skew_nails VARCHAR[], -- The joist nails that go skew into the header.
    usual_fasteners STRUCT(text VARCHAR, l DOUBLE)[], -- If none is named, the first of these that fits is used.
    default_header_fastener VARCHAR, -- The header's, where it is another.
    fasteners STRUCT(shank VARCHAR, d_min DOUBLE, d_max DOUBLE, l_min DOUBLE, l_max DOUBLE)[], -- Those allowed.
    fasteners_in_words VARCHAR, -- The same in words.
    shortest_nail_mm DOUBLE, -- Length of the shortest threaded nail among them.
    table_fasteners VARCHAR[], -- Those that its printed capacities are for.
    valued_nails STRUCT(name VARCHAR, d DOUBLE, l DOUBLE, shank VARCHAR)[], -- Those in its nail tables, longest first.
    valued_from_kg_m3 DOUBLE, -- The least density in those tables.
    n_h_holes INTEGER, -- Nail holes in the flanges.
    n_j_holes INTEGER, -- Nail holes in the sides.
    n_h_at_bend INTEGER, -- Nails in the header under partial nailing, which fills the rows next to the bends.
    nails_at_bend BOOLEAN, -- Whether those are the n_Hb of its equations.
    joist_holes_within_mm DOUBLE, -- The holes of the sides lie within this distance of the top edge.
    header_holes_within_mm DOUBLE, -- The same for the flanges.
    header_pitch_mm DOUBLE, -- The least pitch of the flanges' holes that gives the printed polar moment.
    top_nail_mm DOUBLE, -- Distance from the top edge to the upper joist nail.
    n_bolt_holes INTEGER, -- Bolt holes, where the ETA states their number.
    least_bolt_holes INTEGER, -- Bolt holes that it certainly has, if it can be bolted.
    bolt_holes_to_order BOOLEAN, -- Whether it is made with as many bolt holes as are ordered.
    bolt_counts INTEGER[], -- The numbers of bolts that its equations are for; NULL for any.
    table_bolts INTEGER[], -- The numbers of bolts that its table is for, under full and under partial nailing.
    default_bolt_mm INTEGER, -- Diameter of the bolts if none is named.
    bolt_min_mm DOUBLE, -- Least diameter of a bolt, by the ETA's list and the holes.
    bolt_max_mm DOUBLE, -- Greatest diameter of a bolt.
    table_nail STRUCT(clause VARCHAR, name VARCHAR, f_v_n DOUBLE, f_ax_n DOUBLE, product VARCHAR), -- The tables' nail.
    fire STRUCT(fastener VARCHAR, joist_above_hanger_mm DOUBLE, least_width_mm DOUBLE, clause VARCHAR), -- For R30.
    clauses STRUCT(density VARCHAR, steel VARCHAR, joist VARCHAR, nail_length VARCHAR) -- Where the conditions stand.
);

INSERT INTO design.hangers BY NAME
WITH straps AS (
    SELECT
        hanger_id,
        design.once(flatten(list([
            concat_ws(' ', nullif(installation, 'standard'), fixing),
            concat_ws(' ', nullif(installation, 'standard'), fixing, if(joist_length >= 75, 'with skew nails', NULL))
        ]))) AS installations,
        design.once(list(joist_name) FILTER (joist_length >= 75)) AS skew_nails,
        arg_min(header_name, row_id) AS header_nail
    FROM patterns
    GROUP BY ALL
),
tables_ AS (
    SELECT
        hanger_id,
        concat_ws(
            '; ', design.listed(design.once(list(direction)), ', ') || ' load',
            design.listed(design.once(list(nailing)), ' and ') || ' nailing',
            design.listed(design.once(list(if(support = 'timber', 'on timber', support))), ' and '),
            design.listed(design.once(list(coalesce(nail, fastener))), ', '),
            design.listed(design.once(list(timber) FILTER (is_shared)), ', '),
            design.listed(design.once(list(
                format('widths {:g} to {:g}', width_min_mm, width_max_mm)
            ) FILTER (width_min_mm < width_max_mm)), ', ')
        ) AS tabulated_for,
        bool_and(nailing IS NOT NULL) AS names_nailing,
        design.once(list(nail) FILTER (is_shared)) AS table_fasteners,
        max(density) FILTER (is_shared) AS density,
        [max(n_bolts) FILTER (nailing IS DISTINCT FROM 'partial'), max(n_bolts) FILTER (nailing = 'partial')] AS table_bolts
    FROM tabulated
    GROUP BY ALL
),
nail_tables AS (
    SELECT hanger_id, list({name: name, d: d, l: l, shank: shank} ORDER BY l DESC, name) AS valued_nails, max(density) AS density
    FROM (SELECT hanger_id, name, d, l, shank, min(density_kg_m3) AS density FROM valued GROUP BY ALL)
    GROUP BY ALL
),
doubts AS (
    SELECT row_id, string_agg(field || ' of the hanger is suspect: ' || text, '; ' ORDER BY field) AS doubt
    FROM evidence
    WHERE status = 'suspect' AND field IN ('blank_mm', 'width_mm', 'width_min_mm', 'width_max_mm', 'series', 'model')
    GROUP BY ALL
),
nailings AS (
    SELECT row_id, design.once(list(nailing)) AS nailings
    FROM (
        SELECT h.row_id, nailing FROM history.hangers AS h JOIN history.form_factors USING (doc_id, series)
        UNION SELECT h.row_id, nailing FROM history.hangers AS h JOIN history.nail_layouts USING (doc_id, series)
        UNION SELECT h.row_id, coalesce(nailing, 'full') FROM history.hangers AS h JOIN history.tabulated_capacities USING (doc_id, model)
        UNION SELECT hanger_id, 'partial' FROM single_rows
    )
    WHERE nailing IS NOT NULL
    GROUP BY ALL
),
rules AS (
    SELECT
        hanger_id, list(rule_id ORDER BY rule_id) AS rule_ids,
        max(nullif(regexp_extract(array_to_string(requires, ' '), '\bM(\d+)', 1), '')::INTEGER)
            FILTER (list_contains(modes, 'tabulated_bolted')) AS table_bolt_mm
    FROM served JOIN design.rules USING (rule_id)
    GROUP BY ALL
)
SELECT
    h.row_id AS hanger_id,
    h.name,
    concat_ws(' ', d.eta, coalesce('of ' || d.issued, 'issue ' || d.issue)) AS issue,
    d.is_current,
    d.valid_until,
    CASE
        WHEN p.doc_id IS NULL OR d.profile = 'none'
            THEN 'capacities need a confirmed profile, and this ETA has none: `hangerdb add` drafts one'
        WHEN d.profile = 'unconfirmed'
            THEN 'the profile of this ETA is not confirmed: compare it with the ETA, then run `hangerdb confirm ' || d.eta || ' --by NAME`'
        WHEN h.doc_id NOT IN (SELECT doc_id FROM design.rules WHERE modes <> [] AND NOT optional)
            THEN 'the profile of this ETA names no equations in its [design]'
    END AS refusal,
    nullif(concat_ws('; ', coalesce(d.doubt, if(
        d.profile = 'carried_over', 'nobody has confirmed that the profile holds for this issue: see `hangerdb confirm ' || d.eta || '`', NULL
    )), d.profile_conflicts, doubts.doubt), '') AS doubt,
    CASE
        WHEN d.superseded_by IS NOT NULL THEN 'superseded'
        WHEN d.held_back IS NOT NULL THEN 'held back'
        ELSE 'outdated: issue of ' || d.later_issue || ' exists'
    END AS outdated,
    [note FOR note IN [
        'This issue is superseded by ' || d.superseded_by || '.',
        CASE d.origin
            WHEN 'extract' THEN 'The source is an extract of a transcript, not the ETA itself.'
            WHEN 'transcript' THEN 'The source is a transcript, not the ETA itself.'
            WHEN 'scan' THEN 'The source is a scan, read by OCR.'
        END
    ] IF note IS NOT NULL] AS notes,
    tables_.tabulated_for,
    h.series IS NOT NULL OR coalesce(f.is_strap, false) AS has_parameters,
    p.equations IS NOT NULL AS shares_rules,
    rules.rule_ids,
    coalesce(h.width_min_mm, h.width_mm) AS width_min_mm,
    coalesce(h.width_max_mm, h.width_mm) AS width_max_mm,
    h.height_mm,
    h.flanges,
    coalesce(nailings.nailings, ['full']) AS nailings,
    coalesce(tables_.names_nailing, true) AS names_nailing,
    h.blank_mm,
    coalesce(h.thickness_mm, if(len(f.thickness_mm) = 1, f.thickness_mm[1], NULL)) AS thickness_mm,
    list_min(f.thickness_mm) AS thinnest_mm,
    list_max(f.thickness_mm) AS thickest_mm,
    greatest(coalesce(p.density_cap_kg_m3, 350), if(h.series IS NULL, tables_.density, NULL)) AS density_cap_kg_m3,
    p.least_density_kg_m3,
    p.least_glulam,
    p.thick_plate,
    p.service_class_3,
    coalesce(f.nails_overlap, false) AS nails_overlap,
    coalesce(f.may_overlap, false) AS may_overlap,
    coalesce(f.is_strap, false) AS is_strap,
    coalesce(straps.installations, ['face_fix']) AS installations,
    s.c_mm AS side_mm,
    s.arm_mm,
    f.wrap_over_mm,
    coalesce(straps.skew_nails, []) AS skew_nails,
    usual.usual_fasteners,
    straps.header_nail AS default_header_fastener,
    allowed.fasteners,
    allowed.fasteners_in_words,
    allowed.shortest_nail_mm,
    coalesce(tables_.table_fasteners, []) AS table_fasteners,
    nail_tables.valued_nails,
    nail_tables.density AS valued_from_kg_m3,
    holes.* EXCLUDE (hanger_id, has_four_bolt_holes),
    coalesce(f.nails_at_bend, false) AS nails_at_bend,
    h.n_bolt_holes,
    greatest(2, h.n_bolt_holes, list_max(tables_.table_bolts), if(has_four_bolt_holes, 4, NULL)) AS least_bolt_holes,
    coalesce(f.bolt_holes_to_order, false) AS bolt_holes_to_order,
    f.bolt_counts,
    tables_.table_bolts,
    coalesce(greatest(allowed.bolt_min_mm, 2 * ceil(h.bolt_hole_mm / 2) - 2), rules.table_bolt_mm) AS bolt_min_mm,
    coalesce(least(allowed.bolt_max_mm, h.bolt_hole_mm), rules.table_bolt_mm) AS bolt_max_mm,
    coalesce(rules.table_bolt_mm, least(
        2 * ceil(greatest(10, allowed.bolt_min_mm, h.bolt_hole_mm - 2) / 2), 2 * floor(least(allowed.bolt_max_mm, h.bolt_hole_mm) / 2)
    )) AS default_bolt_mm,
    p.table_nail,
    p.fire,
    p.clauses
FROM history.hangers AS h
JOIN history.documents AS d ON d.doc_id = h.doc_id
LEFT JOIN design.profiles AS p ON p.doc_id = h.doc_id
LEFT JOIN design.families AS f ON f.doc_id = h.doc_id AND f.family = h.family
LEFT JOIN allowed ON allowed.doc_id = h.doc_id AND allowed.family = h.family
LEFT JOIN (
    SELECT doc_id, model, max(c_mm) AS c_mm, max(arm_mm) AS arm_mm FROM history.strap_parameters GROUP BY ALL
) AS s ON s.doc_id = h.doc_id AND s.model = h.model
LEFT JOIN tables_ ON tables_.hanger_id = h.row_id
LEFT JOIN nail_tables ON nail_tables.hanger_id = h.row_id
LEFT JOIN usual ON usual.hanger_id = h.row_id
LEFT JOIN holes ON holes.hanger_id = h.row_id
LEFT JOIN straps ON straps.hanger_id = h.row_id
LEFT JOIN doubts ON doubts.row_id = h.row_id
LEFT JOIN nailings ON nailings.row_id = h.row_id
LEFT JOIN rules ON rules.hanger_id = h.row_id
ORDER BY hanger_id;
