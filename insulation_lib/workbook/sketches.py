"""Sketches of a problem: a pipe's cross-section, and its thermal resistances in series."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Circle, Rectangle

from ..language import tr
from .plots import COLOURS, colour_of

_ARROW = {"arrowstyle": "-|>", "color": COLOURS.red, "lw": 2, "mutation_scale": 18}


def sketch_pipe(
    ax: Axes, fluid: str, rings: Sequence[tuple[str, str]], outside: str, heat: str = "out"
) -> None:
    """A labelled cross-section, not to scale. `heat` flows "in" or "out".

    Each of `rings`, innermost first, is a label and the name of the material that colours it.

    >>> from matplotlib.figure import Figure
    >>> ax = Figure().subplots()
    >>> sketch_pipe(ax, "steam", [("wool, 50 mm", "rock wool")], "Air at 25 °C")
    """
    radii = np.linspace(0.52, 1, len(rings) + 1)
    for (_, name), radius in zip(rings[::-1], radii[::-1], strict=False):
        ax.add_patch(Circle((0, 0), radius, fc="white"))
        ax.add_patch(Circle((0, 0), radius, fc=(colour_of(name), 0.45), ec=COLOURS.ink))
    tint = "#D6EAF8" if heat == "in" else "#FBE3D6"
    ax.add_patch(Circle((0, 0), radii[0], fc=tint, ec=COLOURS.ink, lw=2))
    ax.text(0, 0, fluid, ha="center", va="center", size=11)
    for i, (label, _) in enumerate(rings):
        middle, angle = radii[i : i + 2].mean(), -0.35 - 0.55 * (len(rings) - 1 - i)
        spot = (middle * np.cos(angle), middle * np.sin(angle))
        height = -0.2 - 0.65 * (len(rings) - 1 - i)
        pointer = {"arrowstyle": "-", "color": COLOURS.ink, "relpos": (0, 0.5)}
        ax.annotate(label, spot, (1.25, height), va="center", size=11, arrowprops=pointer)
    ax.text(1.25, 1.15, outside, va="top", size=11)
    for angle in np.radians([125, 180, 235]):
        near, far = (tuple(r * np.array([np.cos(angle), np.sin(angle)])) for r in (0.7, 1.4))
        ax.annotate("", *((near, far) if heat == "in" else (far, near)), arrowprops=_ARROW)
    ax.text(-1.25, 0.1, tr("heat"), color=COLOURS.red, ha="center", size=11)
    ax.set(xlim=(-1.5, 3.1), ylim=(-1.25, 1.25), aspect="equal")
    ax.set_axis_off()


def resistance_chain(ax: Axes, temperatures: Sequence[str], resistances: Sequence[str]) -> None:
    """Resistances in series, top to bottom, between labelled temperatures.

    >>> from matplotlib.figure import Figure
    >>> ax = Figure().subplots()
    >>> resistance_chain(ax, ["air", "surface", "fluid"], ["film", "wool"])
    """
    nodes = -np.arange(len(temperatures), dtype=float)
    ax.plot(0 * nodes, nodes, "o-", color=COLOURS.ink, lw=1.5, zorder=1)
    for y, label in zip(nodes, temperatures, strict=True):
        ax.text(0.14, y, label, va="center", size=11)
    for y, label in zip(nodes[1:] + 0.5, resistances, strict=True):
        ax.add_patch(Rectangle((-0.06, y - 0.26), 0.12, 0.52, fc="#EEEEEE", ec=COLOURS.ink))
        ax.text(0.14, y, label, va="center", size=11, color=COLOURS.blue)
    ax.set(xlim=(-0.1, 1.4), ylim=(nodes[-1] - 0.2, 0.2))
    ax.set_axis_off()
