/* Explains why a label has owl:Nothing. */
#ifndef ONTODB_CLASHES_H
#define ONTODB_CLASHES_H

#include "reason/engine.h"

/* The rules that the context's own atoms break. */
RuleList broken_rules(const Rules *rules, const Context *context);

/* One that it or a successor breaks, at any depth; or NULL. */
const Rule *nearest_broken_rule(const Rules *rules, const Context *context);

/* A rule that lets the role lead nowhere from the context; or NULL. */
const Rule *forbidding_rule(const Rules *rules, const Context *context, Role role);

/*
 * Quad: triples of the node that make it break the rule, with none to spare. If *rule is NULL, they
 * make it clash in any way, and *rule is set to the one that they break, if that can be told.
 */
List *clash_facts(Engine *engine, NodeId node, const Rule **rule);

#endif
