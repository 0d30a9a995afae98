/* Writes RDF terms to a typed instance's properties, by OntoQL in which each term is an argument.
 */
#ifndef ONTODB_TYPED_VALUES_H
#define ONTODB_TYPED_VALUES_H

#include "catalog/ontology.h"

/* Zero-initialised, it writes nothing. The lists are of char *. */
typedef struct ValueWrite {
    List *targets;
    List *values;
    List *arguments;
} ValueWrite;

void write_iri(ValueWrite *write, const char *iri);

/* The lists are of packed terms. An error if a term, or their number, does not suit the property.
 */
void write_values(ValueWrite *write, const Property *property, const List *before,
                  const List *after);

int64 run_value_insert(const ValueWrite *write, ElementId class_id);
void run_value_update(const ValueWrite *write, ElementId class_id, int64 oid);
void run_instance_delete(const IdList *oids);

#endif
