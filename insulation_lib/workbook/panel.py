"""The slider panel: controls, a verdict in words, a picture, and notes."""

import re
import textwrap
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import ipywidgets as widgets
from matplotlib.font_manager import findfont
from PIL import Image, ImageDraw, ImageFont

from ..physics.inputs import InputError, expect, look_up
from .ahead import CAN_SHOW, REACH, Ahead
from .canvas import Canvas
from .controls import Choice, Slider
from .downloads import Download
from .main_thread import MainThread
from .outputs import TONES, Picture, as_text, banner, encode
from .plots import HEIGHT, relative_widths

# Room for a second line, so that the page does not jump when a text grows.
_VERDICT_BOX = "min-height:58px;box-sizing:border-box;display:grid;align-items:center"
_TWO_LINES = 180  # letters; a longer verdict is set smaller, for the same reason
_NOTES_BOX = "font-size:13px;line-height:1.35;height:54px;overflow:auto"
_TOO_SLOW_TO_DRAW_AHEAD = 0.5  # s; the kernel would be busy with guesses when the next move came


@dataclass(frozen=True)
class Verdict:
    """What a panel's function concludes. `ok` is None where nothing passes or fails.

    >>> Verdict("Surface 22.4 °C, dew point 23.9 °C: it sweats.", ok=False).ok
    False
    """

    text: str
    ok: bool | None = None
    notes: Sequence[str] = ()


class Panel:
    """Sliders over a plot. `draw(axes, **values)` uses ordinary matplotlib and returns a Verdict.

    `axes` is the number of axes in the row, or their relative widths; `draw` gets the one Axes, or
    the list. Limits that `draw` does not set hold still until the data leave them. A legend is
    made from the labels. If `draw` raises InputError, its message takes the verdict's place.

    When a slider moves by one step, `draw` is also called for the next few, to show them at once.
    Pass `draw_ahead=False` if `draw` does more than draw, such as keep a log of the values tried.

    Each of `actions` is a button. Its function takes the values and returns a Download.

    >>> def square(ax, side):
    ...     ax.plot([0, side], [0, side**2])
    ...     return Verdict(f"The area is {side**2:g} m².")
    >>> panel = Panel(square, [Slider("side", "Side", "m", start=2, low=1, high=5)])
    >>> panel.set(side=3)
    >>> panel.verdict.text
    'The area is 9 m².'
    """

    def __init__(
        self,
        draw: Callable[..., Verdict],
        controls: Sequence[Slider | Choice],
        *,
        axes: int | Sequence[float] = 1,
        height: float = HEIGHT,
        actions: Mapping[str, Callable[..., Download]] | None = None,
        draw_ahead: bool = True,
    ) -> None:
        self.controls = tuple(controls)
        self.verdict = Verdict("")
        self._draw, self._canvas = draw, Canvas(relative_widths(axes), height)
        self._image: Image.Image | None = None
        self._fault: Exception | None = None
        self._holding, self._home = False, MainThread()
        self._draws_ahead = draw_ahead and CAN_SHOW
        self._stepping: Slider | None = None
        self._assemble(actions or {})
        self._redraw()
        if self._fault:
            raise self._fault

    @property
    def values(self) -> dict[str, Any]:
        """What `draw` is being given now."""
        return {c.name: c._value(self._states[c.name].value) for c in self.controls}

    def set(self, **states: float | str) -> None:
        """Move controls from code: a number for a slider, an option's text for a choice."""
        by_name = {control.name: control for control in self.controls}
        for name, state in states.items():
            control = look_up("control", name, by_name)
            ends: list[Any] = control.extremes()
            if not (ends[0] <= state <= ends[1] if isinstance(control, Slider) else state in ends):
                raise InputError(f"{name} = {state!r} is beyond its control, which has {ends}.")
        self._holding, self._stepping = True, None
        try:
            for name, state in states.items():
                self._states[by_name[name].name].value = state
        finally:
            self._holding = False
        self._home.run(self._redraw)

    def reset(self) -> None:
        """Go back to the starting values and their axes."""
        self._refit = True
        self.set(**{control.name: control.start for control in self.controls})

    def _assemble(self, actions: Mapping[str, Callable[..., Download]]) -> None:
        built = [c._build(partial(self._moved, c), self._complain) for c in self.controls]
        self._states = {c.name: b.state for c, b in zip(self.controls, built, strict=True)}
        self._refit = False
        self._rows = [b.row for b in built]
        buttons = [_button(label, partial(self._act, action)) for label, action in actions.items()]
        buttons.append(_button("Reset", self.reset))
        side = widgets.VBox(buttons, layout={"flex": "0 0 auto"})
        self._words = widgets.HTML(layout={"flex": "1 1 0"})
        self._notes = widgets.HTML()
        self._picture = widgets.Image(format="jpeg", layout={"width": "100%", "margin": "0"})
        self._ahead = Ahead(self._picture, self._home)
        columns = "repeat(auto-fit, minmax(370px, 1fr))"
        grid = widgets.GridBox(self._rows)
        grid.layout = widgets.Layout(grid_template_columns=columns, grid_gap="0 24px")
        strip = widgets.HBox([self._words, side], layout={"align_items": "center"})
        self._box = widgets.VBox([grid, strip, self._ahead.stage, self._notes])
        self._box.layout.max_width = "1100px"
        self._box.add_class("insulation-panel")

    def _moved(self, control: Slider | Choice, change: Any) -> None:
        # A choice changes the subject, so the old limits need not suit it.
        self._refit |= isinstance(control, Choice)
        if not self._holding:
            self._stepping = None
            # After a jump or a drag the next move is anyone's guess, and guessing would delay it.
            if isinstance(control, Slider) and abs(change.new - change.old) < 1.5 * control.step:
                self._stepping = control
            self._home.run(self._redraw)

    def _shows(self, control: Slider | Choice) -> bool:
        return all(
            self._states[name].value in texts for name, texts in (control.when or {}).items()
        )

    def _act(self, action: Callable[..., Download]) -> None:
        def work() -> None:
            try:
                words = action(**self.values)._repr_html_()
            except Exception as error:  # raised in a callback, it would vanish into a log
                words = banner(str(error), "doubt")
            self._notes.value = f'<div style="{_NOTES_BOX}">{words}</div>'

        self._home.run(work)

    def _redraw(self) -> None:
        self._fault = None
        for control, row in zip(self.controls, self._rows, strict=True):
            row.layout.display = "flex" if self._shows(control) else "none"
        if self._refit:
            self._refit = False
            self._canvas.refit()
        began = time.perf_counter()
        try:
            verdict, self._image = self._canvas.paint(lambda ax: self._draw(ax, **self.values))
            expect("The answer of a panel's function", verdict, Verdict, 'Verdict("some words")')
        except InputError as error:
            self._fault = error if self._image is None else None
            self._complain(str(error))
        except Exception as error:  # raised in a callback, it would vanish into a log
            self._fault = error
            self._complain(f"The panel's function failed. {type(error).__name__}: {error}")
        else:
            self._picture.value = encode(self._image, quick=True)
            self._picture.layout.visibility = "visible"
            self._say(verdict, _tone(verdict))
            quick = time.perf_counter() - began < _TOO_SLOW_TO_DRAW_AHEAD
            if self._stepping and self._draws_ahead and quick:
                self._draw_ahead_of(self._stepping)
            else:
                self._ahead.drop()

    def _draw_ahead_of(self, slider: Slider) -> None:
        def picture_at(position: float) -> bytes | None:
            values = self.values | {slider.name: position}
            try:
                image = self._canvas.try_out(lambda ax: self._draw(ax, **values))
            except Exception:  # its message is shown if the slider goes there
                return None
            return encode(image, quick=True) if image else None

        others = {name: state.value for name, state in self._states.items()}
        near = slider._near(others.pop(slider.name), REACH)
        row = self._rows[self.controls.index(slider)]
        self._ahead.prepare(row, near, (others, self._canvas.frame_key), picture_at)

    def _complain(self, message: str) -> None:
        self._ahead.drop()
        self._say(Verdict(message, ok=False), "doubt")
        # The old picture no longer matches the controls. Hidden, it still keeps its place.
        self._picture.layout.visibility = "hidden"

    def _say(self, verdict: Verdict, tone: str) -> None:
        self.verdict = verdict
        size = "clamp(13px,2cqi,16px)" if len(verdict.text) <= _TWO_LINES else "13px"
        words = banner(_with_minus(verdict.text), tone, f"font-size:{size};{_VERDICT_BOX}")
        self._words.value = f'<div style="container-type:inline-size">{words}</div>'
        notes = "".join(f"<div>Note: {as_text(_with_minus(n))}</div>" for n in verdict.notes)
        self._notes.value = f'<div style="{_NOTES_BOX}">{notes}</div>'

    def __repr__(self) -> str:
        return "\n".join([f"Panel: {self.verdict.text}", *self.verdict.notes])

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        """The live widget, and a still picture for readers without one, as on GitHub."""
        data, metadata = Picture(encode(self._still()), repr(self))._repr_mimebundle_()
        view = {"version_major": 2, "version_minor": 0, "model_id": self._box.model_id}
        return data | {"application/vnd.jupyter.widget-view+json": view}, metadata

    def _still(self) -> Image.Image:
        assert self._image is not None
        settings = " · ".join(
            c._describe(self._states[c.name].value).replace(" ", "\N{NO-BREAK SPACE}")
            for c in self.controls
            if self._shows(c)
        )
        mark, colour = TONES[_tone(self.verdict)]
        lines = [(14, line) for line in textwrap.wrap(f"Run the cell to move: {settings}", 124)]
        lines += [(17, line) for line in textwrap.wrap(f"{mark} {self.verdict.text}", 98)]
        top = 24 * len(lines) + 12
        still = Image.new("RGB", (self._image.width, self._image.height + top), "white")
        still.paste(self._image, (0, top))
        pen = ImageDraw.Draw(still)
        pen.rectangle((0, 0, 5, top - 6), fill=colour)
        for row, (size, line) in enumerate(lines):
            font = ImageFont.truetype(str(findfont("DejaVu Sans")), size)
            pen.text((16, 24 * row + 4), _with_minus(line), "#555" if size == 14 else "#111", font)
        return still


def _button(label: str, work: Callable[[], None]) -> widgets.Button:
    button = widgets.Button(description=label, layout={"width": "auto", "min_width": "80px"})
    button.on_click(lambda _: work())
    return button


def _tone(verdict: Verdict) -> str:
    return "plain" if verdict.ok is None else "good" if verdict.ok else "bad"


def _with_minus(text: str) -> str:
    return re.sub(r"(?<![\w)])-(?=\d)", "−", text)
