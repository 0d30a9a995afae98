/* The values of SPARQL's strings and names: escapes are undone, and characters checked. */
#include "sparql/scanner.h"

#include "base/parsing.h"
#include "base/position.h"
#include "rdf/nul.h"

typedef struct CharacterRange {
    pg_wchar first;
    pg_wchar last;
    bool may_start;
} CharacterRange;

/* PN_CHARS, outside ASCII. */
static const CharacterRange name_characters[] = {
    {0xB7, 0xB7, false},    {0xC0, 0xD6, true},     {0xD8, 0xF6, true},
    {0xF8, 0x2FF, true},    {0x300, 0x36F, false},  {0x370, 0x37D, true},
    {0x37F, 0x1FFF, true},  {0x200C, 0x200D, true}, {0x203F, 0x2040, false},
    {0x2070, 0x218F, true}, {0x2C00, 0x2FEF, true}, {0x3001, 0xD7FF, true},
    {0xF900, 0xFDCF, true}, {0xFDF0, 0xFFFD, true}, {0x10000, 0xEFFFF, true}};

int sparql_code_point_escape(const char *text, pg_wchar *point)
{
    char digits[9];

    if (text[0] != '\\' || (text[1] != 'u' && text[1] != 'U'))
        return 0;

    int count = text[1] == 'u' ? 4 : 8;

    for (int i = 0; i < count; i++) {
        digits[i] = text[2 + i];
        if (!isxdigit((unsigned char)digits[i]))
            return 0;
    }
    digits[count] = '\0';
    *point = (pg_wchar)strtoul(digits, NULL, 16);
    return 2 + count;
}

/* The scanner has decoded every code point but NUL, quotes, backslashes, line ends and bad ones. */
static char read_escape(const char **at, int location)
{
    static const char letters[] = "tbnrf\"'\\";
    static const char meanings[] = "\t\b\n\r\f\"'\\";
    const char *letter = strchr(letters, (*at)[1]);
    pg_wchar point;
    int length = sparql_code_point_escape(*at, &point);

    if (letter != NULL) {
        *at += 2;
        return meanings[letter - letters];
    }
    if (length == 0)
        error_at(location, ERRCODE_SYNTAX_ERROR,
                 errmsg("invalid escape \"%s\" in a string", pnstrdup(*at, 1 + pg_mblen(*at + 1))),
                 errhint("Write a backslash as \\\\, and a code point as \\uXXXX or \\UXXXXXXXX."));
    if (point > 127)
        error_at(location, ERRCODE_SYNTAX_ERROR,
                 errmsg("\"%s\" is not a Unicode character", pnstrdup(*at, length)));
    *at += length;
    return (char)point;
}

char *sparql_lexeme_string(const SparqlLexeme *lexeme)
{
    int quotes = lexeme->length > 2 && lexeme->text[1] == lexeme->text[0] ? 3 : 1;
    const char *at = lexeme->text + quotes;
    const char *end = lexeme->text + lexeme->length - quotes;
    char *bytes = palloc(end - at + 1);
    char *to = bytes;

    while (at < end) {
        if (*at == '\\')
            *to++ = read_escape(&at, lexeme->location);
        else
            *to++ = *at++;
    }
    return marked_text(bytes, to - bytes);
}

static void check_name_character(pg_wchar point, bool is_first, int location)
{
    for (size_t i = 0; i < lengthof(name_characters); i++) {
        const CharacterRange *range = &name_characters[i];

        if (point >= range->first && point <= range->last && (range->may_start || !is_first))
            return;
    }
    error_at(location, ERRCODE_SYNTAX_ERROR,
             errmsg("character U+%04X cannot %s a name", point, is_first ? "start" : "be part of"));
}

char *sparql_lexeme_name(const SparqlLexeme *lexeme, int skipped)
{
    const char *start = lexeme->text + skipped;
    const char *colon = strchr(start, ':');
    char *name = palloc(lexeme->length - skipped + 1);
    char *to = name;

    for (const char *at = start; *at != '\0'; at++) {
        if ((*at & 0xC0) == 0xC0)
            check_name_character(utf8_to_unicode((const unsigned char *)at),
                                 at == start || at - 1 == colon, lexeme->location);
        if (*at != '\\')
            *to++ = *at;
    }
    *to = '\0';
    return name;
}
