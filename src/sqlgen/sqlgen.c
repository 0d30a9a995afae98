/* Writes a whole statement, and records where in the user's text each part came from. */
#include "sqlgen/writer.h"

static int count_marks(const char *text)
{
    int count = 0;

    for (const char *c = strchr(text, ORIGIN_OPEN); c != NULL; c = strchr(c + 1, ORIGIN_OPEN))
        count++;
    return count;
}

/* Takes the marks out in place. The same bytes inside quotes are a value's or a name's own. */
static SqlText extract_origins(char *text)
{
    Origin *origins = palloc(sizeof(Origin) * (count_marks(text) + 1));
    SqlText sql = {.text = text, .origins = origins};
    char *out = text;
    char quote = '\0';

    for (char *in = text; *in != '\0'; in++) {
        if (quote == '\0' && *in == ORIGIN_OPEN) {
            origins[sql.origin_count++] = (Origin){(int)(out - text), (int)strtol(in + 1, &in, 10)};
            continue;
        }
        if (quote == '\0' && (*in == '\'' || *in == '"'))
            quote = *in;
        else if (*in == quote)
            quote = '\0';
        *out++ = *in;
    }
    *out = '\0';
    return sql;
}

SqlText sql_from_tree(const Tree *tree)
{
    Writer writer = {0};

    return extract_origins(op_is_write(tree->root) ? write_sql(&writer, tree->root)
                                                   : query_sql(&writer, tree->root, tree->columns));
}
