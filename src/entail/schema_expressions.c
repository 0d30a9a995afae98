/* SPARQL-DL's atoms about classes, with class expressions as their arguments. */
#include "entail/schema.h"

#include "reason/inferences.h"

/* The reasoner clears a gap that it does not meet; the first one that is met must last. */
static void keep_gap(const char **gap, const char *met)
{
    if (gap != NULL && *gap == NULL)
        *gap = met;
}

/* No Horn rule concludes a complement, but being in a class that is disjoint from it does. */
ClassExpr *without_complements(const ClassExpr *expression, const char **gap)
{
    ClassExpr *copy = new_zeroed(ClassExpr);

    check_recursion();
    if (expression->kind == CLASS_NOT) {
        IdList disjoint = disjoint_classes(linitial(expression->operands), gap);

        copy->kind = CLASS_OR;
        each_id(class_term, &disjoint)
            copy->operands = lappend(copy->operands, class_named(class_term));
        return copy;
    }
    *copy = *expression;
    copy->operands = NIL;
    each(ClassExpr, operand, expression->operands)
        copy->operands = lappend(copy->operands, without_complements(operand, gap));
    return copy;
}

static ClassExpr *both(const ClassExpr *a, const ClassExpr *b)
{
    return class_of_operands(CLASS_AND,
                             list_make2(unconstify(ClassExpr *, a), unconstify(ClassExpr *, b)));
}

static bool is_subsumed(const ClassExpr *sub, const ClassExpr *super, const char **gap)
{
    check_recursion();
    if (sub->kind == CLASS_OR) {
        each(ClassExpr, operand, sub->operands) {
            if (!is_subsumed(operand, super, gap))
                return false;
        }
        return true;
    }

    const char *met = NULL;
    bool holds = super->kind == CLASS_NOT
                     ? expression_is_subsumed(both(sub, linitial(super->operands)),
                                              class_named(KNOWN(OWL_NOTHING)), &met)
                     : expression_is_subsumed(sub, without_complements(super, gap), &met);

    CHECK_FOR_INTERRUPTS();
    keep_gap(gap, holds ? NULL : met);
    return holds;
}

static bool is_empty(const ClassExpr *expression, const char **gap)
{
    return is_subsumed(expression, class_named(KNOWN(OWL_NOTHING)), gap);
}

static IdList closed(IdList classes, const IdList *(*neighbours)(TermId term))
{
    IdList all = {0};

    each_id(class_term, &classes) {
        CHECK_FOR_INTERRUPTS();
        ids_append_all(&all, neighbours(class_term));
    }
    ids_sort(&all);
    return all;
}

static IdList classes_above(const ClassExpr *expression, const char **gap)
{
    check_recursion();
    if (expression->kind == CLASS_OR) {
        IdList common = *owl_classes.all();

        each(ClassExpr, operand, expression->operands) {
            IdList own = classes_above(operand, gap);

            common = ids_intersection(&own, &common);
        }
        return common;
    }

    const char *met = NULL;
    IdList above = classes_above_expression(expression, &met);

    keep_gap(gap, met);
    return closed(above, owl_classes.above);
}

static IdList classes_below(const ClassExpr *expression, const char **gap)
{
    const char *met = NULL;
    IdList below = classes_under_expression(without_complements(expression, gap), &met);

    keep_gap(gap, met);
    ids_append(&below, KNOWN(OWL_NOTHING));
    if (is_subsumed(class_named(KNOWN(OWL_THING)), expression, NULL))
        ids_append(&below, KNOWN(OWL_THING));
    return closed(below, owl_classes.below);
}

IdList disjoint_classes(const ClassExpr *expression, const char **gap)
{
    const char *met = NULL;
    IdList disjoint;

    check_recursion();
    if (is_empty(expression, NULL))
        return *owl_classes.all();
    if (expression->kind == CLASS_OR) {
        disjoint = *owl_classes.all();
        each(ClassExpr, operand, expression->operands) {
            IdList own = disjoint_classes(operand, gap);

            disjoint = ids_intersection(&own, &disjoint);
        }
        return disjoint;
    }
    disjoint = classes_disjoint_with(expression, &met);
    keep_gap(gap, met);
    ids_append(&disjoint, KNOWN(OWL_NOTHING));
    return closed(disjoint, owl_classes.below);
}

static IdList difference(const IdList *a, const IdList *b)
{
    IdList rest = {0};

    each_id(id, a) {
        if (!ids_contain(b, id))
            ids_append(&rest, id);
    }
    return rest;
}

/* Those of the classes with none of the others strictly between them and the expression. */
static IdList nearest(const IdList *classes, const IdList *(*towards)(TermId term))
{
    IdList found = {0};

    each_id(class_term, classes) {
        IdList between = ids_intersection(towards(class_term), classes);

        CHECK_FOR_INTERRUPTS();
        if (between.count == hierarchy_equivalents(&owl_classes, class_term).count)
            ids_append(&found, class_term);
    }
    return found;
}

static IdList strict_relatives(const ClassExpr *expression, bool are_above, bool are_direct,
                               const char **gap)
{
    IdList above = classes_above(expression, gap);
    IdList below = classes_below(expression, gap);
    IdList strict = are_above ? difference(&above, &below) : difference(&below, &above);

    return are_direct ? nearest(&strict, are_above ? owl_classes.below : owl_classes.above)
                      : strict;
}

static IdList equivalent_classes(const ClassExpr *expression, const char **gap)
{
    IdList above = classes_above(expression, gap);
    IdList below = classes_below(expression, gap);

    return ids_intersection(&above, &below);
}

static IdList complement_classes(const ClassExpr *expression, const char **gap)
{
    IdList same;

    if (expression->kind == CLASS_NOT)
        return equivalent_classes(linitial(expression->operands), gap);
    same = equivalent_classes(expression, gap);
    if (same.count == 0)
        return same;

    IdPairs told = schema_triples(true, same.ids[0], KNOWN(OWL_COMPLEMENT_OF), NO_TERM);
    return ids_intersection(&told.second, owl_classes.all());
}

static IdList properties_with_end(const ClassExpr *expression, bool is_range, const char **gap)
{
    IdList properties = {0};

    each_id(property, owl_properties.all()) {
        ClassExpr *ends = class_restriction(CLASS_SOME, (PropertyTerm){property, is_range},
                                            class_named(KNOWN(OWL_THING)));

        if (is_subsumed(ends, expression, gap))
            ids_append(&properties, property);
    }
    return properties;
}

IdList terms_related_to(const ClassExpr *expression, TermId predicate, bool expression_is_subject,
                        const char **gap)
{
    switch (predicate - FIRST_TERM) {
    case RDFS_SUB_CLASS_OF:
        return (expression_is_subject ? classes_above : classes_below)(expression, gap);
    case SDLE_STRICT_SUB_CLASS_OF:
        return strict_relatives(expression, expression_is_subject, false, gap);
    case SDLE_DIRECT_SUB_CLASS_OF:
        return strict_relatives(expression, expression_is_subject, true, gap);
    case OWL_EQUIVALENT_CLASS:
        return equivalent_classes(expression, gap);
    case OWL_DISJOINT_WITH:
        return disjoint_classes(expression, gap);
    case OWL_COMPLEMENT_OF:
        return complement_classes(expression, gap);
    default:
        return properties_with_end(expression, predicate == KNOWN(RDFS_RANGE), gap);
    }
}

static bool are_equivalent(const ClassExpr *a, const ClassExpr *b, const char **gap)
{
    return is_subsumed(a, b, gap) && is_subsumed(b, a, gap);
}

static bool has_class_between(const ClassExpr *sub, const ClassExpr *super, const char **gap)
{
    IdList above = strict_relatives(sub, true, false, gap);
    IdList below = strict_relatives(super, false, false, gap);

    return ids_intersection(&above, &below).count > 0;
}

static bool are_complements(const ClassExpr *a, const ClassExpr *b, const char **gap)
{
    if (a->kind == CLASS_NOT || b->kind == CLASS_NOT)
        return are_equivalent(linitial((a->kind == CLASS_NOT ? a : b)->operands),
                              a->kind == CLASS_NOT ? b : a, gap);

    IdList complements = complement_classes(a, gap);
    IdList same = equivalent_classes(b, gap);
    return ids_intersection(&complements, &same).count > 0;
}

bool expressions_are_related(const ClassExpr *subject, TermId predicate, const ClassExpr *object,
                             const char **gap)
{
    switch (predicate - FIRST_TERM) {
    case RDFS_SUB_CLASS_OF:
        return is_subsumed(subject, object, gap);
    case OWL_EQUIVALENT_CLASS:
        return are_equivalent(subject, object, gap);
    case OWL_DISJOINT_WITH:
        return is_empty(both(subject, object), gap);
    case OWL_COMPLEMENT_OF:
        return are_complements(subject, object, gap);
    default:
        return is_subsumed(subject, object, gap) && !is_subsumed(object, subject, gap) &&
               (predicate == KNOWN(SDLE_STRICT_SUB_CLASS_OF) ||
                !has_class_between(subject, object, gap));
    }
}
