/* The steps of SUM, AVG, SAMPLE and GROUP_CONCAT. A NULL input is an expression error. */
#include "rdf/arithmetic.h"

#include "libpq/pqformat.h"

#include "rdf/term_call.h"

typedef struct Total {
    int64 count;
    bool failed;
    StringInfoData bytes; /* the packed sum, or the text so far */
} Total;

static Total *new_total(FunctionCallInfo fcinfo, bool for_group)
{
    MemoryContext group;

    if (!AggCheckCallContext(fcinfo, &group))
        elog(ERROR, "aggregate function called in non-aggregate context");

    MemoryContext context = for_group ? group : CurrentMemoryContext;
    Total *total = MemoryContextAllocZero(context, sizeof(Total));

    /* There may be millions of groups, and initStringInfo() takes a kilobyte. */
    total->bytes.maxlen = 32;
    total->bytes.data = MemoryContextAllocZero(context, total->bytes.maxlen);
    return total;
}

static Total *running_total(FunctionCallInfo fcinfo)
{
    return PG_ARGISNULL(0) ? new_total(fcinfo, true) : (Total *)PG_GETARG_POINTER(0);
}

static const Total *final_total(FunctionCallInfo fcinfo)
{
    static const Total empty = {.bytes.data = ""};

    return PG_ARGISNULL(0) ? &empty : (Total *)PG_GETARG_POINTER(0);
}

static const bytea *sum_of(const Total *total)
{
    if (total->failed)
        return NULL;
    return total->count == 0 ? pack_integer(0) : (bytea *)total->bytes.data;
}

static void add_to_sum(Total *total, const bytea *addend, int64 count)
{
    const bytea *sum = sum_of(total);

    sum = sum != NULL && addend != NULL ? term_arithmetic(OPERATION_ADD, sum, addend) : NULL;
    total->count += count;
    total->failed = sum == NULL;
    resetStringInfo(&total->bytes);
    if (sum != NULL)
        appendBinaryStringInfo(&total->bytes, (const char *)sum, (int)VARSIZE(sum));
}

TERM_FUNCTION(term_sum_step)
{
    Total *total = running_total(fcinfo);

    add_to_sum(total, PG_ARGISNULL(1) ? NULL : PG_GETARG_BYTEA_PP(1), 1);
    PG_RETURN_POINTER(total);
}

TERM_FUNCTION(term_sum_combine)
{
    Total *total = running_total(fcinfo);

    if (!PG_ARGISNULL(1)) {
        const Total *other = (Total *)PG_GETARG_POINTER(1);

        add_to_sum(total, sum_of(other), other->count);
    }
    PG_RETURN_POINTER(total);
}

TERM_FUNCTION(term_sum_serialize)
{
    const Total *total = final_total(fcinfo);
    StringInfoData message;

    pq_begintypsend(&message);
    pq_sendint64(&message, total->count);
    pq_sendbyte(&message, total->failed);
    pq_sendbytes(&message, total->bytes.data, total->bytes.len);
    PG_RETURN_BYTEA_P(pq_endtypsend(&message));
}

TERM_FUNCTION(term_sum_deserialize)
{
    bytea *serial = PG_GETARG_BYTEA_PP(0);
    StringInfoData message = {.data = VARDATA_ANY(serial), .len = (int)VARSIZE_ANY_EXHDR(serial)};
    Total *total = new_total(fcinfo, false);

    total->count = pq_getmsgint64(&message);
    total->failed = pq_getmsgbyte(&message) != 0;
    appendBinaryStringInfo(&total->bytes, message.data + message.cursor,
                           message.len - message.cursor);
    PG_RETURN_POINTER(total);
}

TERM_FUNCTION(term_sum_final)
{
    const bytea *sum = sum_of(final_total(fcinfo));

    RETURN_OR_NULL(sum != NULL ? PG_DETOAST_DATUM_COPY(PointerGetDatum(sum)) : NULL);
}

TERM_FUNCTION(term_avg_final)
{
    const Total *total = final_total(fcinfo);

    if (total->failed || total->count == 0)
        RETURN_OR_NULL(sum_of(total));
    RETURN_OR_NULL(term_arithmetic(OPERATION_DIVIDE, sum_of(total), pack_integer(total->count)));
}

TERM_FUNCTION(term_sample_step)
{
    return PG_GETARG_DATUM(0);
}

TERM_FUNCTION(term_group_concat_step)
{
    Total *total = running_total(fcinfo);

    total->failed = total->failed || PG_ARGISNULL(1) || PG_ARGISNULL(2);
    if (total->failed)
        PG_RETURN_POINTER(total);

    TermView term = TERM_ARGUMENT(1);
    TermView separator = TERM_ARGUMENT(2);

    if (total->count++ > 0)
        appendBinaryStringInfo(&total->bytes, separator.text, separator.length);
    appendBinaryStringInfo(&total->bytes, term.text, term.length);
    total->failed = term.tag == TAG_BLANK;
    PG_RETURN_POINTER(total);
}

TERM_FUNCTION(term_group_concat_final)
{
    const Total *total = final_total(fcinfo);

    if (total->failed)
        PG_RETURN_NULL();
    PG_RETURN_BYTEA_P(pack_parts(TAG_STRING, total->bytes.data, total->bytes.len, NULL));
}
