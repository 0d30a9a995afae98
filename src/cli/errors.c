/* Shows a server's error at its place in the user's text, and not in the SQL that carried it. */
#include "cli/cli.h"

#define CHARACTERS_AROUND 60

static const char *next_character(const char *c)
{
    return c + PQmblenBounded(c, pg_char_to_encoding("UTF8"));
}

static const char *skip_characters(const char *c, long count)
{
    for (; count > 0 && *c != '\0'; count--)
        c = next_character(c);
    return c;
}

/* The place that the server blames, or else the statement's start. */
static const char *find_place(const PGresult *result, const Origin *origin, bool *is_exact)
{
    const char *query = PQresultErrorField(result, PG_DIAG_INTERNAL_QUERY);
    const char *position = PQresultErrorField(result, PG_DIAG_INTERNAL_POSITION);
    const char *start = origin->whole_text + origin->offset;
    size_t offset;

    *is_exact = query != NULL && position != NULL && strcmp(query, origin->statement) == 0;
    if (!*is_exact)
        return start;
    offset = skip_characters(query, strtol(position, NULL, 10) - 1) - query;
    return start + (offset > origin->prefix_length ? offset - origin->prefix_length : 0);
}

static long find_line(const char *text, const char *place, const char **line_start)
{
    long line = 1;

    *line_start = text;
    for (const char *c = text; c < place; c++) {
        if (*c == '\n' || (*c == '\r' && c[1] != '\n')) {
            line++;
            *line_start = c + 1;
        }
    }
    return line;
}

static void print_caret(long line, const char *line_start, const char *place)
{
    const char *line_end = place + strcspn(place, "\r\n");
    const char *end = Min(line_end, skip_characters(place, CHARACTERS_AROUND));
    const char *start = line_start;
    long before = 0;
    int column;

    for (const char *c = start; c < place; c = next_character(c))
        before++;
    start = skip_characters(start, before - CHARACTERS_AROUND);
    column = fprintf(stderr, "LINE %ld: %s", line, start > line_start ? "..." : "");
    for (const char *c = start; c < end; c = next_character(c)) {
        int width = PQdsplen(c, pg_char_to_encoding("UTF8"));

        if (width < 0)
            fputc(' ', stderr);
        else
            fwrite(c, 1, next_character(c) - c, stderr);
        if (c < place)
            column += abs(width);
    }
    fprintf(stderr, "%s\n%*s^\n", end < line_end ? "..." : "", column, "");
}

static void print_field(const PGresult *result, const char *label, int field)
{
    const char *value = PQresultErrorField(result, field);

    if (value != NULL)
        fprintf(stderr, "%s:  %s\n", label, value);
}

void report_error(PGconn *connection, const PGresult *result, const Origin *origin)
{
    const char *message = PQresultErrorField(result, PG_DIAG_MESSAGE_PRIMARY);

    fflush(stdout);
    if (message == NULL)
        message = PQerrorMessage(connection);
    if (origin == NULL) {
        pg_log_error("%s", message);
    } else {
        bool is_exact;
        const char *place = find_place(result, origin, &is_exact);
        const char *line_start;
        long line = find_line(origin->whole_text, place, &line_start);

        if (origin->file != NULL)
            fprintf(stderr, "%s:%ld: ", origin->file, line);
        fprintf(stderr, "ERROR:  %s\n", message);
        if (is_exact)
            print_caret(line, line_start, place);
    }
    print_field(result, "DETAIL", PG_DIAG_MESSAGE_DETAIL);
    print_field(result, "HINT", PG_DIAG_MESSAGE_HINT);
    if (origin == NULL)
        print_field(result, "CONTEXT", PG_DIAG_CONTEXT);
}
