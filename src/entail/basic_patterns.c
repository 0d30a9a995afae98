/* Where SPARQL's translation meets entailment: a basic graph pattern, and one triple of it. */
#include "entail/entailed.h"

#include "base/limits.h"
#include "catalog/loaded.h"
#include "entail/typed_rules.h"
#include "graph/own_concepts.h"
#include "graph/triple_sources.h"

enum {
    TRIPLES_PER_JOIN = 8 /* class expressions take many triples and few joins */
};

Solutions translate_basic_pattern(Translator *translator, const List *triples)
{
    Entailment entailment = translator->translation->entailment;
    List *atoms;
    Solutions solutions;

    if (entailment == ENTAILMENT_NONE || list_length(triples) > TRIPLES_PER_JOIN * MAX_QUERY_JOINS)
        return translate_triples(translator, triples);
    atoms = spelled_out(translator, triples);
    if (entailment == ENTAILMENT_RDFS)
        return translate_triples(translator, atoms);
    atoms = with_class_expressions(translator, atoms);
    solutions = entailment == ENTAILMENT_SPARQL_DL ? translate_undistinguished(translator, atoms)
                                                   : translate_atoms(translator, atoms);
    translator->node_facts = NIL;
    return solutions;
}

static Triples *owl_triples(Translator *translator, const SparqlTriple *pattern)
{
    if (atom_is_schema(translator, pattern))
        return schema_atom_triples(translator, pattern, NULL, NULL);
    if (has_predicate(pattern, RDF_TYPE))
        return owl_type_triples(translator, pattern);
    if (has_predicate(pattern, SDLE_DIRECT_TYPE))
        return owl_direct_types(translator, pattern);
    return owl_property_triples(translator, pattern);
}

Triples entailed_triples(Translator *translator, const SparqlTriple *pattern)
{
    Triples *triples = (is_owl(translator) ? owl_triples : rdfs_triples)(translator, pattern);

    if (triples == NULL) {
        triples = new_zeroed(Triples);
        *triples = unite_triples(NIL, pattern);
    }
    if (node_facts(translator, pattern->object)->expression != NULL)
        triples->parts[OBJECT] = NULL;
    return *triples;
}

bool property_has_only_typed_values(const Translator *translator, const Property *property)
{
    TermId term = concept_term(property->id);

    if (translator->translation->entailment == ENTAILMENT_NONE || !predicate_is_stored(NO_TERM))
        return true;
    if (!is_owl(translator))
        return rdfs_properties.below(term)->count == 1;
    return !predicate_is_stored(KNOWN(OWL_SAME_AS)) && !predicate_is_stored(term) &&
           !axioms_add_values(term);
}
