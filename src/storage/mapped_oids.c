/* From the key of a mapped row to its oid, and from any oid to its class and its IRI. */
#include "storage/mapped_oids.h"

#include "catalog/cache.h"
#include "storage/mapped.h"

#include "mb/pg_wchar.h"
#include "port/pg_bswap.h"
#include "utils/guc.h"
#include "utils/lsyscache.h"
#include "utils/numeric.h"

int64 oid_from_integer(int tag, int64 key)
{
    if (tag < 1 || tag > MAX_TAG)
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("%d is not the tag of a mapped extent", tag));
    if (key < -KEY_LIMIT || key >= KEY_LIMIT)
        ereport(ERROR, errcode(ERRCODE_NUMERIC_VALUE_OUT_OF_RANGE),
                errmsg("key " INT64_FORMAT " does not fit in an oid", key),
                errhint("Drop the extent and create it again, so that its keys are hashed."));
    return tag_origin(tag) + key;
}

static char *output_text(Oid type, Datum value)
{
    Oid function;
    bool is_varlena;

    getTypeOutputInfo(type, &function, &is_varlena);
    return OidOutputFunctionCall(function, value);
}

static char *text_under_fixed_settings(Oid type, Datum value)
{
    static const char *const settings[][2] = {
        {"DateStyle", "ISO, YMD"},    {"IntervalStyle", "postgres"}, {"TimeZone", "GMT"},
        {"bytea_output", "hex"},      {"extra_float_digits", "1"},   {"lc_monetary", "C"},
        {"search_path", "pg_catalog"}};
    int level = NewGUCNestLevel();

    for (size_t i = 0; i < lengthof(settings); i++)
        set_config_option(settings[i][0], settings[i][1], PGC_USERSET, PGC_S_SESSION,
                          GUC_ACTION_SAVE, true, 0, false);

    char *text = output_text(type, value);
    AtEOXact_GUC(true, level);
    return text;
}

/* Equal keys give one text, even if a foreign key's type is wider than the key's. */
static char *canonical_text(Oid type, Datum value)
{
    switch (type) {
    case INT2OID:
        return psprintf("%d", DatumGetInt16(value));
    case INT4OID:
    case DATEOID:
        return psprintf("%d", DatumGetInt32(value));
    case INT8OID:
    case TIMESTAMPOID:
    case TIMESTAMPTZOID:
        return psprintf(INT64_FORMAT, DatumGetInt64(value));
    case NUMERICOID:
        return numeric_normalize(DatumGetNumeric(value));
    case TEXTOID:
    case VARCHAROID:
        return TextDatumGetCString(value);
    case BPCHAROID:
        return TextDatumGetCString(DirectFunctionCall1(rtrim1, value));
    case UUIDOID:
        return output_text(type, value);
    default:
        return text_under_fixed_settings(type, value);
    }
}

int64 oid_from_hash(int tag, int count, const Oid *types, const Datum *values)
{
    StringInfoData parts;
    uint64 leading;

    initStringInfo(&parts);
    appendStringInfoSpaces(&parts, VARHDRSZ);
    for (int i = 0; i < count; i++) {
        const char *text = canonical_text(types[i], values[i]);

        if (GetDatabaseEncoding() != PG_SQL_ASCII)
            text = pg_server_to_any(text, (int)strlen(text), PG_UTF8);
        appendBinaryStringInfo(&parts, text, (int)strlen(text) + 1);
    }
    SET_VARSIZE(parts.data, parts.len);

    Datum digest = DirectFunctionCall1(sha256_bytea, PointerGetDatum(parts.data));
    memcpy(&leading, VARDATA(DatumGetPointer(digest)), sizeof(leading));
    return oid_from_integer(tag, (int64)(pg_ntoh64(leading) >> (64 - KEY_BITS)) - KEY_LIMIT);
}

ElementId oid_class(int64 oid)
{
    if (oid >= 0)
        return instance_class(oid);

    const StoredRelation *relation = relation_with_tag(oid_tag(oid));
    return relation != NULL ? relation->mapping->class_id : NO_ELEMENT;
}

char *generated_iri_prefix(ElementId ontology)
{
    return psprintf("%sid/", namespace_prefix(ontology_namespace(ontology)));
}

char *oid_generated_iri(int64 oid)
{
    const Class *class = class_get(oid_class(oid));

    return class ? psprintf("%s" INT64_FORMAT, generated_iri_prefix(class->ontology), oid) : NULL;
}

int64 generated_iri_oid(const char *iri)
{
    const char *slash = strrchr(iri, '/');
    int64 oid = slash != NULL ? strtoi64(slash + 1, NULL, 10) : 0;

    return oid != 0 && same_text(oid_generated_iri(oid), iri) ? oid : 0;
}
