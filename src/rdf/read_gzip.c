/* Decompresses a gzip stream, which may have several members. */
#include "rdf/read_source.h"

#include <zlib.h>

enum {
    INPUT_BYTES = 64 * 1024,
    GZIP_WINDOW_BITS = MAX_WBITS + 16
};

typedef struct GzipStream {
    ByteStream stream;
    ByteStream *compressed;
    z_stream zlib;
    bool is_between_members;
    char input[FLEXIBLE_ARRAY_MEMBER];
} GzipStream;

static void *allocate(void *context, unsigned count, unsigned size)
{
    return MemoryContextAllocExtended(context, (Size)count * size, MCXT_ALLOC_NO_OOM);
}

static void release(void *context, void *block)
{
    pfree(block);
}

static void refuse(int status, const char *reason)
{
    if (status == Z_MEM_ERROR)
        ereport(ERROR, errcode(ERRCODE_OUT_OF_MEMORY), errmsg("out of memory"));
    ereport(ERROR, errcode(ERRCODE_INVALID_BINARY_REPRESENTATION),
            errmsg("invalid gzip data: %s", reason != NULL ? reason : zError(status)));
}

static bool has_input(GzipStream *gzip)
{
    if (gzip->zlib.avail_in == 0) {
        gzip->zlib.next_in = (Bytef *)gzip->input;
        gzip->zlib.avail_in = gzip->compressed->read(gzip->compressed, gzip->input, INPUT_BYTES);
    }
    return gzip->zlib.avail_in > 0;
}

static size_t read_gzip(ByteStream *stream, char *into, size_t wanted)
{
    GzipStream *gzip = (GzipStream *)stream;

    gzip->zlib.next_out = (Bytef *)into;
    gzip->zlib.avail_out = wanted;
    while (gzip->zlib.avail_out == wanted) {
        CHECK_FOR_INTERRUPTS();
        if (!has_input(gzip) && gzip->is_between_members)
            break;

        int status = inflate(&gzip->zlib, Z_NO_FLUSH);
        gzip->is_between_members = status == Z_STREAM_END;
        if (status == Z_STREAM_END)
            inflateReset(&gzip->zlib);
        else if (status != Z_OK)
            refuse(status, status == Z_BUF_ERROR ? "it is cut short" : gzip->zlib.msg);
    }
    return wanted - gzip->zlib.avail_out;
}

ByteStream *gunzip_stream(ByteStream *compressed, const char *first_bytes, size_t count)
{
    GzipStream *gzip = palloc0(sizeof(GzipStream) + Max(count, INPUT_BYTES));

    gzip->stream.read = read_gzip;
    gzip->compressed = compressed;
    gzip->zlib = (z_stream){.next_in = memcpy(gzip->input, first_bytes, count),
                            .avail_in = count,
                            .zalloc = allocate,
                            .zfree = release,
                            .opaque = CurrentMemoryContext};

    int status = inflateInit2(&gzip->zlib, GZIP_WINDOW_BITS);
    if (status != Z_OK)
        refuse(status, NULL);
    return &gzip->stream;
}
