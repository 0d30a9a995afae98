-- Loaded classes and properties are rows of #Class and #Property.
CREATE EXTENSION ontodb;
\set SHOW_CONTEXT never
SET ontodb.namespace = 'http://example.org/zoo#';
\set prefixes 'PREFIX : <http://example.org/zoo#> PREFIX owl: <http://www.w3.org/2002/07/owl#> PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#> PREFIX xsd: <http://www.w3.org/2001/XMLSchema#> PREFIX skos: <http://www.w3.org/2004/02/skos/core#> '
CREATE FUNCTION change(text) RETURNS void LANGUAGE sql AS $$
    SELECT FROM sparql(current_setting('zoo.prefixes') || $1) AS done(command text, rows bigint) $$;
SET zoo.prefixes = :'prefixes';

-- Data may come first: what it uses is a class or a property already.
SELECT change($$ INSERT DATA { :tom a :Cat ; :age 3 ; :chases :jerry } $$);
SELECT ontoql($$ SELECT #name, #iri, #definedBy.#namespace FROM #Concept ORDER BY #oid $$);

-- The schema may be in any graph.
SELECT change($$ INSERT DATA { GRAPH :schema {
    :Cat rdfs:subClassOf :Pet, [ owl:onProperty :eats ; owl:someValuesFrom :Fish ] ;
        rdfs:label "cat"@en-GB, "chat"@fr, "matou"@fr ;
        rdfs:comment "Purrs."@en ; skos:definition "A small feline."@en .
    :Pet rdfs:subClassOf :Animal ; rdfs:label "companion animal" ; rdfs:comment "Kept at home." .
    :Animal rdfs:subClassOf owl:Thing .
    :age rdfs:domain :Animal ; rdfs:range xsd:int .
    :chases rdfs:domain :Cat ; rdfs:range :Animal ; rdfs:subPropertyOf :follows .
    :follows a owl:ObjectProperty ; rdfs:subPropertyOf :knows ; owl:equivalentProperty :trails .
} } $$);
SELECT ontoql($$ SELECT #name[en] AS en, #name[fr] AS fr, #synonyms[fr], #definition
                 FROM #Class ORDER BY #iri $$);
SELECT ontoql($$ SELECT p.#name, p.#scope.#name AS scope, p.#range IS OF (#RefType) AS is_ref,
                        TREAT(p.#range AS #RefType).#onClass.#name AS on_class,
                        p.#range IS OF (#IntType) AS is_int
                 FROM #Property AS p ORDER BY p.#iri $$);

-- The local name, a label, and the IRI all name it.
SELECT name FROM ontodb.superclasses('Cat');
SELECT iri FROM ontodb.subclasses('companion animal');
SELECT ontodb.is_subclass('http://example.org/zoo#Cat', 'animal');

-- Properties have chains too.
SELECT name FROM ontodb.superproperties('chases');
SELECT name FROM ontodb.subproperties('knows');
SELECT DISTINCT name, level FROM ontodb.property_chains ORDER BY level, name;

-- Equivalent classes and cycles share a level.
SELECT change($$ INSERT DATA { :Animal owl:equivalentClass :Beast . :Dog rdfs:subClassOf :Pet .
                               :Pet rdfs:subClassOf :Tame . :Tame rdfs:subClassOf :Pet } $$);
SELECT DISTINCT iri, level FROM ontodb.class_chains ORDER BY level, iri;
SELECT name FROM ontodb.equivalent_classes('Beast');
SELECT name FROM ontodb.least_common_ancestors('Cat', 'Dog');

-- A label changes with its triple, and a concept goes with its last one.
SELECT change($$ DELETE WHERE { GRAPH :schema { :Cat rdfs:label ?label } } $$);
SELECT change($$ DELETE WHERE { :Tame ?p ?o . ?s ?q :Tame } $$);
SELECT ontoql($$ SELECT #name[fr] FROM #Class ORDER BY #iri $$);

-- OntoQL declares classes under loaded ones, and does not change those.
SELECT ontoql($$ CREATE #Class Guide_Dog UNDER Dog (PROPERTIES (badge INT));
                 CREATE EXTENT OF Guide_Dog (badge);
                 CREATE #Class Robot (PROPERTIES (serial INT)) $$);
SELECT ontoql($$ ALTER #Class Dog ADD colour STRING $$);
SELECT ontoql($$ UPDATE #Property SET #name = 'years' WHERE #name = 'age' $$);
SELECT ontoql($$ DROP #Class Fish $$);
SELECT ontoql($$ DELETE FROM #Class WHERE #name = 'Beast' $$);
SELECT ontoql($$ CREATE EXTENT OF Cat (age) $$);
SELECT ontoql($$ ALTER EXTENT OF Guide_Dog ADD age $$);

-- An axiom may put a class of OntoQL's under a loaded one.
SELECT change($$ INSERT DATA { :Robot rdfs:subClassOf :Machine . :Toy rdfs:subClassOf :Robot } $$);
SELECT name FROM ontodb.superclasses('Toy');

-- Dropped, it lives on as a loaded class, since triples still mention it.
SELECT ontoql($$ DROP #Class Robot $$);
SELECT name FROM ontodb.superclasses('Toy');

-- With the triples gone, only what OntoQL needs is left.
SELECT change($$ DROP ALL $$);
SELECT ontoql($$ SELECT #name FROM #Concept ORDER BY #iri $$);
SELECT ontoql($$ DROP #Class Guide_Dog CASCADE $$);
SELECT count(*) FROM ontodb.concepts;
SELECT count(*) FROM ontodb.chains;

DROP FUNCTION change;
SET client_min_messages = warning;
DROP EXTENSION ontodb CASCADE;
