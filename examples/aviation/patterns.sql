-- The eight foundational query patterns (the Foundational Ontologies paper, Table 1) on one flight.
-- Run it with psql in a database that has the extension.
SELECT ontodb.set_layout('ufo');
\ir ontology.sql
SET ontodb.namespace = 'http://onto.fel.cvut.cz/ontologies/aviation-safety/';

-- Most individuals have no stated type. Domains and ranges tell their kinds.
SELECT ontodb.load($$
    PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>
    PREFIX ufo: <http://onto.fel.cvut.cz/ontologies/ufo/>
    PREFIX : <http://onto.fel.cvut.cz/ontologies/aviation-safety/>

    :flight-i a :Flight ; rdfs:label "Flight 7" ; ufo:has_participant :aircraft-i, :aerodrome-i ;
        ufo:has_event_part :take-off-i, :bird-strike-i, :evacuation-i .
    :aircraft-i a :Aircraft ; rdfs:label "The aircraft" ; ufo:has_object_part :engine-i, :wing-i .
    :take-off-i ufo:is_performed_by :Pilot-i .
    :bird-strike-i a :Incident ; ufo:has_participant :engine-i .
    :evacuation-i ufo:is_performed_by :Cabin-crew-i ; ufo:is_caused_by :bird-strike-i .
    :bent-blade-i a :Fault ; ufo:inheres_in :engine-i .
    :fatigue-i ufo:inheres_in :Pilot-i .
    :at-the-gate ufo:is_snapshot_of :aircraft-i ; :altitude 0 .
    :in-the-climb ufo:is_snapshot_of :aircraft-i ; :altitude 400 .
    :after-the-strike ufo:is_snapshot_of :engine-i .
$$, 'turtle') AS facts;

\echo Q1. Who participates in an event?
SELECT sparql($$ PREFIX ufo: <http://onto.fel.cvut.cz/ontologies/ufo/>
    SELECT ?o ?e { ?e ufo:has_participant ?o } ORDER BY ?o ?e $$);

\echo Q2. Which objects participate in this flight?
SELECT sparql($$ PREFIX ufo: <http://onto.fel.cvut.cz/ontologies/ufo/>
    SELECT ?o { :flight-i ufo:has_participant ?o } ORDER BY ?o $$);

\echo Q3. What inheres in this engine?
SELECT sparql($$ PREFIX ufo: <http://onto.fel.cvut.cz/ontologies/ufo/>
    SELECT ?t { ?t ufo:inheres_in :engine-i } $$);

\echo Q4. What are the parts of objects?
SELECT sparql($$ PREFIX ufo: <http://onto.fel.cvut.cz/ontologies/ufo/>
    SELECT ?o1 ?o2 { ?o1 ufo:has_object_part ?o2 } ORDER BY ?o2 $$);

\echo Q5. What are the snapshots of this aircraft?
SELECT sparql($$ PREFIX ufo: <http://onto.fel.cvut.cz/ontologies/ufo/>
    SELECT ?s { ?s ufo:is_snapshot_of :aircraft-i } ORDER BY ?s $$);

\echo Q6. What caused an event?
SELECT sparql($$ PREFIX ufo: <http://onto.fel.cvut.cz/ontologies/ufo/>
    SELECT ?e1 ?e2 { ?e1 ufo:is_caused_by ?e2 } $$);

\echo Q7. How is this flight structured?
SELECT sparql($$ PREFIX ufo: <http://onto.fel.cvut.cz/ontologies/ufo/>
    SELECT ?e { :flight-i ufo:has_event_part ?e } ORDER BY ?e $$);

\echo Q8. What are the snapshots of any object?
SELECT sparql($$ PREFIX ufo: <http://onto.fel.cvut.cz/ontologies/ufo/>
    SELECT ?s ?o { ?s ufo:is_snapshot_of ?o } ORDER BY ?s $$);

\echo The three queries of §5.2, which name their graph.
SELECT sparql($$ PREFIX ufo: <http://onto.fel.cvut.cz/ontologies/ufo/>
    SELECT ?term FROM NAMED <http://onto.fel.cvut.cz/ontologies/ufo/perdurant>
    WHERE { GRAPH ?g { :flight-i ufo:has_participant ?term } } ORDER BY ?term $$);
SELECT sparql($$ PREFIX ufo: <http://onto.fel.cvut.cz/ontologies/ufo/>
    SELECT ?term FROM NAMED <http://onto.fel.cvut.cz/ontologies/ufo/endurant>
    WHERE { GRAPH ?g { ?term ufo:is_Object_part_of :aircraft-i } } ORDER BY ?term $$);
SELECT sparql($$ PREFIX ufo: <http://onto.fel.cvut.cz/ontologies/ufo/>
    SELECT ?term FROM NAMED <http://onto.fel.cvut.cz/ontologies/ufo/perdurant>
    WHERE { GRAPH ?g { ?term ufo:is_performed_by :Cabin-crew-i } } $$);

\echo Both kinds have labels. The compiler sees from a domain that only perdurants can match.
SELECT trim(line) AS rewrite FROM ontodb.explain($$
    PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>
    PREFIX ufo: <http://onto.fel.cvut.cz/ontologies/ufo/>
    SELECT ?label { ?e ufo:has_event_part [] ; rdfs:label ?label } $$) AS line
WHERE line LIKE '%pick partition%';
