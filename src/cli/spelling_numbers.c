/* Reads numbers with any decimal mark and thousands separators, and truth values. */
#include "cli/spelling.h"

#include "cli/text_file.h"

#define MAX_GROUPS 64
#define NOT_A_NUMBER "is not a number"

/* Runs of digits. Before each but the first is '.', ',' or, for a space or an apostrophe, ' '. */
typedef struct Groups {
    int count;
    const char *digits[MAX_GROUPS];
    int lengths[MAX_GROUPS];
    char marks[MAX_GROUPS];
} Groups;

static bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

static bool skip(const char **c, const char *text)
{
    if (text == NULL || **c != *text || strncmp(*c, text, strlen(text)) != 0)
        return false;
    *c += strlen(text);
    return true;
}

static void skip_spaces(const char **c)
{
    while (space_length(*c) > 0)
        *c += space_length(*c);
}

static void skip_suffix(const char **c, const char *suffix)
{
    static const char *const symbols[][2] = {
        {"EUR", "€"}, {"USD", "$"}, {"GBP", "£"}, {"JPY", "¥"}, {"INR", "₹"}};

    skip_spaces(c);
    if (suffix == NULL || **c == '\0' || is_digit(**c))
        return;
    if (!skip(c, suffix)) {
        for (size_t i = 0; i < lengthof(symbols); i++) {
            if (strcmp(suffix, symbols[i][0]) == 0)
                skip(c, symbols[i][1]);
        }
    }
    skip_spaces(c);
}

bool is_currency_sign(const char *text, const char *currency)
{
    const char *rest = text;

    skip_suffix(&rest, currency);
    return (*text != '\0' && *rest == '\0') || pg_strcasecmp(text, currency) == 0;
}

static bool skip_minus(const char **c)
{
    return skip(c, "-") || skip(c, "\u2212") || skip(c, "\u2013");
}

static const char *read_groups(const char *c, Groups *groups)
{
    for (groups->count = 0; groups->count < MAX_GROUPS;) {
        const char *next;
        int index = groups->count++;

        groups->digits[index] = c;
        while (is_digit(*c))
            c++;
        groups->lengths[index] = (int)(c - groups->digits[index]);
        next = c + (*c == '.' || *c == ',' || *c == '\'' ? 1 : space_length(c));
        if (next == c)
            skip(&next, "\u2019");
        if (next == c || !is_digit(*next) || groups->count == MAX_GROUPS)
            break;
        groups->marks[index + 1] = (char)(*c == '.' || *c == ',' ? *c : ' ');
        c = next;
    }
    return c;
}

/* Whether the first groups are thousands, in threes or in the Indian way, under one separator. */
static bool is_whole_part(const Groups *groups, int count, char decimal_mark)
{
    bool in_threes = true;
    bool in_twos = groups->lengths[0] <= 2;

    if (count == 1)
        return true;
    if (groups->lengths[0] < 1 || groups->lengths[0] > 3 || *groups->digits[0] == '0')
        return false;
    for (int i = 1; i < count; i++) {
        if (groups->marks[i] != groups->marks[1] || groups->marks[i] == decimal_mark)
            return false;
        in_threes &= groups->lengths[i] == 3;
        in_twos &= groups->lengths[i] == (i == count - 1 ? 3 : 2);
    }
    return in_threes || in_twos;
}

/* How many groups are before the decimal mark; 0 if it cannot be read with that mark. */
static int whole_groups(const Groups *groups, char decimal_mark)
{
    int last = groups->count - 1;
    int count = last > 0 && groups->marks[last] == decimal_mark ? last : groups->count;

    return is_whole_part(groups, count, decimal_mark) ? count : 0;
}

static const char *append_digits(const Groups *groups, Reading *reading, PQExpBuffer out)
{
    int with_point = whole_groups(groups, '.');
    int with_comma = whole_groups(groups, ',');
    int whole = Max(with_point, with_comma);

    if (whole == 0 || (groups->count == 1 && groups->lengths[0] == 0))
        return NOT_A_NUMBER;
    if (with_point == 0 || with_comma == 0)
        reading->shown = with_point ? DECIMAL_POINT : DECIMAL_COMMA;
    if (reading->assumed & DECIMAL_MARKS) {
        whole = reading->assumed & DECIMAL_POINT ? with_point : with_comma;
        if (whole == 0)
            return with_point ? "is not a number with a decimal comma"
                              : "is not a number with a decimal point";
    } else if (with_point != with_comma && reading->shown == 0) {
        reading->is_ambiguous = true;
        return "is ambiguous: its mark may be decimal, or separate thousands; "
               "say which with --decimal=point or --decimal=comma";
    }
    for (int i = 0; i < groups->count; i++) {
        if (i == whole)
            appendPQExpBufferStr(out, groups->lengths[0] == 0 ? "0." : ".");
        appendBinaryPQExpBuffer(out, groups->digits[i], groups->lengths[i]);
    }
    return NULL;
}

static const char *after_exponent(const char *start)
{
    const char *c = start + 1;

    if (*start != 'e' && *start != 'E')
        return start;
    c += *c == '+' || *c == '-';
    return is_digit(*c) ? c + strspn(c, "0123456789") : start;
}

const char *read_number(const char *text, Reading *reading, PQExpBuffer out)
{
    const char *c = text;
    bool is_bracketed = skip(&c, "("); /* an accountant's minus */
    bool is_negative = !is_bracketed && skip_minus(&c);
    const char *exponent;
    const char *exponent_end;
    const char *fault;
    Groups groups;

    skip_suffix(&c, reading->suffix);
    if (!is_bracketed && !is_negative && !skip(&c, "+"))
        is_negative = skip_minus(&c);
    exponent = read_groups(c, &groups);
    c = exponent_end = after_exponent(exponent);
    if (!is_bracketed && !is_negative && *text != '+')
        is_negative = skip(&c, "-");
    skip_suffix(&c, reading->suffix);
    if ((is_bracketed && !skip(&c, ")")) || *c != '\0')
        return NOT_A_NUMBER;
    if (is_negative || is_bracketed)
        appendPQExpBufferChar(out, '-');
    /* No number with an exponent has thousands. */
    if (exponent_end > exponent && groups.count == 2 && groups.marks[1] != ' ' &&
        !(reading->assumed & DECIMAL_MARKS))
        reading->assumed |= groups.marks[1] == '.' ? DECIMAL_POINT : DECIMAL_COMMA;
    fault = append_digits(&groups, reading, out);
    appendBinaryPQExpBuffer(out, exponent, exponent_end - exponent);
    return fault;
}

const char *read_boolean(const char *text, PQExpBuffer out)
{
    static const char *const words[][2] = {
        {"true", "false"}, {"yes", "no"}, {"t", "f"},         {"y", "n"},
        {"1", "0"},        {"on", "off"}, {"vrai", "faux"},   {"oui", "non"},
        {"ja", "nein"},    {"sí", "no"},  {"wahr", "falsch"}, {"verdadero", "falso"},
        {"SÍ", "no"},      {"si", "no"},  {"vero", "falso"}};

    for (size_t i = 0; i < lengthof(words); i++) {
        for (int side = 0; side < 2; side++) {
            if (pg_strcasecmp(text, words[i][side]) == 0) {
                appendPQExpBufferChar(out, side == 0 ? 't' : 'f');
                return NULL;
            }
        }
    }
    return "is neither yes nor no";
}
