/* Cuts text into statements. Each ends at a semicolon outside its own language's quotes. */
#include "cli/shell.h"

#include "base/which_language.h"

#define SPACES " \t\r\n\f\v"

static bool is_word_character(char c)
{
    return IS_HIGHBIT_SET(c) || c == '_' || isalnum((unsigned char)c);
}

static const char *line_end(const char *c)
{
    return c + strcspn(c, "\r\n");
}

/* NULL if it is not closed. */
static const char *after_block_comment(const char *c)
{
    int depth = 0;

    while (*c != '\0') {
        int change = strncmp(c, "/*", 2) == 0 ? 1 : strncmp(c, "*/", 2) == 0 ? -1 : 0;

        c += change ? 2 : 1;
        depth += change;
        if (depth == 0)
            return c;
    }
    return NULL;
}

static const char *after_quoted(const char *c, size_t quote_length, bool has_escapes)
{
    const char *quote = c;

    for (c += quote_length; *c != '\0'; c++) {
        if (*c == *quote && strncmp(c, quote, quote_length) == 0)
            return c + quote_length;
        if (has_escapes && *c == '\\' && c[1] != '\0')
            c++;
    }
    return c;
}

static const char *after_dollar(const char *c)
{
    const char *tag_end = c + 1;

    while (is_word_character(*tag_end) && !isdigit((unsigned char)c[1]))
        tag_end++;
    return *tag_end == '$' ? after_quoted(c, tag_end + 1 - c, false) : c + 1;
}

static const char *after_ontoql_token(const char *c)
{
    if ((*c == 'E' || *c == 'e') && c[1] == '\'') {
        c++;
        do {
            c = after_quoted(c, 1, true);
        } while (*c == '\'');
        return c;
    }
    if (*c == '\'' || *c == '"')
        return after_quoted(c, 1, false);
    if (*c == '$')
        return after_dollar(c);
    if (*c == '-' && c[1] == '-')
        return line_end(c);
    if (*c == '/' && c[1] == '*') {
        const char *end = after_block_comment(c);

        return end ? end : c + strlen(c);
    }
    if (!is_word_character(*c))
        return c + 1;
    while (is_word_character(*c) || *c == '$')
        c++;
    return c;
}

static const char *after_sparql_token(const char *c)
{
    if (*c == '\'' || *c == '"')
        return after_quoted(c, c[1] == *c && c[2] == *c ? 3 : 1, true);
    if (*c == '#')
        return line_end(c);
    if (*c == '<') {
        const char *end = c + 1 + strcspn(c + 1, "<>\"{}|^`" SPACES);

        return *end == '>' ? end + 1 : c + 1;
    }
    return c + (*c == '\\' && c[1] != '\0' ? 2 : 1);
}

static const char *sparql_end(const char *c)
{
    for (int depth = 0; *c != '\0' && (*c != ';' || depth > 0); c = after_sparql_token(c))
        depth += (*c == '{' || *c == '(') - (*c == '}' || *c == ')');
    return c;
}

/* No statement of either language starts with the other's comment. */
static const char *after_blanks(const char *c)
{
    for (;;) {
        const char *comment_end = strncmp(c, "/*", 2) == 0 ? after_block_comment(c) : NULL;

        if (*c == '#' || strncmp(c, "--", 2) == 0)
            c = line_end(c);
        else if (comment_end != NULL)
            c = comment_end;
        else if (*c != '\0' && strchr(";" SPACES, *c) != NULL)
            c++;
        else
            return c;
    }
}

Piece next_piece(const char *text)
{
    const char *start = after_blanks(text);
    Piece piece = {PIECE_NONE, start, start, false};
    char *as_ontoql;

    if (*start == '\0')
        return piece;
    if (*start == '\\')
        return (Piece){PIECE_BACKSLASH, start, line_end(start), true};
    while (*piece.end != '\0' && *piece.end != ';')
        piece.end = after_ontoql_token(piece.end);
    as_ontoql = pnstrdup(start, piece.end - start);
    piece.kind = looks_like_sparql(as_ontoql) ? PIECE_SPARQL : PIECE_ONTOQL;
    free(as_ontoql);
    if (piece.kind == PIECE_SPARQL)
        piece.end = sparql_end(start);
    piece.is_complete = *piece.end == ';';
    return piece;
}

/* The text is known to be valid. */
size_t prologue_length(const char *sparql)
{
    const char *end = sparql;

    for (;;) {
        const char *c = after_blanks(end);

        if (pg_strncasecmp(c, "PREFIX", 6) != 0 && pg_strncasecmp(c, "BASE", 4) != 0)
            return end - sparql;
        while (*c != '\0' && *c != '<')
            c = after_sparql_token(c);
        end = *c == '<' ? after_sparql_token(c) : c;
    }
}
