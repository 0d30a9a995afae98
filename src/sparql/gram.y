/*
 * The grammar of SPARQL 1.1 Query and Update (section 19.8): queries, updates, patterns, triples,
 * paths, expressions and terms. Templates are read as patterns are, and then refuse any path.
 */
%code top {
#include "sparql/syntax.h"

#define YYMALLOC palloc
#define YYFREE pfree
#define YYLLOC_DEFAULT(whole, parts, count) ((whole) = (parts)[(count) > 0 ? 1 : 0])

#define PATTERN(pattern_kind, at, ...)                                                             \
    NODE(SparqlPattern, .kind = (pattern_kind), .location = (at), __VA_ARGS__)
#define UPDATE(update_kind, name, ...)                                                             \
    NODE(SparqlUpdate, .kind = (update_kind), .command = (name), __VA_ARGS__)
#define UNARY(name, operand, at) syntax_call(name, list_make1(operand), at)
#define BINARY(name, left, right, at) syntax_call(name, list_make2(left, right), at)
}

%code requires {
#include "sparql/syntax.h"

typedef struct SparqlSelectClause {
    bool distinct;
    List *projection;
    int star;
} SparqlSelectClause;

typedef struct SparqlSlice {
    int64 limit;
    int64 offset;
} SparqlSlice;
}

%code provides {
int sparql_yylex(SPARQL_YYSTYPE *value, int *location, SparqlParser *parser);
void sparql_yyerror(const int *location, SparqlParser *parser, const char *message);
}

%code {
/* `query` comes with its solution modifiers. */
static SparqlQuery *with_form(SparqlQuery *query, SparqlForm form, int location,
                              SparqlDataset dataset, SparqlPattern *where)
{
    query->form = form;
    query->location = location;
    query->dataset = dataset;
    query->where = where;
    return query;
}

static SparqlQuery *with_select(SparqlParser *parser, SparqlQuery *query, SparqlSelectClause select)
{
    query->distinct = select.distinct;
    query->projection = select.projection;
    return syntax_finish_query(parser, query, select.star);
}

static SparqlDataset with_graph(SparqlDataset dataset, bool named, SparqlNode *graph)
{
    List **graphs = named ? &dataset.named_graphs : &dataset.default_graphs;

    *graphs = lappend(*graphs, graph);
    return dataset;
}

static SparqlBinding *group_key(SparqlExpr *expr, SparqlNode *variable)
{
    if (variable == NULL && expr->kind == SPARQL_NODE && expr->node->variable != NULL)
        variable = expr->node;
    return NODE(SparqlBinding, .expr = syntax_checked(expr, "GROUP BY"), .variable = variable);
}
}

%require "3.6"
%define api.pure full
%define api.prefix {sparql_yy}
%define api.location.type {int}
%locations
%expect 0
%param {SparqlParser *parser}
%initial-action { @$ = 0; (void)yynerrs; }

%union {
    bool flag;
    int64 count;
    const char *text;
    List *list;
    Term term;
    const SparqlKeyword *keyword;
    SparqlBinding *binding;
    SparqlDataset dataset;
    SparqlExpr *expr;
    SparqlNode *node;
    SparqlOrder *order;
    SparqlPath *path;
    SparqlPattern *pattern;
    SparqlQuery *query;
    SparqlSelectClause select;
    SparqlSlice slice;
    SparqlTarget target;
    SparqlUpdate *update;
    SparqlVerb *verb;
}

%token T_WORD T_INVALID T_UNTERMINATED T_DATATYPE T_OR T_AND
%token <text> T_IRI T_PREFIX T_PREFIXED T_BLANK T_VARIABLE T_LANGUAGE T_STRING T_INTEGER T_NUMBER
              T_SIGNED T_COMPARISON
%token <keyword> T_FUNCTION T_AGGREGATE
%token
    K_A K_ADD K_ALL K_AS K_ASC K_ASK K_BASE K_BIND K_BOUND K_BY K_CLEAR K_CONSTRUCT K_COPY K_COUNT
    K_CREATE K_DATA K_DEFAULT K_DELETE K_DESC K_DESCRIBE K_DISTINCT K_DROP K_EXISTS K_FALSE K_FILTER
    K_FROM K_GRAPH K_GROUP K_GROUP_CONCAT K_HAVING K_IN K_INSERT K_INTO K_LIMIT K_LOAD K_MINUS
    K_MOVE K_NAMED K_NOT K_OFFSET K_OPTIONAL K_ORDER K_PREFIX K_REDUCED K_SELECT K_SEPARATOR
    K_SERVICE K_SILENT K_TO K_TRUE K_UNDEF K_UNION K_USING K_VALUES K_WHERE K_WITH

%type <query> query modifiers
%type <select> select
%type <slice> slice
%type <dataset> from using
%type <binding> selected group_key
%type <order> order_key
%type <update> update operation modify changes
%type <target> graph_ref graph_or_default graphs opt_into
%type <pattern> where opt_where group subselect part values opt_values
%type <list> projection described opt_group_by group_keys opt_having conditions opt_order_by
             order_keys template quads open_quads quad_block graph_quads plain_triples opt_triples
             parts open_parts alternatives variables single_values rows row verbs objects members
             path_choices path_steps negated_links arguments exprs
%type <verb> verb verb_objects
%type <path> path path_choice path_step path_element path_primary link negated_link
%type <expr> expr conjunction comparison sum product signed_product unary primary bracketed
             constraint call built_in exists aggregate
%type <node> variable iri_node variable_or_iri literal constant value simple_node triples_node node
%type <term> string
%type <text> iri iri_ref opt_separator
%type <flag> opt_distinct select_distinct opt_silent opt_named
%type <count> count

%%

request:
      prologue query                        { parser->request->query = $2; }
    | prologue
    | updates
    | updates ';' prologue
    ;

prologue:
      %empty
    | prologue K_BASE iri_ref               { parser->request->base = $3; }
    | prologue K_PREFIX T_PREFIX iri_ref    { syntax_declare_prefix(parser, $3, $4); }
    ;

/* Queries */

query:
      select from where modifiers
        { $$ = with_select(parser, with_form($4, FORM_SELECT, @1, $2, $3), $1); }
    | K_ASK from where modifiers
        { $$ = syntax_finish_query(parser, with_form($4, FORM_ASK, @1, $2, $3), NO_LOCATION); }
    | K_CONSTRUCT template from where modifiers
        { $5->template = syntax_inserted(parser, $2, USE_TEMPLATE);
          $$ = syntax_finish_query(parser, with_form($5, FORM_CONSTRUCT, @1, $3, $4), NO_LOCATION); }
    | K_CONSTRUCT from K_WHERE template modifiers
        { $5->template = $4;
          $$ = with_form($5, FORM_CONSTRUCT, @1, $2, syntax_template_group(parser, $4, @4));
          syntax_finish_query(parser, $$, NO_LOCATION); }
    | K_DESCRIBE described from opt_where modifiers
        { $5->described = $2;
          $$ = syntax_finish_query(parser, with_form($5, FORM_DESCRIBE, @1, $3, $4), NO_LOCATION); }
    | K_DESCRIBE '*' from opt_where modifiers
        { $$ = syntax_finish_query(parser, with_form($5, FORM_DESCRIBE, @1, $3, $4), @2); }
    ;

subselect: select where modifiers
        { with_form($3, FORM_SELECT, @1, (SparqlDataset){0}, $2);
          $$ = PATTERN(PATTERN_SELECT, @1, .query = with_select(parser, $3, $1)); }
    ;

select:
      K_SELECT select_distinct projection   { $$ = (SparqlSelectClause){$2, $3, NO_LOCATION}; }
    | K_SELECT select_distinct '*'          { $$ = (SparqlSelectClause){$2, NIL, @3}; }
    ;

select_distinct: opt_distinct | K_REDUCED { $$ = false; } ;
opt_distinct: %empty { $$ = false; } | K_DISTINCT { $$ = true; } ;
projection: selected { $$ = list_make1($1); } | projection selected { $$ = lappend($1, $2); } ;

selected:
      variable                              { $$ = NODE(SparqlBinding, .variable = $1); }
    | '(' expr K_AS variable ')'
        { $$ = NODE(SparqlBinding, .expr = syntax_checked($2, NULL), .variable = $4); }
    ;

described:
      variable_or_iri                       { $$ = list_make1($1); }
    | described variable_or_iri             { $$ = lappend($1, $2); }
    ;

template: '{' plain_triples '}' { $$ = $2; } ;

from:
      %empty                                { $$ = (SparqlDataset){0}; }
    | from K_FROM opt_named iri_node        { $$ = with_graph($1, $3, $4); }
    ;

opt_named: %empty { $$ = false; } | K_NAMED { $$ = true; } ;
where: group | K_WHERE group { $$ = $2; } ;
opt_where: where | %empty { $$ = syntax_group(parser, NIL, @$); } ;

modifiers: opt_group_by opt_having opt_order_by slice opt_values
        { $$ = NODE(SparqlQuery, .group_by = $1, .having = $2, .order = $3, .limit = $4.limit,
                    .offset = $4.offset, .values = $5); }
    ;

opt_group_by: %empty { $$ = NIL; } | K_GROUP K_BY group_keys { $$ = $3; } ;
group_keys: group_key { $$ = list_make1($1); } | group_keys group_key { $$ = lappend($1, $2); } ;

group_key:
      constraint                            { $$ = group_key($1, NULL); }
    | variable                              { $$ = group_key(syntax_node_expr($1), $1); }
    | '(' expr K_AS variable ')'            { $$ = group_key($2, $4); }
    ;

opt_having: %empty { $$ = NIL; } | K_HAVING conditions { $$ = $2; } ;

conditions:
      constraint                            { $$ = list_make1(syntax_checked($1, NULL)); }
    | conditions constraint                 { $$ = lappend($1, syntax_checked($2, NULL)); }
    ;

opt_order_by: %empty { $$ = NIL; } | K_ORDER K_BY order_keys { $$ = $3; } ;
order_keys: order_key { $$ = list_make1($1); } | order_keys order_key { $$ = lappend($1, $2); } ;

order_key:
      variable                  { $$ = NODE(SparqlOrder, syntax_node_expr($1), false); }
    | constraint                { $$ = NODE(SparqlOrder, syntax_checked($1, NULL), false); }
    | K_ASC bracketed           { $$ = NODE(SparqlOrder, syntax_checked($2, NULL), false); }
    | K_DESC bracketed          { $$ = NODE(SparqlOrder, syntax_checked($2, NULL), true); }
    ;

slice:
      %empty                                { $$ = (SparqlSlice){-1, 0}; }
    | K_LIMIT count                         { $$ = (SparqlSlice){$2, 0}; }
    | K_OFFSET count                        { $$ = (SparqlSlice){-1, $2}; }
    | K_LIMIT count K_OFFSET count          { $$ = (SparqlSlice){$2, $4}; }
    | K_OFFSET count K_LIMIT count          { $$ = (SparqlSlice){$4, $2}; }
    ;

/* No result is this long, and a limit and an offset can still be added. */
count: T_INTEGER { $$ = strtoi64($1, NULL, 10); $$ = Min($$, PG_INT64_MAX / 2); } ;

opt_values: %empty { $$ = NULL; } | values ;

/* Updates */

updates:
      prologue update                       { parser->request->updates = list_make1($2); }
    | updates ';' prologue update
        { parser->request->updates = lappend(parser->request->updates, $4); }
    ;

update: operation { $$ = $1; $$->location = @1; $$->base = parser->request->base; } ;

operation:
      K_LOAD opt_silent iri opt_into
        { $$ = UPDATE(UPDATE_LOAD, "LOAD", .silent = $2, .source = {TARGET_GRAPH, $3},
                      .target = $4); }
    | K_CLEAR opt_silent graphs
        { $$ = UPDATE(UPDATE_CLEAR, "CLEAR", .silent = $2, .target = $3); }
    | K_DROP opt_silent graphs
        { $$ = UPDATE(UPDATE_DROP, "DROP", .silent = $2, .target = $3); }
    | K_CREATE opt_silent graph_ref
        { $$ = UPDATE(UPDATE_CREATE, "CREATE", .silent = $2, .target = $3); }
    | K_ADD opt_silent graph_or_default K_TO graph_or_default
        { $$ = UPDATE(UPDATE_ADD, "ADD", .silent = $2, .source = $3, .target = $5); }
    | K_MOVE opt_silent graph_or_default K_TO graph_or_default
        { $$ = UPDATE(UPDATE_MOVE, "MOVE", .silent = $2, .source = $3, .target = $5); }
    | K_COPY opt_silent graph_or_default K_TO graph_or_default
        { $$ = UPDATE(UPDATE_COPY, "COPY", .silent = $2, .source = $3, .target = $5); }
    | K_INSERT K_DATA quad_block
        { $$ = UPDATE(UPDATE_DATA, "INSERT DATA",
                      .inserted = syntax_inserted(parser, $3, USE_DATA)); }
    | K_DELETE K_DATA quad_block
        { $$ = UPDATE(UPDATE_DATA, "DELETE DATA", .deleted = syntax_deleted($3, USE_DATA)); }
    | K_DELETE K_WHERE quad_block
        { $$ = UPDATE(UPDATE_MODIFY, "DELETE WHERE", .deleted = syntax_deleted($3, USE_TEMPLATE));
          $$->where = syntax_template_group(parser, $3, @3); }
    | modify
    | K_WITH iri_node modify                { $$ = $3; $$->with = $2; }
    ;

modify: changes using K_WHERE group { $$ = $1; $$->dataset = $2; $$->where = $4; } ;

changes:
      K_DELETE quad_block
        { $$ = UPDATE(UPDATE_MODIFY, "DELETE", .deleted = syntax_deleted($2, USE_TEMPLATE)); }
    | K_INSERT quad_block
        { $$ = UPDATE(UPDATE_MODIFY, "INSERT",
                      .inserted = syntax_inserted(parser, $2, USE_TEMPLATE)); }
    | K_DELETE quad_block K_INSERT quad_block
        { $$ = UPDATE(UPDATE_MODIFY, "DELETE/INSERT", .deleted = syntax_deleted($2, USE_TEMPLATE),
                      .inserted = syntax_inserted(parser, $4, USE_TEMPLATE)); }
    ;

using:
      %empty                                { $$ = (SparqlDataset){0}; }
    | using K_USING opt_named iri_node      { $$ = with_graph($1, $3, $4); }
    ;

opt_silent: %empty { $$ = false; } | K_SILENT { $$ = true; } ;
opt_into: %empty { $$ = (SparqlTarget){TARGET_DEFAULT, NULL}; } | K_INTO graph_ref { $$ = $2; } ;
graph_ref: K_GRAPH iri { $$ = (SparqlTarget){TARGET_GRAPH, $2}; } ;

graph_or_default:
      graph_ref
    | iri                                   { $$ = (SparqlTarget){TARGET_GRAPH, $1}; }
    | K_DEFAULT                             { $$ = (SparqlTarget){TARGET_DEFAULT, NULL}; }
    ;

graphs:
      graph_ref
    | K_DEFAULT                             { $$ = (SparqlTarget){TARGET_DEFAULT, NULL}; }
    | K_NAMED                               { $$ = (SparqlTarget){TARGET_NAMED, NULL}; }
    | K_ALL                                 { $$ = (SparqlTarget){TARGET_ALL, NULL}; }
    ;

quad_block: '{' quads '}' { $$ = $2; } ;
quads: open_quads plain_triples { $$ = list_concat($1, $2); } ;
open_quads: %empty { $$ = NIL; } | quads graph_quads opt_dot { $$ = list_concat($1, $2); } ;
graph_quads: K_GRAPH variable_or_iri template { $$ = syntax_in_graph($3, $2); } ;
opt_dot: %empty | '.' ;

/* Patterns */

group:
      '{' parts '}'                         { $$ = syntax_group(parser, $2, @1); }
    | '{' subselect '}'                     { $$ = syntax_group(parser, list_make1($2), @1); }
    ;

parts: open_parts opt_triples
        { $$ = $2 != NIL ? lappend($1, PATTERN(PATTERN_TRIPLES, @2, .triples = $2)) : $1; }
    ;

open_parts: %empty { $$ = NIL; } | parts part opt_dot { $$ = lappend($1, $2); } ;

part:
      alternatives
        { $$ = list_length($1) > 1 ? PATTERN(PATTERN_UNION, @1, .parts = $1) : linitial($1); }
    | K_OPTIONAL group                      { $$ = PATTERN(PATTERN_OPTIONAL, @1, .group = $2); }
    | K_MINUS group                         { $$ = PATTERN(PATTERN_MINUS, @1, .group = $2); }
    | K_GRAPH variable_or_iri group
        { $$ = PATTERN(PATTERN_GRAPH, @1, .node = $2, .group = $3); }
    | K_SERVICE opt_silent variable_or_iri group
        { (void)$2; $$ = PATTERN(PATTERN_SERVICE, @1, .node = $3, .group = $4); }
    | K_FILTER constraint
        { $$ = PATTERN(PATTERN_FILTER, @1, .expr = syntax_checked($2, "FILTER")); }
    | K_BIND '(' expr K_AS variable ')'
        { $$ = PATTERN(PATTERN_BIND, @1, .expr = syntax_checked($3, "BIND"), .node = $5); }
    | values
    ;

alternatives:
      group                                 { $$ = list_make1($1); }
    | alternatives K_UNION group            { $$ = lappend($1, $3); }
    ;

values:
      K_VALUES variable '{' single_values '}'
        { $$ = syntax_values(parser, list_make1($2), $4, @1); }
    | K_VALUES '(' variables ')' '{' rows '}'
        { $$ = syntax_values(parser, $3, $6, @1); }
    ;

variables: %empty { $$ = NIL; } | variables variable { $$ = lappend($1, $2); } ;
single_values: %empty { $$ = NIL; } | single_values value { $$ = lappend($1, list_make1($2)); } ;
rows: %empty { $$ = NIL; } | rows '(' row ')' { $$ = lappend($1, $3); } ;
row: %empty { $$ = NIL; } | row value { $$ = lappend($1, $2); } ;
value: constant | K_UNDEF { $$ = syntax_term(parser, (Term){0}, @1); } ;

/* Triples. They gather in the parser until their block ends. */

opt_triples: %empty { $$ = NIL; } | triples opt_dot { $$ = syntax_take_triples(parser, true); } ;
plain_triples: %empty { $$ = NIL; } | triples opt_dot { $$ = syntax_take_triples(parser, false); } ;
triples: same_subject | triples '.' same_subject ;

same_subject:
      node verbs                            { syntax_describe(parser, $1, $2); list_free($2); }
    | triples_node                          { (void)$1; }
    ;

verbs:
      verb_objects                          { $$ = list_make1($1); }
    | verbs ';' verb_objects                { $$ = lappend($1, $3); }
    | verbs ';'
    ;

verb_objects: verb objects { $$ = $1; $$->objects = $2; } ;

verb:
      variable                              { $$ = NODE(SparqlVerb, .predicate = $1); }
    | path                                  { $$ = syntax_verb(parser, $1, @1); }
    ;

objects: node { $$ = list_make1($1); } | objects ',' node { $$ = lappend($1, $3); } ;
node: simple_node | triples_node ;

triples_node:
      '[' verbs ']'         { $$ = syntax_describe(parser, syntax_new_blank(parser, @1), $2); }
    | '(' members ')'       { $$ = syntax_collection(parser, $2, @1); }
    ;

members: node { $$ = list_make1($1); } | members node { $$ = lappend($1, $2); } ;

simple_node:
      variable
    | constant
    | T_BLANK                               { $$ = syntax_term(parser, term_blank($1), @1); }
    | '[' ']'                               { $$ = syntax_new_blank(parser, @1); }
    | '(' ')'                               { $$ = syntax_term(parser, term_iri(RDF_NS "nil"), @1); }
    ;

/* Paths */

path: path_choices { $$ = syntax_path_of_several(PATH_ALTERNATIVE, $1); } ;

path_choices:
      path_choice                           { $$ = list_make1($1); }
    | path_choices '|' path_choice          { $$ = lappend($1, $3); }
    ;

path_choice: path_steps { $$ = syntax_path_of_several(PATH_SEQUENCE, $1); } ;
path_steps: path_step { $$ = list_make1($1); } | path_steps '/' path_step { $$ = lappend($1, $3); } ;
path_step: path_element | '^' path_element { $$ = syntax_path(PATH_INVERSE, list_make1($2)); } ;

path_element:
      path_primary
    | path_primary '?'                      { $$ = syntax_path(PATH_ZERO_OR_ONE, list_make1($1)); }
    | path_primary '*'                      { $$ = syntax_path(PATH_ZERO_OR_MORE, list_make1($1)); }
    | path_primary '+'                      { $$ = syntax_path(PATH_ONE_OR_MORE, list_make1($1)); }
    ;

path_primary:
      link
    | '(' path ')'                          { $$ = $2; parser->path_location = @1; }
    | '!' negated_link                      { $$ = syntax_path(PATH_NEGATED, list_make1($2)); }
    | '!' '(' negated_links ')'             { $$ = syntax_path(PATH_NEGATED, $3); }
    | '!' '(' ')'                           { $$ = syntax_path(PATH_NEGATED, NIL); }
    ;

negated_links:
      negated_link                          { $$ = list_make1($1); }
    | negated_links '|' negated_link        { $$ = lappend($1, $3); }
    ;

negated_link: link | '^' link { $$ = syntax_path(PATH_INVERSE, list_make1($2)); } ;

link:
      iri                       { $$ = NODE(SparqlPath, .kind = PATH_LINK, .iri = $1); }
    | K_A                       { $$ = NODE(SparqlPath, .kind = PATH_LINK, .iri = RDF_NS "type"); }
    ;

/* Expressions */

expr: conjunction | expr T_OR conjunction { $$ = syntax_junction("||", $1, $3, @2); } ;
conjunction: comparison | conjunction T_AND comparison { $$ = syntax_junction("&&", $1, $3, @2); } ;

comparison:
      sum
    | sum '=' sum               { $$ = BINARY("=", $1, $3, @2); }
    | sum T_COMPARISON sum      { $$ = BINARY($2, $1, $3, @2); }
    | sum K_IN arguments        { $$ = syntax_call("IN", lcons($1, $3), @2); }
    | sum K_NOT K_IN arguments  { $$ = UNARY("!", syntax_call("IN", lcons($1, $4), @3), @2); }
    ;

sum:
      product
    | sum '+' product                       { $$ = BINARY("+", $1, $3, @2); }
    | sum '-' product                       { $$ = BINARY("-", $1, $3, @2); }
    | sum signed_product                    { $$ = BINARY("+", $1, $2, @2); }
    ;

/* The scanner takes the operator of ?x-1 for a sign. */
signed_product:
      T_SIGNED                  { $$ = syntax_node_expr(syntax_number(parser, $1, @1)); }
    | signed_product '*' unary              { $$ = BINARY("*", $1, $3, @2); }
    | signed_product '/' unary              { $$ = BINARY("/", $1, $3, @2); }
    ;

product:
      unary
    | product '*' unary                     { $$ = BINARY("*", $1, $3, @2); }
    | product '/' unary                     { $$ = BINARY("/", $1, $3, @2); }
    ;

unary:
      primary
    | '!' primary                           { $$ = UNARY("!", $2, @1); }
    | '+' primary                           { $$ = UNARY("+", $2, @1); }
    | '-' primary                           { $$ = UNARY("-", $2, @1); }
    ;

primary:
      constraint
    | constant                              { $$ = syntax_node_expr($1); }
    | variable                              { $$ = syntax_node_expr($1); }
    ;

constraint: bracketed | built_in | call ;
bracketed: '(' expr ')' { $$ = $2; } ;

call:
      iri arguments                         { $$ = syntax_call($1, $2, @1); }
    | iri '(' K_DISTINCT exprs ')'          { $$ = syntax_call($1, $4, @1); $$->distinct = true; }
    ;

arguments: '(' ')' { $$ = NIL; } | '(' exprs ')' { $$ = $2; } ;
exprs: expr { $$ = list_make1($1); } | exprs ',' expr { $$ = lappend($1, $3); } ;

built_in:
      T_FUNCTION arguments                  { $$ = syntax_built_in($1, $2, @1); }
    | K_BOUND '(' variable ')'              { $$ = UNARY("BOUND", syntax_node_expr($3), @1); }
    | exists
    | K_NOT exists                          { $$ = UNARY("!", $2, @1); }
    | aggregate
    ;

exists: K_EXISTS group
        { $$ = NODE(SparqlExpr, .kind = SPARQL_EXISTS, .location = @1, .pattern = $2); }
    ;

aggregate:
      K_COUNT '(' opt_distinct '*' ')'      { $$ = syntax_aggregate("COUNT", $3, NULL, @1); }
    | K_COUNT '(' opt_distinct expr ')'     { $$ = syntax_aggregate("COUNT", $3, $4, @1); }
    | T_AGGREGATE '(' opt_distinct expr ')' { $$ = syntax_aggregate($1->word, $3, $4, @1); }
    | K_GROUP_CONCAT '(' opt_distinct expr opt_separator ')'
        { $$ = syntax_aggregate("GROUP_CONCAT", $3, $4, @1); $$->separator = $5; }
    ;

opt_separator: %empty { $$ = " "; } | ';' K_SEPARATOR '=' T_STRING { $$ = $4; } ;

/* Terms */

variable: T_VARIABLE { $$ = syntax_variable(parser, $1, @1); } ;
variable_or_iri: variable | iri_node ;
constant: iri_node | literal ;

literal:
      string        { $$ = syntax_term(parser, $1, @1); }
    | T_INTEGER     { $$ = syntax_number(parser, $1, @1); }
    | T_NUMBER      { $$ = syntax_number(parser, $1, @1); }
    | T_SIGNED      { $$ = syntax_number(parser, $1, @1); }
    | K_TRUE        { $$ = syntax_term(parser, term_literal("true", XSD_NS "boolean", NULL), @1); }
    | K_FALSE       { $$ = syntax_term(parser, term_literal("false", XSD_NS "boolean", NULL), @1); }
    ;

string:
      T_STRING                              { $$ = term_literal($1, NULL, NULL); }
    | T_STRING T_LANGUAGE                   { $$ = term_literal($1, NULL, $2); }
    | T_STRING T_DATATYPE iri               { $$ = term_literal($1, $3, NULL); }
    ;

iri_node: iri { $$ = syntax_term(parser, term_iri($1), @1); } ;

iri:
      iri_ref
    | T_PREFIXED                            { $$ = syntax_expand(parser, $1, @1); }
    | T_PREFIX                              { $$ = syntax_expand(parser, $1, @1); }
    ;

iri_ref: T_IRI { $$ = syntax_resolve(parser, $1, @1); } ;
