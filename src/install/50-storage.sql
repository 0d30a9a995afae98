-- Where instances are stored. docs/storage.md gives the reasons.

CREATE TABLE ontodb.relations (
    id bigint PRIMARY KEY,
    ontology bigint NOT NULL,
    kind text NOT NULL,
    schema_name text NOT NULL,
    table_name text NOT NULL
);
CREATE INDEX relations_by_ontology ON ontodb.relations (ontology, id);

-- Position 0 is the source of a class's instances; the later ones are those of its properties.
CREATE TABLE ontodb.sources (
    class bigint,
    position bigint,
    relation bigint NOT NULL,
    extent_number bigint NOT NULL,
    property bigint,
    column_name text NOT NULL,
    is_dropped boolean NOT NULL,
    unit text,
    column_type regtype, -- in a mapped relation
    refers_to bigint,    -- the class whose keys such a column holds
    PRIMARY KEY (class, position)
);
CREATE INDEX sources_by_relation ON ontodb.sources (relation, position, class);
CREATE INDEX sources_by_property ON ontodb.sources (property, relation);

CREATE TABLE ontodb.indexes (
    id bigint PRIMARY KEY,
    class bigint NOT NULL,
    is_unique boolean NOT NULL,
    properties bigint[] NOT NULL
);
CREATE INDEX indexes_by_class ON ontodb.indexes (class, id);

CREATE TRIGGER touched AFTER INSERT OR UPDATE OR DELETE OR TRUNCATE ON ontodb.relations
    EXECUTE FUNCTION ontodb.catalog_touched();
CREATE TRIGGER touched AFTER INSERT OR UPDATE OR DELETE OR TRUNCATE ON ontodb.sources
    EXECUTE FUNCTION ontodb.catalog_touched();
CREATE TRIGGER touched AFTER INSERT OR UPDATE OR DELETE OR TRUNCATE ON ontodb.indexes
    EXECUTE FUNCTION ontodb.catalog_touched();

CREATE SEQUENCE ontodb.extent_numbers AS integer;

-- Far above the small oids that scripts give, so that such a script loads into any database.
CREATE SEQUENCE ontodb.instance_oids START 1000000001 CACHE 64;

-- A hash index, unlike a btree, takes an IRI of any length.
CREATE TABLE ontodb_data.instances (
    oid bigint PRIMARY KEY,
    class bigint NOT NULL,
    iri text,
    EXCLUDE USING hash (iri WITH =) WHERE (iri IS NOT NULL)
);

-- A unique index spans tables, so its keys are gathered here.
CREATE TABLE ontodb_data.unique_keys (
    index_id bigint,
    key bytea,
    oid bigint NOT NULL,
    PRIMARY KEY (index_id, key)
);

SELECT pg_catalog.pg_extension_config_dump('ontodb.relations', '');
SELECT pg_catalog.pg_extension_config_dump('ontodb.sources', '');
SELECT pg_catalog.pg_extension_config_dump('ontodb.indexes', '');
SELECT pg_catalog.pg_extension_config_dump('ontodb.extent_numbers', '');
SELECT pg_catalog.pg_extension_config_dump('ontodb.instance_oids', '');
SELECT pg_catalog.pg_extension_config_dump('ontodb_data.instances', '');
SELECT pg_catalog.pg_extension_config_dump('ontodb_data.unique_keys', '');

CREATE FUNCTION ontodb.next_oid() RETURNS bigint
    LANGUAGE c VOLATILE AS 'MODULE_PATHNAME', 'ontodb_next_oid';
COMMENT ON FUNCTION ontodb.next_oid IS 'an oid that no instance has';

CREATE FUNCTION ontodb.next_count(property bigint) RETURNS bigint
    LANGUAGE c VOLATILE STRICT AS 'MODULE_PATHNAME', 'ontodb_next_count';
COMMENT ON FUNCTION ontodb.next_count IS 'the next value of a COUNTTYPE property';
