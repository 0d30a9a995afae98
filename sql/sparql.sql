-- SPARQL over loaded RDF, from a first query to updates.
CREATE EXTENSION ontodb;
SET ontodb.entailment = none;

SELECT ontodb.load($$
    PREFIX : <http://example.org/books#>
    PREFIX xsd: <http://www.w3.org/2001/XMLSchema#>
    :dune     a :Novel ; :title "Dune"@en ; :pages 412 ; :price 9.50 ; :sequel :messiah ;
              :published "1965-08-01"^^xsd:date .
    :messiah  a :Novel ; :title "Dune Messiah"@en, "Le Messie de Dune"@fr ; :pages 256 ;
              :sequel :children .
    :children a :Novel ; :title "Children of Dune"@en ; :pages 444 ; :price 12 .
    :atlas    a :Atlas ; :title "Atlas" ; :pages "many" ; :maps ("Asia" "Europe") .
    :shop     { :dune :stock 3 . :atlas :stock 1 }
    :depot    { :dune :stock 3 . :messiah :stock 40 }
$$, 'trig');

-- Each variable is a text column. The namespace is the prefix ":".
SET ontodb.namespace = 'http://example.org/books#';
SELECT sparql($$ SELECT ?book ?pages { ?book a :Novel ; :pages ?pages } ORDER BY DESC(?pages) $$);

-- A column list gives other types, and the rows join with any table.
SELECT sum(pages) FROM sparql($$ SELECT ?p { [] a :Novel ; :pages ?p } $$) AS b(pages integer);

-- What OPTIONAL leaves unbound is NULL.
SELECT sparql($$
    SELECT ?title ?price {
        ?book :title ?title FILTER(LANGMATCHES(LANG(?title), "en"))
        OPTIONAL { ?book :price ?price }
    } ORDER BY ?title $$);

-- An error in an expression unbinds its variable, or fails its filter. "many" is no number.
SELECT sparql($$ SELECT ?book (?pages/2 AS ?leaves) { ?book :pages ?pages } ORDER BY ?book $$);
SELECT sparql($$ SELECT ?book { ?book :pages ?pages FILTER(!(?pages > 300)) } $$);

-- Literals keep their form: they match as terms, and compare as values.
SELECT sparql($$ ASK { ?book :price 9.5 } $$);
SELECT sparql($$ ASK { ?book :price ?price FILTER(?price = 9.5) } $$);

-- Alternatives, negation and inline data.
SELECT sparql($$ SELECT ?book { { ?book a :Atlas } UNION { ?book :price 12 } } ORDER BY ?book $$);
SELECT sparql($$ SELECT ?book { ?book a :Novel MINUS { ?book :price [] } } $$);
SELECT sparql($$ SELECT ?first { ?first :sequel [] FILTER NOT EXISTS { [] :sequel ?first } } $$);
SELECT sparql($$
    SELECT * { VALUES (?book ?copies) { (:dune 2) (:unknown 1) }
               ?book :price ?price BIND(?price*?copies-1 AS ?due) } $$);

-- Aggregates and subqueries.
SELECT sparql($$
    SELECT ?class (COUNT(*) AS ?books) (SUM(?pages) AS ?total) { [] a ?class ; :pages ?pages }
    GROUP BY ?class ORDER BY ?class $$);
SELECT sparql($$
    SELECT ?book { ?book :pages ?p { SELECT (AVG(?n) AS ?mean) { [] a :Novel ; :pages ?n } }
                   FILTER(?p > ?mean) } ORDER BY ?book $$);

-- In HAVING and ORDER BY, a variable that is not a key stands for one of its values.
SELECT sparql($$
    SELECT ?book (COUNT(?title) AS ?titles) { ?book a :Novel ; :title ?title ; :pages ?pages }
    GROUP BY ?book HAVING (?pages < 444) ORDER BY ?pages $$);

-- Property paths.
SELECT sparql($$ SELECT ?later { :dune :sequel+ ?later } ORDER BY ?later $$);
SELECT sparql($$ SELECT ?map { :atlas :maps/rdf:rest*/rdf:first ?map } ORDER BY ?map $$);

-- A path is walked from an end that is already known. With no steps, it needs a node of the graph.
SELECT sparql($$
    SELECT * { VALUES ?book { :messiah :unknown } ?book :sequel* ?later } ORDER BY ?later $$);
SELECT sparql($$
    SELECT ?book { ?book a :Novel FILTER EXISTS { ?earlier :sequel+ ?book } } ORDER BY ?book $$);

-- The default graph is not the union of the named ones. FROM makes it a merge of some.
SELECT sparql($$ ASK { ?book :stock ?n } $$);
SELECT sparql($$ SELECT * { GRAPH ?place { ?book :stock ?n } } ORDER BY ?place ?book $$);
SELECT sparql($$ SELECT * FROM :shop FROM :depot { ?book :stock ?n } ORDER BY ?book $$);

-- Graphs come as N-Triples terms, and any answer in the standard formats.
SELECT sparql($$ CONSTRUCT { ?b :follows ?a } { ?a :sequel ?b } ORDER BY ?a LIMIT 1 $$);
SELECT * FROM sparql($$ DESCRIBE :children $$) AS t(s text, p text, o text) ORDER BY p COLLATE "C";
\pset format unaligned
SELECT sparql_results($$ SELECT ?title ?day { :dune :title ?title ; :published ?day } $$, 'json');
\pset format aligned

-- Each operation of an update gives a status row. Prefixes carry over.
SELECT sparql($$
    PREFIX sale: <http://example.org/sale#>
    INSERT DATA { :messiah :price 8 } ;
    DELETE { ?book :price ?old } INSERT { ?book sale:price ?new }
    WHERE { ?book :price ?old FILTER(?old < 10) BIND(?old - 1 AS ?new) } ;
    ADD :depot TO :shop ;
    DROP GRAPH :depot $$);
SELECT sparql($$ SELECT * { ?book <http://example.org/sale#price> ?price } ORDER BY ?price $$);

-- A request is atomic.
SELECT sparql($$ CLEAR ALL ; DROP GRAPH :depot $$);
SELECT sparql($$ SELECT (COUNT(*) AS ?n) { GRAPH :shop { ?s ?p ?o } } $$);

-- Text may have a byte-order mark, and \u escapes anywhere.
SELECT * FROM sparql(chr(65279) || $$\u0053ELECT ?\u00E9 { BIND("\u0022\\u0041" AS ?é) }$$)
    AS t(e text);

-- Mistakes are pointed at.
SELECT sparql($$ SELECT * { ?book :title "\u00E9" ?title } $$);
SELECT sparql($$ SELECT * { ?book dc:title ?title } $$);
SELECT sparql($$ SELECT * { ?book :title "Dune } $$);
SELECT sparql($$ SELECT * { ?book :title "\d" } $$);
SELECT sparql($$ SELECT ?title { ?book :title ?title } GROUP BY ?book $$);
SELECT sparql($$ SELECT * { ?book :pages ?n BIND(1 AS ?n) } $$);
SELECT sparql($$ SELECT * { ?book :pages ?n FILTER(?n = MAX(?n)) } $$);
SELECT sparql($$ SELECT (SUBSTR("a") AS ?x) {} $$);
SELECT sparql($$ SELECT (:half(2) AS ?x) {} $$);
SELECT sparql($$ SELECT (xsd:integer(DISTINCT 2) AS ?x) {} $$);
SELECT sparql($$ INSERT DATA { :dune :sequel/:sequel :atlas } $$);

-- The server fetches nothing.
SELECT sparql($$ SELECT * { SERVICE :elsewhere { ?s ?p ?o } } $$);
SELECT sparql($$ LOAD :elsewhere $$);

-- Size has limits.
\set VERBOSITY sqlstate
SELECT sparql('ASK ' || repeat('{', 600) || repeat('}', 600));
SELECT sparql('ASK { FILTER(1' || repeat('+1', 100000) || ') }');
SELECT sparql('ASK { ?s ?p ?o ' || repeat('OPTIONAL { ?s :title ?o } ', 5000) || '}');
SELECT sparql('ASK {' || string_agg('{ BIND(1 AS ?v' || n || ') }', ' UNION ') || '}')
FROM generate_series(1, 2000) AS n;
SELECT sparql(format('PREFIX p: <urn:%s> ASK { ?s ?p (%s) }', repeat('x', 1000000),
                     repeat('p: ', 300)));
\set VERBOSITY default

SET client_min_messages = warning;
DROP EXTENSION ontodb CASCADE;
