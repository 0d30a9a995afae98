/* Drops an extent that cannot satisfy a condition, because it lacks a property that is tested. */
#include "algebra/passes.h"

#include "storage/sources.h"

/* The question: can the condition hold for a row of this extent? */
typedef struct Trial {
    const Op *ext;
    const Extent *extent;
} Trial;

static bool variable_is_null(const Variable *variable, const Trial *trial)
{
    for (; variable != NULL; variable = variable->null_with) {
        each(Binding, binding, trial->ext->bindings) {
            if (binding->variable == variable && binding->value->kind == EXPR_PROPERTY)
                return extent_source(trial->extent, binding->value->property) == NULL;
        }
    }
    return false;
}

static bool is_null(const OntoExpr *expr, const Trial *trial)
{
    check_recursion();
    if (expr->kind == EXPR_VARIABLE)
        return variable_is_null(expr->variable, trial);
    /* Over an empty collection, ANY and ALL are not NULL, whatever they compare. */
    if (!expr->is_strict || expr->kind == EXPR_QUANTIFIED || expr->aggregation != NULL)
        return false;
    each(OntoExpr, operand, expr->args) {
        if (is_null(operand, trial))
            return true;
    }
    return false;
}

static bool is_never_true(const OntoExpr *expr, const Trial *trial)
{
    check_recursion();
    if (expr->kind == EXPR_AND || expr->kind == EXPR_OR) {
        each(OntoExpr, operand, expr->args) {
            if (is_never_true(operand, trial) == (expr->kind == EXPR_AND))
                return expr->kind == EXPR_AND;
        }
        return expr->kind == EXPR_OR;
    }
    if (expr->kind == EXPR_QUANTIFIED)
        return (expr->query == NULL && is_null(expr_arg(expr, 1), trial)) ||
               (!expr->all && expr->is_strict && is_null(expr_arg(expr, 0), trial));
    if (expr->kind == EXPR_NOT && expr_arg(expr, 0)->kind == EXPR_IS &&
        same_text(expr_arg(expr, 0)->text, "NULL"))
        return is_null(expr_arg(expr_arg(expr, 0), 0), trial);
    return is_null(expr, trial);
}

static void narrow_ext(Op *ext, const OntoExpr *condition, Tree *tree)
{
    List *kept = NIL;

    /* A condition that an extent with no property may satisfy drops none. */
    if (!is_never_true(condition, &(Trial){ext, &(Extent){0}}))
        return;
    each(Extent, extent, ext->extents) {
        if (!is_never_true(condition, &(Trial){ext, extent})) {
            kept = lappend(kept, extent);
            continue;
        }
        ext->idle_extents = lappend(ext->idle_extents, extent);
        note_rewrite(tree, "drop extent: %s lacks a property that the filter needs",
                     class_get(extent->class_id)->declared_name);
    }
    ext->extents = kept;
}

/* Through an outer join too: the row of NULLs that a dropped row leaves is rejected as well. */
static void narrow(Op *op, const OntoExpr *condition, Tree *tree)
{
    check_recursion();
    if (op->kind == OP_EXT) {
        narrow_ext(op, condition, tree);
    } else if (op->kind == OP_JOIN || op->kind == OP_IMAGE || op->kind == OP_SELECT) {
        each(Op, input, op->inputs)
            narrow(input, condition, tree);
    }
}

static void use_condition(Op *op, void *context)
{
    if (op->condition == NULL)
        return;
    if (op->kind == OP_SELECT || op->kind == OP_UPDATE || op->kind == OP_DELETE ||
        (op->kind == OP_JOIN && op->join == JOIN_INNER)) {
        each(Op, input, op->inputs)
            narrow(input, op->condition, context);
    } else if (op->kind == OP_JOIN && op->join != JOIN_FULL) {
        narrow(op_input(op, op->join == JOIN_LEFT ? 1 : 0), op->condition, context);
    }
}

void drop_extents(Tree *tree)
{
    op_walk(tree->root, use_condition, tree);
}
