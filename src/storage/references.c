/* Checks the references that a row holds. dangling.c looks at them from the target's side. */
#include "storage/references.h"

#include "graph/dictionary.h"
#include "catalog/hierarchy.h"
#include "catalog/metaschema.h"
#include "catalog/referrers.h"
#include "storage/directory.h"
#include "storage/tables.h"

#include "access/genam.h"
#include "access/htup_details.h"
#include "access/table.h"
#include "access/xact.h"
#include "port/pg_bitutils.h"
#include "utils/fmgroids.h"
#include "utils/rel.h"
#include "utils/snapmgr.h"

enum {
    MIN_REMEMBERED = 16,
    MAX_REMEMBERED = 1 << 18
};

/* A target that is locked, and known to be an instance of this class or entity. */
typedef struct Verdict {
    int64 target;
    ElementId range;
} Verdict;

struct ReferenceChecker {
    uint64 mask;
    Verdict verdicts[FLEXIBLE_ARRAY_MEMBER];
};

ReferenceChecker *reference_checker(int64 expected_rows)
{
    uint64 size = pg_nextpower2_64(Min(Max(expected_rows, MIN_REMEMBERED), MAX_REMEMBERED));
    ReferenceChecker *checker = palloc0(sizeof(ReferenceChecker) + size * sizeof(Verdict));

    checker->mask = size - 1;
    return checker;
}

static ElementId class_of_own_row(const Extent *extent, int64 oid)
{
    Relation table = table_open(table_lock(extent->relation, AccessShareLock), NoLock);
    ElementId class_id = NO_ELEMENT;
    ScanKeyData key;
    bool is_null;

    ScanKeyInit(&key, COLUMN_RID, BTEqualStrategyNumber, F_INT8EQ, Int64GetDatum(oid));
    SysScanDesc scan =
        systable_beginscan(table, RelationGetPrimaryKeyIndex(table), true, SnapshotSelf, 1, &key);
    HeapTuple row = systable_getnext(scan);

    if (row != NULL && TransactionIdIsCurrentTransactionId(HeapTupleHeaderGetXmin(row->t_data)))
        class_id =
            extent->relation->kind == RELATION_SHARED
                ? DatumGetInt64(heap_getattr(row, SHARED_CLASS, RelationGetDescr(table), &is_null))
                : extent->class_id;
    systable_endscan(scan);
    table_close(table, NoLock);
    return class_id;
}

/* The same statement may have put the target in another table, whose trigger is yet to run. */
static ElementId class_of_pending_instance(int64 oid, ElementId range)
{
    IdList searched = {0};

    each(Extent, extent, extents_under(range)) {
        if (extent->relation->mapping != NULL || ids_contain(&searched, extent->relation->id))
            continue;
        ids_append(&searched, extent->relation->id);
        ids_sort(&searched);

        ElementId class_id = class_of_own_row(extent, oid);
        if (class_id != NO_ELEMENT)
            return class_id;
    }
    return NO_ELEMENT;
}

static void check_instance_target(const Property *property, ElementId range, int64 target)
{
    ElementId class_id = instance_lock(target);

    if (class_id == NO_ELEMENT)
        class_id = class_of_pending_instance(target, range);
    if (class_id == NO_ELEMENT && id_is_of_dictionary(target) &&
        dictionary_term(target).kind != TERM_NONE)
        ereport(
            ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
            errmsg("property \"%s\" cannot refer to loaded individual %s", label_of(property->id),
                   term_shown(target)),
            errdetail(
                "Its triples may change at any time, and nothing would keep the reference true."),
            errhint(
                "Link the two by a loaded property, or insert it into an extent with its iri."));
    if (class_id == NO_ELEMENT)
        ereport(ERROR, errcode(ERRCODE_FOREIGN_KEY_VIOLATION),
                errmsg("property \"%s\" refers to instance " INT64_FORMAT ", which does not exist",
                       label_of(property->id), target));
    if (!class_is_under(class_id, range))
        ereport(ERROR, errcode(ERRCODE_FOREIGN_KEY_VIOLATION),
                errmsg("property \"%s\" refers to instance " INT64_FORMAT
                       ", which is not of class \"%s\"",
                       label_of(property->id), target, label_of(range)));
}

static void check_element_target(const Property *property, ElementId range, int64 target)
{
    ElementId entity = element_lock(target);

    if (entity == NO_ELEMENT || !entity_is_a(entity, range))
        ereport(ERROR, errcode(ERRCODE_FOREIGN_KEY_VIOLATION),
                errmsg("property \"%s\" refers to element " INT64_FORMAT ", which %s",
                       label_of(property->id), target,
                       entity == NO_ELEMENT ? "does not exist"
                                            : psprintf("is not a #%s", entity_get(range)->name)));
}

static void check_target(ReferenceChecker *checker, const Property *property,
                         const Datatype *reference, int64 target)
{
    bool is_instance = reference->on_class != NO_ELEMENT;
    ElementId range = is_instance ? reference->on_class : reference->on_entity;
    Verdict *verdict = &checker->verdicts[((uint64)target + (uint64)range * 40503) & checker->mask];

    if (verdict->target == target && verdict->range == range)
        return;
    if (is_instance)
        check_instance_target(property, range, target);
    else
        check_element_target(property, range, target);
    *verdict = (Verdict){target, range};
}

void check_references(ReferenceChecker *checker, const InstanceRow *row, const InstanceRow *old)
{
    each(ColumnRule, rule, row->rules->references) {
        const Property *property = rule->property;
        NullableDatum value = instance_value(row, rule->column);

        if (value.isnull || !value_may_differ(row, old, rule->column))
            continue;
        if (property->range->kind == DATATYPE_REF) {
            check_target(checker, property, property->range, DatumGetInt64(value.value));
            continue;
        }

        IdList targets = ids_from_array(value.value);
        each_id(target, &targets) {
            CHECK_FOR_INTERRUPTS();
            check_target(checker, property, property->range->item, target);
        }
    }
}
