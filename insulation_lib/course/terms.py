"""What an instructor fixes for a whole class, and the ids that tell its students apart."""

import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from ..language import phrase, tr
from ..physics.arrays import ReadOnly
from ..physics.inputs import InputError, Kind, expect, look_up, single

SHARE = Kind("", 0.001, 0.5, phrase("Give a fraction: 4 % is 0.04."))
WEIGHT = Kind("", 0, 1000, phrase("Give the marks that the task is worth."))
_SOURCES = {name: name for name in ("electricity", "natural gas", "biodiesel")} | {
    "gas": "natural gas",
    "gás natural": "natural gas",
    "eletricidade": "electricity",
}


@dataclass(frozen=True, kw_only=True)
class Terms:
    """What an instructor fixes for the class. Hours, years and source are drawn where None.

    Attributes:
        tolerance: a fraction, for each task that states no tolerance of its own.
        size_tolerance: the same, for those tasks in mm; at least 0.5 mm of thickness.
        surface_tolerance: the same, in K, for those in °C.
        fixed: any of the assignment's given quantities by name, each with the value for everyone.
        weights: any of its tasks by name, each with the marks that it is worth.

    >>> Terms(source="Gás natural", fixed={"hot.inches": 4}).source
    'natural gas'
    """

    hours: float | None = None
    years: float | None = None
    source: str | None = None
    tolerance: float = 0.04
    size_tolerance: float = 0.06
    surface_tolerance: float = 1.0
    fixed: Mapping[str, float | str] | None = None
    weights: Mapping[str, float] | None = None

    def __post_init__(self) -> None:
        def keep(name: str, value: Any) -> None:
            object.__setattr__(self, name, value)

        for name, kind in {
            "hours": Kind("hours", 100, 8784),
            "years": Kind("years", 0.5, 30),
            "tolerance": SHARE,
            "size_tolerance": SHARE,
            "surface_tolerance": Kind("K", 0.05, 20, "", "delta_degC"),
        }.items():
            if getattr(self, name) is not None or "tolerance" in name:
                keep(name, single(name, getattr(self, name), kind))
        if self.source is not None:
            keep("source", look_up("source", self.source, _SOURCES))
        for name in ("fixed", "weights"):
            expect(
                name,
                getattr(self, name) or {},
                Mapping,
                phrase('a dict such as {"hot.length": 50}'),
            )
        for name, value in (self.fixed or {}).items():
            expect(f"fixed[{name!r}]", value, (str, int, float), phrase("a number or a text"))
        weights = {
            n: single(tr("The weight of {n}", n=n), w, WEIGHT)
            for n, w in (self.weights or {}).items()
        }
        keep("fixed", ReadOnly(self.fixed) if self.fixed else None)
        keep("weights", ReadOnly(weights) if weights else None)


def as_record(terms: Terms) -> dict[str, Any]:
    """The terms as they are stored. Without `fixed` and `weights`, this is format version 1."""
    record = vars(terms).copy()
    tables = {name: record.pop(name) for name in ("fixed", "weights")}
    return record | {name: dict(table) for name, table in tables.items() if table}


def changes(terms: Terms, usual: Terms) -> str:
    """Where `terms` differ from `usual`, as Python arguments."""
    return ", ".join(f"{k}={v!r}" for k, v in vars(terms).items() if v != getattr(usual, k))


def identity(argument: str, text: str) -> str:
    """A course code or an id, in the form in which two are compared."""
    expect(
        argument,
        text,
        str,
        phrase('a text in quotes, such as "007": a number would lose its zeros'),
    )
    tidy = unicodedata.normalize("NFKC", text).strip().casefold()
    if not tidy or not tidy.isprintable() or len(tidy) > 100:
        raise InputError(
            tr(
                "{argument} = {text!r} must be one line of 1 to 100 characters.",
                argument=argument,
                text=text[:120],
            )
        )
    return tidy
