-- The ways to name a class or a property.
CREATE EXTENSION ontodb;
SELECT ontoql($$
    SET NAMESPACE 'http://example.org/parts#';
    CREATE #Class Bolt (
        DESCRIPTOR (#code = 'AAA1', #version = '001', #name = 'Hex bolt',
                    #synonyms = ARRAY['Cap screw'])
        PROPERTIES (length REAL));
    CREATE #Class Cable (PROPERTIES (length INT, gauge INT));
    CREATE EXTENT OF Bolt (length);
    INSERT INTO Bolt (length) VALUES (4.5);
$$);

-- By declared name, #name, synonym, code, code and version, or IRI.
SELECT ontoql($$
    SELECT (SELECT length FROM Bolt) AS declared, (SELECT length FROM "Hex bolt") AS name,
           (SELECT length FROM "Cap screw") AS synonym, (SELECT length FROM AAA1) AS code,
           (SELECT length FROM @AAA1) AS at_code, (SELECT length FROM @AAA1-001) AS version,
           (SELECT length FROM "http://example.org/parts#Bolt") AS iri $$);
SELECT ontoql($$ SELECT length FROM @AAA1-002 $$);

-- By oid.
SELECT 'SELECT length FROM !' || id AS query FROM ontodb.subclasses('Root') WHERE name = 'Hex bolt'
\gset
SELECT ontoql(:'query');

-- Case matters only in quotes, or where it tells two names apart.
SELECT ontoql($$ SELECT LENGTH FROM bolt $$);
SELECT ontoql($$ SELECT length FROM "bolt" $$);
SELECT ontoql($$ CREATE #Class BOLT $$);
SELECT ontoql($$ SELECT (SELECT count(*) FROM Bolt) AS lower, (SELECT count(*) FROM BOLT) AS upper $$);
SELECT ontoql($$ SELECT count(*) FROM bolt $$);

-- Unrelated classes each have their own length. A class under both has two.
SELECT ontoql($$ CREATE #Class Anchor UNDER Bolt, Cable $$);
SELECT ontoql($$ SELECT length FROM Anchor $$);

-- An unknown name gets a suggestion, and a property of another class says whose it is.
SELECT ontoql($$ SELECT gauge FROM Cabel $$);
SELECT ontoql($$ SELECT guage FROM Cable $$);
SELECT ontoql($$ SELECT gauge FROM Bolt $$);

-- Names are compared in NFC, and may hold anything, at any length.
SELECT ontoql($$ CREATE #Class "Écrou; 50% d'acier" $$);
SELECT ontoql($$ SELECT #iri FROM #Class WHERE #name LIKE '%acier' $$);
SELECT ontodb.is_subclass(U&'E\0301crou; 50% d''acier', 'Root') AS decomposed;
SELECT string_agg(md5(i::text), '') AS long_name FROM generate_series(1, 1000) AS i
\gset
SELECT count(*) FROM ontoql_json(format('CREATE #Class %I UNDER Cable', :'long_name'));
SELECT ontodb.is_subclass(:'long_name', 'Cable') AS long;

SET client_min_messages = warning;
DROP EXTENSION ontodb CASCADE;
