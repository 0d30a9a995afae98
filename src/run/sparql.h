/* Runs requests in SPARQL. The caller has entered the text as the source, except where noted. */
#ifndef ONTODB_RUN_SPARQL_H
#define ONTODB_RUN_SPARQL_H

#include "rdf/results.h"
#include "run/run.h"
#include "sparql/translator.h"

SparqlRequest *sparql_read(const Request *request);
Translation request_translation(const Request *request, const char *base);
Translation update_translation(const Request *request, const SparqlUpdate *update);

/* NULL for an update. */
Compiled *sparql_compiled(const Request *request);

void sparql_run_updates(const Request *request, CallResult *result);

/* Calls `take` with each row of a LANGUAGE_SPARQL_TERMS query, whose unbound terms are TERM_NONE.
 */
typedef void (*TermsTaker)(const Term *terms, void *context);
void sparql_stream(Compiled *compiled, TermsTaker take, void *context);

/* The terms of a row, in the current memory context. */
Term *row_terms(TupleTableSlot *row);

/* Runs a LANGUAGE_SPARQL_TERMS query into `out`. The caller ends the answer. */
AnswerWriter *sparql_write_answer(StringInfo out, const char *format, Compiled *compiled);

/* The whole answer in a standard format. It enters the source itself. */
StringInfo sparql_answer(const char *text, const char *format);

/* Rows of (predicate id, object term) for a typed instance. It needs no source. */
List *instance_triples(int64 oid, ElementId class_id, bool is_stable);

#endif
