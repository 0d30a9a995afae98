/* Checks and searches the stored values of context-dependent properties. */
#include "units/contexts.h"

#include "utils/jsonb.h"
#include "utils/lsyscache.h"

static JsonbValue *field(const JsonbValue *object, const char *name)
{
    if (object == NULL || object->type != jbvBinary ||
        !JsonContainerIsObject(object->val.binary.data))
        return NULL;
    return getKeyJsonValueFromContainer(object->val.binary.data, name, (int)strlen(name), NULL);
}

static bool is_object_of(const JsonbValue *object, int fields)
{
    return object != NULL && object->type == jbvBinary &&
           JsonContainerIsObject(object->val.binary.data) &&
           (int)JsonContainerSize(object->val.binary.data) == fields;
}

static int entry_count(const Jsonb *values)
{
    return JB_ROOT_IS_ARRAY(values) && !JB_ROOT_IS_SCALAR(values) ? (int)JB_ROOT_COUNT(values) : 0;
}

/* NULL for JSON's null, and for what is no scalar. */
static char *scalar_text(const JsonbValue *value)
{
    switch (value ? value->type : jbvNull) {
    case jbvString:
        return pnstrdup(value->val.string.val, value->val.string.len);
    case jbvNumeric:
        return DatumGetCString(
            DirectFunctionCall1(numeric_out, NumericGetDatum(value->val.numeric)));
    case jbvBool:
        return pstrdup(value->val.boolean ? "true" : "false");
    default:
        return NULL;
    }
}

static void malformed(const Property *property)
{
    ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
            errmsg("invalid value for context-dependent property \"%s\"", property->declared_name),
            errdetail("It is an array of objects, each with a \"value\" and, in \"at\", one value "
                      "for each parameter."));
}

/* A search compares JSON, so each value must be spelled as to_jsonb() would spell it. */
static void check_field(const Property *owner, const Property *property, const JsonbValue *value)
{
    Oid type = datatype_sql_type(property->range);
    bool is_number = type == INT8OID || type == FLOAT8OID || type == NUMERICOID;
    char *text = scalar_text(value);
    Oid input;
    Oid parameter;

    if (value != NULL && value->type == jbvNull)
        ereport(ERROR, errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED),
                owner == property
                    ? errmsg("a value of \"%s\" in a context cannot be NULL", owner->declared_name)
                    : errmsg("\"%s\" cannot be NULL in a context of \"%s\"",
                             property->declared_name, owner->declared_name));
    if (text == NULL || value->type != (is_number         ? jbvNumeric
                                        : type == BOOLOID ? jbvBool
                                                          : jbvString))
        malformed(owner);
    getTypeInputInfo(type, &input, &parameter);
    datatype_check_value(property->range, OidInputFunctionCall(input, text, parameter, -1),
                         property->declared_name);
}

static JsonbContainer *checked_context(const Property *property, const JsonbValue *entry)
{
    const JsonbValue *context = field(entry, "at");

    if (!is_object_of(entry, 2) || !is_object_of(context, property->parameters.count))
        malformed(property);
    check_field(property, property, field(entry, "value"));
    each_id(id, &property->parameters) {
        const Property *parameter = property_get(id);

        check_field(property, parameter, field(context, parameter->declared_name));
    }
    return context->val.binary.data;
}

static int compare_contexts(const ListCell *a, const ListCell *b)
{
    CHECK_FOR_INTERRUPTS();
    return compareJsonbContainers(lfirst(a), lfirst(b));
}

void check_context_values(const Property *property, Datum values)
{
    Jsonb *entries = DatumGetJsonbP(values);
    List *contexts = NIL;

    if (entry_count(entries) == 0)
        malformed(property);
    for (int i = 0; i < entry_count(entries); i++) {
        CHECK_FOR_INTERRUPTS();
        contexts = lappend(
            contexts, checked_context(property, getIthJsonbValueFromContainer(&entries->root, i)));
    }
    list_sort(contexts, compare_contexts);
    for (int i = 1; i < list_length(contexts); i++) {
        if (compare_contexts(list_nth_cell(contexts, i - 1), list_nth_cell(contexts, i)) == 0)
            ereport(
                ERROR, errcode(ERRCODE_UNIQUE_VIOLATION),
                errmsg("\"%s\" has two values in one context", property->declared_name),
                errdetail("The context is %s.", JsonbToCString(NULL, list_nth(contexts, i), 0)));
    }
}

PG_FUNCTION_INFO_V1(ontodb_value_at);
Datum ontodb_value_at(PG_FUNCTION_ARGS)
{
    Jsonb *entries = PG_GETARG_JSONB_P(0);
    Jsonb *wanted = PG_GETARG_JSONB_P(1);

    for (int i = 0; i < entry_count(entries); i++) {
        const JsonbValue *entry = getIthJsonbValueFromContainer(&entries->root, i);
        const JsonbValue *context = field(entry, "at");
        const char *value;

        CHECK_FOR_INTERRUPTS();
        if (!JB_ROOT_IS_OBJECT(wanted) || !is_object_of(context, (int)JB_ROOT_COUNT(wanted)) ||
            compareJsonbContainers(context->val.binary.data, &wanted->root) != 0)
            continue;
        value = scalar_text(field(entry, "value"));
        if (value != NULL)
            PG_RETURN_TEXT_P(cstring_to_text(value));
    }
    PG_RETURN_NULL();
}
