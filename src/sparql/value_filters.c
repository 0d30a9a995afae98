/* Lets indexes serve comparisons with a constant: on typed columns, and on the dictionary's keys.
 */
#include "sparql/translate.h"

#include <float.h>
#include <math.h>

/* Wider than any rounding, as from promotion to xsd:float, and than any time zone. */
#define NUMBER_SLACK 1e-6
#define MOMENT_SLACK (2.0 * 24 * 60 * 60)

enum {
    MAX_EXACT_DIGITS = 15
};

static const char *mirrored(const char *operator)
{
    return operator[0] == '<' ? psprintf(">%s", operator+ 1) :
           operator[0] == '>' ? psprintf("<%s", operator+ 1)
                              :
                              operator;
}

/* A short integer or decimal, which SQL reads and promotes just as SPARQL does. */
static bool is_plain_number(const Term *term)
{
    double key;

    return (same_text(term->datatype, XSD_NS "integer") ||
            same_text(term->datatype, XSD_NS "decimal")) &&
           strlen(term->text) <= MAX_EXACT_DIGITS && term_number_key(term, &key);
}

static OntoExpr *compare_column(const char *operator, OntoExpr * column, const Term *term)
{
    const char *sql = same_text(operator, "!=") ? "<>" : operator;
    Oid type = column->type.sql;
    OntoExpr *test;

    if (type == TEXTOID && term->kind == TERM_LITERAL && !term->datatype && !term->language &&
        strchr("=!", operator[0]) && !has_nul_mark(term->text))
        return expr_operator(sql, BOOLOID, column, expr_constant(TEXTOID, term->text));
    if ((type != INT8OID && type != FLOAT8OID) || !is_plain_number(term))
        return NULL;
    test = expr_operator(
        sql, BOOLOID, column,
        expr_constant(type == INT8OID && strchr(term->text, '.') ? NUMERICOID : type, term->text));
    /* For PostgreSQL, NaN is the greatest number. */
    if (type == FLOAT8OID && operator[0] == '>')
        test = expr_and(test, expr_operator("<", BOOLOID, column, expr_constant(FLOAT8OID, "NaN")));
    return test;
}

/* The same comparison in plain SQL, or NULL if there is none. */
OntoExpr *native_comparison(const char *operator, OntoExpr * left, OntoExpr *right)
{
    Term term;

    if (native_value(left) != NULL && constant_term(right, &term))
        return compare_column(operator, native_value(left), &term);
    if (native_value(right) != NULL && constant_term(left, &term))
        return compare_column(mirrored(operator), native_value(right), &term);
    return NULL;
}

typedef struct KeyRange {
    const Slot *slot;
    const char *column;
    OntoExpr *condition; /* on that column */
} KeyRange;

static OntoExpr *key_bound(const char *column, const char *operator, double key)
{
    return expr_operator(operator, BOOLOID, expr_column(column, FLOAT8OID),
                         expr_constant(FLOAT8OID, psprintf("%.17g", key)));
}

static List *narrow(List *ranges, const Slot *slot, const char *operator, const Term * constant)
{
    double key;
    bool is_number = term_number_key(constant, &key);
    const char *column = is_number ? "number" : "moment";
    KeyRange *range = NULL;
    double slack;

    if (slot == NULL || !is_id(slot->value) || !slot->is_certain ||
        !(is_number || term_moment_key(constant, &key)) || fabs(key) > FLT_MAX)
        return ranges;
    slack = is_number ? fabs(key) * NUMBER_SLACK + FLT_MIN : MOMENT_SLACK;
    each(KeyRange, known, ranges)
        range = known->slot == slot && known->column == column ? known : range;
    if (range == NULL) {
        range = new_zeroed(KeyRange);
        *range = (KeyRange){slot, column, NULL};
        ranges = lappend(ranges, range);
    }
    if (operator[0] != '<')
        range->condition = expr_and(range->condition, key_bound(column, ">=", key - slack));
    if (operator[0] != '>')
        range->condition = expr_and(range->condition, key_bound(column, "<=", key + slack));
    return ranges;
}

static List *add_ranges(List *ranges, const List *slots, const SparqlExpr *filter)
{
    const SparqlNode *left;
    const SparqlNode *right;

    check_recursion();
    each(SparqlExpr, conjunct, same_text(filter->name, "&&") ? filter->args : NIL)
        ranges = add_ranges(ranges, slots, conjunct);
    if (filter->kind != SPARQL_CALL || !strchr("<=>", filter->name[0]) ||
        list_length(filter->args) != 2)
        return ranges;
    left = ((SparqlExpr *)linitial(filter->args))->node;
    right = ((SparqlExpr *)lsecond(filter->args))->node;
    if (left == NULL || right == NULL || (left->variable == NULL) == (right->variable == NULL))
        return ranges;
    return left->variable
               ? narrow(ranges, find_slot(slots, left->variable), filter->name, &right->term)
               : narrow(ranges, find_slot(slots, right->variable), mirrored(filter->name),
                        &left->term);
}

/* A condition that the filters imply, and that the planner can start from. NULL if there is none.
 */
OntoExpr *value_index_filter(const List *slots, const List *filters)
{
    List *ranges = NIL;
    OntoExpr *condition = NULL;

    each(SparqlExpr, filter, filters)
        ranges = add_ranges(ranges, slots, filter);
    each(KeyRange, range, ranges) {
        List *bindings = NIL;
        Variable *id = scan_column(&bindings, "id", sql_type(INT8OID));
        Op *terms = op_scan("ontodb_data", "terms", bindings);

        terms->condition = range->condition;
        condition = expr_and(condition, expr_in_query(range->slot->value, terms, id));
    }
    return condition;
}
