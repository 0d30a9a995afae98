-- OntoQL reads and writes the individuals of the default graph.
CREATE EXTENSION ontodb;
\set SHOW_CONTEXT never
SET ontodb.namespace = 'http://example.org/zoo#';
SET ontodb.entailment = none; -- for SPARQL alone
SELECT ontodb.load($$
    PREFIX : <http://example.org/zoo#>
    PREFIX owl: <http://www.w3.org/2002/07/owl#>
    PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>
    PREFIX xsd: <http://www.w3.org/2001/XMLSchema#>
    :Cat rdfs:subClassOf :Animal . :Mouse rdfs:subClassOf :Animal . :Pet rdfs:subClassOf :Animal .
    :age a owl:FunctionalProperty ; rdfs:domain :Animal ; rdfs:range xsd:int .
    :born rdfs:range xsd:date .
    :chases rdfs:domain :Cat ; rdfs:range :Animal .

    :tom a :Cat, :Pet, :Animal ; :name "Tom", "Thomas"@fr ; :age 3 ; :chases :jerry, :nibbles ;
        :born "2020-02-29"^^xsd:date ; :owner :ann .
    :felix a :Cat ; :name "Felix" .
    :jerry a :Mouse ; :name "Jerry" ; :age 1, 01 .
    :nibbles a :Mouse .
    :ann a :Person ; :name "Ann" .
    :elsewhere { :garfield a :Cat }
$$, 'trig');

-- Each individual comes once, whatever its types. Named graphs are not read.
SELECT ontoql($$ SELECT iri, typeOf(a).#name FROM Animal AS a ORDER BY iri $$);
SELECT ontoql($$ SELECT (SELECT count(*) FROM Root) AS everything,
                        (SELECT count(*) FROM ONLY(Cat)) AS cats,
                        (SELECT count(*) FROM ONLY(Animal)) AS others $$);

-- A row for each value, NULL for none, and one value of a functional property.
SELECT ontoql($$ SELECT iri, name, age + 1 AS next, born + 1 AS day FROM Animal ORDER BY 1, 2 $$);
SELECT ontoql($$ SELECT name[fr], name[de] FROM Cat ORDER BY iri $$);
SELECT ontoql($$ SELECT c.iri, count(c.chases) FROM Cat AS c GROUP BY c ORDER BY 1 $$);
SELECT ontoql($$ SELECT count(*) FROM (SELECT name FROM Cat) AS names $$);

-- * lists the properties whose domain fits.
SELECT key FROM ontoql_json($$ SELECT * FROM Cat LIMIT 1 $$) AS row, jsonb_object_keys(row) AS key;

-- Paths, also through a property with no range; and iteration.
SELECT ontoql($$ SELECT c.chases.iri, c.chases.name, c.owner.name AS owner
                 FROM Cat AS c WHERE c.age = 3 ORDER BY 1 $$);
SELECT ontoql($$ SELECT n, m.age FROM Cat AS c, UNNEST(c.name) AS n, m IN c.chases ORDER BY 1, 2 $$);

-- A text is compared by id, in any language.
SELECT ontoql($$ SELECT iri FROM Cat WHERE name = 'Thomas' $$);
SELECT ontoql($$ SELECT iri FROM Animal WHERE name IN ('Felix', 'Jerry', 'Nobody') ORDER BY 1 $$);
SELECT ontoql($$ SELECT age FROM Cat WHERE chases.iri = $1 $$, 'http://example.org/zoo#jerry');
SELECT ontoql($$ SELECT name, name = 'Nobody' AS by_name, iri = 'urn:none' AS by_iri
                 FROM Mouse ORDER BY 1 $$);
SELECT line ~ 'ids_with_text' AS by_id
FROM ontodb.explain($$ SELECT oid FROM Cat WHERE name = 'Tom' $$) AS line WHERE line ~ 'SELECT';

-- Classes as values.
SELECT ontoql($$ SELECT iri, a IS OF (Pet) AS is_pet, a IS OF (ONLY Mouse) AS is_mouse,
                        TREAT(a AS Mouse).name, DEREF(a.oid + 0).age
                 FROM Animal AS a ORDER BY 1 $$);
SELECT ontoql($$ SELECT TREAT(r AS Animal).chases.iri FROM Root AS r WHERE r.age = 3 ORDER BY 1 $$);
SELECT ontoql($$ SELECT c.#name, count(*) FROM #Class AS c, c AS i GROUP BY 1 ORDER BY 1 $$);
SELECT ontoql($$ SELECT p.#name, i.p FROM Cat AS i, #Property AS p
                 WHERE i.age = 3 AND i.p IS NOT NULL ORDER BY 1, 2 $$);
SELECT ontoql($$ SELECT nmae FROM Cat $$);

-- A defined class may select from a loaded one.
SELECT ontoql($$ CREATE #Class Senior UNDER Animal;
                 CREATE VIEW OF Senior AS (SELECT a FROM Animal AS a WHERE a.age > 2) $$);
SELECT ontoql($$ SELECT iri, age FROM Senior $$);
SELECT ontoql($$ DROP #Class Senior $$);

-- Writes change triples. A value, or an array of them, replaces the old ones.
SELECT ontoql($$ INSERT INTO Mouse (iri, name, age) VALUES ('urn:mickey', ARRAY['Mickey', 'Mick'], 9)
                 RETURNING iri, age $$);
SELECT ontoql($$ UPDATE Mouse SET name = upper(name), age = age + 1 WHERE age > 0 $$);
SELECT ontoql($$ UPDATE Cat SET name[fr] = 'Félix', born = NULL,
                                chases = (SELECT m FROM Mouse AS m WHERE m.age = 10) $$);
SELECT sparql($$ SELECT ?s ?p ?o (datatype(?o) AS ?type)
                 { ?s ?p ?o FILTER (?p IN (:name, :age, :born, :chases)) } ORDER BY ?s ?p str(?o) $$);
SELECT ontoql($$ UPDATE Cat SET age = 'old' $$);
SELECT ontoql($$ UPDATE Cat SET chases = 12 $$);
SELECT ontoql($$ UPDATE Cat SET iri = 'urn:renamed' WHERE age = 3 $$);
SELECT ontoql($$ DELETE FROM Mouse WHERE name = 'MICK' RETURNING iri, age $$);
SELECT sparql($$ ASK { { <urn:mickey> ?p ?o } UNION { ?s ?p <urn:mickey> } } $$);

-- A typed instance may have an IRI that triples use, and then has both kinds of value.
SELECT ontoql($$ CREATE #Class Show_Cat UNDER Cat (PROPERTIES (prizes INT, rival REF(Cat)));
                 CREATE EXTENT OF Show_Cat (prizes, rival);
                 INSERT INTO Show_Cat (iri, prizes) VALUES ('http://example.org/zoo#felix', 2),
                                                           ('urn:duchess', 5);
                 UPDATE Show_Cat SET name = 'Duchess' WHERE prizes = 5;
                 UPDATE Show_Cat SET prizes = prizes + 1 $$);
SELECT ontoql($$ SELECT iri, typeOf(c).#name, TREAT(c AS Show_Cat).prizes, max(name)
                 FROM Cat AS c GROUP BY 1, 2, 3 ORDER BY 1 $$);
SELECT ontoql($$ UPDATE Show_Cat SET rival = (SELECT c FROM Cat AS c WHERE c.age = 3) $$);
SELECT ontoql($$ ALTER #Class Show_Cat ADD rank INT CHECK (rank < age) $$);
SELECT ontoql($$ INSERT INTO Show_Cat (prizes) VALUES (0); DELETE FROM Cat $$);
SELECT ontoql($$ SELECT iri FROM Root ORDER BY 1 $$);

SET client_min_messages = warning;
DROP EXTENSION ontodb CASCADE;
