/* Completes backslash commands, and the names that the catalog has in the current language. */
#include "cli/shell.h"

#include <editline/readline.h>

#include "mb/pg_wchar.h"

#define WORD_BREAKS " \t\n()[]{},;.:=<>+-*/|'"

/*
 * $1 is the start of the name; $2 is #, class or any. A declared name is offered only where the
 * language has none. A class must be in the namespace, if there is one.
 */
static const char names_sql[] =
    "WITH found AS MATERIALIZED ("
    "  SELECT * FROM ontodb.names"
    "  WHERE $2 <> '#' AND lower(left(name, length($1))) = lower($1) AND kind IN ('d', 't')"
    "    AND language IN ('', (SELECT lower(current_setting('ontodb.language'))))), "
    "homes AS (SELECT id FROM ontodb.ontologies"
    "  WHERE rtrim(namespace, '#') = rtrim(current_setting('ontodb.namespace'), '#')) "
    "SELECT name FROM found"
    " WHERE (kind = 't' OR (SELECT false FROM ontodb.attribute_values AS v"
    "        WHERE v.element = found.element AND attribute = 115"
    "          AND v.language = lower(current_setting('ontodb.language'))) IS NULL)"
    "   AND CASE WHEN (SELECT true FROM ontodb.properties WHERE id = element) THEN $2 = 'any'"
    "            ELSE owner IN (TABLE homes) OR NOT EXISTS (TABLE homes) END "
    "UNION SELECT name FROM (SELECT name FROM ontodb.entities"
    "                        UNION SELECT name FROM ontodb.attributes) AS meta"
    " WHERE $2 = '#' AND starts_with(lower(name), lower($1)) "
    "ORDER BY 1";

static Shell *completing;

static bool is_reserved(const char *name)
{
    static const char words[] =
        " all and array as between case collate default distinct else end except false for from"
        " having ilike in intersect into is isnull join lateral like limit not notnull null offset"
        " on only or returning select then true union using when where with user ";
    size_t length = strlen(name);

    for (const char *c = words; c[1] != '\0'; c = strchr(c + 1, ' ')) {
        if (pg_strncasecmp(c + 1, name, length) == 0 && c[length + 1] == ' ')
            return true;
    }
    return pg_strncasecmp(name, "current_", strlen("current_")) == 0;
}

static char *as_typed(const char *name, bool is_quoted)
{
    PQExpBuffer text = createPQExpBuffer();
    char *typed;

    is_quoted |= isdigit((unsigned char)*name) || is_reserved(name);
    for (const char *c = name; *c != '\0'; c++) {
        is_quoted |= !IS_HIGHBIT_SET(*c) && *c != '_' && !isalnum((unsigned char)*c);
        appendPQExpBuffer(text, *c == '"' ? "\"%c" : "%c", (unsigned char)*c < ' ' ? ' ' : *c);
    }
    typed = psprintf(is_quoted ? "\"%s\"" : "%s", text->data);
    destroyPQExpBuffer(text);
    return typed;
}

static bool follows_class_keyword(const char *line, const char *word)
{
    static const char *const keywords[] = {"FROM", "JOIN", "INTO",   "UPDATE", "UNDER", "OF",
                                           "ONLY", "REF",  "#Class", "CASEOF", "\\d",   "\\tree"};
    const char *end = word;
    const char *start;

    while (end > line && strchr(" \t(", end[-1]) != NULL)
        end--;
    for (start = end; start > line && strchr(WORD_BREAKS, start[-1]) == NULL;)
        start--;
    for (size_t i = 0; i < lengthof(keywords); i++) {
        if (strlen(keywords[i]) == (size_t)(end - start) &&
            pg_strncasecmp(start, keywords[i], end - start) == 0)
            return true;
    }
    return false;
}

/* The library's word stops at a space, even inside quotes. */
static const char *name_start(const char *line, const char *word)
{
    const char *quote = NULL;

    for (const char *c = line; *c != '\0'; c++) {
        if (*c == '"')
            quote = quote ? NULL : c;
    }
    return quote && quote < word ? quote : word;
}

/* matches[0] replaces the word: what all of them start with, unless that is less than it. */
static char **finish_matches(char **matches, int count, const char *word)
{
    size_t common;

    if (count == 0) {
        free(matches);
        return NULL;
    }
    common = strlen(matches[1]);
    for (int i = 2; i <= count; i++) {
        while (strncmp(matches[1], matches[i], common) != 0 || (matches[1][common] & 0xC0) == 0x80)
            common--;
    }
    matches[0] = common < strlen(word) ? pg_strdup(word) : pnstrdup(matches[1], common);
    return matches;
}

static char **complete_command(const char *word)
{
    size_t total = 0;
    int count = 0;
    char **matches;

    while (backslash_name(total) != NULL)
        total++;
    matches = pg_malloc0((total + 3) * sizeof(char *));
    for (size_t i = 0; i < total; i++) {
        if (strncmp(backslash_name(i), word, strlen(word)) == 0)
            matches[++count] = pg_strdup(backslash_name(i));
    }
    return finish_matches(matches, count, word);
}

static char **complete_name(const char *line, const char *word)
{
    const char *start = name_start(line, word);
    const char *parameters[] = {start + (*start == '"' || *start == '#'),
                                *start == '#'                        ? "#"
                                : follows_class_keyword(line, start) ? "class"
                                                                     : "any"};
    PGresult *names = run_sql(completing->connection, names_sql, 2, parameters);
    char **matches = pg_malloc0((PQntuples(names) + 3) * sizeof(char *));
    int count = 0;

    for (int row = 0; row < PQntuples(names); row++) {
        const char *name = PQgetvalue(names, row, 0);
        char *typed = *start == '#' ? psprintf("#%s", name) : as_typed(name, *start == '"');

        /* Only the word can be replaced, so what is before it has to match exactly. */
        if (strncmp(typed, start, word - start) == 0)
            matches[++count] = pg_strdup(typed + (word - start));
        free(typed);
    }
    PQclear(names);
    return finish_matches(matches, count, word);
}

/* libedit counts `start` and `end` in characters. */
static char **complete(const char *word, int start, int end)
{
    const char *cursor = rl_line_buffer;
    size_t length = strlen(word);
    char **matches = NULL;
    char *line;

    rl_attempted_completion_over = true;
    if (*word == '\\')
        return complete_command(word);
    for (int i = 0; i < end && *cursor != '\0'; i++)
        cursor += PQmblenBounded(cursor, PG_UTF8);
    line = pnstrdup(rl_line_buffer, cursor - rl_line_buffer);
    if (length <= strlen(line) && strlen(line) > 0 && *word != '?')
        matches = complete_name(line, line + strlen(line) - length);
    free(line);
    return matches;
}

void start_completion(Shell *shell)
{
    completing = shell;
    rl_attempted_completion_function = complete;
    rl_basic_word_break_characters = WORD_BREAKS;
    rl_completer_word_break_characters = WORD_BREAKS;
}
