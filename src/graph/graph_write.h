/*
 * Changes to the loaded graphs, inside catalog_run(). Writers take the definers' lock, so they run
 * one at a time. Memory stays bounded however many triples pass.
 */
#ifndef ONTODB_GRAPH_WRITE_H
#define ONTODB_GRAPH_WRITE_H

#include "rdf/vocabulary.h"

typedef struct Quad {
    TermId subject;
    TermId predicate;
    TermId object;
    TermId graph; /* NO_TERM for the default graph */
} Quad;

typedef struct GraphWrite GraphWrite;

typedef struct GraphChanges {
    int64 added;
    int64 removed;
} GraphChanges;

/*
 * Checks the write level. A change to the schema needs the define level too, when it comes.
 * It may wait, so read what is to be changed afterwards, under a new snapshot.
 */
GraphWrite *graph_write_begin(void);

/* The checks and the wait of graph_write_begin(), for work that changes no triple's meaning. */
void graph_write_take_turn(void);

/* As dictionary_add(), but batched. */
TermId graph_write_term(GraphWrite *write, const Term *term);

/* A blank node that no graph has. */
TermId graph_write_blank(GraphWrite *write);

/* Nothing shows before the end, where all removals come before all additions. Repeats are fine. */
void graph_write_add(GraphWrite *write, Quad quad);
void graph_write_remove(GraphWrite *write, Quad quad);
void graph_write_clear(GraphWrite *write, TermId graph);

/*
 * Applies the changes, and brings the ontology, inferences and statistics up to date. The counts
 * are net: a triple that is removed and added again is in neither.
 */
GraphChanges graph_write_end(GraphWrite *write);

/* A named graph exists from its creation or first triple until it is dropped, which clears it. */
bool graph_exists(TermId graph);
List *graph_names(void); /* TermId * */
void graph_write_create(GraphWrite *write, TermId graph);
void graph_write_drop(GraphWrite *write, TermId graph);

/* For one who changes triples or members without a GraphWrite: call it before the change. */
void advance_graph_version(void);

#endif
