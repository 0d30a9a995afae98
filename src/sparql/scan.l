%top{
/*
 * The terminals of SPARQL 1.1 (section 19.8). Any byte outside ASCII passes for a letter here, and
 * any escape in a string; lexemes.c checks both.
 */
#include "sparql/scanner.h"

#include "sparql/gram.h"
}

%{
/* From `offset` in the buffer on, the user's text is `ahead` bytes further along. */
typedef struct Shift {
    int offset;
    int ahead;
} Shift;

struct SparqlScanner {
    void *flex;
    char *buffer;
    int length;
    Shift *shifts;
    int shift_count;
    int shifts_passed;
};

#define YY_DECL static int match_lexeme(yyscan_t yyscanner)
#define YY_FATAL_ERROR(message) ((void)yy_fatal_error, scanner_failed(message))
#define YY_USER_ACTION CHECK_FOR_INTERRUPTS();

/* Flex's own fatal path would exit the process. */
static void scanner_failed(const char *message)
{
    elog(ERROR, "SPARQL scanner: %s", message);
}
%}

%option reentrant 8bit never-interactive nodefault noinput nounput noyywrap warn
%option noyyalloc noyyrealloc noyyfree full ecs
%option prefix="sparql_scan_"

letter          [A-Za-z\200-\377]
first_char      [A-Za-z\200-\377_0-9]
name_char       [A-Za-z\200-\377_0-9-]
name_tail       (({name_char}|\.)*{name_char})?
prefix          ({letter}{name_tail})?:
local_extra     :|%[0-9A-Fa-f]{2}|\\[_~.!$&'()*+,;=/?#@%-]
local           ({first_char}|{local_extra})(({name_char}|{local_extra}|\.)*({name_char}|{local_extra}))?

exponent        [Ee][-+]?[0-9]+
decimal         [0-9]*\.[0-9]+
double          ([0-9]+\.?[0-9]*|\.[0-9]+){exponent}

%%

[ \t\r\n]+|#[^\r\n]*                        ;

\<[^<>"{}|^`\\\0- ]*\>                      return T_IRI;
{prefix}                                    return T_PREFIX;
{prefix}{local}                             return T_PREFIXED;
_:{first_char}{name_tail}                   return T_BLANK;
[?$]{first_char}+                           return T_VARIABLE;
@[A-Za-z]+(-[A-Za-z0-9]+)*                  return T_LANGUAGE;
[A-Za-z_\200-\377]+|(?i:md5|sha(1|256|384|512))     return T_WORD;

[0-9]+                                      return T_INTEGER;
{decimal}|{double}                          return T_NUMBER;
[-+]([0-9]+|{decimal}|{double})             return T_SIGNED;

'([^'\\\r\n]|\\.)*'                         |
\"([^"\\\r\n]|\\.)*\"                       |
'''('{0,2}([^'\\]|\\.))*'''                 |
\"\"\"(\"{0,2}([^"\\]|\\.))*\"\"\"          return T_STRING;
['"]|'''|\"\"\"                             return T_UNTERMINATED;

"^^"                                        return T_DATATYPE;
"||"                                        return T_OR;
"&&"                                        return T_AND;
"<"|">"|"<="|">="|"!="                      return T_COMPARISON;
[{}()\[\].,;=!+*/|^?-]                      return yytext[0];
.                                           return T_INVALID;

%%

/* These stay escaped, so that in a string they stand for themselves or are refused. */
static bool is_decoded_early(pg_wchar point)
{
    return is_valid_unicode_codepoint(point) && !is_utf16_surrogate_first(point) &&
           !is_utf16_surrogate_second(point) &&
           (point > 127 || strchr("\"'\\\r\n", (int)point) == NULL);
}

/* Section 19.2: \u and \U may stand anywhere. After \\ they are ordinary letters. */
static void decode_code_points(SparqlScanner *scanner)
{
    const char *from = scanner->buffer;
    char *to = scanner->buffer;

    scanner->shifts = palloc(sizeof(Shift) * (scanner->length / strlen("\\u0000") + 1));
    while (*from != '\0') {
        pg_wchar point;
        int length = sparql_code_point_escape(from, &point);

        CHECK_FOR_INTERRUPTS();
        if (length > 0 && is_decoded_early(point)) {
            to += pg_utf_mblen(unicode_to_utf8(point, (unsigned char *)to));
            from += length;
            scanner->shifts[scanner->shift_count++] =
                (Shift){(int)(to - scanner->buffer), (int)(from - to)};
            continue;
        }
        if (from[0] == '\\' && from[1] == '\\')
            *to++ = *from++;
        *to++ = *from++;
    }
    scanner->length = (int)(to - scanner->buffer);
}

SparqlScanner *sparql_scanner_open(const char *text, int length)
{
    static const char byte_order_mark[] = "\xEF\xBB\xBF";
    SparqlScanner *scanner = new_zeroed(SparqlScanner);
    char *buffer = palloc(length + 2);

    memcpy(buffer, text, length);
    buffer[length] = '\0';
    if (strncmp(buffer, byte_order_mark, strlen(byte_order_mark)) == 0)
        memset(buffer, ' ', strlen(byte_order_mark));
    scanner->buffer = buffer;
    scanner->length = length;
    if (strstr(buffer, "\\u") != NULL || strstr(buffer, "\\U") != NULL)
        decode_code_points(scanner);
    buffer[scanner->length] = buffer[scanner->length + 1] = YY_END_OF_BUFFER_CHAR;
    if (yylex_init(&scanner->flex) != 0)
        elog(ERROR, "could not start the SPARQL scanner: %m");
    yy_scan_buffer(buffer, scanner->length + 2, scanner->flex);
    return scanner;
}

void sparql_scanner_close(SparqlScanner *scanner)
{
    yylex_destroy(scanner->flex);
    if (scanner->shifts != NULL)
        pfree(scanner->shifts);
    pfree(scanner->buffer);
    pfree(scanner);
}

/* Offsets come in ascending order. */
static int location_of(SparqlScanner *scanner, int offset)
{
    while (scanner->shifts_passed < scanner->shift_count &&
           scanner->shifts[scanner->shifts_passed].offset <= offset)
        scanner->shifts_passed++;
    if (scanner->shifts_passed == 0)
        return offset;
    return offset + scanner->shifts[scanner->shifts_passed - 1].ahead;
}

SparqlLexeme sparql_scanner_next(SparqlScanner *scanner)
{
    int token = match_lexeme(scanner->flex);

    if (token == SPARQL_YYEOF)
        return (SparqlLexeme){token, location_of(scanner, scanner->length), "", 0};

    const char *text = yyget_text(scanner->flex);

    return (SparqlLexeme){token, location_of(scanner, (int)(text - scanner->buffer)), text,
                          yyget_leng(scanner->flex)};
}

void *yyalloc(yy_size_t size, yyscan_t flex)
{
    return palloc(size);
}

void *yyrealloc(void *pointer, yy_size_t size, yyscan_t flex)
{
    return pointer != NULL ? repalloc(pointer, size) : palloc(size);
}

void yyfree(void *pointer, yyscan_t flex)
{
    if (pointer != NULL)
        pfree(pointer);
}
