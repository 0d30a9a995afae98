/* Under `ufo_property`, reads several patterns on one subject from one row of a property table. */
#include "algebra/passes.h"

#include "algebra/triple_leaves.h"
#include "graph/dictionary.h"
#include "graph/layout_choice.h"
#include "graph/property_tables.h"

/* The table that a leaf already reads, or that holds all of its triples; or NULL. */
static const PropertyTable *table_for(const Op *leaf)
{
    for (Partition kind = PARTITION_ENDURANT; kind <= PARTITION_PERDURANT; kind++)
        if (leaf->kind == OP_SCAN && property_table_of(kind) != NULL &&
            leaf->relation.oid == property_table_of(kind)->oid)
            return property_table_of(kind);
    if (leaf->kind != OP_TRIPLES || leaf->in_named_graphs)
        return NULL;

    List *tables = leaf_tables(leaf);
    const PropertyTable *table =
        list_length(tables) == 1 ? property_table_of(((TripleTable *)linitial(tables))->partition)
                                 : NULL;
    return table != NULL && ids_contain(&table->predicates, leaf->predicate) ? table : NULL;
}

static bool has_subject(const Op *leaf, const Variable *subject)
{
    each(Binding, binding, leaf->bindings)
        if (binding->variable == subject)
            return binding->value->kind == EXPR_COLUMN && same_text(binding->value->text, "s");
    return false;
}

static bool is_on_subject(const Op *leaf, const List *names)
{
    each(Variable, name, names)
        if (has_subject(leaf, name))
            return true;
    return false;
}

static List *with_equals(const List *names, OntoExpr *condition)
{
    List *all = list_copy(names);

    each(OntoExpr, test, expr_conjuncts(condition))
        for (int side = 0; side < 2 && expr_equates_variables(test); side++)
            if (list_member_ptr(all, expr_arg(test, side)->variable))
                all = list_append_unique_ptr(all, expr_arg(test, 1 - side)->variable);
    return all;
}

/* A leaf on the subject that these variables hold, of which every row of `op` has a row. */
static Op *find_partner(Op *op, const List *names, const PropertyTable *table)
{
    check_recursion();
    if (op->kind != OP_SELECT && (op->kind != OP_JOIN || op->join != JOIN_INNER))
        return is_on_subject(op, names) && table_for(op) == table ? op : NULL;
    names = with_equals(names, op->condition);
    each(Op, input, op->inputs) {
        Op *partner = find_partner(input, names, table);

        if (partner != NULL)
            return partner;
    }
    return NULL;
}

static void add_column(Op *scan, const Op *leaf)
{
    const char *column = property_column_name(leaf->predicate);

    each(Binding, binding, leaf->bindings) {
        const char *part = binding->value->text;
        OntoExpr *value = same_text(part, "o")   ? expr_column(column, INT8OID)
                          : same_text(part, "p") ? expr_id(leaf->predicate)
                                                 : binding->value;

        scan->bindings = lappend(scan->bindings, binding_new(binding->variable, value));
    }
    scan->condition =
        expr_and(scan->condition, expr_not(expr_is_null(expr_column(column, INT8OID))));
}

static void read_from_row(Op *partner, const Op *leaf, const PropertyTable *table)
{
    if (partner->kind == OP_TRIPLES) {
        Op *scan = op_new(OP_SCAN, NIL);

        scan->relation =
            (RelationName){.oid = table->oid, .schema = "ontodb_data", .name = table->name};
        add_column(scan, partner);
        *partner = *scan;
    }
    add_column(partner, leaf);
}

/* The test that joins the leaf's subject to a partner in `left`, which *partner receives. */
static OntoExpr *find_link(Op *left, const Op *leaf, const List *tests, Op **partner)
{
    each(OntoExpr, test, tests) {
        for (int side = 0; side < 2 && expr_equates_variables(test); side++) {
            *partner = has_subject(leaf, expr_arg(test, side)->variable)
                           ? find_partner(left, list_make1(expr_arg(test, 1 - side)->variable),
                                          table_for(leaf))
                           : NULL;
            if (*partner != NULL)
                return test;
        }
    }
    return NULL;
}

static void merge_join(Op *join, void *context)
{
    if (join->kind != OP_JOIN || join->join != JOIN_INNER)
        return;

    Tree *tree = context;
    List *tests = expr_conjuncts(join->condition);
    Op *leaf = op_input(join, 1);
    for (; leaf->kind == OP_SELECT; leaf = op_input(leaf, 0))
        tests = list_concat(tests, expr_conjuncts(leaf->condition));
    if (leaf->kind != OP_TRIPLES || table_for(leaf) == NULL)
        return;

    Op *partner = NULL;
    OntoExpr *link = find_link(op_input(join, 0), leaf, tests, &partner);
    OntoExpr *rest = NULL;
    if (link == NULL)
        return;
    each(OntoExpr, test, tests)
        rest = test == link ? rest : expr_and(rest, test);
    note_rewrite(tree, "merge star: %s from the property table", term_shown(leaf->predicate));
    read_from_row(partner, leaf, table_for(leaf));
    *join = *op_select(op_input(join, 0), rest);
}

void merge_stars(Tree *tree)
{
    if (layout_in_force()->has_property_tables)
        op_walk(tree->root, merge_join, tree);
}
