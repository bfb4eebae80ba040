"""Checking an answer without giving it away, and naming the slip behind a wrong one."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ..files.typed import convert, read_quantity
from ..physics.inputs import InputError, signed, single
from .display import banner

_TONES = {"right": "good", "close": "doubt", "wrong": "bad", "blank": "plain"}
CLOSE = 3  # tolerances
WATTS_PER_KCAL_H = 1.163
KCAL = "kcal/h for watts"
THOUSAND = "a factor of 1,000"


@dataclass(frozen=True)
class Feedback:
    """`status` is "right", "close", "wrong" or "blank". `slip` is the likeliest slip, if any."""

    status: str
    message: str
    slip: str = ""

    def __repr__(self) -> str:
        return self.message

    def _repr_html_(self) -> str:
        return banner(self.message, _TONES[self.status])


@dataclass(frozen=True)
class Question:
    """A numerical answer, and what each usual slip would give in its place.

    `tolerance` is a fraction of the answer; `margin` is an allowance in the answer's own unit.
    Where several methods are allowed, `also_right` has the others' answers, and a slip has several.
    """

    answer: float
    unit: str
    slips: Mapping[str, Any] = field(default_factory=dict)
    hint: str = ""
    tolerance: float = 0.01
    margin: float = 0.0
    also_right: Sequence[float] = ()

    def check(self, given: Any) -> Feedback:
        if is_blank(given):
            return blank(self.unit)
        try:
            number = read_answer(given, self.unit)
        except InputError as error:
            return Feedback("wrong", f"That answer could not be read: {error}")
        miss = self._distance(number, self._right)
        if miss <= 1:
            return Feedback("right", "Right.")
        distances = {slip: self._distance(number, x) for slip, x in self._all_slips().items()}
        if fitting := sorted(
            (s for s in distances if distances[s] <= 1), key=distances.__getitem__
        ):
            message = f"Not yet. This is what a usual slip gives: {'; or '.join(fitting)}."
            if fitting[0] == THOUSAND and re.search(r"\.\d{3}(?!\d)", str(given)):
                message += " Here a point is a decimal mark, and does not group thousands."
            return Feedback("wrong", message, fitting[0])
        if miss <= CLOSE:
            return Feedback("close", "Close. Check your inputs, and round only at the end.")
        return Feedback("wrong", f"Not yet. {self.hint}".strip())

    @property
    def _right(self) -> np.ndarray:
        return np.array([self.answer, *self.also_right])

    def _all_slips(self) -> dict[str, Any]:
        """The question's own slips, and those of units and sign that any question allows."""
        slips = {"the wrong sign": -self._right}
        if self.unit == "°C":
            slips["kelvin for °C"] = self._right + 273.15
        else:
            slips[THOUSAND] = np.outer(self._right, [1000, 0.001])
        if self.unit.startswith("W"):
            slips[KCAL] = self._right / WATTS_PER_KCAL_H
        if self.unit == "%":
            slips["a fraction for a percentage"] = self._right / 100
        return {**slips, **self.slips}

    def _distance(self, number: float, targets: Any) -> float:
        """To the nearest target, in tolerances. A much smaller target has a smaller margin."""
        targets = np.ravel(targets)
        targets = targets[np.isfinite(targets)]
        margin: Any = self.margin
        if self.unit != "°C" and self.answer:
            margin = margin * np.minimum(1, abs(targets / self.answer) * 2)
        allowed = np.maximum(self.tolerance * abs(targets), margin) + 1e-30
        return float(np.min(abs(number - targets) / allowed, initial=np.inf))


def is_blank(given: Any) -> bool:
    return given is None or given is ... or (isinstance(given, str) and not given.strip())


def blank(unit: str) -> Feedback:
    where = f", in {unit}" if unit else ""
    return Feedback("blank", f"Not answered yet. Put your answer in place of None{where}.")


def read_answer(given: Any, unit: str) -> float:
    """A number, a text such as "0,035" or "25 mm", or a pint quantity, as a number of `unit`."""
    if isinstance(given, str):
        text = given.strip()
        # In "R$ 1.402" the point may well group thousands.
        decimal = None if "R$" in text + unit else "."
        text = re.sub(r"^R\$\s*([^/]*?)\s*((/|por |per ).*)?$", r"\1 R$\2", text)
        if unit == "R$":  # a yearly sum is written either way
            text = re.sub(r"\s*(R\$|reais)?\s*((/|por|per)\s*(ano|year))?$", "", text)
        return single("answer", read_quantity(text, unit, decimal), signed(unit))
    if hasattr(given, "m_as"):
        number = read_answer(given.magnitude, unit)
        return convert(number, f"{given.units:~P}", unit)
    if getattr(given, "shape", None) == (1,):
        given = next(iter(given))
    return single("answer", given, signed(unit))
