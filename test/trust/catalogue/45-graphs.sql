-- Loaded RDF: tables of their own and shared ones, a named graph, and terms of every kind.
SELECT ontodb.load($$
    PREFIX : <http://example.org/zoo#>
    PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>
    :Cat rdfs:subClassOf :Animal ; rdfs:label "chat"@fr .
    :tom a :Cat ; :weighs 4.5 ; :born "2020-02-29"^^<http://www.w3.org/2001/XMLSchema#date> ;
        :says "a\ttab, a \"quote\" and a \\" ; :chases [ :hides true ] .
    :diary { :tom :ate :fish }
$$, 'trig');
SELECT ontodb.load(format('<urn:cat:1> <http://example.org/zoo#likes> <%s> .', ontodb.text_of(1)));
SELECT ontodb.load(string_agg(format('<urn:cat:%s> <http://example.org/zoo#tag> %s .', n, n), ' '),
                   'turtle')
FROM generate_series(1, 120) AS n;

-- Probes
SELECT *, ontodb.id_of(term) = id, ontodb.text_of(id) FROM ontodb_data.terms ORDER BY id;
SELECT * FROM ontodb.placements ORDER BY 1, 2, 3;
SELECT * FROM ontodb_data.graphs ORDER BY 1;
SELECT * FROM ontodb_data.quads ORDER BY 1, 2, 3;
SELECT * FROM ontodb_data.triples ORDER BY 1, 2, 3;
SELECT * FROM ontodb_data.members ORDER BY 1, 2;

-- Afterwards
SELECT ontodb.load($$
    PREFIX : <http://example.org/zoo#>
    :tom a :Cat ; :weighs 4.5, 5 ; :chases [] ; :tag 7 ; :sleeps true .
    :diary { :tom :ate :fish, :bird }
$$, 'trig');
SELECT count(*), count(DISTINCT term) FROM ontodb_data.terms;
SET ontodb.namespace = 'http://example.org/parts#';
SELECT refused($$ UPDATE Maker SET iri = 'urn:renamed' WHERE oid = 1 $$, '23505');
