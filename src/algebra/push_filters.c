/*
 * Pushes a filter into the branches of the union just below it. A union that is joined is left
 * whole: PostgreSQL looks rows up by index only in branches that have no filter of their own.
 */
#include "algebra/passes.h"

static bool must_stay(const OntoExpr *expr)
{
    return expr->is_volatile || expr->query != NULL;
}

static void push_into_union(Op *select, Tree *tree)
{
    Op *input = op_input(select, 0);
    OntoExpr *pushed = NULL;
    OntoExpr *staying = NULL;
    List *branches = NIL;

    if (!expr_contains(select->condition, must_stay)) {
        pushed = select->condition;
    } else {
        each(OntoExpr, conjunct, expr_conjuncts(select->condition)) {
            OntoExpr **side = expr_contains(conjunct, must_stay) ? &staying : &pushed;

            *side = expr_and(*side, conjunct);
        }
    }
    if (pushed == NULL)
        return;
    note_rewrite(tree, "push filter: into the %d branches of a union", list_length(input->inputs));
    each(Op, branch, input->inputs)
        branches = lappend(branches, op_select(branch, pushed));
    *select = *op_select(op_union(branches, input->outputs), staying);
}

/* PostgreSQL scans foreign tables asynchronously only in branches that it can flatten. */
static bool reads_mapped_relation(const Op *op)
{
    each(Op, branch, op->inputs) {
        if (branch->kind == OP_SCAN && branch->relation.is_mapped)
            return true;
    }
    return false;
}

static void push_filter(Op *op, void *context)
{
    Op *input;

    if (op->kind != OP_SELECT || op->is_membership)
        return;
    input = op_input(op, 0);
    if (input->kind == OP_SELECT && input->is_membership) {
        op->condition = expr_and(input->condition, op->condition);
        op->inputs = list_copy(input->inputs);
        input = op_input(op, 0);
    }
    if (input->kind == OP_UNION && input->all && !reads_mapped_relation(input))
        push_into_union(op, context);
}

void push_filters(Tree *tree)
{
    op_walk(tree->root, push_filter, tree);
}
