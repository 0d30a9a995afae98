/* SPARQL's functions on dateTimes. Those that make sense for an xsd:date take one too. */
#include "rdf/arithmetic.h"

#include "datatype/timestamp.h"

#include "rdf/term_call.h"

static bytea *seconds_of(const Moment *moment)
{
    return pack_text(TAG_DECIMAL,
                     psprintf("%d%s%.*s", moment->second, moment->fraction.count > 0 ? "." : "",
                              moment->fraction.count, moment->fraction.start));
}

static bytea *zone_as_duration(const Moment *moment)
{
    int hours = abs(moment->zone_minutes) / MINS_PER_HOUR;
    int minutes = abs(moment->zone_minutes) % MINS_PER_HOUR;

    if (*moment->zone == '\0')
        return NULL;
    if (moment->zone_minutes == 0)
        return pack_text(TAG_DAY_TIME_DURATION, "PT0S");
    return pack_text(TAG_DAY_TIME_DURATION,
                     psprintf("%sPT%s%s", moment->zone_minutes < 0 ? "-" : "",
                              hours > 0 ? psprintf("%dH", hours) : "",
                              minutes > 0 ? psprintf("%dM", minutes) : ""));
}

#define MOMENT_PART(name, needs_time, part)                                                        \
    TERM_FUNCTION(name)                                                                            \
    {                                                                                              \
        TermView term = TERM_ARGUMENT(0);                                                          \
        Moment moment;                                                                             \
                                                                                                   \
        if (!moment_read(&term, &moment) || ((needs_time) && term.tag != TAG_DATE_TIME))           \
            PG_RETURN_NULL();                                                                      \
        RETURN_OR_NULL(part);                                                                      \
    }

MOMENT_PART(term_year, false, pack_integer(moment.year))
MOMENT_PART(term_month, false, pack_integer(moment.month))
MOMENT_PART(term_day, false, pack_integer(moment.day))
MOMENT_PART(term_hours, true, pack_integer(moment.hour))
MOMENT_PART(term_minutes, true, pack_integer(moment.minute))
MOMENT_PART(term_seconds, true, seconds_of(&moment))
MOMENT_PART(term_timezone, false, zone_as_duration(&moment))
MOMENT_PART(term_tz, false, pack_text(TAG_STRING, moment.zone))
