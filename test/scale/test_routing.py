"""A look-up by oid goes through the directory to one table, however many the class has."""

import psycopg
import pytest

KINDS = 6
SCANS = """SELECT sum(seq_scan + idx_scan) FROM pg_stat_xact_user_tables
           WHERE schemaname = 'ontodb_data' AND relname ~ '^[es][0-9]'"""


@pytest.fixture(params=[3, 900], ids=["scanned", "indexed"])
def parts(db, request):
    """Four dedicated tables and a shared one. Kind k has the oids from 1000 k + 1 up."""
    db.sql("SET ontodb.namespace = 'http://example.org/routing#'; SET ontodb.dedicated_extents = 4")
    db.ontoql("CREATE #Class Part (PROPERTIES (mass INT, fits REF(Part)))")
    for kind in range(KINDS):
        db.ontoql(f"""CREATE #Class Kind_{kind} UNDER Part;
                      CREATE EXTENT OF Kind_{kind} (mass, fits);
                      INSERT INTO Kind_{kind} (oid, mass, fits)
                      SELECT {1000 * kind} + n, {kind}, 1
                      FROM generate_series(1, {request.param}) AS g(n)""")
    db.sql("VACUUM ANALYZE")
    return db


def rows_and_scans(db, text, *arguments):
    with db.transaction():
        [(before,)] = db.sql(SCANS)
        rows = db.ontoql(text, *arguments)
        return rows, db.sql(SCANS)[0][0] - before


@pytest.mark.parametrize("kind_of_argument", [int, str])
def test_each_run_reads_one_table(parts, kind_of_argument):
    for kind in [*range(KINDS)] * 2:  # often enough to reach the generic plan
        assert rows_and_scans(parts, "SELECT mass FROM Part WHERE oid = $1",
                              kind_of_argument(1000 * kind + 2)) == ([(kind,)], 1)


@pytest.mark.parametrize("text, rows", [
    ("SELECT oid FROM Part WHERE oid = 2002", [(2002,)]),
    ("SELECT count(*) FROM Part WHERE oid = 5002", [(1,)]),
    ("SELECT mass FROM Part WHERE oid = 3002 ORDER BY mass LIMIT 1", [(3,)]),
    ("SELECT mass FROM Part WHERE oid = 3002 AND mass = 2", [])])
def test_other_shapes_read_one_table(parts, text, rows):
    assert rows_and_scans(parts, text) == (rows, 1)


@pytest.mark.parametrize("oid", [999, 0, -1, None])
def test_a_missing_oid_gives_no_row(parts, oid):
    assert parts.ontoql("SELECT mass FROM Part WHERE oid = $1", oid) == []


def test_branches_that_seek_other_rows_stay(parts):
    parts.sql("CREATE TABLE outside (id bigint PRIMARY KEY); INSERT INTO outside VALUES (2)")
    assert sorted(parts.ontoql("""
        SELECT oid FROM Kind_0 WHERE oid = 2 UNION ALL SELECT oid FROM Kind_1 WHERE oid = 1002
        UNION ALL SELECT id FROM outside WHERE id = 2 UNION ALL SELECT oid FROM Kind_2 WHERE oid = 2
        UNION ALL SELECT oid FROM Kind_3 WHERE oid < 3002""")) == [(2,), (2,), (1002,), (3001,)]


def test_a_path_from_the_instance_reaches_any_table(parts):
    assert parts.ontoql("SELECT mass, fits.mass FROM Part WHERE oid = $1", 3002) == [(3, 0)]


def test_an_old_snapshot_finds_the_instance_where_it_was(parts, connect):
    text = "SELECT mass FROM Part WHERE oid = 1002 USING NAMESPACE 'http://example.org/routing#'"
    reader = connect()
    reader.sql("BEGIN ISOLATION LEVEL REPEATABLE READ")
    assert reader.ontoql(text) == [(1,)]
    parts.ontoql("""DELETE FROM Part WHERE oid = 1002;
                    INSERT INTO Kind_2 (oid, mass) VALUES (1002, 7)""")
    assert reader.ontoql(text) == [(1,)]
    reader.sql("COMMIT")
    assert reader.ontoql(text) == [(7,)]


def test_privileges_hold_on_the_tables_left_out(parts, database):
    role = f"{database}_reader"
    [(table,)] = parts.sql("SELECT table_name FROM ontodb.relations ORDER BY id LIMIT 1")
    with parts.transaction(force_rollback=True):
        parts.sql(f"""CREATE ROLE {role}; SELECT ontodb.grant_access('{role}', 'read');
                      REVOKE SELECT ON ontodb_data.{table} FROM {role}; SET LOCAL ROLE {role}""")
        with pytest.raises(psycopg.errors.InsufficientPrivilege):
            parts.ontoql("SELECT mass FROM Part WHERE oid = 3002")
