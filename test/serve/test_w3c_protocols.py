"""The W3C's tests of the SPARQL 1.1 Protocol and of the Graph Store Protocol."""

import json
import re
import tarfile
from http import HTTPStatus

import pytest
from rdflib import RDFS, Graph, Namespace
from rdflib.compare import isomorphic
from serving import serve_fixture  # noqa: F401

MF = Namespace("http://www.w3.org/2001/sw/DataAccess/tests/test-manifest#")
UT = Namespace("http://www.w3.org/2009/sparql/tests/test-update#")
HT = Namespace("http://www.w3.org/2011/http#")
CNT = Namespace("http://www.w3.org/2011/content#")
SUITES = "rdf-tests/sparql/sparql11/"


@pytest.fixture(scope="module")
def files(test_data):
    with tarfile.open(test_data / "w3c" / "rdf-tests.tar.xz") as archive:
        return {member.name.partition(SUITES)[2]: archive.extractfile(member).read().decode()
                for member in archive
                if member.isfile() and SUITES in member.name and "protocol/" in member.name}


def headers_of(manifest, message):
    first = manifest.value(message, HT.headers)
    return {str(manifest.value(header, HT.fieldName)): str(manifest.value(header, HT.fieldValue))
            for header in (manifest.items(first) if first else [])}


def status_names(status):
    return {HTTPStatus(status).phrase.replace(" ", ""), f"StatusCode{status // 100}xx"}


def check_response(manifest, expected, response):
    allowed = {name.split("#")[1] for name in manifest.objects(expected, MF.expectedStatus)}
    assert status_names(response.status) & allowed, response.text
    for name, value in headers_of(manifest, expected).items():
        assert response.getheader(name) == value
    kind = str(manifest.value(expected, MF.expectedFormat))
    if kind == "RDF":
        Graph().parse(data=response.text, format=response.headers.get_content_type())
    elif kind in ("boolean", "tabular"):
        assert response.getheader("Content-Type") == "application/sparql-results+json"
        assert ("boolean" if kind == "boolean" else "results") in json.loads(response.text)
    if (boolean := manifest.value(expected, MF.expectedBoolean)) is not None:
        assert json.loads(response.text)["boolean"] is boolean.toPython()
    if body := manifest.value(expected, HT.body):
        assert isomorphic(Graph().parse(data=response.text, format="turtle"),
                          Graph().parse(data=str(manifest.value(body, CNT.chars)), format="turtle"))


def run_requests(server, manifest, action):
    host = str(manifest.value(action, HT.connectionAuthority))
    location = ""
    for request in manifest.items(manifest.value(action, HT.requests)):
        path = re.sub("^/gsp", "/graphs", manifest.value(request, HT.absolutePath))
        if body := manifest.value(request, HT.body):
            body = manifest.value(body, CNT.chars).encode(
                str(manifest.value(body, CNT.characterEncoding)))
        response = server.request(
            str(manifest.value(request, HT.methodName)), path.replace("$LOCATION$", location), body,
            {"Host": host, **headers_of(manifest, request)})
        check_response(manifest, manifest.value(request, HT.resp), response)
        location = response.getheader("Location", location)


@pytest.mark.parametrize("name, count", [("protocol/manifest.ttl", 34),
                                         ("graph-store-protocol/manifest-direct.ttl", 4),
                                         ("graph-store-protocol/manifest-indirect.ttl", 9)])
def test_manifest(serve, db, files, name, count):
    server = serve("--writable", "--allow-host=www.example")
    manifest = Graph().parse(data=files[name], format="turtle", publicID="http://suite.invalid/")
    tests = list(manifest.items(next(manifest.objects(None, MF.entries))))
    assert len(tests) == count
    for test in tests:
        print(test)
        db.sql("SELECT sparql('DROP ALL')")
        for data in manifest.objects(test, UT.graphData):
            db.sql("SELECT ontodb.load(%s::text, graph => %s)",
                   files["protocol/" + manifest.value(data, UT.graph).rpartition("/")[2]],
                   str(manifest.value(data, RDFS.label)))
        run_requests(server, manifest, manifest.value(test, MF.action))
