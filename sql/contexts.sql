-- Context-dependent properties: several values, each with its context, or a formula.
CREATE EXTENSION ontodb;
\set VERBOSITY terse
\pset format unaligned
\pset tuples_only on
SELECT ontoql_json($$
  SET NAMESPACE 'http://example.org/contexts';
  CREATE #Class Bearing (PROPERTIES (name STRING, rating REAL UNIT 'kN',
    speed INT UNIT 'rpm' CONDITION, load REAL UNIT 'N' CONDITION,
    life REAL UNIT 'h' DEPENDS ON (speed, load),
    grease STRING DEPENDS ON (speed),
    revolutions REAL DEPENDS ON (load) DERIVED AS (1000000 * (rating / load) ^ 3)));
  CREATE EXTENT OF Bearing (name, rating, life, grease);
  INSERT INTO Bearing VALUES
    ('6204', 10, ARRAY[5000 AT (speed = 1000, load = 2 UNIT 'kN'),
                       100 UNIT 'day' AT (load = 2000, speed = 2000)], 'light' AT (speed = 1000)),
    ('6205', 20, 9000 AT (speed = 1000, load = 2000), NULL),
    ('6206', NULL, NULL, NULL)
$$);
\echo AT picks the value in one context, or NULL.
SELECT ontoql_json($$SELECT name, life AT (speed = 1000, load = 2 UNIT 'kN'), grease AT (speed = 1000)
  FROM Bearing ORDER BY name$$);
SELECT ontoql_json($$SELECT name FROM Bearing AS b
  WHERE b.life AT (speed = $1, load = 2000) > 1 UNIT 'year'$$, '[1000]');
SELECT ontoql_json($$SELECT count(life AT (speed = 1000.2, load = 2000)) FROM Bearing$$);
\echo UNNEST lists them, with their units, and the bare name shows them all.
SELECT ontoql_json($$SELECT name, CONVERT(l.value, 'min') AS minutes, speed, l.load
  FROM Bearing AS b LEFT JOIN UNNEST(b.life) AS l ON l.load = 2 UNIT 'kN' ORDER BY name, speed$$);
SELECT ontoql_json($$SELECT l.speed, max(l.value) FROM Bearing AS b, l IN b.life GROUP BY l.speed ORDER BY 1$$);
SELECT ontoql_json($$SELECT name, life FROM Bearing WHERE name = '6205'$$);
\echo A value is added, replaced or removed with ||.
SELECT ontoql_json($$UPDATE Bearing SET life = life || 3000 AT (speed = 3000, load = 2000)
  || 8000 AT (speed = 1000, load = 2000) WHERE name = '6205' RETURNING life$$);
SELECT ontoql_json($$UPDATE Bearing SET grease = grease || NULL AT (speed = 1000) WHERE name = '6204'
  RETURNING grease$$);
SELECT ontoql_json($$INSERT INTO Bearing (name, life, grease)
  SELECT 'copy', life, name AT (speed = 1) FROM Bearing WHERE name = '6205' RETURNING life, grease$$);
\echo A formula reads its parameters from AT.
SELECT ontoql_json($$SELECT name, revolutions AT (load = 5 UNIT 'kN') FROM Bearing ORDER BY name$$);
SELECT ontoql_json($$SELECT revolutions AT (load = l.load) AS r, revolutions AT (load = (SELECT 10000)) AS s
  FROM Bearing AS b, UNNEST(b.life) AS l WHERE name = '6204' AND l.speed = 1000$$);
\echo Mistakes.
SELECT ontoql_json($$SELECT speed FROM Bearing$$);
SELECT ontoql_json($$SELECT revolutions FROM Bearing$$);
SELECT ontoql_json($$SELECT rating AT (speed = 1) FROM Bearing$$);
SELECT ontoql_json($$SELECT life AT (speed = 1) FROM Bearing$$);
SELECT ontoql_json($$SELECT life AT (speed = 1, rating = 1) FROM Bearing$$);
SELECT ontoql_json($$SELECT life AT (speed = 1, load = 1 UNIT 'kg') FROM Bearing$$);
SELECT ontoql_json($$UPDATE Bearing SET life = 5$$);
SELECT ontoql_json($$UPDATE Bearing SET life = grease$$);
SELECT ontoql_json($$UPDATE Bearing SET speed = 5$$);
SELECT ontoql_json($$UPDATE Bearing SET grease = ARRAY['a' AT (speed = 1), 'b' AT (speed = 1)]$$);
SELECT ontoql_json($$UPDATE Bearing SET grease = 'a' AT (speed = NULL)$$);
SELECT ontoql_json($$UPDATE Bearing SET grease = '[{"value": "a"}]'$$);
SET client_min_messages = warning;
DROP EXTENSION ontodb CASCADE;
