/*
 * What every part of the client program shares: subcommands, options, connections and errors.
 * A failure that ends the program is reported with pg_fatal(), and its transaction rolls back.
 */
#ifndef ONTODB_CLI_H
#define ONTODB_CLI_H

#include "postgres_fe.h"

#include "common/logging.h"
#include "getopt_long.h"
#include "libpq-fe.h"
#include "pqexpbuffer.h"

#define EXIT_USAGE 2

typedef struct Subcommand {
    const char *name;
    const char *synopsis; /* what follows the name */
    const char *summary;
    const char *help; /* the lines that describe its own options */
    int (*run)(int argc, char **argv);
} Subcommand;

extern const Subcommand shell_subcommand;
extern const Subcommand serve_subcommand;
extern const Subcommand load_subcommand;
extern const Subcommand export_subcommand;
extern const Subcommand import_subcommand;

/* The options that every subcommand takes. NULL leaves one to libpq or to the server. */
typedef struct ConnectOptions {
    const char *dbname;
    const char *host;
    const char *port;
    const char *user;
    const char *password; /* once it has been asked for */
    const char *namespace;
    const char *language;
    bool never_prompt;
} ConnectOptions;

extern ConnectOptions connect_options;

/*
 * As getopt_long(), given the subcommand's own options; it deals with the common ones and with
 * mistakes. An own option hides a common one of the same long name. Own codes stay below 1000.
 */
int next_option(int argc, char **argv, const char *letters, const struct option *own);
void usage_error(const char *format, ...) pg_attribute_printf(1, 2) pg_attribute_noreturn();

/* Never prompts or exits, so any thread may call it. The caller checks PQstatus(). */
PGconn *try_connect(void);
/* Prompts for a password if need be, and checks that the database has the extension. */
PGconn *connect_or_exit(void);

/* From now on Ctrl-C cancels the statement that is running, or else ends the program. */
void cancel_on_interrupt(void);
/* Around a wait for the server that does not go through run_sql(). */
void begin_waiting(PGconn *connection);
void end_waiting(void);

bool succeeded(const PGresult *result);
/* Ctrl-C cancels these. Parameters are strings, and a NULL one is SQL's NULL. */
PGresult *run_sql(PGconn *connection, const char *sql, int count, const char *const *parameters);
PGresult *run_or_exit(PGconn *connection, const char *sql, int count,
                      const char *const *parameters);
void command_or_exit(PGconn *connection, const char *sql);
/* The SQL that calls ontoql() or sparql() on the text, as a literal. NULL if it is not UTF-8. */
char *query_call(PGconn *connection, const char *text, bool is_sparql);

/* The oid of the class with this name, quoted or not, or IRI. NULL after an error. */
char *find_class(PGconn *connection, const char *name);
/* The schema of ontoql() and sparql(), quoted and with its dot, once connect_or_exit() has run. */
extern const char *function_schema;

/* Where a statement stands in what the user wrote. */
typedef struct Origin {
    const char *file; /* NULL if it was typed */
    const char *whole_text;
    size_t offset;
    const char *statement; /* as it was sent */
    size_t prefix_length;  /* of what was put before the user's text */
} Origin;

/* Prints the error, with the faulty line and a caret if there is an origin. */
void report_error(PGconn *connection, const PGresult *result, const Origin *origin);

#endif
