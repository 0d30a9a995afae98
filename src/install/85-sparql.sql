
-- SPARQL, and what its generated SQL calls to see typed instances as triples.

CREATE FUNCTION sparql(query ontodb.query) RETURNS SETOF record
    AS 'MODULE_PATHNAME', 'ontodb_sparql' LANGUAGE c STRICT SUPPORT ontodb.query_support;
CREATE FUNCTION sparql_results(query text, format text) RETURNS text
    AS 'MODULE_PATHNAME', 'ontodb_sparql_results' LANGUAGE c STRICT;

CREATE FUNCTION ontodb.instance_triples(instance bigint, class bigint)
    RETURNS TABLE (predicate bigint, object ontodb.term)
    AS 'MODULE_PATHNAME', 'ontodb_instance_triples' LANGUAGE c STABLE STRICT COST 2000 ROWS 10;

-- A graph holds a triple once, however often a collection holds the value.
CREATE FUNCTION ontodb.distinct_items(items anyarray) RETURNS SETOF anyelement
    LANGUAGE sql IMMUTABLE PARALLEL SAFE ROWS 3 SET search_path = pg_catalog, pg_temp
    AS 'SELECT item FROM unnest(items) WITH ORDINALITY AS u (item, n) GROUP BY item ORDER BY min(n)';

CREATE FUNCTION ontodb.texts_by_language(texts jsonb) RETURNS TABLE (language text, value text)
    LANGUAGE sql IMMUTABLE PARALLEL SAFE ROWS 3
BEGIN ATOMIC
    SELECT DISTINCT entry.key, item
    FROM jsonb_each(texts) AS entry, jsonb_array_elements_text('[]'::jsonb || entry.value) AS item;
END;
