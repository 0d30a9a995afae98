/* Extends the metaschema with a user's entities and attributes (OntoDB §7.3.2). */
#include "define/define.h"

#include "base/position.h"
#include "base/unicode.h"
#include "catalog/cache.h"
#include "catalog/rows.h"
#include "define/structure.h"

#include "catalog/namespace.h"
#include "parser/parse_func.h"
#include "utils/lsyscache.h"

ElementId entity_create(const OntoName *name, const Entity *parent)
{
    ElementId id;

    each(Entity, entity, entities_all())
        if (entity_reserves(entity, name))
            error_at(name->location, ERRCODE_DUPLICATE_OBJECT,
                     errmsg("entity \"#%s\" already exists", entity->name));
    id = catalog_new_id();
    row_insert("entities", cell_int(id), cell_text(name->text), cell_null(), cell_bool(true),
               cell_id(parent ? parent->id : NO_ELEMENT), cell_null());
    catalog_metaschema_changed();
    return id;
}

void entity_drop(const Entity *entity, bool cascade)
{
    elements_drop(&(IdList){.count = 1, .ids = (ElementId[]){entity->id}}, cascade);
}

/* No entity may end up with two attributes of one name, so those below count as well as those
 * above. */
static void check_name_is_free(const Entity *entity, const OntoName *name)
{
    if (same_but_for_case(name->text, "oid"))
        error_at(name->location, ERRCODE_DUPLICATE_COLUMN,
                 errmsg("every entity already has the attribute \"#oid\""));
    each(Attribute, other, attributes_all())
        if ((entity_is_a(entity->id, other->entity) || entity_is_a(other->entity, entity->id)) &&
            attribute_reserves(other, name))
            error_at(name->location, ERRCODE_DUPLICATE_COLUMN,
                     errmsg("%s already exists", element_description(other->id)));
}

static ElementId insert_attribute(const Entity *entity, const OntoName *name, ElementId datatype,
                                  const char *function)
{
    ElementId id;

    check_name_is_free(entity, name);
    range_require(datatype);
    id = catalog_new_id();
    row_insert("attributes", cell_int(id), cell_int(entity->id), cell_text(name->text), cell_null(),
               cell_bool(true), cell_int(datatype), cell_bool(function == NULL),
               cell_text(function), cell_null(), cell_null());
    catalog_metaschema_changed();
    return id;
}

void attribute_create(const Entity *entity, const OntoName *name, ElementId datatype)
{
    insert_attribute(entity, name, datatype, NULL);
}

void attribute_create_derived(const Entity *entity, const OntoName *name, ElementId datatype,
                              List *function_name)
{
    const Datatype *type = range_require(datatype);
    Oid function = LookupFuncName(function_name, 1, (Oid[]){INT8OID}, false);
    Oid schema = get_func_namespace(function);
    const char *qualified =
        quote_qualified_identifier(get_namespace_name(schema), get_func_name(function));

    if (type->multilingual || type->kind == DATATYPE_COUNT)
        ereport(ERROR,
                (errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
                 errmsg("a derived attribute of type %s is not supported", datatype_text(type))));
    if (isAnyTempNamespace(schema))
        ereport(ERROR, (errcode(ERRCODE_INVALID_OBJECT_DEFINITION),
                        errmsg("an attribute cannot be derived by a temporary function")));
    attribute_function_require(attribute_get(insert_attribute(entity, name, datatype, qualified)));
}

void attribute_drop(const Entity *entity, const Attribute *attribute, bool cascade)
{
    if (attribute->entity != entity->id && attribute->id >= FIRST_USER_ID)
        ereport(ERROR, (errcode(ERRCODE_INVALID_TABLE_DEFINITION),
                        errmsg("cannot drop inherited attribute \"#%s\"", attribute->name),
                        errhint("Drop it from \"#%s\".", entity_get(attribute->entity)->name)));
    elements_drop(&(IdList){.count = 1, .ids = (ElementId[]){attribute->id}}, cascade);
}
