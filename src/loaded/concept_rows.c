/* Makes, changes and removes the catalog rows of loaded classes and properties, in bulk. */
#include "loaded/mirror.h"

#include "base/unicode.h"
#include "catalog/cache.h"
#include "catalog/hierarchy.h"
#include "catalog/name_index.h"
#include "catalog/tables.h"
#include "define/define.h"
#include "graph/dictionary.h"
#include "storage/storage.h"

#include "utils/memutils.h"

typedef struct Adding {
    Survey *survey;
    RowBatch *batch;
    ElementId last_ontology;
    char *last_namespace;
} Adding;

/* After the last #, else the last /, else the last colon. It is never empty. */
static const char *local_name(const char *iri)
{
    for (const char *mark = "#/:"; *mark != '\0'; mark++)
        for (size_t i = strlen(iri) - 1; i > 0; i--)
            if (iri[i - 1] == *mark)
                return iri + i;
    return iri;
}

static ElementId ontology_for(Adding *adding, const char *namespace_iri)
{
    if (same_text(namespace_iri, adding->last_namespace))
        return adding->last_ontology;

    ElementId id = ontology_with_namespace(namespace_iri);
    if (id == NO_ELEMENT) {
        id = catalog_new_id();
        batch_insert(adding->batch, "elements", cell_int(id), cell_int(ENTITY_ONTOLOGY));
        batch_insert(adding->batch, "ontologies", cell_int(id), cell_text(namespace_iri));
        name_index_add_to(adding->batch, &(NameEntry){NO_ELEMENT, id, ENTITY_ONTOLOGY, NAMED_BY_IRI,
                                                      "", namespace_iri});
        catalog_changed();
    }
    adding->last_namespace = MemoryContextStrdup(GetMemoryChunkContext(adding), namespace_iri);
    return adding->last_ontology = id;
}

static void add_concept(Adding *adding, Role role, Mention *mention)
{
    const char *iri = dictionary_term(mention->term).text;
    const char *name = local_name(iri);
    LoadedConcept concept = {
        .ontology = ontology_for(adding, name == iri ? DEFAULT_BASE : pnstrdup(iri, name - iri)),
        .entity = role == ROLE_CLASS ? ENTITY_CLASS : ENTITY_PROPERTY,
        .term = mention->term,
        .name = text_nfc(name),
        .iri = iri};

    mention->concept = concept.id = catalog_new_id();
    mention->is_new = true;
    batch_insert(adding->batch, "elements", cell_int(concept.id), cell_int(concept.entity));
    batch_insert(adding->batch, "concepts", cell_int(concept.id), cell_int(concept.ontology),
                 cell_text(concept.name), cell_text(iri), cell_int(concept.term), cell_bool(true));
    insert_texts(adding->batch, adding->survey->scan, &concept);
}

static int compare_terms(const ListCell *a, const ListCell *b)
{
    TermId left = ((const Mention *)lfirst(a))->term;
    TermId right = ((const Mention *)lfirst(b))->term;

    return (left > right) - (left < right);
}

void add_concepts(Survey *survey)
{
    Adding *adding = new_zeroed(Adding);
    MemoryContext caller = CurrentMemoryContext;
    MemoryContext scratch = AllocSetContextCreate(caller, "ontodb concept", ALLOCSET_DEFAULT_SIZES);

    *adding = (Adding){.survey = survey, .batch = batch_open()};
    for (Role role = 0; role < ROLE_COUNT; role++) {
        list_sort(survey->in_order[role], compare_terms);
        each(Mention, mention, survey->in_order[role]) {
            MemoryContextSwitchTo(scratch);
            if (mention->concept == NO_ELEMENT && !mention->is_own &&
                term_may_be_concept(mention->term))
                add_concept(adding, role, mention);
            MemoryContextSwitchTo(caller);
            MemoryContextReset(scratch);
        }
    }
    batch_close(adding->batch);
    MemoryContextDelete(scratch);
    catalog_changed();
}

static DatatypeKind literal_kind(TermId range)
{
    static const struct {
        DatatypeKind kind;
        const char *names;
    } kinds[] = {
        {DATATYPE_INT,
         " integer long int short byte nonNegativeInteger positiveInteger "
         "nonPositiveInteger negativeInteger unsignedInt unsignedShort unsignedByte "},
        {DATATYPE_DECIMAL, " decimal unsignedLong "},
        {DATATYPE_REAL, " double float "},
        {DATATYPE_BOOLEAN, " boolean "},
        {DATATYPE_DATE, " date "},
        {DATATYPE_TIMESTAMP, " dateTime dateTimeStamp "},
        {DATATYPE_URI, " anyURI "},
    };
    const char *iri = range != NO_TERM ? dictionary_term(range).text : NULL;

    if (iri != NULL && strncmp(iri, XSD_NS, strlen(XSD_NS)) == 0)
        for (size_t i = 0; i < lengthof(kinds); i++)
            if (strstr(kinds[i].names, psprintf(" %s ", iri + strlen(XSD_NS))) != NULL)
                return kinds[i].kind;
    return DATATYPE_STRING;
}

static ElementId class_or_root(const Survey *survey, TermId term)
{
    ElementId class_id = survey_concept(survey, ROLE_CLASS, term);

    return class_id != NO_ELEMENT ? class_id : ROOT_CLASS;
}

typedef struct KnownRange {
    int64 key; /* a class, or the negative of one more than a DatatypeKind */
    ElementId datatype;
} KnownRange;

static ElementId range_of(const Survey *survey, HTAB *known, const Mention *property)
{
    ElementId on_class = class_or_root(survey, property->range);
    Datatype draft = {.kind = DATATYPE_REF,
                      .on_class = definition_get(on_class) == NULL ? on_class : ROOT_CLASS};

    if (property->has_literals || (on_class == ROOT_CLASS && !property->has_objects))
        draft = (Datatype){.kind = literal_kind(property->range)};

    KnownRange *range = id_enter(known, draft.on_class ? draft.on_class : -1 - (int64)draft.kind,
                                 sizeof(KnownRange), NULL);
    if (range->datatype == NO_ELEMENT)
        range->datatype = datatype_define(&draft);
    return range->datatype;
}

static void update_property(ElementId property, ElementId scope, ElementId range)
{
    for (RowScan *scan = rows_with("properties_pkey", property); rows_next(scan);)
        if (row_int(scan, PROPERTIES_SCOPE) != scope || row_int(scan, PROPERTIES_RANGE) != range)
            row_update_values(scan, PROPERTIES_SCOPE, 2,
                              (NullableDatum[]){cell_int(scope), cell_int(range)});
}

void settle_properties(const Survey *survey)
{
    HTAB *ranges = id_table(sizeof(KnownRange));
    RowBatch *batch = batch_open();

    each(Mention, property, survey->in_order[ROLE_PROPERTY]) {
        if (property->concept == NO_ELEMENT || property->is_own)
            continue;

        ElementId scope = class_or_root(survey, property->domain);
        ElementId range = range_of(survey, ranges, property);
        if (property->is_new)
            batch_insert(batch, "properties", cell_int(property->concept), cell_int(scope),
                         cell_int(range), cell_bool(false), cell_null(), cell_null(), cell_null(),
                         cell_null());
        else
            update_property(property->concept, scope, range);
    }
    batch_close(batch);
    catalog_changed();
}

static bool datatype_is_used(ElementId datatype)
{
    each(Attribute, attribute, attributes_all())
        if (attribute->datatype->id == datatype)
            return true;
    return rows_exist(rows_with("properties_by_range", datatype)) ||
           rows_exist(rows_with("referrals_by_target", datatype));
}

static bool is_needed(ElementId concept)
{
    IdList datatypes = {0};
    bool has_own_child = false;

    datatypes_referring_to(concept, &datatypes);
    each_id(datatype, &datatypes)
        if (datatype_is_used(datatype))
            return true;
    for (RowScan *scan = rows_with("parents_by_parent", concept); rows_next(scan);)
        has_own_child |= row_int(scan, PARENTS_KIND) != PARENT_AXIOM;
    return has_own_child || rows_exist(rows_with("needs_by_needed", concept)) ||
           rows_exist(rows_with("referrals_by_target", concept));
}

IdList idle_concepts(const Survey *survey)
{
    IdList idle = {0};

    for (Role role = 0; role < ROLE_COUNT; role++)
        each(Mention, mention, survey->in_order[role])
            if (!mention->is_mentioned && !mention->is_own && !is_needed(mention->concept))
                ids_append(&idle, mention->concept);
    ids_sort(&idle);
    return idle;
}

void delete_concepts(const IdList *concepts)
{
    static const char *const indexes[] = {"elements_pkey",    "attribute_values_pkey",
                                          "names_by_element", "concepts_pkey",
                                          "properties_pkey",  "datatypes_pkey"};
    IdList elements = {0};
    IdList entities = {0};

    if (concepts->count == 0)
        return;
    ids_append_all(&elements, concepts);
    each_id(concept, concepts)
        datatypes_referring_to(concept, &elements);
    ids_sort(&elements);
    each_id(element, &elements)
        ids_append(&entities, element_entity(element));
    ids_sort(&entities);
    each_id(element, &elements)
        for (size_t i = 0; i < lengthof(indexes); i++)
            rows_delete(rows_with(indexes[i], element));
    catalog_changed();
    storage_release_elements(&elements, &entities, false);
}
