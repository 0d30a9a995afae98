/* Keeps #Class and #Property in step with the graphs. Needs catalog_run(). */
#ifndef ONTODB_REFRESH_H
#define ONTODB_REFRESH_H

#include "graph/graph_changes.h"

/* What a write may mean for the concepts, gathered as its triples pass. */
typedef struct ConceptNews ConceptNews;

ConceptNews *concept_news_open(void);
void concept_news_add(ConceptNews *news, const Quad *quad);
void concept_news_remove(ConceptNews *news, const Quad *quad);

/* Once the triples are stored. It leaves the catalog alone unless a concept changes. */
void loaded_concepts_follow(ConceptNews *news, const GraphDelta *delta);

/* Whether a loaded triple or concept has to do with this concept of OntoQL's. */
bool concept_touches_graphs(ElementId concept);

/* After a definition that has dropped, moved or renamed such a concept. */
void loaded_concepts_refresh(void);

#endif
