/* The part of a SPARQL update that concerns typed instances. Needs catalog_run(). */
#ifndef ONTODB_TYPED_UPDATE_H
#define ONTODB_TYPED_UPDATE_H

#include "rdf/term.h"

typedef struct TypedUpdate TypedUpdate;

/* It gives a value of an OntoQL property, or a class that has an extent. */
bool is_typed_triple(const Term *predicate, const Term *object);

TypedUpdate *typed_update_begin(void);
void typed_update_add(TypedUpdate *update, const Term *subject, const Term *predicate,
                      const Term *object, bool is_insert, int location);

/* Makes and changes instances. Returns how many triples come and go. */
int64 typed_update_write(TypedUpdate *update);

/* Deletes the instances whose type was deleted. */
void typed_update_end(TypedUpdate *update);

void notice_typed_data_stays(void);

#endif
