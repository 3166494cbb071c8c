-- The values that the ETA's tables and text give a connection.

-- For each case and symbol, the row of design.parameters that serves best. The ETA's own values outrank those that the
-- user has set, which outrank bounds and empty cells.
CREATE MACRO design.best_parameters(connections) AS TABLE
SELECT
    case_no, any_value(c.width_mm) AS width_mm,
    min(parameter_id + if(c.width_mm > width_from_mm AND (between_rows = 'nothing' OR row_id_to + value_to IS NULL) AND row_id_to IS NOT NULL, 1e9::INTEGER, 0))
        % 1e9::INTEGER AS parameter_id
FROM design.parameters
JOIN (
    SELECT case_no, hanger_id, nailing, width_mm, joist_density, header_density, rho, traits, design.trait_text(set_keys) AS set_text
    FROM query_table(connections)
    WHERE is_allowed
) AS c USING (hanger_id, nailing)
WHERE coalesce(c.width_mm, 0) BETWEEN width_from_mm AND width_to_mm
    AND CASE
        WHEN row_id_to IS NOT NULL AND c.width_mm >= width_to_mm THEN false
        WHEN density_from_kg_m3 > CASE member WHEN 'joist' THEN joist_density WHEN 'header' THEN header_density ELSE rho END THEN false
        WHEN traits NOT LIKE requires_like THEN false
        WHEN rank > 7 OR (between_rows = 'nothing' AND c.width_mm > width_from_mm) THEN contains(set_text, '<' || symbol || '>') IS NOT TRUE
        ELSE true
    END
GROUP BY case_no, input_key;

-- One row per case with those values as lists. Between two rows of one nail layout they are interpolated.
CREATE MACRO design.printed_values(connections) AS TABLE
WITH chosen AS (
    SELECT
        case_no, p.*, row_id_to IS NOT NULL AND best.width_mm > width_from_mm AS is_between,
        CASE
            WHEN NOT is_between THEN value
            WHEN between_rows = 'interpolate' THEN value + (best.width_mm - width_from_mm) / (width_to_mm - width_from_mm) * (value_to - value)
            WHEN between_rows = 'lower' AND value + value_to IS NOT NULL THEN least(value, value_to)
        END AS at_width,
        if(is_between AND status_to <> 'as_printed' AND status <> 'suspect', status_to, status) AS worst_status
    FROM design.parameters AS p
    JOIN design.best_parameters(connections) AS best USING (parameter_id)
),
described AS (
    SELECT
        case_no, input_key, symbol, at_width, worst_status, doubt, rank = 7.5 AS is_bound, place,
        is_between AND between_rows = 'interpolate' AND value <> value_to AS is_interpolated,
        if(is_between, format(
            '{} {:g} at {:g} mm ({}) and {:g} at {:g} mm ({})', if(between_rows = 'lower', 'the lower of', 'between'),
            value, width_from_mm, source, value_to, width_to_mm, source_to
        ), source) AS full_source,
        {view: view_name, row_id: row_id, row_id_to: if(is_between, row_id_to, NULL), field: field, status: worst_status} AS cell,
        CASE
            WHEN NOT is_between THEN evidence
            WHEN between_rows = 'nothing' THEN format(
                'the nail layout changes between the widths {:g} and {:g} mm, so nothing is interpolated', width_from_mm, width_to_mm
            )
            ELSE nullif(concat_ws('; ', evidence, nullif(evidence_to, evidence)), '')
        END AS said
    FROM chosen
)
SELECT
    case_no,
    list(input_key) FILTER (at_width IS NOT NULL) AS printed_keys,
    list(at_width) FILTER (at_width IS NOT NULL) AS printed_numbers,
    list(full_source) FILTER (at_width IS NOT NULL) AS printed_sources,
    list(cell) FILTER (at_width IS NOT NULL) AS cells,
    list(place) FILTER (at_width IS NOT NULL) AS places,
    list(input_key) FILTER (at_width IS NULL) AS empty_keys,
    list(input_key) FILTER (is_bound) AS printed_bounds,
    list(input_key) FILTER (is_interpolated) AS interpolated_keys,
    list(input_key) FILTER (worst_status = 'suspect') AS suspect_keys,
    list({
        input_key: input_key,
        gap: if(at_width IS NULL, said, NULL),
        doubt: nullif(concat_ws('; ', doubt, if(worst_status = 'suspect', symbol || ' is suspect: ' || coalesce(said, 'see the findings'), NULL)), ''),
        note: if(worst_status IN ('repaired', 'corrected'), concat(symbol, ' is ', worst_status, ': ' || said, '.'), NULL)
    }) FILTER (at_width IS NULL OR worst_status <> 'as_printed' OR doubt IS NOT NULL) AS findings
FROM described
GROUP BY case_no;
