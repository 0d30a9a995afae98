/* What the files that run the different kinds of statement share. */
#ifndef ONTODB_STATEMENT_H
#define ONTODB_STATEMENT_H

#include "ontoql/binder.h"
#include "ontoql/parser.h"
#include "run/run.h"

typedef struct Statement {
    const Request *request;
    StatementSpan span;
    AstStatement *ast;  /* NULL for plain SQL */
    CallResult *result; /* where its rows go; NULL if only their count is wanted */
    const char *command;
    uint64 row_count;
    bool gave_rows;
} Statement;

bool find_only_statement(const char *text, StatementSpan *span);
bool is_plain_sql(const Request *request, const StatementSpan *span);

/* A query, or a write to a class: these become one SQL statement. */
bool is_compiled_kind(const AstStatement *ast);
Binder statement_binder(const Statement *statement);
Tree *bind_statement(Binder *binder, const AstStatement *ast);

/* These run inside catalog_run(), as their callback. */
void run_definition(void *argument);
void run_element_write(void *argument);

/* Clears `reaches_graph` if it finds that all the work is for the extents. */
void run_loaded_write(void *argument);

/* Sets `reaches_graph`, for a write to a class. */
void note_whether_write_reaches_graph(Statement *statement);

/* Gives the rows of RETURNING for these elements or individuals, inside catalog_run(). */
void return_elements(Statement *statement, const IdList *elements);

/* The compiled RETURNING of a write to an entity, inside catalog_run(). */
Compiled *compile_element_returning(const Statement *statement, MemoryContext parent);

/* AttributeValue, from a List of AstAssignment. */
List *evaluate_descriptor(Binder *binder, const Request *request, ElementId entity,
                          const List *assignments);

void update_element(ElementId element, const List *values);

void run_plain_sql(Statement *statement);

/* NULL if it gives no rows. */
TupleDesc describe_plain_sql(const Statement *statement);

#endif
