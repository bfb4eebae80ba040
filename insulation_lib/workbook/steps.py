"""The steps of a calculation, each with its formula in symbols and in numbers."""

import re
from typing import Any, NamedTuple

from ..physics import convection, surface
from ..physics.arrays import Numbers


class Step(NamedTuple):
    section: str
    name: str
    symbol: str
    formula: str  # in symbols; empty for a value that is looked up
    numbers: str
    value: float
    unit: str


def number(value: float) -> str:
    """Five significant digits, with powers of ten as a calculator takes them."""
    text = f"{value:z.5g}" if not 1e5 <= abs(value) < 1e6 else f"{value:.0f}"
    return re.sub(r"e\+?(-?)0*", r" × 10^\1", text).replace("-", "−")


class Working:
    """The steps so far, and the value of every symbol that they use."""

    def __init__(self) -> None:
        self.steps: list[Step] = []
        self.section = ""
        self.values: dict[str, Any] = {"g": convection.GRAVITY, "σ": surface.STEFAN_BOLTZMANN}

    def add(self, name: str, symbol: str, formula: str, value: Numbers, unit: str = "") -> None:
        """`formula` has each known symbol in braces."""

        def put_in(match: re.Match[str]) -> str:
            text = number(self.values[match[1]])
            return f"({text})" if "−" in text or "×" in text else text

        numbers = re.sub(r"\{(.+?)\}", put_in, formula)
        symbols = re.sub("[{}]", "", formula)
        self.steps.append(Step(self.section, name, symbol, symbols, numbers, float(value), unit))
        self.values[symbol] = float(value)
