/* Follows a variable down to the leaf that yields it, and guesses at rows from the leaves up. */
#include "algebra/searching.h"

#include "algebra/triple_leaves.h"
#include "graph/triple_sources.h"
#include "segment/estimate.h"
#include "storage/sources.h"

#include "utils/float.h"

static const OntoExpr *value_of_variable(const Op *op, const Variable *variable)
{
    each(Binding, binding, op->bindings) {
        if (binding->variable == variable)
            return binding->value;
    }
    return NULL;
}

static bool is_indexed_every_way(const Op *op)
{
    return op->kind == OP_TRIPLES || op->kind == OP_MEMBERS ||
           (op->kind == OP_SCAN && same_text(op->relation.name, "cluster_classes"));
}

/* Whether a join with it costs little for each row of the other side. */
static bool follows_cheaply(const Op *op)
{
    return is_indexed_every_way(op) ||
           (op->kind == OP_FUNCTION && expr_contains(op->condition, expr_is_variable));
}

static bool has_index_on_oid(const Op *ext)
{
    each(Extent, extent, ext->extents) {
        if (extent->relation->kind == RELATION_MAPPED)
            return false;
    }
    return ext->inputs == NIL;
}

bool is_searchable_by(const Op *op, const Variable *variable)
{
    const OntoExpr *value = value_of_variable(op, variable);

    check_recursion();
    switch (op->kind) {
    case OP_EMPTY:
        return true;
    case OP_EXT:
        return value != NULL && value->kind == EXPR_INSTANCE && has_index_on_oid(op);
    case OP_SCAN:
        if (value != NULL && same_text(op->relation.name, "ontology_triples"))
            return same_text(value->text, "s");
        return value != NULL && is_indexed_every_way(op);
    case OP_PROJECT:
        return value != NULL &&
               (value->kind == EXPR_CONSTANT ||
                (expr_is_variable(value) && is_searchable_by(op_input(op, 0), value->variable)));
    case OP_JOIN:
        return op->join == JOIN_INNER &&
               ((is_searchable_by(op_input(op, 0), variable) && follows_cheaply(op_input(op, 1))) ||
                (follows_cheaply(op_input(op, 0)) && is_searchable_by(op_input(op, 1), variable)));
    case OP_SELECT:
    case OP_DISTINCT:
    case OP_UNION:
        each(Op, input, op->inputs) {
            if (!is_searchable_by(input, variable))
                return false;
        }
        return true;
    default:
        return value != NULL && is_indexed_every_way(op);
    }
}

Variable *variable_fixed_by(const OntoExpr *condition)
{
    bool is_equality = (condition->kind == EXPR_OPERATOR || condition->kind == EXPR_QUANTIFIED) &&
                       same_text(condition->text, "=") && list_length(condition->args) == 2;

    for (int side = 0; is_equality && side < 2; side++) {
        if (expr_is_variable(expr_arg(condition, side)) &&
            !expr_contains(expr_arg(condition, 1 - side), expr_is_variable))
            return expr_arg(condition, side)->variable;
    }
    return NULL;
}

static double triple_rows(const Op *leaf)
{
    const IdList one = {.count = 1, .ids = unconstify(int64 *, &leaf->predicate)};

    return triple_tables_rows(
        leaf->in_named_graphs ? list_make1(unconstify(TripleTable *, quad_table()))
                              : leaf_tables(leaf),
        &(Pattern){.ids[COLUMN_P] = leaf->predicate != NO_TERM ? &one : leaf->predicates});
}

double stored_triples_at_a_guess(void)
{
    return triple_tables_rows(
        lappend(triple_tables(NO_TERM, NO_TERM), unconstify(TripleTable *, quad_table())),
        &(Pattern){0});
}

double rows_at_a_guess(const Op *op)
{
    double rows = op->kind == OP_UNION ? 0 : get_float8_infinity();

    check_recursion();
    switch (op->kind) {
    case OP_TRIPLES:
        return triple_rows(op);
    case OP_MEMBERS:
        return estimate_members(op->clusters);
    case OP_VALUES:
        return list_length(op->rows);
    case OP_UNIT:
    case OP_EMPTY:
    case OP_FUNCTION:
    case OP_WITH_ROWS:
    case OP_LIMIT:
        return 1;
    default:
        break;
    }
    each(OntoExpr, test, op->kind == OP_SELECT ? expr_conjuncts(op->condition) : NIL) {
        if (variable_fixed_by(test) != NULL)
            return 1;
    }
    each(Op, input, op->inputs) {
        if (op->kind == OP_UNION)
            rows += rows_at_a_guess(input);
        else if (each_index(input) == 0 || (op->kind == OP_JOIN && op->join == JOIN_INNER))
            rows = fmin(rows, rows_at_a_guess(input));
    }
    return rows;
}
