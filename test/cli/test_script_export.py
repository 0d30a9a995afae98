"""`ontodb export --format ontoql` writes a script that makes the same catalogue again."""

import re
import subprocess
from pathlib import Path

import pytest

TRUST = Path(__file__).parent.parent / "trust" / "catalogue"
OWN_PARTS = """
    SET NAMESPACE 'http://example.org/odd';
    CREATE #Class "It's ""odd""; !7 " (PROPERTIES (
        "from" STRING CHECK ("from" <> ' !1001 ' AND n > 0), n INT, x REAL, d DECIMAL,
        texts MULTILINGUAL STRING ARRAY, next REF(Root)));
    CREATE #Class Egg; CREATE #Class Hen (PROPERTIES (laid_as REF(Egg) NOT NULL));
    ALTER #Class Egg ADD laid_by REF(Hen), twins REF(Egg) ARRAY;
    CREATE #Class Ring (PROPERTIES (next REF(Ring) NOT NULL));
    CREATE #Class Twin (DESCRIPTOR (#code = 'T1')); CREATE #Class Twin (DESCRIPTOR (#code = 'T2'));
    CREATE #Class Animal (PROPERTIES (legs INT, pairs INT DERIVED AS (legs / 2)));
    UPDATE #Class SET #directSuperclasses = ARRAY['Animal'] WHERE #name = 'Hen';
    UPDATE #Property SET #name = 'pattes' WHERE #name = 'legs';
    CREATE #Class Gone; DROP #Class Gone;
    CREATE ENTITY #Link (#to REF(#Link), #type REF(#Datatype), #"odd name" DATE);
    INSERT INTO #Link (#"odd name") VALUES ('2020-02-29'), (NULL);
    UPDATE #Link SET #to = (SELECT max(#oid) FROM #Link);
    CREATE ENTITY #Tolerance UNDER #Property (#grade INT);
    INSERT INTO #RealMeasureType (#unit) VALUES ('mm');
    UPDATE #Link SET #type = (SELECT #oid FROM #RealMeasureType);
    CREATE #Tolerance play (DESCRIPTOR (#scope = 'Ring', #grade = 7,
                                        #range = (SELECT #oid FROM #RealMeasureType)));
    CREATE EXTENT OF "It's ""odd""; !7 " ("from", n, x, d, texts, next);
    CREATE EXTENT OF Egg (laid_by, twins); CREATE EXTENT OF Hen (laid_as, legs);
    CREATE EXTENT OF Ring (next, play); CREATE EXTENT OF @T2;
    INSERT INTO @T2 DEFAULT VALUES;
    INSERT INTO Egg (oid, twins) VALUES (1, ARRAY[2]), (2, ARRAY[1, 2]), (4, '{}');
    INSERT INTO Hen (oid, laid_as, legs) VALUES (3, 1, 2);
    UPDATE Egg SET laid_by = 3;
    INSERT INTO Ring (oid, next, play) SELECT 1000 + i, 1000 + (i + 1) % 450, i / 3.0
    FROM generate_series(0, 449) AS g(i);
    INSERT INTO "It's ""odd""; !7 " (oid, "from", n, x, d, texts[de], next) VALUES
        (10, E'a\\\\b''\\r\\n;$$', 9223372036854775807, 'NaN', 1.500, ARRAY['ä', '"'], 3),
        (11, '', 1, 1e-320, '-Infinity', NULL, 10), (12, NULL, 1, '-0', -1e30, NULL, NULL),
        (13, NULL, 1, 0.1::float8 + 0.2::float8, NULL, NULL, NULL)"""

# Element oids differ between the two databases, so elements are compared by IRI.
ONTOLOGY = """
    SELECT c.iri, c.declared_name, o.namespace, n.name, p.not_null, ontodb.script_type(p.range, 0),
           ontodb.script_mentions(p.check_text, 'iri'), p.check_language,
           ontodb.script_mentions(p.formula, 'iri'), (SELECT iri FROM ontodb.concepts
                                                      WHERE id = p.scope),
           ARRAY(SELECT (kind, iri)::text FROM ontodb.parents JOIN ontodb.concepts ON id = parent
                 WHERE child = c.id ORDER BY ordinal),
           ARRAY(SELECT (kind, language, name)::text FROM ontodb.names WHERE element = c.id
                 ORDER BY 1),
           ARRAY(SELECT (iri, unit)::text FROM ontodb.sources JOIN ontodb.concepts ON id = property
                 WHERE class = c.id AND NOT is_dropped ORDER BY position),
           ARRAY(SELECT (is_unique, cardinality(properties))::text FROM ontodb.indexes
                 WHERE class = c.id ORDER BY 1)
    FROM ontodb.concepts AS c JOIN ontodb.ontologies AS o ON o.id = c.ontology
         JOIN ontodb.elements AS e ON e.id = c.id JOIN ontodb.entities AS n ON n.id = e.entity
         LEFT JOIN ontodb.properties AS p ON p.id = c.id ORDER BY 1"""
ATTRIBUTES = """
    SELECT n.name, a.name, c.iri, v.language, v.text_value, v.text_values, v.real_values,
           v.date_value, COALESCE(target.iri, CASE WHEN t.on_entity IS NULL
                                                   THEN v.int_value::text END),
           v.int_value IS NULL, cardinality(v.int_values)
    FROM ontodb.attribute_values AS v JOIN ontodb.attributes AS a ON a.id = v.attribute
         JOIN ontodb.datatypes AS t ON t.id = a.datatype
         JOIN ontodb.elements AS e ON e.id = v.element
         JOIN ontodb.entities AS n ON n.id = e.entity
         LEFT JOIN ontodb.concepts AS c ON c.id = v.element
         LEFT JOIN ontodb.concepts AS target ON target.id = v.int_value AND t.on_entity > 0"""
METASCHEMA = """
    SELECT e.name, a.name, ontodb.script_type(a.datatype, 0), a.function_name
    FROM ontodb.entities AS e LEFT JOIN ontodb.attributes AS a ON a.entity = e.id ORDER BY 1, 2"""
VALUES = """
    SELECT i.oid, i.iri, c.#iri, p.#iri, i.p FROM #Class AS c, ONLY(c) AS i,
           UNNEST(c.#usedProperties) AS p
    WHERE p.#name IS DISTINCT FROM 'kind' ORDER BY 1, 3, 4"""


def contents(connection):
    return (connection.sql(ONTOLOGY), sorted(connection.sql(ATTRIBUTES), key=repr),
            connection.sql(METASCHEMA), connection.ontoql(VALUES),
            connection.ontoql("SELECT oid, typeOf(r).#iri FROM Root AS r ORDER BY 1"))


def psql(environment, script):
    return subprocess.run(["psql", "-XqA", "-v", "ON_ERROR_STOP=1"], input=script, text=True,
                          env={**environment, "PGOPTIONS": ""}, stdout=subprocess.PIPE,
                          check=True).stdout


@pytest.fixture
def round_trip(db, connect, ontodb, tmp_path):
    """Exports, empties the database of all but the user's own tables, and runs the script."""
    def run(*options):
        db.ontoql("SET NAMESPACE 'http://example.org/none#'")
        before = contents(db)
        ontodb("export", "--format", "ontoql", "-o", "all.ontoql", *options)
        db.sql("DROP EXTENSION ontodb CASCADE; CREATE EXTENSION ontodb")
        db.ontoql("CREATE ENTITY #Shift; DROP ENTITY #Shift")
        ontodb("-q", "-f", "all.ontoql")
        assert contents(db) == before
        script = (tmp_path / "all.ontoql").read_bytes().decode()
        return script

    return run


def test_the_catalogue_of_every_feature(round_trip, environment):
    """Its probes and later changes give the same, where they do not print an element's oid."""
    files = [file for file in sorted(TRUST.glob("*.sql"))
             if not re.search(r"ontodb\.load|sparql\(|grant_access|CREATE VIEW \w+ AS",
                              file.read_text())]
    assert len(files) >= 6
    parts = [re.split(r"^-- (?:Probes|Afterwards)\n", file.read_text(), flags=re.MULTILINE)
             for file in files]
    psql(environment, "\\connect\n".join(part[0] for part in parts))
    probes = "".join(statement + ";\n" for part in parts for statement in part[1].split(";\n")
                     if not re.search(r"#oid|\bontodb[._](?!namespace)|\*, iri|i\.p\b", statement))
    changes = "".join(part[2] for part in parts[1:])
    checks = f"{probes} BEGIN; {changes} ROLLBACK;"
    script = round_trip()
    assert "!1" not in script
    after = psql(environment, checks)
    psql(environment, """DROP EXTENSION ontodb CASCADE; DROP FUNCTION refused;
                         DROP SCHEMA IF EXISTS timber, erp CASCADE;""")
    psql(environment, "\\connect\n".join(part[0] for part in parts))
    assert without_element_oids(after) == without_element_oids(psql(environment, checks))


def without_element_oids(text):
    return re.sub(r"!\d+|\b1000000\d\d\d\b", "", text)


def test_cycles_moves_odd_names_and_odd_values(db, round_trip, ontodb, role):
    db.ontoql(OWN_PARTS)
    script = round_trip("-U", role("read"))
    assert db.ontoql("""SELECT #to.#oid = (SELECT max(#oid) FROM #Link),
                               #type = (SELECT #range FROM #Tolerance)
                        FROM #Link""") == [(True, True)] * 2
    assert db.ontoql('SELECT pairs FROM "http://example.org/odd#Hen"') == [(1,)]
    again = ontodb("export", "--format", "ontoql").stdout
    assert re.sub(r"\d+", "", again) == re.sub(r"\d+", "", script)


def test_egalis(db, round_trip, test_data):
    db.ontoql("SET NAMESPACE 'http://example.org/egalis#'")
    db.ontoql((test_data / "catalogue" / "egalis.ontoql").read_text(encoding="utf-8"))
    round_trip()
    assert db.ontoql("SELECT count(*) FROM Root") == [(423,)]


def test_references_to_mapped_rows_follow_their_extent(db, ontodb, tmp_path):
    db.sql("CREATE TABLE t (id int PRIMARY KEY); INSERT INTO t VALUES (5), (6)")
    db.ontoql("""SET NAMESPACE 'http://example.org/m#';
                 CREATE #Class A; CREATE #Class B (PROPERTIES (id INT));
                 CREATE #Class C (PROPERTIES (b REF(B)));
                 CREATE EXTENT OF A TABLE t KEY id; CREATE EXTENT OF B (id) TABLE t KEY id;
                 CREATE EXTENT OF C (b); DROP EXTENT OF A;
                 INSERT INTO C (b) SELECT oid FROM B WHERE id = 6""")
    script = ontodb("export", "--format", "ontoql").stdout
    db.sql("DROP EXTENSION ontodb CASCADE; CREATE EXTENSION ontodb")
    ontodb(stdin=script.encode())
    assert db.ontoql("SELECT b.id FROM C") == [(6,)]


def test_hidden_rows_fail_it_and_leave_the_older_file(catalogue, ontodb, role, tmp_path):
    [(table,)] = catalogue.ontoql("SELECT #extentTable FROM #Class WHERE #name = 'Maker'")
    catalogue.sql(f"ALTER TABLE {table} ENABLE ROW LEVEL SECURITY")
    (tmp_path / "out").write_text("older")
    done = ontodb("export", "--format=ontoql", "-o", "out", "-U", role("read"), status=1)
    assert "row-level security" in done.stderr
    assert [(file.name, file.read_text()) for file in tmp_path.iterdir()] == [("out", "older")]


def test_it_needs_the_read_level(catalogue, ontodb, role):
    name = role("read")
    catalogue.sql("SELECT ontodb.revoke_access(%s)", name)
    assert "permission denied" in ontodb("export", "--format=ontoql", "-U", name, status=1).stderr
    for call in ("last_count(1)", "advance_count(1, 1)"):
        done = ontodb("-U", name, "-c", f"SELECT ontodb.{call}", status=1)
        assert "permission denied" in done.stderr
