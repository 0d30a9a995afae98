"""A literal keeps U+0000. What cannot hold it says so, and nothing cuts the text there."""
import hashlib
import itertools
import json
import subprocess

import psycopg
import pytest

OBJECTS = "SELECT ?o { ?s <e:p> ?o } ORDER BY ?o"


def results(db, query, form):
    return db.sql("SELECT sparql_results(%s, %s)", query, form)[0][0]


def values(db, query):
    rows = json.loads(results(db, query, "json"))["results"]["bindings"]
    return [cell["value"] for row in rows for cell in row.values()]


def load(db, document):
    db.sql("SELECT ontodb.load(%s::bytea)", document)


def sqlstate(action, *arguments):
    with pytest.raises(psycopg.Error) as caught:
        action(*arguments)
    return caught.value.sqlstate


@pytest.fixture
def loaded(db):
    load(db, b'<e:s> <e:p> "a\0b" .')
    return db


def test_every_spelling_loads_as_the_same_term(db):
    for literal, ending, encoding in itertools.product(
            ['"\0é\0\0"', r'"\u0000é\U00000000\u0000"', "'''\0\\u00e9\\u0000\0'''"],
            [" .\n", "; . # \0\n"], ["utf-8", "utf-16", "utf-32"]):
        load(db, f"<e:s> <e:p> {literal}{ending}".encode(encoding))
    assert values(db, OBJECTS) == ["\0é\0\0"]


def test_a_literal_longer_than_the_readers_window(db):
    text = "\0é\0" * 70_000
    load(db, f'<e:s> <e:p> "{text}"@en .'.encode())
    assert values(db, OBJECTS) == [text]


def test_exports_escape_it_or_refuse(loaded):
    export = "SELECT string_agg(line, E'\\n') FROM ontodb.export(%s) AS line"
    for form in ("turtle", "trig", "ntriples", "nquads"):
        assert r'"a\u0000b"' in loaded.sql(export, form)[0][0]
    assert results(loaded, OBJECTS, "tsv") == '?o\n"a\\u0000b"\n'
    assert sqlstate(loaded.sql, export, "rdfxml") == "0A000"
    assert sqlstate(results, loaded, OBJECTS, "xml") == "0A000"
    assert sqlstate(results, loaded, OBJECTS, "csv") == "0A000"


def test_text_refuses_it(loaded):
    assert sqlstate(loaded.sql, f"SELECT sparql('{OBJECTS}')") == "22021"
    assert sqlstate(loaded.sql, r"""SELECT ontodb.term_text('"\u0000"')""") == "22021"


def test_the_type_writes_it_and_reads_it_back(loaded, database):
    loaded.sql(r"""CREATE TABLE kept AS SELECT '"a\u0000"@en'::ontodb.term AS term""")
    assert loaded.sql("SELECT ontodb.term_send(term) FROM kept") == [(b"\x04a\0\0en\0",)]
    with loaded.cursor().copy("COPY kept FROM STDIN (FORMAT binary)") as copy:
        copy.set_types(["bytea"])
        copy.write_row([b"\x04a\0\0en\0"])
    assert loaded.sql("SELECT term::text, count(*) FROM kept GROUP BY term") == [
        (r'"a\u0000"@en', 2)]
    assert r'"a\\u0000b"' in subprocess.check_output(["pg_dump", database], encoding="utf-8")


def test_its_inner_spelling_is_refused_where_the_server_checks_no_text(db, database, connect):
    name = f"{database}_ascii"
    db.sql(f"CREATE DATABASE {name} TEMPLATE template0 ENCODING 'SQL_ASCII' LOCALE 'C'")
    try:
        unchecked = connect(dbname=name, client_encoding="SQL_ASCII")
        unchecked.sql("CREATE EXTENSION ontodb")
        for statement in (rb"""SELECT E'"\xc0\x80"'::ontodb.term""",
                          rb"SELECT ontodb.to_term(E'\xc0\x80'::text)",
                          rb"""SELECT sparql(E'ASK { ?s ?p "\xc0\x80" }')""",
                          rb"""SELECT ontodb.load(E'<e:s> <e:p> "\xc0\x80" .')"""):
            assert sqlstate(unchecked.sql, statement) == "22021", statement
    finally:
        db.sql(f"DROP DATABASE {name} WITH (FORCE)")


def test_functions_treat_it_as_a_character(db):
    expected = {
        'STRLEN("a~b")': "3",
        'SUBSTR("a~b~c", 2, 3)': "\0b\0",
        'UCASE("ß~a")': "SS\0A",
        'LCASE("A~B")': "a\0b",
        'STRAFTER("a~b~", "~")': "b\0",
        'STRENDS("a~b", "a")': "false",
        'CONCAT("~", "a")': "\0a",
        'ENCODE_FOR_URI("a~b")': "a%00b",
        'MD5("a~b")': hashlib.md5(b"a\0b").hexdigest(),
        'SHA256("~")': hashlib.sha256(b"\0").hexdigest(),
        'REGEX("a~b", "^a.b$")': "true",
        'REGEX("a", "a~")': "false",
        r'REGEX("~", "^\\p{Cc}$")': "true",
        'REPLACE("~a~b~", "(a[~-!])", "$1~$1")': "\0a\0\0a\0b\0",
        'REPLACE("a~b", "~", "-", "q")': "a-b",
        '"a~b" = "a~c"': "false",
        '"a" < "a~" && "a~" < "a\\u0001"': "true",
        'BNODE("a~b") = BNODE("a~c")': "false",
        'COALESCE(IRI("e:a~"), "error")': "error",
        'COALESCE(<http://www.w3.org/2001/XMLSchema#integer>("1~"), "error")': "error",
        '<http://www.w3.org/2001/XMLSchema#string>("1~"@en)': "1\0",
        'GROUP_CONCAT(?n; SEPARATOR="~")': "1\0001"}
    for expression, value in expected.items():
        rows = "1 1" if "GROUP" in expression else "1"
        query = f"SELECT ({expression} AS ?v) {{ VALUES ?n {{ {rows} }} }}"
        assert values(db, query.replace("~", r"\u0000")) == [value], expression


def test_it_sorts_by_its_code_point(db):
    texts = ["".join(pair) for pair in itertools.product(["", "\0", "\1", "\x7f", "¿", "À"],
                                                         repeat=2)]
    load(db, "".join(f'<e:s> <e:p> "{text}" .\n' for text in texts).encode())
    assert values(db, OBJECTS) == sorted(set(texts))
    assert values(db, 'SELECT (MIN(?o) AS ?m) { ?s <e:p> ?o FILTER(?o > "") }') == ["\0"]


def test_a_typed_instance_neither_takes_nor_matches_it(db):
    db.ontoql("""SET NAMESPACE 'http://e/#'; CREATE #Class C (PROPERTIES (p STRING));
                 CREATE EXTENT OF C (p); INSERT INTO C (p) VALUES ('a')""")
    count = "SELECT (COUNT(*) AS ?n) { ?s a <http://e/#C> ; <http://e/#p> %s }"
    assert values(db, count % '"a"') == ["1"]
    assert values(db, count % r'"a\u0000"') == ["0"]
    assert values(db, count % r'?p FILTER(?p != "a\u0000")') == ["1"]
    insert = r'INSERT DATA { <e:i> a <http://e/#C> ; <http://e/#p> "a\u0000" }'
    assert sqlstate(db.sql, f"SELECT sparql('{insert}')") == "22021"


def test_such_a_label_is_only_a_triple(db):
    load(db, rb"""PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>
        <http://e/#C> a rdfs:Class ; rdfs:label "a\u0000"@en, "b"@en ;
                      rdfs:comment "c\u0000"@en .""")
    assert db.ontoql("SELECT #name[en], #definition[en] FROM #Class WHERE #name[en] = 'b'") == [
        ("b", None)]
    assert values(db, "SELECT ?o { ?s <http://www.w3.org/2000/01/rdf-schema#label> ?o } "
                      "ORDER BY ?o") == ["a\0", "b"]
