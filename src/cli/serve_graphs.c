/* The SPARQL 1.1 Graph Store HTTP Protocol. A graph's IRI is NULL for the default graph. */
#include "cli/serve.h"

#include <unistd.h>

#define POST_BUFFER_BYTES 65536

/* The part of a multipart body that is being gathered. */
typedef struct Upload {
    Exchange *exchange;
    const char *graph;
    char *content_type;
    PQExpBufferData content;
    int parts;
} Upload;

/* Only such an IRI is ever put between < and >. */
static bool is_absolute_iri(const char *iri)
{
    const char *c = iri;

    while (isalpha((unsigned char)*c) || (c > iri && *c != '\0' && strchr("0123456789+-.", *c)))
        c++;
    if (c == iri || *c != ':')
        return false;
    for (; *c != '\0'; c++) {
        if ((unsigned char)*c <= ' ' || strchr("<>\"{}|^`\\", *c) != NULL)
            return false;
    }
    return true;
}

static bool find_whether_exists(Exchange *exchange, const char *graph, bool *exists)
{
    char *sql =
        psprintf("SELECT * FROM %s.sparql($1::text) AS t(ask boolean)", serve_options.schema);
    char *ask = graph ? psprintf("ASK { GRAPH <%s> {} }", graph) : pg_strdup("ASK {}");
    PGresult *result = database_query(exchange, sql, 1, (const char *const[]){ask});
    bool is_known = result != NULL;

    *exists = is_known && *PQgetvalue(result, 0, 0) == 't';
    PQclear(result);
    pg_free(ask);
    pg_free(sql);
    return is_known;
}

static bool require_graph(Exchange *exchange, const char *graph)
{
    bool exists;

    return find_whether_exists(exchange, graph, &exists) &&
           (exists || http_fail(exchange, MHD_HTTP_NOT_FOUND, "the graph does not exist"));
}

static bool manage(Exchange *exchange, const char *command, const char *graph)
{
    char *update =
        graph ? psprintf("%s GRAPH <%s>", command, graph) : psprintf("%s DEFAULT", command);
    bool is_done = database_do(exchange, "SELECT * FROM ontodb.protocol_update($1, '{}', '{}')", 1,
                               (const char *const[]){update});

    pg_free(update);
    return is_done;
}

static void get_graph(Exchange *exchange, const char *graph)
{
    const MediaType *type =
        media_negotiate(graph_types, http_header(exchange, MHD_HTTP_HEADER_ACCEPT));
    PGresult *lines;

    if (type == NULL) {
        http_fail_unacceptable(exchange, graph_types);
        return;
    }
    if (!database_begin(exchange, false) || !require_graph(exchange, graph))
        return;
    lines = database_query(exchange, "SELECT ontodb.export($1, $2)", 2,
                           (const char *const[]){type->format, graph});
    if (lines == NULL)
        return;
    http_respond(exchange, MHD_HTTP_OK, type->content_type, "");
    for (int i = 0; i < PQntuples(lines); i++)
        appendPQExpBuffer(&exchange->answer, "%s\n", PQgetvalue(lines, i, 0));
    PQclear(lines);
}

static void delete_graph(Exchange *exchange, const char *graph)
{
    if (database_begin(exchange, true) && require_graph(exchange, graph) &&
        manage(exchange, "DROP", graph) && database_commit(exchange))
        http_respond(exchange, MHD_HTTP_NO_CONTENT, NULL, "");
}

/* The format is never detected: TriG or N-Quads would write to other graphs. */
static bool load(Exchange *exchange, const char *graph, const char *content_type,
                 const PQExpBufferData *content)
{
    const MediaType *type =
        media_find(graph_types, content_type ? content_type : "application/rdf+xml");

    if (type == NULL || !media_charset_is_utf8(content_type))
        return http_fail(exchange, MHD_HTTP_UNSUPPORTED_MEDIA_TYPE,
                         "the Content-Type must be text/turtle, application/n-triples or "
                         "application/rdf+xml, in UTF-8");
    return database_do_with_bytes(exchange, "SELECT ontodb.load($1::bytea, $2, $3, $3)", 3,
                                  (const char *const[]){content->data, type->format, graph},
                                  (int)content->len);
}

static bool load_part(Upload *upload)
{
    bool is_done = upload->content.len == 0 ||
                   load(upload->exchange, upload->graph, upload->content_type, &upload->content);

    resetPQExpBuffer(&upload->content);
    return is_done;
}

static enum MHD_Result take_piece(void *argument, enum MHD_ValueKind kind, const char *name,
                                  const char *file, const char *content_type, const char *encoding,
                                  const char *piece, uint64_t offset, size_t size)
{
    Upload *upload = argument;

    if (offset == 0) {
        if (!load_part(upload))
            return MHD_NO;
        pg_free(upload->content_type);
        upload->content_type = content_type ? pg_strdup(content_type) : NULL;
        upload->parts++;
    }
    appendBinaryPQExpBuffer(&upload->content, piece, size);
    return PQExpBufferDataBroken(upload->content) ? MHD_NO : MHD_YES;
}

static bool load_parts(Exchange *exchange, const char *graph)
{
    Upload upload = {.exchange = exchange, .graph = graph};
    struct MHD_PostProcessor *reader =
        MHD_create_post_processor(exchange->client, POST_BUFFER_BYTES, take_piece, &upload);
    bool is_whole;

    initPQExpBuffer(&upload.content);
    is_whole = MHD_post_process(reader, exchange->body.data, exchange->body.len) == MHD_YES;
    is_whole &= reader != NULL && MHD_destroy_post_processor(reader) == MHD_YES;
    if (is_whole && upload.parts > 0)
        load_part(&upload);
    else if (exchange->status == 0)
        http_fail(exchange, MHD_HTTP_BAD_REQUEST, "the multipart body is malformed");
    pg_free(upload.content_type);
    termPQExpBuffer(&upload.content);
    return exchange->status == 0;
}

static bool load_body(Exchange *exchange, const char *graph)
{
    const char *type = http_header(exchange, MHD_HTTP_HEADER_CONTENT_TYPE);

    return media_type_is(type, "multipart/form-data")
               ? load_parts(exchange, graph)
               : load(exchange, graph, type, &exchange->body);
}

/* PUT replaces and POST adds, in one transaction, so a bad document changes nothing. */
static void store_graph(Exchange *exchange, const char *graph)
{
    bool exists;

    if (database_begin(exchange, true) && find_whether_exists(exchange, graph, &exists) &&
        (graph == NULL || manage(exchange, "CREATE SILENT", graph)) &&
        (!http_method_is(exchange, "PUT") || manage(exchange, "CLEAR", graph)) &&
        load_body(exchange, graph) && database_commit(exchange))
        http_respond(exchange, exists ? MHD_HTTP_NO_CONTENT : MHD_HTTP_CREATED, NULL, "");
}

static void store_new_graph(Exchange *exchange)
{
    uint64 chance[2];
    char *graph;

    if (getentropy(chance, sizeof(chance)) != 0) {
        http_fail(exchange, MHD_HTTP_INTERNAL_SERVER_ERROR, "could not name the graph");
        return;
    }
    graph = psprintf("http://%s" GRAPH_STORE_PATH "/%016llx%016llx",
                     http_header(exchange, MHD_HTTP_HEADER_HOST), (unsigned long long)chance[0],
                     (unsigned long long)chance[1]);
    store_graph(exchange, graph);
    if (exchange->status == MHD_HTTP_CREATED)
        exchange->location = graph;
    else
        pg_free(graph);
}

static void serve_graph(Exchange *exchange, const char *graph)
{
    if (graph != NULL && !is_absolute_iri(graph))
        http_fail(exchange, MHD_HTTP_BAD_REQUEST, "the graph's name is not an absolute IRI");
    else if (http_method_is(exchange, "GET"))
        get_graph(exchange, graph);
    else if (http_method_is(exchange, "DELETE"))
        delete_graph(exchange, graph);
    else
        store_graph(exchange, graph);
}

void serve_graph_store(Exchange *exchange)
{
    bool is_direct = strlen(exchange->path) > strlen(GRAPH_STORE_PATH "/");
    bool is_post = http_method_is(exchange, "POST");
    bool writes = is_post || http_method_is(exchange, "PUT") || http_method_is(exchange, "DELETE");
    int names = is_direct + http_parameter_count(exchange, "graph") +
                http_parameter_count(exchange, "default");

    if (writes && !http_require_writable(exchange))
        return;
    if (!writes && !http_method_is(exchange, "GET")) {
        http_fail_method(exchange, "GET, HEAD, PUT, POST, DELETE");
    } else if (names == 0 && is_post) {
        store_new_graph(exchange);
    } else if (names != 1) {
        http_fail(exchange, MHD_HTTP_BAD_REQUEST,
                  "name one graph: by ?graph=IRI, by ?default or by the path");
    } else if (is_direct) {
        char *graph =
            psprintf("http://%s%s", http_header(exchange, MHD_HTTP_HEADER_HOST), exchange->path);

        serve_graph(exchange, graph);
        pg_free(graph);
    } else {
        serve_graph(exchange, http_parameter(exchange, "graph"));
    }
}
