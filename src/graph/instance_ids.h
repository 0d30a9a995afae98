/* Keeps typed instances and the dictionary in one id space: an IRI has one id, and an id one IRI.
 */
#ifndef ONTODB_INSTANCE_IDS_H
#define ONTODB_INSTANCE_IDS_H

#include "graph/term_finder.h"

/* Both come after the instances' rows are in the directory. */

/* If not, only a given IRI or an oid in the dictionary's range can clash. */
bool graphs_were_ever_written(void);

/* For a new instance or a new IRI, which is NULL if none is given. The finder has no snapshot. */
void check_instance_id(TermFinder *finder, int64 oid, int64 class_id, const char *given_iri);

#endif
