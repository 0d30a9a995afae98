/* Functions that generated SQL and the data tables' triggers call. */
#include "run/run.h"

#include "catalog/access.h"
#include "catalog/cache.h"
#include "catalog/case_of.h"
#include "catalog/hierarchy.h"
#include "ontoql/binder.h"
#include "run/checks.h"
#include "storage/extent_set.h"

#include "nodes/supportnodes.h"
#include "utils/memutils.h"
#include "utils/rel.h"
#include "utils/rls.h"

PG_FUNCTION_INFO_V1(ontodb_extent_in);
Datum ontodb_extent_in(PG_FUNCTION_ARGS)
{
    PG_RETURN_BOOL(extent_set_has(PG_GETARG_BYTEA_PP(1), PG_GETARG_UINT32(0)));
}

/* The third argument of extent_in() is the share of rows that the planner should expect. */
PG_FUNCTION_INFO_V1(ontodb_extent_in_support);
Datum ontodb_extent_in_support(PG_FUNCTION_ARGS)
{
    SupportRequestSelectivity *request = (SupportRequestSelectivity *)PG_GETARG_POINTER(0);
    const Const *share = IsA(request, SupportRequestSelectivity) ? llast(request->args) : NULL;

    if (share == NULL || !IsA(share, Const) || share->constisnull ||
        !(DatumGetFloat8(share->constvalue) >= 0 && DatumGetFloat8(share->constvalue) <= 1))
        PG_RETURN_POINTER(NULL);
    request->selectivity = DatumGetFloat8(share->constvalue);
    PG_RETURN_POINTER(request);
}

static void refuse_update(void *argument)
{
    FunctionCallInfo fcinfo = argument;
    const Extent *extent = extent_get(PG_GETARG_INT64(0));
    IdList properties = ids_from_array(PG_GETARG_DATUM(1));
    NameSettings settings = name_settings_current();

    for (int i = 0; extent != NULL && i < properties.count; i++) {
        if (extent_source(extent, properties.ids[i]) == NULL)
            refuse_missing_source(extent->class_id, properties.ids[i],
                                  name_context_from(&settings).language);
    }
}

PG_FUNCTION_INFO_V1(ontodb_refuse_update);
Datum ontodb_refuse_update(PG_FUNCTION_ARGS)
{
    access_require(ACCESS_WRITE);
    catalog_run(refuse_update, fcinfo);
    ereport(ERROR, errcode(ERRCODE_T_R_SERIALIZATION_FAILURE),
            errmsg("an extent changed while it was being updated"));
}

typedef struct PropertyRead {
    int64 oid;
    ElementId class_id;
    ElementId property;
    NameSettings settings;
    NullableDatum value;
} PropertyRead;

static bool has_one_value(const Property *property, ElementId class_id)
{
    if (property->is_loaded || property_needs_context(property))
        return false;
    return property->formula ? class_is_under(class_id, property->scope)
                             : property_serving(class_id, property->id) != NULL;
}

static void read_property_text(void *argument)
{
    PropertyRead *read = argument;
    Request request = {.settings = &read->settings};

    if (class_get(read->class_id) == NULL || property_get(read->property) == NULL ||
        !has_one_value(property_get(read->property), read->class_id))
        return;
    request.text = psprintf("SELECT CAST(!" INT64_FORMAT " AS STRING) FROM ONLY(!" INT64_FORMAT
                            ") WHERE oid = $1",
                            read->property, read->class_id);
    request = request_with_argument(&request, INT8OID, Int64GetDatum(read->oid));
    each(NullableDatum, row, request_rows(&request, true))
        read->value = *row;
}

PG_FUNCTION_INFO_V1(ontodb_property_text);
Datum ontodb_property_text(PG_FUNCTION_ARGS)
{
    PropertyRead read = {PG_GETARG_INT64(0),
                         PG_GETARG_INT64(1),
                         PG_GETARG_INT64(2),
                         {"", "", TextDatumGetCString(PG_GETARG_DATUM(3))},
                         {.isnull = true}};

    access_require(ACCESS_READ);
    catalog_run(read_property_text, &read);
    fcinfo->isnull = read.value.isnull;
    return read.value.value;
}

static void check_changed_rows(void *argument)
{
    TriggerData *trigger = argument;
    bool may_be_hidden =
        check_enable_rls(RelationGetRelid(trigger->tg_relation), InvalidOid, true) == RLS_ENABLED;

    each(WrittenInstances, written, storage_rows_changed(trigger))
        check_written_instances(written, may_be_hidden);
}

PG_FUNCTION_INFO_V1(ontodb_rows_changed);
Datum ontodb_rows_changed(PG_FUNCTION_ARGS)
{
    if (!CALLED_AS_TRIGGER(fcinfo))
        ereport(ERROR, errcode(ERRCODE_E_R_I_E_TRIGGER_PROTOCOL_VIOLATED),
                errmsg("ontodb.rows_changed() must be called as a trigger"));
    catalog_run(check_changed_rows, fcinfo->context);
    return PointerGetDatum(NULL);
}
