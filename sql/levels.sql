-- Level types: a value with some of min, nominal, typical and max, kept in order.
CREATE EXTENSION ontodb;
\set VERBOSITY terse
\pset format unaligned
\pset tuples_only on
SELECT ontoql_json($$
  SET NAMESPACE 'http://example.org/levels';
  CREATE #Class Chip (PROPERTIES (name STRING,
    temperature LEVEL (MIN, NOMINAL, MAX) OF REAL UNIT 'degC', delay LEVEL (TYPICAL, MAX) OF INT UNIT 'ns'));
  CREATE EXTENT OF Chip (name, temperature, delay)
$$);
\echo Each level is converted by itself, and a bare one is in the unit of the property.
SELECT ontoql_json($$INSERT INTO Chip VALUES
  ('a', LEVEL(MIN = -20, MAX = 393.15 UNIT 'K'), LEVEL(TYPICAL = 8, MAX = 0.02 UNIT 'us')),
  ('b', LEVEL(NOMINAL = 25), NULL) RETURNING name, temperature, delay$$);
SELECT ontoql_json($$INSERT INTO Chip (name, temperature)
  SELECT 'c', LEVEL(MIN = 0, MAX = CONVERT(temperature.max, 'K')) FROM Chip WHERE name = 'a'
  RETURNING temperature.min, round(temperature.max) AS max$$);
\echo A level is read with its unit.
SELECT ontoql_json($$SELECT name, c.temperature.min, CONVERT(temperature.max - temperature.min, 'K') AS span
  FROM Chip AS c WHERE temperature.min < 260 UNIT 'K'$$);
SELECT ontoql_json($$SELECT q.t.nominal FROM (SELECT temperature AS t FROM Chip WHERE name = 'b') AS q$$);
SELECT ontoql_json($$SELECT CONVERT(temperature, 'degF') AS t FROM Chip
  WHERE temperature = LEVEL(MIN = -20, MAX = 248 UNIT 'degF')$$);
\echo One level is written at a time, and a value with none left is NULL.
SELECT ontoql_json($$UPDATE Chip SET temperature.max = 130, temperature.nominal = 300 UNIT 'K',
  delay.typical = delay.typical + 1 WHERE name = 'a' RETURNING temperature, delay$$);
SELECT ontoql_json($$UPDATE Chip SET temperature.nominal = NULL, delay.max = 5 WHERE name = 'b'
  RETURNING temperature, delay$$);
\echo Mistakes change nothing.
SELECT ontoql_json($$UPDATE Chip SET temperature.max = -30 WHERE name = 'a'$$);
SELECT ontoql_json($$UPDATE Chip SET temperature = LEVEL(MIN = 5, MAX = 1)$$);
SELECT ontoql_json($$UPDATE Chip SET temperature = LEVEL(TYPICAL = 5)$$);
SELECT ontoql_json($$UPDATE Chip SET temperature = LEVEL(MIN = 5 UNIT 'kg')$$);
SELECT ontoql_json($$UPDATE Chip SET temperature = 5$$);
SELECT ontoql_json($$UPDATE Chip SET temperature = NULL, temperature.max = 1$$);
SELECT ontoql_json($$UPDATE Chip SET delay = LEVEL(MAX = 1500 UNIT 'ps')$$);
SELECT ontoql_json($$UPDATE Chip SET name.max = 1$$);
SELECT ontoql_json($$SELECT temperature.typical FROM Chip$$);
SELECT ontoql_json($$SELECT temperature, delay FROM Chip WHERE name = 'a'$$);
SET client_min_messages = warning;
DROP EXTENSION ontodb CASCADE;
