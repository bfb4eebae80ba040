"""Every benchmark, each as a ratio to a baseline in the same run: `python run.py benchmark`.

Name parts to run only those: solver, scale, start, class, memory, notebooks, panels, site.
"""

import os
import platform
import sys
from collections.abc import Callable, Iterator

from . import classes, panels, solver
from .timing import Line

PARTS: dict[str, Callable[[], Iterator[Line]]] = {
    "solver": solver.against_a_loop,
    "scale": solver.scaling,
    "start": solver.start_up,
    "class": classes.set_and_grade,
    "memory": panels.memory_after_many_moves,
    "notebooks": panels.run_all,
    "panels": panels.drags,
    "site": panels.recorded_drags,
}


def main(names: list[str]) -> None:
    if not set(names) <= set(PARTS):
        sys.exit(__doc__)
    print(f"Python {platform.python_version()}, {platform.machine()}, {os.cpu_count()} cores\n")
    print("| What | Ours | Baseline | Ratio | Target | Met |\n|---|---|---|---|---|---|")
    for name in names or PARTS:
        for line in PARTS[name]():
            met = "" if line.met is None else "yes" if line.met else "**no**"
            print(f"| {' | '.join(line[:5])} | {met} |", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
