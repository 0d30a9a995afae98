/*
 * The keywords. Most are phrases, or count only before a certain lexeme, which leaves their words
 * free to name classes and properties: `order` is a name unless `by` follows.
 */
#include "ontoql/keywords.h"

#include "ontoql/gram.h"

/*
 * A pattern is lexemes separated by spaces, at most MAX_LOOKAHEAD after the first. Those after a |
 * have to follow but are not consumed. _ stands for any name and ' for any string.
 */
typedef struct Pattern {
    const char *text;
    int token;
} Pattern;

/* clang-format off */
static const Pattern patterns[] = {
    /* Reserved. */
    {"all", K_ALL}, {"and", K_AND}, {"array", K_ARRAY}, {"as", K_AS}, {"between", K_BETWEEN},
    {"case", K_CASE}, {"collate", K_COLLATE}, {"default", K_DEFAULT}, {"distinct", K_DISTINCT},
    {"else", K_ELSE}, {"end", K_END}, {"except", K_EXCEPT}, {"false", K_FALSE}, {"for", K_FOR},
    {"from", K_FROM}, {"having", K_HAVING}, {"ilike", K_ILIKE}, {"in", K_IN},
    {"intersect", K_INTERSECT}, {"into", K_INTO}, {"is", K_IS}, {"isnull", K_ISNULL},
    {"join", K_JOIN}, {"lateral", K_LATERAL}, {"like", K_LIKE}, {"limit", K_LIMIT}, {"not", K_NOT},
    {"notnull", K_NOTNULL}, {"null", K_NULL}, {"offset", K_OFFSET}, {"on", K_ON}, {"only", K_ONLY},
    {"or", K_OR}, {"returning", K_RETURNING}, {"select", K_SELECT}, {"then", K_THEN},
    {"true", K_TRUE}, {"union", K_UNION}, {"using", K_USING}, {"when", K_WHEN}, {"where", K_WHERE},
    {"with", K_WITH},

    {"current_catalog", T_SQL_VALUE}, {"current_date", T_SQL_VALUE}, {"current_role", T_SQL_VALUE},
    {"current_schema", T_SQL_VALUE}, {"current_schema | (", T_NAME}, {"current_time", T_SQL_VALUE},
    {"current_timestamp", T_SQL_VALUE}, {"current_user", T_SQL_VALUE}, {"localtime", T_SQL_VALUE},
    {"localtimestamp", T_SQL_VALUE}, {"session_user", T_SQL_VALUE},

    /* Names too: see `name` in gram.y. */
    {"add", K_ADD}, {"alter", K_ALTER}, {"asc", K_ASC}, {"cascade", K_CASCADE},
    {"create", K_CREATE}, {"delete", K_DELETE}, {"desc", K_DESC}, {"drop", K_DROP},
    {"entity", K_ENTITY}, {"escape", K_ESCAPE}, {"extends", K_UNDER}, {"extent", K_EXTENT},
    {"following", K_FOLLOWING}, {"groups", K_GROUPS}, {"index", K_INDEX}, {"insert", K_INSERT},
    {"language", K_LANGUAGE}, {"multilingual", K_MULTILINGUAL}, {"namespace", K_NAMESPACE},
    {"none", K_NONE}, {"of", K_OF}, {"over", K_OVER}, {"placing", K_PLACING},
    {"preceding", K_PRECEDING}, {"range", K_RANGE}, {"restrict", K_RESTRICT}, {"row", K_ROW},
    {"rows", K_ROWS}, {"set", K_SET}, {"under", K_UNDER}, {"unique", K_UNIQUE},
    {"unknown", K_UNKNOWN}, {"update", K_UPDATE}, {"view", K_VIEW},
    {"caseof", K_CASEOF}, {"column", K_COLUMN}, {"condition", K_CONDITION}, {"depends", K_DEPENDS},
    {"derived", K_DERIVED}, {"imports", K_IMPORTS}, {"key", K_KEY}, {"map", K_MAP},
    {"table", K_TABLE},

    /* Before a parenthesis: see `class_name` in gram.y. */
    {"any | (", K_ANY}, {"cast | (", K_CAST}, {"check | (", K_CHECK},
    {"descriptor | (", K_DESCRIPTOR}, {"enum | (", K_ENUM}, {"exists | (", K_EXISTS},
    {"extract | (", K_EXTRACT}, {"filter | ( where", K_FILTER}, {"overlay | (", K_OVERLAY},
    {"position | (", K_POSITION}, {"properties | (", K_PROPERTIES}, {"ref | (", K_REF},
    {"row | (", K_ROW_OF}, {"some | (", K_ANY}, {"substring | (", K_SUBSTRING},
    {"treat | (", K_TREAT}, {"trim | (", K_TRIM}, {"values | (", K_VALUES},

    /* Phrases. */
    {"add attribute | _", K_ADD}, {"add property | _", K_ADD}, {"add property | (", K_ADD},
    {"drop attribute | _", K_DROP}, {"drop property | _", K_DROP}, {"drop property | (", K_DROP},
    {"as materialized | (", K_AS}, {"as not materialized | (", K_AS},
    {"unit | '", K_UNIT}, {"currency | '", K_CURRENCY}, {"at | ( _ =", K_AT},
    {"derived by | _", K_DERIVED_BY},
    {"at time zone", K_AT_TIME_ZONE}, {"default values", K_DEFAULT_VALUES},
    {"fetch first", K_FETCH_FIRST}, {"fetch next", K_FETCH_FIRST},
    {"row only", K_ROWS_ONLY}, {"rows only", K_ROWS_ONLY},
    {"group by", K_GROUP_BY}, {"order by", K_ORDER_BY}, {"partition by", K_PARTITION_BY},
    {"nulls first", K_NULLS_FIRST}, {"nulls last", K_NULLS_LAST}, {"similar to", K_SIMILAR_TO},
    {"with ordinality", K_WITH_ORDINALITY}, {"with recursive", K_WITH_RECURSIVE},
    {"within group | (", K_WITHIN_GROUP},
    {"trim ( both", K_TRIM_BOTH}, {"trim ( leading", K_TRIM_LEADING},
    {"trim ( trailing", K_TRIM_TRAILING},
    {"not | between", K_INFIX_NOT}, {"not | ilike", K_INFIX_NOT}, {"not | in", K_INFIX_NOT},
    {"not | like", K_INFIX_NOT}, {"not | similar to", K_INFIX_NOT},

    {"cross join", K_CROSS_JOIN}, {"inner join", K_JOIN},
    {"left join", K_LEFT_JOIN}, {"left outer join", K_LEFT_JOIN},
    {"right join", K_RIGHT_JOIN}, {"right outer join", K_RIGHT_JOIN},
    {"full join", K_FULL_JOIN}, {"full outer join", K_FULL_JOIN},
    {"natural | join", K_NATURAL}, {"natural | inner", K_NATURAL}, {"natural | left", K_NATURAL},
    {"natural | right", K_NATURAL}, {"natural | full", K_NATURAL},
    /* These would otherwise pass for an alias before an inner join. */
    {"outer | join", T_INVALID}, {"left | inner", T_INVALID}, {"right | inner", T_INVALID},
    {"full | inner", T_INVALID}, {"natural | cross", T_INVALID},

    {"current row", T_FRAME_BOUND}, {"unbounded preceding", T_FRAME_BOUND},
    {"unbounded following", T_FRAME_BOUND},
    {"exclude current row", T_FRAME_EXCLUSION}, {"exclude group | )", T_FRAME_EXCLUSION},
    {"exclude ties | )", T_FRAME_EXCLUSION}, {"exclude no others", T_FRAME_EXCLUSION},

    {"double precision", T_TYPE_PHRASE}, {"character varying", T_TYPE_PHRASE},
    {"char varying", T_TYPE_PHRASE}, {"bit varying", T_TYPE_PHRASE},
    {"with time zone", K_WITH_TIME_ZONE}, {"without time zone", K_WITHOUT_TIME_ZONE},

    /* SQL that is refused by name. */
    {"between symmetric", T_UNSUPPORTED}, {"grouping sets", T_UNSUPPORTED},
    {"for update", T_UNSUPPORTED}, {"for share", T_UNSUPPORTED},
    {"for key share", T_UNSUPPORTED}, {"for no key update", T_UNSUPPORTED},
    {"row with ties", T_UNSUPPORTED}, {"rows with ties", T_UNSUPPORTED},
    {"tablesample | _ (", T_UNSUPPORTED}, {"window | _ as (", T_UNSUPPORTED},

    /* The field would otherwise pass for an alias. */
    {"interval ' year", T_INTERVAL_FIELD}, {"interval year", T_INTERVAL_FIELD},
    {"interval ' month", T_INTERVAL_FIELD}, {"interval month", T_INTERVAL_FIELD},
    {"interval ' day", T_INTERVAL_FIELD}, {"interval day", T_INTERVAL_FIELD},
    {"interval ' hour", T_INTERVAL_FIELD}, {"interval hour", T_INTERVAL_FIELD},
    {"interval ' minute", T_INTERVAL_FIELD}, {"interval minute", T_INTERVAL_FIELD},
    {"interval ' second", T_INTERVAL_FIELD}, {"interval second", T_INTERVAL_FIELD},
};
/* clang-format on */

static bool fits(const Lexeme *lexeme, const char *element, int length)
{
    if (*element == '_')
        return lexeme->kind >= LEXEME_WORD && lexeme->kind <= LEXEME_CODE;
    if (*element == '\'')
        return lexeme->kind == LEXEME_STRING;
    return lexeme_spells(lexeme, element, length);
}

/* How many lexemes the pattern matches; 0 unless it matches whole. */
static int match(const Pattern *pattern, const Lexeme *word, Scanner *scanner, Keyword *keyword)
{
    const char *element = pattern->text;
    bool consuming = true;
    int matched = 0;

    *keyword = (Keyword){.token = pattern->token, .spelling = pattern->text};
    while (*element != '\0') {
        int length = (int)strcspn(element, " ");

        if (*element == '|') {
            consuming = false;
        } else {
            if (!fits(matched == 0 ? word : scanner_peek(scanner, matched - 1), element, length))
                return 0;
            if (consuming) {
                keyword->extra_lexemes = matched;
                keyword->length = (int)(element - pattern->text) + length;
            }
            matched++;
        }
        element += element[length] == ' ' ? length + 1 : length;
    }
    return matched;
}

bool keyword_find(const Lexeme *word, Scanner *scanner, Keyword *keyword)
{
    char initial = (char)pg_ascii_tolower(word->text[0]);
    int longest = 0;

    for (const Pattern *pattern = patterns; pattern < patterns + lengthof(patterns); pattern++) {
        Keyword candidate;

        if (pattern->text[0] != initial)
            continue;

        int matched = match(pattern, word, scanner, &candidate);

        if (matched > longest) {
            longest = matched;
            *keyword = candidate;
        }
    }
    return longest > 0;
}
