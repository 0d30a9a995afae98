/* The SQL functions over the class hierarchy that take names: TRANS's intensional queries (§7). */
#include "base/base.h"

#include "base/position.h"
#include "catalog/access.h"
#include "catalog/cache.h"
#include "catalog/hierarchy.h"
#include "catalog/metaschema.h"
#include "catalog/ontology.h"

#include "funcapi.h"

typedef struct Call {
    FunctionCallInfo fcinfo;
    NameContext context;
    bool result;
} Call;

/* Reads !1063, @CODE and ns:Name, which are how an ambiguous name is told apart. */
static OntoName *name_with_marks(const char *written, const NameContext *context)
{
    OntoName *name = name_from_text(written, NO_LOCATION);
    const char *colon = strchr(name->text, ':');
    size_t digits = written[0] == '!' ? strspn(written + 1, "0123456789") : 0;

    if (digits > 0 && digits <= 18 && written[digits + 1] == '\0') {
        name->form = NAME_OID;
        name->id = pg_strtoint64(written + 1);
    } else if (written[0] == '@') {
        name->form = NAME_CODE;
        name->text++;
    } else if (colon != NULL) {
        const char *prefix = pnstrdup(name->text, colon - name->text);

        each(NamespaceAlias, alias, context->aliases)
            if (same_text(alias->alias, prefix)) {
                name->prefix = prefix;
                name->text = colon + 1;
            }
    }
    return name;
}

static ElementId concept_argument(const Call *call, ElementId entity, int number)
{
    FunctionCallInfo fcinfo = call->fcinfo;
    const char *written = text_to_cstring(PG_GETARG_TEXT_PP(number));
    ElementId found = element_find(entity, name_from_text(written, NO_LOCATION), &call->context);

    if (found != NO_ELEMENT)
        return found;
    return element_require(entity, name_with_marks(written, &call->context), &call->context);
}

static ElementId class_argument(const Call *call, int number)
{
    return concept_argument(call, ENTITY_CLASS, number);
}

static void return_concepts(const Call *call, const IdList *classes)
{
    ReturnSetInfo *result = (ReturnSetInfo *)call->fcinfo->resultinfo;

    InitMaterializedSRF(call->fcinfo, 0);
    each_id(class_id, classes) {
        Datum values[] = {Int64GetDatum(class_id), CStringGetTextDatum(concept_get(class_id)->iri),
                          CStringGetTextDatum(element_label(class_id, call->context.language))};
        bool nulls[lengthof(values)] = {0};

        tuplestore_putvalues(result->setResult, result->setDesc, values, nulls);
    }
}

static Datum run_call(FunctionCallInfo fcinfo, void (*work)(void *))
{
    NameSettings settings = name_settings_current();
    Call call = {.fcinfo = fcinfo, .context = name_context_from(&settings)};

    access_require(ACCESS_READ);
    catalog_run(work, &call);
    return BoolGetDatum(call.result);
}

static void list_subclasses(void *call)
{
    return_concepts(call, class_descendants(class_argument(call, 0)));
}

PG_FUNCTION_INFO_V1(ontodb_subclasses);
Datum ontodb_subclasses(PG_FUNCTION_ARGS)
{
    return run_call(fcinfo, list_subclasses);
}

static void list_superclasses(void *call)
{
    return_concepts(call, class_ancestors_top_down(class_argument(call, 0)));
}

PG_FUNCTION_INFO_V1(ontodb_superclasses);
Datum ontodb_superclasses(PG_FUNCTION_ARGS)
{
    return run_call(fcinfo, list_superclasses);
}

static void list_equivalent_classes(void *call)
{
    ElementId class_id = class_argument(call, 0);
    IdList equivalents = {0};

    each_id(ancestor, class_ancestors(class_id))
        if (ids_contain(class_descendants(class_id), ancestor))
            ids_append(&equivalents, ancestor);
    return_concepts(call, &equivalents);
}

PG_FUNCTION_INFO_V1(ontodb_equivalent_classes);
Datum ontodb_equivalent_classes(PG_FUNCTION_ARGS)
{
    return run_call(fcinfo, list_equivalent_classes);
}

static void list_subproperties(void *call)
{
    return_concepts(call, class_descendants(concept_argument(call, ENTITY_PROPERTY, 0)));
}

PG_FUNCTION_INFO_V1(ontodb_subproperties);
Datum ontodb_subproperties(PG_FUNCTION_ARGS)
{
    return run_call(fcinfo, list_subproperties);
}

static void list_superproperties(void *call)
{
    return_concepts(call, class_ancestors_top_down(concept_argument(call, ENTITY_PROPERTY, 0)));
}

PG_FUNCTION_INFO_V1(ontodb_superproperties);
Datum ontodb_superproperties(PG_FUNCTION_ARGS)
{
    return run_call(fcinfo, list_superproperties);
}

static void list_least_common_ancestors(void *call)
{
    ElementId a = class_argument(call, 0);
    IdList least = class_least_common_ancestors(a, class_argument(call, 1));

    return_concepts(call, &least);
}

PG_FUNCTION_INFO_V1(ontodb_least_common_ancestors);
Datum ontodb_least_common_ancestors(PG_FUNCTION_ARGS)
{
    return run_call(fcinfo, list_least_common_ancestors);
}

static void test_subclass(void *argument)
{
    Call *call = argument;
    ElementId sub = class_argument(call, 0);

    call->result = class_is_under(sub, class_argument(call, 1));
}

PG_FUNCTION_INFO_V1(ontodb_is_subclass);
Datum ontodb_is_subclass(PG_FUNCTION_ARGS)
{
    return run_call(fcinfo, test_subclass);
}
