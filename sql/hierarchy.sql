-- Subsumption from SQL: the hierarchy functions, and the transitive chains behind them.
CREATE EXTENSION ontodb;
SELECT ontoql($$
    SET NAMESPACE 'urn:v#';
    CREATE #Class Vehicle;
    CREATE #Class Car UNDER Vehicle (DESCRIPTOR (#code = 'C1', #name[fr] = 'Voiture'));
    CREATE #Class Boat UNDER Vehicle;
    CREATE #Class Amphibian UNDER Car, Boat;
    CREATE #Class Hovercraft UNDER Car, Boat;
    CREATE #Class Building;
$$);

-- Neither list holds the class itself, or Root.
SELECT iri, name FROM ontodb.subclasses('Vehicle');
SELECT name FROM ontodb.superclasses('urn:v#Amphibian');
SELECT count(*) FROM ontodb.subclasses('Root');
SELECT ontodb.is_subclass('Amphibian', '@C1') AS below, ontodb.is_subclass('Car', 'Car') AS itself,
       ontodb.is_subclass('Car', 'Boat') AS beside, ontodb.is_subclass('Car', 'Root') AS root;
SELECT * FROM ontodb.subclasses('Vehicel');

-- Two classes may have one least common ancestor, several, or none.
SELECT a, b, ARRAY(SELECT name FROM ontodb.least_common_ancestors(a, b)) AS least
FROM (VALUES ('Car', 'Boat'), ('Amphibian', 'Hovercraft'), ('Amphibian', 'Car'),
             ('Car', 'Building')) AS pairs (a, b);

-- Names are read and shown in the current language.
SET ontodb.language = fr;
SELECT name FROM ontodb.least_common_ancestors('Voiture', 'Amphibian');
RESET ontodb.language;

-- A class is under another exactly when some chain holds both.
SELECT string_agg(name || ' ' || level, ' > ' ORDER BY level) AS chain
FROM ontodb.class_chains GROUP BY class_chains.chain ORDER BY class_chains.chain;

-- Writing #directSuperclasses moves a class, with all that is under it.
SELECT ontoql($$
    UPDATE #Class SET #directSuperclasses = ARRAY(SELECT #oid FROM #Class WHERE #name = 'Car')
    WHERE #name = 'Boat' $$);
SELECT DISTINCT name, level FROM ontodb.class_chains ORDER BY level, name;

-- No class can be its own ancestor.
SELECT ontoql($$
    UPDATE #Class SET #directSuperclasses = ARRAY(SELECT #oid FROM #Class WHERE #name = 'Boat')
    WHERE #name = 'Vehicle' $$);

-- Nor can it leave a property behind that a view or its extent needs.
SELECT ontoql($$
    ALTER #Class Vehicle ADD seats INT;
    CREATE #Class Bus;
    CREATE VIEW OF Bus AS (SELECT oid FROM Car WHERE seats > 9);
$$);
SELECT ontoql($$ UPDATE #Class SET #directSuperclasses = NULL WHERE #name = 'Car' $$);
SELECT ontoql($$ DROP #Class Bus; CREATE EXTENT OF Boat (seats) $$);
SELECT ontoql($$ UPDATE #Class SET #directSuperclasses = NULL WHERE #name = 'Car' $$);

SET client_min_messages = warning;
DROP EXTENSION ontodb CASCADE;
