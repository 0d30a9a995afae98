/* Encodes rules as numbers of seven bits a byte, and caches the decoded ones by their hash. */
#include "reason/stored_rules.h"

#include "catalog/cache.h"
#include "catalog/rows.h"

enum {
    RULES_VERSION = 1,
    RULES_ENCODED
};

enum {
    NO_VERSION = 0,
    MORE_BYTES = 0x80
};

typedef struct Encoder {
    StringInfoData bytes;
    int64 hash;
} Encoder;

typedef struct Decoder {
    const uint8 *at;
    const uint8 *end;
} Decoder;

static Rules *cached;

static void put(Encoder *encoder, int64 value)
{
    uint64 rest = (uint64)value;

    encoder->hash = hash_step(encoder->hash, value);
    for (; rest >= MORE_BYTES; rest >>= 7)
        appendStringInfoCharMacro(&encoder->bytes, (char)(rest | MORE_BYTES));
    appendStringInfoCharMacro(&encoder->bytes, (char)rest);
}

static void put_all(Encoder *encoder, int count, const int64 *values)
{
    for (int i = 0; i < count; i++)
        put(encoder, values[i]);
}

static int64 take(Decoder *decoder)
{
    uint64 value = 0;

    for (int shift = 0; shift < 64 && decoder->at < decoder->end; shift += 7) {
        uint8 byte = *decoder->at++;

        value |= (uint64)(byte & ~MORE_BYTES) << shift;
        if (byte < MORE_BYTES)
            return (int64)value;
    }
    ereport(ERROR, errcode(ERRCODE_DATA_CORRUPTED), errmsg("ontodb.rules is damaged"));
}

static void take_all(Decoder *decoder, int count, int64 *values)
{
    for (int i = 0; i < count; i++)
        values[i] = take(decoder);
}

static void encode(Encoder *encoder, const Rules *rules)
{
    put(encoder, rules->own_hierarchy);
    put(encoder, rules->atoms.count - BUILT_IN_ATOMS);
    for (int i = BUILT_IN_ATOMS; i < rules->atoms.count; i++) {
        AtomInfo atom = rules->atoms.items[i];

        put_all(encoder, 3, (int64[]){atom.term, atom.kind, atom.flags});
    }
    put(encoder, rules->properties.count - BUILT_IN_PROPERTIES);
    for (int i = BUILT_IN_PROPERTIES; i < rules->properties.count; i++)
        put_all(encoder, 2,
                (int64[]){rules->properties.items[i].term, rules->properties.items[i].flags});
    put(encoder, rules->rules.count);
    each_position(i, &rules->rules) {
        Rule rule = rules->rules.items[i];

        put_all(encoder, 6,
                (int64[]){rule.kind, rule.body, rule.other, rule.head, rule.role, rule.axiom + 1});
    }
    put(encoder, rules->axioms.count);
    each_position(i, &rules->axioms) {
        Quad axiom = rules->axioms.items[i];

        put_all(encoder, 4, (int64[]){axiom.subject, axiom.predicate, axiom.object, axiom.graph});
    }
    put(encoder, rules->listed_roles.count);
    put_all(encoder, rules->listed_roles.count, rules->listed_roles.ids);
}

static void decode(Decoder *decoder, Rules *rules)
{
    int64 field[6];

    rules->own_hierarchy = take(decoder);
    for (int64 left = take(decoder); left > 0; left--) {
        take_all(decoder, 3, field);
        rules_add_atom(rules, (AtomInfo){field[0], (AtomKind)field[1], (int)field[2]});
    }
    for (int64 left = take(decoder); left > 0; left--) {
        take_all(decoder, 2, field);
        rules_add_property(rules, field[0], (int)field[1]);
    }
    for (int64 left = take(decoder); left > 0; left--) {
        take_all(decoder, 6, field);
        vector_push(&rules->rules, (Rule){(RuleKind)field[0], (int32)field[1], (int32)field[2],
                                          (int32)field[3], (Role)field[4], (int32)field[5] - 1});
    }
    for (int64 left = take(decoder); left > 0; left--) {
        take_all(decoder, 4, field);
        vector_push(&rules->axioms, (Quad){field[0], field[1], field[2], field[3]});
    }
    for (int64 left = take(decoder); left > 0; left--)
        ids_append(&rules->listed_roles, take(decoder));
}

static void *load_version(ElementId unused)
{
    int64 *version = palloc(sizeof(int64));

    *version = rows_first_int(rows_all("rules"), RULES_VERSION);
    return version;
}

static int64 stored_version(void)
{
    return *(int64 *)catalog_cached(load_version, 0);
}

bool rules_are_stored(void)
{
    return stored_version() != NO_VERSION;
}

static Rules *read_rules(void)
{
    Rules *rules = rules_create();

    for (RowScan *scan = rows_all("rules"); rows_next(scan);) {
        bytea *encoded = DatumGetByteaP(row_datum(scan, RULES_ENCODED).value);
        Decoder decoder = {(uint8 *)VARDATA(encoded), (uint8 *)encoded + VARSIZE(encoded)};

        rules->version = row_int(scan, RULES_VERSION);
        decode(&decoder, rules);
        pfree(encoded);
    }
    rules_index_roles(rules);
    rules_index(rules);
    return rules;
}

const Rules *rules_current(void)
{
    if (cached != NULL && cached->version == stored_version())
        return cached;
    if (cached != NULL)
        MemoryContextDelete(GetMemoryChunkContext(cached));
    cached = NULL;

    MemoryContext memory = reasoning_memory_create();
    MemoryContext caller = MemoryContextSwitchTo(memory);
    cached = read_rules();
    MemoryContextSwitchTo(caller);
    MemoryContextSetParent(memory, TopMemoryContext);
    return cached;
}

bool rules_store(const Rules *rules)
{
    Encoder encoder = {0};

    initStringInfo(&encoder.bytes);
    appendStringInfoSpaces(&encoder.bytes, VARHDRSZ);
    encode(&encoder, rules);
    SET_VARSIZE(encoder.bytes.data, encoder.bytes.len);

    int64 version = encoder.hash | 1;
    if (version == stored_version())
        return false;
    catalog_begin_change();
    rows_delete(rows_all("rules"));
    row_insert("rules", cell_int(version), cell_datum(PointerGetDatum(encoder.bytes.data)));
    catalog_changed();
    return true;
}
