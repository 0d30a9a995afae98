/*
 * PostgreSQL looks the rows of a joined union up only if no branch has a filter of its own. Where
 * each branch is one scan, and one is of loaded data, the filters become a column, and the test of
 * that column is pushed back down by PostgreSQL.
 */
#include "algebra/passes.h"

#include "catalog/pg_class.h"
#include "utils/lsyscache.h"

/* NULL unless the branch only filters and projects one scan. */
static Op *scan_of(Op *branch)
{
    int projections = 0;

    for (;; branch = op_input(branch, 0)) {
        if (branch->condition != NULL && expr_contains(branch->condition, expr_has_effect))
            return NULL;
        each(Binding, binding, branch->bindings) {
            if (expr_contains(binding->value, expr_has_effect))
                return NULL;
        }
        if (branch->kind == OP_SCAN)
            return branch;
        if (branch->kind != OP_SELECT && (branch->kind != OP_PROJECT || ++projections > 1))
            return NULL;
    }
}

static bool is_worth_flattening(const Op *op)
{
    bool reads_loaded = false;

    if (op->kind != OP_UNION || !op->all)
        return false;
    each(Op, branch, op->inputs) {
        const Op *scan = scan_of(branch);

        if (scan == NULL || branch->kind != OP_PROJECT)
            return false;
        reads_loaded |= scan->condition != NULL && !scan->relation.is_mapped &&
                        get_rel_relkind(scan->relation.oid) == RELKIND_FOREIGN_TABLE;
    }
    return reads_loaded;
}

static void hoist_filters(Op *project, Variable *member)
{
    Op *scan = op_input(project, 0);
    OntoExpr *filter = NULL;

    for (; scan->kind == OP_SELECT; scan = op_input(scan, 0))
        filter = expr_and(scan->condition, filter);
    scan = op_copy_node(scan);
    if (scan->condition != NULL) {
        Variable *matches = variable_new("matches", sql_type(BOOLOID));

        scan->bindings = lappend(list_copy(scan->bindings), binding_new(matches, scan->condition));
        scan->condition = NULL;
        filter = expr_and(expr_variable(matches), filter);
    }
    project->inputs = list_make1(scan);
    project->bindings =
        lappend(project->bindings, binding_new(member, filter ? filter : expr_boolean(true)));
}

static void flatten_inputs(Op *join, void *tree)
{
    each(Op, input, join->kind == OP_JOIN ? join->inputs : NIL) {
        if (!is_worth_flattening(input))
            continue;

        Variable *member = variable_new("member", sql_type(BOOLOID));
        each(Op, branch, input->inputs)
            hoist_filters(branch, member);
        note_rewrite((Tree *)tree, "flatten union: its %d branches can be searched",
                     list_length(input->inputs));
        *input = *op_select(op_union(input->inputs, lappend(list_copy(input->outputs), member)),
                            expr_variable(member));
    }
}

void flatten_unions(Tree *tree)
{
    op_walk(tree->root, flatten_inputs, tree);
}
