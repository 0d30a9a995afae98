-- Loaded classes and properties, with a cycle, and a class of OntoQL's under one of them.
SELECT ontodb.load($$
    PREFIX : <http://example.org/garden#>
    PREFIX owl: <http://www.w3.org/2002/07/owl#>
    PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>
    :Rose rdfs:subClassOf :Flower ; rdfs:label "rose"@fr, "briar" .
    :Flower owl:equivalentClass :Bloom .
    :touches rdfs:subPropertyOf :near ; rdfs:range :Flower .
    :first a :Rose ; :colour "red"@en ; :touches :second .
    :second a :Bloom ; :colour "white" .
$$, 'turtle');
SET ontodb.namespace = 'http://example.org/garden#';
SELECT ontoql($$ CREATE #Class Prize_Rose UNDER Rose (PROPERTIES (medals INT));
                 CREATE EXTENT OF Prize_Rose (medals);
                 INSERT INTO Prize_Rose (iri, medals) VALUES ('http://example.org/garden#first', 2) $$);

-- Probes
SET ontodb.namespace = 'http://example.org/garden#';
SELECT * FROM ontodb.property_chains ORDER BY chain, level, id;
SELECT name FROM ontodb.equivalent_classes('Bloom');
SELECT ontoql($$ SELECT iri, typeOf(f).#name, colour, touches.colour FROM Flower AS f ORDER BY 1 $$);
SELECT ontoql($$ SELECT medals FROM Prize_Rose WHERE colour = 'red' $$);

-- Afterwards
SET ontodb.namespace = 'http://example.org/garden#';
SELECT ontoql($$ UPDATE briar SET colour = 'pink' $$);
SELECT ontoql($$ SELECT iri, colour FROM Bloom ORDER BY 1 $$);
SELECT refused($$ DROP #Class Flower $$, '0A000');
