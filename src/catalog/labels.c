/* What elements are called in results and messages. */
#include "catalog/case_of.h"
#include "catalog/metaschema.h"
#include "catalog/ontology.h"
#include "catalog/tables.h"
#include "catalog/values.h"

const char *element_label(ElementId element, const char *language)
{
    const char *name = language ? attribute_text(element, ATTRIBUTE_NAME, language) : NULL;
    const Class *named;

    if (name != NULL)
        return name;
    named = concept_get(element);
    if (named != NULL && named->declared_name != NULL)
        return named->declared_name;
    return psprintf("!" INT64_FORMAT, element);
}

const char *element_shown(ElementId element)
{
    NameSettings settings = name_settings_current();

    return element_label(element, name_context_from(&settings).language);
}

char *element_description(ElementId id)
{
    const Attribute *attribute = attribute_get(id);
    const Property *property = property_get(id);
    const Entity *entity = entity_get(element_entity(id));

    if (entity_get(id) != NULL)
        return psprintf("entity \"#%s\"", entity_get(id)->name);
    if (attribute != NULL)
        return psprintf("attribute \"#%s\" of \"#%s\"", attribute->name,
                        entity_get(attribute->entity)->name);
    if (class_get(id) != NULL)
        return psprintf("class \"%s\"", element_shown(id));
    if (property != NULL)
        return psprintf("property \"%s\" of \"%s\"", element_shown(id),
                        element_shown(property->scope));
    if (case_of_get(id) != NULL)
        return psprintf("case-of from \"%s\" to \"%s\"", element_shown(case_of_get(id)->source),
                        element_shown(case_of_get(id)->target));
    if (property_map_get(id) != NULL)
        return psprintf("mapping of \"%s\" to \"%s\"", element_shown(property_map_get(id)->local),
                        element_shown(property_map_get(id)->shared));
    if (ontology_namespace(id) != NULL)
        return psprintf("ontology \"%s\"", ontology_namespace(id));
    if (datatype_get(id) != NULL)
        return psprintf("datatype %s", datatype_text(datatype_get(id)));
    if (entity != NULL && concept_get(id) != NULL)
        return psprintf("#%s \"%s\"", entity->name, element_shown(id));
    return psprintf("%s%s !" INT64_FORMAT, entity ? "#" : "", entity ? entity->name : "element",
                    id);
}
