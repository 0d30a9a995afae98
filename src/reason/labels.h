/*
 * A label is a saturated set of atoms, interned. Operations on labels are memoised, so that
 * reasoning about a million individuals is mostly looking up the same few.
 */
#ifndef ONTODB_LABELS_H
#define ONTODB_LABELS_H

#include "reason/inferences.h"
#include "reason/saturation.h"

typedef int32 Label;

enum {
    NO_LABEL /* empty: of a term that is no individual */
};

typedef struct LabelEdge {
    Role role;
    TermId target;
} LabelEdge;

typedef struct LabelInfo {
    IdList atoms; /* a set */
    const Context *context;
    IdList roles;            /* the set that its universals are about */
    VECTOR(LabelEdge) edges; /* that its individuals have, beside the context's loops */
    RuleList keys;
    ClusterId cluster; /* NO_ELEMENT until it is known */
} LabelInfo;

typedef struct Labels {
    const Rules *rules;
    Saturation *saturation;
    VECTOR(LabelInfo *) infos;
    PairMap *by_atoms;
    PairMap *memo;
    PairMap *by_cluster;
    const struct ValueSpace **spaces; /* of the rules' datatypes; NULL until needed */
    Label thing;
    Label literal;
} Labels;

/* In the current memory context, which must be one of the reasoner's own. */
Labels *labels_create(const Rules *rules);

static inline LabelInfo *label_info(const Labels *labels, Label label)
{
    return labels->infos.items[label];
}

Label label_of_atoms(Labels *labels, const IdList *atoms);

/* Of an individual that has the atom. */
Label label_of_atom(Labels *labels, Atom atom);

/* What being the object of rdf:type gives; NO_LABEL if the class is not one of individuals. */
Label label_of_type(Labels *labels, TermId class_term);
Label label_of_literal(Labels *labels, TermId literal);
Label label_join(Labels *labels, Label a, Label b);

/* Of an individual that the role leads to. The role may be one that is in no rule. */
Label label_flow(Labels *labels, Label from, Role role);

/* Of an individual that has just the label's reports on the nominal. */
Label label_reports(Labels *labels, Label from, Atom nominal);

bool label_has(const Labels *labels, Label label, Atom atom);

static inline bool label_covers(Labels *labels, Label wide, Label narrow)
{
    return label_join(labels, wide, narrow) == wide;
}

#endif
