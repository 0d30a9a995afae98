/* Runs SPARQL's grammar: turns lexemes into its tokens, and reports what it cannot parse. */
#include "sparql/syntax.h"

#include "base/limits.h"
#include "sparql/gram.h"

static int word_token(const SparqlLexeme *lexeme, const SparqlKeyword **keyword)
{
    *keyword = sparql_keyword(lexeme->text, lexeme->length);
    return *keyword != NULL ? (*keyword)->token : T_INVALID;
}

static void read_value(const SparqlLexeme *lexeme, SPARQL_YYSTYPE *value)
{
    switch (lexeme->token) {
    case T_IRI:
        value->text = pnstrdup(lexeme->text + 1, lexeme->length - 2);
        break;
    case T_PREFIX:
    case T_PREFIXED:
    case T_BLANK:
        value->text = sparql_lexeme_name(lexeme, 0);
        break;
    case T_VARIABLE:
    case T_LANGUAGE:
        value->text = sparql_lexeme_name(lexeme, 1);
        break;
    case T_STRING:
        value->text = sparql_lexeme_string(lexeme);
        break;
    case T_INTEGER:
    case T_NUMBER:
    case T_SIGNED:
    case T_COMPARISON:
        value->text = pnstrdup(lexeme->text, lexeme->length);
        break;
    case T_UNTERMINATED:
        refuse_syntax(lexeme->location, "unterminated quoted string");
    default:
        break;
    }
}

static void track_brackets(SparqlParser *parser, int token)
{
    if (token == ')' || token == ']' || token == '}')
        parser->open_brackets--;
    else if (token == '(' || token == '[' || token == '{')
        parser->open_brackets++;
    if (parser->open_brackets > MAX_NESTING_DEPTH)
        nested_too_deeply(parser->current.location);
}

int sparql_yylex(SPARQL_YYSTYPE *value, int *location, SparqlParser *parser)
{
    const SparqlLexeme *lexeme = &parser->current;

    parser->current = sparql_scanner_next(parser->scanner);
    *location = lexeme->location;
    if (lexeme->token == T_WORD)
        return word_token(lexeme, &value->keyword);
    read_value(lexeme, value);
    track_brackets(parser, lexeme->token);
    return lexeme->token;
}

static int syntax_hint(const SparqlLexeme *lexeme)
{
    if (strcmp(lexeme->text, "<") == 0)
        return errhint("An IRI ends with >, and holds no space and none of <\"{}|^`\\.");
    if (lexeme->token == T_IRI && strstr(lexeme->text, "&&") != NULL)
        return errhint("This reads as an IRI. Put a space after a < that compares.");
    return 0;
}

void sparql_yyerror(const int *location, SparqlParser *parser, const char *message)
{
    const SparqlLexeme *lexeme = &parser->current;

    /* Bison's only other complaint is that its stack is full. */
    if (strcmp(message, "syntax error") != 0)
        nested_too_deeply(lexeme->location);
    if (lexeme->token == SPARQL_YYEOF)
        refuse_syntax(lexeme->location, "syntax error at end of input");
    /* A character that looks like a space is named by its code. */
    if (lexeme->token == T_WORD)
        sparql_lexeme_name(lexeme, 0);

    int shown = pg_mbcliplen(lexeme->text, lexeme->length, MAX_QUOTED_BYTES);

    error_at(lexeme->location, ERRCODE_SYNTAX_ERROR,
             errmsg("syntax error at or near \"%s\"", pnstrdup(lexeme->text, shown)),
             syntax_hint(lexeme));
}

SparqlRequest *sparql_parse(const char *text, const char *default_prefix)
{
    int length = (int)strnlen(text, MAX_STATEMENT_BYTES + 1);

    if (length > MAX_STATEMENT_BYTES)
        error_at(0, ERRCODE_PROGRAM_LIMIT_EXCEEDED, errmsg("request is too long"),
                 errdetail("A request may have at most %d bytes.", MAX_STATEMENT_BYTES),
                 errhint("ontodb.load() takes data of any size."));
    rdf_require_encoding();
    if (GetDatabaseEncoding() != PG_UTF8)
        pg_verify_mbstr(PG_UTF8, text, length, false);

    SparqlParser parser = {.scanner = sparql_scanner_open(text, length),
                           .request = NODE(SparqlRequest, .base = DEFAULT_BASE),
                           .default_prefix = default_prefix,
                           .path_location = NO_LOCATION};

    sparql_yyparse(&parser);
    sparql_scanner_close(parser.scanner);
    return parser.request;
}

bool sparql_is_query(const char *text)
{
    SparqlScanner *scanner = sparql_scanner_open(text, (int)strnlen(text, MAX_STATEMENT_BYTES));
    int token;

    do {
        SparqlLexeme lexeme = sparql_scanner_next(scanner);
        const SparqlKeyword *keyword;

        token = lexeme.token == T_WORD ? word_token(&lexeme, &keyword) : lexeme.token;
    } while (token == K_BASE || token == K_PREFIX || token == T_PREFIX || token == T_IRI);
    sparql_scanner_close(scanner);
    return token == K_SELECT || token == K_ASK || token == K_CONSTRUCT || token == K_DESCRIBE;
}
