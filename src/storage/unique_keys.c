/*
 * A key is its values in a form that is the same exactly when they are equal, on any machine and in
 * any encoding, since keys are dumped. A long key is stored as its SHA-256.
 */
#include "storage/unique_keys.h"

#include "storage/storage.h"

#include "common/sha2.h"
#include "libpq/pqformat.h"
#include "mb/pg_wchar.h"
#include "utils/float.h"
#include "utils/fmgroids.h"
#include "utils/numeric.h"

enum {
    KEY_INDEX = 1,
    KEY_BYTES,
    KEY_OID
};

typedef struct Rebuild {
    ElementId index;
    RowWriter *writer;
} Rebuild;

static void append_string(StringInfo key, const char *string)
{
    appendBinaryStringInfo(key, string, (int)strlen(string) + 1);
}

static void append_value(StringInfo key, Oid type, Datum value)
{
    switch (type) {
    case BOOLOID:
        pq_sendbyte(key, DatumGetBool(value));
        break;
    case DATEOID:
        pq_sendint32(key, DatumGetInt32(value));
        break;
    case INT8OID:
    case TIMESTAMPOID:
    case TIMESTAMPTZOID:
        pq_sendint64(key, DatumGetInt64(value));
        break;
    case FLOAT8OID: {
        float8 real = DatumGetFloat8(value);

        pq_sendfloat8(key, isnan(real) ? get_float8_nan() : real == 0 ? 0 : real);
        break;
    }
    case NUMERICOID:
        append_string(key, numeric_normalize(DatumGetNumeric(value)));
        break;
    case TEXTOID: {
        char *string = TextDatumGetCString(value);

        append_string(key, GetDatabaseEncoding() == PG_SQL_ASCII
                               ? string
                               : pg_server_to_any(string, (int)strlen(string), PG_UTF8));
        break;
    }
    default:
        elog(ERROR, "a unique key cannot hold type %u", type);
    }
}

/* NULL if any part is. */
static bytea *key_of(const KeyRule *rule, const InstanceRow *row)
{
    StringInfoData key;

    pq_begintypsend(&key);
    for (int i = 0; i < rule->index->properties.count; i++) {
        NullableDatum value = instance_value(row, rule->columns[i]);

        if (value.isnull)
            return NULL;
        append_value(&key, rule->types[i], value.value);
    }

    bytea *bytes = pq_endtypsend(&key);
    if (VARSIZE_ANY_EXHDR(bytes) < PG_SHA256_DIGEST_LENGTH)
        return bytes;
    return DatumGetByteaP(DirectFunctionCall1(sha256_bytea, PointerGetDatum(bytes)));
}

static bytea *changed_key(const KeyRule *rule, const InstanceRow *row, const InstanceRow *other)
{
    for (int i = 0; i < rule->index->properties.count; i++)
        if (value_may_differ(row, other, rule->columns[i]))
            return key_of(rule, row);
    return NULL;
}

static void report_conflict(const Datum *values, const char *index)
{
    errmsg("duplicate value violates the unique index on %s", index);
    errdetail("Instance " INT64_FORMAT " has the same value as another.",
              DatumGetInt64(values[KEY_OID - 1]));
}

RowWriter *unique_keys_open(void)
{
    return writer_open("unique_keys", report_conflict);
}

static void add_key(RowWriter *writer, const KeyRule *rule, const InstanceRow *row,
                    const InstanceRow *other)
{
    bytea *key = changed_key(rule, row, other);
    Datum values[] = {Int64GetDatum(rule->index->id), PointerGetDatum(key),
                      Int64GetDatum(row->oid)};
    bool nulls[lengthof(values)] = {false};

    if (key != NULL)
        writer_insert(writer, values, nulls, rule->description);
}

void unique_keys_add(RowWriter *writer, const InstanceRow *row, const InstanceRow *other)
{
    each(KeyRule, rule, row->rules->keys)
        add_key(writer, rule, row, other);
}

static void match_index(ScanKey match, const ClassIndex *index)
{
    ScanKeyInit(match, KEY_INDEX, BTEqualStrategyNumber, F_INT8EQ, Int64GetDatum(index->id));
}

void unique_keys_remove(RowWriter *writer, const InstanceRow *row, const InstanceRow *other)
{
    each(KeyRule, rule, row->rules->keys) {
        bytea *key = changed_key(rule, row, other);
        ScanKeyData match[2];

        if (key == NULL)
            continue;
        match_index(&match[0], rule->index);
        ScanKeyInit(&match[1], KEY_BYTES, BTEqualStrategyNumber, F_BYTEAEQ, PointerGetDatum(key));
        writer_delete(writer, lengthof(match), match);
    }
}

void unique_keys_clear(const ClassIndex *index)
{
    ScanKeyData match;

    storage_block_writers(index->class_id);
    match_index(&match, index);

    RowWriter *writer = unique_keys_open();
    writer_delete(writer, 1, &match);
    writer_close(writer);
}

static void add_rebuilt_key(const InstanceRow *row, void *argument)
{
    Rebuild *rebuild = argument;

    each(KeyRule, rule, row->rules->keys)
        if (rule->index->id == rebuild->index)
            add_key(rebuild->writer, rule, row, NULL);
}

void unique_keys_rebuild(const ClassIndex *index)
{
    unique_keys_clear(index);

    Rebuild rebuild = {index->id, unique_keys_open()};
    each(Extent, extent, extents_under(index->class_id))
        if (extent_own_source(extent, index->properties.ids[0]) != NULL)
            extent_scan(extent, add_rebuilt_key, &rebuild);
    writer_close(rebuild.writer);
}
