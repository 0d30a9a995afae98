/* One term as N-Triples, in both directions. Reading what was written gives the same term. */
#include "rdf/packed.h"

#include "mb/pg_wchar.h"

#define LABEL_CHARACTERS ".-_0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
#define HEX_DIGITS "0123456789abcdefABCDEF"

/* Opens a label that is another label's bytes in hexadecimal. */
#define ENCODED_LABEL "hex--"

static const char escaped_characters[] = "\t\b\n\r\f\"\\'";
static const char escape_letters[] = "tbnrf\"\\'";

static bool is_encoded_label(const char *label)
{
    return strncmp(label, ENCODED_LABEL, strlen(ENCODED_LABEL)) == 0;
}

static bool has_label_ends(const char *label, size_t length)
{
    return length > 0 && label[0] != '.' && label[0] != '-' && label[length - 1] != '.';
}

const char *portable_blank_label(const char *label)
{
    size_t length = strlen(label);

    if (strspn(label, LABEL_CHARACTERS) == length && has_label_ends(label, length) &&
        !is_encoded_label(label))
        return label;

    char *encoded = palloc0(sizeof(ENCODED_LABEL) + 2 * length);

    hex_encode(label, length, stpcpy(encoded, ENCODED_LABEL));
    return encoded;
}

static bool needs_escape_in_string(unsigned char c)
{
    return c < ' ' || c == '"' || c == '\\' || c == 0x7F || starts_nul_mark((char)c);
}

static void append_iri(StringInfo out, const char *iri)
{
    appendStringInfoChar(out, '<');
    while (*iri != '\0') {
        const char *start = iri;

        while (!is_barred_from_iri(*iri))
            iri++;
        appendBinaryStringInfo(out, start, (int)(iri - start));
        if (*iri != '\0')
            appendStringInfo(out, "\\u%04X", *iri++);
        CHECK_FOR_INTERRUPTS();
    }
    appendStringInfoChar(out, '>');
}

static void append_string(StringInfo out, const char *text)
{
    appendStringInfoChar(out, '"');
    for (;; text++) {
        const char *start = text;

        while (!needs_escape_in_string(*text))
            text++;
        appendBinaryStringInfo(out, start, (int)(text - start));
        if (*text == '\0')
            break;

        const char *known = strchr(escaped_characters, *text);

        if (known != NULL) {
            appendStringInfo(out, "\\%c", escape_letters[known - escaped_characters]);
        } else if (starts_nul_mark(*text)) {
            appendStringInfoString(out, "\\u0000");
            text += NUL_MARK_LENGTH - 1;
        } else {
            appendStringInfo(out, "\\u%04X", *text);
        }
        CHECK_FOR_INTERRUPTS();
    }
    appendStringInfoChar(out, '"');
}

void term_append_ntriples(StringInfo out, const Term *term)
{
    switch (term->kind) {
    case TERM_NONE:
        break;
    case TERM_BLANK:
        appendStringInfoString(out, "_:");
        appendStringInfoString(out, portable_blank_label(term->text));
        break;
    case TERM_IRI:
        append_iri(out, term->text);
        break;
    case TERM_LITERAL:
        append_string(out, term->text);
        if (term->language != NULL) {
            appendStringInfoChar(out, '@');
            appendStringInfoString(out, term->language);
        } else if (term->datatype != NULL) {
            appendStringInfoString(out, "^^");
            append_iri(out, term->datatype);
        }
        break;
    }
}

typedef struct TermReader {
    const char *start;
    const char *at;
} TermReader;

static void pg_attribute_noreturn() expected(const TermReader *reader, const char *what)
{
    ereport(ERROR, errcode(ERRCODE_INVALID_TEXT_REPRESENTATION),
            errmsg("invalid input syntax for type ontodb.term: \"%s\"", reader->start),
            errdetail("Expected %s at character %d.", what,
                      pg_mbstrlen_with_len(reader->start, (int)(reader->at - reader->start)) + 1));
}

static bool skip(TermReader *reader, const char *token)
{
    bool found = strncmp(reader->at, token, strlen(token)) == 0;

    if (found)
        reader->at += strlen(token);
    return found;
}

static void read_code_point(TermReader *reader, int digit_count, bool in_iri, StringInfo out)
{
    char digits[9] = {0};
    unsigned char bytes[MAX_MULTIBYTE_CHAR_LEN];

    strlcpy(digits, reader->at, digit_count + 1);

    pg_wchar point = (pg_wchar)strtoul(digits, NULL, 16);

    if ((int)strspn(digits, HEX_DIGITS) != digit_count ||
        (point == 0 ? in_iri : !is_valid_unicode_codepoint(point)) ||
        is_utf16_surrogate_first(point) || is_utf16_surrogate_second(point))
        expected(reader, in_iri ? "the code of a character other than NUL" : "a character's code");
    reader->at += digit_count;
    unicode_to_utf8(point, bytes);
    appendBinaryStringInfo(out, (char *)bytes, pg_utf_mblen(bytes));
}

static void read_escape(TermReader *reader, bool in_iri, StringInfo out)
{
    const char *letter = *reader->at != '\0' ? strchr(escape_letters, *reader->at) : NULL;

    if (skip(reader, "u")) {
        read_code_point(reader, 4, in_iri, out);
    } else if (skip(reader, "U")) {
        read_code_point(reader, 8, in_iri, out);
    } else if (letter != NULL && !in_iri) {
        appendStringInfoChar(out, escaped_characters[letter - escape_letters]);
        reader->at++;
    } else {
        expected(reader, "an escape sequence");
    }
}

/* The rest of an IRI or a string, after its first character. */
static char *read_delimited(TermReader *reader, bool in_iri)
{
    StringInfoData text;

    initStringInfo(&text);
    while (*reader->at != (in_iri ? '>' : '"')) {
        CHECK_FOR_INTERRUPTS();
        if (skip(reader, "\\"))
            read_escape(reader, in_iri, &text);
        else if (*reader->at == '\0' || (in_iri && is_barred_from_iri(*reader->at)))
            expected(reader, in_iri ? "\">\"" : "a closing quote");
        else
            appendStringInfoCharMacro(&text, *reader->at++);
    }
    reader->at++;
    return marked_text(text.data, text.len);
}

static const char *read_label(TermReader *reader)
{
    const char *label = reader->at;
    size_t length = 0;

    while (label[length] != '\0' &&
           (IS_HIGHBIT_SET(label[length]) || strchr(LABEL_CHARACTERS, label[length]) != NULL))
        length++;
    if (!has_label_ends(label, length))
        expected(reader, "a blank node's label");
    reader->at += length;
    if (is_encoded_label(label)) {
        const char *digits = label + strlen(ENCODED_LABEL);
        size_t count = reader->at - digits;

        if (count % 2 == 0 && strspn(digits, HEX_DIGITS) == count) {
            char *decoded = palloc0(count / 2 + 1);

            length = hex_decode(digits, count, decoded);
            label = decoded;
        }
    }
    require_rdf_text(label, length);
    return label;
}

static Term read_literal(TermReader *reader)
{
    const char *lexical = read_delimited(reader, false);
    const char *language = NULL;

    if (skip(reader, "^^<"))
        return term_literal(lexical, read_delimited(reader, true), NULL);
    if (skip(reader, "@")) {
        language = reader->at;
        if (!language_tag_is_valid(language))
            expected(reader, "a language tag");
        reader->at += strlen(language);
    }
    return term_literal(lexical, NULL, language);
}

Term term_parse_ntriples(const char *text)
{
    TermReader reader = {text, text};
    Term term;

    if (skip(&reader, "<"))
        term = term_iri(read_delimited(&reader, true));
    else if (skip(&reader, "_:"))
        term = term_blank(read_label(&reader));
    else if (skip(&reader, "\""))
        term = read_literal(&reader);
    else
        expected(&reader, "an IRI, a blank node or a literal");
    if (*reader.at != '\0')
        expected(&reader, "the end of the term");
    return term;
}
