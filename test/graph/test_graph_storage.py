"""The dictionary, the layout and the writer, seen through their tables."""

import random
import string
import time
from concurrent.futures import ThreadPoolExecutor

import psycopg
import pytest

EX = "http://example.org/"
PREFIXES = f"""PREFIX : <{EX}> PREFIX owl: <http://www.w3.org/2002/07/owl#>
               PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>
               PREFIX rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#>
               PREFIX xsd: <http://www.w3.org/2001/XMLSchema#>
"""
TYPE = "http://www.w3.org/1999/02/22-rdf-syntax-ns#type"
STORED = [f"ontodb_data.{name}" for name in ("terms", "graphs", "quad_segments", "member_segments")]
FOREIGN = [f"ontodb_data.{name}" for name in ("triples", "quads", "members")]
PARTS = f"""SET NAMESPACE '{EX}'; CREATE #Class Part (PROPERTIES (mass REAL));
            CREATE EXTENT OF Part (mass)"""


def load(db, text):
    return db.sql("SELECT ontodb.load(%s::text, 'trig')", PREFIXES + text)[0][0]


def update(db, text):
    db.sql("SELECT sparql(%s::text)", PREFIXES + text)


def state(action, *arguments):
    with pytest.raises(psycopg.Error) as caught:
        action(*arguments)
    return caught.value.sqlstate


def id_of(db, name):
    return db.sql("SELECT ontodb.id_of(%s::ontodb.term)", f"<{EX}{name}>")[0][0]


def tables(db):
    return [f"ontodb_data.t{n}" for (n,) in db.sql("SELECT id FROM ontodb.triple_tables")]


def stored(db):
    """The default graph's asserted triples, without the example namespace."""
    rows = db.sql("""SELECT ontodb.text_of(s), ontodb.text_of(p), ontodb.text_of(o)
                     FROM ontodb_data.triples WHERE NOT inferred""")
    return sorted(tuple(term.removeprefix(EX) for term in row) for row in rows)


def table_of(db, name):
    [(table,)] = db.sql("""SELECT triple_table FROM ontodb.placements
                           WHERE %s IN (predicate, class)""", id_of(db, name))
    return table


def many(pattern, count):
    return "\n".join(pattern.format(n=n) for n in range(count))


def wait_until_blocked(db, other):
    for _ in range(6000):
        if db.sql("SELECT pg_blocking_pids(%s) <> '{}'", other.info.backend_pid) == [(True,)]:
            return
        time.sleep(0.01)
    db.sql("ROLLBACK")
    pytest.fail("the other connection never waited")


@pytest.fixture
def role(db, connect):
    db.sql("CREATE ROLE regress_graph_user LOGIN")
    connection = connect(user="regress_graph_user")
    yield connection
    connection.close()
    db.sql("DROP OWNED BY regress_graph_user; DROP ROLE regress_graph_user")


def test_a_triple_is_stored_once(db):
    assert load(db, ":a :p :b, :b, 1 . :a a :C . :g { :a :p :b, :b }") == 4
    assert load(db, ":a :p :b, 01 . :g { :a :p :b } :h { :a :p :b }") == 2
    assert stored(db) == [("a", TYPE, "C"), ("a", "p", "01"), ("a", "p", "1"), ("a", "p", "b")]
    assert db.sql("SELECT ontodb.text_of(id) FROM ontodb_data.graphs ORDER BY 1") == [
        (EX + "g",), (EX + "h",)]


def test_removing_clearing_and_dropping(db):
    load(db, ":a :p :b, :c ; :q :d . :g { :a :p :b } :h { :a :p :b }")
    update(db, "DELETE { ?s :p ?o } INSERT { ?s :p :c, :e } WHERE { ?s :p ?o }")
    assert stored(db) == [("a", "p", "c"), ("a", "p", "e"), ("a", "q", "d")]
    update(db, "CLEAR GRAPH :g ; DROP GRAPH :h ; CLEAR DEFAULT")
    assert stored(db) == db.sql("TABLE ontodb_data.quads") == []
    assert db.sql("TABLE ontodb_data.graphs") == [(id_of(db, "g"),)]


def test_asserting_an_inferred_triple_keeps_one_row(db):
    load(db, ":q rdfs:subPropertyOf :p . :a :q :b . :g { :a :q :b }")
    flags = f"""SELECT inferred FROM ontodb_data.triples WHERE p = {id_of(db, 'p')}
                UNION ALL SELECT inferred FROM ontodb_data.quads WHERE p = {id_of(db, 'p')}"""
    assert db.sql(flags) == [(True,), (True,)]
    assert load(db, ":a :p :b . :g { :a :p :b }") == 2
    assert db.sql(flags) == [(False,), (False,)]


def test_numbers_and_dates_have_keys_and_the_vocabulary_has_no_rows(db):
    load(db, ':a :p 2.5, "1970-01-02"^^xsd:date, "x"^^xsd:integer ; rdfs:label "7" .')
    assert db.sql("""SELECT ontodb.text_of(id), number, moment FROM ontodb_data.terms
                     WHERE id & 3 = 3 ORDER BY id""") == [
        ("2.5", 2.5, None), ("1970-01-02", None, 86400), ("x", None, None), ("7", None, None)]
    assert db.sql("SELECT ontodb.id_of(%s::ontodb.term)", f"<{TYPE}>") == [(10**14,)]
    assert db.sql("SELECT min(id) >= 100000000001000 FROM ontodb_data.terms") == [(True,)]


def test_an_unknown_id_has_no_term(db):
    load(db, ":a :p :b .")
    ids = [0, 5, -5, 10**14 + 999, id_of(db, "a") + 1, id_of(db, "a") + 4000, 2**63 - 1, -2**63]
    assert db.sql("SELECT DISTINCT ontodb.text_of(unnest(%s::bigint[]))", ids) == [(None,)]


@pytest.mark.parametrize("length", [120, 1990, 1996, 100_000])
def test_long_terms_are_stored_and_found(db, length):
    text = "".join(random.Random(length).choices(string.ascii_letters, k=length))
    document = many(f':{text}{{n}} :p "{text}{{n}}" .', 40)
    assert (load(db, document), load(db, document)) == (40, 0)
    assert stored(db) == sorted((f"{text}{n}", "p", f"{text}{n}") for n in range(40))
    assert id_of(db, text + "7") is not None


def test_large_overlapping_loads_share_terms_and_a_small_cache_is_right(db):
    assert load(db, many(':s{n} :p "v{n}" .', 6000)) == 6000
    assert load(db, many(':t{n} :p :s{n} . :s{n} :p "v{n}" .', 30000)) == 54000
    db.sql("SET ontodb.term_cache_size = 64")
    assert db.sql("""SELECT count(*), count(DISTINCT term),
                            bool_and(ontodb.text_of(id) = ontodb.term_text(term))
                     FROM ontodb_data.terms""") == [(90001, 90001, True)]


@pytest.mark.parametrize("undo", ["ROLLBACK", "ROLLBACK TO before; COMMIT"])
def test_a_rolled_back_load_leaves_no_trace(db, undo):
    db.sql("BEGIN; SAVEPOINT before")
    load(db, many(":s{n} :p :o .", 200))
    former = id_of(db, "o")
    assert db.sql("SELECT ontodb.text_of(%s)", former) == [(EX + "o",)]
    db.sql(undo)
    assert db.sql("SELECT ontodb.text_of(%s)", former) == [(None,)]
    assert id_of(db, "o") is None
    assert tables(db) == db.sql("TABLE ontodb_data.terms") == []
    assert db.sql("TABLE ontodb.placements") == []
    assert load(db, ":x :p :o .") == 1
    assert stored(db) == [("x", "p", "o")]


@pytest.mark.parametrize("end, added", [("COMMIT", 100), ("ROLLBACK", 300)])
def test_concurrent_loads_of_overlapping_terms(db, connect, end, added):
    other = connect()
    db.sql("BEGIN")
    load(db, many(":s{n} :p :o{n} .", 200))
    with ThreadPoolExecutor() as pool:
        waiting = pool.submit(load, other, many(":s{n} :p :o{n} .", 300))
        wait_until_blocked(db, other)
        db.sql(end)
        assert waiting.result() == added
    assert stored(db) == sorted((f"s{n}", "p", f"o{n}") for n in range(300))
    assert db.sql("SELECT count(*) FROM ontodb_data.terms") == [(601,)]


def test_a_stale_snapshot_reads_the_old_state_and_cannot_write(db, connect):
    other = connect()
    load(db, ":a :p :b .")
    other.sql("BEGIN ISOLATION LEVEL REPEATABLE READ; SELECT 1")
    load(db, ":a :p :c .")
    assert stored(other) == [("a", "p", "b")]
    assert state(load, other, ":a :p :c .") == "40001"


def test_only_news_of_the_schema_or_the_layout_changes_the_catalog(db):
    def changes_catalog(text):
        before = db.sql("TABLE ontodb.catalog_version")
        load(db, text)
        return db.sql("TABLE ontodb.catalog_version") != before

    load(db, ":a :p :b ; a :C . :C rdfs:subClassOf :D .")
    assert not changes_catalog(":x :p :y ; a :C . :C rdfs:subClassOf :D .")
    assert changes_catalog(":x :q :y .")
    assert changes_catalog(":x a :E .")
    assert changes_catalog(":E rdfs:subClassOf :D .")


def test_a_hierarchy_shares_a_table_even_when_its_schema_comes_last(db):
    load(db, many(":s{n} a :Cat, :Dog, :Car ; :mother :m ; :father :f ; :owns :o .", 100) + """
         :x :rare :y ; :scarce :z .
         :Cat rdfs:subClassOf :Pet . :Dog rdfs:subClassOf :Pet . :Pet rdfs:subClassOf :Animal .
         :Animal rdfs:subClassOf owl:Thing . :Car rdfs:subClassOf owl:Thing .
         :mother rdfs:subPropertyOf :parent . :father rdfs:subPropertyOf :parent .
         :parent rdfs:subPropertyOf :father .""")
    load(db, ":y a :Fish . :Fish rdfs:subClassOf :Animal . :owns rdfs:subPropertyOf :parent .")
    groups = [["Cat", "Dog", "Fish"], ["Car"], ["mother", "father"], ["owns"], ["rare", "scarce"]]
    homes = [{table_of(db, name) for name in group} for group in groups]
    assert [len(home) for home in homes] == [1] * 5
    assert len(set.union(*homes)) == 5


def test_tables_stay_few_with_50000_predicates(db):
    load(db, many(":s :p{n} :o .", 50000) + many(":s{n} :big :o .", 2000)
         + many(many(":s{n} :mid{{n}} :o .", 100), 70))
    assert len(tables(db)) == 32
    assert db.sql("SELECT count(*) FROM ontodb.placements WHERE triple_table = %s",
                  table_of(db, "big")) == [(1,)]
    assert len(stored(db)) == 59000


def test_an_instances_iri_has_its_oid_as_id(db):
    db.ontoql(PARTS + f"; INSERT INTO Part (oid, iri) VALUES (1, NULL), (2, '{EX}two')")
    assert (id_of(db, "id/1"), id_of(db, "two"), id_of(db, "id/2")) == (1, 2, None)
    db.ontoql(f"UPDATE Part SET iri = '{EX}second' WHERE oid = 2")
    assert db.sql("SELECT ontodb.text_of(1), ontodb.text_of(2)") == [(EX + "id/1", EX + "second")]
    load(db, f"<{EX}id/1> :near :second .")
    assert db.sql("SELECT s, o FROM ontodb_data.triples") == [(1, 2)]
    assert state(db.ontoql, f"UPDATE Part SET iri = '{EX}other' WHERE oid = 1") == "23505"
    assert state(db.ontoql, "UPDATE Part SET iri = NULL WHERE oid = 2") == "23505"
    db.ontoql("DELETE FROM Part")
    assert stored(db) == [("id/1", "near", "second")]
    assert state(db.ontoql, "INSERT INTO Part (oid) VALUES (2)") == "23505"


def test_an_instance_cannot_give_an_iri_a_second_id(db):
    db.ontoql(PARTS)
    insert = "INSERT INTO Part (oid, iri) VALUES ($1, $2)"
    assert state(db.ontoql, insert, 10**14 + 5000, None) == "23514"
    assert state(db.ontoql, insert, 1, EX + "Part") == "23505"
    load(db, f":a :near <{EX}id/7> .")
    assert state(db.ontoql, insert, 1, EX + "a") == "23505"
    assert state(db.ontoql, insert, 7, None) == "23505"
    assert state(db.ontoql, insert, id_of(db, "a"), EX + "b") == "23505"
    db.ontoql(insert, id_of(db, "a"), EX + "a")
    assert db.ontoql("SELECT oid FROM Part") == [(id_of(db, "a"),)]


def test_a_load_and_an_insert_of_one_iri_wait_for_each_other(db, connect):
    other = connect()
    db.ontoql(PARTS)
    with ThreadPoolExecutor() as pool:
        db.sql("BEGIN")
        db.ontoql(f"INSERT INTO Part (oid, iri) VALUES (1, '{EX}a')")
        waiting = pool.submit(load, other, ":a :near :b .")
        wait_until_blocked(db, other)
        db.sql("COMMIT")
        assert waiting.result() == 1
        assert db.sql("SELECT s FROM ontodb_data.triples") == [(1,)]

        other.sql("BEGIN")
        load(other, ":c :near :b .")
        waiting = pool.submit(state, db.ontoql, f"INSERT INTO Part (iri) VALUES ('{EX}c')")
        wait_until_blocked(other, db)
        other.sql("COMMIT")
        assert waiting.result() == "23505"


def test_the_default_graph_takes_typed_facts_only_if_they_hold(db):
    db.ontoql(PARTS + f"; INSERT INTO Part (iri, mass) VALUES ('{EX}a', 2.5)")
    assert load(db, ':a a :Part ; :mass 2.5E0 .') == 0
    assert state(load, db, ":b a :Part .") == "23514"
    assert state(load, db, ":a :mass 3.5E0 .") == "23514"
    assert state(load, db, ":b :mass 2.5E0 .") == "23514"
    assert load(db, ":g { :b a :Part ; :mass 1 }") == 2
    assert stored(db) == []


def test_own_concepts_are_triples(db):
    db.ontoql(f"""SET NAMESPACE '{EX}'; CREATE #Class Part (PROPERTIES (mass REAL));
                  CREATE #Class Bolt UNDER Part (PROPERTIES (fits REF(Part) ARRAY));
                  UPDATE #Class SET #iri = '{EX}Screw', #definition = 'It turns.'
                  WHERE #name = 'Bolt'""")
    load(db, ':Part rdfs:label "Part"@en .')
    local = "regexp_replace({}, '.*[#/]', '')".format
    assert sorted(" ".join(row) for row in db.sql(f"""
        SELECT {local('ontodb.text_of(s)')}, {local('ontodb.text_of(p)')},
               {local('ontodb.term_text(o)')} FROM ontodb.ontology_triples""")) == [
        "Part type Class", "Screw comment It turns.", "Screw label Bolt", "Screw subClassOf Part",
        "Screw type Class", "fits domain Screw", "fits label fits", "fits range Part",
        "fits type ObjectProperty", "mass domain Part", "mass label mass", "mass range double",
        "mass type DatatypeProperty"]


def test_levels(db, role):
    def grant(level):
        db.sql("SELECT ontodb.grant_access('regress_graph_user', %s)", level)

    load(db, ":a :p :b . :C owl:unionOf :cell . :cell rdf:first :D ; rdf:rest :last .")
    assert state(id_of, role, "a") == state(role.sql, "TABLE ontodb_data.terms") == "42501"
    grant("read")
    load(db, many(":s{n} :later :o .", 100))
    assert stored(role) == stored(db)
    assert state(load, role, ":a :p :c .") == "42501"
    grant("write")
    assert load(role, many(":s{n} a :New .", 100) + ":a :list (1 2) .") == 105
    for schema in (":C rdfs:subClassOf :D .", ":C a owl:Class .", ":last rdf:first :E ."):
        assert state(load, role, schema) == "42501"
    assert state(update, role, "CLEAR DEFAULT") == "42501"
    assert state(role.sql, f"DELETE FROM {tables(db)[0]}") == "42501"
    grant("define")
    assert load(role, ":C a owl:Class . :last rdf:first :E .") == 2
    db.sql("SELECT ontodb.revoke_access('regress_graph_user')")
    for table in tables(db) + STORED + FOREIGN:
        assert state(role.sql, f"TABLE {table}") == "42501"


def test_plain_sql_cannot_change_the_tables(db):
    load(db, ":a :p :b .")
    [triples] = tables(db)
    for table in [triples] + STORED + FOREIGN:
        for write in ("DELETE FROM {}", "TRUNCATE {}", "INSERT INTO {} DEFAULT VALUES"):
            assert state(db.sql, write.format(table)) == ("0A000" if table in FOREIGN else "42501")
        for ddl in ("DROP FOREIGN TABLE {}" if table in FOREIGN else "DROP TABLE {}",
                    "ALTER TABLE {} ADD x int", "ALTER TABLE {} RENAME TO x"):
            assert state(db.sql, ddl.format(table)) == "2BP01"
    for index in (triples + "_ontodb_fence", "ontodb_data.terms_by_hash"):
        assert state(db.sql, f"DROP INDEX {index}") == "2BP01"


@pytest.mark.parametrize("document", [":a :p :b .", ":g { :a :p :b }"])
def test_dropping_the_extension_needs_cascade_and_empties_the_cache(db, document):
    load(db, document)
    terms = "SELECT array_agg(ontodb.text_of(id) ORDER BY id) FROM ontodb_data.terms"
    [(before,)] = db.sql(terms)
    assert state(db.sql, "DROP EXTENSION ontodb") == "2BP01"
    db.sql("DROP EXTENSION ontodb CASCADE; CREATE EXTENSION ontodb")
    load(db, document.replace(":a", ":z"))
    assert db.sql(terms) == [([term.replace(EX + "a", EX + "z") for term in before],)]


def test_a_revoke_on_one_table_holds_and_a_view_can_show_a_part(db, role):
    load(db, many(":s{n} :open :o ; :secret :o .", 100) + ":g { :a :p :b } :h { :a :p :c }")
    db.sql("SELECT ontodb.grant_access('regress_graph_user', 'read')")
    count = "SELECT sparql($$" + PREFIXES + "SELECT (COUNT(*) AS ?n) {{ ?s :open ?o ; {} ?v }}$$)"
    assert role.sql(count.format(":secret")) == [("100",)]
    db.sql(f"""REVOKE SELECT ON ontodb_data.t{table_of(db, 'secret')}, ontodb_data.quad_segments
               FROM regress_graph_user;
               CREATE VIEW shown AS SELECT ontodb.text_of(a.o)
               FROM ontodb_data.quads a JOIN ontodb_data.quads b USING (s, g)
               WHERE g = {id_of(db, 'g')};
               GRANT SELECT ON shown TO regress_graph_user""")
    for hidden in (count.format(":secret"), count.format("?p"), "TABLE ontodb_data.quads"):
        assert state(role.sql, hidden) == "42501"
    assert role.sql(count.format(":open")) == [("100",)]
    assert role.sql("TABLE shown") == [(EX + "b",)]


def test_row_security_on_segments_is_refused(db):
    load(db, ":a :p :b .")
    for table in tables(db) + ["ontodb_data.quad_segments", "ontodb_data.member_segments"]:
        assert state(db.sql, f"ALTER TABLE {table} ENABLE ROW LEVEL SECURITY") == "0A000"
