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
CREATE VIEW ontodb.ontology_triples AS
SELECT concepts.term AS s, facts.p, facts.o
FROM ontodb.concepts JOIN (
    -- rdf:type
    SELECT id, 100000000000000 AS p, '<http://www.w3.org/2002/07/owl#Class>'::ontodb.term AS o
    FROM ontodb.concepts WHERE EXISTS (SELECT FROM ontodb.parents WHERE child = id)
        AND NOT EXISTS (SELECT FROM ontodb.properties WHERE properties.id = concepts.id)
    UNION ALL
    SELECT properties.id, 100000000000000,
           CASE WHEN 'REF' IN (whole.kind, item.kind)
                THEN '<http://www.w3.org/2002/07/owl#ObjectProperty>'::ontodb.term
                ELSE '<http://www.w3.org/2002/07/owl#DatatypeProperty>' END
    FROM ontodb.properties JOIN ontodb.datatypes AS whole ON whole.id = properties.range
         LEFT JOIN ontodb.datatypes AS item ON item.id = whole.item
    UNION ALL -- rdfs:subClassOf
    SELECT child, 100000000000010, ontodb.element_term(parent) FROM ontodb.parents
    WHERE parent <> 1 AND kind <> 2
    UNION ALL -- rdfs:domain
    SELECT id, 100000000000012, ontodb.element_term(scope) FROM ontodb.properties WHERE scope <> 1
    UNION ALL -- rdfs:range
    SELECT id, 100000000000013, ontodb.range_term(id) FROM ontodb.properties
    UNION ALL -- rdfs:label, from #name
    SELECT element, 100000000000014, ontodb.label_term(text_value, language)
    FROM ontodb.attribute_values WHERE attribute = 115
    UNION ALL -- rdfs:comment, from #definition
    SELECT element, 100000000000015, ontodb.label_term(text_value, language)
    FROM ontodb.attribute_values WHERE attribute = 118
) AS facts USING (id)
WHERE NOT concepts.is_loaded AND NOT ontodb.is_asserted(concepts.term, facts.p, facts.o);
