/* Reads statements at a terminal, with line editing and history. */
#include "cli/shell.h"

#include <editline/readline.h>
#include <setjmp.h>
#include <signal.h>
#include <sys/stat.h>

#include "cli/text_file.h"
#include "fe_utils/cancel.h"
#include "fe_utils/print.h"

#define HISTORY_SIZE 1000

static sigjmp_buf back_to_prompt;
static volatile sig_atomic_t is_at_prompt;

/* As in psql, there is no other way out of the library's wait for a key. */
static void on_interrupt(void)
{
    if (is_at_prompt) {
        is_at_prompt = false;
        siglongjmp(back_to_prompt, 1);
    }
    cancel_pressed = true;
}

static char *history_path(void)
{
    if (getenv("ONTODB_HISTORY") != NULL)
        return pg_strdup(getenv("ONTODB_HISTORY"));
    return getenv("HOME") ? psprintf("%s/.ontodb_history", getenv("HOME")) : NULL;
}

static void remember(const char *text, const char *path)
{
    char *entry = pg_strdup(text);

    if (*trimmed(entry) != '\0') {
        mode_t mask = umask(S_IRWXG | S_IRWXO);

        add_history(trimmed(entry));
        if (path != NULL)
            write_history(path);
        umask(mask);
    }
    free(entry);
}

/* NULL at the end of the input. Ctrl-C forgets what is pending. */
static char *read_line(const Shell *shell, PQExpBuffer pending)
{
    PGTransactionStatusType status = PQtransactionStatus(shell->connection);
    char prompt[NAMEDATALEN + 8];
    char *line;

    if (sigsetjmp(back_to_prompt, true) != 0) {
        resetPQExpBuffer(pending);
        putchar('\n');
    }
    snprintf(prompt, sizeof(prompt), "%.*s%c%s> ", NAMEDATALEN, PQdb(shell->connection),
             pending->len > 0 ? '-' : '=',
             status == PQTRANS_INTRANS   ? "*"
             : status == PQTRANS_INERROR ? "!"
                                         : "");
    fflush(stdout);
    is_at_prompt = true;
    line = readline(prompt);
    is_at_prompt = false;
    CancelRequested = cancel_pressed = false;
    return line;
}

static void reconnect_if_lost(Shell *shell)
{
    if (PQstatus(shell->connection) == CONNECTION_OK)
        return;
    PQfinish(shell->connection);
    shell->connection = connect_or_exit();
    pg_log_warning("the connection was lost and is made again, without its settings");
}

/* Runs the finished statements, and keeps an unfinished one. */
static void run_pending(Shell *shell, PQExpBuffer pending, const char *history)
{
    char *text = pg_strdup(pending->data);
    Piece first = next_piece(text);
    size_t offset = 0;

    if (first.kind == PIECE_NONE) {
        resetPQExpBuffer(pending);
    } else if (first.is_complete) {
        remember(text, history);
        resetPQExpBuffer(pending);
        if (run_text(shell, NULL, text, &offset, false) && !CancelRequested)
            appendPQExpBufferStr(pending, next_piece(text + offset).start);
    }
    free(text);
}

/* \q works in the middle of a statement too. */
static bool is_quit(const char *line)
{
    return strcmp(line, "\\q") == 0;
}

void run_prompt(Shell *shell)
{
    PQExpBuffer pending = createPQExpBuffer();
    char *history = history_path();
    char *line;

    rl_readline_name = "ontodb";
    start_completion(shell);
    using_history();
    stifle_history(HISTORY_SIZE);
    if (history != NULL)
        read_history(history);
    setup_cancel_handler(on_interrupt);
    printf("ontodb %s. End a statement with a semicolon; \\? gives help.\n", ONTODB_VERSION);
    while (!shell->is_done && (line = read_line(shell, pending)) != NULL) {
        shell->is_done = is_quit(line);
        appendPQExpBuffer(pending, "%s\n", line);
        free(line);
        run_pending(shell, pending, history);
        reconnect_if_lost(shell);
    }
    if (!shell->is_done)
        putchar('\n');
    destroyPQExpBuffer(pending);
    free(history);
}
