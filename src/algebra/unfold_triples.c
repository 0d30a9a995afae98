/* Replaces an OP_TRIPLES by scans of the tables in which the layout has put its triples. */
#include "algebra/unfold.h"

#include "algebra/triple_leaves.h"
#include "graph/triple_sources.h"

static Op *table_scan(const Op *leaf, const TripleTable *table)
{
    Op *scan = op_new(OP_SCAN, NIL);

    scan->relation =
        (RelationName){.oid = table->oid, .schema = "ontodb_data", .name = table->name};
    scan->bindings = list_copy(leaf->bindings);
    if (leaf->predicate != NO_TERM)
        scan->condition = expr_equals(expr_column("p", INT8OID), expr_id(leaf->predicate));
    else if (leaf->predicates != NULL)
        scan->condition = is_one_of_ids(expr_column("p", INT8OID), leaf->predicates);
    if (leaf->only)
        scan->condition = expr_and(scan->condition, expr_not(expr_column("inferred", BOOLOID)));
    return scan;
}

Op *unfold_triples(const Op *leaf)
{
    List *scans = NIL;

    if (leaf->in_named_graphs)
        return table_scan(leaf, quad_table());
    each(TripleTable, table, leaf_tables(leaf))
        scans = lappend(scans, table_scan(leaf, table));
    return union_of_scans(scans, binding_variables(leaf->bindings));
}
