/* The order of the passes. */
#include "algebra/passes.h"

#include "base/limits.h"

static void remove_range(Op *op, void *context)
{
    if (op->kind == OP_RANGE)
        *op = *op_input(op, 0);
}

static void count_join(Op *op, void *context)
{
    int *joins = context;

    if ((op->kind == OP_JOIN || op->kind == OP_IMAGE) && ++*joins > MAX_QUERY_JOINS)
        ereport(ERROR, errcode(ERRCODE_STATEMENT_TOO_COMPLEX),
                errmsg("statement needs more than %d joins", MAX_QUERY_JOINS));
}

static void adopt_notes(Op *op, void *context)
{
    Tree *tree = context;

    if (op->origin == NULL)
        return;
    tree->rewrites = list_concat(tree->rewrites, op->origin->rewrites);
    tree->notices = list_concat(tree->notices, op->origin->notices);
    op->origin = NULL;
}

void tree_rewrite(Tree *tree)
{
    int joins = 0;

    join_paths(tree);
    expand_defined_classes(tree);
    expand_individuals(tree);
    op_walk(tree->root, adopt_notes, tree);
    op_walk(tree->root, remove_range, NULL);
    drop_unsatisfiable(tree);
    pick_partitions(tree);
    prune_columns(tree);
    drop_implied_types(tree);
    probe_unions(tree);
    op_walk(tree->root, count_join, &joins);
    drop_extents(tree);
}

void tree_unfold(Tree *tree)
{
    merge_stars(tree);
    expose_columns(tree);
    unfold_sources(tree);
    push_filters(tree);
    flatten_unions(tree);
    prune_columns(tree);
}
