"""One result, drawn: its temperature profile and its cross-section."""

from collections.abc import Sequence
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.cbook import normalize_kwargs
from matplotlib.collections import PolyCollection
from matplotlib.lines import Line2D

from ..language import tr
from ..physics.inputs import InputError
from ..physics.pipes import Pipe
from ..physics.result import Result, body_of
from ..physics.shapes import Body, Flat, Sphere
from .plots import COLOURS, degrees

_ANGLES = np.linspace(0, 2 * np.pi, 72)
_CIRCLE = np.column_stack([np.cos(_ANGLES), np.sin(_ANGLES)])
_SQUARE = np.array([(-1.0, -1), (1, -1), (1, 1), (-1, 1), (-1, -1)])


def profile(ax: Axes, result: Result, **line: Any) -> None:
    """Plot one pipe's temperature against radius in mm. `line` goes to `ax.plot`.

    Other shapes are plotted against the distance from the inside, with a line for each face.

    >>> from matplotlib.figure import Figure
    >>> ax = Figure().subplots()
    >>> import insulation_lib as ins
    >>> result = ins.solve(ins.Pipe(0.1), [ins.Layer(0.05, 0.04)], 180, ins.Air(25), emissivity=0.1)
    >>> profile(ax, result, color="black")
    >>> round(ax.lines[0].get_ydata()[0])
    180
    """
    faces = result.faces
    for (name, face), style in zip(faces.items(), ("-", "-.", ":"), strict=False):
        positions = _fine_positions(face, 30)
        marks: dict[str, Any] = {"ls": style, "label": name} if len(faces) > 1 else {}
        marks |= normalize_kwargs(line, Line2D)
        ax.plot(abscissa(face, positions), face.temperature_at(positions), **marks)
    label = tr("Radius (mm)") if isinstance(body_of(result), Pipe) else tr("From the inside (mm)")
    ax.set(xlabel=label, ylabel=tr("Temperature (°C)"))


def abscissa(face: Result, positions: Sequence[float] | np.ndarray) -> np.ndarray:
    """Where `profile` draws these positions."""
    origin = 0 if isinstance(body_of(face), Pipe) else face.positions[0]
    return 1000 * (np.asarray(positions) - origin)


def cross_section(ax: Axes, result: Result, reach: float | None = None) -> None:
    """One pipe or body, cut across and coloured by temperature: blue below ambient, red above.

    `reach` is the radius in metres that the picture spans. Fix it to see the pipe grow in a panel.
    On other shapes the layers are drawn larger than they are, and `reach` is their thickness.

    >>> from matplotlib.figure import Figure
    >>> ax = Figure().subplots()
    >>> import insulation_lib as ins
    >>> result = ins.solve(ins.Pipe(0.1), [ins.Layer(0.05, 0.04)], 180, ins.Air(25), emissivity=0.1)
    >>> cross_section(ax, result, reach=0.2)
    """
    faces, body = result.faces, body_of(result)
    fine = {n: _fine_positions(f, max(4, 24 // len(f.positions)))[::-1] for n, f in faces.items()}
    ambient, fluid = result.ambient_temperature, result.fluid_temperature
    ends = sorted([fluid, ambient, *(face.surface_temperature for face in faces.values())])
    span = max(ambient - ends[0], ends[-1] - ambient, 1e-9)

    def paint(temperature: Any) -> Any:
        return mpl.colormaps["RdBu_r"](0.5 + 0.45 * (np.asarray(temperature) - ambient) / span)

    # Largest first: each patch covers the middle of the one before and leaves a band.
    shapes, temperatures, lines = [], [], []
    for name, face in faces.items():
        edges, depths = fine[name], abscissa(face, face.positions) / 1000
        whole = max(reach or 0, depths[-1], 1e-9)
        shapes += [_outline(body, name, x / 1000 / whole) for x in abscissa(face, edges)]
        temperatures += [*face.temperature_at((edges[1:] + edges[:-1]) / 2), fluid]
        lines += [[*_outline(body, name, depth / whole), [np.nan] * 2] for depth in depths]
    left = np.linspace(-0.47, 0.43, 19)
    shapes += [
        np.array([(x, -1.24), (x + 0.05, -1.24), (x + 0.05, -1.12), (x, -1.12)]) for x in left
    ]
    fills = paint([*temperatures, *np.linspace(ends[0], ends[-1], len(left))])
    painted = PolyCollection(shapes, closed=False, facecolors=fills, lw=0, antialiased=False)
    ax.add_collection(painted, autolim=False)
    ax.plot(*np.vstack(lines).T, color=COLOURS.ink, lw=1)
    if not isinstance(body, Pipe):
        ax.text(0, 1.02, tr("not to scale"), ha="center", va="bottom", size=10, color=COLOURS.grey)
    ax.text(-0.52, -1.19, degrees(ends[0], 0), ha="right", va="center", size=11)
    ax.text(0.53, -1.19, degrees(ends[-1], 0), ha="left", va="center", size=11)
    ax.set_xlim(-1.2, 1.2)
    ax.set_ylim(-1.32, 1.04 if isinstance(body, Pipe) else 1.24)
    ax.set_aspect("equal")
    ax.set_axis_off()


def _outline(body: Body, face: str, out: float) -> np.ndarray:
    """The outline of a face and all inside it. `out` is its distance, as a share of the reach."""
    if isinstance(body, Pipe | Sphere):
        return _CIRCLE * (out if isinstance(body, Pipe) else 0.55 + 0.4 * out)
    if isinstance(body, Flat):
        x, y = _SQUARE.T
        x, y = np.where(x > 0, 1.2 * out - 0.3, -0.9), 0.9 * y
        return np.column_stack({"side": (x, y), "up": (y, x), "down": (y, -x)}[body.facing])
    inside = _SQUARE * [body.outer_diameter, body.height]
    inside *= 0.65 / inside.max()
    grows = {
        "side": _SQUARE * [1, 0],
        "top": (_SQUARE > 0) * [0, 1],
        "bottom": (_SQUARE < 0) * [0, -1],
    }
    return inside + 0.33 * out * grows[face]


def _fine_positions(result: Result, steps: int) -> np.ndarray:
    if np.ndim(result.heat_flux):
        raise InputError(
            tr("result holds many cases, and a drawing shows one. Solve a single case.")
        )
    radii = result.positions
    return np.interp(np.arange(steps * (len(radii) - 1) + 1) / steps, range(len(radii)), radii)
