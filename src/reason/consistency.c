/*
 * Most clashes are already in the labels. Those between pairs, and those of literals, are looked
 * for here, so that no write pays for them. All is read under the catalog's snapshot.
 */
#include "reason/consistency.h"

#include "catalog/cache.h"
#include "graph/dictionary.h"
#include "reason/axiom_text.h"
#include "reason/clashes.h"
#include "reason/clusters.h"
#include "reason/data_values.h"
#include "reason/stored_rules.h"

#include "utils/snapmgr.h"

typedef struct Check {
    const Rules *rules;
    Labels *labels;
    TripleScan *outer;
    TripleScan *inner;
    Members *members;
    MemoryContext scratch; /* emptied after each individual, class or triple */
    ViolationVisitor visit;
    void *argument;
} Check;

typedef void (*TripleCheck)(Check *check, const Rule *rule, Quad triple);

static void report(Check *check, Violation violation, const List *quads, const Rule *rule)
{
    each(Quad, quad, quads)
        violation.facts = lappend(violation.facts, fact_text(*quad));
    if (rule != NULL && rule->axiom != ABSENT)
        violation.axiom = axiom_text(check->inner, check->rules->axioms.items[rule->axiom]);
    check->visit(&violation, check->argument);
}

static void leave_scratch(Check *check, MemoryContext caller)
{
    MemoryContextSwitchTo(caller);
    MemoryContextReset(check->scratch);
}

static void report_member(Check *check, Member member)
{
    Engine *engine =
        engine_create(check->labels, check->inner, check->members, member.graph, FACTS_STORED);
    NodeId node = facts_node(&engine->facts, member.term);
    RuleList broken = broken_rules(
        check->rules, label_info(check->labels, fact_node(&engine->facts, node)->label)->context);
    IdList axioms = {0};

    if (broken.count == 0)
        vector_push(&broken, NULL);
    each_position(i, &broken) {
        const Rule *rule = broken.items[i];

        if (rule != NULL && ids_contain(&axioms, rule->axiom))
            continue;

        List *facts = clash_facts(engine, node, &rule);
        report(check, (Violation){.graph = member.graph, .subject = member.term}, facts, rule);
        ids_append(&axioms, rule != NULL ? rule->axiom : ABSENT);
        ids_sort(&axioms);
    }
}

static void check_members(Check *check)
{
    Members *clashing = members_open(catalog_snapshot());
    const IdList *clusters = clusters_under(KNOWN(OWL_NOTHING));
    Member member;

    each_id(cluster, clusters) {
        members_scan_cluster(clashing, cluster, ANY_GRAPH);
        while (members_next(clashing, &member)) {
            MemoryContext caller = MemoryContextSwitchTo(check->scratch);

            report_member(check, member);
            leave_scratch(check, caller);
        }
    }
    members_close(clashing);
}

static void report_class(Check *check, TermId class_term)
{
    const Rules *rules = check->rules;
    const Context *context =
        label_info(check->labels, label_of_atom(check->labels, class_atom(rules, class_term)))
            ->context;
    const Rule *rule = nearest_broken_rule(rules, context);
    Quad supers[2];
    List *facts = NIL;

    for (int i = 0; rule != NULL && rule->kind == RULE_BOTH && i < 2; i++) {
        Atom atom = i == 0 ? rule->body : rule->other;

        supers[i] = (Quad){class_term, KNOWN(RDFS_SUB_CLASS_OF), atom_class(rules, atom), NO_TERM};
        if (supers[i].object != NO_TERM && supers[i].object != class_term &&
            context_has(context, atom))
            facts = lappend(facts, &supers[i]);
    }
    report(check, (Violation){.is_of_class = true, .subject = class_term}, facts, rule);
}

static void check_classes(Check *check)
{
    each(ClassLink, link, class_links()) {
        if (link->super != KNOWN(OWL_NOTHING))
            continue;

        MemoryContext caller = MemoryContextSwitchTo(check->scratch);
        report_class(check, link->sub);
        leave_scratch(check, caller);
    }
}

static TermId predicate_of(const Check *check, Role role)
{
    return check->rules->properties.items[role_property(role)].term;
}

static Violation clash_at(Quad triple)
{
    return (Violation){.graph = triple.graph, .subject = triple.subject};
}

static void check_disjoint(Check *check, const Rule *rule, Quad triple)
{
    bool is_reversed = role_is_inverse(rule->role) != role_is_inverse(rule->other);
    Quad other = {is_reversed ? triple.object : triple.subject, predicate_of(check, rule->other),
                  is_reversed ? triple.subject : triple.object, triple.graph};

    if (is_reversed && other.predicate == triple.predicate && triple.subject > triple.object)
        return;

    IdList objects = term_id_kind(other.object) == TERM_LITERAL
                         ? literals_equal_to(other.object)
                         : (IdList){1, 0, (TermId[]){other.object}};
    each_id(object, &objects) {
        other.object = object;
        if (triple_scan_finds(check->inner, other))
            report(check, clash_at(triple),
                   quad_compare(&triple, &other) == 0 ? list_make1(&triple)
                                                      : list_make2(&triple, &other),
                   rule);
    }
}

static Label subject_label(Check *check, Quad triple)
{
    ClusterId cluster = member_cluster(check->members, triple.graph, triple.subject);

    return cluster != NO_ELEMENT ? cluster_label(check->labels, cluster) : NO_LABEL;
}

static bool has_literal_under(Check *check, const Rule *rule, Quad triple)
{
    return term_id_kind(triple.object) == TERM_LITERAL &&
           label_has(check->labels, subject_label(check, triple), rule->body);
}

static bool literal_clashes_with(Check *check, TermId literal, const IdList *more)
{
    IdList atoms =
        ids_copy(&label_info(check->labels, label_of_literal(check->labels, literal))->atoms);

    ids_append_all(&atoms, more);
    return label_has(check->labels, label_of_atoms(check->labels, &atoms), ATOM_NOTHING);
}

static void check_range(Check *check, const Rule *rule, Quad triple)
{
    if (has_literal_under(check, rule, triple) &&
        literal_clashes_with(check, triple.object, &(IdList){1, 0, (Atom[]){rule->head}}))
        report(check, clash_at(triple), list_make1(&triple), rule);
}

/* The only value must be the one that an existential asks for. A named value has its own triple. */
static void check_existentials(Check *check, const Rule *limit, Quad triple)
{
    const Context *context = label_info(check->labels, subject_label(check, triple))->context;

    each_position(i, &context->successors) {
        const Successor *successor = &context->successors.items[i];

        if (successor->context->rare->identities.count == 0 &&
            role_is_under(check->rules, successor->rule->role, limit->role) &&
            context_has(successor->context, limit->other) &&
            literal_clashes_with(check, triple.object,
                                 &(IdList){1, 0, (Atom[]){successor->rule->head}}))
            report(check, clash_at(triple), list_make1(&triple), successor->rule);
    }
}

static bool is_counted_value(Check *check, const Rule *rule, TermId object)
{
    return term_id_kind(object) == TERM_LITERAL &&
           (rule->other == ATOM_ANY ||
            label_has(check->labels, label_of_literal(check->labels, object), rule->other));
}

/* Each value is compared with the first. */
static void check_maximum(Check *check, const Rule *rule, Quad triple)
{
    StoredTriple first;

    if (!has_literal_under(check, rule, triple) || !is_counted_value(check, rule, triple.object))
        return;
    check_existentials(check, rule, triple);
    triple_scan_start(check->inner,
                      (Quad){triple.subject, triple.predicate, NO_TERM, triple.graph});
    while (triple_scan_next(check->inner, &first)) {
        if (!is_counted_value(check, rule, first.quad.object))
            continue;
        if (first.quad.object != triple.object && literals_differ(first.quad.object, triple.object))
            report(check, clash_at(triple), list_make2(&first.quad, &triple), rule);
        return;
    }
}

/* A universal matters only if its atom says something of values. */
static bool restricts_values(Check *check, const Rule *rule)
{
    Label label = label_of_atoms(check->labels, &(IdList){1, 0, (Atom[]){rule->head}});

    each_id(atom, &label_info(check->labels, label)->atoms) {
        AtomKind kind = atom_is_listed(atom) ? check->rules->atoms.items[atom].kind : KIND_HELPER;

        if (kind == KIND_DATATYPE || kind == KIND_VALUE || atom == ATOM_NOTHING)
            return true;
    }
    return check->rules->properties.items[role_property(rule->role)].flags & PROPERTY_IS_DATA;
}

static TripleCheck check_for(Check *check, const Rule *rule)
{
    if (rule->kind == RULE_DISJOINT)
        return check_disjoint;
    if (role_is_inverse(rule->role) ||
        check->rules->properties.items[role_property(rule->role)].flags & PROPERTY_IS_ANNOTATION)
        return NULL;
    if (rule->kind == RULE_AT_MOST_ONE)
        return check_maximum;
    return rule->kind == RULE_ALL && restricts_values(check, rule) ? check_range : NULL;
}

static void check_triples(Check *check, const Rule *rule)
{
    TripleCheck check_triple = check_for(check, rule);
    StoredTriple triple;

    if (check_triple == NULL)
        return;
    triple_scan_start(check->outer,
                      (Quad){.predicate = predicate_of(check, rule->role), .graph = ANY_GRAPH});
    while (triple_scan_next(check->outer, &triple)) {
        MemoryContext caller = MemoryContextSwitchTo(check->scratch);

        check_triple(check, rule, triple.quad);
        leave_scratch(check, caller);
    }
}

void find_violations(ViolationVisitor visit, void *argument)
{
    const Rules *rules = rules_current();
    MemoryContext caller = MemoryContextSwitchTo(reasoning_memory_create());
    Check check = {.rules = rules,
                   .labels = labels_create(rules),
                   .outer = triple_scan_open_under(catalog_snapshot()),
                   .inner = triple_scan_open_under(catalog_snapshot()),
                   .members = members_open(catalog_snapshot()),
                   .scratch = reasoning_memory_create(),
                   .visit = visit,
                   .argument = argument};

    check_classes(&check);
    check_members(&check);
    each_position(i, &rules->rules)
        check_triples(&check, &rules->rules.items[i]);
    triple_scan_close(check.outer);
    triple_scan_close(check.inner);
    members_close(check.members);
    MemoryContextDelete(MemoryContextSwitchTo(caller));
}
