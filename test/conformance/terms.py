"""RDF terms exactly as written, and the comparison of rows of them up to blank node renaming."""

import re
from collections import Counter
from typing import Iterable, NamedTuple, Optional, Sequence

import rdflib

rdflib.NORMALIZE_LITERALS = False

XSD = "http://www.w3.org/2001/XMLSchema#"


class Term(NamedTuple):
    kind: str  # iri, blank or literal
    text: str
    datatype: str = ""
    language: str = ""

    def __repr__(self) -> str:
        if self.kind != "literal":
            return f"<{self.text}>" if self.kind == "iri" else f"_:{self.text}"
        suffix = f"^^{self.datatype.replace(XSD, 'xsd:')}" if self.datatype else ""
        return repr(self.text) + (f"@{self.language}" if self.language else suffix)


Row = tuple[Optional[Term], ...]


def literal(text: str, datatype: Optional[str] = None, language: Optional[str] = None) -> Term:
    """As RDF 1.1 has it, "a" is "a"^^xsd:string, and the case of a language tag means nothing."""
    is_implied = not datatype or str(datatype) == XSD + "string"
    return Term("literal", text, "" if is_implied else str(datatype), (language or "").lower())


def from_rdflib(node: object) -> Term:
    if isinstance(node, rdflib.Literal):
        return literal(str(node), node.datatype, node.language)
    return Term("blank" if isinstance(node, rdflib.BNode) else "iri", str(node))


# rdflib's own reader of N-Triples mangles some escapes, and refuses some valid IRIs and labels.
TERM = re.compile(r"""[ \t]*(?: <(?P<iri>[^>]*)> | _:(?P<blank>[^ \t<"]*[^ \t<".])
                      | "(?P<text>(?:[^"\\]|\\.)*)"
                        (?: @(?P<language>[-\w]+) | \^\^<(?P<datatype>[^>]*)> )? )""", re.VERBOSE)
ESCAPES = dict(zip("tbnrf\"'\\", "\t\b\n\r\f\"'\\"))


def unescape(text: str) -> str:
    return re.sub(r"\\(u[0-9A-Fa-f]{4}|U[0-9A-Fa-f]{8}|.)",
                  lambda found: ESCAPES.get(found[1]) or chr(int(found[1][1:], 16)), text)


def matched_term(found: re.Match[str]) -> Term:
    if found["iri"] is not None:
        return Term("iri", unescape(found["iri"]))
    if found["blank"] is not None:
        return Term("blank", found["blank"])
    return literal(unescape(found["text"]), unescape(found["datatype"] or ""), found["language"])


def read_quads(text: str) -> list[Row]:
    """N-Triples or N-Quads. The default graph is None."""
    quads: list[Row] = []
    for line in re.split(r"[\r\n]+", text):
        terms: list[Optional[Term]] = []
        at = 0
        while found := TERM.match(line, at):
            terms.append(matched_term(found))
            at = found.end()
        rest = line[at:].partition("#")[0].strip()
        if terms or rest:
            if len(terms) not in (3, 4) or rest != ".":
                raise ValueError(f"not N-Quads: {line}")
            quads.append((*terms, None)[:4])
    return quads


Colours = dict[Term, int]


def shape(row: Row, colours: Colours) -> tuple[object, ...]:
    return tuple(term and colours.get(term, term) for term in row)


def refine(rows: Sequence[Row], colours: Colours) -> Colours:
    """Colours each blank node by the rows around it, until that tells no more of them apart."""
    while True:
        around: dict[Term, list[int]] = {blank: [] for blank in colours}
        for row in rows:
            for place, term in enumerate(row):
                if term is not None and term in colours:
                    around[term].append(hash((place, shape(row, colours))))
        refined = {blank: hash((colours[blank], *sorted(around[blank]))) for blank in colours}
        if len(set(refined.values())) == len(set(colours.values())):
            return refined
        colours = refined


def match(left: Sequence[Row], ours: Colours, right: Sequence[Row], theirs: Colours) -> bool:
    ours, theirs = refine(left, ours), refine(right, theirs)
    if Counter(shape(row, ours) for row in left) != Counter(shape(row, theirs) for row in right):
        return False
    sizes = Counter(ours.values())
    chosen = next((blank for blank in ours if sizes[ours[blank]] > 1), None)
    if chosen is None:
        return True
    apart = hash((ours[chosen], "apart"))
    return any(match(left, {**ours, chosen: apart}, right, {**theirs, blank: apart})
               for blank in theirs if theirs[blank] == ours[chosen])


def uncoloured(rows: Iterable[Row]) -> Colours:
    return {term: 0 for row in rows for term in row if term and term.kind == "blank"}


def difference(found: Sequence[Row], expected: Sequence[Row]) -> Optional[str]:
    """None if the two are the same multiset, once blank nodes are renamed one to one."""
    if match(found, uncoloured(found), expected, uncoloured(expected)):
        return None
    ours, theirs = (Counter(shape(row, uncoloured([row])) for row in rows)
                    for rows in (found, expected))
    lines = [f"{title} {row}" for title, rows in (("extra", ours - theirs),
                                                  ("missing", theirs - ours))
             for row in list(rows.elements())[:5]]
    return "\n".join(lines) or "the blank nodes are connected differently"
