/* Clusters are the labels that individuals have had, as catalog rows (TRANS §2.5). */
#ifndef ONTODB_CLUSTERS_H
#define ONTODB_CLUSTERS_H

#include "reason/labels.h"

/* The set of those that were made or taken over under these rules. No other has members. */
IdList clusters_in_use(const Rules *rules);

IdList cluster_atoms(ClusterId cluster);
Label cluster_label(Labels *labels, ClusterId cluster);

/* Finds or makes. One left by earlier rules is taken over if it fits, `preferred` first. */
ClusterId label_cluster(Labels *labels, Label label, ClusterId preferred);

#endif
