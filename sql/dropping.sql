-- What a drop takes with it, and what needs CASCADE.
CREATE EXTENSION ontodb;
SELECT ontoql($$
    SET NAMESPACE 'http://example.org/parts#';
    CREATE #Class Maker (PROPERTIES (name STRING));
    CREATE #Class Part (PROPERTIES (
        maker REF(Maker), bore REAL, diameter REAL CHECK (diameter > bore)));
    CREATE #Class Bearing UNDER Part;
    CREATE #Class Spare (PROPERTIES (next REF(Spare)));
    CREATE #Class Large;
    CREATE VIEW OF Large AS (SELECT oid FROM Bearing WHERE diameter > 100);
    CREATE EXTENT OF Spare (next);
    CREATE EXTENT OF Bearing (diameter);
    INSERT INTO Bearing (diameter) VALUES (120);
$$);

-- A class takes its own properties and its empty extent with it. Its name is then free.
SELECT ontoql($$ DROP #Class Spare; CREATE #Class Spare $$);

-- Subclasses, references, CHECKs and views are in the way.
SELECT ontoql($$ DROP #Class Part $$);
SELECT ontoql($$ DROP #Class Maker $$);
SELECT ontoql($$ ALTER #Class Part DROP bore $$);
SELECT ontoql($$ DROP #Class Bearing $$);

-- CASCADE drops the referring property and the CHECK.
SELECT ontoql($$ DROP #Class Maker CASCADE; ALTER #Class Part DROP bore CASCADE $$);
SELECT ontoql($$ SELECT #name FROM #Property $$);

-- Instances are in the way too.
SELECT ontoql($$ DROP VIEW OF Large; DROP #Class Bearing $$);

-- A cascade clears the attributes that refer to what goes.
SELECT ontoql($$
    CREATE ENTITY #Topic (#main REF(#Class), #others REF(#Class) ARRAY, #sample REF(Root));
    INSERT INTO #Topic (#main, #others, #sample)
    VALUES ('Bearing', ARRAY(SELECT #oid FROM #Class), (SELECT oid FROM Bearing));
$$);
SELECT ontoql($$ DROP #Class Spare $$);
SELECT ontoql($$ DROP #Class Part CASCADE $$);
SELECT ontoql($$ SELECT #name FROM #Class ORDER BY #name $$);
SELECT ontoql($$ SELECT #main, cardinality(#others) AS others, #sample FROM #Topic $$);

-- An entity with instances or sub-entities needs CASCADE. A built-in one stays.
SELECT ontoql($$ DROP ENTITY #Topic $$);
SELECT ontoql($$ DROP ENTITY #Topic CASCADE $$);
SELECT ontoql($$ DROP ENTITY #Class CASCADE $$);
SELECT ontoql($$ DROP #Class Root CASCADE $$);

-- Classes that are deleted together may depend on one another.
SELECT ontoql($$ CREATE #Class Kit UNDER Spare (PROPERTIES (holds REF(Spare) ARRAY)) $$);
SELECT ontoql($$ DELETE FROM #Ontology $$);
SELECT ontoql($$ DELETE FROM #Class; DELETE FROM #Ontology $$);
SELECT ontoql($$ SELECT count(*) FROM #Concept $$);

SET client_min_messages = warning;
DROP EXTENSION ontodb CASCADE;
