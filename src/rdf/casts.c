/* Casts between XML Schema's datatypes, by XPath's rules. NULL is a cast that fails. */
#include "rdf/arithmetic.h"

#include <math.h>

#include "rdf/casts.h"
#include "rdf/term_call.h"

#define XML_SPACE " \t\n\r"

static bytea *real_as_string(Number number)
{
    double magnitude = fabs(number.real);
    double least_plain = number.type == TAG_FLOAT ? 1e-6F : 1e-6;

    if (magnitude == 0)
        return pack_text(TAG_STRING, signbit(number.real) ? "-0" : "0");
    if (magnitude >= least_plain && magnitude < 1e6 && number_make_exact(&number))
        return pack_text(TAG_STRING, exact_text(&number));
    return pack_text(TAG_STRING, packed_view(pack_real(number.real, number.type)).text);
}

static bytea *cast_number(Number number, TermTag target)
{
    if (target == TAG_STRING)
        return is_real_type(number.type) ? real_as_string(number)
                                         : pack_text(target, exact_text(&number));
    if (target == TAG_BOOLEAN)
        return pack_text(target, number_truth(&number) ? "true" : "false");
    if (is_real_type(target))
        return pack_real(number_real(&number, target), target);
    if (!tag_is_numeric(target) || !number_make_exact(&number))
        return NULL;

    bytea *result = pack_exact(&number, target);

    /* Reading checks the range of a derived type. */
    return packed_number(result, &number) ? result : NULL;
}

static bytea *cast_boolean(bool value, TermTag target)
{
    Number number;

    if (target == TAG_STRING)
        return pack_text(target, value ? "true" : "false");
    return packed_number(pack_integer(value), &number) ? cast_number(number, target) : NULL;
}

static bytea *cast_moment(const Moment *moment, TermTag source, TermTag target)
{
    if (target != TAG_STRING && target != TAG_DATE && target != TAG_DATE_TIME)
        return NULL;
    return pack_text(target, moment_text(moment, target == TAG_STRING ? source : target));
}

static TermView string_as_lexical_form(const TermView *string, TermTag type)
{
    const char *start = string->text + strspn(string->text, XML_SPACE);
    const char *end = string->text + string->length;

    while (end > start && strchr(XML_SPACE, end[-1]) != NULL)
        end--;
    return packed_view(pack_parts(type, start, end - start, NULL));
}

static bytea *cast(TermView term, TermTag target)
{
    Number number;
    Moment moment;
    bool boolean;

    if (term.tag == TAG_STRING && target != TAG_STRING)
        term = string_as_lexical_form(&term, target);
    if (tag_is_numeric(term.tag))
        return number_read(&term, &number) ? cast_number(number, target) : NULL;
    if (term.tag == TAG_BOOLEAN)
        return boolean_read(&term, &boolean) ? cast_boolean(boolean, target) : NULL;
    if (term.tag == TAG_DATE || term.tag == TAG_DATE_TIME)
        return moment_read(&term, &moment) ? cast_moment(&moment, term.tag, target) : NULL;
    return target == TAG_STRING && term.tag != TAG_BLANK ? pack_text(target, term.text) : NULL;
}

#define X(name, tag, function)                                                                     \
    TERM_FUNCTION(function)                                                                        \
    {                                                                                              \
        RETURN_OR_NULL(cast(TERM_ARGUMENT(0), tag));                                               \
    }
CASTS(X)
#undef X
