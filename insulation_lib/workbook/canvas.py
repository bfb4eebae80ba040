"""A figure that redraws quickly: the frame is drawn once and kept, and only the data move."""

from collections.abc import Callable, Sequence
from typing import Any, TypeVar

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.ticker import FuncFormatter, MaxNLocator, NullFormatter
from PIL import Image

from .outputs import image_of
from .plots import legend, new_figure, styled

T = TypeVar("T")
HEADROOM = 0.25  # of the span, added on the side where the data left, so that steps are rare


class Canvas:
    """Lets a function draw with ordinary matplotlib calls, again and again, on steady axes."""

    def __init__(self, widths: Sequence[float], height: float) -> None:
        with styled():
            self.figure, self.axes = new_figure(widths, height)
        self._agg = FigureCanvasAgg(self.figure)
        self._held: dict[Any, tuple[float, float]] = {}
        self.frame_key: object = None
        self._frame: Any = None
        self._set_by_draw: set[Any] = set()  # the axes whose limits are not ours to choose
        for ax in self.axes:
            ax.set_autoscale_on(False)
            ax.callbacks.connect("xlim_changed", lambda ax: self._set_by_draw.add(ax.xaxis))
            ax.callbacks.connect("ylim_changed", lambda ax: self._set_by_draw.add(ax.yaxis))

    def refit(self) -> None:
        """Let the next picture choose its limits afresh."""
        self._held.clear()

    def paint(self, draw: Callable[[Any], T]) -> tuple[T, Image.Image]:
        """Call `draw` on emptied axes. Return its answer and the picture."""
        with styled():
            answer, key = self._arrange(draw)
            if key != self.frame_key:
                self._draw_frame()
                self.frame_key = key
            return answer, self._data_over_frame()

    def try_out(self, draw: Callable[[Any], object]) -> Image.Image | None:
        """What `paint` would show, or None if that takes a new frame. The limits stay as held."""
        held = dict(self._held)
        try:
            with styled():
                return self._data_over_frame() if self._arrange(draw)[1] == self.frame_key else None
        finally:
            self._held = held

    def _arrange(self, draw: Callable[[Any], T]) -> tuple[T, object]:
        for ax in self.axes:
            _empty(ax)
        self._set_by_draw.clear()
        answer = draw(self.axes[0] if len(self.axes) == 1 else self.axes)
        for ax in self.axes:
            self._hold_limits(ax)
        return answer, [_frame_key(ax) for ax in self.axes]

    def _data_over_frame(self) -> Image.Image:
        self._agg.restore_region(self._frame)
        for ax in self.axes:
            for artist in sorted(_data_artists(ax), key=Artist.get_zorder):
                ax.draw_artist(artist)
        return image_of(self._agg).copy()

    def _hold_limits(self, ax: Axes) -> None:
        for axis, data, set_limits in (
            (ax.xaxis, ax.dataLim.intervalx, ax.set_xlim),
            (ax.yaxis, ax.dataLim.intervaly, ax.set_ylim),
        ):
            if axis not in self._set_by_draw and np.isfinite(data).all():
                logarithmic = axis.get_scale() == "log" and data[0] > 0
                self._held[axis] = _limits(self._held.get(axis), data[0], data[1], logarithmic)
                if tuple(axis.get_view_interval()) != self._held[axis]:
                    set_limits(self._held[axis], emit=False)

    def _draw_frame(self) -> None:
        legend(self.figure)
        data = [artist for ax in self.axes for artist in _data_artists(ax)]
        for axis in (axis for ax in self.axes for axis in (ax.xaxis, ax.yaxis)):
            if axis.get_scale() == "log":  # plain numbers read better, and need no mathtext
                axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
                axis.set_minor_formatter(NullFormatter())
        for ax in self.axes:  # the layout depends on where it starts, so always start alike
            ax.set_subplotspec(ax.get_subplotspec())  # type: ignore[arg-type]
        for artist in data:
            artist.set_visible(False)
        self._agg.draw()
        self._frame = self._agg.copy_from_bbox(self.figure.bbox)
        for artist in data:
            artist.set_visible(True)


def _limits(
    held: tuple[float, float] | None, low: float, high: float, logarithmic: bool
) -> tuple[float, float]:
    """`held`, if the data lie within it. Otherwise round limits that take in both."""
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
    return [*ax.images, *ax.collections, *ax.patches, *ax.lines, *ax.texts]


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
