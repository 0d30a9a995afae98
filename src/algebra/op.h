/*
 * The operators of OntoAlgebra (OntoDB §7.2), with the relational ones that they unfold to. An
 * operator yields rows of variables. Passes change a tree in place, so pointers into it stay good.
 */
#ifndef ONTODB_OP_H
#define ONTODB_OP_H

#include "algebra/expr.h"

#include "nodes/nodes.h"

typedef enum OpKind {
    /* Leaves that speak of the ontology. Unfolding replaces them. */
    OP_EXT,       /* ext(class_id) if `only`, else *(class_id); bindings hold steps */
    OP_ELEMENTS,  /* the instances of `entity`; one binding */
    OP_ATTRIBUTE, /* the pairs (element, value) of `attribute` in `language`; two bindings */
    OP_TRIPLES,   /* loaded triples, or if `only` the asserted ones; bindings read s, p, o and g */
    OP_MEMBERS,   /* the loaded individuals of `clusters`; bindings read id, cluster and g */

    /* Relational leaves. */
    OP_UNIT,      /* one row of nothing */
    OP_EMPTY,     /* no rows of `outputs` */
    OP_SCAN,      /* `relation` where `condition`; that and the bindings read its columns */
    OP_VALUES,    /* `rows` as `outputs` */
    OP_FUNCTION,  /* the rows of the call `condition`, as `outputs` */
    OP_WITH_ROWS, /* the rows of `with`, as `outputs` */

    OP_RANGE,    /* a FROM item, until its paths have become images */
    OP_IMAGE,    /* OntoImage: each row with the one row of inputs[1] that matches, or NULLs */
    OP_SELECT,   /* OntoSelect */
    OP_PROJECT,  /* OntoProject */
    OP_JOIN,     /* OntoOJoin */
    OP_GROUP,    /* bindings are the keys; the aggregates stand in the operators above */
    OP_DISTINCT, /* on `keys`, or with none on whole rows */
    OP_SORT,
    OP_LIMIT,
    OP_UNION, /* every input yields `outputs` */
    OP_INTERSECT,
    OP_EXCEPT,
    OP_WITH, /* inputs: the queries of `withs`, then the body */

    /*
     * inputs[0] is the target, an OP_EXT and later an OP_SCAN, and inputs[1] gives the other rows.
     * Bindings are what is returned.
     */
    OP_INSERT,
    OP_UPDATE,
    OP_DELETE,
    OP_WRITES /* several of the above, or queries, in one statement, each returning `outputs` */
} OpKind;

typedef struct Binding {
    Variable *variable;
    OntoExpr *value;
} Binding;

typedef struct Assignment {
    OntoExpr *target; /* a step with no argument, and after unfolding a column */
    OntoExpr *value;
} Assignment;

typedef struct WithQuery {
    int number;
    Op *query;
    List *columns; /* Variable */
} WithQuery;

/* The instances that a defined class adds to an OP_EXT. Both operators are inputs of that. */
typedef struct DefinedPart {
    Op *base; /* an OP_EXT that holds them all */
    Op *query;
    Variable *oid;
    List *supplied; /* Binding: a variable of the query, and the step that it answers */
} DefinedPart;

typedef struct RelationName {
    Oid oid;
    const char *schema;
    const char *name;
    bool is_mapped; /* it is a user's */
} RelationName;

struct Op {
    OpKind kind;
    int location;
    List *inputs;   /* Op */
    List *bindings; /* Binding */
    List *outputs;  /* Variable */
    OntoExpr *condition;

    ElementId class_id;
    bool only;
    List *extents;        /* Extent: those to be read */
    List *idle_extents;   /* Extent: those whose rows a condition above rejects anyway */
    List *defined;        /* DefinedPart */
    bool has_individuals; /* it holds the default graph's individuals too */
    ElementId entity;
    const Attribute *attribute;
    const char *language;

    int64 predicate;  /* of the triples, as a term's id; 0 for any */
    int64 class_term; /* if not 0, triples that give another class may be left out */
    bool in_named_graphs;
    const IdList *predicates; /* with no `predicate`: if set, only triples with one of these */
    const IdList *clusters;   /* NULL for all; those under `class_term` if that is set */
    int skipped_partitions;   /* a PartitionSet: no row of these is needed */

    RelationName relation;
    List *rows; /* lists of OntoExpr */
    bool with_ordinality;
    WithQuery *with;
    List *withs; /* WithQuery */
    bool recursive;

    JoinType join;
    bool lateral;       /* inputs[1] reads variables of inputs[0] */
    bool keeps_order;   /* of an OP_RANGE: its images may not reorder it */
    bool is_membership; /* of an OP_SELECT: it picks a class's rows from a union of tables */
    bool follows_sort;  /* of an OP_DISTINCT: it keeps the first row in the order below it */
    bool all;
    List *ends; /* Variable: the subject and object, in an OP_UNION of triples of any predicate */
    List *keys; /* SortKey */
    OntoExpr *limit;
    OntoExpr *offset;
    List *assignments;         /* Assignment */
    const struct Tree *origin; /* it is the root of that tree, which was rewritten on its own */
};

static inline Op *op_input(const Op *op, int index)
{
    return list_nth(op->inputs, index);
}

Binding *binding_new(Variable *variable, OntoExpr *value);
List *binding_variables(const List *bindings);
Assignment *assignment_new(OntoExpr *target, OntoExpr *value);
SortKey *sort_key_new(OntoExpr *expr);

Op *op_new(OpKind kind, List *inputs);
Op *op_copy_node(const Op *op);

/* A NULL condition is no condition. */
Op *op_select(Op *input, OntoExpr *condition);
Op *op_project(Op *input, List *bindings);
Op *op_join(JoinType join, Op *left, Op *right, OntoExpr *condition);
Op *op_function(OntoExpr *call, List *outputs);
Op *op_empty(List *outputs);

/* A scan of one of the extension's own tables or views. */
Op *op_scan(const char *schema, const char *table, List *bindings);

/* UNION ALL, of any number of inputs. */
Op *op_union(List *inputs, List *outputs);

/* An OP_EXT over stored instances. Its first variable is their oid. */
Op *op_ext(ElementId class_id, bool only, const char *name);
Variable *ext_oid(const Op *ext);

/* The variable for a step from the OP_EXT's instance, which is added if it is new. */
Variable *ext_read(Op *ext, const OntoExpr *step);

/* An OP_MEMBERS over a class's individuals in the default graph. Its one binding is their id. */
Op *op_members(int64 class_term, const char *name);

/* Makes the operator a FROM item, to which paths from these variables are joined. */
Op *op_range(Op *input, const List *variables);

bool op_is_write(const Op *op);

/* Visits the place of each expression that the operator itself holds. */
void op_visit_exprs(Op *op, ExprVisitor visit, void *context);

/* Visits every operator in the tree, subqueries included; children first. */
typedef void (*OpVisitor)(Op *op, void *context);
void op_walk(Op *op, OpVisitor visit, void *context);

/* Visits every expression in the tree or expression, subqueries included; operands first. */
void op_walk_exprs(Op *op, ExprVisitor visit, void *context);
void expr_walk(OntoExpr **place, ExprVisitor visit, void *context);

#endif
