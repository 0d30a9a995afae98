-- The axioms simplify a query before it runs, in either language.
CREATE EXTENSION ontodb;
\set SHOW_CONTEXT never
SET ontodb.namespace = 'http://example.org/u#';
CREATE FUNCTION explained(query text, OUT rewrites text, OUT tables_read bigint) LANGUAGE sql
BEGIN ATOMIC
    SELECT substring(whole FROM '(?n)((?:^  (?:drop|merge) .*\n)+)'),
           (SELECT count(*) FROM regexp_matches(substring(whole FROM 'SQL:.*'), 'ontodb_data\.', 'g'))
    FROM (SELECT string_agg(line, E'\n') FROM ontodb.explain(query) AS line) AS lines (whole);
END;
SELECT ontodb.load($$
    PREFIX : <http://example.org/u#>  PREFIX owl: <http://www.w3.org/2002/07/owl#>
    PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>
    :Professor rdfs:subClassOf :Faculty . :Faculty rdfs:subClassOf :Person .
    :Clerk rdfs:subClassOf :Staff . :Staff owl:disjointWith :Faculty .
    :Dean rdfs:subClassOf :Staff, :Faculty .
    :teaches rdfs:domain :Faculty ; rdfs:range :Course .
    :ann a :Professor ; :teaches :logic . :bob :teaches :algebra, "by request" . :eve a :Clerk .
    :spring { :eve :teaches :typing }
$$, 'trig');

-- A type test that a domain, a range or another test implies needs no join.
SELECT * FROM explained($$ SELECT * { ?x a :Person ; :teaches ?y . ?y a :Course } $$);
SELECT sparql($$ SELECT * { ?x a :Person ; :teaches ?y . ?y a :Course } ORDER BY ?x $$);
SELECT * FROM explained($$ SELECT * { ?x a :Person, :Professor } $$);
SELECT * FROM explained($$ SELECT * { ?x a :Person, ?c . ?c <http://www.w3.org/2000/01/rdf-schema#subClassOf> :Faculty } $$);
SELECT * FROM explained($$ SELECT * { GRAPH ?g { ?x a :Faculty ; :teaches ?y } } $$);
SELECT * FROM explained($$ SELECT f.iri FROM Faculty AS f, Course AS c WHERE f.teaches = c.oid $$);
SELECT ontoql($$ SELECT f.iri FROM Faculty AS f, Course AS c WHERE f.teaches = c.oid ORDER BY 1 $$);

-- It stays if it says more, or if the property is optional.
SELECT * FROM explained($$ SELECT * { ?x a :Professor ; :teaches ?y } $$);
SELECT * FROM explained($$ SELECT * { ?x a :Faculty OPTIONAL { ?x :teaches ?y } } $$);
SELECT * FROM explained($$ SELECT iri, teaches FROM Faculty $$);

-- What disjointness rules out reads no table, and says why each time that it runs.
SELECT * FROM explained($$ SELECT * { ?x a :Clerk ; :teaches ?y } $$);
SELECT sparql($$ SELECT * { ?x a :Clerk ; :teaches ?y } $$);
SELECT sparql($$ SELECT * { ?x a :Clerk ; :teaches ?y } $$);
PREPARE clerks AS
    SELECT count(*) FROM sparql($$ SELECT * { ?x a :Clerk ; :teaches ?y } $$) AS t (x text, y text);
EXECUTE clerks;
EXECUTE clerks;
SELECT * FROM explained($$ SELECT iri FROM Clerk WHERE teaches IS NOT NULL $$);
SELECT ontoql($$ SELECT count(*) FROM Clerk WHERE teaches IS NOT NULL $$);
SELECT sparql($$ ASK { ?x a :Dean } $$);

-- The rest of the query stands. Facts of different graphs do not clash.
SELECT sparql($$ SELECT ?x { { ?x a :Clerk, :Faculty } UNION { ?x a :Professor } } $$);
SELECT sparql($$ SELECT * { ?x a :Clerk GRAPH :spring { ?x :teaches ?y } } $$);

-- Without the axiom, the same query is run.
SELECT sparql($$ DELETE WHERE { :Staff <http://www.w3.org/2002/07/owl#disjointWith> ?c } ;
                 INSERT DATA { :eve :teaches :filing } $$);
EXECUTE clerks;

DROP FUNCTION explained;
SET client_min_messages = warning;
DROP EXTENSION ontodb CASCADE;
