/* Refuses plain SQL that would make the catalog untrue. */
#ifndef ONTODB_GUARD_H
#define ONTODB_GUARD_H

#include "base/base.h"

#include "commands/trigger.h"

/* Whether a dump is being restored, as far as the settings tell. */
bool is_restoring(void);

/* Before a DDL statement runs. */
void guard_statement(Node *statement);

/* Before a write to the directory or the key table, or a TRUNCATE of a data table. */
void guard_write(const TriggerData *trigger);

/* A table, index or sequence that ontodb made for its data. */
bool is_ours(const RangeVar *relation);
bool is_our_name(const char *name);

void assist_clean_restore(const DropStmt *statement);

#endif
