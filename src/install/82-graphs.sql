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

-- The sources of triples. The class is 0 unless the predicate is rdf:type. Table 2 is the quads.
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

-- The transaction that last wrote a graph; no row until one has.
CREATE TABLE ontodb.graph_version (writer bigint NOT NULL);

CREATE TABLE ontodb_data.graphs (id bigint PRIMARY KEY);

CREATE TABLE ontodb_data.quads (
    s bigint,
    p bigint,
    o bigint,
    inferred boolean NOT NULL,
    g bigint,
    CONSTRAINT quads_ontodb_pso PRIMARY KEY (p, s, o, g)
);
CREATE INDEX quads_ontodb_pos ON ontodb_data.quads (p, o, s, g);
CREATE INDEX quads_ontodb_gpso ON ontodb_data.quads (g, p, s, o);
CREATE INDEX quads_ontodb_s ON ontodb_data.quads (s);
CREATE STATISTICS ontodb_data.quads_ontodb_po (mcv) ON p, o FROM ontodb_data.quads;

CREATE TRIGGER ontodb_refuse BEFORE INSERT OR UPDATE OR DELETE OR TRUNCATE
    ON ontodb_data.terms EXECUTE FUNCTION ontodb.refuse_write();
CREATE TRIGGER ontodb_refuse BEFORE INSERT OR UPDATE OR DELETE OR TRUNCATE
    ON ontodb_data.graphs EXECUTE FUNCTION ontodb.refuse_write();
CREATE TRIGGER ontodb_refuse BEFORE INSERT OR UPDATE OR DELETE OR TRUNCATE
    ON ontodb_data.quads EXECUTE FUNCTION ontodb.refuse_write();

SELECT pg_catalog.pg_extension_config_dump('ontodb.term_ids', '');
SELECT pg_catalog.pg_extension_config_dump('ontodb.triple_tables', '');
SELECT pg_catalog.pg_extension_config_dump('ontodb.placements', '');
SELECT pg_catalog.pg_extension_config_dump('ontodb.graph_version', '');
SELECT pg_catalog.pg_extension_config_dump('ontodb_data.terms', '');
SELECT pg_catalog.pg_extension_config_dump('ontodb_data.graphs', '');
SELECT pg_catalog.pg_extension_config_dump('ontodb_data.quads', '');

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
