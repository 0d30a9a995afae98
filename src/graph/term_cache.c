/*
 * Caches terms in blocks of neighbouring ids. Neighbours share a page and tend to be asked for
 * together, so a miss reads its whole block in one index scan. A full cache starts afresh.
 */
#include "graph/term_cache.h"

#include "base/settings.h"
#include "graph/dictionary.h"
#include "graph/term_batch.h"
#include "graph/term_finder.h"
#include "rdf/packed.h"

#include "access/detoast.h"
#include "access/xact.h"
#include "utils/fmgroids.h"
#include "utils/memutils.h"
#include "utils/snapmgr.h"

enum {
    BLOCK_TERMS = 32,
    BLOCK_IDS = BLOCK_TERMS << TERM_KIND_BITS,
    LONGEST_CACHED = 2000, /* bytes, so that a block's offsets fit 16 bits */
    ABSENT = 0,
    TOO_LONG = 1
};

/* The terms follow. */
typedef struct Block {
    uint16 offsets[BLOCK_TERMS];
} Block;

typedef struct BlockEntry {
    int64 number;
    Block *block;
    char status;
} BlockEntry;

/* Multiplying by an odd number sends consecutive blocks to distinct, scattered buckets. */
#define SH_PREFIX blocks
#define SH_ELEMENT_TYPE BlockEntry
#define SH_KEY_TYPE int64
#define SH_KEY number
#define SH_HASH_KEY(table, key) ((uint32)(key)*2654435761U)
#define SH_EQUAL(table, a, b) ((a) == (b))
#define SH_SCOPE static inline
#define SH_DECLARE
#define SH_DEFINE
#include "lib/simplehash.h"

static MemoryContext context;
static blocks_hash *blocks; /* NULL when the cache is empty */
static Oid cached_table;
static SubTransactionId last_added_in;

static void empty_cache(void)
{
    blocks = NULL;
    if (context != NULL)
        MemoryContextReset(context);
}

static void on_transaction_event(XactEvent event, void *unused)
{
    bool is_undone = event == XACT_EVENT_ABORT || event == XACT_EVENT_PREPARE;

    if (is_undone && last_added_in != InvalidSubTransactionId)
        empty_cache();
    if (is_undone || event == XACT_EVENT_COMMIT)
        last_added_in = InvalidSubTransactionId;
}

static void on_subtransaction_event(SubXactEvent event, SubTransactionId id,
                                    SubTransactionId parent, void *unused)
{
    if (event != SUBXACT_EVENT_ABORT_SUB || last_added_in < id)
        return;
    empty_cache();
    last_added_in = parent;
}

void term_cache_init(void)
{
    RegisterXactCallback(on_transaction_event, NULL);
    RegisterSubXactCallback(on_subtransaction_event, NULL);
}

void term_cache_note_undoable(void)
{
    last_added_in = Max(last_added_in, GetCurrentSubTransactionId());
}

void term_cache_validate(void)
{
    Oid table = data_relation_require(TERMS_TABLE);

    if (table != cached_table)
        empty_cache();
    cached_table = table;
}

static int place_of(TermId id)
{
    return (int)((uint64)id % BLOCK_IDS) >> TERM_KIND_BITS;
}

static void append_term(StringInfo image, TermId id, Datum stored)
{
    uint16 offset = TOO_LONG;

    if (toast_raw_datum_size(stored) <= LONGEST_CACHED) {
        const bytea *term = DatumGetByteaPP(stored);

        if (!VARATT_IS_SHORT(term))
            appendStringInfoSpaces(image, (int)INTALIGN(image->len) - image->len);
        offset = (uint16)image->len;
        appendBinaryStringInfo(image, (const char *)term, (int)VARSIZE_ANY(term));
    }
    ((Block *)image->data)->offsets[place_of(id)] = offset;
}

static void read_block(int64 number, StringInfo image)
{
    const Block empty = {{ABSENT}};
    ScanKeyData keys[2];

    term_batch_settle();
    appendBinaryStringInfo(image, (const char *)&empty, sizeof(empty));
    ScanKeyInit(&keys[0], 1, BTGreaterEqualStrategyNumber, F_INT8GE,
                Int64GetDatum(number * BLOCK_IDS));
    ScanKeyInit(&keys[1], 1, BTLessStrategyNumber, F_INT8LT,
                Int64GetDatum((number + 1) * BLOCK_IDS));

    Probe *probe = probe_open(TERMS_BY_ID, lengthof(keys), SnapshotSelf);
    probe_start(probe, keys);
    for (TupleTableSlot *row; (row = probe_next(probe)) != NULL;)
        append_term(image, DatumGetInt64(row->tts_values[TERMS_ID]), row->tts_values[TERMS_TERM]);
    probe_close(probe);
}

static Block *keep_block(int64 number, const StringInfoData *image)
{
    bool found;

    if (context == NULL)
        context = GenerationContextCreate(TopMemoryContext, "ontodb terms", 0,
                                          ALLOCSET_DEFAULT_INITSIZE, (Size)256 * 1024);
    if (MemoryContextMemAllocated(context, false) > (Size)setting_term_cache_size * 1024)
        empty_cache();
    if (blocks == NULL)
        blocks = blocks_create(context, 64, NULL);

    Block *block = memcpy(MemoryContextAlloc(context, image->len), image->data, image->len);
    BlockEntry *entry = blocks_insert(blocks, number, &found);
    if (found)
        pfree(entry->block);
    return entry->block = block;
}

/* NULL unless the block now has the id: asking for unknown ids must not fill the cache. */
static pg_noinline Block *load_block(TermId id)
{
    Block *block = NULL;
    StringInfoData image;

    initStringInfo(&image);
    read_block(id / BLOCK_IDS, &image);
    if (((Block *)image.data)->offsets[place_of(id)] != ABSENT)
        block = keep_block(id / BLOCK_IDS, &image);
    pfree(image.data);
    return block;
}

static TermKind kind_of(const bytea *term)
{
    TermTag tag = (TermTag)*VARDATA_ANY(term);

    return tag_is_literal(tag) ? TERM_LITERAL : tag == TAG_IRI ? TERM_IRI : TERM_BLANK;
}

const bytea *term_cache_get(TermId id)
{
    const BlockEntry *entry = blocks != NULL ? blocks_lookup(blocks, id / BLOCK_IDS) : NULL;
    const Block *block = entry != NULL ? entry->block : NULL;
    int place = place_of(id);

    if (block == NULL || block->offsets[place] == ABSENT)
        block = load_block(id);
    if (block == NULL || block->offsets[place] == TOO_LONG)
        return NULL;

    const bytea *term = (const bytea *)((const char *)block + block->offsets[place]);
    return kind_of(term) == term_id_kind(id) ? term : NULL;
}
