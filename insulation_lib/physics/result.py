"""What `solve` returns. Details are worked out when asked for, so large arrays stay cheap."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from math import pi

import numpy as np

from .arrays import ReadOnly, Values, first, frozen
from .balance import Balance
from .humidity import dew_point
from .inputs import InputError, checked, common_shape, non_negative
from .notes import Doubt, doubts
from .records import Record
from .surface import radiation
from .surroundings import Air, Surroundings


@dataclass(frozen=True, eq=False)
class Result(Record):
    """A solved pipe. Every number is a float, or a read-only array if any input was an array.

    Attributes:
        heat_flow: W per metre of pipe, positive out of the fluid.
        heat_flux: W per m² of outer surface, with the same sign.
        surface_temperature: °C.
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
    _balance: Balance = field(repr=False, compare=False)
    _excess: Values = field(repr=False, compare=False)
    _surroundings: Surroundings = field(repr=False, compare=False)
    # Set by a caller that tells the jacket from the bare pipe, as `solve` alone cannot.
    _surface_doubts: tuple[Doubt, ...] | None = field(default=None, repr=False, compare=False)

    @classmethod
    def _of(
        cls, balance: Balance, excess: Values, surroundings: Surroundings, shape: tuple[int, ...]
    ) -> "Result":
        heat_flow = balance.heat_flow(excess)
        if balance.problem.outside.held:
            excess = 0.0
        return cls(
            frozen(heat_flow, shape),
            frozen(heat_flow / (pi * balance.diameter), shape),
            frozen(surroundings.temperature + excess, shape),
            frozen(balance.diameter, shape),
            balance,
            excess,
            surroundings,
        )

    @property
    def fluid_temperature(self) -> Values:
        """°C, as given."""
        return self._each(self._balance.problem.fluid_temperature)

    @property
    def ambient_temperature(self) -> Values:
        """°C of the air, of the ground's surface or of a Surface, as given."""
        return self._each(self._surroundings.temperature)

    @property
    def radii(self) -> tuple[Values, ...]:
        """The radius in m of every face, from the innermost to the outer surface."""
        return tuple(self._each(radius) for radius in self._balance.radii)

    @cached_property
    def interface_temperatures(self) -> tuple[Values, ...]:
        """°C at each of `radii`."""
        faces = self._balance.temperatures(self._excess, self.heat_flow)
        if len(faces) > 1:
            # From the fluid's side, so that a face at the fluid's temperature is exactly at it.
            film_drop = self.heat_flow * self._balance.problem.film_resistance
            faces[0] = self.fluid_temperature - film_drop
        return tuple(self._each(face) for face in faces)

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
        """m·K/W of "inner film", each of `conductivities`, and "outside". They are in series."""
        parts = {"inner film": self._balance.problem.film_resistance}
        shells = zip(self.conductivities.items(), self._balance.shape_factors, strict=True)
        parts |= {name: factor / k for (name, k), factor in shells}
        with np.errstate(divide="ignore"):  # the simplified formula has h = 0 at ΔT = 0
            parts["outside"] = np.divide(1, pi * self.outer_diameter * self.outer_coefficient)
        return ReadOnly({name: self._each(value) for name, value in parts.items()})

    @property
    def conductance(self) -> Values:
        """U per metre of pipe, in W/(m·K): one over the sum of the resistances."""
        return self._each(1 / sum(self.resistances.values()))

    @property
    def overall_coefficient(self) -> Values:
        """U per square metre of outer surface, in W/(m²·K)."""
        return self._each(self.conductance / (pi * self.outer_diameter))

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
        """°C. None without a humidity; −inf in perfectly dry air."""
        dew = dew_point_of(self._surroundings)
        return None if dew is None else self._each(dew)

    def temperature_at(self, radius: Values) -> Values:
        """The temperature profile: °C at `radius` metres, between the first and last of `radii`."""
        radius = checked("radius", radius, non_negative("m"))
        common_shape(radius=radius, result=self.heat_flow)
        radii, faces = self.radii, self.interface_temperatures
        if np.any(outside := (radius < radii[0] - 1e-9) | (radius > radii[-1] + 1e-9)):
            raise InputError(
                f"radius = {first(radius, outside):g} m is not in the wall or a layer. Give one "
                f"from {first(radii[0], outside):g} to {first(radii[-1], outside):g} m."
            )
        temperature = faces[0] + 0 * radius
        for i, shell in enumerate(self._balance.problem.shells):
            drive = self.heat_flow * np.log(radii[i + 1] / radius) / (2 * pi)
            inside = shell.inner_temperature(faces[i + 1], drive)
            temperature = np.where(radius > radii[i], inside, temperature)
        return frozen(temperature)

    @cached_property
    def notes(self) -> tuple[str, ...]:
        """What deserves a second look. For arrays, each note quotes the first case it concerns."""
        return tuple(doubt.summary() for doubt in self._doubts)

    def notes_at(self, index: int | tuple[int, ...]) -> tuple[str, ...]:
        """The notes of one case in an array."""
        shape = np.shape(self.heat_flow)
        if (len(index) if isinstance(index, tuple) else 1) != len(shape):
            raise InputError(f"index = {index!r} does not pick one case out of shape {shape}.")
        return tuple(doubt.text(index) for doubt in self._doubts if doubt.cases[index])

    @cached_property
    def _doubts(self) -> list[Doubt]:
        faces = self.interface_temperatures
        return doubts(self._balance, self._excess, faces, self.dew_point, self._surface_doubts)

    def _each(self, values: Values) -> Values:
        return frozen(values, np.shape(self.heat_flow))


def dew_point_of(surroundings: Surroundings) -> Values | None:
    if not isinstance(surroundings, Air) or surroundings.relative_humidity is None:
        return None
    dry = surroundings.relative_humidity == 0
    humidity = np.where(dry, 1e-9, surroundings.relative_humidity)
    return frozen(np.where(dry, -np.inf, dew_point(surroundings.temperature, humidity)))
