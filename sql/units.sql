-- Units and currencies: values are converted wherever two meet.
CREATE EXTENSION ontodb;
\set VERBOSITY terse
\pset format unaligned
\pset tuples_only on
SELECT ontoql_json($$
  SET NAMESPACE 'http://example.org/units';
  CREATE #Class Part (PROPERTIES (name STRING, mass REAL UNIT 'kg', packing DECIMAL UNIT 'g',
    width REAL UNIT 'mm', stroke INT UNIT 'mm', holes REAL UNIT 'mm' ARRAY, pieces INT,
    price DECIMAL CURRENCY 'EUR', duty DECIMAL CURRENCY 'USD'));
  CREATE EXTENT OF Part (name, mass, packing, width, stroke, holes, pieces, price, duty)
$$);
\echo Writes convert, and a bare number is in the unit of the property.
SELECT ontoql_json($$
  INSERT INTO Part (name, mass, packing, width, stroke, holes, pieces, price, duty) VALUES
    ('axle', 7800 UNIT 'g', 0.2 UNIT 'kg', 2 UNIT 'in', 3 UNIT 'cm', ARRAY[4, 1 UNIT 'cm'], 2, 39, 1),
    ('bolt', 1 UNIT 'lb', 50, 500 UNIT 'µm', 7, NULL, 10, 2 CURRENCY 'EUR', 1)
  RETURNING name, mass, packing, width, stroke, holes
$$);
\echo Comparisons: each of these finds the axle alone.
SELECT condition, ontoql_json('SELECT name FROM Part WHERE ' || condition) FROM unnest(ARRAY[
  $$mass = 7800 UNIT 'g'$$, $$1000 UNIT 'g' < mass$$, $$mass > 1$$,
  $$mass BETWEEN 1 AND 20 UNIT 'lb'$$, $$mass IN (1, 7800 UNIT 'g')$$,
  $$mass = ANY (ARRAY[7.8, 1 UNIT 'g'])$$, $$1 UNIT 'cm' = ANY (holes)$$,
  $$mass IN (SELECT packing * 39 FROM Part)$$, $$mass > (SELECT 5 * max(packing) FROM Part)$$,
  $$(mass, width) = (7800 UNIT 'g', 5.08 UNIT 'cm')$$, $$mass IS NOT DISTINCT FROM 7800 UNIT 'g'$$,
  $$stroke > 0.75 UNIT 'cm'$$, $$NOT stroke < 0.71 UNIT 'cm'$$, $$holes = ARRAY[0.4, 1] UNIT 'cm'$$,
  $$CASE mass WHEN 7800 UNIT 'g' THEN true END$$]) AS condition;
SELECT ontoql_json($$SELECT name FROM Part WHERE mass = $1 UNIT 'g'$$, '[7800]');
SELECT * FROM ontoql($$SELECT name FROM Part WHERE mass = $1 UNIT 'g'$$, 7800::float8) AS (name text);
\echo Conversions are exact where the factors are.
SELECT e, ontoql_json('SELECT ' || e || ' AS x') FROM unnest(ARRAY[
  $$CONVERT(90 UNIT 'min', 'h')$$, $$CONVERT(0.45359237 UNIT 'kg', 'lb')$$,
  $$CONVERT(36 UNIT 'km/h', 'm/s')$$, $$CONVERT(1 UNIT 'bar', 'kPa')$$,
  $$CONVERT(60 UNIT 'rpm' * 1 UNIT 'h', 'revolution')$$, $$CONVERT(0.25, '%')$$,
  $$1 UNIT 'kg' / 500 UNIT 'g'$$, $$CONVERT(2 UNIT 'kg' * 5 UNIT '%', 'g')$$,
  $$CONVERT(3 UNIT 'kN' * 2 UNIT 'mm', 'J')$$, $$CONVERT((2 UNIT 'cm') ^ 3, 'mL')$$,
  $$CONVERT(sqrt(4 UNIT 'cm2'), 'mm')::REAL$$, $$round(sin(30 UNIT 'degree')::DECIMAL, 6)$$,
  $$CONVERT(GREATEST(1 UNIT 'm', 120 UNIT 'cm'), 'mm')::REAL$$]) AS e;
\echo The unit travels through arithmetic, aggregates, subqueries and set operations.
SELECT ontoql_json($$SELECT mass + packing AS gross, CONVERT(mass * pieces, 'g') AS lot,
  CONVERT(price / mass, '1/g') AS per_gram, price / mass * 780 UNIT 'g' AS tenth,
  CONVERT(holes, 'cm') AS holes FROM Part WHERE name = 'axle'$$);
SELECT ontoql_json($$SELECT CONVERT(sum(packing), 'kg') AS sum, CONVERT(avg(p), 'kg')::REAL AS avg,
  CONVERT(percentile_disc(1) WITHIN GROUP (ORDER BY p), 'kg') AS top
  FROM (SELECT packing, CAST(abs(packing) AS REAL) AS p FROM Part) AS q$$);
SELECT ontoql_json($$SELECT mass FROM Part UNION SELECT packing FROM Part ORDER BY 1$$);
SELECT ontoql_json($$INSERT INTO Part (name, mass, packing) SELECT 'swap', packing, mass FROM Part
  WHERE name = 'axle' RETURNING mass, packing$$);
SELECT ontoql_json($$UPDATE Part SET mass = mass + 300 UNIT 'g' WHERE name = 'swap' RETURNING mass$$);
\echo Mistakes name both sides.
SELECT ontoql_json($$SELECT mass + width FROM Part$$);
SELECT ontoql_json($$SELECT price + duty FROM Part$$);
SELECT ontoql_json($$SELECT price < mass FROM Part$$);
SELECT ontoql_json($$SELECT mass FROM Part UNION SELECT width FROM Part$$);
SELECT ontoql_json($$SELECT CONVERT(price, 'USD') FROM Part$$);
SELECT ontoql_json($$SELECT CONVERT(1 UNIT 's', 'Hz')$$);
SELECT ontoql_json($$SELECT CONVERT(pieces, 'kg') FROM Part$$);
SELECT ontoql_json($$SELECT sqrt(mass) FROM Part$$);
SELECT ontoql_json($$SELECT name UNIT 'kg' FROM Part$$);
SELECT ontoql_json($$SELECT 1 UNIT 'lg(re 1 mW)'$$);
SELECT ontoql_json($$SELECT 1 UNIT 'days since 2000-01-01'$$);
SELECT ontoql_json($$SELECT 1 UNIT 'kg)'$$);
SELECT ontoql_json($$SELECT 1 CURRENCY 'euro'$$);
SELECT ontoql_json($$UPDATE Part SET mass = width$$);
SELECT ontoql_json($$UPDATE Part SET pieces = mass$$);
SELECT ontoql_json($$UPDATE Part SET stroke = 1 UNIT 'in'$$);
\set VERBOSITY default
\set SHOW_CONTEXT never
SELECT ontoql_json($$SELECT name FROM Part WHERE mass < 3 UNIT 'blobs'$$);
\set VERBOSITY terse

\echo Temperatures, as values and as differences.
SELECT ontoql_json($$
  CREATE #Class Oven (PROPERTIES (inside REAL UNIT '°C', outside REAL UNIT 'K', rise REAL UNIT 'K'));
  CREATE EXTENT OF Oven (inside, outside, rise)
$$);
SELECT ontoql_json($$INSERT INTO Oven (inside, outside) VALUES (212 UNIT 'degF', 20 UNIT 'degC')
  RETURNING inside, outside$$);
SELECT e, ontoql_json('SELECT ' || e || ' AS x FROM Oven') FROM unnest(ARRAY[
  $$0 UNIT 'degC' = 273.15 UNIT 'K'$$, $$CONVERT(-40 UNIT 'degF', 'degC')$$, $$inside > outside$$,
  $$CONVERT(inside, 'K')$$, $$CONVERT(inside - outside, 'K')$$, $$CONVERT(inside - outside, 'degF')$$,
  $$inside - outside > 79 UNIT 'K'$$, $$inside + 5 UNIT 'K'$$, $$9 UNIT 'degF' + inside$$,
  $$CONVERT(inside - 5 UNIT 'K', 'K')$$, $$outside + (inside - outside)$$,
  $$inside - abs(2 * 5 UNIT 'K')$$,
  $$CONVERT(inside - CONVERT(20 UNIT 'degC', 'degC'), 'K')$$,
  $$CONVERT(30 UNIT 'degC' - 20 UNIT 'degC', 'K')$$,
  $$CONVERT((inside - outside) * 2 UNIT 'J/K', 'J')$$,
  $$(SELECT CONVERT(stddev_pop(inside), 'K') FROM Oven)$$]) AS e;
SELECT ontoql_json($$UPDATE Oven SET rise = inside - outside RETURNING rise$$);
SELECT ontoql_json($$SELECT inside * 2 UNIT 'J/K' FROM Oven$$);

\echo The constant or argument is converted, so an index serves.
SELECT ontoql_json($$
  INSERT INTO Part (mass, stroke) SELECT n, n FROM generate_series(100, 3000) AS n;
  CREATE INDEX ON Part (mass);
  CREATE INDEX ON Part (stroke)
$$);
ANALYZE;
CREATE FUNCTION index_conditions(query text) RETURNS SETOF text LANGUAGE plpgsql AS $$
DECLARE
    line text;
BEGIN
    FOR line IN EXECUTE 'EXPLAIN (COSTS OFF) ' || query LOOP
        CONTINUE WHEN line !~ 'Index Cond';
        RETURN NEXT regexp_replace(trim(line), '\(\w+ ([<=>]+ )', '(column \1');
    END LOOP;
END $$;
SELECT index_conditions($q$SELECT * FROM
  ontoql($$SELECT name FROM Part WHERE mass = 7800 UNIT 'g'$$) AS (name text)$q$);
SELECT index_conditions($q$SELECT * FROM
  ontoql($$SELECT name FROM Part WHERE stroke = 3 UNIT 'cm'$$) AS (name text)$q$);
SELECT index_conditions($q$SELECT * FROM
  ontoql($$SELECT name FROM Part WHERE stroke < 1 UNIT 'in'$$) AS (name text)$q$);
SET plan_cache_mode = force_generic_plan;
PREPARE by_grams(numeric) AS
  SELECT * FROM ontoql($$SELECT name FROM Part WHERE mass = $1 UNIT 'g'$$, $1) AS (name text);
SELECT index_conditions('EXECUTE by_grams(7800)');
EXECUTE by_grams(7800);
DROP FUNCTION index_conditions;

-- A row does not carry its fields' units, so rows cannot be merged.
SELECT ontoql($$SELECT ROW(1 UNIT 'kg', 2) UNION SELECT ROW(1000 UNIT 'g', 2)$$);
SET client_min_messages = warning;
DROP EXTENSION ontodb CASCADE;
