/* The SQL type ontodb.term: its input and output, and its parts as text and as index keys. */
#include "rdf/term_call.h"

#include "libpq/pqformat.h"

static StringInfo as_ntriples(const bytea *packed)
{
    Term term = term_unpack(packed);
    StringInfo out = makeStringInfo();

    term_append_ntriples(out, &term);
    return out;
}

TERM_FUNCTION(term_in)
{
    Term term = term_parse_ntriples(PG_GETARG_CSTRING(0));

    PG_RETURN_BYTEA_P(term_pack(&term));
}

TERM_FUNCTION(term_out)
{
    PG_RETURN_CSTRING(as_ntriples(PG_GETARG_BYTEA_PP(0))->data);
}

static void pg_attribute_noreturn() refuse_binary(void)
{
    ereport(ERROR, errcode(ERRCODE_INVALID_BINARY_REPRESENTATION),
            errmsg("invalid binary representation of type ontodb.term"));
}

/* The binary form is the packed one in true UTF-8, so a literal's text may have zeros. */
TERM_FUNCTION(term_send)
{
    TermView term = TERM_ARGUMENT(0);
    StringInfoData message;

    pq_begintypsend(&message);
    pq_sendbyte(&message, term.tag);
    append_spelling_nuls(&message, term.text, "\0", 1);
    pq_sendbyte(&message, 0);
    if (term.suffix != NULL)
        pq_sendbytes(&message, term.suffix, (int)strlen(term.suffix) + 1);
    PG_RETURN_BYTEA_P(pq_endtypsend(&message));
}

/* Takes the last string off the bytes. */
static const char *receive_suffix(const char *bytes, int *length)
{
    int start = *length;

    while (start > 0 && bytes[start - 1] != '\0')
        start--;
    if (start == 0)
        refuse_binary();
    require_rdf_text(bytes + start, *length - start);
    *length = start - 1;
    return bytes + start;
}

TERM_FUNCTION(term_recv)
{
    StringInfo message = (StringInfo)PG_GETARG_POINTER(0);
    int tag = pq_getmsgbyte(message);
    int length = message->len - message->cursor - 1;
    const char *bytes = pq_getmsgbytes(message, length + 1);

    if (tag < TAG_BLANK || tag >= TAG_LIMIT || length < 0 || bytes[length] != '\0')
        refuse_binary();

    const char *suffix = tag_has_suffix(tag) ? receive_suffix(bytes, &length) : NULL;
    const char *text = marked_text(bytes, length);

    if (!tag_is_literal(tag) && has_nul_mark(text))
        refuse_binary();

    /* A term has only one form. */
    if (tag == TAG_OTHER && datatype_tag(suffix) != TAG_OTHER)
        refuse_binary();
    if (tag == TAG_LANGUAGE && (!language_tag_is_valid(suffix) ||
                                strcmp(term_literal(text, NULL, suffix).language, suffix) != 0))
        refuse_binary();
    PG_RETURN_BYTEA_P(pack_parts(tag, text, strlen(text), suffix));
}

TERM_FUNCTION(term_ntriples)
{
    StringInfo out = as_ntriples(PG_GETARG_BYTEA_PP(0));

    PG_RETURN_TEXT_P(cstring_to_text_with_len(out->data, out->len));
}

TERM_FUNCTION(term_text)
{
    TermView term = TERM_ARGUMENT(0);

    if (term.tag == TAG_BLANK)
        return ontodb_term_ntriples(fcinfo);
    PG_RETURN_TEXT_P(cstring_to_text_with_len(require_sql_text(term.text), term.length));
}

static Datum key_or_null(FunctionCallInfo fcinfo, bool (*find_key)(const Term *, double *))
{
    bytea *packed = PG_GETARG_BYTEA_PP(0);
    Term term = term_unpack(packed);
    double key = 0;

    fcinfo->isnull = !find_key(&term, &key);
    PG_FREE_IF_COPY(packed, 0);
    PG_RETURN_FLOAT8(key);
}

TERM_FUNCTION(term_number_key)
{
    return key_or_null(fcinfo, term_number_key);
}

TERM_FUNCTION(term_moment_key)
{
    return key_or_null(fcinfo, term_moment_key);
}
