/*
 * Replaces an OP_TRIPLES by a scan of the tables in which the layout has put its triples. One
 * foreign table stands for their union.
 */
#include "algebra/unfold.h"

#include "algebra/triple_leaves.h"
#include "graph/triple_sources.h"

static OntoExpr *leaf_condition(const Op *leaf)
{
    OntoExpr *condition = NULL;

    if (leaf->predicate != NO_TERM)
        condition = expr_equals(expr_column("p", INT8OID), expr_id(leaf->predicate));
    else if (leaf->predicates != NULL)
        condition = is_one_of_ids(expr_column("p", INT8OID), leaf->predicates);
    if (leaf->only)
        condition = expr_and(condition, expr_not(expr_column("inferred", BOOLOID)));
    return condition;
}

Op *unfold_triples(const Op *leaf)
{
    Op *scan =
        op_scan("ontodb_data", shapes[leaf->in_named_graphs ? SHAPE_QUADS : SHAPE_TRIPLES].name,
                list_copy(leaf->bindings));
    IdList *sources = new_zeroed(IdList);

    scan->condition = leaf_condition(leaf);
    if (leaf->in_named_graphs)
        return scan;
    each(TripleTable, table, leaf_tables(leaf))
        ids_append(sources, table->id);
    ids_sort(sources);
    if (sources->count == 0)
        return op_empty(binding_variables(leaf->bindings));

    /* A branch of a union can be searched for another's rows only if it has no condition. */
    if (scan->condition != NULL || leaf->skipped_partitions != 0)
        scan->condition =
            expr_and(scan->condition, is_one_of_ids(expr_column("source", INT8OID), sources));
    return scan;
}
