/* Which named graphs exist, in the latest state. */
#include "graph/named_graphs.h"

#include "graph/graph_write.h"
#include "graph/probe.h"
#include "storage/row_writer.h"

#include "access/xact.h"
#include "utils/snapmgr.h"

#define GRAPHS_BY_ID "graphs_pkey"

static bool finds(Probe *probe, TermId graph)
{
    probe_start_at(probe, graph);
    return probe_next(probe) != NULL;
}

bool graph_exists(TermId graph)
{
    if (graph == NO_TERM)
        return true;

    Probe *probe = probe_open(GRAPHS_BY_ID, 1, SnapshotSelf);
    bool exists = finds(probe, graph);
    probe_close(probe);
    return exists;
}

List *graph_names(void)
{
    Probe *probe = probe_open(GRAPHS_BY_ID, 0, SnapshotSelf);
    ScanKeyData no_key = {0};
    List *names = NIL;

    probe_start(probe, &no_key);
    for (TupleTableSlot *row; (row = probe_next(probe)) != NULL;) {
        TermId *name = palloc(sizeof(TermId));

        *name = DatumGetInt64(row->tts_values[0]);
        names = lappend(names, name);
    }
    probe_close(probe);
    return names;
}

static void report_duplicate(const Datum *values, const char *note)
{
    errmsg("graph " INT64_FORMAT " already exists", DatumGetInt64(values[0]));
}

void named_graphs_add(const IdList *graphs)
{
    if (graphs->count == 0)
        return;

    Probe *probe = probe_open(GRAPHS_BY_ID, 1, SnapshotSelf);
    RowWriter *writer = writer_open("graphs", report_duplicate);
    each_id(graph, graphs) {
        CHECK_FOR_INTERRUPTS();
        if (!finds(probe, graph))
            writer_insert(writer, (Datum[]){Int64GetDatum(graph)}, (bool[]){false}, NULL);
    }
    writer_close(writer);
    probe_close(probe);
}

void named_graph_remove(TermId graph)
{
    Probe *probe = probe_open(GRAPHS_BY_ID, 1, SnapshotSelf);

    if (finds(probe, graph))
        probe_delete(probe);
    probe_close(probe);
    CommandCounterIncrement();
}
