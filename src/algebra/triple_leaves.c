/* Reads the leaves that stand for loaded triples, and the conditions that join them. */
#include "algebra/triple_leaves.h"

#include "graph/triple_sources.h"

Variable *leaf_variable(const Op *leaf, const char *column)
{
    each(Binding, binding, leaf->bindings)
        if (binding->value->kind == EXPR_COLUMN && same_text(binding->value->text, column))
            return binding->variable;
    return NULL;
}

List *leaf_tables(const Op *leaf)
{
    List *tables = NIL;

    each(TripleTable, table, triple_tables(leaf->predicate, leaf->class_term))
        if ((leaf->skipped_partitions & PARTITION_BIT(table->partition)) == 0)
            tables = lappend(tables, table);
    return tables;
}

bool expr_equates_variables(const OntoExpr *test)
{
    return test->kind == EXPR_OPERATOR && same_text(test->text, "=") &&
           list_length(test->args) == 2 && expr_arg(test, 0)->kind == EXPR_VARIABLE &&
           expr_arg(test, 1)->kind == EXPR_VARIABLE;
}
