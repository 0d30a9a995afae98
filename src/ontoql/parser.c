/* Runs the grammar: turns lexemes into its tokens, and reports what it cannot parse. */
#include "ontoql/parser.h"

#include "base/limits.h"
#include "base/position.h"
#include "mb/pg_wchar.h"
#include "ontoql/build.h"
#include "ontoql/gram.h"
#include "ontoql/keywords.h"
#include "ontoql/lexemes.h"
#include "ontoql/nesting.h"
#include "utils/formatting.h"

enum {
    OPENING_TOKENS = 4 /* enough for CREATE UNIQUE INDEX name */
};

struct TokenReader {
    Scanner *scanner;
    int goal; /* the token that tells the grammar what to parse; 0 once it is given */
    Lexeme first;
    Lexeme current;
    int count;
    int first_token;
    int previous;
    int before_previous;
    int open_brackets;
    bool before_view_query; /* between CREATE VIEW and its AS */
    bool saw_ontoql_word;
};

/* Any word is a name after a dot, and a language tag after SET or USING LANGUAGE. */
static bool expects_any_word(const TokenReader *reader)
{
    return reader->previous == '.' ||
           (reader->previous == K_LANGUAGE &&
            (reader->before_previous == K_SET || reader->before_previous == K_USING_CLAUSE));
}

/* After AS comes a name, but for a view's query and the type of a cast. */
static bool is_name_after_as(const TokenReader *reader, int token)
{
    return reader->previous == K_AS && !reader->before_view_query && token != T_TYPE_PHRASE &&
           token != K_REF && token != K_ENUM && token != K_MULTILINGUAL;
}

/* Only in DELETE may USING be followed by a class, which may be named `language`. */
static int using_token(const TokenReader *reader)
{
    bool is_clause = reader->first_token == K_DELETE
                         ? using_clause_follows(reader->scanner)
                         : lexeme_is_among(scanner_peek(reader->scanner, 0), "namespace language");

    return is_clause ? K_USING_CLAUSE : K_USING;
}

static int word_token(TokenReader *reader, ONTOQL_STYPE *value, AstSpan *span)
{
    Keyword keyword;

    value->name = lexeme_name(&reader->current);
    if (expects_any_word(reader) || !keyword_find(&reader->current, reader->scanner, &keyword) ||
        is_name_after_as(reader, keyword.token))
        return T_NAME;
    if (keyword.token == T_UNSUPPORTED)
        refuse_unsupported(span->start, asc_toupper(keyword.spelling, keyword.length));
    if (keyword.token == T_INTERVAL_FIELD)
        error_at(span->start, ERRCODE_FEATURE_NOT_SUPPORTED,
                 errmsg("a field after an interval is not supported in OntoQL"),
                 errhint("Put the unit in the string: INTERVAL '3 days'."));
    if (keyword.extra_lexemes > 0) {
        for (int i = 0; i < keyword.extra_lexemes; i++)
            span->end = scanner_next(reader->scanner).end;
        value->name->text = pnstrdup(keyword.spelling, keyword.length);
        value->name->end = span->end;
    }
    return keyword.token == K_USING ? using_token(reader) : keyword.token;
}

static int operator_token(const Lexeme *lexeme, ONTOQL_STYPE *value)
{
    if (lexeme_length(lexeme) >= NAMEDATALEN)
        error_at(lexeme->start, ERRCODE_SYNTAX_ERROR, errmsg("operator too long"));
    if (lexeme_is(lexeme, "=>"))
        refuse_unsupported(lexeme->start, "a named argument");
    value->text = lexeme_is(lexeme, "!=") ? pstrdup("<>") : lexeme_text(lexeme);
    if (lexeme_length(lexeme) == 1 && strchr("+-*/%^=", lexeme->text[0]) != NULL)
        return lexeme->text[0];
    return lexeme_is_among(lexeme, "< > <= >= <> !=") ? T_COMPARISON : T_OPERATOR;
}

static int punctuation_token(const Lexeme *lexeme)
{
    if (lexeme_is(lexeme, "::"))
        return T_TYPECAST;
    return strchr("()[],.:", lexeme->text[0]) != NULL ? lexeme->text[0] : T_INVALID;
}

static int read_token(TokenReader *reader, ONTOQL_STYPE *value, AstSpan *span)
{
    const Lexeme *lexeme = &reader->current;

    switch (lexeme->kind) {
    case LEXEME_END:
        return ONTOQL_EOF;
    case LEXEME_WORD:
        return word_token(reader, value, span);
    case LEXEME_QUOTED:
    case LEXEME_HYPHENATED_TAG:
        value->name = lexeme_name(lexeme);
        return T_NAME;
    case LEXEME_META:
        value->name = lexeme_name(lexeme);
        return T_META;
    case LEXEME_PREFIXED:
    case LEXEME_OID:
    case LEXEME_CODE:
        value->name = lexeme_name(lexeme);
        return T_ELEMENT;
    case LEXEME_STRING:
        value->text = lexeme_string(lexeme);
        return T_STRING;
    case LEXEME_OTHER_STRING:
        refuse_unsupported(lexeme->start, "a B, X, N or U& literal");
    case LEXEME_INTEGER:
    case LEXEME_DECIMAL:
        value->text = lexeme_text(lexeme);
        return lexeme->kind == LEXEME_INTEGER ? T_INTEGER : T_DECIMAL;
    case LEXEME_ARGUMENT:
        value->number = lexeme_argument(lexeme);
        return T_ARGUMENT;
    case LEXEME_TAGS:
        value->tags = lexeme_tags(lexeme);
        return T_TAGS;
    case LEXEME_OPERATOR:
        return operator_token(lexeme, value);
    case LEXEME_PUNCTUATION:
        return punctuation_token(lexeme);
    case LEXEME_JUNK:
        break;
    }
    return T_INVALID;
}

/* Parentheses make no node, so the tree's depth does not show them. */
static void track_brackets(TokenReader *reader, int token)
{
    if (token == ')' || token == ']')
        reader->open_brackets--;
    else if (token == '(' || token == '[' || token == K_TRIM_BOTH || token == K_TRIM_LEADING ||
             token == K_TRIM_TRAILING)
        reader->open_brackets++;
    if (reader->open_brackets > MAX_NESTING_DEPTH)
        nested_too_deeply(reader->current.start);
}

static void remember_token(TokenReader *reader, int token)
{
    if (reader->count++ == 0) {
        reader->first = reader->current;
        reader->first_token = token;
    }
    if (reader->previous == K_AS)
        reader->before_view_query = false;
    if (token == K_VIEW && reader->count == 2 && reader->previous == K_CREATE)
        reader->before_view_query = true;
    if (token == T_META || token == K_OF || token == K_EXTENT || token == K_ENTITY ||
        token == K_NAMESPACE || token == K_LANGUAGE)
        reader->saw_ontoql_word = true;
    reader->before_previous = reader->previous;
    reader->previous = token;
}

int ontoql_lex(ONTOQL_STYPE *value, AstSpan *span, TokenReader *reader)
{
    int token = reader->goal;

    if (token != 0) {
        reader->goal = 0;
        return token;
    }
    reader->current = scanner_next(reader->scanner);
    *span = (AstSpan){reader->current.start, reader->current.end};
    token = read_token(reader, value, span);
    track_brackets(reader, token);
    remember_token(reader, token);
    return token;
}

static int syntax_hint(const TokenReader *reader)
{
    static const char sql_commands[] =
        "alter analyze call cluster comment copy create deallocate declare discard do drop execute "
        "explain grant listen lock merge notify prepare refresh reindex reset revoke set show "
        "table truncate vacuum";

    if (reader->count > OPENING_TOKENS || reader->saw_ontoql_word ||
        !lexeme_is_among(&reader->first, sql_commands))
        return 0;
    if (reader->count == 2 && lexeme_is(&reader->current, "class"))
        return errhint("The name of an entity starts with #, as in #Class.");
    return errhint("This looks like plain SQL. Run it outside ontoql(), or after SET NAMESPACE "
                   "NONE.");
}

void ontoql_error(const AstSpan *span, TokenReader *reader, void **result, const char *message)
{
    const Lexeme *lexeme = &reader->current;

    /* Bison's only other complaint is that its stack is full. */
    if (strcmp(message, "syntax error") != 0)
        nested_too_deeply(lexeme->start);
    if (lexeme->kind == LEXEME_END)
        error_at(lexeme->start, ERRCODE_SYNTAX_ERROR, errmsg("syntax error at end of input"),
                 syntax_hint(reader));

    int shown = pg_mbcliplen(lexeme->text, lexeme_length(lexeme), MAX_QUOTED_BYTES);

    error_at(lexeme->start, ERRCODE_SYNTAX_ERROR,
             errmsg("syntax error at or near \"%s\"", pnstrdup(lexeme->text, shown)),
             syntax_hint(reader));
}

static void *parse(int goal, const char *text, int start, int end)
{
    void *result = NULL;

    if (end - start > MAX_STATEMENT_BYTES)
        statement_too_long(start);

    TokenReader reader = {.scanner = scanner_open(text, start, end), .goal = goal};

    ontoql_parse(&reader, &result);
    scanner_close(reader.scanner);
    return result;
}

AstStatement *ontoql_parse_statement(const char *text, int start, int end)
{
    AstStatement *statement = parse(GOAL_STATEMENT, text, start, end);

    check_statement_nesting(statement);
    return statement;
}

AstExpr *ontoql_parse_expression(const char *text, int start, int end)
{
    AstExpr *expr = parse(GOAL_EXPRESSION, text, start, end);

    check_expression_nesting(expr);
    return expr;
}
