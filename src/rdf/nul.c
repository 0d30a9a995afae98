/* Converts between U+0000 and the mark that stands for it in a literal's text. */
#include "rdf/packed.h"

void append_marking_nuls(StringInfo out, const char *bytes, size_t length)
{
    const char *end = bytes + length;

    for (const char *nul; (nul = memchr(bytes, '\0', end - bytes)) != NULL; bytes = nul + 1) {
        CHECK_FOR_INTERRUPTS();
        appendBinaryStringInfo(out, bytes, (int)(nul - bytes));
        appendStringInfoString(out, NUL_MARK);
    }
    appendBinaryStringInfo(out, bytes, (int)(end - bytes));
}

void append_spelling_nuls(StringInfo out, const char *text, const char *spelling, int length)
{
    for (const char *mark; (mark = strstr(text, NUL_MARK)) != NULL; text = mark + NUL_MARK_LENGTH) {
        CHECK_FOR_INTERRUPTS();
        appendBinaryStringInfo(out, text, (int)(mark - text));
        appendBinaryStringInfo(out, spelling, length);
    }
    appendStringInfoString(out, text);
}

const char *unmarked_text(const char *text, int *length)
{
    StringInfoData bytes;

    if (!has_nul_mark(text))
        return text;
    initStringInfo(&bytes);
    append_spelling_nuls(&bytes, text, "\0", 1);
    *length = bytes.len;
    return bytes.data;
}

char *marked_text(const char *bytes, size_t length)
{
    StringInfoData text;

    for (size_t at = 0; at < length;) {
        size_t run = strnlen(bytes + at, length - at);

        CHECK_FOR_INTERRUPTS();
        require_rdf_text(bytes + at, run);
        at += run + 1;
    }
    if (memchr(bytes, '\0', length) == NULL)
        return pnstrdup(bytes, length);
    initStringInfo(&text);
    append_marking_nuls(&text, bytes, length);
    return text.data;
}

const char *require_sql_text(const char *text)
{
    if (has_nul_mark(text))
        ereport(ERROR, errcode(ERRCODE_CHARACTER_NOT_IN_REPERTOIRE),
                errmsg("a literal has the character U+0000, which SQL's text cannot hold"),
                errhint("Read it with sparql_results() as json or tsv, or as type ontodb.term; "
                        "they escape it."));
    return text;
}
