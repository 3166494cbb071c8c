-- The values that the user has set are held against the hanger.

-- Of a list of limits, each the symbols with their least and greatest value, the first that a value is beyond.
CREATE MACRO design.limit_passed(limits, symbol, value) AS
    list_filter(limits, lambda one: list_contains(one[1], symbol) AND (value < one[2] OR value > one[3]))[1];

-- The limits that the hanger puts on a set value, and the narrower ones beyond which it is doubted.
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

-- The set values that pass a limit, each with the requirement that says so. A printed value is not set at all.
CREATE MACRO design.set_values_checked(connections) AS TABLE
SELECT * EXCLUDE (possible, likely), [
    {symbol: passed.symbol, requirement: design.requirement(
        'set_value', NULL, if(passed.is_possible, 'unknown', 'violated'),
        concat(
            format('{} = {:g} ', passed.symbol, passed.value),
            if(passed.is_possible, 'is not likely for this connection: it should be ', 'cannot be true of this hanger: it is '),
            concat_ws(' and ', format('at least {:.4g}', nullif(passed.limit_[2], 0)), format('at most {:.6g}', passed.limit_[3]))
        ),
        NULL
    )}
    FOR passed IN list_filter(
        list_transform(set_keys, lambda symbol, i: {
            symbol: symbol, value: set_values[i], limit_: design.limit_passed(list_concat(possible, likely), symbol, set_values[i]),
            is_possible: design.limit_passed(possible, symbol, set_values[i]) IS NULL
        }),
        lambda tried: tried.limit_ IS NOT NULL AND list_contains(printed_keys, tried.symbol) IS NOT TRUE
    )
] AS wrong_settings
FROM design.with_limits(connections);
