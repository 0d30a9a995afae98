/*
 * An external merge sort of quads. Sorting plain arrays takes a fraction of the time and space
 * that tuplesort needs to form and compare four-column tuples.
 */
#include "graph/quad_spool.h"

#include "lib/binaryheap.h"
#include "storage/buffile.h"
#include "utils/resowner.h"

#define ST_SORT sort_quads
#define ST_ELEMENT_TYPE Quad
#define ST_COMPARE(a, b) quad_compare(a, b)
#define ST_CHECK_FOR_INTERRUPTS
#define ST_SCOPE static
#define ST_DEFINE
#include "lib/sort_template.h"

enum {
    FIRST_CAPACITY = 16,
    RUN_QUADS = 2 * 1024 * 1024, /* 64 MB */
    BUFFER_QUADS = 2048
};

/* A sorted stretch of the file. */
typedef struct Run {
    int segment;
    off_t offset;
    int count;
} Run;

struct QuadSpool {
    MemoryContext context;
    ResourceOwner owner;
    Quad *quads;
    int count;
    int capacity;
    bool is_sorted;
    BufFile *file; /* NULL until a run is written */
    List *runs;
    Run end; /* where the next run goes */
};

typedef struct Cursor {
    const Quad *next;
    const Quad *end;
    Quad *buffer;
    Run unread;
} Cursor;

struct QuadReader {
    QuadSpool *spool;
    binaryheap *heap; /* of the cursors that have quads left */
    bool has_given;
    Quad last;
    int cursor_count;
    Cursor cursors[FLEXIBLE_ARRAY_MEMBER];
};

QuadSpool *spool_create(void)
{
    QuadSpool *spool = new_zeroed(QuadSpool);

    spool->context = CurrentMemoryContext;
    spool->owner = CurrentResourceOwner;
    spool->capacity = FIRST_CAPACITY;
    spool->quads = palloc(FIRST_CAPACITY * sizeof(Quad));
    return spool;
}

static void sort_in_memory(QuadSpool *spool)
{
    if (!spool->is_sorted)
        sort_quads(spool->quads, spool->count);
    spool->is_sorted = true;
}

static void seek_to(BufFile *file, const Run *run)
{
    if (BufFileSeek(file, run->segment, run->offset, SEEK_SET) != 0)
        ereport(ERROR, errcode_for_file_access(),
                errmsg("could not seek in a temporary file of triples"));
}

static void write_run(QuadSpool *spool)
{
    MemoryContext caller = MemoryContextSwitchTo(spool->context);
    ResourceOwner owner = CurrentResourceOwner;
    Run *run = palloc(sizeof(Run));

    CurrentResourceOwner = spool->owner;
    if (spool->file == NULL)
        spool->file = BufFileCreateTemp(false);
    CurrentResourceOwner = owner;

    sort_in_memory(spool);
    *run = spool->end;
    run->count = spool->count;
    seek_to(spool->file, run);
    BufFileWrite(spool->file, spool->quads, spool->count * sizeof(Quad));
    BufFileTell(spool->file, &spool->end.segment, &spool->end.offset);
    spool->runs = lappend(spool->runs, run);
    spool->count = 0;
    MemoryContextSwitchTo(caller);
}

void spool_add(QuadSpool *spool, Quad quad)
{
    if (spool->count == RUN_QUADS) {
        write_run(spool);
    } else if (spool->count == spool->capacity) {
        spool->capacity *= 2;
        spool->quads = repalloc(spool->quads, spool->capacity * sizeof(Quad));
    }
    spool->quads[spool->count++] = quad;
    spool->is_sorted = false;
}

int64 spool_size(const QuadSpool *spool)
{
    int64 size = spool->count;

    each(Run, run, spool->runs)
        size += run->count;
    return size;
}

bool spool_is_empty(const QuadSpool *spool)
{
    return spool->count == 0;
}

void spool_free(QuadSpool *spool)
{
    if (spool->file != NULL)
        BufFileClose(spool->file);
    list_free_deep(spool->runs);
    pfree(spool->quads);
    pfree(spool);
}

static bool refill(BufFile *file, Cursor *cursor)
{
    int count = Min(cursor->unread.count, BUFFER_QUADS);

    if (count == 0)
        return false;
    seek_to(file, &cursor->unread);
    if (BufFileRead(file, cursor->buffer, count * sizeof(Quad)) != count * sizeof(Quad))
        ereport(ERROR, errcode_for_file_access(),
                errmsg("could not read a temporary file of triples"));
    BufFileTell(file, &cursor->unread.segment, &cursor->unread.offset);
    cursor->unread.count -= count;
    cursor->next = cursor->buffer;
    cursor->end = cursor->buffer + count;
    return true;
}

/* The heap keeps its greatest first. */
static int compare_cursors(Datum a, Datum b, void *unused)
{
    return quad_compare(((Cursor *)DatumGetPointer(b))->next, ((Cursor *)DatumGetPointer(a))->next);
}

QuadReader *spool_read(QuadSpool *spool)
{
    int count = list_length(spool->runs) + 1;
    QuadReader *reader = palloc0(offsetof(QuadReader, cursors) + count * sizeof(Cursor));

    sort_in_memory(spool);
    reader->spool = spool;
    reader->cursor_count = count;
    reader->heap = binaryheap_allocate(count, compare_cursors, NULL);
    reader->cursors[0] = (Cursor){.next = spool->quads, .end = spool->quads + spool->count};
    each(Run, run, spool->runs) {
        Cursor *cursor = &reader->cursors[each_index(run) + 1];

        cursor->buffer = palloc(BUFFER_QUADS * sizeof(Quad));
        cursor->unread = *run;
        refill(spool->file, cursor);
    }
    for (int i = 0; i < count; i++)
        if (reader->cursors[i].next != reader->cursors[i].end)
            binaryheap_add(reader->heap, PointerGetDatum(&reader->cursors[i]));
    return reader;
}

static Quad take_least(QuadReader *reader)
{
    Cursor *cursor = (Cursor *)DatumGetPointer(binaryheap_first(reader->heap));
    Quad quad = *cursor->next++;

    if (cursor->next != cursor->end || refill(reader->spool->file, cursor))
        binaryheap_replace_first(reader->heap, PointerGetDatum(cursor));
    else
        binaryheap_remove_first(reader->heap);
    return quad;
}

bool spool_next(QuadReader *reader, Quad *quad)
{
    while (!binaryheap_empty(reader->heap)) {
        CHECK_FOR_INTERRUPTS();
        *quad = take_least(reader);
        if (!reader->has_given || quad_compare(quad, &reader->last) != 0) {
            reader->has_given = true;
            reader->last = *quad;
            return true;
        }
    }
    spool_end(reader);
    return false;
}

void spool_end(QuadReader *reader)
{
    for (int i = 1; i < reader->cursor_count; i++)
        pfree(reader->cursors[i].buffer);
    binaryheap_free(reader->heap);
    pfree(reader);
}
