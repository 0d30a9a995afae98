/*
 * The part of one graph that the engine has in memory: nodes with their labels, and edges. For a
 * small change it is filled from the indexes as it is asked for.
 */
#ifndef ONTODB_FACTS_H
#define ONTODB_FACTS_H

#include "graph/triple_scan.h"
#include "reason/labels.h"
#include "reason/members.h"

typedef int32 NodeId;
typedef int32 EdgeId;

/* An individual that is only supposed. No term has this id. */
#define SUPPOSED_TERM (ANY_GRAPH - 1)

typedef struct FactNode {
    TermId term;
    Label label;
    Label stored;
    Label fired; /* the rules have seen this much of the label */
    int32 first_fan;
    bool is_literal;
    bool is_queued;
    bool is_doomed;
    bool is_loaded; /* with all of its edges */
} FactNode;

typedef struct FactEdge {
    NodeId ends[2];
    EdgeId next[2]; /* in the fan at each end */
    int32 property;
    bool is_asserted : 1;
    bool is_stored : 1;
    bool is_composed : 1; /* it first followed from two others by transitivity */
    bool is_doomed : 1;
    bool is_dead : 1;
} FactEdge;

/* The edges of one node by one role. */
typedef struct Fan {
    Role role;
    int32 next;
    EdgeId first[2]; /* by is_composed */
    int32 size : 31;
    bool is_loaded : 1;
} Fan;

typedef enum FactSource {
    FACTS_STORED,  /* stored inferences are taken as right */
    FACTS_ASSERTED /* they are ignored, and every asserted triple is given to the engine */
} FactSource;

typedef struct Facts {
    Labels *labels;
    TripleScan *scan;
    Members *members;
    TermId graph;
    FactSource source;
    VECTOR(FactNode) nodes;
    VECTOR(FactEdge) edges;
    VECTOR(Fan) fans;
    VECTOR(PropertyInfo *) free_properties; /* in no rule; numbered after those that are */
    PairMap *by_term;
    PairMap *by_ends;
    IdList *reads; /* unless NULL, gets the ground of all that is read */
} Facts;

void facts_init(Facts *facts, Labels *labels, TripleScan *scan, Members *members, TermId graph);

/* These pointers last until the next node or edge is made. */
#define fact_node(facts, node) (&(facts)->nodes.items[node])
#define fact_edge(facts, edge) (&(facts)->edges.items[edge])

/* ABSENT for a predicate that says nothing of individuals. */
int facts_property(Facts *facts, TermId predicate);
const PropertyInfo *facts_property_info(const Facts *facts, int property);
const RoleInfo *facts_role_info(const Facts *facts, Role role);

NodeId facts_node(Facts *facts, TermId term);
NodeId facts_find_node(const Facts *facts, TermId term);

/* The first looks only in memory. Each may give a dead edge, or ABSENT. */
EdgeId facts_find_edge(const Facts *facts, NodeId from, Role role, NodeId to);
EdgeId facts_load_edge(Facts *facts, NodeId from, Role role, NodeId to);
EdgeId facts_add_edge(Facts *facts, NodeId from, Role role, NodeId to, bool is_composed);
bool facts_hold(Facts *facts, NodeId from, Role role, NodeId to);

/* Each appends the nodes at the far end of live edges; the second leaves composed ones out. */
void facts_neighbours(Facts *facts, NodeId node, Role role, IdList *into);
void facts_next_steps(Facts *facts, NodeId node, Role role, IdList *into);

/* Dead edges count too. */
int facts_degree(Facts *facts, NodeId node, Role role);

/* Appends all of its live edges. */
void facts_edges(Facts *facts, NodeId node, IdList *into);

/* A pattern for the triples that lead from a term by a role. `to` may be NO_TERM. */
Quad facts_quad(const Facts *facts, TermId from, Role role, TermId to);

/* A ground is the hash of a term and of what was read of it: a predicate one way, or these. */
enum {
    GROUND_LABEL = 1,
    GROUND_ALL_EDGES,
    GROUND_VALUES /* of a predicate: which literals it has */
};

int64 ground_of(TermId term, int64 aspect);
int64 ground_of_fan(TermId term, TermId predicate, bool is_inverse);
void facts_note_read(Facts *facts, int64 ground);

#endif
