-- Existing tables and a view as extents, with both kinds of key, and an extent in another unit.
CREATE SCHEMA timber;
CREATE TYPE timber.grade AS ENUM ('plain', 'fine');
CREATE TABLE timber.yards (code text PRIMARY KEY, town text);
CREATE TABLE timber.beams (id serial PRIMARY KEY, pounds numeric(8, 2), grade timber.grade,
                        yard text REFERENCES timber.yards);
CREATE VIEW timber.piles AS SELECT yard, grade, sum(pounds) AS pounds FROM timber.beams GROUP BY 1, 2;
INSERT INTO timber.yards VALUES ('Å', 'Luleå'), ('B', 'Bergen');
INSERT INTO timber.beams (pounds, grade, yard) VALUES (10, 'plain', 'Å'), (2.5, 'fine', 'B');
SELECT ontoql($$
    SET NAMESPACE 'http://example.org/timber#';
    CREATE #Class Yard (PROPERTIES (town STRING));
    CREATE #Class Timber (PROPERTIES (mass REAL UNIT 'kg' CHECK (mass > 0), grade STRING,
                                      yard REF(Yard)));
    CREATE #Class Beam UNDER Timber;
    CREATE #Class Pile UNDER Timber;
    CREATE #Class Plank UNDER Timber (PROPERTIES (cut_from REF(Beam)));
    CREATE EXTENT OF Yard (town) TABLE timber.yards (town) KEY code;
    CREATE EXTENT OF Beam (mass UNIT 'lb', grade, yard) TABLE timber.beams (pounds, grade, yard) KEY id;
    CREATE EXTENT OF Pile (mass UNIT 'lb') TABLE timber.piles (pounds) KEY (yard, grade);
    CREATE EXTENT OF Plank (mass UNIT 'g', yard, cut_from);
    INSERT INTO Plank (oid, mass, yard, cut_from)
    SELECT 3501, 0.8, yard, oid FROM Beam WHERE grade = 'plain';
$$);
ALTER TABLE timber.beams RENAME pounds TO weight;

-- Probes
SET ontodb.namespace = 'http://example.org/timber#';
SELECT ontoql($$ SELECT oid, iri, typeOf(t).#name, mass, grade, yard.town FROM Timber AS t
                 ORDER BY oid $$);
SELECT ontoql($$ SELECT cut_from.mass, cut_from.yard.town FROM Plank WHERE mass = 800 UNIT 'g' $$);

-- Afterwards
SET ontodb.namespace = 'http://example.org/timber#';
ALTER TABLE timber.yards RENAME town TO city;
SELECT ontoql($$ INSERT INTO Beam (mass, grade, yard) SELECT 0.90718474, 'fine', oid FROM Yard
                 WHERE town = 'Bergen' RETURNING oid, mass $$);
TABLE timber.beams ORDER BY id;
SELECT refused($$ UPDATE Beam SET mass = -1 $$, '23514');
SELECT refused($$ DELETE FROM Beam WHERE grade = 'plain' $$, '23503');
SELECT refused($$ DELETE FROM Pile $$, '55000');
DO $$ BEGIN
    DROP VIEW timber.piles;
    RAISE EXCEPTION 'a mapped view was dropped';
EXCEPTION WHEN dependent_objects_still_exist THEN
END $$;
