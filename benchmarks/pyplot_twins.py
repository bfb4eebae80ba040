"""Runs in a notebook's kernel. Each panel's baseline is its function through `interact`."""

import gc
from typing import Any

import ipywidgets as widgets
from IPython.display import display
from matplotlib import pyplot

from insulation_lib.workbook import Panel, Slider
from insulation_lib.workbook.plots import legend, styled


def show_twins() -> None:
    for number, panel in enumerate(item for item in gc.get_objects() if type(item) is Panel):
        # A slider that is on screen and has room to move either way, if there is one.
        sliders = [
            (c, row)
            for c, row in zip(panel.controls, panel._rows, strict=True)
            if isinstance(c, Slider) and panel._shows(c)
        ]
        slider, row = max(
            sliders, key=lambda pair: pair[0].high - pair[0].start >= 6 * pair[0].step
        )
        name = f"{number}-{len(panel._canvas.axes)}-{panel._draw.__name__}"
        row.add_class(f"timed-{name}")
        panel._box.add_class(f"ours-{name}")
        display(_twin(panel, slider).add_class(f"twin-{name}"))


def _twin(panel: Panel, slider: Slider) -> Any:
    model, values = panel._canvas.figure, panel.values
    widths: Any = model.axes[0].get_gridspec().get_width_ratios()  # type: ignore[union-attr]

    def draw(value: float) -> None:
        with styled():
            figure, axes = pyplot.subplots(
                1,
                len(widths),
                figsize=model.get_size_inches(),
                width_ratios=widths,
                layout="constrained",
            )
            panel._draw(axes, **values | {slider.name: value})
            legend(figure)
            pyplot.show()

    control = widgets.FloatSlider(
        slider._snapped(slider.start), min=slider.low, max=slider.high, step=slider.step
    )
    twin = widgets.interactive(draw, value=control)
    twin.update()
    return twin
