/*
 * The bytes of an ontodb.term, which are a storage format: a tag, then the text and a NUL, then for
 * TAG_LANGUAGE and TAG_OTHER the language or the datatype and a NUL. The text is as in a Term.
 */
#ifndef ONTODB_PACKED_H
#define ONTODB_PACKED_H

#include "rdf/term.h"

/* The datatypes with a tag. The list is closed: a new tag would give stored terms a second form. */
#define TAGGED_DATATYPES(X)                                                                        \
    X(TAG_BOOLEAN, "boolean")                                                                      \
    X(TAG_DATE_TIME, "dateTime")                                                                   \
    X(TAG_DATE, "date")                                                                            \
    X(TAG_TIME, "time")                                                                            \
    X(TAG_YEAR, "gYear")                                                                           \
    X(TAG_DURATION, "duration")                                                                    \
    X(TAG_DAY_TIME_DURATION, "dayTimeDuration")                                                    \
    X(TAG_ANY_URI, "anyURI")                                                                       \
    X(TAG_DOUBLE, "double")                                                                        \
    X(TAG_FLOAT, "float")                                                                          \
    X(TAG_DECIMAL, "decimal")                                                                      \
    X(TAG_INTEGER, "integer")                                                                      \
    X(TAG_LONG, "long")                                                                            \
    X(TAG_INT, "int")                                                                              \
    X(TAG_SHORT, "short")                                                                          \
    X(TAG_BYTE, "byte")                                                                            \
    X(TAG_UNSIGNED_LONG, "unsignedLong")                                                           \
    X(TAG_UNSIGNED_INT, "unsignedInt")                                                             \
    X(TAG_UNSIGNED_SHORT, "unsignedShort")                                                         \
    X(TAG_UNSIGNED_BYTE, "unsignedByte")                                                           \
    X(TAG_NON_NEGATIVE_INTEGER, "nonNegativeInteger")                                              \
    X(TAG_POSITIVE_INTEGER, "positiveInteger")                                                     \
    X(TAG_NON_POSITIVE_INTEGER, "nonPositiveInteger")                                              \
    X(TAG_NEGATIVE_INTEGER, "negativeInteger")

typedef enum TermTag {
    TAG_BLANK = 1,
    TAG_IRI,
    TAG_STRING,
    TAG_LANGUAGE,
    TAG_OTHER,
#define X(tag, name) tag,
    TAGGED_DATATYPES(X)
#undef X
    TAG_LIMIT
} TermTag;

/* A term read in place. */
typedef struct TermView {
    TermTag tag;
    int length;         /* of the text */
    const char *text;   /* ends with a NUL */
    const char *suffix; /* the language or the datatype, if the tag has one */
} TermView;

static inline bool tag_has_suffix(TermTag tag)
{
    return tag == TAG_LANGUAGE || tag == TAG_OTHER;
}

static inline bool tag_is_literal(TermTag tag)
{
    return tag >= TAG_STRING;
}

static inline bool tag_is_string(TermTag tag)
{
    return tag == TAG_STRING || tag == TAG_LANGUAGE;
}

/* The numeric types come in the order in which promotion prefers them. */
static inline bool tag_is_numeric(TermTag tag)
{
    return tag >= TAG_DOUBLE;
}

static inline TermView packed_view(const bytea *packed)
{
    const char *bytes = VARDATA_ANY(packed);
    TermView view = {(TermTag)bytes[0], (int)VARSIZE_ANY_EXHDR(packed) - 2, bytes + 1, NULL};

    if (tag_has_suffix(view.tag)) {
        view.length = (int)strlen(view.text);
        view.suffix = view.text + view.length + 1;
    }
    return view;
}

TermView term_view(const Term *term);

/* The text need not end with a NUL. */
bytea *pack_parts(TermTag tag, const char *text, size_t length, const char *suffix);

static inline bytea *pack_text(TermTag tag, const char *text)
{
    return pack_parts(tag, text, strlen(text), NULL);
}

static inline bytea *pack_view(const TermView *view)
{
    return pack_parts(view->tag, view->text, view->length, view->suffix);
}

/* TAG_STRING, one of the list above, or TAG_OTHER. */
TermTag datatype_tag(const char *datatype);

/* Of any literal. */
const char *view_datatype(const TermView *view);

static inline bool is_barred_from_iri(unsigned char c)
{
    return c <= ' ' || c == '<' || c == '>' || c == '"' || c == '{' || c == '}' || c == '|' ||
           c == '^' || c == '`' || c == '\\';
}

/* An error unless the bytes are UTF-8 without a NUL, in a database that can hold them. */
void require_rdf_text(const char *text, size_t length);

#endif
