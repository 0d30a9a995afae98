"""LUBM-1 has its published answers, and the same rows, under every layout."""

import csv
import lzma
from collections import Counter

from test_layouts import LAYOUTS, set_layout


def test_lubm_under_every_layout(db, test_data):
    lubm = test_data / "lubm"
    with (lubm / "answers.tsv").open() as file:
        counts = {row["query"]: int(row["lubm-1"]) for row in csv.DictReader(file, delimiter="\t")}

    def answers():
        return {name: Counter(db.sql(
            f"SELECT sparql($q${(lubm / 'queries' / f'{name}.rq').read_text()}$q$)"))
            for name in counts}

    # LUBM is not built on UFO. These roots put its individuals in all four partitions.
    set_layout(db, "ufo_binary")
    namespace = "http://www.lehigh.edu/~zhp2/2004/0401/univ-bench.owl#"
    for root, kind in ("Person", "endurant"), ("Work", "perdurant"), ("Employee", "perdurant"):
        db.sql("SELECT ontodb.add_layout_root(%s, %s)", namespace + root, kind)
    db.sql("SELECT ontodb.load(%s::bytea, 'rdfxml')", (lubm / "univ-bench.owl").read_bytes())
    db.sql("SELECT ontodb.load(%b::bytea, 'ntriples')",
           lzma.decompress((lubm / "lubm-1.nt.xz").read_bytes()))
    assert db.sql("SELECT count(DISTINCT kind) FROM ontodb.layout_tables") == [(4,)]

    first = answers()
    assert {name: rows.total() for name, rows in first.items()} == counts
    for layout in LAYOUTS[:-1]:
        set_layout(db, layout)
        assert [name for name, rows in answers().items() if rows != first[name]] == [], layout
