/* Gives concepts their ontology, IRI and names. */
#include "define/concepts.h"

#include "base/position.h"
#include "base/unicode.h"
#include "catalog/cache.h"
#include "catalog/name_index.h"
#include "catalog/rows.h"
#include "catalog/tables.h"
#include "catalog/values.h"
#include "define/attribute_values.h"
#include "graph/own_concepts.h"

static void check_iri(const char *iri, const char *what, int location)
{
    if (*iri == '\0' || !is_iri_reference(iri))
        error_at(location, ERRCODE_INVALID_PARAMETER_VALUE, errmsg("invalid %s \"%s\"", what, iri),
                 *iri == '\0' ? errdetail("It must not be empty.") : errdetail(IRI_RULE));
}

static void index_namespace(ElementId ontology, ElementId entity, const char *namespace_iri,
                            int location)
{
    check_iri(namespace_iri, "namespace", location);
    if (ontology_with_namespace(namespace_iri) != NO_ELEMENT)
        error_at(location, ERRCODE_DUPLICATE_OBJECT,
                 errmsg("ontology \"%s\" already exists", namespace_iri));
    name_index_add(&(NameEntry){NO_ELEMENT, ontology, entity, NAMED_BY_IRI, "", namespace_iri});
}

void ontology_insert(const NewElement *element)
{
    const AttributeValue *given = value_required(element->values, ATTRIBUTE_NAMESPACE);

    index_namespace(element->id, element->entity, value_text(given), given->location);
    row_insert("ontologies", cell_int(element->id), given->value);
}

void ontology_update(ElementId ontology, const List *values)
{
    const AttributeValue *given = value_given(values, ATTRIBUTE_NAMESPACE);
    RowScan *scan;

    if (given == NULL || same_text(value_text(given), ontology_namespace(ontology)))
        return;
    value_required(values, ATTRIBUTE_NAMESPACE);
    if (rows_exist(rows_with("concepts_by_ontology", ontology)))
        error_at(given->location, ERRCODE_FEATURE_NOT_SUPPORTED,
                 errmsg("cannot change the #namespace of %s", element_description(ontology)),
                 errdetail("The IRIs of its concepts depend on it."));
    rows_delete(rows_with("names_by_element", ontology));
    index_namespace(ontology, element_entity(ontology), value_text(given), given->location);
    scan = rows_with("ontologies_pkey", ontology);
    while (rows_next(scan))
        row_update(scan, ONTOLOGIES_NAMESPACE, given->value);
}

static ElementId ontology_for(const char *namespace_iri, const NameContext *context)
{
    ElementId ontology = ontology_with_namespace(namespace_iri);
    AttributeValue value = {attribute_get(ATTRIBUTE_NAMESPACE), NULL, cell_text(namespace_iri),
                            NO_LOCATION};

    if (ontology != NO_ELEMENT)
        return ontology;
    return element_create(entity_get(ENTITY_ONTOLOGY), NULL, list_make1(&value), context);
}

static ElementId home_of(const NewElement *element)
{
    ElementId given = value_id(value_given(element->values, ATTRIBUTE_DEFINED_BY));

    if (given != NO_ELEMENT)
        return given;
    if (element->name != NULL && element->name->prefix != NULL)
        return ontology_for(alias_namespace(element->name, element->context), element->context);
    if (entity_is_a(element->entity, ENTITY_PROPERTY))
        return class_get(value_id(value_required(element->values, ATTRIBUTE_SCOPE)))->ontology;
    if (element->context->namespaces == NIL)
        ereport(ERROR,
                (errcode(ERRCODE_UNDEFINED_SCHEMA),
                 errmsg("no namespace has been selected to create a #%s in",
                        entity_get(element->entity)->name),
                 errhint("Choose one first: SET NAMESPACE 'http://example.org/my-ontology#'.")));
    return ontology_for(linitial(element->context->namespaces), element->context);
}

static const AttributeValue *name_in(const List *values, const char *language)
{
    each(AttributeValue, value, values)
        if (value->attribute->id == ATTRIBUTE_NAME && same_text(value->language, language))
            return value;
    return NULL;
}

static const char *declared_name_of(const NewElement *element)
{
    const char *name;

    if (element->name != NULL)
        return element->name->text;
    name = value_text(name_in(element->values, element->context->language));
    each(AttributeValue, value, element->values)
        if (name == NULL && value->attribute->id == ATTRIBUTE_NAME)
            name = value_text(value);
    if (name == NULL)
        name = value_text(value_given(element->values, ATTRIBUTE_CODE));
    return name ? text_nfc(name) : NULL;
}

static char *percent_encoded(const char *name)
{
    StringInfoData encoded;

    initStringInfo(&encoded);
    for (const char *c = name; *c != '\0'; c++)
        if (IS_HIGHBIT_SET(*c) || isalnum((unsigned char)*c) ||
            strchr("-._~!$&'()*+,;=:@", *c) != NULL)
            appendStringInfoChar(&encoded, *c);
        else
            appendStringInfo(&encoded, "%%%02X", *c);
    return encoded.data;
}

static const char *checked_iri(const AttributeValue *given)
{
    const char *iri = value_text(given);
    ElementId holder = concept_with_iri(iri);

    check_iri(iri, "IRI", given->location);
    if (same_text(iri, class_get(ROOT_CLASS)->iri))
        holder = ROOT_CLASS;
    if (holder != NO_ELEMENT)
        error_at(given->location, ERRCODE_DUPLICATE_OBJECT,
                 errmsg("IRI \"%s\" already belongs to %s", iri, element_description(holder)));
    return iri;
}

static const char *iri_of(const NewElement *element, ElementId ontology, const char *name)
{
    const AttributeValue *given = value_given(element->values, ATTRIBUTE_IRI);
    const char *code = value_text(value_given(element->values, ATTRIBUTE_CODE));
    const char *iri;

    if (value_text(given) != NULL)
        return checked_iri(given);
    iri = psprintf("%s%s", namespace_prefix(ontology_namespace(ontology)),
                   name ? percent_encoded(name) : psprintf("_" INT64_FORMAT, element->id));
    if (code != NULL && concept_with_iri(iri) != NO_ELEMENT) {
        const char *with_code = psprintf("%s_%s", iri, percent_encoded(code));

        if (concept_with_iri(with_code) == NO_ELEMENT)
            return with_code;
    }
    while (concept_with_iri(iri) != NO_ELEMENT)
        iri = psprintf("%s_" INT64_FORMAT, iri, element->id);
    return iri;
}

static bool must_be_named(ElementId entity)
{
    return entity_is_a(entity, ENTITY_CLASS) || entity_is_a(entity, ENTITY_PROPERTY);
}

void concept_insert(const NewElement *element)
{
    const char *language = element->context->language;
    const char *name = declared_name_of(element);
    ElementId ontology = home_of(element);

    if (name == NULL ? must_be_named(element->entity) : *name == '\0')
        ereport(ERROR, (errcode(name ? ERRCODE_INVALID_NAME : ERRCODE_NOT_NULL_VIOLATION),
                        errmsg("a #%s needs a name", entity_get(element->entity)->name),
                        errhint("Give it a #name or a #code that is not empty.")));

    const char *iri = iri_of(element, ontology, name);
    row_insert("concepts", cell_int(element->id), cell_int(ontology), cell_text(name),
               cell_text(iri), cell_id(concept_term_add(iri)), cell_bool(false));
    if (element->name != NULL && language != NULL && name_in(element->values, language) == NULL) {
        AttributeValue value = {attribute_get(ATTRIBUTE_NAME), language, cell_text(name),
                                NO_LOCATION};

        values_update(element->id, list_make1(&value));
    }
}

void concept_update(ElementId id, const List *values)
{
    const AttributeValue *ontology = value_given(values, ATTRIBUTE_DEFINED_BY);
    const AttributeValue *iri = value_given(values, ATTRIBUTE_IRI);
    RowScan *scan;

    if (ontology != NULL && value_id(ontology) != concept_get(id)->ontology)
        error_at(ontology->location, ERRCODE_FEATURE_NOT_SUPPORTED,
                 errmsg("cannot change the #definedBy of %s", element_description(id)),
                 errdetail("A concept stays in the ontology that it was made in."));
    if (iri == NULL || same_text(value_text(iri), concept_get(id)->iri))
        return;

    TermId term = concept_term_add(checked_iri(value_required(values, ATTRIBUTE_IRI)));
    scan = rows_with("concepts_pkey", id);
    while (rows_next(scan))
        row_update_values(scan, CONCEPTS_IRI, 2, (NullableDatum[]){iri->value, cell_id(term)});
}

static bool has_namesake(const NameEntry *declared)
{
    IdList owner = {.count = 1, .ids = (ElementId[]){declared->owner}};
    const char *code = attribute_text(declared->element, ATTRIBUTE_CODE, "");

    if (code == NULL && entity_is_a(declared->entity, ENTITY_CLASS) &&
        same_text(declared->name, class_get(ROOT_CLASS)->declared_name))
        return true;
    each(NameEntry, other, name_index_search(declared->name, "", &owner)) {
        if (other->kind != NAMED_BY_DECLARATION || other->element == declared->element ||
            !same_text(other->name, declared->name) || !must_be_named(other->entity))
            continue;
        /* The first to take a name needs no code. */
        if (code == NULL && other->element < declared->element)
            return true;
        if (same_text(code, attribute_text(other->element, ATTRIBUTE_CODE, "")))
            return true;
    }
    return false;
}

static void check_not_duplicate(const NameEntry *declared)
{
    bool is_property = entity_is_a(declared->entity, ENTITY_PROPERTY);

    if (!must_be_named(declared->entity) || !has_namesake(declared))
        return;
    ereport(ERROR, (errcode(is_property ? ERRCODE_DUPLICATE_COLUMN : ERRCODE_DUPLICATE_OBJECT),
                    is_property ? errmsg("property \"%s\" of class \"%s\" already exists",
                                         declared->name, element_shown(declared->owner))
                                : errmsg("class \"%s\" already exists", declared->name),
                    errhint("A name can be declared again only with a different #code.")));
}

static void index_as(NameEntry entry, NameKind kind, const char *language, const char *name)
{
    entry.kind = kind;
    entry.language = language;
    entry.name = name;
    name_index_add(&entry);
}

static void index_attributes(NameEntry entry)
{
    RowScan *scan = rows_with("attribute_values_pkey", entry.element);

    while (rows_next(scan))
        switch (row_int(scan, VALUES_ATTRIBUTE)) {
        case ATTRIBUTE_CODE:
            index_as(entry, NAMED_BY_CODE, "", row_text(scan, VALUES_TEXT));
            break;
        case ATTRIBUTE_NAME:
            index_as(entry, NAMED_BY_TEXT, row_text(scan, VALUES_LANGUAGE),
                     row_text(scan, VALUES_TEXT));
            break;
        case ATTRIBUTE_SYNONYMS:
            each(char, synonym, texts_from_array(row_datum(scan, VALUES_TEXTS)))
                index_as(entry, NAMED_BY_TEXT, row_text(scan, VALUES_LANGUAGE), synonym);
            break;
        default:
            break;
        }
}

void concept_index(ElementId id)
{
    const Class *named = concept_get(id);
    const Property *property = property_get(id);
    NameEntry entry = {.owner = property ? property->scope : named->ontology,
                       .element = id,
                       .entity = element_entity(id),
                       .kind = NAMED_BY_DECLARATION,
                       .language = "",
                       .name = named->declared_name};

    check_not_duplicate(&entry);
    rows_delete(rows_with("names_by_element", id));
    if (entry.name != NULL)
        name_index_add(&entry);
    index_attributes(entry);
    entry.owner = NO_ELEMENT;
    index_as(entry, NAMED_BY_IRI, "", named->iri);
    catalog_changed();
}
