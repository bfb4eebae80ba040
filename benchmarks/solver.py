"""The library against a scalar loop, against itself at a tenth of the size, and at start-up."""

import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

import insulation_lib as ins

from . import loop
from .timing import Line, quicker, seconds, within

WOOL = ins.Material(
    "wool", loop.TEMPERATURES.tolist(), [loop.conductivity(t) for t in loop.TEMPERATURES]
)
SAMPLE = 300  # of the cases, which the baseline solves too; its time for one is the same for any


def pipes(count: int) -> np.ndarray:
    """Rows of diameter, thickness, fluid, ambient and wind."""
    low, high = [0.02, 0.02, 80, 0, 0], [0.5, 0.15, 400, 35, 8]
    return np.random.default_rng(0).uniform(low, high, (count, 5)).T.copy()


def solve(diameter: Any, thickness: Any, fluid: Any, ambient: Any, wind: Any) -> Any:
    """Building the records is timed too."""
    case = (ins.Pipe(diameter), [ins.Layer(thickness, WOOL)], fluid, ins.Air(ambient, wind))
    return ins.solve(*case, emissivity=loop.EMISSIVITY).heat_flow


def against_a_loop() -> Iterator[Line]:
    cases = pipes(100_000)
    few = cases[:, :SAMPLE].T.tolist()
    # The baseline's ideal-gas heat capacity accounts for the difference.
    assert np.allclose(solve(*cases)[:SAMPLE], [loop.solve(*x)[0] for x in few], rtol=2e-4)
    each = seconds(lambda: [loop.solve(*x) for x in few]) / SAMPLE
    yield quicker(
        "100 000 pipes in one `solve`, each", seconds(lambda: solve(*cases)) / 1e5, each, 100
    )
    yield within("One scalar `solve`", seconds(lambda: [solve(*x) for x in few]) / SAMPLE, each, 3)

    diameter, _, fluid, ambient, wind = cases[:, :10_000]

    def size() -> Any:
        case = (ins.Pipe(diameter), WOOL, fluid, ins.Air(ambient, wind))
        return ins.required_thickness(
            *case, emissivity=loop.EMISSIVITY, max_surface_temperature=50
        ).thickness

    def size_in_a_loop() -> list[float]:
        return [loop.size(d, t, a, v, 50) for d, _, t, a, v in few]

    assert np.allclose(size()[:SAMPLE], size_in_a_loop(), rtol=2e-3)
    ours, theirs = seconds(size) / 1e4, seconds(size_in_a_loop, 3) / SAMPLE
    yield quicker("10 000 pipes in one `required_thickness`, each", ours, theirs, 100)


# In a fresh process: the seconds that the work takes, the peak memory, and what the work added.
_MEASURE = """
import resource, time
def peak(): return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if {mac} else 1024)
{prepare}
before, start = peak(), time.perf_counter()
{work}
print(time.perf_counter() - start, peak(), peak() - before)
"""


def _measure(prepare: str, work: str) -> list[float]:
    program = _MEASURE.format(prepare=prepare, work=work, mac=sys.platform == "darwin")
    # Through a small launcher, since a child starts with its parent's peak memory.
    launcher = (
        f"import subprocess, sys; subprocess.run([sys.executable, '-c', {program!r}], check=True)"
    )
    runs = [subprocess.check_output([sys.executable, "-c", launcher]).split() for _ in range(3)]
    return np.median(np.array(runs, dtype=float), axis=0).tolist()


def _growth(what: str, large: list[float], small: list[float]) -> Iterator[Line]:
    yield within(f"{what}: time", large[0], small[0], 12)
    ratio, sizes = large[2] / small[2], [f"{x[2] / 1e6:.0f} MB" for x in (large, small)]
    yield Line(
        f"{what}: memory added",
        sizes[0],
        sizes[1],
        f"{ratio:.1f}× as much",
        "at most 12×",
        ratio <= 12,
    )


def scaling() -> Iterator[Line]:
    if sys.platform == "win32":
        print(
            "The scaling benchmark needs the resource module, which Windows lacks.", file=sys.stderr
        )
        return
    start = "from benchmarks.solver import *; solve(*pipes(9))"
    large, small = (_measure(start, f"solve(*pipes({n}))") for n in (10**6, 10**5))
    yield from _growth("A million pipes, against a tenth", large, small)
    yield Line(
        "A million pipes: whole process",
        f"{large[1] / 1e6:.0f} MB",
        "",
        "",
        "under 500 MB",
        large[1] < 5e8,
    )

    with tempfile.TemporaryDirectory() as folder:
        runs = []
        for count in (10**5, 10**4):
            path = Path(folder, "lines.csv")
            rows = [
                f"{n:06},{1000 * d:.1f},{round(1000 * e) if n % 2 else ''},"
                f"{t:.1f},{a:.1f},{v:.1f},rock wool,50"
                for n, (d, e, t, a, v) in enumerate(pipes(count).T)
            ]
            path.write_text(
                "\n".join(
                    ["tag,OD,thickness,fluid temp,ambient,wind,material,max surface temp", *rows]
                )
            )
            start = (
                "from insulation_lib.files import *; solve_lines(data_path('examples/line_list'))"
            )
            runs.append(
                _measure(start, f"solve_lines({str(path)!r}, {str(Path(folder, 'out.csv'))!r})")
            )
        yield from _growth("A line list of 100 000 rows, half to size, against a tenth", *runs)


def start_up() -> Iterator[Line]:
    first = (
        "import insulation_lib as ins; ins.solve(ins.Pipe.nominal(4), "
        "[ins.Layer(0.05, 'rock wool')], 180, ins.Air(25), emissivity=0.1)"
    )

    def cold(program: str) -> float:
        return seconds(lambda: subprocess.run([sys.executable, "-c", program], check=True), 9)

    ours, theirs = cold(first), cold("import numpy, scipy.optimize")
    yield within("Import and a first `solve`", ours, theirs, 1.5)
