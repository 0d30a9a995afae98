"""What reaches PostgreSQL's planner: outer filters, LIMIT and parallelism."""

import pytest

NAMESPACE = "SET ontodb.namespace = 'http://example.org/plans#'"
PARTS = "ontoql($$ SELECT oid, mass FROM Part $$) AS p(oid bigint, mass float8)"
CHEAP_WORKERS = """SET parallel_setup_cost = 0; SET parallel_tuple_cost = 0;
                   SET min_parallel_table_scan_size = 0"""


@pytest.fixture(params=[16, 0], ids=["dedicated", "shared"])
def parts(db, request):
    """Bolts 1 to 3000 and nuts 3001 to 6000, each weighing its oid."""
    db.sql(f"{NAMESPACE}; SET ontodb.dedicated_extents = {request.param}")
    db.ontoql("""
        CREATE #Class Part (PROPERTIES (mass REAL));
        CREATE #Class Bolt UNDER Part; CREATE EXTENT OF Bolt (mass);
        CREATE #Class Nut UNDER Part; CREATE EXTENT OF Nut (mass);
        INSERT INTO Bolt (oid, mass) SELECT n, n FROM generate_series(1, 3000) AS g(n);
        INSERT INTO Nut (oid, mass) SELECT n, n FROM generate_series(3001, 6000) AS g(n)""")
    db.sql("ANALYZE")
    return db


def plan_nodes(connection, statement):
    def flatten(node):
        return [node, *(below for child in node.get("Plans", []) for below in flatten(child))]

    [([explained],)] = connection.sql(f"EXPLAIN (ANALYZE, FORMAT JSON) {statement}")
    return flatten(explained["Plan"])


def rows_read(connection, statement):
    """From data tables; the statement must not leave a function to read them."""
    nodes = plan_nodes(connection, statement)
    assert "Function Scan" not in [node["Node Type"] for node in nodes]
    return sum((node["Actual Rows"] + node.get("Rows Removed by Filter", 0)) * node["Actual Loops"]
               for node in nodes if "Relation Name" in node)


def test_an_outer_filter_reaches_the_index(parts):
    statement = f"SELECT mass FROM {PARTS} WHERE oid = 4000"
    assert parts.sql(statement) == [(4000,)]
    assert rows_read(parts, statement) == 1


def test_an_outer_limit_stops_the_scan(parts):
    assert rows_read(parts, f"SELECT * FROM {PARTS} LIMIT 5") == 5


def test_an_outer_join_condition_reaches_the_index(parts):
    statement = f"SELECT mass FROM (VALUES (7), (4000)) AS v(oid) JOIN {PARTS} USING (oid)"
    assert sorted(parts.sql(statement)) == [(7,), (4000,)]
    assert rows_read(parts, statement) <= 4


@pytest.mark.parametrize("definition", [f"SELECT * FROM {PARTS}",
                                        "SELECT ontoql($$ SELECT oid, mass FROM Part $$)"])
@pytest.mark.parametrize("clause, rows", [("WHERE oid = 4000", 1), ("LIMIT 5", 5)])
def test_a_view_is_inlined_in_a_connections_first_statement(parts, connect, definition, clause,
                                                            rows):
    parts.sql(f"CREATE VIEW masses AS {definition}")
    assert rows_read(connect(), f"SELECT * FROM masses {clause}") == rows


@pytest.mark.parametrize("statement", ["SELECT ontoql($$ SELECT sum(mass) FROM Part $$)",
                                       f"SELECT sum(mass) FROM {PARTS}"])
def test_an_inlined_query_runs_in_parallel(parts, statement):
    parts.sql(CHEAP_WORKERS)
    assert parts.sql(statement) == [(6000 * 6001 / 2,)]
    nodes = plan_nodes(parts, statement)
    assert any(node.get("Workers Launched") for node in nodes)
    assert any(node["Parallel Aware"] and "Relation Name" in node for node in nodes)


def test_a_query_known_only_at_run_time_runs_in_parallel(parts):
    plans = []
    parts.add_notice_handler(lambda notice: plans.append(notice.message_primary))
    parts.sql(f"""{CHEAP_WORKERS}; LOAD 'auto_explain'; SET auto_explain.log_level = notice;
                  SET auto_explain.log_min_duration = 0; SET auto_explain.log_analyze = on;
                  SET auto_explain.log_nested_statements = on""")
    assert parts.sql("SELECT ontoql_json('SELECT count(mass) FROM Part')") == [({"count": 6000},)]
    assert any("Parallel Seq Scan" in plan and "Workers Launched: 0" not in plan for plan in plans)


@pytest.mark.parametrize("key, condition", [("mass", "mass < 4"), ("code", "code = 'x'")])
def test_an_index_on_a_shared_table_can_answer_alone(db, key, condition):
    db.sql(f"{NAMESPACE}; SET ontodb.dedicated_extents = 0")
    db.ontoql(f"""
        CREATE #Class Part (PROPERTIES (mass REAL, code STRING)); CREATE INDEX ON Part ({key});
        CREATE EXTENT OF Part (mass, code);
        INSERT INTO Part (mass, code)
        SELECT n, CASE WHEN n < 4 THEN 'x' ELSE repeat('y', 5000) || n END
        FROM generate_series(1, 1000) AS g(n)""")
    db.sql("VACUUM ANALYZE")
    db.sql("SET enable_seqscan = off; SET enable_bitmapscan = off")
    statement = f"SELECT ontoql($$ SELECT count(*) FROM Part WHERE {condition} $$)"
    assert db.sql(statement) == [(3,)]
    assert plan_nodes(db, statement)[-1]["Node Type"] == "Index Only Scan"


def test_a_multi_row_insert_is_one_statement(parts):
    [(table,)] = parts.sql("""SELECT table_name FROM ontodb.relations ORDER BY id LIMIT 1""")
    parts.sql(f"""
        CREATE TABLE batches (size bigint);
        CREATE FUNCTION note_batch() RETURNS trigger LANGUAGE plpgsql
            AS 'BEGIN INSERT INTO batches SELECT count(*) FROM added; RETURN NULL; END';
        CREATE TRIGGER note AFTER INSERT ON ontodb_data.{table} REFERENCING NEW TABLE AS added
            EXECUTE FUNCTION note_batch()""")
    parts.ontoql("INSERT INTO Bolt (mass) VALUES (1), (2), (3)")
    parts.ontoql("INSERT INTO Bolt (mass) SELECT mass FROM Nut")
    assert parts.sql("SELECT size FROM batches ORDER BY 1") == [(3,), (3000,)]
