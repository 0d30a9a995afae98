/* The datatypes that SPARQL can cast to, each with the SQL function that does it. */
#ifndef ONTODB_CASTS_H
#define ONTODB_CASTS_H

#define CASTS(X)                                                                                   \
    X("string", TAG_STRING, xsd_string)                                                            \
    X("boolean", TAG_BOOLEAN, xsd_boolean)                                                         \
    X("dateTime", TAG_DATE_TIME, xsd_date_time)                                                    \
    X("date", TAG_DATE, xsd_date)                                                                  \
    X("double", TAG_DOUBLE, xsd_double)                                                            \
    X("float", TAG_FLOAT, xsd_float)                                                               \
    X("decimal", TAG_DECIMAL, xsd_decimal)                                                         \
    X("integer", TAG_INTEGER, xsd_integer)                                                         \
    X("long", TAG_LONG, xsd_long)                                                                  \
    X("int", TAG_INT, xsd_int)                                                                     \
    X("short", TAG_SHORT, xsd_short)                                                               \
    X("byte", TAG_BYTE, xsd_byte)                                                                  \
    X("unsignedLong", TAG_UNSIGNED_LONG, xsd_unsigned_long)                                        \
    X("unsignedInt", TAG_UNSIGNED_INT, xsd_unsigned_int)                                           \
    X("unsignedShort", TAG_UNSIGNED_SHORT, xsd_unsigned_short)                                     \
    X("unsignedByte", TAG_UNSIGNED_BYTE, xsd_unsigned_byte)                                        \
    X("nonNegativeInteger", TAG_NON_NEGATIVE_INTEGER, xsd_non_negative_integer)                    \
    X("positiveInteger", TAG_POSITIVE_INTEGER, xsd_positive_integer)                               \
    X("nonPositiveInteger", TAG_NON_POSITIVE_INTEGER, xsd_non_positive_integer)                    \
    X("negativeInteger", TAG_NEGATIVE_INTEGER, xsd_negative_integer)

#endif
