/*
 * Adds terms. Recent ones are remembered, new rows are written many at a time, and once a load has
 * proved large a Bloom filter spares new terms the search of the table.
 */
#include "graph/term_batch.h"

#include "catalog/cache.h"
#include "catalog/rows.h"
#include "graph/dictionary.h"
#include "graph/term_cache.h"
#include "graph/term_finder.h"
#include "rdf/packed.h"
#include "storage/row_writer.h"

#include "access/relscan.h"
#include "access/table.h"
#include "access/xact.h"
#include "commands/sequence.h"
#include "lib/bloomfilter.h"
#include "utils/memutils.h"
#include "utils/rel.h"
#include "utils/snapmgr.h"

enum {
    REMEMBERED_BYTES = 64 * 1024 * 1024,
    REMEMBERED_TERMS = 900000,
    HELD_ROWS = 20000,
    FILTER_KILOBYTES = 16 * 1024,
    FILTER_TERMS = 32 * 1024 * 1024, /* an overestimate, for which the filter uses few hashes */
    FEWEST_SEARCHES = 2000,
    SEARCHES_PER_PAGE = 8 /* cost about as much as adding the page's terms to a filter */
};

typedef struct Remembered {
    const bytea *term;
    TermId id;
    uint32 hash;
    char status;
} Remembered;

#define SH_PREFIX remembered
#define SH_ELEMENT_TYPE Remembered
#define SH_KEY_TYPE const bytea *
#define SH_KEY term
#define SH_HASH_KEY(table, key) ((uint32)packed_hash(key))
#define SH_EQUAL(table, a, b) packed_equal(a, b)
#define SH_STORE_HASH
#define SH_GET_HASH(table, entry) (entry)->hash
#define SH_SCOPE static inline
#define SH_DECLARE
#define SH_DEFINE
#include "lib/simplehash.h"

struct TermBatch {
    MemoryContext context;
    MemoryContext term_context;
    MemoryContext scratch;
    MemoryContextCallback on_delete;
    ResourceOwner owner;
    SubTransactionId subtransaction;
    TermFinder finder;
    remembered_hash *remembered;
    List *held_terms; /* those without a row yet, */
    IdList held_ids;  /* and their ids */
    int64 added;
    int64 searches;
    int64 searches_before_filter; /* 0 until worked out */
    bloom_filter *filter;         /* of every hash in the table or held; or NULL */
};

/* The batch that last added a term. No other holds rows back, or has a complete filter. */
static TermBatch *adding;

static void forget_batch(void *batch)
{
    if (adding == batch)
        adding = NULL;
}

/* After an error, a batch's memory may outlive its transaction. */
static void on_owner_released(ResourceReleasePhase phase, bool is_commit, bool is_top, void *unused)
{
    if (adding != NULL && adding->owner == CurrentResourceOwner)
        adding = NULL;
}

void term_batch_init(void)
{
    RegisterResourceReleaseCallback(on_owner_released, NULL);
}

TermBatch *term_batch_open(void)
{
    MemoryContext context =
        AllocSetContextCreate(CurrentMemoryContext, "ontodb term batch", ALLOCSET_DEFAULT_SIZES);
    MemoryContext caller = MemoryContextSwitchTo(context);
    TermBatch *batch = new_zeroed(TermBatch);

    batch->context = context;
    batch->term_context =
        GenerationContextCreate(context, "ontodb batched terms", ALLOCSET_DEFAULT_SIZES);
    batch->scratch = AllocSetContextCreate(context, "ontodb term", ALLOCSET_DEFAULT_SIZES);
    batch->on_delete = (MemoryContextCallback){.func = forget_batch, .arg = batch};
    MemoryContextRegisterResetCallback(context, &batch->on_delete);
    batch->owner = CurrentResourceOwner;
    batch->subtransaction = GetCurrentSubTransactionId();
    batch->finder = term_finder(NULL);
    batch->remembered = remembered_create(context, 8, NULL);
    MemoryContextSwitchTo(caller);
    return batch;
}

static void report_taken_id(const Datum *values, const char *note)
{
    errmsg("id " INT64_FORMAT " already stands for another term", DatumGetInt64(values[TERMS_ID]));
}

static void write_row(RowWriter *writer, TermId id, const bytea *packed)
{
    Term term = term_unpack(packed);
    double number = 0;
    double moment = 0;
    bool nulls[TERMS_COLUMN_COUNT] = {
        [TERMS_NUMBER] = term.datatype == NULL || !term_number_key(&term, &number),
        [TERMS_MOMENT] = term.datatype == NULL || !term_moment_key(&term, &moment)};
    Datum values[] = {Int64GetDatum(id), PointerGetDatum(packed), Float8GetDatum(number),
                      Float8GetDatum(moment)};

    writer_insert(writer, values, nulls, NULL);
}

/*
 * Writers of instances take no lock of ours. They look here after writing the directory, and we
 * look there after writing here, so one of the two sees the other.
 */
static void recheck_instance(TermFinder *finder, TermId id, const bytea *term)
{
    int64 oid = find_instance_oid(finder, term);

    if (oid == id || (oid == 0 && (id_is_of_dictionary(id) || !find_instance_term(finder, id))))
        return;
    ereport(ERROR, errcode(ERRCODE_T_R_SERIALIZATION_FAILURE),
            errmsg("an instance took or gave up IRI \"%s\" while it was being loaded",
                   packed_view(term).text),
            errhint("The transaction might succeed if retried."));
}

static void write_held_rows(TermBatch *batch)
{
    if (batch->held_terms == NIL)
        return;

    MemoryContext scratch =
        AllocSetContextCreate(batch->context, "ontodb term rows", ALLOCSET_DEFAULT_SIZES);
    MemoryContext caller = MemoryContextSwitchTo(scratch);
    RowWriter *writer = writer_open(TERMS_TABLE, report_taken_id);

    catalog_note_undoable();
    term_cache_note_undoable();
    each(bytea, term, batch->held_terms) {
        CHECK_FOR_INTERRUPTS();
        write_row(writer, batch->held_ids.ids[each_index(term)], term);
    }
    writer_close(writer);
    if (relation_pages(data_relation_require("instances")) > 0) {
        TermFinder finder = term_finder(NULL);

        each(bytea, term, batch->held_terms)
            recheck_instance(&finder, batch->held_ids.ids[each_index(term)], term);
        term_finder_close(&finder);
    }
    MemoryContextSwitchTo(caller);
    MemoryContextDelete(scratch);
    batch->added += batch->held_ids.count;
    batch->held_ids.count = 0;
    list_free(batch->held_terms);
    batch->held_terms = NIL;
}

/* Rows written in a deeper subtransaction could be rolled back behind their batch's back. */
void term_batch_settle(void)
{
    if (adding != NULL && !IsInParallelMode() &&
        adding->subtransaction == GetCurrentSubTransactionId())
        write_held_rows(adding);
}

static void take_over(TermBatch *batch)
{
    if (adding == batch)
        return;
    term_batch_settle();
    if (adding != NULL && adding->held_terms != NIL)
        ereport(ERROR, errcode(ERRCODE_OBJECT_IN_USE),
                errmsg("cannot add terms in a subtransaction of a change to a graph"));
    if (batch->filter != NULL)
        bloom_free(batch->filter);
    batch->filter = NULL;
    batch->searches = 0;
    adding = batch;
}

/* The index alone is read: the hashes of dead rows do no harm. */
static void fill_filter(bloom_filter *filter)
{
    Relation table = table_open(data_relation_require(TERMS_TABLE), AccessShareLock);
    Relation index = index_open(data_relation_require(TERMS_BY_HASH), AccessShareLock);
    IndexScanDesc scan = index_beginscan(table, index, SnapshotAny, 0, 0);

    scan->xs_want_itup = true;
    index_rescan(scan, NULL, 0, NULL, 0);
    while (index_getnext_tid(scan, ForwardScanDirection) != NULL) {
        bool is_null;
        int64 hash = DatumGetInt64(index_getattr(scan->xs_itup, 1, scan->xs_itupdesc, &is_null));

        CHECK_FOR_INTERRUPTS();
        bloom_add_element(filter, (unsigned char *)&hash, sizeof(hash));
    }
    index_endscan(scan);
    index_close(index, NoLock);
    table_close(table, NoLock);
}

static void consider_filter(TermBatch *batch)
{
    if (++batch->searches == FEWEST_SEARCHES)
        batch->searches_before_filter =
            FEWEST_SEARCHES +
            SEARCHES_PER_PAGE * (int64)relation_pages(data_relation_require(TERMS_TABLE));
    if (batch->searches != batch->searches_before_filter)
        return;
    write_held_rows(batch);

    MemoryContext caller = MemoryContextSwitchTo(batch->context);
    batch->filter = bloom_create(FILTER_TERMS, FILTER_KILOBYTES, 0);
    MemoryContextSwitchTo(caller);
    fill_filter(batch->filter);
}

static TermId existing_id(TermBatch *batch, const bytea *term, uint64 hash)
{
    TermId id = known_term_id(term);

    if (id != NO_TERM)
        return id;
    if (batch->filter == NULL)
        consider_filter(batch);
    else if (bloom_lacks_element(batch->filter, (unsigned char *)&hash, sizeof(hash)))
        return NO_TERM;
    return find_stored_id(&batch->finder, term);
}

static TermId next_id(TermKind kind)
{
    return nextval_internal(catalog_relation("term_ids"), false) + kind;
}

static void hold_row(TermBatch *batch, TermId id, const bytea *term, uint64 hash)
{
    MemoryContext caller = MemoryContextSwitchTo(batch->context);

    batch->held_terms = lappend(batch->held_terms, (bytea *)term);
    ids_append(&batch->held_ids, id);
    MemoryContextSwitchTo(caller);
    if (batch->filter != NULL)
        bloom_add_element(batch->filter, (unsigned char *)&hash, sizeof(hash));
}

static void make_room(TermBatch *batch)
{
    bool is_full = batch->remembered->members >= REMEMBERED_TERMS ||
                   MemoryContextMemAllocated(batch->term_context, false) > REMEMBERED_BYTES;

    if (is_full || batch->held_ids.count >= HELD_ROWS)
        write_held_rows(batch);
    if (is_full) {
        remembered_reset(batch->remembered);
        MemoryContextReset(batch->term_context);
    }
}

static void require_storable(const bytea *term)
{
    TermView view = packed_view(term);

    if (tag_is_literal(view.tag))
        for (const char *mark; (mark = strstr(view.text, NUL_MARK)) != NULL;) {
            require_rdf_text(view.text, mark - view.text);
            view.text = mark + NUL_MARK_LENGTH;
        }
    require_rdf_text(view.text, strlen(view.text));
    if (view.suffix != NULL)
        require_rdf_text(view.suffix, strlen(view.suffix));
}

/* `reserved` is the id to give the term if it is new, or NO_TERM for the next one. */
static TermId admit(TermBatch *batch, const bytea *term, TermKind kind, uint64 hash,
                    TermId reserved)
{
    bool found;

    take_over(batch);
    make_room(batch);

    bytea *kept =
        memcpy(MemoryContextAlloc(batch->term_context, VARSIZE(term)), term, VARSIZE(term));
    TermId id = existing_id(batch, kept, hash);
    if (id == NO_TERM) {
        require_storable(kept);
        id = reserved != NO_TERM ? reserved : find_instance_oid(&batch->finder, kept);
        if (id == NO_TERM)
            id = next_id(kind);
        hold_row(batch, id, kept, hash);
    }
    remembered_insert_hash(batch->remembered, kept, (uint32)hash, &found)->id = id;
    return id;
}

static TermId find_or_add(TermBatch *batch, const Term *term, TermId reserved)
{
    MemoryContext caller = MemoryContextSwitchTo(batch->scratch);
    bytea *packed = term_pack(term);
    uint64 hash = packed_hash(packed);
    Remembered *entry = remembered_lookup_hash(batch->remembered, packed, (uint32)hash);
    TermId id;

    if (entry != NULL) {
        id = entry->id;
    } else {
        /* Our scans stay open, and the caller may be inside a portal with an owner of its own. */
        ResourceOwner owner = CurrentResourceOwner;

        CurrentResourceOwner = batch->owner;
        id = admit(batch, packed, term->kind, hash, reserved);
        CurrentResourceOwner = owner;
    }
    MemoryContextSwitchTo(caller);
    MemoryContextReset(batch->scratch);
    return id;
}

TermId term_batch_id(TermBatch *batch, const Term *term)
{
    return find_or_add(batch, term, NO_TERM);
}

TermId term_batch_blank(TermBatch *batch)
{
    for (;;) {
        TermId id = next_id(TERM_BLANK);
        char label[MAXINT8LEN + 2] = "b";
        Term blank = term_blank(label);

        pg_lltoa((id - FIRST_STORED_TERM) >> TERM_KIND_BITS, label + 1);
        if (find_or_add(batch, &blank, id) == id)
            return id;
    }
}

int64 term_batch_close(TermBatch *batch)
{
    ResourceOwner owner = CurrentResourceOwner;

    write_held_rows(batch);
    CurrentResourceOwner = batch->owner;
    term_finder_close(&batch->finder);
    CurrentResourceOwner = owner;

    int64 added = batch->added;
    MemoryContextDelete(batch->context);
    return added;
}
