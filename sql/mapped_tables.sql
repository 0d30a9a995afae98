-- An existing table, view or partitioned table can be an extent. Nothing is copied.
CREATE EXTENSION ontodb;
\set SHOW_CONTEXT never
\pset null NULL
SET ontodb.namespace = 'http://example.org/mapped';

CREATE SCHEMA erp;
CREATE TABLE erp.makers (code varchar(8) PRIMARY KEY, title text, country char(3));
CREATE TABLE erp.parts (part_no serial PRIMARY KEY, weight numeric(8, 2), width_mm integer,
                        maker varchar(8) REFERENCES erp.makers, replaces integer, finish text);
INSERT INTO erp.makers VALUES ('RW', 'Rollwell', 'SE'), ('CW', 'Cogworks', 'FR');
INSERT INTO erp.parts (weight, width_mm, maker, replaces, finish)
VALUES (10, 20, 'RW', NULL, 'matt'), (2.5, 8, 'CW', 1, 'gloss'), (NULL, 12, NULL, 2, NULL);

SELECT ontoql($$
    CREATE #Class Maker (PROPERTIES (code STRING, name STRING NOT NULL, country STRING));
    CREATE #Class Part (PROPERTIES (
        mass REAL UNIT 'kg' CHECK (mass > 0), width REAL UNIT 'mm', maker REF(Maker),
        finish ENUM ('matt', 'gloss'), colour STRING));
    CREATE #Class Bought UNDER Part (PROPERTIES (replaces REF(Bought)));
    CREATE #Class Kit (PROPERTIES (main REF(Part), spares REF(Part) ARRAY));
    CREATE EXTENT OF Maker (code, name, country) TABLE erp.makers (code, title, country) KEY code;
    CREATE EXTENT OF Bought (mass UNIT 'lb', width, maker, replaces, finish)
        TABLE erp.parts (weight, width_mm, maker, replaces, finish) KEY part_no;
    CREATE EXTENT OF Part (mass, width, maker, colour);
    CREATE EXTENT OF Kit (main, spares);
    INSERT INTO Part (oid, mass, width, maker)
    VALUES (1, 3, 15, (SELECT oid FROM Maker WHERE code = 'CW')) $$);

-- Mapped rows are instances like any other, with negative oids that follow from their keys.
SELECT ontoql($$ SELECT oid, typeOf(p).#name, mass, width, colour, maker.name, maker.country
                 FROM Part AS p ORDER BY width $$);
SELECT ontoql($$ SELECT width, replaces.width AS before, replaces.replaces.maker.name
                 FROM Bought ORDER BY width $$);
SELECT ontoql($$ SELECT oid, iri, name FROM Maker ORDER BY name $$);
SELECT ontoql($$ SELECT m.name, count(*) FROM Part AS p JOIN Maker AS m ON p.maker = m.oid
                 GROUP BY 1 ORDER BY 1 $$);
SELECT ontoql($$ SELECT c.#name, count(*) FROM #Class AS c, ONLY(c) AS i GROUP BY 1 ORDER BY 1 $$);
SELECT oid AS first FROM ontoql($$ SELECT oid FROM Bought WHERE width = 20 $$) AS (oid bigint) \gset
SELECT ontoql($$ SELECT typeOf(DEREF($1)).#name, $1 IS OF (Part) AS is_part,
                        TREAT($1 AS Part).mass, DEREF($1 + 50) AS missing $$, :first);
SELECT ontoql($$ SELECT width FROM Part WHERE oid IN ($1, $1 + 1, 1, 2) ORDER BY 1 $$, :first);
SELECT ontoql($$ SELECT width FROM Part WHERE NOT (oid = $1) ORDER BY 1 $$, :first);
-- The stored instance 1 and the row with key 1 are not the same.
SELECT ontoql($$ SELECT count(*) FROM Bought WHERE replaces = 1 $$);
SELECT ontoql($$ SELECT count(*) FROM Bought AS b, Part AS p WHERE b.replaces = p.oid $$);

-- Plain SQL shows at once.
UPDATE erp.parts SET weight = 1 WHERE part_no = 3;
SELECT ontoql($$ SELECT mass FROM Bought WHERE width = 12 $$);

-- Conditions and joins are on the table's own columns, so its indexes serve.
CREATE INDEX ON erp.parts (weight);
CREATE INDEX ON erp.parts (width_mm);
SET enable_seqscan = off;
SET enable_bitmapscan = off;
SET enable_hashjoin = off;
SET enable_mergejoin = off;
EXPLAIN (COSTS OFF) SELECT * FROM ontoql($$ SELECT 1 FROM Bought WHERE mass < 4.5359237 $$) AS (n int);
EXPLAIN (COSTS OFF) SELECT * FROM ontoql($$ SELECT 1 FROM Bought WHERE 8.5 < width $$) AS (n int);
EXPLAIN (COSTS OFF) SELECT * FROM ontoql($$
    SELECT maker.name, replaces.width FROM Bought WHERE oid = $1 $$, :first) AS (n text, w float8);
RESET enable_seqscan;
RESET enable_bitmapscan;
RESET enable_hashjoin;
RESET enable_mergejoin;

-- Writes go through, in the table's units and with its keys.
SELECT ontoql($$ INSERT INTO Bought (mass, width, maker, replaces)
                 VALUES (0.90718474, 30, (SELECT oid FROM Maker WHERE code = 'RW'), $1)
                 RETURNING oid - $1 AS later, mass $$, :first);
SELECT ontoql($$ UPDATE Part SET width = width + 1 WHERE maker.country = 'FR' $$);
SELECT ontoql($$ INSERT INTO Maker (code, name) VALUES ('BB', 'Ballbest') $$);
SELECT ontoql($$ DELETE FROM Part WHERE width = 12 RETURNING mass $$);
TABLE erp.parts ORDER BY part_no;

-- They are checked as any others are, and a refused one changes nothing.
SELECT ontoql($$ UPDATE Bought SET mass = -1 WHERE width = 30 $$);
SELECT ontoql($$ UPDATE Bought SET finish = 'ru' || 'sty' $$);
SELECT ontoql($$ UPDATE Bought SET width = 8.5 $$);
SELECT ontoql($$ UPDATE Bought SET replaces = $1 + 50 $$, :first);
SELECT ontoql($$ INSERT INTO Maker (code) VALUES ('XX') $$);
SELECT ontoql($$ UPDATE Maker SET code = 'XX' WHERE code = 'BB' $$);
SELECT ontoql($$ INSERT INTO Bought (oid, width) VALUES (7, 1) $$);
SELECT ontoql($$ UPDATE Part SET colour = 'red' $$);
SELECT ontoql($$ UPDATE Part SET colour = 'red' WHERE width = 16 RETURNING oid, colour $$);
TABLE erp.parts ORDER BY part_no;

-- Stored instances may refer to mapped ones.
SELECT ontoql($$ INSERT INTO Kit (oid, main, spares) VALUES (5, $1, ARRAY[1, $1 + 3]) $$, :first);
SELECT ontoql($$ SELECT k.main.mass, s.width FROM Kit AS k, UNNEST(k.spares) AS s $$);
SELECT ontoql($$ INSERT INTO Kit (main) VALUES ($1 + 50) $$, :first);
SELECT ontoql($$ INSERT INTO Kit (main) SELECT oid FROM Maker WHERE code = 'BB' $$);
SELECT ontoql($$ DELETE FROM Bought WHERE width = 30 $$);
SELECT ontoql($$ INSERT INTO Part (iri) VALUES ('http://example.org/mapped#id/' || CAST($1 AS STRING)) $$, :first);

-- Views, partitioned tables, and keys of any type or of several columns.
CREATE TABLE erp.lots (made date, line uuid, grams integer, PRIMARY KEY (made, line))
    PARTITION BY RANGE (made);
CREATE TABLE erp.old_lots PARTITION OF erp.lots FOR VALUES FROM (MINVALUE) TO ('2024-01-01');
CREATE TABLE erp.new_lots PARTITION OF erp.lots DEFAULT;
INSERT INTO erp.lots VALUES ('2023-05-01', md5('a')::uuid, 7800), ('2024-05-01', md5('a')::uuid, 50);
CREATE VIEW erp.pallets AS
    SELECT interval '1 day' * count(*) AS span, sum(grams) AS grams FROM erp.lots;
CREATE TABLE erp.big (id bigint, width real);
INSERT INTO erp.big VALUES (9000000000000000000, 0.5);
SELECT ontoql($$
    CREATE #Class Lot UNDER Part (PROPERTIES (made DATE));
    CREATE #Class Pallet UNDER Part;
    CREATE #Class Big UNDER Part;
    CREATE EXTENT OF Lot (mass UNIT 'g', made) TABLE erp.lots (grams, made) KEY (made, line);
    CREATE EXTENT OF Pallet (mass UNIT 'g') TABLE erp.pallets (grams) KEY span;
    CREATE EXTENT OF Big (width) TABLE erp.big (width) KEY id $$);
SELECT ontoql($$ SELECT oid, typeOf(p).#name, mass FROM Part AS p
                 WHERE mass >= 7.8 OR width < 1 ORDER BY mass $$);
SET IntervalStyle = iso_8601;
SELECT ontoql($$ SELECT oid FROM Pallet $$);
RESET IntervalStyle;
EXPLAIN (COSTS OFF) SELECT * FROM ontoql($$ SELECT 1 FROM Lot WHERE made > '2024-02-01' $$) AS (n int);

-- A relation that cannot be written fails only the writes that reach its rows.
SELECT ontoql($$ UPDATE Part SET mass = 0.06 WHERE mass = 0.05 $$);
SELECT ontoql($$ DELETE FROM Pallet $$);
SELECT ontoql($$ DELETE FROM Pallet WHERE mass < 0 $$);
SELECT ontoql($$ INSERT INTO Big (width) VALUES (1) $$);
SELECT grams FROM erp.lots ORDER BY made;

-- Dropping an extent never drops the table. With CASCADE, references to its rows go.
SELECT ontoql($$ DROP EXTENT OF Bought $$);
SELECT ontoql($$ DROP EXTENT OF Maker $$);
SELECT ontoql($$ DROP EXTENT OF Maker CASCADE $$);
SELECT ontoql($$ SELECT count(*), count(maker) AS with_maker FROM Part $$);
SELECT ontoql($$ DROP EXTENT OF Bought CASCADE $$);
SELECT ontoql($$ SELECT main, spares FROM Kit $$);
SELECT (SELECT count(*) FROM erp.parts) AS parts, (SELECT count(*) FROM erp.makers) AS makers;

SET client_min_messages = warning;
DROP EXTENSION ontodb CASCADE;
DROP SCHEMA erp CASCADE;
