/* The functions that generated SQL calls for mapped relations and for columns in other units. */
#include "storage/mapped.h"

#include "catalog/access.h"
#include "catalog/cache.h"
#include "run/mapped_writes.h"
#include "storage/references.h"
#include "storage/rescale.h"
#include "storage/tables.h"

#include <math.h>

#include "commands/event_trigger.h"
#include "common/shortest_dec.h"
#include "utils/float.h"
#include "utils/lsyscache.h"
#include "utils/numeric.h"

PG_FUNCTION_INFO_V1(ontodb_follow_ddl);
Datum ontodb_follow_ddl(PG_FUNCTION_ARGS)
{
    if (!CALLED_AS_EVENT_TRIGGER(fcinfo))
        ereport(ERROR, errcode(ERRCODE_E_R_I_E_EVENT_TRIGGER_PROTOCOL_VIOLATED),
                errmsg("ontodb.follow_ddl() must be called as an event trigger"));
    mappings_follow(((EventTriggerData *)fcinfo->context)->parsetree);
    PG_RETURN_VOID();
}

PG_FUNCTION_INFO_V1(ontodb_key_oid);
Datum ontodb_key_oid(PG_FUNCTION_ARGS)
{
    PG_RETURN_INT64(oid_from_integer(PG_GETARG_INT32(0), PG_GETARG_INT64(1)));
}

PG_FUNCTION_INFO_V1(ontodb_hash_oid);
Datum ontodb_hash_oid(PG_FUNCTION_ARGS)
{
    int count = PG_NARGS() - 1;
    Oid *types = fcinfo->flinfo->fn_extra;
    Datum values[FUNC_MAX_ARGS];

    if (types == NULL) {
        types = MemoryContextAlloc(fcinfo->flinfo->fn_mcxt, count * sizeof(Oid));
        for (int i = 0; i < count; i++)
            types[i] = getBaseType(get_fn_expr_argtype(fcinfo->flinfo, i + 1));
        fcinfo->flinfo->fn_extra = types;
    }
    for (int i = 0; i < count; i++)
        values[i] = PG_GETARG_DATUM(i + 1);
    PG_RETURN_INT64(oid_from_hash(PG_GETARG_INT32(0), count, types, values));
}

PG_FUNCTION_INFO_V1(ontodb_oid_key);
Datum ontodb_oid_key(PG_FUNCTION_ARGS)
{
    PG_RETURN_INT64(oid_key(PG_GETARG_INT64(0)));
}

PG_FUNCTION_INFO_V1(ontodb_tagged_oid_key);
Datum ontodb_tagged_oid_key(PG_FUNCTION_ARGS)
{
    int64 oid = PG_GETARG_INT64(1);

    PG_RETURN_INT64(oid_tag(oid) == PG_GETARG_INT32(0) ? oid_key(oid) : NO_KEY);
}

typedef struct KeySearch {
    FunctionCallInfo fcinfo;
    Datum key;
} KeySearch;

static void find_key(void *argument)
{
    KeySearch *search = argument;
    FunctionCallInfo fcinfo = search->fcinfo;
    const Extent *extent = extent_get(PG_GETARG_INT64(0));
    const Mapping *mapping = extent != NULL ? extent->relation->mapping : NULL;

    if (mapping == NULL ||
        ((MappedColumn *)linitial(mapping->key))->type != get_fn_expr_argtype(fcinfo->flinfo, 2))
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("the class has no mapped extent with a key of this type"));
    if (!mapped_instance_lock(extent->relation, PG_GETARG_INT64(1), &search->key))
        ereport(ERROR, errcode(ERRCODE_FOREIGN_KEY_VIOLATION),
                errmsg("the extent of class \"%s\" has no instance " INT64_FORMAT,
                       label_of(extent->class_id), PG_GETARG_INT64(1)),
                errdetail("The column that refers to it holds keys of %s.",
                          table_sql_name(extent->relation)));
}

PG_FUNCTION_INFO_V1(ontodb_referenced_key);
Datum ontodb_referenced_key(PG_FUNCTION_ARGS)
{
    KeySearch search = {.fcinfo = fcinfo};

    if (PG_ARGISNULL(0) || PG_ARGISNULL(1))
        PG_RETURN_NULL();
    access_require(ACCESS_WRITE);
    catalog_run(find_key, &search);
    return search.key;
}

static int64 written_oid(FunctionCallInfo fcinfo)
{
    if (PG_ARGISNULL(0))
        ereport(ERROR, errcode(ERRCODE_NOT_NULL_VIOLATION),
                errmsg("a row of a mapped extent has no key"),
                errhint("Map a property to each column of the key, or give the column a default."));
    return PG_GETARG_INT64(0);
}

static void check_value(void *argument)
{
    FunctionCallInfo fcinfo = argument;
    int64 oid = written_oid(fcinfo);
    const Extent *extent = oid < 0 ? extent_get(oid_class(oid)) : NULL;
    const Property *property = PG_ARGISNULL(1) ? NULL : property_get(PG_GETARG_INT64(1));

    if (extent == NULL || property == NULL ||
        get_fn_expr_argtype(fcinfo->flinfo, 2) != property_column_type(property->id))
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("this is not a value of a mapped instance's property"));
    check_lone_value(extent, oid, property, fcinfo->args[2]);
}

PG_FUNCTION_INFO_V1(ontodb_check_value);
Datum ontodb_check_value(PG_FUNCTION_ARGS)
{
    access_require(ACCESS_WRITE);
    catalog_run(check_value, fcinfo);
    PG_RETURN_INT32(1);
}

PG_FUNCTION_INFO_V1(ontodb_note_write);
Datum ontodb_note_write(PG_FUNCTION_ARGS)
{
    bool is_deleted = !PG_ARGISNULL(1) && PG_GETARG_BOOL(1);

    if (!is_deleted || !PG_ARGISNULL(0))
        note_mapped_write(written_oid(fcinfo), is_deleted);
    PG_RETURN_INT32(1);
}

static void refuse_change(void *argument)
{
    FunctionCallInfo fcinfo = argument;

    refuse_mapped_write(PG_GETARG_INT64(0), TextDatumGetCString(PG_GETARG_DATUM(1)));
}

PG_FUNCTION_INFO_V1(ontodb_refuse_change);
Datum ontodb_refuse_change(PG_FUNCTION_ARGS)
{
    access_require(ACCESS_WRITE);
    catalog_run(refuse_change, fcinfo);
    PG_RETURN_NULL();
}

static Scale scale_argument(FunctionCallInfo fcinfo)
{
    return (Scale){PG_GETARG_FLOAT8(1), PG_GETARG_FLOAT8(2), PG_GETARG_FLOAT8(3)};
}

static Datum unless_overflowed(double result, double given)
{
    if (unlikely(isinf(result)) && !isinf(given))
        float_overflow_error();
    return Float8GetDatum(result);
}

PG_FUNCTION_INFO_V1(ontodb_rescale);
Datum ontodb_rescale(PG_FUNCTION_ARGS)
{
    Scale scale = scale_argument(fcinfo);

    return unless_overflowed(rescale(PG_GETARG_FLOAT8(0), &scale), PG_GETARG_FLOAT8(0));
}

PG_FUNCTION_INFO_V1(ontodb_unscale);
Datum ontodb_unscale(PG_FUNCTION_ARGS)
{
    Scale scale = scale_argument(fcinfo);

    return unless_overflowed(unscale(PG_GETARG_FLOAT8(0), &scale), PG_GETARG_FLOAT8(0));
}

typedef struct KnownBound {
    double arguments[5];
    double result;
} KnownBound;

/* A generic plan asks for the same bound at every row. */
PG_FUNCTION_INFO_V1(ontodb_unscale_bound);
Datum ontodb_unscale_bound(PG_FUNCTION_ARGS)
{
    Scale scale = scale_argument(fcinfo);
    double arguments[] = {PG_GETARG_FLOAT8(0), scale.multiplier, scale.shift, scale.divisor,
                          PG_GETARG_BOOL(4)};
    KnownBound *known = fcinfo->flinfo->fn_extra;
    bool is_known = known != NULL;

    for (size_t i = 0; is_known && i < lengthof(arguments); i++)
        is_known = known->arguments[i] == arguments[i];
    if (known == NULL)
        known = fcinfo->flinfo->fn_extra =
            MemoryContextAlloc(fcinfo->flinfo->fn_mcxt, sizeof(KnownBound));
    if (!is_known) {
        memcpy(known->arguments, arguments, sizeof(arguments));
        known->result = unscale_bound(arguments[0], &scale, PG_GETARG_BOOL(4));
    }
    PG_RETURN_FLOAT8(known->result);
}

PG_FUNCTION_INFO_V1(ontodb_exact_decimal);
Datum ontodb_exact_decimal(PG_FUNCTION_ARGS)
{
    return DirectFunctionCall3(numeric_in,
                               CStringGetDatum(double_to_shortest_decimal(PG_GETARG_FLOAT8(0))),
                               ObjectIdGetDatum(InvalidOid), Int32GetDatum(-1));
}

PG_FUNCTION_INFO_V1(ontodb_whole_number);
Datum ontodb_whole_number(PG_FUNCTION_ARGS)
{
    Datum value = PG_GETARG_DATUM(0);

    if (!DatumGetBool(
            DirectFunctionCall2(numeric_eq, value, DirectFunctionCall1(numeric_floor, value))))
        ereport(ERROR, errcode(ERRCODE_NUMERIC_VALUE_OUT_OF_RANGE),
                errmsg("%s is not a whole number", numeric_normalize(DatumGetNumeric(value))),
                errdetail("An INT property or an integer column would lose its fraction."));
    return DirectFunctionCall1(numeric_int8, value);
}
