/* A set of extent numbers as a bytea constant: bit n is set if extent n is in it. */
#ifndef ONTODB_EXTENT_SET_H
#define ONTODB_EXTENT_SET_H

#include "catalog/ids.h"

static inline char *extent_set_text(const IdList *numbers)
{
    size_t size = (size_t)numbers->ids[numbers->count - 1] / BITS_PER_BYTE + 1;
    unsigned char *bits = palloc0(size);
    char *text = palloc0(2 * size + 3);

    for (int i = 0; i < numbers->count; i++)
        bits[numbers->ids[i] / BITS_PER_BYTE] |= 1U << (numbers->ids[i] % BITS_PER_BYTE);
    text[0] = '\\';
    text[1] = 'x';
    hex_encode((const char *)bits, size, text + 2);
    return text;
}

static inline bool extent_set_has(const bytea *set, uint32 number)
{
    return number / BITS_PER_BYTE < VARSIZE_ANY_EXHDR(set) &&
           ((unsigned char)VARDATA_ANY(set)[number / BITS_PER_BYTE] >> number % BITS_PER_BYTE & 1);
}

#endif
