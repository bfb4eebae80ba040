"""What `solve` returns. Details are worked out when asked for, so large arrays stay cheap."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from .arrays import ReadOnly, Values, first, frozen, pick
from .balance import Balance, Solved
from .geometry import Plane
from .humidity import dew_point
from .inputs import InputError, checked, common_shape, non_negative
from .notes import Doubt, doubts
from .pipes import Pipe
from .records import Record
from .shapes import Body
from .surface import radiation
from .surroundings import Air, Surroundings


class NoSuchQuantityError(InputError, AttributeError):
    """A result of another shape would have it. Being an AttributeError, it lets `hasattr` work."""


@dataclass(frozen=True, eq=False, repr=False)
class Result(Record):
    """A solved pipe or body. Every number is a float, or a read-only array if any input was one.

    The heat is `heat_flow` for a pipe and `heat_rate` for a Flat, a Sphere or a Tank. The details
    of a tank are in its `faces`.

    Attributes:
        heat_flux: W per m² of outer surface, positive out of the fluid. On a tank, that of the face
            which passes most.
        surface_temperature: °C. On a tank, that of the hottest face in the air; or of the coldest,
            if the fluid is colder than the air.

    >>> from insulation_lib import Layer, Pipe, solve
    >>> result = solve(Pipe(0.1), [Layer(0.05, 0.04)], 120, Air(20), outer_coefficient=10)
    >>> {name: round(value, 2) for name, value in result.resistances.items()}
    {'inner film': 0.0, 'layer 1': 2.76, 'outside': 0.16}
    """

    heat_flux: Values
    surface_temperature: Values
    _heat: Values  # W, or W/m
    _body: Body = field(compare=False)
    _solved: Mapping[str, Solved] = field(compare=False)
    _surroundings: Surroundings = field(compare=False)
    # Set by a caller that tells the jacket from the bare pipe, as `solve` alone cannot.
    _surface_doubts: tuple[Doubt, ...] | None = field(default=None, compare=False)

    @classmethod
    def _of(
        cls,
        body: Body,
        solved: Mapping[str, Solved],
        surroundings: Surroundings,
        shape: tuple[int, ...],
    ) -> "Result":
        faces = list(solved.values())
        heat, flux, surface = _whole(faces) if len(faces) > 1 else _one(faces[0])
        flux, surface, heat = (frozen(values, shape) for values in (flux, surface, heat))
        return cls(flux, surface, heat, body, solved, surroundings)

    def __repr__(self) -> str:
        names = ("heat_flow", "heat_rate", "heat_flux", "surface_temperature", "outer_diameter")
        shown = (f"{name}={getattr(self, name)!r}" for name in names if hasattr(self, name))
        return f"Result({', '.join(shown)})"

    @property
    def heat_flow(self) -> Values:
        """W per metre of pipe, positive out of the fluid."""
        if not isinstance(self._body, Pipe):
            raise NoSuchQuantityError(
                f"heat_flow is per metre of pipe, and has no meaning for a "
                f"{type(self._body).__name__}. Use heat_rate, in W, or heat_flux, in W/m²."
            )
        return self._heat

    @property
    def heat_rate(self) -> Values:
        """W for a whole Flat, Sphere or Tank, or for one face; positive out of the fluid."""
        self._not_for_pipes("heat_rate", "heat_flow, in W/m,")
        return self._heat

    @property
    def area(self) -> Values:
        """The m² of outer surface that `heat_rate` passes through."""
        self._not_for_pipes("area", "π × outer_diameter")
        return self._each(sum(face.balance.area for face in self._solved.values()))

    @cached_property
    def faces(self) -> Mapping[str, "Result"]:
        """The result of a tank's "side", "top" and "bottom". Other shapes have one, "surface"."""
        around, shape = self._surroundings, np.shape(self._heat)
        alone = {
            n: self._of(self._body, {n: face}, around, shape) for n, face in self._solved.items()
        }
        return ReadOnly(
            {n: replace(face, _surface_doubts=self._surface_doubts) for n, face in alone.items()}
        )

    @property
    def outer_diameter(self) -> Values:
        """m, over the last layer."""
        balance = self._first
        if isinstance(balance.problem.geometry, Plane):
            raise NoSuchQuantityError(
                "A flat surface has no outer_diameter. Use area or positions."
            )
        return self._each(2 * balance.positions[-1])

    @property
    def fluid_temperature(self) -> Values:
        """°C, as given."""
        return self._each(self._first.problem.fluid_temperature)

    @property
    def ambient_temperature(self) -> Values:
        """°C of the air, of the ground's surface or of a Surface, as given."""
        return self._each(self._first.problem.outside.temperature)

    @property
    def positions(self) -> tuple[Values, ...]:
        """`radii`; or, on a flat surface, the distance in m of each from the innermost."""
        return tuple(self._each(position) for position in self._balance.positions)

    @property
    def radii(self) -> tuple[Values, ...]:
        """The radius in m of every interface, from the innermost to the outer surface."""
        if isinstance(self._balance.problem.geometry, Plane):
            raise NoSuchQuantityError("A flat surface has no radii. Use positions.")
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
        """Those of "inner film", each of `conductivities`, and "outside". They are in series.

        They are in m·K/W for a pipe, and otherwise in K/W.
        """
        parts = {"inner film": self._balance.problem.film_resistance}
        shells = zip(self.conductivities.items(), self._balance.shape_factors, strict=True)
        parts |= {name: factor / k for (name, k), factor in shells}
        with np.errstate(divide="ignore"):  # the simplified formula has h = 0 at ΔT = 0
            parts["outside"] = np.divide(1, self._balance.area * self.outer_coefficient)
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
        return self._each(self._balance.coefficient(self._excess))

    @property
    def radiation_coefficient(self) -> Values | None:
        """W/(m²·K). None except in air, without a fixed `outer_coefficient`."""
        outside = self._balance.problem.outside
        return self._each(radiation(outside, self._excess)) if outside.correlation else None

    @property
    def convection_coefficient(self) -> Values | None:
        """W/(m²·K). None except in air, without a fixed `outer_coefficient`."""
        radiant = self.radiation_coefficient
        return None if radiant is None else self._each(self.outer_coefficient - radiant)

    @cached_property
    def dew_point(self) -> Values | None:
        """°C. None without a humidity, or on the ground; −inf in perfectly dry air."""
        dew = dew_point_of(self._surroundings)
        return self._each(dew) if dew is not None and self._first.problem.outside.exposed else None

    def temperature_at(self, radius: Values) -> Values:
        """The temperature profile: °C at `radius` metres, within the range of `positions`."""
        radius = checked("radius", radius, non_negative("m"))
        common_shape(radius=radius, result=self._heat)
        radii, faces = self.positions, self.interface_temperatures
        if np.any(outside := (radius < radii[0] - 1e-9) | (radius > radii[-1] + 1e-9)):
            raise InputError(
                f"radius = {first(radius, outside):g} m is not in the wall or a layer. Give one "
                f"from {first(radii[0], outside):g} to {first(radii[-1], outside):g} m."
            )
        temperature = faces[0] + 0 * radius
        problem = self._balance.problem
        for i, shell in enumerate(problem.shells):
            drive = self._heat * problem.geometry.shape_factor(radius, radii[i + 1] - radius)
            inside = shell.inner_temperature(faces[i + 1], drive)
            temperature = np.where(radius > radii[i], inside, temperature)
        return frozen(temperature)

    @cached_property
    def notes(self) -> tuple[str, ...]:
        """What deserves a second look. For arrays, each note quotes the first case it concerns."""
        return tuple(doubt.summary() for doubt in self._doubts)

    def notes_at(self, index: int | tuple[int, ...]) -> tuple[str, ...]:
        """The notes of one case in an array."""
        shape = np.shape(self._heat)
        if (len(index) if isinstance(index, tuple) else 1) != len(shape):
            raise InputError(f"index = {index!r} does not pick one case out of shape {shape}.")
        return tuple(doubt.text(index) for doubt in self._doubts if doubt.cases[index])

    @cached_property
    def _doubts(self) -> list[Doubt]:
        shape = np.shape(self._heat)
        return doubts(self._body, self._solved, self.dew_point, self._surface_doubts, shape)

    @property
    def _first(self) -> Balance:
        """The only face, or a tank's side."""
        return next(iter(self._solved.values())).balance

    @property
    def _only(self) -> Solved:
        face, *others = self._solved.values()
        if others:
            raise NoSuchQuantityError(
                "Each face of a tank has its own temperatures, resistances and coefficients. "
                'Choose one first: result.faces["side"], ["top"] or ["bottom"].'
            )
        return face

    @property
    def _balance(self) -> Balance:
        return self._only.balance

    @property
    def _excess(self) -> Values:
        return self._only.excess

    def _not_for_pipes(self, name: str, per_metre: str) -> None:
        if isinstance(self._body, Pipe):
            raise NoSuchQuantityError(
                f"{name} is for a whole body, and a Pipe has no length. Multiply {per_metre} by "
                "the length."
            )

    def _each(self, values: Values) -> Values:
        return frozen(values, np.shape(self._heat))


def _one(face: Solved) -> tuple[Values, Values, Values]:
    """The heat, the flux and the surface temperature."""
    balance = face.balance
    return face.heat, face.heat / balance.area, balance.problem.outside.temperature + face.excess


def _whole(faces: Sequence[Solved]) -> tuple[Values, Values, Values]:
    """The same for several faces: the sum of the heat, and the worst of the other two."""
    heats, fluxes, surfaces = (
        np.array(np.broadcast_arrays(*each)) for each in zip(*map(_one, faces), strict=True)
    )
    problem = faces[0].balance.problem
    in_air = surfaces[[face.balance.problem.outside.exposed for face in faces]]
    cold = problem.fluid_temperature < problem.outside.temperature
    surface = np.where(cold, in_air.min(axis=0), in_air.max(axis=0))
    return heats.sum(axis=0), pick(fluxes, abs(fluxes).argmax(axis=0)), surface


def heat_of(result: Result) -> Values:
    """`heat_flow` for a pipe, and `heat_rate` for any other shape."""
    return result._heat


def radiates(result: Result) -> bool:
    """Whether an emissivity plays a part: in air, without a fixed `outer_coefficient`."""
    return result._first.problem.outside.correlation is not None


def dew_point_of(surroundings: Surroundings) -> Values | None:
    if not isinstance(surroundings, Air) or surroundings.relative_humidity is None:
        return None
    dry = surroundings.relative_humidity == 0
    humidity = np.where(dry, 1e-9, surroundings.relative_humidity)
    return frozen(np.where(dry, -np.inf, dew_point(surroundings.temperature, humidity)))
