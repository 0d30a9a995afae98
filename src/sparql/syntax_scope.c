/* Which variables are in scope (section 18.2.1), and the rules of BIND, AS, * and GROUP BY. */
#include "sparql/syntax.h"

/* Membership is a mark on the variable's symbol, so only the newest set is valid. */
typedef struct VariableSet {
    SparqlParser *parser;
    int number;
    List *members; /* SparqlNode */
} VariableSet;

static VariableSet new_set(SparqlParser *parser)
{
    return (VariableSet){.parser = parser, .number = ++parser->last_number};
}

static bool contains(const VariableSet *set, const SparqlNode *node)
{
    return syntax_symbol(set->parser, node->variable)->variable_set == set->number;
}

/* False unless the node is a variable that is new to the set. */
static bool add_node(VariableSet *set, SparqlNode *node)
{
    if (node == NULL || node->variable == NULL)
        return false;

    SparqlSymbol *symbol = syntax_symbol(set->parser, node->variable);

    if (symbol->variable_set == set->number)
        return false;
    symbol->variable_set = set->number;
    set->members = lappend(set->members, node);
    return true;
}

static void add_pattern(VariableSet *set, const SparqlPattern *pattern)
{
    check_recursion();
    if (pattern == NULL || pattern->kind == PATTERN_MINUS)
        return;
    if (pattern->kind != PATTERN_SERVICE)
        add_node(set, pattern->node);
    each(SparqlTriple, triple, pattern->triples) {
        add_node(set, triple->subject);
        add_node(set, triple->predicate);
        add_node(set, triple->object);
    }
    each(SparqlNode, variable, pattern->variables)
        add_node(set, variable);
    each(SparqlPattern, part, pattern->parts)
        add_pattern(set, part);
    add_pattern(set, pattern->group);
    if (pattern->kind == PATTERN_SELECT) {
        each(SparqlBinding, binding, pattern->query->projection)
            add_node(set, binding->variable);
    }
}

static void add_assigned(VariableSet *set, SparqlNode *variable)
{
    if (!add_node(set, variable))
        error_at(variable->location, ERRCODE_SYNTAX_ERROR,
                 errmsg("variable ?%s is already in scope", variable->variable),
                 errhint("The variable after AS has to be a new one."));
}

void syntax_check_binds(SparqlParser *parser, const List *parts)
{
    VariableSet set = new_set(parser);
    int added = 0;

    each(SparqlPattern, part, parts) {
        if (part->kind != PATTERN_BIND)
            continue;
        while (added < each_index(part))
            add_pattern(&set, list_nth(parts, added++));
        add_assigned(&set, part->node);
    }
    list_free(set.members);
}

void syntax_check_distinct(SparqlParser *parser, const List *variables)
{
    VariableSet set = new_set(parser);

    each(SparqlNode, variable, variables) {
        if (!add_node(&set, variable))
            error_at(variable->location, ERRCODE_SYNTAX_ERROR,
                     errmsg("variable ?%s is listed twice", variable->variable));
    }
}

static bool is_grouped(const SparqlQuery *query)
{
    bool grouped = query->group_by != NIL;

    each(SparqlBinding, binding, query->projection)
        grouped = grouped || syntax_has_aggregate(binding->expr);
    each(SparqlExpr, condition, query->having)
        grouped = grouped || syntax_has_aggregate(condition);
    each(SparqlOrder, key, query->order)
        grouped = grouped || syntax_has_aggregate(key->expr);
    return grouped;
}

static bool renames(const SparqlBinding *key)
{
    return key->variable != NULL &&
           (key->expr->kind != SPARQL_NODE ||
            !same_text(key->expr->node->variable, key->variable->variable));
}

/* The variables that the SELECT clause sees. */
static VariableSet visible_variables(SparqlParser *parser, const SparqlQuery *query)
{
    VariableSet set = new_set(parser);

    add_pattern(&set, query->where);
    if (query->is_grouped) {
        each(SparqlBinding, key, query->group_by) {
            if (renames(key))
                add_assigned(&set, key->variable);
        }
        set = new_set(parser);
        each(SparqlBinding, key, query->group_by)
            add_node(&set, key->variable);
    }
    add_pattern(&set, query->values);
    return set;
}

static void require_grouped(const VariableSet *visible, const SparqlNode *node)
{
    if (node->variable != NULL && !contains(visible, node))
        error_at(node->location, ERRCODE_SYNTAX_ERROR,
                 errmsg("variable ?%s must appear in GROUP BY or be used in an aggregate",
                        node->variable));
}

static void require_grouped_expr(const VariableSet *visible, const SparqlExpr *expr)
{
    check_recursion();
    if (expr->kind == SPARQL_NODE)
        require_grouped(visible, expr->node);
    if (expr->kind == SPARQL_CALL) {
        each(SparqlExpr, argument, expr->args)
            require_grouped_expr(visible, argument);
    }
}

static void check_projection(VariableSet *visible, const SparqlQuery *query)
{
    each(SparqlBinding, binding, query->projection) {
        if (binding->expr == NULL) {
            if (query->is_grouped)
                require_grouped(visible, binding->variable);
            add_node(visible, binding->variable);
        } else {
            if (query->is_grouped)
                require_grouped_expr(visible, binding->expr);
            add_assigned(visible, binding->variable);
        }
    }
}

static List *without_repeats(SparqlParser *parser, const List *projection)
{
    VariableSet set = new_set(parser);
    List *kept = NIL;

    each(SparqlBinding, binding, projection) {
        if (add_node(&set, binding->variable))
            kept = lappend(kept, binding);
    }
    return kept;
}

static void spell_out_star(SparqlQuery *query, List *variables)
{
    if (query->form == FORM_DESCRIBE) {
        query->described = variables;
        return;
    }
    each(SparqlNode, variable, variables)
        query->projection = lappend(query->projection, NODE(SparqlBinding, .variable = variable));
}

SparqlQuery *syntax_finish_query(SparqlParser *parser, SparqlQuery *query, int star)
{
    query->is_grouped = is_grouped(query);
    if (star != NO_LOCATION && query->is_grouped && query->form == FORM_SELECT)
        refuse_syntax(star, "SELECT * is not allowed with GROUP BY or an aggregate");

    VariableSet visible = visible_variables(parser, query);

    if (star != NO_LOCATION) {
        spell_out_star(query, visible.members);
    } else {
        check_projection(&visible, query);
        query->projection = without_repeats(parser, query->projection);
    }
    return query;
}
