/* Refuses a typed instance whose oid or IRI the dictionary has paired otherwise. */
#include "graph/instance_ids.h"

#include "catalog/rows.h"
#include "graph/dictionary.h"
#include "graph/term_batch.h"
#include "rdf/packed.h"

/* The table's size shows a first write that has not committed, too. */
bool graphs_were_ever_written(void)
{
    return relation_pages(catalog_relation("graph_version")) > 0;
}

void check_instance_id(TermFinder *finder, int64 oid, int64 class_id, const char *given_iri)
{
    const char *iri = given_iri != NULL ? given_iri : default_instance_iri(oid, class_id);
    const bytea *term = pack_text(TAG_IRI, iri);
    TermId id = known_term_id(term);

    term_batch_settle();
    if (id == NO_TERM)
        id = find_stored_id(finder, term);
    if (id == oid)
        return;
    if (id != NO_TERM)
        ereport(ERROR, errcode(ERRCODE_UNIQUE_VIOLATION),
                errmsg("IRI \"%s\" already has id " INT64_FORMAT, iri, id),
                errdetail("A triple or a concept has used it."),
                errhint("An instance with this IRI must be given that id as its oid."));
    if (find_stored_term(finder, oid) != NULL)
        ereport(ERROR, errcode(ERRCODE_UNIQUE_VIOLATION),
                errmsg("oid " INT64_FORMAT " already stands for %s", oid, term_shown(oid)),
                errdetail("Once a triple or a concept has used an IRI, it keeps its id."));
    if (id_is_of_dictionary(oid))
        ereport(ERROR, errcode(ERRCODE_CHECK_VIOLATION),
                errmsg("oid " INT64_FORMAT " is reserved for RDF terms", oid),
                errdetail("So are all from " INT64_FORMAT " to " INT64_FORMAT ".", FIRST_TERM,
                          2 * FIRST_TERM - 1));
}
