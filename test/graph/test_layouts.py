"""Every layout gives the same answers, and keeps each triple where its rule says."""

import random
import subprocess
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor

import psycopg
import pytest

LAYOUTS = ["hierarchy", "binary", "vertical", "ufo", "ufo_property", "ufo_binary"]
BY_KIND = LAYOUTS[3:]
EX = "http://example.org/"
UFO = "http://onto.fel.cvut.cz/ontologies/ufo/"
PREFIXES = f"""PREFIX : <{EX}> PREFIX ufo: <{UFO}> PREFIX gufo: <http://purl.org/nemo/gufo#>
               PREFIX owl: <http://www.w3.org/2002/07/owl#>
               PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>
"""
SCHEMA = """:Plane rdfs:subClassOf gufo:Object . :Flight rdfs:subClassOf ufo:event .
            :uses rdfs:domain :Flight ; rdfs:range :Plane . :usedBy owl:inverseOf :uses .
            :charters rdfs:subPropertyOf :uses .
            :note a owl:AnnotationProperty ; rdfs:domain :Flight ; rdfs:range :Plane .
            rdfs:label rdfs:domain :Flight ."""
DATA = """:f :uses :p ; :name "f" ; :size 1 . :p :name "p" ; :size 2 . :x :name "x" ; :size 3 .
          :b a :Plane, :Flight ; :name "b" ; :size 4 ."""
QUERIES = [
    "?s ?p ?o", "?s :name ?n ; :size ?z", "?s :uses ?o ; :name ?n ; :size ?z",
    "?s :uses ?o . ?o :name ?n ; :size 2", "?s a :Plane ; :name ?n ; :size ?z",
    "?s a :Flight ; ?p ?o", "?s a ?c ; :name ?n", "?s :usedBy ?o . ?o ?p ?z",
    "?s :name ?n OPTIONAL { ?s :uses ?o }", "?s :uses ?o OPTIONAL { ?o :name ?n ; :size ?z }",
    "?s :name ?n MINUS { ?s :uses ?o }", "?s :name ?n FILTER NOT EXISTS { ?s a :Plane }",
    "{ ?s :uses ?o } UNION { ?o :uses ?s } ?s :name ?n", "?s :note ?o ; :name ?n",
    "?s :note ?o . ?o :name ?n", "?s rdfs:label ?o ; :name ?n", "?s :uses+ ?o . ?o :size ?z",
    "GRAPH ufo:endurant { ?s :name ?n }"]


def load(db, text):
    db.sql("SELECT ontodb.load(%s::text, 'trig')", PREFIXES + text)


def update(db, text):
    db.sql("SELECT sparql(%s::text)", PREFIXES + text)


def set_layout(db, layout):
    db.sql("SELECT ontodb.set_layout(%s)", layout)


def ask(db, pattern, dataset=""):
    rows = db.sql(f"SELECT sparql($${PREFIXES} SELECT * {dataset} {{ {pattern} }}$$)")
    return Counter(tuple(value and value.replace(EX, "") for value in row) for row in rows)


def values(db, pattern, dataset=""):
    return sorted(row[-1] for row in ask(db, pattern, dataset).elements())


def rewrites(db, pattern, name):
    lines = db.sql("SELECT ontodb.explain(%s)", f"{PREFIXES} SELECT * {{ {pattern} }}")
    return [line.split(f"{name}: ")[1].replace(EX, "") for (line,) in lines if f"{name}: " in line]


def stored(db):
    """The default graph's rows, each after the kind of its table."""
    return db.sql("""SELECT kind, ontodb.text_of(s), ontodb.text_of(p), ontodb.text_of(o), inferred
                     FROM ontodb_data.triples JOIN ontodb.layout_tables USING (source)""")


def kinds(db, subject):
    return {row[0] for row in stored(db) if row[1] == EX + subject}


def state(action, *arguments):
    with pytest.raises(psycopg.Error) as error:
        action(*arguments)
    return error.value.sqlstate


def test_moves_lose_nothing(db):
    load(db, SCHEMA + DATA + ":g { :f :uses :q }")
    rows = Counter(row[1:] for row in stored(db))
    assert rows[f"{EX}p", f"{EX}usedBy", f"{EX}f", True] == 1
    for layout in LAYOUTS[1:] + LAYOUTS[::-1]:
        set_layout(db, layout)
        assert db.sql("SELECT ontodb.current_layout()") == [(layout,)]
        assert Counter(row[1:] for row in stored(db)) == rows
        assert values(db, "GRAPH :g { :f :uses ?o }") == ["q"]
        assert sorted(db.sql("SELECT relation::oid FROM ontodb.layout_tables")) == db.sql(
            """SELECT oid FROM pg_class WHERE relnamespace = 'ontodb_data'::regnamespace
               AND relname ~ '^t[0-9]+$' ORDER BY 1""")


def test_a_move_that_is_rolled_back_leaves_the_layout(db):
    load(db, SCHEMA + DATA)
    with db.transaction(force_rollback=True):
        set_layout(db, "ufo_binary")
        assert values(db, "?s :name ?n") == list("bfpx")
    assert db.sql("SELECT ontodb.current_layout()") == [("hierarchy",)]
    assert values(db, "?s :name ?n") == list("bfpx")


def test_vertical_has_one_table_and_binary_a_bounded_number(db):
    set_layout(db, "binary")
    load(db, " ".join(f":s{n} :p{p} {n} ." for p in range(120) for n in range(2)))
    assert db.sql("SELECT count(*) FROM ontodb.layout_tables") == [(101,)]
    assert len(values(db, ":s1 ?p ?o")) >= 120
    set_layout(db, "vertical")
    assert db.sql("SELECT holds FROM ontodb.layout_tables") == [("triples",)]
    assert len(stored(db)) == 240


@pytest.mark.parametrize("layout", BY_KIND)
def test_subjects_move_with_their_kind(db, layout):
    set_layout(db, layout)
    load(db, SCHEMA + DATA)
    assert [kinds(db, subject) for subject in "fpxb"] == [
        {"perdurant"}, {"endurant"}, {"neither"}, {"both"}]
    for change, kind in [("INSERT DATA { :f :charters :x }", "endurant"),
                         ("INSERT DATA { :x a gufo:Situation }", "both"),
                         ("DELETE DATA { :f :charters :x }", "perdurant"),
                         ("DELETE DATA { :x a gufo:Situation }", "neither"),
                         ("INSERT DATA { :size rdfs:domain ufo:Agent }", "endurant")]:
        update(db, change)
        assert kinds(db, "x") == {kind}
        assert values(db, "?s :name ?n") == list("bfpx")


def test_a_large_write_is_split_after_reasoning(db):
    set_layout(db, "ufo_property")
    load(db, SCHEMA + " ".join(f':f{n} :uses :p{n} ; :name "f" . :p{n} :name "p" .'
                               for n in range(2000)))
    rows = Counter(row[0] for row in stored(db))
    assert (rows["perdurant"], rows["endurant"]) == (4000, 4000)
    assert rewrites(db, "?s :uses ?o ; :name ?n", "merge star") == [
        "<name> from the property table"]
    assert values(db, "?s :uses ?o ; :name ?n") == ["f"] * 2000


def test_the_compiler_picks_partitions(db):
    def picked(pattern):
        return [line for line in rewrites(db, pattern, "pick partition") if "<name>" in line]

    load(db, SCHEMA + ':f :uses :p ; :name "f" . :p a :Plane ; :name "p" . :x :name "x" .')
    assert picked("?s :uses ?o ; :name ?n") == []
    set_layout(db, "ufo")
    for entailment in "none", "owl":
        db.sql(f"SET ontodb.entailment = {entailment}")
        assert picked("?s :uses ?o ; :name ?n") == ["perdurant for <name>"]
        assert picked("?s :uses ?o OPTIONAL { ?o :name ?n }") == ["endurant for <name>"]
        assert picked("?s a :Plane ; :name ?n") == ["endurant for <name>"]
        assert picked("?s :name ?n OPTIONAL { ?s :uses ?o }") == []
    update(db, 'INSERT DATA { :b a :Plane, :Flight ; :name "b" }')
    assert picked("?s a :Plane ; :name ?n") == ["endurant, both for <name>"]


def test_property_tables_follow_writes(db):
    star = "?s :uses ?o ; :name ?n ; :size ?z"
    load(db, SCHEMA + ':f :uses :p ; :name "f" ; :size 1 . :x :name "x" ; :size 3 .')
    set_layout(db, "ufo_property")
    assert len(rewrites(db, star, "merge star")) == 2
    assert len(rewrites(db, "?s a :Flight ; :name ?n ; :size ?z", "merge star")) == 1
    update(db, "INSERT DATA { :x :uses :p }")
    assert values(db, star) == ["1", "3"]
    update(db, "DELETE DATA { :f :size 1 }")
    assert values(db, star) == ["3"]
    update(db, "INSERT DATA { :x :size 4 }")
    assert values(db, star) == ["3", "4"]
    assert rewrites(db, star, "merge star") == ["<name> from the property table"]
    [(table,)] = db.sql("""SELECT relation::text FROM ontodb.layout_tables
                           WHERE holds = 'a row for each subject' AND kind = 'perdurant'""")
    assert state(db.sql, f"DELETE FROM {table}") == "42501"


def random_triple(chance):
    subject, other = (f":{chance.choice('fpxbyz')}" for _ in range(2))
    return subject + " " + chance.choice([
        f":uses {other}", f":charters {other}", f":usedBy {other}", f":note {other}", "a :Plane",
        "a :Flight", f':name "{subject}"', ":size 2", 'rdfs:label "l"'])


@pytest.mark.parametrize("layout", LAYOUTS[1:])
def test_answers_agree_after_random_writes(db, connect, template, layout):
    """The same writes go to a database that keeps the default layout."""
    db.sql(f"CREATE DATABASE {db.info.dbname}_twin TEMPLATE {template}")
    try:
        twin = connect(dbname=f"{db.info.dbname}_twin")
        chance = random.Random(layout)
        for side in db, twin:
            load(side, SCHEMA + DATA)
        set_layout(db, layout)
        present = [":f :uses :p", ":b a :Plane"]
        for entailment in "none", "rdfs", "owl", "sparql_dl":
            added = [random_triple(chance) for _ in range(3)]
            removed = present.pop(chance.randrange(len(present)))
            present += added
            for side in db, twin:
                update(side, f"DELETE DATA {{ {removed} }}; INSERT DATA {{ {' . '.join(added)} }}")
                side.sql(f"SET ontodb.entailment = {entailment}")
            for pattern in QUERIES:
                assert ask(db, pattern) == ask(twin, pattern), (entailment, pattern)
            assert set(values(db, "?s :name ?n")) >= set("bfpx")
    finally:
        db.sql(f"DROP DATABASE {db.info.dbname}_twin WITH (FORCE)")


@pytest.mark.parametrize("layout", ["hierarchy", "ufo"])
def test_the_graphs_of_kinds(db, layout):
    set_layout(db, layout)
    load(db, SCHEMA + DATA + ':g { :q :name "q" }')
    named = "FROM NAMED ufo:perdurant FROM NAMED :g"
    assert values(db, "GRAPH ufo:endurant { ?s :name ?n }") == ["b", "p"]
    assert ask(db, "GRAPH ?g { [] :name ?n }", named) == Counter(
        [(f"{UFO}perdurant", "b"), (f"{UFO}perdurant", "f"), ("g", "q")])
    assert values(db, "GRAPH ufo:endurant { ?s :name ?n }", named) == []
    assert values(db, "GRAPH ufo:perdurant { :f :uses/:name ?n }") == []
    assert values(db, "GRAPH ufo:endurant { :p :size 2 GRAPH :g { ?s :name ?n } }") == ["q"]
    assert values(db, "GRAPH ?g { ?s :name ?n }") == ["q"]
    assert state(ask, db, "GRAPH ufo:endurant { ?s :uses+ ?o }") == "0A000"
    load(db, 'ufo:endurant { :own :name "own" }')
    assert values(db, "GRAPH ufo:endurant { ?s :name ?n }") == ["own"]


def test_other_roots(db):
    occurrent = "http://purl.obolibrary.org/obo/BFO_0000003"
    add = "SELECT ontodb.add_layout_root(%s, %s)"
    drop = "SELECT ontodb.drop_layout_root(%s)"
    set_layout(db, "ufo")
    load(db, f':Repair rdfs:subClassOf <{occurrent}> . :r a :Repair ; :name "r" .')
    db.sql(add, occurrent, "perdurant")
    assert kinds(db, "r") == {"perdurant"}
    assert state(db.sql, add, occurrent, "endurant") == "42710"
    assert state(db.sql, add, "urn:a", "event") == state(db.sql, add, "a", "endurant") == "22023"
    assert state(db.sql, drop, f"{UFO}Event") == "0A000"
    db.sql(drop, occurrent)
    assert kinds(db, "r") == {"neither"}
    assert state(db.sql, drop, occurrent) == "42704"


def test_refusals_and_privileges(db):
    load(db, SCHEMA + DATA)
    assert state(set_layout, db, "diagonal") == "22023"
    assert state(set_layout, db, None) == "22004"
    with db.transaction(force_rollback=True):
        db.sql("CREATE ROLE regress_layout_user")
        db.sql("SELECT ontodb.grant_access('regress_layout_user', 'write')")
        set_layout(db, "ufo_property")
        db.sql("SET LOCAL ROLE regress_layout_user")
        update(db, 'INSERT DATA { :x :uses :p }')
        assert values(db, "?s :uses ?o ; :name ?n") == ["f", "x"]
        assert state(set_layout, db, "ufo") == "42501"


@pytest.mark.parametrize("change", [
    lambda db: set_layout(db, "vertical"),
    lambda db: update(db, "INSERT DATA { :name rdfs:domain :Plane }")])
def test_an_older_snapshot_fails_and_misses_no_rows(db, connect, change):
    set_layout(db, "ufo")
    load(db, SCHEMA + DATA)
    reader = connect()
    assert values(reader, "?s :name ?n") == list("bfpx")
    reader.sql("BEGIN ISOLATION LEVEL REPEATABLE READ; SELECT 1")
    change(db)
    reader.sql("SAVEPOINT s")
    assert state(ask, reader, "?s :name ?n") == "40001"
    reader.sql("ROLLBACK TO s")
    assert state(reader.sql, f"""SELECT count(*) FROM sparql('SELECT ?s {{ ?s <{EX}name> [] }}')
                                 AS found(s text)""") == "40001"
    reader.sql("ROLLBACK")
    assert values(reader, "?s :name ?n") == list("bfpx")


def test_a_reader_that_waits_for_a_move_misses_no_rows(db, connect):
    load(db, SCHEMA + DATA)
    reader, watcher = connect(), connect()
    with ThreadPoolExecutor(1) as pool:
        with db.transaction():
            set_layout(db, "binary")
            answer = pool.submit(values, reader, "?s :name ?n")
            while not answer.done() and not watcher.sql(
                    "SELECT pg_blocking_pids(%s)", reader.info.backend_pid)[0][0]:
                time.sleep(0.01)
        if answer.exception():
            assert answer.exception().sqlstate == "40001"
        else:
            assert answer.result() == list("bfpx")


def test_an_older_snapshot_sees_a_subject_where_it_was(db, connect):
    load(db, SCHEMA + DATA)
    set_layout(db, "ufo_property")
    reader = connect()
    reader.sql("BEGIN ISOLATION LEVEL REPEATABLE READ; SELECT 1")
    update(db, "DELETE DATA { :f :uses :p }; INSERT DATA { :x :uses :b }")
    assert values(reader, "?s :uses ?o ; :name ?n") == ["f"]
    assert values(db, "?s :uses ?o ; :name ?n") == ["x"]


def test_dump_and_restore(db, connect):
    load(db, SCHEMA + ':f :uses :p ; :name "f" . :r a :Repair ; :name "r" .')
    db.sql("SELECT ontodb.add_layout_root(%s, 'perdurant')", f"{EX}Repair")
    set_layout(db, "ufo_property")
    name = f"{db.info.dbname}_copy"
    db.sql(f"CREATE DATABASE {name}")
    try:
        dump = subprocess.run(["pg_dump", db.info.dbname], capture_output=True, check=True).stdout
        subprocess.run(["psql", "-Xq", "-v", "ON_ERROR_STOP=1", name], input=dump, check=True)
        copy = connect(dbname=name)
        assert copy.sql("SELECT ontodb.current_layout()") == [("ufo_property",)]
        assert sorted(stored(copy)) == sorted(stored(db))
        update(copy, 'INSERT DATA { :s a :Repair . :r :uses :p }')
        assert kinds(copy, "s") == {"perdurant"}
        assert rewrites(copy, "?s :uses ?o ; :name ?n", "merge star")
        assert values(copy, "?s :uses ?o ; :name ?n") == ["f", "r"]
    finally:
        db.sql(f"DROP DATABASE {name} WITH (FORCE)")
