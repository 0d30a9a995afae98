/* Names the levels of level types, and checks their values. */
#include "catalog/levels.h"

#include "utils/array.h"
#include "utils/formatting.h"
#include "utils/lsyscache.h"
#include "utils/typcache.h"

static const char *const names[LEVEL_COUNT] = {"min", "nominal", "typical", "max"};

const char *level_name(ValueLevel level)
{
    return names[level];
}

int level_named(const char *name)
{
    for (int level = 0; level < LEVEL_COUNT; level++)
        if (pg_strcasecmp(names[level], name) == 0)
            return level;
    return -1;
}

int levels_named(const List *words)
{
    int levels = 0;

    each(char, word, words) {
        int level = level_named(word);

        if (level < 0)
            ereport(ERROR,
                    (errcode(ERRCODE_INVALID_PARAMETER_VALUE), errmsg("\"%s\" is no level", word),
                     errhint("The levels are MIN, NOMINAL, TYPICAL and MAX.")));
        levels |= 1 << level;
    }
    return levels;
}

List *levels_names(int levels)
{
    List *words = NIL;

    for (int level = 0; level < LEVEL_COUNT; level++)
        if (levels & (1 << level))
            words = lappend(words, pstrdup(names[level]));
    return words;
}

char *levels_text(int levels)
{
    StringInfo text = makeStringInfo();

    each(char, word, levels_names(levels))
        appendStringInfo(text, "%s%s", text->len > 0 ? ", " : "", asc_toupper(word, strlen(word)));
    return text->data;
}

static char *number_text(Oid type, Datum number)
{
    Oid output;
    bool is_varlena;

    getTypeOutputInfo(type, &output, &is_varlena);
    return OidOutputFunctionCall(output, number);
}

static void check_order(TypeCacheEntry *type, const Datum *values, const bool *is_null, int low,
                        int high, const char *owner)
{
    if (is_null[low] || is_null[high] ||
        DatumGetInt32(FunctionCall2(&type->cmp_proc_finfo, values[low], values[high])) <= 0)
        return;
    ereport(ERROR, (errcode(ERRCODE_CHECK_VIOLATION),
                    errmsg("the levels of \"%s\" are out of order", owner),
                    errdetail("Its %s, %s, is above its %s, %s.", names[low],
                              number_text(type->type_id, values[low]), names[high],
                              number_text(type->type_id, values[high]))));
}

void levels_check_value(const Datatype *datatype, Datum value, const char *owner)
{
    ArrayType *array = DatumGetArrayTypeP(value);
    TypeCacheEntry *type = lookup_type_cache(ARR_ELEMTYPE(array), TYPECACHE_CMP_PROC_FINFO);
    Datum *values;
    bool *is_null;
    int count;

    if (ARR_NDIM(array) != 1 || ARR_DIMS(array)[0] != LEVEL_COUNT || ARR_LBOUND(array)[0] != 1)
        ereport(ERROR, (errcode(ERRCODE_ARRAY_SUBSCRIPT_ERROR),
                        errmsg("a value of \"%s\" must have four places", owner),
                        errdetail("They are for min, nominal, typical and max."),
                        errhint("Write it as LEVEL(MIN = ..., MAX = ...).")));
    deconstruct_array(array, type->type_id, type->typlen, type->typbyval, type->typalign, &values,
                      &is_null, &count);
    for (int level = 0; level < LEVEL_COUNT; level++)
        if (!is_null[level] && !(datatype->levels & (1 << level)))
            ereport(ERROR, (errcode(ERRCODE_CHECK_VIOLATION),
                            errmsg("\"%s\" has no level \"%s\"", owner, names[level]),
                            errdetail("Its type is %s.", datatype_text(datatype))));

    /* The nominal and the typical value may lie either way round. */
    for (int level = LEVEL_NOMINAL; level <= LEVEL_MAX; level++)
        check_order(type, values, is_null, LEVEL_MIN, level, owner);
    for (int level = LEVEL_NOMINAL; level < LEVEL_MAX; level++)
        check_order(type, values, is_null, level, LEVEL_MAX, owner);
    pfree(values);
    pfree(is_null);
}
