/* Reads dates in figures or with the month's name, and the time that may follow. */
#include "cli/spelling.h"

#include "cli/text_file.h"

#define DIGITS "0123456789"
#define NOT_A_DATE "is not a date"
#define MIN_NAME_LENGTH 3

typedef struct Date {
    int year;
    int month;
    int day;
} Date;

/* The three parts of a date as written. */
typedef struct Parts {
    int values[3];
    int lengths[3];
    int named; /* which is the month's name, or -1 */
    char separator;
} Parts;

/* In English, French, German, Spanish and Italian. Any start that fits only one month will do. */
static const char *const month_names[] = {
    " january janvier januar jänner enero gennaio",
    " february février fevrier februar febrero febbraio",
    " march mars märz mrz marzo",
    " april avril abril aprile",
    " may mai mayo maggio",
    " june juin juni junio giugno",
    " july juillet juli julio luglio",
    " august août aout agosto",
    " september septembre septiembre settembre",
    " october octobre oktober octubre ottobre",
    " november novembre noviembre",
    " december décembre decembre dezember diciembre dicembre"};

static const char other_words[] = " monday tuesday wednesday thursday friday saturday sunday";

static int month_named(const char *spaced_word)
{
    int found = 0;

    for (int month = 1; month <= (int)lengthof(month_names); month++) {
        if (strstr(month_names[month - 1], spaced_word) != NULL)
            found = found ? -1 : month;
    }
    return strlen(spaced_word) > MIN_NAME_LENGTH ? Max(found, 0) : 0;
}

/* The month; 0 for a word that says nothing, as in "Monday the 1st of"; or else -1. */
static int read_word(const char **c)
{
    const char *start = *c;
    char *word;
    char *lower;
    char *spaced;
    char *whole;
    int month;

    while ((IS_HIGHBIT_SET(**c) && space_length(*c) == 0) || isalpha((unsigned char)**c))
        (*c)++;
    word = pnstrdup(start, *c - start);
    lower = folded(word);
    spaced = psprintf(" %s", lower);
    whole = psprintf(" %s ", lower);
    month = month_named(spaced);
    if (month == 0 && (*lower == '\0' ||
                       (strstr(" st nd rd th er of de the ", whole) == NULL &&
                        (strlen(lower) < MIN_NAME_LENGTH || strstr(other_words, spaced) == NULL))))
        month = -1;
    free(whole);
    free(spaced);
    free(lower);
    free(word);
    return month;
}

static int number_at(const char *c, int length)
{
    int value = 0;

    for (int i = 0; i < length; i++)
        value = 10 * value + (c[i] - '0');
    return value;
}

/* Returns what follows the date, or NULL. */
static const char *read_parts(const char *c, Parts *parts)
{
    if (strspn(c, DIGITS) == 8) {
        *parts =
            (Parts){{number_at(c, 4), number_at(c + 4, 2), number_at(c + 6, 2)}, {4, 2, 2}, -1, 0};
        return c + 8;
    }
    *parts = (Parts){.named = -1};
    for (int count = 0; count < 3;) {
        int length = (int)strspn(c, DIGITS);

        if (*c == '\0' || length > 4)
            return NULL;
        if (length > 0) {
            parts->values[count] = number_at(c, length);
            parts->lengths[count++] = length;
            c += length;
        } else if (strchr("-/.,", *c) != NULL || space_length(c) > 0) {
            if (parts->separator == '\0')
                parts->separator = *c;
            c += Max(1, space_length(c));
        } else {
            int month = read_word(&c);

            if (month < 0 || (month > 0 && parts->named >= 0))
                return NULL;
            if (month > 0) {
                parts->named = count;
                parts->values[count++] = month;
            }
        }
    }
    return c;
}

static bool is_valid(Date date)
{
    static const int lengths[] = {31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
    bool is_leap = date.year % 4 == 0 && (date.year % 100 != 0 || date.year % 400 == 0);

    return date.year > 0 && date.month >= 1 && date.month <= 12 && date.day >= 1 &&
           date.day <= lengths[date.month - 1] + (date.month == 2 && is_leap);
}

static bool read_in_order(const Parts *parts, Convention order, int first_year, Date *date)
{
    int year = order == YEAR_FIRST ? 0 : 2;
    int month = order == MONTH_FIRST ? 0 : 1;
    int day = 3 - year - month;

    *date = (Date){parts->values[year], parts->values[month], parts->values[day]};
    if (parts->lengths[year] == 2)
        date->year = first_year + (date->year + 100 - first_year % 100) % 100;
    return (parts->named < 0 || parts->named == month) && parts->lengths[month] <= 2 &&
           parts->lengths[day] <= 2 && (parts->lengths[year] == 2 || parts->lengths[year] == 4) &&
           is_valid(*date);
}

static const char *choose_date(const Parts *parts, Reading *reading, Date *date)
{
    bool is_plain = parts->lengths[0] == 4 || (parts->named >= 0 && parts->lengths[2] == 4);
    bool has_century = parts->lengths[0] == 4 || parts->lengths[2] == 4;
    int allowed = is_plain ? DATE_ORDERS : reading->assumed & DATE_ORDERS;
    int possible = 0;
    bool differ = false;

    /* No country writes the month first between dots, nor a short year first unless told. */
    if (allowed == 0)
        allowed = DAY_FIRST | (parts->separator == '.' && parts->named < 0 ? 0 : MONTH_FIRST) |
                  (parts->separator == '-' && parts->named < 0 ? YEAR_FIRST : 0);
    for (int order = DAY_FIRST; order <= YEAR_FIRST; order *= 2) {
        Date candidate;

        if (!(allowed & order) ||
            !read_in_order(parts, order, reading->first_year ? reading->first_year : 2000,
                           &candidate))
            continue;
        differ |= possible != 0 && memcmp(date, &candidate, sizeof(Date)) != 0;
        possible |= order;
        *date = candidate;
    }
    if (possible == 0)
        return !is_plain && (reading->assumed & DATE_ORDERS) ? "is not a date in that --date-order"
                                                             : NOT_A_DATE;
    if (!is_plain && parts->named < 0 && parts->separator != '.' &&
        (possible & (possible - 1)) == 0)
        reading->shown = possible;
    if (!has_century && reading->first_year == 0)
        return "is ambiguous: its year has no century; give the earliest year that it may be, "
               "as in --first-year=1950";
    reading->is_ambiguous = differ;
    return differ ? "is ambiguous: the day or the month may be first; "
                    "say which with --date-order=dmy or --date-order=mdy"
                  : NULL;
}

static bool read_clock_part(const char **c, int *value)
{
    int length = (int)strspn(*c, DIGITS);

    if (length < 1 || length > 2)
        return false;
    *value = number_at(*c, length);
    *c += length;
    return true;
}

static bool is_utc(const char *zone)
{
    return *zone == '\0' || strcmp(zone, "Z") == 0 || strcmp(zone, "UTC") == 0 ||
           (*zone == '+' && zone[1] == '0' && zone[1 + strspn(zone + 1, "0:")] == '\0');
}

static const char *append_time(const char *c, bool is_kept, PQExpBuffer out)
{
    int clock[3] = {0};
    const char *fraction = "";
    int digits = 0;
    int count = 0;

    c += *c == 'T' ? 1 : strspn(c, ", ");
    while (count < 3 && (count == 0 || *c == ':')) {
        c += count > 0;
        if (!read_clock_part(&c, &clock[count++]))
            return NOT_A_DATE;
    }
    if (count == 3 && (*c == '.' || *c == ',')) {
        fraction = c + 1;
        digits = (int)strspn(fraction, DIGITS);
        c = fraction + digits;
    }
    c += space_length(c);
    if (pg_strncasecmp(c, "AM", 2) == 0 || pg_strncasecmp(c, "PM", 2) == 0) {
        if (clock[0] < 1 || clock[0] > 12)
            return "has no valid time";
        clock[0] = clock[0] % 12 + (pg_toupper(*c) == 'P' ? 12 : 0);
        c += 2 + space_length(c + 2);
    } else if (count == 1) {
        return NOT_A_DATE;
    }
    if (!is_utc(c))
        return *c == '+' || *c == '-' ? "has a time zone, which the property cannot hold"
                                      : NOT_A_DATE;
    if (clock[0] > 23 || clock[1] > 59 || clock[2] > 59)
        return "has no valid time";
    if (is_kept)
        appendPQExpBuffer(out, " %02d:%02d:%02d.%.*s0", clock[0], clock[1], clock[2],
                          Min(digits, 9), fraction);
    else if (clock[0] || clock[1] || clock[2] || (int)strspn(fraction, "0") < digits)
        return "has a time of day, which a DATE cannot hold";
    return NULL;
}

const char *read_date(const char *text, bool has_time, Reading *reading, PQExpBuffer out)
{
    Parts parts;
    Date date = {0};
    const char *rest = read_parts(text, &parts);
    const char *fault;

    if (rest == NULL)
        return strspn(text, DIGITS) == 5
                   ? "is not a date; if it is a spreadsheet's day number, format the cells as dates"
                   : NOT_A_DATE;
    fault = choose_date(&parts, reading, &date);
    if (fault != NULL)
        return fault;
    appendPQExpBuffer(out, "%04d-%02d-%02d", date.year, date.month, date.day);
    return *rest == '\0' ? NULL : append_time(rest, has_time, out);
}
