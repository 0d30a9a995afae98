"""A dumped, upgraded or replicated database answers as the original does, and can carry on."""

from pathlib import Path
from shutil import which

import psycopg
import pytest

import full_catalogue
from servers import address, assert_consistent, new_server, psql, run, wait_until


@pytest.fixture
def original(db):
    full_catalogue.load(db)
    return db


@pytest.fixture
def empty(db, connect):
    name = f"{db.info.dbname}_copy"
    db.sql(f"CREATE DATABASE {name} TEMPLATE template0")
    yield connect(dbname=name)
    db.sql(f"DROP DATABASE {name} WITH (FORCE)")


def behaviour(connection):
    answers = full_catalogue.probe(connection) + full_catalogue.change(connection)
    assert_consistent(connection)
    return answers


def custom_dump(connection, directory):
    run("pg_dump", "--format=custom", "--file", directory / "dump", address(connection))
    return directory / "dump"


def test_plain_dump(original, empty):
    psql(empty, run("pg_dump", address(original)))
    assert behaviour(empty) == behaviour(original)


def test_parallel_restore(original, empty, tmp_path):
    run("pg_restore", "--jobs=2", "--dbname", address(empty), custom_dump(original, tmp_path))
    assert behaviour(empty) == behaviour(original)


def test_clean_restore_reaches_an_open_connection(original, tmp_path):
    query = "SELECT code FROM Part ORDER BY code USING NAMESPACE 'http://example.org/parts#'"
    dump = custom_dump(original, tmp_path)
    codes = original.ontoql(query)
    expected = full_catalogue.probe(original)
    original.ontoql("""SET NAMESPACE 'http://example.org/parts#';
                       CREATE #Class Later UNDER Part; DELETE FROM Bearing""")
    assert original.ontoql(query) != codes

    run("pg_restore", "--clean", "--dbname", address(original), dump)
    assert original.ontoql(query) == codes
    assert behaviour(original)[:len(expected)] == expected


def test_clean_restore_past_a_newer_extent(original, tmp_path):
    restore = ["pg_restore", "--clean", "--if-exists", "--single-transaction",
               "--dbname", address(original), custom_dump(original, tmp_path)]
    expected = full_catalogue.probe(original)
    full_catalogue.change(original)
    run(*restore)
    assert full_catalogue.probe(original) == expected


def test_upgrade(original, connect):
    programs = Path(which("pg_upgrade")).parent
    with new_server() as old, new_server() as new:
        full_catalogue.load(connect(host=old.directory, dbname="postgres"))
        old.stop()
        new.stop()
        new.run("pg_upgrade", "--no-sync", "--username=postgres", "--old-bindir", programs,
                "--old-datadir", old.data, "--new-datadir", new.data)
        new.start()
        assert behaviour(connect(host=new.directory, dbname="postgres")) == behaviour(original)


def test_hot_standby(connect):
    query = "SELECT code FROM Heavy ORDER BY code USING NAMESPACE 'http://example.org/parts#'"
    with new_server() as first, new_server() as second:
        primary = connect(host=first.directory, dbname="postgres")
        full_catalogue.load(primary)
        second.copy_from(first)
        standby = connect(host=second.directory, dbname="postgres")
        assert full_catalogue.probe(standby) == full_catalogue.probe(primary)
        assert standby.ontoql(query) == [("B",)]

        full_catalogue.change(primary)
        [(written,)] = primary.sql("SELECT pg_current_wal_lsn()")
        wait_until(lambda: standby.sql("SELECT pg_last_wal_replay_lsn() >= %s", written)[0][0])
        assert standby.ontoql(query) == [("B",), ("D",), ("E",)]

        standby.ontoql("SET NAMESPACE 'http://example.org/parts#'")
        writes = ["CREATE #Class Nut UNDER Part", "CREATE EXTENT OF Nut (code, mass)",
                  "INSERT INTO Nut (code, mass) VALUES ('F', 99)"]
        for write in (writes[0], "DELETE FROM Part", "UPDATE #Class SET #note = 'x'"):
            with pytest.raises(psycopg.errors.ReadOnlySqlTransaction):
                standby.ontoql(write)

        standby.sql("SELECT pg_promote()")
        standby.ontoql(";".join(writes))
        assert standby.ontoql(query)[-1] == ("F",)
        assert_consistent(standby)
