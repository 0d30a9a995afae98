/* Turns a loaded concept's labels into #name and #synonyms, and its comments into #definition. */
#include "loaded/mirror.h"

#include "catalog/cache.h"
#include "catalog/metaschema.h"
#include "catalog/name_index.h"
#include "catalog/ontology.h"
#include "catalog/tables.h"
#include "graph/dictionary.h"
#include "graph/own_concepts.h"

#include "utils/array.h"

typedef struct Text {
    const char *language; /* "" for none */
    int rank;             /* the lowest in a language is preferred */
    const char *text;
} Text;

static List *add_text(List *texts, const char *language, int rank, const char *value)
{
    Text *added = palloc(sizeof(Text));

    *added = (Text){language, rank, value};
    return lappend(texts, added);
}

/* A text in en-US also serves for en, after any that is in en itself. */
static List *read_texts(List *texts, TripleScan *scan, TermId subject, KnownTerm predicate,
                        int rank)
{
    Quad quad;

    triple_scan_start(scan, (Quad){subject, KNOWN(predicate), NO_TERM, ANY_GRAPH});
    while (next_asserted(scan, &quad)) {
        Term term = dictionary_term(quad.object);
        const char *language = term.language != NULL ? term.language : "";
        const char *dash = strchr(language, '-');

        /* SQL's text cannot hold U+0000, so such a label is only a triple. */
        if (term.kind != TERM_LITERAL || has_nul_mark(term.text))
            continue;
        texts = add_text(texts, language, 2 * rank, term.text);
        if (dash != NULL)
            texts = add_text(texts, pnstrdup(language, dash - language), 2 * rank + 1, term.text);
    }
    return texts;
}

static int compare_texts(const ListCell *a, const ListCell *b)
{
    const Text *left = lfirst(a);
    const Text *right = lfirst(b);
    int by_language = strcmp(left->language, right->language);

    if (by_language != 0)
        return by_language;
    return left->rank != right->rank ? left->rank - right->rank : strcmp(left->text, right->text);
}

/* A List of Text for each language, the preferred one first. */
static List *by_language(List *texts)
{
    List *groups = NIL;
    const Text *last = NULL;

    list_sort(texts, compare_texts);
    each(Text, next, texts) {
        if (last == NULL || !same_text(last->language, next->language))
            groups = lappend(groups, list_make1(next));
        else if (!same_text(last->text, next->text))
            llast(groups) = lappend(llast(groups), next);
        last = next;
    }
    return groups;
}

static void insert_value(RowBatch *batch, ElementId element, ElementId attribute,
                         const char *language, int column, NullableDatum value)
{
    NullableDatum cells[VALUES_COLUMN_COUNT];

    for (int i = 0; i < VALUES_COLUMN_COUNT; i++)
        cells[i] = cell_null();
    cells[VALUES_ELEMENT - 1] = cell_int(element);
    cells[VALUES_ATTRIBUTE - 1] = cell_int(attribute);
    cells[VALUES_LANGUAGE - 1] = cell_text(language);
    cells[column - 1] = value;
    batch_insert_values(batch, "attribute_values", VALUES_COLUMN_COUNT, cells);
}

/* With no domain to go by, a loaded property is owned by its ontology, as a class is. */
static void index_name(RowBatch *batch, const LoadedConcept *concept, NameKind kind,
                       const char *language, const char *name)
{
    name_index_add_to(batch, &(NameEntry){kind == NAMED_BY_IRI ? NO_ELEMENT : concept->ontology,
                                          concept->id, concept->entity, kind, language, name});
}

static void insert_labels(RowBatch *batch, const LoadedConcept *concept, const List *labels)
{
    const Text *first = linitial(labels);
    ArrayBuildState *synonyms = NULL;

    insert_value(batch, concept->id, ATTRIBUTE_NAME, first->language, VALUES_TEXT,
                 cell_text(first->text));
    each(Text, label, labels) {
        if (!same_text(label->text, concept->name))
            index_name(batch, concept, NAMED_BY_TEXT, label->language, label->text);
        if (!same_text(label->text, first->text))
            synonyms = accumArrayResult(synonyms, CStringGetTextDatum(label->text), false, TEXTOID,
                                        CurrentMemoryContext);
    }
    if (synonyms != NULL)
        insert_value(batch, concept->id, ATTRIBUTE_SYNONYMS, first->language, VALUES_TEXTS,
                     cell_datum(makeArrayResult(synonyms, CurrentMemoryContext)));
}

void insert_texts(RowBatch *batch, TripleScan *scan, const LoadedConcept *concept)
{
    List *labels = read_texts(NIL, scan, concept->term, RDFS_LABEL, 0);
    List *definitions = read_texts(NIL, scan, concept->term, SKOS_DEFINITION, 0);

    index_name(batch, concept, NAMED_BY_DECLARATION, "", concept->name);
    index_name(batch, concept, NAMED_BY_IRI, "", concept->iri);
    each(List, group, by_language(labels != NIL ? labels : add_text(NIL, "", 0, concept->name)))
        insert_labels(batch, concept, group);
    each(List, group, by_language(read_texts(definitions, scan, concept->term, RDFS_COMMENT, 1))) {
        const Text *first = linitial(group);

        insert_value(batch, concept->id, ATTRIBUTE_DEFINITION, first->language, VALUES_TEXT,
                     cell_text(first->text));
    }
}

void rewrite_texts(TripleScan *scan, const IdList *concepts)
{
    RowBatch *batch = batch_open();

    each_id(id, concepts) {
        const Class *concept = concept_get(id);

        rows_delete(rows_with("attribute_values_pkey", id));
        rows_delete(rows_with("names_by_element", id));
        insert_texts(batch, scan,
                     &(LoadedConcept){id, element_entity(id), concept->ontology, concept_term(id),
                                      concept->declared_name, concept->iri});
    }
    batch_close(batch);
    catalog_changed();
}
