/* Writes expressions. No setting can change what a constant means. */
#include "sqlgen/writer.h"

#include "access/transam.h"

static void append_expr(Writer *writer, StringInfo out, const OntoExpr *expr);

char *origin_mark(int location)
{
    return location == NO_LOCATION ? "" : psprintf("%c%d%c", ORIGIN_OPEN, location, ORIGIN_CLOSE);
}

char *type_sql(Oid type, int32 typmod)
{
    bits16 flags = FORMAT_TYPE_TYPEMOD_GIVEN;

    if (type >= FirstUnpinnedObjectId)
        flags |= FORMAT_TYPE_FORCE_QUALIFY;
    return format_type_extended(type, typmod, flags);
}

static bool is_digits(const char *text)
{
    return *text != '\0' && text[strspn(text, "0123456789")] == '\0';
}

static void append_constant(StringInfo out, const OntoExpr *constant)
{
    Oid type = constant->type.sql == UNKNOWNOID ? TEXTOID : constant->type.sql;
    const char *text = constant->text;

    if (text != NULL && type == INT4OID && is_digits(text))
        appendStringInfoString(out, text);
    else
        appendStringInfo(out, "%s::%s", text ? quote_literal_cstr(text) : "NULL",
                         type_sql(type, -1));
}

static void append_list(Writer *writer, StringInfo out, const List *exprs, const char *separator)
{
    each(OntoExpr, expr, exprs) {
        if (each_index(expr) > 0)
            appendStringInfoString(out, separator);
        append_expr(writer, out, expr);
    }
}

static void append_enclosed(Writer *writer, StringInfo out, const char *before, const List *exprs,
                            const char *separator, const char *after)
{
    appendStringInfoString(out, before);
    append_list(writer, out, exprs, separator);
    appendStringInfoString(out, after);
}

static void append_query(Writer *writer, StringInfo out, const char *keyword, const OntoExpr *expr)
{
    bool lateral = writer->lateral;

    writer->lateral = false;
    appendStringInfo(out, "%s(%s)", keyword, query_sql(writer, expr->query, expr->columns));
    writer->lateral = lateral;
}

static void append_operator(Writer *writer, StringInfo out, const OntoExpr *expr)
{
    const char *spelled = psprintf(" %s%s ", origin_mark(expr->location), expr->text);

    append_enclosed(writer, out, list_length(expr->args) == 1 ? psprintf("(%s", spelled + 1) : "(",
                    expr->args, spelled, ")");
}

static void append_quantified(Writer *writer, StringInfo out, const OntoExpr *expr)
{
    appendStringInfoChar(out, '(');
    append_expr(writer, out, expr_arg(expr, 0));
    appendStringInfo(out, " %s%s %s ", origin_mark(expr->location), expr->text,
                     expr->all ? "ALL" : "ANY");
    if (expr->query != NULL) {
        append_query(writer, out, "", expr);
    } else {
        /* The cast keeps a subquery that yields a collection from being read as a set of rows. */
        const OntoExpr *array = expr_arg(expr, 1);

        appendStringInfo(out, "(%s%s)", expr_sql(writer, array),
                         array->kind == EXPR_CONSTANT || array->kind == EXPR_ARRAY
                             ? ""
                             : psprintf("::%s", type_sql(array->type.sql, -1)));
    }
    appendStringInfoChar(out, ')');
}

static void append_window(Writer *writer, StringInfo out, const Aggregation *aggregation)
{
    appendStringInfoString(out, " OVER (");
    if (aggregation->partition != NIL)
        append_enclosed(writer, out, "PARTITION BY ", aggregation->partition, ", ", " ");
    if (aggregation->window_order != NIL)
        appendStringInfo(out, "ORDER BY %s ", order_sql(writer, aggregation->window_order));
    appendStringInfo(out, "%s)", aggregation->frame ? aggregation->frame : "");
}

static void append_call(Writer *writer, StringInfo out, const OntoExpr *call)
{
    static const Aggregation plain = {0};
    const Aggregation *aggregation = call->aggregation ? call->aggregation : &plain;

    appendStringInfo(out, "%s(%s%s", call->text, aggregation->star ? "*" : "",
                     aggregation->distinct ? "DISTINCT " : "");
    append_list(writer, out, call->args, ", ");
    if (aggregation->order != NIL)
        appendStringInfo(out, "%sORDER BY %s", aggregation->within_group ? ") WITHIN GROUP (" : " ",
                         order_sql(writer, aggregation->order));
    appendStringInfoChar(out, ')');
    if (aggregation->filter != NULL)
        appendStringInfo(out, " FILTER (WHERE %s)", expr_sql(writer, aggregation->filter));
    if (aggregation->is_window)
        append_window(writer, out, aggregation);
}

static void append_case(Writer *writer, StringInfo out, const OntoExpr *expr)
{
    int count = list_length(expr->args);

    appendStringInfoString(out, "(CASE");
    each(OntoExpr, part, expr->args) {
        int remaining = count - each_index(part);

        appendStringInfoString(out, remaining == 1       ? " ELSE "
                                    : remaining % 2 == 1 ? " WHEN "
                                    : remaining == count ? " "
                                                         : " THEN ");
        append_expr(writer, out, part);
    }
    appendStringInfoString(out, " END)");
}

static void append_expr(Writer *writer, StringInfo out, const OntoExpr *expr)
{
    check_recursion();
    if (expr->kind != EXPR_CONSTANT && expr->kind != EXPR_VARIABLE)
        appendStringInfoString(out, origin_mark(expr->location));
    switch (expr->kind) {
    case EXPR_CONSTANT:
        append_constant(out, expr);
        break;
    case EXPR_ARGUMENT:
        appendStringInfo(out, "$%d", expr->number);
        if (expr->type.sql != expr->given_type && expr->type.sql != UNKNOWNOID)
            appendStringInfo(out, "::%s", type_sql(expr->type.sql, -1));
        break;
    case EXPR_VARIABLE:
        if (expr->variable->sql == NULL)
            error_at(
                expr->location, ERRCODE_INVALID_COLUMN_REFERENCE,
                errmsg("\"%s\" cannot be read from this part of the query", expr->variable->name));
        appendStringInfoString(out, expr->variable->sql);
        break;
    case EXPR_COLUMN:
        appendStringInfo(out, "%s.%s", writer->scan_alias, quote_identifier(expr->text));
        break;
    case EXPR_OPERATOR:
        append_operator(writer, out, expr);
        break;
    case EXPR_QUANTIFIED:
        append_quantified(writer, out, expr);
        break;
    case EXPR_AND:
    case EXPR_OR:
        append_enclosed(writer, out, "(", expr->args, expr->kind == EXPR_AND ? " AND " : " OR ",
                        ")");
        break;
    case EXPR_NOT:
        append_enclosed(writer, out, "(NOT ", expr->args, "", ")");
        break;
    case EXPR_IS:
        append_enclosed(writer, out, "(", expr->args, "", psprintf(" IS %s)", expr->text));
        break;
    case EXPR_DISTINCT_FROM:
        append_enclosed(writer, out, "(", expr->args, " IS DISTINCT FROM ", ")");
        break;
    case EXPR_CALL:
        append_call(writer, out, expr);
        break;
    case EXPR_CAST:
        append_enclosed(writer, out, "CAST(", expr->args, "",
                        psprintf(" AS %s)", type_sql(expr->type.sql, expr->typmod)));
        break;
    case EXPR_CASE:
        append_case(writer, out, expr);
        break;
    case EXPR_ARRAY:
        append_enclosed(writer, out, "ARRAY[", expr->args, ", ",
                        expr->args ? "]" : psprintf("]::%s", type_sql(expr->type.sql, -1)));
        break;
    case EXPR_ROW:
        append_enclosed(writer, out, "ROW(", expr->args, ", ", ")");
        break;
    case EXPR_SUBSCRIPT:
        append_enclosed(writer, out, "(", expr->args, ")[", "]");
        break;
    case EXPR_COLLATE:
        append_enclosed(writer, out, "(", expr->args, "", psprintf(" COLLATE %s)", expr->text));
        break;
    case EXPR_KEYWORD:
        appendStringInfoString(out, expr->text);
        break;
    case EXPR_EXISTS:
        append_query(writer, out, "EXISTS ", expr);
        break;
    case EXPR_SUBQUERY:
        append_query(writer, out, "", expr);
        break;
    case EXPR_ARRAY_QUERY:
        append_query(writer, out, "ARRAY", expr);
        break;
    default:
        elog(ERROR, "a path step was not unfolded");
    }
}

char *expr_sql(Writer *writer, const OntoExpr *expr)
{
    StringInfoData out;

    initStringInfo(&out);
    append_expr(writer, &out, expr);
    return repalloc(out.data, out.len + 1);
}

char *exprs_sql(Writer *writer, const List *exprs)
{
    StringInfoData out;

    initStringInfo(&out);
    append_list(writer, &out, exprs, ", ");
    return out.data;
}

char *key_sql(const char *sql)
{
    return psprintf("%s%s", sql, is_digits(sql) ? "::integer" : "");
}

char *order_sql(Writer *writer, const List *keys)
{
    List *parts = NIL;

    each(SortKey, key, keys) {
        const char *nulls = key->nulls_first ? " NULLS FIRST" : " NULLS LAST";

        parts = lappend(parts, psprintf("%s%s%s", key_sql(expr_sql(writer, key->expr)),
                                        key->descending ? " DESC" : "",
                                        key->nulls_first == key->descending ? "" : nulls));
    }
    return join_texts(parts, ", ");
}
