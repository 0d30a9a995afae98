/*
 * Makes an OP_EXT that holds loaded individuals into a union: its stored instances, and then the
 * individuals that are not among those.
 */
#include "algebra/individuals.h"

#include "algebra/passes.h"
#include "catalog/hierarchy.h"
#include "entail/classified.h"
#include "graph/own_concepts.h"
#include "loaded/individuals.h"

Op *individuals_of(ElementId class_id, Variable **id)
{
    Op *individuals = classified_instances(concept_term(class_id), id);

    if (individuals == NULL) {
        individuals = op_members(concept_term(class_id), "individual");
        *id = linitial(binding_variables(individuals->bindings));
    }
    return individuals;
}

Op *ext_with_individuals(Op *ext)
{
    ext->has_individuals = class_may_have_individuals(ext->class_id);
    return ext;
}

static OntoExpr *holds(Op *rows, Variable *column, OntoExpr *id)
{
    OntoExpr *exists = expr_new(EXPR_EXISTS, sql_type(BOOLOID), NIL);

    exists->query = op_select(rows, expr_equals(expr_variable(column), id));
    return exists;
}

static Op *ext_individuals(const Op *ext, Variable **id)
{
    Op *individuals = individuals_of(ext->class_id, id);

    if (!ext->only)
        return individuals;
    return op_select(individuals, expr_equals(individual_step(expr_basis_class(ROOT_CLASS, NULL),
                                                              expr_variable(*id)),
                                              expr_id(ext->class_id)));
}

OntoExpr *is_individual_of(const Op *ext, OntoExpr *id)
{
    Variable *member;
    Op *individuals = ext_individuals(ext, &member);

    return holds(individuals, member, id);
}

/* An individual may be a typed instance of another class under the property's scope. */
static OntoExpr *typed_value(const Op *ext, Op **rows, Variable *id, const OntoExpr *step)
{
    ElementId scope = property_get(step->property)->scope;

    if (!ext->only && class_is_under(scope, ext->class_id))
        return expr_null(step->type);

    Op *typed = op_ext(scope, false, class_get(scope)->declared_name);
    *rows = op_new(OP_IMAGE, list_make2(*rows, typed));
    (*rows)->condition = expr_equals(expr_variable(ext_oid(typed)), expr_variable(id));
    return expr_variable(ext_read(typed, step));
}

static Op *individual_branch(const Op *ext)
{
    Variable *id;
    Op *rows = ext_individuals(ext, &id);
    List *bindings = NIL;

    if (ext->extents != NIL) {
        Op *typed = op_ext(ext->class_id, ext->only, "instance");

        rows = op_select(rows, expr_not(holds(typed, ext_oid(typed), expr_variable(id))));
    }
    each(Binding, binding, ext->bindings) {
        const OntoExpr *step = binding->value;
        OntoExpr *value = step->kind == EXPR_INSTANCE   ? expr_variable(id)
                          : step->kind == EXPR_PROPERTY ? typed_value(ext, &rows, id, step)
                                                        : individual_step(step, expr_variable(id));

        bindings = lappend(bindings, binding_new(binding->variable, value));
    }
    return op_project(rows, bindings);
}

typedef struct Renaming {
    Variable *from;
    Variable *to;
} Renaming;

static void rename_use(OntoExpr **place, void *context)
{
    const Renaming *renaming = context;

    if ((*place)->variable == renaming->from)
        (*place)->variable = renaming->to;
}

static void rename_yielded(Op *op, void *context)
{
    const Renaming *renaming = context;

    each(Binding, binding, op->bindings)
        if (binding->variable == renaming->from)
            binding->variable = renaming->to;
    each(Variable, output, op->outputs)
        if (output == renaming->from)
            lfirst(list_nth_cell(op->outputs, each_index(output))) = renaming->to;
}

/* With no extent and nothing else read, the individuals yield the oid itself, and joins stay flat.
 */
static bool yields_directly(Op *ext)
{
    if (ext->extents != NIL || list_length(ext->bindings) != 1)
        return false;

    Renaming renaming = {.to = ext_oid(ext)};
    Op *individuals = ext_individuals(ext, &renaming.from);
    op_walk(individuals, rename_yielded, &renaming);
    op_walk_exprs(individuals, rename_use, &renaming);
    *ext = *individuals;
    return true;
}

static void expand(Op *op, void *context)
{
    if (op->kind != OP_EXT || !op->has_individuals || yields_directly(op))
        return;

    Op *stored = op_copy_node(op);
    Op *loaded = individual_branch(op);
    stored->has_individuals = false;
    *op = stored->extents == NIL
              ? *loaded
              : *op_union(list_make2(stored, loaded), binding_variables(op->bindings));
}

void expand_individuals(Tree *tree)
{
    op_walk(tree->root, expand, NULL);
}
