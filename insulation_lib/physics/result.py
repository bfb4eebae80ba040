"""What `solve` returns. Details are computed only on request, so large arrays stay quick."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..language import phrase, tr
from .arrays import ReadOnly, Values, first, frozen, pick
from .balance import Balance, Problem, Solved
from .geometry import Plane
from .humidity import dew_point
from .inputs import InputError, checked, common_shape, non_negative, typed
from .notes import Doubt, doubts, summaries
from .pipes import Pipe
from .records import Record
from .shapes import Body
from .surface import radiation
from .surroundings import Air, Surroundings


class NoSuchQuantityError(InputError, AttributeError):
    """This shape has no such quantity. It is an AttributeError too, so that `hasattr` works."""


class Solution(NamedTuple):
    """What a Result is computed from: the solved balance of each face, by the face's name."""

    body: Body
    faces: Mapping[str, Solved]
    surroundings: Surroundings
    shape: tuple[int, ...]
    # Given by a caller that knows whether the emissivity is the jacket's or the bare pipe's.
    surface_doubts: tuple[Doubt, ...] | None = None

    def result(self) -> "Result":
        faces = list(self.faces.values())
        totals = _whole(faces) if len(faces) > 1 else _one(faces[0])
        heat, flux, surface = (frozen(values, self.shape) for values in totals)
        if not isinstance(self.body, Pipe):
            return BodyResult(heat, flux, surface, self)
        diameter = frozen(2 * faces[0].balance.positions[-1], self.shape)
        return Result(heat, flux, surface, diameter, self)


@dataclass(frozen=True, eq=False, repr=False)
class Result(Record):
    """A solved pipe or body. Every number is a float, or a read-only array if any input was one.

    The heat is `heat_flow` for a pipe and `heat_rate` for a Flat, a Sphere or a Tank. The details
    of a tank are in its `faces`.

    Attributes:
        heat_flow: W per metre of pipe, positive out of the fluid.
        heat_flux: W per m² of outer surface, with the same sign. On a tank, it is the largest
            flux of any face.
        surface_temperature: °C. On a tank, it is that of the face in the air that is farthest
            from the air's temperature.
        outer_diameter: m, over the last layer.

    >>> from insulation_lib import Layer, Pipe, solve
    >>> result = solve(Pipe(0.1), [Layer(0.05, 0.04)], 120, Air(20), outer_coefficient=10)
    >>> {name: round(value, 2) for name, value in result.resistances.items()}
    {'inner film': 0.0, 'layer 1': 2.76, 'outside': 0.16}
    """

    heat_flow: Values
    heat_flux: Values
    surface_temperature: Values
    outer_diameter: Values
    _solution: Solution = field(compare=False)

    def __repr__(self) -> str:
        names = ("heat_flow", "heat_rate", "heat_flux", "surface_temperature", "outer_diameter")
        shown = (f"{name}={getattr(self, name)!r}" for name in names if hasattr(self, name))
        return f"Result({', '.join(shown)})"

    @cached_property  # unlike a property, it lets BodyResult have a field of this name
    def heat_rate(self) -> Values:
        """W for a whole Flat, Sphere or Tank, or for one face; positive out of the fluid."""
        raise _not_for_pipes("heat_rate", tr("heat_flow, in W/m,"))

    @property
    def area(self) -> Values:
        """The m² of outer surface that `heat_rate` passes through."""
        if isinstance(self._solution.body, Pipe):
            raise _not_for_pipes("area", "π × outer_diameter")
        return self._each(sum(face.balance.area for face in self._solution.faces.values()))

    @property
    def faces(self) -> Mapping[str, "Result"]:
        """The result of a tank's "side", "top" and "bottom". Other shapes have one, "surface"."""
        whole = self._solution
        if len(whole.faces) == 1:
            return ReadOnly(dict.fromkeys(whole.faces, self))
        return ReadOnly({n: whole._replace(faces={n: f}).result() for n, f in whole.faces.items()})

    @property
    def fluid_temperature(self) -> Values:
        """°C, as given."""
        return self._each(problem_of(self).fluid_temperature)

    @property
    def ambient_temperature(self) -> Values:
        """°C of the air, of the ground's surface or of a Surface, as given."""
        return self._each(problem_of(self).outside.temperature)

    @property
    def positions(self) -> tuple[Values, ...]:
        """`radii`; or, on a flat surface, the distance in m of each from the innermost."""
        return tuple(self._each(position) for position in self._balance.positions)

    @property
    def radii(self) -> tuple[Values, ...]:
        """The radius in m of every interface, from the innermost to the outer surface."""
        if isinstance(self._balance.problem.geometry, Plane):
            raise NoSuchQuantityError(tr("A flat surface has no radii. Use positions."))
        return self.positions

    @cached_property
    def interface_temperatures(self) -> tuple[Values, ...]:
        """°C at each of `positions`."""
        return tuple(self._each(temperature) for temperature in self._only.temperatures())

    @property
    def conductivities(self) -> Mapping[str, Values]:
        """The mean k in W/(m·K) of "wall" (if there is one), "layer 1", "layer 2", ..."""
        faces = self.interface_temperatures
        return ReadOnly(
            {
                shell.name: self._each(shell.mean_conductivity(faces[i], faces[i + 1]))
                for i, shell in enumerate(self._balance.problem.shells)
            }
        )

    @property
    def resistances(self) -> Mapping[str, Values]:
        """The resistances in series: "inner film", the wall, each layer, and "outside".

        They are in m·K/W for a pipe, and otherwise in K/W.
        """
        parts = {phrase("inner film"): self._balance.problem.film_resistance}
        shells = zip(self.conductivities.items(), self._balance.shape_factors, strict=True)
        parts |= {name: factor / k for (name, k), factor in shells}
        with np.errstate(divide="ignore"):  # the simplified formula has h = 0 at ΔT = 0
            parts[phrase("outside")] = np.divide(1, self._balance.area * self.outer_coefficient)
        return ReadOnly({name: self._each(value) for name, value in parts.items()})

    @property
    def conductance(self) -> Values:
        """One over the sum of the resistances: W/(m·K) for a pipe, and otherwise W/K."""
        return self._each(1 / sum(self.resistances.values()))

    @property
    def overall_coefficient(self) -> Values:
        """U per square metre of outer surface, in W/(m²·K)."""
        return self._each(self.conductance / self._balance.area)

    @cached_property
    def outer_coefficient(self) -> Values:
        """W/(m²·K): convection and radiation together, or the soil's equivalent.

        It is infinite at a Surface, where there is no outer resistance.
        """
        if self._balance.problem.outside.held:
            return self._each(np.inf)
        return self._each(self._balance.coefficient(self._only.excess))

    @property
    def radiation_coefficient(self) -> Values | None:
        """W/(m²·K). None except in air, without a fixed `outer_coefficient`."""
        outside = self._balance.problem.outside
        return self._each(radiation(outside, self._only.excess)) if outside.correlation else None

    @property
    def convection_coefficient(self) -> Values | None:
        """W/(m²·K). None except in air, without a fixed `outer_coefficient`."""
        radiant = self.radiation_coefficient
        return None if radiant is None else self._each(self.outer_coefficient - radiant)

    @cached_property
    def dew_point(self) -> Values | None:
        """°C. None without a humidity, or on the ground; −inf in perfectly dry air."""
        dew = dew_point_of(self._solution.surroundings)
        return self._each(dew) if dew is not None and problem_of(self).outside.exposed else None

    def temperature_at(self, radius: Values) -> Values:
        """The temperature profile: °C at `radius` metres, within the range of `positions`."""
        radius = checked("radius", radius, non_negative("m"))
        common_shape(radius=radius, result=heat_of(self))
        radii, faces = self.positions, self.interface_temperatures
        if np.any(outside := (radius < radii[0] - 1e-9) | (radius > radii[-1] + 1e-9)):
            raise InputError(
                tr(
                    "radius = {radius} m is not in the wall or a layer. Give one from {least:g} to "
                    "{most:g} m.",
                    radius=typed(first(radius, outside)),
                    least=first(radii[0], outside),
                    most=first(radii[-1], outside),
                )
            )
        temperature = faces[0] + 0 * radius
        problem = self._balance.problem
        for i, shell in enumerate(problem.shells):
            drive = heat_of(self) * problem.geometry.shape_factor(radius, radii[i + 1] - radius)
            inside = shell.inner_temperature(faces[i + 1], drive)
            temperature = np.where(radius > radii[i], inside, temperature)
        return frozen(temperature)

    @property
    def notes(self) -> tuple[str, ...]:
        """Warnings about the answer. For arrays, each quotes the first case that it concerns."""
        return summaries(self._doubts)

    def notes_at(self, index: int | tuple[int, ...]) -> tuple[str, ...]:
        """The notes of one case in an array."""
        shape = self._solution.shape
        if (len(index) if isinstance(index, tuple) else 1) != len(shape):
            raise InputError(
                tr(
                    "index = {index!r} does not pick one case out of shape {shape}.",
                    index=index,
                    shape=shape,
                )
            )
        return tuple(doubt.text(index) for doubt in self._doubts if doubt.cases[index])

    @cached_property
    def _doubts(self) -> list[Doubt]:
        body, faces, _, shape, about_surface = self._solution
        return doubts(body, faces, self.dew_point, about_surface, shape)

    @property
    def _only(self) -> Solved:
        face, *others = self._solution.faces.values()
        if others:
            raise NoSuchQuantityError(
                tr(
                    "Each face of a tank has its own temperatures, resistances and coefficients. "
                    'Choose one first: result.faces["side"], ["top"] or ["bottom"].'
                )
            )
        return face

    @property
    def _balance(self) -> Balance:
        return self._only.balance

    def _each(self, values: Values) -> Values:
        return frozen(values, self._solution.shape)


@dataclass(frozen=True, eq=False, repr=False)
class _BodyFields:
    heat_rate: Values
    heat_flux: Values
    surface_temperature: Values
    _solution: Solution = field(compare=False)


class BodyResult(_BodyFields, Result):
    """The Result of a Flat, a Sphere or a Tank. Its first base replaces the fields of a pipe."""

    @property
    def heat_flow(self) -> Values:
        raise NoSuchQuantityError(
            tr(
                "heat_flow is per metre of pipe, and has no meaning for a {kind}. Use heat_rate, "
                "in W, or heat_flux, in W/m².",
                kind=type(self._solution.body).__name__,
            )
        )

    @property
    def outer_diameter(self) -> Values:
        balance = _first_face(self).balance
        if isinstance(balance.problem.geometry, Plane):
            raise NoSuchQuantityError(
                tr("A flat surface has no outer_diameter. Use area or positions.")
            )
        return self._each(2 * balance.positions[-1])


def _not_for_pipes(name: str, per_metre: str) -> NoSuchQuantityError:
    return NoSuchQuantityError(
        tr(
            "{name} is for a whole body, and a Pipe has no length. Multiply {per_metre} by the "
            "length.",
            name=name,
            per_metre=per_metre,
        )
    )


def _one(face: Solved) -> tuple[Values, Values, Values]:
    """The heat, the flux and the surface temperature."""
    balance = face.balance
    return face.heat, face.heat / balance.area, balance.problem.outside.temperature + face.excess


def _whole(faces: Sequence[Solved]) -> tuple[Values, Values, Values]:
    """The same for several faces: the sum of the heat, and the worst of the other two."""
    heats, fluxes, surfaces = (
        np.array(np.broadcast_arrays(*each)) for each in zip(*map(_one, faces), strict=True)
    )
    in_air = surfaces[[face.balance.problem.outside.exposed for face in faces]]
    ambient = faces[0].balance.problem.outside.temperature
    surface = pick(in_air, np.array([abs(t - ambient) for t in in_air]).argmax(axis=0))
    return heats.sum(axis=0), pick(fluxes, abs(fluxes).argmax(axis=0)), surface


# The rest of the library uses the functions below. As methods, they would become public.


def solution_of(result: Result) -> Solution:
    return result._solution


def _first_face(result: Result) -> Solved:
    return next(iter(solution_of(result).faces.values()))


def heat_of(result: Result) -> Values:
    """`heat_flow` for a pipe, and `heat_rate` for any other shape."""
    return result.heat_rate if isinstance(result, BodyResult) else result.heat_flow


def body_of(result: Result) -> Body:
    return solution_of(result).body


def problem_of(result: Result) -> Problem:
    """The problem of the only face, or of a tank's side."""
    return _first_face(result).balance.problem


def excess_of(result: Result) -> Values:
    """The surface's temperature minus the ambient one, for the only face or a tank's side."""
    return _first_face(result).excess


def exposed_faces(result: Result) -> dict[str, Result]:
    """The faces that can be touched, and on which dew can form."""
    return {name: face for name, face in result.faces.items() if problem_of(face).outside.exposed}


def radiates(result: Result) -> bool:
    """Whether an emissivity plays a part: in air, without a fixed `outer_coefficient`."""
    return problem_of(result).outside.correlation is not None


def doubts_of(result: Result) -> list[Doubt]:
    """What the result's notes are written from."""
    return result._doubts


def too_cold_to_touch(result: Result) -> tuple[str, ...]:
    """A note for a caller that checks the touch limit, which is only an upper limit."""
    return summaries([cold_to_touch(result)])


def cold_to_touch(result: Result) -> Doubt:
    surfaces = [face.surface_temperature for face in exposed_faces(result).values()]
    coldest = np.min(surfaces, axis=0) if surfaces else np.inf
    return Doubt(
        np.asarray((coldest < 0) & (coldest < result.ambient_temperature)),
        phrase(
            "The surface is at {:.{d}f} °C, and may freeze the skin of a person who touches it. "
            "The touch limit checks only that the surface is not too hot."
        ),
        (coldest, 0),
        0,
    )


def dew_point_of(surroundings: Surroundings) -> Values | None:
    if not isinstance(surroundings, Air) or surroundings.relative_humidity is None:
        return None
    dry = surroundings.relative_humidity == 0
    humidity = np.where(dry, 1e-9, surroundings.relative_humidity)
    return frozen(np.where(dry, -np.inf, dew_point(surroundings.temperature, humidity)))
