
-- RDF documents in and out.

CREATE FUNCTION ontodb.load(content text, format text DEFAULT NULL, base text DEFAULT NULL,
                            graph text DEFAULT NULL) RETURNS bigint
    LANGUAGE c AS 'MODULE_PATHNAME', 'ontodb_load_text';
COMMENT ON FUNCTION ontodb.load(text, text, text, text) IS 'loads an RDF document';

CREATE FUNCTION ontodb.load(content bytea, format text DEFAULT NULL, base text DEFAULT NULL,
                            graph text DEFAULT NULL) RETURNS bigint
    LANGUAGE c AS 'MODULE_PATHNAME', 'ontodb_load_bytes';
COMMENT ON FUNCTION ontodb.load(bytea, text, text, text) IS 'loads an RDF document from its bytes';

CREATE FUNCTION ontodb.load_file(path text, format text DEFAULT NULL, base text DEFAULT NULL,
                                 graph text DEFAULT NULL) RETURNS bigint
    LANGUAGE c AS 'MODULE_PATHNAME', 'ontodb_load_file';
COMMENT ON FUNCTION ontodb.load_file IS 'loads an RDF document from a file on the server';

CREATE FUNCTION ontodb.load_large_object(object oid, format text DEFAULT NULL,
                                         base text DEFAULT NULL, graph text DEFAULT NULL)
    RETURNS bigint LANGUAGE c AS 'MODULE_PATHNAME', 'ontodb_load_large_object';
COMMENT ON FUNCTION ontodb.load_large_object IS 'loads an RDF document from a large object';

CREATE FUNCTION ontodb.export(format text, graph text DEFAULT NULL) RETURNS SETOF text
    LANGUAGE c AS 'MODULE_PATHNAME', 'ontodb_export';
COMMENT ON FUNCTION ontodb.export IS 'the asserted ontology and instances, as lines of RDF';
