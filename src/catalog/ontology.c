/* Reads classes, properties and the definitions of defined classes. */
#include "catalog/ontology.h"

#include "catalog/cache.h"
#include "catalog/case_of.h"
#include "catalog/hierarchy.h"
#include "catalog/metaschema.h"
#include "catalog/rows.h"
#include "catalog/tables.h"
#include "catalog/values.h"

static const Class root = {
    .id = ROOT_CLASS, .declared_name = "Root", .iri = "http://www.w3.org/2002/07/owl#Thing"};

static void *load_concept(ElementId id)
{
    RowScan *scan = rows_with("concepts_pkey", id);
    Class *found;

    if (!rows_next(scan))
        return NULL;
    found = new_zeroed(Class);
    found->id = id;
    found->ontology = row_int(scan, CONCEPTS_ONTOLOGY);
    found->declared_name = row_text(scan, CONCEPTS_DECLARED_NAME);
    found->iri = row_text(scan, CONCEPTS_IRI);
    found->is_loaded = row_bool(scan, CONCEPTS_IS_LOADED);
    rows_end(scan);
    return found;
}

const Class *concept_get(ElementId id)
{
    return id == ROOT_CLASS ? &root : catalog_cached(load_concept, id);
}

const Class *class_get(ElementId id)
{
    return id == ROOT_CLASS || entity_is_a(element_entity(id), ENTITY_CLASS) ? concept_get(id)
                                                                             : NULL;
}

static void *load_property(ElementId id)
{
    RowScan *scan = rows_with("properties_pkey", id);
    Property *property;

    if (!rows_next(scan))
        return NULL;
    property = new_zeroed(Property);
    property->id = id;
    property->scope = row_int(scan, PROPERTIES_SCOPE);
    property->range = datatype_get(row_int(scan, PROPERTIES_RANGE));
    property->not_null = row_bool(scan, PROPERTIES_NOT_NULL);
    property->check = row_text(scan, PROPERTIES_CHECK);
    property->check_language = row_text(scan, PROPERTIES_CHECK_LANGUAGE);
    property->formula = row_text(scan, PROPERTIES_FORMULA);
    property->formula_language = row_text(scan, PROPERTIES_FORMULA_LANGUAGE);
    rows_end(scan);
    property->is_condition = element_is_a(id, ENTITY_CONDITION_PROPERTY);
    if (element_is_a(id, ENTITY_DEPENDENT_PROPERTY))
        property->parameters = attribute_references(id, ATTRIBUTE_DEPENDS_ON);
    if (property->range == NULL || concept_get(id) == NULL)
        ereport(ERROR,
                (errcode(ERRCODE_DATA_CORRUPTED),
                 errmsg("part of property !" INT64_FORMAT " is missing from the catalog", id)));
    property->declared_name = concept_get(id)->declared_name;
    property->is_loaded = concept_get(id)->is_loaded;
    return property;
}

const Property *property_get(ElementId id)
{
    return catalog_cached(load_property, id);
}

static List *append_properties(List *properties, RowScan *scan)
{
    while (rows_next(scan))
        properties = lappend(properties, (Property *)property_get(row_int(scan, PROPERTIES_ID)));
    return properties;
}

static void *load_own_properties(ElementId class_id)
{
    return append_properties(NIL, rows_with("properties_by_scope", class_id));
}

const List *class_own_properties(ElementId class_id)
{
    return catalog_cached(load_own_properties, class_id);
}

static void append_imports(ElementId class_id, IdList *imports)
{
    each(CaseOf, case_of, case_ofs_from(class_id))
        ids_append_all(imports, &case_of->imports);
}

/* The set of properties that the class imports, or inherits from a class that does. */
static void *load_imports(ElementId class_id)
{
    IdList *imports = new_zeroed(IdList);

    append_imports(class_id, imports);
    each_id(ancestor, class_inherited_ancestors(class_id))
        append_imports(ancestor, imports);
    ids_sort(imports);
    return imports;
}

static bool inherits_from(ElementId class_id, ElementId scope)
{
    return class_id == scope || ids_contain(class_inherited_ancestors(class_id), scope);
}

static void *load_class_properties(ElementId class_id)
{
    const IdList *ancestors = class_ancestors_top_down(class_id);
    List *properties = NIL;

    each_id(ancestor, ancestors) {
        bool is_inherited = inherits_from(class_id, ancestor);

        each(Property, property, class_own_properties(ancestor))
            if (is_inherited || property_applies(property->id, class_id))
                properties = lappend(properties, property);
    }
    return list_concat(properties, class_own_properties(class_id));
}

const List *class_properties(ElementId class_id)
{
    return class_id != ROOT_CLASS ? catalog_cached(load_class_properties, class_id) : NIL;
}

bool property_applies(ElementId property_id, ElementId class_id)
{
    const Property *property = property_get(property_id);

    if (property == NULL || !class_is_under(class_id, property->scope))
        return false;
    return property->is_loaded || inherits_from(class_id, property->scope) ||
           ids_contain(catalog_cached(load_imports, class_id), property_id);
}

static void *load_properties_referring_to(ElementId target)
{
    IdList ranges = {0};
    List *properties = NIL;

    datatypes_referring_to(target, &ranges);
    each_id(range, &ranges)
        properties = append_properties(properties, rows_with("properties_by_range", range));
    return properties;
}

const List *properties_referring_to(ElementId class_or_entity)
{
    return catalog_cached(load_properties_referring_to, class_or_entity);
}

static Definition *read_definition(RowScan *scan)
{
    Definition *definition = new_zeroed(Definition);

    definition->class_id = row_int(scan, DEFINITIONS_CLASS);
    definition->base_class = row_int(scan, DEFINITIONS_BASE_CLASS);
    definition->query = row_text(scan, DEFINITIONS_QUERY);
    definition->language = row_text(scan, DEFINITIONS_LANGUAGE);
    return definition;
}

static void *load_definition(ElementId class_id)
{
    RowScan *scan = rows_with("definitions_pkey", class_id);
    Definition *definition;

    if (!rows_next(scan))
        return NULL;
    definition = read_definition(scan);
    rows_end(scan);
    return definition;
}

const Definition *definition_get(ElementId class_id)
{
    return catalog_cached(load_definition, class_id);
}

static void *load_definitions(ElementId unused)
{
    RowScan *scan = rows_matching("definitions_pkey", 0, NULL);
    List *definitions = NIL;

    while (rows_next(scan))
        definitions = lappend(definitions, read_definition(scan));
    return definitions;
}

const List *definitions_all(void)
{
    return catalog_cached(load_definitions, 0);
}

static void *load_namespace(ElementId ontology)
{
    RowScan *scan = rows_with("ontologies_pkey", ontology);
    char *namespace_iri;

    if (!rows_next(scan))
        return NULL;
    namespace_iri = row_text(scan, ONTOLOGIES_NAMESPACE);
    rows_end(scan);
    return namespace_iri;
}

const char *ontology_namespace(ElementId ontology)
{
    return catalog_cached(load_namespace, ontology);
}

char *namespace_prefix(const char *namespace_iri)
{
    size_t length = strlen(namespace_iri);
    bool is_closed = length > 0 && strchr("#/", namespace_iri[length - 1]) != NULL;

    return psprintf("%s%s", namespace_iri, is_closed ? "" : "#");
}
