/* Binds a write that reaches loaded individuals, as the query that says what is to be written. */
#ifndef ONTODB_LOADED_WRITE_H
#define ONTODB_LOADED_WRITE_H

#include "ontoql/binder.h"

typedef struct LoadedSlot {
    const Property *property; /* NULL for `iri` */
    const char *language;
    int location;
} LoadedSlot;

typedef struct LoadedWrite {
    ElementId class_id;
    List *slots; /* LoadedSlot */

    /*
     * Unless it is an INSERT, the individual's id; then a value or an array for each slot. Several
     * VALUES give a tree each.
     */
    List *trees;

    /* An UPDATE of OntoQL's own properties alone has no slots: the extents are to be updated. */
    const OntoName *typed_name;
} LoadedWrite;

/* Whether an INSERT, UPDATE or DELETE on a class may change triples. */
bool write_reaches_graph(Binder *binder, const AstStatement *ast);

LoadedWrite bind_loaded_write(Binder *binder, const AstStatement *ast);

#endif
