/* SPARQL's keywords and the names of its built-in functions. */
#include "sparql/scanner.h"

#include "sparql/gram.h"

/* In the order of strcmp(). */
static const SparqlKeyword keywords[] = {
    {"ABS", T_FUNCTION, 1, 1},
    {"ADD", .token = K_ADD},
    {"ALL", .token = K_ALL},
    {"AS", .token = K_AS},
    {"ASC", .token = K_ASC},
    {"ASK", .token = K_ASK},
    {"AVG", .token = T_AGGREGATE},
    {"BASE", .token = K_BASE},
    {"BIND", .token = K_BIND},
    {"BNODE", T_FUNCTION, 0, 1},
    {"BOUND", .token = K_BOUND},
    {"BY", .token = K_BY},
    {"CEIL", T_FUNCTION, 1, 1},
    {"CLEAR", .token = K_CLEAR},
    {"COALESCE", T_FUNCTION, 0, PG_INT32_MAX},
    {"CONCAT", T_FUNCTION, 0, PG_INT32_MAX},
    {"CONSTRUCT", .token = K_CONSTRUCT},
    {"CONTAINS", T_FUNCTION, 2, 2},
    {"COPY", .token = K_COPY},
    {"COUNT", .token = K_COUNT},
    {"CREATE", .token = K_CREATE},
    {"DATA", .token = K_DATA},
    {"DATATYPE", T_FUNCTION, 1, 1},
    {"DAY", T_FUNCTION, 1, 1},
    {"DEFAULT", .token = K_DEFAULT},
    {"DELETE", .token = K_DELETE},
    {"DESC", .token = K_DESC},
    {"DESCRIBE", .token = K_DESCRIBE},
    {"DISTINCT", .token = K_DISTINCT},
    {"DROP", .token = K_DROP},
    {"ENCODE_FOR_URI", T_FUNCTION, 1, 1},
    {"EXISTS", .token = K_EXISTS},
    {"FALSE", .token = K_FALSE},
    {"FILTER", .token = K_FILTER},
    {"FLOOR", T_FUNCTION, 1, 1},
    {"FROM", .token = K_FROM},
    {"GRAPH", .token = K_GRAPH},
    {"GROUP", .token = K_GROUP},
    {"GROUP_CONCAT", .token = K_GROUP_CONCAT},
    {"HAVING", .token = K_HAVING},
    {"HOURS", T_FUNCTION, 1, 1},
    {"IF", T_FUNCTION, 3, 3},
    {"IN", .token = K_IN},
    {"INSERT", .token = K_INSERT},
    {"INTO", .token = K_INTO},
    {"IRI", T_FUNCTION, 1, 1},
    {"ISBLANK", T_FUNCTION, 1, 1},
    {"ISIRI", T_FUNCTION, 1, 1},
    {"ISLITERAL", T_FUNCTION, 1, 1},
    {"ISNUMERIC", T_FUNCTION, 1, 1},
    {"ISURI", T_FUNCTION, 1, 1},
    {"LANG", T_FUNCTION, 1, 1},
    {"LANGMATCHES", T_FUNCTION, 2, 2},
    {"LCASE", T_FUNCTION, 1, 1},
    {"LIMIT", .token = K_LIMIT},
    {"LOAD", .token = K_LOAD},
    {"MAX", .token = T_AGGREGATE},
    {"MD5", T_FUNCTION, 1, 1},
    {"MIN", .token = T_AGGREGATE},
    {"MINUS", .token = K_MINUS},
    {"MINUTES", T_FUNCTION, 1, 1},
    {"MONTH", T_FUNCTION, 1, 1},
    {"MOVE", .token = K_MOVE},
    {"NAMED", .token = K_NAMED},
    {"NOT", .token = K_NOT},
    {"NOW", T_FUNCTION, 0, 0},
    {"OFFSET", .token = K_OFFSET},
    {"OPTIONAL", .token = K_OPTIONAL},
    {"ORDER", .token = K_ORDER},
    {"PREFIX", .token = K_PREFIX},
    {"RAND", T_FUNCTION, 0, 0},
    {"REDUCED", .token = K_REDUCED},
    {"REGEX", T_FUNCTION, 2, 3},
    {"REPLACE", T_FUNCTION, 3, 4},
    {"ROUND", T_FUNCTION, 1, 1},
    {"SAMETERM", T_FUNCTION, 2, 2},
    {"SAMPLE", .token = T_AGGREGATE},
    {"SECONDS", T_FUNCTION, 1, 1},
    {"SELECT", .token = K_SELECT},
    {"SEPARATOR", .token = K_SEPARATOR},
    {"SERVICE", .token = K_SERVICE},
    {"SHA1", T_FUNCTION, 1, 1},
    {"SHA256", T_FUNCTION, 1, 1},
    {"SHA384", T_FUNCTION, 1, 1},
    {"SHA512", T_FUNCTION, 1, 1},
    {"SILENT", .token = K_SILENT},
    {"STR", T_FUNCTION, 1, 1},
    {"STRAFTER", T_FUNCTION, 2, 2},
    {"STRBEFORE", T_FUNCTION, 2, 2},
    {"STRDT", T_FUNCTION, 2, 2},
    {"STRENDS", T_FUNCTION, 2, 2},
    {"STRLANG", T_FUNCTION, 2, 2},
    {"STRLEN", T_FUNCTION, 1, 1},
    {"STRSTARTS", T_FUNCTION, 2, 2},
    {"STRUUID", T_FUNCTION, 0, 0},
    {"SUBSTR", T_FUNCTION, 2, 3},
    {"SUM", .token = T_AGGREGATE},
    {"TIMEZONE", T_FUNCTION, 1, 1},
    {"TO", .token = K_TO},
    {"TRUE", .token = K_TRUE},
    {"TZ", T_FUNCTION, 1, 1},
    {"UCASE", T_FUNCTION, 1, 1},
    {"UNDEF", .token = K_UNDEF},
    {"UNION", .token = K_UNION},
    {"URI", T_FUNCTION, 1, 1},
    {"USING", .token = K_USING},
    {"UUID", T_FUNCTION, 0, 0},
    {"VALUES", .token = K_VALUES},
    {"WHERE", .token = K_WHERE},
    {"WITH", .token = K_WITH},
    {"YEAR", T_FUNCTION, 1, 1},
};

static int compare_words(const void *word, const void *keyword)
{
    return strcmp(word, ((const SparqlKeyword *)keyword)->word);
}

const SparqlKeyword *sparql_keyword(const char *word, int length)
{
    static const SparqlKeyword a = {"a", .token = K_A}; /* the one whose case matters */
    char upper[sizeof "ENCODE_FOR_URI"];

    if (length == 1 && word[0] == 'a')
        return &a;
    if (length >= (int)sizeof upper)
        return NULL;
    for (int i = 0; i < length; i++)
        upper[i] = (char)pg_ascii_toupper(word[i]);
    upper[length] = '\0';
    return bsearch(upper, keywords, lengthof(keywords), sizeof(SparqlKeyword), compare_words);
}
