/*
 * Under a layout that splits by kind, leaves out the partitions in which a pattern's subject cannot
 * be (the UFO paper, §4.1). The reasoner has placed every subject by all the domains, ranges and
 * types of its stored triples, so this holds whichever of those triples a query is allowed to see.
 */
#include "algebra/passes.h"

#include "algebra/triple_leaves.h"
#include "catalog/cache.h"
#include "graph/dictionary.h"
#include "graph/layout_choice.h"
#include "reason/inferences.h"

/* In every row of a region, the variable is one of the subjects of these partitions. */
typedef struct Bound {
    const Variable *variable;
    PartitionSet partitions;
} Bound;

/* Operators that are joined so that each row has a match in all of their leaves. */
typedef struct Region {
    List *bounds;     /* Bound */
    List *equalities; /* a pair of Bound each */
    List *leaves;     /* OP_TRIPLES of the default graph */
} Region;

static Bound *bound_of(Region *region, const Variable *variable)
{
    each(Bound, bound, region->bounds)
        if (bound->variable == variable)
            return bound;

    Bound *bound = palloc(sizeof(Bound));
    *bound = (Bound){variable, ALL_PARTITIONS};
    region->bounds = lappend(region->bounds, bound);
    return bound;
}

static void confine(Region *region, const Variable *variable, PartitionSet partitions)
{
    if (variable != NULL)
        bound_of(region, variable)->partitions &= partitions;
}

static void equate(Region *region, const Variable *a, const Variable *b)
{
    region->equalities =
        lappend(region->equalities, list_make2(bound_of(region, a), bound_of(region, b)));
}

/* The vocabulary's classes, and datatypes, say nothing. */
static PartitionSet class_partitions(TermId class_term)
{
    if (class_term == NO_TERM || (class_term >= FIRST_TERM && class_term < FIRST_STORED_TERM) ||
        clusters_under(class_term)->count == 0)
        return ALL_PARTITIONS;
    return clusters_partitions(clusters_under(class_term));
}

static void *load_end(PropertyTerm property)
{
    PartitionSet *partitions = palloc(sizeof(PartitionSet));
    IdList classes = property_may_annotate(property.term) ? (IdList){0} : inferred_ranges(property);

    *partitions = ALL_PARTITIONS;
    each_id(class_term, &classes)
        *partitions &= class_partitions(class_term);
    return partitions;
}

static void *load_subjects(TermId predicate)
{
    return load_end((PropertyTerm){predicate, true});
}

static void *load_objects(TermId predicate)
{
    return load_end((PropertyTerm){predicate, false});
}

static void note_triples(Region *region, Op *leaf)
{
    const Variable *subject = leaf_variable(leaf, "s");

    region->leaves = lappend(region->leaves, leaf);
    if (leaf->predicate == KNOWN(RDF_TYPE)) {
        confine(region, subject, class_partitions(leaf->class_term));
    } else if (leaf->predicate >= FIRST_STORED_TERM) {
        confine(region, subject, *(PartitionSet *)catalog_cached(load_subjects, leaf->predicate));
        confine(region, leaf_variable(leaf, "o"),
                *(PartitionSet *)catalog_cached(load_objects, leaf->predicate));
    }
}

static void note_condition(Region *region, OntoExpr *condition)
{
    each(OntoExpr, test, expr_conjuncts(condition))
        if (expr_equates_variables(test))
            equate(region, expr_arg(test, 0)->variable, expr_arg(test, 1)->variable);
}

static bool only_renames(const Op *project)
{
    each(Binding, binding, project->bindings)
        if (binding->value->kind != EXPR_VARIABLE)
            return false;
    return true;
}

static void gather(Region *region, Op *op)
{
    check_recursion();
    if (op->kind == OP_TRIPLES && !op->in_named_graphs) {
        note_triples(region, op);
    } else if (op->kind == OP_MEMBERS && !op->in_named_graphs && op->clusters != NULL) {
        confine(region, leaf_variable(op, "id"), clusters_partitions(op->clusters));
    } else if (op->kind == OP_SELECT || (op->kind == OP_JOIN && op->join == JOIN_INNER)) {
        note_condition(region, op->condition);
        each(Op, input, op->inputs)
            gather(region, input);
    } else if (op->kind == OP_PROJECT && only_renames(op)) {
        each(Binding, binding, op->bindings)
            equate(region, binding->variable, binding->value->variable);
        gather(region, op_input(op, 0));
    } else if ((op->kind == OP_JOIN && op->join == JOIN_LEFT) ||
               (op->kind == OP_DISTINCT && op->keys == NIL)) {
        gather(region, op_input(op, 0));
    }
}

static void spread_bounds(const Region *region)
{
    for (bool has_changed = true; has_changed;) {
        has_changed = false;
        CHECK_FOR_INTERRUPTS();
        each(List, pair, region->equalities) {
            Bound *a = linitial(pair);
            Bound *b = lsecond(pair);

            has_changed |= a->partitions != b->partitions;
            a->partitions = b->partitions = a->partitions & b->partitions;
        }
    }
}

/* What an OPTIONAL is joined to narrows it, but not the other way round. */
static void narrow_region(Op *op, void *context)
{
    Region region = {0};

    gather(&region, op);
    if (op->kind == OP_JOIN && op->join == JOIN_LEFT) {
        region.leaves = NIL;
        note_condition(&region, op->condition);
        gather(&region, op_input(op, 1));
    }
    spread_bounds(&region);
    each(Op, leaf, region.leaves)
        if (leaf_variable(leaf, "s") != NULL)
            leaf->skipped_partitions |=
                ALL_PARTITIONS & ~bound_of(&region, leaf_variable(leaf, "s"))->partitions;
}

static void explain_choice(Op *op, void *context)
{
    Tree *tree = context;

    if (op->kind != OP_TRIPLES || op->skipped_partitions == 0)
        return;

    StringInfo names = makeStringInfo();
    for (Partition partition = PARTITION_NEITHER; partition <= PARTITION_BOTH; partition++)
        if ((op->skipped_partitions & PARTITION_BIT(partition)) == 0)
            appendStringInfo(names, "%s%s", names->len > 0 ? ", " : "", partition_name(partition));
    note_rewrite(tree, "pick partition: %s for %s", names->len > 0 ? names->data : "none",
                 op->predicate != NO_TERM ? term_shown(op->predicate) : "any predicate");
}

void pick_partitions(Tree *tree)
{
    if (!layout_in_force()->splits_by_kind)
        return;
    op_walk(tree->root, narrow_region, NULL);
    if (tree->is_traced)
        op_walk(tree->root, explain_choice, tree);
}
