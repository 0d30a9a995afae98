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

/* The id's index in the set, or -1. */
int ids_position(const IdList *set, ElementId id);

void ids_append_all(IdList *list, const IdList *more);

/* Loops over a pointer to an IdList: each_id(parent, parents) { ... }. The list may grow. */
#define each_id(item, list)                                                                        \
    for (ElementId item = 0, item##_at = 0;                                                        \
         item##_at < (list)->count && (item = (list)->ids[item##_at], true); item##_at++)

#endif
