/* Splits a script into statements, and tells OntoQL's own from those that may be plain SQL. */
#include "ontoql/parser.h"

#include "base/limits.h"
#include "base/position.h"
#include "mb/pg_wchar.h"
#include "ontoql/scanner.h"

static const char byte_order_mark[] = "\xEF\xBB\xBF";

typedef struct Splitter {
    Scanner *scanner;
    Lexeme first;
    Lexeme previous;
    int seen; /* lexemes before the current one */
    int open_parentheses;
    int open_blocks; /* BEGIN ATOMIC, and each CASE in it */
    bool is_ontoql;
} Splitter;

void statement_too_long(int location)
{
    error_at(location, ERRCODE_PROGRAM_LIMIT_EXCEEDED, errmsg("statement is too long"),
             errdetail("A statement may have at most %d bytes.", MAX_STATEMENT_BYTES),
             errhint("A script may be of any length: split the statement into several."));
}

bool using_clause_follows(Scanner *scanner)
{
    if (lexeme_is(scanner_peek(scanner, 0), "namespace"))
        return scanner_peek(scanner, 1)->kind == LEXEME_STRING ||
               lexeme_is(scanner_peek(scanner, 2), "=");
    if (!lexeme_is(scanner_peek(scanner, 0), "language"))
        return false;

    LexemeKind tag = scanner_peek(scanner, 1)->kind;

    if (tag != LEXEME_WORD && tag != LEXEME_QUOTED)
        return tag == LEXEME_STRING || tag == LEXEME_HYPHENATED_TAG;
    return scanner_peek(scanner, 2)->kind == LEXEME_END ||
           lexeme_is_among(scanner_peek(scanner, 2), "; using");
}

/* After an operand, as in a #b, the # is SQL's exclusive or. */
static bool expects_operand(const Lexeme *previous)
{
    if (previous->kind == LEXEME_WORD)
        return lexeme_is_among(previous, "select distinct all from join into update create alter "
                                         "drop entity in only set where having on by and or not "
                                         "when then else returning");
    return previous->kind == LEXEME_OPERATOR || lexeme_is_among(previous, "( [ , .");
}

static bool opens_ontoql_statement(const Splitter *splitter, const Lexeme *second)
{
    if (lexeme_is(&splitter->first, "set"))
        return lexeme_is_among(second, "namespace language") &&
               !lexeme_is(scanner_peek(splitter->scanner, 0), ".");
    return lexeme_is_among(&splitter->first, "create alter drop") &&
           lexeme_is_among(second, "extent view") &&
           lexeme_is(scanner_peek(splitter->scanner, 0), "of");
}

static bool belongs_to_ontoql(const Splitter *splitter, const Lexeme *lexeme)
{
    switch (lexeme->kind) {
    case LEXEME_META:
        return expects_operand(&splitter->previous);
    case LEXEME_OID:
        return true;
    case LEXEME_PREFIXED:
    case LEXEME_CODE:
        return lexeme_is_among(&splitter->previous, "from into update join only");
    case LEXEME_WORD:
        if (splitter->seen == 1 && opens_ontoql_statement(splitter, lexeme))
            return true;
        return lexeme_is(lexeme, "using") && using_clause_follows(splitter->scanner);
    default:
        return false;
    }
}

/* SQL has semicolons inside a statement only in CREATE RULE and in the body of a function. */
static void track_nesting(Splitter *splitter, const Lexeme *lexeme)
{
    if (lexeme_is(lexeme, "("))
        splitter->open_parentheses++;
    else if (lexeme_is(lexeme, ")"))
        splitter->open_parentheses--;
    else if (lexeme_is(lexeme, "atomic") && lexeme_is(&splitter->previous, "begin"))
        splitter->open_blocks++;
    else if (splitter->open_blocks > 0 && !lexeme_is_among(&splitter->previous, ". as"))
        splitter->open_blocks += lexeme_is(lexeme, "case") - lexeme_is(lexeme, "end");
}

static bool ends_statement(const Splitter *splitter, const Lexeme *lexeme)
{
    if (lexeme->kind == LEXEME_END)
        return true;
    return lexeme_is(lexeme, ";") &&
           (splitter->is_ontoql || (splitter->open_parentheses <= 0 && splitter->open_blocks == 0));
}

static bool has_byte_order_mark(const Lexeme *lexeme)
{
    return (GetDatabaseEncoding() == PG_UTF8 || GetDatabaseEncoding() == PG_SQL_ASCII) &&
           lexeme_length(lexeme) >= (int)strlen(byte_order_mark) &&
           strncmp(lexeme->text, byte_order_mark, strlen(byte_order_mark)) == 0;
}

/* A mark may open any statement, as it does where files were joined. */
static Scanner *open_at_statement(const char *text, int length, int offset)
{
    Scanner *scanner = scanner_open(text, offset, length);

    for (;;) {
        Lexeme next = *scanner_peek(scanner, 0);

        if (lexeme_is(&next, ";")) {
            scanner_next(scanner);
        } else if (has_byte_order_mark(&next)) {
            scanner_close(scanner);
            scanner = scanner_open(text, next.start + (int)strlen(byte_order_mark), length);
        } else {
            return scanner;
        }
    }
}

bool ontoql_next_statement(const char *text, int length, int *offset, StatementSpan *span)
{
    Splitter splitter = {.scanner = open_at_statement(text, length, *offset)};
    Lexeme lexeme = scanner_next(splitter.scanner);
    bool may_nest = lexeme_is(&lexeme, "create");

    splitter.first = lexeme;
    while (!ends_statement(&splitter, &lexeme)) {
        if (lexeme.end - splitter.first.start > MAX_STATEMENT_BYTES)
            statement_too_long(splitter.first.start);
        if (!splitter.is_ontoql)
            splitter.is_ontoql = belongs_to_ontoql(&splitter, &lexeme);
        if (may_nest)
            track_nesting(&splitter, &lexeme);
        splitter.previous = lexeme;
        splitter.seen++;
        lexeme = scanner_next(splitter.scanner);
    }
    scanner_close(splitter.scanner);

    *offset = lexeme.end;
    *span = (StatementSpan){splitter.first.start, splitter.previous.end, splitter.is_ontoql};
    return splitter.seen > 0;
}
