"""Turns the comparisons of layouts into the tables, verdicts and chart of docs/layouts.md."""

import math
import statistics
from dataclasses import dataclass

from .measure import Figure, duration, ratio_figure

CLAIMS = {
    "roStore": "A table for each top property is faster than a table for each property",
    "UFO": "Tables of endurants and perdurants are faster than one table of triples",
    "OntoDB": "A row for each instance is faster than any layout of triples"}
NOISE = 1.1


@dataclass(frozen=True)
class Comparison:
    """The seconds of each round, by side. The paper claims that the first side is the fastest."""
    claim: str
    work: str
    rounds: dict[str, list[float]]

    def seconds(self, side: str) -> float:
        return statistics.median(self.rounds[side])

    def contenders(self) -> tuple[str, str]:
        claimed, *others = self.rounds
        return claimed, min(others, key=self.seconds)

    def speedup(self) -> float:
        claimed, rival = (self.rounds[side] for side in self.contenders())
        return statistics.median(b / a for a, b in zip(claimed, rival))

    def figure(self) -> Figure:
        claimed, rival = self.contenders()
        return ratio_figure(f"{self.work}: {claimed} against {rival}", self.rounds[claimed],
                            self.rounds[rival], None)


comparisons: list[Comparison] = []  # of this run


def verdict(rows: list[Comparison]) -> str:
    faster = sum(row.speedup() >= NOISE for row in rows)
    slower = sum(row.speedup() <= 1 / NOISE for row in rows)
    outcome = ("holds" if faster == len(rows) else "does not hold here" if faster <= slower
               else "holds only in part")
    return (f"**The claim {outcome}**: of {len(rows)} cases, {faster} are at least 10% faster"
            f" and {slower} at least 10% slower.")


def tables() -> list[str]:
    lines = []
    for claim, statement in CLAIMS.items():
        rows = [row for row in comparisons if row.claim == claim]
        if not rows:
            continue
        sides = list(rows[0].rounds)
        lines += ["", f"{claim}: {statement[0].lower()}{statement[1:]}. {verdict(rows)}", "",
                  f"| Query | {' | '.join(sides)} | Speed-up of the first |",
                  "|---" * (len(sides) + 2) + "|"]
        lines += [f"| {row.work} | {' | '.join(duration(row.seconds(side)) for side in sides)}"
                  f" | {row.speedup():.2f}× |" for row in rows]
    return lines


def chart() -> str:
    """A bar for each comparison, from 1× to its speed-up, on a logarithmic scale."""
    logarithms = [math.log2(row.speedup()) for row in comparisons]
    least, most = math.floor(min(-1, *logarithms)), math.ceil(max(1, *logarithms))
    height = 18 * len(comparisons) + 50

    def x(logarithm: float) -> int:
        return round(400 + 300 * (logarithm - least) / (most - least))

    shapes = [f'<rect width="760" height="{height}" fill="white"/>']
    for tick in range(least, most + 1):
        shapes += [f'<path d="M{x(tick)} 24V{height - 20}" stroke="{"#ddd" if tick else "#000"}"/>',
                   f'<text x="{x(tick)}" y="18" text-anchor="middle">{2.0 ** tick:g}×</text>']
    for number, (row, logarithm) in enumerate(zip(comparisons, logarithms)):
        y = 30 + 18 * number
        left, right = sorted((x(0), x(logarithm)))
        shapes += [f'<text x="390" y="{y + 10}" text-anchor="end">{row.figure().work}</text>',
                   f'<rect x="{left}" y="{y}" width="{max(right - left, 1)}" height="12"'
                   f' fill="{"#0072b2" if logarithm > 0 else "#d55e00"}"/>',
                   f'<text x="{right + 4}" y="{y + 10}">{row.speedup():.2f}×</text>']
    return "\n".join([f'<svg xmlns="http://www.w3.org/2000/svg" width="760" height="{height}"'
                      ' font-family="sans-serif" font-size="11">', *shapes, "</svg>", ""])
