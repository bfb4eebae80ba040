"""The outer surface: how many W/m² leave it for each kelvin that it is warmer than outside."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from ht import (
    Nu_cylinder_Churchill_Bernstein,
    Nu_horizontal_cylinder_Churchill_Chu,
    Nu_vertical_plate_Churchill,
)

from . import air
from .arrays import Values
from .inputs import KELVIN

GRAVITY = 9.80665  # m/s²
STEFAN_BOLTZMANN = 5.670374419e-8  # W/(m²·K⁴)
HOLDING = 1e15  # W/(m²·K); with it, even 1 MW/m² lifts a surface by only 10⁻⁹ K


class Outside(NamedTuple):
    """Everything beyond the outer surface, checked. `correlation` is None in soil or at fixed h."""

    temperature: Values
    correlation: str | None = None
    wind_speed: Values = 0.0
    emissivity: Values = 0.0
    height: Values | None = None
    properties: tuple[Values, Values, Values] | None = None
    absorbed_sun: Values = 0.0  # W/m², averaged round the pipe
    fixed_coefficient: Values | None = None
    soil_conductivity: Values = 0.0
    depth: Values | None = None
    held: bool = False  # the surface is at `temperature`, by a `fixed_coefficient` of HOLDING


class Film(NamedTuple):
    """The air next to the surface."""

    conductivity: Values
    prandtl: Values
    reynolds: Values  # on the diameter
    grashof: Values  # on the diameter, or on the height of a vertical pipe


def outer_coefficient(outside: Outside, diameter: Values, excess: Values) -> Values:
    """h in W/(m²·K), all paths together, for a surface `excess` kelvin warmer than outside."""
    if outside.correlation is not None:
        convection = CORRELATIONS[outside.correlation](outside, diameter, excess)
        return convection + radiation(outside, excess)
    if outside.depth is None:
        return outside.fixed_coefficient
    # A cylinder below an isothermal plane: R′ = arcosh(2z/D) / (2πk).
    return 2 * outside.soil_conductivity / (diameter * np.arccosh(2 * outside.depth / diameter))


def radiation(outside: Outside, excess: Values) -> Values:
    """ε σ (Tₛ⁴ − Tₐ⁴) / (Tₛ − Tₐ), factored so that equal temperatures are no special case."""
    ambient = outside.temperature + KELVIN
    surface = ambient + excess
    return outside.emissivity * STEFAN_BOLTZMANN * (surface**2 + ambient**2) * (surface + ambient)


def film(outside: Outside, diameter: Values, excess: Values) -> Film:
    """The dimensionless groups, with the air's properties midway between surface and air."""
    temperature = outside.temperature + excess / 2
    conductivity, viscosity, prandtl = outside.properties or air.interpolate(temperature)
    length = diameter if outside.height is None else outside.height
    buoyancy = GRAVITY * abs(excess) / (temperature + KELVIN)
    grashof = buoyancy * length * (length / viscosity) ** 2
    return Film(conductivity, prandtl, outside.wind_speed * diameter / viscosity, grashof)


def astm_c680(outside: Outside, diameter: Values, excess: Values) -> Values:
    """Churchill–Chu and Churchill–Bernstein, blended so that still air and wind are one model.

    Horizontal: (Nu − 0.3)⁴ = (Nuₙ − 0.3)⁴ + (Nu_f − 0.3)⁴. Vertical: h³ = hₙ³ + h_f³.
    """
    groups = film(outside, diameter, excess)
    natural = natural_nusselt(outside, diameter, groups)
    forced = Nu_cylinder_Churchill_Bernstein(groups.reynolds, groups.prandtl)
    if outside.height is None:
        nusselt = 0.3 + np.sqrt(np.sqrt(((natural - 0.3) ** 2) ** 2 + ((forced - 0.3) ** 2) ** 2))
    else:
        nusselt = np.cbrt(natural**3 + forced**3)
    return nusselt * groups.conductivity / diameter


def churchill_chu(outside: Outside, diameter: Values, excess: Values) -> Values:
    """Natural convection alone, for Rayleigh numbers up to 10¹²."""
    groups = film(outside, diameter, excess)
    return natural_nusselt(outside, diameter, groups) * groups.conductivity / diameter


def zukauskas(outside: Outside, diameter: Values, excess: Values) -> Values:
    """Wind alone: Nu = C Reᵐ Pr^0.37, with the properties of the ambient air, for Re of 1 to 10⁶.

    The factor (Pr/Prₛ)^¼ is close to 1 in air and is left out. ht's version takes no arrays.
    """
    groups = film(outside, diameter, 0.0)
    c, m = zukauskas_band(groups.reynolds)
    return c * groups.reynolds**m * groups.prandtl**0.37 * groups.conductivity / diameter


def zukauskas_band(reynolds: Values) -> tuple[Values, Values]:
    band = np.searchsorted([40, 1e3, 2e5], reynolds, side="right")
    return np.array([0.75, 0.51, 0.26, 0.076])[band], np.array([0.4, 0.5, 0.6, 0.7])[band]


def simplified_air(outside: Outside, diameter: Values, excess: Values) -> Values:
    """Still air round a horizontal pipe: 1.32 (ΔT/D)^¼ for Ra of 10³ to 10⁹, then 1.24 ΔT^⅓.

    The two do not meet, so a ramp from Ra = 10⁹ to 1.1 × 10⁹ joins them. On a vertical pipe
    they are a rough loan, with its height for D.
    """
    groups = film(outside, diameter, excess)
    turbulent = np.clip((groups.grashof * groups.prandtl - 1e9) / 1e8, 0, 1)
    laminar = (
        1.32 * (abs(excess) / (diameter if outside.height is None else outside.height)) ** 0.25
    )
    return (1 - turbulent) * laminar + turbulent * 1.24 * np.cbrt(abs(excess))


def natural_nusselt(outside: Outside, diameter: Values, groups: Film) -> Values:
    """Churchill–Chu for a horizontal cylinder or a vertical plate, referred to the diameter."""
    if outside.height is None:
        return Nu_horizontal_cylinder_Churchill_Chu(groups.prandtl, groups.grashof)
    return Nu_vertical_plate_Churchill(groups.prandtl, groups.grashof) * diameter / outside.height


CORRELATIONS: dict[str, Callable[[Outside, Values, Values], Values]] = {
    "astm-c680": astm_c680,
    "churchill-chu": churchill_chu,
    "zukauskas": zukauskas,
    "simplified-air": simplified_air,
}
