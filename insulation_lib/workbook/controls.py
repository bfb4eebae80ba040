"""The controls of a panel. Each passes its value, in the unit shown, to the panel's function."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import ipywidgets as widgets
import traitlets

from ..files.typed import read_quantity
from ..language import ENGLISH, current_language, decimal_sign, shown_name, tr
from ..physics.inputs import InputError
from .outputs import as_text


@dataclass(frozen=True)
class Slider:
    """A number from `low` to `high`, passed as the argument `name`. Its box takes 0,5 and 0.5.

    With `when={"place": ["wind", "sun"]}` it shows only while that Choice has one of those texts.

    >>> Slider("mm", "Thickness", "mm", start=50, low=0, high=200).extremes()
    [0, 200]
    """

    name: str
    label: str
    unit: str
    start: float
    low: float
    high: float
    step: float = 1
    when: Mapping[str, Sequence[str]] | None = None

    def __post_init__(self) -> None:
        if not (self.low <= self.start <= self.high and self.step > 0):
            raise InputError(
                tr(
                    "Slider {s.name!r} needs low ≤ start ≤ high and a positive step. It has "
                    "low = {s.low!s}, start = {s.start!s}, high = {s.high!s}, step = {s.step!s}.",
                    s=self,
                )
            )

    def extremes(self) -> list[float]:
        """The lowest value and the highest."""
        return [self.low, self.high]


@dataclass(frozen=True)
class Choice:
    """One of `options`: a list of texts, or a dict from the text shown to the value passed.

    It starts at the text `start`, or else at the first option. `when` is as for a Slider.

    >>> Choice("emissivity", "Jacket", {"bright": 0.1, "painted": 0.9}).extremes()
    ['bright', 'painted']
    """

    name: str
    label: str
    options: Sequence[str] | Mapping[str, Any]
    start: str = ""
    when: Mapping[str, Sequence[str]] | None = None

    def __post_init__(self) -> None:
        texts = self.extremes()
        if not texts or (self.start and self.start not in texts):
            raise InputError(
                tr(
                    "Choice {c.name!r} must start at one of its options. "
                    "It has start = {c.start!r}, and its options are {texts!r}.",
                    c=self,
                    texts=texts,
                )
            )
        object.__setattr__(self, "start", self.start or texts[0])

    def extremes(self) -> list[str]:
        """The text of every option."""
        return list(self.options)


class _Number(traitlets.HasTraits):
    value = traitlets.Float()


class SliderRow:
    """A Slider on screen, as `widget`: a label, the slider, and a box to type in."""

    def __init__(
        self, control: Slider, changed: Callable[[], None], complain: Callable[[str], None]
    ) -> None:
        self.control, self._complain = control, complain
        # The browser rounds a slider to its steps, so the exact number is kept separately.
        self.state = _Number(value=control.start)
        self._slider = widgets.FloatSlider(
            self._rounded(control.start),
            min=control.low,
            max=control.high,
            step=control.step,
            readout=False,  # it would read "0,035" as 0
            layout={"width": "auto", "flex": "1 1 80px"},
        )
        self._box = widgets.Text(self._text, continuous_update=False, layout={"width": "68px"})
        self.state.observe(lambda _: changed(), "value")  # first, so that the picture is sent first
        self.state.observe(self._show, "value")
        self._slider.observe(self._slid, "value")
        self._box.observe(self._typed, "value")
        label, unit = tr(control.label), tr(control.unit)
        self.widget = _row(f"{label} ({unit})" if unit else label, self._slider, self._box)

    @property
    def argument(self) -> float:
        """What the panel's function receives."""
        return self.state.value

    @property
    def _text(self) -> str:
        return decimal_sign(f"{self.state.value:g}")

    def describe(self) -> str:
        return f"{tr(self.control.label)}: {self._text} {tr(self.control.unit)}".strip()

    def check(self, state: Any) -> None:
        name, low, high = self.control.name, self.control.low, self.control.high
        if isinstance(state, str) or not low <= state <= high:
            raise InputError(
                tr(
                    "{name} = {state!r} must be a number from {low:g} to {high:g}.",
                    name=name,
                    state=state,
                    low=low,
                    high=high,
                )
            )

    def _show(self, _: object = None) -> None:
        self._box.value = self._text
        if self._rounded(self._slider.value) != self._rounded(self.state.value):
            self._slider.value = self._rounded(self.state.value)

    def _slid(self, _: object) -> None:
        if self._rounded(self._slider.value) != self._rounded(self.state.value):
            self.state.value = self._rounded(self._slider.value)

    def _typed(self, _: object) -> None:
        if self._box.value == self._text:
            return
        control = self.control
        try:
            value = read_quantity(
                self._box.value, control.unit, decimal="." if current_language() == ENGLISH else ","
            )
            if not control.low <= value <= control.high:
                raise InputError(tr("give a value from {c.low:g} to {c.high:g}.", c=control))
            self.state.value = value
        except InputError as error:
            self._complain(f"{tr(control.label)}: {error}")
        self._show()

    def _rounded(self, value: float) -> float:
        low, step = self.control.low, self.control.step
        return min(round(low + round((value - low) / step) * step, 10), self.control.high)


class ChoiceRow:
    """A Choice on screen, as `widget`: a label and a menu."""

    def __init__(self, control: Choice, changed: Callable[[], None]) -> None:
        self.control = control
        options = [(option_label(str(text)), text) for text in control.extremes()]
        self.state = widgets.Dropdown(options=options, value=control.start)
        self.state.layout = widgets.Layout(width="auto", min_width="0", flex="1 1 80px")
        self.state.observe(lambda _: changed(), "value")
        self.widget = _row(tr(control.label), self.state)

    @property
    def argument(self) -> Any:
        """What the panel's function receives."""
        options, text = self.control.options, self.state.value
        return options[text] if isinstance(options, Mapping) else text

    def describe(self) -> str:
        return f"{tr(self.control.label)}: {self.state.label}"

    def check(self, state: Any) -> None:
        if state not in (texts := self.control.extremes()):
            raise InputError(
                tr(
                    "{name} = {state!r} must be one of {texts!r}.",
                    name=self.control.name,
                    state=state,
                    texts=texts,
                )
            )


def option_label(text: str) -> str:
    """A name, a size such as "1.5 in", or a name with a number: "bare steel (0.8)"."""
    if named := re.fullmatch(r"(.+) (\([\d.]+\))", text):
        return f"{tr(named[1])} {decimal_sign(named[2])}"
    return decimal_sign(text) if re.fullmatch(r"[\d.]+ mm", text) else shown_name(text)


def _row(label: str, *parts: widgets.Widget) -> widgets.Widget:
    text = f'<div style="line-height:1.1;font-size:14px">{as_text(label)}</div>'
    # In a row narrower than 360 px, as on a phone, the label takes a line of its own.
    width = "clamp(190px, (360px - 100%) * 999, 100% - 4px)"
    caption = widgets.HTML(text, layout={"width": width, "flex": "0 0 auto"})
    layout = {
        "align_items": "center",
        "overflow": "hidden",
        "min_height": "32px",
        "flex_flow": "row wrap",
    }
    return widgets.HBox([caption, *parts], layout=layout)
