-- SQL's SELECT over classes, on test/fixtures/bearings.sql.
\set ECHO none
\getenv root PG_ABS_SRCDIR
\i :root/test/fixtures/bearings.sql
\set ECHO all

-- Joins.
SELECT ontoql($$ SELECT p.name, b.oid FROM Product p LEFT JOIN Ball_Bearing b ON b.used_in = p ORDER BY 1, 2 $$);
SELECT ontoql($$ SELECT p.name, typeOf(b).#name FROM Ball_Bearing b FULL JOIN Product p ON b.used_in = p.oid ORDER BY 1, 2 $$);
SELECT ontoql($$ SELECT m.name, b.oid FROM Roller_Bearing b RIGHT JOIN Maker m ON b.used_in.maker = m ORDER BY 1 $$);
SELECT ontoql($$ SELECT used_in, a.oid, b.oid FROM Ball_Bearing a JOIN Roller_Bearing b USING (used_in) $$);
SELECT ontoql($$ SELECT * FROM (SELECT used_in, mass FROM Ball_Bearing) a NATURAL JOIN (SELECT used_in, width FROM Roller_Bearing) b $$);
SELECT ontoql($$ SELECT name FROM Product, Maker $$);

-- Groups. A path from a key needs no key of its own.
SELECT ontoql($$ SELECT used_in.name, count(*), max(width) FROM Bearing GROUP BY used_in HAVING count(*) < 3 ORDER BY 2 DESC, 1 $$);
SELECT ontoql($$ SELECT width > 14 AS wide, avg(mass), count(*) FILTER (WHERE mass IS NULL) AS unweighed FROM Bearing GROUP BY wide ORDER BY wide $$);
SELECT ontoql($$ SELECT string_agg(DISTINCT used_in.name, ', ' ORDER BY used_in.name), percentile_cont(0.5) WITHIN GROUP (ORDER BY width) FROM Bearing $$);
SELECT ontoql($$ SELECT p.name, (SELECT count(*) FROM Bearing WHERE used_in = p) FROM Product p GROUP BY p ORDER BY 1 $$);
SELECT ontoql($$ SELECT width, count(*) FROM Bearing $$);
SELECT ontoql($$ SELECT oid FROM Bearing WHERE count(*) > 1 $$);
SELECT ontoql($$ SELECT sum(count(*)) FROM Bearing $$);

-- Subqueries.
SELECT ontoql($$ SELECT name FROM Product p WHERE NOT EXISTS (SELECT * FROM Ball_Bearing b WHERE b.used_in = p) $$);
SELECT ontoql($$ SELECT oid FROM Bearing WHERE width >= ALL (SELECT width FROM Ball_Bearing) ORDER BY oid $$);
SELECT ontoql($$ SELECT name, ARRAY(SELECT oid FROM Bearing WHERE used_in = p ORDER BY 1) FROM Product p ORDER BY 1 $$);
SELECT ontoql($$ SELECT s.p.name, n FROM (SELECT used_in AS p, count(*) AS n FROM Bearing GROUP BY 1) s ORDER BY 1 $$);
SELECT ontoql($$ SELECT p.name, w.width FROM Product p, LATERAL (SELECT width FROM Bearing WHERE used_in = p ORDER BY 1 DESC LIMIT 1) w ORDER BY 1 $$);
SELECT ontoql($$ SELECT oid FROM Ball_Bearing WHERE (balls, width) IN (SELECT 7, min(width) FROM Bearing) $$);
SELECT ontoql($$ WITH wide AS (SELECT b FROM Bearing b WHERE width > 15) SELECT b.width FROM wide ORDER BY 1 $$);
SELECT ontoql($$ WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 3) SELECT i FROM n $$);

-- Set operations, order and limits.
SELECT ontoql($$ SELECT used_in FROM Ball_Bearing INTERSECT SELECT used_in FROM Roller_Bearing $$);
SELECT ontoql($$ SELECT used_in FROM Bearing EXCEPT ALL SELECT oid FROM Product ORDER BY 1 $$);
SELECT ontoql($$ SELECT NULL AS n UNION SELECT balls FROM Ball_Bearing ORDER BY n NULLS FIRST $$);
SELECT ontoql($$ SELECT DISTINCT balls FROM Ball_Bearing ORDER BY balls DESC $$);
SELECT ontoql($$ SELECT DISTINCT ON (balls) balls, oid FROM Ball_Bearing ORDER BY balls, mass DESC $$);
SELECT ontoql($$ SELECT count(*) FROM (SELECT DISTINCT used_in, 1 FROM Bearing) s $$);
SELECT ontoql($$ SELECT oid, rank() OVER (ORDER BY width DESC) FROM Bearing ORDER BY width LIMIT 2 OFFSET 1 $$);
SELECT ontoql($$ VALUES (2, 'b'), (1.5, 'a') ORDER BY 1 $$);
SELECT ontoql($$ SELECT name FROM Maker UNION SELECT width FROM Bearing $$);

-- Expressions.
SELECT ontoql($$ SELECT oid FROM Bearing WHERE width BETWEEN 14 AND 17 AND oid NOT IN (32, 99) AND used_in.name ILIKE 'g%' $$);
SELECT ontoql($$ SELECT CASE balls WHEN 7 THEN 'seven' ELSE 'other' END, CAST(mass AS INT) || ' g' AS mass, coalesce(colour, '-') FROM Ball_Bearing ORDER BY oid $$);
SELECT ontoql($$ SELECT round(1.256, 2), extract(year FROM DATE '2024-05-01') AS year, '7'::numeric(3, 1), 'abc'::varchar(2), -2 ^ 2 AS power, nullif(1, 1) $$);
SELECT ontoql($$ SELECT oid FROM Bearing WHERE mass = 'heavy' $$);
SELECT ontoql($$ SELECT oid FROM Bearing WHERE colour > 3 $$);
SELECT ontoql($$ SELECT oid FROM Bearing WHERE mass $$);
SELECT ontoql($$ SELECT lower(mass) FROM Bearing $$);

-- SQL's tables and functions.
CREATE TABLE stock (oid bigint, quantity int);
INSERT INTO stock VALUES (31, 400), (41, 12);
SELECT ontoql($$ SELECT oid, width, quantity FROM Bearing JOIN stock USING (oid) ORDER BY oid $$);
SELECT ontoql($$ SELECT DEREF(s.oid).width FROM public.stock s ORDER BY 1 $$);
SELECT ontoql($$ SELECT n, key FROM generate_series(1, 2) n, jsonb_each('{"a": 1}') $$);
SELECT ontoql($$ SELECT * FROM Baering $$);
DROP TABLE stock;

SET client_min_messages = warning;
DROP EXTENSION ontodb CASCADE;
