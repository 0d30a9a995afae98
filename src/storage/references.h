/* Keeps references true, from both ends: when they are written, and when their targets go. */
#ifndef ONTODB_REFERENCES_H
#define ONTODB_REFERENCES_H

#include "storage/rules.h"

/* Remembers the targets found so far, in a bounded table. Good for one statement. */
typedef struct ReferenceChecker ReferenceChecker;

ReferenceChecker *reference_checker(int64 expected_rows);

/* Locks each target, and checks that it is in range. `old` is NULL for a new row. */
void check_references(ReferenceChecker *checker, const InstanceRow *row, const InstanceRow *old);

/* Instances that have left their tables and the directory. */
typedef struct RemovedInstances {
    IdList oids;
    IdList classes; /* the set of their basis classes */
} RemovedInstances;

void note_removed(RemovedInstances *removed, const InstanceRow *row);

/* Refuses if anything still refers to one of them; or, with `cascade`, clears what does. */
void release_instances(const RemovedInstances *removed, bool cascade);

#endif
