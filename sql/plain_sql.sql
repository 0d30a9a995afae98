-- Plain SQL on a data table either keeps the catalog true or is refused.
CREATE EXTENSION ontodb;
\set SHOW_CONTEXT never
\pset null NULL
SET ontodb.namespace = 'http://example.org/plain';

CREATE FUNCTION pg_temp.table_of(name text) RETURNS text LANGUAGE sql AS $$
    SELECT format('%I.%I', r.schema_name, r.table_name)
    FROM ontodb.relations AS r JOIN ontodb.sources AS s ON s.relation = r.id AND s.position = 0
    JOIN ontodb.concepts AS c ON c.id = s.class WHERE c.declared_name = name $$;

SELECT ontoql($$
    CREATE #Class Maker (PROPERTIES (motto MULTILINGUAL STRING));
    CREATE #Class Part (PROPERTIES (maker REF(Maker)));
    CREATE #Class Note (PROPERTIES (body STRING));
    CREATE EXTENT OF Maker (motto);
    INSERT INTO Maker (oid) VALUES (1) $$);
SET ontodb.dedicated_extents = 1;
SELECT ontoql($$ CREATE EXTENT OF Part (maker); CREATE EXTENT OF Note (body) $$);
SELECT pg_temp.table_of('Maker') AS makers, pg_temp.table_of('Part') AS shared \gset
SELECT class AS part, extent_number AS part_extent FROM ontodb.sources WHERE column_name = 'v1' \gset
SELECT class AS note, extent_number AS note_extent FROM ontodb.sources WHERE column_name = 'v2' \gset
SELECT column_name AS motto FROM ontodb.sources WHERE column_name LIKE 'p%' \gset

-- Rows written by SQL are instances. One statement may write a referrer and its target.
WITH maker AS (INSERT INTO :makers VALUES (2, NULL, '{"en": "Onward"}'))
INSERT INTO :shared (rid, class, extent, v1) VALUES (3, :part, :part_extent, 2);
WITH part AS (INSERT INTO :shared (rid, class, extent, v1) VALUES (5, :part, :part_extent, 4))
INSERT INTO :makers VALUES (4);
SELECT ontoql($$ SELECT oid, maker, maker.motto FROM Part ORDER BY oid $$);

-- They are checked like any others.
UPDATE :makers SET rid = 9 WHERE rid = 1;
UPDATE :makers SET :motto = '"Onward"';
UPDATE :makers SET :motto = '{"en": 1}';
UPDATE :makers SET :motto = '{"EN": "Onward"}';
UPDATE :shared SET class = :note, extent = :note_extent, v1 = NULL WHERE rid = 3;
UPDATE :shared SET extent = 0;
UPDATE :shared SET v2 = 'stray' WHERE rid = 3;
INSERT INTO :shared (class, extent) VALUES (7, :part_extent);
DELETE FROM :makers WHERE rid = 2;
TRUNCATE :makers;
DELETE FROM ontodb_data.instances;

-- A referrer and its target may go together, in either order.
WITH maker AS (DELETE FROM :makers WHERE rid = 2) DELETE FROM :shared WHERE rid = 3;
WITH part AS (DELETE FROM :shared WHERE rid = 5) DELETE FROM :makers WHERE rid = 4;
SELECT oid FROM ontodb_data.instances;

-- Within one table, the primary key refuses a repeated oid.
\set VERBOSITY sqlstate
INSERT INTO :makers VALUES (1);

-- DDL that the catalog would not know of is refused,
DROP TABLE :makers;
ALTER TABLE :makers RENAME TO makers;
ALTER TABLE :makers SET SCHEMA public;
ALTER TABLE :makers DROP :motto;
ALTER TABLE :makers RENAME :motto TO motto;
ALTER TABLE :makers ALTER :motto TYPE text;
ALTER TABLE :makers ADD extra int;
ALTER TABLE :makers SET UNLOGGED;
ALTER TABLE :makers DISABLE TRIGGER ALL;
ALTER TABLE :makers DISABLE TRIGGER ontodb_insert;
DROP TRIGGER ontodb_delete ON :makers;
CREATE TABLE heir () INHERITS (:makers);
CREATE RULE ignore AS ON INSERT TO :makers DO INSTEAD NOTHING;
ALTER EXTENSION ontodb ADD TABLE :makers;
ALTER SCHEMA ontodb_data RENAME TO data;
SELECT conname AS key FROM pg_constraint WHERE conrelid = :'makers'::regclass \gset
ALTER TABLE :makers DROP CONSTRAINT :"key";
\set extent_index :shared _ontodb_extent
DROP INDEX :extent_index;

-- and the rest is allowed.
CREATE INDEX by_iri ON :makers (iri);
CLUSTER :makers USING by_iri;
DROP INDEX ontodb_data.by_iri;
ALTER TABLE :makers SET (fillfactor = 80), ADD CONSTRAINT small CHECK (rid < 100);
ALTER TABLE :makers DROP CONSTRAINT small;
VACUUM (FULL, ANALYZE) :makers;
SELECT ontoql($$ SELECT oid FROM Maker $$);

-- The trigger function serves no other table.
CREATE TEMP TABLE e1000 (rid bigint);
CREATE TRIGGER t AFTER INSERT ON e1000 REFERENCING NEW TABLE AS n EXECUTE FUNCTION ontodb.rows_changed();
INSERT INTO e1000 VALUES (1);

SET client_min_messages = warning;
DROP EXTENSION ontodb CASCADE;
