/* Connects as psql does, and runs SQL so that Ctrl-C cancels it. */
#include "cli/cli.h"

#include <unistd.h>

#include "common/string.h"
#include "fe_utils/cancel.h"

const char *function_schema = "";

static volatile sig_atomic_t is_waiting;

static void print_notice(void *argument, const PGresult *notice)
{
    fprintf(stderr, "%s:  %s\n", PQresultErrorField(notice, PG_DIAG_SEVERITY),
            PQresultErrorField(notice, PG_DIAG_MESSAGE_PRIMARY));
}

static void append_setting(PQExpBuffer options, const char *name, const char *value)
{
    if (value == NULL)
        return;
    appendPQExpBuffer(options, " -c %s=", name);
    for (; *value != '\0'; value++) {
        if (*value == '\\' || isspace((unsigned char)*value))
            appendPQExpBufferChar(options, '\\');
        appendPQExpBufferChar(options, *value);
    }
}

/* Settings go in the start-up options, so that they outlast RESET and a reconnection. */
static void append_options(PQExpBuffer options)
{
    PQconninfoOption *given =
        connect_options.dbname ? PQconninfoParse(connect_options.dbname, NULL) : NULL;
    const char *inherited = getenv("PGOPTIONS");

    for (const PQconninfoOption *option = given; option && option->keyword; option++) {
        if (strcmp(option->keyword, "options") == 0 && option->val != NULL)
            inherited = option->val;
    }
    if (inherited != NULL)
        appendPQExpBufferStr(options, inherited);
    append_setting(options, "ontodb.namespace", connect_options.namespace);
    append_setting(options, "ontodb.language", connect_options.language);
    PQconninfoFree(given);
}

PGconn *try_connect(void)
{
    const ConnectOptions *given = &connect_options;
    const char *const keywords[] = {"host",    "port",
                                    "user",    "password",
                                    "dbname",  "fallback_application_name",
                                    "options", "client_encoding",
                                    NULL};
    PQExpBuffer options = createPQExpBuffer();
    PGconn *connection;

    if (given->namespace != NULL || given->language != NULL)
        append_options(options);
    connection = PQconnectdbParams(keywords,
                                   (const char *const[]){given->host, given->port, given->user,
                                                         given->password, given->dbname, "ontodb",
                                                         options->data, "UTF8", NULL},
                                   true);
    destroyPQExpBuffer(options);
    return connection;
}

PGconn *connect_or_exit(void)
{
    PGconn *connection = try_connect();
    PGresult *extension;

    if (PQstatus(connection) != CONNECTION_OK && PQconnectionNeedsPassword(connection) &&
        !connect_options.never_prompt) {
        PQfinish(connection);
        connect_options.password = simple_prompt("Password: ", false);
        connection = try_connect();
    }
    if (PQstatus(connection) != CONNECTION_OK)
        pg_fatal("%s", PQerrorMessage(connection));
    PQsetNoticeReceiver(connection, print_notice, NULL);
    extension = run_or_exit(connection,
                            "SELECT extnamespace::pg_catalog.regnamespace FROM "
                            "pg_catalog.pg_extension WHERE extname = 'ontodb'",
                            0, NULL);
    if (PQntuples(extension) == 0) {
        pg_log_error("database \"%s\" does not have the ontodb extension", PQdb(connection));
        pg_log_error_hint("As a superuser, run CREATE EXTENSION ontodb there.");
        exit(EXIT_FAILURE);
    }
    function_schema = psprintf("%s.", PQgetvalue(extension, 0, 0));
    PQclear(extension);
    /* This loads the library, which defines the settings. */
    command_or_exit(connection, "SELECT ''::ontodb.query");
    return connection;
}

static void exit_unless_waiting(void)
{
    if (!is_waiting)
        _exit(EXIT_FAILURE);
}

void cancel_on_interrupt(void)
{
    setup_cancel_handler(exit_unless_waiting);
}

void begin_waiting(PGconn *connection)
{
    SetCancelConn(connection);
    is_waiting = true;
}

void end_waiting(void)
{
    is_waiting = false;
    ResetCancelConn();
}

bool succeeded(const PGresult *result)
{
    ExecStatusType status = PQresultStatus(result);

    return status != PGRES_FATAL_ERROR && status != PGRES_BAD_RESPONSE;
}

PGresult *run_sql(PGconn *connection, const char *sql, int count, const char *const *parameters)
{
    PGresult *result;

    begin_waiting(connection);
    result = PQexecParams(connection, sql, count, NULL, parameters, NULL, NULL, 0);
    end_waiting();
    return result;
}

PGresult *run_or_exit(PGconn *connection, const char *sql, int count, const char *const *parameters)
{
    PGresult *result = run_sql(connection, sql, count, parameters);

    if (!succeeded(result)) {
        report_error(connection, result, NULL);
        exit(EXIT_FAILURE);
    }
    if (CancelRequested)
        pg_fatal("interrupted");
    return result;
}

void command_or_exit(PGconn *connection, const char *sql)
{
    PQclear(run_or_exit(connection, sql, 0, NULL));
}

char *query_call(PGconn *connection, const char *text, bool is_sparql)
{
    char *literal = PQescapeLiteral(connection, text, strlen(text));
    char *call;

    if (literal == NULL)
        return NULL;
    call = psprintf("SELECT %s%s(%s)", function_schema, is_sparql ? "sparql" : "ontoql", literal);
    PQfreemem(literal);
    return call;
}

static char *without_quotes(const char *name)
{
    size_t length = strlen(name);
    char *plain = pg_strdup(name);
    char *end = plain;

    if (length < 2 || name[0] != '"' || name[length - 1] != '"')
        return plain;
    for (size_t i = 1; i < length - 1; i += name[i] == '"' ? 2 : 1)
        *end++ = name[i];
    *end = '\0';
    return plain;
}

char *find_class(PGconn *connection, const char *name)
{
    char *plain = without_quotes(name);
    PGresult *found = run_sql(connection, "SELECT id FROM ontodb.least_common_ancestors($1, $1)", 1,
                              (const char *[]){plain});
    char *class_id = PQntuples(found) > 0 ? pg_strdup(PQgetvalue(found, 0, 0)) : NULL;

    if (!succeeded(found))
        report_error(connection, found, NULL);
    else if (class_id == NULL)
        pg_log_error("name a class other than Root");
    PQclear(found);
    free(plain);
    return class_id;
}
