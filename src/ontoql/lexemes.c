/* Decodes names, strings, language tags and argument numbers. The scanner has checked their shape.
 */
#include "ontoql/lexemes.h"

#include "base/limits.h"
#include "base/position.h"
#include "base/unicode.h"
#include "common/keywords.h"
#include "parser/scanner.h"

char *lexeme_text(const Lexeme *lexeme)
{
    return pnstrdup(lexeme->text, lexeme_length(lexeme));
}

/* PostgreSQL's scanner knows the escapes, and checks the encoding of what they make. */
static char *decode_with_postgres(const Lexeme *lexeme)
{
    core_yy_extra_type extra;
    core_YYSTYPE value;
    int location;

    point_at(lexeme->start);
    core_yyscan_t scanner =
        scanner_init(lexeme_text(lexeme), &extra, &ScanKeywords, ScanKeywordTokens);

    extra.standard_conforming_strings = true;
    extra.escape_string_warning = false;
    core_yylex(&value, &location, scanner);
    scanner_finish(scanner);
    return value.str;
}

char *lexeme_string(const Lexeme *lexeme)
{
    const char *text = lexeme->text;
    int length = lexeme_length(lexeme);

    if (text[0] == '$') {
        int delimiter = (int)strcspn(text + 1, "$") + 2;

        return pnstrdup(text + delimiter, length - 2 * delimiter);
    }
    if (text[0] == '\'' && memchr(text + 1, '\'', length - 2) == NULL)
        return pnstrdup(text + 1, length - 2);
    return decode_with_postgres(lexeme);
}

/* Reads a word or a quoted identifier at *position, and moves past it. */
static char *read_identifier(const Lexeme *lexeme, int *position)
{
    const char *text = lexeme->text;
    int end = lexeme_length(lexeme);
    int at = *position;
    int length = 0;
    char *identifier = palloc(end - at + 1);

    if (text[at] != '"') {
        while (at < end && text[at] != ':')
            identifier[length++] = text[at++];
    } else {
        for (at++; text[at] != '"' || (at + 1 < end && text[at + 1] == '"'); at++) {
            identifier[length++] = text[at];
            if (text[at] == '"')
                at++;
        }
        at++;
    }
    if (length == 0)
        error_at(lexeme->start + *position, ERRCODE_SYNTAX_ERROR,
                 errmsg("zero-length delimited identifier"));
    identifier[length] = '\0';
    *position = at;
    return text_nfc(identifier);
}

static ElementId read_oid(const Lexeme *lexeme, const char *text)
{
    errno = 0;
    ElementId id = strtoi64(text + 1, NULL, 10);

    if (errno != 0)
        error_at(lexeme->start, ERRCODE_NUMERIC_VALUE_OUT_OF_RANGE,
                 errmsg("oid \"%s\" is out of range", text));
    return id;
}

OntoName *lexeme_name(const Lexeme *lexeme)
{
    OntoName *name = new_zeroed(OntoName);
    int position = 0;

    name->location = lexeme->start;
    name->end = lexeme->end;
    switch (lexeme->kind) {
    case LEXEME_OID:
        name->form = NAME_OID;
        name->text = lexeme_text(lexeme);
        name->id = read_oid(lexeme, name->text);
        return name;
    case LEXEME_META:
    case LEXEME_CODE:
        name->form = lexeme->kind == LEXEME_META ? NAME_META : NAME_CODE;
        position++;
        break;
    case LEXEME_PREFIXED:
        name->prefix = read_identifier(lexeme, &position);
        position++;
        break;
    default:
        break;
    }
    name->quoted = lexeme->text[position] == '"';
    name->text = read_identifier(lexeme, &position);
    return name;
}

AstTags *lexeme_tags(const Lexeme *lexeme)
{
    static const char separators[] = "[],'\" \t\n\r\f\v";
    AstTags *tags = new_zeroed(AstTags);
    char *rest = NULL;

    tags->start = lexeme->start + 1;
    tags->end = lexeme->end - 1;
    for (char *tag = strtok_r(lexeme_text(lexeme), separators, &rest); tag != NULL;
         tag = strtok_r(NULL, separators, &rest))
        tags->tags = lappend(tags->tags, tag);
    return tags;
}

int lexeme_argument(const Lexeme *lexeme)
{
    long number = strtol(lexeme_text(lexeme) + 1, NULL, 10);

    if (number == 0)
        error_at(lexeme->start, ERRCODE_UNDEFINED_PARAMETER, errmsg("there is no argument $0"),
                 errhint("Arguments are numbered from $1."));
    if (number > MAX_ARGUMENTS)
        error_at(lexeme->start, ERRCODE_TOO_MANY_ARGUMENTS,
                 errmsg("a statement may have at most %d arguments", MAX_ARGUMENTS));
    return (int)number;
}
