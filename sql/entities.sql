-- Extending the ontology language: entities, their instances (OML), and queries on them (OQL).
CREATE EXTENSION ontodb;
SELECT ontoql($$
    SET NAMESPACE 'http://example.org/parts#';
    CREATE #Class Row_of_Balls;
    CREATE #Class Bearing (PROPERTIES (mass REAL, uses REF(Row_of_Balls) ARRAY));
    CREATE EXTENT OF Bearing (mass);
    INSERT INTO Bearing (oid, mass) VALUES (1, 7.8);
$$);

-- The example of the OntoDB paper, §7.3.2. An instance of an entity under #Class is a class.
SELECT ontoql($$
    CREATE ENTITY #OWLRestrictionAllValuesFrom UNDER #Class (
        #onProperty REF(#Property), #allValuesFrom REF(#Class));
    INSERT INTO #OWLRestrictionAllValuesFrom (#name[en], #onProperty, #allValuesFrom)
    VALUES ('Row_Ball_Bearing', 'uses', 'Row_of_Balls');
    CREATE #Class Double_Row UNDER Row_Ball_Bearing;
$$);
SELECT ontoql($$
    SELECT #name[en], #allValuesFrom.#name[en] AS takes
    FROM #OWLRestrictionAllValuesFrom WHERE #onProperty.#name[en] = 'uses' $$);

-- An entity of its own can annotate classes and instances.
SELECT ontoql($$
    CREATE ENTITY #Review (
        #number COUNTTYPE, #about REF(#Class), #sample REF(Bearing), #held DATE,
        #verdict ENUM ('pass', 'fail'), #scores REAL ARRAY, #summary MULTILINGUAL STRING,
        #follows REF(#Review));
    INSERT INTO #Review (#about, #sample, #held, #verdict, #scores, #summary[fr])
    VALUES ('Bearing', 1, '2024-05-01', 'fail', ARRAY[1.5, 2], 'Trop lourd');
    INSERT INTO #Review (#about, #verdict, #follows)
    VALUES ('Bearing', 'pass', (SELECT #oid FROM #Review));
$$);
SELECT ontoql($$
    SELECT #number, #about.#name, #sample.mass, to_char(#held, 'YYYY-MM-DD') AS held, #scores,
           #summary[fr], #follows.#verdict
    FROM #Review ORDER BY #number $$);

-- Values are checked, and what is referred to stays.
SELECT ontoql($$ UPDATE #Review SET #verdict = 'maybe' $$);
SELECT ontoql($$ UPDATE #Review SET #sample = 2 $$);
SELECT ontoql($$ UPDATE #Review SET #about = (SELECT #oid FROM #Property WHERE #name = 'mass') $$);
SELECT ontoql($$ DELETE FROM Bearing $$);
SELECT ontoql($$ DELETE FROM #Review WHERE #number = 1 $$);
SELECT ontoql($$ DELETE FROM #Review; DELETE FROM Bearing $$);

-- Built-in entities take new attributes. A user's name hides a French one, but no standard one.
SELECT ontoql($$
    ALTER ENTITY #Concept ADD ATTRIBUTE #domaine STRING;
    UPDATE #Property SET #domaine = 'mechanics' WHERE #name = 'mass';
$$);
SELECT ontoql($$ SELECT #domaine, #scope.#name FROM #Property WHERE #name = 'mass' $$);
SELECT ontoql($$ ALTER ENTITY #Concept DROP ATTRIBUTE #domaine $$);
SELECT ontoql($$ SELECT #domaine.#name FROM #Property WHERE #name = 'mass' $$);
SELECT ontoql($$ ALTER ENTITY #Concept ADD ATTRIBUTE #scope STRING $$);
SELECT ontoql($$ CREATE ENTITY #class $$);
SELECT ontoql($$ ALTER ENTITY #Concept DROP ATTRIBUTE #note $$);
SELECT ontoql($$ UPDATE #Class SET #subclasses = NULL $$);

-- OML can define all that CREATE #Class does.
SELECT ontoql($$
    INSERT INTO #Class (#name, #directSuperclasses)
    VALUES ('Needle_Bearing', ARRAY(SELECT #oid FROM #Class WHERE #name = 'Bearing'));
    INSERT INTO #RefType (#onClass) VALUES ('Bearing');
    INSERT INTO #Property (#name, #scope, #range)
    SELECT 'replaces', 'Needle_Bearing', #oid FROM #RefType ORDER BY #oid DESC LIMIT 1;
$$);
SELECT ontoql($$ SELECT mass, replaces.mass AS former FROM Needle_Bearing $$);
SELECT ontoql($$ INSERT INTO #Property (#name, #scope) VALUES ('width', 'Bearing') $$);
SELECT ontoql($$
    SELECT p.#name, r.#onClass.#name AS holds
    FROM #Property AS p, #CollectionType AS c, #RefType AS r
    WHERE p.#range = c.#oid AND c.#ofDatatype = r.#oid $$);

SET client_min_messages = warning;
DROP EXTENSION ontodb CASCADE;
