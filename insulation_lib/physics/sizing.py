"""The thinnest layer that meets every limit."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import product
from math import prod
from typing import NamedTuple, Unpack

import numpy as np

from ..language import phrase, tr
from .arrays import BLOCK, ReadOnly, Values, flattened, frozen, magnitude, subset
from .balance import Balance, Problem
from .bare import BARE_EMISSIVITY, outermost_emissivity, solve_jacketed
from .inputs import DIFFERENCE, TEMPERATURE, THICKNESS, InputError, checked, common_shape, positive
from .materials import Material
from .notes import Doubt
from .pipes import Layer, Pipe
from .records import Record
from .result import Result, dew_point_of, too_cold_to_touch
from .roots import find_root
from .shapes import ONLY_FACE, Body, noun_of, only_for_pipes
from .solver import Options, checked_layers, pose
from .surroundings import Surface, Surroundings

NO_LIMIT = "none"
LIMITS = {
    "max_surface_temperature": TEMPERATURE,
    "max_heat_flux": positive("W/m²"),
    "max_heat_flow": positive("W/m"),
    "dew_point_margin": DIFFERENCE,
}
# A jacket can meet a limit that the bare pipe misses, but it needs some layer under it.
THINNEST = 1e-4  # m
_TOLERANCE = 2e-9  # on a limit's slack: its margin, as a ratio
# A ladder is a rising list of trial thicknesses, as shares of the greatest one. The fine ladder is
# for a limit that is met only in a narrow range, as under sun or sky, or just under the ground's
# surface.
_COARSE, _FINE = np.geomspace(1 / 128, 1, 6), np.geomspace(1 / 4096, 1, 150)


@dataclass(frozen=True, eq=False)
class Sizing(Record):
    """What `required_thickness` returns.

    Attributes:
        thickness: m. Zero if every limit is met without the layer.
        governed_by: the name of the argument that sets it, or "none" at zero thickness.
        result: the pipe or body solved at that thickness.
        by_limit: the thickness that each limit would need on its own.

    >>> from insulation_lib import Air
    >>> sizing = required_thickness(Pipe(0.1), 0.04, 50, Air(20), emissivity=0.9, max_heat_flow=500)
    >>> sizing.thickness, sizing.governed_by
    (0.0, 'none')
    """

    thickness: Values
    governed_by: Values
    result: Result
    by_limit: Mapping[str, Values] = field(compare=False)

    @property
    def notes(self) -> tuple[str, ...]:
        """The notes of `result`, and a warning if the surface is too cold to touch."""
        touched = "max_surface_temperature" in self.by_limit
        return self.result.notes + (too_cold_to_touch(self.result) if touched else ())


class Limit(NamedTuple):
    """One limit on one layer of one face's flattened problem."""

    name: str
    value: Values  # as given
    bound: Values  # W/m, W/m², or the surface's allowed excess over ambient in K
    face: str
    problem: Problem
    shell: int
    thickest: Values
    emissivity_without: Values  # of the surface when the layer has no thickness
    direction: Values | None = None  # of the heat flow where the search starts, if it can reverse

    def solved(self, thickness: Values) -> tuple[Balance, Values]:
        shells = list(self.problem.shells)
        shells[self.shell] = shells[self.shell]._replace(thickness=thickness)
        balance = Balance(self.problem._replace(shells=tuple(shells)))
        return balance, balance.surface_excess()

    def slack(self, thickness: Values) -> Values:
        """Positive where the limit is met. As a ratio it is nearly linear in the thickness."""
        balance, excess = self.solved(thickness)
        if self.name == "max_surface_temperature":
            return (self.bound - excess) / (abs(excess) + 0.01)
        if self.name == "dew_point_margin":
            return (excess - self.bound) / (abs(excess) + 0.01)
        heat = balance.flux(excess) if self.name == "max_heat_flux" else balance.heat(excess)
        # A flow that has reversed went through zero, and so through the limit, on its way.
        heat = magnitude(heat) if self.direction is None else heat * self.direction
        return self.bound / np.maximum(heat, 1e-3 * self.bound) - 1


def required_thickness(
    pipe: Body,
    material: Material | Values,
    fluid_temperature: Values,
    surroundings: Surroundings,
    *,
    max_surface_temperature: Values | None = None,
    max_heat_flux: Values | None = None,
    max_heat_flow: Values | None = None,
    dew_point_margin: Values | None = None,
    inner_layers: Sequence[Layer] = (),
    outer_layers: Sequence[Layer] = (),
    bare_emissivity: Values | str = BARE_EMISSIVITY,
    **options: Unpack[Options],
) -> Sizing:
    """The least thickness of `material`, up to 2 m, that meets all the given limits at once.

    A tank gets one thickness, with which every face meets the limits. A bottom that stands on the
    ground has to meet only `max_heat_flux`.

    Args:
        max_surface_temperature: °C.
        max_heat_flux: W/m² of outer surface, lost or gained.
        max_heat_flow: W/m, lost or gained. For a pipe only.
        dew_point_margin: how many kelvin the surface must stay above the dew point.
        inner_layers, outer_layers: fixed layers under and over the one being sized.
        bare_emissivity: of the surface when no layer has any thickness, and so no jacket. If the
            jacket's differs, a layer that is needed at all is at least 0.1 mm thick.
        options: as for `solve`. `emissivity` is the jacket's; 0 leaves radiation out of both.

    >>> from insulation_lib import Air
    >>> air = Air(temperature=30, wind_speed=1, relative_humidity=0.7)
    >>> sizing = required_thickness(Pipe.nominal("8"), "polyurethane", -162, air, emissivity=0.9,
    ...                             max_heat_flux=25, dew_point_margin=0)
    >>> round(sizing.thickness, 3), sizing.governed_by
    (0.11, 'max_heat_flux')
    """
    under = checked_layers("inner_layers", inner_layers)
    over = checked_layers("outer_layers", outer_layers)
    bare = [*under, Layer(0, material), *over]
    limits = {
        "max_surface_temperature": max_surface_temperature,
        "max_heat_flux": max_heat_flux,
        "max_heat_flow": max_heat_flow,
        "dew_point_margin": dew_point_margin,
    }
    case = (fluid_temperature, surroundings)
    search = Search(pipe, bare, len(under), *case, limits, options, bare_emissivity)
    shape = search.shape
    if (unmet := np.flatnonzero(np.isnan(search.thickness))).size:
        index = [int(i) for i in np.unravel_index(unmet[0], shape)] if shape else None
        where = " " + tr("(case {index})", index=index) if index else ""
        raise InputError(search.why_not(unmet[0], where))
    thickness, names = frozen(search.thickness.reshape(shape)), search.governed_by.reshape(shape)
    layers = [*under, Layer(thickness, material), *over]
    return Sizing(
        thickness,
        np.broadcast_to(names, shape) if shape else str(names),
        solve_jacketed(
            pipe, layers, *case, bare_emissivity=bare_emissivity, doubts=[search.doubt], **options
        ),
        ReadOnly({name: frozen(t.reshape(shape)) for name, t in search.by_limit.items()}),
    )


class Search:
    """The search itself, on flat arrays. A case that no thickness can meet gets NaN, not an error.

    `layers[sized]` is the layer to size, and has zero thickness. Limits that are None are ignored.
    `doubt` marks the cases, in `shape`, where it is the jacket that meets the limits, and says so.
    """

    def __init__(
        self,
        pipe: Body,
        layers: Sequence[Layer],
        sized: int,
        fluid_temperature: Values,
        surroundings: Surroundings,
        limits: Mapping[str, Values | None],
        options: Options,
        bare_emissivity: Values | str = BARE_EMISSIVITY,
    ) -> None:
        problems, shape = pose(pipe, layers, fluid_temperature, surroundings, **options)
        given = checked_limits(pipe, limits)
        if not given:
            raise InputError(
                tr("No limit is given. Give at least one of {limits}.", limits=", ".join(LIMITS))
            )
        problem = next(iter(problems.values()))
        jacket = problem.outside.emissivity
        without = outermost_emissivity(layers, jacket, bare_emissivity)
        others = {"bare_emissivity": without, tr("the other arguments"): np.broadcast_to(0, shape)}
        self.shape = common_shape(**given, **others)
        shell, room = len(problem.shells) - len(layers) + sized, room_for(problem)
        self._limits = []
        for (name, x), (face, part) in product(given.items(), problems.items()):
            if "heat" in name or not part.outside.on_ground:
                bound, own = _bound(name, x, surroundings), without if part.outside.exposed else 0.0
                limit = Limit(name, x, bound, face, part, shell, room, own)
                self._limits.append(flattened(limit, self.shape))
        alone = [(limit, _first_thickness(limit, prod(self.shape))) for limit in self._limits]
        self.thickness, self._governing = _meet_all(alone)
        names = [limit.name for limit in self._limits]
        self.governed_by = np.array([*names, NO_LIMIT])[self._governing]
        self.by_limit = {
            name: _meet_all([(limit, t) for limit, t in alone if limit.name == name])[0]
            for name in given
        }
        self.doubt = Doubt(
            (self.thickness == THINNEST).reshape(self.shape),
            phrase(
                "The bare {3}, with an emissivity of {0:g}, misses a limit. Under a jacket of "
                "emissivity {1:g}, the thinnest layer that is tried, {2:g} mm, is enough. If {1:g} "
                "is the {3}'s own emissivity, give bare_emissivity={typed[1]}."
            ),
            (without, jacket, 1000 * THINNEST, noun_of(pipe)),
        )

    def why_not(self, case: int, where: str = "") -> str:
        limit = subset(self._limits[self._governing[case]], case)
        if limit.face != ONLY_FACE:
            where = " " + tr("on the {face}", face=tr(limit.face)) + where
        if np.isnan(self.by_limit[limit.name][case]):
            wording = phrase("{limit} cannot be met{where} by any thickness up to {most:.3g} m.")
        else:
            wording = phrase(
                "{limit} cannot be met{where} with the other limits by any thickness up to "
                "{most:.3g} m."
            )
        given = f"{limit.name} = {limit.value:g}"
        return f"{tr(wording, limit=given, where=where, most=limit.thickest)} {_remedy(limit)}"


def checked_limits(body: Body, limits: Mapping[str, Values | None]) -> dict[str, Values]:
    """The limits that are given."""
    if limits.get("max_heat_flow") is not None and not isinstance(body, Pipe):
        raise only_for_pipes(
            tr("max_heat_flow, in W/m,"), body, phrase("Give max_heat_flux, in W/m².")
        )
    return {n: checked(n, value, LIMITS[n]) for n, value in limits.items() if value is not None}


def _remedy(limit: Limit) -> str:
    """Why one case of a limit cannot be met, and what to do about it."""
    outside = limit.problem.outside
    ambient, touch = outside.temperature, limit.name == "max_surface_temperature"
    dew = limit.name == "dew_point_margin"
    relax = tr("Raise the limit if you can.")
    if dew and limit.value > 0:
        relax = tr("You can lower the margin, but a margin below 0 accepts condensation.")
    elif dew:
        relax = tr("A lower margin would mean that you accept condensation.")
    if outside.lost_to_sky and "heat" not in limit.name:
        rest = limit.solved(limit.thickest)[0].resting_excess()
        if limit.bound <= rest if touch else limit.bound >= rest:
            return tr(
                "Under this sky, a surface with no heat from inside is at {resting:.1f} °C, and "
                "the limit is {limit:.1f} °C. Try another jacket. {relax}",
                resting=ambient + rest,
                limit=ambient + limit.bound,
                relax=relax,
            )
    elif touch and limit.bound <= 0:
        return tr(
            "Insulation only brings the surface towards the ambient {ambient:g} °C. {relax}",
            ambient=ambient,
            relax=relax,
        )
    elif touch and outside.absorbed_sun:
        return tr(
            "The sun heats the surface too. Choose a jacket that absorbs less. {relax}", relax=relax
        )
    elif dew and limit.bound >= 0:
        return tr(
            "The surface would have to reach {limit:.1f} °C, and insulation only brings it towards "
            "the air's {ambient:g} °C. Design for a lower relative humidity if you can. {relax}",
            limit=ambient + limit.bound,
            ambient=ambient,
            relax=relax,
        )
    return tr("Choose a material that conducts less. {relax}", relax=relax)


def room_for(problem: Problem) -> Values:
    """The greatest thickness that can be added. In soil it stops short of the ground's surface."""
    if problem.outside.depth is None:
        return THICKNESS.high
    cover = problem.outside.depth - Balance(problem).positions[-1]
    return np.minimum(THICKNESS.high, 0.999 * cover)


def _bound(name: str, value: Values, surroundings: Surroundings) -> Values:
    if isinstance(surroundings, Surface) and "heat" not in name:
        raise InputError(
            tr("{name} has no meaning at a known surface temperature. Give Air instead.", name=name)
        )
    if name == "max_surface_temperature":
        return value - surroundings.temperature
    if name != "dew_point_margin":
        return value
    dew_point = dew_point_of(surroundings)
    if dew_point is None:
        raise InputError(
            tr(
                "dew_point_margin needs a dew point. Give surroundings=Air(..., "
                "relative_humidity=...)."
            )
        )
    return dew_point + value - surroundings.temperature


def _meet_all(alone: list[tuple[Limit, np.ndarray]]) -> tuple[np.ndarray, np.ndarray]:
    """The thickness (NaN if there is none) and the governing limit, from each limit's own answer.

    The greatest of the single answers is not always enough. Below the critical radius, a layer
    that cools the surface can break a limit on heat flow that the bare pipe met. So each limit is
    tried again from the thickness reached, until none needs more.
    """
    limits, asked = [limit for limit, _ in alone], np.array([own for _, own in alone])
    size = asked.shape[1]
    thickness, governing, moving = np.zeros(size), np.full(size, -1), np.arange(size)
    while True:
        most = asked.max(axis=0)
        grew = ~(most <= thickness[moving])
        thickness[moving[grew]], governing[moving[grew]] = most[grew], asked.argmax(axis=0)[grew]
        moving = moving[grew & ~np.isnan(most)]
        if len(limits) == 1 or not moving.size:
            return thickness, governing
        asked = np.array([_next_thickness(subset(x, moving), thickness[moving]) for x in limits])


def _first_thickness(limit: Limit, size: int) -> np.ndarray:
    """The least thickness that meets one limit, or NaN. The jacket comes with the first layer."""
    outside, answer = limit.problem.outside, np.zeros(size)
    changes = np.broadcast_to(limit.emissivity_without != outside.emissivity, size)
    if not changes.any():
        return _next_thickness(limit, answer)
    exposed = outside._replace(emissivity=limit.emissivity_without)
    bare = limit._replace(problem=limit.problem._replace(outside=exposed))
    missed = np.flatnonzero(_slack(bare, np.arange(size))(answer) < 0)
    answer[missed] = _next_thickness(subset(limit, missed), THINNEST * changes[missed])
    return answer


def _next_thickness(limit: Limit, start: np.ndarray) -> np.ndarray:
    """The least thickness from `start` on that meets one limit, or NaN."""
    answer = start.copy()
    outdoors = np.broadcast_to(limit.problem.outside.gain, start.shape) != 0
    if outdoors.any():
        balance, excess = limit.solved(start)
        limit = limit._replace(direction=np.sign(balance.flux(excess)))
    for begin in range(0, start.size, BLOCK):
        cases = np.arange(begin, min(begin + BLOCK, start.size))
        slack = _slack(limit, cases)(start[cases])
        cases, slack = cases[slack < 0], slack[slack < 0]
        answer[cases] = np.nan
        for ladder in (_COARSE, _FINE):
            unmet = np.isnan(answer[cases]) & (~outdoors[cases] | (ladder is _FINE))
            if unmet.any():
                rest = cases[unmet]
                answer[rest] = _climb(subset(limit, rest), start[rest], slack[unmet], ladder)
    return answer


def _climb(limit: Limit, low: np.ndarray, at_low: np.ndarray, ladder: np.ndarray) -> np.ndarray:
    """Find the first trial thickness that passes, and then the exact one just below it."""
    high, at_high = np.full(low.size, np.nan), np.full(low.size, np.nan)
    # A few cases try the whole ladder in one call. Many cases try one thickness at a time, and each
    # stops when it passes.
    for shares in np.array_split(ladder, min(len(ladder), 1 + len(ladder) * low.size // 1000)):
        cases = np.flatnonzero(np.isnan(high))
        if not cases.size:
            break
        some = subset(limit, cases)
        rungs = np.maximum(shares[:, None] * some.thickest, low[cases])
        slack = np.vstack([at_low[cases], some.slack(rungs)])
        rungs, passed = np.vstack([low[cases], rungs]), (slack >= 0).any(axis=0)
        above = np.where(passed, (slack >= 0).argmax(axis=0), len(rungs))
        each = np.arange(cases.size)
        low[cases], at_low[cases] = rungs[above - 1, each], slack[above - 1, each]
        high[cases[passed]] = rungs[above[passed], each[passed]]
        at_high[cases[passed]] = slack[above[passed], each[passed]]
    cases = np.flatnonzero(~np.isnan(high))
    if cases.size:
        low, top, at_low, at_high = low[cases], high[cases], at_low[cases], at_high[cases]
        slack_of = _slack(limit, cases)
        # Aim slightly inside the limit, so that rounding cannot make the answer miss it.
        high[cases] = find_root(
            lambda thickness: slack_of(thickness) - 2 * _TOLERANCE,
            bracket=(low, top),
            known=(top, at_high - 2 * _TOLERANCE),
            guess=low + (top - low) * at_low / (at_low - at_high),
            tolerance=_TOLERANCE,
        )
    return high


def _slack(limit: Limit, cases: np.ndarray) -> Callable[[Values], np.ndarray]:
    """The limit's slack in some cases. A single case is solved in floats, which is quicker."""
    if cases.size > 1:
        return subset(limit, cases).slack
    lone = subset(limit, cases[0])
    return lambda thickness: np.array([lone.slack(thickness[0])])
