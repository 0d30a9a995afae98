/* How OntoQL's operators and steps reach the default graph. */
#ifndef ONTODB_ALGEBRA_INDIVIDUALS_H
#define ONTODB_ALGEBRA_INDIVIDUALS_H

#include "algebra/op.h"

/* The individuals of a class and of those below it, each once, as the variable `id`. */
Op *individuals_of(ElementId class_id, Variable **id);

/* Whether the id is that of an individual which the OP_EXT holds. */
OntoExpr *is_individual_of(const Op *ext, OntoExpr *id);

/* Has the OP_EXT hold loaded individuals too, if its class may have any. */
Op *ext_with_individuals(Op *ext);

bool step_is_loaded(const OntoExpr *step);

/* The triples of a loaded step's property, in its language. One a subject, if it is functional. */
typedef struct LoadedValues {
    Op *op;
    Variable *subject;
    Variable *object;
    bool is_single;
} LoadedValues;

LoadedValues loaded_values(const OntoExpr *step, const char *subject_name);

/* A loaded step's value, from the object's id. */
OntoExpr *loaded_value(const OntoExpr *step, OntoExpr *object);

/* The iri or typeOf of any instance or individual, from its id. */
OntoExpr *individual_step(const OntoExpr *step, OntoExpr *id);

/* A comparison of such a text with a fixed one, as a test on ids; else the expression itself. */
OntoExpr *test_on_ids(OntoExpr *test);

#endif
