/* Writes INSERT, UPDATE and DELETE. */
#include "sqlgen/writer.h"

static void append_returning(Writer *writer, StringInfo out, const Op *op, bool always)
{
    List *values = NIL;

    each(Binding, binding, op->bindings)
        values = lappend(values, binding->value);
    if (values != NIL || always)
        appendStringInfo(out, " RETURNING %s", values ? exprs_sql(writer, values) : "1");
}

static void append_insert(Writer *writer, StringInfo out, const Op *op)
{
    List *columns = NIL;
    List *values = NIL;
    char *condition;

    each(Assignment, assignment, op->assignments) {
        columns = lappend(columns, pstrdup(quote_identifier(assignment->target->text)));
        values = lappend(values, assignment->value);
    }
    appendStringInfo(out, "INSERT INTO %s ", scan_sql(writer, op_input(op, 0), &condition));
    if (columns == NIL)
        appendStringInfoString(out, "DEFAULT VALUES");
    else
        appendStringInfo(out, "(%s) %s", join_texts(columns, ", "),
                         rows_sql(writer, op_input(op, 1), values));
}

static void append_change(Writer *writer, StringInfo out, const Op *op)
{
    char *filter;
    char *target = scan_sql(writer, op_input(op, 0), &filter);
    char *others = from_sql(writer, op_input(op, 1));
    List *conditions = filter ? list_make1(filter) : NIL;

    appendStringInfo(out, "%s %s", op->kind == OP_UPDATE ? "UPDATE" : "DELETE FROM", target);
    each(Assignment, assignment, op->assignments)
        appendStringInfo(out, "%s %s = %s", each_index(assignment) > 0 ? "," : " SET",
                         quote_identifier(assignment->target->text),
                         expr_sql(writer, assignment->value));
    if (*others != '\0')
        appendStringInfo(out, " %s %s", op->kind == OP_UPDATE ? "FROM" : "USING", others);
    if (op->condition != NULL)
        conditions = lappend(conditions, expr_sql(writer, op->condition));
    if (conditions != NIL)
        appendStringInfo(out, " WHERE %s", join_texts(conditions, " AND "));
}

static char *one_write(Writer *writer, const Op *op, bool always_returns)
{
    StringInfo out = makeStringInfo();

    if (!op_is_write(op))
        return query_sql(writer, op, binding_variables(op->bindings));
    if (op->kind == OP_INSERT)
        append_insert(writer, out, op);
    else
        append_change(writer, out, op);
    append_returning(writer, out, op, always_returns);
    return out->data;
}

char *write_sql(Writer *writer, const Op *op)
{
    List *writes = NIL;
    List *results = NIL;

    if (op->kind != OP_WRITES)
        return one_write(writer, op, false);
    each(Op, write, op->inputs) {
        int number = ++writer->last_alias;

        writes = lappend(writes, psprintf("w%d AS (%s)", number, one_write(writer, write, true)));
        results = lappend(results, psprintf("TABLE w%d", number));
    }
    return psprintf("WITH %s %s", join_texts(writes, ", "), join_texts(results, " UNION ALL "));
}
