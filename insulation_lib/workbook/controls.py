"""The controls of a panel. Each hands its value, in the unit shown, to the panel's function."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import ipywidgets as widgets
import traitlets

from ..files.typed import read_quantity
from ..physics.inputs import InputError
from .outputs import as_text


class Built(NamedTuple):
    """A control on screen: its row, and the object whose `value` is its state."""

    row: widgets.Widget
    state: Any


class _Number(traitlets.HasTraits):
    value = traitlets.Float()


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
                f"Slider {self.name!r} needs low ≤ start ≤ high and a positive step. It has "
                f"low = {self.low}, start = {self.start}, high = {self.high}, step = {self.step}."
            )

    def extremes(self) -> list[float]:
        return [self.low, self.high]

    def _value(self, state: float) -> float:
        return state

    def _describe(self, state: float) -> str:
        return f"{self.label}: {state:g} {self.unit}".strip()

    def _build(self, changed: Callable[[Any], None], complain: Callable[[str], None]) -> Built:
        # The browser snaps a slider to its steps, so the exact number is kept apart from it.
        number = _Number(value=self.start)
        slider = widgets.FloatSlider(
            self._snapped(self.start), min=self.low, max=self.high, step=self.step, readout=False
        )
        slider.layout = widgets.Layout(width="auto", flex="1 1 100px")
        # The slider's own readout takes "0,035" for 0.
        box = widgets.Text(f"{self.start:g}", continuous_update=False, layout={"width": "68px"})

        def show(_: object = None) -> None:
            box.value = f"{number.value:g}"
            if self._snapped(slider.value) != self._snapped(number.value):
                slider.value = self._snapped(number.value)

        def slid(_: object) -> None:
            if self._snapped(slider.value) != self._snapped(number.value):
                number.value = self._snapped(slider.value)

        def typed(_: object) -> None:
            if box.value == f"{number.value:g}":
                return
            try:
                value = read_quantity(box.value, self.unit, decimal=".")
                if not self.low <= value <= self.high:
                    raise InputError(f"give a value from {self.low:g} to {self.high:g}.")
                number.value = value
            except InputError as error:
                complain(f"{self.label}: {error}")
            show()

        number.observe(changed, "value")  # first, so that the picture does not wait for the box
        number.observe(show, "value")
        slider.observe(slid, "value")
        box.observe(typed, "value")
        label = f"{self.label} ({self.unit})" if self.unit else self.label
        return Built(_row(label, slider, box), number)

    def _near(self, value: float, reach: int) -> list[float]:
        """The position that shows `value`, then those up to `reach` steps away, nearest first."""
        steps = sorted(range(-reach, reach + 1), key=abs)
        places = (self._snapped(self._snapped(value) + n * self.step) for n in steps)
        return list(dict.fromkeys(place for place in places if place >= self.low))

    def _snapped(self, value: float) -> float:
        steps = round((value - self.low) / self.step)
        return min(round(self.low + steps * self.step, 10), self.high)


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
            raise InputError(f"Choice {self.name!r} starts at {self.start!r}, not one of {texts}.")
        object.__setattr__(self, "start", self.start or texts[0])

    def extremes(self) -> list[str]:
        return list(self.options)

    def _value(self, state: str) -> Any:
        return self.options[state] if isinstance(self.options, Mapping) else state

    def _describe(self, state: str) -> str:
        return f"{self.label}: {state}"

    def _build(self, changed: Callable[[Any], None], complain: Callable[[str], None]) -> Built:
        menu = widgets.Dropdown(options=self.extremes(), value=self.start)
        menu.layout = widgets.Layout(width="auto", min_width="0", flex="1 1 100px")
        menu.observe(changed, "value")
        return Built(_row(self.label, menu), menu)


def _row(label: str, *parts: widgets.Widget) -> widgets.Widget:
    text = f'<div style="line-height:1.1;font-size:14px">{as_text(label)}</div>'
    caption = widgets.HTML(text, layout={"width": "190px", "flex": "0 0 auto"})
    layout = {"align_items": "center", "overflow": "hidden", "min_height": "32px"}
    return widgets.HBox([caption, *parts], layout=layout)
