/* The passes between a bound statement and its SQL (OntoDB §7.4, steps 2 to 4). */
#ifndef ONTODB_PASSES_H
#define ONTODB_PASSES_H

#include "algebra/op.h"

/* A statement as a tree, from either language. */
typedef struct Tree {
    Op *root;
    List *columns; /* Variable: the result */
    List *names;   /* char *: the result's column names */

    bool is_traced;
    List *rewrites; /* char *: what was done to it, if traced */
    List *notices;  /* char *: what the user is told each time that it runs */
} Tree;

/* From what the binder gives, to algebra in which every step is an OntoImage. */
void tree_rewrite(Tree *tree);

/* From algebra to relational operators over sources. */
void tree_unfold(Tree *tree);

#define note_rewrite(tree, ...)                                                                    \
    do {                                                                                           \
        if ((tree)->is_traced)                                                                     \
            (tree)->rewrites = lappend((tree)->rewrites, psprintf(__VA_ARGS__));                   \
    } while (0)

/* One file each; passes.c gives their order. */
void join_paths(Tree *tree);
void expand_defined_classes(Tree *tree);
void expand_individuals(Tree *tree);
void prune_columns(Tree *tree);
void drop_unsatisfiable(Tree *tree);
void drop_implied_types(Tree *tree);
void probe_unions(Tree *tree);
void drop_extents(Tree *tree);
void pick_partitions(Tree *tree);
void merge_stars(Tree *tree);
void expose_columns(Tree *tree);
void unfold_sources(Tree *tree);
void push_filters(Tree *tree);
void flatten_unions(Tree *tree);

/* The tree, or an expression, as text for explain. */
List *tree_lines(const Tree *tree);

#endif
