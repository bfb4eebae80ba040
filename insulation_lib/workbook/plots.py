"""The workbook's colours and plot style, and figures that use them."""

import textwrap
import zlib
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from types import SimpleNamespace
from typing import Any

import matplotlib as mpl
from cycler import cycler
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from ..language import decimal_sign, tr
from ..physics.catalogue import material
from ..physics.inputs import InputError, plain
from ..physics.materials import Material
from .labels import translate_labels
from .outputs import Picture, as_png, image_of, show

# Okabe and Ito's palette, which stays distinct for colour-blind readers.
COLOURS = SimpleNamespace(
    blue="#0072B2",
    orange="#E69F00",
    green="#009E73",
    red="#D55E00",
    pink="#CC79A7",
    sky="#56B4E9",
    grey="#777777",
    ink="#222222",
)
_MATERIAL_COLOURS = {
    "polyurethane": COLOURS.orange,
    "cellular glass": COLOURS.blue,
    "aerogel": COLOURS.green,
    "cryogenic aerogel": COLOURS.green,
    "high-temperature aerogel": "#117733",
    "rock wool": COLOURS.red,
    "glass wool": COLOURS.pink,
    "calcium silicate": "#332288",
    "high-temperature calcium silicate": "#882255",
    "ceramic fibre": "#999933",
    "polyisocyanurate": "#8C6D31",
    "elastomeric foam": COLOURS.ink,
    "perlite": "#44AA99",
    "carbon steel": COLOURS.grey,
    "polypropylene": COLOURS.sky,
}
WIDTH, HEIGHT = 9.6, 3.9  # inches, at 100 dots each
_LEGEND_LETTERS, _HANDLE = 104, 8  # the widths of the figure and of a legend's mark, in letters
_STYLE: Any = {
    "font.family": "DejaVu Sans",
    "font.size": 12,
    "axes.titlesize": 12,
    "axes.titleweight": "bold",
    "axes.titlelocation": "left",
    "axes.prop_cycle": cycler(color=list(vars(COLOURS).values())),
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.formatter.useoffset": False,
    "grid.color": "#E4E4E4",
    "lines.linewidth": 2.2,
    "lines.markersize": 7,
    "legend.fontsize": 11,
    "legend.frameon": False,
    "figure.constrained_layout.h_pad": 0.08,
    "figure.constrained_layout.w_pad": 0.08,
    "figure.facecolor": "white",
    "axes.facecolor": "white",
}


def styled(changes: Mapping[str, object] | None = None) -> Any:
    """A context with the workbook's style. The reader's own settings stay as they are."""
    return mpl.rc_context(_STYLE | dict(changes or {}))


def new_figure(widths: Sequence[float], height: float) -> tuple[Figure, list[Axes]]:
    """A row of axes made without pyplot, which would keep the figure and show it again."""
    canvas = Figure(figsize=(WIDTH, height), dpi=100, layout="constrained")
    return canvas, list(canvas.subplots(1, len(widths), width_ratios=widths, squeeze=False)[0])


def picture_of(draw: Callable[[Any], object], axes: Sequence[float], height: float) -> bytes:
    """A PNG of what `draw` puts on a row of axes."""
    with styled():
        canvas, row = new_figure(axes, height)
        draw(row[0] if len(row) == 1 else row)
        return _png_with_legend(canvas)


@contextmanager
def figure(
    axes: int | Sequence[float] = 1, *, height: float = HEIGHT, caption: str = ""
) -> Iterator[Any]:
    """Give a row of matplotlib axes to draw on, then show it with its legend.

    `axes` is their number, or their relative widths. `caption` describes the picture in words.

    >>> with figure(caption="A straight line") as ax:
    ...     _ = ax.plot([0, 1], [0, 1], label="y = x")
    Figure: A straight line
    """
    with styled():
        canvas, row = new_figure(relative_widths(axes), height)
        yield row[0] if len(row) == 1 else row
        png = _png_with_legend(canvas)
    description = tr("Figure: {caption}", caption=caption) if caption else tr("Figure")
    show(Picture(png, description, canvas))


def _png_with_legend(canvas: Figure) -> bytes:
    translate_labels(canvas)
    legend(canvas)
    agg = FigureCanvasAgg(canvas)
    agg.draw()
    return as_png(image_of(agg.get_renderer()))


def relative_widths(axes: int | Sequence[float]) -> Sequence[float]:
    return [1] * axes if isinstance(axes, int) else axes


def legend(canvas: Figure) -> None:
    """One legend for the whole figure, below the axes, where it cannot cover the data."""
    for old in list(canvas.legends):
        old.remove()
    entries: dict[str, Any] = {}
    letters = int(_LEGEND_LETTERS * canvas.get_figwidth() / WIDTH)
    for ax in canvas.axes:
        for handle, label in zip(*ax.get_legend_handles_labels(), strict=True):
            entries.setdefault(_wrapped(tr(label), letters - _HANDLE), handle)
    if entries:
        fitting = max(1, letters // (max(map(len, entries)) + _HANDLE))
        rows = -(-len(entries) // fitting)
        columns = -(-len(entries) // rows)
        canvas.legend(entries.values(), entries.keys(), loc="outside lower center", ncols=columns)


def _wrapped(label: str, room: int) -> str:
    return textwrap.fill(label, room) if len(label) > room and label.count("$") < 2 else label


def colour_of(name: str | Material) -> str:
    """A material's colour, the same in every notebook.

    >>> colour_of("lã de rocha") == colour_of("rock wool")
    True
    """
    name = name.name if isinstance(name, Material) else name
    try:
        name = material(name).name
    except InputError:
        name = next((known for known in _MATERIAL_COLOURS if tr(known) == name), plain(name))
    spare = list(vars(COLOURS).values())
    return _MATERIAL_COLOURS.get(name, spare[zlib.crc32(name.encode()) % len(spare)])


def threshold(ax: Axes, value: float, label: str | None = None, colour: str = COLOURS.ink) -> None:
    """A dashed horizontal line for a limit.

    >>> from matplotlib.figure import Figure
    >>> ax = Figure().subplots()
    >>> threshold(ax, 60, "touch limit")
    >>> ax.lines[0].get_label()
    'touch limit'
    """
    ax.plot(
        [0, 1], [value] * 2, "--", c=colour, lw=1.5, label=label, transform=ax.get_yaxis_transform()
    )


def degrees(temperature: float, digits: int = 1) -> str:
    return decimal_sign(f"{temperature:z.{digits}f} °C").replace("-", "−")
