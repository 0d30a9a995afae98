"""Runs benchmark topics and prints their figures as a Markdown table. See `make bench`."""

import argparse
import os
import re
from pathlib import Path
from typing import Callable, Iterator

from . import (bulk, catalog_size, importing, integration, layouts, layouts_page, lifecycle,
               lookups, lubm, one_class, root)
from . import reasoning
from .measure import Figure
from .server import Session

TOPICS: dict[str, Callable[[], Iterator[Figure]]] = {
    "one_class": one_class.figures,
    "lookups": lookups.figures,
    "root": root.figures,
    "catalog_size": catalog_size.figures,
    "lifecycle": lifecycle.figures,
    "bulk": bulk.figures,
    "import": importing.figures,
    "integration": integration.figures,
    "reasoning": reasoning.figures,
}
# These have a table of their own, and run only when named.
SEPARATE_TOPICS: dict[str, Callable[[], Iterator[Figure]]] = {
    "lubm": lubm.figures,
    "layouts": layouts.figures,
}
EVERY_TOPIC = TOPICS | SEPARATE_TOPICS
VERDICTS = {True: "met", False: "**missed**", None: ""}
WIDTHS = (66, 8, 8, 12, 12, 10)


def table_row(*cells: str) -> str:
    return f"| {' | '.join(cell.ljust(width) for cell, width in zip(cells, WIDTHS))} |"


def machine() -> str:
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    gigabytes = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") / 2**30
    with Session("postgres") as session:
        [(version,)] = session.run("SELECT split_part(current_setting('server_version'), ' ', 1)")
    return (f"PostgreSQL {version}, {os.cpu_count()} cores of {model[1] if model else 'a CPU'},"
            f" {gigabytes:.0f} GB of memory. Load average at the start: {os.getloadavg()[0]:.1f}.")


def report(topics: list[str]) -> Iterator[str]:
    yield machine()
    yield ""
    yield table_row("Work", "ontodb", "Other", "Ratio", "Target", "")
    yield table_row(*("-" * width for width in WIDTHS))
    verdicts = []
    for topic in topics:
        for figure in EVERY_TOPIC[topic]():
            verdicts.append(figure.is_met)
            yield table_row(figure.work, figure.ours, figure.other, figure.ratio, figure.target,
                            VERDICTS[figure.is_met])
    yield ""
    yield f"Targets met: {verdicts.count(True)}. Missed: {verdicts.count(False)}."


def write_figures(page: Path, topics: list[str], lines: list[str]) -> None:
    name = f"{topics[0]} figures" if topics[0] in SEPARATE_TOPICS else "figures"
    start, end = f"<!-- {name} -->\n", f"<!-- end of {name} -->\n"
    before, rest = page.read_text().split(start)
    page.write_text(before + start + "\n".join(lines) + "\n" + end + rest.split(end)[1])


def main() -> None:
    parser = argparse.ArgumentParser(prog="bench", description=__doc__)
    parser.add_argument("topics", nargs="*", help=f"any of {', '.join(EVERY_TOPIC)}",
                        default=list(TOPICS))
    parser.add_argument("--write", type=Path, metavar="PAGE", help="put the figures in this page")
    arguments = parser.parse_args()
    for topic in set(arguments.topics) - set(EVERY_TOPIC):
        parser.error(f"there is no topic {topic}; choose from {', '.join(EVERY_TOPIC)}")
    lines = []
    for line in report(arguments.topics):
        print(line, flush=True)
        lines.append(line)
    if arguments.write and arguments.topics == ["layouts"]:
        lines[1:] = layouts_page.tables()
        arguments.write.with_suffix(".svg").write_text(layouts_page.chart())
    if arguments.write:
        write_figures(arguments.write, arguments.topics, lines)


main()
