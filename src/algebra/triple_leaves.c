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

static List *tables_of_predicates(const Op *leaf)
{
    List *tables = NIL;

    if (leaf->predicates == NULL)
        return triple_tables(leaf->predicate, leaf->class_term);
    each_id(predicate, leaf->predicates)
        tables = list_concat_unique_ptr(tables, triple_tables(predicate, NO_TERM));
    return tables;
}

List *leaf_tables(const Op *leaf)
{
    List *tables = NIL;

    each(TripleTable, table, tables_of_predicates(leaf))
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
