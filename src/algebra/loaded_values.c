/* Reads loaded properties from triples, and turns tests of their texts into tests of ids. */
#include "algebra/individuals.h"

#include "algebra/measure.h"
#include "graph/dictionary.h"
#include "graph/own_concepts.h"
#include "loaded/individuals.h"

bool step_is_loaded(const OntoExpr *step)
{
    return step->kind == EXPR_PROPERTY && property_get(step->property)->is_loaded;
}

static OntoExpr *call(const char *function, Oid result, OntoExpr *argument)
{
    return expr_strict_call(function, sql_type(result), list_make1(argument));
}

static OntoExpr *term_of(OntoExpr *id)
{
    return call("ontodb.term_of", term_type(), id);
}

static LoadedValues all_values(const OntoExpr *step, const char *name)
{
    LoadedValues values = {.op = op_new(OP_TRIPLES, NIL),
                           .subject = variable_new("s", sql_type(INT8OID)),
                           .object = variable_new(name, sql_type(INT8OID))};

    values.op->predicate = concept_term(step->property);
    values.op->bindings = list_make2(binding_new(values.subject, expr_column("s", INT8OID)),
                                     binding_new(values.object, expr_column("o", INT8OID)));
    if (step->text != NULL) {
        OntoExpr *tag =
            call("ontodb.term_lang", term_type(), term_of(expr_variable(values.object)));

        values.op = op_select(values.op, expr_equals(call("ontodb.term_text", TEXTOID, tag),
                                                     expr_constant(TEXTOID, step->text)));
    }
    return values;
}

/* The values of a functional property are all equal, so the first in the dictionary serves. */
LoadedValues loaded_values(const OntoExpr *step, const char *subject_name)
{
    const Property *property = property_get(step->property);
    LoadedValues values =
        all_values(step, psprintf("%s.%s", subject_name, property->declared_name));

    values.is_single = property_is_functional(property);
    if (!values.is_single)
        return values;

    LoadedValues others = all_values(step, "other");
    OntoExpr *has_earlier = expr_new(EXPR_EXISTS, sql_type(BOOLOID), NIL);
    has_earlier->query = op_select(
        others.op,
        expr_and(expr_equals(expr_variable(others.subject), expr_variable(values.subject)),
                 expr_operator("<", BOOLOID, expr_variable(others.object),
                               expr_variable(values.object))));
    values.op = op_select(values.op, expr_not(has_earlier));
    return values;
}

static OntoExpr *text_of(const OntoExpr *step, OntoExpr *id)
{
    OntoExpr *value = call("ontodb.text_of", TEXTOID, id);

    value->meaning = step;
    return value;
}

OntoExpr *loaded_value(const OntoExpr *step, OntoExpr *object)
{
    static const struct {
        Oid type;
        const char *function;
    } readers[] = {
        {INT8OID, "ontodb.term_as_bigint"},     {FLOAT8OID, "ontodb.term_as_float8"},
        {NUMERICOID, "ontodb.term_as_numeric"}, {BOOLOID, "ontodb.term_as_boolean"},
        {DATEOID, "ontodb.term_as_date"},       {TIMESTAMPOID, "ontodb.term_as_timestamp"}};

    if (step->type.class_id != NO_ELEMENT)
        return object;
    for (size_t i = 0; i < lengthof(readers); i++)
        if (readers[i].type == step->type.sql)
            return call(readers[i].function, step->type.sql, term_of(object));
    return text_of(step, object);
}

OntoExpr *individual_step(const OntoExpr *step, OntoExpr *id)
{
    if (step->kind == EXPR_IRI)
        return text_of(step, id);
    return expr_strict_call("ontodb.individual_class", step->type, list_make1(id));
}

static bool is_text_of_id(const OntoExpr *expr)
{
    return expr->kind == EXPR_CALL && expr->meaning != NULL &&
           same_text(expr->text, "ontodb.text_of");
}

static bool is_collation(const OntoExpr *expr)
{
    return expr->kind == EXPR_COLLATE;
}

/* A subquery runs once, where a call would for every row. */
static OntoExpr *computed_once(OntoExpr *value)
{
    Variable *result = variable_new("id", value->type);

    return expr_scalar_query(
        op_project(op_new(OP_UNIT, NIL), list_make1(binding_new(result, value))), result);
}

/* A constant lets the planner use the statistics of that very id. */
static OntoExpr *id_named(OntoExpr *name)
{
    if (name->kind == EXPR_CONSTANT && name->text != NULL) {
        Term term = term_iri(name->text);
        TermId id = dictionary_find(&term);

        if (id_is_of_dictionary(id))
            return expr_id(id);
    }
    return computed_once(call("ontodb.id_named", INT8OID, name));
}

static OntoExpr *equal_on_ids(const OntoExpr *value, OntoExpr *fixed, bool is_list)
{
    OntoExpr *id = expr_arg(value, 0);

    if (value->meaning->kind == EXPR_IRI && !is_list)
        return expr_equals(id, id_named(fixed));

    OntoExpr *ids = call("ontodb.ids_with_text", INT8ARRAYOID, fixed);
    return expr_equals_any(id, expr_cast(computed_once(ids), INT8ARRAYOID));
}

OntoExpr *test_on_ids(OntoExpr *test)
{
    bool is_list = test->kind == EXPR_QUANTIFIED;

    if ((test->kind != EXPR_OPERATOR && !is_list) || test->all || !same_text(test->text, "=") ||
        list_length(test->args) != 2)
        return test;
    for (int side = 0; side < (is_list ? 1 : 2); side++) {
        OntoExpr *fixed = expr_arg(test, 1 - side);

        if (is_text_of_id(expr_arg(test, side)) && expr_is_fixed(fixed) &&
            fixed->type.sql == (is_list ? TEXTARRAYOID : TEXTOID) &&
            !expr_contains(fixed, is_collation))
            return equal_on_ids(expr_arg(test, side), fixed, is_list);
    }
    return test;
}
