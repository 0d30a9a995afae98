/* For OntoQL: the instances that a class has because loaded axioms apply to typed data. */
#ifndef ONTODB_CLASSIFIED_H
#define ONTODB_CLASSIFIED_H

#include "algebra/op.h"

/* Each once, with the class's loaded individuals, as `id`; NULL if the axioms add none. */
Op *classified_instances(int64 class_term, Variable **id);

#endif
