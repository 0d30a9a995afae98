/*
 * SPARQL's operators, functions, casts and aggregates, as SQL functions in schema ontodb over
 * ontodb.term. An expression error, like an unbound value, is SQL's NULL, and never an SQL error.
 *
 * Beside the table, the compiler calls these:
 *   term_truth(term) boolean          the effective boolean value
 *   term_text(term) text              the bare IRI or lexical form; _:label for a blank node
 *   term_ntriples(term) text
 *   term_order(term) bytea            sorts as ORDER BY does
 *   to_term(x) term                   of boolean, bigint, float8, numeric, text, date or timestamp
 *   to_term(text, language text) term
 *   to_typed_term(text, datatype text) term
 *   to_iri_term(text) term, to_blank_term(label text) term
 *   term_number_key(term), term_moment_key(term) float8
 *   term_as_bigint, term_as_float8, term_as_numeric, term_as_boolean, term_as_date,
 *   term_as_timestamp (term)          the value, or NULL if it has none of that type
 *   OPERATOR(ontodb.=)                sameTerm; the default btree and hash classes go with it
 */
#ifndef ONTODB_BUILTINS_H
#define ONTODB_BUILTINS_H

#include "base/base.h"

typedef struct Builtin {
    const char *name; /* a keyword in upper case, an operator such as "<=", or a cast's IRI */
    int least_arguments;
    int most_arguments;   /* -1 for any number, which then come as one ontodb.term[] */
    const char *function; /* qualified */
    bool gives_boolean;   /* SQL's boolean rather than a term */
    bool is_volatile;
    bool takes_base; /* the base IRI, as text, after the other arguments */
} Builtin;

/*
 * The comparisons are "=", "!=", "<", "<=", ">" and ">="; "+" and "-" take one argument or two.
 * NULL if there is none for that many arguments. The compiler itself does BOUND, IF, COALESCE, IN,
 * EXISTS, BNODE, sameTerm, &&, || and !. NOW() is the start of the statement.
 */
const Builtin *builtin_find(const char *name, int argument_count);

/*
 * The aggregate for SUM, AVG, MIN, MAX, SAMPLE or GROUP_CONCAT. Each takes a term, which is NULL
 * for an error, and gives a term. MIN, MAX and SAMPLE pass over errors; the others become one.
 * GROUP_CONCAT also takes the separator, as a term.
 */
const char *builtin_aggregate(const char *name);

#endif
