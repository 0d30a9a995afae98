/*
 * The grammar of OntoQL: statements, then queries, expressions, types and names. K_ tokens are the
 * keywords of keywords.c, each carrying its word as an OntoName; T_ tokens come from other lexemes.
 */
%code top {
#include "ontoql/build.h"

#include "utils/formatting.h"

#define YYMALLOC palloc
#define YYFREE pfree
#define YYLLOC_DEFAULT(whole, parts, count)                                                        \
    ((whole).start = (count) > 0 ? (parts)[1].start : (parts)[0].end,                              \
     (whole).end = (parts)[count].end)

#define STATEMENT(...) NODE(AstStatement, __VA_ARGS__)
#define EXPR(...) NODE(AstExpr, __VA_ARGS__)
#define UPPER(name) asc_toupper((name)->text, strlen((name)->text))
}

%code requires {
#include "ontoql/ast.h"

typedef struct TokenReader TokenReader;
}

%code provides {
int ontoql_lex(ONTOQL_STYPE *value, AstSpan *span, TokenReader *reader);
void ontoql_error(const AstSpan *span, TokenReader *reader, void **result, const char *message);
}

%require "3.6"
%define api.pure full
%define api.prefix {ontoql_}
%define api.location.type {AstSpan}
%locations
%expect 0
%param {TokenReader *reader}
%parse-param {void **result}
%initial-action { @$ = (AstSpan){0, 0}; (void)yynerrs; }

%union {
    bool flag;
    int number;
    char *text;
    const char *word;
    List *list;
    OntoName *name;
    NamespaceAlias *namespace;
    AstClassRef class;
    AstCaseOf *case_of;
    AstExpr *expr;
    AstFrom *from;
    AstMember *member;
    AstQuery *query;
    AstSortKey *key;
    AstStatement *statement;
    AstStored *stored;
    AstTable *table;
    AstTags *tags;
    AstTarget *target;
    AstType *type;
    AstWindow *window;
    AstWith *with;
}

%token GOAL_STATEMENT GOAL_EXPRESSION T_TYPECAST T_INVALID T_UNSUPPORTED T_INTERVAL_FIELD
%token <name> T_NAME T_META T_ELEMENT T_SQL_VALUE T_TYPE_PHRASE T_FRAME_BOUND T_FRAME_EXCLUSION
%token <text> T_STRING T_INTEGER T_DECIMAL T_OPERATOR T_COMPARISON '=' '+' '-' '*' '/' '%' '^'
%token <number> T_ARGUMENT
%token <tags> T_TAGS
%token <name>
    K_ADD K_ALL K_ALTER K_AND K_ANY K_ARRAY K_AS K_ASC K_AT_TIME_ZONE K_BETWEEN K_CASCADE K_CASE
    K_CAST K_CHECK K_COLLATE K_CREATE K_CROSS_JOIN K_DEFAULT K_DEFAULT_VALUES K_DELETE K_DESC
    K_DESCRIPTOR K_DISTINCT K_DROP K_ELSE K_END K_ENTITY K_ENUM K_ESCAPE K_EXCEPT K_EXISTS K_EXTENT
    K_EXTRACT K_FALSE K_FETCH_FIRST K_FILTER K_FOLLOWING K_FOR K_FROM K_FULL_JOIN K_GROUP_BY
    K_GROUPS K_HAVING K_ILIKE K_IN K_INDEX K_INFIX_NOT K_INSERT K_INTERSECT K_INTO K_IS K_ISNULL
    K_JOIN K_LANGUAGE K_LATERAL K_LEFT_JOIN K_LIKE K_LIMIT K_MULTILINGUAL K_NAMESPACE K_NATURAL
    K_NONE K_NOT K_NOTNULL K_NULL K_NULLS_FIRST K_NULLS_LAST K_OF K_OFFSET K_ON K_ONLY K_OR
    K_ORDER_BY K_OVER K_OVERLAY K_PARTITION_BY K_PLACING K_POSITION K_PRECEDING K_PROPERTIES K_RANGE
    K_REF K_RESTRICT K_RETURNING K_RIGHT_JOIN K_ROW K_ROW_OF K_ROWS K_ROWS_ONLY K_SELECT K_SET
    K_SIMILAR_TO K_SUBSTRING K_THEN K_TREAT K_TRIM K_TRIM_BOTH K_TRIM_LEADING K_TRIM_TRAILING K_TRUE
    K_UNDER K_UNION K_UNIQUE K_UNKNOWN K_UPDATE K_USING K_USING_CLAUSE K_VALUES K_VIEW K_WHEN
    K_WHERE K_WITH K_WITH_ORDINALITY K_WITH_RECURSIVE K_WITH_TIME_ZONE K_WITHIN_GROUP
    K_WITHOUT_TIME_ZONE
    K_AT K_CASEOF K_COLUMN K_CONDITION K_CURRENCY K_DEPENDS K_DERIVED K_DERIVED_BY K_IMPORTS K_KEY
    K_MAP K_TABLE K_UNIT

%type <statement> statement command setting manipulation insert_source definition class_body
                  class_parts alteration relations
%type <query> query subquery bare_query set_operand simple_query select_head with_clause opt_bounds
              bounds
%type <expr> expr term primary path path_start from_path suffix call call_arguments aggregate
             quantifier special_call treat array value opt_where opt_having opt_filter opt_expr
             opt_else opt_escape range_test limit offset context
%type <from> from_item from_source numbered_source joined alias
%type <list> namespaces parents members member_list descriptor assignments assignment columns column
             opt_returning opt_using opt_from from_list targets exprs values rows opt_group_by
             opt_order_by order_by sort_keys opt_partition with_queries opt_column_aliases names
             references reference_list classes whens arrays substring_arguments trim_arguments
             opt_modifiers modifiers labels mappings mapping stored_list sql_name key
%type <name> name bare_name reference class_name opt_alias
%type <type> type item_type named_type member_type measured_type
%type <flag> opt_cascade opt_unique opt_not set_all opt_descending any_or_all
             time_zone
%type <word> comparison like truth trim_side frame_unit
%type <text> language namespace_or_none opt_frame frame frame_bound
%type <number> join_kind
%type <case_of> case_of
%type <class> class
%type <stored> stored
%type <table> opt_table
%type <key> sort_key
%type <member> member
%type <namespace> namespace
%type <target> target
%type <window> opt_window
%type <with> with_query

/* PostgreSQL's precedence, lowest first. */
%left K_UNION K_EXCEPT
%left K_INTERSECT
%left K_OR
%left K_AND
%right K_NOT
%nonassoc K_IS K_ISNULL K_NOTNULL
%nonassoc '=' T_COMPARISON
%nonassoc K_BETWEEN K_IN K_LIKE K_ILIKE K_SIMILAR_TO K_INFIX_NOT
%left T_OPERATOR
%left '+' '-'
%left '*' '/' '%'
%left '^'
%left K_AT_TIME_ZONE
%left K_COLLATE K_UNIT K_CURRENCY K_AT
%right UNARY
%left ')'
%left T_TYPECAST
%left K_JOIN K_CROSS_JOIN K_LEFT_JOIN K_RIGHT_JOIN K_FULL_JOIN K_NATURAL

%%

goal:
    GOAL_STATEMENT statement    { $2->location = @2.start; *result = $2; }
  | GOAL_EXPRESSION expr        { *result = $2; }
  ;

statement:
    command
  | statement K_USING_CLAUSE K_NAMESPACE namespaces
        { $$ = $1; $$->using_namespaces = list_concat($$->using_namespaces, $4); }
  | statement K_USING_CLAUSE K_LANGUAGE language    { $$ = build_using_language($1, $4, @2.start); }
  ;

command:
    query   { $$ = STATEMENT(.kind = AST_QUERY, .query = $1); }
  | setting
  | definition
  | manipulation opt_returning  { $$ = $1; $$->returning = $2; }
  | with_clause manipulation
        { $$ = $2; refuse_unsupported(@1.start, "WITH before INSERT, UPDATE or DELETE"); }
  ;

/* Settings */

setting:
    K_SET K_NAMESPACE namespace_or_none { $$ = STATEMENT(.kind = AST_SET_NAMESPACE, .value = $3); }
  | K_SET K_NAMESPACE name '=' namespace_or_none
        { $$ = STATEMENT(.kind = AST_SET_NAMESPACE, .alias = $3, .value = $5); }
  | K_SET K_LANGUAGE language           { $$ = STATEMENT(.kind = AST_SET_LANGUAGE, .value = $3); }
  ;

namespace_or_none: T_STRING | K_NONE { $$ = NULL; } ;
language: T_STRING | T_NAME { $$ = build_language($1); } ;

namespaces:
    namespace { $$ = list_make1($1); }
  | namespaces ',' namespace { $$ = lappend($1, $3); }
  ;

namespace:
    T_STRING            { $$ = NODE(NamespaceAlias, .iri = $1); }
  | name '=' T_STRING   { $$ = NODE(NamespaceAlias, .alias = $1->text, .iri = $3); }
  ;

/* Definition */

definition:
    K_CREATE T_META class_name parents relations class_body
        { $$ = $5; $$->kind = AST_CREATE_ELEMENT; $$->entity = $2; $$->target.name = $3;
          $$->parents = $4; $$->members = $6->members; $$->assignments = $6->assignments; }
  | K_CREATE T_META class_name parents relations '(' mappings ')'
        { $$ = build_mappings($5, $7); $$->kind = AST_CREATE_ELEMENT; $$->entity = $2;
          $$->target.name = $3; $$->parents = $4; }
  | K_ALTER T_META class_name alteration
        { $$ = $4; $$->kind = AST_ALTER_ELEMENT; $$->entity = $2; $$->target.name = $3; }
  | K_ALTER T_META class_name descriptor
        { $$ = build_statement(AST_ALTER_ELEMENT, $3); $$->entity = $2; $$->assignments = $4; }
  | K_DROP T_META class_name opt_cascade
        { $$ = build_statement(AST_DROP_ELEMENT, $3); $$->entity = $2; $$->cascade = $4; }
  | K_DROP T_META class_name K_CASEOF class_name opt_cascade
        { $$ = build_statement(AST_DROP_ELEMENT, $3); $$->entity = $2; $$->cascade = $6;
          $$->case_ofs = list_make1(NODE(AstCaseOf, .target = $5)); }

  | K_CREATE K_EXTENT K_OF class_name opt_empty opt_table
        { $$ = build_extent(AST_CREATE_EXTENT, $4, NIL); $$->table = $6; }
  | K_CREATE K_EXTENT K_OF class_name '(' stored_list ')' opt_table
        { $$ = build_extent(AST_CREATE_EXTENT, $4, $6); $$->table = $8; }
  | K_ALTER K_EXTENT K_OF class_name K_ADD stored_list
        { $$ = build_extent(AST_EXTENT_ADD, $4, $6); }
  | K_ALTER K_EXTENT K_OF class_name K_ADD '(' stored_list ')'
        { $$ = build_extent(AST_EXTENT_ADD, $4, $7); }
  | K_ALTER K_EXTENT K_OF class_name K_DROP reference_list opt_cascade
        { $$ = build_statement(AST_EXTENT_DROP, $4); $$->names = $6; $$->cascade = $7; }
  | K_DROP K_EXTENT K_OF class_name opt_cascade
        { $$ = build_statement(AST_DROP_EXTENT, $4); $$->cascade = $5; }

  | K_CREATE K_VIEW K_OF class_name K_AS query
        { $$ = build_statement(AST_CREATE_VIEW, $4); $$->query = $6; $$->query_span = @6; }
  | K_DROP K_VIEW K_OF class_name opt_cascade
        { $$ = build_statement(AST_DROP_VIEW, $4); $$->cascade = $5; }

  | K_CREATE opt_unique K_INDEX K_ON class_name '(' references ')'
        { $$ = build_statement(AST_CREATE_INDEX, $5); $$->names = $7; $$->unique = $2; }
  | K_DROP K_INDEX K_ON class_name '(' references ')'
        { $$ = build_statement(AST_DROP_INDEX, $4); $$->names = $6; }

  | K_CREATE K_ENTITY T_META parents opt_empty
        { $$ = STATEMENT(.kind = AST_CREATE_ENTITY, .entity = $3, .parents = $4); }
  | K_CREATE K_ENTITY T_META parents '(' members ')'
        { $$ = STATEMENT(.kind = AST_CREATE_ENTITY, .entity = $3, .parents = $4, .members = $6); }
  | K_ALTER K_ENTITY T_META alteration  { $$ = $4; $$->kind = AST_ALTER_ENTITY; $$->entity = $3; }
  | K_DROP K_ENTITY T_META opt_cascade
        { $$ = STATEMENT(.kind = AST_DROP_ENTITY, .entity = $3, .cascade = $4); }
  ;

parents:
    %empty                  { $$ = NIL; }
  | K_UNDER references      { $$ = $2; }
  ;

relations:
    %empty              { $$ = new_zeroed(AstStatement); }
  | relations case_of   { $$ = $1; $$->case_ofs = lappend($$->case_ofs, $2); }
  | relations K_VIEW K_OF class_name K_IN class_name    { $$ = build_view_of($1, $4, $6); }
  ;

case_of:
    K_CASEOF class_name                     { $$ = NODE(AstCaseOf, .target = $2); }
  | K_CASEOF class_name K_IMPORTS '(' ')'   { $$ = NODE(AstCaseOf, .target = $2); }
  | K_CASEOF class_name K_IMPORTS '(' references ')'
        { $$ = NODE(AstCaseOf, .target = $2, .imports = $5); }
  ;

mapping: reference K_MAP reference { $$ = list_make1(NODE(AstMapping, $1, $3)); } ;
mappings: mapping | mappings ',' mapping { $$ = list_concat($1, $3); } ;

stored:
    class_name                  { $$ = NODE(AstStored, .name = $1); }
  | class_name K_UNIT T_STRING  { $$ = NODE(AstStored, .name = $1, .unit = $3); }
  | class_name K_COLUMN name    { $$ = NODE(AstStored, .name = $1, .column = $3); }
  | class_name K_UNIT T_STRING K_COLUMN name
        { $$ = NODE(AstStored, .name = $1, .unit = $3, .column = $5); }
  ;

stored_list: stored { $$ = list_make1($1); } | stored_list ',' stored { $$ = lappend($1, $3); } ;

opt_table:
    %empty  { $$ = NULL; }
  | K_TABLE sql_name opt_column_aliases K_KEY key
        { $$ = NODE(AstTable, .name = $2, .columns = $3, .key = $5); }
  ;

key: name { $$ = list_make1($1); } | '(' names ')' { $$ = $2; } ;

sql_name:
    class_name              { $$ = list_make1($1); }
  | class_name '.' T_NAME   { $$ = list_make2($1, $3); }
  ;

class_body:
    opt_empty               { $$ = new_zeroed(AstStatement); }
  | '(' class_parts ')'     { $$ = $2; }
  ;

class_parts:
    descriptor                  { $$ = STATEMENT(.assignments = $1); }
  | K_PROPERTIES '(' ')'        { $$ = new_zeroed(AstStatement); }
  | K_PROPERTIES '(' members ')'    { $$ = STATEMENT(.members = $3); }
  | class_parts opt_comma descriptor
        { $$ = $1; $$->assignments = list_concat($$->assignments, $3); }
  | class_parts opt_comma K_PROPERTIES '(' ')'  { $$ = $1; }
  | class_parts opt_comma K_PROPERTIES '(' members ')'
        { $$ = $1; $$->members = list_concat($$->members, $5); }
  ;

alteration:
    K_ADD member_list                   { $$ = STATEMENT(.members = $2); }
  | K_DROP reference_list opt_cascade   { $$ = STATEMENT(.names = $2, .cascade = $3); }
  ;

descriptor:
    K_DESCRIPTOR '(' ')'                { $$ = NIL; }
  | K_DESCRIPTOR '(' assignments ')'    { $$ = $3; }
  ;

member:
    reference member_type       { $$ = NODE(AstMember, .name = $1, .type = $2); }
  | member descriptor           { $$ = $1; $$->descriptor = list_concat($$->descriptor, $2); }
  | member K_NOT K_NULL         { $$ = $1; $$->not_null = true; }
  | member K_CHECK '(' expr ')' { $$ = build_member_check($1, $4, @4); }
  | member K_CONDITION          { $$ = $1; $$->is_condition = true; }
  | member K_DEPENDS K_ON '(' references ')'
        { $$ = $1; $$->depends_on = list_concat($$->depends_on, $5); }
  | member K_DERIVED K_AS '(' expr ')'
        { $$ = build_derived($1, @2.start); $$->formula = $5; $$->formula_span = @5; }
  | member K_DERIVED_BY sql_name    { $$ = build_derived($1, @2.start); $$->function = $3; }
  ;

member_type:
    measured_type
  | T_NAME '(' names ')' K_OF measured_type { $$ = build_level_type($1, $3, $6); }
  ;

measured_type:
    type
  | type K_UNIT T_STRING        { $$ = build_measured_type($1, $3, NULL, @3.start); }
  | type K_CURRENCY T_STRING    { $$ = build_measured_type($1, NULL, $3, @3.start); }
  | type K_UNIT T_STRING K_ARRAY
        { $$ = build_measured_type(build_array_type($1, @4.start), $3, NULL, @3.start); }
  | type K_CURRENCY T_STRING K_ARRAY
        { $$ = build_measured_type(build_array_type($1, @4.start), NULL, $3, @3.start); }
  ;

members: member { $$ = list_make1($1); } | members ',' member { $$ = lappend($1, $3); } ;
member_list: members | '(' members ')' { $$ = $2; } ;
reference_list: references | '(' references ')' { $$ = $2; } ;
opt_cascade: %empty { $$ = false; } | K_RESTRICT { $$ = false; } | K_CASCADE { $$ = true; } ;
opt_unique: %empty { $$ = false; } | K_UNIQUE { $$ = true; } ;
opt_empty: %empty | '(' ')' ;
opt_comma: %empty | ',' ;

/* Manipulation */

manipulation:
    K_INSERT K_INTO class_name insert_source opt_conflict
        { $$ = $4; $$->kind = AST_INSERT; $$->target.name = $3; }
  | K_UPDATE class opt_alias K_SET assignments opt_from opt_where
        { $$ = STATEMENT(.kind = AST_UPDATE, .target = $2, .alias = $3, .assignments = $5,
                         .from = $6, .where = $7); }
  | K_DELETE K_FROM class opt_alias opt_using opt_where
        { $$ = STATEMENT(.kind = AST_DELETE, .target = $3, .alias = $4, .from = $5, .where = $6); }
  ;

insert_source:
    query                   { $$ = STATEMENT(.query = $1); }
  | '(' columns ')' query   { $$ = STATEMENT(.columns = $2, .query = $4); }
  | K_DEFAULT_VALUES        { $$ = new_zeroed(AstStatement); }
  ;

opt_conflict: %empty | K_ON { refuse_unsupported(@1.start, "ON CONFLICT"); } ;

column:
    reference           { $$ = build_columns($1, NULL); }
  | reference T_TAGS    { $$ = build_columns($1, $2); }
  | reference '.' name  { $$ = build_column_part($1, $3); }
  | reference '[' expr ']'
        { $$ = NIL; refuse_unsupported(@2.start, "writing one item of a collection"); }
  ;

assignment:
    column '=' value            { $$ = build_assignments($1, $3); }
  | '(' columns ')' '=' value   { $$ = build_assignments($2, $5); }
  ;

columns: column | columns ',' column { $$ = list_concat($1, $3); } ;
assignments: assignment | assignments ',' assignment { $$ = list_concat($1, $3); } ;
value: expr | K_DEFAULT { $$ = build_expr(AST_DEFAULT, @1.start, NIL); } ;
opt_using: %empty { $$ = NIL; } | K_USING from_list { $$ = $2; } ;
opt_returning: %empty { $$ = NIL; } | K_RETURNING targets { $$ = $2; } ;

/* Queries. As in PostgreSQL, a subquery takes all the parentheses that it can. */

query: bare_query | subquery ;
subquery: '(' bare_query ')' { $$ = $2; } | '(' subquery ')' { $$ = $2; } ;
set_operand: simple_query | subquery ;

bare_query:
    simple_query
  | set_operand order_by opt_bounds                 { $$ = build_query(NULL, $1, $2, $3); }
  | set_operand bounds                              { $$ = build_query(NULL, $1, NIL, $2); }
  | with_clause set_operand opt_order_by opt_bounds { $$ = build_query($1, $2, $3, $4); }
  ;

simple_query:
    select_head targets opt_from opt_where opt_group_by opt_having
        { $$ = $1; $$->kind = AST_SELECT; $$->location = @1.start; $$->targets = $2; $$->from = $3;
          $$->where = $4; $$->group_by = $5; $$->having = $6; }
  | K_VALUES rows   { $$ = NODE(AstQuery, .kind = AST_VALUES, .location = @1.start, .rows = $2); }
  | set_operand K_UNION set_all set_operand
        { $$ = build_set_operation(AST_UNION, @2.start, $3, $1, $4); }
  | set_operand K_INTERSECT set_all set_operand
        { $$ = build_set_operation(AST_INTERSECT, @2.start, $3, $1, $4); }
  | set_operand K_EXCEPT set_all set_operand
        { $$ = build_set_operation(AST_EXCEPT, @2.start, $3, $1, $4); }
  ;

select_head:
    K_SELECT opt_all        { $$ = new_zeroed(AstQuery); }
  | K_SELECT K_DISTINCT     { $$ = NODE(AstQuery, .distinct = true); }
  | K_SELECT K_DISTINCT K_ON '(' exprs ')'
        { $$ = NODE(AstQuery, .distinct = true, .distinct_on = $5); }
  ;

with_clause:
    K_WITH with_queries     { $$ = NODE(AstQuery, .location = @1.start, .with = $2); }
  | K_WITH_RECURSIVE with_queries
        { $$ = NODE(AstQuery, .location = @1.start, .with = $2, .recursive = true); }
  ;

with_queries:
    with_query                  { $$ = list_make1($1); }
  | with_queries ',' with_query { $$ = lappend($1, $3); }
  ;

with_query:
    name opt_column_aliases K_AS subquery
        { $$ = NODE(AstWith, .name = $1, .column_aliases = $2, .query = $4); }
  ;

target:
    expr opt_alias  { $$ = NODE(AstTarget, .expr = $1, .alias = $2); }
  | '*'             { $$ = NODE(AstTarget, .expr = build_expr(AST_STAR, @1.start, NIL)); }
  | path '.' '*'
        { $$ = NODE(AstTarget, .expr = build_expr(AST_STAR, @1.start, list_make1($1))); }
  ;

sort_key:
    expr opt_descending { $$ = NODE(AstSortKey, .expr = $1, .descending = $2, .nulls_first = $2); }
  | expr opt_descending K_NULLS_FIRST
        { $$ = NODE(AstSortKey, .expr = $1, .descending = $2, .nulls_first = true); }
  | expr opt_descending K_NULLS_LAST    { $$ = NODE(AstSortKey, .expr = $1, .descending = $2); }
  ;

bounds:
    limit           { $$ = NODE(AstQuery, .limit = $1); }
  | offset          { $$ = NODE(AstQuery, .offset = $1); }
  | limit offset    { $$ = NODE(AstQuery, .limit = $1, .offset = $2); }
  | offset limit    { $$ = NODE(AstQuery, .limit = $2, .offset = $1); }
  ;

limit:
    K_LIMIT expr                    { $$ = $2; }
  | K_LIMIT K_ALL                   { $$ = NULL; }
  | K_FETCH_FIRST term K_ROWS_ONLY  { $$ = $2; }
  | K_FETCH_FIRST K_ROWS_ONLY       { $$ = build_constant(AST_NUMBER, @1.start, "1"); }
  ;

offset: K_OFFSET expr opt_rows { $$ = $2; } ;
opt_rows: %empty | K_ROW | K_ROWS ;
opt_bounds: %empty { $$ = NULL; } | bounds ;
opt_all: %empty | K_ALL ;
set_all: %empty { $$ = false; } | K_DISTINCT { $$ = false; } | K_ALL { $$ = true; } ;
targets: target { $$ = list_make1($1); } | targets ',' target { $$ = lappend($1, $3); } ;
rows: '(' values ')' { $$ = list_make1($2); } | rows ',' '(' values ')' { $$ = lappend($1, $4); } ;
values: value { $$ = list_make1($1); } | values ',' value { $$ = lappend($1, $3); } ;
opt_where: %empty { $$ = NULL; } | K_WHERE expr { $$ = $2; } ;
opt_group_by: %empty { $$ = NIL; } | K_GROUP_BY exprs { $$ = build_grouping($2); } ;
opt_having: %empty { $$ = NULL; } | K_HAVING expr { $$ = $2; } ;
opt_order_by: %empty { $$ = NIL; } | order_by ;
order_by: K_ORDER_BY sort_keys { $$ = $2; } ;
sort_keys: sort_key { $$ = list_make1($1); } | sort_keys ',' sort_key { $$ = lappend($1, $3); } ;
opt_descending: %empty { $$ = false; } | K_ASC { $$ = false; } | K_DESC { $$ = true; } ;

/* FROM */

opt_from: %empty { $$ = NIL; } | K_FROM from_list { $$ = $2; } ;
from_list: from_item { $$ = list_make1($1); } | from_list ',' from_item { $$ = lappend($1, $3); } ;

from_item:
    numbered_source
  | numbered_source alias
        { $$ = $1; $$->alias = $2->alias; $$->column_aliases = $2->column_aliases; }
  | name K_IN numbered_source    { $$ = $3; $$->alias = $1; }
  | joined
  | '(' joined ')' alias    { $$ = $2; refuse_unsupported(@4.start, "an alias for a join"); }
  ;

numbered_source:
    from_source     { $$ = $1; $$->location = @1.start; }
  | from_source K_WITH_ORDINALITY
        { $$ = $1; $$->location = @1.start; $$->with_ordinality = true;
          if ($$->kind != AST_FROM_EXPRESSION)
              refuse_syntax(@2.start, "WITH ORDINALITY follows a collection or a function"); }
  ;

from_source:
    from_path                   { $$ = build_from_path($1); }
  | reference '*'               { $$ = build_from_path(build_name($1)); }
  | K_ONLY reference            { $$ = build_from_path(build_name($2)); $$->source.only = true; }
  | K_ONLY '(' reference ')'    { $$ = build_from_path(build_name($3)); $$->source.only = true; }
  | subquery                    { $$ = NODE(AstFrom, .kind = AST_FROM_QUERY, .query = $1); }
  | K_LATERAL from_source       { $$ = $2; $$->lateral = true; }
  ;

from_path:
    reference           { $$ = build_name($1); }
  | treat
  | from_path suffix    { $$ = build_path($1, $2); }
  ;

joined:
    '(' joined ')'                      { $$ = $2; }
  | from_item K_CROSS_JOIN from_item    { $$ = build_join(AST_JOIN_CROSS, @2.start, $1, $3); }
  | from_item K_NATURAL join_kind from_item
        { $$ = build_join($3, @2.start, $1, $4); $$->natural = true; }
  | from_item join_kind from_item K_ON expr
        { $$ = build_join($2, @2.start, $1, $3); $$->condition = $5; }
  | from_item join_kind from_item K_USING '(' references ')'
        { $$ = build_join($2, @2.start, $1, $3); $$->using_names = $6; }
  ;

join_kind:
    K_JOIN          { $$ = AST_JOIN_INNER; }
  | K_LEFT_JOIN     { $$ = AST_JOIN_LEFT; }
  | K_RIGHT_JOIN    { $$ = AST_JOIN_RIGHT; }
  | K_FULL_JOIN     { $$ = AST_JOIN_FULL; }
  ;

alias:
    K_AS name opt_column_aliases    { $$ = NODE(AstFrom, .alias = $2, .column_aliases = $3); }
  | bare_name opt_column_aliases    { $$ = NODE(AstFrom, .alias = $1, .column_aliases = $2); }
  ;

class:
    reference                   { $$ = (AstClassRef){$1, false}; }
  | reference '*'               { $$ = (AstClassRef){$1, false}; }
  | K_ONLY reference            { $$ = (AstClassRef){$2, true}; }
  | K_ONLY '(' reference ')'    { $$ = (AstClassRef){$3, true}; }
  ;

classes:
    class               { $$ = list_make1(NODE(AstClassRef, $1.name, $1.only)); }
  | classes ',' class   { $$ = lappend($1, NODE(AstClassRef, $3.name, $3.only)); }
  ;

/* Expressions. A term is what binds tighter than BETWEEN, IN and LIKE. */

expr:
    term
  | expr K_OR expr      { $$ = build_junction(AST_OR, @2.start, $1, $3); }
  | expr K_AND expr     { $$ = build_junction(AST_AND, @2.start, $1, $3); }
  | K_NOT expr          { $$ = build_expr(AST_NOT, @1.start, list_make1($2)); }
  | expr comparison expr %prec '='      { $$ = build_infix($2, @2.start, $1, $3); }
  | expr comparison quantifier          { $$ = build_quantified($2, @2.start, $1, $3); }
  | expr K_ISNULL       { $$ = build_test("NULL", @2.start, $1); }
  | expr K_NOTNULL      { $$ = build_negated(true, build_test("NULL", @2.start, $1)); }
  | expr K_IS opt_not truth             { $$ = build_negated($3, build_test($4, @2.start, $1)); }
  | expr K_IS opt_not K_DISTINCT K_FROM expr %prec K_IS
        { $$ = build_negated($3, build_expr(AST_DISTINCT_FROM, @2.start, list_make2($1, $6))); }
  | expr K_IS opt_not K_OF '(' classes ')'
        { $$ = build_negated($3, EXPR(.kind = AST_IS_OF, .location = @2.start,
                                      .args = list_make1($1), .classes = $6)); }
  | expr range_test             { $$ = build_path($1, $2); }
  | expr K_INFIX_NOT range_test { $$ = build_negated(true, build_path($1, $3)); }
  | expr like term opt_escape           { $$ = build_match($2, @2.start, $1, $3, $4); }
  | expr like quantifier                { $$ = build_quantified($2, @2.start, $1, $3); }
  | expr K_SIMILAR_TO term opt_escape   { $$ = build_match("~", @2.start, $1, $3, $4); }
  | expr K_INFIX_NOT K_SIMILAR_TO term opt_escape
        { $$ = build_match("!~", @2.start, $1, $4, $5); }
  ;

range_test:
    K_BETWEEN term K_AND term   { $$ = build_expr(AST_BETWEEN, @1.start, list_make2($2, $4)); }
  | K_IN '(' exprs ')'          { $$ = build_expr(AST_IN_LIST, @1.start, $3); }
  | K_IN subquery   { $$ = build_subquery(AST_QUANTIFIED, @1.start, $2); $$->text = pstrdup("="); }
  ;

term:
    primary
  | term T_OPERATOR term        { $$ = build_infix($2, @2.start, $1, $3); }
  | term T_OPERATOR quantifier  { $$ = build_quantified($2, @2.start, $1, $3); }
  | term '+' term               { $$ = build_infix($2, @2.start, $1, $3); }
  | term '-' term               { $$ = build_infix($2, @2.start, $1, $3); }
  | term '*' term               { $$ = build_infix($2, @2.start, $1, $3); }
  | term '/' term               { $$ = build_infix($2, @2.start, $1, $3); }
  | term '%' term               { $$ = build_infix($2, @2.start, $1, $3); }
  | term '^' term               { $$ = build_infix($2, @2.start, $1, $3); }
  | T_OPERATOR term             { $$ = build_prefix($1, @1.start, $2); }
  | '+' term %prec UNARY        { $$ = build_prefix($1, @1.start, $2); }
  | '-' term %prec UNARY        { $$ = build_prefix($1, @1.start, $2); }
  | term T_TYPECAST type        { $$ = build_cast($1, $3, @2.start); }
  | term K_AT_TIME_ZONE term
        { $$ = build_catalog_call("timezone", @2.start, list_make2($3, $1)); }
  | term K_COLLATE name
        { $$ = build_expr(AST_COLLATE, @2.start, list_make1($1)); $$->name = $3; }
  | term K_UNIT T_STRING
        { $$ = build_expr(AST_UNIT, @3.start, list_make1($1)); $$->text = $3; }
  | term K_CURRENCY T_STRING
        { $$ = build_expr(AST_CURRENCY, @3.start, list_make1($1)); $$->text = $3; }
  | term K_AT '(' context ')'   { $$ = build_path($1, $4); $$->location = @2.start; }
  ;

context:
    reference '=' expr
        { $$ = EXPR(.kind = AST_AT, .names = list_make1($1), .args = list_make1($3)); }
  | context ',' reference '=' expr
        { $$ = $1; $$->names = lappend($$->names, $3); $$->args = lappend($$->args, $5); }
  ;

primary:
    path
  | special_call
  | K_NULL          { $$ = build_expr(AST_NULL, @1.start, NIL); }
  | K_TRUE          { $$ = build_constant(AST_BOOLEAN, @1.start, "true"); }
  | K_FALSE         { $$ = build_constant(AST_BOOLEAN, @1.start, "false"); }
  | T_INTEGER       { $$ = EXPR(.kind = AST_NUMBER, .location = @1.start, .text = $1); }
  | T_DECIMAL       { $$ = EXPR(.kind = AST_NUMBER, .location = @1.start, .text = $1); }
  | T_STRING        { $$ = EXPR(.kind = AST_STRING, .location = @1.start, .text = $1); }
  | T_SQL_VALUE     { $$ = build_constant(AST_SQL_VALUE, @1.start, UPPER($1)); }
  | named_type T_STRING { $$ = build_cast(build_constant(AST_STRING, @2.start, $2), $1, @1.start); }
  | K_EXISTS subquery       { $$ = build_subquery(AST_EXISTS, @1.start, $2); }
  | K_ARRAY subquery        { $$ = build_subquery(AST_ARRAY, @1.start, $2); }
  | K_ARRAY array           { $$ = $2; $$->location = @1.start; }
  | K_ROW_OF '(' exprs ')'  { $$ = build_expr(AST_ROW, @1.start, $3); }
  | '(' expr ',' exprs ')'  { $$ = build_expr(AST_ROW, @1.start, lcons($2, $4)); }
  | K_CASE opt_expr whens opt_else K_END
        { $$ = build_expr(AST_CASE, @1.start, $3); $$->operand = $2; $$->otherwise = $4; }
  ;

path: path_start | path suffix { $$ = build_path($1, $2); } ;

path_start:
    reference               { $$ = build_name($1); }
  | T_ARGUMENT              { $$ = EXPR(.kind = AST_ARGUMENT, .location = @1.start, .number = $1); }
  | '(' expr ')'            { $$ = $2; }
  | subquery %prec UNARY    { $$ = build_subquery(AST_SUBQUERY, @1.start, $1); }
  | K_CAST '(' expr K_AS type ')'   { $$ = build_cast($3, $5, @1.start); }
  | treat
  ;

treat:
    K_TREAT '(' expr K_AS reference ')'
        { $$ = build_expr(AST_TREAT, @1.start, list_make1($3)); $$->name = $5; }
  ;

suffix:
    '.' reference   { $$ = EXPR(.kind = AST_STEP, .location = @2.start, .name = $2); }
  | T_TAGS          { $$ = EXPR(.kind = AST_INDEX, .location = @1.start, .tags = $1); }
  | '[' expr ']'    { $$ = build_expr(AST_INDEX, @1.start, list_make1($2)); }
  | '[' opt_expr ':'    { $$ = $2; refuse_unsupported(@3.start, "an array slice"); }
  | call
  ;

call: aggregate opt_filter opt_window { $$ = $1; $$->filter = $2; $$->window = $3; } ;

aggregate:
    '(' call_arguments ')'  { $$ = $2; $$->location = @1.start; }
  | '(' call_arguments ')' K_WITHIN_GROUP '(' order_by ')'
        { $$ = build_within_group($2, $6, @4.start); $$->location = @1.start; }
  ;

call_arguments:
    %empty                      { $$ = EXPR(.kind = AST_CALL); }
  | '*'                         { $$ = EXPR(.kind = AST_CALL, .star = true); }
  | opt_all exprs opt_order_by  { $$ = EXPR(.kind = AST_CALL, .args = $2, .order = $3); }
  | K_DISTINCT exprs opt_order_by
        { $$ = EXPR(.kind = AST_CALL, .args = $2, .order = $3, .distinct = true); }
  ;

opt_window:
    %empty          { $$ = NULL; }
  | K_OVER name     { $$ = NULL; refuse_unsupported(@2.start, "a named window"); }
  | K_OVER '(' opt_partition opt_order_by opt_frame ')'
        { $$ = NODE(AstWindow, .partition = $3, .order = $4, .frame = $5); }
  ;

opt_frame:
    %empty                  { $$ = NULL; }
  | frame
  | frame T_FRAME_EXCLUSION { $$ = psprintf("%s %s", $1, UPPER($2)); }
  ;

frame:
    frame_unit frame_bound  { $$ = psprintf("%s %s", $1, $2); }
  | frame_unit K_BETWEEN frame_bound K_AND frame_bound
        { $$ = psprintf("%s BETWEEN %s AND %s", $1, $3, $5); }
  ;

frame_bound:
    T_FRAME_BOUND       { $$ = UPPER($1); }
  | term K_PRECEDING    { $$ = build_frame_bound($1, "PRECEDING"); }
  | term K_FOLLOWING    { $$ = build_frame_bound($1, "FOLLOWING"); }
  ;

special_call:
    K_EXTRACT '(' name K_FROM expr ')'
        { $$ = build_catalog_call("extract", @1.start,
                                  list_make2(build_constant(AST_STRING, @3.start, $3->text), $5)); }
  | K_EXTRACT '(' T_STRING K_FROM expr ')'
        { $$ = build_catalog_call("extract", @1.start,
                                  list_make2(build_constant(AST_STRING, @3.start, $3), $5)); }
  | K_POSITION '(' term K_IN term ')'
        { $$ = build_catalog_call("position", @1.start, list_make2($5, $3)); }
  | K_SUBSTRING '(' substring_arguments ')' { $$ = build_catalog_call("substring", @1.start, $3); }
  | trim_side trim_arguments ')'            { $$ = build_catalog_call($1, @1.start, $2); }
  | K_OVERLAY '(' exprs ')'                 { $$ = build_catalog_call("overlay", @1.start, $3); }
  | K_OVERLAY '(' expr K_PLACING expr K_FROM expr ')'
        { $$ = build_catalog_call("overlay", @1.start, list_make3($3, $5, $7)); }
  | K_OVERLAY '(' expr K_PLACING expr K_FROM expr K_FOR expr ')'
        { $$ = build_catalog_call("overlay", @1.start, list_make4($3, $5, $7, $9)); }
  ;

substring_arguments:
    exprs
  | expr K_FROM expr            { $$ = list_make2($1, $3); }
  | expr K_FROM expr K_FOR expr { $$ = list_make3($1, $3, $5); }
  | expr K_FOR expr K_FROM expr { $$ = list_make3($1, $5, $3); }
  | expr K_FOR expr     { $$ = list_make3($1, build_constant(AST_NUMBER, @2.start, "1"), $3); }
  ;

trim_side:
    K_TRIM '('      { $$ = "btrim"; }
  | K_TRIM_BOTH     { $$ = "btrim"; }
  | K_TRIM_LEADING  { $$ = "ltrim"; }
  | K_TRIM_TRAILING { $$ = "rtrim"; }
  ;

quantifier:
    any_or_all subquery     { $$ = EXPR(.kind = AST_QUANTIFIED, .all = $1, .query = $2); }
  | any_or_all '(' expr ')'
        { $$ = EXPR(.kind = AST_QUANTIFIED, .all = $1, .args = list_make1($3)); }
  ;

array:
    '[' ']'         { $$ = build_expr(AST_ARRAY, @1.start, NIL); }
  | '[' exprs ']'   { $$ = build_expr(AST_ARRAY, @1.start, $2); }
  | '[' arrays ']'  { $$ = build_expr(AST_ARRAY, @1.start, $2); }
  ;

whens:
    K_WHEN expr K_THEN expr         { $$ = list_make2($2, $4); }
  | whens K_WHEN expr K_THEN expr   { $$ = lappend(lappend($1, $3), $5); }
  ;

like:
    K_LIKE              { $$ = "~~"; }
  | K_ILIKE             { $$ = "~~*"; }
  | K_INFIX_NOT K_LIKE  { $$ = "!~~"; }
  | K_INFIX_NOT K_ILIKE { $$ = "!~~*"; }
  ;

truth:
    K_NULL      { $$ = "NULL"; }
  | K_TRUE      { $$ = "TRUE"; }
  | K_FALSE     { $$ = "FALSE"; }
  | K_UNKNOWN   { $$ = "UNKNOWN"; }
  ;

comparison: '=' { $$ = $1; } | T_COMPARISON { $$ = $1; } ;
any_or_all: K_ANY { $$ = false; } | K_ALL { $$ = true; } ;
opt_not: %empty { $$ = false; } | K_NOT { $$ = true; } ;
opt_escape: %empty { $$ = NULL; } | K_ESCAPE term { $$ = $2; } ;
opt_expr: %empty { $$ = NULL; } | expr ;
opt_else: %empty { $$ = NULL; } | K_ELSE expr { $$ = $2; } ;
opt_filter: %empty { $$ = NULL; } | K_FILTER '(' K_WHERE expr ')' { $$ = $4; } ;
opt_partition: %empty { $$ = NIL; } | K_PARTITION_BY exprs { $$ = $2; } ;
frame_unit: K_ROWS { $$ = "ROWS"; } | K_RANGE { $$ = "RANGE"; } | K_GROUPS { $$ = "GROUPS"; } ;
trim_arguments: exprs | K_FROM exprs { $$ = $2; } | expr K_FROM exprs { $$ = lappend($3, $1); } ;
exprs: expr { $$ = list_make1($1); } | exprs ',' expr { $$ = lappend($1, $3); } ;
arrays: array { $$ = list_make1($1); } | arrays ',' array { $$ = lappend($1, $3); } ;

/* Types */

type:
    item_type
  | item_type K_ARRAY   { $$ = $1; $$->is_array = true; }
  | item_type '[' ']'   { $$ = $1; $$->is_array = true; }
  ;

item_type:
    T_NAME opt_modifiers            { $$ = build_type(NULL, $1, $2); }
  | T_NAME opt_modifiers time_zone
        { $$ = build_zoned_type(build_type(NULL, $1, $2), $3, @3.start); }
  | T_NAME '.' T_NAME opt_modifiers { $$ = build_type($1, $3, $4); }
  | T_TYPE_PHRASE opt_modifiers     { $$ = build_type(NULL, $1, $2); }
  | K_MULTILINGUAL item_type        { $$ = $2; $$->multilingual = true; $$->location = @1.start; }
  | K_REF '(' reference ')'         { $$ = NODE(AstType, .location = @1.start, .target = $3); }
  | K_ENUM '(' labels ')'
        { $$ = NODE(AstType, .location = @1.start, .is_enum = true, .labels = $3); }
  ;

/* The type of a literal: DATE '2001-02-03'. */
named_type:
    T_NAME              { $$ = build_type(NULL, $1, NIL); }
  | T_NAME time_zone    { $$ = build_zoned_type(build_type(NULL, $1, NIL), $2, @2.start); }
  | T_TYPE_PHRASE       { $$ = build_type(NULL, $1, NIL); }
  ;

modifiers:
    T_INTEGER               { $$ = list_make1_int(build_type_modifier($1, @1.start)); }
  | modifiers ',' T_INTEGER { $$ = lappend_int($1, build_type_modifier($3, @3.start)); }
  ;

opt_modifiers: %empty { $$ = NIL; } | '(' modifiers ')' { $$ = $2; } ;
time_zone: K_WITH_TIME_ZONE { $$ = true; } | K_WITHOUT_TIME_ZONE { $$ = false; } ;
labels: T_STRING { $$ = list_make1($1); } | labels ',' T_STRING { $$ = lappend($1, $3); } ;

/* Names */

/* What may be an alias without AS. */
bare_name:
    T_NAME | K_ADD | K_ALTER | K_ASC | K_CASCADE | K_CREATE | K_DESC | K_DROP | K_ENTITY | K_EXTENT
  | K_FOLLOWING | K_GROUPS | K_INDEX | K_LANGUAGE | K_MULTILINGUAL | K_NAMESPACE | K_NONE | K_OF
  | K_PLACING | K_PRECEDING | K_RANGE | K_RESTRICT | K_ROW | K_ROWS | K_UNDER | K_UNIQUE | K_UNKNOWN
  | K_VIEW | K_DELETE | K_INSERT | K_UPDATE | K_CASEOF | K_COLUMN | K_CONDITION | K_DEPENDS
  | K_DERIVED | K_IMPORTS | K_KEY | K_MAP | K_TABLE
  ;

name: bare_name | K_ESCAPE | K_OVER | K_SET ;
reference: name | T_META | T_ELEMENT ;

/* Where a parenthesis may follow the name of a class: INSERT INTO Position (x, y). */
class_name:
    reference | K_ANY | K_CAST | K_CHECK | K_DESCRIPTOR | K_ENUM | K_EXISTS | K_EXTRACT | K_OVERLAY
  | K_POSITION | K_PROPERTIES | K_REF | K_ROW_OF | K_SUBSTRING | K_TREAT | K_TRIM | K_VALUES
  ;

opt_alias: %empty { $$ = NULL; } | bare_name | K_AS name { $$ = $2; } ;
opt_column_aliases: %empty { $$ = NIL; } | '(' names ')' { $$ = $2; } ;
names: name { $$ = list_make1($1); } | names ',' name { $$ = lappend($1, $3); } ;

references:
    class_name { $$ = list_make1($1); }
  | references ',' class_name { $$ = lappend($1, $3); }
  ;
