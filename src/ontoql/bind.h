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
    Variable *item;       /* the instance, element or value that it iterates over; or NULL */
    bool is_collection;   /* `item` comes from a collection, and is a column in its own right */
    List *columns;        /* Column */
    List *merged_values;  /* OntoExpr: taken over by USING */
    List *dynamic_values; /* for bind_loaded.c */
} Range;

typedef struct NamedQuery {
    const OntoName *name;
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
Range *scope_add_range(Binder *binder, const OntoName *alias, const char *own_name, int location);
bool name_matches(const OntoName *name, const char *text);
Range *find_range(const Binder *binder, const OntoName *name);
OntoExpr *range_item(Binder *binder, const Range *range, const OntoName *name);
const NamedQuery *find_with(const Binder *binder, const OntoName *name);
OntoExpr *find_column(const List *columns, const OntoName *name);
OntoExpr *find_in_ranges(Binder *binder, const List *ranges, const List *merged,
                         const OntoName *name);
OntoExpr *find_name(Binder *binder, const OntoName *name);
OntoExpr *require_name(Binder *binder, const OntoName *name);
List *range_columns(Binder *binder, const Range *range);
List *unmerged_columns(Binder *binder, const Range *range);

/* bind_path.c */
ElementId bind_class(Binder *binder, const OntoName *name);
const Entity *bind_entity(Binder *binder, const OntoName *name);
ValueType datatype_value_type(const Datatype *datatype);
bool is_reference(const OntoExpr *expr);
bool is_oid_name(const OntoName *name);
OntoExpr *find_member(Binder *binder, OntoExpr *subject, const OntoName *name);
OntoExpr *require_member(Binder *binder, OntoExpr *subject, const OntoName *name);
OntoExpr *property_step(const Property *property, ElementId class_id, OntoExpr *subject);
OntoExpr *in_language(Binder *binder, OntoExpr *member, const char *tag, int location);
List *member_columns(Binder *binder, OntoExpr *subject);
OntoExpr *bind_member(Binder *binder, const AstExpr *ast);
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
OntoExpr *array_of(Binder *binder, List *items, const char *construct, int location);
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
char *sql_name(const OntoName *name);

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
Op *add_function(Binder *binder, const AstFrom *ast, const char *own_name, BoundQuery rows);
Op *add_iterator(Binder *binder, const OntoName *alias, const OntoName *source, Op *op,
                 Variable *item);
Op *elements_of(const Entity *entity, bool only, const char *name, Variable **item);
Op *bind_sql_table(Binder *binder, const AstFrom *ast, const OntoName *schema,
                   const OntoName *table);
Op *bind_sql_function(Binder *binder, const AstFrom *ast, OntoExpr *call);

/* bind_loaded.c. A path may go on from a loaded property with no range, whose value is a text. */
OntoExpr *as_open_reference(OntoExpr *subject);
Op *bind_loaded_collection(Binder *binder, const AstFrom *ast, const OntoExpr *step,
                           const char *name);
Op *with_dynamic_individuals(Op *typed, Variable **item, OntoExpr *class_oid, bool only);
OntoExpr *with_dynamic_loaded_value(Binder *binder, OntoExpr *typed, OntoExpr *subject,
                                    Variable *property);

/* bind_defined.c */
List *definitions_adding_to(ElementId class_id, bool only);
void start_recording(Binder *binder);
char *finish_recording(Binder *binder, AstSpan span);
void record_mention(Binder *binder, const OntoName *name, ElementId element);
void record_text(Binder *binder, int start, int end, const char *replacement);
char *quoted_name(const char *name);
void record_need(Binder *binder, ElementId id);

/* bind_measure.c */
bool holds_numbers(Oid type);
char *measure_text(Measure measure);
void measure_mismatch(Measure a, Measure b, const char *construct, int location);
bool measures_convertible(Measure a, Measure b);
Measure align_measures(List *exprs, const char *construct, int location);
OntoExpr *with_measure(const OntoExpr *value, Measure measure);
OntoExpr *in_measure(OntoExpr *value, Measure target);
OntoExpr *in_declared_measure(OntoExpr *value, const Datatype *datatype, const char *owner);
OntoExpr *in_stored_measure(OntoExpr *value, const Datatype *datatype, const char *owner);
OntoExpr *without_ratio(OntoExpr *value);
OntoExpr *with_integer_bound(OntoExpr *test);
List *bind_operands(Binder *binder, const List *asts);
OntoExpr *bind_quantity(Binder *binder, const AstExpr *ast);
OntoExpr *bind_convert(Binder *binder, const AstExpr *ast);

/* bind_arithmetic.c */
Measure operator_measure(const char *name, List *operands, int location);
bool operator_cancels(const char *name, const List *operands);
Measure function_measure(const AstExpr *call, List *arguments, const Aggregation *aggregation);

/* bind_level.c */
OntoExpr *bind_levels(Binder *binder, const AstExpr *ast);
int require_level(int levels, const OntoName *name);
OntoExpr *read_level(OntoExpr *value, const OntoName *name);
OntoExpr *with_level(OntoExpr *levels, int level, OntoExpr *number);
OntoExpr *without_empty_levels(OntoExpr *levels);

/* bind_context.c */
char *context_example(const Property *property);
OntoExpr *bind_at(Binder *binder, const AstExpr *ast);
OntoExpr *bind_context_values(Binder *binder, const Property *property, const AstExpr *ast);
OntoExpr *assignable_contexts(Binder *binder, OntoExpr *value, const Property *property);
Op *bind_context_rows(Binder *binder, const AstFrom *ast, OntoExpr *values, const char *name);

/* bind_derived.c, bind_representation.c */
OntoExpr *member_value(Binder *binder, OntoExpr *member);
OntoExpr *derived_value(Binder *binder, const OntoExpr *step, const List *arguments);
OntoExpr *bind_representation(Binder *binder, const AstExpr *ast, bool is_collection);

/* bind_write.c */
OntoExpr *bind_result_column(Binder *binder, const AstExpr *ast);
const char *written_language(Binder *binder, const AstColumn *column, const Datatype *datatype);
OntoExpr *assignable(Binder *binder, OntoExpr *value, const Datatype *datatype, const char *owner);
OntoExpr *with_language(OntoExpr *texts, const char *language, OntoExpr *value);
void require_width(int values, int columns, int location);

#endif
