"""The economic worksheet's draws as records. notebooks/assignments/economic.ipynb makes them."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from ..language import phrase
from ..physics.arrays import ReadOnly
from ..physics.inputs import expect
from .master import DEFAULT
from .master_file import built_in
from .terms import Terms


@dataclass(frozen=True)
class AssignedLine:
    """As in the notes, `inches` is the outer diameter itself. Temperature in °C, length in m.

    >>> AssignedLine(inches=2, temperature=410, length=30, vertical=False).outer_diameter
    0.0508
    """

    inches: int
    temperature: int
    length: int
    vertical: bool

    @property
    def outer_diameter(self) -> float:
        return round(self.inches * 0.0254, 4)


@dataclass(frozen=True)
class Assignment:
    """`lines` are "hot", "warm" and "cold". The last may gain `percentage` of its bare gain.

    >>> assignment("EXAMPLE", "0000", Terms(source="electricity")).energy_price
    0.19
    """

    lines: Mapping[str, AssignedLine]
    hours: float
    years: float
    source: str
    percentage: int

    @property
    def energy_price(self) -> float:
        rule: Any = built_in(DEFAULT).master.quantities["energy_price"].source
        return float(rule.function(self.source))


@dataclass(frozen=True)
class _WithFixedPrice(Assignment):
    """The instructor has set the price of heat, whatever its source."""

    energy_price: float = 0.0


def assignment(course: str, student: str, terms: Terms | None = None) -> Assignment:
    """One student's economic problem: the same on any machine and in any release.

    Letter case and spaces at the ends are ignored. Leading zeros count.

    >>> assignment("TQ084", "007") == assignment("tq084 ", "007") != assignment("TQ084", "7")
    True
    """
    expect("terms", terms, (Terms, type(None)), phrase("a Terms"))
    given = built_in(DEFAULT).master.given(course, student, terms or Terms())
    return as_assignment({g.name: g.value for g in given})


def as_assignment(given: Mapping[str, Any]) -> Assignment:
    lines = {
        line: AssignedLine(
            given[f"{line}.inches"],
            given[f"{line}.temperature"],
            given[f"{line}.length"],
            given[f"{line}.vertical"] == "yes",
        )
        for line in ("hot", "warm", "cold")
    }
    drawn = ReadOnly(lines), given["hours"], given["years"], given["source"], given["percentage"]
    usual, price = Assignment(*drawn), given["energy_price"]
    return usual if usual.energy_price == price else _WithFixedPrice(*drawn, price)
