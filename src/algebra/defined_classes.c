/*
 * Makes an OP_EXT with defined classes below it into a union: its stored instances, and then those
 * of each definition that no earlier branch has given.
 */
#include "algebra/passes.h"

#include "algebra/individuals.h"
#include "storage/sources.h"

static Variable *supplied_variable(const DefinedPart *part, const OntoExpr *step)
{
    each(Binding, supplied, part->supplied) {
        if (step->kind == EXPR_PROPERTY && supplied->value->property == step->property)
            return supplied->variable;
    }
    return NULL;
}

static OntoExpr *is_stored_in(const Op *ext, Op *base)
{
    IdList classes = {0};

    each(Extent, extent, ext->extents)
        ids_append(&classes, extent->class_id);
    return expr_equals_any(expr_variable(ext_read(base, expr_basis_class(base->class_id, NULL))),
                           expr_ids(&classes));
}

static OntoExpr *is_defined_by(const DefinedPart *part, Variable *oid)
{
    OntoExpr *exists = expr_new(EXPR_EXISTS, sql_type(BOOLOID), NIL);

    exists->query =
        op_select(part->query, expr_equals(expr_variable(part->oid), expr_variable(oid)));
    return exists;
}

/* The query may yield an instance twice; its first row supplies the values. */
static Op *join_supplied(const DefinedPart *part)
{
    Op *once = op_new(OP_DISTINCT, list_make1(part->query));

    once->keys = list_make1(sort_key_new(expr_variable(part->oid)));
    return op_join(JOIN_INNER, part->base, once,
                   expr_equals(expr_variable(ext_oid(part->base)), expr_variable(part->oid)));
}

static Op *part_branch(const Op *ext, const DefinedPart *part)
{
    Variable *oid = ext_oid(part->base);
    OntoExpr *is_new = ext->extents ? expr_not(is_stored_in(ext, part->base)) : NULL;
    List *bindings = NIL;
    bool is_supplying = false;

    each(Binding, binding, ext->bindings) {
        Variable *value = supplied_variable(part, binding->value);

        is_supplying |= value != NULL;
        if (value == NULL)
            value = ext_read(part->base, binding->value);
        bindings = lappend(bindings, binding_new(binding->variable, expr_variable(value)));
    }
    if (ext->has_individuals)
        is_new = expr_and(is_new, expr_not(is_individual_of(ext, expr_variable(oid))));
    each(DefinedPart, earlier, ext->defined) {
        if (earlier == part)
            break;
        is_new = expr_and(is_new, expr_not(is_defined_by(earlier, oid)));
    }
    if (is_supplying)
        return op_project(op_select(join_supplied(part), is_new), bindings);
    return op_project(op_select(part->base, expr_and(is_defined_by(part, oid), is_new)), bindings);
}

static void expand(Op *op, Tree *tree)
{
    List *parts = op->defined;
    List *branches = NIL;
    Op *stored;

    check_recursion();
    if (op->kind != OP_EXT || parts == NIL)
        return;
    note_rewrite(tree, "expand defined class: %s", class_get(op->class_id)->declared_name);
    stored = op_copy_node(op);
    stored->defined = stored->inputs = NIL;
    if (stored->extents != NIL || stored->has_individuals)
        branches = list_make1(stored);
    each(DefinedPart, part, parts)
        branches = lappend(branches, part_branch(op, part));
    *op = *op_union(branches, binding_variables(op->bindings));
    each(DefinedPart, part, parts)
        expand(part->base, tree);
}

static void collect(Op *op, void *context)
{
    List **exts = context;

    if (op->kind == OP_EXT && op->defined != NIL)
        *exts = lcons(op, *exts);
}

void expand_defined_classes(Tree *tree)
{
    List *exts = NIL;

    /* Parents first: a part's base must learn all that is read from it before it is expanded. */
    op_walk(tree->root, collect, &exts);
    each(Op, ext, exts)
        expand(ext, tree);
}
