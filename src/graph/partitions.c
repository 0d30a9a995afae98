/* Tells endurants from perdurants, by the root classes that their clusters are under. */
#include "graph/partitions.h"

#include "catalog/cache.h"
#include "catalog/rows.h"
#include "graph/dictionary.h"
#include "graph/layout_rows.h"
#include "reason/members.h"

#include "common/hashfn.h"
#include "utils/memutils.h"
#include "utils/snapmgr.h"

enum {
    LOOKUPS_BEFORE_MEMO = 1000,
    MEMO_SLOTS = 1 << 20
};

typedef struct KnownSubject {
    TermId subject;
    Partition partition;
} KnownSubject;

struct KindFinder {
    Members *members;
    int64 lookups;
    KnownSubject *memo; /* by hash, the latest alone; NULL while there have been few look-ups */
};

const char *partition_name(Partition partition)
{
    static const char *const names[] = {"neither", "endurant", "perdurant", "both", "arrivals"};

    return names[partition];
}

Partition kind_named(const char *name)
{
    for (Partition kind = PARTITION_ENDURANT; kind <= PARTITION_PERDURANT; kind++)
        if (same_text(name, partition_name(kind)))
            return kind;
    ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE), errmsg("unknown kind \"%s\"", name),
            errhint("The kinds are \"endurant\" and \"perdurant\"."));
}

/* A root that has no term yet is in no cluster, and a new cluster is a change to the catalog. */
static void *load_roots(ElementId kind)
{
    IdList *roots = new_zeroed(IdList);

    for (RowScan *scan = rows_all("layout_roots"); rows_next(scan);) {
        Term iri = term_iri(row_text(scan, LAYOUT_ROOTS_IRI));
        TermId root = same_text(row_text(scan, LAYOUT_ROOTS_KIND), partition_name((Partition)kind))
                          ? dictionary_find(&iri)
                          : NO_TERM;

        if (root != NO_TERM)
            ids_append(roots, root);
    }
    return roots;
}

static const IdList *roots_of(Partition kind)
{
    return catalog_cached(load_roots, kind);
}

static void *load_partition(ElementId cluster)
{
    Partition *partition = new_zeroed(Partition);

    for (Partition kind = PARTITION_ENDURANT; kind <= PARTITION_PERDURANT; kind++) {
        const IdList *roots = roots_of(kind);

        each_id(root, roots)
            if (ids_contain(cluster_classes(cluster), root))
                *partition |= kind;
    }
    return partition;
}

Partition cluster_partition(int64 cluster)
{
    return cluster == 0 ? PARTITION_NEITHER : *(Partition *)catalog_cached(load_partition, cluster);
}

PartitionSet clusters_partitions(const IdList *clusters)
{
    PartitionSet partitions = 0;

    each_id(cluster, clusters)
        partitions |= PARTITION_BIT(cluster_partition(cluster));
    return partitions;
}

IdList clusters_of_kind(Partition kind)
{
    const IdList *roots = roots_of(kind);
    IdList clusters = {0};

    each_id(root, roots)
        ids_append_all(&clusters, clusters_under(root));
    ids_sort(&clusters);
    return clusters;
}

KindFinder *kind_finder_open(void)
{
    KindFinder *finder = new_zeroed(KindFinder);

    finder->members = members_open(SnapshotSelf);
    return finder;
}

static Partition look_up(KindFinder *finder, TermId subject)
{
    return cluster_partition(member_cluster(finder->members, NO_TERM, subject));
}

Partition subject_partition(KindFinder *finder, TermId subject)
{
    if (++finder->lookups < LOOKUPS_BEFORE_MEMO)
        return look_up(finder, subject);
    if (finder->memo == NULL)
        finder->memo = MemoryContextAllocZero(GetMemoryChunkContext(finder),
                                              MEMO_SLOTS * sizeof(KnownSubject));

    KnownSubject *known = &finder->memo[murmurhash32((uint32)subject) % MEMO_SLOTS];
    if (known->subject != subject)
        *known = (KnownSubject){subject, look_up(finder, subject)};
    return known->partition;
}

void kind_finder_close(KindFinder *finder)
{
    members_close(finder->members);
    if (finder->memo != NULL)
        pfree(finder->memo);
    pfree(finder);
}
