/* Gives ids to many terms, in bounded memory. Needs the definers' lock. */
#ifndef ONTODB_TERM_BATCH_H
#define ONTODB_TERM_BATCH_H

#include "rdf/vocabulary.h"

typedef struct TermBatch TermBatch;

/* Once, at library load. */
void term_batch_init(void);

TermBatch *term_batch_open(void);

/* Finds or adds. */
TermId term_batch_id(TermBatch *batch, const Term *term);

/* A blank node whose label no term has. */
TermId term_batch_blank(TermBatch *batch);

/* Returns how many rows it added. */
int64 term_batch_close(TermBatch *batch);

/* Writes the rows that a batch is holding back, so that a look-up finds them. */
void term_batch_settle(void);

#endif
