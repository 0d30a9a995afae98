/* The rules by which a name denotes a class, a property or another element. */
#include "catalog/names.h"

#include "catalog/loaded.h"
#include "base/position.h"
#include "base/unicode.h"
#include "catalog/hierarchy.h"
#include "catalog/metaschema.h"
#include "catalog/name_index.h"
#include "catalog/ontology.h"
#include "catalog/tables.h"
#include "catalog/values.h"

enum {
    CANDIDATES_SHOWN = 10
};

/* Which elements a name may denote. */
typedef struct Lookup {
    const OntoName *name;
    const char *language;
    ElementId entity;
    const IdList *owners;     /* in the name index; NULL for any */
    const IdList *ontologies; /* NULL for any */
    ElementId applying_to;    /* for a property, a class; or NO_ELEMENT */
    bool only_loaded;
} Lookup;

OntoName *name_from_text(const char *text, int location)
{
    OntoName *name = new_zeroed(OntoName);

    name->form = NAME_PLAIN;
    name->text = text_nfc(text);
    name->location = name->end = location;
    return name;
}

static char *as_written(const OntoName *name)
{
    const char *mark = name->form == NAME_CODE ? "@" : name->form == NAME_META ? "#" : "";

    if (name->form == NAME_OID)
        return psprintf("!" INT64_FORMAT, name->id);
    return psprintf("%s%s%s%s", name->prefix ? name->prefix : "", name->prefix ? ":" : "", mark,
                    name->text);
}

const char *alias_namespace(const OntoName *name, const NameContext *context)
{
    each(NamespaceAlias, alias, context->aliases)
        if (same_text(alias->alias, name->prefix))
            return alias->iri;
    each(NamespaceAlias, alias, context->aliases)
        if (same_but_for_case(alias->alias, name->prefix))
            return alias->iri;
    error_at(name->location, ERRCODE_UNDEFINED_OBJECT,
             errmsg("namespace alias \"%s\" is not declared", name->prefix),
             errhint("Declare it with SET NAMESPACE %s = 'http://...'.", name->prefix));
}

static List *namespaces_to_search(const OntoName *name, const NameContext *context)
{
    return name->prefix ? list_make1((char *)alias_namespace(name, context)) : context->namespaces;
}

/* NULL when there is no namespace to go by. */
static IdList *ontologies_to_search(const OntoName *name, const NameContext *context)
{
    List *namespaces = namespaces_to_search(name, context);
    IdList *ontologies;

    if (namespaces == NIL)
        return NULL;
    ontologies = new_zeroed(IdList);
    each(char, namespace_iri, namespaces) {
        ElementId ontology = ontology_with_namespace(namespace_iri);

        if (ontology != NO_ELEMENT)
            ids_append(ontologies, ontology);
        /* Loaded concepts are in the namespace as their IRIs spell it, with its #. */
        ontology = any_concept_is_loaded()
                       ? ontology_with_namespace(namespace_prefix(namespace_iri))
                       : NO_ELEMENT;
        if (ontology != NO_ELEMENT)
            ids_append(ontologies, ontology);
    }
    ids_sort(ontologies);
    return ontologies;
}

static bool applies(const Lookup *lookup, ElementId element)
{
    if (lookup->only_loaded && !concept_is_loaded(element))
        return false;
    return lookup->applying_to == NO_ELEMENT || property_applies(element, lookup->applying_to);
}

static bool is_candidate(const Lookup *lookup, const NameEntry *entry)
{
    if (entry->kind == NAMED_BY_IRI || !entity_is_a(entry->entity, lookup->entity) ||
        !applies(lookup, entry->element))
        return false;
    return lookup->ontologies == NULL || lookup->ontologies == lookup->owners ||
           ids_contain(lookup->ontologies, concept_get(entry->element)->ontology);
}

static IdList matching(const Lookup *lookup, const List *entries, const char *exact_name)
{
    IdList elements = {0};
    IdList labelled = {0};

    /* An RDF label need not be unique, so it gives way to any other name. */
    each(NameEntry, entry, entries)
        if ((exact_name == NULL || same_text(entry->name, exact_name)) &&
            is_candidate(lookup, entry))
            ids_append(entry->kind == NAMED_BY_TEXT && concept_is_loaded(entry->element)
                           ? &labelled
                           : &elements,
                       entry->element);
    if (elements.count == 0)
        elements = labelled;
    ids_sort(&elements);
    return elements;
}

static IdList with_code(const Lookup *lookup, const char *code, const char *version)
{
    List *entries = NIL;
    IdList exact;

    each(NameEntry, entry, name_index_search(code, "", lookup->owners))
        if (entry->kind == NAMED_BY_CODE &&
            (version == NULL ||
             same_text(attribute_text(entry->element, ATTRIBUTE_VERSION, ""), version)))
            entries = lappend(entries, entry);
    exact = matching(lookup, entries, code);
    return exact.count > 0 || lookup->name->quoted ? exact : matching(lookup, entries, NULL);
}

static IdList by_code(const Lookup *lookup)
{
    const char *text = lookup->name->text;
    IdList found = with_code(lookup, text, NULL);
    const char *dash = strrchr(text, '-');

    if (found.count > 0 || dash == NULL)
        return found;
    return with_code(lookup, pnstrdup(text, dash - text), dash + 1);
}

/* An oid or an IRI needs no namespace, but a property must still apply. */
static IdList if_eligible(const Lookup *lookup, ElementId element)
{
    IdList found = {0};

    if (element == ROOT_CLASS
            ? lookup->entity != ENTITY_CLASS
            : element == NO_ELEMENT || !entity_is_a(element_entity(element), lookup->entity))
        return found;
    if (applies(lookup, element))
        ids_append(&found, element);
    return found;
}

static ElementId denoted_by_iri(const Lookup *lookup)
{
    const char *iri = lookup->name->text;

    if (lookup->name->prefix != NULL)
        return NO_ELEMENT;
    if (entity_is_a(lookup->entity, ENTITY_ONTOLOGY))
        return ontology_with_namespace(iri);
    if (same_text(iri, class_get(ROOT_CLASS)->iri))
        return ROOT_CLASS;
    return strpbrk(iri, ":#/") ? element_with_iri(lookup->entity, iri) : NO_ELEMENT;
}

static IdList by_name(const Lookup *lookup)
{
    const OntoName *name = lookup->name;
    const char *root_name = class_get(ROOT_CLASS)->declared_name;
    List *entries = name_index_search(name->text, "", lookup->owners);
    IdList found;

    if (lookup->language != NULL)
        entries =
            list_concat(entries, name_index_search(name->text, lookup->language, lookup->owners));
    found = matching(lookup, entries, name->text);
    if (found.count == 0)
        found = if_eligible(lookup,
                            same_text(name->text, root_name) ? ROOT_CLASS : denoted_by_iri(lookup));
    if (found.count > 0 || name->quoted)
        return found;
    found = matching(lookup, entries, NULL);
    if (found.count == 0 && same_but_for_case(name->text, root_name))
        found = if_eligible(lookup, ROOT_CLASS);
    return found;
}

static IdList candidates_for(const Lookup *lookup)
{
    switch (lookup->name->form) {
    case NAME_PLAIN:
        return by_name(lookup);
    case NAME_CODE:
        return by_code(lookup);
    case NAME_OID:
        return if_eligible(lookup, lookup->name->id);
    case NAME_META:
        break;
    }
    return (IdList){0};
}

static char *candidates_text(const IdList *candidates)
{
    bool spans_ontologies = false;
    StringInfoData text;

    each_id(candidate, candidates)
        spans_ontologies |=
            concept_get(candidate)->ontology != concept_get(candidates->ids[0])->ontology;
    initStringInfo(&text);
    for (int i = 0; i < Min(candidates->count, CANDIDATES_SHOWN); i++) {
        ElementId candidate = candidates->ids[i];
        const char *code = attribute_text(candidate, ATTRIBUTE_CODE, "");

        appendStringInfo(&text, "%s%s (!" INT64_FORMAT, i > 0 ? ", " : "",
                         element_description(candidate), candidate);
        if (code != NULL)
            appendStringInfo(&text, ", @%s", code);
        if (spans_ontologies)
            appendStringInfo(&text, ", in %s",
                             ontology_namespace(concept_get(candidate)->ontology));
        appendStringInfoChar(&text, ')');
    }
    if (candidates->count > CANDIDATES_SHOWN)
        appendStringInfo(&text, " and %d more", candidates->count - CANDIDATES_SHOWN);
    return text.data;
}

static const char *noun_for(ElementId entity)
{
    if (entity == ENTITY_CLASS)
        return "class";
    return entity == ENTITY_PROPERTY ? "property" : psprintf("#%s", entity_get(entity)->name);
}

static ElementId resolve(const Lookup *lookup)
{
    IdList candidates = candidates_for(lookup);
    char *listed;

    if (candidates.count <= 1)
        return candidates.count == 1 ? candidates.ids[0] : NO_ELEMENT;
    listed = candidates_text(&candidates);
    error_at(
        lookup->name->location,
        entity_is_a(lookup->entity, ENTITY_PROPERTY) ? ERRCODE_AMBIGUOUS_COLUMN
                                                     : ERRCODE_AMBIGUOUS_ALIAS,
        errmsg("%s name \"%s\" is ambiguous", noun_for(lookup->entity), as_written(lookup->name)),
        errdetail("It may be %s.", listed),
        errhint("Name the one you mean by its !oid or its @code."));
}

static const char *suggestion_for(const Lookup *lookup)
{
    const char *nearest;

    if (lookup->name->form == NAME_OID)
        return NULL;
    nearest = nearest_name(lookup->name->text,
                           name_index_list(lookup->entity, lookup->language, lookup->owners));
    return same_text(nearest, lookup->name->text) ? NULL : nearest;
}

static Lookup lookup_in_namespaces(ElementId entity, const OntoName *name,
                                   const NameContext *context)
{
    Lookup lookup = {.name = name, .language = context->language, .entity = entity};

    if (name->form != NAME_OID)
        lookup.ontologies = ontologies_to_search(name, context);
    if (entity_is_a(entity, ENTITY_CLASS))
        lookup.owners = lookup.ontologies;
    return lookup;
}

ElementId element_find(ElementId entity, const OntoName *name, const NameContext *context)
{
    Lookup lookup = lookup_in_namespaces(entity, name, context);

    return resolve(&lookup);
}

ElementId element_require(ElementId entity, const OntoName *name, const NameContext *context)
{
    Lookup lookup = lookup_in_namespaces(entity, name, context);
    ElementId element = resolve(&lookup);
    const char *suggestion;

    if (element != NO_ELEMENT)
        return element;
    suggestion = suggestion_for(&lookup);
    error_at(name->location,
             entity == ENTITY_CLASS ? ERRCODE_UNDEFINED_TABLE : ERRCODE_UNDEFINED_OBJECT,
             errmsg("%s \"%s\" does not exist", noun_for(entity), as_written(name)),
             suggestion ? errhint("Perhaps you meant \"%s\".", suggestion) : 0);
}

static bool lacks_namespace(const OntoName *name, const NameContext *context)
{
    return name->form == NAME_PLAIN && name->prefix == NULL && context->namespaces == NIL;
}

/* With no namespace a bare name is SQL's, and only an IRI can name a class. */
ElementId class_find(const OntoName *name, const NameContext *context)
{
    Lookup lookup = lookup_in_namespaces(ENTITY_CLASS, name, context);
    IdList found;

    if (!lacks_namespace(name, context))
        return resolve(&lookup);
    found = if_eligible(&lookup, denoted_by_iri(&lookup));
    return found.count > 0 ? found.ids[0] : NO_ELEMENT;
}

ElementId class_require(const OntoName *name, const NameContext *context)
{
    ElementId class_id = class_find(name, context);
    Lookup anywhere = {.name = name, .language = context->language, .entity = ENTITY_CLASS};
    IdList elsewhere;
    const char *its_namespace = "http://...";

    if (class_id != NO_ELEMENT)
        return class_id;
    elsewhere = candidates_for(&anywhere);
    if (elsewhere.count == 0 && !lacks_namespace(name, context))
        return element_require(ENTITY_CLASS, name, context);
    if (ids_contain(&elsewhere, ROOT_CLASS))
        return ROOT_CLASS;
    if (elsewhere.count > 0)
        its_namespace = ontology_namespace(class_get(elsewhere.ids[0])->ontology);
    error_at(name->location, ERRCODE_UNDEFINED_TABLE,
             errmsg("class \"%s\" does not exist", as_written(name)),
             lacks_namespace(name, context)
                 ? errdetail("No namespace is set.")
                 : errdetail("Another namespace has a class of that name."),
             errhint("Use SET NAMESPACE %s.", quote_literal_cstr(its_namespace)));
}

static Lookup lookup_on_class(ElementId class_id, const OntoName *name, const NameContext *context)
{
    IdList *scopes = new_zeroed(IdList);

    ids_append(scopes, class_id);
    ids_append_all(scopes, class_ancestors(class_id));
    ids_sort(scopes);
    return (Lookup){.name = name,
                    .language = context->language,
                    .entity = ENTITY_PROPERTY,
                    .owners = scopes,
                    .applying_to = class_id,
                    .ontologies = name->prefix ? ontologies_to_search(name, context) : NULL};
}

/* A closed class takes a bare name only of a property whose domain it fits. */
static ElementId loaded_property_find(ElementId class_id, const OntoName *name,
                                      const NameContext *context)
{
    Lookup lookup = lookup_in_namespaces(ENTITY_PROPERTY, name, context);
    bool is_bare = name->form == NAME_PLAIN && name->prefix == NULL;
    IdList home = {.count = 1, .ids = (ElementId[]){class_get(class_id)->ontology}};
    const IdList *tries[] = {lookup.ontologies ? lookup.ontologies : &home, &home, NULL};
    ElementId found = NO_ELEMENT;

    lookup.only_loaded = true;
    for (size_t i = 0; found == NO_ELEMENT && i < (is_bare ? lengthof(tries) : 1); i++) {
        lookup.owners = lookup.ontologies = tries[i];
        found = resolve(&lookup);
    }
    if (found == NO_ELEMENT || !is_bare || class_is_open(class_id) ||
        same_text(name->text, concept_get(found)->iri))
        return found;
    return property_get(found)->scope != ROOT_CLASS && property_applies(found, class_id)
               ? found
               : NO_ELEMENT;
}

ElementId property_find(ElementId class_id, const OntoName *name, const NameContext *context)
{
    Lookup lookup = lookup_on_class(class_id, name, context);
    ElementId property = resolve(&lookup);

    if (property != NO_ELEMENT || !any_concept_is_loaded())
        return property;
    return loaded_property_find(class_id, name, context);
}

ElementId property_require(ElementId class_id, const OntoName *name, const NameContext *context)
{
    Lookup lookup = lookup_on_class(class_id, name, context);
    ElementId property = property_find(class_id, name, context);
    const char *class_name;
    const char *scope_name;
    const char *suggestion;
    IdList elsewhere;

    if (property != NO_ELEMENT)
        return property;
    class_name = element_label(class_id, context->language);
    suggestion = suggestion_for(&lookup);
    if (suggestion == NULL && class_is_open(class_id))
        suggestion = suggestion_for(
            &(Lookup){.name = name, .language = context->language, .entity = ENTITY_PROPERTY});
    lookup.applying_to = NO_ELEMENT;
    elsewhere = candidates_for(&lookup);
    if (elsewhere.count > 0)
        error_at(
            name->location, ERRCODE_UNDEFINED_COLUMN,
            errmsg("property \"%s\" does not apply to class \"%s\"", as_written(name), class_name),
            errdetail("It is declared on \"%s\", and a case-of passes on only what it IMPORTS.",
                      element_label(property_get(elsewhere.ids[0])->scope, context->language)));
    lookup = lookup_in_namespaces(ENTITY_PROPERTY, name, context);
    elsewhere = candidates_for(&lookup);
    if (elsewhere.count == 0)
        error_at(
            name->location, ERRCODE_UNDEFINED_COLUMN,
            errmsg("property \"%s\" of class \"%s\" does not exist", as_written(name), class_name),
            suggestion ? errhint("Perhaps you meant \"%s\".", suggestion) : 0);
    scope_name = element_label(property_get(elsewhere.ids[0])->scope, context->language);
    error_at(name->location, ERRCODE_UNDEFINED_COLUMN,
             errmsg("property \"%s\" does not apply to class \"%s\"", as_written(name), class_name),
             errdetail("It is declared on \"%s\"%s.", scope_name,
                       elsewhere.count > 1 ? ", among others" : ""),
             suggestion ? errhint("Perhaps you meant \"%s\".", suggestion) : 0);
}
