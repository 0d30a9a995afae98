/* Builds expressions and types, turning SQL's special forms into plain ones. */
#include "ontoql/build.h"

#include "base/position.h"
#include "common/string.h"

void refuse_unsupported(int location, const char *what)
{
    error_at(location, ERRCODE_FEATURE_NOT_SUPPORTED,
             errmsg("%s is not supported in OntoQL", what));
}

static bool is_sql_name(const OntoName *name)
{
    return name->form == NAME_PLAIN && name->prefix == NULL;
}

bool name_is_word(const OntoName *name, const char *word)
{
    return is_sql_name(name) && !name->quoted && pg_strcasecmp(name->text, word) == 0;
}

AstExpr *build_expr(AstExprKind kind, int location, List *args)
{
    return NODE(AstExpr, .kind = kind, .location = location, .args = args);
}

AstExpr *build_constant(AstExprKind kind, int location, const char *text)
{
    return NODE(AstExpr, .kind = kind, .location = location, .text = pstrdup(text));
}

AstExpr *build_name(OntoName *name)
{
    return NODE(AstExpr, .kind = AST_NAME, .location = name->location, .name = name);
}

static AstExpr *build_operator(const char *symbol, int location, List *args)
{
    AstExpr *expr = build_constant(AST_OPERATOR, location, symbol);

    expr->args = args;
    return expr;
}

AstExpr *build_prefix(const char *symbol, int location, AstExpr *operand)
{
    if (strcmp(symbol, "-") != 0 || operand->kind != AST_NUMBER)
        return build_operator(symbol, location, list_make1(operand));
    operand->text = operand->text[0] == '-' ? operand->text + 1 : psprintf("-%s", operand->text);
    operand->location = location;
    return operand;
}

AstExpr *build_infix(const char *symbol, int location, AstExpr *left, AstExpr *right)
{
    return build_operator(symbol, location, list_make2(left, right));
}

AstExpr *build_junction(AstExprKind kind, int location, AstExpr *left, AstExpr *right)
{
    AstExpr *junction = left->kind == kind ? left : build_expr(kind, location, list_make1(left));

    junction->args = right->kind == kind ? list_concat(junction->args, right->args)
                                         : lappend(junction->args, right);
    return junction;
}

AstExpr *build_negated(bool negated, AstExpr *expr)
{
    return negated ? build_expr(AST_NOT, expr->location, list_make1(expr)) : expr;
}

AstExpr *build_test(const char *what, int location, AstExpr *operand)
{
    AstExpr *test = build_constant(AST_IS, location, what);

    test->args = list_make1(operand);
    return test;
}

AstExpr *build_cast(AstExpr *operand, AstType *type, int location)
{
    return NODE(AstExpr, .kind = AST_CAST, .location = location, .args = list_make1(operand),
                .type = type);
}

AstExpr *build_subquery(AstExprKind kind, int location, AstQuery *query)
{
    return NODE(AstExpr, .kind = kind, .location = location, .query = query);
}

static OntoName *implied_name(const char *text, int location)
{
    return NODE(OntoName, .form = NAME_PLAIN, .text = text, .location = location, .end = location);
}

AstExpr *build_catalog_call(const char *function, int location, List *args)
{
    return NODE(AstExpr, .kind = AST_CALL, .location = location, .args = args,
                .schema = implied_name("pg_catalog", location),
                .name = implied_name(function, location));
}

AstExpr *build_match(const char *symbol, int location, AstExpr *text, AstExpr *pattern,
                     AstExpr *escape)
{
    List *args = escape != NULL ? list_make2(pattern, escape) : list_make1(pattern);

    if (strstr(symbol, "~~") == NULL)
        pattern = build_catalog_call("similar_to_escape", location, args);
    else if (escape != NULL)
        pattern = build_catalog_call("like_escape", location, args);
    return build_infix(symbol, location, text, pattern);
}

AstExpr *build_quantified(const char *symbol, int location, AstExpr *left, AstExpr *quantifier)
{
    quantifier->text = pstrdup(symbol);
    quantifier->location = location;
    quantifier->args = lcons(left, quantifier->args);
    return quantifier;
}

static bool is_sql_name_expr(const AstExpr *expr)
{
    return expr->kind == AST_NAME && is_sql_name(expr->name);
}

static AstExpr *name_call(const AstExpr *function, AstExpr *call)
{
    if (function->kind == AST_STEP && is_sql_name(function->name) &&
        is_sql_name_expr(linitial(function->args)))
        call->schema = ((AstExpr *)linitial(function->args))->name;
    else if (!is_sql_name_expr(function))
        refuse_syntax(call->location, "syntax error at or near \"(\"");
    call->name = function->name;
    call->location = (call->schema != NULL ? call->schema : call->name)->location;
    return call;
}

AstExpr *build_path(AstExpr *base, AstExpr *suffix)
{
    if (suffix->kind == AST_CALL)
        return build_level_value(name_call(base, suffix));
    suffix->args = lcons(base, suffix->args);
    return suffix;
}

AstExpr *build_within_group(AstExpr *call, List *order, int location)
{
    if (call->order != NIL || call->distinct)
        refuse_syntax(location, "cannot use DISTINCT or a second ORDER BY with WITHIN GROUP");
    call->within_group = true;
    call->order = order;
    return call;
}

char *build_frame_bound(const AstExpr *offset, const char *direction)
{
    if (offset->kind != AST_NUMBER || offset->text[strspn(offset->text, "0123456789")] != '\0')
        refuse_unsupported(offset->location, "a frame offset other than an unsigned integer");
    return psprintf("%s %s", offset->text, direction);
}

AstType *build_type(OntoName *schema, OntoName *name, List *modifiers)
{
    return NODE(AstType, .location = (schema != NULL ? schema : name)->location, .schema = schema,
                .name = name, .modifiers = modifiers);
}

AstType *build_zoned_type(AstType *type, bool with_zone, int location)
{
    bool is_time = name_is_word(type->name, "time");

    if (!is_time && !name_is_word(type->name, "timestamp"))
        refuse_syntax(location, "only TIME and TIMESTAMP are with or without a time zone");
    if (with_zone)
        type->name->text = is_time ? "timetz" : "timestamptz";
    return type;
}

int build_type_modifier(const char *digits, int location)
{
    errno = 0;
    int modifier = strtoint(digits, NULL, 10);

    if (errno != 0)
        error_at(location, ERRCODE_NUMERIC_VALUE_OUT_OF_RANGE,
                 errmsg("type modifier %s is out of range", digits));
    return modifier;
}
