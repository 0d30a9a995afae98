/* A window onto a document's text, which is UTF-8 with NUL_MARK however the bytes came. */
#ifndef ONTODB_READ_SOURCE_H
#define ONTODB_READ_SOURCE_H

#include "rdf/read.h"

typedef struct Decoder Decoder;

typedef struct TextSource {
    char *at;   /* the reader advances it, and may overwrite what it passes */
    char *end;  /* holds a NUL */
    int64 line; /* of `at`; the reader keeps it */
    Decoder *decoder;
} TextSource;

/* What it holds is released with the current memory context. */
TextSource text_source_open(ByteStream *stream);

/* Adds to the text from `at` on, which may move. False at the end of the document. */
bool text_source_extend(TextSource *source);

/* Whether the character ends a line: LF, or CR with no LF after it. */
static inline bool ends_line(const char *at)
{
    return *at == '\n' || (*at == '\r' && at[1] != '\n');
}

/* The bytes that a gzip stream holds. */
ByteStream *gunzip_stream(ByteStream *compressed, const char *first_bytes, size_t count);

#endif
