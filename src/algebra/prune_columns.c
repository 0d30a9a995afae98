/* Reads only the columns that are used, and drops the images from which nothing is read. */
#include "algebra/passes.h"

#include "catalog/ontology.h"

static void mark_op(Op *op, bool needs_all);

static void mark_variables(const List *variables)
{
    each(Variable, variable, variables)
        variable->used = true;
}

static void mark_expr(OntoExpr **place, void *context)
{
    OntoExpr *expr = *place;

    if (expr->variable != NULL)
        expr->variable->used = true;
    expr_visit_operands(expr, mark_expr, NULL);
    if (expr->query != NULL) {
        mark_variables(expr->columns);
        mark_op(expr->query, false);
    }
}

static bool bindings_are_optional(const Op *op)
{
    return op->kind == OP_EXT || op->kind == OP_TRIPLES || op->kind == OP_MEMBERS ||
           op->kind == OP_SCAN || op->kind == OP_PROJECT;
}

static bool image_is_read(const Op *image)
{
    const Op *target = op_input(image, 1);

    while (target->kind == OP_LIMIT || target->kind == OP_SELECT)
        target = op_input(target, 0);
    each(Variable, variable,
         target->bindings ? binding_variables(target->bindings) : target->outputs) {
        if (variable->used)
            return true;
    }
    return false;
}

static void mark_own_exprs(Op *op, bool needs_all)
{
    List *bindings = op->bindings;

    if (!bindings_are_optional(op)) {
        op_visit_exprs(op, mark_expr, NULL);
        return;
    }
    each(Binding, binding, bindings) {
        if (needs_all || expr_contains(binding->value, expr_has_effect))
            binding->variable->used = true;
        if (binding->variable->used)
            mark_expr(&binding->value, NULL);
    }
}

/* From the top down, and right to left, so that each variable's readers come before it. */
static void mark_op(Op *op, bool needs_all)
{
    bool compares_rows = (op->kind == OP_DISTINCT && op->keys == NIL) || op->kind == OP_EXCEPT ||
                         op->kind == OP_INTERSECT || (op->kind == OP_UNION && !op->all);

    check_recursion();
    if (op->kind == OP_IMAGE && !needs_all && !image_is_read(op)) {
        mark_op(op_input(op, 0), false);
        return;
    }
    if (compares_rows || (needs_all && op->kind == OP_UNION))
        mark_variables(op->outputs);
    each(WithQuery, with, op->withs)
        mark_variables(with->columns);
    mark_own_exprs(op, needs_all);
    needs_all = op->kind == OP_DISTINCT ? compares_rows : needs_all && op->kind != OP_PROJECT;
    for (int i = list_length(op->inputs) - 1; i >= 0; i--)
        mark_op(op_input(op, i), needs_all && op->kind != OP_UNION);
}

static void note_columns(Op *ext, void *context)
{
    Tree *tree = context;
    int applicable = ext->kind == OP_EXT ? list_length(class_properties(ext->class_id)) : 0;
    int read = 0;

    each(Binding, binding, applicable > 0 ? ext->bindings : NIL)
        read += binding->value->kind == EXPR_PROPERTY;
    if (read < applicable)
        note_rewrite(tree, "prune columns: %d of the %d properties of %s are read", read,
                     applicable, class_get(ext->class_id)->declared_name);
}

static void sweep(Op *op, void *context)
{
    Tree *tree = context;
    List *kept = NIL;

    if (op->kind == OP_IMAGE && !image_is_read(op)) {
        note_rewrite(tree, "prune columns: an image that nothing reads");
        *op = *op_input(op, 0);
    } else if (bindings_are_optional(op)) {
        each(Binding, binding, op->bindings) {
            if (binding->variable->used)
                kept = lappend(kept, binding);
        }
        op->bindings = kept;
    } else if (op->kind == OP_UNION || op->kind == OP_EMPTY) {
        each(Variable, variable, op->outputs) {
            if (variable->used)
                kept = lappend(kept, variable);
        }
        op->outputs = kept;
    }
}

static void unmark(Op *op, void *context)
{
    each(Variable, variable, list_concat(binding_variables(op->bindings), op->outputs))
        variable->used = false;
}

void prune_columns(Tree *tree)
{
    op_walk(tree->root, unmark, NULL);
    mark_variables(tree->columns);
    mark_op(tree->root, false);
    op_walk(tree->root, sweep, tree);
    if (tree->is_traced)
        op_walk(tree->root, note_columns, tree);
}
