/* Making RDF terms, and packing them into values of the type ontodb.term. */
#include "rdf/packed.h"

#include "catalog/namespace.h"
#include "mb/pg_wchar.h"
#include "utils/formatting.h"
#include "utils/syscache.h"

static const char *const datatypes[TAG_LIMIT] = {
#define X(tag, name) [tag] = XSD_NS name,
    TAGGED_DATATYPES(X)
#undef X
};

Term term_iri(const char *iri)
{
    return (Term){.kind = TERM_IRI, .text = iri};
}

Term term_blank(const char *label)
{
    return (Term){.kind = TERM_BLANK, .text = label};
}

static const char *in_lower_case(const char *tag)
{
    for (const char *at = tag; *at != '\0'; at++)
        if (*at >= 'A' && *at <= 'Z')
            return asc_tolower(tag, strlen(tag));
    return tag;
}

Term term_literal(const char *lexical, const char *datatype, const char *language)
{
    Term term = {.kind = TERM_LITERAL, .text = lexical};

    if (language != NULL && *language != '\0')
        term.language = in_lower_case(language);
    else if (!same_text(datatype, XSD_NS "string"))
        term.datatype = datatype;
    return term;
}

bool language_tag_is_valid(const char *tag)
{
    static const char digits_and_letters[] =
        "0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";
    size_t length = strspn(tag, digits_and_letters + 10);

    while (length > 0 && tag[length] == '-') {
        tag += length + 1;
        length = strspn(tag, digits_and_letters);
    }
    return length > 0 && tag[length] == '\0';
}

TermTag datatype_tag(const char *datatype)
{
    const size_t prefix = strlen(XSD_NS);

    if (strncmp(datatype, XSD_NS, prefix) != 0)
        return TAG_OTHER;
    for (TermTag tag = TAG_OTHER + 1; tag < TAG_LIMIT; tag++)
        if (datatypes[tag][prefix] == datatype[prefix] &&
            strcmp(datatypes[tag] + prefix, datatype + prefix) == 0)
            return tag;
    return strcmp(datatype + prefix, "string") == 0 ? TAG_STRING : TAG_OTHER;
}

const char *view_datatype(const TermView *view)
{
    switch (view->tag) {
    case TAG_STRING:
        return XSD_NS "string";
    case TAG_LANGUAGE:
        return RDF_NS "langString";
    case TAG_OTHER:
        return view->suffix;
    default:
        return datatypes[view->tag];
    }
}

TermView term_view(const Term *term)
{
    if (term->kind == TERM_NONE)
        elog(ERROR, "an unbound term has no value");

    TermView view = {TAG_STRING, (int)strlen(term->text), term->text, NULL};

    if (term->kind != TERM_LITERAL) {
        view.tag = term->kind == TERM_IRI ? TAG_IRI : TAG_BLANK;
    } else if (term->language != NULL) {
        view.tag = TAG_LANGUAGE;
        view.suffix = in_lower_case(term->language);
    } else if (term->datatype != NULL) {
        view.tag = datatype_tag(term->datatype);
        view.suffix = view.tag == TAG_OTHER ? term->datatype : NULL;
    }
    return view;
}

bytea *pack_parts(TermTag tag, const char *text, size_t length, const char *suffix)
{
    size_t suffix_size = suffix != NULL ? strlen(suffix) + 1 : 0;
    size_t size = VARHDRSZ + length + 2 + suffix_size;
    bytea *packed = palloc(size);
    char *bytes = VARDATA(packed);

    SET_VARSIZE(packed, size);
    bytes[0] = (char)tag;
    memcpy(bytes + 1, text, length);
    bytes[length + 1] = '\0';
    if (suffix != NULL)
        memcpy(bytes + length + 2, suffix, suffix_size);
    return packed;
}

bytea *term_pack(const Term *term)
{
    TermView view = term_view(term);

    /* It could not be read back from a dump. */
    if (view.tag == TAG_LANGUAGE && !language_tag_is_valid(view.suffix))
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("invalid language tag \"%s\"", view.suffix));
    return pack_view(&view);
}

Term term_unpack(const bytea *packed)
{
    TermView view = packed_view(packed);
    Term term = {.kind = TERM_LITERAL, .text = view.text};

    if (!tag_is_literal(view.tag))
        term.kind = view.tag == TAG_IRI ? TERM_IRI : TERM_BLANK;
    else if (view.tag == TAG_LANGUAGE)
        term.language = view.suffix;
    else if (view.tag != TAG_STRING)
        term.datatype = view_datatype(&view);
    return term;
}

Oid term_type(void)
{
    Oid type = GetSysCacheOid2(TYPENAMENSP, Anum_pg_type_oid, CStringGetDatum("term"),
                               ObjectIdGetDatum(get_namespace_oid("ontodb", false)));

    if (!OidIsValid(type))
        elog(ERROR, "type ontodb.term does not exist");
    return type;
}

void rdf_require_encoding(void)
{
    if (GetDatabaseEncoding() != PG_UTF8 && GetDatabaseEncoding() != PG_SQL_ASCII)
        ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
                errmsg("RDF is not supported in a database with encoding %s",
                       GetDatabaseEncodingName()),
                errhint("Use a database with encoding UTF8."));
}

void require_rdf_text(const char *text, size_t length)
{
    for (size_t i = 0; i < length; i++) {
        if (IS_HIGHBIT_SET(text[i]) || text[i] == '\0') {
            rdf_require_encoding();
            pg_verify_mbstr(PG_UTF8, text + i, (int)(length - i), false);
            return;
        }
    }
}
