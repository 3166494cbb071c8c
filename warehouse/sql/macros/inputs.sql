-- The second step of a calculation: the value of each symbol. `connections` names a result of design.connections.
--
-- Of several values for a symbol, that of the lowest rank is used: 1 declared fastener values, 2 the ETA's tables,
-- 5 and 6 its text, 7 what the user has set, 7.5 what follows from the standards and the case, 8 an empty cell.

-- The capacities of one fastener in the joist and one in the header: declared, published or by EN 1995-1-1.
CREATE MACRO design.fastener_inputs(connections) AS TABLE
WITH in_members AS (
    SELECT
        case_id, plate_mm, thick_plate, unnest(['_J', '_H']) AS suffix, unnest([jn, hn]) AS nail,
        unnest([joist_nail, header_nail]) AS nail_name, unnest([fv, header_fv]) AS fv, unnest([fax, header_fax]) AS fax,
        least(unnest([joist_density, header_density]), density_cap_kg_m3) AS rho
    FROM query_table(connections)
    WHERE refusal IS NULL
),
sized AS (
    SELECT
        *, nail.shank AS shank, design.nail_thickness(nail.d, nail.shank) AS d,
        nail.l - coalesce(plate_mm, 4) AS t_1,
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
withdrawn AS (
    SELECT *, design.nail_withdrawal(f_axk, d, grip, t_1, shank) AS F_axRk FROM strengths
),
both_ways AS (
    SELECT
        withdrawn.*, p.nail IS NOT NULL AS is_published,
        unnest(['F_v', 'F_ax']) AS base,
        unnest([fv, fax]) AS declared,
        unnest([if(plate_mm > 2, p.f_v_heavy_n, p.f_v_n), p.f_ax_n]) * least(1, (rho / 350)^2) AS published,
        unnest([
            thick * design.thick_plate(f_h, t_1, d, M_y, F_axRk, rope)
                + (1 - thick) * design.thin_plate(f_h, t_1, d, M_y, F_axRk, rope),
            F_axRk
        ]) AS calculated
    FROM withdrawn
    LEFT JOIN design.published_nails AS p
        ON p.nail = if(withdrawn.nail.brand = 'CNA' AND coalesce(plate_mm, 4) BETWEEN 1.2 AND 4, nail_name, NULL)
)
SELECT
    case_id,
    base || suffix AS symbol,
    if(declared IS NULL, 7.5, 1) AS rank,
    coalesce(declared, published, if(shank = 'screw', NULL, calculated)) AS value,
    CASE
        WHEN declared IS NOT NULL THEN 'declared'
        WHEN is_published THEN 'published by Simpson Strong-Tie for CNA' || nail_name
            || if(rho < 350, format(', times ({:g}/350)²', rho), '')
        WHEN base = 'F_ax' THEN format(
            'EN 1995-1-1, 8.3.2, for {}: ρ_k = {:g} kg/m³, f_ax,k = {:.3g} MPa over {:g} mm', nail_name, rho, f_axk, grip
        )
        ELSE format(
            'EN 1995-1-1, 8.2.3, {}, for {}: ρ_k = {:g} kg/m³, f_h,k = {:.3g} MPa, t_1 = {:g} mm, M_y,Rk = {:.0f} Nmm '
                || '(f_u = 600 MPa), with rope effect',
            CASE thick WHEN 1 THEN 'thick plate' WHEN 0 THEN 'thin plate' ELSE 'between thin and thick plate' END,
            nail_name, rho, f_h, t_1, M_y
        )
    END AS source,
    if(shank = 'screw' AND declared IS NULL, 'a screw needs its declared values, fv and fax', NULL) AS evidence
FROM both_ways;

-- The values of the ETA's tables and text that apply. Between two rows of one nail layout they are interpolated.
CREATE MACRO design.printed_inputs(connections) AS TABLE
WITH applying AS (
    SELECT
        case_id, p.*, c.width_mm, row_id_to IS NOT NULL AND c.width_mm > width_from_mm AS is_between,
        (c.width_mm - width_from_mm) / nullif(width_to_mm - width_from_mm, 0) AS part
    FROM (FROM query_table(connections)) AS c
    JOIN design.parameters AS p USING (hanger_id, nailing)
    WHERE c.refusal IS NULL
        AND coalesce(c.width_mm, 0) BETWEEN width_from_mm AND width_to_mm
        AND (row_id_to IS NULL OR c.width_mm < width_to_mm)
        AND density_from_kg_m3 <= least(density_cap_kg_m3, CASE member
            WHEN 'joist' THEN joist_density WHEN 'header' THEN header_density ELSE least(joist_density, header_density)
        END)
        AND (requires IS NULL OR list_has_all(traits, requires))
)
SELECT
    case_id, symbol, direction, rank - density_from_kg_m3 / 1e5 AS rank,
    CASE
        WHEN NOT is_between THEN value
        WHEN between_rows = 'interpolate' THEN value + part * (value_to - value)
        WHEN between_rows = 'lower' AND value + value_to IS NOT NULL THEN least(value, value_to)
    END AS value,
    if(is_between AND status_to <> 'as_printed' AND status <> 'suspect', status_to, status) AS status,
    CASE
        WHEN NOT is_between THEN evidence
        WHEN between_rows = 'nothing' THEN format(
            'the nail layout changes between the widths {:g} and {:g} mm, so nothing is interpolated',
            width_from_mm, width_to_mm
        )
        ELSE nullif(concat_ws('; ', evidence, nullif(evidence_to, evidence)), '')
    END AS evidence,
    if(
        is_between,
        format(
            '{} {:g} at {:g} mm ({}) and {:g} at {:g} mm ({})', if(between_rows = 'lower', 'the lower of', 'between'),
            value, width_from_mm, source, value_to, width_to_mm, source_to
        ),
        source
    ) AS source,
    if(row_id IS NULL, NULL, source) AS place,
    is_between AND between_rows = 'interpolate' AND value <> value_to AS interpolated,
    view_name, row_id, if(is_between, row_id_to, NULL) AS row_id_to, field
FROM applying;

-- What follows from the case itself, and what the user has set.
CREATE MACRO design.case_inputs(connections) AS TABLE
SELECT case_id, symbol, value, source, 7.5 AS rank
FROM (
    SELECT
        case_id,
        unnest(['B', 'height', 'blank', 't', 'h', 'rho', 'f_c90k_J', 'f_c90k_H', 'n_bolt', 'd_bolt', 'F']) AS symbol,
        unnest([
            width_mm, height_mm, blank_mm, plate_mm, joist_height_mm,
            least(joist_density, if(bolts IS NULL, header_density, NULL), density_cap_kg_m3),
            joist_f_c90k, header_f_c90k, n_bolt, d_bolt, 1
        ]) AS value,
        unnest([
            'its size', 'its size', 'its size', 'the thinnest of the family', 'as given', 'the lighter timber',
            joist_timber, header_timber, 'as given', 'as given', 'the load'
        ]) AS source
    FROM query_table(connections)
    WHERE refusal IS NULL
)
WHERE value IS NOT NULL
UNION ALL
SELECT case_id, symbol, value, 'set by the user', 7
FROM (SELECT case_id, unnest(map_keys(settings)) AS symbol, unnest(map_values(settings)) AS value FROM query_table(connections))
JOIN design.symbols USING (symbol)
WHERE value BETWEEN limits[1] AND limits[2];

-- One row per case and symbol, and per direction where a table has one value for each.
CREATE MACRO design.inputs(connections) AS TABLE
SELECT *, rank < 7 AND bool_or(rank = 7) OVER same AS overrules
FROM (
    FROM design.printed_inputs(connections)
    UNION ALL BY NAME FROM design.fastener_inputs(connections)
    UNION ALL BY NAME FROM design.case_inputs(connections)
)
WINDOW same AS (PARTITION BY case_id, symbol, direction ORDER BY rank, value, row_id ROWS BETWEEN UNBOUNDED PRECEDING AND UNBOUNDED FOLLOWING)
QUALIFY row_number() OVER same = 1;
