/*
 * Consequence-based reasoning over the rules alone. A context stands for anything that has all the
 * atoms of its core, and gathers what follows. Contexts and their successors form a model.
 */
#ifndef ONTODB_SATURATION_H
#define ONTODB_SATURATION_H

#include "reason/rules.h"

typedef struct Context Context;

typedef struct Successor {
    const Rule *rule; /* the RULE_SOME that asks for it */
    Context *context;
    int pushed; /* how many universals have gone each way, and how many atoms have been read */
    int pulled;
    int scanned;
} Successor;

/* What few contexts have. */
typedef struct Rarities {
    IdList identities; /* its nominals and values */
    IdList reported;   /* the nominals that it has reports on */
    IdList loops;      /* the roles that lead from it to itself */
    RuleList limits;
} Rarities;

struct Context {
    IdList core;  /* a set */
    IdList atoms; /* in the order found */
    int applied;
    RuleList universals;
    RuleList waiting; /* conjunctions that lack one half */
    VECTOR(Successor) successors;
    VECTOR(Context *) predecessors;
    Rarities *rare; /* shared and empty until it has something */
    Context *next_queued;
    bool is_queued;
    bool clashes;
};

typedef struct Saturation {
    const Rules *rules;
    MemoryContext memory;
    VECTOR(Context *) contexts;
    PairMap *by_core;
    Context *first_queued;
    Context *last_queued;
    Context *active;
    int stamp; /* marks the atoms of the active context */
    int *stamps;
    PairMap *unlisted_stamps;
    IdList wanted;
} Saturation;

/* In the current memory context, which must be one of the reasoner's own. */
Saturation *saturation_create(const Rules *rules);

/* ATOM_ANY is added to the core. The first only queues the context; the second saturates it. */
Context *context_queued(Saturation *saturation, const IdList *core);
Context *context_saturated(Saturation *saturation, const IdList *core);
void saturate(Saturation *saturation);

/* Of an individual that has the atom. */
Context *context_queued_for(Saturation *saturation, Atom atom);

bool context_has(const Context *context, Atom atom);

/* Appends the atoms that hold wherever the role leads from the context. */
void context_flow(const Rules *rules, const Context *context, Role role, IdList *atoms);

#endif
