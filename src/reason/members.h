/* Reads and writes ontodb_data.members. */
#ifndef ONTODB_MEMBERS_H
#define ONTODB_MEMBERS_H

#include "graph/graph_changes.h"
#include "reason/inferences.h"

#include "utils/snapshot.h"

typedef struct Members Members;

typedef struct Member {
    TermId graph;
    TermId term;
    ClusterId cluster;
} Member;

/* No change shows before members_close(). The snapshot is as for cursor_open(). */
Members *members_open(Snapshot snapshot);
void members_close(Members *members);

/* NO_ELEMENT if it is not an individual of the graph. */
ClusterId member_cluster(Members *members, TermId graph, TermId term);

/* One scan at a time; member_cluster() does not disturb it. The graph may be ANY_GRAPH. */
void members_scan_graph(Members *members, TermId graph);
void members_scan_cluster(Members *members, ClusterId cluster, TermId graph);
bool members_next(Members *members, Member *member);

/* Comes before the first change, and tells the layout of each. */
void members_report_to(Members *members, GraphDelta *delta);
void member_add(Members *members, Member member);
void member_remove(Members *members, TermId graph, TermId term);

/* Of all graphs together, roughly. */
int64 members_estimate(void);

#endif
