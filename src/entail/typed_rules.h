/*
 * The loaded axioms that bear on typed instances. The reasoner stores nothing about typed data,
 * so queries apply these. Needs catalog_run().
 */
#ifndef ONTODB_TYPED_RULES_H
#define ONTODB_TYPED_RULES_H

#include "catalog/ids.h"
#include "reason/expression.h"

/* body ⊑ head, where the head is neither an intersection nor a universal restriction. */
typedef struct Inclusion {
    ClassExpr *body;
    ClassExpr *head;
    IdList classes; /* the named ones above the body */
} Inclusion;

typedef struct Chain {
    TermId property;
    List *links; /* PropertyTerm */
} Chain;

typedef struct TypedRules {
    List *inclusions;  /* Inclusion: those whose body may hold because of typed data */
    List *chains;      /* Chain: likewise */
    IdList classes;    /* the set that inclusions with a complex body may populate */
    IdList properties; /* the set that may have triples because of typed data */
} TypedRules;

const TypedRules *typed_rules(void);

/* Chain: all that are stated for the property. */
List *told_chains(TermId property);

/* Whether the head is `property value x` or `property Self`, and so gives triples. */
bool head_gives_triples(const ClassExpr *head);

/* Whether a property of OntoQL's has, by some axiom, more triples than its own values. */
bool axioms_add_values(TermId property);

#endif
