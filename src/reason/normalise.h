/* Turns axioms into rules. What has no rule is left out, so that the rest stays sound. */
#ifndef ONTODB_NORMALISE_H
#define ONTODB_NORMALISE_H

#include "reason/expression.h"
#include "reason/rules.h"

/* An axiom that the rules do not fully express. */
typedef struct Gap {
    Quad axiom;
    const char *reason;
} Gap;

typedef struct Translation {
    Atom atom;
    const char *gap;
} Translation;

typedef struct Normaliser {
    Rules *rules;
    bool extends; /* rules that were finished before */
    int first_new_rule;
    IdList datatypes; /* sets of terms */
    IdList data_properties;
    IdList annotation_properties;
    Quad axiom; /* the one in hand; zero if there is none */
    int axiom_position;
    const char *gap; /* the first that it has */
    VECTOR(Gap) gaps;
    PairMap *helpers;
    PairMap *translated;
    VECTOR(Translation) translations;
} Normaliser;

/* Starts from a copy of `base`, or from nothing if that is NULL. */
Normaliser *normaliser_create(const Rules *base);

/* What is added in between comes from this triple. */
void axiom_begin(Normaliser *normaliser, Quad axiom);
void axiom_end(Normaliser *normaliser);
void note_gap(Normaliser *normaliser, const char *reason);

/* Its axiom is filled in. */
void add_rule(Normaliser *normaliser, Rule rule);
void add_implication(Normaliser *normaliser, Atom body, Atom head);
void add_clash(Normaliser *normaliser, Atom a, Atom b);
void add_restriction(Normaliser *normaliser, RuleKind kind, Atom body, Role role, Atom head);
void add_role_list(Normaliser *normaliser, Rule rule, const IdList *roles);

/* No two of the atoms hold together. */
void add_partition(Normaliser *normaliser, const IdList *atoms);

/* Each finds or adds. A property that rules cannot be about gives ABSENT, and a gap. */
Atom helper_atom(Normaliser *normaliser);
Atom term_atom(Normaliser *normaliser, AtomKind kind, TermId term);
Atom self_atom(Normaliser *normaliser, Role role);
Role property_role(Normaliser *normaliser, PropertyTerm property);

/* An atom that holds wherever the expression does. */
Atom condition_atom(Normaliser *normaliser, const ClassExpr *expression);

/* Makes the expression hold wherever the atom does. */
void add_consequence(Normaliser *normaliser, Atom body, const ClassExpr *expression);

/* Whether triples with the predicate say nothing of individuals; and whether they only annotate. */
bool predicate_is_reserved(TermId predicate);
bool predicate_is_built_in_annotation(TermId predicate);

/* In the RDF, RDFS, OWL or XSD namespace. */
bool term_is_vocabulary(TermId term);

/* Adds the rules that follow from datatypes and from roles, and indexes them all. */
Rules *normaliser_finish(Normaliser *normaliser);

/* Parts of that. The second needs the roles indexed. */
void add_datatype_rules(Normaliser *normaliser);
void add_chain_rules(Normaliser *normaliser);

#endif
