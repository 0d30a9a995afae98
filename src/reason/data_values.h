/* The value spaces of OWL's datatypes, and the literals that stand for their values. */
#ifndef ONTODB_DATA_VALUES_H
#define ONTODB_DATA_VALUES_H

#include "catalog/ids.h"
#include "rdf/vocabulary.h"

typedef struct ValueSpace ValueSpace;

typedef enum Membership {
    MEMBER_UNKNOWN,
    MEMBER_YES,
    MEMBER_NO
} Membership;

/* The set of the terms, where they have one, of the datatypes known here. */
IdList known_datatypes(void);

/* NULL for any other datatype. These three then conclude nothing. */
const ValueSpace *value_space_of(TermId datatype);
bool space_is_within(const ValueSpace *inner, const ValueSpace *outer);
bool spaces_are_disjoint(const ValueSpace *a, const ValueSpace *b);

/* An ill-typed literal is in no known space. */
Membership literal_membership(TermId literal, const ValueSpace *space);

/* Whether the literal is written with this very datatype. */
bool literal_has_datatype(TermId literal, TermId datatype);

/* The set of the dictionary's literals that have its value, itself included. */
IdList literals_equal_to(TermId literal);

/* False too if either has a datatype whose values are not known here. */
bool literals_differ(TermId a, TermId b);

#endif
