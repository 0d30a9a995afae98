/*
 * What happens after a statement has changed a data table. The rows are read from the transition
 * tables in passes, each finished before the next begins, so that a statement's rows may refer to
 * one another or trade keys.
 */
#include "storage/storage.h"

#include "graph/dictionary.h"
#include "graph/instance_ids.h"
#include "storage/directory.h"
#include "storage/references.h"
#include "storage/tables.h"
#include "storage/unique_keys.h"

#include "catalog/namespace.h"
#include "executor/executor.h"
#include "utils/hsearch.h"
#include "utils/memutils.h"
#include "utils/rel.h"

enum {
    REMOVAL_BATCH = 500000 /* referrers are searched once for so many deleted instances */
};

typedef struct Transition {
    Tuplestorestate *rows; /* or NULL */
    int reader;
    TupleTableSlot *slot;
    InstanceRow row;
} Transition;

typedef struct Change {
    Relation table;
    ElementId dedicated_to; /* NO_ELEMENT for a shared table */
    Transition old;
    Transition new;
    const ExtentRules *last_rules;
    MemoryContext statement_context;
    MemoryContext row_context;

    DirectoryWriter *directory; /* both opened when first needed */
    RowWriter *keys;
    ReferenceChecker *checker;
    bool has_references;
    bool has_chosen_ids; /* some row has a new IRI, or an oid that may be a term's */
    TermFinder terms;
    RemovedInstances removed;
    HTAB *written_by_class;
    List *written;
} Change;

/* `row` or `old` is NULL unless the statement is an UPDATE. */
typedef void (*Pass)(Change *change, const InstanceRow *row, const InstanceRow *old);

static void refuse_trigger(void)
{
    ereport(ERROR, errcode(ERRCODE_E_R_I_E_TRIGGER_PROTOCOL_VIOLATED),
            errmsg("ontodb.rows_changed() serves only the triggers that ontodb makes"));
}

static const ExtentRules *rules_of(Change *change, ElementId class_id)
{
    if (change->last_rules != NULL && change->last_rules->extent->class_id == class_id)
        return change->last_rules;

    const ExtentRules *rules = extent_rules(class_id);
    if (rules == NULL || rules->table != RelationGetRelid(change->table))
        ereport(ERROR, errcode(ERRCODE_CHECK_VIOLATION),
                errmsg("class !" INT64_FORMAT " has no extent in this table", class_id));
    change->has_references |= rules->references != NIL;
    return change->last_rules = rules;
}

static void identify_row(Change *change, InstanceRow *row)
{
    row->oid = DatumGetInt64(row->values[COLUMN_RID - 1]);
    if (change->dedicated_to != NO_ELEMENT) {
        row->rules = rules_of(change, change->dedicated_to);
        return;
    }

    int number = DatumGetInt32(row->values[SHARED_EXTENT - 1]);
    row->rules = rules_of(change, DatumGetInt64(row->values[SHARED_CLASS - 1]));
    if (number != row->rules->extent->number)
        ereport(ERROR, errcode(ERRCODE_CHECK_VIOLATION),
                errmsg("%d is not the number of the extent of class \"%s\"", number,
                       label_of(row->rules->extent->class_id)));
}

/* A reader of our own, since other triggers may read the same rows. */
static void transition_open(Transition *transition, Tuplestorestate *rows, Relation table)
{
    if (rows == NULL)
        refuse_trigger();
    transition->rows = rows;
    transition->reader = tuplestore_alloc_read_pointer(rows, EXEC_FLAG_REWIND);
    transition->slot = MakeSingleTupleTableSlot(RelationGetDescr(table), &TTSOpsMinimalTuple);
    transition->row = (InstanceRow){.columns = RelationGetDescr(table),
                                    .values = transition->slot->tts_values,
                                    .nulls = transition->slot->tts_isnull};
}

static void transition_rewind(Transition *transition)
{
    if (transition->rows == NULL)
        return;
    tuplestore_select_read_pointer(transition->rows, transition->reader);
    tuplestore_rescan(transition->rows);
}

static const InstanceRow *transition_next(Change *change, Transition *transition)
{
    if (transition->rows == NULL ||
        !tuplestore_gettupleslot(transition->rows, true, false, transition->slot))
        return NULL;
    slot_getallattrs(transition->slot);
    identify_row(change, &transition->row);
    return &transition->row;
}

static void transition_close(Transition *transition)
{
    if (transition->rows != NULL)
        ExecDropSingleTupleTableSlot(transition->slot);
}

static void close_writers(Change *change)
{
    if (change->directory != NULL)
        directory_close(change->directory);
    if (change->keys != NULL)
        writer_close(change->keys);
    change->directory = change->keys = NULL;
}

/* The two transition tables of an UPDATE list the rows in the same order. */
static void run_pass(Change *change, Pass pass)
{
    transition_rewind(&change->old);
    transition_rewind(&change->new);
    for (;;) {
        const InstanceRow *old = transition_next(change, &change->old);
        const InstanceRow *row = transition_next(change, &change->new);

        if (old == NULL && row == NULL)
            break;
        CHECK_FOR_INTERRUPTS();
        MemoryContextSwitchTo(change->row_context);
        pass(change, row, old);
        MemoryContextSwitchTo(change->statement_context);
        MemoryContextReset(change->row_context);
    }
    close_writers(change);
}

static RowWriter *opened(Change *change, RowWriter **writer, RowWriter *(*open)(void))
{
    if (*writer == NULL) {
        MemoryContext previous = MemoryContextSwitchTo(change->statement_context);

        *writer = open();
        MemoryContextSwitchTo(previous);
    }
    return *writer;
}

static DirectoryWriter *directory_of(Change *change)
{
    return opened(change, &change->directory, directory_open);
}

static RowWriter *keys_of(Change *change)
{
    return opened(change, &change->keys, unique_keys_open);
}

static void note_written(Change *change, const InstanceRow *row)
{
    MemoryContext previous = MemoryContextSwitchTo(change->statement_context);
    bool is_known;

    if (change->written_by_class == NULL) {
        HASHCTL layout = {.keysize = sizeof(ElementId),
                          .entrysize = sizeof(WrittenInstances),
                          .hcxt = change->statement_context};

        change->written_by_class = hash_create("ontodb written instances", 8, &layout,
                                               HASH_ELEM | HASH_BLOBS | HASH_CONTEXT);
    }

    WrittenInstances *written =
        hash_search(change->written_by_class, &row->rules->extent->class_id, HASH_ENTER, &is_known);
    if (!is_known) {
        written->oids = (IdList){0};
        change->written = lappend(change->written, written);
    }
    ids_append(&written->oids, row->oid);
    MemoryContextSwitchTo(previous);
}

static bool has_new_identity(const InstanceRow *row, const InstanceRow *old)
{
    int column = row->rules->iri_column;

    if (old == NULL)
        return true;
    return !(instance_value(row, column).isnull && instance_value(old, column).isnull) &&
           value_may_differ(row, old, column);
}

static void check_identity(Change *change, const InstanceRow *row, const InstanceRow *old)
{
    NullableDatum iri = instance_value(row, row->rules->iri_column);

    if (has_new_identity(row, old))
        check_instance_id(&change->terms, row->oid, row->rules->extent->class_id,
                          iri.isnull ? NULL : TextDatumGetCString(iri.value));
}

static void accept_row(Change *change, const InstanceRow *row, const InstanceRow *old)
{
    const ExtentRules *rules = row->rules;
    NullableDatum iri = instance_value(row, rules->iri_column);

    check_instance(row, old);
    if (has_new_identity(row, old) && (old != NULL || !iri.isnull || id_is_of_dictionary(row->oid)))
        change->has_chosen_ids = true;
    if (old == NULL)
        directory_add(directory_of(change), row->oid, rules->extent->class_id, iri);
    else if (!iri.isnull && value_may_differ(row, old, rules->iri_column))
        directory_set_iri(directory_of(change), row->oid, rules->extent->class_id, iri);
    if (rules->keys != NIL)
        unique_keys_add(keys_of(change), row, old);
    if (rules->has_check)
        note_written(change, row);
}

/* Gives up the keys and IRI that an updated row no longer has, for another row to take. */
static void retire_old_version(Change *change, const InstanceRow *row, const InstanceRow *old)
{
    const ExtentRules *rules = old->rules;

    if (row->oid != old->oid || row->rules->extent->class_id != rules->extent->class_id)
        ereport(ERROR, errcode(ERRCODE_CHECK_VIOLATION),
                errmsg("the %s of instance " INT64_FORMAT " cannot be changed",
                       row->oid != old->oid ? "oid" : "class", old->oid));
    if (!instance_value(old, rules->iri_column).isnull &&
        value_may_differ(row, old, rules->iri_column))
        directory_set_iri(directory_of(change), old->oid, rules->extent->class_id,
                          (NullableDatum){.isnull = true});
    if (rules->keys != NIL)
        unique_keys_remove(keys_of(change), old, row);
}

static void follow_references(Change *change, const InstanceRow *row, const InstanceRow *old)
{
    check_references(change->checker, row, old);
}

static void release_removed(Change *change)
{
    close_writers(change);
    release_instances(&change->removed, false);
    change->removed.oids.count = 0;
}

static void remove_row(Change *change, const InstanceRow *row, const InstanceRow *old)
{
    directory_remove(directory_of(change), old->oid);
    if (old->rules->keys != NIL)
        unique_keys_remove(keys_of(change), old, NULL);

    MemoryContextSwitchTo(change->statement_context);
    note_removed(&change->removed, old);
    MemoryContextSwitchTo(change->row_context);
    if (change->removed.oids.count == REMOVAL_BATCH)
        release_removed(change);
}

static void process(Change *change)
{
    if (change->new.rows == NULL) {
        run_pass(change, remove_row);
        release_removed(change);
        return;
    }
    if (change->old.rows != NULL)
        run_pass(change, retire_old_version);
    run_pass(change, accept_row);
    if (change->has_chosen_ids || (change->old.rows == NULL && graphs_were_ever_written())) {
        change->terms = term_finder(NULL);
        run_pass(change, check_identity);
        term_finder_close(&change->terms);
    }
    if (change->has_references) {
        change->checker = reference_checker(tuplestore_tuple_count(change->new.rows));
        run_pass(change, follow_references);
        pfree(change->checker);
    }
}

/* Anyone could hang the trigger function on a table of their own, but not on one in our schema. */
static ElementId class_dedicated_to(Relation table)
{
    DataName name = data_name_parse(RelationGetRelationName(table));

    if (RelationGetNamespace(table) != get_namespace_oid(DATA_SCHEMA, false) ||
        (name.letter != 'e' && name.letter != 's') || name.rest[0] != '\0')
        refuse_trigger();
    return name.letter == 'e' ? name.id : NO_ELEMENT;
}

List *storage_rows_changed(TriggerData *trigger)
{
    TriggerEvent event = trigger->tg_event;
    Change change = {.table = trigger->tg_relation, .statement_context = CurrentMemoryContext};

    if (!TRIGGER_FIRED_AFTER(event) || !TRIGGER_FIRED_FOR_STATEMENT(event))
        refuse_trigger();
    change.dedicated_to = class_dedicated_to(change.table);
    if (table_is_being_rewritten(RelationGetRelid(change.table)))
        return NIL;

    if (!TRIGGER_FIRED_BY_INSERT(event))
        transition_open(&change.old, trigger->tg_oldtable, change.table);
    if (!TRIGGER_FIRED_BY_DELETE(event))
        transition_open(&change.new, trigger->tg_newtable, change.table);
    change.row_context =
        AllocSetContextCreate(CurrentMemoryContext, "ontodb row", ALLOCSET_DEFAULT_SIZES);
    process(&change);
    MemoryContextDelete(change.row_context);
    transition_close(&change.old);
    transition_close(&change.new);
    return change.written;
}
