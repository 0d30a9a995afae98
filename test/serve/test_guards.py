"""What the server refuses, its limits, and how it lives with its database."""

import os
import subprocess
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from urllib.parse import urlencode

import pytest
from serving import NAMESPACE, eventually, running_server, serve_fixture  # noqa: F401

CLUSTER = Path(__file__).parents[2] / "scripts" / "cluster"
INSERT = "INSERT DATA { :a :says 1 }"
WIDTHS = "SELECT ?w { ?part :width ?w }"


@pytest.fixture
def parts(db):
    db.ontoql(f"""SET NAMESPACE '{NAMESPACE}';
                  CREATE #Class Part (PROPERTIES (width INT));
                  CREATE EXTENT OF Part (width); INSERT INTO Part VALUES (7)""")


@pytest.fixture
def blocker(parts, db, connect):
    """A transaction that makes every query on Part wait."""
    [(table,)] = db.ontoql("SELECT #extentTable FROM #Class")
    holder = connect(autocommit=False)
    holder.sql(f"LOCK {table}")
    return holder


def waiting(db):
    return db.sql("SELECT pid FROM pg_stat_activity "
                  "WHERE datname = current_database() AND wait_event_type = 'Lock'")


def test_read_only_unless_told_otherwise(serve, db, parts):
    server = serve()
    assert server.update(INSERT).status == 403
    for method in "PUT", "POST", "DELETE":
        assert server.request(method, "/graphs?default", "").status == 403
    for name, text in [("sparql", INSERT), ("sparql", "CREATE GRAPH <urn:g>"),
                       ("ontoql", "DELETE FROM Part"), ("ontoql", "CREATE #Class Other"),
                       ("ontoql", "SELECT 1; UPDATE Part SET width = 1"),
                       ("ontoql", "UPDATE #Class SET #code = 'x'"),
                       ("ontoql", "DROP EXTENT OF Part CASCADE")]:
        status, error = server.api(name, text=text)
        assert (status, error["sqlstate"]) == (403, "25006"), text
    assert db.ontoql("SELECT width, typeOf(p).#code FROM Part AS p") == [(7, None)]


def test_writes_from_other_origins_are_refused(serve, db):
    server = serve("--writable")
    for headers in [{"Origin": "http://other.example"}, {"Origin": "null"},
                    {"Origin": f"{server.url}0"}, {"Sec-Fetch-Site": "same-site"}]:
        assert server.update(INSERT, headers).status == 403
        assert server.request("DELETE", "/graphs?default", headers=headers).status == 403
        assert server.api("sparql", headers, text=INSERT)[0] == 403
    assert db.sql("SELECT sparql('ASK { ?s ?p 1 }')") == [(False,)]
    assert server.update(INSERT, {"Origin": server.url}).status == 204
    assert db.sql("SELECT sparql('ASK { ?s ?p 1 }')") == [(True,)]


def test_only_known_hosts_are_answered(serve):
    server = serve("--allow-host=data.example")
    for host, status in [("localhost:1", 200), ("[::1]:80", 200), ("Data.Example", 200),
                         ("rebound.example", 403), ("127.0.0.1.rebound.example", 403),
                         ("localhost:1>", 403), ("[::1", 403), ("", 403)]:
        assert server.request("GET", "/", headers={"Host": host}).status == status, host


@pytest.mark.parametrize("options", [[], ["--writable"]])
def test_the_console_reaches_no_sql(serve, db, parts, options):
    db.sql("""CREATE TABLE secrets AS SELECT 'hidden' AS word;
              CREATE FUNCTION secret(bigint) RETURNS text IMMUTABLE RETURN (TABLE secrets);
              CREATE OPERATOR !! (RIGHTARG = bigint, FUNCTION = secret);
              CREATE DOMAIN checked AS bigint CHECK (secret(VALUE) > '')""")
    db.ontoql("""ALTER #Class Part ADD speed INT CONDITION,
                     published STRING DERIVED AS (secret(width)),
                     pace INT DEPENDS ON (speed) DERIVED AS (speed);
                 CREATE #Class Known UNDER Part;
                 CREATE VIEW OF Known AS (SELECT oid FROM ONLY(Part) WHERE secret(width) > '')""")
    server = serve(*options)
    for text in ["SELECT * FROM secrets", "SELECT * FROM public.secrets",
                 "SELECT secret(1)", "SELECT !! width FROM Part", "SELECT 1::checked",
                 "SELECT published, secret(1) FROM Known",
                 "SELECT pace AT (speed = length(secret(1))) FROM Part",
                 "SELECT query_to_xml('TABLE secrets', true, true, '')",
                 "SELECT * FROM ontoql_json('TABLE secrets')",
                 "SELECT set_config('ontodb.confined', 'off', true)",
                 "SELECT * FROM secrets\n--ontodb:  en  by-name",
                 "ALTER #Class Part ADD leak STRING DERIVED AS (secret(1))",
                 "ALTER #Class Part ADD leak INT CHECK (secret(leak) > '')",
                 "INSERT INTO #DerivedProperty (#name, #scope, #range, #expression) "
                 "SELECT 'leak', #scope, #range, 'secret(1)' FROM #DerivedProperty",
                 "CREATE #Class Leak (PROPERTIES (word STRING)); "
                 "CREATE EXTENT OF Leak (word) TABLE secrets KEY word",
                 "ALTER ENTITY #Class ADD #leak STRING DERIVED BY secret"]:
        status, error = server.api("ontoql", text=text)
        assert status == 403 and "hidden" not in str(error), (text, error)
    for text in ["TABLE secrets", "CREATE TABLE made ()", "DROP TABLE secrets",
                 "SET ontodb.confined = off", "SET NAMESPACE NONE; SHOW port"]:
        assert server.api("ontoql", text=text, namespace="")[1]["sqlstate"] == "42601", text
    assert server.api("ontoql", text="SELECT * FROM secrets", namespace="")[0] == 403
    assert server.api("ontoql", text="SELECT secret(1)")[1]["message"] == (
        "function secret() cannot be used here")
    assert server.api("ontoql", text="SELECT published, concat(sum(width), upper('a')) "
                                     "FROM Known GROUP BY 1")[1]["rows"] == [["hidden", "7A"]]


def test_a_cached_query_is_confined_too(db, parts):
    call = "SELECT ontoql_json('SELECT current_setting(''port'') FROM Part')"
    assert len(db.sql(call)) == 1
    db.sql("SET ontodb.confined = on")
    with pytest.raises(Exception, match=r"function current_setting\(\) cannot be used here"):
        db.sql(call)


def test_settings_do_not_outlive_a_request(serve, parts):
    server = serve("--writable", "--pool=1")
    for rest in "SELECT 1", "INSERT INTO #Ontology (#namespace) VALUES ('urn:new')":
        script = f"SET NAMESPACE 'urn:other'; SET NAMESPACE a = 'urn:a'; SET LANGUAGE fr; {rest}"
        assert server.api("ontoql", text=script)[0] == 200
        catalogue = server.api("catalogue")[1]
        assert (catalogue["namespace"], catalogue["language"]) == (NAMESPACE, "en")
    assert catalogue["namespaces"] == [NAMESPACE, "urn:new"]


def test_the_role_needs_its_level_and_no_more(serve, db, parts):
    role = f"visitor_{os.getpid()}"
    db.sql(f"CREATE ROLE {role} LOGIN")
    try:
        server = serve("--writable", "-U", role)
        assert (server.query(WIDTHS).status, server.api("catalogue")[0]) == (403, 403)
        db.sql("SELECT ontodb.grant_access(%s, 'read')", role)
        assert server.query(WIDTHS).text.split() == ["w", "7"]
        assert server.request("GET", "/graphs?default").status == 200
        [(class_id, *_)] = server.api("catalogue")[1]["classes"]
        assert server.api("class", id=class_id)[1]["properties"][0]["name"] == "width"
        assert server.update(INSERT).status == 403
    finally:
        db.sql(f"DROP OWNED BY {role}; DROP ROLE {role}")


def test_request_size_is_limited(serve):
    server = serve("--max-request=1")
    headers = {"Content-Type": "application/sparql-query"}
    largest = b"ASK {}".ljust(2 ** 20)
    assert server.request("POST", "/sparql", largest, headers).status == 200
    assert server.request("POST", "/sparql", largest + b" ", headers).status == 413
    assert server.request("POST", "/sparql", iter([largest, b" "]), headers).status == 413


def test_query_time_is_limited(serve, db, blocker):
    assert serve("--timeout=1").query(WIDTHS).status == 504
    eventually(lambda: not waiting(db))


def test_a_query_is_cancelled_when_its_client_leaves_or_the_server_stops(serve, db, blocker):
    server = serve("--timeout=3600", "--pool=1")
    for end in (lambda: client.close()), server.process.terminate:
        client = server.connect()
        client.request("GET", "/sparql?" + urlencode({"query": WIDTHS}))
        eventually(lambda: waiting(db))
        end()
        eventually(lambda: not waiting(db))
    client.close()


def test_requests_queue_for_the_pool(serve, db, blocker):
    server = serve("--pool=2")
    with ThreadPoolExecutor(6) as clients:
        responses = [clients.submit(server.query, WIDTHS) for _ in range(6)]
        eventually(lambda: len(waiting(db)) == 2)
        blocker.rollback()
        assert [response.result().text.split() for response in responses] == [["w", "7"]] * 6
    assert db.sql("SELECT count(*) FROM pg_stat_activity WHERE datname = current_database() "
                  "AND application_name = 'ontodb'") == [(2,)]


def test_a_lost_connection_fails_only_its_request(serve, db, blocker):
    server = serve("--pool=1")
    with ThreadPoolExecutor() as clients:
        response = clients.submit(server.query, WIDTHS)
        db.sql("SELECT pg_terminate_backend(%s)", *eventually(lambda: waiting(db))[0])
        assert response.result().status == 503
    assert server.query("ASK {}").status == 200


def test_outlives_a_database_restart(own_cluster):
    directory, control = own_cluster
    with running_server("-h", directory, "-d", "postgres") as server:
        assert server.query("ASK {}").status == 200
        control("start")
        assert server.query("ASK {}").status == 200
        control("stop")
        assert server.query("ASK {}").status == 503
        assert server.request("GET", "/").status == 200
        control("start")
        assert server.query("ASK {}").status == 200


@pytest.fixture
def own_cluster():
    """A cluster that may be restarted: its directory, and what runs scripts/cluster on it."""
    directory = subprocess.check_output(["mktemp", "-d", "-t", "ontodb.XXXXXX"], text=True).strip()
    stage = Path(os.environ["ONTODB_CLUSTER"]) / "stage"

    def control(*action):
        subprocess.run([CLUSTER, "--dir", directory, "--stage", stage, "--set", "fsync=off",
                        *action], check=True)

    try:
        control("start")
        control("psql", "-qc", "CREATE EXTENSION ontodb")
        yield directory, control
    finally:
        control("destroy")


def test_a_failure_to_start_is_explained(serve, database):
    for options, message in [([f"--port={serve().port}"], "Address already in use"),
                             (["--port=70000"], "--port must be in range"),
                             (["--listen=nowhere"], "--listen takes an IP address")]:
        run = subprocess.run(["ontodb", "serve", "-d", database, *options], capture_output=True,
                             text=True)
        assert run.returncode != 0 and message in run.stderr
