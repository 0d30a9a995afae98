"""Extents on two other PostgreSQL servers, reached through postgres_fdw on loopback."""

import socket
import subprocess
import tempfile
from contextlib import contextmanager
from pathlib import Path

import psycopg
import pytest

CLUSTER = Path(__file__).resolve().parents[2] / "scripts" / "cluster"
LOOPBACK = "127.0.0.1"
ROWS = 1000
COLUMNS = "id integer, weight float8, width integer, remark text"


class Shard:
    def __init__(self, directory):
        self.directory = directory
        with socket.socket() as probe:
            probe.bind((LOOPBACK, 0))
            self.port = probe.getsockname()[1]

    def control(self, *arguments):
        subprocess.run([CLUSTER, "--dir", self.directory, *arguments], check=True)

    def start(self):
        self.control("--set", f"listen_addresses={LOOPBACK}", "--set", f"port={self.port}",
                     "--set", "fsync=off", "start")

    def sql(self, text):
        with psycopg.connect(host=LOOPBACK, port=self.port, user="postgres", dbname="postgres",
                             autocommit=True) as connection:
            cursor = connection.execute(text)
            return cursor.fetchall() if cursor.description else []


@contextmanager
def new_shard():
    shard = Shard(tempfile.mkdtemp(prefix="ontodb."))
    try:
        shard.start()
        yield shard
    finally:
        shard.control("destroy")


@pytest.fixture(scope="module")
def shards():
    with new_shard() as east, new_shard() as west:
        yield {"east": east, "west": west}


@pytest.fixture
def catalogue(db, shards):
    """Part n weighs n kilograms in the east and n pounds in the west. One more is stored here."""
    db.sql("CREATE EXTENSION postgres_fdw")
    db.ontoql("""SET NAMESPACE 'http://example.org/shards#';
                 CREATE #Class Part (PROPERTIES (mass REAL UNIT 'kg' CHECK (mass > 0), width INT,
                                                 remark STRING));
                 CREATE #Class Kit (PROPERTIES (main REF(Part)));
                 CREATE EXTENT OF Part (mass, width); CREATE EXTENT OF Kit (main);
                 INSERT INTO Part (mass, width) VALUES (0.5, 7)""")
    for (name, shard), unit in zip(shards.items(), ["kg", "lb"]):
        shard.sql(f"""DROP TABLE IF EXISTS parts; CREATE TABLE parts ({COLUMNS}, PRIMARY KEY (id));
                      INSERT INTO parts
                      SELECT n, n, n % 10, 'x' FROM generate_series(1, {ROWS}) n""")
        db.sql(f"""CREATE SERVER {name} FOREIGN DATA WRAPPER postgres_fdw OPTIONS (
                       host '{LOOPBACK}', port '{shard.port}', dbname 'postgres',
                       async_capable 'true');
                   CREATE USER MAPPING FOR CURRENT_USER SERVER {name} OPTIONS (user 'postgres');
                   CREATE FOREIGN TABLE {name} ({COLUMNS}) SERVER {name}
                       OPTIONS (table_name 'parts');
                   ANALYZE {name}""")
        db.ontoql(f"""CREATE #Class {name} UNDER Part;
                      CREATE EXTENT OF {name} (mass UNIT '{unit}', width, remark)
                          TABLE {name} (weight, width, remark) KEY id""")
    return db


def plan_nodes(db, query, columns):
    def walk(node):
        yield node
        for child in node.get("Plans", []):
            yield from walk(child)

    [([plan],)] = db.sql("EXPLAIN (VERBOSE, FORMAT JSON)"
                         f" SELECT * FROM ontoql($${query}$$) AS ({columns})")
    return list(walk(plan["Plan"]))


def foreign_scans(db, query, columns):
    return [node for node in plan_nodes(db, query, columns) if node["Node Type"] == "Foreign Scan"]


def test_a_query_covers_every_shard(catalogue):
    assert catalogue.ontoql("SELECT count(*), count(DISTINCT oid) FROM Part") == [(2001, 2001)]
    assert catalogue.ontoql("SELECT typeOf(p).#name, mass FROM Part AS p WHERE mass <= 1"
                            " ORDER BY mass") == [
        ("west", 0.45359237), ("Part", 0.5), ("west", 0.90718474), ("east", 1)]


def test_filters_and_columns_reach_the_shards(catalogue):
    east, west = foreign_scans(
        catalogue, "SELECT width FROM Part WHERE mass < 4535.9237 UNIT 'g' AND width = 3", "w int8")
    for scan in east, west:
        assert scan["Remote SQL"].startswith("SELECT width FROM public.parts WHERE")
        assert "width = 3" in scan["Remote SQL"] and "Filter" not in scan
    assert "weight < 4.5359237" in east["Remote SQL"]
    assert "weight < 9.99999999999999" in west["Remote SQL"]


def test_an_aggregate_over_one_extent_runs_on_its_shard(catalogue):
    [scan] = foreign_scans(catalogue, "SELECT count(*) FROM west WHERE mass > 1", "n int8")
    assert scan["Remote SQL"].startswith("SELECT count(*)")


@pytest.mark.parametrize("query", [
    "SELECT mass FROM Part",
    "SELECT mass FROM Part WHERE mass < 100",
    "SELECT sum(mass) FROM Part WHERE width = 3 GROUP BY typeOf(oid)",
    "SELECT p.mass FROM Part AS p WHERE p.oid < 0 AND remark = 'x'",
])
def test_shards_are_scanned_asynchronously(catalogue, query):
    scans = foreign_scans(catalogue, query, "mass float8")
    assert len(scans) >= 2 and all(scan["Async Capable"] for scan in scans)


def test_a_look_up_by_oid_visits_one_shard(catalogue):
    [(oid,)] = catalogue.ontoql("SELECT oid FROM west WHERE mass = 17 UNIT 'lb'")
    [scan] = foreign_scans(catalogue, f"SELECT width FROM Part WHERE oid = {oid}", "w int8")
    assert scan["Relation Name"] == "west" and "id = 17" in scan["Remote SQL"]


def test_stored_instances_refer_to_remote_ones(catalogue):
    catalogue.ontoql("INSERT INTO Kit (main) SELECT oid FROM west WHERE mass = 17 UNIT 'lb'")
    assert catalogue.ontoql("SELECT main.mass FROM Kit") == [(7.71107029,)]
    with pytest.raises(psycopg.errors.ForeignKeyViolation):
        catalogue.ontoql("DELETE FROM Part WHERE width = 7 AND mass BETWEEN 7.5 AND 8")


def test_writes_reach_the_shards_or_change_nothing(catalogue, shards):
    status = catalogue.ontoql("UPDATE Part SET mass = 0.45359237 WHERE width = 7")
    assert status == [("UPDATE", 201)]
    with pytest.raises(psycopg.errors.CheckViolation):
        catalogue.ontoql("UPDATE Part SET mass = -1 WHERE width = 7")
    weights = "SELECT DISTINCT weight FROM parts WHERE width = 7"
    assert shards["east"].sql(weights) == [(0.45359237,)]
    assert shards["west"].sql(weights) == [(1,)]


def test_a_stopped_shard_gives_an_error_and_no_partial_answer(catalogue, shards):
    count = "SELECT count(*) FROM Part"
    assert catalogue.ontoql(count) == [(2001,)]
    shards["west"].control("stop")
    try:
        for statement in [count, count, "SELECT mass FROM Part WHERE mass < 3", "DELETE FROM Part"]:
            with pytest.raises(psycopg.OperationalError, match="west"):
                catalogue.ontoql(statement)
        assert catalogue.ontoql("SELECT count(*) FROM east") == [(ROWS,)]
    finally:
        shards["west"].start()
    assert catalogue.ontoql(count) == [(2001,)]
