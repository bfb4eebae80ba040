"""Timing a piece of work, and one line of the results."""

import statistics
import time
from collections.abc import Callable
from typing import NamedTuple


class Line(NamedTuple):
    what: str
    ours: str
    baseline: str
    ratio: str
    target: str
    met: bool | None  # None where there is no target


def seconds(work: Callable[[], object], repeats: int = 5) -> float:
    """The median of `repeats` runs, after one to warm up."""
    work()
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def shown(duration: float) -> str:
    scale, unit = next(
        x for x in ((1, "s"), (1e3, "ms"), (1e6, "µs")) if duration * x[0] >= 1 or x[0] == 1e6
    )
    return f"{duration * scale:.3g} {unit}"


def quicker(what: str, ours: float, baseline: float, times: float) -> Line:
    ratio = baseline / ours
    return Line(
        what, shown(ours), shown(baseline), f"{ratio:.1f}× quicker", f"{times:g}×", ratio >= times
    )


def within(what: str, ours: float, baseline: float, times: float) -> Line:
    ratio = ours / baseline
    return Line(
        what,
        shown(ours),
        shown(baseline),
        f"{ratio:.2f}× as long",
        f"at most {times:g}×",
        ratio <= times,
    )
