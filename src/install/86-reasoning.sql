-- What the reasoner stores. docs/reasoning.md gives the reasons.

-- The axioms in normal form; no row until a graph has been written. The version is their hash.
CREATE TABLE ontodb.rules (version bigint NOT NULL, encoded bytea NOT NULL);
ALTER TABLE ontodb.rules ALTER encoded SET STORAGE EXTERNAL;

-- The inferred hierarchy of classes: direct links, and links both ways between equivalents.
CREATE TABLE ontodb.subsumptions (
    sub bigint,
    super bigint,
    is_equivalence boolean NOT NULL,
    PRIMARY KEY (sub, super)
);
CREATE INDEX subsumptions_by_super ON ontodb.subsumptions (super, sub);

-- Hashes of what classifying read about individuals. A change to any of it classifies again.
CREATE TABLE ontodb.taxonomy_grounds (hashes bigint[] NOT NULL);

-- The hash is of the named classes. The atoms have a meaning only under that version of the rules.
CREATE TABLE ontodb.clusters (
    id bigint PRIMARY KEY,
    hash bigint NOT NULL,
    version bigint NOT NULL,
    atoms bigint[] NOT NULL
);
CREATE INDEX clusters_by_hash ON ontodb.clusters (hash, id);

CREATE TABLE ontodb.cluster_classes (cluster bigint, class bigint, PRIMARY KEY (cluster, class));
CREATE INDEX cluster_classes_by_class ON ontodb.cluster_classes (class, cluster);

CREATE TABLE ontodb.axiom_gaps (
    g bigint NOT NULL,
    s bigint NOT NULL,
    p bigint NOT NULL,
    o bigint NOT NULL,
    axiom text NOT NULL,
    reason text NOT NULL
);

CREATE TRIGGER touched AFTER INSERT OR UPDATE OR DELETE OR TRUNCATE ON ontodb.rules
    EXECUTE FUNCTION ontodb.catalog_touched();
CREATE TRIGGER touched AFTER INSERT OR UPDATE OR DELETE OR TRUNCATE ON ontodb.subsumptions
    EXECUTE FUNCTION ontodb.catalog_touched();
CREATE TRIGGER touched AFTER INSERT OR UPDATE OR DELETE OR TRUNCATE ON ontodb.taxonomy_grounds
    EXECUTE FUNCTION ontodb.catalog_touched();
CREATE TRIGGER touched AFTER INSERT OR UPDATE OR DELETE OR TRUNCATE ON ontodb.clusters
    EXECUTE FUNCTION ontodb.catalog_touched();
CREATE TRIGGER touched AFTER INSERT OR UPDATE OR DELETE OR TRUNCATE ON ontodb.cluster_classes
    EXECUTE FUNCTION ontodb.catalog_touched();

-- Each individual's cluster, in each graph. The default graph is 0.
CREATE FOREIGN TABLE ontodb_data.members (
    g bigint NOT NULL,
    id bigint NOT NULL,
    cluster bigint NOT NULL
) SERVER ontodb_segments;

CREATE TABLE ontodb_data.member_segments (
    fence bytea CONSTRAINT member_segments_ontodb_fence PRIMARY KEY,
    tuples bytea NOT NULL
);

CREATE TRIGGER ontodb_refuse BEFORE INSERT OR UPDATE OR DELETE OR TRUNCATE
    ON ontodb_data.member_segments EXECUTE FUNCTION ontodb.refuse_write();

SELECT pg_catalog.pg_extension_config_dump('ontodb.rules', '');
SELECT pg_catalog.pg_extension_config_dump('ontodb.subsumptions', '');
SELECT pg_catalog.pg_extension_config_dump('ontodb.taxonomy_grounds', '');
SELECT pg_catalog.pg_extension_config_dump('ontodb.clusters', '');
SELECT pg_catalog.pg_extension_config_dump('ontodb.cluster_classes', '');
SELECT pg_catalog.pg_extension_config_dump('ontodb.axiom_gaps', '');
SELECT pg_catalog.pg_extension_config_dump('ontodb_data.member_segments', '');

CREATE VIEW ontodb.unused_axioms AS
    SELECT axiom, reason, ontodb.text_of(g) AS graph, ontodb.text_of(s) AS subject FROM ontodb.axiom_gaps;
COMMENT ON VIEW ontodb.unused_axioms IS 'the axioms that the reasoner cannot fully use';

CREATE FUNCTION ontodb.check_consistency()
    RETURNS TABLE (kind text, subject text, facts text[], axiom text, graph text)
    LANGUAGE c VOLATILE ROWS 10 AS 'MODULE_PATHNAME', 'ontodb_check_consistency';
COMMENT ON FUNCTION ontodb.check_consistency IS 'the clashes of facts, and the unsatisfiable classes';
