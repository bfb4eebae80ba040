"""A given quantity and a task, as a student's copy knows them, and the reading of what is typed."""

import contextlib
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from math import floor, log10
from typing import Any, NamedTuple

from ..physics.inputs import InputError, look_up, plain
from ..workbook.answers import is_blank, read_answer

_SAME = (("yes", "sim", "true"), ("no", "nao", "false"))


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
            return " and ".join(self.needed)
        if self.options:
            return " or ".join(f'"{option}"' for option in self.options)
        allowances = [f"{100 * self.tolerance:g} %{' of its value' * (self.unit == '%')}"] * bool(
            self.tolerance
        )
        apart = {"°C": "K", "%": "percentage points"}.get(self.unit, self.unit)
        allowances += [f"{self.margin:g} {apart}".strip()] * bool(self.margin)
        return f"{self.unit or 'a plain number'}, within {' or '.join(allowances)}"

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
        spellings = {s: o for o in self.options for same in _SAME if plain(o) in same for s in same}
        spellings = {option: option for option in self.options} | spellings
        text = f"{given:g}" if isinstance(given, float) else str(given)[:200]
        return look_up("answer", text if text in spellings else text.strip(" .!"), spellings)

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


def shown(value: Any, unit: str = "", digits: int = 10) -> str:
    """A value for a reader: a real minus sign, and a narrow space in numbers from five digits."""
    if isinstance(value, int | float) and not isinstance(value, bool) and abs(value) < 1e300:
        whole = 1e4 <= abs(value) < 1e15
        text = f"{float(f'{value:.{digits}g}'):,.15g}" if whole else f"{value:z.{digits}g}"
        text = re.sub(r"e\+?(-?)0*", r"e\1", text)
        value = text.replace(",", "\N{NARROW NO-BREAK SPACE}").replace("-", "−")
    return f"{value} {unit}".strip()
