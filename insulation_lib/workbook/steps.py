"""The steps of a calculation, each with its formula in symbols and in numbers."""

import re
from typing import Any, NamedTuple

from ..language import ENGLISH, current_language, decimal_sign, phrase, tr
from ..physics import convection, surface
from ..physics.arrays import Numbers

# The parts of symbols that are words.
_WORDS = {
    *(phrase("_air"), phrase("_film"), phrase("_out"), phrase("_soil"), phrase("_dew")),
    *(phrase("_sky"), phrase("_sun"), phrase("_side"), phrase("_top"), phrase("_bottom")),
    *(phrase("_pipe"), phrase("_bare"), phrase("_low"), phrase("_high"), phrase("_list")),
    phrase("lap"),
}


class Step(NamedTuple):
    section: str
    name: str
    symbol: str
    formula: str  # in symbols; empty for a value that is looked up
    numbers: str
    value: float
    unit: str
    credit: str  # the authors of its correlation, if the report's sources name them


def number(value: float) -> str:
    """Five significant digits, with powers of ten as a calculator takes them."""
    text = f"{value:z.5g}" if not 1e5 <= abs(value) < 1e6 else f"{value:.0f}"
    return re.sub(r"e\+?(-?)0*", r" × 10^\1", decimal_sign(text)).replace("-", "−")


def notation(formula: str) -> str:
    """A symbol or a formula as it is written in the current language."""
    if current_language() == ENGLISH:
        return formula
    formula = re.sub(r"_?[a-z]+", lambda m: tr(m[0]) if m[0] in _WORDS else m[0], formula)
    # With decimal commas, a semicolon separates the arguments of a function.
    return re.sub(r"(max\(.*?), ", r"\1; ", decimal_sign(formula))


class Working:
    """The steps so far, and the value of every symbol that they use."""

    def __init__(self) -> None:
        self.steps: list[Step] = []
        self.section = ""
        self.values: dict[str, Any] = {"g": convection.GRAVITY, "σ": surface.STEFAN_BOLTZMANN}

    def add(
        self, name: str, symbol: str, formula: str, value: Numbers, unit: str = "", credit: str = ""
    ) -> None:
        """`formula` has each known symbol in braces."""

        def put_in(match: re.Match[str]) -> str:
            text = number(self.values[match[1]])
            return f"({text})" if "−" in text or "×" in text else text

        numbers = re.sub(r"\{(.+?)\}", put_in, formula)
        symbols = re.sub("[{}]", "", formula)
        step = Step(self.section, name, symbol, symbols, numbers, float(value), unit, credit)
        self.steps.append(step)
        self.values[symbol] = float(value)
