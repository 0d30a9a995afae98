-- SPARQL-DL: queries that mix questions about the schema and about the data.
CREATE EXTENSION ontodb;
\set SHOW_CONTEXT never
SET ontodb.namespace = 'http://example.org/u#';

-- Runs a pattern, and gives its solutions in order, with short names.
CREATE FUNCTION prefixes() RETURNS text LANGUAGE sql RETURN $$
    PREFIX : <http://example.org/u#>  PREFIX owl: <http://www.w3.org/2002/07/owl#>
    PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>
    PREFIX xsd: <http://www.w3.org/2001/XMLSchema#>
    PREFIX sdle: <http://pellet.owldl.com/ns/sdle#> $$;
CREATE FUNCTION matches(pattern text) RETURNS text LANGUAGE sql RETURN (
    SELECT string_agg(line, '; ' ORDER BY line COLLATE "C")
    FROM sparql_results(prefixes() || 'SELECT * {' || pattern || '}', 'csv') AS csv,
         regexp_split_to_table(regexp_replace(regexp_replace(csv, 'http:[^#]*#', '', 'g'), '_:\w+', '[]', 'g'),
                               '\r\n') WITH ORDINALITY AS lines (line, number)
    WHERE number > 1 AND line <> '');
CREATE FUNCTION holds(pattern text) RETURNS boolean LANGUAGE sql
    RETURN sparql_results(prefixes() || 'ASK {' || pattern || '}', 'json')::jsonb -> 'boolean' = 'true';
CREATE FUNCTION rewrites(pattern text) RETURNS SETOF text LANGUAGE sql BEGIN ATOMIC
    SELECT substring(string_agg(line, E'\n') FROM 'Rewrites:\n(.*)\nUnfolded:')
    FROM ontodb.explain(prefixes() || 'SELECT * {' || pattern || '}') AS line;
END;
\pset format unaligned
\pset tuples_only on

SELECT ontodb.load(prefixes() || $$
    :Student owl:equivalentClass
        [ owl:intersectionOf (:Person [ owl:onProperty :takes ; owl:someValuesFrom :Course ]) ] .
    :Graduate rdfs:subClassOf :Person, [ owl:onProperty :takes ; owl:someValuesFrom :Seminar ] .
    :Seminar rdfs:subClassOf :Course, [ owl:onProperty :partOf ; owl:someValuesFrom :Degree ] .
    :Assistant rdfs:subClassOf :Employee . :Employee rdfs:subClassOf :Person .
    :Dean rdfs:subClassOf :Employee . :ViceDean rdfs:subClassOf :Dean .
    :Worker owl:equivalentClass :Employee .
    :Person owl:disjointWith :Course . :Idle owl:complementOf :Employee .

    :headOf rdfs:subPropertyOf :worksFor ; a owl:InverseFunctionalProperty .
    :worksFor rdfs:subPropertyOf :memberOf ; rdfs:domain :Employee ; a owl:FunctionalProperty .
    :memberOf owl:inverseOf :hasMember ; owl:equivalentProperty :belongsTo .
    :partOf a owl:TransitiveProperty . :knows a owl:SymmetricProperty .
    :takes a owl:ObjectProperty ; rdfs:range :Course . :age a owl:DatatypeProperty .

    :ann a :Graduate, :Assistant ; :worksFor :maths ; :age 27 ; rdfs:label "Ann" .
    :bob a :Person ; :takes :logic, :algebra ; :knows :ann ; owl:sameAs :robert .
    :eve :headOf :maths ; owl:differentFrom :ann .
    :logic a :Seminar . :maths :partOf :science . :science :partOf :campus .
$$);

-- Type and PropertyValue, with variables anywhere. An entailed triple matches once.
SELECT matches('?x a :Student');
SELECT matches(':ann a ?c');
SELECT matches('?x a :Student, ?c . ?c rdfs:subClassOf :Employee');
SELECT matches('?x ?p :maths . ?p rdfs:subPropertyOf :memberOf');
SELECT matches(':maths ?p ?o');
SELECT matches(':eve ?p ?o');
SELECT matches(':eve :worksFor/:partOf ?whole');
SELECT matches(':eve (:memberOf|:knows)/^:memberOf+ ?x');

-- SameAs, DifferentFrom and Annotation.
SELECT matches(':bob owl:sameAs ?x');
SELECT matches(':ann owl:differentFrom ?x');
SELECT matches('?x rdfs:label ?label');

-- Atoms about classes. No axiom says that Graduate is under Student.
SELECT matches('?c rdfs:subClassOf :Student');
SELECT matches(':Graduate rdfs:subClassOf ?c FILTER isIRI(?c)');
SELECT matches(':Employee owl:equivalentClass ?c');
SELECT matches(':Student owl:disjointWith ?c');
SELECT matches(':Worker owl:complementOf ?c');
SELECT matches('?a sdle:directSubClassOf ?b . ?b sdle:directSubClassOf :Person');
SELECT matches('?c sdle:strictSubClassOf :Employee');
SELECT matches(':ann sdle:directType ?c');
SELECT matches(':eve a ?c . ?c owl:disjointWith ?d . :logic a ?d');

-- Atoms about properties.
SELECT matches('?p owl:equivalentProperty :memberOf');
SELECT matches(':hasMember owl:inverseOf ?p');
SELECT matches('?p sdle:strictSubPropertyOf :memberOf');
SELECT matches('?p sdle:directSubPropertyOf :memberOf');
SELECT matches(':headOf rdfs:domain ?c');
SELECT kind, matches('?p a owl:' || kind || 'Property')
FROM unnest('{Object,Datatype,Functional,InverseFunctional,Symmetric,Transitive}'::text[]) AS kind;

-- Class expressions are arguments too.
SELECT matches('?x a [ owl:intersectionOf (:Student :Employee) ]');
SELECT matches('?x a [ owl:unionOf (:Employee :Seminar) ]');
SELECT matches('?x a [ owl:complementOf :Person ]');
SELECT matches('?x a [ owl:oneOf (:bob :eve) ]');
SELECT matches('?x a [ owl:onProperty :takes ; owl:someValuesFrom :Seminar ]');
SELECT matches('?x a [ owl:onProperty [ owl:inverseOf :takes ] ; owl:minCardinality 1 ]');
SELECT matches('?x a [ owl:onProperty :age ; owl:hasValue "027"^^xsd:int ]');
SELECT matches('?x a [ owl:onProperty :age ; owl:someValuesFrom xsd:decimal ]');
SELECT matches('?c rdfs:subClassOf [ owl:onProperty :takes ; owl:someValuesFrom :Course ]');
SELECT matches('[ owl:onProperty :headOf ; owl:someValuesFrom owl:Thing ] rdfs:subClassOf ?c');
SELECT matches('[ owl:unionOf (:Dean :Graduate) ] rdfs:subClassOf ?c');
SELECT holds('[ owl:intersectionOf (:Dean :Graduate) ] owl:disjointWith :Seminar'),
       holds('[ owl:intersectionOf (:Dean :Graduate) ] rdfs:subClassOf :Assistant');

-- One that needs more than Horn reasoning is refused. One with a variable matches the axioms.
SELECT matches('?x a [ owl:onProperty :takes ; owl:allValuesFrom :Seminar ]');
SELECT matches(':Graduate rdfs:subClassOf [ owl:onProperty ?p ; owl:someValuesFrom ?c ]');

-- The schema part is answered first, unless the data part is the cheaper one to start from.
SELECT rewrites('?c rdfs:subClassOf :Employee . ?x a ?c');
SELECT rewrites('?c rdfs:subClassOf :Person . :ann a ?c');
SELECT rewrites('?x a ?c . ?c rdfs:subClassOf owl:Thing . :Dean rdfs:subClassOf :Person');
SELECT holds(':Person rdfs:subClassOf :Dean'), holds('?x owl:differentFrom ?x');

-- Under owl a blank node is some named individual. Ann takes a seminar, but none is recorded.
SELECT matches('?x :takes [ a :Course ]');
SET ontodb.entailment = sparql_dl;
SELECT matches('?x :takes [ a :Course ]');
SELECT matches('?x :takes [ :partOf [ a :Degree ] ]');
SELECT matches('?x :takes _:course . ?y :takes _:course');
SELECT holds('[] a :Degree'), holds('?x a :Degree'), holds('[] a :Dean');
SELECT matches('?x owl:sameAs _:b . _:b a :Employee . [] :age []');
SELECT rewrites('?x owl:sameAs _:b . _:b a :Employee . [] :age []');

-- RDFS knows hierarchies, domains and ranges, and nothing of OWL.
SET ontodb.entailment = rdfs;
SELECT matches('?x a :Person'), matches('?x a :Student'), matches('?x a :Course');
SELECT matches(':eve ?p ?o');
SELECT matches('?c rdfs:subClassOf :Employee');
SELECT matches('?x :memberOf/:partOf+ :campus');

-- The schema of all graphs applies within each.
SELECT ontodb.load(prefixes() || $$
    :spring { :zoe :headOf :physics } :autumn { :zoe a :Assistant . :max :takes :logic } $$, 'trig');
SELECT matches('GRAPH ?g { ?x a :Person }'), matches('GRAPH :spring { ?x :memberOf ?y }');
SET ontodb.entailment = owl;
SELECT matches('GRAPH ?g { ?x a :Person }'), matches('GRAPH ?g { ?y :hasMember+ ?x }');
SELECT matches('GRAPH ?g { :zoe sdle:directType ?c }');
SELECT sparql($$ SELECT ?x FROM :spring FROM :autumn { ?x a :Person } $$);
SET ontodb.entailment = none;
SELECT matches('?x a :Person');

DROP FUNCTION matches, holds, rewrites, prefixes;
SET client_min_messages = warning;
DROP EXTENSION ontodb CASCADE;
