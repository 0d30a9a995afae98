/* Translates expressions. An error is NULL, which SQL's AND, OR and NOT treat just as SPARQL asks.
 */
#include "sparql/translate.h"

#include "rdf/builtins.h"

#include "utils/lsyscache.h"

/* A value of each solution's own, from which BNODE(label) makes its nodes. */
#define SEED_SLOT "_:seed!"

typedef struct Context {
    Translator *translator;
    const List *slots;
} Context;

static OntoExpr *value_of(const Context *context, const SparqlExpr *ast);

static OntoExpr *variable_value(const Context *context, const char *name)
{
    const Slot *own = find_slot(context->slots, name);
    const Slot *outer = find_slot(context->translator->outer_slots, name);

    if (own != NULL && outer != NULL && !own->is_certain)
        return first_bound(list_make2(own->value, outer->value));
    return own ? own->value : outer ? outer->value : expr_null(term_value_type());
}

static List *translate_all(const Context *context, const List *asts, OntoExpr *(*form)(OntoExpr *))
{
    List *values = NIL;

    each(SparqlExpr, ast, asts)
        values = lappend(values, form(value_of(context, ast)));
    return values;
}

static OntoExpr *argument(const Context *context, const SparqlExpr *ast, int index)
{
    return value_of(context, list_nth(ast->args, index));
}

static OntoExpr *call_builtin(const Context *context, const char *name, List *terms, int location)
{
    const Builtin *builtin = builtin_find(name, list_length(terms));
    OntoExpr *call;

    if (builtin == NULL)
        error_at(location, ERRCODE_UNDEFINED_FUNCTION,
                 errmsg("function <%s> with %d argument%s is not supported", name,
                        list_length(terms), list_length(terms) == 1 ? "" : "s"));
    if (builtin->most_arguments < 0)
        terms = list_make1(expr_new(EXPR_ARRAY, sql_type(get_array_type(term_type())), terms));
    if (builtin->takes_base)
        terms = lappend(terms, expr_constant(TEXTOID, context->translator->translation->base));
    call = expr_call(builtin->function,
                     builtin->gives_boolean ? sql_type(BOOLOID) : term_value_type(), terms);
    call->is_volatile = builtin->is_volatile;
    return call;
}

/* NULL only if one of them is. */
static OntoExpr *are_the_same(OntoExpr *left, OntoExpr *right)
{
    if (is_id(id_if_known(left)) && is_id(id_if_known(right)))
        return expr_equals(id_if_known(left), id_if_known(right));
    return expr_operator("OPERATOR(ontodb.=)", BOOLOID, as_term(left), as_term(right));
}

static bool is_resource(const Context *context, const SparqlExpr *ast)
{
    const Slot *slot = ast->kind == SPARQL_NODE && ast->node->variable
                           ? find_slot(context->slots, ast->node->variable)
                           : NULL;

    return slot ? slot->is_resource && slot->is_certain
                : ast->kind == SPARQL_NODE && ast->node->term.kind == TERM_IRI;
}

static OntoExpr *comparison(const Context *context, const char *name, const SparqlExpr *a,
                            const SparqlExpr *b)
{
    OntoExpr *left = value_of(context, a);
    OntoExpr *right = value_of(context, b);
    OntoExpr *native = native_comparison(name, left, right);

    if (native != NULL)
        return native;
    if ((same_text(name, "=") || same_text(name, "!=")) &&
        (is_resource(context, a) || is_resource(context, b)))
        return same_text(name, "=") ? are_the_same(left, right)
                                    : expr_not(are_the_same(left, right));
    return call_builtin(context, name, list_make2(as_term(left), as_term(right)), a->location);
}

static OntoExpr *translate_comparison(const Context *context, const SparqlExpr *ast)
{
    return comparison(context, ast->name, linitial(ast->args), lsecond(ast->args));
}

static OntoExpr *translate_in(const Context *context, const SparqlExpr *ast)
{
    List *tests = NIL;

    for (int i = 1; i < list_length(ast->args); i++)
        tests =
            lappend(tests, comparison(context, "=", linitial(ast->args), list_nth(ast->args, i)));
    return tests ? expr_new(EXPR_OR, sql_type(BOOLOID), tests) : expr_boolean(false);
}

static OntoExpr *translate_connective(const Context *context, const SparqlExpr *ast)
{
    return expr_new(same_text(ast->name, "&&") ? EXPR_AND : EXPR_OR, sql_type(BOOLOID),
                    translate_all(context, ast->args, as_truth));
}

static OntoExpr *translate_not(const Context *context, const SparqlExpr *ast)
{
    return expr_not(as_truth(argument(context, ast, 0)));
}

static OntoExpr *translate_bound(const Context *context, const SparqlExpr *ast)
{
    return is_bound(argument(context, ast, 0));
}

static OntoExpr *translate_if(const Context *context, const SparqlExpr *ast)
{
    List *parts = list_make3(as_truth(argument(context, ast, 0)), expr_boolean(true),
                             as_term(argument(context, ast, 1)));

    return expr_new(
        EXPR_CASE, term_value_type(),
        list_concat(parts, list_make3(expr_boolean(false), as_term(argument(context, ast, 2)),
                                      expr_null(term_value_type()))));
}

static OntoExpr *translate_coalesce(const Context *context, const SparqlExpr *ast)
{
    return first_bound(translate_all(context, ast->args, id_if_known));
}

static OntoExpr *translate_same_term(const Context *context, const SparqlExpr *ast)
{
    return are_the_same(argument(context, ast, 0), argument(context, ast, 1));
}

static OntoExpr *random_text(void)
{
    OntoExpr *uuid = expr_call("gen_random_uuid", sql_type(UUIDOID), NIL);

    uuid->is_volatile = true;
    return expr_cast(uuid, TEXTOID);
}

OntoExpr *blank_node(OntoExpr *distinguisher)
{
    return term_call("ontodb.to_blank_term",
                     list_make1(expr_operator(
                         "||", TEXTOID, expr_constant(TEXTOID, "n"),
                         expr_strict_call("md5", sql_type(TEXTOID), list_make1(distinguisher)))));
}

static OntoExpr *translate_bnode(const Context *context, const SparqlExpr *ast)
{
    const Slot *seed = find_slot(context->slots, SEED_SLOT);
    Term string = term_iri(XSD_NS "string");
    OntoExpr *label;

    if (ast->args == NIL)
        return blank_node(random_text());
    /* STRDT is an error for all but a simple literal, as BNODE must be. */
    label = call_builtin(context, "STRDT",
                         list_make2(as_term(argument(context, ast, 0)), term_constant(&string)),
                         ast->location);
    /* Escaped, since the string may have U+0000. */
    label = expr_strict_call("ontodb.term_ntriples", sql_type(TEXTOID), list_make1(label));
    return blank_node(expr_operator(
        "||", TEXTOID, seed ? as_text(seed->value) : expr_constant(TEXTOID, ""), label));
}

static OntoExpr *translate_exists(const Context *context, const SparqlExpr *ast)
{
    Translator *translator = context->translator;
    List *outer_slots = translator->outer_slots;
    Solutions inside;

    translator->outer_slots = NIL;
    each(Slot, slot, merged_slots(context->slots, outer_slots, false)) {
        if (!is_hidden(slot))
            translator->outer_slots = lappend(translator->outer_slots, slot);
    }
    inside = translate_group(translator, ast->pattern);
    translator->outer_slots = outer_slots;
    return solutions_exist(inside);
}

static OntoExpr *translate_call(const Context *context, const SparqlExpr *ast)
{
    static const struct {
        const char *name;
        OntoExpr *(*translate)(const Context *, const SparqlExpr *);
    } forms[] = {{"&&", translate_connective},
                 {"||", translate_connective},
                 {"!", translate_not},
                 {"=", translate_comparison},
                 {"!=", translate_comparison},
                 {"<", translate_comparison},
                 {">", translate_comparison},
                 {"<=", translate_comparison},
                 {">=", translate_comparison},
                 {"IN", translate_in},
                 {"BOUND", translate_bound},
                 {"IF", translate_if},
                 {"COALESCE", translate_coalesce},
                 {"SAMETERM", translate_same_term},
                 {"BNODE", translate_bnode}};

    if (ast->distinct)
        error_at(ast->location, ERRCODE_UNDEFINED_FUNCTION,
                 errmsg("aggregate function <%s> is not supported", ast->name));
    for (size_t i = 0; i < lengthof(forms); i++) {
        if (same_text(ast->name, forms[i].name))
            return forms[i].translate(context, ast);
    }
    return call_builtin(context, ast->name, translate_all(context, ast->args, as_term),
                        ast->location);
}

static OntoExpr *value_of(const Context *context, const SparqlExpr *ast)
{
    spend_work(context->translator, ast->location);
    each(Aggregate, aggregate, context->translator->aggregates) {
        if (aggregate->ast == ast)
            return variable_value(context, aggregate->name);
    }
    if (ast->kind == SPARQL_NODE)
        return ast->node->variable ? variable_value(context, ast->node->variable)
                                   : term_constant(&ast->node->term);
    if (ast->kind == SPARQL_EXISTS)
        return translate_exists(context, ast);
    if (ast->kind == SPARQL_CALL)
        return translate_call(context, ast);
    error_at(ast->location, ERRCODE_GROUPING_ERROR, errmsg("an aggregate is not allowed here"));
}

OntoExpr *translate_expr(Translator *translator, const List *slots, const SparqlExpr *ast)
{
    return value_of(&(Context){translator, slots}, ast);
}

OntoExpr *translate_filters(Translator *translator, const List *slots, const List *filters)
{
    OntoExpr *condition = NULL;

    each(SparqlExpr, filter, filters)
        condition = expr_and(condition, as_truth(translate_expr(translator, slots, filter)));
    return condition;
}

static bool labels_a_blank_node(const SparqlExpr *ast)
{
    check_recursion();
    each(SparqlExpr, operand, ast->args) {
        if (same_text(ast->name, "BNODE") || labels_a_blank_node(operand))
            return true;
    }
    return false;
}

Solutions bind_expression(Translator *translator, Solutions solutions, const char *name,
                          const SparqlExpr *ast)
{
    if (labels_a_blank_node(ast) && find_slot(solutions.slots, SEED_SLOT) == NULL)
        solutions = extended(solutions, SEED_SLOT, random_text());
    return extended(solutions, name, translate_expr(translator, solutions.slots, ast));
}
