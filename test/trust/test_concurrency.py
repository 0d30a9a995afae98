"""The catalog and the data agree after many clients have raced, and after a crash."""

import os
import signal
from concurrent.futures import ThreadPoolExecutor

import psycopg
import pytest

from servers import HERE, address, assert_consistent, new_server, psql, run, wait_until

MIX = HERE / "mix"


def prepare_mix(connection):
    for setting in ("ontodb.namespace = 'http://example.org/mix'", "ontodb.dedicated_extents = 3",
                    "deadlock_timeout = '20ms'"):
        connection.sql(f"ALTER DATABASE {connection.info.dbname} SET {setting}")
        connection.sql(f"SET {setting}")
    psql(connection, (MIX / "setup.sql").read_text())


def run_mix(connection, transactions, protocol="simple"):
    """pgbench retries after a deadlock or a serialization failure, and stops at any other error."""
    weights = {"read": 6, "write": 4, "define": 2, "move": 1}
    scripts = [f"--file={MIX / name}.sql@{weight}" for name, weight in weights.items()]
    report = run("pgbench", "--no-vacuum", "--client=4", f"--transactions={transactions}",
                 f"--protocol={protocol}", "--max-tries=100", "--random-seed=1", *scripts,
                 address(connection))
    assert f"processed: {4 * transactions}/" in report


@pytest.mark.parametrize("protocol, isolation", [("simple", "read committed"),
                                                 ("prepared", "read committed"),
                                                 ("prepared", "repeatable read")])
def test_readers_writers_and_definers(db, protocol, isolation):
    prepare_mix(db)
    db.sql(f"ALTER DATABASE {db.info.dbname} SET default_transaction_isolation = '{isolation}'")
    run_mix(db, int(os.environ.get("ONTODB_MIX_TRANSACTIONS", 80)), protocol)
    assert_consistent(db)
    assert db.sql("SELECT units FROM total") == [(200,)]
    assert db.ontoql("SELECT count(*) - count(DISTINCT code) FROM Part WHERE code > 0") == [(0,)]


def test_a_first_statement_on_a_view_does_not_miss_a_definition(db, connect):
    """The planner folds the function after it has inlined the view's query, and waits there."""
    prepare_mix(db)
    db.sql("""CREATE FUNCTION pause() RETURNS int IMMUTABLE LANGUAGE plpgsql
              AS 'BEGIN PERFORM pg_advisory_xact_lock(1); RETURN 1; END';
              SET ontodb.dedicated_extents = 10; SELECT pg_advisory_lock(1)""")
    reader = connect(options="-c lock_timeout=60s")
    with ThreadPoolExecutor() as pool:
        reading = pool.submit(reader.sql, "SELECT pause(), units FROM total")
        wait_until(lambda: db.sql("SELECT 1 FROM pg_locks WHERE NOT granted AND pid = %s",
                                  reader.info.backend_pid) or reading.done())
        db.ontoql("""CREATE #Class Nut UNDER Part; CREATE EXTENT OF Nut (units);
                     INSERT INTO Nut (units) VALUES (1);
                     UPDATE Part SET units = units - 1 WHERE oid = 101""")
        db.sql("SELECT pg_advisory_unlock(1)")
        with pytest.raises(psycopg.errors.SerializationFailure):
            reading.result()
    assert reader.sql("SELECT units FROM total") == [(200,)]


def test_the_invariants_notice_a_dangling_reference(db):
    prepare_mix(db)
    db.sql("SET session_replication_role = replica")
    db.ontoql("INSERT INTO Bolt (maker) VALUES (999)")
    with pytest.raises(AssertionError, match="(?s)directory and the tables.*a reference dangles"):
        assert_consistent(db)


def batch(number):
    return f"""CREATE #Class Batch{number} UNDER Bolt; CREATE EXTENT OF Batch{number} (code);
               INSERT INTO Batch{number} (code)
               SELECT {1000 * number} + n FROM generate_series(1, 100) AS n"""


def test_a_crash_loses_nothing_committed_and_keeps_nothing_else(connect):
    def is_up():
        try:
            return connect(host=server.directory, dbname="postgres").sql("SELECT 1")
        except psycopg.OperationalError:
            return False

    with new_server() as server, ThreadPoolExecutor() as pool:
        writer = connect(host=server.directory, dbname="postgres")
        writer.sql("CREATE EXTENSION ontodb")
        prepare_mix(writer)
        for number in range(1, 4):
            writer.ontoql(batch(number))
        mix = pool.submit(run_mix, writer, 1_000_000)
        wait_until(lambda: writer.ontoql("SELECT units FROM Part WHERE oid = 101") != [(50,)]
                   or mix.done())
        writer.ontoql(batch(4))
        writer.sql("BEGIN")
        writer.ontoql(batch(5))
        assert not mix.done(), mix.exception()

        # The postmaster then stops every other process at once, and recovers from the log.
        os.kill(writer.info.backend_pid, signal.SIGKILL)
        assert mix.exception() is not None
        wait_until(is_up)
        assert "automatic recovery in progress" in (server.directory / "log").read_text()

        db = connect(host=server.directory, dbname="postgres")
        assert_consistent(db)
        assert db.ontoql("""SELECT c.#name, count(i) FROM #Class c LEFT JOIN c AS i ON true
                            WHERE c.#name LIKE 'Batch%' GROUP BY 1 ORDER BY 1""") == [
            (f"Batch{number}", 100) for number in range(1, 5)]
        db.ontoql(batch(5))
        run_mix(db, 10)
        assert_consistent(db)
