"""The slider panel: controls, a verdict in words, a picture, and notes."""

import re
import textwrap
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple

import ipywidgets as widgets
from matplotlib.font_manager import findfont
from PIL import Image, ImageDraw, ImageFont

from ..language import tr
from ..physics.inputs import InputError, expect, look_up
from .canvas import Canvas
from .controls import Choice, ChoiceRow, Slider, SliderRow
from .downloads import Download
from .main_thread import MainThread
from .outputs import TONES, Picture, as_jpeg, as_png, as_text, banner
from .plots import HEIGHT, relative_widths

# Room for a second line, so that the page does not jump when a text grows.
_VERDICT_BOX = "min-height:58px;box-sizing:border-box;display:grid;align-items:center"
_TWO_LINES = 180  # letters; a longer verdict gets a smaller font, for the same reason
_NOTES_BOX = "font-size:13px;line-height:1.35;height:54px;overflow:auto"
_REST = 0.25  # s without a move, after which the sharp picture is drawn
_PAUSE = 0.005  # s between the parts of the sharp picture, in which the kernel can receive a move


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
    the list. Axis limits that `draw` does not set change only when the data pass them. A legend is
    made from the labels. If `draw` raises InputError, its message is shown as the verdict.

    `draw` is called once for each change. When the controls rest, the same picture is shown at
    twice the resolution. `draw_ahead` has no effect; it is accepted so that older programs run.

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
        self._sharp_steps: Iterator[Image.Image | None] | None = None
        self._main_thread = MainThread()
        self._setting_several, self._refit = False, False
        self._actions = actions or {}
        self._assemble(self._actions)
        self._redraw()
        if self._fault:
            raise self._fault

    @property
    def values(self) -> dict[str, Any]:
        """The values that `draw` receives now."""
        return {name: row.argument for name, row in self._rows.items()}

    def set(self, **states: float | str) -> None:
        """Move controls from code: a number for a slider, an option's text for a choice."""
        moves = [(look_up("control", name, self._rows), state) for name, state in states.items()]
        for row, state in moves:
            row.check(state)
        self._setting_several = True
        try:
            for row, state in moves:
                row.state.value = state
        finally:
            self._setting_several = False
        self._main_thread.run(self._redraw)

    def reset(self) -> None:
        """Go back to the starting values and their axes."""
        self._refit = True
        self.set(**{control.name: control.start for control in self.controls})

    def _assemble(self, actions: Mapping[str, Callable[..., Download]]) -> None:
        self._rows: dict[str, SliderRow | ChoiceRow] = {
            control.name: SliderRow(control, self._moved, self._refuse)
            if isinstance(control, Slider)
            else ChoiceRow(control, self._chosen)
            for control in self.controls
        }
        buttons = [_button(label, partial(self._act, action)) for label, action in actions.items()]
        buttons.append(_button(tr("Reset"), self.reset))
        side = widgets.VBox(buttons, layout={"flex": "0 0 auto"})
        self._words = widgets.HTML(layout={"flex": "1 1 260px"})
        self._notes = widgets.HTML()
        self._picture = widgets.Image(format="jpeg", layout={"width": "100%", "margin": "0"})
        columns = "repeat(auto-fit, minmax(min(370px, 100%), 1fr))"
        grid = widgets.GridBox([row.widget for row in self._rows.values()])
        grid.layout = widgets.Layout(grid_template_columns=columns, grid_gap="0 24px")
        strip = widgets.HBox(
            [self._words, side], layout={"align_items": "center", "flex_flow": "row wrap"}
        )
        self._box = widgets.VBox([grid, strip, self._picture, self._notes])
        self._box.layout.max_width = "1100px"
        self._box.add_class("insulation-panel")

    def _moved(self) -> None:
        if not self._setting_several:
            self._main_thread.run(self._redraw)

    def _chosen(self) -> None:
        self._refit = True  # another option may need very different axis limits
        self._moved()

    def _shows(self, control: Slider | Choice) -> bool:
        conditions = (control.when or {}).items()
        return all(self._rows[name].state.value in texts for name, texts in conditions)

    def _act(self, action: Callable[..., Download]) -> None:
        def work() -> None:
            try:
                words = action(**self.values)._repr_html_()
            except Exception as error:  # Jupyter would show it only in its log
                words = banner(str(error), "doubt")
            self._notes.value = f'<div style="{_NOTES_BOX}">{words}</div>'

        self._main_thread.run(work)

    def _redraw(self) -> None:
        self._fault, self._sharp_steps = None, None
        for row in self._rows.values():
            row.widget.layout.display = "flex" if self._shows(row.control) else "none"
        if self._refit:
            self._refit = False
            self._canvas.refit()
        try:
            verdict, self._image = self._canvas.paint(lambda ax: self._draw(ax, **self.values))
            expect(tr("The answer of a panel's function"), verdict, Verdict, 'Verdict("…")')
        except InputError as error:
            self._fault = error if self._image is None else None
            self._complain(str(error))
        except Exception as error:  # Jupyter would show it only in its log
            self._fault = error
            cause = f"{type(error).__name__}: {error}"
            self._complain(tr("The panel's function failed. {cause}", cause=cause))
        else:
            self._picture.value = as_jpeg(self._image)
            self._picture.layout.visibility = "visible"
            self._say(verdict, tone_of(verdict))
            self._sharp_steps = self._canvas.sharp_steps()
            self._main_thread.later(_REST, partial(self._sharpen_while_idle, self._sharp_steps))

    def _sharpen_while_idle(self, steps: Iterator[Image.Image | None]) -> None:
        """Draw one part at a time, so that a move never waits for the whole sharp picture."""
        if steps is self._sharp_steps:  # if not, the picture is finished or out of date
            self._sharpen_one_step(steps)
            self._main_thread.later(_PAUSE, partial(self._sharpen_while_idle, steps))

    def _sharpen_one_step(self, steps: Iterator[Image.Image | None]) -> None:
        if image := next(steps):
            self._picture.value, self._sharp_steps = as_jpeg(image), None

    def _refuse(self, message: str) -> None:
        """A box goes back to its last value after a typing error, so the picture still holds."""
        self._say(Verdict(message, ok=False), "doubt")

    def _complain(self, message: str) -> None:
        self._refuse(message)
        # The old picture no longer matches the controls. Hidden, it still keeps its place.
        self._picture.layout.visibility = "hidden"

    def _say(self, verdict: Verdict, tone: str) -> None:
        self.verdict = verdict
        size = "clamp(13px,2cqi,16px)" if len(verdict.text) <= _TWO_LINES else "13px"
        words = banner(with_minus(verdict.text), tone, f"font-size:{size};{_VERDICT_BOX}")
        self._words.value = f'<div style="container-type:inline-size">{words}</div>'
        lines = (tr("Note: {note}", note=with_minus(note)) for note in verdict.notes)
        notes = "".join(f"<div>{as_text(line)}</div>" for line in lines)
        self._notes.value = f'<div style="{_NOTES_BOX}">{notes}</div>'

    def __repr__(self) -> str:
        return "\n".join([tr("Panel: {verdict}", verdict=self.verdict.text), *self.verdict.notes])

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        """The live widget, and a still picture for readers without one, as on GitHub."""
        while self._sharp_steps:
            self._sharpen_one_step(self._sharp_steps)
        data, metadata = Picture(as_png(self._still()), repr(self))._repr_mimebundle_()
        view = {"version_major": 2, "version_minor": 0, "model_id": self._box.model_id}
        return data | {"application/vnd.jupyter.widget-view+json": view}, metadata

    def _still(self) -> Image.Image:
        """Made from the quick picture, so that a saved notebook stays small."""
        assert self._image is not None
        settings = " · ".join(
            row.describe().replace(" ", "\N{NO-BREAK SPACE}")
            for row in self._rows.values()
            if self._shows(row.control)
        )
        mark, colour = TONES[tone_of(self.verdict)]
        heading = tr("Run the cell to change these values. {settings}", settings=settings)
        lines = [
            (line, font, ink)
            for text, font, ink in (
                (heading, _font(14), "#555"),
                (f"{mark} {self.verdict.text}", _font(17), "#111"),
            )
            for line in _lines(with_minus(text), font, self._image.width - 32)
        ]
        top = 24 * len(lines) + 12
        still = Image.new("RGB", (self._image.width, self._image.height + top), "white")
        still.paste(self._image, (0, top))
        pen = ImageDraw.Draw(still)
        pen.rectangle((0, 0, 5, top - 6), fill=colour)
        for row, (line, font, ink) in enumerate(lines):
            pen.text((16, 24 * row + 4), line, ink, font)
        return still


class Parts(NamedTuple):
    draw: Callable[..., Verdict]
    canvas: Canvas
    actions: Mapping[str, Callable[..., Download]]


def parts_of(panel: Panel) -> Parts:
    """What the site needs to record a panel. As attributes, these would be public."""
    return Parts(panel._draw, panel._canvas, panel._actions)


def _font(size: int) -> ImageFont.FreeTypeFont:
    return ImageFont.truetype(str(findfont("DejaVu Sans")), size)


def _lines(text: str, font: ImageFont.FreeTypeFont, pixels: int) -> list[str]:
    """`text` in lines no wider than `pixels`."""
    letters = int(len(text) * pixels / font.getlength(text))
    while max(map(font.getlength, lines := textwrap.wrap(text, letters))) > pixels:
        letters -= 2
    return lines


def _button(label: str, work: Callable[[], None]) -> widgets.Button:
    button = widgets.Button(description=label, layout={"width": "auto", "min_width": "80px"})
    button.on_click(lambda _: work())
    return button


def tone_of(verdict: Verdict) -> str:
    return "plain" if verdict.ok is None else "good" if verdict.ok else "bad"


def with_minus(text: str) -> str:
    return re.sub(r"(?<![\w)])-(?=\d)", "−", text)
