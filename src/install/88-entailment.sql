-- What SPARQL's generated SQL calls under entailment.

-- The subjects and objects of the entailed schema triples, by RDFS or by OWL. 0 stands for any.
CREATE FUNCTION ontodb.schema_triples(is_owl boolean, subject bigint, predicate bigint, object bigint)
    RETURNS TABLE (s bigint, o bigint)
    AS 'MODULE_PATHNAME', 'ontodb_schema_triples' LANGUAGE c STABLE STRICT COST 2000 ROWS 50;
