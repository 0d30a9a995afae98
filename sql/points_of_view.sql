-- Points of view: one component has a 2D, a 3D and a schematic description.
CREATE EXTENSION ontodb;
\set VERBOSITY terse
SELECT count(*) FROM ontoql_json($$
    SET NAMESPACE 'http://example.org/views';
    CREATE #Class Bearing (PROPERTIES (code STRING));
    CREATE #Class Ball_Bearing UNDER Bearing;
    CREATE #Class Shaft;
    CREATE #ViewClass Drawing;
    CREATE #ViewClass Drawing_2D UNDER Drawing;
    CREATE #ViewClass Drawing_3D UNDER Drawing;
    CREATE #ViewClass Schematic;
    CREATE #RepresentationClass Bearing_2D VIEW OF Bearing IN Drawing_2D
        (PROPERTIES (file URI, scale REAL));
    CREATE #RepresentationClass Bearing_Section UNDER Bearing_2D (PROPERTIES (plane STRING));
    CREATE #RepresentationClass Bearing_3D VIEW OF Bearing IN Drawing_3D (PROPERTIES (mesh URI));
    CREATE #RepresentationClass Ball_Symbol VIEW OF Ball_Bearing IN Schematic
        (PROPERTIES (symbol STRING));
    CREATE EXTENT OF Ball_Bearing (code);
    CREATE EXTENT OF Shaft;
    CREATE EXTENT OF Bearing_2D (file, scale);
    CREATE EXTENT OF Bearing_Section (view_of, file, plane);
    CREATE EXTENT OF Bearing_3D (mesh);
    CREATE EXTENT OF Ball_Symbol (symbol);
    INSERT INTO Ball_Bearing (oid, code) VALUES (1, '6204'), (2, '6305'), (3, '608');
    INSERT INTO Shaft (oid) VALUES (4);
    INSERT INTO Bearing_2D (oid, view_of, file, scale) VALUES (11, 1, '6204.dxf', 2);
    INSERT INTO Bearing_3D (oid, view_of, mesh) VALUES (12, 1, '6204.step');
    INSERT INTO Ball_Symbol (oid, view_of, symbol) VALUES (13, 1, '-o-');
    INSERT INTO Bearing_Section (oid, view_of, file, plane) VALUES (14, 2, '6305.dxf', 'A-A')
$$);

-- From a representation to its component, and back.
SELECT ontoql($$ SELECT file, view_of.code FROM Bearing_2D ORDER BY file $$);
SELECT ontoql($$ SELECT code, REPRESENTATION(b, Drawing_2D).file, REPRESENTATION(b, Bearing_3D).mesh,
                        REPRESENTATION(b, Schematic).symbol
                 FROM Ball_Bearing AS b ORDER BY oid $$);
SELECT ontoql($$ SELECT code, REPRESENTATIONS(b) AS every, REPRESENTATIONS(b, Drawing) AS drawings
                 FROM Bearing AS b ORDER BY oid $$);
SELECT ontoql($$ SELECT typeOf(r).#name FROM Bearing AS b, UNNEST(REPRESENTATIONS(b)) AS r
                 WHERE b.code = '6204' ORDER BY 1 $$);
SELECT ontoql($$ SELECT REPRESENTATION(b, Drawing) FROM Bearing AS b $$);

-- The same in the ontology.
SELECT ontoql($$ SELECT #name, #isViewOf.#name AS of, #viewClass.#name AS view
                 FROM #RepresentationClass ORDER BY #oid $$);
SELECT ontoql($$ SELECT c.#name, r.#name AS representation
                 FROM #Class AS c, UNNEST(c.#representations) AS r ORDER BY 1, 2 $$);

-- Every representation is a view of one component of the right class.
SELECT ontoql($$ INSERT INTO Bearing_3D (mesh) VALUES ('none.step') $$);
SELECT ontoql($$ INSERT INTO Bearing_3D (view_of, mesh) VALUES (4, 'shaft.step') $$);
SELECT ontoql($$ DELETE FROM Bearing WHERE code = '6305' $$);
SELECT ontoql($$ ALTER EXTENT OF Bearing_3D DROP view_of CASCADE $$);
SELECT ontoql($$ ALTER #Class Bearing_3D DROP view_of CASCADE $$);

-- Definitions that are refused.
SELECT ontoql($$ CREATE #RepresentationClass Loose $$);
SELECT ontoql($$ CREATE #Class Plain VIEW OF Bearing IN Schematic $$);
SELECT ontoql($$ CREATE #RepresentationClass Odd VIEW OF Bearing IN Shaft $$);
SELECT ontoql($$ CREATE #RepresentationClass Again UNDER Bearing_2D VIEW OF Shaft IN Schematic $$);
SELECT ontoql($$ CREATE #Class Twofold UNDER Bearing_2D, Bearing_3D $$);
SELECT ontoql($$ ALTER #Class Bearing_Section DESCRIPTOR (#directSuperclasses = NULL) $$);
SELECT ontoql($$ UPDATE #RepresentationClass SET #isViewOf = 'Shaft' $$);
SELECT ontoql($$ CREATE EXTENT OF Schematic $$);

-- INSERT declares one too.
SELECT ontoql($$ INSERT INTO #RepresentationClass (#name, #isViewOf, #viewClass)
                 VALUES ('Shaft_2D', 'Shaft', 'Drawing_2D') $$);
SELECT ontoql($$ SELECT #viewProperty.#name FROM #RepresentationClass WHERE #name = 'Shaft_2D' $$);

-- A representation class depends on its view class and on its component's class.
SELECT ontoql($$ DROP #ViewClass Schematic $$);
SELECT ontoql($$ DROP #ViewClass Schematic CASCADE; DROP #Class Shaft CASCADE $$);
SELECT ontoql($$ SELECT #name FROM #RepresentationClass ORDER BY #oid $$);
SELECT ontoql($$ SELECT REPRESENTATIONS(b) FROM Bearing AS b WHERE code = '6204' $$);

SET client_min_messages = warning;
DROP EXTENSION ontodb CASCADE;
