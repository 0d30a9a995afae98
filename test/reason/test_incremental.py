"""However a state was reached, it is that of a fresh load. ONTODB_SEEDS asks for more seeds."""

import os
import subprocess
import threading

import psycopg
import pytest

from random_owl import Generator, turtle
from reasoned import inferred, load, state, types, update

SEEDS = range(int(os.environ.get("ONTODB_SEEDS", 4)))
FIXED = """:C0 owl:hasKey (:code) . :C1 owl:hasKey (:p0 :code) . :label rdfs:subPropertyOf :name .
           :C2 rdfs:subClassOf [ owl:onProperty :code ; owl:hasValue 2 ] .
           [ owl:onProperty :code ; owl:hasValue 1 ] rdfs:subClassOf :C3 ."""


def random_fact(generator):
    code = generator.random.choice(['1', '01', '2'])
    return generator.pick(
        (10, lambda: turtle(generator.fact())),
        (1, lambda: f"{generator.individual()} :code {code} ."),
        (1, lambda: f"{generator.individual()} :label 'a' ."),
        (1, lambda: f"{generator.individual()} :free {generator.individual()} ."))


def state_afresh(db, graph):
    """A new rule has everything derived from the asserted triples; the clusters are left be."""
    with db.transaction(force_rollback=True):
        load(db, ":unrelated rdfs:subPropertyOf :unused .")
        return state(db, graph)


@pytest.mark.parametrize("profile", ["EL", "RL", "both"])
@pytest.mark.parametrize("seed", SEEDS)
def test_random_changes_leave_the_state_of_a_fresh_load(db, profile, seed):
    generator = Generator(seed, profile)
    choose = generator.random
    graph = "http://example.org/data" if seed % 4 == 3 else None
    axioms, facts = {}, set()

    def add_axiom(number):
        axioms[f"urn:axiom:{number}"] = text = turtle(generator.axiom())
        load(db, text, f"urn:axiom:{number}")

    def data(triples):
        return f"GRAPH <{graph}> {{ {' '.join(triples)} }}" if graph else " ".join(triples)

    load(db, FIXED)
    for number in range(12):
        add_axiom(number)
    for step in range(40):
        added = {random_fact(generator) for _ in range(choose.choice([0, 1, 1, 3]))}
        removed = set(choose.sample(sorted(facts), min(len(facts) // 5, choose.randint(0, 3))))
        update(db, f"DELETE {{ {data(removed)} }} INSERT {{ {data(added)} }} WHERE {{}}")
        facts = facts - removed | added
        if step % 10 == 5:
            add_axiom(100 + step)
            dropped = choose.choice(sorted(axioms))
            update(db, f"DROP GRAPH <{dropped}>")
            del axioms[dropped]
        if removed or step % 10 == 9:
            assert state(db, graph) == state_afresh(db, graph), (step, removed, added)

    reached = state(db, graph)
    db.sql("DROP EXTENSION ontodb CASCADE; CREATE EXTENSION ontodb")
    load(db, " ".join(facts), graph)
    load(db, FIXED + "\n".join(axioms.values()))
    assert state(db, graph) == reached


def test_a_fact_that_still_follows_stays(db):
    load(db, ":in a owl:TransitiveProperty . :a :in :b, :c, :d . :b :in :d . :c :in :d .")
    update(db, "DELETE DATA { :a :in :d . :b :in :d }")
    assert inferred(db) == {"a in d"}
    update(db, "DELETE DATA { :c :in :d }")
    assert inferred(db) == set()
    assert set(types(db)) == {"a", "b", "c"}


def test_types_that_only_support_each_other_go(db):
    load(db, """:Ill rdfs:subClassOf [ owl:onProperty :meets ; owl:allValuesFrom :Ill ] .
                :a a :Ill ; :meets :b . :b :meets :a .""")
    update(db, "DELETE DATA { :a a :Ill }")
    assert types(db) == {"a": set(), "b": set()}


def rows_read_and_written(db, change):
    counts = """SELECT sum(seq_tup_read + idx_tup_fetch), sum(n_tup_ins + n_tup_upd + n_tup_del)
                FROM pg_stat_xact_user_tables WHERE schemaname = 'ontodb_data'"""
    with db.transaction(force_rollback=True):
        [before] = db.sql(counts)
        update(db, change)
        [after] = db.sql(counts)
    return after[0] - before[0], after[1] - before[1]


@pytest.mark.parametrize("change", [
    "INSERT DATA { :s1 :takes :other }", "DELETE DATA { :s1 :takes :course }",
    "DELETE DATA { :s1 a :Local }", "INSERT DATA { :course a :Local }"])
def test_a_small_change_does_not_read_the_rest_of_a_hub(db, change):
    load(db, """:takes rdfs:range :Course ; owl:inverseOf :takenBy . :lives rdfs:range :Town .
                :Pupil owl:equivalentClass [ owl:onProperty :takes ; owl:someValuesFrom :Course ] .
                :Local rdfs:subClassOf [ owl:onProperty :lives ; owl:hasValue :town ] .
                :other a :Course .""")
    load(db, " ".join(f":s{n} a :Local ; :takes :course ." for n in range(30000)))
    read, written = rows_read_and_written(db, change)
    assert read < 100 and 0 < written < 20  # the hub has over 200 segments in each order


def test_a_change_of_schema_writes_only_differences(db):
    load(db, ":takes owl:inverseOf :takenBy . :Local rdfs:subClassOf :Person .")
    load(db, " ".join(f":s{n} a :Local ; :takes :course ." for n in range(5000)))
    assert rows_read_and_written(db, "INSERT DATA { :Person owl:disjointWith :Course }")[1] < 10


def test_a_rollback_takes_inferences_and_rules_back(db):
    load(db, ":a a :A ; :p :b .")
    before = state(db)
    with db.transaction(force_rollback=True):
        load(db, ":A rdfs:subClassOf :B . :p owl:inverseOf :q .")
        assert types(db)["a"] == {"A", "B"}
    assert state(db) == before
    load(db, ":c a :A .")
    assert types(db)["c"] == {"A"}


def test_concurrent_writers_see_each_others_facts_and_axioms(db, connect):
    def write(connection, start):
        for n in range(start, 24, 3):
            load(connection, f":n{n} :in :n{n + 1} .")
            if n == 10:
                load(connection, ":in a owl:TransitiveProperty ; rdfs:range :Place .")

    writers = [threading.Thread(target=write, args=(connect(), start)) for start in range(3)]
    for writer in writers:
        writer.start()
    for writer in writers:
        writer.join()
    assert inferred(db) == {f"n{a} in n{b}" for a in range(25) for b in range(a + 2, 25)}
    assert types(db) == {f"n{n}": {"Place"} if n else set() for n in range(25)}


def test_a_writer_with_an_old_snapshot_is_refused(db, connect):
    load(db, ":in a owl:TransitiveProperty . :a :in :b .")
    db.sql("BEGIN ISOLATION LEVEL REPEATABLE READ; SELECT 1")
    load(connect(), ":b :in :c .")
    with pytest.raises(psycopg.errors.SerializationFailure):
        load(db, ":c :in :d .")


def test_a_restored_dump_carries_on(db, database, connect):
    load(db, """:in a owl:TransitiveProperty ; rdfs:range :Place . :a :in :b . :b :in :c .
                :Inner owl:equivalentClass [ owl:onProperty :in ; owl:someValuesFrom :Top ] .""")
    before = state(db)
    dump = subprocess.run(["pg_dump", database], capture_output=True, check=True).stdout
    db.sql("DROP EXTENSION ontodb CASCADE; DROP SCHEMA IF EXISTS ontodb, ontodb_data CASCADE")
    subprocess.run(["psql", "-Xq", "-v", "ON_ERROR_STOP=1", database], input=dump,
                   stdout=subprocess.DEVNULL, check=True)
    restored = connect()
    assert state(restored) == before
    load(restored, ":c a :Top .")
    assert types(restored) == {"a": {"Inner"}, "b": {"Inner", "Place"}, "c": {"Place", "Top"}}
