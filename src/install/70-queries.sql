
-- The query functions, and what generated SQL calls.

-- Text, but read by this library: parsing a literal loads it, so its hooks need no preloading.
CREATE TYPE ontodb.query;
CREATE FUNCTION ontodb.query_in(cstring) RETURNS ontodb.query
    AS 'MODULE_PATHNAME', 'ontodb_query_in' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
CREATE FUNCTION ontodb.query_out(ontodb.query) RETURNS cstring
    AS 'textout' LANGUAGE internal IMMUTABLE STRICT PARALLEL SAFE;
CREATE FUNCTION ontodb.query_recv(internal) RETURNS ontodb.query
    AS 'textrecv' LANGUAGE internal STABLE STRICT PARALLEL SAFE;
CREATE FUNCTION ontodb.query_send(ontodb.query) RETURNS bytea
    AS 'textsend' LANGUAGE internal STABLE STRICT PARALLEL SAFE;
CREATE TYPE ontodb.query (
    INPUT = ontodb.query_in, OUTPUT = ontodb.query_out,
    RECEIVE = ontodb.query_recv, SEND = ontodb.query_send, LIKE = pg_catalog.text
);
CREATE CAST (pg_catalog.text AS ontodb.query) WITHOUT FUNCTION AS IMPLICIT;
CREATE CAST (varchar AS ontodb.query) WITHOUT FUNCTION AS IMPLICIT;

CREATE FUNCTION ontodb.query_support(internal) RETURNS internal
    AS 'MODULE_PATHNAME', 'ontodb_query_support' LANGUAGE c STRICT;

CREATE FUNCTION ontoql(query ontodb.query) RETURNS SETOF record
    AS 'MODULE_PATHNAME', 'ontodb_ontoql' LANGUAGE c SUPPORT ontodb.query_support;
CREATE FUNCTION ontoql(query ontodb.query, VARIADIC arguments "any") RETURNS SETOF record
    AS 'MODULE_PATHNAME', 'ontodb_ontoql' LANGUAGE c SUPPORT ontodb.query_support;
CREATE FUNCTION ontoql_json(query text, arguments jsonb DEFAULT '[]') RETURNS SETOF jsonb
    AS 'MODULE_PATHNAME', 'ontodb_ontoql_json' LANGUAGE c;
CREATE FUNCTION ontodb.explain(query text) RETURNS SETOF text
    AS 'MODULE_PATHNAME', 'ontodb_explain' LANGUAGE c STRICT;

CREATE FUNCTION ontodb.rows_changed() RETURNS trigger
    AS 'MODULE_PATHNAME', 'ontodb_rows_changed' LANGUAGE c;
REVOKE EXECUTE ON FUNCTION ontodb.rows_changed() FROM PUBLIC;

CREATE FUNCTION ontodb.extent_in_support(internal) RETURNS internal
    AS 'MODULE_PATHNAME', 'ontodb_extent_in_support' LANGUAGE c STRICT;
CREATE FUNCTION ontodb.extent_in(extent integer, extents bytea, share float8) RETURNS boolean
    AS 'MODULE_PATHNAME', 'ontodb_extent_in' LANGUAGE c IMMUTABLE STRICT LEAKPROOF PARALLEL SAFE
    COST 0.1 SUPPORT ontodb.extent_in_support;

CREATE FUNCTION ontodb.refuse_update(class bigint, properties bigint[]) RETURNS bigint
    AS 'MODULE_PATHNAME', 'ontodb_refuse_update' LANGUAGE c STRICT;

CREATE FUNCTION ontodb.property_text(instance bigint, class bigint, property bigint, language text)
    RETURNS text AS 'MODULE_PATHNAME', 'ontodb_property_text' LANGUAGE c STABLE STRICT COST 1000;

-- A multilingual value is an object by language, or NULL when it has none.
CREATE FUNCTION ontodb.with_language(texts jsonb, language text, value jsonb) RETURNS jsonb
    LANGUAGE sql IMMUTABLE PARALLEL SAFE
    RETURN CASE WHEN value IS NULL THEN NULLIF(texts - language, '{}')
                ELSE jsonb_set(COALESCE(texts, '{}'), ARRAY[language], value) END;
CREATE FUNCTION ontodb.texts_in(texts jsonb, language text) RETURNS text[]
    LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE
    RETURN CASE WHEN texts ? language
                THEN ARRAY(SELECT jsonb_array_elements_text(texts -> language)) END;
