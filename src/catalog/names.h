/* Finding ontology elements by what users call them. */
#ifndef ONTODB_NAMES_H
#define ONTODB_NAMES_H

#include "base/settings.h"
#include "catalog/ids.h"

typedef enum NameForm {
    NAME_PLAIN, /* Ball_Bearing, "Ball Bearing", ns:Ball_Bearing */
    NAME_META,  /* #Class, #name; `text` has no # */
    NAME_OID,   /* !1063; `text` is as written */
    NAME_CODE   /* @CODE, @CODE-001; `text` has no @, and is tried whole before it is split */
} NameForm;

typedef struct OntoName {
    NameForm form;
    const char *text;   /* in NFC, with its case as written */
    const char *prefix; /* a namespace alias, or NULL */
    bool quoted;
    ElementId id; /* of NAME_OID */
    int location; /* NO_LOCATION, or the offsets of the whole name in the user's text */
    int end;
} OntoName;

/* A name given as a string value; it matches as an unquoted one does. */
OntoName *name_from_text(const char *text, int location);

/*
 * A *_find returns NO_ELEMENT for an unknown name, and a *_require raises an error at the name,
 * with a suggestion. Both raise an error that lists the candidates of an ambiguous one.
 */
ElementId class_find(const OntoName *name, const NameContext *context);
ElementId class_require(const OntoName *name, const NameContext *context);

/* Among the properties that apply to the class, and failing that the loaded ones. */
ElementId property_find(ElementId class_id, const OntoName *name, const NameContext *context);
ElementId property_require(ElementId class_id, const OntoName *name, const NameContext *context);

/*
 * Among the instances of an entity and its sub-entities, whatever their scope: by any name in the
 * context's namespaces (in all, if it has none), by IRI, or for an ontology by its namespace.
 */
ElementId element_find(ElementId entity, const OntoName *name, const NameContext *context);
ElementId element_require(ElementId entity, const OntoName *name, const NameContext *context);

/* The #name in the language, else the declared name, else !oid. The language may be NULL. */
const char *element_label(ElementId element, const char *language);

/* For messages: the label in the language that the settings give. */
const char *element_shown(ElementId element);

/* For messages: `class "Bearing"`, `attribute "#unit" of "#Property"`. Takes any catalog id. */
char *element_description(ElementId id);

/* The namespace that a name's alias stands for; an error at the name if there is none. */
const char *alias_namespace(const OntoName *name, const NameContext *context);

#endif
