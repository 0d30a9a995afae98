/* What generated SQL calls, with an element's id: computed attributes, and subsumption. */
#include "base/base.h"

#include "catalog/access.h"
#include "catalog/cache.h"
#include "catalog/case_of.h"
#include "catalog/hierarchy.h"
#include "catalog/points_of_view.h"
#include "storage/sources.h"

#include "funcapi.h"

typedef IdList (*Reader)(ElementId class_id);

typedef struct Reading {
    Reader read;
    ElementId class_id;
    IdList result;
} Reading;

typedef struct Subsumption {
    ElementId sub;
    ElementId super;
    bool holds;
} Subsumption;

static void run_reader(void *argument)
{
    Reading *reading = argument;

    reading->result = reading->read(reading->class_id);
}

static IdList read_ids(FunctionCallInfo fcinfo, Reader read)
{
    Reading reading = {.read = read, .class_id = PG_GETARG_INT64(0)};

    access_require(ACCESS_READ);
    catalog_run(run_reader, &reading);
    return reading.result;
}

static Datum return_array(FunctionCallInfo fcinfo, Reader read)
{
    IdList ids = read_ids(fcinfo, read);

    return ids_to_array(&ids);
}

static Datum return_set(FunctionCallInfo fcinfo, Reader read)
{
    FuncCallContext *call;
    IdList *ids;

    if (SRF_IS_FIRSTCALL()) {
        MemoryContext caller;

        call = SRF_FIRSTCALL_INIT();
        caller = MemoryContextSwitchTo(call->multi_call_memory_ctx);
        call->user_fctx = ids = palloc(sizeof(IdList));
        *ids = read_ids(fcinfo, read);
        MemoryContextSwitchTo(caller);
    }
    call = SRF_PERCALL_SETUP();
    ids = call->user_fctx;
    if (call->call_cntr < (uint64)ids->count) {
        ElementId id = ids->ids[call->call_cntr];

        SRF_RETURN_NEXT(call, Int64GetDatum(id));
    }
    SRF_RETURN_DONE(call);
}

/* A result outlives the run, and the cache's lists may not. */
static IdList copy_of(const IdList *cached)
{
    IdList copy = {0};

    ids_append_all(&copy, cached);
    return copy;
}

static IdList ids_of(const List *properties)
{
    IdList ids = {0};

    each(Property, property, properties)
        ids_append(&ids, property->id);
    return ids;
}

static IdList read_ancestors(ElementId class_id)
{
    return copy_of(class_ancestors_top_down(class_id));
}

static IdList read_children(ElementId class_id)
{
    return copy_of(class_children(class_id));
}

static IdList read_descendants(ElementId class_id)
{
    return copy_of(class_descendants(class_id));
}

static IdList read_lineage(ElementId class_id)
{
    IdList lineage = read_ancestors(class_id);

    if (class_id != ROOT_CLASS)
        ids_append(&lineage, class_id);
    return lineage;
}

static IdList read_properties(ElementId class_id)
{
    return ids_of(class_properties(class_id));
}

static IdList read_own_properties(ElementId class_id)
{
    return ids_of(class_own_properties(class_id));
}

static IdList read_used_properties(ElementId class_id)
{
    const Extent *extent = extent_get(class_id);
    IdList used = {0};

    each(PropertySource, source, extent ? extent->sources : NIL)
        if (source->property != NO_ELEMENT)
            ids_append(&used, source->property);
    return used;
}

static IdList read_representations(ElementId class_id)
{
    IdList classes = {0};

    each(Representation, representation, representations_all())
        if (class_is_under(class_id, representation->component))
            ids_append(&classes, representation->class_id);
    return classes;
}

static IdList read_mappings(ElementId id)
{
    const CaseOf *case_of = case_of_get(id);
    IdList mappings = {0};

    each(PropertyMap, map, case_of ? case_of->mappings : NIL)
        ids_append(&mappings, map->id);
    return mappings;
}

typedef struct TextReading {
    const char *(*read)(ElementId element);
    ElementId element;
    text *result;
} TextReading;

static void run_text_reader(void *argument)
{
    TextReading *reading = argument;
    const char *value = reading->read(reading->element);

    reading->result = value ? cstring_to_text(value) : NULL;
}

static Datum return_text(FunctionCallInfo fcinfo, const char *(*read)(ElementId))
{
    TextReading reading = {.read = read, .element = PG_GETARG_INT64(0)};

    access_require(ACCESS_READ);
    catalog_run(run_text_reader, &reading);
    if (reading.result == NULL)
        PG_RETURN_NULL();
    PG_RETURN_TEXT_P(reading.result);
}

static const char *read_extent_table(ElementId class_id)
{
    const Extent *extent = extent_get(class_id);

    if (extent == NULL || !OidIsValid(stored_relation_oid(extent->relation)))
        return NULL;
    return quote_qualified_identifier(extent->relation->schema, extent->relation->name);
}

static const char *read_unit(ElementId id)
{
    return property_get(id) ? property_get(id)->range->unit : NULL;
}

static const char *read_currency(ElementId id)
{
    return property_get(id) ? property_get(id)->range->currency : NULL;
}

PG_FUNCTION_INFO_V1(ontodb_class_representations);
Datum ontodb_class_representations(PG_FUNCTION_ARGS)
{
    return return_array(fcinfo, read_representations);
}

PG_FUNCTION_INFO_V1(ontodb_case_of_mappings);
Datum ontodb_case_of_mappings(PG_FUNCTION_ARGS)
{
    return return_array(fcinfo, read_mappings);
}

PG_FUNCTION_INFO_V1(ontodb_class_extent_table);
Datum ontodb_class_extent_table(PG_FUNCTION_ARGS)
{
    return return_text(fcinfo, read_extent_table);
}

PG_FUNCTION_INFO_V1(ontodb_property_unit);
Datum ontodb_property_unit(PG_FUNCTION_ARGS)
{
    return return_text(fcinfo, read_unit);
}

PG_FUNCTION_INFO_V1(ontodb_property_currency);
Datum ontodb_property_currency(PG_FUNCTION_ARGS)
{
    return return_text(fcinfo, read_currency);
}

PG_FUNCTION_INFO_V1(ontodb_class_parents);
Datum ontodb_class_parents(PG_FUNCTION_ARGS)
{
    return return_array(fcinfo, class_declared_parents);
}

PG_FUNCTION_INFO_V1(ontodb_class_ancestors);
Datum ontodb_class_ancestors(PG_FUNCTION_ARGS)
{
    return return_array(fcinfo, read_ancestors);
}

PG_FUNCTION_INFO_V1(ontodb_class_children);
Datum ontodb_class_children(PG_FUNCTION_ARGS)
{
    return return_array(fcinfo, read_children);
}

PG_FUNCTION_INFO_V1(ontodb_class_descendants);
Datum ontodb_class_descendants(PG_FUNCTION_ARGS)
{
    return return_array(fcinfo, read_descendants);
}

PG_FUNCTION_INFO_V1(ontodb_class_properties);
Datum ontodb_class_properties(PG_FUNCTION_ARGS)
{
    return return_array(fcinfo, read_properties);
}

PG_FUNCTION_INFO_V1(ontodb_class_own_properties);
Datum ontodb_class_own_properties(PG_FUNCTION_ARGS)
{
    return return_array(fcinfo, read_own_properties);
}

PG_FUNCTION_INFO_V1(ontodb_class_used_properties);
Datum ontodb_class_used_properties(PG_FUNCTION_ARGS)
{
    return return_array(fcinfo, read_used_properties);
}

PG_FUNCTION_INFO_V1(ontodb_class_family);
Datum ontodb_class_family(PG_FUNCTION_ARGS)
{
    return return_set(fcinfo, class_family);
}

PG_FUNCTION_INFO_V1(ontodb_class_lineage);
Datum ontodb_class_lineage(PG_FUNCTION_ARGS)
{
    return return_set(fcinfo, read_lineage);
}

static void test_subsumption(void *argument)
{
    Subsumption *test = argument;

    test->holds = class_is_under(test->sub, test->super);
}

PG_FUNCTION_INFO_V1(ontodb_class_is_under);
Datum ontodb_class_is_under(PG_FUNCTION_ARGS)
{
    Subsumption test = {.sub = PG_GETARG_INT64(0), .super = PG_GETARG_INT64(1)};

    access_require(ACCESS_READ);
    catalog_run(test_subsumption, &test);
    PG_RETURN_BOOL(test.holds);
}
