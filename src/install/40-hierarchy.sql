-- Subsumption for SQL. A class is given by a name, under the current settings, or by its IRI.

CREATE FUNCTION ontodb.subclasses(class text)
    RETURNS TABLE (id bigint, iri text, name text)
    LANGUAGE c STABLE STRICT PARALLEL SAFE ROWS 10 AS 'MODULE_PATHNAME', 'ontodb_subclasses';

CREATE FUNCTION ontodb.superclasses(class text)
    RETURNS TABLE (id bigint, iri text, name text)
    LANGUAGE c STABLE STRICT PARALLEL SAFE ROWS 10 AS 'MODULE_PATHNAME', 'ontodb_superclasses';

CREATE FUNCTION ontodb.equivalent_classes(class text)
    RETURNS TABLE (id bigint, iri text, name text)
    LANGUAGE c STABLE STRICT PARALLEL SAFE ROWS 10 AS 'MODULE_PATHNAME', 'ontodb_equivalent_classes';

CREATE FUNCTION ontodb.subproperties(property text)
    RETURNS TABLE (id bigint, iri text, name text)
    LANGUAGE c STABLE STRICT PARALLEL SAFE ROWS 10 AS 'MODULE_PATHNAME', 'ontodb_subproperties';

CREATE FUNCTION ontodb.superproperties(property text)
    RETURNS TABLE (id bigint, iri text, name text)
    LANGUAGE c STABLE STRICT PARALLEL SAFE ROWS 10 AS 'MODULE_PATHNAME', 'ontodb_superproperties';

CREATE FUNCTION ontodb.least_common_ancestors(a text, b text)
    RETURNS TABLE (id bigint, iri text, name text)
    LANGUAGE c STABLE STRICT PARALLEL SAFE ROWS 10 AS 'MODULE_PATHNAME', 'ontodb_least_common_ancestors';

CREATE FUNCTION ontodb.is_subclass(sub text, super text) RETURNS boolean
    LANGUAGE c STABLE STRICT PARALLEL SAFE COST 100 AS 'MODULE_PATHNAME', 'ontodb_is_subclass';

CREATE VIEW ontodb.class_chains AS
    SELECT chains.chain, concepts.iri, chains.level::integer, concepts.id,
           concepts.declared_name AS name
    FROM ontodb.chains JOIN ontodb.concepts ON concepts.id = chains.member
    WHERE NOT EXISTS (SELECT FROM ontodb.properties WHERE properties.id = concepts.id);

-- A property that has never had a parent or a child is a chain by itself, which is not stored.
CREATE VIEW ontodb.property_chains AS
    SELECT COALESCE(chains.chain, id) AS chain, concepts.iri,
           COALESCE(chains.level, 1)::integer AS level, id, concepts.declared_name AS name
    FROM ontodb.properties JOIN ontodb.concepts USING (id)
         LEFT JOIN ontodb.chains ON chains.member = id;

-- For generated SQL, by id.

CREATE FUNCTION ontodb.class_is_under(sub bigint, super bigint) RETURNS boolean
    LANGUAGE c STABLE STRICT PARALLEL SAFE COST 10 AS 'MODULE_PATHNAME', 'ontodb_class_is_under';

CREATE FUNCTION ontodb.class_family(bigint) RETURNS SETOF bigint
    LANGUAGE c STABLE STRICT PARALLEL SAFE COST 10 ROWS 10
    AS 'MODULE_PATHNAME', 'ontodb_class_family';

CREATE FUNCTION ontodb.class_lineage(bigint) RETURNS SETOF bigint
    LANGUAGE c STABLE STRICT PARALLEL SAFE COST 10 ROWS 10
    AS 'MODULE_PATHNAME', 'ontodb_class_lineage';

-- The computed attributes of #Class.

CREATE FUNCTION ontodb.class_parents(bigint) RETURNS bigint[]
    LANGUAGE c STABLE STRICT PARALLEL SAFE COST 10
    AS 'MODULE_PATHNAME', 'ontodb_class_parents';

CREATE FUNCTION ontodb.class_ancestors(bigint) RETURNS bigint[]
    LANGUAGE c STABLE STRICT PARALLEL SAFE COST 10
    AS 'MODULE_PATHNAME', 'ontodb_class_ancestors';

CREATE FUNCTION ontodb.class_children(bigint) RETURNS bigint[]
    LANGUAGE c STABLE STRICT PARALLEL SAFE COST 10
    AS 'MODULE_PATHNAME', 'ontodb_class_children';

CREATE FUNCTION ontodb.class_descendants(bigint) RETURNS bigint[]
    LANGUAGE c STABLE STRICT PARALLEL SAFE COST 10
    AS 'MODULE_PATHNAME', 'ontodb_class_descendants';

CREATE FUNCTION ontodb.class_properties(bigint) RETURNS bigint[]
    LANGUAGE c STABLE STRICT PARALLEL SAFE COST 10
    AS 'MODULE_PATHNAME', 'ontodb_class_properties';

CREATE FUNCTION ontodb.class_own_properties(bigint) RETURNS bigint[]
    LANGUAGE c STABLE STRICT PARALLEL SAFE COST 10
    AS 'MODULE_PATHNAME', 'ontodb_class_own_properties';

CREATE FUNCTION ontodb.class_used_properties(bigint) RETURNS bigint[]
    LANGUAGE c STABLE STRICT PARALLEL SAFE COST 10
    AS 'MODULE_PATHNAME', 'ontodb_class_used_properties';

