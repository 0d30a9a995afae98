/* Binds the FROM items that belong to SQL: tables and functions. */
#include "ontoql/bind.h"

#include "ontoql/confine.h"

#include "access/relation.h"
#include "catalog/namespace.h"
#include "funcapi.h"
#include "nodes/makefuncs.h"
#include "utils/lsyscache.h"
#include "utils/rel.h"

static void add_columns(BoundQuery *rows, TupleDesc description)
{
    for (int i = 0; i < description->natts; i++) {
        Form_pg_attribute column = TupleDescAttr(description, i);
        char *name = pstrdup(NameStr(column->attname));

        if (column->attisdropped)
            continue;
        rows->names = lappend(rows->names, name);
        rows->variables = lappend(rows->variables, variable_new(name, sql_type(column->atttypid)));
    }
}

/* NULL if the table has no schema and does not exist. */
Op *bind_sql_table(Binder *binder, const AstFrom *ast, const OntoName *schema,
                   const OntoName *table)
{
    RangeVar *name = makeRangeVar(schema ? sql_name(schema) : NULL, sql_name(table), -1);
    BoundQuery rows = {op_new(OP_SCAN, NIL), NIL, NIL};
    Relation relation;

    point_at(ast->location);
    relation = relation_openrv_extended(name, AccessShareLock, schema == NULL);
    if (relation == NULL)
        return NULL;
    refuse_if_confined(binder, "an SQL table or view", ast->location);
    binder->uses_sql_objects = true;
    rows.op->location = ast->location;
    rows.op->only = ast->source.only;
    rows.op->relation = (RelationName){RelationGetRelid(relation),
                                       get_namespace_name(RelationGetNamespace(relation)),
                                       pstrdup(RelationGetRelationName(relation)), false};
    if (schema == NULL)
        record_text(binder, table->location, table->end,
                    psprintf("%s.%s", quoted_name(rows.op->relation.schema),
                             quoted_name(rows.op->relation.name)));
    add_columns(&rows, RelationGetDescr(relation));
    relation_close(relation, NoLock);
    each(Variable, variable, rows.variables)
        rows.op->bindings =
            lappend(rows.op->bindings,
                    binding_new(variable, expr_column(variable->name, variable->type.sql)));
    return add_relation(binder, ast, table->text, rows);
}

Op *add_function(Binder *binder, const AstFrom *ast, const char *own_name, BoundQuery rows)
{
    if (ast->with_ordinality) {
        rows.names = lappend(rows.names, "ordinality");
        rows.variables = lappend(rows.variables, variable_new("ordinality", sql_type(INT8OID)));
    }
    rows.op->outputs = rows.variables;
    rows.op->with_ordinality = ast->with_ordinality;
    return add_relation(binder, ast, own_name, rows);
}

Op *bind_sql_function(Binder *binder, const AstFrom *ast, OntoExpr *call)
{
    const char *name = sql_name(ast->expr->name);
    BoundQuery rows = {op_function(call, NIL), NIL, NIL};
    TupleDesc description = NULL;

    if (type_is_rowtype(call->type.sql)) {
        point_at(ast->location);
        if (get_func_result_type(call->function, NULL, &description) != TYPEFUNC_COMPOSITE)
            error_at(ast->location, ERRCODE_FEATURE_NOT_SUPPORTED,
                     errmsg("a function in FROM that needs a column list is not supported"));
        add_columns(&rows, description);
    } else {
        rows.names = list_make1(pstrdup(ast->alias ? ast->alias->text : name));
        rows.variables = list_make1(variable_new(linitial(rows.names), call->type));
    }
    return add_function(binder, ast, name, rows);
}
