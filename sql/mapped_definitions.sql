-- What can be mapped, by whom, and what plain DDL may then do to the table.
CREATE EXTENSION ontodb;
\set SHOW_CONTEXT never
\set VERBOSITY terse
\pset null NULL
SET ontodb.namespace = 'http://example.org/mapped';

CREATE SCHEMA erp;
CREATE DOMAIN erp.positive AS integer CHECK (VALUE > 0);
CREATE TABLE erp.parts (id bigint, kind integer, size erp.positive, label varchar(8) COLLATE "C",
                        note text, missing integer);
INSERT INTO erp.parts VALUES (1, 7, 10, 'b', 'long text', NULL), (-2, 7, 20, 'B', NULL, 1);
CREATE TEMP TABLE scratch (id integer);
CREATE SEQUENCE erp.numbers;
SELECT ontoql($$
    CREATE #Class Maker;
    CREATE #Class Part (PROPERTIES (size INT, label STRING, note VARCHAR(4), maker REF(Maker),
                                    serial COUNTTYPE, small INT CHECK (small < 15)));
    CREATE #Class Needy UNDER Part (PROPERTIES (needed INT NOT NULL)) $$);

SELECT ontoql($$ CREATE EXTENT OF Part (size) TABLE erp.nothing (size) KEY id $$);
SELECT ontoql($$ CREATE EXTENT OF Part (size) TABLE erp.numbers (last_value) KEY last_value $$);
SELECT ontoql($$ CREATE EXTENT OF Part (size) TABLE scratch (id) KEY id $$);
SELECT ontoql($$ CREATE EXTENT OF Part (size) TABLE ontodb_data.instances (class) KEY class $$);
SELECT ontoql($$ CREATE EXTENT OF Part (size) TABLE erp.parts (ctid) KEY id $$);
SELECT ontoql($$ CREATE EXTENT OF Part (size) TABLE erp.parts (label) KEY id $$);
SELECT ontoql($$ CREATE EXTENT OF Part (size) TABLE erp.parts (size) KEY (id, id) $$);
SELECT ontoql($$ CREATE EXTENT OF Part (size) TABLE erp.parts (size) KEY kind $$);
SELECT ontoql($$ CREATE EXTENT OF Part (size) TABLE erp.parts (size) KEY missing $$);
SELECT ontoql($$ CREATE EXTENT OF Part (maker) TABLE erp.parts (kind) KEY id $$);
SELECT ontoql($$ CREATE EXTENT OF Part (serial) TABLE erp.parts (id) KEY id $$);
-- The rows that are there must be good instances.
SELECT ontoql($$ CREATE EXTENT OF Part (note) TABLE erp.parts (note) KEY id $$);
SELECT ontoql($$ CREATE EXTENT OF Part (small) TABLE erp.parts (size) KEY id $$);
SELECT ontoql($$ CREATE EXTENT OF Needy (needed) TABLE erp.parts (missing) KEY id $$);
SELECT ontoql($$ CREATE EXTENT OF Needy (size) TABLE erp.parts (size) KEY id $$);
SELECT count(*) FROM ontodb.relations;

-- The table's own privileges apply, to the definer and to each reader.
CREATE ROLE regress_mapper;
GRANT USAGE ON SCHEMA erp TO regress_mapper;
SELECT ontodb.grant_access('regress_mapper', 'define');
SET ROLE regress_mapper;
SELECT ontoql($$ CREATE EXTENT OF Part (size) TABLE erp.parts (size) KEY id $$);
RESET ROLE;
SELECT ontoql($$ CREATE EXTENT OF Part (size) TABLE erp.parts (size) KEY id;
                 ALTER EXTENT OF Part ADD label $$);
SELECT ontodb.revoke_access('regress_mapper'), ontodb.grant_access('regress_mapper', 'write');
SET ROLE regress_mapper;
SELECT ontoql($$ SELECT size FROM Part $$);
RESET ROLE;
GRANT SELECT ON erp.parts TO regress_mapper;
ALTER TABLE erp.parts ENABLE ROW LEVEL SECURITY;
CREATE POLICY small ON erp.parts USING (size < 15);
SET ROLE regress_mapper;
SELECT ontoql($$ SELECT size FROM Part $$);
SELECT ontoql($$ DELETE FROM Part $$);
RESET ROLE;

SELECT ontoql($$ SELECT oid, size, pg_typeof(size) AS type FROM Part WHERE label = 'B' $$);
SELECT ontoql($$ SELECT label FROM Part WHERE label > 'B' COLLATE "POSIX" $$);
SELECT ontoql($$ UPDATE Part SET label = 'much too long' $$);
SELECT ontoql($$ CREATE UNIQUE INDEX ON Part (label) $$);
-- An index on the class leaves the table alone.
SELECT ontoql($$ CREATE INDEX ON Part (size) $$);
SELECT count(*) FROM pg_index WHERE indrelid = 'erp.parts'::regclass;

-- A column that holds a class's keys keeps the class in its property's range.
CREATE TABLE erp.kinds AS SELECT 7 AS id;
SELECT ontoql($$ CREATE #Class Kind;
                 CREATE EXTENT OF Kind () TABLE erp.kinds KEY id;
                 CREATE #AposterioriCaseof Kind CASEOF Maker;
                 ALTER EXTENT OF Part ADD maker COLUMN kind $$);
SELECT ontoql($$ SELECT typeOf(maker).#name, count(*) FROM Part GROUP BY 1 $$);
SELECT ontoql($$ DROP #AposterioriCaseof Kind CASEOF Maker $$);
SELECT ontoql($$ DROP EXTENT OF Kind CASCADE $$);

-- A key that outgrows an oid is an error, and never another instance's oid.
BEGIN;
INSERT INTO erp.parts (id) VALUES (2251799813685248);
SELECT ontoql($$ SELECT oid FROM Part $$);
ROLLBACK;

-- What the extent uses cannot be dropped or given another type, by any route.
DROP TABLE erp.parts;
ALTER TABLE erp.parts DROP size CASCADE;
ALTER TABLE erp.parts DROP id;
ALTER TABLE erp.parts ALTER id TYPE text;
SET client_min_messages = warning;
DROP DOMAIN erp.positive CASCADE;
DROP SCHEMA erp CASCADE;
ALTER TABLE erp.parts DROP note, ALTER label TYPE varchar(20);

-- Renames are followed, even those of an owner who has no access to ontodb.
SELECT ontodb.revoke_access('regress_mapper');
ALTER TABLE erp.parts OWNER TO regress_mapper;
GRANT CREATE ON SCHEMA erp TO regress_mapper;
SET ROLE regress_mapper;
ALTER TABLE erp.parts RENAME TO "Old Parts";
ALTER TABLE erp."Old Parts" RENAME id TO "Key";
ALTER TABLE erp."Old Parts" RENAME size TO "select";
CREATE TABLE erp.parts (id bigint, size integer);
RESET ROLE;
ALTER SCHEMA erp RENAME TO archive;
SELECT ontoql($$ UPDATE Part SET label = 'much too long' WHERE size = 20 RETURNING oid, label $$);
DROP OWNED BY regress_mapper;

SELECT ontoql($$ ALTER EXTENT OF Part DROP label $$);
SELECT label FROM archive."Old Parts" ORDER BY "Key";
ALTER TABLE archive."Old Parts" DROP label;
SELECT ontoql($$ DROP EXTENT OF Part $$);
DROP SCHEMA archive CASCADE;

DROP EXTENSION ontodb CASCADE;
DROP ROLE regress_mapper;
