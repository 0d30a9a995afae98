/* SPARQL as written, with IRIs resolved and abbreviations spelled out. Locations are byte offsets.
 */
#ifndef ONTODB_SPARQL_AST_H
#define ONTODB_SPARQL_AST_H

#include "rdf/term.h"

typedef struct SparqlQuery SparqlQuery;
typedef struct SparqlPattern SparqlPattern;

/* A variable, or else a term. Blank nodes are terms, each with a label of its own in the request.
 */
typedef struct SparqlNode {
    const char *variable; /* without ? or $ */
    Term term;            /* TERM_NONE for a variable and for UNDEF */
    int location;
} SparqlNode;

typedef enum SparqlPathKind {
    PATH_LINK,        /* iri */
    PATH_INVERSE,     /* one operand */
    PATH_SEQUENCE,    /* two or more operands */
    PATH_ALTERNATIVE, /* two or more operands */
    PATH_ZERO_OR_MORE,
    PATH_ONE_OR_MORE,
    PATH_ZERO_OR_ONE,
    PATH_NEGATED /* any number of operands, each a link or the inverse of one */
} SparqlPathKind;

typedef struct SparqlPath {
    SparqlPathKind kind;
    const char *iri;
    List *operands;
} SparqlPath;

/* It has a path only if that is more than one link. */
typedef struct SparqlTriple {
    SparqlNode *subject;
    SparqlNode *predicate;
    SparqlPath *path;
    SparqlNode *object;
    SparqlNode *graph; /* only in the templates and data of updates; else NULL */
} SparqlTriple;

typedef enum SparqlExprKind {
    SPARQL_NODE,      /* node */
    SPARQL_CALL,      /* name: a keyword in upper case, an operator, or a function's IRI */
    SPARQL_AGGREGATE, /* name, with no args for COUNT(*) */
    SPARQL_EXISTS     /* pattern */
} SparqlExprKind;

/*
 * "&&" and "||" have two or more args, and "+" and "-" one or two. "IN" has the value and then the
 * list. NOT IN and NOT EXISTS are "!" of the positive form. URI is spelled IRI, and isURI ISIRI.
 */
typedef struct SparqlExpr {
    SparqlExprKind kind;
    int location;
    SparqlNode *node;
    const char *name;
    List *args;
    bool distinct;
    const char *separator; /* of GROUP_CONCAT; " " if none is given */
    SparqlPattern *pattern;
} SparqlExpr;

typedef enum SparqlPatternKind {
    PATTERN_GROUP,    /* parts: in the order written */
    PATTERN_TRIPLES,  /* triples */
    PATTERN_OPTIONAL, /* group */
    PATTERN_MINUS,    /* group */
    PATTERN_UNION,    /* parts: two or more groups */
    PATTERN_GRAPH,    /* node, group */
    PATTERN_SERVICE,  /* node, group */
    PATTERN_FILTER,   /* expr */
    PATTERN_BIND,     /* expr AS node */
    PATTERN_VALUES,   /* variables, rows */
    PATTERN_SELECT    /* query; always the only part of its group */
} SparqlPatternKind;

struct SparqlPattern {
    SparqlPatternKind kind;
    int location;
    List *parts;
    List *triples;
    SparqlPattern *group;
    SparqlNode *node;
    SparqlExpr *expr;
    List *variables; /* SparqlNode */
    List *rows;      /* lists of SparqlNode */
    SparqlQuery *query;
};

/* In SELECT, a bare variable has no expr. In GROUP BY, it has both, and an unnamed key no variable.
 */
typedef struct SparqlBinding {
    SparqlExpr *expr;
    SparqlNode *variable;
} SparqlBinding;

typedef struct SparqlOrder {
    SparqlExpr *expr;
    bool descending;
} SparqlOrder;

typedef struct SparqlDataset {
    List *default_graphs; /* SparqlNode: FROM or USING */
    List *named_graphs;
} SparqlDataset;

typedef enum SparqlForm {
    FORM_SELECT,
    FORM_ASK,
    FORM_CONSTRUCT,
    FORM_DESCRIBE
} SparqlForm;

/* The parser spells out SELECT *, DESCRIBE * and CONSTRUCT WHERE, with variables as first met. */
struct SparqlQuery {
    SparqlForm form;
    int location;
    bool distinct;    /* REDUCED is left out */
    List *projection; /* SparqlBinding */
    List *template;   /* SparqlTriple */
    List *described;  /* SparqlNode */
    SparqlDataset dataset;
    SparqlPattern *where; /* a group; empty if there is none */
    bool is_grouped;      /* by GROUP BY, or by an aggregate */
    List *group_by;       /* SparqlBinding */
    List *having;         /* SparqlExpr */
    List *order;          /* SparqlOrder */
    int64 limit;          /* -1 for none */
    int64 offset;
    SparqlPattern *values; /* or NULL */
};

typedef enum SparqlTargetKind {
    TARGET_GRAPH, /* iri */
    TARGET_DEFAULT,
    TARGET_NAMED,
    TARGET_ALL
} SparqlTargetKind;

typedef struct SparqlTarget {
    SparqlTargetKind kind;
    const char *iri;
} SparqlTarget;

typedef enum SparqlUpdateKind {
    UPDATE_DATA,   /* deleted or inserted */
    UPDATE_MODIFY, /* deleted, inserted, with, dataset, where; DELETE WHERE is spelled out */
    UPDATE_LOAD,   /* source, target */
    UPDATE_CLEAR,  /* target */
    UPDATE_DROP,
    UPDATE_CREATE,
    UPDATE_ADD, /* source, target */
    UPDATE_MOVE,
    UPDATE_COPY
} SparqlUpdateKind;

typedef struct SparqlUpdate {
    SparqlUpdateKind kind;
    int location;
    const char *command; /* for its status row: "INSERT DATA", "DELETE/INSERT", "CLEAR", ... */
    const char *base;
    bool silent;
    List *deleted; /* SparqlTriple */
    List *inserted;
    SparqlNode *with;
    SparqlDataset dataset;
    SparqlPattern *where;
    SparqlTarget source;
    SparqlTarget target;
} SparqlUpdate;

/* A query, or else any number of updates. */
typedef struct SparqlRequest {
    const char *base;
    SparqlQuery *query;
    List *updates;
} SparqlRequest;

/*
 * The caller has entered `text` as the SourceText. This applies all the static rules of the
 * grammar's notes: variable scope, grouping, blank node labels. `default_prefix` is the IRI of `:`
 * unless the request declares one, and may be NULL.
 */
SparqlRequest *sparql_parse(const char *text, const char *default_prefix);

/* Looks only at the first words, and raises no error. */
bool sparql_is_query(const char *text);

#endif
