-- The values that the user has set are held against the hanger.

-- The limits that the hanger puts on a set value, and the narrower ones beyond which it is doubted. Each is
-- a list of symbols with their least and their greatest value.
CREATE MACRO design.with_limits(connections) AS TABLE
SELECT
    * EXCLUDE (n_h_holes, n_j_holes, thickness_mm, thickest_mm, joist_row, header_row),
    if(len(set_keys) > 0, [
        (['h_e'], height_mm - joist_zone, height_mm),
        (['z_top', 'z_low'], height_mm - header_zone, height_mm),
        (['z_max', 'H_star', 'y_max', 'a_bolt', 'e_centerx'], 0, height_mm),
        (['n_Hb'], 0, n_H),
        (['n_Jef1', 'n_Jef2'], 0, n_J),
        (['n_J'], 0, n_j_holes),
        (['n_H'], 0, n_h_holes),
        (['n_efb'], 0, n_bolt),
        (['n_eff'], 0, in_flange),
        (['k_H1', 'k_H2'], 0, n_H * height_mm / 10),
        (['t', 't_cor'], 0, coalesce(thickness_mm, thickest_mm)),
        (['d_0'], d_bolt, d_bolt + 2),
        (['e_J0'], 5, design.lookup(known_keys, known_numbers, 'seat')),
        (['pitch'], 0, height_mm / nullif(greatest(joist_row, header_row) - 1, 0)),
        (['W_star'], if(flanges = 'external', width_mm, 0), width_mm + if(flanges = 'internal', 0, 200)),
        (['I_pH'], 0, n_H / 4 * (
            coalesce(design.lookup(set_keys, set_values, 'H_star'), height_mm)^2
            + coalesce(design.lookup(set_keys, set_values, 'W_star'), width_mm + 200)^2
        )),
        (['I_pfl'], 0, n_H / 2 * coalesce(y_max, height_mm)^2),
        (['y_max'], sqrt(I_pfl / n_H * 2), NULL),
        (['I_pnail'], 0, n_J * height_mm^2 / 4)
    ], NULL) AS possible,
    if(len(set_keys) > 0, [
        -- Partial nailing fills the rows next to the bends.
        (['n_Hb'], 0, if(nails_at_bend, n_h_at_bend, NULL)),
        -- Earlier standards give a class up to a tenth more.
        (['f_c90k_J'], 0, 1.1 * joist_f_c90k),
        (['f_c90k_H'], 0, 1.1 * header_f_c90k),
        -- Both eccentricities are measured from one load to a point of the hanger.
        (['e_J90', 'e_H'], set_eccentricity - height_mm, NULL)
    ], NULL) AS likely
FROM design.nail_groups(connections);

-- For each set value that is beyond a limit, the requirement that says so. Where the ETA prints a value, none is set.
CREATE MACRO design.set_values_checked(connections) AS TABLE
WITH compared AS (
    SELECT *, possible || likely AS limits, list_transform(set_keys, lambda symbol, i: if(
        list_contains(printed_keys, symbol), NULL,
        list_position([list_contains(one[1], symbol) AND (set_values[i] < one[2] OR set_values[i] > one[3]) FOR one IN possible || likely], true)
    )) AS broken
    FROM design.with_limits(connections)
)
SELECT * EXCLUDE (possible, likely, limits, broken), list_transform(broken, lambda place, i: if(place > 0, design.requirement(
    'set_value', NULL, if(place > len(possible), 'unknown', 'violated'),
    concat(
        format('{} = {:g} ', set_keys[i], set_values[i]),
        if(place > len(possible), 'is not likely for this connection: it should be ', 'cannot be true of this hanger: it is '),
        concat_ws(' and ', format('at least {:.4g}', nullif(limits[place][2], 0)), format('at most {:.6g}', limits[place][3]))
    ),
    NULL
), NULL)) AS wrong_settings
FROM compared;
