/* Type names: OntoQL's datatypes in definitions, and those or SQL's in casts. */
#include "ontoql/bind.h"

#include "ontoql/confine.h"
#include "access/transam.h"
#include "base/unicode.h"
#include "nodes/makefuncs.h"
#include "parser/parse_type.h"
#include "parser/scansup.h"
#include "units/units.h"

typedef struct TypeWord {
    const char *word;
    DatatypeKind kind;
} TypeWord;

static const TypeWord type_words[] = {
    {"INT", DATATYPE_INT},         {"INTEGER", DATATYPE_INT},
    {"REAL", DATATYPE_REAL},       {"FLOAT", DATATYPE_REAL},
    {"DECIMAL", DATATYPE_DECIMAL}, {"STRING", DATATYPE_STRING},
    {"VARCHAR", DATATYPE_STRING},  {"BOOLEAN", DATATYPE_BOOLEAN},
    {"DATE", DATATYPE_DATE},       {"TIMESTAMP", DATATYPE_TIMESTAMP},
    {"URI", DATATYPE_URI},         {"URITYPE", DATATYPE_URI},
    {"COUNTTYPE", DATATYPE_COUNT}};

/* SQL's spellings that are not the name of a type in pg_catalog. */
static const char *const sql_spellings[][2] = {{"bigint", "int8"},
                                               {"smallint", "int2"},
                                               {"decimal", "numeric"},
                                               {"dec", "numeric"},
                                               {"double precision", "float8"},
                                               {"char", "bpchar"},
                                               {"character", "bpchar"},
                                               {"character varying", "varchar"},
                                               {"char varying", "varchar"},
                                               {"bit varying", "varbit"},
                                               {"timestamp with time zone", "timestamptz"},
                                               {"timestamp without time zone", "timestamp"},
                                               {"time with time zone", "timetz"},
                                               {"time without time zone", "time"}};

char *sql_name(const OntoName *name)
{
    char *text = pstrdup(name->text);

    if (!name->quoted)
        return downcase_truncate_identifier(text, (int)strlen(text), false);
    truncate_identifier(text, (int)strlen(text), false);
    return text;
}

static const TypeWord *find_type_word(const AstType *type)
{
    for (size_t i = 0; i < lengthof(type_words) && type->name && !type->schema; i++) {
        if (pg_strcasecmp(type->name->text, type_words[i].word) == 0)
            return &type_words[i];
    }
    return NULL;
}

static void unknown_type(const AstType *type)
{
    List *words = NIL;
    const char *nearest;

    for (size_t i = 0; i < lengthof(type_words); i++)
        words = lappend(words, pstrdup(type_words[i].word));
    nearest = nearest_name(type->name->text, words);
    error_at(type->location, ERRCODE_UNDEFINED_OBJECT,
             errmsg("type \"%s\" does not exist", type->name->text),
             nearest ? errhint("Perhaps you meant %s.", nearest)
                     : errhint("A reference to a class is written REF(class)."));
}

static void bind_primitive(const AstType *type, Datatype *datatype)
{
    const TypeWord *word = find_type_word(type);

    if (word == NULL)
        unknown_type(type);
    datatype->kind = word->kind;
    if (type->modifiers == NIL)
        return;
    if (word->kind != DATATYPE_STRING || list_length(type->modifiers) != 1 ||
        linitial_int(type->modifiers) < 1)
        error_at(type->location, ERRCODE_INVALID_PARAMETER_VALUE,
                 errmsg("invalid size for type %s", word->word),
                 errdetail("Only VARCHAR takes a size, which is at least 1."));
    datatype->max_length = linitial_int(type->modifiers);
}

static Datatype *around(const Datatype *item, DatatypeKind kind)
{
    Datatype *outer = new_zeroed(Datatype);

    *outer = (Datatype){.kind = kind, .item = item, .unit = item->unit, .currency = item->currency};
    return outer;
}

static Datatype *bind_measured(const AstType *type, Datatype *datatype)
{
    if (type->unit != NULL)
        unit_check(type->unit, type->measure_location);
    if (type->currency != NULL)
        currency_check(type->currency, type->measure_location);
    datatype->unit = type->unit;
    datatype->currency = type->currency;
    if (type->levels == 0)
        return datatype;
    if (type->is_array)
        error_at(type->location, ERRCODE_FEATURE_NOT_SUPPORTED,
                 errmsg("collections of level types are not supported"));
    datatype = around(datatype, DATATYPE_LEVEL);
    datatype->levels = type->levels;
    return datatype;
}

Datatype *bind_datatype(Binder *binder, const AstType *type)
{
    Datatype *datatype = new_zeroed(Datatype);

    if (type->is_enum) {
        datatype->kind = DATATYPE_ENUM;
        datatype->labels = type->labels;
    } else if (type->target != NULL) {
        datatype->kind = DATATYPE_REF;
        if (type->target->form == NAME_META)
            datatype->on_entity = bind_entity(binder, type->target)->id;
        else
            datatype->on_class = bind_class(binder, type->target);
    } else {
        bind_primitive(type, datatype);
    }
    if (type->multilingual && datatype->kind != DATATYPE_STRING)
        error_at(type->location, ERRCODE_DATATYPE_MISMATCH,
                 errmsg("only a string can be multilingual"));
    datatype = bind_measured(type, datatype);
    if (type->is_array)
        datatype = around(datatype, DATATYPE_COLLECTION);
    datatype->multilingual = type->multilingual;
    point_at(type->location);
    return datatype;
}

static TypeName *sql_type_name(const AstType *type)
{
    char *name = sql_name(type->name);
    TypeName *result;

    for (size_t i = 0; i < lengthof(sql_spellings) && !type->name->quoted; i++) {
        if (same_text(name, sql_spellings[i][0]))
            name = pstrdup(sql_spellings[i][1]);
    }
    result = makeTypeNameFromNameList(list_make2(
        makeString(type->schema ? sql_name(type->schema) : "pg_catalog"), makeString(name)));
    if (type->schema == NULL && !OidIsValid(LookupTypeNameOid(NULL, result, true)))
        result = makeTypeName(name);
    for (int i = 0; i < list_length(type->modifiers); i++) {
        A_Const *modifier = makeNode(A_Const);

        modifier->val.ival = *makeInteger(list_nth_int(type->modifiers, i));
        result->typmods = lappend(result->typmods, modifier);
    }
    result->arrayBounds = type->is_array ? list_make1(makeInteger(-1)) : NIL;
    return result;
}

OntoExpr *bind_cast(Binder *binder, const AstExpr *ast)
{
    const AstType *type = ast->type;
    ValueType target = {0};
    int32 typmod = -1;
    OntoExpr *operand;
    OntoExpr *cast;

    point_at(type->location);
    if (type->target != NULL || type->is_enum || type->multilingual)
        error_at(type->location, ERRCODE_FEATURE_NOT_SUPPORTED,
                 errmsg("casts to REF, ENUM and MULTILINGUAL types are not supported"),
                 errhint("TREAT(value AS class) gives a reference."));
    if (find_type_word(type) != NULL && type->modifiers == NIL)
        target = datatype_value_type(bind_datatype(binder, type));
    else
        typenameTypeIdAndMod(NULL, sql_type_name(type), &target.sql, &typmod);
    if (target.sql >= FirstNormalObjectId)
        refuse_if_confined(binder, "a user's SQL type", ast->location);
    binder->uses_sql_objects |= target.sql >= FirstNormalObjectId;

    operand = bind_expecting(binder, linitial(ast->args), target.sql);
    cast = coerce(binder, operand, target.sql, COERCION_EXPLICIT);
    if (cast == NULL)
        error_at(ast->location, ERRCODE_CANNOT_COERCE,
                 errmsg("cannot cast type %s to %s", format_type_be(operand->type.sql),
                        format_type_be(target.sql)));
    if (typmod >= 0) {
        cast = cast == operand ? expr_cast(operand, target.sql) : cast;
        cast->typmod = typmod;
        if (holds_numbers(target.sql))
            cast->type.measure = operand->type.measure;
    }
    return cast;
}
