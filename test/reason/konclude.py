"""Runs Konclude, the oracle, and reads its answers, which are in OWL/XML."""

import contextlib
import subprocess
from xml.etree import ElementTree

OWL = "{http://www.w3.org/2002/07/owl#}"


def execute(arguments):
    """Its threads sometimes deadlock, so it is given longer and longer until it ends."""
    for seconds in 10, 30:
        with contextlib.suppress(subprocess.TimeoutExpired):
            return subprocess.check_output(arguments, text=True, timeout=seconds)
    return subprocess.check_output(arguments, text=True, timeout=300)


def run(command, document):
    """The axioms that it infers, each as its name and IRIs. None if it finds no model."""
    output = document.with_suffix(f".{command}.xml")
    log = execute(["Konclude", command, "-w", "2", "-i", document, "-o", output])
    if "inconsistent" in log:
        return None
    assert "{error}" not in log, log
    return [(axiom.tag.removeprefix(OWL), [part.get("IRI") for part in axiom])
            for axiom in ElementTree.parse(output).getroot()]


def links(document):
    axioms = run("classification", document)
    return axioms and (
        {tuple(iris) for kind, iris in axioms if kind == "SubClassOf"}
        | {(a, b) for kind, iris in axioms if kind == "EquivalentClasses"
           for a in iris for b in iris})


def class_assertions(document):
    return {(iris[1], iris[0]) for kind, iris in run("realization", document)
            if kind == "ClassAssertion"}
