/* The parts of the shell. */
#ifndef ONTODB_CLI_SHELL_H
#define ONTODB_CLI_SHELL_H

#include "cli/cli.h"

typedef enum OutputFormat {
    FORMAT_TABLE,
    FORMAT_CSV,
    FORMAT_JSON
} OutputFormat;

typedef struct Shell {
    PGconn *connection;
    OutputFormat format;
    bool is_interactive;
    bool is_quiet;
    bool is_timing;
    bool is_explaining;
    bool is_done;
    PQExpBuffer prologue; /* the PREFIX and BASE declarations so far */
} Shell;

/* statements.c */

typedef enum PieceKind {
    PIECE_NONE, /* only spaces and comments are left */
    PIECE_BACKSLASH,
    PIECE_ONTOQL,
    PIECE_SPARQL
} PieceKind;

typedef struct Piece {
    PieceKind kind;
    const char *start;
    const char *end;
    bool is_complete; /* it ends in a semicolon, or is a backslash command */
} Piece;

Piece next_piece(const char *text);
size_t prologue_length(const char *sparql);

/* shell.c. These print their errors, and return whether there was none. */

bool run_statement(Shell *shell, const Origin *origin, bool is_sparql, bool explain);
/* Runs the text from *offset and advances that. Unless is_whole, an unfinished statement stays. */
bool run_text(Shell *shell, const char *file, const char *text, size_t *offset, bool is_whole);
/* NULL after an error, which it prints. The SQL takes one parameter, or none if that is NULL. */
PGresult *shell_query(Shell *shell, const char *sql, const char *parameter);

/* output.c */

bool parse_format(const char *name, OutputFormat *format);
void print_result(const Shell *shell, const PGresult *result, const char *title);
void print_lines(const PGresult *result);

/* backslash.c, classes.c, completion.c and prompt.c */

bool run_backslash(Shell *shell, char *line);
const char *backslash_name(size_t index);
bool show_tree(Shell *shell, const char *argument);
bool describe_class(Shell *shell, const char *name);
void start_completion(Shell *shell);
void run_prompt(Shell *shell);

#endif
