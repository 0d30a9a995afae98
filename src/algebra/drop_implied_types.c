/* Removes a type test that a domain, a range or another type test implies (roStore, Q17, Q18),
 * and reads one row for all the tests of an individual that remain. */
#include "algebra/conjunction.h"

#include "algebra/triple_leaves.h"
#include "entail/schema.h"
#include "graph/dictionary.h"
#include "reason/inferences.h"

static bool only_tests_type(const TypeFact *fact)
{
    return fact->leaf != NULL && fact->leaf->kind == OP_MEMBERS && fact->classes.count > 0 &&
           leaf_variable(fact->leaf, "cluster") == NULL;
}

static bool implies(const TypeFact *witness, TermId class_term)
{
    each_id(known, &witness->classes) {
        if (ids_contain(inferred_superclasses(known), class_term))
            return true;
    }
    return false;
}

static TypeFact *find_witness(const Conjunction *conjunction, const List *facts,
                              const TypeFact *test)
{
    each(TypeFact, fact, facts) {
        /* Every property has the domain owl:Thing, but not all relate individuals. */
        if (fact->leaf == NULL || fact->leaf == test->leaf ||
            !list_member_ptr(conjunction->items, fact->leaf) ||
            (fact->leaf->kind == OP_TRIPLES &&
             class_is_subsumed(KNOWN(OWL_THING), test->leaf->class_term)))
            continue;
        if (facts_agree(conjunction, fact, test) && implies(fact, test->leaf->class_term))
            return fact;
    }
    return NULL;
}

static const char *column_read(const Op *leaf, const OntoExpr *value)
{
    each(Binding, binding, leaf->bindings) {
        if (binding->variable == value->variable)
            return binding->value->text;
    }
    return NULL;
}

static void drop_own_equalities(Conjunction *conjunction, const Op *leaf)
{
    List *kept = NIL;

    each(OntoExpr, condition, conjunction->conditions) {
        OntoExpr *left;
        OntoExpr *right;

        if (!equality_sides(condition, &left, &right) || column_read(leaf, left) == NULL ||
            !same_text(column_read(leaf, left), column_read(leaf, right)))
            kept = lappend(kept, condition);
    }
    conjunction->conditions = kept;
}

/* The witness's leaf yields the test's variables from now on. */
static void replace_test(Conjunction *conjunction, const TypeFact *test, const TypeFact *witness)
{
    Op *leaf = witness->leaf;

    each(Binding, binding, test->leaf->bindings) {
        const char *column = same_text(binding->value->text, "g") ? "g" : witness->column;

        leaf->bindings =
            lappend(leaf->bindings, binding_new(binding->variable, expr_column(column, INT8OID)));
    }
    conjunction->items = list_delete_ptr(conjunction->items, test->leaf);
    drop_own_equalities(conjunction, leaf);

    /* Data may break a range by giving a literal, which is of no class. */
    if (same_text(witness->column, "o"))
        conjunction->conditions = lappend(conjunction->conditions, is_resource_id(witness->value));
}

OntoExpr *is_resource_id(OntoExpr *id)
{
    return expr_strict_call("ontodb.is_resource", sql_type(BOOLOID), list_make1(id));
}

static bool is_cluster_test(const Conjunction *conjunction, const TypeFact *fact)
{
    return fact->leaf != NULL && fact->leaf->kind == OP_MEMBERS &&
           list_member_ptr(conjunction->items, fact->leaf);
}

/* An individual has one cluster, so it must be among those of both tests. */
static void merge_tests(Conjunction *conjunction, Op *kept, Op *other)
{
    IdList *both = new_zeroed(IdList);

    if (kept->clusters != NULL && other->clusters != NULL) {
        *both = ids_intersection(kept->clusters, other->clusters);
        kept->clusters = both;
    } else if (kept->clusters == NULL) {
        kept->clusters = other->clusters;
    }
    kept->bindings = list_concat(kept->bindings, other->bindings);
    conjunction->items = list_delete_ptr(conjunction->items, other);
    drop_own_equalities(conjunction, kept);
}

static void merge_all_tests(Conjunction *conjunction, const List *facts, Tree *tree)
{
    each(TypeFact, kept, facts) {
        each(TypeFact, other, is_cluster_test(conjunction, kept) ? facts : NIL) {
            if (other->leaf == kept->leaf || !is_cluster_test(conjunction, other) ||
                !facts_agree(conjunction, kept, other))
                continue;
            note_rewrite(tree, "merge type tests: one row serves those of %s",
                         kept->value->variable->name);
            merge_tests(conjunction, kept->leaf, other->leaf);
        }
    }
}

static void drop_implied(Conjunction *conjunction, Tree *tree)
{
    List *facts = conjunction_facts(conjunction);
    int item_count = list_length(conjunction->items);

    each(TypeFact, test, facts) {
        const TypeFact *witness =
            only_tests_type(test) && list_member_ptr(conjunction->items, test->leaf)
                ? find_witness(conjunction, facts, test)
                : NULL;

        if (witness == NULL)
            continue;
        note_rewrite(tree, "drop implied type: %s is %s by %s", test->value->variable->name,
                     term_local_name(test->leaf->class_term),
                     fact_reason(witness)
                         ? fact_reason(witness)
                         : psprintf("being %s", term_local_name(witness->leaf->class_term)));
        replace_test(conjunction, test, witness);
    }
    merge_all_tests(conjunction, facts, tree);
    if (list_length(conjunction->items) < item_count)
        conjunction_rebuild(conjunction);
}

void drop_implied_types(Tree *tree)
{
    visit_conjunctions(tree, drop_implied);
}
