/* The segments of individuals, by graph and by cluster. */
#include "reason/members.h"

#include "segment/cursor.h"
#include "segment/estimate.h"
#include "segment/writer.h"

#define BY_ID (&shapes[SHAPE_MEMBERS].orders[0])
#define BY_CLUSTER (&shapes[SHAPE_MEMBERS].orders[1])

static const Source member_source = {.id = MEMBER_SOURCE};

struct Members {
    MemoryContext memory;
    Snapshot snapshot;
    SegmentCursor *lookup;
    SegmentCursor *scan;
    const Order *scan_order;
    SegmentWriter *writer;
    GraphDelta *delta;
};

Members *members_open(Snapshot snapshot)
{
    Members *members = new_zeroed(Members);

    members->memory = CurrentMemoryContext;
    members->snapshot = snapshot;
    members->lookup = cursor_open(MEMBER_SOURCE, BY_ID, snapshot);
    return members;
}

void members_close(Members *members)
{
    cursor_close(members->lookup);
    cursor_close(members->scan);
    if (members->writer != NULL)
        segment_writer_close(members->writer);
}

ClusterId member_cluster(Members *members, TermId graph, TermId term)
{
    cursor_start(members->lookup, (int64[]){graph, term}, 2);

    const IdTuple *tuple = cursor_next(members->lookup);
    return tuple != NULL ? tuple->ids[2] : NO_ELEMENT;
}

static void start_scan(Members *members, const Order *order, const int64 *prefix, int length)
{
    if (members->scan_order != order) {
        MemoryContext caller = MemoryContextSwitchTo(members->memory);

        cursor_close(members->scan);
        members->scan = cursor_open(MEMBER_SOURCE, order, members->snapshot);
        members->scan_order = order;
        MemoryContextSwitchTo(caller);
    }
    cursor_start(members->scan, prefix, length);
}

void members_scan_graph(Members *members, TermId graph)
{
    start_scan(members, BY_ID, &graph, graph != ANY_GRAPH);
}

void members_scan_cluster(Members *members, ClusterId cluster, TermId graph)
{
    start_scan(members, BY_CLUSTER, (int64[]){cluster, graph}, graph != ANY_GRAPH ? 2 : 1);
}

bool members_next(Members *members, Member *member)
{
    const IdTuple *tuple = cursor_next(members->scan);
    int64 ids[MAX_WIDTH] = {0};

    CHECK_FOR_INTERRUPTS();
    if (tuple == NULL)
        return false;
    tuple_by_column(tuple, members->scan_order, ids);
    *member = (Member){ids[COLUMN_P], ids[COLUMN_S], ids[COLUMN_O]};
    return true;
}

void members_report_to(Members *members, GraphDelta *delta)
{
    MemoryContext caller = MemoryContextSwitchTo(members->memory);

    members->delta = delta;
    members->writer = segment_writer_open();
    MemoryContextSwitchTo(caller);
}

static void write_member(Members *members, Member member, TupleChange change)
{
    int64 ids[] = {
        [COLUMN_S] = member.term, [COLUMN_P] = member.graph, [COLUMN_O] = member.cluster};

    segment_write(members->writer, member_source, ids, change);
}

void member_add(Members *members, Member member)
{
    write_member(members, member, TUPLE_ASSERTED);
    layout_note_reclassified(members->delta, member.graph, member.term, NO_ELEMENT);
}

void member_remove(Members *members, TermId graph, TermId term)
{
    ClusterId cluster = member_cluster(members, graph, term);

    if (cluster != NO_ELEMENT)
        write_member(members, (Member){graph, term, cluster}, TUPLE_REMOVED);
    layout_note_reclassified(members->delta, graph, term, cluster);
}

int64 members_estimate(void)
{
    return (int64)source_tuples_roughly(member_source);
}
