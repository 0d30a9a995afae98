/* Receives requests from libmicrohttpd, checks who sent them, and routes them. */
#include "cli/serve.h"

#include <arpa/inet.h>

#define MAX_CLIENTS 256
#define MAX_HEADER_BYTES (128 * 1024) /* with the URL, which may hold a query */
#define MAX_PARAMETERS 1000
#define IDLE_SECONDS 60

const char *http_header(const Exchange *exchange, const char *name)
{
    return MHD_lookup_connection_value(exchange->client, MHD_HEADER_KIND, name);
}

bool http_method_is(const Exchange *exchange, const char *method)
{
    return strcmp(strcmp(exchange->method, "HEAD") == 0 ? "GET" : exchange->method, method) == 0;
}

const char *http_parameter(const Exchange *exchange, const char *name)
{
    for (const Parameter *p = exchange->parameters; p != NULL; p = p->next) {
        if (strcmp(p->name, name) == 0)
            return p->value;
    }
    return NULL;
}

int http_parameter_count(const Exchange *exchange, const char *name)
{
    int count = 0;

    for (const Parameter *p = exchange->parameters; p != NULL; p = p->next)
        count += strcmp(p->name, name) == 0;
    return count;
}

/* False if it held an escaped NUL. */
static bool unescape(char *text)
{
    size_t length;

    for (char *plus = text; (plus = strchr(plus, '+')) != NULL;)
        *plus = ' ';
    length = MHD_http_unescape(text);
    return length == strlen(text);
}

/* The parameters point into `text`. */
static bool read_parameters(Exchange *exchange, char *text)
{
    char *rest;
    int count = 0;

    for (char *name = strtok_r(text, "&", &rest); name; name = strtok_r(NULL, "&", &rest)) {
        char *value = name + strcspn(name, "=");
        Parameter *parameter;

        if (*value == '=')
            *value++ = '\0';
        if (!unescape(name) || !unescape(value))
            return http_fail(exchange, MHD_HTTP_BAD_REQUEST, "a parameter has a NUL character");
        if (++count > MAX_PARAMETERS)
            return http_fail(exchange, MHD_HTTP_BAD_REQUEST, "there are over %d parameters",
                             MAX_PARAMETERS);
        parameter = pg_malloc(sizeof(Parameter));
        *parameter = (Parameter){exchange->parameters, name, value};
        exchange->parameters = parameter;
    }
    return true;
}

bool http_read_form(Exchange *exchange)
{
    if (strlen(exchange->body.data) != exchange->body.len)
        return http_fail(exchange, MHD_HTTP_BAD_REQUEST, "the form has a NUL character");
    return read_parameters(exchange, exchange->body.data);
}

static bool is_known_name(const char *name)
{
    struct in6_addr address;

    for (const SimpleStringListCell *host = serve_options.hosts.head; host; host = host->next) {
        if (pg_strcasecmp(host->val, name) == 0)
            return true;
    }
    return pg_strcasecmp(name, "localhost") == 0 || inet_pton(AF_INET, name, &address) == 1 ||
           inet_pton(AF_INET6, name, &address) == 1;
}

/* A page whose own name was rebound to this address still sends that name. */
static bool is_known_host(const char *host)
{
    bool is_bracketed = *host == '[';
    size_t length = strcspn(host + is_bracketed, is_bracketed ? "]" : ":");
    const char *port = host + is_bracketed + length;
    char *name = pnstrdup(host + is_bracketed, length);
    bool is_known = is_known_name(name);

    pg_free(name);
    if (is_bracketed && *port++ != ']')
        return false;
    return is_known &&
           (*port == '\0' || (*port == ':' && port[1 + strspn(port + 1, "0123456789")] == '\0'));
}

/* Browsers send these headers; other programs do not, and no page can act through those. */
bool http_require_same_origin(Exchange *exchange)
{
    const char *origin = http_header(exchange, MHD_HTTP_HEADER_ORIGIN);
    const char *site = http_header(exchange, "Sec-Fetch-Site");
    const char *authority = origin ? strstr(origin, "://") : NULL;
    const char *host = http_header(exchange, MHD_HTTP_HEADER_HOST);

    if ((origin != NULL && (authority == NULL || pg_strcasecmp(authority + 3, host) != 0)) ||
        (site != NULL && strcmp(site, "same-origin") != 0 && strcmp(site, "none") != 0))
        return http_fail(exchange, MHD_HTTP_FORBIDDEN, "this is refused from another origin");
    return true;
}

bool http_require_writable(Exchange *exchange)
{
    if (!serve_options.is_writable)
        return http_fail(exchange, MHD_HTTP_FORBIDDEN,
                         "the server is read-only; start it with --writable to allow writes");
    return http_require_same_origin(exchange);
}

static bool is_under(const char *path, const char *prefix)
{
    size_t length = strlen(prefix);

    return strncmp(path, prefix, length) == 0 && (path[length] == '\0' || path[length] == '/');
}

static void route(Exchange *exchange)
{
    if (strcmp(exchange->path, "/sparql") == 0 || strcmp(exchange->path, "/sparql/") == 0)
        serve_sparql(exchange);
    else if (is_under(exchange->path, GRAPH_STORE_PATH))
        serve_graph_store(exchange);
    else
        serve_console(exchange);
    database_end(exchange);
}

static void fail_too_large(Exchange *exchange)
{
    http_fail(exchange, MHD_HTTP_CONTENT_TOO_LARGE,
              "the request is over %d bytes; --max-request sets the limit",
              serve_options.max_request_bytes);
}

static void read_head(Exchange *exchange)
{
    const char *host = http_header(exchange, MHD_HTTP_HEADER_HOST);
    const char *length = http_header(exchange, MHD_HTTP_HEADER_CONTENT_LENGTH);
    char *query = exchange->path + strcspn(exchange->path, "?");

    if (*query == '?')
        *query++ = '\0';
    exchange->wants_json_errors = is_under(exchange->path, "/api");
    if (host == NULL || !is_known_host(host))
        http_fail(exchange, MHD_HTTP_FORBIDDEN,
                  "the Host header does not name this server; --allow-host adds a name");
    else if (length != NULL && strtoull(length, NULL, 10) > (uint64)serve_options.max_request_bytes)
        fail_too_large(exchange);
    else
        read_parameters(exchange, query);
}

/* Called once for the headers, then for each piece of the body, and then for the response. */
static enum MHD_Result take_request(void *unused, struct MHD_Connection *client, const char *url,
                                    const char *method, const char *version, const char *piece,
                                    size_t *size, void **state)
{
    Exchange *exchange = *state;

    if (exchange->method == NULL) {
        exchange->method = method;
        read_head(exchange);
        /* Any other client is sending already, and would miss a response that came now. */
        return exchange->status != 0 && http_header(exchange, MHD_HTTP_HEADER_EXPECT) != NULL
                   ? http_send(exchange)
                   : MHD_YES;
    }
    if (*size > 0) {
        if (exchange->status == 0 &&
            exchange->body.len + *size > (size_t)serve_options.max_request_bytes)
            fail_too_large(exchange);
        if (exchange->status == 0)
            appendBinaryPQExpBuffer(&exchange->body, piece, *size);
        *size = 0;
        return PQExpBufferDataBroken(exchange->body) ? MHD_NO : MHD_YES;
    }
    if (exchange->status == 0)
        route(exchange);
    return http_send(exchange);
}

static void *begin_exchange(void *unused, const char *target, struct MHD_Connection *client)
{
    Exchange *exchange = pg_malloc0(sizeof(Exchange));

    exchange->client = client;
    exchange->path = pg_strdup(target ? target : "");
    initPQExpBuffer(&exchange->body);
    initPQExpBuffer(&exchange->answer);
    return exchange;
}

static void end_exchange(void *unused, struct MHD_Connection *client, void **state,
                         enum MHD_RequestTerminationCode reason)
{
    Exchange *exchange = *state;

    if (exchange == NULL)
        return;
    while (exchange->parameters != NULL) {
        Parameter *first = exchange->parameters;

        exchange->parameters = first->next;
        pg_free(first);
    }
    termPQExpBuffer(&exchange->body);
    termPQExpBuffer(&exchange->answer);
    pg_free(exchange->location);
    pg_free(exchange->path);
    pg_free(exchange);
    *state = NULL;
}

struct MHD_Daemon *http_start(int listener)
{
    return MHD_start_daemon(
        MHD_USE_THREAD_PER_CONNECTION | MHD_USE_POLL_INTERNAL_THREAD | MHD_USE_ITC, 0, NULL, NULL,
        take_request, NULL, MHD_OPTION_LISTEN_SOCKET, listener, MHD_OPTION_URI_LOG_CALLBACK,
        begin_exchange, NULL, MHD_OPTION_NOTIFY_COMPLETED, end_exchange, NULL,
        MHD_OPTION_CONNECTION_LIMIT, (unsigned)MAX_CLIENTS, MHD_OPTION_CONNECTION_MEMORY_LIMIT,
        (size_t)MAX_HEADER_BYTES, MHD_OPTION_CONNECTION_TIMEOUT, (unsigned)IDLE_SECONDS,
        MHD_OPTION_END);
}
