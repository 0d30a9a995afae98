/* The grammar's actions: each makes a node, or refuses a form that the grammar is too loose for. */
#ifndef ONTODB_BUILD_H
#define ONTODB_BUILD_H

#include "base/parsing.h"
#include "ontoql/ast.h"

void refuse_unsupported(int location, const char *what) pg_attribute_noreturn();
bool name_is_word(const OntoName *name, const char *word);

/* Expressions and types: build_expr.c */

AstExpr *build_expr(AstExprKind kind, int location, List *args);
AstExpr *build_constant(AstExprKind kind, int location, const char *text);
AstExpr *build_name(OntoName *name);
AstExpr *build_prefix(const char *symbol, int location, AstExpr *operand);
AstExpr *build_infix(const char *symbol, int location, AstExpr *left, AstExpr *right);
AstExpr *build_junction(AstExprKind kind, int location, AstExpr *left, AstExpr *right);
AstExpr *build_negated(bool negated, AstExpr *expr);
AstExpr *build_test(const char *what, int location, AstExpr *operand);
AstExpr *build_cast(AstExpr *operand, AstType *type, int location);
AstExpr *build_subquery(AstExprKind kind, int location, AstQuery *query);
AstExpr *build_catalog_call(const char *function, int location, List *args);

/* `symbol` is ~~, ~~* or ~, or one of those after a !. `escape` may be NULL. */
AstExpr *build_match(const char *symbol, int location, AstExpr *text, AstExpr *pattern,
                     AstExpr *escape);

/* Completes ANY (...) or ALL (...). */
AstExpr *build_quantified(const char *symbol, int location, AstExpr *left, AstExpr *quantifier);

/* Puts `base` before a step, a subscript, the arguments of a call, IN or BETWEEN. */
AstExpr *build_path(AstExpr *base, AstExpr *suffix);
AstExpr *build_within_group(AstExpr *call, List *order, int location);
char *build_frame_bound(const AstExpr *offset, const char *direction);

AstType *build_type(OntoName *schema, OntoName *name, List *modifiers);
AstType *build_zoned_type(AstType *type, bool with_zone, int location);
int build_type_modifier(const char *digits, int location);

/* Queries and statements: build_statement.c */

AstQuery *build_set_operation(AstQueryKind kind, int location, bool all, AstQuery *left,
                              AstQuery *right);

/* Each of `with` and `bounds` is a query that holds only those clauses, or NULL. */
AstQuery *build_query(const AstQuery *with, AstQuery *query, List *order, const AstQuery *bounds);
List *build_grouping(List *exprs);
AstFrom *build_from_path(AstExpr *path);
AstFrom *build_join(AstJoinKind join, int location, AstFrom *left, AstFrom *right);

/* One AstColumn for each language, or one with none. */
List *build_columns(OntoName *name, const AstTags *tags);
List *build_assignments(const List *columns, AstExpr *value);
AstMember *build_member_check(AstMember *member, AstExpr *check, AstSpan span);
AstStatement *build_statement(AstStatementKind kind, OntoName *target);
AstStatement *build_using_language(AstStatement *statement, char *tag, int location);

/* NULL for NONE. */
char *build_language(const OntoName *word);

/* Measures, levels, case-of and the like: build_engineering.c */

AstType *build_measured_type(AstType *type, char *unit, char *currency, int location);
AstType *build_array_type(AstType *type, int location);
AstType *build_level_type(const OntoName *word, const List *levels, AstType *type);

/* An AST_LEVEL if the call is LEVEL(MIN = ...), and otherwise the call. */
AstExpr *build_level_value(AstExpr *call);
List *build_column_part(OntoName *name, OntoName *part);
AstMember *build_derived(AstMember *member, int location);
AstStatement *build_view_of(AstStatement *statement, OntoName *component, OntoName *view_class);
AstStatement *build_mappings(AstStatement *statement, List *mappings);
AstStatement *build_extent(AstStatementKind kind, OntoName *target, List *stored);

#endif
