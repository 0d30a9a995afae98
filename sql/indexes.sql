-- An index on a class covers its subclasses, present and future.
CREATE EXTENSION ontodb;
\set SHOW_CONTEXT never
\pset null NULL
SET ontodb.namespace = 'http://example.org/indexes';

CREATE VIEW made AS
SELECT c.declared_name AS class, m.amname AS method,
       (SELECT string_agg(p.declared_name, ', ' ORDER BY k.place)
        FROM unnest(i.indkey) WITH ORDINALITY AS k (attnum, place)
        JOIN pg_attribute AS a ON a.attrelid = i.indrelid AND a.attnum = k.attnum
        JOIN ontodb.concepts AS p ON 'p' || p.id = a.attname) AS properties
FROM ontodb.concepts AS c
JOIN pg_index AS i ON i.indrelid = to_regclass('ontodb_data.e' || c.id) AND NOT i.indisprimary
JOIN pg_class AS x ON x.oid = i.indexrelid JOIN pg_am AS m ON m.oid = x.relam
ORDER BY 1, 2, 3;

SELECT ontoql($$
    CREATE #Class Part (PROPERTIES (code STRING, mass REAL, price DECIMAL, tags STRING ARRAY));
    CREATE #Class Bolt UNDER Part;
    CREATE #Class Nut UNDER Part;
    CREATE EXTENT OF Part (code, mass, price);
    CREATE EXTENT OF Bolt (code, mass);
    CREATE INDEX ON Part (mass, price);
    CREATE EXTENT OF Nut (code, price) $$);
TABLE made;
SELECT ontoql($$ ALTER EXTENT OF Bolt ADD price; ALTER EXTENT OF Nut ADD mass; ALTER EXTENT OF Part DROP price $$);
TABLE made;
SELECT ontoql($$ CREATE INDEX ON Part (mass, price) $$);
SELECT ontoql($$ CREATE INDEX ON Part (tags) $$);
SELECT ontoql($$ DROP INDEX ON Part (mass, price) $$);
SELECT ontoql($$ DROP INDEX ON Part (mass, price) $$);
TABLE made;

-- UNIQUE holds across tables. NULLs do not clash.
SELECT ontoql($$
    INSERT INTO Bolt (oid, code) VALUES (1, 'A'), (2, 'B'), (3, NULL);
    INSERT INTO Nut (oid, code) VALUES (4, 'A'), (5, NULL) $$);
SELECT ontoql($$ CREATE UNIQUE INDEX ON Part (code) $$);
SELECT ontoql($$ UPDATE Nut SET code = 'C' WHERE oid = 4; CREATE UNIQUE INDEX ON Part (code) $$);
TABLE made;
SELECT ontoql($$ INSERT INTO Part (oid, code) VALUES (6, 'A') $$);
SELECT ontoql($$ UPDATE Nut SET code = 'B' WHERE oid = 4 $$);

-- Rows may trade keys, and a key is free once its instance has gone.
SELECT ontoql($$
    UPDATE Bolt SET code = translate(code, 'AB', 'BA');
    DELETE FROM Bolt WHERE oid = 2;
    INSERT INTO Part (oid, code) VALUES (6, 'A');
    DROP EXTENT OF Bolt CASCADE;
    INSERT INTO Part (oid, code) VALUES (7, 'B') $$);

-- A key may be of any length.
SELECT string_agg(md5(i::text), '') AS long_code FROM generate_series(1, 1000) AS i \gset
SELECT ontoql($$ INSERT INTO Part (oid, code) VALUES (8, $1), (9, $1 || '!') $$, :'long_code'::text);
SELECT ontoql($$ INSERT INTO Nut (oid, code) VALUES (10, $1) $$, :'long_code'::text);

-- Keys are equal when their values are, however they are written.
SELECT ontoql($$ CREATE UNIQUE INDEX ON Nut (mass, price) $$);
SELECT ontoql($$ INSERT INTO Nut (oid, mass, price) VALUES (11, 0, 1.5), (12, CAST('-0' AS REAL), 1.500) $$);

-- A class that comes under the index later is held to it, in a shared table too.
SET ontodb.dedicated_extents = 0;
SELECT ontoql($$ CREATE #Class Shim UNDER Part; CREATE EXTENT OF Shim (code) $$);
SELECT ontoql($$ INSERT INTO Shim (oid, code) VALUES (13, 'C') $$);
SELECT ontoql($$ ALTER EXTENT OF Nut DROP code CASCADE; INSERT INTO Shim (oid, code) VALUES (13, 'C') $$);

-- An index goes with its properties.
SELECT ontoql($$ ALTER #Class Part DROP code CASCADE; DROP #Class Nut CASCADE $$);
SELECT (SELECT count(*) FROM ontodb.indexes) AS indexes, (SELECT count(*) FROM ontodb_data.unique_keys) AS keys;

SET client_min_messages = warning;
DROP EXTENSION ontodb CASCADE;
