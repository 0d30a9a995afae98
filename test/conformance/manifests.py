"""Finds the tests: the members of mf:entries in each suite's manifests."""
# rdflib has few annotations.
# mypy: allow-untyped-calls

from dataclasses import dataclass
from pathlib import Path
from typing import Any, Iterator

import rdflib

MF = rdflib.Namespace("http://www.w3.org/2001/sw/DataAccess/tests/test-manifest#")
SD = rdflib.Namespace("http://www.w3.org/ns/sparql-service-description#")

# Where the suites are published. It only names their files: nothing is fetched.
BASE = "https://w3c.github.io/rdf-tests/"
FORMATS = {".ttl": "turtle", ".trig": "trig", ".nt": "ntriples", ".nq": "nquads", ".rdf": "rdfxml"}


@dataclass(frozen=True)
class Document:
    root: Path
    iri: str

    @property
    def path(self) -> Path:
        return self.root / self.iri.removeprefix(BASE)

    @property
    def text(self) -> str:
        return self.path.read_bytes().decode()

    def parse(self) -> rdflib.Graph:
        graph = rdflib.Graph()
        graph.parse(data=self.path.read_bytes(), publicID=self.iri,
                    format="xml" if self.path.suffix == ".rdf" else "turtle")
        return graph


@dataclass(frozen=True)
class Test:
    manifest: Document
    graph: rdflib.Graph
    node: Any

    @property
    def name(self) -> str:
        folder = self.manifest.path.parent
        return f"{folder.parent.name}/{folder.name}/{str(self.node).rpartition('#')[2]}"

    @property
    def kind(self) -> str:
        return str(self.graph.value(self.node, rdflib.RDF.type)).rpartition("#")[2]

    @property
    def action(self) -> Any:
        return self.graph.value(self.node, MF.action)

    @property
    def result(self) -> Any:
        return self.graph.value(self.node, MF.result)

    @property
    def regimes(self) -> list[str]:
        """The entailment regimes that it is marked with."""
        return [str(iri).rpartition("/")[2]
                for mark in self.graph.objects(self.action, SD.entailmentRegime)
                for iri in (self.graph.items(mark) if isinstance(mark, rdflib.BNode) else [mark])]

    def document(self, iri: object) -> Document:
        return Document(self.manifest.root, str(iri))

    def documents(self, node: Any, link: rdflib.URIRef) -> list[Document]:
        return [self.document(iri) for iri in self.graph.objects(node, link)]


def read_tests(manifest: Document) -> Iterator[Test]:
    graph = manifest.parse()
    for entries in graph.objects(None, MF.entries):
        for node in graph.items(entries):
            yield Test(manifest, graph, node)
    for included in graph.objects(None, MF.include):
        for iri in graph.items(included):
            yield from read_tests(Document(manifest.root, str(iri)))
