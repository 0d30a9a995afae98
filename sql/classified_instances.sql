-- Loaded axioms apply to typed instances when they are queried.
CREATE EXTENSION ontodb;
\set SHOW_CONTEXT never
SET ontodb.namespace = 'http://example.org/m#';
\pset format unaligned
\pset tuples_only on
SELECT count(*) FROM ontoql($$
    CREATE #Class Part (PROPERTIES (material STRING, mass INT));
    CREATE #Class Bearing UNDER Part;
    CREATE #Class Machine (PROPERTIES (uses REF(Part), inside REF(Machine)));
    CREATE EXTENT OF Bearing (material, mass);
    CREATE EXTENT OF Machine (uses, inside);
    INSERT INTO Bearing (oid, iri, material, mass) VALUES
        (1, 'http://example.org/m#b1', 'steel', 5), (2, 'http://example.org/m#b2', 'ceramic', 3);
    INSERT INTO Machine (oid, iri, uses, inside) VALUES
        (10, 'http://example.org/m#plant', NULL, NULL), (11, 'http://example.org/m#line', 2, 10),
        (12, 'http://example.org/m#pump', 1, 11)
$$) AS done (command text, rows bigint);
SELECT ontodb.load($$
    PREFIX : <http://example.org/m#>  PREFIX owl: <http://www.w3.org/2002/07/owl#>
    PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>
    :Part rdfs:subClassOf :Artefact, [ owl:onProperty :madeBy ; owl:someValuesFrom :Maker ] .
    :Bearing rdfs:subClassOf [ owl:onProperty :standard ; owl:hasValue :iso15 ] .
    :SteelPart owl:equivalentClass
        [ owl:intersectionOf (:Part [ owl:onProperty :material ; owl:hasValue "steel" ]) ] .
    [ owl:onProperty :uses ; owl:someValuesFrom :SteelPart ] rdfs:subClassOf :Rusting .
    [ owl:intersectionOf (:Bearing :Tested) ] rdfs:subClassOf :Approved .
    [ owl:onProperty :inside ; owl:someValuesFrom :Outdoors ] rdfs:subClassOf :Outdoors .
    :uses rdfs:subPropertyOf :hasPart ; owl:inverseOf :usedIn ; rdfs:domain :Assembly .
    :inside a owl:TransitiveProperty .
    :foundIn owl:propertyChainAxiom (:usedIn :inside) .
    :b2 a :Tested, :Artefact . :vase a :Artefact . :plant a :Outdoors .
$$);

-- By subsumption. A typed instance that triples also describe comes once.
SELECT sparql($$ SELECT ?x { ?x a :Artefact } ORDER BY ?x $$);
SELECT ontoql($$ SELECT iri FROM Artefact ORDER BY iri $$);

-- By definitions, over typed values and loaded triples alike.
SELECT sparql($$ SELECT ?x { ?x a :SteelPart } $$);
SELECT sparql($$ SELECT ?x { ?x a :Rusting } $$);
SELECT sparql($$ SELECT ?x { ?x a :Approved } $$);
SELECT ontoql($$ SELECT iri, mass FROM Part AS p WHERE p IS OF (SteelPart) $$);
SELECT ontoql($$ SELECT iri, m IS OF (Rusting), m IS OF (Assembly) FROM Machine AS m ORDER BY 1 $$);
SELECT sparql($$ SELECT ?c { :b1 a ?c } ORDER BY ?c $$);
SELECT sparql($$ SELECT ?c { :b1 <http://pellet.owldl.com/ns/sdle#directType> ?c } ORDER BY ?c $$);

-- Nothing is stored, so a change shows at once.
SELECT ontoql($$ UPDATE Bearing SET material = 'steel' WHERE mass = 3 $$);
SELECT ontoql($$ SELECT iri FROM Rusting ORDER BY iri $$);

-- Sub-properties, inverses, transitivity, chains and hasValue.
SELECT sparql($$ SELECT * { ?x :hasPart ?y . ?y :usedIn ?x } ORDER BY ?x $$);
SELECT sparql($$ SELECT ?y { :pump :inside ?y } ORDER BY ?y $$);
SELECT sparql($$ SELECT ?y { :b1 :foundIn ?y } ORDER BY ?y $$);
SELECT sparql($$ SELECT * { :b1 ?p ?o } ORDER BY ?p ?o $$);

-- A recursive definition is applied once, and the query says so.
SELECT sparql($$ SELECT ?x { ?x a :Outdoors } ORDER BY ?x $$);
SELECT ontoql($$ SELECT count(*) FROM Outdoors $$);

-- An individual that is the same as a typed instance shares its classes and values.
SELECT sparql($$ INSERT DATA { :sku7 <http://www.w3.org/2002/07/owl#sameAs> :b1 } $$);
SELECT sparql($$ SELECT * { ?x a :Bearing ; :mass 5 } ORDER BY ?x $$);

SET ontodb.entailment = sparql_dl;
SELECT sparql($$ SELECT ?x { ?x :uses [ :madeBy [ a :Maker ] ] } ORDER BY ?x $$);
SET ontodb.entailment = rdfs;
SELECT sparql($$ SELECT ?x { ?x a :Artefact } ORDER BY ?x $$);
SELECT sparql($$ SELECT * { ?x a :Assembly ; :hasPart ?y } ORDER BY ?x $$);
SELECT sparql($$ SELECT ?c { :b1 a ?c FILTER isIRI(?c) } ORDER BY ?c $$);

SET client_min_messages = warning;
DROP EXTENSION ontodb CASCADE;
