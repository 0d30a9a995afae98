-- INSERT, UPDATE and DELETE, on test/fixtures/bearings.sql.
\set ECHO none
\getenv root PG_ABS_SRCDIR
\i :root/test/fixtures/bearings.sql
\set ECHO all

-- References are oids or subqueries, and collections are arrays.
SELECT ontoql($$ INSERT INTO Ball_Bearing (width, used_in, uses) VALUES (9, (SELECT oid FROM Product WHERE name = 'Kit'), ARRAY(SELECT oid FROM Ball_Row ORDER BY length)) RETURNING width, used_in.name, uses $$);
SELECT ontoql($$ INSERT INTO Roller_Bearing (oid, width) SELECT oid + 100, width * 2 FROM Ball_Bearing WHERE mass > 100 $$);
SELECT ontoql($$ INSERT INTO Maker VALUES ('Listless') RETURNING name $$);
SELECT ontoql($$ INSERT INTO Maker DEFAULT VALUES RETURNING name $$);
SELECT ontoql($$ INSERT INTO Maker (iri, name) VALUES ('http://example.org/acme', 'Acme') RETURNING iri $$);

-- UPDATE and DELETE reach subclasses.
SELECT ontoql($$ UPDATE Bearing SET width = width + 1 WHERE used_in.maker.name = 'Cogworks' RETURNING oid, width, mass $$);
SELECT ontoql($$ UPDATE ONLY(Bearing) SET width = 0 $$);
SELECT ontoql($$ UPDATE Bearing b SET used_in = p FROM Product p WHERE p.name = 'Kit' AND b.oid = 33 $$);
SELECT ontoql($$ UPDATE Ball_Bearing SET colour[fr] = 'gris', colour[de] = 'grau' WHERE oid = 32 RETURNING colour, colour[fr], colour[de] $$);
SELECT ontoql($$ UPDATE Ball_Bearing SET colour = NULL WHERE oid = 32 RETURNING colour, colour[fr] $$);
SELECT ontoql($$ DELETE FROM Bearing WHERE oid > 100 RETURNING width $$);
SELECT ontoql($$ DELETE FROM Bearing b USING Product p WHERE b.used_in = p AND p.name = 'Kit' $$);
SELECT ontoql($$ SELECT oid, width FROM Bearing ORDER BY oid $$);

-- A property that an extent lacks can be written only in the others.
SELECT ontoql($$ UPDATE Bearing SET mass = 13 WHERE oid = 31 $$);
SELECT ontoql($$ UPDATE Bearing SET mass = 13 WHERE oid = 41 $$);
SELECT ontoql($$ INSERT INTO Roller_Bearing (mass) VALUES (1) $$);
SELECT ontoql($$ INSERT INTO Bearing (width) VALUES (1) $$);

-- Wrong values.
SELECT ontoql($$ INSERT INTO Ball_Bearing (width) VALUES (true) $$);
SELECT ontoql($$ INSERT INTO Ball_Bearing (width) VALUES ('wide') $$);
SELECT ontoql($$ INSERT INTO Ball_Bearing (width, mass) VALUES (1) $$);
SELECT ontoql($$ INSERT INTO Ball_Bearing (width, width) VALUES (1, 2) $$);
SELECT ontoql($$ INSERT INTO Ball_Bearing (width[fr]) VALUES (1) $$);
SELECT ontoql($$ INSERT INTO Ball_Bearing (used_in) SELECT c FROM #Class c $$);
SELECT ontoql($$ INSERT INTO Ball_Bearing (used_in) VALUES (11.4) $$);
SELECT ontoql($$ UPDATE Bearing SET oid = 5 $$);

-- Counters, enumerations and checks.
SELECT ontoql($$ CREATE #Class Lot (PROPERTIES (number COUNTTYPE, low INT CHECK (low <= high), high INT, grade ENUM ('a', 'b'))); CREATE EXTENT OF Lot (number, low, high, grade) $$);
SELECT ontoql($$ INSERT INTO Lot (oid, low, high, grade) VALUES (51, 1, 2, 'a'), (52, 3, 3, '') RETURNING * $$);
SELECT ontoql($$ INSERT INTO Lot (grade) VALUES ('c') $$);
SELECT ontoql($$ UPDATE Lot SET high = 2 $$);
SELECT ontoql($$ ALTER #Class Lot ADD spare INT CHECK (low > 1) $$);

SET client_min_messages = warning;
DROP EXTENSION ontodb CASCADE;
