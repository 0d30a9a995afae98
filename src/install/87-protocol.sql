-- For `ontodb serve`. Graphs that are given replace the dataset of the request's text.

-- The query's form picks one of the formats. If that one is '', nothing runs and the answer is NULL.
CREATE FUNCTION ontodb.protocol_query(query text, default_graphs text[], named_graphs text[],
                                      results_format text, graph_format text,
                                      OUT is_graph boolean, OUT answer text)
    AS 'MODULE_PATHNAME', 'ontodb_protocol_query' LANGUAGE c STRICT;

CREATE FUNCTION ontodb.protocol_update(request text, default_graphs text[], named_graphs text[])
    RETURNS TABLE (command text, rows bigint)
    AS 'MODULE_PATHNAME', 'ontodb_protocol_update' LANGUAGE c STRICT;

