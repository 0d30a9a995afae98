/* Indexes on classes, and the PostgreSQL indexes that serve them. */
#ifndef ONTODB_INDEXES_H
#define ONTODB_INDEXES_H

#include "storage/sources.h"

typedef struct ClassIndex {
    ElementId id;
    ElementId class_id;
    bool is_unique;
    IdList properties; /* in the order written */
} ClassIndex;

/* ClassIndex: those declared on this very class; those on it or on a class above it. */
const List *indexes_on(ElementId class_id);
List *indexes_over(ElementId class_id);

bool index_has_property(const ClassIndex *index, ElementId property);

/* As CREATE INDEX spells it: Class (property, property). */
char *index_text(const ClassIndex *index);

/* Makes the PostgreSQL indexes that the extent's table lacks for it. */
void indexes_cover(const Extent *extent);

/* Drops those that no extent needs any longer from the tables of these extents. */
void indexes_prune(const List *extents);

/* Drops the indexes on any of the classes, and those that hold any of the properties. */
void indexes_forget(const IdList *classes, const IdList *properties);

#endif
