/* A value space is an interval of a family: of whole numbers, or of ever narrower grades. */
#include "reason/data_values.h"

#include "graph/dictionary.h"
#include "graph/probe.h"
#include "rdf/xml_names.h"
#include "rdf/xsd.h"
#include "reason/containers.h"

#include <math.h>

#include "utils/fmgroids.h"
#include "utils/snapmgr.h"

/* No two families share a value. Up to FAMILY_DATE, equal values are recognised. */
typedef enum Family {
    FAMILY_NONE, /* of an ill-typed literal */
    FAMILY_NUMBER,
    FAMILY_DOUBLE,
    FAMILY_FLOAT,
    FAMILY_BOOLEAN,
    FAMILY_TEXT,
    FAMILY_URI,
    FAMILY_DATE_TIME,
    FAMILY_DATE,
    FAMILY_HEX,
    FAMILY_BASE64,
    FAMILY_XML,
    FAMILY_TIME,
    FAMILY_YEAR,
    FAMILY_YEAR_MONTH,
    FAMILY_MONTH,
    FAMILY_MONTH_DAY,
    FAMILY_DAY,
    FAMILY_DURATION,
    FAMILY_UNKNOWN
} Family;

enum {
    GRADE_REAL,
    GRADE_RATIONAL,
    GRADE_DECIMAL,
    GRADE_INTEGER
};

enum {
    GRADE_TAGGED = -1, /* apart from the strings */
    GRADE_PLAIN,
    GRADE_STRING,
    GRADE_NORMALIZED,
    GRADE_TOKEN,
    GRADE_NAME_TOKEN,
    GRADE_NAME,
    GRADE_LOCAL_NAME,
    GRADE_LANGUAGE
};

struct ValueSpace {
    const char *iri;
    Family family;
    int grade;
    long double least;
    long double greatest;
};

#define GRADED(iri, family, grade)                                                                 \
    {                                                                                              \
        iri, family, grade, -INFINITY, INFINITY                                                    \
    }
#define WHOLE(name, least, greatest)                                                               \
    {                                                                                              \
        XSD_NS name, FAMILY_NUMBER, GRADE_INTEGER, least, greatest                                 \
    }

static const ValueSpace spaces[] = {
    GRADED(OWL_NS "real", FAMILY_NUMBER, GRADE_REAL),
    GRADED(OWL_NS "rational", FAMILY_NUMBER, GRADE_RATIONAL),
    GRADED(XSD_NS "decimal", FAMILY_NUMBER, GRADE_DECIMAL),
    WHOLE("integer", -INFINITY, INFINITY),
    WHOLE("nonNegativeInteger", 0, INFINITY),
    WHOLE("positiveInteger", 1, INFINITY),
    WHOLE("nonPositiveInteger", -INFINITY, 0),
    WHOLE("negativeInteger", -INFINITY, -1),
    WHOLE("long", PG_INT64_MIN, PG_INT64_MAX),
    WHOLE("int", PG_INT32_MIN, PG_INT32_MAX),
    WHOLE("short", PG_INT16_MIN, PG_INT16_MAX),
    WHOLE("byte", PG_INT8_MIN, PG_INT8_MAX),
    WHOLE("unsignedLong", 0, PG_UINT64_MAX),
    WHOLE("unsignedInt", 0, PG_UINT32_MAX),
    WHOLE("unsignedShort", 0, PG_UINT16_MAX),
    WHOLE("unsignedByte", 0, PG_UINT8_MAX),
    GRADED(XSD_NS "double", FAMILY_DOUBLE, 0),
    GRADED(XSD_NS "float", FAMILY_FLOAT, 0),
    GRADED(XSD_NS "boolean", FAMILY_BOOLEAN, 0),
    GRADED(RDF_NS "langString", FAMILY_TEXT, GRADE_TAGGED),
    GRADED(RDF_NS "PlainLiteral", FAMILY_TEXT, GRADE_PLAIN),
    GRADED(XSD_NS "string", FAMILY_TEXT, GRADE_STRING),
    GRADED(XSD_NS "normalizedString", FAMILY_TEXT, GRADE_NORMALIZED),
    GRADED(XSD_NS "token", FAMILY_TEXT, GRADE_TOKEN),
    GRADED(XSD_NS "NMTOKEN", FAMILY_TEXT, GRADE_NAME_TOKEN),
    GRADED(XSD_NS "Name", FAMILY_TEXT, GRADE_NAME),
    GRADED(XSD_NS "NCName", FAMILY_TEXT, GRADE_LOCAL_NAME),
    GRADED(XSD_NS "language", FAMILY_TEXT, GRADE_LANGUAGE),
    GRADED(XSD_NS "anyURI", FAMILY_URI, 0),
    GRADED(XSD_NS "dateTime", FAMILY_DATE_TIME, 0),
    GRADED(XSD_NS "dateTimeStamp", FAMILY_DATE_TIME, 1),
    GRADED(XSD_NS "date", FAMILY_DATE, 0),
    GRADED(XSD_NS "hexBinary", FAMILY_HEX, 0),
    GRADED(XSD_NS "base64Binary", FAMILY_BASE64, 0),
    GRADED(RDF_NS "XMLLiteral", FAMILY_XML, 0),
    GRADED(XSD_NS "time", FAMILY_TIME, 0),
    GRADED(XSD_NS "gYear", FAMILY_YEAR, 0),
    GRADED(XSD_NS "gYearMonth", FAMILY_YEAR_MONTH, 0),
    GRADED(XSD_NS "gMonth", FAMILY_MONTH, 0),
    GRADED(XSD_NS "gMonthDay", FAMILY_MONTH_DAY, 0),
    GRADED(XSD_NS "gDay", FAMILY_DAY, 0),
    GRADED(XSD_NS "duration", FAMILY_DURATION, 0)};

typedef struct DataValue {
    Term term;
    ValueSpace space; /* the narrowest that holds it */
    Number number;
    Moment moment;
    bool truth;
} DataValue;

static const ValueSpace *space_named(const char *iri)
{
    for (size_t i = 0; i < lengthof(spaces); i++)
        if (same_text(spaces[i].iri, iri))
            return &spaces[i];
    return NULL;
}

IdList known_datatypes(void)
{
    IdList terms = {0};

    for (size_t i = 0; i < lengthof(spaces); i++) {
        Term term = term_iri(spaces[i].iri);
        TermId id = dictionary_find(&term);

        if (id != NO_TERM)
            ids_append(&terms, id);
    }
    ids_sort(&terms);
    return terms;
}

const ValueSpace *value_space_of(TermId datatype)
{
    return space_named(dictionary_term(datatype).text);
}

bool space_is_within(const ValueSpace *inner, const ValueSpace *outer)
{
    if (inner == NULL || outer == NULL || inner->family != outer->family)
        return false;
    if (inner->grade == GRADE_TAGGED || outer->grade == GRADE_TAGGED)
        return inner->grade == GRADE_TAGGED && outer->grade <= GRADE_PLAIN;
    return inner->grade >= outer->grade && inner->least >= outer->least &&
           inner->greatest <= outer->greatest;
}

bool spaces_are_disjoint(const ValueSpace *a, const ValueSpace *b)
{
    if (a == NULL || b == NULL)
        return false;
    return a->family != b->family || a->least > b->greatest || b->least > a->greatest ||
           (Min(a->grade, b->grade) == GRADE_TAGGED && Max(a->grade, b->grade) > GRADE_PLAIN);
}

static bool is_among(const CodeRange *ranges, pg_wchar code)
{
    for (; code != ':' && ranges->last != 0; ranges++)
        if (code >= ranges->first && code <= ranges->last)
            return true;
    return code == ':';
}

static bool is_language(const char *text)
{
    for (bool is_first = true;; is_first = false) {
        size_t length = 0;

        while ((text[length] | 32) >= 'a' ? (text[length] | 32) <= 'z'
                                          : !is_first && text[length] >= '0' && text[length] <= '9')
            length++;
        if (length == 0 || length > 8 || text[length] != '-')
            return length > 0 && length <= 8 && text[length] == '\0';
        text += length + 1;
    }
}

static int string_grade(const char *text)
{
    const unsigned char *start = (const unsigned char *)text;
    size_t length = strlen(text);

    if (strpbrk(text, "\t\n\r") != NULL)
        return GRADE_STRING;
    if (length == 0)
        return GRADE_TOKEN;
    if (text[0] == ' ' || text[length - 1] == ' ' || strstr(text, "  ") != NULL)
        return GRADE_NORMALIZED;
    for (const unsigned char *at = start; *at != '\0'; at += pg_utf_mblen(at))
        if (!is_among(xml_name_characters, utf8_to_unicode(at)) &&
            !is_among(xml_name_starts, utf8_to_unicode(at)))
            return GRADE_TOKEN;
    if (!is_among(xml_name_starts, utf8_to_unicode(start)))
        return GRADE_NAME_TOKEN;
    if (strchr(text, ':') != NULL)
        return GRADE_NAME;
    return is_language(text) ? GRADE_LANGUAGE : GRADE_LOCAL_NAME;
}

/* Narrows the value's space from its datatype's. False if the literal is ill-typed. */
static bool read_lexical_form(DataValue *value)
{
    TermView view = term_view(&value->term);

    switch (value->space.family) {
    case FAMILY_NUMBER:
        if (!number_read(&view, &value->number))
            return false;
        value->space.grade = value->number.fraction.count == 0 ? GRADE_INTEGER : GRADE_DECIMAL;
        value->space.least = value->space.greatest = strtold(view.text, NULL);
        return true;
    case FAMILY_DOUBLE:
    case FAMILY_FLOAT:
        return number_read(&view, &value->number);
    case FAMILY_BOOLEAN:
        return boolean_read(&view, &value->truth);
    case FAMILY_TEXT:
        if (value->space.grade != GRADE_TAGGED)
            value->space.grade = string_grade(view.text);
        return true;
    case FAMILY_DATE_TIME:
        view.tag = TAG_DATE_TIME;
        if (!moment_read(&view, &value->moment))
            return false;
        value->space.grade = value->moment.zone[0] != '\0';
        return true;
    case FAMILY_DATE:
        return moment_read(&view, &value->moment);
    default:
        return true;
    }
}

static const char *datatype_of(const Term *literal)
{
    TermView view = term_view(literal);

    return view_datatype(&view);
}

static DataValue value_of(TermId literal)
{
    DataValue value = {.term = dictionary_term(literal), .space.family = FAMILY_UNKNOWN};
    const ValueSpace *declared =
        value.term.kind == TERM_LITERAL ? space_named(datatype_of(&value.term)) : NULL;

    /* The lexical forms of rdf:PlainLiteral and owl:rational are not read. */
    if (declared == NULL || (declared->family == FAMILY_TEXT && declared->grade == GRADE_PLAIN) ||
        (declared->family == FAMILY_NUMBER && declared->grade < GRADE_DECIMAL))
        return value;
    value.space = *declared;
    if (!read_lexical_form(&value) || !space_is_within(&value.space, declared))
        value.space.family = FAMILY_NONE;
    return value;
}

static MemoryContext scratch_enter(void)
{
    return MemoryContextSwitchTo(reasoning_memory_create());
}

static void scratch_leave(MemoryContext caller)
{
    MemoryContextDelete(MemoryContextSwitchTo(caller));
}

Membership literal_membership(TermId literal, const ValueSpace *space)
{
    MemoryContext caller = scratch_enter();
    ValueSpace narrowest = value_of(literal).space;

    scratch_leave(caller);
    if (space == NULL || narrowest.family == FAMILY_UNKNOWN)
        return MEMBER_UNKNOWN;
    return space_is_within(&narrowest, space) ? MEMBER_YES : MEMBER_NO;
}

bool literal_has_datatype(TermId literal, TermId datatype)
{
    MemoryContext caller = scratch_enter();
    Term term = dictionary_term(literal);
    bool has_it =
        term.kind == TERM_LITERAL && same_text(datatype_of(&term), dictionary_term(datatype).text);

    scratch_leave(caller);
    return has_it;
}

/* OWL tells the two zeros apart, and moments in different time zones. */
static bool values_are_same(const DataValue *a, const DataValue *b)
{
    if (a->space.family != b->space.family || a->space.grade != b->space.grade)
        return false;
    switch (a->space.family) {
    case FAMILY_NUMBER:
        return number_compare(&a->number, &b->number) == ORDER_EQUAL;
    case FAMILY_DOUBLE:
    case FAMILY_FLOAT:
        return (isnan(a->number.real) && isnan(b->number.real)) ||
               (a->number.real == b->number.real &&
                !signbit(a->number.real) == !signbit(b->number.real));
    case FAMILY_BOOLEAN:
        return a->truth == b->truth;
    case FAMILY_DATE_TIME:
    case FAMILY_DATE:
        return moment_compare(&a->moment, &b->moment) == ORDER_EQUAL &&
               a->moment.zone_minutes == b->moment.zone_minutes;
    default:
        return same_text(a->term.text, b->term.text) &&
               same_text(a->term.language, b->term.language);
    }
}

static void add_if_stored(IdList *literals, const char *lexical, const char *datatype)
{
    Term term = term_literal(lexical, datatype, NULL);
    TermId id = dictionary_find(&term);

    if (id != NO_TERM)
        ids_append(literals, id);
}

static void add_by_key(IdList *literals, const char *index, double key)
{
    Probe *probe = probe_open(index, 1, SnapshotSelf);
    ScanKeyData equal;

    ScanKeyInit(&equal, 1, BTEqualStrategyNumber, F_FLOAT8EQ, Float8GetDatum(key));
    probe_start(probe, &equal);
    for (TupleTableSlot *row; (row = probe_next(probe)) != NULL;)
        ids_append(literals, DatumGetInt64(row->tts_values[0]));
    probe_close(probe);
}

static IdList literals_near(const DataValue *value)
{
    IdList literals = {0};
    double key;

    if (value->space.family == FAMILY_UNKNOWN)
        return literals;
    if (term_number_key(&value->term, &key)) {
        add_by_key(&literals, "terms_by_number", key);
    } else if (value->space.family == FAMILY_DATE_TIME || value->space.family == FAMILY_DATE) {
        Term plain = value->term;

        if (value->space.family == FAMILY_DATE_TIME) {
            plain.datatype = XSD_NS "dateTime";
            add_if_stored(&literals, plain.text, XSD_NS "dateTimeStamp");
        }
        if (term_moment_key(&plain, &key))
            add_by_key(&literals, "terms_by_moment", key);
    } else if (value->space.family == FAMILY_BOOLEAN) {
        add_if_stored(&literals, value->truth ? "true" : "false", XSD_NS "boolean");
        add_if_stored(&literals, value->truth ? "1" : "0", XSD_NS "boolean");
    } else if (value->space.family == FAMILY_TEXT) {
        for (size_t i = 0; i < lengthof(spaces); i++)
            if (spaces[i].grade >= GRADE_STRING && space_is_within(&value->space, &spaces[i]))
                add_if_stored(&literals, value->term.text, spaces[i].iri);
    }
    return literals;
}

IdList literals_equal_to(TermId literal)
{
    IdList equals = {0};

    ids_append(&equals, literal);

    MemoryContext caller = scratch_enter();
    DataValue value = value_of(literal);
    IdList near = literals_near(&value);
    each_id(other, &near) {
        DataValue other_value = value_of(other);

        if (values_are_same(&value, &other_value))
            ids_append(&equals, other);
    }
    scratch_leave(caller);
    ids_sort(&equals);
    return equals;
}

bool literals_differ(TermId a, TermId b)
{
    MemoryContext caller = scratch_enter();
    DataValue first = value_of(a);
    DataValue second = value_of(b);
    Family least = Min(first.space.family, second.space.family);
    Family greatest = Max(first.space.family, second.space.family);
    bool differ = least != FAMILY_NONE && greatest != FAMILY_UNKNOWN &&
                  (least != greatest || least <= FAMILY_DATE) && !values_are_same(&first, &second);

    scratch_leave(caller);
    return differ;
}
