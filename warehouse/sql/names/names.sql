-- Names as people write them. The tables are filled from warehouse/names, whose rules these macros follow.

-- The names that each hanger answers to, and those of each product of a maker's list.
CREATE TABLE design.names (
    hanger_id INTEGER, -- Its row_id in history.hangers.
    is_product BOOLEAN, -- Whether the row is a product of a maker's list. Then the names are whole names.
    product_width_mm DOUBLE, -- The product's width.
    product_height_mm DOUBLE, -- The product's height.
    stem VARCHAR, -- The name that sizes follow: BB08 for the range BB08 60x220.
    labels STRUCT(width_mm DOUBLE, height_mm DOUBLE, label VARCHAR)[], -- The names of its sizes in the load table.
    keys VARCHAR[], -- The names that sizes may follow, as design.name_key gives them.
    maker_keys VARCHAR[], -- The maker's names, which may stand before those.
    qualifiers VARCHAR[], -- What may stand in brackets after the name, in lower case and without spaces; and endings.
    plainer_key VARCHAR, -- Of a special model, the name that means the plain one instead; else empty.
    design VARCHAR -- Equal for a range and the listed sizes that are cut from it.
);

-- What the numbers after a name can mean.
CREATE TABLE design.name_readings (
    meanings VARCHAR[] -- One of blank, width, height and thickness for each number.
);

-- The words that say where the flanges are.
CREATE TABLE design.flange_words (
    word VARCHAR, -- As people write it.
    side VARCHAR -- external or internal.
);

-- A text without the x and mm that follow its numbers.
CREATE MACRO design.without_times(text) AS
    regexp_replace(text, '(\d)[\s/]*(?:mm\s*x|mm|x)([^a-z]|$)', '\1 \2', 'g');

-- A name as its letters and its numbers, whatever the spelling: 'Sae 380×50' is 'sae<380><50>'.
CREATE MACRO design.name_key(text) AS
    array_to_string([
        CASE
            WHEN regexp_matches(part, '^\d') THEN format('<{:.15g}>', try_cast(replace(part, ',', '.') AS DOUBLE))
            ELSE regexp_replace(part, '\PL', '', 'g')
        END
        FOR part IN regexp_extract_all(
            design.without_times(design.without_times(replace(lower(text), chr(160), ' '))), '\d+(?:[.,]\d+)?|\D+'
        )
    ], '');

-- A qualifier as design.names has it: '2,5 mm' is '2.5mm'.
CREATE MACRO design.qualifier(text) AS
    regexp_replace(replace(replace(lower(text), ' ', ''), ',', '.'), '\.0+(mm)?$', '\1');

-- The name of a hanger at one size, for a person to read: BB08 45x207.5 for the range BB08 60x220 at 45 mm.
-- A size of the load table has the name that it has there.
CREATE MACRO design.size_name(hanger_name, hanger_stem, size_labels, is_range, size_width, size_height) AS
    coalesce(
        [
            one.label FOR one IN size_labels
            IF one.width_mm = size_width AND coalesce(abs(one.height_mm - size_height) <= 0.5, size_height IS NULL)
        ][1],
        if(is_range AND size_width IS NOT NULL, concat(hanger_stem, ' ', design.shown(size_width), 'x' || design.shown(size_height)), hanger_name)
    );

-- The current sizes that a name can mean, narrowed by the other arguments that are not NULL: hanger_id, width_mm and
-- height_mm. It is an error if there is none.
CREATE MACRO design.named(named_text, named_blank, named_width, named_height, named_flanges, named_variant) AS TABLE
WITH asked AS (
    SELECT
        any_value(trim(named_text::VARCHAR)) AS text,
        '(?i)\b(' || string_agg(word, '|') || ')(?: flanges?)?\b' AS flange_pattern,
        [side_ FOR side_ IN [
            max(side) FILTER (regexp_matches(lower(named_text::VARCHAR), '\b' || word || '\b')),
            min(side) FILTER (regexp_matches(lower(named_text::VARCHAR), '\b' || word || '\b'))
        ] IF side_ IS NOT NULL] AS sides,
        coalesce(max(side) FILTER (word = lower(trim(named_flanges::VARCHAR))), max(named_flanges::VARCHAR)) AS side_option
    FROM design.flange_words
),
parted AS (
    SELECT *, regexp_extract(
        trim(regexp_replace(text, flange_pattern, '', 'g')), '^(.*?)\s*(?:\(([^()]*)\))?$', ['bare', 'bracket']
    ) AS part
    FROM asked
),
spellings AS (
    SELECT rank, design.name_key(spelling) AS whole, wishes, side_option
    FROM (
        SELECT
            unnest([1, 2, 4, 5]) AS rank, unnest([text, part.bare, ended.bare, ended.bare]) AS spelling, side_option,
            unnest([[], stated, list_append(stated, '-' || ended.ending || '!'), list_append(stated, '-' || ended.ending)]) AS wishes
        FROM (
            SELECT *, regexp_extract(lower(part.bare), '^(.*\d)\s*-\s*([a-z]{1,3})$', ['bare', 'ending']) AS ended, list_concat(sides, [
                design.qualifier(one) FOR one IN regexp_split_to_array(part.bracket, ', |;') IF trim(one, ' ,') <> ''
            ]) AS stated
            FROM parted
        )
    )
),
known AS (
    SELECT n.* EXCLUDE (keys), h.* EXCLUDE (width_min_mm, width_max_mm), unnest(keys) AS known_key,
        coalesce(width_min_mm, width_mm) AS least_mm, coalesce(width_max_mm, width_mm) AS greatest_mm
    FROM design.names AS n JOIN main.hangers AS h ON h.row_id = n.hanger_id
),
begun AS (
    SELECT *, substr(whole, len(maker_key || known_key) + 1) AS rest
    FROM (SELECT *, unnest(list_concat([''], maker_keys)) AS maker_key FROM known), spellings
    WHERE starts_with(whole, maker_key || known_key)
        AND list_has_all(qualifiers, wishes)
        AND (named_blank IS NULL OR named_blank::DOUBLE = blank_mm)
        AND (side_option IS NULL OR side_option = flanges)
        AND (named_variant IS NULL OR list_contains(qualifiers, design.qualifier(named_variant::VARCHAR)))
),
numbered AS (
    SELECT *, [number::DOUBLE FOR number IN regexp_extract_all(regexp_extract(rest, '^(?:<[^>]*>)*'), '[^<>]+')] AS numbers
    FROM begun
    WHERE rest = '' OR (NOT is_product AND regexp_replace(rest, '^(?:<[^>]*>)*', '') IN ('', design.name_key(variant)))
),
read AS (
    SELECT
        *,
        coalesce(numbers[nullif(list_position(meanings, 'width'), 0)], product_width_mm, named_width::DOUBLE) AS asked_width,
        coalesce(numbers[nullif(list_position(meanings, 'height'), 0)], product_height_mm, named_height::DOUBLE) AS asked_height,
        blank_mm IS NOT NULL AND (height_mm IS NULL OR width_mm IS NOT NULL) AS folds
    FROM numbered JOIN design.name_readings ON len(meanings) = len(numbers)
    WHERE (NOT list_contains(meanings, 'blank') OR numbers[list_position(meanings, 'blank')] = blank_mm)
        AND (NOT list_contains(meanings, 'thickness') OR numbers[list_position(meanings, 'thickness')] = thickness_mm)
),
widened AS (
    SELECT *, coalesce(asked_width, width_mm, if(folds, blank_mm - 2 * asked_height, NULL)) AS size_width
    FROM read
    WHERE coalesce(asked_width = named_width::DOUBLE, true) AND coalesce(abs(asked_height - named_height::DOUBLE) <= 0.5, true)
),
folded AS (
    SELECT *, if(folds, (blank_mm - size_width) / 2, NULL) AS folded_mm FROM widened
    WHERE size_width IS NULL OR size_width BETWEEN least_mm AND greatest_mm
),
sized AS (
    SELECT
        hanger_id, size_width, coalesce(height_mm, folded_mm, asked_height) AS size_height, is_product, manufacturer,
        design, width_mm IS NOT NULL AS is_listed, numbers = [] AS is_whole_name,
        greatest(rank, if(maker_key = '', 1, 3)) * 1000 - len(known_key) + if(whole = plainer_key, 0.5, 0)
            + if(rounded_mm > 0.5, 2000 + rounded_mm, 0) AS literalness
    FROM (SELECT *, least(abs(asked_height - height_mm), abs(asked_height - folded_mm)) AS rounded_mm FROM folded)
    -- A name with a maker's ending is from its catalogue, which rounds heights.
    WHERE asked_height IS NULL OR rounded_mm <= if(rank > 3, 3, 0.5)
        OR (coalesce(height_mm, folded_mm) IS NULL AND asked_height BETWEEN coalesce(height_min_mm, 0) AND height_max_mm)
    UNION ALL BY NAME
    -- A range that is called after one of its sizes also answers to that name at its other widths.
    SELECT row_id AS hanger_id, named_width::DOUBLE AS size_width, false AS is_product, true AS is_whole_name, 9000 AS literalness
    FROM main.hangers
    WHERE upper(name) = upper(named_text::VARCHAR) AND named_width::DOUBLE BETWEEN width_min_mm AND width_max_mm
        AND coalesce(named_blank::DOUBLE = blank_mm, named_blank IS NULL)
        AND coalesce(abs(named_height::DOUBLE - (blank_mm - named_width::DOUBLE) / 2) <= 0.5, named_height IS NULL)
        AND (named_flanges IS NULL OR named_flanges::VARCHAR = flanges)
        AND (named_variant IS NULL OR named_variant::VARCHAR = variant)
),
likeliest AS (
    FROM sized
    QUALIFY is_product OR (
        literalness = min(literalness) FILTER (NOT is_product) OVER ()
        AND NOT bool_or(is_product) OVER (PARTITION BY manufacturer)
    )
),
found AS (
    SELECT DISTINCT hanger_id, size_width, size_height FROM likeliest
    QUALIFY is_listed OR is_whole_name OR NOT bool_or(is_listed) OVER (PARTITION BY design, size_width)
),
nearest AS (
    SELECT arg_max(name, jaro_winkler_similarity(upper(name), upper(named_text::VARCHAR))) AS near_name FROM main.hangers
)
SELECT hanger_id, size_width AS width_mm, size_height AS height_mm
FROM nearest LEFT JOIN found ON true
WHERE CASE WHEN hanger_id IS NOT NULL THEN true ELSE error(concat(
    'no current hanger is called ''', named_text::VARCHAR, '''',
    ' with ' || nullif(concat_ws(
        ', ', 'blank ' || named_blank, 'width ' || named_width, 'height ' || named_height,
        'flanges ' || named_flanges, 'variant ' || named_variant
    ), ''),
    '. The nearest name is ' || near_name, '. The view load_table lists the names and sizes.'
)) END;
