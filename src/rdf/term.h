/* RDF terms, in C and as the SQL type ontodb.term. Text is UTF-8, but see nul.h. */
#ifndef ONTODB_TERM_H
#define ONTODB_TERM_H

#include "rdf/nul.h"

#define RDF_NS "http://www.w3.org/1999/02/22-rdf-syntax-ns#"
#define RDFS_NS "http://www.w3.org/2000/01/rdf-schema#"
#define OWL_NS "http://www.w3.org/2002/07/owl#"
#define XSD_NS "http://www.w3.org/2001/XMLSchema#"

typedef enum TermKind {
    TERM_NONE, /* unbound, or the default graph */
    TERM_BLANK,
    TERM_IRI,
    TERM_LITERAL
} TermKind;

typedef struct Term {
    TermKind kind;
    const char *text;     /* the label, IRI or lexical form; only the last may have NUL_MARK */
    const char *datatype; /* NULL for xsd:string, and with a language */
    const char *language; /* in lower case, or NULL */
} Term;

Term term_iri(const char *iri);
Term term_blank(const char *label);

/* Brings the datatype and the language to the form above. Either may be NULL. */
Term term_literal(const char *lexical, const char *datatype, const char *language);

/* An ontodb.term, whose text form is N-Triples. Terms are the same exactly if their bytes are. */
bytea *term_pack(const Term *term);

/* The strings may point into the value. */
Term term_unpack(const bytea *packed);

void term_append_ntriples(StringInfo out, const Term *term);

/* Reads exactly one term; an error if the text is anything else. */
Term term_parse_ntriples(const char *text);

/* The label itself if every syntax allows it, and otherwise one that stands for it alone. */
const char *portable_blank_label(const char *label);

/* Packing a literal with any other tag is an error. */
bool language_tag_is_valid(const char *tag);

/* The type ontodb.term. */
Oid term_type(void);

/*
 * Where a well-formed number, or a date or dateTime in seconds from 1970 UTC, lies on a line, to
 * within rounding; without a time zone, as if in UTC. These are the keys of the dictionary's
 * indexes. False for any other term, and for NaN.
 */
bool term_number_key(const Term *term, double *key);
bool term_moment_key(const Term *term, double *key);

/* An error unless the database's encoding can hold RDF: UTF8 or SQL_ASCII. */
void rdf_require_encoding(void);

bool iri_is_absolute(const char *iri);

/* Resolves a reference against a base (RFC 3986). An absolute IRI is returned as it is. */
char *iri_resolve(const char *reference, const char *base);

/* The base of a document or query that has none. */
#define DEFAULT_BASE "http://ontodb.invalid/"

#endif
