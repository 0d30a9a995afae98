/* Every difference between PostgreSQL major versions is kept here. */
#ifndef ONTODB_COMPAT_H
#define ONTODB_COMPAT_H

#if PG_VERSION_NUM < 150000
#error "ontodb needs PostgreSQL 15 or later"
#endif

#if PG_VERSION_NUM >= 160000
#include "varatt.h"
#endif

/* Index upkeep after a direct write to a heap. */
#if PG_VERSION_NUM >= 160000
#define IndexUpdateNeed TU_UpdateIndexes
#define insert_index_entries(target, slot, estate)                                                 \
    ExecInsertIndexTuples(target, slot, estate, false, false, NULL, NIL, false)
#else
#define IndexUpdateNeed bool
#define insert_index_entries(target, slot, estate)                                                 \
    ExecInsertIndexTuples(target, slot, estate, false, false, NULL, NIL)
#endif

/* The range table entries of a foreign scan, and as whom they are read if not as the caller. */
#if PG_VERSION_NUM >= 160000
#define foreign_scan_entries(plan) ((plan)->fs_base_relids)
#define foreign_scan_user(plan, estate) ((plan)->checkAsUser)
#else
#define foreign_scan_entries(plan) ((plan)->fs_relids)
#define foreign_scan_user(plan, estate)                                                            \
    (exec_rt_fetch(bms_next_member((plan)->fs_relids, -1), estate)->checkAsUser)
#endif

#endif
