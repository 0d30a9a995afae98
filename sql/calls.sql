-- ontoql() and ontoql_json() in SQL, on test/fixtures/bearings.sql.
\set ECHO none
\getenv root PG_ABS_SRCDIR
\i :root/test/fixtures/bearings.sql
\set ECHO all

-- A new connection needs no preloading for real columns.
\connect
SET ontodb.namespace = 'http://example.org/bearings#';
SELECT ontoql($$ SELECT width, balls, uses FROM Ball_Bearing $$) \gdesc

-- Arguments are values. An untyped one takes the type that its place needs.
SELECT ontoql($$ SELECT oid FROM Bearing WHERE mass < $1 AND colour = $2 $$, '100', 'red');
SELECT ontoql($$ SELECT $1 AS value, $2 AS missing $$, '''; DROP TABLE x; --', NULL);
SELECT ontoql($$ SELECT name FROM Product WHERE oid = ANY ($1) ORDER BY 1 $$, ARRAY[11, 12]);
SELECT ontoql($$ SELECT $2 $$, 1);
SELECT p, b.* FROM unnest(ARRAY[11, 12]) AS p,
    ontoql($$ SELECT count(*) FROM Bearing WHERE used_in = $1 $$, p) AS b(bearings int);

-- Text that is known only at run time.
SELECT ontoql('SELECT oid, width FROM ' || 'Roller_Bearing ORDER BY 1');
SELECT ontoql_json('SELECT oid, uses, colour, colour[fr] FROM Ball_Bearing WHERE oid = ANY ($1) AND width < $2',
                   '[[31, 32], 7.5]');
SELECT ontoql_json('DELETE FROM Maker WHERE name = $1', '["nobody"]');
SELECT * FROM ontoql($$ SELECT oid, width FROM Bearing $$) AS b(oid bigint);
SELECT * FROM ontoql($$ SELECT width FROM Bearing $$) AS b(width date);

-- Cursors, subqueries, COPY and CREATE TABLE AS.
BEGIN;
DECLARE widths CURSOR FOR SELECT ontoql($$ SELECT oid, width FROM Bearing ORDER BY 1 $$);
FETCH 2 FROM widths;
COMMIT;
SELECT * FROM (SELECT ontoql($$ SELECT oid, name FROM Maker ORDER BY 1 $$)) AS makers LIMIT 1;
WITH makers AS (SELECT ontoql($$ SELECT oid, name FROM Maker ORDER BY 1 $$)) SELECT * FROM makers;
COPY (SELECT ontoql($$ SELECT oid, name FROM Maker ORDER BY 1 $$)) TO STDOUT (FORMAT csv, HEADER);
CREATE TABLE makers AS SELECT ontoql($$ SELECT oid, name FROM Maker $$);
SELECT name FROM makers WHERE oid = 2;
DROP TABLE makers;

-- A view and a prepared statement see later subclasses; the view keeps its columns and names.
CREATE VIEW bearings AS SELECT ontoql($$ SELECT * FROM Bearing $$);
PREPARE count_wider(float8) AS SELECT ontoql($$ SELECT count(*) FROM Bearing WHERE width > $1 $$, $1);
EXECUTE count_wider(16);
SELECT ontoql($$ CREATE #Class Needle_Bearing UNDER Bearing; ALTER #Class Bearing ADD bore REAL; CREATE EXTENT OF Needle_Bearing (width); INSERT INTO Needle_Bearing (oid, width) VALUES (51, 25) $$);
EXECUTE count_wider(16);
SELECT ontoql($$ SET NAMESPACE 'http://example.org/other#'; SET LANGUAGE fr $$);
SELECT * FROM bearings WHERE oid IN (31, 51) ORDER BY oid;
EXECUTE count_wider(16);
DROP VIEW bearings;

-- With no namespace, a statement is SQL.
SELECT ontoql($$ SET NAMESPACE NONE; CREATE TEMP TABLE notes (n int, note text); INSERT INTO notes VALUES (1, 'one'), (2, 'two'); SELECT * FROM notes $$);
SELECT ontoql($$ SELECT note FROM notes WHERE n = $1 $$, '2');
SELECT ontoql($$ SHOW ontodb.language $$);
SELECT ontoql(E'SELECT 1;\nSELECT nothing FROM notes');
SELECT ontoql($$ COMMIT $$);

SET client_min_messages = warning;
DROP EXTENSION ontodb CASCADE;
