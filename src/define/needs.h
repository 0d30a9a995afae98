/* What stored OntoQL texts name. A dependent is a property with a CHECK or a formula, or a defined
 * class. */
#ifndef ONTODB_NEEDS_H
#define ONTODB_NEEDS_H

#include "catalog/ids.h"

/* Replaces what the dependent needs. */
void needs_set(ElementId dependent, const IdList *needs);

/* `CHECK of property "p" of "C"`, or `view of class "C"`. */
char *dependent_description(ElementId dependent);

/* Appends the derived properties that name it, or that name a view that needs it. */
void formulas_needing(ElementId needed, IdList *into);

/* Removes the CHECK or the definition, and in turn those that need a definition so removed. */
void dependent_drop(ElementId dependent);

/* Raises the error for a drop that needs CASCADE. Both arguments are descriptions. */
void refuse_drop(const char *dropped, const char *dependent) pg_attribute_noreturn();

#endif
