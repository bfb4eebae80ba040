"""The one heat balance.

Guess how much warmer than its surroundings the surface is. The surface then says how much heat
leaves. Carry that heat inwards through each layer, and arrive at the fluid temperature that it
would take. The guess is right when that is the fluid's real temperature.
"""

from math import pi
from typing import NamedTuple

import numpy as np

from .arrays import Values, choose
from .materials import Material
from .roots import find_root
from .surface import HOLDING, Outside, outer_coefficient


class Shell(NamedTuple):
    """The wall or a layer. Its k is `scale`, times the material's curve if it has one."""

    name: str
    thickness: Values
    material: Material | None
    scale: Values

    def inner_temperature(self, outer_temperature: Values, drive: Values) -> Values:
        """The temperature further in, where ∫k dT = `drive` = q′ ln(r₂/r₁) / 2π."""
        if self.material is None:
            return outer_temperature + drive / self.scale
        curve = self.material._segments
        return curve.temperature(curve.integral(outer_temperature) + drive / self.scale)

    def mean_conductivity(self, one_face: Values, other_face: Values) -> Values:
        if self.material is None:
            return self.scale
        return self.scale * self.material._segments.mean(one_face, other_face)


class Problem(NamedTuple):
    """A checked problem: numbers or arrays that broadcast together."""

    fluid_temperature: Values
    film_resistance: Values  # m·K/W
    first_radius: Values  # where the first shell starts
    shells: tuple[Shell, ...]
    outside: Outside


class Balance:
    """A problem with its geometry worked out."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.radii = [problem.first_radius]
        self.shape_factors = []  # ln(r₂/r₁) / 2π for each shell
        for shell in problem.shells:
            self.shape_factors.append(np.log1p(shell.thickness / self.radii[-1]) / (2 * pi))
            self.radii.append(self.radii[-1] + shell.thickness)
        self.diameter = 2 * self.radii[-1]

    def coefficient(self, excess: Values) -> Values:
        return outer_coefficient(self.problem.outside, self.diameter, excess)

    def heat_flow(self, excess: Values) -> Values:
        """W/m leaving a surface that is `excess` kelvin warmer than its surroundings."""
        flux = self.coefficient(excess) * excess - self.problem.outside.absorbed_sun
        return pi * self.diameter * flux

    def temperatures(self, excess: Values, heat_flow: Values) -> list[Values]:
        """The temperature at each radius, innermost first."""
        faces = [self.problem.outside.temperature + excess]
        for shell, factor in zip(self.problem.shells[::-1], self.shape_factors[::-1], strict=True):
            faces.append(shell.inner_temperature(faces[-1], heat_flow * factor))
        return faces[::-1]

    def mismatch(self, excess: Values) -> Values:
        """The fluid temperature that `excess` would take, less the real one. Rises with excess."""
        heat_flow = self.heat_flow(excess)
        fluid = self.temperatures(excess, heat_flow)[0] + heat_flow * self.problem.film_resistance
        return fluid - self.problem.fluid_temperature

    def surface_excess(self) -> Values:
        """Surface less ambient temperature. Solving for the difference keeps a small one exact."""
        outside = self.problem.outside
        whole = self.problem.fluid_temperature - outside.temperature
        low, high = choose(whole < 0, whole, 0.0), choose(whole < 0, 0.0, whole)
        at_zero = -whole
        if np.any(outside.absorbed_sun):
            high = np.maximum(high, self._beyond_sun())
            at_zero = self.mismatch(0.0)
        tolerance = 1e-10 * abs(whole) + 1e-11
        return find_root(self.mismatch, (low, high), (0.0, at_zero), self._guess(whole), tolerance)

    def resting_excess(self) -> Values:
        """The excess at which no heat flows: zero, unless the sun shines."""
        if not np.any(self.problem.outside.absorbed_sun):
            return 0.0
        high = self._beyond_sun()
        return find_root(self.heat_flow, (0.0, high), (0.0, self.heat_flow(0.0)), high / 4, 1e-12)

    def _beyond_sun(self) -> Values:
        """The sun can lift the surface above both the fluid and the air, but not this far."""
        return 1 + 4 * self.problem.outside.absorbed_sun / self.coefficient(1.0)

    def _guess(self, whole: Values) -> Values:
        """Share the whole difference between the resistances, with a usual h of 10 W/(m²·K)."""
        problem = self.problem
        inside = problem.film_resistance
        for shell, factor in zip(problem.shells, self.shape_factors, strict=True):
            typical = 1 if shell.material is None else shell.material.conductivities[0]
            inside = inside + factor / (shell.scale * typical)
        h = HOLDING if problem.outside.held else 10
        return whole / (1 + inside * pi * self.diameter * h)
