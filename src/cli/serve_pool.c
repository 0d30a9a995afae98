/*
 * The pool of database connections. A request has one for the length of one transaction, and
 * waits on it and on its client together, so that it can cancel when the client leaves.
 */
#include "cli/serve.h"

#include <poll.h>
#include <pthread.h>
#include <time.h>

#define MAX_VALUES 8
#define CLEAN_UP_MS 5000

static struct {
    pthread_mutex_t lock;
    pthread_cond_t has_room;
    int lent;
    int idle_count;
    PGconn **idle;
} pool = {.lock = PTHREAD_MUTEX_INITIALIZER, .has_room = PTHREAD_COND_INITIALIZER};

static int64 now_ms(void)
{
    struct timespec now;

    clock_gettime(CLOCK_MONOTONIC, &now);
    return (int64)now.tv_sec * 1000 + now.tv_nsec / 1000000;
}

/* Waits for a place in the pool. The connection is NULL if the place has none yet. */
static bool borrow(PGconn **connection)
{
    struct timespec limit;
    bool has_room;

    clock_gettime(CLOCK_REALTIME, &limit);
    limit.tv_sec += serve_options.timeout_ms / 1000;
    pthread_mutex_lock(&pool.lock);
    while (pool.lent == serve_options.pool_size &&
           pthread_cond_timedwait(&pool.has_room, &pool.lock, &limit) == 0)
        ;
    has_room = pool.lent < serve_options.pool_size;
    pool.lent += has_room;
    *connection = has_room && pool.idle_count > 0 ? pool.idle[--pool.idle_count] : NULL;
    pthread_mutex_unlock(&pool.lock);
    return has_room;
}

static void give_back(PGconn *connection)
{
    pthread_mutex_lock(&pool.lock);
    if (pool.idle == NULL)
        pool.idle = pg_malloc(sizeof(PGconn *) * serve_options.pool_size);
    if (connection != NULL)
        pool.idle[pool.idle_count++] = connection;
    pool.lent--;
    pthread_cond_signal(&pool.has_room);
    pthread_mutex_unlock(&pool.lock);
}

void pool_close(void)
{
    while (pool.idle_count > 0)
        PQfinish(pool.idle[--pool.idle_count]);
}

/* A connection is never reused after this, because the cancel could hit a later query. */
static void abandon(PGconn *connection)
{
    PGcancel *cancel = PQisBusy(connection) ? PQgetCancel(connection) : NULL;
    char reason[256];

    if (cancel != NULL && !PQcancel(cancel, reason, sizeof(reason)))
        pg_log_warning("could not cancel a query: %s", reason);
    PQfreeCancel(cancel);
    PQfinish(connection);
}

/* False if the deadline passed or the client left first. A client of -1 is not watched. */
static bool wait_for_result(PGconn *connection, int client, int64 deadline_ms)
{
    while (PQisBusy(connection)) {
        struct pollfd sockets[] = {{.fd = PQsocket(connection), .events = POLLIN},
                                   {.fd = client, .events = POLLRDHUP}};
        int64 left = deadline_ms - now_ms();

        if (left <= 0 || (poll(sockets, lengthof(sockets), (int)left) < 0 && errno != EINTR) ||
            sockets[1].revents != 0)
            return false;
        if (!PQconsumeInput(connection))
            break;
    }
    return true;
}

/* The first error or else the last result; NULL if the wait was given up. */
static PGresult *collect(PGconn *connection, int client, int64 deadline_ms)
{
    PGresult *kept = NULL;

    while (wait_for_result(connection, client, deadline_ms)) {
        PGresult *next = PQgetResult(connection);

        if (next == NULL)
            return kept ? kept : PQmakeEmptyPGresult(connection, PGRES_FATAL_ERROR);
        if (kept != NULL && !succeeded(kept)) {
            PQclear(next);
        } else {
            PQclear(kept);
            kept = next;
        }
    }
    PQclear(kept);
    return NULL;
}

/* For the short commands around a request, which run even if its client has left. */
static bool run_command(PGconn *connection, const char *sql)
{
    PGresult *result =
        PQsendQuery(connection, sql) ? collect(connection, -1, now_ms() + CLEAN_UP_MS) : NULL;
    bool is_done = succeeded(result);

    PQclear(result);
    return is_done;
}

static void ignore_notice(void *unused, const char *message)
{
}

static PGconn *connect_and_run(const char *sql)
{
    PGconn *connection = try_connect();

    if (PQstatus(connection) == CONNECTION_OK) {
        PQsetNoticeProcessor(connection, ignore_notice, NULL);
        if (run_command(connection, sql))
            return connection;
    }
    pg_log_error("%s", PQerrorMessage(connection));
    PQfinish(connection);
    return NULL;
}

bool database_begin(Exchange *exchange, bool writes)
{
    char begin[256];
    PGconn *connection;

    if (!borrow(&connection))
        return http_fail(exchange, MHD_HTTP_SERVICE_UNAVAILABLE,
                         "every database connection is busy");

    /* The database keeps the limits too, in case this program dies or its cancel is lost. */
    snprintf(begin, sizeof(begin),
             "BEGIN %s; SET LOCAL statement_timeout = %d; "
             "SET LOCAL client_connection_check_interval = 1000",
             writes ? "" : "READ ONLY", serve_options.timeout_ms);

    /* An idle connection is dead if the database has restarted. */
    if (connection == NULL || !run_command(connection, begin)) {
        PQfinish(connection);
        connection = connect_and_run(begin);
    }
    if (connection == NULL) {
        give_back(NULL);
        return http_fail(exchange, MHD_HTTP_SERVICE_UNAVAILABLE, "the database is not available");
    }
    exchange->database = connection;
    exchange->deadline_ms = now_ms() + serve_options.timeout_ms;
    return true;
}

static PGresult *run(Exchange *exchange, const char *sql, int count, const char *const *values,
                     int binary_length)
{
    int client =
        MHD_get_connection_info(exchange->client, MHD_CONNECTION_INFO_CONNECTION_FD)->connect_fd;
    const int lengths[MAX_VALUES] = {binary_length};
    const int formats[MAX_VALUES] = {binary_length >= 0};
    PGresult *result;

    Assert(count <= MAX_VALUES);
    result = PQsendQueryParams(exchange->database, sql, count, NULL, values, lengths, formats, 0)
                 ? collect(exchange->database, client, exchange->deadline_ms)
                 : PQmakeEmptyPGresult(exchange->database, PGRES_FATAL_ERROR);
    if (succeeded(result))
        return result;
    if (result == NULL)
        http_fail(exchange, MHD_HTTP_GATEWAY_TIMEOUT,
                  "the request was cancelled; it may take at most %d s, which --timeout sets",
                  serve_options.timeout_ms / 1000);
    else
        http_fail_with_result(exchange, result);
    PQclear(result);
    return NULL;
}

PGresult *database_query(Exchange *exchange, const char *sql, int count, const char *const *values)
{
    return run(exchange, sql, count, values, -1);
}

bool database_do_with_bytes(Exchange *exchange, const char *sql, int count,
                            const char *const *values, int length)
{
    PGresult *result = run(exchange, sql, count, values, length);
    bool is_done = result != NULL;

    PQclear(result);
    return is_done;
}

bool database_do(Exchange *exchange, const char *sql, int count, const char *const *values)
{
    return database_do_with_bytes(exchange, sql, count, values, -1);
}

bool database_commit(Exchange *exchange)
{
    return database_do(exchange, "COMMIT", 0, NULL);
}

/* A rollback undoes settings by itself, and spares the cached plans that DISCARD would drop. */
void database_end(Exchange *exchange)
{
    PGconn *connection = exchange->database;
    PGTransactionStatusType state = PQtransactionStatus(connection);

    if (connection == NULL)
        return;
    exchange->database = NULL;
    if (state == PQTRANS_ACTIVE || state == PQTRANS_UNKNOWN ||
        !run_command(connection, state == PQTRANS_IDLE
                                     ? "DISCARD ALL"
                                     : "ROLLBACK; SELECT pg_catalog.pg_advisory_unlock_all()")) {
        abandon(connection);
        connection = NULL;
    }
    give_back(connection);
}
