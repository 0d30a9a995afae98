/* Which SQL function stands for each of SPARQL's operators, functions, casts and aggregates. */
#include "rdf/builtins.h"

#include "rdf/casts.h"
#include "rdf/term.h"

static const Builtin builtins[] = {
    {"=", 2, 2, .function = "ontodb.term_equal", .gives_boolean = true},
    {"!=", 2, 2, .function = "ontodb.term_unequal", .gives_boolean = true},
    {"<", 2, 2, .function = "ontodb.term_less", .gives_boolean = true},
    {"<=", 2, 2, .function = "ontodb.term_at_most", .gives_boolean = true},
    {">", 2, 2, .function = "ontodb.term_greater", .gives_boolean = true},
    {">=", 2, 2, .function = "ontodb.term_at_least", .gives_boolean = true},
    {"+", 2, 2, .function = "ontodb.term_add"},
    {"-", 2, 2, .function = "ontodb.term_subtract"},
    {"*", 2, 2, .function = "ontodb.term_multiply"},
    {"/", 2, 2, .function = "ontodb.term_divide"},
    {"+", 1, 1, .function = "ontodb.term_plus"},
    {"-", 1, 1, .function = "ontodb.term_minus"},
    {"ISIRI", 1, 1, .function = "ontodb.term_is_iri", .gives_boolean = true},
    {"ISURI", 1, 1, .function = "ontodb.term_is_iri", .gives_boolean = true},
    {"ISBLANK", 1, 1, .function = "ontodb.term_is_blank", .gives_boolean = true},
    {"ISLITERAL", 1, 1, .function = "ontodb.term_is_literal", .gives_boolean = true},
    {"ISNUMERIC", 1, 1, .function = "ontodb.term_is_numeric", .gives_boolean = true},
    {"STR", 1, 1, .function = "ontodb.term_str"},
    {"LANG", 1, 1, .function = "ontodb.term_lang"},
    {"DATATYPE", 1, 1, .function = "ontodb.term_datatype"},
    {"IRI", 1, 1, .function = "ontodb.term_iri", .takes_base = true},
    {"URI", 1, 1, .function = "ontodb.term_iri", .takes_base = true},
    {"STRDT", 2, 2, .function = "ontodb.term_strdt"},
    {"STRLANG", 2, 2, .function = "ontodb.term_strlang"},
    {"UUID", 0, 0, .function = "ontodb.term_uuid", .is_volatile = true},
    {"STRUUID", 0, 0, .function = "ontodb.term_struuid", .is_volatile = true},
    {"RAND", 0, 0, .function = "ontodb.term_rand", .is_volatile = true},
    {"NOW", 0, 0, .function = "ontodb.term_now"},
    {"STRLEN", 1, 1, .function = "ontodb.term_strlen"},
    {"UCASE", 1, 1, .function = "ontodb.term_ucase"},
    {"LCASE", 1, 1, .function = "ontodb.term_lcase"},
    {"ENCODE_FOR_URI", 1, 1, .function = "ontodb.term_encode_for_uri"},
    {"SUBSTR", 2, 3, .function = "ontodb.term_substr"},
    {"STRSTARTS", 2, 2, .function = "ontodb.term_strstarts", .gives_boolean = true},
    {"STRENDS", 2, 2, .function = "ontodb.term_strends", .gives_boolean = true},
    {"CONTAINS", 2, 2, .function = "ontodb.term_contains", .gives_boolean = true},
    {"LANGMATCHES", 2, 2, .function = "ontodb.term_langmatches", .gives_boolean = true},
    {"STRBEFORE", 2, 2, .function = "ontodb.term_strbefore"},
    {"STRAFTER", 2, 2, .function = "ontodb.term_strafter"},
    {"CONCAT", 0, -1, .function = "ontodb.term_concat"},
    {"REGEX", 2, 3, .function = "ontodb.term_regex", .gives_boolean = true},
    {"REPLACE", 3, 4, .function = "ontodb.term_replace"},
    {"ABS", 1, 1, .function = "ontodb.term_abs"},
    {"ROUND", 1, 1, .function = "ontodb.term_round"},
    {"CEIL", 1, 1, .function = "ontodb.term_ceil"},
    {"FLOOR", 1, 1, .function = "ontodb.term_floor"},
    {"YEAR", 1, 1, .function = "ontodb.term_year"},
    {"MONTH", 1, 1, .function = "ontodb.term_month"},
    {"DAY", 1, 1, .function = "ontodb.term_day"},
    {"HOURS", 1, 1, .function = "ontodb.term_hours"},
    {"MINUTES", 1, 1, .function = "ontodb.term_minutes"},
    {"SECONDS", 1, 1, .function = "ontodb.term_seconds"},
    {"TIMEZONE", 1, 1, .function = "ontodb.term_timezone"},
    {"TZ", 1, 1, .function = "ontodb.term_tz"},
    {"MD5", 1, 1, .function = "ontodb.term_md5"},
    {"SHA1", 1, 1, .function = "ontodb.term_sha1"},
    {"SHA256", 1, 1, .function = "ontodb.term_sha256"},
    {"SHA384", 1, 1, .function = "ontodb.term_sha384"},
    {"SHA512", 1, 1, .function = "ontodb.term_sha512"},
#define X(name, tag, cast) {XSD_NS name, 1, 1, .function = "ontodb." #cast},
    CASTS(X)
#undef X
};

static const struct {
    const char *name;
    const char *function;
} aggregates[] = {
    {"SUM", "ontodb.term_sum"},       {"AVG", "ontodb.term_avg"},
    {"MIN", "ontodb.term_min"},       {"MAX", "ontodb.term_max"},
    {"SAMPLE", "ontodb.term_sample"}, {"GROUP_CONCAT", "ontodb.term_group_concat"},
};

const Builtin *builtin_find(const char *name, int argument_count)
{
    for (const Builtin *builtin = builtins; builtin < builtins + lengthof(builtins); builtin++)
        if (same_text(builtin->name, name) && argument_count >= builtin->least_arguments &&
            (builtin->most_arguments < 0 || argument_count <= builtin->most_arguments))
            return builtin;
    return NULL;
}

const char *builtin_aggregate(const char *name)
{
    for (size_t i = 0; i < lengthof(aggregates); i++)
        if (same_text(aggregates[i].name, name))
            return aggregates[i].function;
    return NULL;
}
