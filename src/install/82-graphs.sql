-- The dictionary, and where loaded triples are stored. docs/graphs.md gives the reasons.

-- An id's two low bits are left for the kind of its term.
CREATE SEQUENCE ontodb.term_ids
    MINVALUE 100000000001000 MAXVALUE 199999999999996 INCREMENT 4;

CREATE TABLE ontodb_data.terms (
    id bigint PRIMARY KEY,
    term ontodb.term NOT NULL,
    number double precision,
    moment double precision
);
-- A term may be of any length. No dump holds the hashes, so they may differ between machines.
CREATE INDEX terms_by_hash ON ontodb_data.terms (ontodb.term_hash_extended(term, 0));
CREATE INDEX terms_by_number ON ontodb_data.terms (number) INCLUDE (id) WHERE number IS NOT NULL;
CREATE INDEX terms_by_moment ON ontodb_data.terms (moment) INCLUDE (id) WHERE moment IS NOT NULL;

-- The default graph's tables, ontodb_data.t<id>, each with the group that the layout made it for.
CREATE TABLE ontodb.triple_tables (
    id bigint PRIMARY KEY,
    predicate bigint NOT NULL,
    class bigint NOT NULL,
    is_shared boolean NOT NULL,
    partition bigint NOT NULL
);

-- The sources of triples. The class is 0 unless the predicate is rdf:type. Table 2 has the quads.
CREATE TABLE ontodb.placements (
    predicate bigint,
    class bigint,
    triple_table bigint,
    PRIMARY KEY (predicate, class, triple_table)
);
CREATE INDEX placements_by_table ON ontodb.placements (triple_table, predicate);

CREATE TRIGGER touched AFTER INSERT OR UPDATE OR DELETE OR TRUNCATE ON ontodb.triple_tables
    EXECUTE FUNCTION ontodb.catalog_touched();
CREATE TRIGGER touched AFTER INSERT OR UPDATE OR DELETE OR TRUNCATE ON ontodb.placements
    EXECUTE FUNCTION ontodb.catalog_touched();

-- Stands for the transaction that last wrote a graph; no row until one has.
CREATE TABLE ontodb.graph_version (writer bigint NOT NULL);

CREATE TABLE ontodb_data.graphs (id bigint PRIMARY KEY);

-- SQL reads segments through these foreign tables. Nothing is foreign but the format.
CREATE FUNCTION ontodb.wrapper_handler() RETURNS fdw_handler
    LANGUAGE c AS 'MODULE_PATHNAME', 'ontodb_wrapper_handler';
CREATE FOREIGN DATA WRAPPER ontodb_segments HANDLER ontodb.wrapper_handler;
CREATE SERVER ontodb_segments FOREIGN DATA WRAPPER ontodb_segments;

CREATE FOREIGN TABLE ontodb_data.triples (
    s bigint NOT NULL,
    p bigint NOT NULL,
    o bigint NOT NULL,
    inferred boolean NOT NULL,
    source bigint NOT NULL
) SERVER ontodb_segments;

CREATE FOREIGN TABLE ontodb_data.quads (
    s bigint NOT NULL,
    p bigint NOT NULL,
    o bigint NOT NULL,
    inferred boolean NOT NULL,
    g bigint NOT NULL
) SERVER ontodb_segments;

CREATE TABLE ontodb_data.quad_segments (
    fence bytea CONSTRAINT quad_segments_ontodb_fence PRIMARY KEY,
    tuples bytea NOT NULL
);

CREATE TRIGGER ontodb_refuse BEFORE INSERT OR UPDATE OR DELETE OR TRUNCATE
    ON ontodb_data.terms EXECUTE FUNCTION ontodb.refuse_write();
CREATE TRIGGER ontodb_refuse BEFORE INSERT OR UPDATE OR DELETE OR TRUNCATE
    ON ontodb_data.graphs EXECUTE FUNCTION ontodb.refuse_write();
CREATE TRIGGER ontodb_refuse BEFORE INSERT OR UPDATE OR DELETE OR TRUNCATE
    ON ontodb_data.quad_segments EXECUTE FUNCTION ontodb.refuse_write();

SELECT pg_catalog.pg_extension_config_dump('ontodb.term_ids', '');
SELECT pg_catalog.pg_extension_config_dump('ontodb.triple_tables', '');
SELECT pg_catalog.pg_extension_config_dump('ontodb.placements', '');
SELECT pg_catalog.pg_extension_config_dump('ontodb.graph_version', '');
SELECT pg_catalog.pg_extension_config_dump('ontodb_data.terms', '');
SELECT pg_catalog.pg_extension_config_dump('ontodb_data.graphs', '');
SELECT pg_catalog.pg_extension_config_dump('ontodb_data.quad_segments', '');

CREATE FUNCTION ontodb.term_of(id bigint) RETURNS ontodb.term
    LANGUAGE c STABLE STRICT PARALLEL SAFE COST 5 AS 'MODULE_PATHNAME', 'ontodb_term_of';
COMMENT ON FUNCTION ontodb.term_of IS 'the term that has an id';

-- Restricted, so that a result is spelt out by the leader, whose cache is warm.
CREATE FUNCTION ontodb.text_of(id bigint) RETURNS text
    LANGUAGE c STABLE STRICT PARALLEL RESTRICTED COST 5 AS 'MODULE_PATHNAME', 'ontodb_text_of';
COMMENT ON FUNCTION ontodb.text_of IS 'the IRI, label or lexical form of the term that has an id';

CREATE FUNCTION ontodb.id_of(ontodb.term) RETURNS bigint
    LANGUAGE c STABLE STRICT PARALLEL SAFE COST 10 AS 'MODULE_PATHNAME', 'ontodb_id_of';
COMMENT ON FUNCTION ontodb.id_of IS 'the id of a term';

CREATE FUNCTION ontodb.is_resource_support(internal) RETURNS internal
    LANGUAGE c STRICT AS 'MODULE_PATHNAME', 'ontodb_is_resource_support';

-- Whether the id is not that of a literal. A pipeline tests this itself.
CREATE FUNCTION ontodb.is_resource(id bigint) RETURNS boolean
    LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE SUPPORT ontodb.is_resource_support
    AS 'MODULE_PATHNAME', 'ontodb_is_resource';
