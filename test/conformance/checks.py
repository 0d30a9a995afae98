"""Runs one test of each kind. A check returns what is wrong, or None."""
# rdflib has few annotations.
# mypy: allow-untyped-calls

import re
from collections import Counter
from dataclasses import dataclass, field
from typing import Any, Optional
from urllib.parse import urljoin

import psycopg
import rdflib

from . import answers
from .manifests import FORMATS, Document, Test
from .terms import Row, Term, difference, from_rdflib, read_quads

QT = rdflib.Namespace("http://www.w3.org/2001/sw/DataAccess/tests/test-query#")
UT = rdflib.Namespace("http://www.w3.org/2009/sparql/tests/test-update#")
RESULT_FORMATS = {".srx": "xml", ".srj": "json", ".csv": "csv", ".tsv": "tsv"}


@dataclass
class Store:
    connection: psycopg.Connection[tuple[Any, ...]]
    allowances: Counter[str] = field(default_factory=Counter)

    def texts(self, statement: str, *parameters: object) -> list[str]:
        return [row[0] for row in self.connection.execute(statement, parameters)]

    def load(self, document: Document, graph: Optional[str] = None) -> None:
        self.texts("SELECT ontodb.load(%s::bytea, %s, %s, %s)", document.path.read_bytes(),
                   FORMATS[document.path.suffix], document.iri, graph)

    def quads(self) -> list[Row]:
        return read_quads("\n".join(self.texts("SELECT ontodb.export('nquads')")))

    def results(self, query: str, result_format: str) -> str:
        return self.texts("SELECT sparql_results(%s, %s)", query, result_format)[0]


def request_text(document: Document) -> str:
    return f"BASE <{document.iri}> {document.text}"


def quads_of(graph: rdflib.Graph, name: Optional[str] = None) -> list[Row]:
    return [(*map(from_rdflib, triple), Term("iri", name) if name else None) for triple in graph]


def check_sparql_syntax(store: Store, test: Test) -> Optional[str]:
    is_valid = test.kind.startswith("Positive")
    try:
        store.texts("SELECT ontodb.explain(%s)", request_text(test.document(test.action)))
    except psycopg.errors.SyntaxError:
        if is_valid:
            raise
        return None
    except psycopg.errors.UndefinedFunction:
        pass
    except psycopg.errors.FeatureNotSupported as error:
        if not re.search("SERVICE|LOAD", error.diag.message_primary or ""):
            raise
    return None if is_valid else "it was accepted"


def load_dataset(store: Store, test: Test, query: Document) -> None:
    """FROM chooses among the store's graphs, so the files that it names are loaded as such."""
    for document in test.documents(test.action, QT.data):
        store.load(document)
    named = test.documents(test.action, QT.graphData)
    named += [test.document(urljoin(query.iri, reference))
              for reference in re.findall(r"(?i)\bFROM\s+(?:NAMED\s+)?<([^>]*)>", query.text)]
    for document in dict.fromkeys(named):
        store.load(document, document.iri)


def compare_answers(store: Store, found: answers.Answer, expected: answers.Answer,
                    query: str) -> Optional[str]:
    query = re.sub(r"(?m)^\s*#.*", "", query)
    if answers.compare(found, expected, query) is None:
        return None
    problem = answers.compare(answers.with_computed_numbers_by_value(found, query),
                              answers.with_computed_numbers_by_value(expected, query), query)
    store.allowances["pass only with computed numbers compared by value"] += problem is None
    return problem


def check_query(store: Store, test: Test) -> Optional[str]:
    [query] = test.documents(test.action, QT.query)
    text = request_text(query)
    result = test.document(test.result)
    load_dataset(store, test, query)
    result_format = RESULT_FORMATS.get(result.path.suffix, "json")
    read = answers.READERS[result_format]
    if result.path.suffix in RESULT_FORMATS:
        expected = read(result.text)
    else:
        graph = result.parse()
        described = answers.read_result_set(graph)
        if described is None:
            return difference(read_quads(store.results(text, "ntriples")), quads_of(graph))
        expected = described
    return compare_answers(store, read(store.results(text, result_format)), expected, query.text)


def graph_store(test: Test, node: Any) -> list[tuple[Document, Optional[str]]]:
    graphs: list[tuple[Document, Optional[str]]] = [
        (document, None) for document in test.documents(node, UT.data)]
    return graphs + [(document, str(test.graph.value(named, rdflib.RDFS.label)))
                     for named in test.graph.objects(node, UT.graphData)
                     for document in test.documents(named, UT.graph)]


def check_update(store: Store, test: Test) -> Optional[str]:
    for document, name in graph_store(test, test.action):
        store.load(document, name)
    [request] = test.documents(test.action, UT.request)
    store.texts("SELECT sparql(%s::text)", request_text(request))
    return difference(store.quads(), [quad for document, name in graph_store(test, test.result)
                                      for quad in quads_of(document.parse(), name)])


def check_rdf_syntax(store: Store, test: Test) -> Optional[str]:
    is_valid = "Negative" not in test.kind
    try:
        store.load(test.document(test.action))
    except (psycopg.DataError, psycopg.errors.SyntaxError):
        if is_valid:
            raise
        return None
    if not is_valid:
        return "it was accepted"
    found = store.quads()
    if test.result is None:
        return None
    return difference(found, list(set(read_quads(test.document(test.result).text))))
