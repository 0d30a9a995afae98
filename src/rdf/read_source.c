/* Turns a document's bytes into text: compression, byte-order marks and encodings. */
#include "rdf/read_source.h"

#include "base/limits.h"

#include <iconv.h>

#include "mb/pg_wchar.h"

enum {
    BLOCK_BYTES = 64 * 1024,
    LONGEST_CHARACTER = 4
};

struct Decoder {
    ByteStream *stream;
    const char *encoding;
    iconv_t converter; /* NULL for UTF-8 */
    MemoryContextCallback on_delete;
    StringInfoData text; /* the window */
    bool holds_return;   /* a CR is kept back, so that the window never splits a CRLF */
    bool is_drained;
    size_t byte_count;
    char bytes[BLOCK_BYTES + 1]; /* not yet decoded */
};

typedef struct Signature {
    const char *bytes;
    size_t length;
    const char *name;
} Signature;

static void fill_bytes(Decoder *decoder)
{
    while (!decoder->is_drained && decoder->byte_count < BLOCK_BYTES) {
        size_t count = decoder->stream->read(decoder->stream, decoder->bytes + decoder->byte_count,
                                             BLOCK_BYTES - decoder->byte_count);

        decoder->byte_count += count;
        decoder->is_drained = count == 0;
    }
    decoder->bytes[decoder->byte_count] = '\0';
}

static void drop_bytes(Decoder *decoder, size_t count)
{
    decoder->byte_count -= count;
    memmove(decoder->bytes, decoder->bytes + count, decoder->byte_count);
}

static bool starts_with(const Decoder *decoder, const Signature *signature)
{
    return decoder->byte_count >= signature->length &&
           memcmp(decoder->bytes, signature->bytes, signature->length) == 0;
}

static void decompress(Decoder *decoder)
{
    static const Signature gzip = {"\x1F\x8B", 2, "gzip"};
    static const Signature others[] = {{"\xFD\x37zXZ", 5, "xz"},
                                       {"BZh91AY", 7, "bzip2"},
                                       {"PK\x03\x04", 4, "zip"},
                                       {"\x28\xB5\x2F\xFD", 4, "zstd"}};

    if (starts_with(decoder, &gzip)) {
        decoder->stream = gunzip_stream(decoder->stream, decoder->bytes, decoder->byte_count);
        decoder->byte_count = 0;
        decoder->is_drained = false;
        fill_bytes(decoder);
    }
    for (size_t i = 0; i < lengthof(others); i++)
        if (starts_with(decoder, &others[i]))
            ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
                    errmsg("%s compression is not supported", others[i].name),
                    errhint("Decompress the document, or compress it with gzip."));
}

/* NULL if there is none. */
static const char *declared_xml_encoding(const char *bytes)
{
    const char *start = bytes + strspn(bytes, " \t\r\n");
    const char *end = strncmp(start, "<?xml", 5) == 0 ? strchr(start, '>') : NULL;
    const char *name = end != NULL ? strstr(start, "encoding") : NULL;
    char encoding[41];

    if (name == NULL || name > end ||
        sscanf(name, "encoding%*[ \t\r\n=]%*1[\"']%40[A-Za-z0-9._-]", encoding) != 1)
        return NULL;

    /* It was legible as bytes, so an editor has saved it anew and left the declaration. */
    return pg_strncasecmp(encoding, "UTF", 3) == 0 ? NULL : pstrdup(encoding);
}

/* Drops the byte-order mark. NULL for UTF-8. */
static const char *detect_encoding(Decoder *decoder)
{
    static const Signature marks[] = {{"\xEF\xBB\xBF", 3, NULL},
                                      {"\xFF\xFE\0\0", 4, "UTF-32LE"},
                                      {"\0\0\xFE\xFF", 4, "UTF-32BE"},
                                      {"\xFF\xFE", 2, "UTF-16LE"},
                                      {"\xFE\xFF", 2, "UTF-16BE"}};
    const char *bytes = decoder->bytes;

    for (size_t i = 0; i < lengthof(marks); i++) {
        if (starts_with(decoder, &marks[i])) {
            drop_bytes(decoder, marks[i].length);
            return marks[i].name;
        }
    }
    if (decoder->byte_count >= 4 && bytes[0] && !bytes[1] && bytes[2] && !bytes[3])
        return "UTF-16LE";
    if (decoder->byte_count >= 4 && !bytes[0] && bytes[1] && !bytes[2] && bytes[3])
        return "UTF-16BE";
    return decoder->stream->is_utf8 ? NULL : declared_xml_encoding(bytes);
}

static void close_converter(void *converter)
{
    iconv_close(converter);
}

static void open_converter(Decoder *decoder, const char *encoding)
{
    decoder->encoding = encoding;
    decoder->converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)decoder->converter == -1)
        ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
                errmsg("encoding \"%s\" is not supported", encoding));
    decoder->on_delete = (MemoryContextCallback){close_converter, decoder->converter, NULL};
    MemoryContextRegisterResetCallback(CurrentMemoryContext, &decoder->on_delete);
}

TextSource text_source_open(ByteStream *stream)
{
    Decoder *decoder = palloc(sizeof(Decoder));

    memset(decoder, 0, offsetof(Decoder, bytes));
    decoder->stream = stream;
    decoder->encoding = "UTF-8";
    initStringInfo(&decoder->text);
    fill_bytes(decoder);
    decompress(decoder);

    const char *encoding = detect_encoding(decoder);
    if (encoding != NULL)
        open_converter(decoder, encoding);
    return (TextSource){decoder->text.data, decoder->text.data, 1, decoder};
}

/* Each appends the text up to the first bad or incomplete character, and tells the bytes used. */
static size_t append_utf8(Decoder *decoder)
{
    size_t valid = 0;

    for (;; valid++) {
        valid += pg_encoding_verifymbstr(PG_UTF8, decoder->bytes + valid,
                                         (int)(decoder->byte_count - valid));
        if (valid == decoder->byte_count || decoder->bytes[valid] != '\0')
            break;
    }
    append_marking_nuls(&decoder->text, decoder->bytes, valid);
    return valid;
}

static size_t append_converted(Decoder *decoder)
{
    char *from = decoder->bytes;
    size_t left = decoder->byte_count;
    size_t room = left * LONGEST_CHARACTER;
    char *start = palloc(room);
    char *to = start;

    (void)iconv(decoder->converter, &from, &left, &to, &room);
    append_marking_nuls(&decoder->text, start, to - start);
    pfree(start);
    return decoder->byte_count - left;
}

static void refuse_character(TextSource *source)
{
    const Decoder *decoder = source->decoder;

    for (const char *at = decoder->text.data; *at != '\0'; at++)
        source->line += ends_line(at);
    ereport(ERROR, errcode(ERRCODE_CHARACTER_NOT_IN_REPERTOIRE),
            errmsg("invalid %s at line " INT64_FORMAT ": byte 0x%02x", decoder->encoding,
                   source->line, (unsigned char)decoder->bytes[0]),
            errhint("Convert the document to UTF-8."));
}

/* False if it is at the end, or at a bad character. */
static bool decode_block(Decoder *decoder)
{
    CHECK_FOR_INTERRUPTS();
    fill_bytes(decoder);

    size_t used = decoder->converter != NULL ? append_converted(decoder) : append_utf8(decoder);
    drop_bytes(decoder, used);
    return used > 0;
}

bool text_source_extend(TextSource *source)
{
    Decoder *decoder = source->decoder;
    StringInfo text = &decoder->text;
    int kept = (int)(source->end - source->at);
    bool has_more = true;

    if (kept > MAX_RDF_TOKEN_BYTES)
        ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
                errmsg("term or comment at line " INT64_FORMAT " is too long", source->line),
                errdetail("The limit is %d bytes.", MAX_RDF_TOKEN_BYTES));
    memmove(text->data, source->at, kept + 1);
    text->len = kept;
    if (decoder->holds_return)
        appendStringInfoChar(text, '\r');

    /* Doubling keeps the rescans of a long token linear. */
    while (has_more && text->len <= Min(2 * kept, MAX_RDF_TOKEN_BYTES) + 1)
        has_more = decode_block(decoder);
    decoder->holds_return = has_more && text->data[text->len - 1] == '\r';
    if (decoder->holds_return)
        text->data[--text->len] = '\0';
    source->at = text->data;
    source->end = text->data + text->len;
    if (text->len == kept && decoder->byte_count > 0)
        refuse_character(source);
    return text->len > kept;
}
