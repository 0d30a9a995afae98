/* Binds what reads loaded individuals other than by a plain step. */
#include "ontoql/bind.h"

#include "algebra/individuals.h"
#include "catalog/loaded.h"

/* The join that gives the values of i.p, where p is a loaded property. */
typedef struct DynamicValue {
    const OntoExpr *subject;
    const Variable *property;
    Variable *object;
} DynamicValue;

OntoExpr *as_open_reference(OntoExpr *subject)
{
    if (!step_is_loaded(subject) || subject->type.sql != TEXTOID ||
        property_get(subject->property)->range->kind != DATATYPE_STRING)
        return subject;
    subject = expr_copy_node(subject);
    subject->type = (ValueType){.sql = INT8OID, .class_id = ROOT_CLASS};
    return subject;
}

Op *bind_loaded_collection(Binder *binder, const AstFrom *ast, const OntoExpr *step,
                           const char *name)
{
    const char *item = ast->alias ? ast->alias->text : name;
    LoadedValues values = loaded_values(step, "item");
    Op *rows = op_select(values.op, expr_equals(expr_variable(values.subject), expr_arg(step, 0)));
    BoundQuery relation = {rows, list_make1(values.object), list_make1(pstrdup(item))};

    if (ast->with_ordinality)
        error_at(ast->location, ERRCODE_FEATURE_NOT_SUPPORTED,
                 errmsg("WITH ORDINALITY is not supported on a loaded property"),
                 errdetail("Its values are in no order."));
    values.object->name = item;
    if (step->type.class_id != NO_ELEMENT)
        values.object->type = step->type;
    else
        relation = project_columns(
            rows, lappend(NIL, &(Column){item, loaded_value(step, expr_variable(values.object))}));

    Op *op = add_relation(binder, ast, name, relation);
    Range *range = llast(binder->scope->ranges);
    range->item = linitial(relation.variables);
    range->is_collection = true;
    return op;
}

Op *with_dynamic_individuals(Op *typed, Variable **item, OntoExpr *class_oid, bool only)
{
    Variable *either = variable_new((*item)->name, (*item)->type);
    Variable *individual = variable_new("individual", sql_type(INT8OID));
    OntoExpr *is_open = expr_strict_call("ontodb.class_may_have_individuals", sql_type(BOOLOID),
                                         list_make1(expr_copy_node(class_oid)));
    Op *loaded = op_function(expr_call("ontodb.class_individuals", individual->type,
                                       list_make2(expr_copy_node(class_oid), expr_boolean(only))),
                             list_make1(individual));

    typed = op_project(op_select(typed, expr_not(is_open)),
                       list_make1(binding_new(either, expr_variable(*item))));
    loaded = op_project(loaded, list_make1(binding_new(either, expr_variable(individual))));
    *item = either;
    return op_union(list_make2(typed, loaded), list_make1(either));
}

/* Of the FROM items that these two come from, the one that can read both; or NULL. */
static Range *later_range(const Binder *binder, const Variable *a, const Variable *b)
{
    for (const Scope *scope = binder->scope; scope != NULL; scope = scope->outer)
        for (int i = list_length(scope->ranges) - 1; i >= 0; i--) {
            Range *range = list_nth(scope->ranges, i);

            if (range->item == a || range->item == b)
                return range->item != NULL && range->item->range != NULL ? range : NULL;
        }
    return NULL;
}

static OntoExpr *dynamic_object(Binder *binder, OntoExpr *subject, Variable *property)
{
    const Range *own =
        subject->variable ? later_range(binder, subject->variable, subject->variable) : NULL;
    Range *range = own != NULL ? later_range(binder, subject->variable, property) : NULL;
    Variable *object = variable_new("object", sql_type(INT8OID));
    Op *objects =
        op_function(expr_call("ontodb.loaded_objects", object->type,
                              list_make2(expr_copy_node(subject), expr_variable(property))),
                    list_make1(object));

    if (range == NULL)
        return expr_scalar_query(objects, object);
    each(DynamicValue, known, range->dynamic_values)
        if (known->subject->variable == subject->variable && known->property == property)
            return expr_variable(known->object);

    DynamicValue *value = palloc(sizeof(DynamicValue));
    Op *from = range->item->range;
    Op *join = op_join(JOIN_LEFT, op_input(from, 0), objects, NULL);
    *value = (DynamicValue){subject, property, object};
    range->dynamic_values = lappend(range->dynamic_values, value);
    join->lateral = true;
    from->inputs = list_make1(join);
    return expr_variable(object);
}

OntoExpr *with_dynamic_loaded_value(Binder *binder, OntoExpr *typed, OntoExpr *subject,
                                    Variable *property)
{
    if (!any_concept_is_loaded())
        return typed;

    OntoExpr *loaded = expr_strict_call("ontodb.text_of", typed->type,
                                        list_make1(dynamic_object(binder, subject, property)));
    return expr_call("COALESCE", typed->type, list_make2(loaded, typed));
}
