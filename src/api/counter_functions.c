/* Reads and restores the counter of a COUNTTYPE property, for the script that export writes. */
#include "base/base.h"

#include "catalog/access.h"
#include "storage/counters.h"

#include "utils/fmgrprotos.h"

PG_FUNCTION_INFO_V1(ontodb_last_count);
PG_FUNCTION_INFO_V1(ontodb_advance_count);

typedef struct Counter {
    Oid sequence;
    int64 last; /* 0 before the first number */
} Counter;

static void read_counter(void *argument)
{
    Counter *counter = argument;
    LOCAL_FCINFO(call, 1);
    Datum last;

    InitFunctionCallInfoData(*call, NULL, 1, InvalidOid, NULL, NULL);
    call->args[0] = (NullableDatum){.value = ObjectIdGetDatum(counter->sequence)};
    last = pg_sequence_last_value(call);
    counter->last = call->isnull ? 0 : DatumGetInt64(last);
}

static void advance_counter(void *argument)
{
    const Counter *wanted = argument;
    Counter current = *wanted;

    read_counter(&current);
    if (wanted->last > current.last)
        DirectFunctionCall2(setval_oid, ObjectIdGetDatum(wanted->sequence),
                            Int64GetDatum(wanted->last));
}

Datum ontodb_last_count(PG_FUNCTION_ARGS)
{
    access_require(ACCESS_READ);

    Counter counter = {.sequence = counter_sequence(PG_GETARG_INT64(0))};
    as_owner(read_counter, &counter);
    PG_RETURN_INT64(counter.last);
}

Datum ontodb_advance_count(PG_FUNCTION_ARGS)
{
    access_require(ACCESS_DEFINE);

    Counter counter = {counter_sequence(PG_GETARG_INT64(0)), PG_GETARG_INT64(1)};
    as_owner(advance_counter, &counter);
    PG_RETURN_INT64(counter.last);
}
