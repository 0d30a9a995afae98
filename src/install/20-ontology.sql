-- The ontology part (OntoDB §6.3). src/catalog/tables.h numbers the columns of these tables.

CREATE TABLE ontodb.ontologies (
    id bigint PRIMARY KEY,
    namespace text NOT NULL
);

CREATE TABLE ontodb.concepts (
    id bigint PRIMARY KEY,
    ontology bigint NOT NULL,
    declared_name text,
    iri text NOT NULL,
    term bigint, -- the IRI's id; NULL in a database whose encoding cannot hold RDF
    is_loaded boolean NOT NULL -- it came from RDF, and was not made in OntoQL
);
CREATE INDEX concepts_by_ontology ON ontodb.concepts (ontology);
CREATE INDEX concepts_by_term ON ontodb.concepts (term);
CREATE INDEX concepts_by_origin ON ontodb.concepts (is_loaded);

CREATE TABLE ontodb.properties (
    id bigint PRIMARY KEY,
    scope bigint NOT NULL,
    range bigint NOT NULL,
    not_null boolean NOT NULL,
    check_text text,
    check_language text,
    formula text,
    formula_language text
);
CREATE INDEX properties_by_scope ON ontodb.properties (scope, id);
CREATE INDEX properties_by_range ON ontodb.properties (range, id);

CREATE TABLE ontodb.datatypes (
    id bigint PRIMARY KEY,
    kind text NOT NULL,
    multilingual boolean NOT NULL DEFAULT false,
    max_length bigint,
    labels text[],
    on_class bigint,
    on_entity bigint,
    item bigint,
    unit text,
    currency text,
    levels text[],
    hash bigint -- of the columns above, for a datatype that declarations share
);
CREATE INDEX datatypes_by_class ON ontodb.datatypes (on_class);
CREATE INDEX datatypes_by_entity ON ontodb.datatypes (on_entity);
CREATE INDEX datatypes_by_item ON ontodb.datatypes (item);
CREATE INDEX datatypes_by_hash ON ontodb.datatypes (hash);

-- Defined classes.
CREATE TABLE ontodb.definitions (
    class bigint PRIMARY KEY,
    base_class bigint NOT NULL,
    query text NOT NULL,
    language text
);

-- What the CHECK or the formula of a property, or the query of a defined class, names.
CREATE TABLE ontodb.needs (
    dependent bigint,
    needed bigint,
    PRIMARY KEY (dependent, needed)
);
CREATE INDEX needs_by_needed ON ontodb.needs (needed);

-- Everything that an element can be found by. It is hashed because a name may be of any length.
CREATE TABLE ontodb.names (
    hash bigint NOT NULL,  -- CRC-32C of the language and the case-folded name
    owner bigint NOT NULL, -- a property's scope, another concept's ontology, or 0 for an IRI
    element bigint NOT NULL,
    entity bigint NOT NULL,
    kind "char" NOT NULL,  -- d: declared, t: #name or synonym, c: #code, i: IRI or namespace
    language text NOT NULL,
    name text NOT NULL
);
CREATE INDEX names_by_hash ON ontodb.names (hash, owner);
CREATE INDEX names_by_element ON ontodb.names (element);

-- Direct subsumption, as declared. A class without a parent has one row, to Root.
CREATE TABLE ontodb.parents (
    child bigint,
    ordinal bigint,
    parent bigint NOT NULL,
    kind bigint NOT NULL, -- 0: is-a, which alone passes on properties; 1: case-of; 2: an axiom
    PRIMARY KEY (child, ordinal)
);
CREATE INDEX parents_by_kind ON ontodb.parents (kind);
CREATE INDEX parents_by_parent ON ontodb.parents (parent, child);

-- Transitive chains (TRANS §2): A subsumes B exactly when a chain holds both, A at no greater level.
CREATE TABLE ontodb.chains (
    chain bigint,
    level bigint,
    member bigint,
    added_for bigint NOT NULL, -- whose ancestors this row helps to cover
    PRIMARY KEY (chain, level, member)
);
CREATE INDEX chains_by_member ON ontodb.chains (member);
CREATE INDEX chains_by_cover ON ontodb.chains (added_for, member);

