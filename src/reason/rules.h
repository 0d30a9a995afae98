/*
 * The axioms of all graphs in normal form: Horn rules over atoms, which stand for sets of
 * individuals or values, and roles, which are properties and their inverses.
 */
#ifndef ONTODB_RULES_H
#define ONTODB_RULES_H

#include "graph/graph_write.h"
#include "reason/containers.h"

/* A position among the rules' atoms; or see report_atom() and free_class_atom(). */
typedef int64 Atom;
typedef int32 Role;

enum {
    ATOM_ANY, /* holds of individuals and values alike */
    ATOM_THING,
    ATOM_NOTHING,
    ATOM_LITERAL,
    ATOM_NEVER,       /* is never derived */
    ATOM_OTHER_VALUE, /* a value that no axiom names */
    BUILT_IN_ATOMS
};

/* The numbers of these kinds and flags are stored. */
typedef enum AtomKind {
    KIND_HELPER,
    KIND_CLASS,
    KIND_BLANK_CLASS,
    KIND_DATATYPE, /* the next atom stands for the values outside it */
    KIND_NOMINAL,
    KIND_VALUE,
    KIND_SELF /* the term is a property */
} AtomKind;

enum {
    ATOM_IS_IMPLIED = 1, /* a nominal that the right side of an axiom names */
    ATOM_IS_OWN = 2      /* a class made in OntoQL */
};

typedef struct AtomInfo {
    TermId term;
    AtomKind kind;
    int flags;
} AtomInfo;

/* What is known of a nominal, carried by another: "the nominal has this atom". */
static inline Atom report_atom(Atom nominal, Atom atom)
{
    return nominal << 32 | atom;
}

static inline Atom report_subject(Atom atom)
{
    return atom > 0 ? atom >> 32 : 0;
}

static inline Atom report_content(Atom atom)
{
    return atom & PG_UINT32_MAX;
}

/* A named class that is in no axiom. It is negative. */
static inline Atom free_class_atom(TermId class_term)
{
    return -class_term;
}

static inline bool atom_is_listed(Atom atom)
{
    return atom >= 0 && report_subject(atom) == 0;
}

enum {
    PROPERTY_SAME,
    PROPERTY_DIFFERENT,
    PROPERTY_REPORT, /* from an individual to a nominal that it has reports on; never stored */
    BUILT_IN_PROPERTIES
};

#define role_of(property) ((Role)(2 * (property)))
#define role_property(role) ((role) >> 1)
#define role_inverse(role) ((role) ^ 1)
#define role_is_inverse(role) (((role)&1) != 0)

enum {
    PROPERTY_IS_DATA = 1,
    PROPERTY_IS_ANNOTATION = 2
};

typedef enum RuleKind {
    RULE_IMPLIES,     /* body -> head */
    RULE_BOTH,        /* body and other -> head */
    RULE_SOME,        /* body -> some role.head */
    RULE_ALL,         /* body -> all role.head */
    RULE_AT_MOST_ONE, /* body -> at most one role.other */
    RULE_KEY,         /* the roles in the list are a key of body */
    RULE_PRESENT,     /* the nominal is in the axiom's graph, and if `other` in the default one */
    RULE_SUB_ROLE,    /* role is under the role `other` */
    RULE_CHAIN,       /* the chain in the list is under role */
    RULE_DISJOINT     /* role and the role `other` */
} RuleKind;

/* A list starts at `other` among the listed roles, and `head` is its length. */
typedef struct Rule {
    RuleKind kind;
    int32 body;
    int32 other;
    int32 head;
    Role role;
    int32 axiom; /* ABSENT if it is built in */
} Rule;

typedef VECTOR(const Rule *) RuleList;

typedef struct RoleInfo {
    IdList supers; /* both are sets that hold the role itself */
    IdList subs;
    uint64 super_bits; /* a bit for each of the supers, modulo 64 */
    IdList ranges;     /* atoms that hold wherever it leads */
    RuleList chains;   /* those whose list has it */
    RuleList results;  /* the chains whose result is this very role */
    RuleList limits;   /* RULE_AT_MOST_ONE on this very role */
    RuleList keys;
} RoleInfo;

typedef struct PropertyInfo {
    TermId term;
    int flags;
    bool is_joined; /* some rule looks its triples up */
    Atom self;      /* ABSENT if it has none */
    RoleInfo roles[2];
} PropertyInfo;

typedef struct Rules {
    VECTOR(AtomInfo) atoms;
    VECTOR(PropertyInfo) properties;
    VECTOR(Rule) rules;
    VECTOR(Quad) axioms;
    IdList listed_roles;
    int64 own_hierarchy; /* a hash of the parents of the classes made in OntoQL */

    /* The rest follows from the above. */
    int64 version;
    PairMap *by_term;
    int *first_trigger; /* by atom, into `triggers` */
    const Rule **triggers;
    RuleList limits;
    RuleList disjoint_roles;
    IdList datatypes;
    bool has_values;
} Rules;

/* With only the built-in atoms and properties. */
Rules *rules_create(void);

/* Without the indexes. */
Rules *rules_copy(const Rules *rules);

Atom rules_add_atom(Rules *rules, AtomInfo atom);
int rules_add_property(Rules *rules, TermId term, int flags);

/* Each gives ABSENT if there is none. */
Atom rules_atom(const Rules *rules, AtomKind kind, TermId term);
int rules_property(const Rules *rules, TermId term);

/* Any named class has an atom. NO_TERM if the atom is not a named class. */
Atom class_atom(const Rules *rules, TermId class_term);
TermId atom_class(const Rules *rules, Atom atom);
IdList atoms_classes(const Rules *rules, const IdList *atoms);

/* Each is called once, in this order. No sub-role may be added after the first. */
void rules_index_roles(Rules *rules);
void rules_index(Rules *rules);

static inline const RoleInfo *role_info(const Rules *rules, Role role)
{
    return &rules->properties.items[role_property(role)].roles[role & 1];
}

static inline bool role_is_under(const Rules *rules, Role sub, Role super)
{
    const RoleInfo *info = role_info(rules, sub);

    return sub == super ||
           ((info->super_bits >> (super & 63) & 1) != 0 && ids_contain(&info->supers, super));
}

static inline Role listed_role(const Rules *rules, const Rule *rule, int position)
{
    return (Role)rules->listed_roles.ids[rule->other + position];
}

bool rule_is_transitivity(const Rules *rules, const Rule *rule);

/* A rule that keeps the two roles from sharing a pair, or NULL. */
const Rule *roles_disjointness(const Rules *rules, Role a, Role b);

/* Loops over the rules that an atom sets off. Of two joint conditions, only the rarer does. */
#define each_trigger(rule, rules, atom)                                                            \
    for (const Rule **rule##_at = (rules)->triggers + (rules)->first_trigger[atom], *rule;         \
         rule##_at < (rules)->triggers + (rules)->first_trigger[(atom) + 1] &&                     \
         ((rule) = *rule##_at, true);                                                              \
         rule##_at++)

#endif
