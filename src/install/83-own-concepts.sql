-- The classes and properties that were made in OntoQL, as RDF sees them.

CREATE FUNCTION ontodb.concept_term(element bigint) RETURNS bigint
    LANGUAGE c STABLE STRICT PARALLEL SAFE COST 10 AS 'MODULE_PATHNAME', 'ontodb_concept_term';
CREATE FUNCTION ontodb.element_term(element bigint) RETURNS ontodb.term
    LANGUAGE c STABLE STRICT PARALLEL SAFE COST 10 AS 'MODULE_PATHNAME', 'ontodb_element_term';
CREATE FUNCTION ontodb.range_term(property bigint) RETURNS ontodb.term
    LANGUAGE c STABLE STRICT PARALLEL SAFE COST 10 AS 'MODULE_PATHNAME', 'ontodb_range_term';
CREATE FUNCTION ontodb.label_term(label text, language text) RETURNS ontodb.term
    LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE AS 'MODULE_PATHNAME', 'ontodb_label_term';

-- In the default graph's tables.
CREATE FUNCTION ontodb.is_asserted(s bigint, p bigint, o ontodb.term) RETURNS boolean
    LANGUAGE c STABLE STRICT PARALLEL SAFE COST 100 AS 'MODULE_PATHNAME', 'ontodb_is_asserted';

-- The predicates have the fixed ids of src/rdf/vocabulary.h, so that the planner can skip branches.
-- Each branch reads one table and has its filter as a column, so that it can look a concept up.
CREATE VIEW ontodb.ontology_triples AS
SELECT concepts.term AS s, facts.p, facts.o
FROM ontodb.concepts JOIN (
    -- rdf:type
    SELECT id, 100000000000000 AS p, '<http://www.w3.org/2002/07/owl#Class>'::ontodb.term AS o,
           EXISTS (SELECT FROM ontodb.parents WHERE child = id) AND
           NOT EXISTS (SELECT FROM ontodb.properties WHERE properties.id = concepts.id) AS holds
    FROM ontodb.concepts
    UNION ALL
    SELECT id, 100000000000000,
           CASE WHEN EXISTS (SELECT FROM ontodb.datatypes AS whole
                                  LEFT JOIN ontodb.datatypes AS item ON item.id = whole.item
                             WHERE whole.id = range AND 'REF' IN (whole.kind, item.kind))
                THEN '<http://www.w3.org/2002/07/owl#ObjectProperty>'::ontodb.term
                ELSE '<http://www.w3.org/2002/07/owl#DatatypeProperty>' END, true
    FROM ontodb.properties
    UNION ALL -- rdfs:subClassOf
    SELECT child, 100000000000010, ontodb.element_term(parent), parent <> 1 AND kind <> 2
    FROM ontodb.parents
    UNION ALL -- rdfs:domain
    SELECT id, 100000000000012, ontodb.element_term(scope), scope <> 1 FROM ontodb.properties
    UNION ALL -- rdfs:range
    SELECT id, 100000000000013, ontodb.range_term(id), true FROM ontodb.properties
    UNION ALL -- rdfs:label, from #name
    SELECT element, 100000000000014, ontodb.label_term(text_value, language), attribute = 115
    FROM ontodb.attribute_values
    UNION ALL -- rdfs:comment, from #definition
    SELECT element, 100000000000015, ontodb.label_term(text_value, language), attribute = 118
    FROM ontodb.attribute_values
) AS facts USING (id)
WHERE holds AND NOT concepts.is_loaded AND NOT ontodb.is_asserted(concepts.term, facts.p, facts.o);
