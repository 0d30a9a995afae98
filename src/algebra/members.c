/* OP_MEMBERS: a type test on loaded individuals is a test of their cluster (TRANS §2.6). */
#include "algebra/unfold.h"

#include "reason/inferences.h"

Op *op_members(int64 class_term, const char *name)
{
    Op *leaf = op_new(OP_MEMBERS, NIL);

    leaf->class_term = class_term;
    leaf->clusters = class_term == KNOWN(OWL_THING) ? NULL : clusters_under(class_term);
    leaf->bindings =
        list_make1(binding_new(variable_new(name, sql_type(INT8OID)), expr_column("id", INT8OID)));
    return leaf;
}

OntoExpr *is_one_of_ids(OntoExpr *value, const IdList *ids)
{
    return ids->count == 1 ? expr_equals(value, expr_id(ids->ids[0]))
                           : expr_equals_any(value, expr_ids(ids));
}

Op *unfold_members(const Op *leaf)
{
    Op *scan = op_scan("ontodb_data", "members", list_copy(leaf->bindings));

    if ((leaf->clusters ? leaf->clusters : clusters_under(KNOWN(OWL_THING)))->count == 0)
        return op_empty(binding_variables(leaf->bindings));
    if (!leaf->in_named_graphs)
        scan->condition = expr_equals(expr_column("g", INT8OID), expr_id(NO_TERM));
    if (leaf->clusters != NULL)
        scan->condition = expr_and(scan->condition,
                                   is_one_of_ids(expr_column("cluster", INT8OID), leaf->clusters));
    return scan;
}
