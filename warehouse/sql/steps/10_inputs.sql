-- The value of every symbol: declared, printed, set, following from the case, or bounded on the safe side.
--
-- A case has them in two lists, input_keys and numbers. Where a key stands twice, the first counts.

-- The values that follow from the case itself, each as its symbol, its value and its source.
CREATE MACRO design.with_exact_values(connections) AS TABLE
SELECT * EXCLUDE (fastener_sources, blank_mm, plate_mm, thick_plate, joist_f_c90k, header_f_c90k), [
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
] AS exact
FROM design.set_values_checked(connections);

-- The same for the geometry that is bounded: whatever the drawing shows, it gives no less.
CREATE MACRO design.with_bounded_values(connections) AS TABLE
SELECT * EXCLUDE (
    I_pfl, I_pH, y_max, load_at, joist_zone, header_zone, in_side, in_flange, s_J, header_span, header_offset, joist_centre_from,
    joist_centre_to, header_centre_from, header_centre_to, moment_of_width, moment_without_one, moment_without_two, least_moment,
    worst_span, worst_y_max, worst_e_centerx, flanges, least_bolt_holes, arm_mm, nails_at_bend, n_h_at_bend
), [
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
        height_mm - header_zone + header_span, header_centre_from + header_offset
    )), 'the lowest that it can be'),
    ('z_low', if(is_strap, arm_mm, least(
        height_mm - header_span, header_centre_to - header_offset
    )), 'the highest that it can be'),
    ('k_v', 1, 'the whole load on one side')
] AS bounded
FROM design.with_exact_values(connections);

-- One row per case with all its values, and with the source of each.
CREATE MACRO design.inputs(connections) AS TABLE
SELECT
    * EXCLUDE (exact, bounded, known_keys, known_numbers, printed_sources, empty_keys),
    flatten([declared_keys, known_keys, [one[1] FOR one IN exact || bounded], empty_keys]) AS input_keys,
    flatten([[fv, fax, header_fv, header_fax], known_numbers, [one[2] FOR one IN exact || bounded]]) AS numbers,
    flatten([
        ['declared', 'declared', 'declared', 'declared'], printed_sources, ['set by the user' FOR one IN known_keys[coalesce(len(printed_keys), 0) + 1:]],
        [one[3] FOR one IN exact || bounded]
    ]) AS sources,
    4 + len(known_keys) + len(exact) AS n_exact
FROM design.with_bounded_values(connections);
