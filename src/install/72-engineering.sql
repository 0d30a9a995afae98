
-- What generated SQL calls for units, levels and contexts.

CREATE FUNCTION ontodb.convert_items(items numeric[], multiplier numeric, shift numeric,
                                     divisor numeric) RETURNS numeric[]
    LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE
    RETURN ARRAY(SELECT trim_scale((item * multiplier + shift) * 1.00000000000000000000 / divisor)
                 FROM unnest(items) WITH ORDINALITY AS u (item, place) ORDER BY place);
