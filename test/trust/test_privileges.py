"""A role with no grant reads and writes nothing, through any object of the extension."""

import itertools

import psycopg
import pytest

import full_catalogue
from servers import address, run

NAMESPACE = "http://example.org/parts#"
MEMBERS = """SELECT objid FROM pg_depend JOIN pg_extension AS e ON e.oid = refobjid
             WHERE extname = 'ontodb' AND deptype = 'e'"""

DIFFERENT_EACH_TIME = {f"SELECT ontodb.term_{name}()"
                       for name in ("now", "rand", "uuid", "struuid")}

STATEMENTS = ["SELECT code FROM Part", "SELECT #name FROM #Class", "SELECT typeOf(DEREF(10))",
              "SELECT * FROM Prat", "INSERT INTO Part (code) VALUES ('Z') RETURNING oid",
              "UPDATE Part SET code = NULL", "DELETE FROM Bearing", "CREATE #Class Mine",
              "INSERT INTO #Class (#name) VALUES ('Mine') RETURNING #oid",
              "UPDATE #Class SET #note = 'x' WHERE false", "DELETE FROM #Review",
              "ALTER #Class Prat ADD x INT", "DROP #Class Part CASCADE", "DROP EXTENT OF Part",
              "CREATE EXTENT OF Sealed ()", "ALTER EXTENT OF Bearing ADD price",
              "CREATE INDEX ON Part (mass)", "DROP INDEX ON Part (code)", "DROP VIEW OF Heavy",
              "CREATE VIEW OF Sealed AS (SELECT oid FROM Part)", "CREATE ENTITY #Mine",
              "ALTER ENTITY #Class ADD #mine INT", "DROP ENTITY #Review"]


@pytest.fixture
def stranger(db, connect):
    full_catalogue.load(db)
    db.sql("CREATE ROLE regress_trust_stranger LOGIN")
    connection = connect(user="regress_trust_stranger")
    connection.sql(f"SET ontodb.namespace = '{NAMESPACE}'")
    yield connection
    connection.close()
    db.sql("DROP OWNED BY regress_trust_stranger; DROP ROLE regress_trust_stranger")


def outcome(connection, statement, *parameters):
    try:
        return connection.sql(statement, *parameters)
    except psycopg.Error as error:
        return error.sqlstate


def contents(db):
    dump = run("pg_dump", address(db))
    return [line for line in dump.splitlines() if "restrict " not in line]


def calls(db):
    """Calls of every function that SQL can call, on arguments that the catalogue knows."""
    [(part,)] = db.sql("SELECT id FROM ontodb.concepts WHERE declared_name = 'Part'")
    by_name = {"query": ["SELECT code FROM Part"], "level": ["read"]}
    by_type = {"bigint": [part, 10], "bigint[]": [f"{{{part}}}"], "text": ["Part"],
               "jsonb": ["[]"], "regrole": ["regress_trust_stranger"]}
    for name, types, names in db.sql(f"""
            SELECT oid::regprocedure::text, proargtypes::regtype[]::text[], proargnames FROM pg_proc
            WHERE oid IN ({MEMBERS}) AND 'internal'::regtype <> ALL (proargtypes)
              AND prorettype NOT IN ('trigger'::regtype, 'event_trigger'::regtype)"""):
        types = ["integer" if type_name == '"any"' else type_name for type_name in types]
        choices = [by_name.get(argument) or by_type.get(type_name)
                   or ["{1}" if type_name.endswith("[]") else "1"]
                   for argument, type_name in zip(names or [""] * len(types), types)]
        for values in itertools.product(*choices):
            arguments = ", ".join(f"'{value}'::{t}" for value, t in zip(values, types))
            yield f"SELECT {name.partition('(')[0]}({arguments})"


def test_every_function_refuses_or_knows_nothing_of_the_catalogue(db, stranger):
    before = contents(db)
    outcomes = {call: outcome(stranger, call) for call in calls(db)}
    assert contents(db) == before
    allowed = {call: result for call, result in outcomes.items()
               if result != "42501" and call not in DIFFERENT_EACH_TIME}
    assert len(outcomes) - len(allowed) > 20

    db.sql("DROP EXTENSION ontodb CASCADE; CREATE EXTENSION ontodb")
    assert {call: outcome(stranger, call) for call in allowed} == allowed


def test_every_statement_refuses_before_it_looks_up_a_name(stranger):
    for statement in STATEMENTS:
        for call in ("SELECT ontoql($q${}$q$)", "SELECT ontoql_json($q${}$q$)",
                     "EXPLAIN SELECT ontoql($q${}$q$); SELECT ontoql($q$SELECT 1; {}$q$)"):
            assert outcome(stranger, call.format(statement, statement)) == "42501", statement


def test_no_table_sequence_or_trigger_function_is_open(db, stranger):
    assert db.sql("""
        SELECT oid::regclass::text FROM pg_class
        WHERE relnamespace::regnamespace::text LIKE 'ontodb%' AND CASE relkind
            WHEN 'S' THEN has_sequence_privilege('regress_trust_stranger', oid,
                                                 'USAGE, SELECT, UPDATE')
            ELSE has_table_privilege('regress_trust_stranger', oid,
                                     'SELECT, INSERT, UPDATE, DELETE, TRUNCATE, TRIGGER') END
        UNION ALL
        SELECT oid::regproc::text FROM pg_proc
        WHERE pronamespace = 'ontodb'::regnamespace AND prorettype = 'trigger'::regtype
          AND proname <> 'refuse_write'
          AND has_function_privilege('regress_trust_stranger', oid, 'EXECUTE')""") == []


def test_what_was_cached_under_a_grant_is_refused_without_it(db, stranger):
    uses = ["EXECUTE names", "EXECUTE codes", "SELECT ontoql('SELECT code FROM Part')",
            "SELECT ontodb.is_subclass('Bearing', 'Part')", "EXECUTE ancestors"]
    db.sql("SELECT ontodb.grant_access('regress_trust_stranger', 'read')")
    stranger.sql("PREPARE names AS SELECT ontoql('SELECT #name FROM #Class')")
    stranger.sql("PREPARE codes AS SELECT ontoql('SELECT code FROM Part') LIMIT 1")
    stranger.sql("PREPARE ancestors AS SELECT * FROM ontodb.superclasses('Bearing')")
    assert all(stranger.sql(use) for use in uses)
    db.sql("SELECT ontodb.revoke_access('regress_trust_stranger')")
    assert [outcome(stranger, use) for use in uses] == ["42501"] * len(uses)


def test_a_view_lends_no_rights(db, stranger):
    db.sql("GRANT SELECT ON bearings, masses TO regress_trust_stranger")
    assert outcome(stranger, "SELECT * FROM bearings") == "42501"
    assert outcome(stranger, "SELECT count(*) FROM masses") == "42501"


def test_a_definers_expressions_never_run_as_the_owner(db, stranger):
    db.sql("SELECT ontodb.grant_access('regress_trust_stranger', 'define')")
    db.sql("""CREATE FUNCTION who() RETURNS text IMMUTABLE LANGUAGE plpgsql
              AS $$ BEGIN RAISE NOTICE '%', current_user; RETURN 'someone'; END $$""")
    users = []
    stranger.add_notice_handler(lambda notice: users.append(notice.message_primary))
    for statement in ["CREATE #Class Mine UNDER Part (DESCRIPTOR (#note = public.who()))",
                      "UPDATE #Class SET #remark = public.who() WHERE #name = 'Mine'",
                      """ALTER #Class Mine ADD tag STRING CHECK (tag <> public.who());
                         CREATE EXTENT OF Mine (tag); INSERT INTO Mine (tag) VALUES ('x')"""]:
        users.clear()
        stranger.ontoql(statement)
        assert set(users) == {"regress_trust_stranger"}, statement
