/* The state of one parse, and the grammar's actions. Only the parser's own files include this. */
#ifndef ONTODB_SPARQL_SYNTAX_H
#define ONTODB_SPARQL_SYNTAX_H

#include "base/parsing.h"
#include "base/position.h"
#include "sparql/ast.h"
#include "sparql/scanner.h"

/* Where triples stand. Each place has blank node labels of its own. */
typedef enum TripleUse {
    USE_PATTERN,
    USE_TEMPLATE,
    USE_DATA,
    USE_COUNT
} TripleUse;

/* What is known of a variable (x), a prefix (x:) or a blank node label (_:x). */
typedef struct SparqlSymbol {
    const char *key;
    uint32 hash;
    char status;
    int variable_set;             /* the last one that the variable was put in */
    const char *iri;              /* of the prefix */
    int scope[USE_COUNT];         /* where the label was last used */
    const char *label[USE_COUNT]; /* and what it became there */
} SparqlSymbol;

typedef struct SparqlParser {
    SparqlScanner *scanner;
    SparqlLexeme current;
    int open_brackets;
    SparqlRequest *request;
    const char *default_prefix;
    struct symbols_hash *symbols;
    int last_number; /* of a blank node, a scope or a set of variables */
    int term_count;
    size_t iri_bytes;
    List *triples;     /* of the block being read; blocks never nest */
    int path_location; /* of a path among them, or NO_LOCATION */
} SparqlParser;

/* A predicate or path with its objects. */
typedef struct SparqlVerb {
    SparqlNode *predicate;
    SparqlPath *path;
    List *objects;
} SparqlVerb;

/* Names and terms: syntax_terms.c */

/* The pointer lasts until the next call. */
SparqlSymbol *syntax_symbol(SparqlParser *parser, const char *key);
void syntax_declare_prefix(SparqlParser *parser, const char *prefix, const char *iri);
const char *syntax_resolve(SparqlParser *parser, const char *reference, int location);
const char *syntax_expand(SparqlParser *parser, const char *name, int location);
SparqlNode *syntax_term(SparqlParser *parser, Term term, int location);
SparqlNode *syntax_variable(SparqlParser *parser, const char *name, int location);
SparqlNode *syntax_number(SparqlParser *parser, const char *text, int location);
SparqlNode *syntax_new_blank(SparqlParser *parser, int location);

/* Replaces the labels as written by ones that mean one node in the whole request. */
void syntax_claim_labels(SparqlParser *parser, const List *triples, TripleUse use, int scope);

/* Triples, patterns and updates: syntax_patterns.c */

SparqlPath *syntax_path(SparqlPathKind kind, List *operands);

/* The operand itself if there is only one. */
SparqlPath *syntax_path_of_several(SparqlPathKind kind, List *operands);
SparqlVerb *syntax_verb(SparqlParser *parser, SparqlPath *path, int location);
SparqlNode *syntax_describe(SparqlParser *parser, SparqlNode *subject, const List *verbs);
SparqlNode *syntax_collection(SparqlParser *parser, const List *members, int location);
List *syntax_take_triples(SparqlParser *parser, bool allow_paths);
List *syntax_in_graph(List *triples, SparqlNode *graph);
SparqlPattern *syntax_group(SparqlParser *parser, List *parts, int location);
SparqlPattern *syntax_values(SparqlParser *parser, List *variables, List *rows, int location);

/* The group that matches a template, for CONSTRUCT WHERE and DELETE WHERE. */
SparqlPattern *syntax_template_group(SparqlParser *parser, const List *triples, int location);
List *syntax_inserted(SparqlParser *parser, List *triples, TripleUse use);
List *syntax_deleted(List *triples, TripleUse use);

/* Expressions: syntax_expr.c */

SparqlExpr *syntax_node_expr(SparqlNode *node);
SparqlExpr *syntax_call(const char *name, List *args, int location);
SparqlExpr *syntax_junction(const char *name, SparqlExpr *left, SparqlExpr *right, int location);
SparqlExpr *syntax_built_in(const SparqlKeyword *function, List *args, int location);
SparqlExpr *syntax_aggregate(const char *name, bool distinct, SparqlExpr *argument, int location);

/* Checks a whole expression. `clause` names its place if no aggregate may stand there. */
SparqlExpr *syntax_checked(SparqlExpr *expr, const char *clause);
bool syntax_has_aggregate(const SparqlExpr *expr);

/* The scope of variables: syntax_scope.c */

void syntax_check_binds(SparqlParser *parser, const List *parts);
void syntax_check_distinct(SparqlParser *parser, const List *variables);

/* `star` is the location of the * that stands for all variables, or NO_LOCATION. */
SparqlQuery *syntax_finish_query(SparqlParser *parser, SparqlQuery *query, int star);

#endif
