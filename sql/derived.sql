-- Derived properties and attributes: computed, and usable wherever stored ones are.
CREATE EXTENSION ontodb;
\set VERBOSITY terse
\pset format unaligned
\pset tuples_only on
SELECT ontoql_json($$
  SET NAMESPACE 'http://example.org/derived';
  CREATE #Class Material (PROPERTIES (name STRING, density REAL UNIT 'g/cm3'));
  CREATE #Class Plate (PROPERTIES (name STRING,
    mass REAL UNIT 'g' DERIVED AS (area * thickness * material.density),
    area REAL DERIVED AS (width * height),
    width REAL UNIT 'cm', height REAL UNIT 'cm' CHECK (area < 1 UNIT 'm2'), thickness REAL UNIT 'cm',
    material REF(Material), label STRING DERIVED AS (COALESCE(name, 'unnamed'))));
  CREATE #Class Lid UNDER Plate;
  CREATE #Class Box (PROPERTIES (name STRING, lid REF(Plate)));
  ALTER #Class Plate ADD uses INT DERIVED AS ((SELECT count(*) FROM Box AS b WHERE b.lid.name = label));
  CREATE EXTENT OF Material (name, density);
  CREATE EXTENT OF Plate (name, width, height, thickness, material);
  CREATE EXTENT OF Lid (name, width, height);
  CREATE EXTENT OF Box (name, lid);
  INSERT INTO Material VALUES ('steel', 8);
  INSERT INTO Plate VALUES ('base', 10, 20, 5 UNIT 'mm', (SELECT oid FROM Material));
  INSERT INTO Lid VALUES ('top', 4, 5);
  INSERT INTO Box VALUES ('closed', (SELECT oid FROM Lid)), ('open', NULL)
$$);
\echo They are inherited, have units, and follow paths.
SELECT ontoql_json($$SELECT name, area, CONVERT(area, 'mm2') AS mm2, mass, uses FROM Plate ORDER BY area$$);
SELECT ontoql_json($$SELECT name FROM Plate WHERE mass > 0.5 UNIT 'kg'$$);
SELECT ontoql_json($$SELECT * FROM Lid$$) - 'oid';
\echo They are read from any subject, and are NULL where that is.
SELECT ontoql_json($$SELECT name, lid.area, lid.label, lid.uses FROM Box ORDER BY name$$);
SELECT ontoql_json($$SELECT (SELECT oid FROM Lid).area, (SELECT lid FROM Box WHERE name = 'open').label$$);
SELECT ontoql_json($$SELECT DEREF(b.oid + 0).label AS no_plate, DEREF(b.lid + 0).label
  FROM Box AS b WHERE name = 'closed'$$);
SELECT ontoql_json($$SELECT p.#name, i.p AS value FROM Lid AS i, UNNEST(typeOf(i).#properties) AS p
  WHERE p.#name = 'area'$$);
SELECT ontoql_json($$SELECT uses, sum(area) FROM Plate GROUP BY uses ORDER BY uses$$);
SELECT ontoql_json($$UPDATE Plate SET width = width * 2 WHERE area < 100 RETURNING area, mass$$);
SELECT ontoql_json($$CREATE #Class Large UNDER Plate;
  CREATE VIEW OF Large AS (SELECT * FROM Plate WHERE area > 100)$$);
SELECT ontoql_json($$SELECT name, mass FROM Large$$);
\echo For a case of the class, they are computed from the mapped properties.
SELECT ontoql_json($$CREATE #Class Sheet (PROPERTIES (x REAL UNIT 'mm', y REAL UNIT 'mm'));
  CREATE EXTENT OF Sheet (x, y); INSERT INTO Sheet VALUES (20, 30);
  CREATE #AposterioriCaseof Sheet CASEOF Plate (x MAP width, y MAP height)$$);
SELECT ontoql_json($$SELECT i.area, i.p AS text FROM Plate AS i, #Property AS p
  WHERE i IS OF (Sheet) AND p.#name = 'area'$$);
\echo Mistakes.
SELECT ontoql_json($$UPDATE Plate SET area = 1$$);
\set VERBOSITY sqlstate
SELECT ontoql_json($$UPDATE Plate SET height = 100 UNIT 'm'$$);
\set VERBOSITY terse
SELECT ontoql_json($$ALTER #Class Plate ADD wrong REAL UNIT 'kg' DERIVED AS (area)$$);
SELECT ontoql_json($$ALTER #Class Plate ADD wrong REAL DERIVED AS (sum(area))$$);
SELECT ontoql_json($$ALTER #Class Plate ADD wrong INT DERIVED AS (generate_series(1, 2))$$);
SELECT ontoql_json($$ALTER #Class Plate ADD wrong REAL DERIVED AS (wrong + 1)$$);
SELECT ontoql_json($$CREATE #Class Loop (PROPERTIES (a INT DERIVED AS (b), b INT DERIVED AS (a)))$$);
SELECT ontoql_json($$ALTER #Class Plate DROP thickness$$);
\echo A derived attribute is an SQL function of the element.
CREATE FUNCTION public.depth(class bigint) RETURNS bigint LANGUAGE sql STABLE AS $f$
  SELECT * FROM ontoql('SELECT cardinality(#superclasses)::INT FROM #Class WHERE #oid = $1', class) AS (n bigint)
$f$;
SELECT ontoql_json($$ALTER ENTITY #Class ADD #depth INT DERIVED BY public.depth$$);
SELECT ontoql_json($$SELECT #name, #depth FROM #Class WHERE #name IN ('Lid', 'Plate')
  ORDER BY #depth$$);
DROP FUNCTION public.depth;
SELECT ontoql_json($$SELECT #depth FROM #Class$$);
SET client_min_messages = warning;
DROP EXTENSION ontodb CASCADE;
