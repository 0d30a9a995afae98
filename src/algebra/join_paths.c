/*
 * Turns each step of a path into an OntoImage on the FROM item that the path starts from. Paths
 * with a common prefix share its images. A path that starts elsewhere becomes a subquery.
 */
#include "algebra/passes.h"

#include "catalog/loaded.h"

#include "loaded/individuals.h"
#include "algebra/individuals.h"
#include "catalog/hierarchy.h"
#include "catalog/ontology.h"

typedef struct Image {
    Variable *subject;
    Op *target;
    bool is_shared;
} Image;

/* The join that gives a loaded property's values. */
typedef struct ValueJoin {
    const Variable *subject;
    const OntoExpr *step;
    Variable *object;
} ValueJoin;

typedef struct Paths {
    Tree *tree;
    List *images;
    List *value_joins;
} Paths;

static Variable *target_key(const Op *target)
{
    return ((Binding *)linitial(target->bindings))->variable;
}

/* Only typed instances have values of OntoQL's own properties. */
static bool reaches_individuals(const OntoExpr *step)
{
    return step->kind != EXPR_ATTRIBUTE && step->kind != EXPR_PROPERTY &&
           class_may_have_individuals(step->class_id);
}

static Op *new_target(const OntoExpr *step, const char *name)
{
    Op *target;
    Variable *value;

    if (step->kind != EXPR_ATTRIBUTE) {
        target = op_ext(step->class_id, false, class_get(step->class_id)->declared_name);
        target->has_individuals = reaches_individuals(step);
        return target;
    }
    target = op_new(OP_ATTRIBUTE, NIL);
    target->attribute = step->attribute;
    target->language = step->text;
    value = variable_new(psprintf("%s.#%s", name, step->attribute->name), step->type);
    value->null_with = variable_new("element", sql_type(INT8OID));
    target->bindings = list_make2(binding_new(value->null_with, NULL), binding_new(value, NULL));
    return target;
}

static Variable *read_target(Op *target, const OntoExpr *step)
{
    if (step->kind == EXPR_ATTRIBUTE)
        return ((Binding *)lsecond(target->bindings))->variable;
    return ext_read(target, step);
}

static bool target_serves(const Op *target, const OntoExpr *step)
{
    if (step->kind == EXPR_ATTRIBUTE)
        return target->kind == OP_ATTRIBUTE && target->attribute->id == step->attribute->id &&
               same_text(target->language, step->text);
    return target->kind == OP_EXT && target->class_id == step->class_id &&
           target->has_individuals == reaches_individuals(step);
}

static void join_to_range(Variable *subject, Op *target)
{
    Op *range = subject->range;
    Op *image = op_new(OP_IMAGE, list_make2(op_input(range, 0), target));
    OntoExpr *match = expr_equals(expr_variable(target_key(target)), expr_variable(subject));

    if (range->keeps_order) {
        /* A limit makes PostgreSQL look each row up in turn, where a hash join would reorder. */
        Op *one = op_new(OP_LIMIT, list_make1(op_select(target, match)));

        one->limit = expr_id(1);
        lsecond(image->inputs) = one;
        image->lateral = true;
    } else {
        image->condition = match;
    }
    range->inputs = list_make1(image);
    target_key(target)->null_with = subject;
    each(Binding, binding, target->bindings)
        binding->variable->range = range;
}

static Op *image_target(Paths *paths, Variable *subject, const OntoExpr *step)
{
    Image *image;

    each(Image, known, paths->images) {
        if (known->subject != subject || !target_serves(known->target, step))
            continue;
        if (!known->is_shared)
            note_rewrite(paths->tree, "share path: one join serves the steps from %s",
                         subject->name);
        known->is_shared = true;
        return known->target;
    }
    image = new_zeroed(Image);
    image->subject = subject;
    image->target = new_target(step, subject->name);
    paths->images = lappend(paths->images, image);
    join_to_range(subject, image->target);
    return image->target;
}

static OntoExpr *step_as_subquery(const OntoExpr *step)
{
    Op *target = new_target(step, "step");
    Variable *value = read_target(target, step);
    OntoExpr *match = expr_equals(expr_variable(target_key(target)), expr_arg(step, 0));

    return expr_scalar_query(op_select(target, match), value);
}

/* Every instance of the OP_EXT is one of the step's class, so the step needs no join. */
static bool reads_own_row(const Variable *subject, const OntoExpr *step)
{
    return step->kind != EXPR_ATTRIBUTE && subject->ext != NULL &&
           class_is_under(subject->ext->class_id, step->class_id);
}

/* Unlike an image, the join of a property with several values counts even if nothing reads it. */
static Variable *join_values(Paths *paths, Variable *subject, const OntoExpr *step)
{
    each(ValueJoin, known, paths->value_joins) {
        if (known->subject == subject && known->step->property == step->property &&
            same_text(known->step->text, step->text))
            return known->object;
    }

    LoadedValues values = loaded_values(step, subject->name);
    Op *range = subject->range;
    Op *join = op_join(JOIN_LEFT, op_input(range, 0), values.op,
                       expr_equals(expr_variable(values.subject), expr_variable(subject)));
    ValueJoin *made = palloc(sizeof(ValueJoin));
    *made = (ValueJoin){subject, step, values.object};
    paths->value_joins = lappend(paths->value_joins, made);
    if (values.is_single)
        join->kind = OP_IMAGE;
    range->inputs = list_make1(join);
    values.object->range = range;
    values.object->null_with = subject;
    return values.object;
}

static OntoExpr *loaded_object(Paths *paths, const OntoExpr *step)
{
    OntoExpr *subject = expr_arg(step, 0);

    if (subject->variable != NULL && subject->variable->range != NULL)
        return expr_variable(join_values(paths, subject->variable, step));

    LoadedValues values = loaded_values(step, "step");
    return expr_scalar_query(
        op_select(values.op, expr_equals(expr_variable(values.subject), subject)), values.object);
}

/* SPARQL's typed instances, and the targets of writes, have their own rows at hand. */
static bool follows_from_id(const OntoExpr *step)
{
    const Variable *subject = expr_arg(step, 0)->variable;

    if (step->kind != EXPR_IRI && step->kind != EXPR_BASIS_CLASS)
        return false;
    if (subject != NULL && subject->ext != NULL)
        return subject->ext->has_individuals;
    return reaches_individuals(step) || class_is_open(step->class_id);
}

static void replace_step(OntoExpr **place, void *context)
{
    const OntoExpr *step = *place;
    Variable *subject;

    if (!expr_is_step(step) || step->args == NIL) {
        *place = test_on_ids(*place);
        return;
    }
    subject = expr_arg(step, 0)->variable;
    if (step_is_loaded(step))
        *place = loaded_value(step, loaded_object(context, step));
    else if (follows_from_id(step))
        *place = individual_step(step, expr_arg(step, 0));
    else if (subject != NULL && reads_own_row(subject, step))
        *place = expr_variable(ext_read(subject->ext, step));
    else if (subject != NULL && subject->range != NULL)
        *place = expr_variable(read_target(image_target(context, subject, step), step));
    else
        *place = step_as_subquery(step);
    (*place)->location = step->location;
}

void join_paths(Tree *tree)
{
    Paths paths = {.tree = tree};

    op_walk_exprs(tree->root, replace_step, &paths);
}
