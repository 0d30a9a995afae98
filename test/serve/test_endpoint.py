"""The SPARQL endpoint and the graph store, as clients see them."""

import pytest
from rdflib import Graph, Literal, Namespace, URIRef
from rdflib.plugins.stores.sparqlstore import SPARQLUpdateStore
from serving import FORM, NAMESPACE, serve_fixture  # noqa: F401
from SPARQLWrapper import CSV, JSON, POST, POSTDIRECTLY, XML, SPARQLWrapper
from SPARQLWrapper.SPARQLExceptions import QueryBadFormed

SHOP = Namespace(NAMESPACE)
SD = Namespace("http://www.w3.org/ns/sparql-service-description#")
TURTLE = {"Content-Type": "text/turtle"}
VALUES = "SELECT ?o { ?s :says ?o } ORDER BY ?o"


@pytest.fixture(autouse=True)
def sayings(db, monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    db.sql("SELECT ontodb.load(%s::text)", f"""
        PREFIX : <{NAMESPACE}>
        :a :says "é+" . <urn:g,1> {{ :a :says "one" }} <urn:g2> {{ :a :says "two" }}""")


def values(server, text=VALUES, **parameters):
    return server.query(text, **parameters).text.split()[1:]


def test_content_negotiation(serve):
    server = serve()
    for text, accept, expected in [
        (VALUES, "", "application/sparql-results+json"),
        (VALUES, "text/html, */*;q=0.1", "application/sparql-results+json"),
        (VALUES, "*/*, TEXT/CSV", "text/csv"),
        (VALUES, "text/*, text/csv;q=0", "text/tab-separated-values"),
        (VALUES, "text/csv; q=0.2, application/sparql-results+xml;q=0.3",
         "application/sparql-results+xml"),
        (VALUES, "text/turtle", 406),
        ("DESCRIBE :a", "*/*", "text/turtle"),
        ("DESCRIBE :a", "text/csv, application/n-triples;q=0.1", "application/n-triples"),
        ("DESCRIBE :a", "text/csv", 406),
    ]:
        response = server.query(text, accept)
        assert expected == (response.headers.get_content_type() if response.status == 200
                            else response.status), accept


def test_dataset_parameters_replace_from_for_one_request(serve):
    server = serve("--pool=1")
    assert values(server) == ["é+"]
    assert values(server, default_graph_uri=["urn:g,1", "urn:g2"]) == ["one", "two"]
    assert values(server) == ["é+"]
    assert values(server, "SELECT ?o FROM <urn:g2> { ?s ?p ?o }",
                  default_graph_uri="urn:g,1") == ["one"]
    assert values(server, "SELECT ?o { GRAPH ?g { ?s ?p ?o } }",
                  named_graph_uri="urn:g2") == ["two"]
    assert server.query(VALUES, default_graph_uri='urn:g2> "{').status == 400


def test_service_description_says_whether_updates_are_taken(serve):
    for options in [], ["--writable"]:
        server = serve(*options)
        graph = Graph().parse(data=server.request("GET", "/sparql").text, format="turtle")
        service = graph.value(predicate=SD.endpoint, object=URIRef(f"{server.url}/sparql"))
        languages = set(graph.objects(service, SD.supportedLanguage))
        assert SD.SPARQL11Query in languages
        assert (SD.SPARQL11Update in languages) == bool(options)


def test_errors_have_fitting_statuses(serve, db):
    db.ontoql(f"""SET NAMESPACE '{NAMESPACE}';
                  CREATE #Class Part (PROPERTIES (width REAL CHECK (width > 0)));
                  CREATE EXTENT OF Part (width)""")
    server = serve("--writable")
    response = server.query("SELECT ?x WHERE ]")
    assert response.status == 400
    assert response.text.endswith("SQLSTATE: 42601\nPOSITION: 17\n")
    assert server.update("INSERT DATA { :p a :Part ; :width -1e0 }").status == 409
    assert server.update("ASK {}").status == 400
    assert server.query("CLEAR ALL").status == 400
    for path in "/sparql?query=ASK{}%00x", "/sparql?query=ASK{}%23%FF", "/sparql?format=json":
        assert server.request("GET", path).status == 400
    assert server.request("POST", "/sparql", "query=ASK{}\0", FORM).status == 400
    assert server.request("DELETE", "/sparql").getheader("Allow") == "GET, HEAD, POST"
    for path in "/nothing", "/class.sql", "/../console.css", "/graphsx":
        assert server.request("GET", path).status == 404
    assert values(server) == ["é+"]


def test_graph_store_changes_nothing_on_a_bad_request(serve):
    server = serve("--writable")
    path = "/graphs?graph=urn:g2"
    assert server.request("PUT", path, "<urn:a> <urn:b> .", TURTLE).status == 400
    assert server.request("PUT", path, "<urn:g3> { <urn:a> <urn:b> 1 }", TURTLE).status == 400
    assert server.request("PUT", path, "", {"Content-Type": "application/trig"}).status == 415
    for media_type in "multipart/form-data", "multipart/form-data; boundary=abc":
        assert server.request("PUT", path, "x", {"Content-Type": media_type}).status == 400
    assert server.request("DELETE", path + "%3E%3BDROP%20ALL%23").status == 400
    assert server.request("DELETE", path + "&default").status == 400
    assert server.request("GET", path, headers={"Accept": "application/n-triples"}).text == (
        f'<{SHOP.a}> <{SHOP.says}> "two" .\n')


def test_graph_store_keeps_an_empty_graph_and_resolves_against_its_name(serve):
    server = serve("--writable")
    assert server.request("PUT", "/graphs/a/b", "", TURTLE).status == 201
    assert server.request("GET", "/graphs/a/b").status == 200
    assert server.request("POST", "/graphs/a/b", "<urn:s> <urn:p> <c> .", TURTLE).status == 204
    assert f"<{server.url}/graphs/a/c>" in server.request("GET", "/graphs/a/b").text


def test_sparqlwrapper(serve):
    client = SPARQLWrapper(serve("--writable").url + "/sparql")

    def ask(text, result_format):
        client.setQuery(text)
        client.setReturnFormat(result_format)
        return client.queryAndConvert()

    assert ask(VALUES, JSON)["results"]["bindings"] == [{"o": {"type": "literal", "value": "é+"}}]
    assert ask("ASK {}", XML).getElementsByTagName("boolean")[0].firstChild.data == "true"
    assert set(ask("CONSTRUCT WHERE { ?s :says ?o }", XML)) == {(SHOP.a, SHOP.says, Literal("é+"))}
    with pytest.raises(QueryBadFormed):
        ask("SELECT", JSON)
    client.setMethod(POST)
    client.setQuery("INSERT DATA { :b :says 'form' }")
    client.query()
    client.setRequestMethod(POSTDIRECTLY)
    client.setQuery("INSERT DATA { :b :says 'direct' }")
    client.query()
    assert ask(VALUES, CSV).decode().split() == ["o", "direct", "form", "é+"]


def test_rdflib_store(serve):
    endpoint = serve("--writable").url + "/sparql"
    graph = Graph(SPARQLUpdateStore(endpoint, endpoint), identifier=URIRef("urn:g2"))
    graph.add((SHOP.b, SHOP.says, Literal('a "b"\nc', lang="en")))
    graph.add((SHOP.b, SHOP.mass, Literal(12)))
    graph.remove((SHOP.a, None, None))
    assert len(graph) == 2
    assert set(graph.objects(SHOP.b)) == {Literal('a "b"\nc', lang="en"), Literal(12)}
    assert [row.n.value for row in graph.query("SELECT (?m * 2 AS ?n) { ?s :mass ?m }")] == [24]
