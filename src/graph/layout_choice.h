/* Which layout is in force. Needs catalog_run(), unless said otherwise. */
#ifndef ONTODB_LAYOUT_CHOICE_H
#define ONTODB_LAYOUT_CHOICE_H

#include "graph/layout.h"

#include "utils/snapshot.h"

const LayoutRule *layout_named(const char *name);
const LayoutRule *layout_in_force(void);

/*
 * Advances whenever what the catalog says of the triples' places stops being true of older
 * snapshots. It is 0 until a layout has been set.
 */
int64 layout_version(void);

/* Records the layout, and advances the version. */
void layout_record(const LayoutRule *rule);

/* A serialization failure unless the snapshot shows that version. Needs no catalog_run(). */
void layout_require_version(int64 version, Snapshot snapshot);

void layout_report_moved(void) pg_attribute_noreturn();

#endif
