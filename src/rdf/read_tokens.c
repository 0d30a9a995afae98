/*
 * Finds the tokens of Turtle and TriG, and leaves judging them to serd. It bounds their length and
 * nesting, and respells what serd 0.30 would misread: a number or name before a final dot, a quote
 * inside a long string, blanks inside a literal, labels like its own, and prefixes that start like
 * a boolean.
 */
#include "rdf/read_tokens.h"

#include "base/limits.h"

#define DIGITS "0123456789"
#define LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"

enum {
    LOOKAHEAD = 4 /* bytes after a token that may decide where it ends */
};

static bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

static bool is_blank(char c)
{
    return c == ' ' || c == '\t';
}

static bool is_name_character(char c)
{
    return IS_HIGHBIT_SET(c) || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || is_digit(c) ||
           c == '_' || c == '-' || c == ':' || c == '%' || c == '.';
}

static bool is_long_quote(const char *at, char quote)
{
    return at[0] == quote && at[1] == quote && at[2] == quote;
}

static const char *string_end(const char *at)
{
    char quote = *at;
    bool is_long = is_long_quote(at, quote);

    for (at += is_long ? 3 : 1; *at != '\0'; at++) {
        if (*at == '\\' && at[1] != '\0')
            at++;
        else if (is_long && is_long_quote(at, quote))
            return at + 3;
        else if (!is_long && (*at == quote || *at == '\n' || *at == '\r'))
            return at + 1;
    }
    return at;
}

static const char *exponent_end(const char *at)
{
    const char *digits = *at == 'e' || *at == 'E' ? at + 1 + (at[1] == '+' || at[1] == '-') : NULL;

    return digits != NULL && is_digit(*digits) ? digits + strspn(digits, DIGITS) : at;
}

static bool starts_number(const char *at)
{
    at += *at == '+' || *at == '-';
    return is_digit(at[*at == '.']);
}

static const char *number_end(const char *at)
{
    at += *at == '+' || *at == '-';
    at += strspn(at, DIGITS);
    if (*at == '.' && (is_digit(at[1]) || exponent_end(at + 1) > at + 1))
        at += 1 + strspn(at + 1, DIGITS);
    return exponent_end(at);
}

/* A name does not end with a dot. `seen` is how far it looked. */
static const char *name_end(const char *at, const char **seen)
{
    bool is_label = at[0] == '_' && at[1] == ':';
    const char *end = at += is_label ? 2 : 0;

    while ((is_name_character(*at) && !(is_label && *at == ':')) || *at == '\\') {
        bool is_dot = *at == '.';

        at += *at == '\\' && at[1] != '\0' ? 2 : 1;
        if (!is_dot)
            end = at;
    }
    *seen = at;
    return end;
}

static const char *token_end(const char *at, const char **seen)
{
    const char *end = at + (*at != '\0');

    if (is_blank(*at))
        end = at + strspn(at, " \t");
    else if (*at == '"' || *at == '\'')
        end = string_end(at);
    else if (*at == '<')
        end = at + strcspn(at, ">\r\n");
    else if (*at == '#')
        end = at + strcspn(at, "\r\n");
    else if (*at == '@')
        end += strspn(end, LETTERS DIGITS "-");
    else if (starts_number(at))
        end = number_end(at);
    else if (*at != '.' && is_name_character(*at))
        return name_end(at, seen);
    return *seen = end;
}

static const char *whole_token_end(TextSource *source)
{
    const char *seen;
    const char *end = token_end(source->at, &seen);

    for (bool has_more = true; has_more && source->end - seen < LOOKAHEAD;) {
        has_more = text_source_extend(source);
        end = token_end(source->at, &seen);
    }
    return end;
}

static void append_long_string(StringInfo out, const char *start, const char *end)
{
    const char *at = start + 3;

    appendBinaryStringInfo(out, start, 3);
    while (at < end && !is_long_quote(at, *start)) {
        if (*at == *start)
            appendStringInfoCharMacro(out, '\\');
        else if (*at == '\\' && at + 1 < end)
            appendStringInfoCharMacro(out, *at++);
        appendStringInfoCharMacro(out, *at++);
    }
    appendBinaryStringInfo(out, at, (int)(end - at));
}

static void append_token(StringInfo out, const char *at, const char *end)
{
    if ((*at == '"' || *at == '\'') && is_long_quote(at, *at)) {
        append_long_string(out, at, end);
        return;
    }
    if (at[0] == '_' && at[1] == ':' && (at[2] == 'b' || at[2] == 'B' || at[2] == LABEL_GUARD)) {
        appendStringInfoString(out, "_:");
        appendStringInfoChar(out, LABEL_GUARD);
        at += 2;
    } else if ((*at == 't' || *at == 'f') &&
               (strncmp(at, "true", 4) == 0 || strncmp(at, "false", 5) == 0) &&
               memchr(at, ':', end - at) != NULL) {
        appendStringInfoString(out, PREFIX_GUARD);
    } else if (*at == '.') {
        appendStringInfoChar(out, ' ');
    }
    appendBinaryStringInfo(out, at, (int)(end - at));
}

static void note_punctuation(Tokens *tokens, char mark)
{
    Reader *reader = tokens->reader;

    if ((mark == '[' || mark == '(') && ++tokens->depth > MAX_NESTING_DEPTH)
        reader_exceed(reader, "levels of nesting", MAX_NESTING_DEPTH);
    if ((mark == ']' || mark == ')') && --tokens->depth < 0)
        reader_refuse(reader, psprintf("\"%c\" closes nothing", mark));
    if (mark == '=' || (mark == '.' && tokens->depth > 0))
        reader_refuse(reader, psprintf("unexpected \"%c\"", mark));
    if ((mark == '.' || mark == '}') && tokens->count == 2 && tokens->last == ']')
        reader_refuse(reader, "expected a predicate after \"[]\"");
    if (mark == '{' || mark == '}')
        tokens->is_in_graph = mark == '{';
    tokens->ends_statement = mark == '}' || (mark == '.' && !tokens->is_in_graph);
}

static void note_token(Tokens *tokens, const char *at, const char *end)
{
    tokens->ends_statement = false;
    if (at == end || is_blank(*at) || *at == '\n' || *at == '\r' || *at == '#')
        return;
    if (end == at + 1)
        note_punctuation(tokens, *at);
    if (end == at + 1 && (*at == '.' || *at == '{' || *at == '}'))
        tokens->count = 0;
    else
        tokens->count++;
    tokens->last = *at;
}

static bool is_inside_literal(const Tokens *tokens, char next)
{
    return tokens->last == '^' ||
           ((tokens->last == '"' || tokens->last == '\'') && (next == '@' || next == '^'));
}

void tokens_next(Tokens *tokens)
{
    TextSource *source = &tokens->reader->source;
    const char *end = whole_token_end(source);

    if (is_blank(*source->at) && is_inside_literal(tokens, *end)) {
        source->at = (char *)end;
        end = whole_token_end(source);
    }
    note_token(tokens, source->at, end);
    resetStringInfo(&tokens->text);
    append_token(&tokens->text, source->at, end);
    if (*source->at == '\r' && *end == '\n')
        appendStringInfoChar(&tokens->text, *end++);
    source->at = (char *)end;
}
