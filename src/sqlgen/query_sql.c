/*
 * Writes operators as SELECTs. Operators fill the clauses of one Block for as long as they come in
 * SQL's order of evaluation; one that comes out of order first wraps the block as a subquery.
 */
#include "sqlgen/writer.h"

typedef enum Stage {
    STAGE_FROM,
    STAGE_GROUPED,
    STAGE_PROJECTED,
    STAGE_SORTED,
    STAGE_DISTINCT_ON,
    STAGE_LIMITED,
    STAGE_CLOSED
} Stage;

typedef struct Block {
    Stage stage;
    List *variables;
    bool has_computed; /* some variable is more than a column, so an outer join cannot null it */
    const char *with;
    const char *distinct;
    List *from;
    List *where;
    List *group;
    List *having;
    const char *order;
    const char *limit;
    const char *set_operation; /* the whole text, if nothing has been applied to it since */
} Block;

static Block *op_block(Writer *writer, const Op *op);

static char *new_alias(Writer *writer)
{
    return psprintf("t%d", ++writer->last_alias);
}

static void append_clause(StringInfo out, const char *keyword, const List *parts,
                          const char *separator)
{
    if (parts != NIL)
        appendStringInfo(out, " %s %s", keyword, join_texts(parts, separator));
}

static char *select_text(const Block *block, const List *targets)
{
    StringInfo out = makeStringInfo();

    appendStringInfo(out, "%sSELECT %s%s", block->with ? block->with : "",
                     block->distinct ? block->distinct : "",
                     targets ? join_texts(targets, ", ") : "1");
    append_clause(out, "FROM", block->from, ", ");
    append_clause(out, "WHERE", block->where, " AND ");
    append_clause(out, "GROUP BY", block->group, ", ");
    append_clause(out, "HAVING", block->having, " AND ");
    if (block->order != NULL)
        appendStringInfo(out, " ORDER BY %s", block->order);
    if (block->limit != NULL)
        appendStringInfoString(out, block->limit);
    return out->data;
}

static bool same_variables(const List *a, const List *b)
{
    each(Variable, variable, a) {
        if (each_index(variable) >= list_length(b) || list_nth(b, each_index(variable)) != variable)
            return false;
    }
    return list_length(a) == list_length(b);
}

static char *block_text(const Block *block, const List *variables)
{
    List *targets = NIL;

    if (block->set_operation != NULL && same_variables(block->variables, variables))
        return pstrdup(block->set_operation);
    each(Variable, variable, variables)
        targets = lappend(targets, unconstify(char *, variable->sql));
    return select_text(block, targets);
}

/* A block of one FROM item, whose columns are the variables in order. */
static Block *item_block(Writer *writer, const char *item, List *variables)
{
    Block *block = new_zeroed(Block);
    char *alias = new_alias(writer);
    List *names = NIL;

    each(Variable, variable, variables) {
        names = lappend(names, psprintf("c%d", each_index(variable) + 1));
        variable->sql = psprintf("%s.%s", alias, (char *)llast(names));
    }
    block->variables = variables;
    block->from = list_make1(psprintf("%s AS %s%s", item, alias,
                                      names ? psprintf("(%s)", join_texts(names, ", ")) : ""));
    return block;
}

static Block *subquery_block(Writer *writer, const char *query, List *variables)
{
    return item_block(writer, psprintf("%s(%s)", writer->lateral ? "LATERAL " : "", query),
                      variables);
}

static Block *wrap(Writer *writer, const Block *block)
{
    return subquery_block(writer, block_text(block, block->variables), block->variables);
}

/* The input's block, ready for a clause that must come no later than the stage. */
static Block *input_block(Writer *writer, const Op *op, Stage latest)
{
    Block *block = op_block(writer, op);

    if (block->stage > latest)
        block = wrap(writer, block);
    block->set_operation = NULL;
    return block;
}

static void define_variables(Writer *writer, const List *bindings)
{
    each(Binding, binding, bindings)
        binding->variable->sql = expr_sql(writer, binding->value);
}

char *scan_sql(Writer *writer, const Op *scan, char **condition)
{
    char *alias = new_alias(writer);

    writer->scan_alias = alias;
    define_variables(writer, scan->bindings);
    *condition = scan->condition ? expr_sql(writer, scan->condition) : NULL;
    return psprintf("%s%s%s AS %s", origin_mark(scan->location), scan->only ? "ONLY " : "",
                    quote_qualified_identifier(scan->relation.schema, scan->relation.name), alias);
}

static Block *scan_block(Writer *writer, const Op *scan)
{
    Block *block = new_zeroed(Block);
    char *condition;

    block->from = list_make1(scan_sql(writer, scan, &condition));
    block->where = condition ? list_make1(condition) : NIL;
    block->variables = binding_variables(scan->bindings);
    each(Binding, binding, scan->bindings)
        block->has_computed |= binding->value->kind != EXPR_COLUMN;
    return block;
}

static Block *empty_block(Writer *writer, const Op *op)
{
    Block *block = new_zeroed(Block);

    each(Variable, variable, op->outputs)
        variable->sql = expr_sql(writer, expr_null(variable->type));
    block->variables = op->outputs;
    block->where = list_make1("false");
    return wrap(writer, block);
}

static Block *values_block(Writer *writer, const Op *op)
{
    StringInfo out = makeStringInfo();

    each(List, row, op->rows) {
        char *cells = exprs_sql(writer, row);

        appendStringInfo(out, "%s(%s)", each_index(row) > 0 ? ", " : "VALUES ", cells);
        pfree(cells);
    }
    return subquery_block(writer, out->data, op->outputs);
}

/* The block as one operand of JOIN. */
static const char *joined_item(const Block *block)
{
    if (list_length(block->from) == 1)
        return linitial(block->from);
    return psprintf("(%s)", join_texts(block->from, " CROSS JOIN "));
}

static Block *join_operand(Writer *writer, const Op *op, bool is_nullable, bool keeps_where)
{
    Block *block = input_block(writer, op, STAGE_FROM);

    if (block->from == NIL || (is_nullable && block->has_computed) ||
        (block->where != NIL && !keeps_where))
        return wrap(writer, block);
    return block;
}

static Block *join_block(Writer *writer, const Op *op)
{
    JoinType join = op->kind == OP_IMAGE ? JOIN_LEFT : op->join;
    bool was_lateral = writer->lateral;
    bool moves_filters = join == JOIN_INNER || join == JOIN_LEFT;
    Block *left = join_operand(writer, op_input(op, 0), !moves_filters, moves_filters);
    Block *right;
    List *on;

    writer->lateral |= op->lateral;
    right = join_operand(writer, op_input(op, 1), join == JOIN_LEFT || join == JOIN_FULL,
                         moves_filters);
    writer->lateral = was_lateral;
    on = op->condition ? list_make1(expr_sql(writer, op->condition)) : NIL;
    left->variables = list_concat_copy(left->variables, right->variables);
    left->has_computed |= right->has_computed;
    if (join == JOIN_INNER) {
        /* A FROM list, unlike nested joins, leaves PostgreSQL free to choose any order. */
        left->from = list_concat(left->from, right->from);
        left->where = list_concat(list_concat(left->where, right->where), on);
        return left;
    }
    on = list_concat(right->where, on);
    left->from =
        list_make1(psprintf("(%s %s%s JOIN %s ON %s)", joined_item(left), origin_mark(op->location),
                            join == JOIN_LEFT   ? "LEFT"
                            : join == JOIN_FULL ? "FULL"
                                                : "RIGHT",
                            joined_item(right), on ? join_texts(on, " AND ") : "true"));
    return left;
}

static Block *select_block(Writer *writer, const Op *op)
{
    Block *block = input_block(writer, op_input(op, 0), STAGE_GROUPED);
    List **clause = block->stage == STAGE_GROUPED ? &block->having : &block->where;

    *clause = lappend(*clause, expr_sql(writer, op->condition));
    return block;
}

static Block *binding_block(Writer *writer, const Op *op, Stage latest, Stage reached)
{
    Block *block = input_block(writer, op_input(op, 0), latest);

    define_variables(writer, op->bindings);
    block->variables = binding_variables(op->bindings);
    block->stage = reached;
    return block;
}

static Block *group_block(Writer *writer, const Op *op)
{
    Block *block = binding_block(writer, op, STAGE_FROM, STAGE_GROUPED);

    each(Variable, key, block->variables)
        block->group = lappend(block->group, key_sql(key->sql));
    return block;
}

static Block *distinct_block(Writer *writer, const Op *op)
{
    Block *block = input_block(writer, op_input(op, 0), op->keys ? STAGE_SORTED : STAGE_PROJECTED);
    List *keys = NIL;

    if (block->distinct != NULL || (block->order != NULL && !op->follows_sort))
        block = wrap(writer, block);
    each(SortKey, key, op->keys)
        keys = lappend(keys, key_sql(expr_sql(writer, key->expr)));
    block->distinct = keys ? psprintf("DISTINCT ON (%s) ", join_texts(keys, ", ")) : "DISTINCT ";
    block->stage = keys ? STAGE_DISTINCT_ON : STAGE_PROJECTED;
    return block;
}

static Block *sort_block(Writer *writer, const Op *op)
{
    Block *block = input_block(writer, op_input(op, 0), STAGE_PROJECTED);

    block->order = order_sql(writer, op->keys);
    block->stage = STAGE_SORTED;
    return block;
}

static Block *limit_block(Writer *writer, const Op *op)
{
    Block *block = input_block(writer, op_input(op, 0), STAGE_DISTINCT_ON);

    block->limit =
        psprintf("%s%s", op->limit ? psprintf(" LIMIT %s", expr_sql(writer, op->limit)) : "",
                 op->offset ? psprintf(" OFFSET %s", expr_sql(writer, op->offset)) : "");
    block->stage = STAGE_LIMITED;
    return block;
}

static Block *set_block(Writer *writer, const Op *op)
{
    const char *keyword = op->kind == OP_UNION       ? "UNION"
                          : op->kind == OP_INTERSECT ? "INTERSECT"
                                                     : "EXCEPT";
    List *branches = NIL;
    Block *block;
    char *text;

    each(Op, input, op->inputs)
        branches = lappend(branches, psprintf("(%s)", query_sql(writer, input, op->outputs)));
    text = join_texts(
        branches, psprintf(" %s%s%s ", origin_mark(op->location), keyword, op->all ? " ALL" : ""));
    block = subquery_block(writer, text, op->outputs);
    block->set_operation = text;
    return block;
}

static Block *with_block(Writer *writer, const Op *op)
{
    List *queries = NIL;
    Block *block;

    each(WithQuery, with, op->withs) {
        with->number = ++writer->last_alias;
        queries = lappend(queries, psprintf("w%d AS (%s)", with->number,
                                            query_sql(writer, with->query, with->columns)));
    }
    block = input_block(writer, llast(op->inputs), STAGE_LIMITED);
    block->with =
        psprintf("WITH %s%s ", op->recursive ? "RECURSIVE " : "", join_texts(queries, ", "));
    block->stage = STAGE_CLOSED;
    return block;
}

static Block *op_block(Writer *writer, const Op *op)
{
    check_recursion();
    switch (op->kind) {
    case OP_UNIT:
        return new_zeroed(Block);
    case OP_EMPTY:
        return empty_block(writer, op);
    case OP_SCAN:
        return scan_block(writer, op);
    case OP_VALUES:
        return values_block(writer, op);
    case OP_FUNCTION:
        return item_block(writer,
                          psprintf("%s%s", expr_sql(writer, op->condition),
                                   op->with_ordinality ? " WITH ORDINALITY" : ""),
                          op->outputs);
    case OP_WITH_ROWS:
        return item_block(writer, psprintf("%sw%d", origin_mark(op->location), op->with->number),
                          op->outputs);
    case OP_IMAGE:
    case OP_JOIN:
        return join_block(writer, op);
    case OP_SELECT:
        return select_block(writer, op);
    case OP_PROJECT:
        return binding_block(writer, op, STAGE_GROUPED, STAGE_PROJECTED);
    case OP_GROUP:
        return group_block(writer, op);
    case OP_DISTINCT:
        return distinct_block(writer, op);
    case OP_SORT:
        return sort_block(writer, op);
    case OP_LIMIT:
        return limit_block(writer, op);
    case OP_UNION:
    case OP_INTERSECT:
    case OP_EXCEPT:
        return set_block(writer, op);
    case OP_WITH:
        return with_block(writer, op);
    default:
        elog(ERROR, "operator %d was not unfolded", op->kind);
    }
}

char *query_sql(Writer *writer, const Op *op, const List *columns)
{
    Block *block = op_block(writer, op);

    /* Leaving a column out of DISTINCT, or leaving out a function's rows, would change the rows. */
    if (block->stage >= STAGE_PROJECTED && !same_variables(block->variables, columns))
        block = wrap(writer, block);
    return block_text(block, columns);
}

char *from_sql(Writer *writer, const Op *op)
{
    Block *block = input_block(writer, op, STAGE_FROM);

    return join_texts((block->where ? wrap(writer, block) : block)->from, ", ");
}

char *rows_sql(Writer *writer, const Op *op, const List *exprs)
{
    Block *block = input_block(writer, op, STAGE_FROM);

    return select_text(block, list_make1(exprs_sql(writer, exprs)));
}
