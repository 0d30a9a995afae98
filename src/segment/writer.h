/* Changes sources in batches of any size, in bounded memory. Needs the definers' lock. */
#ifndef ONTODB_SEGMENT_WRITER_H
#define ONTODB_SEGMENT_WRITER_H

#include "segment/shape.h"

/* Of several changes to one tuple in a batch, the last in this list prevails. */
typedef enum TupleChange {
    TUPLE_REMOVED,
    TUPLE_INFERRED,
    TUPLE_ASSERTED
} TupleChange;

typedef struct SegmentWriter SegmentWriter;

SegmentWriter *segment_writer_open(void);

/* The ids are by ShapeColumn. */
void segment_write(SegmentWriter *writer, Source source, const int64 *ids, TupleChange change);

/* Nothing shows before this. */
void segment_writer_close(SegmentWriter *writer);

#endif
