-- The type of RDF terms. Its text form is N-Triples, and its operators compare terms, not values.

CREATE TYPE ontodb.term;

CREATE FUNCTION ontodb.term_in(cstring) RETURNS ontodb.term
    LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE AS 'MODULE_PATHNAME', 'ontodb_term_in';
CREATE FUNCTION ontodb.term_out(ontodb.term) RETURNS cstring
    LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE AS 'MODULE_PATHNAME', 'ontodb_term_out';
CREATE FUNCTION ontodb.term_recv(internal) RETURNS ontodb.term
    LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE AS 'MODULE_PATHNAME', 'ontodb_term_recv';
CREATE FUNCTION ontodb.term_send(ontodb.term) RETURNS bytea
    LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE AS 'MODULE_PATHNAME', 'ontodb_term_send';

CREATE TYPE ontodb.term (
    INPUT = ontodb.term_in, OUTPUT = ontodb.term_out,
    RECEIVE = ontodb.term_recv, SEND = ontodb.term_send,
    INTERNALLENGTH = VARIABLE, STORAGE = extended
);
COMMENT ON TYPE ontodb.term IS 'an IRI, a blank node or a literal, written as in N-Triples';

-- Terms are the same exactly if their bytes are, so bytea's functions serve.
CREATE FUNCTION ontodb.term_bytes_eq(ontodb.term, ontodb.term) RETURNS boolean
    LANGUAGE internal IMMUTABLE STRICT PARALLEL SAFE LEAKPROOF AS 'byteaeq';
CREATE FUNCTION ontodb.term_bytes_ne(ontodb.term, ontodb.term) RETURNS boolean
    LANGUAGE internal IMMUTABLE STRICT PARALLEL SAFE LEAKPROOF AS 'byteane';
CREATE FUNCTION ontodb.term_bytes_lt(ontodb.term, ontodb.term) RETURNS boolean
    LANGUAGE internal IMMUTABLE STRICT PARALLEL SAFE LEAKPROOF AS 'bytealt';
CREATE FUNCTION ontodb.term_bytes_le(ontodb.term, ontodb.term) RETURNS boolean
    LANGUAGE internal IMMUTABLE STRICT PARALLEL SAFE LEAKPROOF AS 'byteale';
CREATE FUNCTION ontodb.term_bytes_gt(ontodb.term, ontodb.term) RETURNS boolean
    LANGUAGE internal IMMUTABLE STRICT PARALLEL SAFE LEAKPROOF AS 'byteagt';
CREATE FUNCTION ontodb.term_bytes_ge(ontodb.term, ontodb.term) RETURNS boolean
    LANGUAGE internal IMMUTABLE STRICT PARALLEL SAFE LEAKPROOF AS 'byteage';
CREATE FUNCTION ontodb.term_bytes_cmp(ontodb.term, ontodb.term) RETURNS integer
    LANGUAGE internal IMMUTABLE STRICT PARALLEL SAFE LEAKPROOF AS 'byteacmp';
CREATE FUNCTION ontodb.term_sort_support(internal) RETURNS void
    LANGUAGE internal IMMUTABLE STRICT PARALLEL SAFE AS 'bytea_sortsupport';
CREATE FUNCTION ontodb.term_hash(ontodb.term) RETURNS integer
    LANGUAGE internal IMMUTABLE STRICT PARALLEL SAFE AS 'hashvarlena';
CREATE FUNCTION ontodb.term_hash_extended(ontodb.term, bigint) RETURNS bigint
    LANGUAGE internal IMMUTABLE STRICT PARALLEL SAFE AS 'hashvarlenaextended';

CREATE OPERATOR ontodb.= (
    LEFTARG = ontodb.term, RIGHTARG = ontodb.term, FUNCTION = ontodb.term_bytes_eq,
    COMMUTATOR = OPERATOR(ontodb.=), NEGATOR = OPERATOR(ontodb.<>),
    RESTRICT = eqsel, JOIN = eqjoinsel, HASHES, MERGES
);
CREATE OPERATOR ontodb.<> (
    LEFTARG = ontodb.term, RIGHTARG = ontodb.term, FUNCTION = ontodb.term_bytes_ne,
    COMMUTATOR = OPERATOR(ontodb.<>), NEGATOR = OPERATOR(ontodb.=),
    RESTRICT = neqsel, JOIN = neqjoinsel
);
CREATE OPERATOR ontodb.< (
    LEFTARG = ontodb.term, RIGHTARG = ontodb.term, FUNCTION = ontodb.term_bytes_lt,
    COMMUTATOR = OPERATOR(ontodb.>), NEGATOR = OPERATOR(ontodb.>=),
    RESTRICT = scalarltsel, JOIN = scalarltjoinsel
);
CREATE OPERATOR ontodb.<= (
    LEFTARG = ontodb.term, RIGHTARG = ontodb.term, FUNCTION = ontodb.term_bytes_le,
    COMMUTATOR = OPERATOR(ontodb.>=), NEGATOR = OPERATOR(ontodb.>),
    RESTRICT = scalarlesel, JOIN = scalarlejoinsel
);
CREATE OPERATOR ontodb.> (
    LEFTARG = ontodb.term, RIGHTARG = ontodb.term, FUNCTION = ontodb.term_bytes_gt,
    COMMUTATOR = OPERATOR(ontodb.<), NEGATOR = OPERATOR(ontodb.<=),
    RESTRICT = scalargtsel, JOIN = scalargtjoinsel
);
CREATE OPERATOR ontodb.>= (
    LEFTARG = ontodb.term, RIGHTARG = ontodb.term, FUNCTION = ontodb.term_bytes_ge,
    COMMUTATOR = OPERATOR(ontodb.<=), NEGATOR = OPERATOR(ontodb.<),
    RESTRICT = scalargesel, JOIN = scalargejoinsel
);

CREATE OPERATOR CLASS ontodb.term_ops DEFAULT FOR TYPE ontodb.term USING btree AS
    OPERATOR 1 ontodb.<, OPERATOR 2 ontodb.<=, OPERATOR 3 ontodb.=,
    OPERATOR 4 ontodb.>=, OPERATOR 5 ontodb.>,
    FUNCTION 1 ontodb.term_bytes_cmp(ontodb.term, ontodb.term),
    FUNCTION 2 ontodb.term_sort_support(internal),
    FUNCTION 4 pg_catalog.btequalimage(oid);
CREATE OPERATOR CLASS ontodb.term_ops DEFAULT FOR TYPE ontodb.term USING hash AS
    OPERATOR 1 ontodb.=,
    FUNCTION 1 ontodb.term_hash(ontodb.term),
    FUNCTION 2 ontodb.term_hash_extended(ontodb.term, bigint);

CREATE FUNCTION ontodb.term_ntriples(ontodb.term) RETURNS text
    LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE AS 'MODULE_PATHNAME', 'ontodb_term_ntriples';
CREATE FUNCTION ontodb.term_text(ontodb.term) RETURNS text
    LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE AS 'MODULE_PATHNAME', 'ontodb_term_text';
CREATE FUNCTION ontodb.term_number_key(ontodb.term) RETURNS float8
    LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE AS 'MODULE_PATHNAME', 'ontodb_term_number_key';
CREATE FUNCTION ontodb.term_moment_key(ontodb.term) RETURNS float8
    LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE AS 'MODULE_PATHNAME', 'ontodb_term_moment_key';
