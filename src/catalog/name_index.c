/* Searches and fills ontodb.names. A hash finds the rows, and their text decides. */
#include "catalog/name_index.h"

#include "base/unicode.h"
#include "catalog/metaschema.h"
#include "catalog/rows.h"
#include "catalog/tables.h"

#include "port/pg_crc32c.h"

typedef struct Search {
    const char *folded;
    const char *language;
    const IdList *owners;
    List *found;
} Search;

int64 portable_hash(const char *language, const char *utf8)
{
    pg_crc32c crc;

    INIT_CRC32C(crc);
    COMP_CRC32C(crc, language, strlen(language) + 1);
    COMP_CRC32C(crc, utf8, strlen(utf8));
    FIN_CRC32C(crc);
    return crc;
}

static bool has_owner(RowScan *scan, const IdList *owners)
{
    return owners == NULL || ids_contain(owners, row_int(scan, NAMES_OWNER));
}

static NameKind kind_of(RowScan *scan)
{
    return (NameKind)DatumGetChar(row_datum(scan, NAMES_KIND).value);
}

static void consider_row(Search *search, RowScan *scan)
{
    NameEntry *entry;

    if (!has_owner(scan, search->owners))
        return;
    entry = new_zeroed(NameEntry);
    entry->owner = row_int(scan, NAMES_OWNER);
    entry->element = row_int(scan, NAMES_ELEMENT);
    entry->entity = row_int(scan, NAMES_ENTITY);
    entry->kind = kind_of(scan);
    entry->language = row_text(scan, NAMES_LANGUAGE);
    entry->name = row_text(scan, NAMES_NAME);
    if (same_text(entry->language, search->language) &&
        same_text(text_folded(entry->name), search->folded))
        search->found = lappend(search->found, entry);
}

/* False, with nothing found, if the name has more rows than a probe for each owner would cost. */
static bool search_across_owners(Search *search, int64 hash)
{
    RowScan *scan = rows_with("names_by_hash", hash);

    for (int64 seen = 0; rows_next(scan); seen++) {
        if (search->owners != NULL && seen > 4 * (int64)search->owners->count) {
            rows_end(scan);
            search->found = NIL;
            return false;
        }
        consider_row(search, scan);
    }
    return true;
}

List *name_index_search(const char *name, const char *language, const IdList *owners)
{
    Search search = {text_folded(name), language, owners, NIL};
    int64 hash = portable_hash(language, search.folded);

    if ((owners == NULL || owners->count > 1) && search_across_owners(&search, hash))
        return search.found;
    each_id(owner, owners) {
        RowScan *scan = rows_with("names_by_hash", hash, owner);

        while (rows_next(scan))
            consider_row(&search, scan);
    }
    return search.found;
}

List *name_index_list(ElementId entity, const char *language, const IdList *owners)
{
    IdList family = entity_family(entity);
    RowScan *scan = rows_all("names");
    List *names = NIL;

    while (rows_next(scan)) {
        char *its_language;

        if (!has_owner(scan, owners) || kind_of(scan) == NAMED_BY_IRI ||
            !ids_contain(&family, row_int(scan, NAMES_ENTITY)))
            continue;
        its_language = row_text(scan, NAMES_LANGUAGE);
        if (*its_language == '\0' || same_text(its_language, language))
            names = lappend(names, row_text(scan, NAMES_NAME));
        pfree(its_language);
    }
    return names;
}

void name_index_add(const NameEntry *entry)
{
    RowBatch *batch = batch_open();

    name_index_add_to(batch, entry);
    batch_close(batch);
}

void name_index_add_to(RowBatch *batch, const NameEntry *entry)
{
    batch_insert(batch, "names", cell_int(portable_hash(entry->language, text_folded(entry->name))),
                 cell_int(entry->owner), cell_int(entry->element), cell_int(entry->entity),
                 cell_datum(CharGetDatum((char)entry->kind)), cell_text(entry->language),
                 cell_text(text_nfc(entry->name)));
}

ElementId element_with_iri(ElementId entity, const char *iri)
{
    IdList no_owner = {.count = 1, .ids = (ElementId[]){NO_ELEMENT}};
    const char *normal = text_nfc(iri);

    each(NameEntry, entry, name_index_search(iri, "", &no_owner))
        if (same_text(entry->name, normal) && entity_is_a(entry->entity, entity))
            return entry->element;
    return NO_ELEMENT;
}

ElementId ontology_with_namespace(const char *namespace_iri)
{
    return element_with_iri(ENTITY_ONTOLOGY, namespace_iri);
}

ElementId concept_with_iri(const char *iri)
{
    return element_with_iri(ENTITY_CONCEPT, iri);
}
