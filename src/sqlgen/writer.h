/* What the parts of SQL generation share. */
#ifndef ONTODB_WRITER_H
#define ONTODB_WRITER_H

#include "base/texts.h"
#include "sqlgen/sqlgen.h"

/* Around a location in the user's text; taken out again once the SQL is whole. */
#define ORIGIN_OPEN '\001'
#define ORIGIN_CLOSE '\002'

typedef struct Writer {
    int last_alias;
    const char *scan_alias; /* of the relation whose columns are being written */
    bool lateral;
} Writer;

char *expr_sql(Writer *writer, const OntoExpr *expr);
char *exprs_sql(Writer *writer, const List *exprs);

/* As a key of GROUP BY or ORDER BY, where a bare integer would mean a position. */
char *key_sql(const char *sql);
char *order_sql(Writer *writer, const List *keys);

char *origin_mark(int location);
char *type_sql(Oid type, int32 typmod);

/* A whole SELECT that yields these variables. */
char *query_sql(Writer *writer, const Op *op, const List *columns);

/* Gives the scan's variables their SQL; returns "relation AS alias", and its condition or NULL. */
char *scan_sql(Writer *writer, const Op *scan, char **condition);

/* The rows as items of a FROM list, or "" for none, with every variable readable beside them. */
char *from_sql(Writer *writer, const Op *op);

/* A SELECT of the expressions, one row for each row of the operator. */
char *rows_sql(Writer *writer, const Op *op, const List *exprs);

char *write_sql(Writer *writer, const Op *op);

#endif
