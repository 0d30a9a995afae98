"""What export() and sparql_results() write is read back the same, here and by rdflib."""

import io

import pytest
import rdflib
from rdflib.query import Result

from documents import XSD, assert_same, export, load, loaded, quads, terms

GRAPH = rf'''<http://e/s> <http://e/p> "quote \" back \\ tab \t line \n return \r <&> é 😀" .
<http://e/s> <http://e/p> "  spaced  "@en-gb .
<http://e/s> <http://e/p> "" .
<http://e/s> <http://e/p> "+01"^^<{XSD}integer> .
<http://e/s> <http://e/p> "1.50"^^<{XSD}decimal> .
<http://e/s> <http://e/p> "ten"^^<{XSD}integer> .
<http://e/s> <http://e/p> "x"^^<http://e/type?a&b> .
<http://e/s> <http://e/q#é> _:a .
_:a <http://e/p> _:b .
_:b <http://e/p> <http://e/%20é?x=1&y> .
'''
NAMED = '''_:a <http://e/p> "shared" <http://e/g> .
<http://e/s> <http://e/p> "" <http://e/g> .
<http://e/s> <http://e/p> _:g _:g .
'''
RDFLIB_FORMATS = {"turtle": "turtle", "ntriples": "nt", "rdfxml": "xml", "trig": "trig",
                  "nquads": "nquads"}


@pytest.fixture(autouse=True)
def lexical_forms_are_kept(monkeypatch):
    monkeypatch.setattr(rdflib, "NORMALIZE_LITERALS", False)


def read_by_rdflib(text, format):
    graph = rdflib.ConjunctiveGraph()
    graph.parse(data=text, format=RDFLIB_FORMATS[format])
    return [(*map(terms.from_rdflib, triple), None) for triple in graph]


def exported(db, content, *options):
    with db.transaction(force_rollback=True):
        load(db, content)
        return export(db, *options)


@pytest.mark.parametrize("format", RDFLIB_FORMATS)
def test_round_trip(db, format):
    has_graphs = format in ("trig", "nquads")
    notices = []
    db.add_notice_handler(lambda notice: notices.append(notice.message_primary))
    assert loaded(db, export(db, format), format) == []
    text = exported(db, GRAPH + NAMED, format)
    assert notices == ([] if has_graphs else ["named graphs are left out"])
    for named_format in (format, None):
        assert_same(loaded(db, text, named_format), GRAPH + NAMED if has_graphs else GRAPH)

    one_graph = exported(db, GRAPH + NAMED, format, "http://e/g")
    assert_same(loaded(db, one_graph, format, None, None if has_graphs else "http://e/g"),
                "\n".join(NAMED.splitlines()[:2]))


def test_typed_instances_round_trip(db):
    db.sql("BEGIN")
    db.ontoql("""SET NAMESPACE 'http://e/';
                 CREATE #Class Part (PROPERTIES (mass INT, next REF(Part)));
                 CREATE #Class Bolt UNDER Part; CREATE EXTENT OF Bolt (mass, next);
                 INSERT INTO Bolt (oid, mass, next) VALUES (1, 7, NULL), (2, 8, 1)""")
    before = quads(db)
    texts = [export(db, format) for format in RDFLIB_FORMATS]
    db.sql("ROLLBACK")
    second = terms.Term("iri", "http://e/id/2")
    assert_same([quad for quad in before if quad[0] == second], f'''
        <http://e/id/2> <{rdflib.RDF.type}> <http://e/Bolt> .
        <http://e/id/2> <http://e/mass> "8"^^<{XSD}integer> .
        <http://e/id/2> <http://e/next> <http://e/id/1> .''')
    assert terms.read_quads(f"<http://e/Bolt> <{rdflib.RDFS.subClassOf}> <http://e/Part> .")[
        0] in before
    for text in texts:
        assert_same(loaded(db, text), before)


def test_inferences_are_not_exported(db):
    text = f"""<e:A> <{rdflib.RDFS.subClassOf}> <e:B> .\n<e:a> <{rdflib.RDF.type}> <e:A> .
        <e:p> <{rdflib.RDF.type}> <{rdflib.OWL.TransitiveProperty}> .
        <e:a> <e:p> <e:b> .\n<e:b> <e:p> <e:c> ."""
    assert_same(loaded(db, text), text)


def results(db, query, format):
    db.sql("SET ontodb.entailment = none")
    return db.sql("SELECT sparql_results(%s, %s)", query, format)[0][0]


def test_rdflib_reads_graphs(db):
    graph = GRAPH.replace("+01", "1")  # rdflib respells Turtle's bare integers
    load(db, graph)
    for format in RDFLIB_FORMATS:
        assert_same(read_by_rdflib(export(db, format), format), graph)
        assert_same(read_by_rdflib(results(db, "CONSTRUCT WHERE { ?s ?p ?o }", format), format),
                    graph)


def test_rdflib_reads_solutions(db):
    def read(query, format):
        return Result.parse(io.BytesIO(results(db, query, format).encode()), format=format)

    load(db, GRAPH)
    for format in ("json", "xml", "tsv"):
        found = read("SELECT ?s ?p ?o ?unbound { ?s ?p ?o }", format)
        assert_same([tuple(None if node is None else terms.from_rdflib(node) for node in row)
                     for row in found], GRAPH)
    found = read("SELECT ?s ?o { ?s ?p ?o FILTER isLiteral(?o) }", "csv")
    assert sorted(str(row.o or "") for row in found) == sorted(
        quad[2].text for quad in terms.read_quads(GRAPH) if quad[2].kind == "literal")
    for format in ("json", "xml"):
        assert [read(query, format).askAnswer for query in ("ASK {}", "ASK { ?s ?s ?s }")] == [
            True, False]
