"""Which settings of a panel are recorded."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from insulation_lib.language import tr
from insulation_lib.workbook import Choice, Slider

# The most steps in a sweep: with the menus at their start, and with a menu changed.
FINE, COARSE = 50, 10
_MAIN_OPTIONS = 7  # a longer menu is not a main choice
_NUMBER = r"−?\d+(?:[.,]\d+)?"

Control = Slider | Choice


@dataclass(frozen=True)
class Case:
    """One setting of the menus. `stops` has the values of each slider that is swept in it."""

    options: dict[str, str]
    shown: list[str]
    stops: dict[str, list[float]]


def cases(controls: Sequence[Control], prose: str = "") -> list[Case]:
    """The published case, then each other option of each menu. `prose` is the text beside it."""

    def case(options: dict[str, str], swept: list[str], most: int) -> Case:
        sliders = [c for c in controls if isinstance(c, Slider) and c.name in swept]
        values = {slider.name: stops(slider, most, prose) for slider in sliders}
        return Case(options, _shown(controls, options), values)

    menus = [control for control in controls if isinstance(control, Choice)]
    start = {menu.name: menu.start for menu in menus}
    at_start = _shown(controls, start)
    found = [case(start, at_start, FINE)]
    for menu in menus:
        needed = {n: t[0] for n, t in (menu.when or {}).items() if start[n] not in t}
        is_main = not menu.when and len(menu.options) <= _MAIN_OPTIONS
        following = [control.name for control in controls[controls.index(menu) + 1 :]][:1]
        for text in menu.extremes():
            options = start | needed | {menu.name: text}
            if all(options != other.options for other in found):
                shown = _shown(controls, options)
                before = _shown(controls, start | needed)
                own = [name for name in shown if name not in before or name in following]
                found.append(case(options, shown if is_main else own, COARSE))
    return found


def stops(slider: Slider, most: int, prose: str = "") -> list[float]:
    """The slider's ends and start, round values between, and the values that `prose` names."""
    steps = math.floor((slider.high - slider.low) / slider.step + 1e-9)
    strides = (digit * 10**power for power in range(9) for digit in (1, 2, 5))
    stride = next(stride for stride in strides if steps <= stride * most)
    first = -round(slider.low / slider.step) % stride
    values = (round(slider.low + i * slider.step, 10) for i in range(first, steps + 1, stride))
    return sorted({slider.low, slider.start, slider.high, *values, *_named_in(prose, slider)})


def _named_in(prose: str, slider: Slider) -> list[float]:
    """The values that a reader may be asked to try: "0.5 m/s", or both of "from 1 to 5 years"."""
    unit = re.escape(tr(slider.unit).split(" ")[0]) + r"(?![\w/])" if slider.unit else ""
    phrases = re.findall(rf"(?:{_NUMBER} \w+ )?{_NUMBER}\s*{unit}", prose)
    texts = re.findall(_NUMBER, " ".join(phrases))
    values = [float(text.replace(",", ".").replace("−", "-")) for text in texts]
    return [
        value
        for value in values
        if slider.low <= value <= slider.high and _on_a_step(value, slider)
    ]


def _on_a_step(value: float, slider: Slider) -> bool:
    return abs(math.remainder(value - slider.low, slider.step)) < 1e-9


def _shown(controls: Sequence[Control], options: Mapping[str, str]) -> list[str]:
    return [
        control.name
        for control in controls
        if all(options[name] in texts for name, texts in (control.when or {}).items())
    ]
