/* Points of view (OntoDB §4.4): the classes whose instances describe those of another. */
#ifndef ONTODB_POINTS_OF_VIEW_H
#define ONTODB_POINTS_OF_VIEW_H

#include "catalog/ontology.h"

typedef struct Representation {
    ElementId class_id;   /* the #RepresentationClass that was declared VIEW OF */
    ElementId component;  /* #isViewOf */
    ElementId view_class; /* #viewClass */
    ElementId view_of;    /* its property `view_of`, a REF(component) that every extent holds */
} Representation;

/* That of the class, or of the one that it inherits from; NULL for any other class. */
const Representation *representation_of(ElementId class_id);

/* Representation, by ascending class. Their subclasses are not listed. */
const List *representations_all(void);

#endif
