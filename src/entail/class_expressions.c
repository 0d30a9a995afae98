/* Reads class expressions from the triples of a pattern (OWL 2 Mapping to RDF Graphs §3.2.4). */
#include "entail/entailed.h"

#include "graph/dictionary.h"

static TermId object_of(Descriptions *descriptions, TermId subject, KnownTerm predicate)
{
    SparqlNode *node =
        term_id_kind(subject) == TERM_BLANK ? id_node(descriptions->translator, subject) : NULL;

    CHECK_FOR_INTERRUPTS();
    each(SparqlTriple, atom, node ? descriptions->atoms : NIL) {
        if (is_same_name(atom->subject, node) && has_predicate(atom, predicate)) {
            descriptions->used = lappend(descriptions->used, atom);
            descriptions->nodes = list_append_unique_ptr(descriptions->nodes, node);
            descriptions->is_broken |= atom->object->variable != NULL;
            return node_id(descriptions->translator, atom->object);
        }
    }
    return NO_TERM;
}

static ClassExpr *broken(Descriptions *descriptions)
{
    descriptions->is_broken = true;
    return class_unknown("an incomplete class expression");
}

static IdList read_list(Descriptions *descriptions, TermId cell)
{
    IdList items = {0};

    for (; cell != KNOWN(RDF_NIL); cell = object_of(descriptions, cell, RDF_REST)) {
        TermId item = cell != NO_TERM ? object_of(descriptions, cell, RDF_FIRST) : NO_TERM;

        CHECK_FOR_INTERRUPTS();
        if (term_id_kind(item) == TERM_NONE || --descriptions->budget < 0) {
            descriptions->is_broken = true;
            break;
        }
        ids_append(&items, item);
    }
    return items;
}

static PropertyTerm read_property(Descriptions *descriptions, TermId node)
{
    PropertyTerm property = {node, false};

    if (term_id_kind(node) == TERM_BLANK)
        property = (PropertyTerm){object_of(descriptions, node, OWL_INVERSE_OF), true};
    descriptions->is_broken |= term_id_kind(property.term) != TERM_IRI;
    return property;
}

static ClassExpr *read_operands(Descriptions *descriptions, ClassExprKind kind, TermId list,
                                bool are_individuals)
{
    IdList nodes = read_list(descriptions, list);
    List *operands = NIL;

    each_id(node, &nodes)
        operands = lappend(operands,
                           are_individuals ? class_one(node) : described_class(descriptions, node));
    return class_of_operands(kind, operands);
}

static ClassExpr *counted(ClassExprKind kind, PropertyTerm property, ClassExpr *filler, int64 count)
{
    ClassExpr *restriction = class_restriction(kind, property, filler);

    if (kind == CLASS_AT_LEAST && count == 0)
        return class_named(KNOWN(OWL_THING));
    if (kind == CLASS_AT_LEAST && count == 1)
        restriction->kind = CLASS_SOME;
    else
        restriction->count = count;
    return restriction;
}

static ClassExpr *read_filler(Descriptions *descriptions, TermId node)
{
    TermId filler = object_of(descriptions, node, OWL_ON_CLASS);

    return described_class(descriptions, filler != NO_TERM
                                             ? filler
                                             : object_of(descriptions, node, OWL_ON_DATA_RANGE));
}

static ClassExpr *read_cardinality(Descriptions *descriptions, TermId node, PropertyTerm property)
{
    for (KnownTerm predicate = OWL_CARDINALITY; predicate <= OWL_MAX_QUALIFIED_CARDINALITY;
         predicate++) {
        TermId number = object_of(descriptions, node, predicate);

        if (term_id_kind(number) != TERM_LITERAL)
            continue;

        const char *digits = id_node(descriptions->translator, number)->term.text;
        char *end;
        int64 count = strtoi64(digits, &end, 10);
        if (end == digits || *end != '\0' || count < 0)
            break;

        ClassExpr *filler = predicate >= OWL_QUALIFIED_CARDINALITY ? read_filler(descriptions, node)
                                                                   : class_named(KNOWN(OWL_THING));
        ClassExpr *least = counted(CLASS_AT_LEAST, property, filler, count);
        ClassExpr *most = counted(CLASS_AT_MOST, property, filler, count);
        if (predicate == OWL_CARDINALITY || predicate == OWL_QUALIFIED_CARDINALITY)
            return class_of_operands(CLASS_AND, list_make2(least, most));
        return predicate == OWL_MIN_CARDINALITY || predicate == OWL_MIN_QUALIFIED_CARDINALITY
                   ? least
                   : most;
    }
    return broken(descriptions);
}

static ClassExpr *read_restriction(Descriptions *descriptions, TermId node, PropertyTerm property)
{
    TermId some = object_of(descriptions, node, OWL_SOME_VALUES_FROM);
    TermId all = object_of(descriptions, node, OWL_ALL_VALUES_FROM);
    TermId value = object_of(descriptions, node, OWL_HAS_VALUE);
    TermId self = object_of(descriptions, node, OWL_HAS_SELF);

    if ((some != NO_TERM) + (all != NO_TERM) + (value != NO_TERM) + (self != NO_TERM) > 1)
        return broken(descriptions);
    if (some != NO_TERM || all != NO_TERM)
        return class_restriction(some != NO_TERM ? CLASS_SOME : CLASS_ALL, property,
                                 described_class(descriptions, some != NO_TERM ? some : all));
    if (term_id_kind(value) != TERM_NONE)
        return class_restriction(CLASS_SOME, property, class_one(value));
    if (term_id_kind(self) == TERM_LITERAL)
        return class_restriction(CLASS_SELF, property, NULL);
    return read_cardinality(descriptions, node, property);
}

static ClassExpr *read_description(Descriptions *descriptions, TermId node)
{
    static const KnownTerm constructors[] = {OWL_ON_PROPERTY, OWL_INTERSECTION_OF, OWL_UNION_OF,
                                             OWL_ONE_OF, OWL_COMPLEMENT_OF};

    check_recursion();
    for (size_t i = 0; i < lengthof(constructors) && --descriptions->budget >= 0; i++) {
        KnownTerm constructor = constructors[i];
        TermId object = object_of(descriptions, node, constructor);

        if (object == NO_TERM)
            continue;
        if (constructor == OWL_ON_PROPERTY)
            return read_restriction(descriptions, node, read_property(descriptions, object));
        if (constructor == OWL_COMPLEMENT_OF)
            return class_of_operands(CLASS_NOT, list_make1(described_class(descriptions, object)));
        return read_operands(descriptions,
                             constructor == OWL_INTERSECTION_OF ? CLASS_AND : CLASS_OR, object,
                             constructor == OWL_ONE_OF);
    }
    if (object_of(descriptions, node, OWL_ON_DATATYPE) != NO_TERM)
        return class_unknown("a datatype restriction");
    return broken(descriptions);
}

ClassExpr *described_class(Descriptions *descriptions, TermId node)
{
    if (term_id_kind(node) == TERM_IRI)
        return class_named(node);
    return term_id_kind(node) == TERM_BLANK ? read_description(descriptions, node)
                                            : broken(descriptions);
}
