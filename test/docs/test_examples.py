"""Runs the examples of README.md and of every page under docs/.

Each page gets a new database, in which its code blocks run in order, on one connection:

    ```sql      is given to psql as it stands
    ```ontoql   is the text of one ontoql() call
    ```result   is what psql prints for the block just above it, errors included

A block without a result must succeed. Blocks of any other language are not run.
"""

import os
import re
import subprocess
from pathlib import Path

import pytest

TOP = Path(__file__).resolve().parents[2]
BLOCK = re.compile(r"^```(\w*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
SEPARATOR = "-- end of example --"


def examples(page):
    """A list of (line number, input for psql, result or None)."""
    text = page.read_text(encoding="utf-8")
    found = []
    previous = None
    for block in BLOCK.finditer(text):
        language, code = block.groups()
        line = text.count("\n", 0, block.start()) + 1
        if language == "result":
            assert previous in ("sql", "ontoql"), f"{page.name}:{line}: a result without an example"
            found[-1] = (*found[-1][:2], code)
        elif language == "sql":
            found.append((line, code, None))
        elif language == "ontoql":
            found.append((line, f"SELECT ontoql($example${code.rstrip()}$example$);\n", None))
        previous = language
    return found


def psql_outputs(database, inputs):
    script = "".join(f"{code}\\echo {SEPARATOR}\n" for code in inputs)
    done = subprocess.run(
        ["psql", "-Xq", "-P", "footer=off", "-v", "SHOW_CONTEXT=errors", database],
        input=script, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, encoding="utf-8",
        env={**os.environ, "PGCLIENTENCODING": "UTF8"})
    assert done.returncode == 0, done.stdout
    return done.stdout.split(f"{SEPARATOR}\n")[:-1]


def trimmed(output):
    return "\n".join(line.rstrip() for line in output.rstrip().splitlines())


PAGES = [page for page in [TOP / "README.md", *sorted(TOP.glob("docs/*.md"))] if examples(page)]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_examples_print_what_the_page_shows(page, db, database):
    found = examples(page)
    inputs = [code for _, code, _ in found]
    if inputs[0].startswith("CREATE EXTENSION ontodb"):
        db.sql("DROP EXTENSION ontodb")
    for (line, _, result), output in zip(found, psql_outputs(database, inputs), strict=True):
        place = f"{page.name}:{line} printed:\n{output}"
        if result is None:
            assert not re.search(r"^ERROR:", output, re.MULTILINE), place
        else:
            assert trimmed(output) == trimmed(result), place


def test_the_readme_lists_every_page():
    linked = set(re.findall(r"\]\(docs/([\w-]+\.md)\)", (TOP / "README.md").read_text("utf-8")))
    assert linked == {page.name for page in TOP.glob("docs/*.md")}
