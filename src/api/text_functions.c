/* The SQL-callable functions that find terms by their bare text, as OntoQL compares them. */
#include "graph/dictionary.h"

#include "catalog/access.h"
#include "graph/term_cache.h"
#include "graph/term_finder.h"
#include "storage/sources.h"

#include "common/hashfn.h"
#include "utils/array.h"
#include "utils/snapmgr.h"

static int64 text_hash(const char *value)
{
    return (int64)hash_bytes_extended((const unsigned char *)value, (int)strlen(value), 0);
}

PG_FUNCTION_INFO_V1(ontodb_term_has_tag);
Datum ontodb_term_has_tag(PG_FUNCTION_ARGS)
{
    Term term = term_unpack(PG_GETARG_BYTEA_PP(0));

    PG_RETURN_BOOL(term.datatype != NULL || term.language != NULL);
}

PG_FUNCTION_INFO_V1(ontodb_term_text_hash);
Datum ontodb_term_text_hash(PG_FUNCTION_ARGS)
{
    PG_RETURN_INT64(text_hash(term_unpack(PG_GETARG_BYTEA_PP(0)).text));
}

static void begin_look_up(void)
{
    access_require(ACCESS_READ);
    term_cache_validate();
}

static TermId id_of(Term term)
{
    return dictionary_find_packed(term_pack(&term));
}

static TermId id_named(const char *name)
{
    bool is_blank = strncmp(name, "_:", 2) == 0 && name[2] != '\0';
    TermId id = is_blank ? id_of(term_blank(name + 2)) : NO_TERM;

    return id != NO_TERM ? id : id_of(term_iri(name));
}

PG_FUNCTION_INFO_V1(ontodb_id_named);
Datum ontodb_id_named(PG_FUNCTION_ARGS)
{
    begin_look_up();
    PG_RETURN_INT64(id_named(text_to_cstring(PG_GETARG_TEXT_PP(0))));
}

static ArrayBuildState *add_id(ArrayBuildState *ids, TermId id)
{
    return accumArrayResult(ids, Int64GetDatum(id), false, INT8OID, CurrentMemoryContext);
}

static ArrayBuildState *add_ids_with_text(ArrayBuildState *ids, const char *value)
{
    Probe *probe = probe_open("terms_by_text", 1, SnapshotSelf);
    TermId named = id_named(value);

    ids = add_id(ids, id_of(term_literal(value, NULL, NULL)));
    if (named != NO_TERM)
        ids = add_id(ids, named);
    probe_start_at(probe, text_hash(value));
    for (TupleTableSlot *row; (row = probe_next(probe)) != NULL;)
        if (same_text(term_unpack(DatumGetByteaPP(row->tts_values[TERMS_TERM])).text, value))
            ids = add_id(ids, DatumGetInt64(row->tts_values[TERMS_ID]));
    probe_close(probe);
    return ids;
}

PG_FUNCTION_INFO_V1(ontodb_ids_with_text);
Datum ontodb_ids_with_text(PG_FUNCTION_ARGS)
{
    begin_look_up();
    return makeArrayResult(add_ids_with_text(NULL, text_to_cstring(PG_GETARG_TEXT_PP(0))),
                           CurrentMemoryContext);
}

PG_FUNCTION_INFO_V1(ontodb_ids_with_texts);
Datum ontodb_ids_with_texts(PG_FUNCTION_ARGS)
{
    ArrayIterator texts = array_create_iterator(PG_GETARG_ARRAYTYPE_P(0), 0, NULL);
    ArrayBuildState *ids = initArrayResult(INT8OID, CurrentMemoryContext, false);
    Datum value;
    bool is_null;

    begin_look_up();
    while (array_iterate(texts, &value, &is_null)) {
        CHECK_FOR_INTERRUPTS();
        ids = is_null ? accumArrayResult(ids, 0, true, INT8OID, CurrentMemoryContext)
                      : add_ids_with_text(ids, TextDatumGetCString(value));
    }
    return makeArrayResult(ids, CurrentMemoryContext);
}

/* An instance that has the IRI already is left for the directory to report. */
PG_FUNCTION_INFO_V1(ontodb_oid_for_iri);
Datum ontodb_oid_for_iri(PG_FUNCTION_ARGS)
{
    Term term = term_iri(text_to_cstring(PG_GETARG_TEXT_PP(0)));

    begin_look_up();

    TermId id = dictionary_find(&term);
    fcinfo->isnull = id <= NO_TERM || instance_class(id) != NO_ELEMENT;
    PG_RETURN_INT64(id);
}
