
-- What generated SQL calls for units, levels and contexts.

CREATE FUNCTION ontodb.convert_items(items numeric[], multiplier numeric, shift numeric,
                                     divisor numeric) RETURNS numeric[]
    LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    IF array_ndims(items) > 1 THEN
        RAISE feature_not_supported USING MESSAGE = 'cannot convert an array of several dimensions';
    END IF;
    RETURN ARRAY(SELECT trim_scale((item * multiplier + shift) * 1.00000000000000000000 / divisor)
                 FROM unnest(items) WITH ORDINALITY AS u (item, place) ORDER BY place);
END $$;

CREATE FUNCTION ontodb.whole(quantity numeric, property text) RETURNS numeric
    LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    IF quantity <> trunc(quantity) THEN
        RAISE numeric_value_out_of_range USING
            MESSAGE = format('"%s" is an INT, but the value is %s in its unit', property, quantity),
            HINT = 'Round it, as in round(CONVERT(value, unit)).';
    END IF;
    RETURN quantity;
END $$;
CREATE FUNCTION ontodb.whole(quantities numeric[], property text) RETURNS numeric[]
    LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    PERFORM ontodb.whole(item, property) FROM unnest(quantities) AS item;
    RETURN quantities;
END $$;

CREATE FUNCTION ontodb.nearest_integer(number numeric) RETURNS bigint
    LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE
    RETURN CAST(LEAST(GREATEST(number, -9223372036854775808), 9223372036854775807) AS bigint);

CREATE FUNCTION ontodb.with_level(levels anyarray, place integer, number anyelement)
    RETURNS anyarray LANGUAGE sql IMMUTABLE PARALLEL SAFE SET search_path = pg_catalog, pg_temp AS $$
    SELECT CASE WHEN count(item) > 0 THEN array_agg(item ORDER BY i) END
    FROM (SELECT i, CASE WHEN i = place THEN number ELSE levels[i] END AS item
          FROM generate_series(1, 4) AS i) AS items
$$;

CREATE FUNCTION ontodb.value_at(entries jsonb, context jsonb) RETURNS text
    AS 'MODULE_PATHNAME', 'ontodb_value_at' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;

-- A newer value replaces the older one in its context, and a NULL removes it.
CREATE FUNCTION ontodb.with_contexts(older jsonb, newer jsonb) RETURNS jsonb
    LANGUAGE sql IMMUTABLE PARALLEL SAFE
    RETURN (SELECT jsonb_agg(entry ORDER BY is_newer, place)
            FROM (SELECT false, * FROM jsonb_array_elements(older) WITH ORDINALITY AS o (entry)
                  WHERE NOT EXISTS (SELECT FROM jsonb_array_elements(newer) AS n (entry)
                                    WHERE n.entry -> 'at' = o.entry -> 'at')
                  UNION ALL
                  SELECT true, * FROM jsonb_array_elements(newer) WITH ORDINALITY
                 ) AS entries (is_newer, entry, place)
            WHERE entry -> 'value' IS DISTINCT FROM 'null');
