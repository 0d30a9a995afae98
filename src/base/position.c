/* Gives errors a position in the user's text, as PostgreSQL's "internal query". */
#include "base/position.h"

#include "mb/pg_wchar.h"

static void report_position(void *argument);

SourceText *source_current(void)
{
    /* PostgreSQL unwinds this stack on errors, so no state of our own can dangle. */
    for (ErrorContextCallback *entry = error_context_stack; entry; entry = entry->previous) {
        if (entry->callback == report_position)
            return entry->arg;
    }
    return NULL;
}

int point_at(int location)
{
    SourceText *source = source_current();

    if (source != NULL && location != NO_LOCATION)
        source->location = location;
    return 0;
}

static int location_in_source(const SourceText *source, int character_position)
{
    const SqlText *sql = source->sql;
    int offset = pg_mbcharcliplen(sql->text, (int)strlen(sql->text), character_position - 1);
    int location = source->location;

    if (sql->origins == NULL)
        return sql->start + offset;
    for (int i = 0; i < sql->origin_count && sql->origins[i].generated <= offset; i++)
        location = sql->origins[i].location;
    return location;
}

static int line_at(const char *text, int location)
{
    int line = 1;

    for (int i = 0; i < location && text[i] != '\0'; i++) {
        if (text[i] == '\n' || (text[i] == '\r' && text[i + 1] != '\n'))
            line++;
    }
    return line;
}

static void report_position(void *argument)
{
    const SourceText *source = argument;
    int category = ERRCODE_TO_CATEGORY(geterrcode());
    int location = source->location;

    if (category == ERRCODE_SUCCESSFUL_COMPLETION || category == ERRCODE_WARNING)
        return;
    if (geterrposition() > 0 && source->sql != NULL)
        location = location_in_source(source, geterrposition());
    errposition(0);
    if (location == NO_LOCATION || source->is_ours)
        return;
    /* A nested query's own position is the more exact one. A cancel has no place. */
    if (getinternalerrposition() == 0 && category != ERRCODE_OPERATOR_INTERVENTION) {
        internalerrposition(pg_mbstrlen_with_len(source->text, location) + 1);
        internalerrquery(source->text);
    }
    if (source->is_script)
        errcontext("line %d of the script", line_at(source->text, location));
}

void source_enter(SourceText *source, const char *text)
{
    *source = (SourceText){.text = text, .location = NO_LOCATION};
    source->callback.callback = report_position;
    source->callback.arg = source;
    source->callback.previous = error_context_stack;
    error_context_stack = &source->callback;
}

void source_leave(SourceText *source)
{
    error_context_stack = source->callback.previous;
}
