"""A given quantity and a task, as a student's copy knows them, and the reading of what is typed."""

import contextlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from math import floor, log10
from typing import Any, NamedTuple

from ..language import ENGLISH, current_language, phrase, tr
from ..physics.inputs import InputError
from ..workbook.answers import is_blank, read_answer
from .wording import all_of, any_of, option_spelt, printed, word


class Given(NamedTuple):
    name: str
    label: str
    value: float | str
    unit: str


@dataclass(frozen=True)
class Task:
    """A number in `unit`; or one of `options`; or a choice, with `fields` and their units.

    `needed` are the fields that a choice must have. `rests_on` are the earlier tasks that it uses.
    """

    name: str
    weight: float = 1.0
    unit: str = ""
    tolerance: float = 0.0
    margin: float = 0.0
    options: Sequence[str] = ()
    fields: Mapping[str, str] = field(default_factory=dict)
    needed: Sequence[str] = ()
    hint: str = ""
    rests_on: Sequence[str] = ()

    @property
    def part(self) -> str:
        """ "hot" for "hot.thickness". It is the name under which a choice is made and stored."""
        return self.name.partition(".")[0]

    @property
    def wanted(self) -> str:
        """What to put in the blank, in words."""
        if self.fields:
            return all_of(self.needed)
        if self.options:
            return any_of(f'"{word(option)}"' for option in self.options)
        share = f"{printed(100 * self.tolerance, digits=6)} %"
        share = tr("{share} of its value", share=share) if self.unit == "%" else share
        apart = {"°C": "K", "%": tr("percentage points")}.get(self.unit, self.unit)
        allowances = [share] * bool(self.tolerance)
        allowances += [printed(self.margin, apart, 6)] * bool(self.margin)
        unit = word(self.unit) or tr("a plain number")
        return tr("{unit}, within {allowance}", unit=unit, allowance=any_of(allowances))

    @property
    def worth(self) -> str:
        # Portuguese keeps the singular below two: 0,5 ponto and 1,5 ponto.
        singular = self.weight == 1 if current_language() == ENGLISH else 0 < self.weight < 2
        marks = phrase("{weight:g} mark") if singular else phrase("{weight:g} marks")
        return tr(marks, weight=self.weight)

    def read(self, given: Any) -> Any:
        """An answer as a number of the unit, an option, or a dict of fields. Raises InputError."""
        if self.fields:
            return {
                name: _read_field(name, value, self.fields[name])
                for name, value in given.items()
                if name in self.fields and not is_blank(value)
            }
        if not self.options:
            return read_answer(given, self.unit)
        text = f"{given:g}" if isinstance(given, float) else str(given)[:200]
        spelt = text if text in self.options else text.strip(" .!")
        try:
            return option_spelt(self.name, spelt, self.options)
        except InputError:
            fault = tr("{text!r} is not an option. Write {wanted}.", text=text, wanted=self.wanted)
            raise InputError(fault) from None

    def rounded(self, value: float) -> float:
        """To one decimal, or to as many more as keep the rounding far inside the tolerance."""
        allowed = max(self.tolerance * abs(value), self.margin)
        return round(float(value), max(1, -floor(log10(allowed / 3))) if allowed else 1)


def _read_field(name: str, value: Any, unit: str) -> float | str:
    """A field with no unit holds a name, or a plain number."""
    if not unit and isinstance(value, str):
        with contextlib.suppress(InputError):
            return read_answer(value, unit)
        return value.strip()[:200]
    try:
        return read_answer(value, unit)
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
