/* Finds the conjunctive parts of a tree, and the classes that their values must be of. */
#include "algebra/conjunction.h"

#include "algebra/triple_leaves.h"
#include "catalog/cache.h"
#include "graph/dictionary.h"
#include "graph/own_concepts.h"
#include "graph/triple_sources.h"
#include "reason/inferences.h"

static void add_yielded(Op *op, void *context)
{
    List **variables = context;

    *variables = list_concat(list_concat(*variables, binding_variables(op->bindings)), op->outputs);
}

static void add_read(OntoExpr **place, void *context)
{
    List **variables = context;

    if ((*place)->kind == EXPR_VARIABLE)
        *variables = lappend(*variables, (*place)->variable);
}

/* A join that may be lateral seldom is. */
static bool is_lateral(const Op *join)
{
    List *yielded = NIL;
    List *read = NIL;

    if (!join->lateral)
        return false;
    op_walk(op_input(join, 1), add_yielded, &yielded);
    op_walk_exprs(op_input(join, 1), add_read, &read);
    each(Variable, variable, read) {
        CHECK_FOR_INTERRUPTS();
        if (!list_member_ptr(yielded, variable))
            return true;
    }
    return false;
}

static bool is_conjunctive(const Op *op)
{
    return op->kind == OP_SELECT ||
           (op->kind == OP_JOIN && op->join == JOIN_INNER && !is_lateral(op));
}

static void gather(Conjunction *conjunction, Op *op)
{
    check_recursion();
    if (!is_conjunctive(op)) {
        conjunction->items = lappend(conjunction->items, op);
        return;
    }
    each(Op, input, op->inputs)
        gather(conjunction, input);
    conjunction->conditions = list_concat(conjunction->conditions, expr_conjuncts(op->condition));
}

/* Whether the expression is NULL when the leaf gives a row of NULLs. */
static bool is_null_without(const OntoExpr *expr, const Op *leaf)
{
    check_recursion();
    if (expr->kind == EXPR_VARIABLE)
        return list_member_ptr(binding_variables(leaf->bindings), expr->variable);
    each(OntoExpr, operand,
         expr->is_strict && !expr->all && !expr->aggregation ? expr->args : NIL) {
        if (is_null_without(operand, leaf))
            return true;
    }
    return false;
}

static bool needs_match(const Conjunction *conjunction, const Op *item)
{
    if (!((item->kind == OP_JOIN && item->join == JOIN_LEFT) || item->kind == OP_IMAGE) ||
        item->lateral)
        return false;

    const Op *leaf = op_input(item, 1);
    while (leaf->kind == OP_SELECT)
        leaf = op_input(leaf, 0);
    each(OntoExpr, condition, leaf->kind == OP_TRIPLES ? conjunction->conditions : NIL) {
        const OntoExpr *test = condition->kind == EXPR_NOT ? expr_arg(condition, 0) : NULL;
        bool is_not_null = test != NULL && test->kind == EXPR_IS && same_text(test->text, "NULL");

        if (is_null_without(is_not_null ? expr_arg(test, 0) : condition, leaf))
            return true;
    }
    return false;
}

/* OntoQL reads a loaded property by an outer join, which a test of the value makes an inner one. */
static void open_outer_joins(Conjunction *conjunction)
{
    for (int i = 0; i < list_length(conjunction->items); i++) {
        Op *item = list_nth(conjunction->items, i);

        if (!needs_match(conjunction, item))
            continue;
        conjunction->items = list_delete_nth_cell(conjunction->items, i);
        gather(conjunction,
               op_join(JOIN_INNER, op_input(item, 0), op_input(item, 1), item->condition));
        i = -1;
    }
}

static bool is_plain_id(const OntoExpr *expr)
{
    return expr->type.sql == INT8OID &&
           (expr->kind == EXPR_VARIABLE || expr->kind == EXPR_CONSTANT);
}

bool equality_sides(const OntoExpr *condition, OntoExpr **left, OntoExpr **right)
{
    if (condition->kind != EXPR_OPERATOR || !same_text(condition->text, "="))
        return false;
    *left = expr_arg(condition, 0);
    *right = expr_arg(condition, 1);
    return is_plain_id(*left) && is_plain_id(*right);
}

static List *equals_of(const Conjunction *conjunction, const OntoExpr *value)
{
    CHECK_FOR_INTERRUPTS();
    each(List, equals, conjunction->equals) {
        each(OntoExpr, other, equals) {
            if (expr_equal(other, value))
                return equals;
        }
    }
    return NIL;
}

static List *take_equals(Conjunction *conjunction, OntoExpr *value)
{
    List *equals = equals_of(conjunction, value);

    conjunction->equals = list_delete_ptr(conjunction->equals, equals);
    return equals ? equals : list_make1(value);
}

static void equate(Conjunction *conjunction)
{
    each(OntoExpr, condition, conjunction->conditions) {
        OntoExpr *left;
        OntoExpr *right;

        if (!equality_sides(condition, &left, &right))
            continue;

        List *equals = take_equals(conjunction, left);
        equals = list_concat(equals, take_equals(conjunction, right));
        conjunction->equals = lappend(conjunction->equals, equals);
    }
}

static void note_root(Op *op, List **roots)
{
    if (op != NULL && (is_conjunctive(op) || op->kind == OP_MEMBERS))
        *roots = lappend(*roots, op);
}

static void note_inputs(Op *op, void *roots)
{
    each(Op, input, is_conjunctive(op) ? NIL : op->inputs)
        note_root(input, roots);
}

static void note_subquery(OntoExpr **place, void *roots)
{
    note_root((*place)->query, roots);
}

void visit_conjunctions(Tree *tree, ConjunctionVisitor visit)
{
    List *roots = NIL;

    if (!predicate_is_stored(NO_TERM))
        return;
    op_walk(tree->root, note_inputs, &roots);
    op_walk_exprs(tree->root, note_subquery, &roots);
    note_root(tree->root, &roots);
    each(Op, root, roots) {
        Conjunction conjunction = {.root = root};

        gather(&conjunction, root);
        open_outer_joins(&conjunction);
        equate(&conjunction);
        visit(&conjunction, tree);
    }
}

static bool is_among(const OntoExpr *equality, const List *variables)
{
    return list_member_ptr(variables, expr_arg(equality, 0)->variable) &&
           list_member_ptr(variables, expr_arg(equality, 1)->variable);
}

/* An equality between leaves goes on the first join that has both, where later passes look. */
void conjunction_rebuild(const Conjunction *conjunction)
{
    List *waiting = conjunction->conditions;
    List *variables = NIL;
    Op *rows = NULL;
    OntoExpr *rest = NULL;

    each(Op, item, conjunction->items) {
        OntoExpr *on = NULL;
        List *later = NIL;

        CHECK_FOR_INTERRUPTS();
        variables = list_concat(variables, binding_variables(item->bindings));
        each(OntoExpr, condition, waiting) {
            if (rows != NULL && expr_equates_variables(condition) && is_among(condition, variables))
                on = expr_and(on, condition);
            else
                later = lappend(later, condition);
        }
        rows = rows ? op_join(JOIN_INNER, rows, item, on) : item;
        waiting = later;
    }
    each(OntoExpr, condition, waiting)
        rest = expr_and(rest, condition);
    *conjunction->root = *op_select(rows, rest);
}

static void *cached_range(PropertyTerm property)
{
    IdList *classes = new_zeroed(IdList);

    *classes = inferred_ranges(property);
    return classes;
}

static void *load_domain(TermId property)
{
    return cached_range((PropertyTerm){property, true});
}

static void *load_range(TermId property)
{
    return cached_range((PropertyTerm){property, false});
}

static IdList classes_of_column(const Op *leaf, const char *column)
{
    IdList classes = {0};

    if (leaf->kind == OP_TRIPLES)
        return *(IdList *)catalog_cached(same_text(column, "s") ? load_domain : load_range,
                                         leaf->predicate);
    if (leaf->class_term != NO_TERM)
        ids_append(&classes, leaf->class_term);
    return classes;
}

static List *add_leaf_facts(List *facts, const Conjunction *conjunction, Op *leaf,
                            const char *column)
{
    OntoExpr *graph = leaf_variable(leaf, "g") ? expr_variable(leaf_variable(leaf, "g")) : NULL;

    each(Binding, binding, leaf->in_named_graphs && graph == NULL ? NIL : leaf->bindings) {
        OntoExpr *value = expr_variable(binding->variable);
        TypeFact *fact;

        /* A domain tells nothing new about a value that is compared with nothing. */
        if (!same_text(binding->value->text, column) ||
            (leaf->kind == OP_TRIPLES && equals_of(conjunction, value) == NIL))
            continue;
        fact = new_zeroed(TypeFact);
        *fact = (TypeFact){leaf, column, value, graph, classes_of_column(leaf, column)};
        facts = lappend(facts, fact);
    }
    return facts;
}

static List *add_declared_facts(List *facts, const List *values)
{
    each(OntoExpr, value, values) {
        ElementId class_id = value->variable ? value->variable->type.class_id : NO_ELEMENT;
        TypeFact *fact;

        if (class_id == NO_ELEMENT || concept_term(class_id) == NO_TERM)
            continue;
        fact = new_zeroed(TypeFact);
        fact->value = value;
        ids_append(&fact->classes, concept_term(class_id));
        facts = lappend(facts, fact);
    }
    return facts;
}

List *conjunction_facts(const Conjunction *conjunction)
{
    List *facts = NIL;

    each(Op, item, conjunction->items) {
        if (item->kind == OP_MEMBERS) {
            facts = add_leaf_facts(facts, conjunction, item, "id");
        } else if (item->kind == OP_TRIPLES && item->predicate >= FIRST_STORED_TERM &&
                   !item->only && !property_may_annotate(item->predicate)) {
            facts = add_leaf_facts(facts, conjunction, item, "s");
            facts = add_leaf_facts(facts, conjunction, item, "o");
        }
    }
    each(List, equals, conjunction->equals)
        facts = add_declared_facts(facts, equals);
    return facts;
}

static bool are_equal(const Conjunction *conjunction, const OntoExpr *a, const OntoExpr *b)
{
    if (a == NULL || b == NULL)
        return a == b;

    const List *equals = equals_of(conjunction, a);
    return equals != NIL ? equals == equals_of(conjunction, b) : expr_equal(a, b);
}

bool facts_agree(const Conjunction *conjunction, const TypeFact *a, const TypeFact *b)
{
    return are_equal(conjunction, a->value, b->value) && are_equal(conjunction, a->graph, b->graph);
}

const char *term_local_name(TermId term)
{
    const char *iri = dictionary_term(term).text;
    const char *name = iri + strlen(iri);

    while (name > iri && strchr("#/:", name[-1]) == NULL)
        name--;
    return *name ? name : iri;
}

const char *fact_reason(const TypeFact *fact)
{
    if (fact->leaf == NULL || fact->leaf->kind != OP_TRIPLES)
        return NULL;
    return psprintf("the %s of %s", same_text(fact->column, "s") ? "domain" : "range",
                    term_local_name(fact->leaf->predicate));
}
