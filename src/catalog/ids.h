/* Identifiers of ontology elements, entities and attributes, and sets of them. */
#ifndef ONTODB_IDS_H
#define ONTODB_IDS_H

#include "base/base.h"

typedef int64 ElementId;

enum {
    NO_ELEMENT = 0,
    ROOT_CLASS = 1,      /* above every class; not an instance of #Class, and in no chain */
    FIRST_USER_ID = 1000 /* lower ids are built in, and are not dumped */
};

/* A growable array of ids. Zero-initialised, it is empty. */
typedef struct IdList {
    int count;
    int capacity;
    ElementId *ids;
} IdList;

void ids_append(IdList *list, ElementId id);

/* Sorts and drops repeats, which makes the list a set. */
void ids_sort(IdList *list);
bool ids_contain(const IdList *set, ElementId id);

/* To and from bigint[]. NULL items are left out. */
Datum ids_to_array(const IdList *list);
IdList ids_from_array(Datum array);

#endif
