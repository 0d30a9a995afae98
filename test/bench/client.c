/*
 * Times queries through libpq, ODBC or HTTP, with the same work on each: send the text, and have
 * every value of every row in memory. Each line of input is a query. Each line of output is its
 * number of rows and its seconds. A client that prepares does so whenever the text changes.
 */
#define _GNU_SOURCE

#include <arpa/inet.h>
#include <libpq-fe.h>
#include <limits.h>
#include <malloc.h>
#include <netinet/tcp.h>
#include <sql.h>
#include <sqlext.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

enum {
    MOST_COLUMNS = 8,
    VALUE_BYTES = 1024,
    READ_BYTES = 1 << 20,
    VIRTUOSO_PREFETCH_SIZE = 5001, /* a statement option: the rows in one round trip */
    PREFETCHED_ROWS = 10000
};

static const char *address;
static bool prepares;

static _Noreturn void fail(const char *message)
{
    fprintf(stderr, "client: %s\n", message);
    exit(EXIT_FAILURE);
}

static bool needs_preparing(const char *query)
{
    static char *last;

    if (!prepares || (last != NULL && strcmp(last, query) == 0))
        return false;
    free(last);
    last = strdup(query);
    return true;
}

static long ask_libpq(const char *query)
{
    static PGconn *connection;

    if (connection == NULL)
        connection = PQconnectdb(address);
    if (needs_preparing(query))
        PQclear(PQprepare(connection, "", query, 0, NULL));

    PGresult *result = prepares ? PQexecPrepared(connection, "", 0, NULL, NULL, NULL, 0)
                                : PQexec(connection, query);
    long rows = PQntuples(result);

    if (PQresultStatus(result) != PGRES_TUPLES_OK)
        fail(PQerrorMessage(connection));
    PQclear(result);
    return rows;
}

static void check_odbc(SQLRETURN status, SQLSMALLINT kind, SQLHANDLE handle)
{
    SQLCHAR message[VALUE_BYTES] = "ODBC failed";

    if (SQL_SUCCEEDED(status))
        return;
    SQLGetDiagRec(kind, handle, 1, NULL, NULL, message, sizeof(message), NULL);
    fail((char *)message);
}

static SQLHSTMT connect_odbc(void)
{
    SQLHENV environment;
    SQLHDBC connection;
    SQLHSTMT statement;

    SQLAllocEnv(&environment);
    SQLAllocConnect(environment, &connection);
    check_odbc(SQLDriverConnect(connection, NULL, (SQLCHAR *)address, SQL_NTS, NULL, 0, NULL,
                                SQL_DRIVER_NOPROMPT),
               SQL_HANDLE_DBC, connection);
    SQLAllocStmt(connection, &statement);
    check_odbc(SQLSetStmtOption(statement, VIRTUOSO_PREFETCH_SIZE, PREFETCHED_ROWS),
               SQL_HANDLE_STMT, statement);
    return statement;
}

static long ask_odbc(const char *query)
{
    static SQLHSTMT statement;
    static char values[MOST_COLUMNS][VALUE_BYTES];
    static SQLLEN lengths[MOST_COLUMNS];
    SQLSMALLINT columns = 0;
    SQLRETURN status;
    long rows = 0;

    if (statement == NULL)
        statement = connect_odbc();
    if (needs_preparing(query))
        check_odbc(SQLPrepare(statement, (SQLCHAR *)query, SQL_NTS), SQL_HANDLE_STMT, statement);
    status = prepares ? SQLExecute(statement) : SQLExecDirect(statement, (SQLCHAR *)query, SQL_NTS);
    check_odbc(status, SQL_HANDLE_STMT, statement);
    SQLNumResultCols(statement, &columns);
    if (columns > MOST_COLUMNS)
        fail("too many columns");
    for (int i = 0; i < columns; i++)
        SQLBindCol(statement, i + 1, SQL_C_CHAR, values[i], VALUE_BYTES, &lengths[i]);
    while (columns > 0 && (status = SQLFetch(statement)) != SQL_NO_DATA) {
        check_odbc(status, SQL_HANDLE_STMT, statement);
        rows++;
    }
    SQLFreeStmt(statement, SQL_CLOSE);
    SQLFreeStmt(statement, SQL_UNBIND);
    return rows;
}

static int server = -1;

/* The kernel forgets TCP_QUICKACK, and a delayed ACK would add 40 ms to the answer. */
static ssize_t read_acknowledging(void *unused, char *bytes, size_t size)
{
    int on = 1;

    (void)unused;
    setsockopt(server, IPPROTO_TCP, TCP_QUICKACK, &on, sizeof(on));
    return read(server, bytes, size);
}

static FILE *connect_http(void)
{
    static char buffer[READ_BYTES];
    struct sockaddr_in loopback = {.sin_family = AF_INET,
                                   .sin_port = htons(strtol(address, NULL, 10)),
                                   .sin_addr.s_addr = htonl(INADDR_LOOPBACK)};
    FILE *response = fopencookie(NULL, "r", (cookie_io_functions_t){.read = read_acknowledging});
    int on = 1;

    server = socket(AF_INET, SOCK_STREAM, 0);
    if (response == NULL || connect(server, (struct sockaddr *)&loopback, sizeof(loopback)) != 0)
        fail("cannot connect by HTTP");
    setsockopt(server, IPPROTO_TCP, TCP_NODELAY, &on, sizeof(on));
    setvbuf(response, buffer, _IOFBF, sizeof(buffer));
    return response;
}

static const char *next_line(FILE *response)
{
    static char *line;
    static size_t size;

    if (getline(&line, &size, response) < 0)
        fail("the HTTP server hung up");
    return line;
}

/* The query is a URL's path, and the answer is a line of headings and then one for each row. */
static long ask_http(const char *query)
{
    static FILE *response;
    long unread = -1;
    long lines = 0;

    if (response == NULL)
        response = connect_http();
    dprintf(server, "GET %s HTTP/1.1\r\nHost: localhost\r\n\r\n", query);
    if (strstr(next_line(response), " 200 ") == NULL)
        fail("the HTTP server refused the query");
    for (const char *line; *(line = next_line(response)) != '\r';) {
        if (strncasecmp(line, "Content-Length:", strlen("Content-Length:")) == 0)
            unread = strtol(strchr(line, ':') + 1, NULL, 10);
    }
    if (unread < 0)
        fail("the answer has no Content-Length");
    for (; unread > 0; lines++)
        unread -= (long)strlen(next_line(response));
    return lines - 1;
}

static double now(void)
{
    struct timespec time;

    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + (double)time.tv_nsec / 1e9;
}

int main(int count, char **arguments)
{
    char *query = NULL;
    size_t size = 0;

    if (count < 3)
        fail("usage: client {libpq CONNINFO | odbc CONNECTION | http PORT} [prepared]");
    prepares = count > 3;
    address = arguments[2];

    /* Otherwise the pages of each large answer would be given back, and faulted in again. */
    mallopt(M_TRIM_THRESHOLD, INT_MAX);

    long (*ask)(const char *) = strcmp(arguments[1], "libpq") == 0  ? ask_libpq
                                : strcmp(arguments[1], "odbc") == 0 ? ask_odbc
                                                                    : ask_http;
    while (getline(&query, &size, stdin) > 0) {
        query[strcspn(query, "\n")] = '\0';

        double start = now();
        long rows = ask(query);
        printf("%ld %.9f\n", rows, now() - start);
        fflush(stdout);
    }
    free(query);
    return EXIT_SUCCESS;
}
