/* Makes and sends responses. An error is plain text, or JSON for the console. */
#include "cli/serve.h"

#define PLAIN_TEXT "text/plain; charset=utf-8"

typedef struct Problem {
    const char *message;
    const char *detail;
    const char *hint;
    const char *sqlstate;
    const char *position; /* in characters, from 1 */
    const char *source;   /* the text that the position is in */
} Problem;

static const char *const standing_headers[][2] = {
    {"Content-Security-Policy",
     "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
     "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; "
     "require-trusted-types-for 'script'"},
    {"X-Content-Type-Options", "nosniff"},
    {"Cross-Origin-Resource-Policy", "same-origin"},
    {"Referrer-Policy", "same-origin"},
    {"Cache-Control", "no-store"},
    {"Vary", "Accept"},
};

/* The first prefix that matches decides. Any other SQLSTATE is the server's fault. */
static const struct {
    const char *prefix;
    unsigned status;
} statuses[] = {
    {"42501", MHD_HTTP_FORBIDDEN},
    {"25006", MHD_HTTP_FORBIDDEN},
    {"57014", MHD_HTTP_GATEWAY_TIMEOUT},
    {"55P03", MHD_HTTP_SERVICE_UNAVAILABLE},
    {"08", MHD_HTTP_SERVICE_UNAVAILABLE},
    {"40", MHD_HTTP_SERVICE_UNAVAILABLE},
    {"53", MHD_HTTP_SERVICE_UNAVAILABLE},
    {"57", MHD_HTTP_SERVICE_UNAVAILABLE},
    {"23", MHD_HTTP_CONFLICT},
    {"2B", MHD_HTTP_CONFLICT},
    {"55", MHD_HTTP_CONFLICT},
    {"0A", MHD_HTTP_BAD_REQUEST},
    {"21", MHD_HTTP_BAD_REQUEST},
    {"22", MHD_HTTP_BAD_REQUEST},
    {"3F", MHD_HTTP_BAD_REQUEST},
    {"42", MHD_HTTP_BAD_REQUEST},
    {"54", MHD_HTTP_BAD_REQUEST},
};

void append_json_string(PQExpBuffer out, const char *text)
{
    if (text == NULL) {
        appendPQExpBufferStr(out, "null");
        return;
    }
    appendPQExpBufferChar(out, '"');
    for (const char *c = text; *c != '\0'; c++) {
        if ((unsigned char)*c < ' ' || *c == '"' || *c == '\\')
            appendPQExpBuffer(out, "\\u%04x", *c);
        else
            appendPQExpBufferChar(out, *c);
    }
    appendPQExpBufferChar(out, '"');
}

void http_respond(Exchange *exchange, unsigned status, const char *content_type, const char *text)
{
    exchange->status = status;
    exchange->content_type = content_type;
    resetPQExpBuffer(&exchange->answer);
    appendPQExpBufferStr(&exchange->answer, text);
}

void http_forget_response(Exchange *exchange)
{
    http_respond(exchange, 0, NULL, "");
    *exchange->sqlstate = '\0';
}

static void report(Exchange *exchange, unsigned status, Problem problem)
{
    const char *const fields[][3] = {{"detail", "DETAIL", problem.detail},
                                     {"hint", "HINT", problem.hint},
                                     {"sqlstate", "SQLSTATE", problem.sqlstate},
                                     {"position", "POSITION", problem.position}};
    PQExpBuffer out = &exchange->answer;

    if (!exchange->wants_json_errors) {
        http_respond(exchange, status, PLAIN_TEXT, problem.message);
        for (size_t i = 0; i < lengthof(fields); i++) {
            if (fields[i][2] != NULL)
                appendPQExpBuffer(out, "\n%s: %s", fields[i][1], fields[i][2]);
        }
        appendPQExpBufferChar(out, '\n');
        return;
    }
    http_respond(exchange, status, "application/json", "{\"message\":");
    append_json_string(out, problem.message);
    for (size_t i = 0; i < lengthof(fields); i++) {
        appendPQExpBuffer(out, ",\"%s\":", fields[i][0]);
        append_json_string(out, fields[i][2]);
    }
    appendPQExpBufferStr(out, ",\"source\":");
    append_json_string(out, problem.source);
    appendPQExpBufferChar(out, '}');
}

bool http_fail(Exchange *exchange, unsigned status, const char *format, ...)
{
    char message[512];
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(message, sizeof(message), format, arguments);
    va_end(arguments);
    report(exchange, status, (Problem){.message = message});
    return false;
}

void http_fail_method(Exchange *exchange, const char *allowed)
{
    exchange->allow = allowed;
    http_fail(exchange, MHD_HTTP_METHOD_NOT_ALLOWED, "the method must be one of: %s", allowed);
}

static unsigned status_of(const char *sqlstate)
{
    for (size_t i = 0; i < lengthof(statuses); i++) {
        if (strncmp(sqlstate, statuses[i].prefix, strlen(statuses[i].prefix)) == 0)
            return statuses[i].status;
    }
    return MHD_HTTP_INTERNAL_SERVER_ERROR;
}

void http_fail_with_result(Exchange *exchange, const PGresult *result)
{
    Problem problem = {PQresultErrorField(result, PG_DIAG_MESSAGE_PRIMARY),
                       PQresultErrorField(result, PG_DIAG_MESSAGE_DETAIL),
                       PQresultErrorField(result, PG_DIAG_MESSAGE_HINT),
                       PQresultErrorField(result, PG_DIAG_SQLSTATE),
                       PQresultErrorField(result, PG_DIAG_INTERNAL_POSITION),
                       PQresultErrorField(result, PG_DIAG_INTERNAL_QUERY)};
    unsigned status;

    if (problem.sqlstate == NULL || problem.message == NULL)
        problem = (Problem){"the connection to the database was lost", .sqlstate = "08006"};
    if (strcmp(problem.sqlstate, "25006") == 0 && !serve_options.is_writable)
        problem.hint = "Start the server with --writable to allow writes.";
    strlcpy(exchange->sqlstate, problem.sqlstate, sizeof(exchange->sqlstate));
    status = status_of(problem.sqlstate);
    if (status == MHD_HTTP_INTERNAL_SERVER_ERROR)
        pg_log_error("%s: %s", problem.sqlstate, problem.message);
    report(exchange, status, problem);
}

static void add_header(struct MHD_Response *response, const char *name, const char *value)
{
    if (value != NULL)
        MHD_add_response_header(response, name, value);
}

enum MHD_Result http_send(Exchange *exchange)
{
    struct MHD_Response *response;
    enum MHD_Result outcome;

    if (PQExpBufferDataBroken(exchange->answer))
        http_fail(exchange, MHD_HTTP_INTERNAL_SERVER_ERROR, "the response is too large");
    response = MHD_create_response_from_buffer(exchange->answer.len, exchange->answer.data,
                                               MHD_RESPMEM_PERSISTENT);
    if (response == NULL)
        return MHD_NO;
    for (size_t i = 0; i < lengthof(standing_headers); i++)
        add_header(response, standing_headers[i][0], standing_headers[i][1]);
    add_header(response, MHD_HTTP_HEADER_CONTENT_TYPE, exchange->content_type);
    add_header(response, MHD_HTTP_HEADER_ALLOW, exchange->allow);
    add_header(response, MHD_HTTP_HEADER_LOCATION, exchange->location);
    if (exchange->status == MHD_HTTP_SERVICE_UNAVAILABLE)
        add_header(response, MHD_HTTP_HEADER_RETRY_AFTER, "1");
    outcome = MHD_queue_response(exchange->client, exchange->status, response);
    MHD_destroy_response(response);
    return outcome;
}
