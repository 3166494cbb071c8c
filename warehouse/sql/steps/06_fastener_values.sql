-- The capacities of one fastener. `connections` names a result of design.connections.

-- One row per case, with the fastener of the joist and that of the header: its values as declared, and as published or
-- calculated by EN 1995-1-1. A screw has no values but declared ones.
CREATE MACRO design.fastener_values(connections) AS TABLE
WITH in_members AS (
    SELECT
        case_no, plate_mm, thick_plate, unnest([true, false]) AS in_joist, unnest([jn, hn]) AS nail,
        unnest([joist_nail, header_nail]) AS nail_name, unnest([fv, header_fv]) AS fv, unnest([fax, header_fax]) AS fax,
        unnest([named, coalesce(header_named, named)]) IS NOT NULL AS is_named,
        least(unnest([joist_density, header_density]), density_cap_kg_m3) AS rho
    FROM query_table(connections)
    WHERE is_allowed
),
sized AS (
    SELECT
        *, nail.shank AS shank, design.nail_thickness(nail.d, nail.shank) AS d, nail.l - coalesce(plate_mm, 4) AS t_1,
        design.withdrawal_strength(rho, nail.shank) AS f_axk
    FROM in_members
),
strengths AS (
    SELECT
        *, design.embedment_strength(rho, d) AS f_h, design.yield_moment(d, shank) AS M_y,
        design.grip(nail.l, t_1, shank) AS grip, design.rope_share(shank) AS rope,
        if(thick_plate AND shank = 'ARS', 1, design.plate_thickness_share(coalesce(plate_mm, 0), d)) AS thick
    FROM sized
),
looked_up AS (
    SELECT
        strengths.*, design.nail_withdrawal(f_axk, d, grip, t_1, shank) AS F_axRk, p.nail IS NOT NULL AS is_published,
        if(plate_mm > 2, p.f_v_heavy_n, p.f_v_n) AS published_fv, p.f_ax_n AS published_fax, least(1, (rho / 350)^2) AS k_dens
    FROM strengths
    LEFT JOIN design.published_nails AS p
        ON p.nail = if(strengths.nail.brand = 'CNA' AND coalesce(plate_mm, 4) BETWEEN 1.2 AND 4, nail_name, NULL)
),
undeclared AS (
    SELECT
        *,
        coalesce(published_fv * k_dens, if(
            shank = 'screw', NULL,
            thick * design.thick_plate(f_h, t_1, d, M_y, F_axRk, rope) + (1 - thick) * design.thin_plate(f_h, t_1, d, M_y, F_axRk, rope)
        )) AS own_fv,
        coalesce(published_fax * k_dens, if(shank = 'screw', NULL, F_axRk)) AS own_fax,
        if(is_published, 'published by Simpson Strong-Tie for CNA' || nail_name || if(rho < 350, format(', times ({:g}/350)²', rho), ''), NULL) AS published
    FROM looked_up
),
described AS (
    SELECT
        case_no, in_joist,
        {
            f_v: coalesce(fv, own_fv), f_ax: coalesce(fax, own_fax),
            basis: CASE WHEN fv IS NOT NULL THEN 'declared' WHEN is_published THEN 'published by Simpson Strong-Tie' ELSE 'EN 1995-1-1' END,
            stated_f_v: coalesce(fv, published_fv), stated_f_ax: coalesce(fax, published_fax),
            is_weaker: least(fv / own_fv, fax / own_fax) < 0.99 OR (shank = 'screw' AND fv IS NOT NULL),
            -- No fastener carries more than the timber in front of it, (8.10c), or holds with more than 25 MPa.
            is_too_strong: if(is_named, fv > 1.25 * f_h * d * nail.l OR fax > 25 * d * nail.l, greatest(fv, fax) > 6000),
            -- Below 6 d if threaded, or 8 d if smooth, the standard gives a nail no capacity. Below 7 d or 10 d it takes
            -- away more than half of the withdrawal capacity.
            is_short_for_shear: NOT is_published AND fv + fax IS NULL AND t_1 / d < if(shank = 'ARS', 6, 8),
            is_short_for_withdrawal: NOT is_published AND fv + fax IS NULL AND t_1 / d < if(shank = 'ARS', 7, 10)
        } AS fastener,
        [
            coalesce(if(fv IS NULL, published, 'declared'), format(
                'EN 1995-1-1, 8.2.3, {}, for {}: ρ_k = {:g} kg/m³, f_h,k = {:.3g} MPa, t_1 = {:g} mm, M_y,Rk = {:.0f} Nmm (f_u = 600 MPa), with rope effect',
                CASE thick WHEN 1 THEN 'thick plate' WHEN 0 THEN 'thin plate' ELSE 'between thin and thick plate' END,
                nail_name, rho, f_h, t_1, M_y
            )),
            coalesce(if(fax IS NULL, published, 'declared'), format(
                'EN 1995-1-1, 8.3.2, for {}: ρ_k = {:g} kg/m³, f_ax,k = {:.3g} MPa over {:g} mm', nail_name, rho, f_axk, grip
            ))
        ] AS sources
    FROM undeclared
)
SELECT
    case_no,
    any_value(fastener) FILTER (in_joist) AS jf, any_value(fastener) FILTER (NOT in_joist) AS hf,
    list_concat(any_value(sources) FILTER (in_joist), any_value(sources) FILTER (NOT in_joist)) AS fastener_sources
FROM described
GROUP BY case_no;
