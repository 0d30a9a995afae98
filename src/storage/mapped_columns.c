/* Decides whether a column of a user's relation can serve a property, and what a REF refers to. */
#include "storage/mapped.h"

#include "catalog/hierarchy.h"
#include "storage/tables.h"

#include "access/relation.h"
#include "parser/parse_coerce.h"
#include "parser/scansup.h"
#include "utils/lsyscache.h"
#include "utils/rel.h"

MappedColumn *mapped_column_require(const StoredRelation *relation, const char *name, int location)
{
    MappedColumn *column = mapped_column_find(relation->mapping->table, name);

    if (column == NULL)
        error_at(location, ERRCODE_UNDEFINED_COLUMN,
                 errmsg("relation %s has no column \"%s\"", table_sql_name(relation), name));
    return column;
}

bool is_integer_type(Oid type)
{
    return type == INT2OID || type == INT4OID || type == INT8OID;
}

static bool is_number(Oid type)
{
    return is_integer_type(type) || type == FLOAT4OID || type == FLOAT8OID || type == NUMERICOID;
}

static bool type_serves(Oid column, Oid property)
{
    if (column == property || (is_number(column) && is_number(property)))
        return true;
    if (property == TEXTOID)
        return TypeCategory(column) == TYPCATEGORY_STRING || type_is_enum(column) ||
               is_integer_type(column) || column == UUIDOID;
    if (property == TIMESTAMPOID)
        return column == TIMESTAMPTZOID;
    return type_is_array(column) && type_is_array(property) &&
           type_serves(get_element_type(column), get_element_type(property));
}

static bool is_plain_text(const MappedColumn *column)
{
    return (column->type == TEXTOID || column->type == VARCHAROID);
}

static bool hashes_alike(const MappedColumn *a, const MappedColumn *b)
{
    return a->type == b->type || (is_integer_type(a->type) && is_integer_type(b->type)) ||
           (is_plain_text(a) && is_plain_text(b));
}

bool keys_are_comparable(const MappedColumn *a, const MappedColumn *b)
{
    if (!hashes_alike(a, b) || a->collation != b->collation)
        return false;
    if (is_plain_text(a) || a->type == BPCHAROID)
        return OidIsValid(a->collation) && get_collation_isdeterministic(a->collation);
    return is_integer_type(a->type) || a->type == UUIDOID || a->type == NUMERICOID ||
           a->type == DATEOID || a->type == TIMESTAMPOID || a->type == TIMESTAMPTZOID;
}

/* StoredRelation: those mapped under the class, the one being defined included. */
static List *relations_under(ElementId class_id, const StoredRelation *own)
{
    List *found = class_is_under(own->mapping->class_id, class_id) ? list_make1((void *)own) : NIL;

    each(StoredRelation, relation, mapped_relations())
        if (relation->id != own->id && class_is_under(relation->mapping->class_id, class_id))
            found = lappend(found, relation);
    return found;
}

/* ForeignKeyCacheInfo: the foreign keys on this column alone. */
static List *foreign_keys_on(Oid table, const char *column)
{
    Relation relation = relation_open(table, AccessShareLock);
    List *keys = copyObjectImpl(RelationGetFKeyList(relation));
    List *found = NIL;

    relation_close(relation, NoLock);
    each(ForeignKeyCacheInfo, key, keys)
        if (key->nkeys == 1 && key->conkey[0] == get_attnum(table, column))
            found = lappend(found, key);
    return found;
}

/* Keeps the candidates that the column's foreign key, or else the range itself, singles out. */
static List *narrow_targets(List *candidates, const List *foreign_keys, ElementId range)
{
    List *named = NIL;

    each(StoredRelation, candidate, candidates) {
        const Mapping *mapping = candidate->mapping;
        const MappedColumn *key = linitial(mapping->key);

        each(ForeignKeyCacheInfo, foreign_key, foreign_keys) {
            if (foreign_key->confrelid != mapping->table)
                continue;
            if (foreign_key->confkey[0] != get_attnum(mapping->table, key->name))
                ereport(ERROR, errcode(ERRCODE_INVALID_FOREIGN_KEY),
                        errmsg("the foreign key does not refer to the key of the extent of class "
                               "\"%s\"",
                               label_of(mapping->class_id)));
            named = list_append_unique_ptr(named, candidate);
        }
    }
    each(StoredRelation, candidate, named ? named : candidates)
        if (candidate->mapping->class_id == range)
            return list_make1(candidate);
    return named ? named : candidates;
}

/* The class whose keys the column holds, or NO_ELEMENT if it holds oids. */
static ElementId reference_target(const StoredRelation *relation, const Property *property,
                                  const MappedColumn *column)
{
    ElementId range = property->range->on_class;
    List *foreign_keys = foreign_keys_on(relation->mapping->table, column->name);
    List *targets = narrow_targets(relations_under(range, relation), foreign_keys, range);
    const char *subject =
        psprintf("column \"%s\" cannot refer to class \"%s\"", column->name, label_of(range));

    if (targets == NIL && column->type == INT8OID && extents_under(range) != NIL)
        return NO_ELEMENT;
    if (targets == NIL)
        ereport(ERROR, errcode(ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE), errmsg("%s", subject),
                errdetail("The class has no mapped extent whose keys the column could hold."),
                errhint("Create that extent first. A bigint column may also hold the oids of "
                        "stored instances."));
    if (list_length(targets) > 1)
        ereport(ERROR, errcode(ERRCODE_AMBIGUOUS_COLUMN), errmsg("%s", subject),
                errdetail("It could hold the keys of several mapped extents."),
                errhint("Declare a foreign key, or give the property a narrower range."));

    const Mapping *target = ((StoredRelation *)linitial(targets))->mapping;
    const MappedColumn *key = linitial(target->key);
    if (list_length(target->key) > 1)
        ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED), errmsg("%s", subject),
                errdetail("References to a key of several columns are not supported."));
    if (!hashes_alike(column, key))
        ereport(ERROR, errcode(ERRCODE_DATATYPE_MISMATCH), errmsg("%s", subject),
                errdetail("The column is of type %s, and the key of type %s.",
                          format_type_be(column->type), format_type_be(key->type)));
    return target->class_id;
}

static void check_type(const StoredRelation *relation, const Property *property,
                       const MappedColumn *column)
{
    const Datatype *scalar = datatype_scalar(property->range);
    Oid wanted = property_column_type(property->id);

    if (scalar->kind == DATATYPE_COUNT)
        ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
                errmsg("COUNTTYPE property \"%s\" cannot be mapped to a column",
                       label_of(property->id)),
                errhint("Use an INT property, and let the column's default number the rows."));
    if (scalar->kind == DATATYPE_REF && scalar->on_class != NO_ELEMENT &&
        relations_under(scalar->on_class, relation) != NIL)
        ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
                errmsg("a collection of references to a mapped extent cannot be mapped"));
    if (scalar->kind == DATATYPE_REF ? column->type != wanted : !type_serves(column->type, wanted))
        ereport(ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
                errmsg("property \"%s\" is of type %s, but column \"%s\" is of type %s",
                       label_of(property->id), datatype_text(property->range), column->name,
                       format_type_be(column->type)),
                errhint("Map a view that gives the column as %s.", format_type_be(wanted)));
}

static const char *column_name(const StoredRelation *relation, const ExtentColumn *column)
{
    const char *name = property_get(column->property)->declared_name;

    if (column->column != NULL)
        return column->column;
    if (mapped_column_find(relation->mapping->table, name) != NULL)
        return name;
    return downcase_identifier(name, (int)strlen(name), false, false);
}

PropertySource *mapped_source(const StoredRelation *relation, const ExtentColumn *written)
{
    const Property *property = property_get(written->property);
    int location = written->column ? written->column_location : written->location;
    MappedColumn *column =
        mapped_column_require(relation, column_name(relation, written), location);
    PropertySource *source = new_zeroed(PropertySource);

    point_at(location);
    if (property->range->kind == DATATYPE_REF && property->range->on_class != NO_ELEMENT &&
        !property_has_contexts(property))
        column->refers_to = reference_target(relation, property, column);
    else
        check_type(relation, property, column);
    *source = (PropertySource){
        .property = property->id, .column = column->name, .unit = written->unit, .mapped = column};
    return source;
}
