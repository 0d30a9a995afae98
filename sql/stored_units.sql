-- An extent may store a property in another unit. It is still read and written in the property's.
CREATE EXTENSION ontodb;
\set SHOW_CONTEXT never
\pset null NULL
SET ontodb.namespace = 'http://example.org/stored';
SET ontodb.dedicated_extents = 1;

SELECT ontoql($$
    CREATE #Class Part (PROPERTIES (
        mass REAL UNIT 'kg', heat REAL UNIT 'degC', life DECIMAL UNIT 'h', dose INT UNIT 'g',
        gaps REAL UNIT 'mm' ARRAY, limits LEVEL (MIN, MAX) OF REAL UNIT 'degC'));
    CREATE #Class Metric UNDER Part;
    CREATE #Class Imperial UNDER Part;
    CREATE EXTENT OF Part (mass);
    CREATE EXTENT OF Imperial (mass UNIT 'lb', heat UNIT 'K', life UNIT 'd', dose UNIT 'kg',
                               gaps UNIT 'in', limits UNIT 'degF');
    CREATE EXTENT OF Metric (mass);
    INSERT INTO Metric (oid, mass) VALUES (1, 7.8);
    INSERT INTO Imperial (oid, mass, heat, life, dose, gaps, limits)
    VALUES (2, 7.8, 0.1, 1, 2000, ARRAY[25.4, 1], LEVEL(MIN = 0, MAX = 100)),
           (3, 17 UNIT 'lb', -273.15, 36, NULL, NULL, NULL) $$);
SELECT ontoql($$ SELECT oid, mass, heat, life, dose, gaps, limits.max FROM Part ORDER BY oid $$);

SELECT format('%I.%I', schema_name, table_name) AS imperial, column_name AS pounds
FROM ontodb.sources JOIN ontodb.relations ON id = relation WHERE unit = 'lb' \gset
SELECT rid, :pounds AS pounds FROM :imperial ORDER BY rid;

SELECT ontoql($$ SELECT oid FROM Part WHERE mass = 7800 UNIT 'g' ORDER BY oid $$);
SELECT ontoql($$ SELECT oid FROM Part WHERE mass < $1 $$, 7.8);
SELECT ontoql($$ SELECT oid, dose FROM Part WHERE life = 1 AND dose > 1999 AND heat IN (0.1, 5) $$);
SELECT ontoql($$ UPDATE Part SET mass = mass * 2 WHERE mass <> 7.71107029 $$);
SELECT ontoql($$ SELECT sum(mass) FROM Part $$);
SELECT ontoql($$ UPDATE Imperial SET dose = 1500 $$);
SELECT ontoql($$ CREATE UNIQUE INDEX ON Part (mass) $$);

-- An extent that shares a table moves out to have a unit of its own.
SELECT ontoql($$ ALTER EXTENT OF Metric ADD heat UNIT 'degF'; UPDATE Metric SET heat = 37 $$);
SELECT ontoql($$ SELECT mass, heat FROM Metric WHERE heat >= 37 $$);

-- Whatever is written is found again by =, and so is whatever is read; and no test contradicts it.
SELECT ontoql($$ CREATE INDEX ON Part (mass); DELETE FROM Part;
                 INSERT INTO Imperial (oid, mass, heat)
                 SELECT n, exp(n / 7.0 - 20), (n - 150) / 7.0 FROM generate_series(1, 300) AS g(n) $$);
SELECT count(*) AS tried,
       count(*) FILTER (WHERE written = ARRAY[oid] AND seen = ARRAY[oid]) AS found,
       count(*) FILTER (WHERE below = oid - 1 AND above = 300 - oid) AS in_order
FROM ontoql($$ SELECT oid, mass, heat FROM Part $$) AS (oid bigint, mass float8, heat float8),
     ontoql($$ SELECT ARRAY(SELECT oid FROM Part WHERE mass = $1 AND heat = $2),
                      ARRAY(SELECT oid FROM Part WHERE mass = $3 AND heat = $4),
                      (SELECT count(*) FROM Part WHERE mass < $3 OR heat < $4),
                      (SELECT count(*) FROM Part WHERE mass > $3 OR heat > $4) $$,
            exp(oid / 7.0 - 20)::float8, ((oid - 150) / 7.0)::float8, mass, heat)
         AS t(written bigint[], seen bigint[], below bigint, above bigint);
SELECT ontoql($$ SELECT count(*) FILTER (WHERE mass < 'NaN') AS numbers FROM Part
                 WHERE mass > '-Infinity' AND mass < 1e308 AND NOT mass >= 'NaN' $$);

-- The index serves, since the constant is converted and not the column.
SET enable_seqscan = off;
SET enable_bitmapscan = off;
EXPLAIN (COSTS OFF)
SELECT * FROM ontoql($$ SELECT mass FROM Imperial WHERE mass < 4.5359237 $$) AS (mass float8);
RESET enable_seqscan;
RESET enable_bitmapscan;

-- Under case-of, extents of one table serve a shared property from different columns and units.
SELECT ontoql($$
    CREATE #Class Stock (PROPERTIES (spare REAL UNIT 'g'));
    CREATE #Class Small UNDER Stock (PROPERTIES (grams INT UNIT 'g'));
    CREATE #Class Large UNDER Stock (PROPERTIES (tonnes REAL UNIT 't'));
    CREATE EXTENT OF Stock (spare);
    CREATE EXTENT OF Small (grams);
    CREATE EXTENT OF Large (tonnes);
    CREATE #AposterioriCaseof Stock CASEOF Part;
    CREATE #AposterioriCaseof Small CASEOF Part (grams MAP mass);
    CREATE #AposterioriCaseof Large CASEOF Part (tonnes MAP mass);
    DELETE FROM Imperial;
    INSERT INTO Stock (oid, spare) VALUES (1, 9);
    INSERT INTO Small (oid, grams) VALUES (2, 250);
    INSERT INTO Large (oid, tonnes) VALUES (3, 1.5) $$);
SELECT ontoql($$ SELECT oid, mass, mass = 0.25 AS is_quarter FROM Part ORDER BY oid $$);
SELECT ontoql($$ UPDATE Part SET mass = mass * 2 WHERE mass > 0.2 $$);
-- A value that is no whole number of grams is refused only where it would be stored as one.
SELECT ontoql($$ UPDATE Part SET mass = 3 UNIT 'lb' WHERE oid = 2 $$);
SELECT ontoql($$ UPDATE Part SET mass = 3 UNIT 'lb' WHERE oid = 3 $$);
SELECT ontoql($$ SELECT s.grams, l.tonnes FROM Small AS s, Large AS l $$);

SET client_min_messages = warning;
DROP EXTENSION ontodb CASCADE;
