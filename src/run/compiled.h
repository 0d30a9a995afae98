/* A tree compiled to SQL, with its plan. The caller has entered the user's text as the source. */
#ifndef ONTODB_COMPILED_H
#define ONTODB_COMPILED_H

#include "algebra/passes.h"
#include "run/request.h"

#include "nodes/plannodes.h"
#include "parser/parse_node.h"
#include "tcop/dest.h"
#include "utils/plancache.h"

typedef struct Compiled {
    MemoryContext memory; /* holds all of it but the plan */
    uint64 generation;
    int64 catalog_version;
    int64 layout_version; /* which its snapshot must show; 0 if it reads no loaded triples */
    SqlText sql;
    int location;
    List *names; /* of the result's columns; NIL if it gives only a count */
    List *notices;
    const char *command;
    bool writes;
    bool writes_mapped; /* it may write to a user's relation, as far as that allows */
    int scan_count;
    List *read_relations; /* Oid lists */
    List *written_relations;
    int parameter_count;
    Oid *parameter_types;
    bool uses_sql_objects;
    bool is_momentary;
    bool is_kept; /* beyond the transaction, so its plan must be too */
    CachedPlanSource *plan;
    uint64 last_row_count;
} Compiled;

/* Inside catalog_run(). The result's memory is a child of `parent`. */
Compiled *compile_tree(Tree *tree, const Request *request, MemoryContext parent);

/* Takes the locks that keep definitions from changing its tables. False if it held them all. */
bool compiled_lock(const Compiled *compiled, List **held);

TupleDesc compiled_description(Compiled *compiled);

/* A copy of the analysed and rewritten query, for inlining; NULL if it must run by itself. */
Query *compiled_query(Compiled *compiled);

/* A copy of the cached plan; NULL if the query writes, or has parameters or notices. */
PlannedStmt *compiled_plan(Compiled *compiled);

/* Runs under a new snapshot, or with `is_stable` under the caller's. Returns the row count. */
uint64 compiled_run(Compiled *compiled, ParamListInfo arguments, DestReceiver *receiver,
                    bool is_stable);

/* For the parse-analysis hook: true if it was generated SQL whose analysis has just ended. */
bool compiled_analysis_ended(ParseState *state);

/* Runs a tree once, inside catalog_run(). Each row is an array of NullableDatum. */
List *tree_rows(Tree *tree, const Request *request);

#endif
