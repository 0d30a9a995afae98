/* The rules as ontodb.rules keeps them, so that no connection has to read the axioms again. */
#ifndef ONTODB_STORED_RULES_H
#define ONTODB_STORED_RULES_H

#include "reason/rules.h"

bool rules_are_stored(void);

/* Indexed. They are valid until the stored rules change and this is called again. */
const Rules *rules_current(void);

/* Returns whether they differ from those stored before. */
bool rules_store(const Rules *rules);

#endif
