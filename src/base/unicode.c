/*
 * Normalises and folds names. The work is done in UTF-8; in an SQL_ASCII database, text that is
 * valid UTF-8 is taken as such, and other bytes stand for themselves.
 */
#include "base/unicode.h"

#include "base/limits.h"

#include <unicode/ucasemap.h>
#include <unicode/uchar.h>

#include "common/unicode_norm.h"
#include "mb/pg_wchar.h"
#include "utils/formatting.h"
#include "utils/varlena.h"

enum {
    MAX_SUGGESTION_DISTANCE = 3,
    MAX_SUGGESTION_BYTES = 1024 /* edit distance takes quadratic time */
};

static bool is_ascii(const char *text)
{
    while (*text != '\0' && !IS_HIGHBIT_SET(*text))
        text++;
    return *text == '\0';
}

static bool is_utf8_already(const char *text)
{
    return GetDatabaseEncoding() == PG_UTF8 ||
           (GetDatabaseEncoding() == PG_SQL_ASCII &&
            pg_verify_mbstr(PG_UTF8, text, (int)strlen(text), true));
}

/* Putting a run of marks in order takes quadratic time, and cannot be cancelled. */
static void limit_combining_marks(const pg_wchar *points)
{
    for (int run = 0; *points != 0; points++) {
        bool is_mark =
            u_getIntPropertyValue((UChar32)*points, UCHAR_LEAD_CANONICAL_COMBINING_CLASS) != 0;

        run = is_mark ? run + 1 : 0;
        if (run > MAX_COMBINING_MARKS)
            ereport(
                ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
                errmsg("a name can have at most %d combining marks in a row", MAX_COMBINING_MARKS));
    }
}

static char *utf8_nfc(const char *text)
{
    int length = (int)strlen(text);
    pg_wchar *points = palloc(mul_size(length + 1, sizeof(pg_wchar)));

    pg_encoding_mb2wchar_with_len(PG_UTF8, text, points, length);
    if (unicode_is_normalized_quickcheck(UNICODE_NFC, points) == UNICODE_NORM_QC_YES) {
        pfree(points);
        return pstrdup(text);
    }

    limit_combining_marks(points);

    pg_wchar *normal = unicode_normalize(UNICODE_NFC, points);
    int count = (int)pg_wchar_strlen(normal);
    char *result = palloc((Size)count * MAX_MULTIBYTE_CHAR_LEN + 1);

    pg_encoding_wchar2mb_with_len(PG_UTF8, normal, result, count);
    pfree(normal);
    pfree(points);
    return result;
}

/* Other encodings are left alone, as they may lack the composed characters. */
char *text_nfc(const char *text)
{
    return !is_ascii(text) && is_utf8_already(text) ? utf8_nfc(text) : pstrdup(text);
}

static char *utf8_fold(const char *text)
{
    static UCaseMap *map = NULL; /* kept for the life of the backend */
    UErrorCode status = U_ZERO_ERROR;

    if (map == NULL)
        map = ucasemap_open("", U_FOLD_CASE_DEFAULT, &status);
    if (U_FAILURE(status))
        elog(ERROR, "could not prepare case folding: %s", u_errorName(status));

    int32_t size = ucasemap_utf8FoldCase(map, NULL, 0, text, -1, &status) + 1;
    char *folded = palloc(size);

    status = U_ZERO_ERROR;
    ucasemap_utf8FoldCase(map, folded, size, text, -1, &status);
    if (U_FAILURE(status))
        elog(ERROR, "could not fold case: %s", u_errorName(status));
    return folded;
}

char *text_folded(const char *text)
{
    size_t length = strlen(text);

    if (is_ascii(text))
        return asc_tolower(text, length);
    if (!is_utf8_already(text)) {
        if (GetDatabaseEncoding() == PG_SQL_ASCII)
            return asc_tolower(text, length);
        text = pg_server_to_any(text, (int)length, PG_UTF8);
    }

    /* Folding can leave text that is no longer in NFC. */
    char *normal = utf8_nfc(text);
    char *folded = utf8_fold(normal);
    char *result = utf8_nfc(folded);

    pfree(folded);
    pfree(normal);
    return result;
}

bool same_but_for_case(const char *a, const char *b)
{
    if (is_ascii(a) && is_ascii(b))
        return pg_strcasecmp(a, b) == 0;

    char *folded_a = text_folded(a);
    char *folded_b = text_folded(b);
    bool same = strcmp(folded_a, folded_b) == 0;

    pfree(folded_a);
    pfree(folded_b);
    return same;
}

/* Edit distance counts characters of the server's encoding, so the text has to stay in that. */
static char *comparable(const char *text)
{
    return is_utf8_already(text) ? text_folded(text) : asc_tolower(text, strlen(text));
}

const char *nearest_name(const char *name, const List *candidates)
{
    char *wanted = comparable(name);
    int length = (int)strlen(wanted);
    int allowed = Min(MAX_SUGGESTION_DISTANCE, pg_mbstrlen(wanted) / 2);
    const char *nearest = NULL;

    if (length > MAX_SUGGESTION_BYTES)
        return NULL;
    each(const char, candidate, candidates) {
        char *text = comparable(candidate);
        int distance = varstr_levenshtein_less_equal(wanted, length, text, (int)strlen(text), 1, 1,
                                                     1, allowed, true);

        CHECK_FOR_INTERRUPTS();
        pfree(text);
        if (distance == 0)
            return candidate;
        if (distance <= allowed) {
            nearest = candidate;
            allowed = distance - 1;
        }
    }
    return nearest;
}
