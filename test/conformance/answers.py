"""Reads the answers to queries in each result format, and compares them."""
# rdflib has few annotations.
# mypy: allow-untyped-calls

import csv
import io
import json
import re
from dataclasses import dataclass
from decimal import Decimal, InvalidOperation
from typing import Callable, Optional, Union
from xml.etree import ElementTree

import rdflib

from .terms import TERM, XSD, Row, Term, difference, from_rdflib, literal, matched_term

RS = rdflib.Namespace("http://www.w3.org/2001/sw/DataAccess/tests/result-set#")
SRX = "{http://www.w3.org/2005/sparql-results#}"
XML_LANG = "{http://www.w3.org/XML/1998/namespace}lang"
NUMBERS = {XSD + name for name in ("integer", "decimal", "float", "double")}


@dataclass
class Solutions:
    variables: list[str]
    bindings: list[dict[str, Term]]

    def rows(self) -> list[Row]:
        names = sorted(self.variables)
        return [tuple(binding.get(name) for name in names) for binding in self.bindings]


Answer = Union[bool, Solutions]


def result_term(kind: str, text: str, datatype: Optional[str], language: Optional[str]) -> Term:
    if kind == "literal":
        return literal(text, datatype, language)
    return Term({"uri": "iri", "bnode": "blank"}[kind], text)


def read_xml(text: str) -> Answer:
    root = ElementTree.fromstring(text)
    if (boolean := root.findtext(SRX + "boolean")) is not None:
        return {"true": True, "false": False}[boolean.strip()]
    return Solutions(
        [variable.attrib["name"] for variable in root.iter(SRX + "variable")],
        [{binding.attrib["name"]: result_term(term.tag.removeprefix(SRX), term.text or "",
                                              term.get("datatype"), term.get(XML_LANG))
          for binding in result for term in binding} for result in root.iter(SRX + "result")])


def read_json(text: str) -> Answer:
    root = json.loads(text)
    if "boolean" in root:
        return root["boolean"] is True
    return Solutions(
        root["head"]["vars"],
        [{name: result_term(term["type"], term["value"], term.get("datatype"), term.get("xml:lang"))
          for name, term in binding.items()} for binding in root["results"]["bindings"]])


def from_table(names: list[str], table: list[list[str]], read: Callable[[str], Term]) -> Solutions:
    return Solutions(names, [{name: read(cell) for name, cell in zip(names, cells, strict=True)
                              if cell} for cells in table])


def read_csv(text: str) -> Answer:
    names, *table = csv.reader(io.StringIO(text, newline=""))
    return from_table(names, table,
                      lambda cell: Term("blank", cell) if cell.startswith("_:") else literal(cell))


def tsv_term(cell: str) -> Term:
    if found := TERM.fullmatch(cell):
        return matched_term(found)
    if cell in ("true", "false"):
        return literal(cell, XSD + "boolean")
    datatype = "double" if "e" in cell.lower() else "decimal" if "." in cell else "integer"
    return literal(cell, XSD + datatype)


def read_tsv(text: str) -> Answer:
    names, *table = [line.split("\t") for line in text.removesuffix("\n").split("\n")]
    return from_table([name[1:] for name in names], table, tsv_term)


READERS = {"xml": read_xml, "json": read_json, "csv": read_csv, "tsv": read_tsv}


def read_result_set(graph: rdflib.Graph) -> Optional[Answer]:
    """An answer that is described in RDF; None for any other graph."""
    results = graph.value(None, rdflib.RDF.type, RS.ResultSet)
    if results is None:
        return None
    if (boolean := graph.value(results, RS.boolean)) is not None:
        return str(boolean) == "true"
    solutions = sorted(graph.objects(results, RS.solution),
                       key=lambda solution: int(str(graph.value(solution, RS["index"]) or 0)))
    return Solutions(
        [str(name) for name in graph.objects(results, RS.resultVariable)],
        [{str(graph.value(binding, RS.variable)): from_rdflib(graph.value(binding, RS.value))
          for binding in graph.objects(solution, RS.binding)} for solution in solutions])


def by_value(term: Term) -> Term:
    """Gives all the numbers of one datatype and value the same text."""
    try:
        is_number = term.datatype in NUMBERS
        return term._replace(text=str(Decimal(term.text).normalize())) if is_number else term
    except InvalidOperation:
        return term


def with_computed_numbers_by_value(answer: Answer, query: str) -> Answer:
    """SPARQL leaves open how the number that an expression gives is written."""
    if isinstance(answer, bool):
        return answer
    computed = re.findall(r"(?i)\bAS\s+[?$](\w+)", query)
    return Solutions(answer.variables,
                     [{name: by_value(term) if name in computed else term
                       for name, term in binding.items()} for binding in answer.bindings])


def ranks(expected: Solutions, query: str) -> list[int]:
    """For each place in the answer, a number that is shared where the order is left open."""
    clause = re.search(r"(?is)\bORDER\s+BY\b([^{}]*?)(\bVALUES\b|$)", query)
    if clause is None:
        return [0] * len(expected.bindings)
    names = re.findall(r"[?$](\w+)", clause[1])
    if not set(names) <= set(expected.variables):
        return list(range(len(expected.bindings)))
    keys = [[term and (term.kind == "blank" or by_value(term)) for term in map(binding.get, names)]
            for binding in expected.bindings]
    return [keys.index(key) for key in keys]


def compare(found: Answer, expected: Answer, query: str) -> Optional[str]:
    """How the answers differ, if they do. After REDUCED, a solution may come fewer times."""
    if isinstance(found, bool) or isinstance(expected, bool):
        return None if found == expected else f"{found} instead of {expected}"
    if sorted(found.variables) != sorted(expected.variables):
        return f"variables {found.variables} instead of {expected.variables}"
    ours, theirs = found.rows(), expected.rows()
    if re.search(r"(?i)\bSELECT\s+REDUCED\b", query):
        return difference(list(set(ours)), list(set(theirs)))
    if problem := difference(ours, theirs):
        return f"for {sorted(found.variables)}\n{problem}"
    places = [literal(str(rank)) for rank in ranks(expected, query)]
    problem = difference([(place, *row) for place, row in zip(places, ours)],
                         [(place, *row) for place, row in zip(places, theirs)])
    return problem and f"in another order\n{problem}"
