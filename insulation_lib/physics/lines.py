"""A fluid that warms or cools as it flows or stands, and a cryogen that boils."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import partial
from math import pi
from typing import NamedTuple, Unpack

import numpy as np

from ..language import phrase, tr
from .arrays import Values, frozen, pick, stacked
from .balance import Balance
from .catalogue import cryogen
from .inputs import (
    LENGTH,
    TEMPERATURE,
    InputError,
    Kind,
    checked,
    checked_together,
    common_shape,
    non_negative,
    positive,
)
from .line_notes import Passage, expect_pipe
from .noted_values import noted
from .notes import Doubt, summaries
from .pipes import Layer, Pipe
from .printing import rounded_range, summary
from .result import Result
from .shapes import ONLY_FACE, Body, only_for_pipes
from .solver import Options, pose, solve
from .surroundings import Surroundings

POINTS = 101  # along a line, inlet and outlet included
HEAT_CAPACITY = Kind("J/(kg·K)", 50, 1e5, phrase("Give joules: water has 4180."))
WATER_HEAT_CAPACITY = 4.19e6  # J/(m³·K), within 1 % from 0 to 30 °C
# How far the fluid has come towards its resting temperature: ln(first difference / difference).
_PROGRESS = 14 * np.linspace(0, 1, 400) ** 3


class Approach(NamedTuple):
    """T = rest + (start − rest) e^(−progress), and the ∫R′ d(progress) needed to get there.

    That integral, times the fluid's heat capacity, is a distance for a flow and a time for a
    standing fluid. In this form, the fluid can never pass its resting temperature, at which no heat
    flows.
    """

    start: Values
    rest: Values
    needed: np.ndarray

    def temperature(self, spent: Values) -> Values:
        progress = _across(spent, self.needed, stacked(_PROGRESS, self.needed.shape[1:]))
        return self.rest + (self.start - self.rest) * np.exp(-progress)

    def spent(self, temperature: Values) -> Values:
        """The inverse of `temperature`: inf where the fluid never gets there."""
        with np.errstate(divide="ignore", invalid="ignore"):
            left = np.divide(temperature - self.rest, self.start - self.rest)
        on_the_way = (left > 0) & (left <= 1)
        progress = -np.log(np.where(on_the_way, left, 1))
        spent = _across(progress, stacked(_PROGRESS, self.needed.shape[1:]), self.needed)
        return np.where(on_the_way | (temperature == self.start), spent, np.inf)


@dataclass(frozen=True, eq=False)
class Line:
    """What `along_line` returns. `distance` (m) and `temperature` (°C) run along their first axis.

    `heat_lost` is in W for the whole line. `notes` cover it from the inlet to the outlet.

    >>> from insulation_lib import Air
    >>> line = along_line(Pipe(0.1), [], 80, Air(20), length=100, mass_flow=1, heat_capacity=4180,
    ...                   outer_coefficient=10)
    >>> round(line.distance_to(50))
    922
    """

    distance: np.ndarray
    temperature: np.ndarray
    outlet_temperature: Values
    heat_lost: Values
    notes: tuple[str, ...]
    _approach: Approach = field(repr=False)
    _capacity: Values = field(repr=False)
    _notes_to: Callable[[Values, str], tuple[str, ...]] = field(repr=False)

    def distance_to(self, temperature: Values) -> Values:
        """The metres after which the fluid is at `temperature`, or inf if it never is.

        The line is taken as endless. The number has `notes` of its own, because that place may lie
        beyond the outlet.
        """
        temperature = checked("temperature", temperature, TEMPERATURE)
        common_shape(temperature=temperature, line=self.outlet_temperature)
        metres = self._capacity * self._approach.spent(temperature)
        reached = np.where(np.isfinite(metres), temperature, self._approach.rest)
        return noted(metres, self._notes_to(reached, tr("At that distance")))

    def __repr__(self) -> str:
        title = tr("Line of {length}", length=rounded_range(self.distance[-1], "m"))
        if np.ndim(self.heat_lost):
            title = tr("{line}, {count} cases", line=title, count=np.size(self.heat_lost))
        rows = {
            tr("inlet temperature"): rounded_range(self.temperature[0], "°C"),
            tr("outlet temperature"): rounded_range(self.outlet_temperature, "°C"),
            tr("heat lost"): rounded_range(self.heat_lost, "W"),
        }
        return summary(title, rows, self.notes)


def along_line(
    pipe: Pipe,
    layers: Sequence[Layer],
    inlet_temperature: Values,
    surroundings: Surroundings,
    *,
    length: Values,
    mass_flow: Values,
    heat_capacity: Values,
    **options: Unpack[Options],
) -> Line:
    """The temperature of a liquid or gas along a line: ṁ c dT/dx = −q′(T), with no change of phase.

    `mass_flow` is in kg/s and `heat_capacity` in J/(kg·K). `options` are as for `solve`.

    >>> from insulation_lib import Air
    >>> line = along_line(Pipe(0.1), [Layer(0.03, "rock wool")], 90, Air(10), length=2000,
    ...                   mass_flow=0.5, heat_capacity=4190, emissivity=0.1)
    >>> round(line.outlet_temperature)
    66
    """
    expect_pipe("along_line", pipe)
    inlet, length, flow, capacity = checked_together(
        inlet_temperature=(inlet_temperature, TEMPERATURE),
        length=(length, LENGTH),
        mass_flow=(mass_flow, positive("kg/s")),
        heat_capacity=(heat_capacity, HEAT_CAPACITY),
    )
    watery, capacity = abs(capacity - 4190) < 150, flow * capacity
    at_inlet = solve(pipe, layers, inlet, surroundings, **options)
    shape = common_shape(
        length=length, mass_flow=capacity, **{tr("the other arguments"): at_inlet.heat_flow}
    )
    approach = _approach(pipe, layers, frozen(inlet, shape), surroundings, options)
    distance = stacked(np.linspace(0, 1, POINTS), shape) * frozen(length, shape)
    temperature = approach.temperature(distance / capacity)
    outlet = frozen(temperature[-1])
    passage = Passage(pipe, tuple(layers), surroundings, options)
    notes_to = partial(_flow_notes, passage, at_inlet, watery)
    return Line(
        frozen(distance),
        frozen(temperature),
        outlet,
        frozen(capacity * (inlet - outlet)),
        notes_to(outlet, tr("At the outlet")),
        approach,
        capacity,
        notes_to,
    )


def _flow_notes(
    passage: Passage, inlet: Result, watery: Values, end: Values, place: str
) -> tuple[str, ...]:
    notes = passage.notes(inlet, end, place)
    if np.any(watery & (inlet.fluid_temperature >= 0) & (end < 0)):
        notes += (tr("The fluid cools below 0 °C. If it is water, it freezes on the way."),)
    return notes


def time_to_freeze(
    pipe: Pipe,
    layers: Sequence[Layer],
    water_temperature: Values,
    surroundings: Surroundings,
    *,
    wall_heat_capacity: Values = 0.0,
    **options: Unpack[Options],
) -> Values:
    """Seconds until still water in a full pipe cools to 0 °C and starts to freeze; inf if never.

    Heat stored in the insulation is left out, and so is the wall's unless `wall_heat_capacity`
    gives it in J/(m·K). Both omissions shorten the time. The number has `notes`, as a `Result` has,
    which cover the whole of the cooling.

    >>> from insulation_lib import Air
    >>> seconds = time_to_freeze(Pipe.nominal(2), [Layer(0.025, 0.04)], 10, Air(-10), emissivity=1)
    >>> round(seconds / 3600)
    5
    """
    expect_pipe("time_to_freeze", pipe)
    water, wall = checked_together(
        water_temperature=(water_temperature, Kind("°C", 0, 100, phrase("Give liquid water."))),
        wall_heat_capacity=(wall_heat_capacity, non_negative("J/(m·K)")),
    )
    approach = _approach(pipe, layers, water, surroundings, options)
    common_shape(wall_heat_capacity=wall, **{tr("the other arguments"): approach.needed[0]})
    if pipe.inner_diameter is None:
        raise InputError(
            tr("pipe has no inner_diameter, which sets how much water there is. Give it.")
        )
    capacity = WATER_HEAT_CAPACITY * pi * pipe.inner_diameter**2 / 4 + wall
    seconds = capacity * np.where(approach.rest < 0, approach.spent(0.0), np.inf)
    passage, end = Passage(pipe, layers, surroundings, options), np.maximum(approach.rest, 0)
    return noted(
        seconds, passage.notes(passage.at(water), frozen(end, seconds.shape), tr("At the end"))
    )


def boil_off(
    pipe: Body,
    layers: Sequence[Layer],
    fluid: str,
    surroundings: Surroundings,
    *,
    length: Values | None = None,
    **options: Unpack[Options],
) -> Values:
    """The kg/s of a cryogen that boil at one atmosphere: heat gained / latent heat.

    The pipe, of `length` metres, is full. So is a Sphere or a Tank, which takes no `length`.
    `fluid` is methane, nitrogen, oxygen, argon, hydrogen, helium, ethylene, propane or ammonia.
    The number has `notes`: those of `solve` at that fluid's boiling point.

    >>> from insulation_lib import Air
    >>> foam = [Layer(0.143, "polyurethane")]
    >>> per_second = boil_off(Pipe(0.219), foam, "methane", Air(32), length=100, emissivity=0.9)
    >>> round(86400 * per_second)
    489
    """
    boiling_point, latent_heat = cryogen(fluid)
    result = solve(pipe, layers, boiling_point, surroundings, **options)
    if isinstance(pipe, Pipe):
        if length is None:
            raise InputError(
                tr("length is missing. Give the metres of pipe that hold the cryogen.")
            )
        length = checked("length", length, LENGTH)
        common_shape(length=length, **{tr("the other arguments"): result.heat_flow})
        lost = result.heat_flow * length
    elif length is None:
        lost = result.heat_rate
    else:
        raise only_for_pipes("length", pipe, phrase("Leave it out."))
    cooling = Doubt(
        np.asarray(lost > 0),
        phrase("Nothing boils, because the {} at {:g} °C loses heat to colder surroundings."),
        (fluid, boiling_point),
    )
    return noted(np.maximum(-lost, 0) / latent_heat, result.notes + summaries([cooling]))


def _approach(
    pipe: Pipe, layers: Sequence[Layer], start: Values, surroundings: Surroundings, options: Options
) -> Approach:
    problems, shape = pose(pipe, layers, start, surroundings, **options)
    rest = surroundings.temperature + Balance(problems[ONLY_FACE]).resting_excess()
    # A fluid already at rest stays there; any small difference serves to find its resistance.
    whole = frozen(np.where(abs(start - rest) < 1e-3, 1e-3, start - rest), shape)
    difference = whole * np.exp(-stacked(_PROGRESS, shape))
    difference = np.copysign(np.maximum(abs(difference), 1e-5), difference)  # above rounding noise
    resistance = (
        difference / solve(pipe, layers, rest + difference, surroundings, **options).heat_flow
    )
    steps = stacked(np.diff(_PROGRESS), shape) * (resistance[1:] + resistance[:-1]) / 2
    return Approach(start, rest, np.concatenate([0 * steps[:1], steps.cumsum(axis=0)]))


def _across(x: Values, xs: np.ndarray, ys: np.ndarray) -> Values:
    """np.interp along the first axis, with a table for each case, extended past its end."""
    ahead = (slice(None), *[None] * max(0, np.ndim(x) - xs.ndim + 1))
    xs, ys = xs[ahead], ys[ahead]
    right = np.clip((xs <= x).sum(axis=0), 1, len(xs) - 1)
    x0, x1, y0, y1 = (pick(table, right - i) for table in (xs, ys) for i in (1, 0))
    return y0 + (y1 - y0) * (x - x0) / (x1 - x0)
