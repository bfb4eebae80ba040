"""Convection from a surface `excess` kelvin warmer than the air, as h in W/(m²·K)."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from ht import (
    Nu_cylinder_Churchill_Bernstein,
    Nu_horizontal_cylinder_Churchill_Chu,
    Nu_sphere_Churchill,
    Nu_vertical_plate_Churchill,
)

from . import air
from .arrays import Numbers, Values, choose, magnitude
from .inputs import KELVIN
from .surface import Outside

GRAVITY = 9.80665  # m/s²


class Film(NamedTuple):
    """The air next to the surface."""

    conductivity: Numbers
    # `Values`, because ht declares floats although its functions take arrays.
    prandtl: Values
    reynolds: Values  # on the diameter, or on a plate's length
    grashof: Values  # on the same, or on the height of a vertical cylinder


def film(outside: Outside, diameter: Numbers, height: Numbers | None, excess: Numbers) -> Film:
    """The dimensionless groups, with the air's properties midway between surface and air."""
    temperature = outside.temperature + excess / 2
    conductivity, viscosity, prandtl = outside.properties or air.interpolate(temperature)
    length = diameter if height is None else height
    buoyancy = GRAVITY * magnitude(excess) / (temperature + KELVIN)
    grashof = buoyancy * length * (length / viscosity) ** 2
    return Film(conductivity, prandtl, outside.wind_speed * diameter / viscosity, grashof)


def astm_c680(
    outside: Outside, diameter: Numbers, height: Numbers | None, excess: Numbers
) -> Numbers:
    """Churchill–Chu and Churchill–Bernstein, blended so that still air and wind are one model.

    Horizontal: (Nu − 0.3)⁴ = (Nuₙ − 0.3)⁴ + (Nu_f − 0.3)⁴. Vertical: h³ = hₙ³ + h_f³.
    """
    groups = film(outside, diameter, height, excess)
    natural = natural_nusselt(groups, diameter, height)
    forced = Nu_cylinder_Churchill_Bernstein(groups.reynolds, groups.prandtl)
    if height is None:
        nusselt = 0.3 + np.sqrt(np.sqrt(((natural - 0.3) ** 2) ** 2 + ((forced - 0.3) ** 2) ** 2))
    else:
        nusselt = np.cbrt(natural**3 + forced**3)
    return nusselt * groups.conductivity / diameter


def churchill_chu(
    outside: Outside, diameter: Numbers, height: Numbers | None, excess: Numbers
) -> Numbers:
    """Natural convection alone, for Rayleigh numbers up to 10¹²."""
    groups = film(outside, diameter, height, excess)
    return natural_nusselt(groups, diameter, height) * groups.conductivity / diameter


def zukauskas(
    outside: Outside, diameter: Numbers, height: Numbers | None, excess: Numbers
) -> Numbers:
    """Wind alone: Nu = C Reᵐ Pr^0.37, with the properties of the ambient air, for Re of 1 to 10⁶.

    The factor (Pr/Prₛ)^¼ is close to 1 in air and is left out. ht's version takes no arrays.
    """
    groups = film(outside, diameter, height, 0.0)
    c, m = zukauskas_band(groups.reynolds)
    return c * groups.reynolds**m * groups.prandtl**0.37 * groups.conductivity / diameter


def zukauskas_band(reynolds: Numbers) -> tuple[Numbers, Numbers]:
    band = np.searchsorted([40, 1e3, 2e5], reynolds, side="right")
    return np.array([0.75, 0.51, 0.26, 0.076])[band], np.array([0.4, 0.5, 0.6, 0.7])[band]


def simplified_air(
    outside: Outside, diameter: Numbers, height: Numbers | None, excess: Numbers
) -> Numbers:
    """Still air around a horizontal pipe: 1.32 (ΔT/D)^¼ for Ra of 10³ to 10⁹, then 1.24 ΔT^⅓.

    The two do not meet, so they are blended linearly from Ra = 10⁹ to 1.1 × 10⁹. On a vertical pipe
    they are only a rough estimate, with its height in place of D.
    """
    groups = film(outside, diameter, height, excess)
    turbulent = np.clip((groups.grashof * groups.prandtl - 1e9) / 1e8, 0, 1)
    laminar = 1.32 * (magnitude(excess) / (diameter if height is None else height)) ** 0.25
    return (1 - turbulent) * laminar + turbulent * 1.24 * np.cbrt(magnitude(excess))


def natural_nusselt(groups: Film, diameter: Numbers, height: Numbers | None) -> Numbers:
    """Churchill–Chu for a horizontal cylinder or a vertical plate, referred to the diameter."""
    if height is None:
        return Nu_horizontal_cylinder_Churchill_Chu(groups.prandtl, groups.grashof)
    return Nu_vertical_plate_Churchill(groups.prandtl, groups.grashof) * diameter / height


# For cylinders. The other shapes have one model each, below.
CORRELATIONS: dict[str, Callable[[Outside, Numbers, Numbers | None, Numbers], Numbers]] = {
    "astm-c680": astm_c680,
    "churchill-chu": churchill_chu,
    "zukauskas": zukauskas,
    "simplified-air": simplified_air,
}
STILL_AIR_ONLY = ("churchill-chu", "simplified-air")  # these ignore the wind


def plate(outside: Outside, length: Numbers, facing: str, excess: Numbers) -> Numbers:
    """Nuʲ = Nuₙʲ + Nu_fʲ, both on `length`: a wall's height, or else area over perimeter."""
    groups, j = film(outside, length, None, excess), plate_exponent(facing)
    nusselt = (plate_natural(groups, facing, excess) ** j + plate_forced(groups) ** j) ** (1 / j)
    return nusselt * groups.conductivity / length


def plate_exponent(facing: str) -> float:
    return 3 if facing == "side" else 3.5


def plate_natural(groups: Film, facing: str, excess: Numbers) -> Numbers:
    """Churchill–Chu on a wall. On a horizontal plate, the greater of two forms, so they join."""
    rayleigh = groups.grashof * groups.prandtl
    if facing != "side":
        free = np.maximum(0.54 * rayleigh**0.25, 0.15 * np.cbrt(rayleigh))
        return choose(air_leaves_freely(facing, excess), free, 0.27 * rayleigh**0.25)
    laminar = 0.68 + 0.67 * rayleigh**0.25 / (1 + (0.492 / groups.prandtl) ** (9 / 16)) ** (4 / 9)
    share = turbulent_share(rayleigh)
    whole_range = Nu_vertical_plate_Churchill(groups.prandtl, groups.grashof)
    return (1 - share) * laminar + share * whole_range


def air_leaves_freely(facing: str, excess: Numbers) -> Numbers:
    """Warm air rises from a surface that faces up, and cold air sinks from one that faces down."""
    return (excess > 0) == (facing == "up")


def turbulent_share(rayleigh: Numbers) -> Numbers:
    """A ramp from Ra = 10^8.8 to 10^9.2, between two forms that differ by a third at 10⁹.

    Ra falls again on a very hot wall. A steeper ramp would then let a hotter wall lose less heat.
    """
    return np.clip((np.log10(np.maximum(rayleigh, 1)) - 8.8) / 0.4, 0, 1)


def plate_forced(groups: Film) -> Numbers:
    """Laminar, or partly turbulent: whichever is greater. They cross just below Re = 5 × 10⁵."""
    laminar = 0.6774 * groups.reynolds**0.5 / (1 + (0.0468 / groups.prandtl) ** (2 / 3)) ** 0.25
    return np.maximum(laminar, 0.037 * groups.reynolds**0.8 - 871) * np.cbrt(groups.prandtl)


def sphere(outside: Outside, diameter: Numbers, excess: Numbers) -> Numbers:
    """Churchill and Whitaker, blended as on a pipe: (Nu − 2)⁴ = (Nuₙ − 2)⁴ + (Nu_f − 2)⁴."""
    groups = film(outside, diameter, None, excess)
    nusselt = 2 + ((sphere_natural(groups) - 2) ** 4 + (sphere_forced(groups) - 2) ** 4) ** 0.25
    return nusselt * groups.conductivity / diameter


def sphere_natural(groups: Film) -> Numbers:
    return Nu_sphere_Churchill(groups.prandtl, groups.grashof)


def sphere_forced(groups: Film) -> Numbers:
    """Whitaker, with the film's properties in place of his ratio of viscosities."""
    reynolds = groups.reynolds
    return 2 + (0.4 * reynolds**0.5 + 0.06 * reynolds ** (2 / 3)) * groups.prandtl**0.4
