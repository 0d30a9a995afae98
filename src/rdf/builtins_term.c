/* SPARQL's functions that test terms, take them apart, make them and hash them. */
#include "rdf/xsd.h"

#include "common/cryptohash.h"
#include "common/md5.h"
#include "common/sha1.h"
#include "common/sha2.h"

#include "rdf/term_call.h"

TERM_FUNCTION(term_is_iri)
{
    PG_RETURN_BOOL(TERM_ARGUMENT(0).tag == TAG_IRI);
}

TERM_FUNCTION(term_is_blank)
{
    PG_RETURN_BOOL(TERM_ARGUMENT(0).tag == TAG_BLANK);
}

TERM_FUNCTION(term_is_literal)
{
    PG_RETURN_BOOL(tag_is_literal(TERM_ARGUMENT(0).tag));
}

TERM_FUNCTION(term_is_numeric)
{
    Number number;

    PG_RETURN_BOOL(packed_number(PG_GETARG_BYTEA_PP(0), &number));
}

TERM_FUNCTION(term_str)
{
    TermView term = TERM_ARGUMENT(0);

    RETURN_OR_NULL(term.tag != TAG_BLANK ? pack_text(TAG_STRING, term.text) : NULL);
}

TERM_FUNCTION(term_lang)
{
    TermView term = TERM_ARGUMENT(0);

    if (!tag_is_literal(term.tag))
        PG_RETURN_NULL();
    PG_RETURN_BYTEA_P(pack_text(TAG_STRING, term.tag == TAG_LANGUAGE ? term.suffix : ""));
}

TERM_FUNCTION(term_datatype)
{
    TermView term = TERM_ARGUMENT(0);

    RETURN_OR_NULL(tag_is_literal(term.tag) ? pack_text(TAG_IRI, view_datatype(&term)) : NULL);
}

TERM_FUNCTION(term_iri)
{
    TermView term = TERM_ARGUMENT(0);

    if (term.tag == TAG_IRI)
        return PG_GETARG_DATUM(0);
    if (term.tag != TAG_STRING || has_nul_mark(term.text))
        PG_RETURN_NULL();
    for (const char *at = term.text; *at != '\0'; at++)
        if (is_barred_from_iri(*at))
            PG_RETURN_NULL();

    const char *base = text_to_cstring(PG_GETARG_TEXT_PP(1));

    require_rdf_text(base, strlen(base));
    PG_RETURN_BYTEA_P(pack_text(TAG_IRI, iri_resolve(term.text, base)));
}

TERM_FUNCTION(term_strdt)
{
    TermView lexical = TERM_ARGUMENT(0);
    TermView datatype = TERM_ARGUMENT(1);

    if (lexical.tag != TAG_STRING || datatype.tag != TAG_IRI ||
        same_text(datatype.text, RDF_NS "langString"))
        PG_RETURN_NULL();

    Term term = term_literal(lexical.text, datatype.text, NULL);

    PG_RETURN_BYTEA_P(term_pack(&term));
}

TERM_FUNCTION(term_strlang)
{
    TermView lexical = TERM_ARGUMENT(0);
    TermView language = TERM_ARGUMENT(1);

    if (lexical.tag != TAG_STRING || language.tag != TAG_STRING ||
        !language_tag_is_valid(language.text))
        PG_RETURN_NULL();

    Term term = term_literal(lexical.text, NULL, language.text);

    PG_RETURN_BYTEA_P(term_pack(&term));
}

static char *fresh_uuid(void)
{
    LOCAL_FCINFO(call, 0);

    InitFunctionCallInfoData(*call, NULL, 0, InvalidOid, NULL, NULL);
    return DatumGetCString(DirectFunctionCall1(uuid_out, gen_random_uuid(call)));
}

TERM_FUNCTION(term_uuid)
{
    PG_RETURN_BYTEA_P(pack_text(TAG_IRI, psprintf("urn:uuid:%s", fresh_uuid())));
}

TERM_FUNCTION(term_struuid)
{
    PG_RETURN_BYTEA_P(pack_text(TAG_STRING, fresh_uuid()));
}

static bytea *digest(TermView term, pg_cryptohash_type algorithm, size_t size)
{
    uint8 bytes[PG_SHA512_DIGEST_LENGTH];
    char digits[2 * PG_SHA512_DIGEST_LENGTH];

    if (term.tag != TAG_STRING)
        return NULL;
    term.text = unmarked_text(term.text, &term.length);

    pg_cryptohash_ctx *hash = pg_cryptohash_create(algorithm);

    if (pg_cryptohash_init(hash) < 0 ||
        pg_cryptohash_update(hash, (const uint8 *)term.text, term.length) < 0 ||
        pg_cryptohash_final(hash, bytes, size) < 0)
        elog(ERROR, "could not compute a hash: %s", pg_cryptohash_error(hash));
    pg_cryptohash_free(hash);
    return pack_parts(TAG_STRING, digits, hex_encode((const char *)bytes, size, digits), NULL);
}

#define HASH(name, algorithm, size)                                                                \
    TERM_FUNCTION(name)                                                                            \
    {                                                                                              \
        RETURN_OR_NULL(digest(TERM_ARGUMENT(0), algorithm, size));                                 \
    }

HASH(term_md5, PG_MD5, MD5_DIGEST_LENGTH)
HASH(term_sha1, PG_SHA1, SHA1_DIGEST_LENGTH)
HASH(term_sha256, PG_SHA256, PG_SHA256_DIGEST_LENGTH)
HASH(term_sha384, PG_SHA384, PG_SHA384_DIGEST_LENGTH)
HASH(term_sha512, PG_SHA512, PG_SHA512_DIGEST_LENGTH)
