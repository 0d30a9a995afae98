/* Binds context-dependent properties: AT, UNNEST and their values. units/contexts.h has the format.
 */
#include "ontoql/bind.h"

static const Property *parameter_at(const Property *property, int index)
{
    return property_get(property->parameters.ids[index]);
}

char *context_example(const Property *property)
{
    StringInfo text = makeStringInfo();

    for (int i = 0; i < property->parameters.count; i++)
        appendStringInfo(text, "%s%s = ...", i > 0 ? ", " : "",
                         parameter_at(property, i)->declared_name);
    return psprintf("AT (%s)", text->data);
}

static int require_parameter(Binder *binder, const Property *property, const OntoName *name)
{
    ElementId found = property_find(property->scope, name, &binder->names);

    for (int i = 0; i < property->parameters.count; i++) {
        if (property->parameters.ids[i] == found) {
            record_mention(binder, name, found);
            return i;
        }
    }
    error_at(
        name->location, ERRCODE_UNDEFINED_COLUMN,
        errmsg("property \"%s\" does not depend on \"%s\"", property->declared_name, name->text),
        errhint("Its context is written %s.", context_example(property)));
}

/* In a search, a fraction given for an INT matches nothing, where a cast would round it. */
static OntoExpr *parameter_value(Binder *binder, const Property *parameter, const AstExpr *ast,
                                 bool is_search)
{
    OntoExpr *value = bind_expr(binder, ast);
    Datatype range = *parameter->range;

    if (is_search && range.kind == DATATYPE_INT)
        range.kind = DATATYPE_DECIMAL;
    return assignable(binder, value, &range, parameter->declared_name);
}

/* The values that AT gives, in the order of DEPENDS ON. */
static List *bind_context(Binder *binder, const Property *property, const AstExpr *at,
                          bool is_search)
{
    OntoExpr **values = palloc0(sizeof(OntoExpr *) * property->parameters.count);
    List *context = NIL;

    each(OntoName, name, at->names) {
        int index = require_parameter(binder, property, name);

        if (values[index] != NULL)
            error_at(name->location, ERRCODE_DUPLICATE_COLUMN,
                     errmsg("\"%s\" is given more than once", name->text));
        values[index] = parameter_value(binder, parameter_at(property, index),
                                        list_nth(at->args, each_index(name) + 1), is_search);
    }
    for (int i = 0; i < property->parameters.count; i++) {
        if (values[i] == NULL)
            error_at(at->location, ERRCODE_INVALID_PARAMETER_VALUE,
                     errmsg("the context of \"%s\" lacks \"%s\"", property->declared_name,
                            parameter_at(property, i)->declared_name),
                     errhint("It is written %s.", context_example(property)));
        context = lappend(context, values[i]);
    }
    return context;
}

static OntoExpr *key(const char *name)
{
    return expr_constant(TEXTOID, name);
}

static OntoExpr *json_object_of(List *keys_and_values)
{
    return expr_call("jsonb_build_object", sql_type(JSONBOID), keys_and_values);
}

static OntoExpr *context_object(const Property *property, const List *context)
{
    List *pairs = NIL;

    each(OntoExpr, value, context)
        pairs = lappend(
            lappend(pairs, key(parameter_at(property, each_index(value))->declared_name)), value);
    return json_object_of(pairs);
}

static OntoExpr *from_text(OntoExpr *text, const Datatype *datatype)
{
    ValueType type = datatype_value_type(datatype);
    OntoExpr *value = expr_cast(text, type.sql);

    value->type = type;
    return value;
}

OntoExpr *bind_at(Binder *binder, const AstExpr *ast)
{
    OntoExpr *values = bind_member(binder, linitial(ast->args));
    const Property *property = values->kind == EXPR_PROPERTY && values->meaning == NULL
                                   ? property_get(values->property)
                                   : property_get(values->type.dependent);
    OntoExpr *context;

    if (property == NULL || property->parameters.count == 0)
        error_at(ast->location, ERRCODE_WRONG_OBJECT_TYPE,
                 errmsg("AT needs a context-dependent property"),
                 errdetail("A new value takes a context only where it is written to one."));
    if (property->formula != NULL)
        return derived_value(binder, values, bind_context(binder, property, ast, false));
    context = context_object(property, bind_context(binder, property, ast, true));
    return from_text(
        expr_strict_call("ontodb.value_at", sql_type(TEXTOID), list_make2(values, context)),
        property->range);
}

static OntoExpr *bind_entry(Binder *binder, const Property *property, const AstExpr *ast)
{
    OntoExpr *value;

    if (ast->kind != AST_AT)
        error_at(ast->location, ERRCODE_DATATYPE_MISMATCH,
                 errmsg("a value of \"%s\" needs a context", property->declared_name),
                 errhint("Follow it with %s.", context_example(property)));
    value = assignable(binder, bind_expr(binder, linitial(ast->args)), property->range,
                       property->declared_name);
    return json_object_of(
        list_make4(key("value"), value, key("at"),
                   context_object(property, bind_context(binder, property, ast, false))));
}

static OntoExpr *bind_entries(Binder *binder, const Property *property, const List *asts)
{
    ValueType type = {.sql = JSONBOID, .dependent = property->id};
    List *entries = NIL;

    each(AstExpr, ast, asts)
        entries = lappend(entries, bind_entry(binder, property, ast));
    if (entries == NIL)
        return expr_null(type);
    return expr_strict_call("to_jsonb", type,
                            list_make1(expr_new(EXPR_ARRAY, sql_type(JSONBARRAYOID), entries)));
}

/* All the values of the property, as another instance has them or as plain jsonb. */
OntoExpr *assignable_contexts(Binder *binder, OntoExpr *value, const Property *property)
{
    settle(binder, value, JSONBOID);
    if (value->type.sql != JSONBOID)
        error_at(value->location, ERRCODE_DATATYPE_MISMATCH,
                 errmsg("a value of \"%s\" needs a context", property->declared_name),
                 errhint("Follow it with %s.", context_example(property)));
    if (value->type.dependent != NO_ELEMENT && value->type.dependent != property->id)
        error_at(value->location, ERRCODE_DATATYPE_MISMATCH,
                 errmsg("\"%s\" cannot take the values of \"%s\"", property->declared_name,
                        property_get(value->type.dependent)->declared_name));
    return value;
}

/* What is written to the property: one value with its context, an ARRAY of those, or a || b. */
OntoExpr *bind_context_values(Binder *binder, const Property *property, const AstExpr *ast)
{
    OntoExpr *earlier;

    check_recursion();
    if (ast->kind == AST_AT)
        return bind_entries(binder, property, list_make1(unconstify(AstExpr *, ast)));
    if (ast->kind == AST_ARRAY && ast->query == NULL)
        return bind_entries(binder, property, ast->args);
    if (ast->kind != AST_OPERATOR || !same_text(ast->text, "||") || list_length(ast->args) != 2)
        return assignable_contexts(binder, bind_expr(binder, ast), property);
    earlier = bind_context_values(binder, property, linitial(ast->args));
    return expr_call(
        "ontodb.with_contexts", (ValueType){.sql = JSONBOID, .dependent = property->id},
        list_make2(earlier, bind_context_values(binder, property, lsecond(ast->args))));
}

static List *add_field(List *columns, const char *name, OntoExpr *object, const char *field,
                       const Datatype *datatype)
{
    Column *column = new_zeroed(Column);

    *column =
        (Column){name, from_text(expr_operator("->>", TEXTOID, object, key(field)), datatype)};
    return lappend(columns, column);
}

/* UNNEST(life): a row for each value, with a column for each parameter. */
Op *bind_context_rows(Binder *binder, const AstFrom *ast, OntoExpr *values, const char *name)
{
    const Property *property = property_get(values->type.dependent);
    Variable *entry = variable_new("entry", sql_type(JSONBOID));
    Op *entries = op_function(expr_call("jsonb_array_elements", entry->type, list_make1(values)),
                              list_make1(entry));
    List *columns = add_field(NIL, "value", expr_variable(entry), "value", property->range);

    for (int i = 0; i < property->parameters.count; i++) {
        const Property *parameter = parameter_at(property, i);

        columns = add_field(columns, element_label(parameter->id, binder->names.language),
                            expr_operator("->", JSONBOID, expr_variable(entry), key("at")),
                            parameter->declared_name, parameter->range);
    }
    if (ast->with_ordinality) {
        Variable *place = variable_new("ordinality", sql_type(INT8OID));
        Column *column = new_zeroed(Column);

        entries->outputs = lappend(entries->outputs, place);
        entries->with_ordinality = true;
        *column = (Column){place->name, expr_variable(place)};
        columns = lappend(columns, column);
    }
    return add_relation(binder, ast, name, project_columns(entries, columns));
}
