/* Translates grouping, aggregates and the solution modifiers (SPARQL 1.1 §18.2.4 and §18.2.5). */
#include "sparql/translate.h"

#include "base/limits.h"
#include "base/parsing.h"
#include "rdf/builtins.h"

List *projected_names(const SparqlQuery *query)
{
    List *names = NIL;

    each(SparqlBinding, binding, query->projection)
        names = lappend(names, pstrdup(binding->variable->variable));
    return names;
}

static OntoExpr *whole_solution(const Solutions *solutions)
{
    List *values = list_make1(expr_boolean(true));

    each(Slot, slot, solutions->slots)
        values = lappend(values, slot->value);
    return expr_new(EXPR_ROW, sql_type(RECORDOID), values);
}

static OntoExpr *translate_aggregate(Translator *translator, const Solutions *solutions,
                                     const SparqlExpr *ast)
{
    OntoExpr *value = ast->args ? translate_expr(translator, solutions->slots, linitial(ast->args))
                      : ast->distinct ? whole_solution(solutions)
                                      : NULL;
    bool is_count = same_text(ast->name, "COUNT");
    OntoExpr *call = is_count
                         ? expr_call("count", sql_type(INT8OID), value ? list_make1(value) : NIL)
                         : expr_call(builtin_aggregate(ast->name), term_value_type(),
                                     list_make1(as_term(value)));

    call->aggregation = new_zeroed(Aggregation);
    call->aggregation->star = value == NULL;
    call->aggregation->distinct = ast->distinct;
    if (same_text(ast->name, "GROUP_CONCAT")) {
        Term separator = term_literal(ast->separator, NULL, NULL);

        call->args = lappend(call->args, term_constant(&separator));
    }
    return is_count ? term_call("ontodb.to_term", list_make1(call)) : call;
}

/* The input of a grouping, and the slots that its groups have. */
typedef struct Grouping {
    const SparqlQuery *query;
    Solutions input;
    List *slots;
} Grouping;

/* In HAVING and ORDER BY, a variable that is not a key stands for its SAMPLE. */
static bool is_sampled(const Grouping *grouping, const SparqlExpr *ast)
{
    const char *name = ast->kind == SPARQL_NODE ? ast->node->variable : NULL;

    if (name == NULL || find_slot(grouping->slots, name) != NULL)
        return false;
    each(SparqlBinding, binding, grouping->query->projection) {
        if (same_text(binding->variable->variable, name))
            return false;
    }
    return find_slot(grouping->input.slots, name) != NULL;
}

static void add_aggregates(Translator *translator, Grouping *grouping, SparqlExpr *ast)
{
    const SparqlExpr *call = ast;

    check_recursion();
    if (is_sampled(grouping, ast))
        call =
            NODE(SparqlExpr, .kind = SPARQL_AGGREGATE, .name = "SAMPLE", .args = list_make1(ast));
    if (call->kind != SPARQL_AGGREGATE) {
        each(SparqlExpr, operand, ast->args)
            add_aggregates(translator, grouping, operand);
        return;
    }
    if (list_length(grouping->slots) >= MAX_RESULT_COLUMNS)
        error_at(ast->location, ERRCODE_TOO_MANY_COLUMNS,
                 errmsg("a query can have at most %d keys and aggregates", MAX_RESULT_COLUMNS));

    const char *name = fresh_variable(translator)->variable;

    grouping->slots =
        lappend(grouping->slots,
                slot_new(name, translate_aggregate(translator, &grouping->input, call), false));
    translator->aggregates = lappend(translator->aggregates, NODE(Aggregate, ast, name));
}

static List *with_aggregates(Translator *translator, Grouping grouping)
{
    each(SparqlBinding, binding, grouping.query->projection) {
        if (binding->expr != NULL)
            add_aggregates(translator, &grouping, binding->expr);
    }
    each(SparqlExpr, condition, grouping.query->having)
        add_aggregates(translator, &grouping, condition);
    each(SparqlOrder, order, grouping.query->order)
        add_aggregates(translator, &grouping, order->expr);
    return grouping.slots;
}

static Solutions grouped(Translator *translator, const SparqlQuery *query, Solutions input)
{
    Op *group = op_new(OP_GROUP, list_make1(input.op));
    List *slots = NIL;

    each(SparqlBinding, key, query->group_by) {
        OntoExpr *value = translate_expr(translator, input.slots, key->expr);
        const char *name = key->variable ? key->variable->variable : NULL;
        const Slot *source = key->expr->kind == SPARQL_NODE && name
                                 ? find_slot(input.slots, key->expr->node->variable)
                                 : NULL;
        Variable *variable;

        value = is_id(value) ? value : as_term(value);
        variable = variable_new(psprintf("?%s", name ? name : "key"), sql_type(value->type.sql));
        group->bindings = lappend(group->bindings, binding_new(variable, value));
        if (name != NULL && find_slot(slots, name) == NULL)
            slots = lappend(slots,
                            slot_new(name, expr_variable(variable), source && source->is_certain));
        if (name != NULL && find_slot(input.slots, name) == NULL)
            input.slots = lappend(list_copy(input.slots), slot_new(name, value, false));
    }
    slots = with_aggregates(translator, (Grouping){query, input, slots});
    /* With no aggregate and no key, SQL would not make the one group. */
    if (query->group_by == NIL && slots == NIL)
        return no_bindings();
    return projected((Solutions){group, slots});
}

static List *sort_keys(const SparqlQuery *query, const List *key_slots)
{
    List *keys = NIL;

    each(SparqlOrder, order, query->order) {
        SortKey *key = sort_key_new(((Slot *)list_nth(key_slots, each_index(order)))->value);

        key->descending = order->descending;
        key->nulls_first = !order->descending;
        keys = lappend(keys, key);
    }
    return keys;
}

static Op *sorted_by(Op *input, List *keys)
{
    Op *sort = op_new(OP_SORT, list_make1(input));

    sort->keys = keys;
    return sort;
}

/* Of equal solutions the first in order is kept, since the order may read what is not projected. */
static Op *distinct_in_order(Op *rows, const List *visible, const List *order)
{
    Op *distinct = op_new(OP_DISTINCT, list_make1(rows));

    each(Slot, slot, order ? visible : NIL)
        distinct->keys = lappend(distinct->keys, sort_key_new(slot->value));
    if (distinct->keys != NIL) {
        distinct->inputs = list_make1(sorted_by(rows, list_concat_copy(distinct->keys, order)));
        distinct->follows_sort = true;
    }
    return distinct;
}

static Solutions modified(Translator *translator, const SparqlQuery *query, Solutions input,
                          const List *variables)
{
    Solutions result = {input.op, NIL};
    List *order;
    int width;

    each(char, name, variables) {
        Slot *slot = find_slot(input.slots, name);

        if (slot != NULL && find_slot(result.slots, name) == NULL)
            result.slots = lappend(result.slots, slot);
    }
    width = list_length(result.slots);
    if (query->order == NIL && !query->distinct)
        return result;
    each(SparqlOrder, key, query->distinct && width == 0 ? NIL : query->order) {
        OntoExpr *value = as_term(translate_expr(translator, input.slots, key->expr));

        result.slots = lappend(
            result.slots,
            slot_new("order",
                     expr_strict_call("ontodb.term_order", sql_type(BYTEAOID), list_make1(value)),
                     false));
    }
    result = projected(result);
    order = list_length(result.slots) > width
                ? sort_keys(query, list_copy_tail(result.slots, width))
                : NIL;
    result.slots = list_truncate(result.slots, width);
    if (query->distinct)
        result.op = distinct_in_order(result.op, result.slots, order);
    if (order != NIL)
        result.op = sorted_by(result.op, order);
    return result;
}

Solutions translate_solutions(Translator *translator, const SparqlQuery *query,
                              const List *variables)
{
    List *outer_aggregates = translator->aggregates;

    translator->aggregates = NIL;

    Solutions solutions = translate_group(translator, query->where);

    if (query->is_grouped)
        solutions = grouped(translator, query, solutions);
    solutions = filtered(solutions, translate_filters(translator, solutions.slots, query->having));
    if (query->values != NULL)
        solutions = joined(solutions, translate_values(translator, query->values));
    each(SparqlBinding, binding, query->projection) {
        if (binding->expr != NULL)
            solutions =
                bind_expression(translator, solutions, binding->variable->variable, binding->expr);
    }
    solutions = modified(translator, query, solutions, variables);
    translator->aggregates = outer_aggregates;
    if (query->limit >= 0 || query->offset > 0) {
        solutions.op = op_new(OP_LIMIT, list_make1(solutions.op));
        solutions.op->limit = query->limit >= 0 ? expr_id(query->limit) : NULL;
        solutions.op->offset = query->offset > 0 ? expr_id(query->offset) : NULL;
    }
    return solutions;
}
