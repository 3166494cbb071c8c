-- The value of every symbol: declared, printed, set, following from the case, or bounded on the safe side.
--
-- A case has them in two lists, input_keys and numbers. Where a key stands twice, the first counts.

-- The values that need no bound.
CREATE MACRO design.known_values(connections) AS TABLE
SELECT
    c.*, f.* EXCLUDE (case_no), p.* EXCLUDE (case_no, printed_numbers),
    -- Declared values never raise those with which the equations of a strap hanger were tested.
    [
        if(one.declared <= if(is_strap, design.lookup(printed_keys, printed_numbers, one.symbol), one.declared), one.symbol, NULL)
        FOR one IN [
            {symbol: 'F_v_J', declared: fv}, {symbol: 'F_ax_J', declared: fax},
            {symbol: 'F_v_H', declared: header_fv}, {symbol: 'F_ax_H', declared: header_fax}
        ]
    ] AS declared_keys,
    -- A lever arm that is set serves both directions.
    flatten([printed_keys, set_keys, if(list_contains(set_keys, 'z_max'), ['z_max down', 'z_max up'], [])]) AS known_keys,
    flatten([printed_numbers, set_values, if(list_contains(set_keys, 'z_max'), [design.lookup(set_keys, set_values, 'z_max') FOR one IN [1, 2]], [])]) AS known_numbers
FROM (FROM query_table(connections)) AS c
LEFT JOIN design.fastener_values(connections) AS f USING (case_no)
LEFT JOIN design.printed_values(connections) AS p USING (case_no);

-- Where the nails of joist and header can be. Heights are measured from the seat. macros/holes.sql has the premise.
CREATE MACRO design.nail_groups(connections) AS TABLE
WITH looked_up AS (
    SELECT
        *,
        design.lookup(known_keys, known_numbers, 'n_J') AS n_J,
        coalesce(design.lookup(known_keys, known_numbers, 'n_H'), design.lookup(known_keys, known_numbers, 'n_face')) AS n_H,
        design.lookup(known_keys, known_numbers, 'e_J0') AS e_J0,
        design.lookup(known_keys, known_numbers, 'I_pfl') AS I_pfl,
        design.lookup(known_keys, known_numbers, 'I_pH') AS I_pH,
        design.lookup(known_keys, known_numbers, 'y_max') AS y_max,
        design.lookup(set_keys, set_values, 'pitch') AS pitch,
        -- Where only one of the two eccentricities is set, the load is at most that far above the hanger.
        greatest(design.lookup(set_keys, set_values, 'e_J90'), design.lookup(set_keys, set_values, 'e_H')) AS set_eccentricity,
        coalesce(lateral_at_mm, height_mm + set_eccentricity, joist_height_mm, height_mm) AS load_at,
        least(joist_holes_within_mm, height_mm) AS joist_zone,
        least(header_holes_within_mm, height_mm) AS header_zone,
        -- An ETA that prints e_1 has k_H = Σz² / (e_J,0 z_max). That is at most Σz / e_J,0, which places the centre.
        list_contains(printed_keys, 'e_1') AND list_contains(printed_keys, 'e_J0') AND suspect_keys IS NULL AS factors_place_centre
    FROM design.known_values(connections)
),
counted AS (
    SELECT
        *,
        floor(greatest(n_J, n_j_holes) / 2) AS joist_row,
        floor(n_J / 2) AS in_side, floor(n_H / 2) AS in_flange,
        -- The fuller row of a flange has half its nails or more, and those of partial nailing.
        least(floor(n_H / 2), if(nailing = 'partial', NULL, greatest(ceil(floor(n_H / 2) / 2), floor(n_h_at_bend / 2)))) AS header_row,
        if(factors_place_centre, design.lookup(known_keys, known_numbers, 'k_H1') * e_J0 / n_H, NULL) AS centre_above,
        if(factors_place_centre, height_mm - design.lookup(known_keys, known_numbers, 'k_H2') * e_J0 / n_H, NULL) AS centre_below
    FROM looked_up
),
spaced AS (
    -- Where the rows would not fit the hanger at that pitch, the premise is false and nothing rests on it.
    SELECT
        *,
        coalesce(pitch, design.least_pitch()) * ((joist_row - 1) * coalesce(pitch, design.least_pitch()) <= joist_zone)::INTEGER AS s_J,
        in_flange - header_row AS second_row,
        coalesce(pitch, greatest(header_pitch_mm, design.least_pitch())) AS header_pitch,
        header_pitch * ((header_row - 1) * header_pitch <= header_zone)::INTEGER AS s_H
    FROM counted
),
placed AS (
    SELECT
        *,
        height_mm - joist_zone + design.packed_offset(joist_row, s_J) AS joist_centre_from,
        height_mm - design.packed_offset(in_side, s_J) AS joist_centre_to,
        (header_row * design.packed_offset(header_row, s_H) + second_row * design.packed_offset(second_row, s_H))
            / nullif(in_flange, 0) AS header_offset,
        if(flanges = 'external', in_flange * width_mm^2 / 2, 0) AS moment_of_width,
        -- The least moment of a flange: with all its nails, and without one or two, which are taken from the fuller row.
        [
            design.packed_moment(header_row - one[1], s_H) + design.packed_moment(second_row - one[2], s_H)
            FOR one IN [[0, 0], [1, 0], if(header_row > second_row, [2, 0], [1, 1])]
        ] AS moments
    FROM spaced
)
SELECT
    * EXCLUDE (moments), moments[2] AS moment_without_one, moments[3] AS moment_without_two,
    greatest(height_mm - header_zone + header_offset, if(centre_above <= centre_below, centre_above, NULL)) AS header_centre_from,
    least(height_mm - header_offset, if(centre_above <= centre_below, centre_below, NULL)) AS header_centre_to,
    nullif(moment_of_width + 2 * moments[1], 0) AS least_moment,
    -- The top and bottom nails add H*² to the moment of the others. This H* makes 2 I_p,H / H* least.
    nullif(least(greatest(sqrt(moment_of_width + 2 * moment_without_two), (header_row - 1) * s_H), header_zone), 0) AS worst_span,
    -- One nail at y_max and the others packed give the least I_p,fl for that y_max, and this y_max the worst quotient.
    if(in_flange > 1, coalesce(
        y_max,
        sqrt(if(I_pfl > moment_without_one, I_pfl - moment_without_one, NULL) * (in_flange - 1) / in_flange),
        if(second_row = 0 AND I_pfl IS NULL, design.worst_outlier(in_flange, s_H), NULL)
    ), NULL) AS worst_y_max,
    if(list_has_any(set_keys, ['e_centerx', 'I_pnail']), NULL, design.worst_outlier(in_side, s_J)) AS worst_e_centerx
FROM placed;

-- One row per case with all its values, and with the source of each.
CREATE MACRO design.inputs(connections) AS TABLE
WITH listed AS (
    SELECT
        *,
        [
            ('F_v_J', jf.f_v, fastener_sources[1]), ('F_ax_J', jf.f_ax, fastener_sources[2]),
            ('F_v_H', hf.f_v, fastener_sources[3]), ('F_ax_H', hf.f_ax, fastener_sources[4]),
            ('B', width_mm, 'its size'), ('height', height_mm, 'its size'), ('blank', blank_mm, 'its size'),
            ('t', plate_mm, 'the thinnest of the family'),
            ('rho', least(rho, density_cap_kg_m3), 'the lighter timber'),
            ('f_c90k_J', joist_f_c90k, joist_timber), ('f_c90k_H', header_f_c90k, header_timber),
            ('F', 1, 'the load'), ('n_bolt', n_bolt, 'as given'), ('d_bolt', d_bolt, 'as given'),
            ('n_shear', coalesce(design.lookup(known_keys, known_numbers, 'n_efb'), n_bolt), 'all bolts, or their effective number'),
            ('V_Rd', 1000 * anchor_shear_kn, 'as given'), ('N_Rd', 1000 * anchor_tension_kn, 'as given'),
            ('R_bolt_set', design.lookup(set_keys, set_values, 'R_bolt'), 'set by the user'),
            ('R_bolt', greatest(plate_mm / 2, 1) * greatest(
                design.lookup(known_keys, known_numbers, 'R_cap'), design.lookup(known_keys, known_numbers, 'R_cap_lat')
            ), 'no less than the ETA''s cap, as the anchors are checked apart'),
            ('h_H', header_height_mm, 'as given'),
            ('b_H', header_width_mm / coalesce(header_plies, 1), if(header_plies > 1, 'the ply that holds the nails', 'as given')),
            (if(joist_height_mm IS NULL, '', 'h'), joist_height_mm, 'as given'),
            (if(header_top_mm IS NULL, '', 'z_seat'), header_height_mm - header_top_mm, 'from the members'),
            (if(header_top_mm IS NULL, '', 'z_head'), header_top_mm, 'from the members')
        ] AS exact,
        [
            ('h', 2500, 'the highest joist, which splits first'),
            ('e_J0', design.lookup(known_keys, known_numbers, 'seat'), 'at most the depth of the seat'),
            ('e_J90', design.farthest(load_at, joist_centre_from, joist_centre_to), 'the farthest that the centre can be from the load'),
            ('e_H', if(
                is_bolted, design.farthest(load_at, height_mm - header_zone, height_mm),
                design.farthest(load_at + 0 * header_offset, header_centre_from, header_centre_to)
            ), 'the farthest that the centre can be from the load'),
            ('I_pH', least_moment, 'that of the most compact nail group'),
            ('H_star', if(I_pH IS NULL, least(header_zone, least_moment / (
                (moment_of_width + 2 * moment_without_two) / worst_span + worst_span
            )), header_zone), 'such that I_p,H / H* is the least of any nail group'),
            ('W_star', CASE
                WHEN flanges = 'internal' THEN width_mm
                WHEN flanges = 'external' AND I_pH IS NULL THEN least_moment / sqrt(nullif(greatest(2 * least_moment - width_mm^2, 0), 0))
            END, 'such that I_p,H / W* is the least of any nail group'),
            ('y_max', worst_y_max, 'such that y_max / I_p,fl is the greatest of any nail group'),
            ('I_pfl', worst_y_max^2 * in_flange / (in_flange - 1) + moment_without_one, 'the least with this y_max'),
            ('e_centerx', worst_e_centerx, 'such that e_centerx / I_p,nail is the greatest of any nail group'),
            ('I_pnail', 2 * (worst_e_centerx^2 * in_side / (in_side - 1) + design.packed_moment(in_side - 1, s_J)), 'the least with this e_centerx'),
            ('n_Hb', if(nails_at_bend, if(nailing = 'partial', 2 * in_flange, coalesce(n_h_at_bend, 2 * floor(n_H / 4))), NULL), 'those that partial nailing has'),
            ('h_e', coalesce(height_mm - top_nail_mm, 2 * joist_centre_from - height_mm + joist_zone),
                if(top_nail_mm IS NULL, 'the lowest that the upper nail can be', 'the height less a dimension of the drawing')),
            ('z_max down', height_mm - header_zone + design.bolt_row(least_bolt_holes / 2, d_bolt) - 1.2 * d_bolt, 'the lowest that the upper holes can be'),
            ('z_max up', design.bolt_row(n_bolt / 2, d_bolt) - 1.2 * d_bolt, 'the highest that the lower bolts can be'),
            ('z_seat', 0, 'the worst, without a joist'),
            ('z_head', height_mm, 'the worst, without a joist'),
            ('z_top', if(is_strap, arm_mm, greatest(
                height_mm - header_zone + coalesce(2 * design.packed_offset(header_row, s_H), 0), header_centre_from + header_offset
            )), 'the lowest that it can be'),
            ('z_low', if(is_strap, arm_mm, least(
                height_mm - coalesce(2 * design.packed_offset(header_row, s_H), 0), header_centre_to - header_offset
            )), 'the highest that it can be'),
            ('k_v', 1, 'the whole load on one side')
        ] AS bounded,
        -- What a set value cannot be on this hanger. A symbol without a limit here has NULL.
        if(set_keys = [], NULL, [
            one FOR one IN [
                {symbols: ['h_e'], low: height_mm - joist_zone, high: height_mm},
                {symbols: ['z_top', 'z_low'], low: height_mm - header_zone, high: height_mm},
                {symbols: ['z_max', 'H_star', 'y_max', 'a_bolt', 'e_centerx'], low: 0, high: height_mm},
                {symbols: ['n_Hb'], low: 0, high: n_H},
                {symbols: ['n_Jef1', 'n_Jef2'], low: 0, high: n_J},
                {symbols: ['n_J'], low: 0, high: n_j_holes},
                {symbols: ['n_H'], low: 0, high: n_h_holes},
                {symbols: ['n_efb'], low: 0, high: n_bolt},
                {symbols: ['n_eff'], low: 0, high: in_flange},
                {symbols: ['k_H1', 'k_H2'], low: 0, high: n_H * height_mm / 10},
                {symbols: ['t', 't_cor'], low: 0, high: coalesce(thickness_mm, thickest_mm)},
                {symbols: ['e_J0'], low: 5, high: design.lookup(known_keys, known_numbers, 'seat')},
                {symbols: ['pitch'], low: 0, high: height_mm / nullif(greatest(joist_row, header_row) - 1, 0)},
                {symbols: ['W_star'], low: if(flanges = 'external', width_mm, 0), high: width_mm + if(flanges = 'internal', 0, 200)},
                {symbols: ['I_pH'], low: 0, high: n_H / 4 * (
                    coalesce(design.lookup(set_keys, set_values, 'H_star'), height_mm)^2
                    + coalesce(design.lookup(set_keys, set_values, 'W_star'), width_mm + 200)^2
                )},
                {symbols: ['I_pfl'], low: 0, high: n_H / 2 * coalesce(y_max, height_mm)^2},
                {symbols: ['y_max'], low: sqrt(I_pfl / n_H * 2), high: NULL},
                {symbols: ['I_pnail'], low: 0, high: n_J * height_mm^2 / 4}
            ] IF list_has_any(one.symbols, set_keys)
        ]) AS limits
    FROM design.nail_groups(connections)
)
SELECT
    * EXCLUDE (
        exact, bounded, limits, known_keys, known_numbers, fastener_sources, printed_sources, empty_keys, I_pfl, I_pH, y_max,
        load_at, joist_zone, header_zone, second_row, factors_place_centre, joist_row, in_flange, header_row, centre_above,
        centre_below, s_J, s_H, header_pitch, joist_centre_from, joist_centre_to, header_offset, moment_of_width,
        moment_without_one, moment_without_two, header_centre_from, header_centre_to, least_moment, worst_span, worst_y_max,
        worst_e_centerx, in_side, flanges, blank_mm, thickness_mm, thickest_mm, plate_mm, thick_plate, n_h_holes, n_j_holes, joist_holes_within_mm,
        header_holes_within_mm, least_bolt_holes, arm_mm, joist_f_c90k, header_f_c90k
    ),
    flatten([declared_keys, known_keys, [one[1] FOR one IN list_concat(exact, bounded)], empty_keys]) AS input_keys,
    flatten([[fv, fax, header_fv, header_fax], known_numbers, [one[2] FOR one IN list_concat(exact, bounded)]]) AS numbers,
    flatten([
        ['declared', 'declared', 'declared', 'declared'], printed_sources, ['set by the user' FOR one IN known_keys[coalesce(len(printed_keys), 0) + 1:]],
        [one[3] FOR one IN list_concat(exact, bounded)]
    ]) AS sources,
    4 + len(known_keys) + len(exact) AS n_exact,
    flatten([
        [
            {symbol: symbol, detail: concat(
                format('{} = {:g} cannot be true of this hanger: it is ', symbol, design.lookup(set_keys, set_values, symbol)),
                concat_ws(' and ', format('at least {:.4g}', nullif(one.low, 0)), format('at most {:.6g}', one.high))
            )}
            FOR symbol IN list_intersect(one.symbols, set_keys)
            IF design.lookup(set_keys, set_values, symbol) NOT BETWEEN one.low AND one.high AND list_contains(printed_keys, symbol) IS NOT TRUE
        ]
        FOR one IN limits
    ]) AS impossible
FROM listed;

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
SELECT * EXCLUDE (wanted, notes), [note FOR note IN flatten([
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
        if(in_fire AND (duration <> 'medium' OR gamma_m <> 1.3), 'In fire the load duration and γ_M are not used.', NULL)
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
]) IF note IS NOT NULL] AS case_notes
FROM design.inputs(connections)
LEFT JOIN design.wanted_symbols(connections) USING (case_no);
