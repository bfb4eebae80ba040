"""A figure that redraws quickly.

The frame (axes, ticks, labels and legend) is drawn once and kept, and only the data are redrawn.
"""

import time
from collections.abc import Callable, Iterator, Sequence
from typing import Any, TypeVar

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg, RendererAgg
from matplotlib.ticker import FuncFormatter, MaxNLocator, NullFormatter
from PIL import Image

from ..language import tr
from .labels import translate_labels
from .outputs import image_of
from .plots import legend, new_figure, styled

T = TypeVar("T")
HEADROOM = 0.25  # of the span; added where the data pass a limit, so that limits seldom change
SHARPNESS = 2  # pixels of the sharp picture for each of the quick one, in both directions
_PART = 0.005  # s; one part of the sharp picture starts no new artist after this time
# Hinting fits letters to the pixels, so words would move when the sharp picture arrives.
_UNHINTED = {"text.hinting": "no_hinting"}


class Canvas:
    """Lets a function draw with ordinary matplotlib calls, many times, on the same axes."""

    def __init__(self, widths: Sequence[float], height: float) -> None:
        with styled():
            self.figure, self.axes = new_figure(widths, height)
        self._agg = FigureCanvasAgg(self.figure)
        self.held_limits: dict[Any, tuple[float, float]] = {}
        self.frame_key: object = None
        self._quantities: dict[Any, list[str]] = {}  # the words of each axis label
        self._frame: Any = None
        self._set_by_draw: set[Any] = set()  # the axes whose limits the function has set
        for ax in self.axes:
            ax.set_autoscale_on(False)
            ax.callbacks.connect("xlim_changed", lambda ax: self._set_by_draw.add(ax.xaxis))
            ax.callbacks.connect("ylim_changed", lambda ax: self._set_by_draw.add(ax.yaxis))

    def refit(self) -> None:
        """Let the next picture choose new limits."""
        self.held_limits.clear()

    def paint(self, draw: Callable[[Any], T]) -> tuple[T, Image.Image]:
        """Call `draw` on emptied axes. Return its answer and the quick picture."""
        with styled(_UNHINTED):
            for ax in self.axes:
                _empty(ax)
            self._set_by_draw.clear()
            answer = draw(self.axes[0] if len(self.axes) == 1 else self.axes)
            for ax in self.axes:
                self._hold_limits(ax)
            key = [_frame_key(ax) for ax in self.axes]
            for ax in self.axes:
                _write_log_ticks_plainly(ax)
            translate_labels(self.figure)
            if key != self.frame_key:
                self.draw_frame()
                self.frame_key = key
            self._agg.restore_region(self._frame)
            renderer = self._agg.get_renderer()
            for artist in self._data():
                artist.draw(renderer)
            return answer, image_of(renderer).copy()

    def sharp_steps(self) -> Iterator[Image.Image | None]:
        """Draw the last picture again with more pixels. Yield None after each part, then the image.

        The caller may stop after any part, and must not continue after another `paint`.
        """
        width, height = (SHARPNESS * side for side in self._agg.get_width_height())
        renderer = RendererAgg(width, height, SHARPNESS * self.figure.dpi)
        # Drawing the figure as a whole would calculate its layout again, and the axes could move.
        background, *others = self.figure.get_children()
        parts = [background]
        for other in sorted(others, key=Artist.get_zorder):
            parts += _frame_artists(other) if other in self.axes else [other]
        parts += self._data()
        dpi = self.figure.dpi
        while parts:
            self.figure.set_dpi(SHARPNESS * dpi)
            try:
                with styled(_UNHINTED):
                    end = time.perf_counter() + _PART
                    parts.pop(0).draw(renderer)
                    while parts and time.perf_counter() < end:
                        parts.pop(0).draw(renderer)
            finally:
                self.figure.set_dpi(dpi)
            yield None
        yield image_of(renderer)

    def _data(self) -> list[Artist]:
        return [artist for ax in self.axes for artist in _data_artists(ax)]

    def _hold_limits(self, ax: Axes) -> None:
        for axis, data, set_limits in (
            (ax.xaxis, ax.dataLim.intervalx, ax.set_xlim),
            (ax.yaxis, ax.dataLim.intervaly, ax.set_ylim),
        ):
            quantity = tr(axis.get_label_text()).split()  # the same once translated and wrapped
            if quantity != self._quantities.get(axis, quantity):
                self.held_limits.pop(axis, None)  # limits in W/m² do not suit a margin in K
            self._quantities[axis] = quantity
            if axis not in self._set_by_draw and np.isfinite(data).all():
                logarithmic = axis.get_scale() == "log" and data[0] > 0
                self.held_limits[axis] = _limits(
                    self.held_limits.get(axis), data[0], data[1], logarithmic
                )
                if tuple(axis.get_view_interval()) != self.held_limits[axis]:
                    set_limits(self.held_limits[axis], emit=False)

    def draw_frame(self) -> None:
        legend(self.figure)
        for ax in self.axes:  # the layout depends on where it starts, so reset it first
            ax.set_subplotspec(ax.get_subplotspec())  # type: ignore[arg-type]
        visible = [artist for artist in self._data() if artist.get_visible()]
        for artist in visible:
            artist.set_visible(False)
        self._agg.draw()
        self._frame = self._agg.copy_from_bbox(self.figure.bbox)
        for artist in visible:
            artist.set_visible(True)


def _write_log_ticks_plainly(ax: Axes) -> None:
    """0.01 is easier to read than a power of ten, and quicker to draw."""
    for axis in (ax.xaxis, ax.yaxis):
        if axis.get_scale() == "log":
            axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
            axis.set_minor_formatter(NullFormatter())


def _limits(
    held: tuple[float, float] | None, low: float, high: float, logarithmic: bool
) -> tuple[float, float]:
    """`held`, if the data lie within it. Otherwise round limits that include both."""
    if held and held[0] <= low and high <= held[1]:
        return held
    start, end = (min(low, held[0]), max(high, held[1])) if held else (low, high)
    if logarithmic:
        return 10 ** np.floor(np.log10(start) - 1e-9), 10 ** np.ceil(np.log10(end) + 1e-9)
    span = (end - start) or abs(end) or 1
    room = HEADROOM * span if held else (0 if end > start else span / 2)
    if not held or low < held[0]:
        start = max(start - room, 0) if start >= 0 else start - room
    if not held or high > held[1]:
        end += room
    ticks = MaxNLocator(nbins=10, steps=[1, 2, 2.5, 5, 10]).tick_values(start, end)
    return min(ticks[0], low), max(ticks[-1], high)


def _data_artists(ax: Axes) -> list[Artist]:
    artists = [*ax.images, *ax.collections, *ax.patches, *ax.lines, *ax.texts]
    return sorted(artists, key=Artist.get_zorder)


def _frame_artists(ax: Any) -> list[Artist]:
    """What `ax.draw` would draw apart from the data, in its order."""
    left_out = {ax.patch, *_data_artists(ax)}
    framed = ax.axison and ax.get_frame_on()
    if not framed:
        left_out |= set(ax.spines.values())
    if not ax.axison:
        left_out |= {ax.xaxis, ax.yaxis}
    artists = sorted((a for a in ax.get_children() if a not in left_out), key=Artist.get_zorder)
    return [ax.patch] * framed + artists if ax.get_visible() else []


def _empty(ax: Axes) -> None:
    for artist in _data_artists(ax):
        artist.remove()
    ax.containers.clear()
    ax.relim()
    ax.set_prop_cycle(None)


def _frame_key(ax: Axes) -> tuple[object, ...]:
    """All that the kept frame shows. When any of it changes, the frame is drawn again."""
    handles, labels = ax.get_legend_handles_labels()
    colours = [str(handle.get_color()) for handle in handles if hasattr(handle, "get_color")]
    names = [getattr(a.get_major_formatter(), "func", None) for a in (ax.xaxis, ax.yaxis)]
    return (
        ax.get_xlim(),
        ax.get_ylim(),
        ax.get_xscale(),
        ax.get_yscale(),
        ax.get_xlabel(),
        ax.get_ylabel(),
        ax.get_title("left"),
        ax.axison,
        labels,
        colours,
        [getattr(name, "args", None) for name in names],  # the texts given to set_ticks
    )
