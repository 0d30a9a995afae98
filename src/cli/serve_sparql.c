/* The SPARQL 1.1 Protocol, and the service description. */
#include "cli/serve.h"

#include "fe_utils/string_utils.h"

#define SD "http://www.w3.org/ns/sparql-service-description#"

/* The names that the protocol has for a query, or for an update. */
typedef struct Operation {
    const char *text;
    const char *default_graphs;
    const char *named_graphs;
} Operation;

static const Operation query_names = {"query", "default-graph-uri", "named-graph-uri"};
static const Operation update_names = {"update", "using-graph-uri", "using-named-graph-uri"};

/* The parameter's values as a text[]. The caller frees it. */
static PQExpBuffer array_of(const Exchange *exchange, const char *name)
{
    PQExpBuffer array = createPQExpBuffer();

    appendPQExpBufferChar(array, '{');
    for (const Parameter *p = exchange->parameters; p != NULL; p = p->next) {
        /* An HTML form sends a field that was left empty. */
        if (strcmp(p->name, name) == 0 && *p->value != '\0')
            appendPGArray(array, p->value);
    }
    appendPQExpBufferChar(array, '}');
    return array;
}

static void answer_query(Exchange *exchange, const char *text, const char *default_graphs,
                         const char *named_graphs)
{
    const char *accept = http_header(exchange, MHD_HTTP_HEADER_ACCEPT);
    const MediaType *for_results = media_negotiate(result_types, accept);
    const MediaType *for_graph = media_negotiate(graph_types, accept);
    const char *values[] = {text, default_graphs, named_graphs,
                            for_results ? for_results->format : "",
                            for_graph ? for_graph->format : ""};
    PGresult *result;
    bool is_graph;

    if (!database_begin(exchange, false))
        return;
    result = database_query(exchange, "SELECT * FROM ontodb.protocol_query($1, $2, $3, $4, $5)",
                            lengthof(values), values);
    if (result == NULL)
        return;
    is_graph = *PQgetvalue(result, 0, 0) == 't';
    if (PQgetisnull(result, 0, 1))
        http_fail_unacceptable(exchange, is_graph ? graph_types : result_types);
    else
        http_respond(exchange, MHD_HTTP_OK, (is_graph ? for_graph : for_results)->content_type,
                     PQgetvalue(result, 0, 1));
    PQclear(result);
}

static void run_update(Exchange *exchange, const char *text, const char *default_graphs,
                       const char *named_graphs)
{
    const char *values[] = {text, default_graphs, named_graphs};

    if (!http_method_is(exchange, "POST"))
        http_fail_method(exchange, "POST");
    else if (http_require_writable(exchange) && database_begin(exchange, true) &&
             database_do(exchange, "SELECT * FROM ontodb.protocol_update($1, $2, $3)",
                         lengthof(values), values) &&
             database_commit(exchange))
        http_respond(exchange, MHD_HTTP_NO_CONTENT, NULL, "");
}

static void run_operation(Exchange *exchange, const Operation *operation, const char *text)
{
    PQExpBuffer default_graphs = array_of(exchange, operation->default_graphs);
    PQExpBuffer named_graphs = array_of(exchange, operation->named_graphs);

    (operation == &query_names ? answer_query : run_update)(exchange, text, default_graphs->data,
                                                            named_graphs->data);
    destroyPQExpBuffer(default_graphs);
    destroyPQExpBuffer(named_graphs);
}

/* A CONSTRUCT, so that it comes in any of the graph formats. The Host header has been checked. */
static void describe_service(Exchange *exchange)
{
    char *text = psprintf(
        "PREFIX sd: <" SD "> PREFIX f: <http://www.w3.org/ns/formats/> "
        "CONSTRUCT { [] a sd:Service; sd:endpoint <http://%s/sparql>; "
        "sd:supportedLanguage sd:SPARQL10Query, sd:SPARQL11Query%s; sd:feature sd:EmptyGraphs; "
        "sd:resultFormat f:SPARQL_Results_JSON, f:SPARQL_Results_XML, f:SPARQL_Results_CSV, "
        "f:SPARQL_Results_TSV, f:Turtle, f:N-Triples, f:RDF_XML } {}",
        http_header(exchange, MHD_HTTP_HEADER_HOST),
        serve_options.is_writable ? ", sd:SPARQL11Update" : "");

    answer_query(exchange, text, "{}", "{}");
    pg_free(text);
}

/* Sets `direct` if the body is itself a query or an update. */
static bool read_body(Exchange *exchange, const Operation **direct)
{
    const char *type = http_header(exchange, MHD_HTTP_HEADER_CONTENT_TYPE);

    if (!media_charset_is_utf8(type))
        return http_fail(exchange, MHD_HTTP_UNSUPPORTED_MEDIA_TYPE, "the charset must be UTF-8");
    if (media_type_is(type, "application/x-www-form-urlencoded"))
        return http_read_form(exchange);
    if (media_type_is(type, "application/sparql-query"))
        *direct = &query_names;
    else if (media_type_is(type, "application/sparql-update"))
        *direct = &update_names;
    else
        return http_fail(exchange, MHD_HTTP_UNSUPPORTED_MEDIA_TYPE,
                         "the Content-Type must be application/sparql-query, "
                         "application/sparql-update or application/x-www-form-urlencoded");
    return strlen(exchange->body.data) == exchange->body.len ||
           http_fail(exchange, MHD_HTTP_BAD_REQUEST, "the request has a NUL character");
}

void serve_sparql(Exchange *exchange)
{
    const Operation *direct = NULL;
    const Operation *named;
    int count;

    if (!http_method_is(exchange, "GET") && !http_method_is(exchange, "POST")) {
        http_fail_method(exchange, "GET, HEAD, POST");
        return;
    }
    if (http_method_is(exchange, "POST") && !read_body(exchange, &direct))
        return;
    count = (direct != NULL) + http_parameter_count(exchange, query_names.text) +
            http_parameter_count(exchange, update_names.text);
    named = http_parameter(exchange, query_names.text) ? &query_names : &update_names;
    if (exchange->parameters == NULL && http_method_is(exchange, "GET"))
        describe_service(exchange);
    else if (count != 1)
        http_fail(exchange, MHD_HTTP_BAD_REQUEST, "exactly one query or update is needed");
    else if (direct != NULL)
        run_operation(exchange, direct, exchange->body.data);
    else
        run_operation(exchange, named, http_parameter(exchange, named->text));
}
