/* Each tuple is written as its difference from the one before. The arithmetic wraps round. */
#include "segment/codec.h"

#include "port/pg_bswap.h"

enum {
    MORE = 0x80,
    SHARED_MASK = 0x03,
    INFERRED_BIT = 0x04,
    STEP_SHIFT = 3,
    STEP_BITS = 4,
    STEP_MASK = (1 << STEP_BITS) - 1,
    LONGEST_NUMBER = 10
};

#define SIGN_BIT (UINT64CONST(1) << 63)

static uint8 *put_number(uint8 *next, uint64 number)
{
    for (; number >= MORE; number >>= 7)
        *next++ = (uint8)(number | MORE);
    *next++ = (uint8)number;
    return next;
}

static uint8 *put_tuple(uint8 *next, const IdTuple *tuple, const int64 *before, int width)
{
    int shared = shared_ids(tuple->ids, before, width - 1);
    uint64 step = (uint64)tuple->ids[shared] - (uint64)before[shared];

    *next++ = (uint8)(shared | (tuple->is_inferred ? INFERRED_BIT : 0) |
                      (step & STEP_MASK) << STEP_SHIFT | (step > STEP_MASK ? MORE : 0));
    if (step > STEP_MASK)
        next = put_number(next, step >> STEP_BITS);
    for (int i = shared + 1; i < width; i++) {
        uint64 change = (uint64)tuple->ids[i] - (uint64)before[i];

        next = put_number(next, change << 1 ^ (0 - (change >> 63)));
    }
    return next;
}

bytea *segment_encode(const IdTuple *tuples, int count, int width)
{
    static const int64 zeros[MAX_WIDTH];
    bytea *segment = palloc(VARHDRSZ + (Size)count * width * LONGEST_NUMBER);
    uint8 *next = (uint8 *)VARDATA(segment);

    for (int i = 0; i < count; i++)
        next = put_tuple(next, &tuples[i], i > 0 ? tuples[i - 1].ids : zeros, width);
    SET_VARSIZE(segment, next - (uint8 *)segment);
    return segment;
}

static pg_attribute_noreturn() pg_noinline void report_damage(void)
{
    ereport(ERROR, errcode(ERRCODE_DATA_CORRUPTED), errmsg("a segment of triples is damaged"));
}

static inline uint64 take_number(const uint8 **next, const uint8 *end)
{
    uint64 number = 0;

    for (int shift = 0; *next < end && shift < 64; shift += 7) {
        uint8 byte = *(*next)++;

        number |= (uint64)(byte & ~MORE) << shift;
        if (byte < MORE)
            return number;
    }
    report_damage();
}

int segment_decode(const bytea *segment, int width, IdTuple *tuples)
{
    static const IdTuple zeros;
    const uint8 *next = (const uint8 *)VARDATA_ANY(segment);
    const uint8 *end = next + VARSIZE_ANY_EXHDR(segment);
    int count = 0;

    for (const IdTuple *before = &zeros; next < end; before = &tuples[count++]) {
        uint8 head = *next++;
        int shared = head & SHARED_MASK;
        uint64 step = head >> STEP_SHIFT & STEP_MASK;

        if (count == SEGMENT_TUPLES || shared >= width)
            report_damage();
        if (head & MORE)
            step |= take_number(&next, end) << STEP_BITS;

        IdTuple *tuple = &tuples[count];
        for (int i = 0; i < MAX_WIDTH; i++) {
            uint64 change = i == shared ? step : 0;

            if (i > shared && i < width) {
                change = take_number(&next, end);
                change = change >> 1 ^ (0 - (change & 1));
            }
            tuple->ids[i] = (int64)((uint64)before->ids[i] + change);
        }
        tuple->is_inferred = (head & INFERRED_BIT) != 0;
    }
    return count;
}

static size_t fence_size(int width)
{
    return 1 + width * sizeof(int64) + sizeof(uint32);
}

Datum fence_encode(Fence *fence, int order, const int64 *ids, int width, uint32 stamp)
{
    char *bytes = fence->bytes + VARHDRSZ;

    SET_VARSIZE(fence, VARHDRSZ + fence_size(width));
    *bytes++ = (char)order;
    for (int i = 0; i < width; i++, bytes += sizeof(int64)) {
        uint64 ordered = pg_hton64((uint64)ids[i] ^ SIGN_BIT);

        memcpy(bytes, &ordered, sizeof(ordered));
    }
    stamp = pg_hton32(~stamp);
    memcpy(bytes, &stamp, sizeof(stamp));
    return PointerGetDatum(fence);
}

uint32 fence_stamp(Datum fence)
{
    const bytea *value = DatumGetByteaPP(fence);
    uint32 stamp;

    memcpy(&stamp, VARDATA_ANY(value) + VARSIZE_ANY_EXHDR(value) - sizeof(stamp), sizeof(stamp));
    return ~pg_ntoh32(stamp);
}

bool fence_decode(Datum fence, int order, int64 *ids, int width)
{
    const bytea *value = DatumGetByteaPP(fence);
    const char *bytes = VARDATA_ANY(value);

    if (VARSIZE_ANY_EXHDR(value) != fence_size(width))
        report_damage();
    if (*bytes++ != order)
        return false;
    for (int i = 0; i < width; i++, bytes += sizeof(int64)) {
        uint64 ordered;

        memcpy(&ordered, bytes, sizeof(ordered));
        ids[i] = (int64)(pg_ntoh64(ordered) ^ SIGN_BIT);
    }
    return true;
}
