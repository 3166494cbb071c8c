-- What is known of a connection's values, and what follows from them for the holes that only the drawings show.

-- The symbols whose values a case can declare, in the order of fv, fax, header_fv and header_fax.
CREATE MACRO design.declarable() AS
    ['F_v_J', 'F_ax_J', 'F_v_H', 'F_ax_H'];

-- The values that are declared, printed or set.
CREATE MACRO design.known_values(connections) AS TABLE
SELECT
    c.*, f.* EXCLUDE (case_no), p.* EXCLUDE (case_no, printed_numbers),
    -- Declared values never raise those with which the equations of a strap hanger were tested.
    list_transform([fv, fax, header_fv, header_fax], lambda declared, i: if(
        declared <= if(is_strap, design.lookup(printed_keys, printed_numbers, design.declarable()[i]), declared), design.declarable()[i], NULL
    )) AS declared_keys,
    -- A lever arm that is set serves both directions.
    flatten([printed_keys, set_keys, if(list_contains(set_keys, 'z_max'), ['z_max down', 'z_max up'], [])]) AS known_keys,
    flatten([printed_numbers, set_values, if(list_contains(set_keys, 'z_max'), [design.lookup(set_keys, set_values, 'z_max') FOR one IN [1, 2]], [])]) AS known_numbers
FROM (FROM query_table(connections)) AS c
LEFT JOIN design.fastener_values(connections) AS f USING (case_no)
LEFT JOIN design.printed_values(connections) AS p USING (case_no);

-- The rows that the nails form, and the stretch of the hanger that they lie in. macros/holes.sql has the premise.
CREATE MACRO design.nail_rows(connections) AS TABLE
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
        greatest(design.lookup(set_keys, set_values, 'e_J90'), design.lookup(set_keys, set_values, 'e_H')) AS set_eccentricity,
        least(joist_holes_within_mm, height_mm) AS joist_zone,
        least(header_holes_within_mm, height_mm) AS header_zone,
        -- An ETA that prints e_1 has k_H = Σz² / (e_J,0 z_max). That is at most Σz / e_J,0, which places the centre.
        list_has_all(printed_keys, ['e_1', 'e_J0']) AND suspect_keys IS NULL AS factors_place_centre
    FROM design.known_values(connections)
),
counted AS (
    SELECT
        * EXCLUDE (factors_place_centre, joist_holes_within_mm, header_holes_within_mm),
        floor(greatest(n_J, n_j_holes) / 2) AS joist_row,
        floor(n_J / 2) AS in_side, floor(n_H / 2) AS in_flange,
        -- The fuller row of a flange has half its nails or more, and those of partial nailing.
        least(floor(n_H / 2), if(nailing = 'partial', NULL, greatest(ceil(floor(n_H / 2) / 2), floor(n_h_at_bend / 2)))) AS header_row,
        if(factors_place_centre, design.lookup(known_keys, known_numbers, 'k_H1') * e_J0 / n_H, NULL) AS centre_above,
        if(factors_place_centre, height_mm - design.lookup(known_keys, known_numbers, 'k_H2') * e_J0 / n_H, NULL) AS centre_below,
        coalesce(pitch, design.least_pitch()) AS joist_pitch,
        coalesce(pitch, greatest(header_pitch_mm, design.least_pitch())) AS header_pitch
    FROM looked_up
)
-- Where the rows would not fit the hanger at that pitch, the premise is false and nothing rests on it.
SELECT
    * EXCLUDE (joist_pitch, header_pitch), in_flange - header_row AS second_row,
    joist_pitch * ((joist_row - 1) * joist_pitch <= joist_zone)::INTEGER AS s_J,
    header_pitch * ((header_row - 1) * header_pitch <= header_zone)::INTEGER AS s_H
FROM counted;

-- Where the centres of the nail groups can be, and the least moments that they can have. Heights start at the seat.
CREATE MACRO design.nail_groups(connections) AS TABLE
WITH placed AS (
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
    FROM design.nail_rows(connections)
)
SELECT
    * EXCLUDE (moments, centre_above, centre_below, second_row, s_H), moments[2] AS moment_without_one, moments[3] AS moment_without_two,
    coalesce(2 * design.packed_offset(header_row, s_H), 0) AS header_span,
    -- Where only one of the two eccentricities is set, the load is at most that far above the hanger.
    coalesce(lateral_at_mm, height_mm + set_eccentricity, joist_height_mm, height_mm) AS load_at,
    greatest(height_mm - header_zone + header_offset, if(centre_above <= centre_below, centre_above, NULL)) AS header_centre_from,
    least(height_mm - header_offset, if(centre_above <= centre_below, centre_below, NULL)) AS header_centre_to,
    nullif(moment_of_width + 2 * moments[1], 0) AS least_moment,
    -- The top and bottom nails add H*² to the moment of the others. This H* makes 2 I_p,H / H* least.
    nullif(least(greatest(sqrt(moment_of_width + 2 * moments[3]), (header_row - 1) * s_H), header_zone), 0) AS worst_span,
    -- One nail at y_max and the others packed give the least I_p,fl for that y_max, and this y_max the worst quotient.
    if(in_flange > 1, coalesce(
        y_max,
        sqrt(if(I_pfl > moments[2], I_pfl - moments[2], NULL) * (in_flange - 1) / in_flange),
        if(second_row = 0 AND I_pfl IS NULL, design.worst_outlier(in_flange, s_H), NULL)
    ), NULL) AS worst_y_max,
    if(list_has_any(set_keys, ['e_centerx', 'I_pnail']), NULL, design.worst_outlier(in_side, s_J)) AS worst_e_centerx
FROM placed;
