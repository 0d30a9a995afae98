"""Times two ways of doing the same work, in turns, and states the result against a target."""

import statistics
import time
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass
from typing import Callable

from .server import Rows, Session

ROUNDS = 15


@dataclass(frozen=True)
class Target:
    limit: float
    is_speedup: bool = False

    def __str__(self) -> str:
        return f"≥ {self.limit:g}× faster" if self.is_speedup else f"≤ {self.limit:g}×"


@dataclass(frozen=True)
class Figure:
    """A line of the report. `is_met` is None where there is no target."""
    work: str
    ours: str
    other: str = ""
    ratio: str = ""
    target: str = ""
    is_met: bool | None = None


@dataclass(frozen=True)
class Side:
    """`work` is timed. `before` and `answer` are not; with no `answer`, work's result is that."""
    work: Callable[[], object]
    before: Callable[[], object] = lambda: None
    answer: Callable[[], object] | None = None


class WrongAnswer(Exception):
    pass


def duration(seconds: float) -> str:
    for unit, size in (("s", 1.0), ("ms", 1e-3)):
        if seconds >= size:
            return f"{seconds / size:.3g} {unit}"
    return f"{seconds * 1e6:.3g} µs"


def seconds_of(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def require_same(work: str, ours: object, other: object) -> None:
    if ours != other or not ours:
        raise WrongAnswer(f"{work}: {ours!r:.300} against {other!r:.300}")


def run_side(side: Side) -> tuple[float, object]:
    side.before()
    start = time.perf_counter()
    result = side.work()
    seconds = time.perf_counter() - start
    return seconds, side.answer() if side.answer else result


def ratio_figure(work: str, ours: list[float], other: list[float], target: Target | None) -> Figure:
    """The ratio is the median of the rounds' own ratios, so a slow spell affects both sides."""
    ratio = statistics.median(a / b for a, b in zip(ours, other))
    times = duration(statistics.median(ours)), duration(statistics.median(other))
    if target is None:
        return Figure(work, *times, f"{ratio:.2f}×")
    if target.is_speedup:
        return Figure(work, *times, f"{1 / ratio:.1f}× faster", str(target),
                      1 / ratio >= target.limit)
    return Figure(work, *times, f"{ratio:.2f}×", str(target), ratio <= target.limit)


def compare(work: str, ours: Side, other: Side, target: Target | None, rounds: int = ROUNDS,
            warm_up: int = 1, operations: int = 1) -> Figure:
    """Every round checks that the answers agree. `operations` is how many one `work` does."""
    sides = (ours, other)
    times: tuple[list[float], list[float]] = ([], [])
    for number in range(-warm_up, rounds):
        answers = {}
        for index in (0, 1) if number % 2 else (1, 0):
            seconds, answers[index] = run_side(sides[index])
            if number >= 0:
                times[index].append(seconds / operations)
        require_same(work, answers[0], answers[1])
    return ratio_figure(work, *times, target)


def query(session: Session, text: str) -> Side:
    """An unprepared statement. It must give its rows in a fixed order."""
    def work() -> Rows:
        return session.run(text)
    return Side(work)


def peak_megabytes(session: Session, work: Callable[[], object]) -> float:
    """The most private memory that the backend has during the work, sampled every 5 ms."""
    peak = 0.0
    with ThreadPoolExecutor(1) as pool:
        running = pool.submit(work)
        while wait([running], timeout=0.005).not_done:
            peak = max(peak, session.private_megabytes())
        running.result()
    return max(peak, session.private_megabytes())
