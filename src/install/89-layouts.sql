-- The choice of layout, and what the ufo layouts need. docs/layouts.md gives the reasons.

-- No row until a layout has been set. A reader's snapshot must show the version.
CREATE TABLE ontodb.layout_choice (name text NOT NULL, version bigint NOT NULL);

-- The classes whose instances are endurants or perdurants.
CREATE TABLE ontodb.layout_roots (iri text NOT NULL, kind text NOT NULL, is_built_in boolean NOT NULL);

WITH named (kind, in_gufo, in_ufo) AS (VALUES
    ('endurant', '{Endurant, Object, Aspect}'::text[], '{Endurant, Object, Agent, Trope}'::text[]),
    ('perdurant', '{Event, Situation}', '{Perdurant, Event, Action, Situation, ObjectSnapshot}'))
INSERT INTO ontodb.layout_roots
SELECT 'http://purl.org/nemo/gufo#' || name, kind, true FROM named, unnest(in_gufo) AS name
UNION
SELECT 'http://onto.fel.cvut.cz/ontologies/ufo/' || spelling, kind, true
FROM named, unnest(in_ufo) AS name,
     unnest(ARRAY[name, lower(name COLLATE "C"),
                  lower(regexp_replace(name COLLATE "C", '(.)([A-Z])', '\1-\2'))]) AS spelling
ORDER BY 2, 1;

-- Under ufo_property: each partition's ontodb_data.t<id>, and the columns that may be read.
CREATE TABLE ontodb.property_tables (partition bigint PRIMARY KEY, id bigint NOT NULL);
CREATE TABLE ontodb.property_columns (
    property_table bigint,
    predicate bigint,
    PRIMARY KEY (property_table, predicate)
);

CREATE TRIGGER touched AFTER INSERT OR UPDATE OR DELETE OR TRUNCATE ON ontodb.layout_choice
    EXECUTE FUNCTION ontodb.catalog_touched();
CREATE TRIGGER touched AFTER INSERT OR UPDATE OR DELETE OR TRUNCATE ON ontodb.layout_roots
    EXECUTE FUNCTION ontodb.catalog_touched();
CREATE TRIGGER touched AFTER INSERT OR UPDATE OR DELETE OR TRUNCATE ON ontodb.property_tables
    EXECUTE FUNCTION ontodb.catalog_touched();
CREATE TRIGGER touched AFTER INSERT OR UPDATE OR DELETE OR TRUNCATE ON ontodb.property_columns
    EXECUTE FUNCTION ontodb.catalog_touched();

SELECT pg_catalog.pg_extension_config_dump('ontodb.layout_choice', '');
SELECT pg_catalog.pg_extension_config_dump('ontodb.layout_roots', 'WHERE NOT is_built_in');
SELECT pg_catalog.pg_extension_config_dump('ontodb.property_tables', '');
SELECT pg_catalog.pg_extension_config_dump('ontodb.property_columns', '');

CREATE FUNCTION ontodb.set_layout(layout text) RETURNS void
    LANGUAGE c VOLATILE AS 'MODULE_PATHNAME', 'ontodb_set_layout';
COMMENT ON FUNCTION ontodb.set_layout IS 'moves the loaded RDF to a layout';

CREATE FUNCTION ontodb.current_layout() RETURNS text
    LANGUAGE sql STABLE PARALLEL SAFE
    RETURN coalesce((SELECT name FROM ontodb.layout_choice), 'hierarchy');
COMMENT ON FUNCTION ontodb.current_layout IS 'the layout of the loaded RDF';

CREATE FUNCTION ontodb.add_layout_root(iri text, kind text) RETURNS void
    LANGUAGE c VOLATILE AS 'MODULE_PATHNAME', 'ontodb_add_layout_root';
COMMENT ON FUNCTION ontodb.add_layout_root IS 'makes the instances of a class endurants or perdurants';

CREATE FUNCTION ontodb.drop_layout_root(iri text) RETURNS void
    LANGUAGE c VOLATILE AS 'MODULE_PATHNAME', 'ontodb_drop_layout_root';
COMMENT ON FUNCTION ontodb.drop_layout_root IS 'undoes add_layout_root()';

CREATE VIEW ontodb.layout_tables AS
    SELECT ('ontodb_data.t' || id)::regclass AS relation,
           CASE WHEN ontodb.current_layout() LIKE 'ufo%'
                THEN ('{neither, endurant, perdurant, both}'::text[])[partition + 1] END AS kind,
           holds, id AS source
    FROM (SELECT id, partition,
                 CASE WHEN NOT is_shared THEN ontodb.text_of(coalesce(nullif(class, 0), predicate))
                      WHEN predicate <> 0 THEN 'types' ELSE 'triples' END
          FROM ontodb.triple_tables
          UNION ALL
          SELECT id, partition, 'a row for each subject' FROM ontodb.property_tables)
         AS tables (id, partition, holds);
COMMENT ON VIEW ontodb.layout_tables IS 'the tables that the layout has made for the default graph';
