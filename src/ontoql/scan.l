%top{
/*
 * The lexemes of OntoQL: PostgreSQL's, and the names that start with #, ! or @ or have a prefix.
 * The text is read a piece at a time, so a statement costs the same in a script of any size.
 */
#include "ontoql/scanner.h"

#include "base/limits.h"
#include "base/position.h"

#define YY_BUF_SIZE 512
/* Flex rescans a lexeme after each read, so a read has to fill the buffer, which doubles. */
#define YY_READ_BUF_SIZE PG_INT32_MAX
}

%{
struct Scanner {
    void *flex;
    const char *text;
    int end;
    int read;   /* how far flex has read */
    int offset; /* how far it has matched */
    int start;  /* of the lexeme being matched */
    int comment_depth;
    int delimiter_length; /* of the open dollar quote */
    Lexeme last;          /* the two lexemes before the one being matched */
    Lexeme before_last;
    Lexeme ahead[MAX_LOOKAHEAD];
    int ahead_count;
};

static int read_text(Scanner *scanner, char *buffer, int size);
static int operator_length(const Scanner *scanner);
static bool opens_array(const Scanner *scanner);
static void unterminated(const Scanner *scanner, const char *what) pg_attribute_noreturn();

#define YY_DECL static LexemeKind match_lexeme(yyscan_t yyscanner)
#define YY_INPUT(buffer, result, size) ((result) = read_text(yyextra, buffer, size))
#define YY_FATAL_ERROR(message) ((void)yy_fatal_error, scanner_failed(message))
#define YY_USER_ACTION                                                                             \
    CHECK_FOR_INTERRUPTS();                                                                        \
    if (YY_START != comment && YY_START != dollar_quoted)                                          \
        yyextra->start = yyextra->offset;                                                          \
    yyextra->offset += yyleng;

#define KEEP_ONLY(length)                                                                          \
    do {                                                                                           \
        int kept = (length);                                                                       \
        yyextra->offset -= yyleng - kept;                                                          \
        yyless(kept);                                                                              \
    } while (0)

/* Flex's own fatal path would exit the process. */
static void scanner_failed(const char *message)
{
    elog(ERROR, "OntoQL scanner: %s", message);
}
%}

%option reentrant 8bit never-interactive nodefault noinput nounput noyywrap warn
%option noyyalloc noyyrealloc noyyfree full ecs
%option prefix="ontoql_scan_" extra-type="Scanner *"

%x comment dollar_quoted
%s language

space           [ \t\n\r\f\v]
line_comment    "--"[^\n\r]*
letter          [A-Za-z_\200-\377]
word_char       [A-Za-z_\200-\3770-9$]
word            {letter}{word_char}*
quoted          \"([^"]|\"\")*\"
name            {word}|{quoted}

/* Two strings with a line break between them are one. */
continued       [ \t\f\v]*{line_comment}?[\n\r]({space}|{line_comment}[\n\r])*
plain_part      '([^']|'')*'
escaped_part    '([^'\\]|''|\\(.|\n))*'
delimiter       \$({letter}({letter}|[0-9])*)?\$

integer         [0-9]+
decimal         ({integer}\.?[0-9]*|\.{integer})([Ee][-+]?{integer})?

subtag          [A-Za-z0-9_]+
bare_tag        [A-Za-z]{subtag}?(-{subtag})*
tag             {space}*({bare_tag}|'{bare_tag}'|\"{bare_tag}\"){space}*

operator_char   [~!@#^&|`?+\-*/%<>=]

%%

{space}+|{line_comment}     ;

"/*"{operator_char}{0,62}   { KEEP_ONLY(2); yyextra->comment_depth = 1; BEGIN(comment); }
<comment>{
"/*"                        yyextra->comment_depth++;
"*/"                        { if (--yyextra->comment_depth == 0) BEGIN(INITIAL); }
[^*/]+|[*/]                 ;
<<EOF>>                     unterminated(yyextra, "/* comment");
}

{delimiter}                 { yyextra->delimiter_length = yyleng; BEGIN(dollar_quoted); }
<dollar_quoted>{
{delimiter}                 {
                                if (yyleng == yyextra->delimiter_length &&
                                    memcmp(yytext, yyextra->text + yyextra->start, yyleng) == 0)
                                    return LEXEME_STRING;
                                KEEP_ONLY(yyleng - 1);
                            }
[^$]+|\$                    ;
<<EOF>>                     unterminated(yyextra, "dollar-quoted string");
}

{plain_part}({continued}{plain_part})*          return LEXEME_STRING;
[Ee]{escaped_part}({continued}{escaped_part})*  return LEXEME_STRING;
([BbXxNn]|[Uu]&){plain_part}|[Uu]&{quoted}      return LEXEME_OTHER_STRING;
[Ee]?'                      unterminated(yyextra, "quoted string");

<language>[A-Za-z]+(-{subtag})+     return LEXEME_HYPHENATED_TAG;
\[{tag}(,{tag})*\]          {
                                if (!opens_array(yyextra))
                                    return LEXEME_TAGS;
                                KEEP_ONLY(1);
                                return LEXEME_PUNCTUATION;
                            }

{word}                      return LEXEME_WORD;
{quoted}                    return LEXEME_QUOTED;
\"                          unterminated(yyextra, "quoted identifier");
{name}:{name}               return LEXEME_PREFIXED;
#{name}                     return LEXEME_META;
!{integer}                  return LEXEME_OID;
@({letter}|[0-9]){word_char}*(-{word_char}+)*|@{quoted}     return LEXEME_CODE;

{integer}                   return LEXEME_INTEGER;
{decimal}                   return LEXEME_DECIMAL;
\${integer}                 return LEXEME_ARGUMENT;
({decimal}|[$!]{integer}){letter}   return LEXEME_JUNK;

{operator_char}{1,64}       { KEEP_ONLY(operator_length(yyextra)); return LEXEME_OPERATOR; }
"::"|.                      return LEXEME_PUNCTUATION;
<<EOF>>                     { yyextra->start = yyextra->offset; return LEXEME_END; }

%%

static int read_text(Scanner *scanner, char *buffer, int size)
{
    int length = Min(size, scanner->end - scanner->read);

    memcpy(buffer, scanner->text + scanner->read, length);
    scanner->read += length;
    return length;
}

static void unterminated(const Scanner *scanner, const char *what)
{
    error_at(scanner->start, ERRCODE_SYNTAX_ERROR, errmsg("unterminated %s", what));
}

/* Whether the character at `offset` begins #name, !oid or @CODE. */
static bool starts_name(const Scanner *scanner, int offset)
{
    char sigil = scanner->text[offset];
    unsigned char next = offset + 1 < scanner->end ? scanner->text[offset + 1] : ' ';
    bool is_digit = next >= '0' && next <= '9';
    bool is_name = IS_HIGHBIT_SET(next) || isalpha(next) || next == '_' || next == '"';

    return (sigil == '#' && is_name) || (sigil == '!' && is_digit) ||
           (sigil == '@' && (is_name || is_digit));
}

/* How much of a run of operator characters is one operator: PostgreSQL's rule, and a=#b. */
static int operator_length(const Scanner *scanner)
{
    Lexeme run = {LEXEME_OPERATOR, scanner->start, scanner->offset, scanner->text + scanner->start};
    const char *text = run.text;
    int length = lexeme_length(&run);

    if (length > 1 && starts_name(scanner, run.end - 1) &&
        !lexeme_is_among(&run, "<@ @@ @@@ ^@ @-@ ?# ##"))
        length--;
    for (int i = 1; i + 1 < length; i++)
        if (strncmp(text + i, "--", 2) == 0 || strncmp(text + i, "/*", 2) == 0)
            length = i;
    for (int i = 0; i < length; i++)
        if (strchr("~!@#^&|`?%", text[i]) != NULL)
            return length;
    while (length > 1 && (text[length - 1] == '+' || text[length - 1] == '-'))
        length--;
    return length;
}

static bool opens_array(const Scanner *scanner)
{
    return lexeme_is_among(&scanner->last, "array [ ,") && !lexeme_is(&scanner->before_last, ".");
}

static Lexeme scan_lexeme(Scanner *scanner)
{
    struct yyguts_t *yyg = scanner->flex; /* for BEGIN */
    bool expects_tag = lexeme_is(&scanner->last, "language") &&
                       lexeme_is_among(&scanner->before_last, "set using");

    BEGIN(expects_tag ? language : INITIAL);
    LexemeKind kind = match_lexeme(scanner->flex);

    scanner->before_last = scanner->last;
    scanner->last = (Lexeme){kind, scanner->start, scanner->offset, scanner->text + scanner->start};
    return scanner->last;
}

Scanner *scanner_open(const char *text, int start, int end)
{
    Scanner *scanner = new_zeroed(Scanner);

    scanner->text = text;
    scanner->end = end;
    scanner->read = scanner->offset = scanner->start = start;
    if (yylex_init_extra(scanner, &scanner->flex) != 0)
        elog(ERROR, "could not start the OntoQL scanner: %m");
    return scanner;
}

void scanner_close(Scanner *scanner)
{
    yylex_destroy(scanner->flex);
    pfree(scanner);
}

const Lexeme *scanner_peek(Scanner *scanner, int skipped)
{
    Assert(skipped < MAX_LOOKAHEAD);
    while (scanner->ahead_count <= skipped) {
        scanner->ahead[scanner->ahead_count] = scan_lexeme(scanner);
        scanner->ahead_count++;
    }
    return &scanner->ahead[skipped];
}

Lexeme scanner_next(Scanner *scanner)
{
    Lexeme next = *scanner_peek(scanner, 0);

    scanner->ahead_count--;
    memmove(scanner->ahead, scanner->ahead + 1, scanner->ahead_count * sizeof(Lexeme));
    return next;
}

bool lexeme_is_among(const Lexeme *lexeme, const char *spellings)
{
    for (;;) {
        int length = (int)strcspn(spellings, " ");

        if (lexeme_spells(lexeme, spellings, length))
            return true;
        if (spellings[length] == '\0')
            return false;
        spellings += length + 1;
    }
}

void *yyalloc(yy_size_t size, yyscan_t flex)
{
    return palloc(size);
}

/* The buffer grows only to hold one lexeme. */
void *yyrealloc(void *pointer, yy_size_t size, yyscan_t flex)
{
    if (size > (yy_size_t)4 * MAX_STATEMENT_BYTES)
        statement_too_long(yyget_extra(flex)->offset);
    return pointer != NULL ? repalloc(pointer, size) : palloc(size);
}

void yyfree(void *pointer, yyscan_t flex)
{
    if (pointer != NULL)
        pfree(pointer);
}
