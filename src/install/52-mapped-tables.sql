-- A user's own relations as extents, and columns in another unit. See docs/integration.md.

CREATE TABLE ontodb.mapped_tables (
    relation bigint PRIMARY KEY,
    tag bigint NOT NULL UNIQUE,
    class bigint NOT NULL,
    table_id regclass NOT NULL,
    is_hashed boolean NOT NULL
);

CREATE TABLE ontodb.mapped_keys (
    relation bigint,
    position bigint,
    column_name text NOT NULL,
    column_type regtype NOT NULL,
    PRIMARY KEY (relation, position)
);

CREATE TRIGGER touched AFTER INSERT OR UPDATE OR DELETE OR TRUNCATE ON ontodb.mapped_tables
    EXECUTE FUNCTION ontodb.catalog_touched();
CREATE TRIGGER touched AFTER INSERT OR UPDATE OR DELETE OR TRUNCATE ON ontodb.mapped_keys
    EXECUTE FUNCTION ontodb.catalog_touched();

SELECT pg_catalog.pg_extension_config_dump('ontodb.mapped_tables', '');
SELECT pg_catalog.pg_extension_config_dump('ontodb.mapped_keys', '');

CREATE FUNCTION ontodb.follow_ddl() RETURNS event_trigger
    LANGUAGE c AS 'MODULE_PATHNAME', 'ontodb_follow_ddl';
CREATE EVENT TRIGGER ontodb_follow ON ddl_command_end EXECUTE FUNCTION ontodb.follow_ddl();

-- Between keys and oids. None reads the catalog, so an index may hold them.

CREATE FUNCTION ontodb.key_oid(tag integer, key bigint) RETURNS bigint
    LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE AS 'MODULE_PATHNAME', 'ontodb_key_oid';
CREATE FUNCTION ontodb.hash_oid(tag integer, VARIADIC key "any") RETURNS bigint
    LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 50 AS 'MODULE_PATHNAME', 'ontodb_hash_oid';
CREATE FUNCTION ontodb.oid_key(oid bigint) RETURNS bigint
    LANGUAGE c IMMUTABLE STRICT LEAKPROOF PARALLEL SAFE AS 'MODULE_PATHNAME', 'ontodb_oid_key';
CREATE FUNCTION ontodb.oid_key(tag integer, oid bigint) RETURNS bigint
    LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE AS 'MODULE_PATHNAME', 'ontodb_tagged_oid_key';
CREATE FUNCTION ontodb.oid_keys(tag integer, oids bigint[]) RETURNS bigint[]
    LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE
    RETURN ARRAY(SELECT ontodb.oid_key(tag, oid) FROM unnest(oids) AS oid);

-- What writes to mapped relations call.

CREATE FUNCTION ontodb.referenced_key(class bigint, oid bigint, key_type anyelement)
    RETURNS anyelement LANGUAGE c VOLATILE AS 'MODULE_PATHNAME', 'ontodb_referenced_key';
CREATE FUNCTION ontodb.check_value(oid bigint, property bigint, value "any") RETURNS integer
    LANGUAGE c VOLATILE AS 'MODULE_PATHNAME', 'ontodb_check_value';
CREATE FUNCTION ontodb.note_write(oid bigint, is_deleted boolean) RETURNS integer
    LANGUAGE c VOLATILE AS 'MODULE_PATHNAME', 'ontodb_note_write';
CREATE FUNCTION ontodb.refuse_change(class bigint, reason text) RETURNS integer
    LANGUAGE c VOLATILE STRICT AS 'MODULE_PATHNAME', 'ontodb_refuse_change';

-- Columns of another unit or number type than their property's.

CREATE FUNCTION ontodb.rescale(stored float8, multiplier float8, shift float8, divisor float8)
    RETURNS float8 LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE AS 'MODULE_PATHNAME', 'ontodb_rescale';
CREATE FUNCTION ontodb.unscale(value float8, multiplier float8, shift float8, divisor float8)
    RETURNS float8 LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE AS 'MODULE_PATHNAME', 'ontodb_unscale';
CREATE FUNCTION ontodb.unscale_bound(value float8, multiplier float8, shift float8, divisor float8,
                                     is_upper boolean) RETURNS float8
    LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10 AS 'MODULE_PATHNAME', 'ontodb_unscale_bound';

-- A converted decimal keeps 18 digits, which hides the remainder of a division.
CREATE FUNCTION ontodb.decimal_places(value numeric) RETURNS integer
    LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE
    RETURN CASE WHEN value = 0 OR scale(value) IS NULL THEN 18
                ELSE 17 - floor(log(abs(value)::float8))::integer END;
CREATE FUNCTION ontodb.significant(value numeric) RETURNS numeric
    LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE
    RETURN trim_scale(round(value, GREATEST(ontodb.decimal_places(value), 0)));
CREATE FUNCTION ontodb.decimal_bound(value numeric, is_upper boolean) RETURNS numeric
    LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE
    RETURN value + sign(CASE WHEN is_upper THEN abs(value) ELSE -abs(value) END)
                   * ('4.99e-' || GREATEST(ontodb.decimal_places(value), 0) + 1)::numeric;

CREATE FUNCTION ontodb.integer_bound(value numeric, is_upper boolean) RETURNS bigint
    LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE
    RETURN LEAST(GREATEST(CASE WHEN is_upper THEN floor(value) ELSE ceil(value) END, -9e18), 9e18);

CREATE FUNCTION ontodb.exact_decimal(value float8) RETURNS numeric
    LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10 AS 'MODULE_PATHNAME', 'ontodb_exact_decimal';
CREATE FUNCTION ontodb.whole_number(value numeric) RETURNS bigint
    LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE AS 'MODULE_PATHNAME', 'ontodb_whole_number';
CREATE FUNCTION ontodb.whole_numbers(items numeric[]) RETURNS bigint[]
    LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE
    RETURN ARRAY(SELECT ontodb.whole_number(item)
                 FROM unnest(items) WITH ORDINALITY AS u (item, place) ORDER BY place);
