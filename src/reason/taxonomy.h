/* Classifies the named classes, and stores their hierarchy in ontodb.subsumptions. */
#ifndef ONTODB_TAXONOMY_H
#define ONTODB_TAXONOMY_H

#include "reason/labels.h"

enum {
    SUBSUMPTIONS_SUB = 1,
    SUBSUMPTIONS_SUPER,
    SUBSUMPTIONS_IS_EQUIVALENCE
};

/* The default graph's inferences must be stored. Returns whether the hierarchy has changed. */
bool classify(Labels *labels);

/* The set of what the last classification read about individuals. */
const IdList *taxonomy_grounds(void);

#endif
