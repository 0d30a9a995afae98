/* The mapping from RDF to OWL's expressions. One that is malformed is read as unknown. */
#include "reason/schema_reader.h"

#include "base/limits.h"
#include "graph/dictionary.h"
#include "graph/schema_triples.h"
#include "rdf/xsd.h"

static inline int compare_triples(const Quad *a, const Quad *b)
{
    if (a->subject != b->subject)
        return ordering_of(a->subject, b->subject);
    if (a->predicate != b->predicate)
        return ordering_of(a->predicate, b->predicate);
    return a->object != b->object ? ordering_of(a->object, b->object)
                                  : ordering_of(a->graph, b->graph);
}

#define ST_SORT sort_triples
#define ST_ELEMENT_TYPE Quad
#define ST_COMPARE(a, b) compare_triples(a, b)
#define ST_CHECK_FOR_INTERRUPTS
#define ST_SCOPE static
#define ST_DEFINE
#include "lib/sort_template.h"

static void collect(SchemaReader *reader, Quad pattern)
{
    StoredTriple triple;

    if (!quad_is_schema(&pattern))
        return;
    triple_scan_start(reader->scan, pattern);
    while (triple_scan_next(reader->scan, &triple)) {
        vector_push(&reader->triples, triple.quad);
        reasoning_memory_check(CurrentMemoryContext);
    }
}

SchemaReader *schema_reader_open(void)
{
    SchemaReader *reader = new_zeroed(SchemaReader);

    reader->scan = triple_scan_open();
    reader->read = pair_map_create();
    for (TermId term = FIRST_TERM; term < KNOWN(KNOWN_TERM_COUNT); term++) {
        collect(reader, (Quad){NO_TERM, term, NO_TERM, ANY_GRAPH});
        if (term != KNOWN(OWL_CLASS) && term != KNOWN(OWL_RESTRICTION))
            collect(reader, (Quad){NO_TERM, KNOWN(RDF_TYPE), term, ANY_GRAPH});
    }
    sort_triples(reader->triples.items, reader->triples.count);
    return reader;
}

void schema_reader_close(SchemaReader *reader)
{
    triple_scan_close(reader->scan);
}

/* The position of the first triple that is not before this subject and predicate. */
static int first_from(const SchemaReader *reader, TermId subject, TermId predicate)
{
    Quad key = {subject, predicate, PG_INT64_MIN, PG_INT64_MIN};
    int low = 0;

    for (int high = reader->triples.count; low < high;) {
        int middle = low + (high - low) / 2;

        if (compare_triples(&reader->triples.items[middle], &key) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static bool has_subject_at(const SchemaReader *reader, int position, TermId subject)
{
    return position < reader->triples.count && reader->triples.items[position].subject == subject;
}

TermId schema_value(const SchemaReader *reader, TermId subject, KnownTerm predicate)
{
    int at = first_from(reader, subject, KNOWN(predicate));

    return has_subject_at(reader, at, subject) &&
                   reader->triples.items[at].predicate == KNOWN(predicate)
               ? reader->triples.items[at].object
               : NO_TERM;
}

/* NO_TERM unless there is exactly one. */
static TermId cell_value(SchemaReader *reader, TermId cell, KnownTerm predicate)
{
    StoredTriple triple;
    TermId value = NO_TERM;

    triple_scan_start(reader->scan, (Quad){cell, KNOWN(predicate), NO_TERM, ANY_GRAPH});
    while (triple_scan_next(reader->scan, &triple)) {
        if (value != NO_TERM && value != triple.quad.object)
            return NO_TERM;
        value = triple.quad.object;
    }
    return value;
}

/* A cycle is found by meeting again the cell last marked, at a power of two. */
bool read_list(SchemaReader *reader, TermId head, IdList *items)
{
    TermId mark = NO_TERM;

    for (TermId cell = head; cell != KNOWN(RDF_NIL); cell = cell_value(reader, cell, RDF_REST)) {
        TermId item =
            cell != NO_TERM && cell != mark ? cell_value(reader, cell, RDF_FIRST) : NO_TERM;

        if (item == NO_TERM)
            return false;
        ids_append(items, item);
        if ((items->count & (items->count - 1)) == 0)
            mark = cell;
    }
    return true;
}

PropertyTerm read_property(const SchemaReader *reader, TermId term)
{
    PropertyTerm property = {term, false};

    for (int depth = 0; term_id_kind(property.term) == TERM_BLANK && depth < MAX_NESTING_DEPTH;
         depth++)
        property = (PropertyTerm){schema_value(reader, property.term, OWL_INVERSE_OF),
                                  !property.is_inverse};
    return property;
}

static ClassExpr *read_operands(SchemaReader *reader, ClassExprKind kind, const Quad *triple)
{
    IdList items = {0};
    List *operands = NIL;

    if (!read_list(reader, triple->object, &items))
        return class_unknown("a malformed list");
    each_id(item, &items)
        operands =
            lappend(operands, triple->predicate == KNOWN(OWL_ONE_OF) ? class_one(item)
                                                                     : read_class(reader, item));
    return class_of_operands(kind, operands);
}

static ClassExpr *read_restriction(const SchemaReader *reader, ClassExprKind kind,
                                   const Quad *triple, ClassExpr *operand)
{
    TermId property = schema_value(reader, triple->subject, OWL_ON_PROPERTY);

    if (property == NO_TERM)
        return class_unknown("a restriction without owl:onProperty");
    return class_restriction(kind, read_property(reader, property), operand);
}

static ClassExpr *read_cardinality(SchemaReader *reader, ClassExprKind kind, const Quad *triple)
{
    Term term = dictionary_term(triple->object);
    TermView view = term_view(&term);
    Number number;
    int64 count;
    TermId filler = KNOWN(OWL_THING);

    if (!number_read(&view, &number) || !number_int64(&number, &count) || count < 0)
        return class_unknown("a cardinality that is not a whole number");
    if (triple->predicate >= KNOWN(OWL_QUALIFIED_CARDINALITY)) {
        filler = schema_value(reader, triple->subject, OWL_ON_CLASS);
        if (filler == NO_TERM)
            filler = schema_value(reader, triple->subject, OWL_ON_DATA_RANGE);
    }

    ClassExpr *restriction = read_restriction(reader, kind, triple, read_class(reader, filler));
    restriction->count = count;
    return restriction;
}

static ClassExpr *read_self(const SchemaReader *reader, const Quad *triple)
{
    Term term = dictionary_term(triple->object);
    TermView view = term_view(&term);
    bool truth;

    if (!boolean_read(&view, &truth) || !truth)
        return class_unknown("an owl:hasSelf that is not true");
    return read_restriction(reader, CLASS_SELF, triple, NULL);
}

ClassExpr *read_construction(SchemaReader *reader, const Quad *triple)
{
    switch (triple->predicate - FIRST_TERM) {
    case OWL_INTERSECTION_OF:
        return read_operands(reader, CLASS_AND, triple);
    case OWL_UNION_OF:
    case OWL_ONE_OF:
        return read_operands(reader, CLASS_OR, triple);
    case OWL_COMPLEMENT_OF:
    case OWL_DATATYPE_COMPLEMENT_OF:
        return class_of_operands(CLASS_NOT, list_make1(read_class(reader, triple->object)));
    case OWL_SOME_VALUES_FROM:
        return read_restriction(reader, CLASS_SOME, triple, read_class(reader, triple->object));
    case OWL_ALL_VALUES_FROM:
        return read_restriction(reader, CLASS_ALL, triple, read_class(reader, triple->object));
    case OWL_HAS_VALUE:
        return read_restriction(reader, CLASS_SOME, triple, class_one(triple->object));
    case OWL_HAS_SELF:
        return read_self(reader, triple);
    case OWL_MIN_CARDINALITY:
    case OWL_MIN_QUALIFIED_CARDINALITY:
        return read_cardinality(reader, CLASS_AT_LEAST, triple);
    case OWL_MAX_CARDINALITY:
    case OWL_MAX_QUALIFIED_CARDINALITY:
        return read_cardinality(reader, CLASS_AT_MOST, triple);
    case OWL_CARDINALITY:
    case OWL_QUALIFIED_CARDINALITY:
        return class_of_operands(CLASS_AND,
                                 list_make2(read_cardinality(reader, CLASS_AT_LEAST, triple),
                                            read_cardinality(reader, CLASS_AT_MOST, triple)));
    case OWL_ON_DATATYPE:
        return class_of_operands(CLASS_AND, list_make2(read_class(reader, triple->object),
                                                       class_unknown("a datatype's facets")));
    default:
        return NULL;
    }
}

/* A blank node that nothing constructs is a class like a named one, as RDFS has it. */
static ClassExpr *read_blank(SchemaReader *reader, TermId blank)
{
    ClassExpr *expression = NULL;
    Quad last = {0};

    for (int at = first_from(reader, blank, FIRST_TERM); has_subject_at(reader, at, blank); at++) {
        const Quad *triple = &reader->triples.items[at];
        bool is_repeat = triple->predicate == last.predicate && triple->object == last.object;
        ClassExpr *construction = is_repeat ? NULL : read_construction(reader, triple);

        last = *triple;
        if (construction != NULL && expression != NULL)
            return class_unknown("a blank node that is several expressions at once");
        if (construction != NULL)
            expression = construction;
    }
    if (expression == NULL && schema_value(reader, blank, OWL_ON_PROPERTY) != NO_TERM)
        return class_unknown("a restriction that restricts nothing");
    return expression != NULL ? expression : class_named(blank);
}

ClassExpr *read_class(SchemaReader *reader, TermId term)
{
    if (term_id_kind(term) == TERM_IRI)
        return class_named(term);
    if (term_id_kind(term) != TERM_BLANK)
        return class_unknown("a class that is missing or a literal");

    int position = pair_map_get(reader->read, term, 0);
    if (position != ABSENT)
        return reader->expressions.items[position] != NULL
                   ? reader->expressions.items[position]
                   : class_unknown("an expression that contains itself");

    check_recursion();
    if (++reader->depth > MAX_NESTING_DEPTH)
        ereport(ERROR, errcode(ERRCODE_STATEMENT_TOO_COMPLEX),
                errmsg("a class expression is nested more than %d deep", MAX_NESTING_DEPTH));
    position = reader->expressions.count;
    vector_push(&reader->expressions, NULL);
    pair_map_put(reader->read, term, 0, position);

    ClassExpr *expression = read_blank(reader, term);
    reader->depth--;
    reader->expressions.items[position] = expression;
    return expression;
}
