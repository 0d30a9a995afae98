-- Case-of: subsumption that passes on only the properties that it imports or maps.
CREATE EXTENSION ontodb;
\set VERBOSITY terse
SELECT count(*) FROM ontoql_json($$
    SET NAMESPACE 'http://example.org/shared';
    CREATE #Class Part (PROPERTIES (code STRING NOT NULL));
    CREATE #Class Bearing UNDER Part (PROPERTIES (
        width REAL UNIT 'mm' CHECK (width < coalesce(bore, 100)),
        bore REAL UNIT 'mm', mass REAL UNIT 'kg', balls INT, seal ENUM ('rubber', 'metal'),
        grams REAL UNIT 'g' DERIVED AS (mass)));
    CREATE #Class Order_Line (PROPERTIES (item REF(Bearing)));
    CREATE EXTENT OF Bearing (code, width, mass);
    CREATE EXTENT OF Order_Line (item);
    INSERT INTO Bearing (oid, code, width, mass) VALUES (1, 'S1', 10, 1);
    SET NAMESPACE s = 'http://example.org/shared';
    SET NAMESPACE 'http://example.org/local'
$$);

-- A priori: the class is declared as a case of another, and has only what it imports.
SELECT count(*) FROM ontoql_json($$
    CREATE #Class Local CASEOF s:Bearing IMPORTS (mass, width) (PROPERTIES (bore STRING));
    CREATE #Class Local_Sealed UNDER Local;
    CREATE EXTENT OF Local_Sealed (mass, width, bore);
    INSERT INTO Local_Sealed (oid, mass, width, bore) VALUES (2, 500 UNIT 'g', 20, 'wide');
    INSERT INTO s:Order_Line (item) VALUES (2)
$$);
SELECT ontoql($$ SELECT * FROM Local $$);
SELECT ontoql($$ SELECT oid, code, width, bore, grams, b IS OF (Local) AS local
                 FROM s:Bearing AS b ORDER BY oid $$);
SELECT name FROM ontodb.subclasses('http://example.org/shared#Part') ORDER BY id;
SELECT ontoql($$ SELECT balls FROM Local $$);
SELECT ontoql($$ ALTER EXTENT OF Local_Sealed ADD code $$);

-- The CHECK of an imported property comes with it. Other constraints do not.
SELECT ontoql($$ UPDATE Local SET width = 200 $$);
SELECT ontoql($$ ALTER #Class s:Bearing ADD grade INT CHECK (mass >= 1) $$);
SELECT ontoql($$ ALTER #Class s:Bearing DROP grade $$);

-- Imports can grow, and can shrink while no extent uses them.
SELECT ontoql($$ UPDATE #AprioriCaseof SET #imports = #imports ||
                 (SELECT #oid FROM #Property WHERE #name = 'balls') $$);
SELECT ontoql($$ SELECT balls FROM Local $$);
SELECT ontoql($$ UPDATE #AprioriCaseof SET #imports = NULL $$);

-- A posteriori: two ontologies that exist are joined by mapping their properties.
SELECT count(*) FROM ontoql_json($$
    CREATE #Class Catalogue_Item (PROPERTIES (
        number STRING, weight REAL UNIT 'lb', wide INT UNIT 'in', colour STRING, rollers REAL,
        twice REAL UNIT 'lb' DERIVED AS (2 * weight)));
    CREATE #Class Old_Item (PROPERTIES (heft REAL UNIT 'g'));
    CREATE EXTENT OF Catalogue_Item (number, weight, wide, colour);
    CREATE EXTENT OF Old_Item (heft);
    INSERT INTO Catalogue_Item (oid, number, weight, wide, colour) VALUES (3, 'C1', 2, 1, 'red');
    INSERT INTO Old_Item (oid, heft) VALUES (4, 455)
$$);
SELECT ontoql($$
    CREATE #AposterioriCaseof Catalogue_Item CASEOF s:Bearing
        (number MAP code, weight MAP mass, wide MAP width);
    CREATE #AposterioriCaseof Old_Item CASEOF Catalogue_Item (heft MAP weight) $$);
SELECT ontoql($$ SELECT oid, code, width, mass, balls FROM s:Bearing ORDER BY oid $$);
SELECT ontoql($$ SELECT oid FROM s:Bearing WHERE mass BETWEEN 450 UNIT 'g' AND 0.46 $$);
SELECT ontoql($$ SELECT mass FROM Catalogue_Item $$);

-- A write through the shared class converts back.
SELECT ontoql($$ UPDATE s:Bearing SET mass = 3 UNIT 'lb' WHERE oid = 3 $$);
SELECT ontoql($$ SELECT * FROM ONLY(Catalogue_Item) $$);

-- What cannot hold is refused.
SELECT ontoql($$ CREATE #AposterioriCaseof s:Part CASEOF Old_Item $$);
SELECT ontoql($$ CREATE #AposterioriCaseof Old_Item CASEOF Old_Item $$);
SELECT ontoql($$ CREATE #AposterioriCaseof Old_Item CASEOF Catalogue_Item $$);
SELECT ontoql($$ CREATE #AposterioriCaseof Old_Item CASEOF Root $$);
SELECT ontoql($$ CREATE #AposterioriCaseof Old_Item CASEOF s:Bearing IMPORTS (mass) $$);
SELECT ontoql($$ CREATE #AposterioriCaseof Old_Item CASEOF s:Bearing (heft MAP width) $$);
SELECT ontoql($$ CREATE #AposterioriCaseof Old_Item CASEOF s:Bearing (heft MAP grams) $$);
SELECT ontoql($$ CREATE #AposterioriCaseof Old_Item CASEOF s:Bearing
                 (heft MAP mass, heft MAP mass) $$);
SELECT ontoql($$ CREATE #AposterioriCaseof Local CASEOF Catalogue_Item (mass MAP colour) $$);
SELECT ontoql($$ CREATE #Class Other CASEOF s:Bearing (weight MAP mass) $$);
SELECT ontoql($$ CREATE #Class Other CASEOF s:Part IMPORTS (mass) $$);
SELECT ontoql($$ INSERT INTO #PropertyMap (#caseOf, #source, #target)
    SELECT c.#oid, l.#oid, s.#oid FROM #Caseof AS c, #Property AS l, #Property AS s
    WHERE c.#source = l.#scope AND (l.#name, s.#name) = ('rollers', 'balls') $$);
SELECT ontoql($$ INSERT INTO #PropertyMap (#caseOf, #source, #target)
    SELECT c.#oid, l.#oid, s.#oid FROM #Caseof AS c, #Property AS l, #Property AS s
    WHERE c.#source = l.#scope AND (l.#name, s.#name) = ('colour', 'seal') $$);
SELECT ontoql($$ UPDATE #Caseof SET #target = #source $$);
SELECT ontoql($$ ALTER #Class Catalogue_Item DROP number $$);
SELECT ontoql($$ DROP #AposterioriCaseof Local CASEOF s:Bearing $$);

-- Nor can a change to the hierarchy take away what a mapping rests on.
SELECT ontoql($$ ALTER #Class s:Bearing DESCRIPTOR (#directSuperclasses = NULL) $$);

-- Removing a mapping, or the whole case-of, leaves both ontologies as they were.
SELECT ontoql($$ DELETE FROM #PropertyMap WHERE #source.#name = 'wide' $$);
SELECT ontoql($$ SELECT code, width FROM s:Bearing WHERE oid = 3 $$);
SELECT ontoql($$ DROP #AposterioriCaseof Catalogue_Item CASEOF s:Bearing;
                 DELETE FROM #AposterioriCaseof $$);
SELECT ontoql($$ SELECT oid FROM s:Bearing ORDER BY oid $$);
SELECT ontoql($$ SELECT oid, number, weight, wide FROM Catalogue_Item $$);
SELECT ontoql($$ SELECT count(*) FROM #PropertyMap $$);

-- A case-of stays while a reference or an extent needs it. CASCADE drops the imported values.
SELECT ontoql($$ DROP #AprioriCaseof Local CASEOF s:Bearing CASCADE $$);
SELECT ontoql($$ DELETE FROM s:Order_Line $$);
SELECT ontoql($$ DROP #AprioriCaseof Local CASEOF s:Bearing $$);
BEGIN;
SELECT ontoql($$ DROP #AprioriCaseof Local CASEOF s:Bearing CASCADE $$);
SELECT ontoql($$ SELECT * FROM Local $$);
ROLLBACK;

-- The local class outlives the shared one.
SELECT ontoql($$ DROP #Class s:Bearing $$);
SELECT ontoql($$ DROP #Class s:Bearing CASCADE $$);
SELECT ontoql($$ SELECT * FROM Local $$);
SELECT ontoql($$ SELECT count(*) FROM #Caseof $$);
SELECT name FROM ontodb.superclasses('Local_Sealed');

SET client_min_messages = warning;
DROP EXTENSION ontodb CASCADE;
