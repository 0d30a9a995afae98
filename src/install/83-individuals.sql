-- What OntoQL's generated SQL calls to read loaded individuals.

CREATE FUNCTION ontodb.individual_class(id bigint) RETURNS bigint
    LANGUAGE c STABLE STRICT PARALLEL SAFE COST 200 AS 'MODULE_PATHNAME', 'ontodb_individual_class';

-- For a dynamic iterator, and for a property that is chosen at run time.
CREATE FUNCTION ontodb.class_may_have_individuals(class bigint) RETURNS boolean
    LANGUAGE c STABLE STRICT PARALLEL SAFE COST 10
    AS 'MODULE_PATHNAME', 'ontodb_class_may_have_individuals';
CREATE FUNCTION ontodb.class_individuals(class bigint, is_only boolean) RETURNS SETOF bigint
    LANGUAGE c STABLE STRICT COST 100 ROWS 100 AS 'MODULE_PATHNAME', 'ontodb_class_individuals';
CREATE FUNCTION ontodb.loaded_objects(subject bigint, property bigint) RETURNS SETOF bigint
    LANGUAGE c STABLE STRICT PARALLEL SAFE COST 200 ROWS 1
    AS 'MODULE_PATHNAME', 'ontodb_loaded_objects';

-- A text finds an IRI, a blank node or a plain string by its hash, and other literals by this index.
CREATE FUNCTION ontodb.term_has_tag(ontodb.term) RETURNS boolean
    LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE AS 'MODULE_PATHNAME', 'ontodb_term_has_tag';
CREATE FUNCTION ontodb.term_text_hash(ontodb.term) RETURNS bigint
    LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE AS 'MODULE_PATHNAME', 'ontodb_term_text_hash';
CREATE INDEX terms_by_text ON ontodb_data.terms (ontodb.term_text_hash(term))
    WHERE ontodb.term_has_tag(term);

-- 0, which no term has, stands in for a text that none has; so a test is false, and not NULL.
CREATE FUNCTION ontodb.id_named(iri text) RETURNS bigint
    LANGUAGE c STABLE STRICT PARALLEL SAFE COST 100 AS 'MODULE_PATHNAME', 'ontodb_id_named';
CREATE FUNCTION ontodb.ids_with_text(text) RETURNS bigint[]
    LANGUAGE c STABLE STRICT PARALLEL SAFE COST 100 AS 'MODULE_PATHNAME', 'ontodb_ids_with_text';
CREATE FUNCTION ontodb.ids_with_text(text[]) RETURNS bigint[]
    LANGUAGE c STABLE STRICT PARALLEL SAFE COST 100 AS 'MODULE_PATHNAME', 'ontodb_ids_with_texts';

-- The id that a new instance with this IRI must have; NULL if it may have any.
CREATE FUNCTION ontodb.oid_for_iri(iri text) RETURNS bigint
    LANGUAGE c VOLATILE STRICT AS 'MODULE_PATHNAME', 'ontodb_oid_for_iri';
