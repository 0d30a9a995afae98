/* Judges loaded triples that speak of OntoQL's properties and extents. */
#include "graph/typed_facts.h"

#include "catalog/cache.h"
#include "catalog/hierarchy.h"
#include "graph/dictionary.h"
#include "graph/own_concepts.h"
#include "storage/tables.h"

#include "executor/spi.h"
#include "utils/guc.h"
#include "utils/lsyscache.h"

bool quad_is_typed_fact(const Quad *quad)
{
    if (quad->graph != NO_TERM)
        return false;
    if (quad->predicate == KNOWN(RDF_TYPE)) {
        ElementId class_id = concept_with_term(quad->object);

        return class_id != NO_ELEMENT && extent_get(class_id) != NULL;
    }

    ElementId concept = concept_with_term(quad->predicate);
    return concept != NO_ELEMENT && concept_is_own(concept) && property_get(concept) != NULL;
}

static void *load_ask_statement(ElementId unused)
{
    IdList schema =
        owner_query("SELECT extnamespace::bigint FROM pg_extension WHERE extname = 'ontodb'", NULL);

    return psprintf("SELECT FROM %s.sparql($1) AS answer(ask boolean) WHERE ask",
                    quote_identifier(get_namespace_name((Oid)schema.ids[0])));
}

static Datum ask_query(const Quad *quad)
{
    const TermId ids[] = {quad->subject, quad->predicate, quad->object};
    StringInfo query = makeStringInfo();

    appendStringInfoString(query, "ASK { ");
    for (size_t i = 0; i < lengthof(ids); i++) {
        Term term = dictionary_term(ids[i]);

        term_append_ntriples(query, &term);
        appendStringInfoChar(query, ' ');
    }
    appendStringInfoChar(query, '}');
    return CStringGetTextDatum(query->data);
}

/* SPARQL alone defines which triples an extent's values are, so it is asked, as the caller. */
static bool extent_has_value(const Quad *quad)
{
    const char *statement = catalog_cached(load_ask_statement, 0);
    Datum query = ask_query(quad);
    Oid type = TEXTOID;
    int settings_level = NewGUCNestLevel();

    set_config_option("ontodb.entailment", "none", PGC_USERSET, PGC_S_SESSION, GUC_ACTION_SAVE,
                      true, 0, false);
    SPI_connect();
    bool has_value =
        SPI_execute_with_args(statement, 1, &type, &query, NULL, false, 0) == SPI_OK_SELECT &&
        SPI_processed > 0;
    SPI_finish();
    AtEOXact_GUC(false, settings_level);
    return has_value;
}

void typed_fact_require(const Quad *quad)
{
    ElementId basis = oid_class(quad->subject);

    if (quad->predicate == KNOWN(RDF_TYPE)) {
        if (basis != NO_ELEMENT && class_is_under(basis, concept_with_term(quad->object)))
            return;
        ereport(
            ERROR, errcode(ERRCODE_CHECK_VIOLATION),
            errmsg("cannot load %s as an instance of %s", term_shown(quad->subject),
                   term_shown(quad->object)),
            errdetail("The class has an extent, whose instances are checked as they are written."),
            errhint("Insert it with OntoQL or SPARQL, or load it into a named graph."));
    }
    if (basis != NO_ELEMENT && term_id_kind(quad->object) != TERM_BLANK && extent_has_value(quad))
        return;
    ereport(ERROR, errcode(ERRCODE_CHECK_VIOLATION),
            errmsg("cannot load %s as a value of %s for %s", term_shown(quad->object),
                   term_shown(quad->predicate), term_shown(quad->subject)),
            errdetail("The property was made in OntoQL, so its values are kept in extents."),
            errhint("Write it with OntoQL or SPARQL, or load it into a named graph."));
}
