/* Checks the values of one instance against the ranges of its class's properties. */
#include "storage/rules.h"

#include "base/settings.h"
#include "catalog/cache.h"
#include "storage/mapped.h"
#include "storage/references.h"
#include "storage/tables.h"
#include "units/contexts.h"

#include "access/genam.h"
#include "access/htup_details.h"
#include "access/table.h"
#include "utils/array.h"
#include "utils/datum.h"
#include "utils/fmgroids.h"
#include "utils/jsonb.h"
#include "utils/lsyscache.h"
#include "utils/memutils.h"
#include "utils/rel.h"
#include "utils/snapmgr.h"

bool property_is_narrower_than_column(const Property *property)
{
    const Datatype *range = property->range;

    return property_has_contexts(property) || range->kind == DATATYPE_LEVEL ||
           range->multilingual || range->max_length > 0 || range->kind == DATATYPE_URI ||
           range->kind == DATATYPE_ENUM || range->kind == DATATYPE_COLLECTION;
}

static bool holds_references(const Datatype *range)
{
    return (range->kind == DATATYPE_COLLECTION ? range->item : range)->kind == DATATYPE_REF;
}

static AttrNumber column_number(const ExtentRules *rules, const char *column)
{
    AttrNumber number = get_attnum(rules->table, column);

    if (number == InvalidAttrNumber)
        ereport(ERROR, errcode(ERRCODE_DATA_CORRUPTED),
                errmsg("table %s lacks column \"%s\"", table_sql_name(rules->extent->relation),
                       column));
    return number;
}

static void add_column_rule(ExtentRules *rules, const PropertySource *source)
{
    ColumnRule *rule = &rules->columns[rules->column_count++];

    rule->property = property_get(source->property);
    rule->column = column_number(rules, source->column);
    if (rule->property->not_null || property_is_narrower_than_column(rule->property))
        rules->constrained = lappend(rules->constrained, rule);
    if (holds_references(rule->property->range))
        rules->references = lappend(rules->references, rule);
}

/* A key with a NULL in it clashes with none, so an extent that lacks a property has no keys. */
static void add_key_rule(ExtentRules *rules, const ClassIndex *index)
{
    KeyRule key = {.index = index};

    for (int i = 0; i < index->properties.count; i++) {
        const PropertySource *source = extent_own_source(rules->extent, index->properties.ids[i]);

        if (source == NULL)
            return;
        key.columns[i] = column_number(rules, source->column);
        key.types[i] = property_column_type(source->property);
    }
    key.description = index_text(index);
    rules->keys = lappend(rules->keys, memcpy(palloc(sizeof(key)), &key, sizeof(key)));
}

static void *load_rules(ElementId class_id)
{
    const Extent *extent = extent_get(class_id);
    if (extent == NULL || extent->relation->mapping != NULL)
        return NULL;

    ExtentRules *rules = new_zeroed(ExtentRules);
    rules->extent = extent;
    rules->table = stored_relation_oid(extent->relation);
    rules->iri_column = column_number(rules, extent->relation->iri_column);
    rules->columns = palloc(list_length(extent->sources) * sizeof(ColumnRule));
    each(PropertySource, source, extent->sources)
        if (source->property != NO_ELEMENT)
            add_column_rule(rules, source);
    each(Property, property, class_properties(class_id)) {
        rules->has_check |= property->check != NULL;
        if (property->not_null && extent_own_source(extent, property->id) == NULL)
            rules->lacking = property;
    }
    each(ClassIndex, index, indexes_over(class_id))
        if (index->is_unique)
            add_key_rule(rules, index);
    return rules;
}

const ExtentRules *extent_rules(ElementId class_id)
{
    return catalog_cached(load_rules, class_id);
}

bool value_may_differ(const InstanceRow *row, const InstanceRow *old, AttrNumber column)
{
    if (old == NULL)
        return true;

    NullableDatum now = instance_value(row, column);
    NullableDatum before = instance_value(old, column);
    if (now.isnull || before.isnull)
        return now.isnull != before.isnull;

    Form_pg_attribute type = TupleDescAttr(row->columns, column - 1);
    return !datumIsEqual(now.value, before.value, type->attbyval, type->attlen);
}

static void refuse_missing_value(const InstanceRow *row, const Property *property)
{
    const Extent *extent = row->rules->extent;
    const char *class_name = label_of(extent->class_id);
    const char *name = label_of(property->id);

    ereport(ERROR, errcode(ERRCODE_NOT_NULL_VIOLATION),
            errmsg("property \"%s\" of class \"%s\" must have a value", name, class_name),
            errdetail("Instance " INT64_FORMAT " has none.", row->oid),
            extent_own_source(extent, property->id) != NULL
                ? 0
                : errhint("The extent lacks the property. Add it with ALTER EXTENT OF %s ADD %s.",
                          class_name, name));
}

static void refuse_shape(const Property *property)
{
    bool is_collection = property->range->kind == DATATYPE_COLLECTION;

    ereport(ERROR, errcode(ERRCODE_CHECK_VIOLATION),
            errmsg("invalid value for multilingual property \"%s\"", label_of(property->id)),
            errdetail("The value is a JSON object that has %s for each lower-case language tag.",
                      is_collection ? "an array of strings" : "a string"));
}

static Datum json_string(const Property *property, const JsonbValue *value)
{
    if (value->type != jbvString)
        refuse_shape(property);
    return PointerGetDatum(cstring_to_text_with_len(value->val.string.val, value->val.string.len));
}

static Datum json_strings(const Property *property, const JsonbValue *value)
{
    if (value->type != jbvBinary || !JsonContainerIsArray(value->val.binary.data))
        refuse_shape(property);

    ArrayBuildState *items = initArrayResult(TEXTOID, CurrentMemoryContext, false);
    for (uint32 i = 0; i < JsonContainerSize(value->val.binary.data); i++) {
        const JsonbValue *item = getIthJsonbValueFromContainer(value->val.binary.data, i);
        bool is_null = item->type == jbvNull;

        accumArrayResult(items, is_null ? (Datum)0 : json_string(property, item), is_null, TEXTOID,
                         CurrentMemoryContext);
    }
    return makeArrayResult(items, CurrentMemoryContext);
}

static void check_translations(const InstanceRow *row, const Property *property, Datum datum)
{
    Jsonb *translations = DatumGetJsonbP(datum);
    JsonbIteratorToken token;
    JsonbValue part;

    if (!JB_ROOT_IS_OBJECT(translations))
        refuse_shape(property);
    if (property->not_null && JB_ROOT_COUNT(translations) == 0)
        refuse_missing_value(row, property);

    JsonbIterator *parts = JsonbIteratorInit(&translations->root);
    while ((token = JsonbIteratorNext(&parts, &part, true)) != WJB_DONE) {
        if (token == WJB_KEY) {
            char *tag = pnstrdup(part.val.string.val, part.val.string.len);

            if (!same_text(language_tag(tag), tag))
                refuse_shape(property);
        } else if (token == WJB_VALUE) {
            bool is_collection = property->range->kind == DATATYPE_COLLECTION;

            datatype_check_value(property->range,
                                 is_collection ? json_strings(property, &part)
                                               : json_string(property, &part),
                                 property->declared_name);
        }
    }
}

static void check_column(const InstanceRow *row, const ColumnRule *rule)
{
    const Property *property = rule->property;
    NullableDatum value = instance_value(row, rule->column);

    if (value.isnull) {
        if (property->not_null)
            refuse_missing_value(row, property);
    } else if (property_has_contexts(property))
        check_context_values(property, value.value);
    else if (property->range->multilingual)
        check_translations(row, property, value.value);
    else if (property_is_narrower_than_column(property))
        datatype_check_value(property->range, value.value, property->declared_name);
}

void check_lone_value(const Extent *extent, int64 oid, const Property *property,
                      NullableDatum value)
{
    ColumnRule rule = {property, 1};
    ExtentRules rules = {.extent = extent, .references = list_make1(&rule)};
    InstanceRow row = {.rules = &rules, .oid = oid, .values = &value.value, .nulls = &value.isnull};

    check_column(&row, &rule);
    if (holds_references(property->range))
        check_references(reference_checker(1), &row, NULL);
}

/* The compiler reads a slot from all of a table's rows where no other property could be in it. */
static void check_unused_columns(const InstanceRow *row)
{
    const ExtentRules *rules = row->rules;
    int stray_values = 0;

    for (int i = SHARED_IRI; i < row->columns->natts; i++)
        stray_values += !row->nulls[i];
    for (int i = 0; i < rules->column_count; i++)
        stray_values -= !row->nulls[rules->columns[i].column - 1];
    if (stray_values > 0)
        ereport(ERROR, errcode(ERRCODE_CHECK_VIOLATION),
                errmsg("instance " INT64_FORMAT " has a value for a property that the extent of "
                       "class \"%s\" lacks",
                       row->oid, label_of(rules->extent->class_id)));
}

static void *load_default_iri_prefixes(ElementId unused)
{
    IdList ontologies = {0};
    List *prefixes = NIL;

    each(StoredRelation, relation, list_concat(stored_relations(NO_ELEMENT), mapped_relations()))
        ids_append(&ontologies, relation->ontology);
    ids_sort(&ontologies);
    each_id(ontology, &ontologies)
        prefixes = lappend(prefixes, generated_iri_prefix(ontology));
    return prefixes;
}

/* The directory holds only given IRIs, so it cannot tell that one is another instance's default. */
static void check_iri(const InstanceRow *row, Datum value)
{
    static const Datatype iri_type = {.kind = DATATYPE_URI};
    const char *iri = TextDatumGetCString(value);
    size_t stem = strlen(iri);

    datatype_check_value(&iri_type, value, "iri");
    while (stem > 0 && isdigit((unsigned char)iri[stem - 1]))
        stem--;
    if (iri[stem] == '\0' || iri[stem] == '0')
        return;
    if (stem > 0 && iri[stem - 1] == '-')
        stem--;
    each(char, prefix, catalog_cached(load_default_iri_prefixes, NO_ELEMENT)) {
        if (strlen(prefix) != stem || strncmp(prefix, iri, stem) != 0)
            continue;
        if (!same_text(iri, psprintf("%s" INT64_FORMAT,
                                     generated_iri_prefix(row->rules->extent->relation->ontology),
                                     row->oid)))
            ereport(ERROR, errcode(ERRCODE_CHECK_VIOLATION),
                    errmsg("IRI \"%s\" is reserved for the instance with oid %s", iri, iri + stem));
    }
}

void check_instance(const InstanceRow *row, const InstanceRow *old)
{
    const ExtentRules *rules = row->rules;
    NullableDatum iri = instance_value(row, rules->iri_column);

    if (row->oid <= 0)
        ereport(ERROR, errcode(ERRCODE_CHECK_VIOLATION),
                errmsg("an oid must be positive, and " INT64_FORMAT " is not", row->oid));
    if (!iri.isnull && value_may_differ(row, old, rules->iri_column))
        check_iri(row, iri.value);
    if (rules->lacking != NULL)
        refuse_missing_value(row, rules->lacking);
    if (rules->extent->relation->kind == RELATION_SHARED)
        check_unused_columns(row);
    each(ColumnRule, rule, rules->constrained)
        if (value_may_differ(row, old, rule->column))
            check_column(row, rule);
}

static SysScanDesc begin_extent_scan(Relation table, const Extent *extent, Snapshot snapshot)
{
    ScanKeyData key;

    if (extent->relation->kind != RELATION_SHARED)
        return systable_beginscan(table, InvalidOid, false, snapshot, 0, NULL);

    Oid index = data_relation_oid(psprintf("%s" EXTENT_INDEX_SUFFIX, extent->relation->name));
    ScanKeyInit(&key, SHARED_EXTENT, BTEqualStrategyNumber, F_INT4EQ,
                Int32GetDatum(extent->number));
    return systable_beginscan(table, index, OidIsValid(index), snapshot, 1, &key);
}

void extent_scan(const Extent *extent, InstanceVisitor visit, void *argument)
{
    if (extent->relation->mapping != NULL)
        return;

    Relation table = table_open(table_lock(extent->relation, AccessShareLock), NoLock);
    TupleDesc columns = RelationGetDescr(table);
    Datum *values = palloc(columns->natts * sizeof(Datum));
    bool *nulls = palloc(columns->natts * sizeof(bool));
    InstanceRow row = {.columns = columns, .values = values, .nulls = nulls};
    MemoryContext scratch =
        AllocSetContextCreate(CurrentMemoryContext, "ontodb row", ALLOCSET_DEFAULT_SIZES);
    Snapshot snapshot = RegisterSnapshot(GetLatestSnapshot());
    SysScanDesc scan = begin_extent_scan(table, extent, snapshot);

    for (HeapTuple tuple; (tuple = systable_getnext(scan)) != NULL;) {
        MemoryContext previous = MemoryContextSwitchTo(scratch);

        CHECK_FOR_INTERRUPTS();
        heap_deform_tuple(tuple, columns, values, nulls);
        if (row.rules == NULL)
            row.rules = extent_rules(extent->class_id);
        row.oid = DatumGetInt64(values[COLUMN_RID - 1]);
        visit(&row, argument);
        MemoryContextSwitchTo(previous);
        MemoryContextReset(scratch);
    }
    systable_endscan(scan);
    UnregisterSnapshot(snapshot);
    MemoryContextDelete(scratch);
    pfree(values);
    pfree(nulls);
    table_close(table, NoLock);
}
