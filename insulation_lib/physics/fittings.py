"""What valves, flanges and supports add to a line. Every figure is a range."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache

import numpy as np

from ..language import phrase, tr
from .arrays import ReadOnly, Values, first, frozen
from .catalogue import rows_in
from .inputs import (
    LENGTH,
    InputError,
    Kind,
    check_fields,
    checked,
    common_shape,
    expect,
    look_up,
    typed,
)
from .notes import Doubt, summaries
from .records import Record
from .result import Result
from .sizes import dn_sizes, steel_diameter

Range = tuple[Values, Values]
COUNT = Kind("", 0, 1e6, phrase("Give how many there are."))
COUNTED = (
    phrase("valves"),
    phrase("flanges"),
    phrase("insulated_valves"),
    phrase("insulated_flanges"),
)
PLACES = {
    "indoors": "indoors",
    "outdoors": "outdoors",
    "interno": "indoors",
    "externo": "outdoors",
}
_SLACK = 0.002  # m: a pipe this near to a tabulated one counts as that one


@dataclass(frozen=True, eq=False)
class LineTotal(Record):
    """The heat of a whole line, in W out of the fluid. Each figure is a pair, (low, high).

    Attributes:
        parts: for the "pipe", and for each kind of fitting that the line has.
        heat_rate: their sum. On a cold line both ends are negative, and low is the smaller gain.
        notes: where the sources' figures are used outside their range.

    >>> from insulation_lib import Air, Layer, Pipe, solve
    >>> line, bare = (solve(Pipe(0.1), layers, 120, Air(20), outer_coefficient=10)
    ...               for layers in ([Layer(0.05, 0.04)], []))
    >>> [round(watts) for watts in Fittings(valves=1).on_line(line, bare, 10).parts["valves"]]
    [314, 628]
    """

    parts: Mapping[str, Range]
    heat_rate: Range
    notes: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False, kw_only=True)
class Fittings(Record):
    """The valves, flanges and supports of a line in air.

    Attributes:
        valves, flanges: how many are bare. One flange is a bolted pair, apart from a valve's own.
        insulated_valves, insulated_flanges: how many have a cover.
        supports: "indoors" or "outdoors", for steel supports that pass through the insulation.
            Leave it out if they are insulated.

    >>> from insulation_lib import Air, Layer, Pipe, solve
    >>> pipe, air = Pipe.nominal(4), Air(25)
    >>> line = solve(pipe, [Layer(0.05, "rock wool")], 180, air, emissivity=0.1)
    >>> bare = solve(pipe, [], 180, air, emissivity=0.8)
    >>> total = Fittings(valves=2, supports="indoors").on_line(line, bare, length=100)
    >>> [round(watts / 1000) for watts in total.heat_rate]
    [8, 11]
    """

    valves: Values = 0
    flanges: Values = 0
    insulated_valves: Values = 0
    insulated_flanges: Values = 0
    supports: str | None = None

    def __post_init__(self) -> None:
        check_fields(self, **dict.fromkeys(COUNTED, COUNT))
        for name in COUNTED:
            if np.any(broken := (count := getattr(self, name)) % 1 != 0):
                raise InputError(
                    tr(
                        "{name} = {count} is not a whole number.",
                        name=name,
                        count=typed(first(count, broken)),
                    )
                )
        common_shape(**vars(self))
        if self.supports is not None:
            object.__setattr__(self, "supports", look_up("supports", self.supports, PLACES))

    def on_line(self, result: Result, bare: Result, length: Values) -> LineTotal:
        """The total for `length` metres, from the insulated `result` and the `bare` one.

        A bare fitting counts as a length of bare pipe, so the pipe's insulation does not change
        its loss. An insulated one counts as a length of insulated pipe, and never as more than a
        bare one. Supports add a share of the pipe's own loss.
        """
        for name, solved in (("result", result), ("bare", bare)):
            expect(name, solved, Result, phrase("what solve returns for a pipe"))
        length, flow, exposed = checked("length", length, LENGTH), result.heat_flow, bare.heat_flow
        shape = common_shape(result=flow, bare=exposed, length=length, **vars(self))
        if np.any(bare.outer_diameter > result.outer_diameter):
            raise InputError(tr("bare has a larger diameter than result. Are they swapped?"))
        parts = {"pipe": [flow * length] * 2}
        for item in ("valve", "flange"):
            uncovered = [metres * exposed for metres in bare_lengths(item)]
            if np.any(count := getattr(self, f"{item}s")):
                parts[f"{item}s"] = [count * watts for watts in uncovered]
            if np.any(count := getattr(self, f"insulated_{item}s")):
                lengths = insulated_lengths(item, bare.outer_diameter, bare.fluid_temperature)
                parts[f"insulated_{item}s"] = [
                    count * np.where(abs(metres * flow) < abs(most), metres * flow, most)
                    for metres, most in zip(lengths, uncovered, strict=True)
                ]
        if self.supports:
            parts[phrase("supports")] = [
                share * flow * length for share in support_shares(self.supports)
            ]
        low, high = (frozen(sum(ends), shape) for ends in zip(*parts.values(), strict=True))
        return LineTotal(
            ReadOnly({n: (frozen(a, shape), frozen(b, shape)) for n, (a, b) in parts.items()}),
            (low, high),
            summaries(fitting_doubts(self, result, bare, shape)),
        )


def fitting_doubts(
    fittings: Fittings, result: Result, bare: Result, shape: tuple[int, ...]
) -> list[Doubt]:
    """The cases that the sources do not cover."""
    diameter, fluid = bare.outer_diameter, bare.fluid_temperature
    uncovered = fittings.valves + fittings.flanges > 0
    covered = fittings.insulated_valves + fittings.insulated_flanges > 0
    supported, cold = fittings.supports is not None, bare.heat_flow < 0

    def beyond(largest: float) -> Values:
        smallest = steel_diameter(2) - _SLACK
        return (diameter < smallest) | (diameter > steel_diameter(largest) + _SLACK)

    doubts = {
        phrase(
            "The figures for fittings and supports are from hot lines. On a cold line, a bare "
            "fitting may also collect water or ice, which is not counted."
        ): (cold & (uncovered | covered | supported)),
        phrase(
            "The lengths for bare fittings were checked from DN 50 to DN 300, and this pipe is "
            "outside that range."
        ): uncovered & beyond(12),
        phrase(
            "The lengths for insulated fittings are for DN 50 to DN 500 and about 50 to 500 °C. "
            "The nearest row is used."
        ): covered & (beyond(20) | (fluid < 49) | (fluid > 500)),
        phrase("The allowance for supports is for an insulated pipe, and this pipe is bare."): (
            supported & (result.outer_diameter == diameter)
        ),
    }
    return [Doubt(np.broadcast_to(cases, shape), text, ()) for text, cases in doubts.items()]


@cache
def bare_lengths(item: str) -> Range:
    """The metres of bare pipe that lose as much as one bare "valve" or "flange"."""
    rows = rows_in("fittings/bare_pipe_lengths")
    lengths = [float(row["length_m"]) for row in rows if row["item"] == item]
    return min(lengths), max(lengths)


@cache
def support_shares(place: str) -> Range:
    rows = rows_in("fittings/supports")
    shares = [float(row["extra_fraction"]) for row in rows if row["place"] == place]
    return min(shares), max(shares)


def insulated_lengths(item: str, diameter: Values, temperature: Values) -> Range:
    """The metres of insulated pipe that lose as much as one insulated "valve" or "flange".

    Between the sizes or the temperatures of VDI 2055, the range covers the rows on both sides.
    """
    diameter, temperature = np.broadcast_arrays(diameter, temperature)
    sizes, bands, lengths = _insulated_table(item)
    rows = _either_side(sizes - _SLACK, sizes + _SLACK, diameter)
    columns = _either_side(bands[:, 0], bands[:, 1], temperature)
    near = np.array([lengths[row, column] for row in rows for column in columns])
    return near[..., 0].min(axis=0), near[..., 1].max(axis=0)


def _either_side(starts: np.ndarray, ends: np.ndarray, value: Values) -> Range:
    """The indices of the bands on each side of a value. They are equal if a band holds it."""
    below, above = starts.searchsorted(value, "right") - 1, ends.searchsorted(value)
    return np.maximum(below, 0), np.minimum(above, len(ends) - 1)


@cache
def _insulated_table(item: str) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Outer diameters, bands of temperature, and the (low, high) lengths by those two."""
    names = ("dn", "temperature_from_c", "temperature_to_c", "length_low_m", "length_high_m")
    table = np.array(
        sorted(
            [float(row[name]) for name in names]
            for row in rows_in("fittings/vdi_2055")
            if (row["item"], row["state"]) == (item, "insulated")
        )
    )
    sizes = np.array([steel_diameter(dn_sizes()[dn]) for dn in np.unique(table[:, 0])])
    return sizes, np.unique(table[:, 1:3], axis=0), table[:, 3:].reshape(len(sizes), -1, 2)
