"""Scans give what the tables hold, whatever their cache has seen before."""

import psycopg
import pytest

EX = "http://example.org/"
FRIENDS_OF_FRIENDS = "SELECT ?z { ex:n1 ex:knows ?y . ?y ex:knows ?z }"
NODES = 6000


def sparql(session, text):
    rows = session.sql(f"SELECT sparql($$PREFIX ex: <{EX}> {text}$$)")
    return sorted(tuple(str(value).removeprefix(EX) for value in row) for row in rows)


def plan(session, text):
    return str(session.sql(f"EXPLAIN SELECT sparql($$PREFIX ex: <{EX}> {text}$$)"))


@pytest.fixture
def ring(db):
    """Each node knows the next two. All but the first ten like the hub."""
    lines = [f"ex:n{i} ex:knows ex:n{(i + 1) % NODES}, ex:n{(i + 2) % NODES} ; a ex:C{i % 3} ;"
             f" ex:likes ex:{'hub' if i >= 10 else f'thing{i}'} ." for i in range(NODES)]
    db.sql("SELECT ontodb.load(%s::text, 'turtle')", f"@prefix ex: <{EX}> . {' '.join(lines)}")
    assert "Step 2" in plan(db, FRIENDS_OF_FRIENDS)
    assert sparql(db, FRIENDS_OF_FRIENDS) == [("n3",), ("n4",), ("n4",), ("n5",)]
    return db


def test_any_size_of_cache_agrees_with_none(ring, connect):
    queries = ["SELECT * { ?x ex:knows ?y . ?y ex:knows ?z . ?x ex:knows ?z ; a ex:C1 }",
               "SELECT * { ex:n8 ex:knows ?y . ?y ex:likes ?thing . ?z ex:likes ?thing }",
               "SELECT * { ex:n8 ex:knows ?y . ?y ?p ?z }",
               "SELECT * { ex:n8 ex:knows ?y OPTIONAL { ?y a ex:C0 ; ex:knows ?z } }",
               "SELECT * { ex:n8 ex:knows ?y FILTER NOT EXISTS { ?y ex:likes ex:hub } }"]
    answers = []
    for size in ("0", "1kB", "128MB"):
        session = connect()
        session.sql(f"SET ontodb.adjacency_cache_size = '{size}'")
        answers.append([sparql(session, text) for text in queries * 2])
    assert all(answers[0]) and answers[0] == answers[1] == answers[2]


def test_own_writes_and_rollbacks_are_seen(ring):
    ring.sql("BEGIN")
    sparql(ring, "DELETE DATA { ex:n1 ex:knows ex:n2 }")
    assert sparql(ring, FRIENDS_OF_FRIENDS) == [("n4",), ("n5",)]
    sparql(ring, "DELETE DATA { ex:n3 ex:knows ex:n4 }")
    assert sparql(ring, FRIENDS_OF_FRIENDS) == [("n5",)]
    ring.sql("ROLLBACK")
    assert len(sparql(ring, FRIENDS_OF_FRIENDS)) == 4


def test_a_writer_sees_each_state_of_its_own(ring):
    ring.sql("BEGIN")
    sparql(ring, "DELETE DATA { ex:n1 ex:knows ex:n2 }")
    ring.sql("DECLARE old NO SCROLL CURSOR FOR"
             f" SELECT sparql($$PREFIX ex: <{EX}> {FRIENDS_OF_FRIENDS}$$)")
    ring.sql("SAVEPOINT before")
    sparql(ring, "DELETE DATA { ex:n3 ex:knows ex:n4 }")
    assert sparql(ring, FRIENDS_OF_FRIENDS) == [("n5",)]
    assert len(ring.sql("FETCH ALL FROM old")) == 2
    ring.sql("CLOSE old")
    assert sparql(ring, FRIENDS_OF_FRIENDS) == [("n5",)]
    ring.sql("ROLLBACK TO before")
    assert sparql(ring, FRIENDS_OF_FRIENDS) == [("n4",), ("n5",)]
    ring.sql("SELECT ontodb.set_layout('binary')")
    assert sparql(ring, FRIENDS_OF_FRIENDS) == [("n4",), ("n5",)]
    ring.sql("ROLLBACK")


def test_a_serializable_reader_conflicts_with_a_writer_though_its_cache_is_warm(ring, connect):
    ring.sql("CREATE TABLE tally (friends int)")
    writer = connect()
    for session in (ring, writer):
        session.sql("BEGIN ISOLATION LEVEL SERIALIZABLE")
    ring.sql("INSERT INTO tally VALUES (%s)", len(sparql(ring, FRIENDS_OF_FRIENDS)))
    assert writer.sql("TABLE tally") == []
    sparql(writer, "DELETE DATA { ex:n1 ex:knows ex:n2 }")
    writer.sql("COMMIT")
    with pytest.raises(psycopg.errors.SerializationFailure):
        ring.sql("COMMIT")


@pytest.mark.parametrize("isolation, rows", [("READ COMMITTED", 2), ("REPEATABLE READ", 4),
                                             ("SERIALIZABLE", 4)])
def test_another_connections_write_is_seen_by_later_snapshots(ring, connect, isolation, rows):
    writer = connect()
    writer.sql("BEGIN")
    sparql(writer, "DELETE DATA { ex:n1 ex:knows ex:n2 }")
    ring.sql(f"BEGIN ISOLATION LEVEL {isolation}")
    assert len(sparql(ring, FRIENDS_OF_FRIENDS)) == 4
    writer.sql("COMMIT")
    assert len(sparql(ring, FRIENDS_OF_FRIENDS)) == rows
    ring.sql("COMMIT")
    assert len(sparql(ring, FRIENDS_OF_FRIENDS)) == 2


def test_a_cursor_keeps_its_snapshot_while_the_cache_moves_on(ring, connect):
    ring.sql("BEGIN")
    ring.sql("DECLARE old NO SCROLL CURSOR FOR"
             f" SELECT sparql($$PREFIX ex: <{EX}> {FRIENDS_OF_FRIENDS}$$)")
    assert len(ring.sql("FETCH 1 FROM old")) == 1
    sparql(connect(), "DELETE DATA { ex:n2 ex:knows ex:n4 . ex:n3 ex:knows ex:n4 }")
    assert sparql(ring, FRIENDS_OF_FRIENDS) == [("n3",), ("n5",)]
    assert len(ring.sql("FETCH ALL FROM old")) == 3
    ring.sql("COMMIT")


@pytest.mark.parametrize("fetched", [1, 700])
def test_a_range_goes_on_where_it_was_when_the_cache_is_emptied(ring, connect, fetched):
    members = "SELECT id FROM ontodb_data.members WHERE g = 0 AND cluster = %s"
    [(cluster,)] = ring.sql("""SELECT cluster FROM ontodb_data.members
                               GROUP BY 1 ORDER BY count(*) DESC LIMIT 1""")
    expected = ring.sql(members % cluster)
    ring.sql(f"BEGIN; DECLARE old NO SCROLL CURSOR FOR {members % cluster}")
    first = ring.sql(f"FETCH {fetched} FROM old")
    sparql(connect(), "DELETE DATA { ex:n1 ex:knows ex:n2 }")
    sparql(ring, FRIENDS_OF_FRIENDS)
    assert first + ring.sql("FETCH ALL FROM old") == expected and len(expected) == NODES / 3
    ring.sql("COMMIT")


def test_a_move_is_followed_and_refuses_an_older_snapshot(ring, connect):
    ring.sql("BEGIN ISOLATION LEVEL REPEATABLE READ")
    ring.sql("SELECT 1")
    connect().sql("SELECT ontodb.set_layout('vertical')")
    with pytest.raises(psycopg.errors.SerializationFailure):
        sparql(ring, FRIENDS_OF_FRIENDS)
    ring.sql("ROLLBACK")
    assert sparql(ring, FRIENDS_OF_FRIENDS) == [("n3",), ("n4",), ("n4",), ("n5",)]


def test_a_move_is_refused_while_its_connection_has_a_cursor_open(ring):
    ring.sql("BEGIN; DECLARE unread CURSOR FOR"
             f" SELECT sparql($$PREFIX ex: <{EX}> {FRIENDS_OF_FRIENDS}$$)")
    with pytest.raises(psycopg.errors.ObjectInUse):
        ring.sql("SELECT ontodb.set_layout('vertical')")
    ring.sql("ROLLBACK")


def test_an_inlined_query_follows_a_move_and_refuses_an_older_snapshot(ring, connect):
    count = f"SELECT count(*) FROM sparql($$PREFIX ex: <{EX}> {FRIENDS_OF_FRIENDS}$$) AS q(z text)"
    ring.sql(f"PREPARE counted AS {count}; EXECUTE counted")
    ring.sql("BEGIN ISOLATION LEVEL REPEATABLE READ; SELECT 1")
    connect().sql("SELECT ontodb.set_layout('vertical')")
    with pytest.raises(psycopg.errors.SerializationFailure):
        ring.sql("EXECUTE counted")
    ring.sql("ROLLBACK")
    assert ring.sql("EXECUTE counted") == [(4,)]
    assert "Step 2" in str(ring.sql("EXPLAIN EXECUTE counted"))


def test_a_warm_cache_gives_nothing_once_access_is_revoked(ring, connect):
    role = f"{ring.info.dbname}_reader"
    ring.sql(f"CREATE ROLE {role}")
    try:
        ring.sql("SELECT ontodb.grant_access(%s::regrole, 'read')", role)
        reader = connect()
        reader.sql(f"SET ROLE {role}")
        question = f"SELECT sparql($$PREFIX ex: <{EX}> ASK {{ ex:n1 ex:knows ex:n2 }}$$)"
        assert reader.execute(question, prepare=True).fetchall() == [(True,)]
        ring.sql("SELECT ontodb.revoke_access(%s::regrole, 'read')", role)
        with pytest.raises(psycopg.errors.InsufficientPrivilege):
            reader.execute(question, prepare=True)
    finally:
        ring.sql(f"DROP OWNED BY {role}")
        ring.sql(f"DROP ROLE {role}")
