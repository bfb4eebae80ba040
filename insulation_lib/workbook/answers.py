"""Checking an answer without giving it away, and naming the slip behind a wrong one."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ..files.typed import convert, split_number
from ..language import phrase, tr
from ..physics.inputs import InputError, signed, single
from .outputs import banner

_TONES = {"right": "good", "close": "doubt", "wrong": "bad"}
# Distances, in tolerances.
CLOSE = 3  # an answer this near is close
APART = 2.5  # a slip must move the answer this far to be told from ordinary rounding
ON = 0.6  # and the answer must be this near to the slip's value
WATTS_PER_KCAL_H = 1.163
KCAL = phrase("kcal/h for watts")
KELVIN = phrase("kelvin for °C")
THOUSAND = phrase("a factor of 1000")


@dataclass(frozen=True)
class Feedback:
    """`status` is "right", "close", "wrong", "blank", or "recorded" where nothing is checked.

    `slip` is the likeliest slip, if any, untranslated. `followed` says that the status rests on the
    student's own earlier answers, and `unread` that the answer could not be read. `enclosed` is
    HTML that travels unseen with the output.
    """

    status: str
    message: str
    slip: str = ""
    followed: bool = False
    unread: bool = False
    enclosed: str = field(default="", compare=False)

    def __repr__(self) -> str:
        return self.message

    def _repr_html_(self) -> str:
        return banner(self.message, _TONES.get(self.status, "plain")) + self.enclosed


@dataclass(frozen=True)
class Question:
    """A numerical answer, and what each usual slip would give in its place.

    `tolerance` is a fraction of the answer; `margin` is an allowance in the answer's own unit.
    Where several methods are allowed, `also_right` has the others' answers, and any value between
    them is right too. A slip may then have several values.
    """

    answer: float
    unit: str
    slips: Mapping[str, Any] = field(default_factory=dict)
    hint: str = ""
    tolerance: float = 0.01
    margin: float = 0.0
    also_right: Sequence[float] = ()

    def check(self, given: Any) -> Feedback:
        """The distance alone decides the status. A slip only explains it."""
        if is_blank(given):
            return blank(self.unit)
        try:
            number = read_answer(given, self.unit)
        except InputError as error:
            return unreadable(error)
        miss = self.miss(number)
        if miss <= 1:
            return Feedback("right", tr("Right."))
        status, slips = "close" if miss <= CLOSE else "wrong", self._slips_at(number)
        words = [tr("Close, but outside the tolerance.") if status == "close" else tr("Not right.")]
        if slips:
            named = tr("; or ").join(map(tr, slips))
            words.append(tr("You may have made this slip: {slips}.", slips=named))
        words += [on_thousands(given)] * (THOUSAND in slips)
        # After a slip of scale the method is right, and its hint would mislead.
        words += [tr(self.hint)] * (not {THOUSAND, KELVIN} & set(slips))
        return Feedback(status, " ".join(filter(None, words)), next(iter(slips), ""))

    def miss(self, number: float) -> float:
        """How many tolerances `number` lies outside the range of the right answers."""
        nearest = min(max(number, self._right.min()), self._right.max())
        return abs(number - nearest) / self._allowed(nearest)

    @property
    def _right(self) -> np.ndarray:
        return np.array([self.answer, *self.also_right])

    def _allowed(self, target: float) -> float:
        # A slip's value may be a thousandth of the answer, and its margin shrinks with it.
        scale = 1 if self.unit == "°C" else 2 * abs(target) / (abs(self._right).min() or 1e-30)
        return max(self.tolerance * abs(target), self.margin * min(1, scale or 1), 1e-30)

    def _slips_at(self, number: float) -> list[str]:
        """The slips that give this number and are well apart from the answer, nearest first."""
        distances = {
            slip: min(
                (
                    abs(number - value) / self._allowed(value)
                    for value in np.ravel(values)
                    if np.isfinite(value) and self.miss(value) > APART
                ),
                default=np.inf,
            )
            for slip, values in self._all_slips().items()
        }
        return sorted((s for s in distances if distances[s] <= ON), key=distances.__getitem__)

    def _all_slips(self) -> dict[str, Any]:
        """The question's own slips, and those of units and sign that any question allows."""
        slips = {phrase("the wrong sign"): -self._right}
        if self.unit == "°C":
            slips[KELVIN] = self._right + 273.15
        else:
            slips[THOUSAND] = np.outer(self._right, [1000, 0.001])
        if self.unit.startswith("W"):
            slips[KCAL] = self._right / WATTS_PER_KCAL_H
        if self.unit == "%":
            slips[phrase("a fraction in place of a percentage")] = self._right / 100
        return {**self.slips, **{s: x for s, x in slips.items() if s not in self.slips}}


def unreadable(error: InputError) -> Feedback:
    return Feedback("wrong", tr("That answer could not be read: {error}", error=error), unread=True)


def rejoined(answer: Any, more: tuple[Any, ...], unit: str) -> Any:
    """Undo what Python does to a decimal comma: `answer(task, 12,5)` passes it 12 and 5."""
    if not more:
        return answer
    whole = type(answer) is int and len(more) == 1 and type(more[0]) is int and more[0] >= 0
    # Python drops the sign of -0,5, and a temperature may well have had one.
    return f"{answer},{more[0]}" if whole and (answer or unit != "°C") else (answer, *more)


def on_thousands(given: Any) -> str:
    """A warning, if an answer such as 2.926 may have been meant as 2926."""
    if not (match := re.match(r"\s*[-−+]?([1-9]\d{0,2})([.,])(\d{3})(?![\d.,])", str(given))):
        return ""
    whole, mark, rest = match.groups()
    rule = (
        tr("Here a point is a decimal mark, and does not group thousands.")
        if mark == "."
        else tr("Here a comma is a decimal mark, and does not group thousands.")
    )
    return f"{rule} {tr('If you mean {number}, write it that way.', number=whole + rest)}"


def is_blank(given: Any) -> bool:
    return given is None or given is ... or (isinstance(given, str) and not given.strip())


def blank(unit: str) -> Feedback:
    if not unit:
        return Feedback("blank", tr("Not answered yet. Put your answer in place of None."))
    words = tr("Not answered yet. Put your answer in place of None, in {unit}.", unit=tr(unit))
    return Feedback("blank", words)


def read_answer(given: Any, unit: str) -> float:
    """A number, a text such as "0,035" or "25 mm", or a pint quantity, as a number of `unit`."""
    if isinstance(given, str):
        text = re.sub(r"\s*[x×*·]\s*10\s*(?:\^|\*\*)\s*([-−+]?\d+)", r"e\1", given.strip())
        # A lone comma or point is the decimal mark. But in "R$ 1.402" it may well group thousands.
        decimal = None if "R$" in text + unit else "," if re.search(r"\d,\d", text) else "."
        text = re.sub(r"^R\$\s*([^/]*?)\s*((/|por |per ).*)?$", r"\1 R$\2", text)
        if unit == "R$":  # a yearly sum is written either way
            text = re.sub(r"\s*(R\$|reais)?\s*((/|por|per)\s*(ano|year))?$", "", text)
        number, written = split_number(text, decimal)
        # The task's own unit may be one that pint does not know, and its start may be enough.
        starts = {"R$": ("r$", "reais"), "°C": ("°", "grau", "graus", "degree", "degrees")}
        short = starts.get(unit.partition("/")[0], ())
        if written and _unaccented(written) != _unaccented(unit) and written.lower() not in short:
            number = convert(number, written, unit)
        return single("answer", number, signed(unit))
    if isinstance(given, tuple):
        raise InputError(
            tr(
                "Python splits a number at a decimal comma. Write it with a point, such as 0.5, or "
                'in quotation marks, such as "0,5".'
            )
        )
    if hasattr(given, "m_as"):
        number = read_answer(given.magnitude, unit)
        return convert(number, f"{given.units:~P}", unit)
    if getattr(given, "shape", None) == (1,):
        given = next(iter(given))
    return single("answer", given, signed(unit))


def _unaccented(unit: str) -> str:
    """Letter case is kept, since mW is not MW."""
    return "".join(c for c in unicodedata.normalize("NFKD", unit) if not unicodedata.combining(c))
