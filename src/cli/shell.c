/* The default subcommand: runs statements from -c, from files or from the prompt. */
#include "cli/shell.h"

#include <unistd.h>

#include "catalog/pg_type_d.h"
#include "cli/text_file.h"
#include "fe_utils/cancel.h"
#include "portability/instr_time.h"

enum {
    OPTION_FORMAT = 256,
    OPTION_ENCODING
};

typedef struct Input {
    bool is_file;
    const char *argument;
} Input;

PGresult *shell_query(Shell *shell, const char *sql, const char *parameter)
{
    PGresult *result = run_sql(shell->connection, sql, parameter != NULL, &parameter);

    if (succeeded(result))
        return result;
    report_error(shell->connection, result, NULL);
    PQclear(result);
    return NULL;
}

/* These cannot run inside a function, and would break the one transaction of a file. */
static const char *transaction_command(const Shell *shell, const char *statement)
{
    static const char *const commands[] = {"begin", "commit", "rollback"};
    const char *found = NULL;
    char *words;

    if (!shell->is_interactive)
        return NULL;
    words = pg_strdup(statement);
    for (size_t i = 0; i < lengthof(commands); i++) {
        if (pg_strcasecmp(trimmed(words), commands[i]) == 0)
            found = commands[i];
    }
    free(words);
    return found;
}

static bool is_status(const PGresult *result, const char *statement)
{
    return PQnfields(result) == 2 && strcmp(PQfname(result, 0), "command") == 0 &&
           strcmp(PQfname(result, 1), "rows") == 0 && PQftype(result, 1) == INT8OID &&
           pg_strncasecmp(statement, "SELECT", 6) != 0 && pg_strncasecmp(statement, "WITH", 4) != 0;
}

static void print_outcome(const Shell *shell, PGresult *result, const char *statement)
{
    if (PQresultStatus(result) == PGRES_COMMAND_OK) {
        puts(PQcmdStatus(result));
    } else if (!is_status(result, statement)) {
        print_result(shell, result, NULL);
    } else if (shell->format != FORMAT_TABLE && !shell->is_quiet) {
        print_result(shell, result, NULL);
    } else {
        for (int row = 0; row < PQntuples(result) && !shell->is_quiet; row++)
            printf("%s%s%s\n", PQgetvalue(result, row, 0), PQgetisnull(result, row, 1) ? "" : " ",
                   PQgetvalue(result, row, 1));
    }
}

static PGresult *send_statement(Shell *shell, const char *text, bool is_sparql, bool explain)
{
    const char *command = transaction_command(shell, text);
    PGresult *result;
    char *call;

    if (command != NULL)
        return run_sql(shell->connection, command, 0, NULL);
    if (explain)
        return run_sql(shell->connection, "SELECT ontodb.explain($1)", 1, &text);
    call = query_call(shell->connection, text, is_sparql);
    result = call ? run_sql(shell->connection, call, 0, NULL) : NULL;
    free(call);
    return result;
}

bool run_statement(Shell *shell, const Origin *origin, bool is_sparql, bool explain)
{
    char *text = psprintf("%s%s", is_sparql ? shell->prologue->data : "", origin->statement);
    Origin sent = *origin;
    instr_time start;
    instr_time elapsed;
    PGresult *result;
    bool is_ok;

    sent.statement = text;
    sent.prefix_length = is_sparql ? shell->prologue->len : 0;
    INSTR_TIME_SET_CURRENT(start);
    result = send_statement(shell, text, is_sparql, explain);
    INSTR_TIME_SET_CURRENT(elapsed);
    INSTR_TIME_SUBTRACT(elapsed, start);
    is_ok = succeeded(result);
    if (!is_ok)
        report_error(shell->connection, result, &sent);
    else if (explain && PQresultStatus(result) == PGRES_TUPLES_OK)
        print_lines(result);
    else
        print_outcome(shell, result, origin->statement);
    if (is_ok && is_sparql && prologue_length(origin->statement) > 0)
        appendPQExpBuffer(shell->prologue, "%.*s\n", (int)prologue_length(origin->statement),
                          origin->statement);
    if (shell->is_timing)
        fprintf(shell->format == FORMAT_TABLE ? stdout : stderr, "Time: %.3f ms\n",
                INSTR_TIME_GET_MILLISEC(elapsed));
    PQclear(result);
    free(text);
    return is_ok;
}

bool run_text(Shell *shell, const char *file, const char *text, size_t *offset, bool is_whole)
{
    bool is_ok = true;

    while (is_ok && !shell->is_done && !CancelRequested) {
        Piece piece = next_piece(text + *offset);
        char *statement;

        if (piece.kind == PIECE_NONE || (!piece.is_complete && !is_whole))
            return true;
        statement = pnstrdup(piece.start, piece.end - piece.start);
        if (piece.kind == PIECE_BACKSLASH)
            is_ok = run_backslash(shell, statement);
        else
            is_ok = run_statement(shell, &(Origin){file, text, piece.start - text, statement, 0},
                                  piece.kind == PIECE_SPARQL, shell->is_explaining);
        free(statement);
        *offset = piece.end - text;
    }
    return is_ok;
}

static char *read_whole(const char *path, const char *encoding)
{
    FILE *file = open_text(path, encoding);
    char *text = NULL;
    size_t size = 0;

    /* It has no NUL, so this reads to the end. */
    if (getdelim(&text, &size, '\0', file) < 0) {
        if (!feof(file))
            pg_fatal("could not read \"%s\": %m", path);
        free(text);
        text = pg_strdup("");
    }
    fclose(file);
    return text;
}

static bool run_input(Shell *shell, Input input, const char *encoding)
{
    char *text = input.is_file ? read_whole(input.argument, encoding) : pg_strdup(input.argument);
    size_t offset = 0;
    bool is_ok;

    cancel_on_interrupt();
    command_or_exit(shell->connection, "BEGIN");
    is_ok = run_text(shell, input.is_file ? input.argument : NULL, text, &offset, true);
    if (is_ok && CancelRequested)
        pg_fatal("interrupted");
    if (is_ok)
        command_or_exit(shell->connection, "COMMIT");
    free(text);
    return is_ok;
}

static int run_shell(int argc, char **argv)
{
    static const struct option options[] = {{"command", required_argument, NULL, 'c'},
                                            {"file", required_argument, NULL, 'f'},
                                            {"format", required_argument, NULL, OPTION_FORMAT},
                                            {"encoding", required_argument, NULL, OPTION_ENCODING},
                                            {"quiet", no_argument, NULL, 'q'},
                                            {0}};
    Shell shell = {.prologue = createPQExpBuffer()};
    Input *inputs = pg_malloc(argc * sizeof(Input));
    const char *encoding = NULL;
    bool is_ok = true;
    int count = 0;
    int code;

    while ((code = next_option(argc, argv, "c:f:q", options)) != -1) {
        if (code == 'c' || code == 'f')
            inputs[count++] = (Input){code == 'f', optarg};
        else if (code == 'q')
            shell.is_quiet = true;
        else if (code == OPTION_ENCODING)
            encoding = optarg;
        else if (!parse_format(optarg, &shell.format))
            usage_error("unknown format \"%s\"; the formats are table, csv and json", optarg);
    }
    if (optind < argc)
        usage_error("unexpected argument \"%s\"", argv[optind]);
    if (count == 0 && !isatty(STDIN_FILENO))
        inputs[count++] = (Input){true, "-"};
    shell.connection = connect_or_exit();
    shell.is_interactive = count == 0;
    if (shell.is_interactive)
        run_prompt(&shell);
    for (int i = 0; i < count && is_ok && !shell.is_done; i++)
        is_ok = run_input(&shell, inputs[i], encoding);
    PQfinish(shell.connection);
    destroyPQExpBuffer(shell.prologue);
    free(inputs);
    return is_ok ? EXIT_SUCCESS : EXIT_FAILURE;
}

const Subcommand shell_subcommand = {
    "", "[OPTION]...", "run OntoQL and SPARQL, at a prompt unless there is -c or -f",
    "  -c, --command=TEXT       run these statements, in one transaction\n"
    "  -f, --file=FILE          run this file, in one transaction; - is the standard input\n"
    "      --format=FORMAT      print results as a table (the default), csv or json\n"
    "      --encoding=NAME      the files' encoding, if it is not found by itself\n"
    "  -q, --quiet              print only the results of queries\n",
    run_shell};
