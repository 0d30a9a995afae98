-- Every value that is written is checked, and so is every reference.
CREATE EXTENSION ontodb;
\set SHOW_CONTEXT never
\pset null NULL
SET ontodb.namespace = 'http://example.org/checks';

SELECT ontoql($$
    CREATE #Class Maker (PROPERTIES (name VARCHAR(5) NOT NULL, parent REF(Maker)));
    CREATE #Class Workshop UNDER Maker;
    CREATE #Class Part (PROPERTIES (finish ENUM ('matt', 'gloss'), maker REF(Maker),
                                    dealers REF(Maker) ARRAY, kind REF(#Class)));
    CREATE #Class Gadget;
    CREATE EXTENT OF Maker (name, parent);
    CREATE EXTENT OF Workshop (parent);
    CREATE EXTENT OF Part (finish, maker, dealers, kind) $$);

-- Values.
SELECT ontoql($$ INSERT INTO Maker (oid, name) VALUES (1, 'Too long') $$);
SELECT ontoql($$ INSERT INTO Maker (oid) VALUES (1) $$);
SELECT ontoql($$ INSERT INTO Workshop (oid) VALUES (1) $$);
SELECT ontoql($$ INSERT INTO Part (oid, finish) VALUES (1, 'rough') $$);
SELECT ontoql($$ INSERT INTO Part (oid) VALUES (-1) $$);

-- The rows of one statement may refer to one another.
SELECT ontoql($$ INSERT INTO Maker (oid, name, parent) VALUES (1, 'Acme', 2), (2, 'Apex', NULL), (3, 'Axle', 3) $$);
SELECT ontoql($$ UPDATE Maker SET name = NULL WHERE oid = 1 $$);

-- An oid, and an IRI of any length, belong to one instance among all classes.
SELECT ontoql($$ INSERT INTO Part (oid) VALUES (1) $$);
SELECT ontoql($$ UPDATE Maker SET iri = 'urn:acme' WHERE oid = 1 $$);
SELECT ontoql($$ INSERT INTO Part (oid, iri) VALUES (10, 'urn:acme') $$);
SELECT 'urn:' || string_agg(md5(i::text), '') AS long_iri FROM generate_series(1, 500) AS i \gset
SELECT ontoql($$ UPDATE Maker SET iri = $1 WHERE oid = 1 $$, :'long_iri'::text);
SELECT ontoql($$ INSERT INTO Part (oid, iri) VALUES (10, 'urn:acme') $$);
SELECT oid, length(iri) FROM ontodb_data.instances ORDER BY oid;

-- An instance cannot be given the IRI that another has by default.
SELECT ontoql($$ UPDATE Maker SET iri = 'http://example.org/checks#id/3' WHERE oid = 2 $$);
SELECT ontoql($$ UPDATE Maker SET iri = 'http://example.org/checks#id/3' WHERE oid = 3 $$);

-- A reference names an instance of the range.
SELECT ontoql($$ UPDATE Part SET maker = 99 $$);
SELECT ontoql($$ UPDATE Part SET maker = 10 $$);
SELECT ontoql($$ UPDATE Part SET dealers = ARRAY[1, 99] $$);
SELECT ontoql($$ UPDATE Part SET maker = 1, dealers = ARRAY[3] $$);

-- A referenced instance stays, unless its referrers go with it.
SELECT ontoql($$ DELETE FROM Maker WHERE oid = 1 $$);
SELECT ontoql($$ DELETE FROM Maker WHERE oid = 3 $$);
SELECT ontoql($$ UPDATE Part SET maker = NULL, dealers = NULL; DELETE FROM Maker WHERE oid = 2 $$);
SELECT ontoql($$ UPDATE Part SET maker = NULL, dealers = NULL; DELETE FROM Maker $$);

-- Likewise for a reference to an element of the ontology.
\set VERBOSITY sqlstate
SELECT ontoql($$ UPDATE Part SET kind = 999999 $$);
SELECT ontoql($$ UPDATE Part SET kind = (SELECT #oid FROM #Property WHERE #name = 'finish') $$);
SELECT ontoql($$ UPDATE Part SET kind = (SELECT #oid FROM #Class WHERE #name = 'Gadget') $$);
SELECT ontoql($$ DROP #Class Gadget $$);
SELECT ontoql($$ DROP #Class Gadget CASCADE $$);
SELECT ontoql($$ SELECT oid, kind FROM Part $$);
\set VERBOSITY default

-- A definition is refused if stored instances would break it.
SELECT ontoql($$ ALTER #Class Part ADD code STRING NOT NULL $$);
SELECT ontoql($$
    CREATE #Class Agent UNDER Maker;
    CREATE EXTENT OF Agent (name);
    CREATE #Class Tool;
    CREATE #Class Saw UNDER Tool;
    ALTER #Class Part ADD tool REF(Tool);
    ALTER EXTENT OF Part ADD tool;
    CREATE EXTENT OF Saw ();
    INSERT INTO Saw (oid) VALUES (20);
    UPDATE Part SET tool = 20 $$);
SELECT ontoql($$ UPDATE #Class SET #directSuperclasses = NULL WHERE #name = 'Agent' $$);
SELECT ontoql($$ UPDATE #Class SET #directSuperclasses = NULL WHERE #name = 'Saw' $$);
SELECT ontoql($$ UPDATE #Class SET #directSuperclasses = ARRAY(SELECT #oid FROM #Class WHERE #name IN ('Tool', 'Maker'))
                 WHERE #name = 'Saw' $$);

SET client_min_messages = warning;
DROP EXTENSION ontodb CASCADE;
