"""Changes graphs, and reads what the reasoner has stored, with names cut to their last part."""

import re
from collections import defaultdict

from random_owl import PREFIXES


def short(text):
    return text and re.sub(r".*[#/]", "", text)


def load(db, turtle, graph=None):
    db.sql("SELECT ontodb.load(%s::text, 'turtle', NULL, %s)", PREFIXES + turtle, graph)


def update(db, text):
    db.sql("SELECT count(*) FROM sparql(%s::text) AS s(command text, rows bigint)", PREFIXES + text)


def types(db, graph=None, name=short):
    """The named classes of each individual, but for owl:Thing."""
    found = defaultdict(set)
    for individual, class_iri in db.sql("""
            SELECT ontodb.text_of(id), ontodb.text_of(class)
            FROM ontodb_data.members JOIN ontodb.cluster_classes USING (cluster)
            WHERE ontodb.text_of(g) IS NOT DISTINCT FROM %s""", graph):
        found[name(individual)] |= {name(class_iri)} - {name("http://www.w3.org/2002/07/owl#Thing")}
    return dict(found)


def inferred(db, graph=None):
    """The inferred triples, each as 's p o'."""
    table = "quads" if graph else "triples"
    condition = "AND ontodb.text_of(g) = %s" if graph else ""
    rows = db.sql(
        f"""SELECT ontodb.text_of(s), ontodb.text_of(p), ontodb.text_of(o)
            FROM ontodb_data.{table} WHERE inferred {condition}""", *[graph] * bool(graph))
    assert len(rows) == len(set(rows))
    return {" ".join(map(short, row)) for row in rows}


def closure(links):
    """The pairs of different classes that the links lead from and to."""
    parents = defaultdict(set)
    for sub, super_class in links:
        parents[sub].add(super_class)
    pairs = set()
    for start in list(parents):
        queue = [start]
        for node in queue:
            fresh = [parent for parent in parents[node] if (start, parent) not in pairs]
            pairs.update((start, parent) for parent in fresh)
            queue += fresh
    return {(sub, super_class) for sub, super_class in pairs if sub != super_class}


def links(db, name=short):
    return {(name(sub), name(super_class)) for sub, super_class in db.sql(
        "SELECT ontodb.text_of(sub), ontodb.text_of(super) FROM ontodb.subsumptions")}


def violations(db):
    """Each as (subject, facts), with IRIs cut short."""
    rows = db.sql("SELECT subject, facts FROM ontodb.check_consistency()")
    return sorted((short(subject), sorted(re.sub(r"<[^>]*#(.*?)>", r"\1", fact) for fact in facts))
                  for subject, facts in rows)


def state(db, graph=None):
    return types(db, graph), inferred(db, graph), closure(links(db))
