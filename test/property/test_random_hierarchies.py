"""The chains and the hierarchy functions agree with a recursive query over the plain edges."""

import random

import psycopg
import pytest

NAMESPACE = "http://example.org/graph#"

CLOSURE = """
    WITH RECURSIVE closure(sub, super) AS (
        SELECT name, name FROM graph
        UNION
        SELECT sub, unnest(parents) FROM closure JOIN graph ON name = super)
    SELECT sub, super FROM closure"""

# A subsumes B exactly when some chain holds both and level(A) <= level(B).
CHAIN_PAIRS = """
    SELECT DISTINCT b.name, a.name
    FROM ontodb.class_chains a JOIN ontodb.class_chains b USING (chain) WHERE a.level <= b.level"""


class Graph:
    """Makes each change twice: in OntoQL, and in a plain table of classes and their parents."""

    def __init__(self, db):
        self.db = db
        self.created = 0
        db.ontoql(f"SET NAMESPACE '{NAMESPACE}'")
        db.sql("CREATE TABLE graph (name text PRIMARY KEY, parents text[] NOT NULL)")

    def classes(self):
        return [name for name, in self.db.sql("SELECT name FROM graph ORDER BY name")]

    def closure(self):
        return set(self.db.sql(CLOSURE))

    def family(self, name):
        return sorted(sub for sub, super_ in self.closure() if super_ == name)

    def create(self, parents):
        name = f"C{self.created}"
        self.created += 1
        under = f" UNDER {', '.join(parents)}" if parents else ""
        self.db.ontoql(f"CREATE #Class {name}{under}")
        self.db.sql("INSERT INTO graph VALUES (%s, %s)", name, parents)
        return name

    def drop(self, name):
        family = self.family(name)
        if family == [name]:
            self.db.ontoql(f"DROP #Class {name}")
        else:
            with pytest.raises(psycopg.errors.DependentObjectsStillExist), self.db.transaction():
                self.db.ontoql(f"DROP #Class {name}")
            self.db.ontoql(f"DROP #Class {name} CASCADE")
        self.db.sql("DELETE FROM graph WHERE name = ANY (%s)", family)

    def move(self, name, parents):
        listed = ", ".join(f"'{parent}'" for parent in ["", *parents])
        update = f"""UPDATE #Class SET #directSuperclasses =
                         ARRAY(SELECT p.#oid FROM #Class AS p WHERE p.#name IN ({listed}))
                     WHERE #name = '{name}'"""
        if set(parents) & set(self.family(name)):
            with pytest.raises(psycopg.Error, match="own (ancestor|superclass)"), \
                    self.db.transaction():
                self.db.ontoql(update)
        else:
            assert self.db.ontoql(update) == [("UPDATE", 1)]
            self.db.sql("UPDATE graph SET parents = %s WHERE name = %s", parents, name)

    def change_at_random(self, rng):
        classes = self.classes()
        parents = rng.sample(classes, min(len(classes), rng.choice([0, 1, 1, 2, 2, 3])))
        choice = rng.random()
        if choice < 0.45 or len(classes) < 6:
            self.create(parents)
        elif choice < 0.93:
            self.move(rng.choice(classes), parents)
        else:
            self.drop(rng.choice(classes))


def check_chains(graph):
    closure = graph.closure()
    assert set(graph.db.sql(CHAIN_PAIRS)) == closure

    levels = graph.db.sql("SELECT DISTINCT name, level FROM ontodb.class_chains")
    assert sorted(name for name, _ in levels) == sorted(graph.classes())
    level = dict(levels)
    for name, parents in graph.db.sql("SELECT name, parents FROM graph"):
        assert level[name] == 1 + max((level[parent] for parent in parents), default=0), name


def check_functions(graph, db):
    closure = graph.closure()
    strict = sorted((sub, super_) for sub, super_ in closure if sub != super_)
    pairs = "FROM graph a, graph b"

    assert strict == sorted(db.sql("SELECT s.name, g.name FROM graph g, "
                                   "ontodb.subclasses(g.name) s"))
    assert strict == sorted(db.sql("SELECT g.name, s.name FROM graph g, "
                                   "ontodb.superclasses(g.name) s"))
    assert strict == sorted(db.ontoql("SELECT c.#name, s.#name "
                                      "FROM #Class AS c, UNNEST(c.#superclasses) AS s"))
    assert closure == set(db.sql(f"SELECT a.name, b.name {pairs} "
                                 "WHERE ontodb.is_subclass(a.name, b.name)"))

    above = {name: {super_ for sub, super_ in closure if sub == name} for name in graph.classes()}
    lowest = []
    for a in above:
        for b in above:
            common = above[a] & above[b]
            lowest += [(a, b, c) for c in common
                       if not any(c != other and c in above[other] for other in common)]
    assert sorted(lowest) == sorted(db.sql(
        f"SELECT a.name, b.name, l.name {pairs}, ontodb.least_common_ancestors(a.name, b.name) l"))


@pytest.mark.parametrize("seed", range(5))
def test_hierarchy_follows_random_changes(connect, seed):
    rng = random.Random(seed)
    graph = Graph(connect())
    other = connect()
    other.ontoql(f"SET NAMESPACE '{NAMESPACE}'")

    for step in range(80):
        if step % 10 == 4:
            with graph.db.transaction(force_rollback=True):
                graph.change_at_random(rng)
                check_functions(graph, graph.db)
        graph.change_at_random(rng)
        check_chains(graph)
        if step % 5 == 4:
            check_functions(graph, graph.db)
            check_functions(graph, other)


def test_thirty_stacked_diamonds_need_few_chains(db):
    graph = Graph(db)
    top = bottom = graph.create([])
    for _ in range(30):
        bottom = graph.create([graph.create([bottom]), graph.create([bottom])])

    def chain_rows():
        return db.sql("SELECT count(*) FROM ontodb.class_chains")[0][0]

    check_chains(graph)
    assert chain_rows() <= 4000
    assert db.sql("SELECT count(*) FROM ontodb.superclasses(%s)", bottom) == [(90,)]

    graph.move(top, [graph.create([]), graph.create([])])
    check_chains(graph)
    assert chain_rows() <= 4000
