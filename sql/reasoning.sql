-- Loaded axioms are reasoned with at once: there is no step to run.
CREATE EXTENSION ontodb;
SET ontodb.namespace = 'http://example.org/plant#';
\set prefixes '@prefix : <http://example.org/plant#> . @prefix owl: <http://www.w3.org/2002/07/owl#> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .'

-- No axiom puts Pump under Powered, but the definitions do.
SELECT ontodb.load(:'prefixes' || $$
    :Powered owl:equivalentClass [ owl:onProperty :hasPart ; owl:someValuesFrom :Motor ] .
    :Pump rdfs:subClassOf [ owl:onProperty :hasPart ; owl:someValuesFrom :Drive ] .
    :Drive rdfs:subClassOf [ owl:onProperty :hasPart ; owl:someValuesFrom :Motor ] .
    :hasPart a owl:TransitiveProperty .
    :Manual owl:disjointWith :Powered .
$$::text);
SELECT name FROM ontodb.subclasses('Powered') ORDER BY name;

-- Each individual has one cluster, which says all of its classes.
CREATE VIEW classes AS
    SELECT split_part(ontodb.text_of(id), '#', 2) AS individual,
           array_agg(split_part(ontodb.text_of(class), '#', 2) ORDER BY ontodb.text_of(class))
    FROM ontodb_data.members JOIN ontodb.cluster_classes USING (cluster)
    GROUP BY 1 ORDER BY 1;
SELECT ontodb.load(:'prefixes' || ':skid :hasPart :frame . :frame :hasPart :p1 . :p1 a :Pump .');
TABLE classes;

-- Deleting a fact withdraws what followed from it alone.
SELECT sparql($$ DELETE DATA { :skid :hasPart :frame } ; INSERT DATA { :skid a :Manual } $$);
TABLE classes;

-- Contradictions load, and are reported with their facts and axiom.
SELECT ontodb.load(:'prefixes' || ':p1 a :Manual . :HandPump rdfs:subClassOf :Pump, :Manual .');
\x on
SELECT * FROM ontodb.check_consistency();

-- What goes beyond OWL 2 RL and EL is announced and listed. Its sound part is still used.
SELECT ontodb.load(:'prefixes' || ':Machine owl:equivalentClass [ owl:unionOf (:Pump :Fan) ] .');
TABLE ontodb.unused_axioms;
\x off
SELECT ontodb.is_subclass('Fan', 'Machine');

DROP VIEW classes;
SET client_min_messages = warning;
DROP EXTENSION ontodb CASCADE;
