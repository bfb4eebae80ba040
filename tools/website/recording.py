"""Runs in a notebook's kernel. Each panel and figure that it shows is recorded, wide and narrow."""

import dataclasses
import itertools
import json
from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from IPython.core.getipython import get_ipython
from IPython.display import publish_display_data
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from insulation_lib import InputError
from insulation_lib.language import tr
from insulation_lib.workbook import Panel, Slider, Verdict
from insulation_lib.workbook.canvas import Canvas
from insulation_lib.workbook.controls import option_label
from insulation_lib.workbook.labels import translate_labels
from insulation_lib.workbook.outputs import Picture, image_of
from insulation_lib.workbook.panel import parts_of, tone_of, with_minus
from insulation_lib.workbook.plots import legend, styled

from . import narrow
from .pictures import DPI, as_webp, patch, pixels_of
from .plan import Control, cases

PANEL, FIGURE, PROGRESS = (
    f"application/x.insulation-{n}+json" for n in ("panel", "figure", "step")
)
LAYOUTS = ("wide", "narrow")


def record_into(folder: str, prose: Sequence[str]) -> None:
    """From now on, the output of a panel or a figure names the files that it left in `folder`.

    `prose` has the text beside each code cell that follows.
    """
    shell: Any = get_ipython()
    texts, beside = iter(prose), [""]
    shell.events.register("pre_run_cell", lambda _: beside.append(next(texts)))
    numbers = itertools.count(1)

    def progress(done: int, total: int) -> None:
        publish_display_data({PROGRESS: {"done": done, "total": total}})

    def panel(item: Panel) -> dict[str, Any]:
        recorded = record_panel(item, Path(folder), f"panel{next(numbers)}", beside[-1], progress)
        return {PANEL: recorded, "text/plain": repr(item)}

    def picture(item: Picture) -> Any:
        if item.figure is None:
            return item._repr_mimebundle_()
        recorded = record_figure(item.figure, Path(folder), f"figure{next(numbers)}")
        return {FIGURE: recorded, "text/plain": repr(item)}

    shell.display_formatter.mimebundle_formatter.for_type(Panel, panel)
    shell.display_formatter.mimebundle_formatter.for_type(Picture, picture)


def record_figure(figure: Figure, folder: Path, name: str) -> dict[str, Any]:
    agg = FigureCanvasAgg(figure)
    figure.set_dpi(DPI)
    with styled():
        agg.draw()
        wide = _still(pixels_of(image_of(agg.get_renderer())), folder / f"{name}-wide.webp")
        narrow.stack(figure, compact=False)
        narrow.repeat_shared_names(figure)
        translate_labels(figure)
        legend(figure)
        narrow.make_room_for_legend(figure)
        narrow.wrap_labels(figure)
        agg.draw()
        if narrow.turn_crowded_ticks(figure):
            agg.draw()
        pixels = pixels_of(image_of(agg.get_renderer()))
    return {"wide": wide, "narrow": _still(pixels, folder / f"{name}-narrow.webp")}


def record_panel(
    panel: Panel,
    folder: Path,
    name: str,
    prose: str = "",
    progress: Callable[[int, int], None] = lambda *_: None,
) -> dict[str, Any]:
    """Write a script for each sweep, and return what a page needs to play them.

    The panel itself is not moved, since later cells may read its values.
    """
    planned = cases(panel.controls, prose)
    start = {control.name: control.start for control in panel.controls}
    # A case's own picture is a sweep of no slider.
    sweeps = [(n, c, slider) for n, c in enumerate(planned) for slider in (None, *c.stops)]
    cameras = {layout: _Camera(panel, layout) for layout in LAYOUTS}
    stills = {
        layout: _still(camera.take(start)[1], folder / f"{name}-{layout}.webp")
        for layout, camera in cameras.items()
    }
    order = [control.name for control in panel.controls]
    for done, (number, case, slider) in enumerate(sweeps):
        progress(done, len(sweeps))
        stem = f"{name}-{number}" + (f"-{order.index(slider)}" if slider else "")
        for layout, camera in cameras.items():
            frames = camera.sweep(start | case.options, slider, case.stops.get(slider or "", []))
            # A page that was opened from a disk may not fetch a file, but it may run a script.
            script = f"document.currentScript.frames={json.dumps(frames, separators=(',', ':'))}"
            (folder / f"{stem}-{layout}.js").write_text(script, encoding="ascii")
    return {
        "name": name,
        "stills": stills,
        "words": _words(*cameras["wide"].take(start, refit=True)),
        "controls": [_described(control) for control in panel.controls],
        "cases": [dataclasses.asdict(case) for case in planned],
        "actions": list(parts_of(panel).actions),
    }


class _NarrowCanvas(Canvas):
    _has_room = False

    def draw_frame(self) -> None:
        if not self._has_room:  # only once, since every picture of a panel has the same size
            legend(self.figure)
            narrow.make_room_for_legend(self.figure)
            self._has_room = True
        narrow.wrap_labels(self.figure)
        for ax in self.axes:
            ax.tick_params("x", labelrotation=0)
        super().draw_frame()
        if narrow.turn_crowded_ticks(self.figure):
            super().draw_frame()


class _Camera:
    """Draws a panel's function on a canvas of its own."""

    def __init__(self, panel: Panel, layout: str) -> None:
        self._draw, live, _ = parts_of(panel)
        widths: Any = live.axes[0].get_gridspec().get_width_ratios()  # type: ignore[union-attr]
        kind = _NarrowCanvas if layout == "narrow" else Canvas
        self._panel, self._canvas = panel, kind(widths, live.figure.get_figheight())
        self._canvas.figure.set_dpi(DPI)
        if layout == "narrow":
            narrow.stack(self._canvas.figure, compact=True)

    def take(self, states: Mapping[str, Any], refit: bool = False) -> tuple[Verdict, Any]:
        """The verdict and the pixels. There are no pixels if the function refuses the values."""
        values = {c.name: _argument(c, states[c.name]) for c in self._panel.controls}
        if refit:
            self._canvas.refit()
        try:
            verdict, image = self._canvas.paint(lambda axes: self._draw(axes, **values))
        except InputError as error:
            return Verdict(str(error), ok=False), None
        return verdict, pixels_of(image)

    def sweep(
        self, states: Mapping[str, Any], slider: str | None, stops: list[float]
    ) -> list[dict[str, Any]]:
        """A frame for each stop. Its picture is whole, or is drawn over that of frame `under`."""
        frames: dict[int, dict[str, Any]] = {}
        wholes: list[tuple[object, int, Any]] = []
        for stop, verdict, pixels in self._outwards(states, slider, stops):
            frames[stop] = _words(verdict, pixels)
            if pixels is None:
                continue
            axes = self._canvas.frame_key
            if same := next((whole for whole in wholes if whole[0] == axes), None):
                frames[stop] |= patch(pixels, same[2]) | {"under": same[1]}
            else:
                frames[stop] |= patch(pixels)
                wholes.append((axes, stop, pixels))
        return [frames[stop] for stop in sorted(frames)]

    def _outwards(
        self, states: Mapping[str, Any], slider: str | None, stops: list[float]
    ) -> Iterator[tuple[int, Verdict, Any]]:
        """From the start to each end, so that the axes grow as they do on the live panel."""
        start = stops.index(states[slider]) if slider else 0
        yield start, *self.take(states, refit=True)
        limits = dict(self._canvas.held_limits)
        for side in (range(start + 1, len(stops)), range(start - 1, -1, -1)):
            self._canvas.held_limits = dict(limits)
            for stop in side:
                yield stop, *self.take({**states, str(slider): stops[stop]})


def _argument(control: Control, state: Any) -> Any:
    if isinstance(control, Slider):
        return float(state)
    return control.options[state] if isinstance(control.options, Mapping) else state


def _words(verdict: Verdict, pixels: Any) -> dict[str, Any]:
    return {
        "verdict": with_minus(verdict.text),
        "tone": "doubt" if pixels is None else tone_of(verdict),
        "notes": [tr("Note: {note}", note=with_minus(note)) for note in verdict.notes],
    }


def _described(control: Control) -> dict[str, Any]:
    common = {"name": control.name, "label": tr(control.label), "start": control.start}
    if isinstance(control, Slider):
        ends = {"low": control.low, "high": control.high}
        return common | ends | {"unit": tr(control.unit)}
    return common | {"options": [(text, option_label(str(text))) for text in control.extremes()]}


def _still(pixels: Any, path: Path) -> dict[str, Any]:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(as_webp(pixels))
    return {"file": path.name, "width": pixels.shape[1], "height": pixels.shape[0]}
