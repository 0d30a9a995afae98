/* What the parts of `ontodb serve` share. Each HTTP connection has a thread of its own. */
#ifndef ONTODB_SERVE_H
#define ONTODB_SERVE_H

#include "cli/cli.h"

#include "fe_utils/simple_list.h"

#include <microhttpd.h>

#define GRAPH_STORE_PATH "/graphs"

/* Fixed before the first request. */
typedef struct ServeOptions {
    bool is_writable;
    int pool_size;
    int timeout_ms;
    int max_request_bytes;
    SimpleStringList hosts;
    const char *schema; /* of ontoql() and sparql(), quoted */
} ServeOptions;

extern ServeOptions serve_options;

/* A parameter of the URL or of a form. */
typedef struct Parameter {
    struct Parameter *next;
    char *name;
    char *value;
} Parameter;

/* One request, and the response that is being made for it. */
typedef struct Exchange {
    struct MHD_Connection *client;
    const char *method;
    char *path; /* as it was sent, escapes and all */
    Parameter *parameters;
    PQExpBufferData body;

    PGconn *database; /* while it is in a transaction */
    int64 deadline_ms;
    char sqlstate[6];

    unsigned status; /* 0 until there is a response */
    bool wants_json_errors;
    const char *content_type;
    const char *allow;
    char *location;
    PQExpBufferData answer;
} Exchange;

typedef struct MediaType {
    const char *name;
    const char *content_type;
    const char *format; /* the extension's name for it */
} MediaType;

/* Each list has the default first, and ends in a NULL name. */
extern const MediaType result_types[];
extern const MediaType graph_types[];

/* http.c. A function that returns false or NULL after a fault has made the error response. */
struct MHD_Daemon *http_start(int listener);
const char *http_header(const Exchange *exchange, const char *name);
bool http_method_is(const Exchange *exchange, const char *method); /* HEAD counts as GET */
const char *http_parameter(const Exchange *exchange, const char *name);
int http_parameter_count(const Exchange *exchange, const char *name);
bool http_read_form(Exchange *exchange);
bool http_require_same_origin(Exchange *exchange);
bool http_require_writable(Exchange *exchange);

/* http_response.c */
void http_respond(Exchange *exchange, unsigned status, const char *content_type, const char *text);
bool http_fail(Exchange *exchange, unsigned status, const char *format, ...)
    pg_attribute_printf(3, 4);
void http_fail_method(Exchange *exchange, const char *allowed);
void http_fail_with_result(Exchange *exchange, const PGresult *result);
void http_forget_response(Exchange *exchange);
enum MHD_Result http_send(Exchange *exchange);
void append_json_string(PQExpBuffer out, const char *text); /* NULL is null */

/* http_media.c */
bool media_type_is(const char *content_type, const char *name);
bool media_charset_is_utf8(const char *content_type);
const MediaType *media_find(const MediaType *types, const char *content_type);
const MediaType *media_negotiate(const MediaType *types, const char *accept);
void http_fail_unacceptable(Exchange *exchange, const MediaType *types);

/* serve_pool.c. A transaction that is not committed is rolled back by database_end(). */
bool database_begin(Exchange *exchange, bool writes);
PGresult *database_query(Exchange *exchange, const char *sql, int count, const char *const *values);
bool database_do(Exchange *exchange, const char *sql, int count, const char *const *values);
/* The first value is `length` bytes of a bytea. */
bool database_do_with_bytes(Exchange *exchange, const char *sql, int count,
                            const char *const *values, int length);
bool database_commit(Exchange *exchange);
void database_end(Exchange *exchange);
void pool_close(void);

void serve_sparql(Exchange *exchange);
void serve_graph_store(Exchange *exchange);
void serve_console(Exchange *exchange);

/* The files of src/cli/console, which the build turns into C. It ends in a NULL name. */
typedef struct EmbeddedFile {
    const char *name;
    const char *text;
} EmbeddedFile;

extern const EmbeddedFile console_files[];

#endif
