/*
 * A cluster is never removed, and never changes its named classes: a reader with an old snapshot
 * finds the members of that time under the right classes.
 */
#include "reason/clusters.h"

#include "catalog/cache.h"
#include "catalog/rows.h"

enum {
    CLUSTERS_ID = 1,
    CLUSTERS_HASH,
    CLUSTERS_VERSION,
    CLUSTERS_ATOMS
};

IdList clusters_in_use(const Rules *rules)
{
    IdList clusters = {0};

    for (RowScan *scan = rows_all("clusters"); rows_next(scan);)
        if (row_int(scan, CLUSTERS_VERSION) == rules->version)
            ids_append(&clusters, row_int(scan, CLUSTERS_ID));
    ids_sort(&clusters);
    return clusters;
}

IdList cluster_atoms(ClusterId cluster)
{
    IdList atoms = {0};

    for (RowScan *scan = rows_with("clusters_pkey", cluster); rows_next(scan);)
        atoms = ids_from_array(row_datum(scan, CLUSTERS_ATOMS).value);
    return atoms;
}

Label cluster_label(Labels *labels, ClusterId cluster)
{
    Label label = pair_map_get(labels->by_cluster, cluster, 0);

    if (label == ABSENT) {
        IdList atoms = cluster_atoms(cluster);

        label = label_of_atoms(labels, &atoms);
        label_info(labels, label)->cluster = cluster;
        pair_map_put(labels->by_cluster, cluster, 0, label);
        ids_free(&atoms);
    }
    return label;
}

static ClusterId make_cluster(const Labels *labels, const IdList *atoms, const IdList *classes)
{
    catalog_begin_change();

    ClusterId cluster = catalog_new_id();
    row_insert("clusters", cell_int(cluster), cell_int(ids_hash(classes)),
               cell_int(labels->rules->version), cell_datum(ids_to_array(atoms)));
    each_id(class_term, classes)
        row_insert("cluster_classes", cell_int(cluster), cell_int(class_term));
    catalog_changed();
    return cluster;
}

static void take_over(const Labels *labels, ClusterId cluster, const IdList *atoms)
{
    catalog_begin_change();
    for (RowScan *scan = rows_with("clusters_pkey", cluster); rows_next(scan);)
        row_update_values(
            scan, CLUSTERS_VERSION, 2,
            (NullableDatum[]){cell_int(labels->rules->version), cell_datum(ids_to_array(atoms))});
    catalog_changed();
}

static ClusterId find_or_make(const Labels *labels, const IdList *atoms, ClusterId preferred)
{
    IdList classes = atoms_classes(labels->rules, atoms);
    ClusterId idle = NO_ELEMENT;

    for (RowScan *scan = rows_with("clusters_by_hash", ids_hash(&classes)); rows_next(scan);) {
        ClusterId cluster = row_int(scan, CLUSTERS_ID);

        if (row_int(scan, CLUSTERS_VERSION) == labels->rules->version) {
            IdList stored = ids_from_array(row_datum(scan, CLUSTERS_ATOMS).value);

            if (ids_equal(&stored, atoms)) {
                rows_end(scan);
                return cluster;
            }
        } else if ((idle == NO_ELEMENT || cluster == preferred) &&
                   ids_equal(cluster_classes(cluster), &classes)) {
            idle = cluster;
        }
    }
    if (idle == NO_ELEMENT)
        return make_cluster(labels, atoms, &classes);
    take_over(labels, idle, atoms);
    return idle;
}

ClusterId label_cluster(Labels *labels, Label label, ClusterId preferred)
{
    LabelInfo *info = label_info(labels, label);

    if (info->cluster == NO_ELEMENT) {
        MemoryContext caller = MemoryContextSwitchTo(reasoning_memory_create());

        info->cluster = find_or_make(labels, &info->atoms, preferred);
        MemoryContextDelete(MemoryContextSwitchTo(caller));
    }
    return info->cluster;
}
