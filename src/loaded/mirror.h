/* The steps by which the catalog comes to mirror a survey. None calls catalog_begin_change(). */
#ifndef ONTODB_MIRROR_H
#define ONTODB_MIRROR_H

#include "catalog/row_batch.h"
#include "loaded/survey.h"

/* concept_rows.c. Gives a concept to each mention that should have one, but no parent or range. */
void add_concepts(Survey *survey);

/* Gives the surveyed properties their scope and range. */
void settle_properties(const Survey *survey);

/* The set of loaded concepts that nothing mentions or needs. */
IdList idle_concepts(const Survey *survey);
void delete_concepts(const IdList *concepts);

/* concept_texts.c. Writes the names and texts of a loaded concept that has none. */
typedef struct LoadedConcept {
    ElementId id;
    ElementId entity;
    ElementId ontology;
    TermId term;
    const char *name;
    const char *iri;
} LoadedConcept;

void insert_texts(RowBatch *batch, TripleScan *scan, const LoadedConcept *concept);
void rewrite_texts(TripleScan *scan, const IdList *concepts);

/* axiom_edges.c. After survey_all(), makes the edges of kind PARENT_AXIOM those that now hold. */
void settle_edges(const Survey *survey, Role role, const IdList *leaving);

/* Enters the new classes with no parent. */
void enter_at_top(const Survey *survey);

#endif
