"""The one heat balance.

Guess how much warmer than its surroundings the surface is. That excess gives the heat that leaves
the surface. The heat gives the temperature drop across each layer, from the outside inwards, and so
a fluid temperature. The guess is right when this equals the real fluid temperature.

Heat is in watts for one face of a body, or for one metre of a pipe.
"""

from typing import NamedTuple

import numpy as np

from .arrays import Numbers, choose, magnitude
from .geometry import Geometry
from .materials import Material, curve_of
from .roots import find_root
from .surface import HOLDING, Outside, buried, radiation


class Shell(NamedTuple):
    """The wall or a layer. Its k is `scale`, times the material's curve if it has one."""

    name: str
    thickness: Numbers
    material: Material | None
    scale: Numbers

    def inner_temperature(self, outer_temperature: Numbers, drive: Numbers) -> Numbers:
        """The temperature further in, where ∫k dT = `drive` = heat × shape factor."""
        if self.material is None:
            return outer_temperature + drive / self.scale
        curve = curve_of(self.material)
        return curve.temperature(curve.integral(outer_temperature) + drive / self.scale)

    def mean_conductivity(self, one_face: Numbers, other_face: Numbers) -> Numbers:
        if self.material is None:
            return self.scale
        return self.scale * curve_of(self.material).mean(one_face, other_face)


class Problem(NamedTuple):
    """A checked problem: numbers or arrays that broadcast together."""

    fluid_temperature: Numbers
    film_resistance: Numbers
    geometry: Geometry
    shells: tuple[Shell, ...]
    outside: Outside


class Balance:
    """A problem, with the positions and shape factors of its shells computed."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        geometry = problem.geometry
        self.positions, self.shape_factors = [geometry.start], []
        for shell in problem.shells:
            self.shape_factors.append(geometry.shape_factor(self.positions[-1], shell.thickness))
            self.positions.append(self.positions[-1] + shell.thickness)
        self.area = geometry.area(self.positions[-1])
        self.gain = problem.outside.gain

    def coefficient(self, excess: Numbers) -> Numbers:
        """The outer coefficient h in W/(m²·K), with convection and radiation together."""
        outside, surface = self.problem.outside, self.positions[-1]
        if outside.fixed_coefficient is not None:
            return outside.fixed_coefficient
        if outside.depth is not None:
            return buried(outside.soil_conductivity, outside.depth, surface)
        convection = self.problem.geometry.convection(outside, surface, excess)
        return convection + radiation(outside, excess)

    def flux(self, excess: Numbers) -> Numbers:
        """W/m² leaving a surface that is `excess` kelvin warmer than its surroundings."""
        return self.coefficient(excess) * excess - self.gain

    def heat(self, excess: Numbers) -> Numbers:
        return self.area * self.flux(excess)

    def temperatures(self, excess: Numbers, heat: Numbers) -> list[Numbers]:
        """The temperature at each position, innermost first."""
        faces = [self.problem.outside.temperature + excess]
        for shell, factor in zip(self.problem.shells[::-1], self.shape_factors[::-1], strict=True):
            faces.append(shell.inner_temperature(faces[-1], heat * factor))
        return faces[::-1]

    def mismatch(self, excess: Numbers) -> Numbers:
        """The fluid temperature that `excess` implies, minus the real one. It rises with excess."""
        heat = self.heat(excess)
        fluid = self.temperatures(excess, heat)[0] + heat * self.problem.film_resistance
        return fluid - self.problem.fluid_temperature

    def surface_excess(self) -> Numbers:
        """Surface minus ambient temperature. Solving for this keeps a small difference exact."""
        whole = self.problem.fluid_temperature - self.problem.outside.temperature
        low, high = choose(whole < 0, whole, 0.0), choose(whole < 0, 0.0, whole)
        at_zero = -whole  # the mismatch at zero excess, where no heat flows
        if np.any(self.gain):  # sun or sky can put the surface outside the two temperatures
            coldest, hottest = self._resting_bounds()
            low, high = np.minimum(low, coldest), np.maximum(high, hottest)
            at_zero = self.mismatch(0.0)
        tolerance = 1e-10 * magnitude(whole) + 1e-11
        return find_root(self.mismatch, (low, high), (0.0, at_zero), self._guess(whole), tolerance)

    def resting_excess(self) -> Numbers:
        """The excess at which no heat flows: zero, unless there is sun or sky."""
        if not np.any(self.gain):
            return 0.0
        low, high = self._resting_bounds()
        return find_root(self.flux, (low, high), (0.0, -self.gain), (low + high) / 4, 1e-12)

    def _resting_bounds(self) -> tuple[Numbers, Numbers]:
        """Bounds on the excess that sun and sky alone can cause."""
        outside = self.problem.outside
        sky = (
            0 if outside.sky_temperature is None else outside.sky_temperature - outside.temperature
        )
        beyond_sun = 1 + 4 * outside.absorbed_sun / self.coefficient(1.0)
        return np.minimum(sky, 0), np.maximum(sky, 0) + beyond_sun

    def _guess(self, whole: Numbers) -> Numbers:
        """Share the whole difference between the resistances, with a usual h of 10 W/(m²·K)."""
        problem = self.problem
        inside = problem.film_resistance
        for shell, factor in zip(problem.shells, self.shape_factors, strict=True):
            typical = 1 if shell.material is None else shell.material.conductivities[0]
            inside = inside + factor / (shell.scale * typical)
        h = HOLDING if problem.outside.held else 10
        return whole / (1 + inside * self.area * h)


class Solved(NamedTuple):
    """A balance with its answer."""

    balance: Balance
    excess: Numbers
    heat: Numbers

    @classmethod
    def at(cls, balance: Balance, excess: Numbers) -> "Solved":
        return cls(balance, 0.0 if balance.problem.outside.held else excess, balance.heat(excess))

    def temperatures(self) -> list[Numbers]:
        """°C at each position. Without an inner film, the first is exactly the fluid's."""
        problem, faces = self.balance.problem, self.balance.temperatures(self.excess, self.heat)
        if problem.shells:
            faces[0] = problem.fluid_temperature - self.heat * problem.film_resistance
        return faces
