"""Plain SQL on the foreign tables gives what it gives on ordinary copies of them."""

import random

import psycopg
import pytest

EX = "http://example.org/"
WIDE = {"triples": "spo", "quads": "spog"}


def load(db, lines):
    db.sql("SELECT ontodb.load(%s::text, 'trig')", f"""PREFIX : <{EX}>
        PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#> {' '.join(lines)}""")


def id_of(db, name):
    return db.sql("SELECT ontodb.id_of(%s::ontodb.term)", f"<{EX}{name}>")[0][0]


def plan(db, query):
    return db.sql(f"EXPLAIN (FORMAT JSON) {query}")[0][0][0]["Plan"]


@pytest.fixture
def copied(db):
    chance = random.Random(1)
    nodes = [f":n{n}" for n in range(150)]

    def triples(count, predicates):
        return [f"{chance.choice(nodes)} :p{chance.choice(predicates)} {chance.choice(nodes)} ."
                for _ in range(count)]

    load(db, [":p0 rdfs:subPropertyOf :p1 ."] + triples(600, "012") + triples(60, "345")
         + [f"{node} a :C{n % 4} ; :p2 {n % 5} ." for n, node in enumerate(nodes)]
         + [f":g{g} {{ {' '.join(triples(120, '0123'))} }}" for g in range(3)])
    db.sql("CREATE SCHEMA copies")
    for table in ("triples", "quads", "members"):
        db.sql(f"CREATE TABLE copies.{table} AS TABLE ontodb_data.{table}; ANALYZE copies.{table}")
    return db


def agreed(db, query):
    answers = []
    for schema in ("ontodb_data", "copies"):
        db.sql(f"SET search_path = {schema}")
        answers.append(sorted(db.sql(query), key=repr))
    assert answers[0] == answers[1], query
    return answers[0]


def random_join(chance, ids):
    """Two to four tables, each joined to an earlier one, with assorted tests."""
    items, tests, nodes = [], [], []
    for number in range(chance.randint(2, 4)):
        table = chance.choice(["triples", "triples", "quads", "members"])
        ends = [f"t{number}.{end}" for end in (["id"] if table == "members" else "so")]
        own = [f"{chance.choice(ends)} = {chance.choice(nodes)}"] if nodes else []
        for column in (["g", "cluster"] if table == "members" else WIDE[table]):
            values = ids[column]
            own += chance.choices(
                [[], [f"t{number}.{column} = {chance.choice(values)}"],
                 [f"t{number}.{column} IN ({str(chance.sample(values, len(values) // 2))[1:-1]})"]],
                [12, 1, 3] if column in "so" else [2, 2, 2])[0]
        own += chance.choices(
            [[], [f"{ends[-1]} % 3 <> 0"], [f"{ends[0]} < {chance.choice(nodes + ends)} + 4"],
             [f"{ends[-1]} = {chance.choice(nodes + ends)}"],
             [f"{ends[0]} = {chance.choice(nodes + ends)} + 4"],
             [f"{chance.choice(['NOT ', ''])}t{number}.inferred"] * (table != "members")],
            [10, 2, 2, 1, 1, 2])[0]
        condition = " AND ".join(own or ["true"])
        if number == 0:
            items, tests = [f"{table} t0"], [condition]
        else:
            join = chance.choice(["JOIN"] * 5 + ["LEFT JOIN"])
            items.append(f"{join} {table} t{number} ON {condition}")
        nodes += ends
    return f"SELECT {', '.join(chance.sample(nodes, 2))} FROM {' '.join(items)} WHERE {tests[0]}"


@pytest.mark.parametrize("cache", ["128MB", "1kB", "0"])
def test_random_joins(copied, cache):
    chance = random.Random(cache)
    ids = {column: [value for value, in copied.sql(f"SELECT DISTINCT {column} FROM copies.{table}"
                                                   " ORDER BY 1")]
           for column, table in [("s", "quads"), ("p", "quads"), ("o", "quads"), ("g", "members"),
                                 ("cluster", "members")]}
    copied.sql(f"SET ontodb.adjacency_cache_size = '{cache}'; SET jit = off")
    copied.sql("SET enable_hashjoin = off; SET enable_mergejoin = off" if cache == "0" else "")
    answered = pipelines = 0
    for _ in range(120):
        query = random_join(chance, ids)
        answered += bool(agreed(copied, query))
        copied.sql("SET search_path = ontodb_data")
        pipelines += "Step 2" in str(plan(copied, query))
    assert answered > 40 and pipelines > 40


def test_other_shapes_of_query(copied):
    p, n = id_of(copied, "p1"), id_of(copied, "n7")
    for query in [
        f"SELECT a::text, b::text FROM triples a JOIN quads b ON a.o = b.s WHERE a.s = {n}",
        "SELECT count(*) FROM triples a JOIN triples b ON a.o = b.s",
        "SELECT a.s, b.o FROM triples a JOIN triples b ON a.o = b.s AND ontodb.is_resource(b.o)",
        "SELECT s FROM triples WHERE NOT ontodb.is_resource(o)",
        "SELECT count(*) FROM triples a, members b WHERE a.s = a.o",
        "SELECT a.inferred, b.source FROM triples a JOIN triples b USING (s, o, source)",
        f"SELECT s FROM triples WHERE o = ANY (ARRAY[{n}, NULL, {n}, {n} + 4])",
        f"SELECT s FROM triples WHERE o = ANY (ARRAY(SELECT o FROM quads WHERE s = {n}))",
        "SELECT s FROM triples WHERE source = (SELECT max(source) FROM triples)",
        "SELECT id FROM members WHERE g = 0 AND cluster <> ALL ('{0}')",
        f"""SELECT x, y FROM (VALUES ({n}), (NULL), (0)) v (x) LEFT JOIN LATERAL (
                SELECT b.o FROM triples a JOIN triples b ON a.o = b.s WHERE a.s = x
            ) w (y) ON true""",
        """SELECT id, (SELECT count(*) FROM triples a JOIN triples b ON a.o = b.s
                       WHERE a.s = ANY (ARRAY[id, id + 4]) AND b.o <> id) FROM members""",
        """SELECT id, one FROM members LEFT JOIN (
               SELECT a.s, coalesce(b.o, 1) AS one FROM triples a JOIN quads b USING (s, o)) j
           ON id = s""",
        f"""SELECT a.s FROM triples a JOIN members m ON a.s = m.id WHERE p = {p}
            AND NOT EXISTS (SELECT FROM quads q WHERE q.s = a.o AND q.g = m.g)""",
        f"""WITH RECURSIVE reached (id) AS (SELECT {n}::bigint UNION
                SELECT o FROM reached JOIN triples ON s = id AND p = {p}) TABLE reached""",
        f"SELECT a.o, m.cluster FROM triples a JOIN members m ON id = o WHERE s = {n} FOR UPDATE",
        f"""SELECT j.* FROM ({' UNION ALL '.join(f'SELECT s, o FROM {t}' for t in WIDE)}) j
            JOIN members ON s = id WHERE g = {id_of(copied, 'g1')}""",
        "SELECT count(*) FROM " + " JOIN ".join(
            f"members m{i}" + " USING (id, g)" * (i > 0) for i in range(14)),
    ]:
        assert agreed(copied, query)
    for query in ["SELECT s FROM triples WHERE o = ANY ('{}')",
                  "SELECT s FROM triples WHERE o = (SELECT NULL::bigint)",
                  "SELECT s FROM triples WHERE source = 2",
                  f"SELECT s FROM triples WHERE o IN ({n}, 5) AND o IN (6, 7)"]:
        assert agreed(copied, query) == []


def test_a_scrolling_cursor_goes_back(copied):
    with copied.transaction():
        copied.sql("""DECLARE c SCROLL CURSOR FOR
                      SELECT * FROM ontodb_data.triples JOIN ontodb_data.members ON s = id""")
        forward = copied.sql("FETCH 5 FROM c")
        assert copied.sql("FETCH BACKWARD 4 FROM c") == forward[-2::-1]


def test_a_join_that_gives_nothing_can_be_cancelled(copied):
    query = f"""SELECT FROM {', '.join(f'ontodb_data.triples t{i}' for i in range(5))}
                WHERE {' + '.join(f't{i}.s' for i in range(5))} = 0"""
    assert "Step 5" in str(plan(copied, query))
    copied.sql("SET statement_timeout = '200ms'")
    with pytest.raises(psycopg.errors.QueryCanceled):
        copied.sql(query)


def test_the_wrapper_serves_no_other_table(db):
    db.sql("CREATE FOREIGN TABLE triples (s text) SERVER ontodb_segments")
    with pytest.raises(psycopg.errors.FeatureNotSupported, match="not one of ontodb's own"):
        db.sql("TABLE triples")


def test_estimates_tell_predicates_and_objects_apart_and_follow_loads(db):
    db.sql("SELECT ontodb.set_layout('vertical')")
    for count in (3000, 20000):
        load(db, [f":s{n} :kind :{'rare' if n % 100 == 0 else 'common'} ; :link :s{n // 10} ."
                  for n in range(count)])
        kind, link, rare, common = (id_of(db, name) for name in ("kind", "link", "rare", "common"))
        for query, rows in [
                (f"SELECT FROM ontodb_data.triples WHERE p = {kind}", count),
                (f"SELECT FROM ontodb_data.triples WHERE p = {kind} AND o = {rare}", count / 100),
                (f"SELECT FROM ontodb_data.triples WHERE o = {common}", count),
                (f"SELECT DISTINCT o FROM ontodb_data.triples WHERE p = {link}", count / 10),
                (f"SELECT DISTINCT o FROM ontodb_data.triples WHERE p = {kind}", 2),
                ("SELECT DISTINCT p FROM ontodb_data.triples", 2)]:
            assert plan(db, query)["Plan Rows"] == pytest.approx(rows, rel=0.2), query
