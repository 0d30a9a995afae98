/* Reads, compares and writes xsd:date and xsd:dateTime, in the proleptic Gregorian calendar. */
#include "rdf/xsd.h"

#include "utils/datetime.h"

enum {
    MAX_YEAR_DIGITS = 11, /* so that the seconds fit in 64 bits */
    MAX_ZONE_MINUTES = 14 * MINS_PER_HOUR,
    YEARS_PER_CYCLE = 400,
    DAYS_PER_CYCLE = 146097,
    KEY_FRACTION_DIGITS = 15
};

/* Reads the separator and two digits. */
static bool read_field(const char **at, char separator, int greatest, int *value)
{
    if (**at != separator)
        return false;

    Digits digits = digits_at(*at + 1);

    if (digits.count != 2)
        return false;
    *at += 3;
    *value = (int)digits_value(digits);
    return *value <= greatest;
}

static int days_in_month(const Moment *moment)
{
    return day_tab[isleap(moment->year)][moment->month - 1];
}

static bool read_date(const char **at, Moment *moment)
{
    bool negative = **at == '-';
    Digits year = digits_at(*at + negative);

    if (year.count < 4 || year.count > MAX_YEAR_DIGITS || (year.count > 4 && *year.start == '0'))
        return false;
    moment->year = negative ? -digits_value(year) : digits_value(year);
    *at = year.start + year.count;
    return read_field(at, '-', MONTHS_PER_YEAR, &moment->month) && moment->month > 0 &&
           read_field(at, '-', days_in_month(moment), &moment->day) && moment->day > 0;
}

static void move_to_next_day(Moment *moment)
{
    moment->hour = 0;
    if (++moment->day <= days_in_month(moment))
        return;
    moment->day = 1;
    if (++moment->month <= MONTHS_PER_YEAR)
        return;
    moment->month = 1;
    moment->year++;
}

static bool read_time(const char **at, Moment *moment)
{
    if (!read_field(at, 'T', HOURS_PER_DAY, &moment->hour) ||
        !read_field(at, ':', MINS_PER_HOUR - 1, &moment->minute) ||
        !read_field(at, ':', SECS_PER_MINUTE - 1, &moment->second))
        return false;
    if (**at == '.') {
        Digits fraction = digits_at(*at + 1);

        if (fraction.count == 0)
            return false;
        *at = fraction.start + fraction.count;
        moment->fraction = without_trailing_zeros(fraction);
    }
    if (moment->hour < HOURS_PER_DAY)
        return true;
    move_to_next_day(moment);
    return moment->minute == 0 && moment->second == 0 && moment->fraction.count == 0;
}

static bool read_zone(const char *at, Moment *moment)
{
    bool negative = *at == '-';
    int hours;
    int minutes;

    moment->zone = at;
    if (*at == '\0' || strcmp(at, "Z") == 0)
        return true;
    if (!read_field(&at, negative ? '-' : '+', HOURS_PER_DAY, &hours) ||
        !read_field(&at, ':', MINS_PER_HOUR - 1, &minutes))
        return false;
    minutes += hours * MINS_PER_HOUR;
    moment->zone_minutes = negative ? -minutes : minutes;
    return *at == '\0' && minutes <= MAX_ZONE_MINUTES;
}

bool moment_read(const TermView *term, Moment *moment)
{
    const char *at = term->text;

    if (term->tag != TAG_DATE && term->tag != TAG_DATE_TIME)
        return false;
    *moment = (Moment){.fraction = {"", 0}};
    return read_date(&at, moment) && (term->tag == TAG_DATE || read_time(&at, moment)) &&
           read_zone(at, moment);
}

int64 moment_seconds(const Moment *moment)
{
    /* The calendar repeats, which brings any year within reach of date2j(). */
    int64 days = moment->year / YEARS_PER_CYCLE * DAYS_PER_CYCLE - UNIX_EPOCH_JDATE +
                 date2j((int)(moment->year % YEARS_PER_CYCLE), moment->month, moment->day);
    int64 minutes = (days * HOURS_PER_DAY + moment->hour) * MINS_PER_HOUR + moment->minute;

    return (minutes - moment->zone_minutes) * SECS_PER_MINUTE + moment->second;
}

static Ordering compare_shifted(const Moment *a, int64 minutes, const Moment *b)
{
    int64 x = moment_seconds(a) + minutes * SECS_PER_MINUTE;
    int64 y = moment_seconds(b);

    return x != y ? ordering_of(x, y) : fraction_compare(a->fraction, b->fraction);
}

Ordering moment_compare(const Moment *a, const Moment *b)
{
    if ((*a->zone == '\0') == (*b->zone == '\0'))
        return compare_shifted(a, 0, b);

    Ordering order = compare_shifted(a, MAX_ZONE_MINUTES, b);

    return order == compare_shifted(a, -MAX_ZONE_MINUTES, b) ? order : ORDER_UNKNOWN;
}

char *moment_text(const Moment *moment, TermTag type)
{
    StringInfoData out;

    initStringInfo(&out);
    appendStringInfo(&out, "%s%04lld-%02d-%02d", moment->year < 0 ? "-" : "", llabs(moment->year),
                     moment->month, moment->day);
    if (type == TAG_DATE_TIME)
        appendStringInfo(&out, "T%02d:%02d:%02d%s%.*s", moment->hour, moment->minute,
                         moment->second, moment->fraction.count > 0 ? "." : "",
                         moment->fraction.count, moment->fraction.start);
    if (*moment->zone != '\0')
        appendStringInfoString(&out, moment->zone_minutes == 0 ? "Z" : moment->zone);
    return out.data;
}

bool term_moment_key(const Term *term, double *key)
{
    Moment moment;
    double fraction = 0;

    if (term->datatype == NULL)
        return false;

    TermView view = term_view(term);

    if (!moment_read(&view, &moment))
        return false;
    for (int i = Min(moment.fraction.count, KEY_FRACTION_DIGITS) - 1; i >= 0; i--)
        fraction = (fraction + (moment.fraction.start[i] - '0')) / 10;
    *key = (double)moment_seconds(&moment) + fraction;
    return true;
}
