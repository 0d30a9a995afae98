/* The console's files, and the JSON that its scripts ask for under /api. */
#include "cli/serve.h"

#include "catalog/pg_type_d.h"

#define MAX_ROWS 10000

static const char *const file_types[][2] = {{".html", "text/html; charset=utf-8"},
                                            {".css", "text/css; charset=utf-8"},
                                            {".js", "text/javascript; charset=utf-8"},
                                            {".svg", "image/svg+xml"}};

static const char *embedded_text(const char *name)
{
    for (const EmbeddedFile *file = console_files; file->name != NULL; file++) {
        if (strcmp(file->name, name) == 0)
            return file->text;
    }
    return NULL;
}

static void serve_file(Exchange *exchange)
{
    const char *path = strcmp(exchange->path, "/") == 0 ? "/index.html" : exchange->path;
    const char *text = *path == '/' ? embedded_text(path + 1) : NULL;

    for (size_t i = 0; text != NULL && i < lengthof(file_types); i++) {
        if (strcmp(strrchr(path, '.'), file_types[i][0]) != 0)
            continue;
        if (http_method_is(exchange, "GET"))
            http_respond(exchange, MHD_HTTP_OK, file_types[i][1], text);
        else
            http_fail_method(exchange, "GET, HEAD");
        return;
    }
    http_fail(exchange, MHD_HTTP_NOT_FOUND, "there is nothing here; try / or /sparql");
}

/* Whatever follows is confined: it reaches no SQL table, and no function that could. */
static bool begin_confined(Exchange *exchange, bool writes)
{
    const char *values[] = {http_parameter(exchange, "namespace"),
                            http_parameter(exchange, "language")};

    return database_begin(exchange, writes) &&
           database_do(exchange,
                       "SELECT pg_catalog.set_config(name, value, true) FROM (VALUES "
                       "('ontodb.confined', 'on'), ('ontodb.namespace', $1), "
                       "('ontodb.language', $2)) AS settings(name, value) WHERE value IS NOT NULL",
                       lengthof(values), values);
}

/* The file's query gives one JSON value, or no row. */
static void answer_from_file(Exchange *exchange, const char *file, const char *argument)
{
    PGresult *result;

    if (!begin_confined(exchange, false) ||
        !database_do(
            exchange,
            "SELECT pg_catalog.set_config('search_path', 'pg_catalog, pg_temp', true), "
            "pg_catalog.set_config('jit', 'off', true), "
            "ontodb.class_parents(0)", /* checks the role's level, and loads the settings */
            0, NULL) ||
        (result = database_query(exchange, embedded_text(file), 1, &argument)) == NULL)
        return;
    if (PQntuples(result) == 0)
        http_fail(exchange, MHD_HTTP_NOT_FOUND, "the class does not exist");
    else
        http_respond(exchange, MHD_HTTP_OK, "application/json", PQgetvalue(result, 0, 0));
    PQclear(result);
}

static bool is_number_type(Oid type)
{
    return type == INT2OID || type == INT4OID || type == INT8OID || type == FLOAT4OID ||
           type == FLOAT8OID || type == NUMERICOID;
}

static void append_row(PQExpBuffer out, const PGresult *result, int row)
{
    for (int column = 0; column < PQnfields(result); column++) {
        const char *value = PQgetvalue(result, row, column);

        if (PQftype(result, column) == BOOLOID)
            value = *value == 't' ? "true" : "false";
        appendPQExpBufferStr(out, column > 0 ? "," : "");
        append_json_string(out, PQgetisnull(result, row, column) ? NULL : value);
    }
}

/* Values go as strings, since JavaScript's numbers would round them. */
static void respond_with_table(Exchange *exchange, const PGresult *result)
{
    PQExpBuffer out = &exchange->answer;

    http_respond(exchange, MHD_HTTP_OK, "application/json", "{\"columns\":[");
    for (int column = 0; column < PQnfields(result); column++) {
        appendPQExpBuffer(out, "%s{\"numeric\":%s,\"name\":", column > 0 ? "," : "",
                          is_number_type(PQftype(result, column)) ? "true" : "false");
        append_json_string(out, PQfname(result, column));
        appendPQExpBufferChar(out, '}');
    }
    appendPQExpBufferStr(out, "],\"rows\":[");
    for (int row = 0; row < Min(PQntuples(result), MAX_ROWS); row++) {
        appendPQExpBufferStr(out, row > 0 ? ",[" : "[");
        append_row(out, result, row);
        appendPQExpBufferChar(out, ']');
    }
    appendPQExpBuffer(out, "],\"truncated\":%s,\"wrote\":%s}",
                      PQntuples(result) > MAX_ROWS ? "true" : "false",
                      PQtransactionStatus(exchange->database) == PQTRANS_IDLE ? "true" : "false");
}

/* `function` is qualified. The text goes as a literal, which is what gives the call its columns. */
static void call(Exchange *exchange, const char *function, const char *text, bool writes)
{
    char *literal;
    char *sql;
    PGresult *result;

    if (!begin_confined(exchange, writes))
        return;
    literal = PQescapeLiteral(exchange->database, text, strlen(text));
    if (literal == NULL) {
        http_fail(exchange, MHD_HTTP_BAD_REQUEST, "the text is not UTF-8");
        return;
    }
    sql = psprintf("SELECT %s(%s) LIMIT %d", function, literal, MAX_ROWS + 1);
    result = database_query(exchange, sql, 0, NULL);
    if (result != NULL && (!writes || database_commit(exchange)))
        respond_with_table(exchange, result);
    PQclear(result);
    PQfreemem(literal);
    pg_free(sql);
}

/* Only the database can tell whether a text writes, so each is tried read-only first. */
static void run_text(Exchange *exchange, const char *name, const char *text)
{
    char *function = psprintf("%s.%s", serve_options.schema, name);

    call(exchange, function, text, false);
    if (strcmp(exchange->sqlstate, "25006") == 0 && serve_options.is_writable) {
        database_end(exchange);
        http_forget_response(exchange);
        call(exchange, function, text, true);
    }
    pg_free(function);
}

static void serve_api(Exchange *exchange, const char *name)
{
    const char *text = http_parameter(exchange, "text");

    if (strcmp(name, "catalogue") == 0)
        answer_from_file(exchange, "catalogue.sql", serve_options.is_writable ? "true" : "false");
    else if (strcmp(name, "class") == 0)
        answer_from_file(exchange, "class.sql", http_parameter(exchange, "id"));
    else if (text != NULL && strcmp(name, "explain") == 0)
        call(exchange, "ontodb.explain", text, false);
    else if (text != NULL && (strcmp(name, "ontoql") == 0 || strcmp(name, "sparql") == 0))
        run_text(exchange, name, text);
    else
        http_fail(exchange, MHD_HTTP_NOT_FOUND, "there is no such call");
}

void serve_console(Exchange *exchange)
{
    if (strncmp(exchange->path, "/api/", strlen("/api/")) != 0)
        serve_file(exchange);
    else if (!http_method_is(exchange, "POST"))
        http_fail_method(exchange, "POST");
    else if (http_require_same_origin(exchange) && http_read_form(exchange))
        serve_api(exchange, exchange->path + strlen("/api/"));
}
