/*
 * Applies the rules to the individuals of one graph. The same rules run forwards to add, and while
 * retracting to find all that may have rested on what is removed.
 */
#ifndef ONTODB_ENGINE_H
#define ONTODB_ENGINE_H

#include "graph/quad_spool.h"
#include "reason/facts.h"

typedef struct Engine {
    Facts facts;
    Labels *labels;
    const Rules *rules;
    QuadSpool *streamed; /* takes the inferred triples that no rule looks up; NULL to keep all */
    VECTOR(NodeId) changed_nodes;
    VECTOR(EdgeId) changed_edges;
    bool has_equality;

    bool is_retracting;
    PairMap *sure; /* by node: a label that the remaining asserted triples are known to give */
    VECTOR(NodeId) doomed_nodes;
    VECTOR(EdgeId) doomed_edges;
} Engine;

/* In the current memory context, which must be below that of the labels. */
Engine *engine_create(Labels *labels, TripleScan *scan, Members *members, TermId graph,
                      FactSource source);

/* The triple is in the store already. */
void engine_add(Engine *engine, const Quad *quad);

/* Makes individuals of the nominals that the axioms put in this graph. */
void engine_add_nominals(Engine *engine);
bool nominal_is_present(const Engine *engine, Atom nominal);
void engine_run(Engine *engine);

/* These come before any addition. The triples have left the store. */
void engine_remove(Engine *engine, const Quad *quad);
void engine_retract(Engine *engine);

/* The rest is for the engine's own parts. */

/* `role` is the one by which the label came to the node, or ABSENT. */
void conclude_label(Engine *engine, NodeId node, Label label, Role role);
void conclude_edge(Engine *engine, NodeId from, Role role, NodeId to, bool is_composed);

/* The rules whose premise is the edge, or what one label has and a narrower one lacks. */
void fire_edge(Engine *engine, EdgeId id);
void fire_label(Engine *engine, NodeId node, Label narrow, Label wide);
void fire_label_edges(Engine *engine, NodeId node, Label narrow, Label wide);
void flow_both_ways(Engine *engine, NodeId from, Role role, NodeId to);

/* What an edge gives to its far end. */
Label edge_flow(Engine *engine, Label label, NodeId from, Role role, NodeId to);

/* With the node's nominal, if it is one. */
Label first_label(Engine *engine, NodeId node);

/* The set of nodes that the steps of a chain from `first` to before `end` lead to, or from. */
IdList chain_walk(Engine *engine, const Rule *chain, NodeId start, int first, int end,
                  bool backwards);

void suspect_label(Engine *engine, NodeId node, Label label, Role role);
void doom_edge(Engine *engine, EdgeId id);

bool node_has_equals(Engine *engine, NodeId node);
void equality_on_edge(Engine *engine, const FactEdge *edge);
void equality_on_label(Engine *engine, NodeId node, Label narrow, Label wide);

#endif
