/*
 * A pattern with a variable predicate may be a union of all that is stored, inferred and typed,
 * which PostgreSQL can join only by reading all of it. Where the rest of the query binds one of its
 * ends to few values, this moves that test inside the union, which is then searched for each.
 */
#include "algebra/conjunction.h"

#include "algebra/searching.h"

enum {
    FEW_PROBES = 1000,
    TRIPLES_A_PROBE = 36 /* take as long to read */
};

typedef struct Probing {
    Conjunction *conjunction;
    List *placed;      /* Op: the items so far, in their new order */
    bool has_few_rows; /* their join, by the look of it */
    List *waiting;     /* Op: those with a union that nothing binds yet */
} Probing;

/* A compiled query outlives its estimates. Probing errs by a small factor, reading all by any. */
static bool gives_few_rows(const Op *op)
{
    double rows = rows_at_a_guess(op);

    return rows <= FEW_PROBES || rows * TRIPLES_A_PROBE < stored_triples_at_a_guess();
}

/* The item's union of all triples, or NULL. */
static Op *all_triples_of(Op *item)
{
    Op *op = item->kind == OP_DISTINCT && item->keys == NIL ? op_input(item, 0) : item;

    return op->kind == OP_UNION && op->ends != NIL ? op : NULL;
}

static List *item_variables(Op *item)
{
    const Op *op = all_triples_of(item) != NULL ? all_triples_of(item) : item;

    return list_concat(binding_variables(op->bindings), op->outputs);
}

static bool is_among(const OntoExpr *expr, const List *variables)
{
    return expr_is_variable(expr) && list_member_ptr(variables, expr->variable);
}

/* Whether it has few rows, as far as the query's text shows. */
static bool is_anchored(const Conjunction *conjunction, Op *item)
{
    const Op *all = all_triples_of(item);
    const List *variables = all != NULL ? all->ends : item_variables(item);

    each(OntoExpr, test, conjunction->conditions) {
        if (list_member_ptr(variables, variable_fixed_by(test)))
            return true;
    }
    return item->kind == OP_VALUES || item->kind == OP_WITH_ROWS;
}

static Op *item_with(const List *items, const OntoExpr *value)
{
    each(Op, item, items) {
        if (is_among(value, item_variables(item)))
            return item;
    }
    return NULL;
}

/* The side of the equality that is not the end; NULL if it is no equality on that. */
static OntoExpr *equated_with(const OntoExpr *test, const Variable *end)
{
    OntoExpr *left;
    OntoExpr *right;

    if (!equality_sides(test, &left, &right))
        return NULL;
    return left->variable == end ? right : right->variable == end ? left : NULL;
}

/* The condition that equates one of the item's ends with what is known by then; or NULL. */
static OntoExpr *best_probe(const Probing *probing, Op *item)
{
    OntoExpr *best = NULL;

    each(Variable, end, all_triples_of(item)->ends) {
        each(OntoExpr, test, probing->conjunction->conditions) {
            const OntoExpr *other = equated_with(test, end);

            CHECK_FOR_INTERRUPTS();
            if (other == NULL || item_with(probing->waiting, other) != NULL ||
                !is_searchable_by(all_triples_of(item), end))
                continue;

            Op *supplier = item_with(probing->placed, other);
            if (supplier != NULL && !probing->has_few_rows)
                continue;
            if (supplier != NULL && is_anchored(probing->conjunction, supplier))
                return test;
            best = best != NULL ? best : test;
        }
    }
    return best;
}

/* False if the first must be read whole. */
static bool place_next(Probing *probing, Tree *tree)
{
    Op *next = linitial(probing->waiting);
    OntoExpr *probe = NULL;

    each(Op, item, probing->waiting) {
        if (probe == NULL && (probe = best_probe(probing, item)) != NULL)
            next = item;
    }
    probing->waiting = list_delete_ptr(probing->waiting, next);
    probing->placed = lappend(probing->placed, next);
    if (probe == NULL)
        return false;

    Op *all = all_triples_of(next);
    Op *searched = op_copy_node(all);
    note_rewrite(tree, "probe union: it is searched for each value of one of its ends");
    probing->conjunction->conditions = list_delete_ptr(probing->conjunction->conditions, probe);
    searched->ends = NIL;
    *all = *op_select(searched, probe);
    return true;
}

static void probe_conjunction(Conjunction *conjunction, Tree *tree)
{
    Probing probing = {.conjunction = conjunction};
    bool has_probed = false;

    each(Op, item, conjunction->items) {
        if (all_triples_of(item) != NULL && !is_anchored(conjunction, item))
            probing.waiting = lappend(probing.waiting, item);
        else
            probing.placed = lappend(probing.placed, item);
    }
    each(Op, item, probing.waiting != NIL ? probing.placed : NIL)
        probing.has_few_rows =
            probing.has_few_rows || is_anchored(conjunction, item) || gives_few_rows(item);
    while (probing.waiting != NIL)
        has_probed |= place_next(&probing, tree);
    if (!has_probed)
        return;
    conjunction->items = probing.placed;
    conjunction_rebuild(conjunction);

    Op *join = conjunction->root;
    if (join->kind == OP_SELECT)
        join = op_input(join, 0);
    for (int i = 1; i < list_length(conjunction->items); i++, join = op_input(join, 0))
        join->lateral = true;
}

/* Whether the value is an end by which a union in the conjunction can be searched. */
static bool is_searchable_end(Op *op, const OntoExpr *value)
{
    const Op *all = all_triples_of(op);

    check_recursion();
    if (op->kind == OP_SELECT || (op->kind == OP_JOIN && op->join == JOIN_INNER)) {
        each(Op, input, op->inputs) {
            if (is_searchable_end(input, value))
                return true;
        }
    }
    return all != NULL && is_among(value, all->ends) && is_searchable_by(all, value->variable);
}

/* What a variable of the projection stands for, if that is a variable; any other as it is. */
static OntoExpr *below_projection(const Op *op, OntoExpr *value)
{
    each(Binding, binding, op->kind == OP_PROJECT ? op->bindings : NIL) {
        if (expr_is_variable(value) && binding->variable == value->variable)
            return expr_is_variable(binding->value) ? binding->value : NULL;
    }
    return value;
}

/* The equalities of an OPTIONAL are repeated in its right side, which they may then bind. */
static void open_left_join(Op *join, void *unused)
{
    if (join->kind != OP_JOIN || join->join != JOIN_LEFT)
        return;

    const Op *right = op_input(join, 1);
    Op *rows = op_input(right->kind == OP_PROJECT ? right : join, right->kind != OP_PROJECT);
    each(OntoExpr, test, expr_conjuncts(join->condition)) {
        OntoExpr *sides[2];

        if (!equality_sides(test, &sides[0], &sides[1]) ||
            (sides[0] = below_projection(right, sides[0])) == NULL ||
            (sides[1] = below_projection(right, sides[1])) == NULL ||
            !(is_searchable_end(rows, sides[0]) || is_searchable_end(rows, sides[1])) ||
            !gives_few_rows(op_input(join, 0)))
            continue;
        *rows = *op_select(op_copy_node(rows), expr_equals(sides[0], sides[1]));
        join->lateral = true;
    }
}

void probe_unions(Tree *tree)
{
    op_walk(tree->root, open_left_join, NULL);
    visit_conjunctions(tree, probe_conjunction);
}
