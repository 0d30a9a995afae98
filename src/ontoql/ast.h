/* OntoQL as written. Locations are byte offsets into the whole text that the user gave. */
#ifndef ONTODB_AST_H
#define ONTODB_AST_H

#include "catalog/datatype.h"
#include "catalog/names.h"

typedef struct AstExpr AstExpr;
typedef struct AstQuery AstQuery;

/* A type in a definition or a CAST. */
typedef struct AstType {
    int location;
    OntoName *name;   /* INT, STRING, or in a CAST any SQL type: "double precision" is one name */
    OntoName *schema; /* of an SQL type; usually NULL */
    List *modifiers;  /* int list: VARCHAR(20), numeric(8, 2) */
    bool multilingual;
    bool is_enum;
    List *labels;     /* char *, of an ENUM */
    OntoName *target; /* of a REF, whose `name` is NULL */
    bool is_array;    /* followed by ARRAY or [] */
    int levels;       /* of LEVEL (MIN, MAX) OF type: a bit for each ValueLevel; else 0 */
    char *unit;       /* these two come only in a definition */
    char *currency;
    int measure_location;
} AstType;

typedef struct AstSortKey {
    AstExpr *expr;
    bool descending;
    bool nulls_first; /* with SQL's default filled in */
} AstSortKey;

typedef struct AstWindow {
    List *partition; /* AstExpr */
    List *order;     /* AstSortKey */
    char *frame;     /* rebuilt from keywords and integers: "ROWS BETWEEN 1 PRECEDING AND ..." */
} AstWindow;

typedef struct AstClassRef {
    OntoName *name;
    bool only;
} AstClassRef;

/*
 * The parser turns SQL's special forms into plain ones, as PostgreSQL's does: LIKE, ILIKE and
 * SIMILAR TO into operators (with like_escape and similar_to_escape); EXTRACT, SUBSTRING, POSITION,
 * TRIM, OVERLAY and AT TIME ZONE into calls of pg_catalog functions; DATE '...' into a cast;
 * NOT IN, NOT BETWEEN and every IS NOT into AST_NOT of the positive form; IN (query) into = ANY.
 */
typedef enum AstExprKind {
    AST_NULL,
    AST_BOOLEAN,       /* text: "true" or "false" */
    AST_NUMBER,        /* text, with a leading minus folded in */
    AST_STRING,        /* text */
    AST_ARGUMENT,      /* $number */
    AST_DEFAULT,       /* only as a whole value in VALUES or SET */
    AST_NAME,          /* name */
    AST_STEP,          /* args[0].name */
    AST_STAR,          /* *, or args[0].*; only as a whole result column */
    AST_INDEX,         /* args[0][args[1]], or args[0][tags] when `tags` is set */
    AST_OPERATOR,      /* text, with one or two args; != is spelled <> */
    AST_AND,           /* args, flattened */
    AST_OR,            /* args, flattened */
    AST_NOT,           /* args[0] */
    AST_IS,            /* args[0] IS text: "NULL", "TRUE", "FALSE" or "UNKNOWN" */
    AST_DISTINCT_FROM, /* args[0] IS DISTINCT FROM args[1] */
    AST_IS_OF,         /* args[0] IS OF (classes) */
    AST_BETWEEN,       /* args[0] BETWEEN args[1] AND args[2] */
    AST_IN_LIST,       /* args[0] IN (args[1], ...) */
    AST_QUANTIFIED,    /* args[0] text ANY|ALL (query, or else args[1]); `all` tells which */
    AST_EXISTS,        /* query */
    AST_SUBQUERY,      /* query */
    AST_ARRAY,         /* ARRAY[args], or ARRAY(query) */
    AST_ROW,           /* (args[0], args[1], ...) or ROW(args) */
    AST_CASE,          /* args: WHEN, THEN, WHEN, THEN, ...; `operand` and `otherwise` may be set */
    AST_CAST,          /* args[0] as `type` */
    AST_COLLATE,       /* args[0] COLLATE name */
    AST_TREAT,         /* TREAT(args[0] AS name) */
    AST_CALL,          /* [schema.]name(args); typeOf, DEREF, COALESCE and NULLIF too */
    AST_UNIT,          /* args[0] UNIT 'text' */
    AST_CURRENCY,      /* args[0] CURRENCY 'text' */
    AST_LEVEL,         /* LEVEL(MIN = ...): args by ValueLevel, with AST_NULL for those left out */
    AST_AT,            /* args[0] AT (names[0] = args[1], names[1] = args[2], ...) */
    AST_SQL_VALUE      /* text: CURRENT_DATE, CURRENT_TIMESTAMP, CURRENT_USER, ... in upper case */
} AstExprKind;

/* Brackets that hold only what may be language tags: [fr], [pt-BR, es], and also [n] or [n-1]. */
typedef struct AstTags {
    List *tags; /* char * */
    int start;  /* the text between the brackets, for when it turns out to be a subscript */
    int end;
} AstTags;

struct AstExpr {
    AstExprKind kind;
    int location;
    char *text;
    int number;
    OntoName *name;
    List *args; /* AstExpr */
    AstQuery *query;
    AstType *type;
    AstTags *tags;
    List *classes; /* AstClassRef */
    List *names;   /* OntoName */
    AstExpr *operand;
    AstExpr *otherwise;
    bool all;

    /* AST_CALL */
    OntoName *schema;
    bool star;
    bool distinct;
    bool within_group;
    List *order; /* AstSortKey */
    AstExpr *filter;
    AstWindow *window;
};

typedef enum AstFromKind {
    AST_FROM_NAME, /* a class, entity, iterator, WITH query or table: C, C*, ONLY(C), i IN C */
    AST_FROM_EXPRESSION, /* UNNEST(e), u IN a.b, a.b AS u, schema.table, or a function call */
    AST_FROM_QUERY,
    AST_FROM_JOIN
} AstFromKind;

typedef enum AstJoinKind {
    AST_JOIN_CROSS,
    AST_JOIN_INNER,
    AST_JOIN_LEFT,
    AST_JOIN_RIGHT,
    AST_JOIN_FULL
} AstJoinKind;

typedef struct AstFrom {
    AstFromKind kind;
    int location;
    OntoName *alias;
    List *column_aliases; /* OntoName */
    AstClassRef source;
    AstExpr *expr; /* UNNEST(e) is left as an AST_CALL */
    bool with_ordinality;
    AstQuery *query;
    bool lateral;

    AstJoinKind join;
    bool natural;
    struct AstFrom *left;
    struct AstFrom *right;
    AstExpr *condition;
    List *using_names; /* OntoName */
} AstFrom;

typedef struct AstTarget {
    AstExpr *expr;
    OntoName *alias;
} AstTarget;

typedef struct AstWith {
    OntoName *name;
    List *column_aliases; /* OntoName */
    AstQuery *query;
} AstWith;

typedef enum AstQueryKind {
    AST_SELECT,
    AST_VALUES,
    AST_UNION,
    AST_INTERSECT,
    AST_EXCEPT
} AstQueryKind;

struct AstQuery {
    AstQueryKind kind;
    int location;
    List *with; /* AstWith */
    bool recursive;

    bool distinct;
    List *distinct_on; /* AstExpr */
    List *targets;     /* AstTarget */
    List *from;        /* AstFrom */
    AstExpr *where;
    List *group_by; /* AstExpr */
    AstExpr *having;

    List *rows; /* of VALUES: lists of AstExpr */

    AstQuery *left;
    AstQuery *right;
    bool all;

    List *order; /* AstSortKey */
    AstExpr *limit;
    AstExpr *offset;
};

/* A property or attribute being written, in one language or none. */
typedef struct AstColumn {
    OntoName *name;
    char *language;
    OntoName *part; /* the `max` of temperature.max */
} AstColumn;

/* #name[fr,es] = ('a', 'b') and (a, b) = (1, 2) each arrive as two of these. */
typedef struct AstAssignment {
    AstColumn column;
    AstExpr *value;
} AstAssignment;

/* A stretch of the user's text that is kept in the catalog. */
typedef struct AstSpan {
    int start;
    int end;
} AstSpan;

/* A property of a class, or an attribute of an entity. */
typedef struct AstMember {
    OntoName *name;
    AstType *type;
    List *descriptor; /* AstAssignment */
    bool not_null;
    AstExpr *check;
    AstSpan check_span;
    bool is_condition;
    List *depends_on; /* OntoName */
    AstExpr *formula; /* DERIVED AS */
    AstSpan formula_span;
    List *function; /* DERIVED BY: one OntoName, or two with the schema */
} AstMember;

/* `local MAP shared` */
typedef struct AstMapping {
    OntoName *local;
    OntoName *shared;
} AstMapping;

typedef struct AstCaseOf {
    OntoName *target;
    List *imports;  /* OntoName */
    List *mappings; /* AstMapping */
} AstCaseOf;

/* A property of an extent, and the unit that it is stored in if that is not its own. */
typedef struct AstStored {
    OntoName *name;
    char *unit;
    OntoName *column; /* of a mapped table, in ALTER EXTENT; or NULL */
} AstStored;

/* TABLE name (columns) KEY key; each is a list of OntoName. */
typedef struct AstTable {
    List *name;
    List *columns; /* NIL: named like the properties */
    List *key;
} AstTable;

typedef enum AstStatementKind {
    AST_QUERY,          /* query */
    AST_INSERT,         /* target, columns, query, returning; DEFAULT VALUES has no query */
    AST_UPDATE,         /* target, alias, assignments, from, where, returning */
    AST_DELETE,         /* target, alias, from (USING), where, returning */
    AST_CREATE_ELEMENT, /* CREATE entity target UNDER parents (assignments, members) */
    AST_ALTER_ELEMENT,  /* ALTER entity target: members to add, names to drop, or assignments */
    AST_DROP_ELEMENT,   /* DROP entity target */
    AST_CREATE_EXTENT,  /* target, names (may be NIL) */
    AST_EXTENT_ADD,     /* target, names */
    AST_EXTENT_DROP,    /* target, names */
    AST_DROP_EXTENT,    /* target */
    AST_CREATE_VIEW,    /* target, query, query_span */
    AST_DROP_VIEW,      /* DROP VIEW OF target */
    AST_CREATE_INDEX,   /* target, names, unique */
    AST_DROP_INDEX,     /* DROP INDEX ON target (names) */
    AST_CREATE_ENTITY,  /* entity, parents, members */
    AST_ALTER_ENTITY,   /* entity: members to add or names to drop */
    AST_DROP_ENTITY,    /* entity */
    AST_SET_NAMESPACE,  /* alias (may be NULL), value (NULL for NONE) */
    AST_SET_LANGUAGE    /* value (NULL for NONE) */
} AstStatementKind;

typedef struct AstStatement {
    AstStatementKind kind;
    int location;
    OntoName *entity;
    AstClassRef target;
    OntoName *alias;
    List *parents;     /* OntoName */
    List *names;       /* OntoName */
    List *members;     /* AstMember */
    List *columns;     /* AstColumn; NIL when INSERT lists none */
    List *assignments; /* AstAssignment */
    AstQuery *query;
    AstSpan query_span;
    List *from; /* AstFrom */
    AstExpr *where;
    List *returning; /* AstTarget */
    char *value;
    bool cascade;
    bool unique;
    List *case_ofs;    /* AstCaseOf */
    OntoName *view_of; /* VIEW OF view_of IN view_class */
    OntoName *view_class;
    List *stored; /* AstStored, for each of the `names` that an extent gains */
    AstTable *table;
    bool reaches_graph; /* a write to loaded individuals; found out after parsing */

    List *using_namespaces; /* NamespaceAlias, with a NULL alias for a bare IRI */
    bool has_using_language;
    char *using_language; /* NULL for NONE */
} AstStatement;

#endif
