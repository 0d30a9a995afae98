/* From SPARQL's AST to OntoAlgebra. Needs catalog_run(). */
#ifndef ONTODB_TRANSLATOR_H
#define ONTODB_TRANSLATOR_H

#include "algebra/passes.h"
#include "base/settings.h"
#include "sparql/ast.h"

typedef struct Translation {
    const char *base;
    Entailment entailment;
    bool as_terms; /* the result's columns are ontodb.term, not text */

    /* What the tree rests on, beyond the catalog; as in Binder. */
    bool uses_sql_objects;
    bool is_momentary;
} Translation;

/* The name of the one empty column of solutions that have no variables. */
#define NO_VARIABLES "?column?"

/* SELECT gives its variables, ASK a boolean, and CONSTRUCT and DESCRIBE three terms. */
Tree *translate_query(Translation *translation, const SparqlQuery *query);

/* The solutions of an update's WHERE, with a column for each variable of its templates. */
Tree *translate_where(Translation *translation, const SparqlUpdate *update);
List *update_variables(const SparqlUpdate *update);

/* The predicate's id and the object of each triple about the typed instance whose oid is $1. */
Tree *translate_instance(Translation *translation, ElementId class_id);

#endif
