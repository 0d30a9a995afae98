-- Names in several languages, and ontologies in several namespaces.
CREATE EXTENSION ontodb;
SELECT ontoql($$
    SET NAMESPACE 'http://example.org/parts#';
    CREATE #Class Bearing (
        DESCRIPTOR (#name[fr,pt-BR] = ('Roulement', 'Rolamento'), #synonyms[fr] = ARRAY['Palier'])
        PROPERTIES (mass REAL DESCRIPTOR (#name[fr] = 'masse')));
    CREATE EXTENT OF Bearing (mass);
    INSERT INTO Bearing (mass) VALUES (7.8);
$$);
SELECT ontoql($$ SELECT #name, #name[fr] AS fr, #name[pt-br] AS pt, #name[de] AS de FROM #Class $$);

-- A name counts in its own language only. The declared name counts in all.
SELECT ontoql($$ SELECT mass FROM Roulement $$);
SELECT ontoql($$ SELECT masse FROM Roulement USING LANGUAGE fr $$);
SELECT ontoql($$ SET LANGUAGE fr $$);
SELECT ontoql($$ SELECT masse, mass FROM Palier $$);

-- The built-in entities and attributes have French names too.
SELECT ontoql($$ SELECT #nom, #domaine.#nom AS classe, #définiPar.#espaceDeNoms FROM #propriété $$);

-- A name that is taken away no longer finds the class.
SELECT ontoql($$ ALTER #Class Bearing DESCRIPTOR (#synonyms = NULL) $$);
SELECT ontoql($$ SELECT mass FROM Palier $$);
SELECT ontoql($$ SET LANGUAGE NONE $$);
SELECT ontoql($$ SELECT mass FROM Bearing $$);
SELECT ontoql($$ SET LANGUAGE en $$);

-- Another ontology may reuse a name, and extend this one.
SELECT ontoql($$
    SET NAMESPACE parts = 'http://example.org/parts#';
    SET NAMESPACE 'http://example.org/acme/';
    CREATE #Class Bearing UNDER parts:Bearing;
    CREATE #Class parts:Shaft;
$$);
SELECT ontoql($$ SELECT #iri, #definedBy.#namespace FROM #Class ORDER BY #oid $$);
SELECT ontoql($$
    SELECT (SELECT count(*) FROM Bearing) AS acme, (SELECT count(*) FROM parts:Bearing) AS parts $$);
SELECT ontoql($$ SELECT oid FROM Shaft $$);
SELECT ontoql($$ SELECT oid FROM tools:Shaft $$);
SELECT ontoql($$ SELECT oid FROM Bearing
    USING NAMESPACE 'http://example.org/parts#', 'http://example.org/acme/' $$);

-- An ontology can be made before its first class, once.
SELECT ontoql($$ INSERT INTO #Ontology (#namespace) VALUES ('urn:example:tools') $$);
SELECT ontoql($$ INSERT INTO #Ontology (#namespace) VALUES ('urn:example:tools') $$);
SELECT ontoql($$ UPDATE #Ontology SET #namespace = 'urn:example:kit' WHERE #namespace LIKE 'urn%' $$);
SELECT ontoql($$ UPDATE #Ontology SET #namespace = 'urn:example:acme' WHERE #namespace LIKE '%acme/' $$);
SELECT ontoql($$ SELECT #namespace FROM #Ontology ORDER BY #oid $$);

SET client_min_messages = warning;
DROP EXTENSION ontodb CASCADE;
