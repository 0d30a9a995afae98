/* Binds the values of level types, which are arrays with a place for each level. */
#include "ontoql/bind.h"

OntoExpr *bind_levels(Binder *binder, const AstExpr *ast)
{
    List *items = bind_exprs(binder, ast->args);
    OntoExpr *value;

    each(OntoExpr, item, items) {
        settle(binder, item, NUMERICOID);
        if (!holds_numbers(item->type.sql) || OidIsValid(item_type(item->type).sql))
            error_at(
                item->location, ERRCODE_DATATYPE_MISMATCH,
                errmsg("a level must be a number, not type %s", format_type_be(item->type.sql)));
    }
    value = array_of(binder, items, "LEVEL", ast->location);
    value->type.levels = (1 << LEVEL_COUNT) - 1;
    return value;
}

int require_level(int levels, const OntoName *name)
{
    int level = name->form == NAME_PLAIN && name->prefix == NULL ? level_named(name->text) : -1;
    StringInfo known = makeStringInfo();

    if (level >= 0 && (levels & (1 << level)) != 0)
        return level;
    for (int i = 0; i < LEVEL_COUNT; i++) {
        if ((levels & (1 << i)) != 0)
            appendStringInfo(known, "%s%s", known->len > 0 ? ", " : "", level_name(i));
    }
    error_at(name->location, ERRCODE_UNDEFINED_COLUMN,
             errmsg("this value has no level \"%s\"", name->text),
             levels ? errdetail("Its levels are %s.", known->data)
                    : errdetail("It is not of a level type."));
}

static OntoExpr *place_of(int level)
{
    return expr_constant(INT4OID, psprintf("%d", level + 1));
}

OntoExpr *read_level(OntoExpr *value, const OntoName *name)
{
    OntoExpr *number =
        expr_new(EXPR_SUBSCRIPT, item_type(value->type),
                 list_make2(value, place_of(require_level(value->type.levels, name))));

    number->is_strict = true;
    return number;
}

OntoExpr *with_level(OntoExpr *levels, int level, OntoExpr *number)
{
    return expr_call("ontodb.with_level", levels->type,
                     list_make3(levels, place_of(level), number));
}

/* A value with no level at all is NULL. */
OntoExpr *without_empty_levels(OntoExpr *levels)
{
    return expr_call("NULLIF", levels->type,
                     list_make2(levels, expr_constant(levels->type.sql, "{NULL,NULL,NULL,NULL}")));
}
