/* Where the rows of a call go, and how they become the columns that the caller asked for. */
#ifndef ONTODB_RESULT_H
#define ONTODB_RESULT_H

#include "base/base.h"

#include "nodes/execnodes.h"
#include "tcop/dest.h"

typedef struct CallResult {
    DestReceiver receiver;
    ReturnSetInfo *call;
    bool as_json;
    bool by_name; /* the caller's columns were taken from the query's, which may since have changed
                   */
    List *names;  /* of the coming columns, if not those of the SQL */
    MemoryContext memory;
    ProjectionInfo *projection;
    TupleTableSlot *status;
} CallResult;

void result_init(CallResult *result, FunctionCallInfo call, bool as_json, bool by_name);

/* (command text, rows bigint) */
TupleDesc status_description(void);
void result_begin_statuses(CallResult *result);
void result_add_status(CallResult *result, const char *command, uint64 rows);

/* The columns under names that differ and that PostgreSQL can hold. `names` may be NIL. */
TupleDesc named_description(TupleDesc columns, const List *names);

/* TargetEntry over Vars of range 1, one for each wanted column; NIL if the rows fit as they are. */
List *column_conversions(TupleDesc have, TupleDesc wanted, bool by_name);

typedef struct RowCollector {
    DestReceiver receiver;
    MemoryContext memory;
    List *rows; /* arrays of NullableDatum */
} RowCollector;

RowCollector row_collector(void);

#endif
