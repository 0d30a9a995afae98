/* The table of individuals, through its two indexes. */
#include "reason/members.h"

#include "graph/probe.h"
#include "graph/triple_ddl.h"
#include "graph/triple_scan.h"
#include "storage/row_writer.h"

#define MEMBERS "members"
#define MEMBERS_BY_ID "members_ontodb_id"
#define MEMBERS_BY_CLUSTER "members_ontodb_cluster"

enum {
    MEMBERS_GRAPH,
    MEMBERS_TERM,
    MEMBERS_CLUSTER
};

enum {
    ROWS_A_PAGE = 150
};

struct Members {
    MemoryContext memory;
    Snapshot snapshot;
    Probe *lookup;
    Probe *scan;
    RowWriter *writer;
    GraphDelta *delta;
    int64 changed_rows;
};

Members *members_open(Snapshot snapshot)
{
    Members *members = new_zeroed(Members);

    members->memory = CurrentMemoryContext;
    members->snapshot = snapshot;
    members->lookup = probe_open(MEMBERS_BY_ID, 2, snapshot);
    return members;
}

void members_close(Members *members)
{
    probe_close(members->lookup);
    probe_close(members->scan);
    if (members->writer != NULL)
        writer_close(members->writer);
    data_table_analyze(MEMBERS, members->changed_rows);
}

ClusterId member_cluster(Members *members, TermId graph, TermId term)
{
    probe_start(members->lookup, (ScanKeyData[]){key_equal_to(1, graph), key_equal_to(2, term)});

    TupleTableSlot *row = probe_next(members->lookup);
    return row != NULL ? DatumGetInt64(row->tts_values[MEMBERS_CLUSTER]) : NO_ELEMENT;
}

static void start_scan(Members *members, const char *index, int key_count, const ScanKeyData *keys)
{
    MemoryContext caller = MemoryContextSwitchTo(members->memory);

    probe_close(members->scan);
    members->scan = probe_open(index, key_count, members->snapshot);
    probe_start(members->scan, keys);
    MemoryContextSwitchTo(caller);
}

void members_scan_graph(Members *members, TermId graph)
{
    start_scan(members, MEMBERS_BY_ID, graph != ANY_GRAPH, (ScanKeyData[]){key_equal_to(1, graph)});
}

void members_scan_cluster(Members *members, ClusterId cluster, TermId graph)
{
    start_scan(members, MEMBERS_BY_CLUSTER, graph != ANY_GRAPH ? 2 : 1,
               (ScanKeyData[]){key_equal_to(1, cluster), key_equal_to(2, graph)});
}

bool members_next(Members *members, Member *member)
{
    TupleTableSlot *row = probe_next(members->scan);

    if (row != NULL)
        *member = (Member){DatumGetInt64(row->tts_values[MEMBERS_GRAPH]),
                           DatumGetInt64(row->tts_values[MEMBERS_TERM]),
                           DatumGetInt64(row->tts_values[MEMBERS_CLUSTER])};
    return row != NULL;
}

static void report_duplicate(const Datum *values, const char *note)
{
    errhint("A unique index on the table of individuals refused a row.");
}

static RowWriter *writer_of(Members *members)
{
    if (members->writer == NULL) {
        MemoryContext caller = MemoryContextSwitchTo(members->memory);

        members->writer = writer_open(MEMBERS, report_duplicate);
        MemoryContextSwitchTo(caller);
    }
    return members->writer;
}

void members_report_to(Members *members, GraphDelta *delta)
{
    members->delta = delta;
}

void member_add(Members *members, Member member)
{
    Datum values[] = {Int64GetDatum(member.graph), Int64GetDatum(member.term),
                      Int64GetDatum(member.cluster)};

    writer_insert(writer_of(members), values, (bool[]){false, false, false}, NULL);
    layout_note_reclassified(members->delta, member.graph, member.term, NO_ELEMENT);
    members->changed_rows++;
}

void member_remove(Members *members, TermId graph, TermId term)
{
    writer_of(members);

    ClusterId cluster = member_cluster(members, graph, term);
    if (cluster != NO_ELEMENT)
        probe_delete(members->lookup);
    layout_note_reclassified(members->delta, graph, term, cluster);
    members->changed_rows++;
}

int64 members_estimate(void)
{
    return (int64)relation_pages(data_relation_require(MEMBERS)) * ROWS_A_PAGE;
}
