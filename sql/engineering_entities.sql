-- Measures, levels, contexts, derivations and case-of are entities, which OntoQL reads and writes.
CREATE EXTENSION ontodb;
\set VERBOSITY terse
CREATE TABLE legacy (id int PRIMARY KEY, weight float8);
SELECT count(*) FROM ontoql_json($$
    SET NAMESPACE 'http://example.org/entities';
    CREATE #Class Bearing (PROPERTIES (
        life REAL UNIT 'h' DEPENDS ON (speed, mass),
        speed INT UNIT 'rpm' CONDITION,
        mass REAL UNIT 'kg',
        price DECIMAL CURRENCY 'EUR',
        gaps REAL UNIT 'mm' ARRAY,
        temperature LEVEL (MAX, MIN) OF REAL UNIT 'degC',
        double_mass REAL UNIT 'g' DERIVED AS (2 * mass),
        turns REAL DEPENDS ON (speed) DERIVED AS (speed / 1 UNIT 'rpm')));
    CREATE #Class Light CASEOF Bearing IMPORTS (price, mass);
    CREATE #Class Part (PROPERTIES (weight REAL UNIT 'lb'));
    CREATE EXTENT OF Part (weight) TABLE legacy KEY id;
    CREATE #AposterioriCaseof Part CASEOF Bearing (weight MAP mass)
$$);
SELECT ontoql($$ SELECT #name, #unit, #currency FROM #Property ORDER BY #oid $$);
SELECT ontoql($$ SELECT #unit FROM #RealMeasureType ORDER BY #oid $$);
SELECT ontoql($$ SELECT #currency FROM #NumberType WHERE #currency IS NOT NULL $$);
SELECT ontoql($$ SELECT #levels, #ofDatatype.#unit FROM #LevelType $$);
SELECT ontoql($$ SELECT #name FROM #ConditionProperty $$);
SELECT ontoql($$ SELECT d.#name, d.#expression, p.#name AS parameter
                 FROM #DependentProperty AS d, UNNEST(d.#dependsOn) AS p ORDER BY 1, 3 $$);
SELECT ontoql($$ SELECT #name, #expression FROM #DerivedProperty $$);
SELECT ontoql($$ SELECT #source.#name AS source, #target.#name AS target FROM #Caseof ORDER BY 1 $$);
SELECT ontoql($$ SELECT p.#name FROM #AprioriCaseof AS c, UNNEST(c.#imports) AS p $$);
SELECT ontoql($$ SELECT m.#source.#name AS local, m.#target.#name AS shared
                 FROM #AposterioriCaseof AS c, UNNEST(c.#mappings) AS m $$);
SELECT ontoql($$ SELECT #name, #extentTable FROM #Class ORDER BY #oid $$);

-- INSERT declares them too.
SELECT ontoql($$
    INSERT INTO #RealMeasureType (#unit) VALUES ('N');
    INSERT INTO #LevelType (#levels, #ofDatatype)
        SELECT ARRAY['nominal'], #oid FROM #RealMeasureType WHERE #unit = 'N';
    INSERT INTO #DerivedProperty (#name, #scope, #range, #expression)
        SELECT 'force', 'Bearing', #oid, $f$mass * 10 UNIT 'm/s2'$f$ FROM #RealMeasureType
        WHERE #unit = 'N';
    CREATE EXTENT OF Bearing (mass);
    INSERT INTO Bearing (mass) VALUES (2) $$);
SELECT ontoql($$ SELECT force FROM Bearing $$);
SELECT ontoql($$ INSERT INTO #RealMeasureType (#unit) VALUES ('furlongs per nap') $$);
SELECT ontoql($$ INSERT INTO #RealType (#unit) VALUES ('kg') $$);
SELECT ontoql($$ INSERT INTO #DecimalCurrencyType DEFAULT VALUES $$);
SELECT ontoql($$ INSERT INTO #DerivedProperty (#name, #scope, #range)
                 SELECT 'x', #scope, #range FROM #Property WHERE #name = 'mass' $$);
SELECT ontoql($$ INSERT INTO #DependentProperty (#name, #scope, #range)
                 SELECT 'x', #scope, #range FROM #Property WHERE #name = 'mass' $$);
SELECT ontoql($$ UPDATE #DerivedProperty SET #expression = '1' $$);
SELECT ontoql($$ UPDATE #RealMeasureType SET #unit = 'g' $$);

-- Declarations that are refused.
SELECT ontoql($$ ALTER #Class Bearing ADD x STRING UNIT 'kg' $$);
SELECT ontoql($$ ALTER #Class Bearing ADD x LEVEL (MIN) OF DATE $$);
SELECT ontoql($$ ALTER #Class Bearing ADD x LEVEL (MIN, LOW) OF INT $$);
SELECT ontoql($$ ALTER #Class Bearing ADD x LEVEL (MIN) OF INT ARRAY $$);
SELECT ontoql($$ ALTER #Class Bearing ADD x INT CONDITION NOT NULL $$);
SELECT ontoql($$ ALTER #Class Bearing ADD x REF(Part) DEPENDS ON (speed) $$);
SELECT ontoql($$ ALTER #Class Bearing ADD x INT DEPENDS ON (gaps) $$);
SELECT ontoql($$ ALTER #Class Bearing ADD x INT DEPENDS ON (x) $$);
SELECT ontoql($$ ALTER #Class Bearing ADD x INT DEPENDS ON (speed, speed) $$);
SELECT ontoql($$ ALTER #Class Bearing ADD x INT DERIVED AS (y), y INT DERIVED AS (x + 1) $$);
SELECT ontoql($$ ALTER #Class Bearing ADD x INT DERIVED BY abs $$);
SELECT ontoql($$ ALTER EXTENT OF Bearing ADD speed $$);
SELECT ontoql($$ CREATE INDEX ON Bearing (force) $$);

-- What depends on a property goes with it only on CASCADE.
SELECT ontoql($$ ALTER #Class Bearing DROP speed $$);
SELECT ontoql($$ ALTER #Class Bearing DROP mass $$);
SELECT ontoql($$ ALTER #Class Bearing DROP mass CASCADE $$);
SELECT ontoql($$ SELECT #name FROM #Property ORDER BY #oid $$);
SELECT ontoql($$ SELECT cardinality(#imports) AS imports, (SELECT count(*) FROM #PropertyMap) AS maps
                 FROM #AprioriCaseof $$);

-- These names are not reserved: a user's own hide them.
SELECT ontoql($$ CREATE ENTITY #LevelType (#note STRING);
                 ALTER ENTITY #Property ADD #unit INT;
                 CREATE #Class Table (PROPERTIES (key INT, map INT, condition INT, unit STRING,
                                                  derived INT, level INT, at INT, currency STRING)) $$);
SELECT ontoql($$ WITH derived AS (SELECT key, unit, level, at FROM Table) SELECT * FROM derived $$);
SELECT ontoql($$ SELECT * FROM #LevelType $$);

SET client_min_messages = warning;
DROP EXTENSION ontodb CASCADE;
DROP TABLE legacy;
