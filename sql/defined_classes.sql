-- Classes whose instances are computed, on test/fixtures/bearings.sql.
\set ECHO none
\getenv root PG_ABS_SRCDIR
\i :root/test/fixtures/bearings.sql
\set ECHO all

SELECT ontoql($$ CREATE #Class Wide UNDER Bearing; CREATE VIEW OF Wide AS (SELECT * FROM Bearing WHERE width > 14) $$);
SELECT ontoql($$ SELECT oid, width, typeOf(w).#name FROM Wide w ORDER BY oid $$);
SELECT ontoql($$ SELECT count(*) FROM Bearing $$);
SELECT ontoql($$ SELECT b, b IS OF (Wide) AS wide, TREAT(b AS Wide).width FROM Bearing b ORDER BY b $$);

-- It follows the data, and no rename disturbs it.
SELECT ontoql($$ UPDATE Bearing SET width = 30 WHERE oid = 31; ALTER #Property width DESCRIPTOR (#name[en] = 'breadth') $$);
SELECT ontoql($$ SELECT oid, breadth FROM Wide ORDER BY oid $$);

-- A column gives the value of the class's own property of that name.
SELECT ontoql($$ CREATE #Class Weighed UNDER Bearing (PROPERTIES (density REAL)); CREATE VIEW OF Weighed AS (SELECT Ball_Bearing.oid, mass / width AS density FROM Ball_Bearing) $$);
SELECT ontoql($$ SELECT oid, round(CAST(density AS DECIMAL), 1) AS density, used_in.name FROM Weighed ORDER BY oid $$);

-- Under an unrelated class, definitions add their instances to it, each once.
SELECT ontoql($$ CREATE #Class Flagged; CREATE #Class Unused UNDER Flagged; CREATE #Class Very_Wide UNDER Flagged $$);
SELECT ontoql($$ CREATE VIEW OF Unused AS (SELECT oid FROM Bearing WHERE used_in IS NULL); CREATE VIEW OF Very_Wide AS (SELECT w FROM Wide w WHERE width > 16) $$);
SELECT ontoql($$ SELECT oid FROM Flagged ORDER BY oid $$);
SELECT ontoql($$ SELECT c.#name, array_agg(i ORDER BY i) FROM #Class c, c AS i WHERE c.#name IN ('Flagged', 'Wide', 'Bearing') GROUP BY 1 ORDER BY 1 $$);

-- What cannot be.
SELECT ontoql($$ INSERT INTO Wide (width) VALUES (20) $$);
SELECT ontoql($$ DELETE FROM Wide $$);
SELECT ontoql($$ CREATE EXTENT OF Wide (width) $$);
SELECT ontoql($$ CREATE #Class Loop; CREATE VIEW OF Loop AS (SELECT oid FROM Loop) $$);
SELECT ontoql($$ CREATE #Class Sizes; CREATE VIEW OF Sizes AS (SELECT width FROM Bearing) $$);
SELECT ontoql($$ DROP #Class Wide $$);

SET client_min_messages = warning;
DROP EXTENSION ontodb CASCADE;
