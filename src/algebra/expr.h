/* The expressions of OntoAlgebra. Every one is typed, and every name in one is already resolved. */
#ifndef ONTODB_EXPR_H
#define ONTODB_EXPR_H

#include "base/position.h"
#include "catalog/metaschema.h"

typedef struct Op Op;
typedef struct OntoExpr OntoExpr;

/* What a number, or each number of a collection, counts. A bare number has none of these. */
typedef struct Measure {
    const char *unit;
    const char *currency; /* with a unit too for a rate, such as a price per kilogram */
    int currency_power;   /* 1 for a price, -1 for kilograms to the euro; 0 with no currency */
    bool is_difference;   /* of two temperatures */
    bool is_quantity;     /* written with its unit, as in 5 UNIT 'K', so perhaps a difference too */
} Measure;

typedef struct ValueType {
    Oid sql;            /* UNKNOWNOID for a literal or argument whose use has not yet typed it */
    ElementId class_id; /* the value, or each item of it, is the oid of an instance of this class */
    ElementId entity;   /* or of this entity */
    Measure measure;
    int levels;          /* of a level value: the set of those that it may have */
    ElementId dependent; /* the value is all those of this context-dependent property */
} ValueType;

/*
 * A value that one operator yields and others read. The branches of a union all yield the same
 * variables, so a condition moves into them unchanged.
 */
typedef struct Variable {
    int id;
    const char *name; /* for explain only */
    ValueType type;
    Op *range;                  /* the FROM item to which paths from here are joined, or NULL */
    Op *ext;                    /* the OP_EXT whose oid this is, or NULL */
    struct Variable *null_with; /* this is NULL whenever that is */
    OntoExpr *untyped;          /* the literal that it stands for, while that has no type */
    bool used;                  /* for pruning */
    const char *sql;            /* for SQL generation */
} Variable;

typedef enum ExprKind {
    EXPR_CONSTANT, /* text, or NULL */
    EXPR_ARGUMENT, /* $number */
    EXPR_VARIABLE,
    EXPR_COLUMN, /* text: a column of the OP_SCAN that holds the expression */

    /*
     * Steps of a path. With args[0], they read that instance of class_id, and are NULL if it is
     * none. With no argument, they stand in an OP_EXT and read its current instance.
     */
    EXPR_INSTANCE,
    EXPR_BASIS_CLASS,
    EXPR_IRI,
    EXPR_PROPERTY,  /* property */
    EXPR_ATTRIBUTE, /* attribute of the element args[0], in the language `text` */

    EXPR_OPERATOR,   /* text, with one or two args */
    EXPR_QUANTIFIED, /* args[0] text ANY or ALL (query, or else args[1]) */
    EXPR_AND,
    EXPR_OR,
    EXPR_NOT,
    EXPR_IS, /* args[0] IS text */
    EXPR_DISTINCT_FROM,
    EXPR_CALL, /* text(args) */
    EXPR_CAST,
    EXPR_CASE, /* args: [operand,] WHEN, THEN, ..., ELSE; an even count means there is an operand */
    EXPR_ARRAY,
    EXPR_ROW,
    EXPR_SUBSCRIPT,
    EXPR_COLLATE, /* args[0] COLLATE text */
    EXPR_KEYWORD, /* text */
    EXPR_EXISTS,
    EXPR_SUBQUERY,
    EXPR_ARRAY_QUERY
} ExprKind;

typedef struct SortKey {
    OntoExpr *expr;
    bool descending;
    bool nulls_first;
} SortKey;

/* What only calls of aggregates and window functions have. */
typedef struct Aggregation {
    bool star;
    bool distinct;
    bool within_group;
    List *order; /* SortKey */
    OntoExpr *filter;
    bool is_window;
    List *partition;    /* OntoExpr */
    List *window_order; /* SortKey */
    const char *frame;
} Aggregation;

/* `text` is a constant's value, or else SQL that the compiler made; never a user's text. */
struct OntoExpr {
    ExprKind kind;
    ValueType type;
    int location;
    const char *text;
    List *args;
    Variable *variable;
    int number;     /* of an argument */
    Oid given_type; /* the type in which an argument arrives */
    int32 typmod;   /* of a cast */
    Oid function;   /* of a call that the user wrote */
    ElementId class_id;
    ElementId property;
    const Attribute *attribute;
    Op *query;
    List *columns; /* Variable: the query's result */
    Aggregation *aggregation;
    const OntoExpr *meaning; /* for the binder: what this is the expansion of */
    List *unconverted;       /* likewise: an array's items before they came to one unit */
    bool all;
    bool is_strict; /* NULL if any argument is */
    bool is_volatile;
    bool returns_set;
};

static inline ValueType sql_type(Oid type)
{
    return (ValueType){.sql = type};
}

static inline bool measure_is_bare(Measure measure)
{
    return measure.unit == NULL && measure.currency == NULL;
}

static inline OntoExpr *expr_arg(const OntoExpr *expr, int index)
{
    return list_nth(expr->args, index);
}

Variable *variable_new(const char *name, ValueType type);

/* Numbers variables from 1 again, so that explain reads the same each time. */
void variables_restart(void);

OntoExpr *expr_new(ExprKind kind, ValueType type, List *args);
OntoExpr *expr_copy_node(const OntoExpr *expr);
OntoExpr *expr_constant(Oid type, const char *text);
OntoExpr *expr_null(ValueType type);
OntoExpr *expr_id(ElementId id);
OntoExpr *expr_ids(const IdList *ids);
OntoExpr *expr_boolean(bool value);
OntoExpr *expr_variable(Variable *variable);
OntoExpr *expr_column(const char *column, Oid type);
OntoExpr *expr_operator(const char *name, Oid result, OntoExpr *left, OntoExpr *right);
OntoExpr *expr_equals(OntoExpr *left, OntoExpr *right);
OntoExpr *expr_equals_any(OntoExpr *value, OntoExpr *array);
OntoExpr *expr_in_query(OntoExpr *value, Op *query, Variable *column);
OntoExpr *expr_scalar_query(Op *query, Variable *column);
OntoExpr *expr_not(OntoExpr *operand);
OntoExpr *expr_is_null(OntoExpr *operand);
OntoExpr *expr_call(const char *function, ValueType result, List *args);
OntoExpr *expr_strict_call(const char *function, ValueType result, List *args);
OntoExpr *expr_cast(OntoExpr *operand, Oid type);
OntoExpr *expr_when(OntoExpr *condition, OntoExpr *result, OntoExpr *otherwise);
OntoExpr *expr_step(ExprKind kind, ValueType type, ElementId class_id, OntoExpr *subject);
OntoExpr *expr_basis_class(ElementId class_id, OntoExpr *subject);

/* NULL stands for no condition, both ways. */
OntoExpr *expr_and(OntoExpr *left, OntoExpr *right);
OntoExpr *expr_or(OntoExpr *left, OntoExpr *right);
List *expr_conjuncts(OntoExpr *condition);

bool expr_is_step(const OntoExpr *expr);
bool expr_is_aggregate(const OntoExpr *expr);
bool expr_is_variable(const OntoExpr *expr);

/* Dropping or moving it could change the number of rows, or what the query does. */
bool expr_has_effect(const OntoExpr *expr);

/* Two subqueries are equal only if they are the same one. */
bool expr_equal(const OntoExpr *a, const OntoExpr *b);

/* Visits the place of each direct operand, but not the query. */
typedef void (*ExprVisitor)(OntoExpr **place, void *context);
void expr_visit_operands(OntoExpr *expr, ExprVisitor visit, void *context);

/* Whether the test holds for the expression or a part of it, outside its subqueries. */
bool expr_contains(const OntoExpr *expr, bool (*test)(const OntoExpr *));

#endif
