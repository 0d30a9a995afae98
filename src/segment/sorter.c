/*
 * An external merge sort of rows of ids. Sorting plain arrays takes a fraction of the time and
 * space that tuplesort needs to form and compare tuples.
 */
#include "segment/sorter.h"

#include "lib/binaryheap.h"
#include "storage/buffile.h"
#include "utils/resowner.h"

static inline int compare_rows(const SortRow *a, const SortRow *b)
{
    if (a->group != b->group)
        return a->group < b->group ? -1 : 1;

    int order = compare_ids(a->ids, b->ids, MAX_WIDTH);
    return order != 0 ? order : a->mark - b->mark;
}

#define ST_SORT sort_rows
#define ST_ELEMENT_TYPE SortRow
#define ST_COMPARE(a, b) compare_rows(a, b)
#define ST_CHECK_FOR_INTERRUPTS
#define ST_SCOPE static
#define ST_DEFINE
#include "lib/sort_template.h"

enum {
    FIRST_CAPACITY = 16,
    RUN_ROWS = 1024 * 1024, /* 40 MB */
    BUFFER_ROWS = 2048
};

/* A sorted stretch of the file. */
typedef struct Run {
    int segment;
    off_t offset;
    int count;
} Run;

struct Sorter {
    MemoryContext context;
    ResourceOwner owner;
    SortRow *rows;
    int count;
    int capacity;
    bool is_sorted;
    BufFile *file; /* NULL until a run is written */
    List *runs;
    Run end; /* where the next run goes */
};

typedef struct Cursor {
    const SortRow *next;
    const SortRow *end;
    SortRow *buffer;
    Run unread;
} Cursor;

struct SortReader {
    Sorter *sorter;
    binaryheap *heap; /* of the cursors that have rows left */
    bool has_given;
    SortRow last;
    int cursor_count;
    Cursor cursors[FLEXIBLE_ARRAY_MEMBER];
};

Sorter *sorter_create(void)
{
    Sorter *sorter = new_zeroed(Sorter);

    sorter->context = CurrentMemoryContext;
    sorter->owner = CurrentResourceOwner;
    sorter->capacity = FIRST_CAPACITY;
    sorter->rows = palloc(FIRST_CAPACITY * sizeof(SortRow));
    return sorter;
}

static void sort_in_memory(Sorter *sorter)
{
    if (!sorter->is_sorted)
        sort_rows(sorter->rows, sorter->count);
    sorter->is_sorted = true;
}

static void seek_to(BufFile *file, const Run *run)
{
    if (BufFileSeek(file, run->segment, run->offset, SEEK_SET) != 0)
        ereport(ERROR, errcode_for_file_access(),
                errmsg("could not seek in a temporary file of triples"));
}

static void write_run(Sorter *sorter)
{
    MemoryContext caller = MemoryContextSwitchTo(sorter->context);
    ResourceOwner owner = CurrentResourceOwner;
    Run *run = palloc(sizeof(Run));

    CurrentResourceOwner = sorter->owner;
    if (sorter->file == NULL)
        sorter->file = BufFileCreateTemp(false);
    CurrentResourceOwner = owner;

    sort_in_memory(sorter);
    *run = sorter->end;
    run->count = sorter->count;
    seek_to(sorter->file, run);
    BufFileWrite(sorter->file, sorter->rows, sorter->count * sizeof(SortRow));
    BufFileTell(sorter->file, &sorter->end.segment, &sorter->end.offset);
    sorter->runs = lappend(sorter->runs, run);
    sorter->count = 0;
    MemoryContextSwitchTo(caller);
}

void sorter_add(Sorter *sorter, const SortRow *row)
{
    if (sorter->count == RUN_ROWS) {
        write_run(sorter);
    } else if (sorter->count == sorter->capacity) {
        sorter->capacity *= 2;
        sorter->rows = repalloc(sorter->rows, sorter->capacity * sizeof(SortRow));
    }
    sorter->rows[sorter->count++] = *row;
    sorter->is_sorted = false;
}

int64 sorter_size(const Sorter *sorter)
{
    int64 size = sorter->count;

    each(Run, run, sorter->runs)
        size += run->count;
    return size;
}

void sorter_free(Sorter *sorter)
{
    if (sorter->file != NULL)
        BufFileClose(sorter->file);
    list_free_deep(sorter->runs);
    pfree(sorter->rows);
    pfree(sorter);
}

static bool refill(BufFile *file, Cursor *cursor)
{
    int count = Min(cursor->unread.count, BUFFER_ROWS);

    if (count == 0)
        return false;
    seek_to(file, &cursor->unread);
    if (BufFileRead(file, cursor->buffer, count * sizeof(SortRow)) != count * sizeof(SortRow))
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
    return compare_rows(((Cursor *)DatumGetPointer(b))->next, ((Cursor *)DatumGetPointer(a))->next);
}

SortReader *sorter_read(Sorter *sorter)
{
    int count = list_length(sorter->runs) + 1;
    SortReader *reader = palloc0(offsetof(SortReader, cursors) + count * sizeof(Cursor));

    sort_in_memory(sorter);
    reader->sorter = sorter;
    reader->cursor_count = count;
    reader->heap = binaryheap_allocate(count, compare_cursors, NULL);
    reader->cursors[0] = (Cursor){.next = sorter->rows, .end = sorter->rows + sorter->count};
    each(Run, run, sorter->runs) {
        Cursor *cursor = &reader->cursors[each_index(run) + 1];

        cursor->buffer = palloc(BUFFER_ROWS * sizeof(SortRow));
        cursor->unread = *run;
        refill(sorter->file, cursor);
    }
    for (int i = 0; i < count; i++)
        if (reader->cursors[i].next != reader->cursors[i].end)
            binaryheap_add(reader->heap, PointerGetDatum(&reader->cursors[i]));
    return reader;
}

static SortRow take_least(SortReader *reader)
{
    Cursor *cursor = (Cursor *)DatumGetPointer(binaryheap_first(reader->heap));
    SortRow row = *cursor->next++;

    if (cursor->next != cursor->end || refill(reader->sorter->file, cursor))
        binaryheap_replace_first(reader->heap, PointerGetDatum(cursor));
    else
        binaryheap_remove_first(reader->heap);
    return row;
}

bool sorter_next(SortReader *reader, SortRow *row)
{
    while (!binaryheap_empty(reader->heap)) {
        CHECK_FOR_INTERRUPTS();
        *row = take_least(reader);
        if (!reader->has_given || compare_rows(row, &reader->last) != 0) {
            reader->has_given = true;
            reader->last = *row;
            return true;
        }
    }
    sorter_end(reader);
    return false;
}

void sorter_end(SortReader *reader)
{
    for (int i = 1; i < reader->cursor_count; i++)
        pfree(reader->cursors[i].buffer);
    binaryheap_free(reader->heap);
    pfree(reader);
}
