/* What every file of the extension includes first. */
#ifndef ONTODB_BASE_H
#define ONTODB_BASE_H

#include "postgres.h"

#include "catalog/pg_type.h"
#include "fmgr.h"
#include "lib/stringinfo.h"
#include "miscadmin.h"
#include "nodes/pg_list.h"
#include "utils/builtins.h"

#include "base/compat.h"

/* Loops over a List of pointers: each(Class, parent, parents) { ... }. The list may grow. */
#define each(type, item, list)                                                                     \
    for (type *item = NULL, *item##_once = (type *)1; item##_once; item##_once = NULL)             \
        for (ForEachState item##_state = {(list), 0};                                              \
             item##_state.i < list_length(item##_state.l) &&                                       \
             (item = (type *)list_nth(item##_state.l, item##_state.i), true);                      \
             item##_state.i++)
#define each_index(item) (item##_state.i)

#define new_zeroed(type) ((type *)palloc0(sizeof(type)))

/* Opens every recursive walker. */
static inline void check_recursion(void)
{
    check_stack_depth();
    CHECK_FOR_INTERRUPTS();
}

static inline bool same_text(const char *a, const char *b)
{
    return a == b || (a != NULL && b != NULL && strcmp(a, b) == 0);
}

#endif
