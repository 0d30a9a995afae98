/* Runs, describes or explains a request in either language. */
#ifndef ONTODB_RUN_H
#define ONTODB_RUN_H

#include "run/compiled.h"
#include "run/result.h"

void request_run(const Request *request, CallResult *result);

/* The columns that running it would give. `names` gets them as written, repeats and all. */
TupleDesc request_describe(const Request *request, List **names);

/* Whether the text is one statement that only reads. Looks at no name. */
bool request_is_query(const Request *request);

/* The compiled form of a single query, with its tables locked; NULL for plain SQL. */
Compiled *request_query(const Request *request);
Query *request_analysed(const Request *request, Compiled *compiled);
PlannedStmt *request_plan(const Request *request, Compiled *compiled);

/* The rows of a query that the extension itself wrote. */
List *request_rows(const Request *request, bool is_stable);

List *request_explain(const char *text);

#endif
