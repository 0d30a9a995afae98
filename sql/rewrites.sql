-- What the compiler does to a query, on test/fixtures/bearings.sql.
\set ECHO none
\getenv root PG_ABS_SRCDIR
\i :root/test/fixtures/bearings.sql
\set ECHO all
\pset format unaligned
\pset tuples_only on
CREATE FUNCTION pg_temp.steps(query text) RETURNS SETOF text LANGUAGE sql AS
$$ SELECT regexp_replace(line, '\m([ep])\d+', '\1N', 'g') FROM ontodb.explain(query) AS line $$;

-- An extent that lacks a tested property is not read, unless the test allows NULL.
SELECT pg_temp.steps('SELECT width FROM Bearing WHERE mass < 100');
SELECT line FROM ontodb.explain('SELECT 1 FROM Bearing WHERE mass IS NULL OR mass < 9') AS line
WHERE line LIKE '%drop extent%';

-- Paths with a common prefix share its join.
SELECT pg_temp.steps('SELECT used_in.name, used_in.maker.name FROM Ball_Bearing');

-- A filter moves into the branches of a union.
SELECT pg_temp.steps('SELECT oid FROM Bearing WHERE width > $1');

-- What no outer query reads is neither joined nor scanned.
SELECT pg_temp.steps('SELECT width FROM (SELECT width, mass, used_in.name FROM Ball_Bearing) AS b');

-- A write to several tables is one statement.
SELECT pg_temp.steps('DELETE FROM Bearing WHERE width = 0');
SELECT ontodb.explain('CREATE #Class Seal');

SET client_min_messages = warning;
DROP EXTENSION ontodb CASCADE;
