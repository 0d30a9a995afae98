/* Translates a basic graph pattern: stars on typed extents, then single triples, then paths. */
#include "sparql/translate.h"

#include "base/limits.h"

SparqlNode *fresh_variable(Translator *translator)
{
    SparqlNode *node = new_zeroed(SparqlNode);

    node->variable = psprintf("_:%d!", ++translator->fresh_names);
    node->location = NO_LOCATION;
    return node;
}

SparqlNode *iri_node(const char *iri)
{
    SparqlNode *node = new_zeroed(SparqlNode);

    node->term = term_iri(iri);
    node->location = NO_LOCATION;
    return node;
}

SparqlTriple *triple_new(SparqlNode *subject, SparqlNode *predicate, SparqlNode *object)
{
    SparqlTriple *triple = new_zeroed(SparqlTriple);

    *triple = (SparqlTriple){.subject = subject, .predicate = predicate, .object = object};
    return triple;
}

/* The variable that a node of a pattern stands for, or NULL for a constant. */
const char *node_name(const SparqlNode *node)
{
    return node->term.kind == TERM_BLANK ? psprintf("_:%s", node->term.text) : node->variable;
}

/* A part that the triples leave out is one that they already match. */
Solutions match_triples(Translator *translator, const SparqlTriple *pattern, Triples triples)
{
    const SparqlNode *nodes[] = {pattern->subject, pattern->predicate, pattern->object};
    Solutions solutions = {triples.op, NIL};
    OntoExpr *condition = NULL;

    for (int i = SUBJECT; i <= OBJECT; i++) {
        const char *name = triples.parts[i] ? node_name(nodes[i]) : NULL;
        Slot *slot = slot_new(name, triples.parts[i], true);
        OntoExpr *constant;

        slot->id = i == OBJECT ? triples.object_id : NULL;
        slot->is_resource = i != OBJECT;
        if (name != NULL) {
            condition = expr_and(condition, slots_compatible(solutions.slots, list_make1(slot)));
            solutions.slots = merged_slots(solutions.slots, list_make1(slot), false);
        } else if (slot->value != NULL) {
            constant = term_constant(&nodes[i]->term);
            condition = expr_and(
                condition,
                same_term(slot->id && is_id(id_if_known(constant)) ? slot->id : slot->value,
                          constant));
        }
    }
    return filtered(solutions, condition);
}

bool same_node(const SparqlNode *a, const SparqlNode *b)
{
    return same_text(a->variable, b->variable) && a->term.kind == b->term.kind &&
           same_text(a->term.text, b->term.text) && same_text(a->term.datatype, b->term.datatype) &&
           same_text(a->term.language, b->term.language);
}

static List *add_to_star(List *stars, SparqlTriple *pattern)
{
    ListCell *cell;

    foreach(cell, stars) {
        if (same_node(((SparqlTriple *)linitial(lfirst(cell)))->subject, pattern->subject)) {
            lfirst(cell) = lappend(lfirst(cell), pattern);
            return stars;
        }
    }
    return lappend(stars, list_make1(pattern));
}

/* Links, inverses and sequences are only triples (SPARQL 1.1 §18.2.2.4). */
static List *add_spelled_out(Translator *translator, List *patterns, SparqlNode *subject,
                             SparqlPath *path, SparqlNode *object)
{
    SparqlTriple *triple = triple_new(subject, NULL, object);

    spend_work(translator, subject->location);
    if (path->kind == PATH_INVERSE)
        return add_spelled_out(translator, patterns, object, linitial(path->operands), subject);
    if (path->kind == PATH_SEQUENCE) {
        each(SparqlPath, step, path->operands) {
            SparqlNode *next = step == llast(path->operands) ? object : fresh_variable(translator);

            patterns = add_spelled_out(translator, patterns, subject, step, next);
            subject = next;
        }
        return patterns;
    }
    if (path->kind == PATH_LINK)
        triple->predicate = iri_node(path->iri);
    else
        triple->path = path;
    return lappend(patterns, triple);
}

List *spelled_out(Translator *translator, const List *triples)
{
    List *patterns = NIL;

    each(SparqlTriple, triple, triples)
        patterns = triple->path ? add_spelled_out(translator, patterns, triple->subject,
                                                  triple->path, triple->object)
                                : lappend(patterns, triple);
    return patterns;
}

static bool has_known_end(const SparqlTriple *path, const List *slots)
{
    const char *subject = node_name(path->subject);
    const char *object = node_name(path->object);

    return subject == NULL || object == NULL || find_slot(slots, subject) ||
           find_slot(slots, object);
}

/* A path with a known end is walked from there, and may make the end of another known. */
static Solutions add_paths(Translator *translator, Solutions solutions, List *paths)
{
    while (paths != NIL) {
        SparqlTriple *next = linitial(paths);

        each(SparqlTriple, path, paths) {
            if (has_known_end(path, solutions.slots)) {
                next = path;
                break;
            }
        }
        solutions = translate_path(translator, next, solutions);
        paths = list_delete_ptr(paths, next);
    }
    return solutions;
}

Solutions translate_triples(Translator *translator, const List *triples)
{
    Solutions solutions = no_bindings();
    List *patterns = spelled_out(translator, triples);
    List *stars = NIL;
    List *paths = NIL;

    if (list_length(patterns) > MAX_QUERY_JOINS)
        error_at(((SparqlTriple *)llast(triples))->object->location, ERRCODE_STATEMENT_TOO_COMPLEX,
                 errmsg("statement needs more than %d joins", MAX_QUERY_JOINS));
    each(SparqlTriple, pattern, patterns) {
        spend_work(translator, pattern->subject->location);
        if (pattern->path != NULL)
            paths = lappend(paths, pattern);
        else if (is_star_pattern(translator, pattern))
            stars = add_to_star(stars, pattern);
        else
            solutions = joined(solutions, match_triples(translator, pattern,
                                                        pattern_triples(translator, pattern)));
    }
    each(List, star, stars)
        solutions = joined(solutions, translate_star(translator, star));
    return add_paths(translator, within_kind_graph(translator, solutions, patterns), paths);
}
