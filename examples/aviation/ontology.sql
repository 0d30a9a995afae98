-- A small aviation-safety ontology on UFO, after the Foundational Ontologies paper, §2.2 and §5.1.
SELECT ontodb.load($$
    PREFIX owl: <http://www.w3.org/2002/07/owl#>
    PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>
    PREFIX ufo: <http://onto.fel.cvut.cz/ontologies/ufo/>
    PREFIX : <http://onto.fel.cvut.cz/ontologies/aviation-safety/>

    ufo:Object rdfs:subClassOf ufo:Endurant .
    ufo:Agent rdfs:subClassOf ufo:Object .
    ufo:Trope rdfs:subClassOf ufo:Endurant .
    ufo:Event rdfs:subClassOf ufo:Perdurant .
    ufo:Action rdfs:subClassOf ufo:Event .
    ufo:ObjectSnapshot rdfs:subClassOf ufo:Perdurant .

    ufo:has_participant rdfs:domain ufo:Event ; rdfs:range ufo:Object .
    ufo:is_performed_by rdfs:subPropertyOf ufo:has_participant ;
        rdfs:domain ufo:Action ; rdfs:range ufo:Agent .
    ufo:inheres_in rdfs:domain ufo:Trope ; rdfs:range ufo:Endurant .
    ufo:has_object_part rdfs:domain ufo:Object ; rdfs:range ufo:Object .
    ufo:is_Object_part_of owl:inverseOf ufo:has_object_part .
    ufo:is_snapshot_of rdfs:domain ufo:ObjectSnapshot ; rdfs:range ufo:Object .
    ufo:is_caused_by rdfs:domain ufo:Event ; rdfs:range ufo:Event .
    ufo:has_event_part rdfs:domain ufo:Event ; rdfs:range ufo:Event .

    :Aircraft rdfs:subClassOf ufo:Object .
    :Aerodrome rdfs:subClassOf ufo:Object .
    :Crew rdfs:subClassOf ufo:Agent .
    :Fault rdfs:subClassOf ufo:Trope .
    :Flight rdfs:subClassOf ufo:Event .
    :Incident rdfs:subClassOf ufo:Event .
    :altitude rdfs:domain ufo:ObjectSnapshot .
$$, 'turtle') AS axioms;
