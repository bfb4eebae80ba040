"""Runs in a kernel: one notebook's first panel, and three other ways to show the same plot."""

import itertools
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any
from unittest import mock

import ipywidgets as widgets
import nbformat
import numpy as np
from IPython.display import display
from IPython.utils.capture import capture_output
from matplotlib import pyplot

from insulation_lib import workbook as wb
from insulation_lib._paths import NOTEBOOKS
from insulation_lib.workbook.canvas import Canvas
from insulation_lib.workbook.outputs import as_jpeg
from insulation_lib.workbook.plots import HEIGHT, WIDTH, legend, new_figure, relative_widths, styled


@dataclass
class Plot:
    """A panel's function with every value fixed but that of `slider`."""

    draw: Callable[[Any, float], object]
    slider: wb.Slider
    widths: Sequence[float]
    height: float

    def new_slider(self) -> widgets.FloatSlider:
        s = self.slider
        return widgets.FloatSlider(
            s.start, min=s.low, max=s.high, step=s.step, layout={"width": "400px"}
        )

    def above(self, picture: widgets.Widget, moved: Callable[[float], None]) -> widgets.Widget:
        slider = self.new_slider()
        slider.observe(lambda change: moved(change.new), "value")
        return widgets.VBox([slider, picture], layout={"max_width": "1100px"})


def show(notebook: str, baselines: Sequence[str]) -> None:
    """Each contender gets the CSS class `contender-NAME`."""
    panel, draw, options = _first_panel(notebook)
    sliders = [control for control in panel.controls if isinstance(control, wb.Slider)]
    thickness = next(s for s in sliders if s.unit == "mm" and not s.when)
    values = panel.values
    plot = Plot(
        lambda axes, value: draw(axes, **values | {thickness.name: value}),
        thickness,
        relative_widths(options.get("axes", 1)),
        options.get("height", HEIGHT),
    )
    ours = widgets.Output()
    ours.add_class("contender-panel").add_class(f"drag-slider-{sliders.index(thickness)}")
    display(ours)
    with ours:
        display(panel)
    makers = {"ready": _ready_made, "interact": _interact, "ipympl": _ipympl}
    for name in baselines:
        display(makers[name](plot).add_class(f"contender-{name}").add_class("drag-slider-0"))


def _first_panel(notebook: str) -> tuple[wb.Panel, Callable[..., object], dict[str, Any]]:
    """Run the notebook's cells until one makes a panel. Return it, its function and its options."""
    made, real = [], wb.Panel

    def record(draw: Any, controls: Any, **options: Any) -> wb.Panel:
        made.append((real(draw, controls, **options), draw, options))
        return made[-1][0]

    (path,) = NOTEBOOKS.glob(f"{notebook}_*.ipynb")
    names: dict[str, Any] = {"__name__": "__main__", "display": display}
    with mock.patch.object(wb, "Panel", record), capture_output():
        for cell in nbformat.read(path, as_version=4).cells:
            if cell.cell_type == "code":
                exec(cell.source, names)
            if made:
                return made[0]
    raise LookupError(f"{path.name} has no panel.")


def _ready_made(plot: Plot) -> widgets.Widget:
    canvas = Canvas(plot.widths, plot.height)

    def picture_at(value: float) -> bytes:
        return as_jpeg(canvas.paint(lambda axes: plot.draw(axes, value))[1])

    values = np.linspace(plot.slider.start, plot.slider.high, 5)
    pictures = itertools.cycle([picture_at(value) for value in values])
    image = widgets.Image(value=next(pictures), format="jpeg", layout={"width": "100%"})
    return plot.above(image, lambda _: setattr(image, "value", next(pictures)))


def _interact(plot: Plot) -> widgets.Widget:
    def draw(value: float) -> None:
        with styled():
            figure, axes = pyplot.subplots(
                ncols=len(plot.widths),
                figsize=(WIDTH, plot.height),
                width_ratios=plot.widths,
                layout="constrained",
            )
            plot.draw(axes, value)
            legend(figure)
            pyplot.show()

    box = widgets.interactive(draw, value=plot.new_slider())
    box.update()
    return box


def _ipympl(plot: Plot) -> widgets.Widget:
    """As a careful user would write it: the axes, the legend and the layout are made only once."""
    from ipympl import backend_nbagg  # the site's benchmark runs without it

    with styled():
        figure, axes = new_figure(plot.widths, plot.height)
    canvas = backend_nbagg.Canvas(figure)
    backend_nbagg.FigureManager(canvas, 0)

    def draw(value: float) -> None:
        with styled():
            for ax in axes:
                for artist in [*ax.images, *ax.collections, *ax.patches, *ax.lines, *ax.texts]:
                    artist.remove()
                ax.containers.clear()
                ax.set_prop_cycle(None)
            plot.draw(axes[0] if len(axes) == 1 else axes, value)
            if not figure.legends:
                legend(figure)
            canvas.draw()

    draw(plot.slider.start)
    figure.set_layout_engine("none")
    return plot.above(canvas, draw)
