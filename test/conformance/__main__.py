"""Runs the suites against the cluster that the PG* variables name, and prints passed/total."""

import argparse
import logging
import os
import re
import sys
import tarfile
import tempfile
import textwrap
from contextlib import contextmanager
from fnmatch import fnmatchcase
from functools import cache
from pathlib import Path
from typing import Callable, Iterator, NamedTuple, Optional

import psycopg

from .checks import Store, check_query, check_rdf_syntax, check_sparql_syntax, check_update
from .manifests import BASE, Document, Test, read_tests

KNOWN_FAILURES = Path(__file__).with_name("known-failures.txt")
LAYOUTS = ["hierarchy", "binary", "vertical", "ufo", "ufo_property", "ufo_binary"]
SLICE = ["triple-match", "optional", "graph", "negation", "property-path", "delete-insert", "move"]


class Suite(NamedTuple):
    title: str
    manifests: list[str]
    kinds: str  # a regular expression for the types of its tests
    check: Callable[[Store, Test], Optional[str]]
    entailment: str = "none"
    regime: Optional[str] = None  # the tests are those marked with it


SPARQL_10 = ["sparql/sparql10/manifest.ttl", "sparql/sparql10/extended-manifest-evaluation.ttl"]
QUERY, UPDATE, RESULTS = (f"sparql/sparql11/manifest-sparql11-{part}.ttl"
                          for part in ("query", "update", "results"))
ENTAILMENT = ["sparql/sparql11/entailment/manifest.ttl"]
SUITES = [
    Suite("SPARQL 1.0 syntax", SPARQL_10, "Syntax", check_sparql_syntax),
    Suite("SPARQL 1.1 syntax", [QUERY, UPDATE, "sparql/sparql11/syntax-fed/manifest.ttl"],
          "Syntax", check_sparql_syntax),
    Suite("SPARQL 1.0 query evaluation", SPARQL_10, "QueryEvaluation", check_query),
    Suite("SPARQL 1.1 query evaluation", [QUERY], "QueryEvaluation", check_query),
    Suite("SPARQL 1.1 update", [UPDATE], "UpdateEvaluation", check_update),
    Suite("SPARQL 1.1 result formats", [RESULTS], "", check_query),
    Suite("Entailment, RDFS", ENTAILMENT, "", check_query, "rdfs", "RDFS"),
    Suite("Entailment, OWL Direct", ENTAILMENT, "", check_query, "owl", "OWL-Direct"),
    *(Suite(title, [f"rdf/rdf11/rdf-{folder}/manifest.ttl"], "", check_rdf_syntax)
      for title, folder in [("Turtle", "turtle"), ("TriG", "trig"), ("N-Triples", "n-triples"),
                            ("N-Quads", "n-quads"), ("RDF/XML", "xml")]),
]


@cache
def tests_in(root: Path, manifest: str) -> list[Test]:
    return list(read_tests(Document(root, BASE + manifest)))


def chosen_tests(root: Path, suite: Suite, patterns: list[str]) -> list[Test]:
    return [test for manifest in suite.manifests for test in tests_in(root, manifest)
            if re.search(suite.kinds, test.kind)
            and (suite.regime is None or suite.regime in test.regimes)
            and any(fnmatchcase(f"/{test.name}/", f"*/{pattern}/*") for pattern in patterns)]


def known_failures() -> set[str]:
    return {line.strip() for line in KNOWN_FAILURES.read_text().splitlines()
            if line.strip() and not line.startswith("#")}


@contextmanager
def new_store(layout: Optional[str]) -> Iterator[Store]:
    name = f"ontodb_conformance_{os.getpid()}"
    with psycopg.connect(autocommit=True) as administrator:
        administrator.execute(f"CREATE DATABASE {name}")
        try:
            with psycopg.connect(dbname=name, autocommit=True, prepare_threshold=None) as store:
                store.execute("CREATE EXTENSION ontodb")
                store.execute("SET statement_timeout = '60s'")
                if layout:
                    store.execute("SELECT ontodb.set_layout(%s)", [layout])
                yield Store(store)
        finally:
            administrator.execute(f"DROP DATABASE {name} WITH (FORCE)")


def run_test(store: Store, suite: Suite, test: Test) -> Optional[str]:
    try:
        with store.connection.transaction(force_rollback=True):
            store.texts("SELECT set_config('ontodb.entailment', %s, true)", suite.entailment)
            return suite.check(store, test)
    except psycopg.Error as error:
        if store.connection.broken:
            sys.exit(f"the connection was lost in {test.name}")
        return f"{error.sqlstate}: {error.diag.message_primary or error}"
    except (ValueError, SyntaxError) as error:
        return f"unreadable: {error}"


def run(root: Path, store: Store, patterns: list[str]) -> bool:
    """Whether the tests that fail are exactly those that are known to."""
    known = known_failures()
    outcomes: dict[str, Optional[str]] = {}
    for suite in SUITES:
        problems = [(test.name, run_test(store, suite, test))
                    for test in chosen_tests(root, suite, patterns or ["*"])]
        for name, problem in problems:
            if problem and (patterns or name not in known):
                print(f"{'known' if name in known else 'FAILED'} {name}")
                print(textwrap.indent(problem, "    "))
            outcomes[name] = outcomes.get(name) or problem
        if problems:
            passed = sum(problem is None for _, problem in problems)
            print(f"{suite.title:30}{passed:4}/{len(problems)}", flush=True)
    for allowance, count in (+store.allowances).items():
        print(f"{count} of these {allowance}")
    failed = {name for name, problem in outcomes.items() if problem}
    stale = (known & outcomes.keys() if patterns else known) - failed
    for name in sorted(stale):
        print(f"{name} does not fail: take it out of {KNOWN_FAILURES.name}")
    if not outcomes:
        print("no test has that name")
    return bool(outcomes) and failed <= known and not stale


def main() -> int:
    parser = argparse.ArgumentParser(prog="conformance", description=__doc__)
    parser.add_argument("--layout", choices=LAYOUTS, help="run under this layout alone")
    parser.add_argument("--quick", action="store_true",
                        help="run only a slice under the layouts other than the default")
    parser.add_argument("names", nargs="*", help="tests or their folders; * matches anything")
    options = parser.parse_args()
    if not os.environ.get("ONTODB_TEST_DATA"):
        print("conformance: skipped, because ONTODB_TEST_DATA is not set")
        return 0
    logging.getLogger("rdflib").setLevel(logging.CRITICAL)  # it complains of ill-typed literals
    archive = Path(os.environ["ONTODB_TEST_DATA"], "w3c", "rdf-tests.tar.xz")
    with tempfile.TemporaryDirectory() as folder:
        with tarfile.open(archive) as files:
            files.extractall(folder)
        passed = True
        for layout in [options.layout] if options.layout else LAYOUTS:
            print(f"Layout {layout}")
            is_default = layout == LAYOUTS[0]
            names = options.names or (SLICE if options.quick and not is_default else [])
            with new_store(None if is_default else layout) as store:
                passed &= run(Path(folder, "rdf-tests"), store, names)
        return 0 if passed else 1


if __name__ == "__main__":
    sys.exit(main())
