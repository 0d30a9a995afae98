"""-c, -f, load and export."""

import gzip
import json

TURTLE = b"@prefix : <http://example.org/zoo#> . :tom a :Cat ; :name 'Tom' ."


def test_help_version_and_mistakes(ontodb):
    assert "ontodb import" in ontodb("--help").stdout
    assert "--dry-run" in ontodb("import", "--help").stdout
    assert ontodb("--version").stdout.startswith("ontodb 0.")
    for arguments in (["frob"], ["--frob"], ["-c"], ["--format=x"], ["load"], ["import", "C"]):
        assert "--help" in ontodb(*arguments, status=2).stderr
    assert "does not exist" in ontodb("-d", "regress_absent", "-c", "SELECT 1", status=1).stderr
    assert "CREATE EXTENSION" in ontodb("-d", "template1", "-c", "SELECT 1", status=1).stderr
    assert "No such file" in ontodb("-f", "absent", status=1).stderr


def test_each_result_in_each_format(catalogue, ontodb):
    text = "INSERT INTO Maker (oid, name) VALUES (3, 'a;\"b'); SELECT name FROM Maker WHERE oid = 3"
    assert ontodb("-c", text).stdout == 'INSERT 1\n name \n------\n a;"b\n(1 row)\n\n'
    query = "SELECT name, town FROM Maker WHERE oid > 1 ORDER BY oid"
    assert ontodb("--format=csv", "-c", query).stdout == 'name,town\nMüller,Lyon\n"a;""b",\n'
    values = r"""SELECT 1.5 AS a, NULL AS a, true AS b, E'\n\\' AS c, 'NaN'::float8 AS d,
                        ARRAY['x,"', NULL, 'NULL'] AS e, ARRAY[1, 2] AS f"""
    assert json.loads(ontodb("--format=json", "-c", values).stdout) == [
        {"a": 1.5, "a_2": None, "b": True, "c": "\n\\", "d": "NaN", "e": ['x,"', None, "NULL"],
         "f": [1, 2]}]


def test_both_languages_in_one_file(catalogue, ontodb):
    script = """-- it's a comment;
        SELECT $a$;$a$ AS a /* ; /* ; */ */, E'\\';' AS b;
        # it's another;
        PREFIX b: <http://example.org/bearings#>
        SELECT ?town { ?m b:name "Rollwell" ; b:town ?town # it's ; here
                       FILTER (1 < 2 && ?town != ''';''') };
        ASK { ?m b:town "Paris" };
        \\language fr
        SELECT count(*) FROM Roulement"""
    assert ontodb("--format=csv", stdin=script.encode("utf-16")).stdout.split() == [
        "a,b", ";,';", "town", "Lyon", "ask", "f", "count", "0"]


def test_an_error_is_shown_in_place_and_undoes_the_file(catalogue, ontodb, tmp_path):
    (tmp_path / "f").write_text("DELETE FROM Maker;\n\nSELECT 'é'; SELECT 'é', nmae\nFROM Maker;")
    assert ontodb("-f", "f", status=1).stderr.splitlines()[:3] == [
        'f:3: ERROR:  property "nmae" of class "Maker" does not exist',
        "LINE 3: SELECT 'é'; SELECT 'é', nmae",
        "                                ^"]
    assert ontodb("-c", "PREFIX a: <urn:a> ASK {};\nASK { ?s b:c ?o }",
                  status=1).stderr.splitlines()[1:3] == ["LINE 2: ASK { ?s b:c ?o }",
                                                         "                 ^"]
    ontodb("-c", "DELETE FROM Maker; COMMIT", status=1)
    assert catalogue.ontoql("SELECT count(*) FROM Maker") == [(2,)]


def test_tree_description_and_explain(catalogue, ontodb, role):
    assert ontodb("-U", role("read"), "-c", "\\tree").stdout == (
        "Bearing\n├── Ball_Bearing\n└── Roller_Bearing\nMaker\n")
    assert ontodb("--language=fr", "-c", "\\tree Roulement 0").stdout == "Roulement ...\n"
    described = ontodb("-U", role("read"), "--format=csv", "-c", "\\d Ball_Bearing").stdout
    assert "Under,Bearing\n" in described
    assert "mass,REAL UNIT 'kg',CHECK (mass > 0),Bearing,\n" in described
    assert "OntoAlgebra:" in ontodb("-c", "\\explain SELECT name FROM Maker").stdout


def test_a_tree_of_stacked_diamonds_stays_small(catalogue, ontodb):
    catalogue.ontoql("CREATE #Class D0;" + "".join(
        f"CREATE #Class L{i} UNDER D{i}; CREATE #Class R{i} UNDER D{i};"
        f"CREATE #Class D{i + 1} UNDER L{i}, R{i};" for i in range(30)))
    assert len(ontodb("-c", "\\tree D0").stdout.splitlines()) == 1 + 4 * 30


def test_load_and_export(db, ontodb, role, tmp_path):
    padding = b"".join(b"# %d\n" % i for i in range(300_000))
    (tmp_path / "a.ttl").write_bytes(padding + TURTLE)
    (tmp_path / "b.gz").write_bytes(gzip.compress(b"<urn:a> <urn:b> <urn:c> ."))
    (tmp_path / "bad.ttl").write_bytes(b"<urn:a> <urn:b> .")
    assert "bad.ttl" in ontodb("load", "a.ttl", "bad.ttl", status=1).stderr
    assert ontodb("export", "--format=ntriples").stdout == ""
    assert ontodb("load", "-U", role("define"), "a.ttl", "b.gz").stdout == "Added 3 triples.\n"
    ontodb("load", "--graph=urn:g", "--base=http://example.org/", "-", stdin=b"<a> <b> <c> .")
    assert db.sql("SELECT count(*) FROM pg_largeobject_metadata") == [(0,)]
    lines = ontodb("export", "--format=nquads").stdout.splitlines()
    assert len(lines) == 4 and "<urn:a> <urn:b> <urn:c> ." in lines
    assert ("<http://example.org/a> <http://example.org/b> <http://example.org/c> <urn:g> ."
            in lines)
