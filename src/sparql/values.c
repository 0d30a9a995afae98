/* Moves between the forms that an RDF term takes in SQL: id, term, boolean and text. */
#include "sparql/translate.h"

#include "graph/dictionary.h"

#include "utils/lsyscache.h"

ValueType term_value_type(void)
{
    return sql_type(term_type());
}

OntoExpr *term_constant(const Term *term)
{
    StringInfoData text;

    if (term->kind == TERM_NONE)
        return expr_null(term_value_type());
    initStringInfo(&text);
    term_append_ntriples(&text, term);
    return expr_constant(term_type(), repalloc(text.data, text.len + 1));
}

bool constant_term(const OntoExpr *value, Term *term)
{
    Oid input;
    Oid parameter;

    if (value->kind != EXPR_CONSTANT || value->text == NULL || value->type.sql != term_type())
        return false;
    getTypeInputInfo(term_type(), &input, &parameter);
    *term = term_unpack(
        DatumGetByteaP(OidInputFunctionCall(input, pstrdup(value->text), parameter, -1)));
    return true;
}

OntoExpr *term_call(const char *function, List *arguments)
{
    return expr_strict_call(function, term_value_type(), arguments);
}

bool is_id(const OntoExpr *value)
{
    return value->type.sql == INT8OID;
}

OntoExpr *as_term(OntoExpr *value)
{
    if (value->type.sql == term_type())
        return value;
    return term_call(is_id(value) ? "ontodb.term_of" : "ontodb.to_term", list_make1(value));
}

/* Only the dictionary's ids are for good: a typed instance may lose its IRI, and a term gain an id.
 */
OntoExpr *id_if_known(OntoExpr *value)
{
    Term term;
    TermId id = constant_term(value, &term) ? dictionary_find(&term) : NO_TERM;

    return id >= FIRST_TERM && id < 2 * FIRST_TERM ? expr_id(id) : value;
}

/* NULL for a term that has none. */
OntoExpr *as_id(OntoExpr *value)
{
    value = id_if_known(value);
    return is_id(value)
               ? value
               : expr_strict_call("ontodb.id_of", sql_type(INT8OID), list_make1(as_term(value)));
}

OntoExpr *as_text(OntoExpr *value)
{
    if (is_id(value))
        return expr_strict_call("ontodb.text_of", sql_type(TEXTOID), list_make1(value));
    return expr_strict_call("ontodb.term_text", sql_type(TEXTOID), list_make1(as_term(value)));
}

OntoExpr *as_truth(OntoExpr *value)
{
    if (value->type.sql == BOOLOID)
        return value;
    return expr_strict_call("ontodb.term_truth", sql_type(BOOLOID), list_make1(as_term(value)));
}

/* The SQL value behind a term that comes from a typed column, or NULL. */
OntoExpr *native_value(const OntoExpr *value)
{
    return value->kind == EXPR_CALL && same_text(value->text, "ontodb.to_term") &&
                   list_length(value->args) == 1
               ? expr_arg(value, 0)
               : NULL;
}

/* True if they are the same term; otherwise false or NULL. */
OntoExpr *same_term(OntoExpr *a, OntoExpr *b)
{
    OntoExpr *test;

    if (is_id(a) || is_id(b))
        return expr_equals(as_id(a), as_id(b));
    test = expr_operator("OPERATOR(ontodb.=)", BOOLOID, as_term(a), as_term(b));
    return expr_and(native_comparison("=", a, b), test);
}

OntoExpr *first_bound(List *values)
{
    List *alike = NIL;
    bool all_ids = true;

    each(OntoExpr, value, values)
        all_ids = all_ids && is_id(value);
    each(OntoExpr, value, values)
        alike = lappend(alike, all_ids ? value : as_term(value));
    if (alike == NIL)
        return expr_null(term_value_type());
    return expr_call("COALESCE", ((OntoExpr *)linitial(alike))->type, alike);
}

OntoExpr *is_bound(OntoExpr *value)
{
    return expr_not(expr_is_null(value));
}
