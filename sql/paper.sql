-- Every statement of the OntoDB paper's section 7 (Aït-Ameur et al.), with what it needs around it.
CREATE EXTENSION ontodb;
\pset null NULL

SELECT ontoql($$
    SET NAMESPACE 'http://www.lias-lab.fr';
    CREATE #Class Product (PROPERTIES (desc STRING));
    CREATE #Class Row_Of_Balls (PROPERTIES (length REAL));
    CREATE #Class Rolling_Bearing (PROPERTIES (uses REF(Row_Of_Balls) ARRAY));
    CREATE #Class Roller_Bearing UNDER Rolling_Bearing (PROPERTIES (mass REAL));
    CREATE EXTENT OF Roller_Bearing (mass);
    INSERT INTO Roller_Bearing (oid, mass) VALUES (1, 12.5)
$$);

-- 7.3.1: a class, its extent, an instance.
SELECT ontoql($$
CREATE #CLASS Ball_Bearing EXTENDS Rolling_Bearing (
DESCRIPTOR(#name[fr] = 'Roulement à billes',
           #definition[fr] = 'un type de roulement ...',
           #definition[en] = 'a type of rolling ...')
PROPERTIES(width Real, mass Real, used_in REF(Product)))
$$);
SELECT ontoql($$ CREATE EXTENT OF Ball_Bearing (width, mass) $$);
SELECT ontoql($$ INSERT INTO Ball_Bearing (width, mass) VALUES (6.9, 7.8) $$);

-- A property that the extent does not use is NULL.
SELECT ontoql($$ SELECT width, mass, used_in.desc FROM Ball_Bearing $$);

-- A namespace for one statement; with none, the statement is SQL.
SELECT ontoql($$ SET NAMESPACE NONE $$);
SELECT ontoql($$ SELECT mass FROM Roller_Bearing
USING NAMESPACE 'http://www.lias-lab.fr' $$);
SELECT ontoql($$ SELECT extname FROM pg_extension WHERE extname = 'ontodb' $$);
SELECT ontoql($$ SET NAMESPACE 'http://www.lias-lab.fr' $$);

-- The same query in English and in French.
SELECT ontoql($$
    UPDATE #Class SET #name[en] = 'Ball Bearing' WHERE #name[en] = 'Ball_Bearing';
    UPDATE #Property SET #name[fr] = 'longueur' WHERE #name[en] = 'width';
    UPDATE #Property SET #name[fr] = 'masse' WHERE #name[en] = 'mass'
$$);
SELECT ontoql($$ SELECT width, mass FROM "Ball Bearing" $$);
SELECT ontoql($$ SET LANGUAGE fr $$);
SELECT ontoql($$ SELECT longueur, masse FROM "Roulement à billes" $$);
SELECT ontoql($$ SET LANGUAGE en $$);

-- 7.3.2: extending the ontology language.
SELECT ontoql($$
CREATE ENTITY #OWLRestrictionAllValuesFrom UNDER #Class (
  #onProperty REF(#Property),
  #allValuesFrom REF(#Class) )
$$);
SELECT ontoql($$
INSERT INTO #OWLRestrictionAllValuesFrom
  (#name[en], #onProperty, #allValuesFrom)
VALUES ('Row_Ball_Bearing', 'uses', 'Row_of_Balls')
$$);
SELECT ontoql($$
SELECT #name[en], #allValuesFrom.#name[en]
FROM #OWLRestrictionAllValuesFrom
WHERE #onProperty.#name[en] = 'uses'
$$);

-- 7.3.3: from the ontology to instances, and back.
SELECT ontoql($$
SELECT i.oid FROM #class AS C, C AS i
WHERE C.#name[en] like 'Ball%'
$$);
SELECT * FROM ontoql($$ SELECT typeOf(b).#name[en] FROM Rolling_Bearing AS b $$) AS b(name text)
ORDER BY name;

-- 7.4: the translation rule of Table 2.
SELECT ontoql($$ SELECT width, mass, used_in FROM Ball_Bearing $$);
SELECT regexp_replace(line, '([ep])\d+', '\1N', 'g') AS line
FROM ontodb.explain($$ SELECT width, mass, used_in FROM Ball_Bearing $$) AS line;

SET client_min_messages = warning;
DROP EXTENSION ontodb CASCADE;
