/* Gathers the mapped rows that one statement writes, and checks them when it ends. */
#include "run/mapped_writes.h"

#include "catalog/cache.h"
#include "run/checks.h"
#include "run/run.h"
#include "storage/mapped.h"
#include "storage/references.h"

typedef struct Notes {
    MemoryContext memory;
    IdList written;
    IdList deleted;
} Notes;

static Notes *current;

void note_mapped_write(int64 oid, bool is_deleted)
{
    if (current == NULL)
        ereport(ERROR, errcode(ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE),
                errmsg("ontodb.note_write() serves only the writes that ontodb makes"));

    MemoryContext caller = MemoryContextSwitchTo(current->memory);
    ids_append(is_deleted ? &current->deleted : &current->written, oid);
    MemoryContextSwitchTo(caller);
}

static IdList oids_with_tag(const IdList *oids, int tag)
{
    IdList found = {0};

    each_id(oid, oids)
        if (oid_tag(oid) == tag)
            ids_append(&found, oid);
    return found;
}

static void check_notes(void *argument)
{
    const Notes *notes = argument;
    RemovedInstances removed = {.oids = notes->deleted};

    each(StoredRelation, relation, mapped_relations()) {
        const Mapping *mapping = relation->mapping;
        WrittenInstances written = {mapping->class_id,
                                    oids_with_tag(&notes->written, mapping->tag)};

        CHECK_FOR_INTERRUPTS();
        ids_sort(&written.oids);
        if (written.oids.count > 0)
            check_written_instances(&written, true);
        if (oids_with_tag(&notes->deleted, mapping->tag).count > 0) {
            mapped_await_referrers(relation);
            ids_append(&removed.classes, mapping->class_id);
        }
    }
    ids_sort(&removed.classes);
    release_instances(&removed, false);
}

void with_mapped_writes(void (*write)(void *), void *argument)
{
    Notes notes = {.memory = CurrentMemoryContext};
    Notes *outer = current;

    current = &notes;
    PG_TRY();
    {
        write(argument);
    }
    PG_FINALLY();
    {
        current = outer;
    }
    PG_END_TRY();
    if (notes.written.count > 0 || notes.deleted.count > 0)
        catalog_run_in_scratch(check_notes, &notes);
}

static void check_values_of(const Extent *extent, const Property *property)
{
    NameSettings settings = {"", "", ""};
    bool reads_whole = !property->range->multilingual && property->parameters.count == 0;
    bool is_narrow = reads_whole && property_is_narrower_than_column(property) &&
                     datatype_scalar(property->range)->kind != DATATYPE_REF;
    char *value = psprintf("!" INT64_FORMAT, property->id);
    Request request = {.settings = &settings};

    if (!reads_whole || (!is_narrow && !property->not_null) || !property_is_stored(property))
        return;
    request.text =
        psprintf("SELECT count(ontodb.check_value(oid, " INT64_FORMAT ", %s)) "
                 "FROM ONLY(!" INT64_FORMAT ") WHERE %s IS NULL OR %s",
                 property->id, value, extent->class_id, value, is_narrow ? "TRUE" : "FALSE");
    request_rows(&request, false);
}

void check_mapped_values(ElementId class_id)
{
    each(Extent, extent, mapped_relations() != NIL ? extents_under(class_id) : NIL)
        if (extent->relation->mapping != NULL && mapped_is_local(extent->relation))
            each(Property, property, class_properties(extent->class_id))
                check_values_of(extent, property);
}
