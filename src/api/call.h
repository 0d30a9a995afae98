/* Calls of the query functions, as the parser and the planner meet them. */
#ifndef ONTODB_CALL_H
#define ONTODB_CALL_H

#include "run/run.h"

#include "nodes/parsenodes.h"

/*
 * When a statement is analysed, a query literal in it gets a last line with the namespace and
 * language then in force. So a view keeps them, also in a dump.
 */
typedef struct Literal {
    const char *text;             /* without that line */
    const NameSettings *settings; /* NULL if there was none */
    bool by_name;                 /* the call's column list was made from the query */
} Literal;

Literal literal_read(Datum value);
Datum literal_with_settings(const char *text, bool by_name);

bool is_query_call(const Node *node);

/* False unless the node calls a query function on a literal. The request has no values. */
bool call_request(const Node *node, Request *request, Literal *literal);

void analysis_hook_install(void);
void planner_hook_install(void);
void executor_hook_install(void);
void calls_init(void);

struct PlannerGlobal;

/* The plan is made again from `query` if, when it runs, the catalog has left that generation. */
void plan_keep_origin(PlannedStmt *plan, Query *query, int cursor_options, uint64 generation);

/* After that: the snapshot that the plan runs under must show this version of the layout. */
void plan_keep_layout(PlannedStmt *plan, int64 version);

/* For a plan in the making that will have no origin: it refuses a snapshot that shows others. */
void plan_keep_versions(struct PlannerGlobal *planning, int64 catalog_version,
                        int64 layout_version);

#endif
