/*
 * The kinds of the Foundational Ontologies paper (§4.1). An individual's kind follows from its
 * cluster and from ontodb.layout_roots, under every layout. Needs catalog_run().
 */
#ifndef ONTODB_PARTITIONS_H
#define ONTODB_PARTITIONS_H

#include "catalog/ids.h"
#include "rdf/vocabulary.h"

/* The values are stored. A layout that does not split by kind has only the first. */
typedef enum Partition {
    PARTITION_NEITHER,
    PARTITION_ENDURANT,
    PARTITION_PERDURANT,
    PARTITION_BOTH,
    PARTITION_ARRIVALS /* within a large write: triples whose subjects are not yet classified */
} Partition;

typedef int PartitionSet;
#define PARTITION_BIT(partition) (1 << (partition))
#define ALL_PARTITIONS (PARTITION_BIT(PARTITION_ARRIVALS + 1) - 1)

const char *partition_name(Partition partition);

/* PARTITION_ENDURANT or PARTITION_PERDURANT; an error for any other name. */
Partition kind_named(const char *name);

/* Cluster 0 stands for a subject that is no individual. */
Partition cluster_partition(int64 cluster);

/* Where the members of the clusters are. */
PartitionSet clusters_partitions(const IdList *clusters);

/* The set of clusters whose members are of the kind, be they of the other too or not. */
IdList clusters_of_kind(Partition kind);

/* Looks up the default graph's subjects, in the latest state. No cluster may change meanwhile. */
typedef struct KindFinder KindFinder;
KindFinder *kind_finder_open(void);
Partition subject_partition(KindFinder *finder, TermId subject);
void kind_finder_close(KindFinder *finder);

#endif
