/* SPARQL has first words, variables and braces that OntoQL and SQL have not. */
#include "base/which_language.h"

#include <string.h>

#define SPACES " \t\r\n\f"
#define LETTERS "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz_"
#define BYTE_ORDER_MARK "\xEF\xBB\xBF"

/* `words` are in upper case, each followed by a space. */
static bool starts_with_one_of(const char *text, const char *words)
{
    size_t length = strspn(text, LETTERS);

    for (const char *word = words; *word != '\0'; word += strcspn(word, " ") + 1) {
        size_t i = 0;

        while (i < length && (text[i] & ~('a' - 'A')) == word[i])
            i++;
        if (i == length && word[i] == ' ')
            return true;
    }
    return false;
}

static const char *after(const char *text, const char *closing)
{
    const char *end = strstr(text, closing);

    return end ? end + strlen(closing) : text + strlen(text);
}

static bool has_variable_or_brace(const char *c)
{
    while (*c != '\0') {
        if (*c == '{' || (*c == '?' && strspn(c + 1, LETTERS) > 0))
            return true;
        if (*c == '\'' || *c == '"')
            c = after(c + 1, *c == '"' ? "\"" : "'");
        else if (strncmp(c, "--", 2) == 0 || strncmp(c, "/*", 2) == 0 || strncmp(c, "$$", 2) == 0)
            c = after(c + 2, *c == '-' ? "\n" : *c == '/' ? "*/" : "$$");
        else
            c++;
    }
    return false;
}

bool looks_like_sparql(const char *text)
{
    const char *second;

    if (strncmp(text, BYTE_ORDER_MARK, strlen(BYTE_ORDER_MARK)) == 0)
        text += strlen(BYTE_ORDER_MARK);
    text += strspn(text, SPACES);
    second = text + strspn(text, LETTERS);
    second += strspn(second, SPACES);
    if (*text == '#' || starts_with_one_of(text, "PREFIX BASE ASK CONSTRUCT DESCRIBE CLEAR ADD "))
        return true;
    if (starts_with_one_of(text, "CREATE DROP COPY MOVE LOAD "))
        return *second == '<' || starts_with_one_of(second, "SILENT GRAPH DEFAULT NAMED ALL ");
    return starts_with_one_of(text, "SELECT INSERT DELETE WITH ") && has_variable_or_brace(text);
}
