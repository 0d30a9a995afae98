/* What the parts of the binder share. */
#ifndef ONTODB_BIND_H
#define ONTODB_BIND_H

#include "ontoql/binder.h"

typedef struct Column {
    const char *name;
    OntoExpr *value;
} Column;

/* What one FROM item makes visible. */
typedef struct Range {
    const char *alias;
    bool has_own_alias;
    ElementId named_after; /* the class whose name stands in for an alias */
    int location;
    Variable *item;      /* the instance, element or value that it iterates over; or NULL */
    bool is_collection;  /* `item` comes from a collection, and is a column in its own right */
    List *columns;       /* Column */
    List *merged_values; /* OntoExpr: taken over by USING */
} Range;

typedef struct NamedQuery {
    const Name *name;
    WithQuery *query;
    List *names;
} NamedQuery;

struct Scope {
    Scope *outer;
    List *ranges;
    List *merged;       /* Column: made by USING */
    List *withs;        /* NamedQuery */
    const char *clause; /* where aggregates are not allowed: its name; else NULL */
    bool has_aggregates;
};

/* A bound query. Columns that are bare literals have no type until something gives them one. */
typedef struct BoundQuery {
    Op *op;
    List *variables;
    List *names;
} BoundQuery;

/* scope.c */
void scope_open(Binder *binder);
void scope_close(Binder *binder);
Range *scope_add_range(Binder *binder, const Name *alias, const char *own_name, int location);
bool name_matches(const Name *name, const char *text);
Range *find_range(const Binder *binder, const Name *name);
OntoExpr *range_item(Binder *binder, const Range *range, const Name *name);
const NamedQuery *find_with(const Binder *binder, const Name *name);
OntoExpr *find_column(const List *columns, const Name *name);
OntoExpr *find_in_ranges(Binder *binder, const List *ranges, const List *merged, const Name *name);
OntoExpr *find_name(Binder *binder, const Name *name);
OntoExpr *require_name(Binder *binder, const Name *name);
List *range_columns(Binder *binder, const Range *range);
List *unmerged_columns(Binder *binder, const Range *range);

/* bind_path.c */
ElementId bind_class(Binder *binder, const Name *name);
const Entity *bind_entity(Binder *binder, const Name *name);
ValueType datatype_value_type(const Datatype *datatype);
bool is_reference(const OntoExpr *expr);
bool is_oid_name(const Name *name);
OntoExpr *find_member(Binder *binder, OntoExpr *subject, const Name *name);
OntoExpr *require_member(Binder *binder, OntoExpr *subject, const Name *name);
OntoExpr *property_step(const Property *property, ElementId class_id, OntoExpr *subject);
OntoExpr *in_language(Binder *binder, OntoExpr *member, const char *tag, int location);
List *member_columns(Binder *binder, OntoExpr *subject);
OntoExpr *bind_path(Binder *binder, const AstExpr *ast);

/* bind_class_test.c */
OntoExpr *bind_is_of(Binder *binder, const AstExpr *ast);
OntoExpr *bind_treat(Binder *binder, const AstExpr *ast);
OntoExpr *bind_type_of(Binder *binder, OntoExpr *operand);
OntoExpr *bind_deref(Binder *binder, OntoExpr *operand);
OntoExpr *entity_step(OntoExpr *element);
ElementId stored_class(const OntoExpr *instance);

/* bind_expr.c */
OntoExpr *bind_expr(Binder *binder, const AstExpr *ast);
List *bind_exprs(Binder *binder, const List *asts);
OntoExpr *bind_condition(Binder *binder, const AstExpr *ast, const char *clause);
OntoExpr *bind_in_clause(Binder *binder, const AstExpr *ast, const char *clause);
OntoExpr *bind_expecting(Binder *binder, const AstExpr *ast, Oid type);
List *bind_sort_keys(Binder *binder, const List *keys);

/* bind_operator.c, bind_call.c */
OntoExpr *apply_operator(Binder *binder, const char *name, List *operands, int location);
OntoExpr *apply_quantified(Binder *binder, const char *name, OntoExpr *left, OntoExpr *right,
                           bool over_array, int location);
OntoExpr *bind_call(Binder *binder, const AstExpr *ast);
bool all_types_built_in(const List *exprs);

/* coerce.c */
void settle(Binder *binder, OntoExpr *expr, Oid type);
OntoExpr *settled(Binder *binder, OntoExpr *expr);
OntoExpr *coerce(Binder *binder, OntoExpr *expr, Oid type, CoercionContext context);
OntoExpr *require_type(Binder *binder, OntoExpr *expr, Oid type, const char *construct);
bool find_common_type(const List *exprs, const char *construct, ValueType *type);
void find_common_target(const List *exprs, ValueType *type);
ValueType unify(Binder *binder, List *exprs, const char *construct);
ValueType item_type(ValueType collection);
ValueType collection_type(ValueType item, int location);

/* bind_type.c */
OntoExpr *bind_cast(Binder *binder, const AstExpr *ast);
char *sql_name(const Name *name);

/* bind_query.c, bind_select.c, bind_group.c */
BoundQuery bind_query(Binder *binder, const AstQuery *ast);
BoundQuery bind_typed_query(Binder *binder, const AstQuery *ast);
BoundQuery bind_select(Binder *binder, const AstQuery *ast);
BoundQuery project_columns(Op *input, const List *columns);
List *bind_targets(Binder *binder, const List *targets);
List *relation_columns(const BoundQuery *relation);
List *renamed(const List *names, const List *aliases);
const char *column_name(Binder *binder, const AstExpr *ast, const OntoExpr *expr);
int output_position(const AstExpr *ast, const List *columns, const char *clause);
Tree *relation_tree(Binder *binder, BoundQuery relation);
void group_exprs(Binder *binder, Op *group, const List *places);

/* bind_from.c, bind_iterator.c */
Op *bind_from_list(Binder *binder, const List *items);
Op *bind_named_item(Binder *binder, const AstFrom *ast);
Op *bind_expression_item(Binder *binder, const AstFrom *ast);
Op *add_relation(Binder *binder, const AstFrom *ast, const char *own_name, BoundQuery relation);
Op *add_function(Binder *binder, const AstFrom *ast, const char *own_name, BoundQuery relation);
Op *add_iterator(Binder *binder, const Name *alias, const Name *source, Op *op, Variable *item);
Op *elements_of(const Entity *entity, bool only, const char *name, Variable **item);
Op *bind_sql_table(Binder *binder, const AstFrom *ast, const Name *schema, const Name *table);
Op *bind_sql_function(Binder *binder, const AstFrom *ast, OntoExpr *call);

/* bind_defined.c */
List *definitions_adding_to(ElementId class_id, bool only);
Op *bind_ext(Binder *binder, ElementId class_id, bool only, const char *name, int location);
void record_mention(Binder *binder, const Name *name, ElementId element);
void record_text(Binder *binder, int start, int end, const char *replacement);
char *quoted_name(const char *name);
void record_need(Binder *binder, ElementId id);

/* bind_write.c */
const char *written_language(Binder *binder, const AstColumn *column, const Datatype *datatype);
OntoExpr *assignable(Binder *binder, OntoExpr *value, const Datatype *datatype, const char *owner);
OntoExpr *with_language(OntoExpr *texts, const char *language, OntoExpr *value);
void require_width(int values, int columns, int location);

#endif
