/* The default graph's individuals and their values, as OntoQL sees them. Needs catalog_run(). */
#ifndef ONTODB_INDIVIDUALS_H
#define ONTODB_INDIVIDUALS_H

#include "catalog/ontology.h"
#include "graph/triple_scan.h"
#include "reason/members.h"

/* False if it can have none before the catalog's generation changes. Knows Root. */
bool class_may_have_individuals(ElementId class_id);

/*
 * A typed instance's basis class. For any other individual, one of its most specific named classes:
 * that with most ancestors, and then the oldest. NO_ELEMENT if it has none.
 */
ElementId individual_class(Members *members, TermId individual);

bool property_is_functional(const Property *property);

/* The datatype of XML Schema that a loaded property's range names; or NULL. */
const char *property_literal_type(const Property *property);

#endif
