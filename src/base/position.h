/*
 * Points errors at the user's text. While a SourceText is entered, any error raised below it, by
 * this extension or by PostgreSQL, is reported at the place last pointed at.
 */
#ifndef ONTODB_POSITION_H
#define ONTODB_POSITION_H

#include "base/base.h"

enum {
    NO_LOCATION = -1
};

/* Where a piece of generated SQL came from. Both are byte offsets. */
typedef struct Origin {
    int generated;
    int location;
} Origin;

/* SQL that PostgreSQL is about to analyse on behalf of the user's text. */
typedef struct SqlText {
    const char *text;
    const Origin *origins; /* ascending; NULL when the SQL is the user's own, copied from `start` */
    int origin_count;
    int start;
} SqlText;

typedef struct SourceText {
    const char *text;
    int location;
    bool is_ours;       /* the extension wrote it, so errors point at the text around it instead */
    bool is_script;     /* errors then also name the line */
    const SqlText *sql; /* positions that PostgreSQL reports are in this, if set */
    ErrorContextCallback callback;
} SourceText;

void source_enter(SourceText *source, const char *text);
void source_leave(SourceText *source);

/* The innermost entered text, or NULL. */
SourceText *source_current(void);

/* Ignores NO_LOCATION. Returns 0, so that it may stand among the arguments of ereport(). */
int point_at(int location);

#define error_at(location, sqlstate, ...)                                                          \
    ereport(ERROR, (point_at(location), errcode(sqlstate), __VA_ARGS__))

#endif
