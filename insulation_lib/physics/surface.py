"""What the outer surface meets, and the heat that it exchanges other than by convection."""

from typing import NamedTuple

import numpy as np

from .arrays import Numbers
from .inputs import KELVIN

STEFAN_BOLTZMANN = 5.670374419e-8  # W/(m²·K⁴)
HOLDING = 1e15  # W/(m²·K); with it, even 1 MW/m² warms a surface by only 10⁻⁹ K


class Outside(NamedTuple):
    """Everything beyond the outer surface, checked. `correlation` is None in soil or at fixed h."""

    temperature: Numbers
    correlation: str | None = None
    wind_speed: Numbers = 0.0
    emissivity: Numbers = 0.0
    properties: tuple[Numbers, Numbers, Numbers] | None = None
    absorbed_sun: Numbers = 0.0  # W/m², averaged over the surface
    sky_temperature: Numbers | None = None
    sky_share: float = 0.0
    fixed_coefficient: Numbers | None = None
    soil_conductivity: Numbers = 0.0
    depth: Numbers | None = None
    held: bool = False  # the surface is at `temperature`, by a `fixed_coefficient` of HOLDING
    on_ground: bool = False  # the bottom of a tank, with the ground as a `fixed_coefficient`

    @property
    def exposed(self) -> bool:
        """Whether the surface can be touched, and whether dew can form on it."""
        return self.depth is None and not self.on_ground

    @property
    def lost_to_sky(self) -> Numbers:
        """The extra W/m² that are radiated because the sky is colder than the air."""
        if self.sky_temperature is None:
            return 0.0
        air, sky = self.temperature + KELVIN, self.sky_temperature + KELVIN
        return self.sky_share * self.emissivity * STEFAN_BOLTZMANN * (air**4 - sky**4)

    @property
    def gain(self) -> Numbers:
        """The W/m² that sun and sky give to the surface, whatever its temperature."""
        return self.absorbed_sun - self.lost_to_sky


def buried(conductivity: Numbers, depth: Numbers, radius: Numbers) -> Numbers:
    """The soil's h for a cylinder below an isothermal plane, where R′ = arcosh(z/r) / (2πk)."""
    return conductivity / (radius * np.arccosh(depth / radius))


def radiation(outside: Outside, excess: Numbers) -> Numbers:
    """ε σ (Tₛ⁴ − Tₐ⁴) / (Tₛ − Tₐ), factored so that it also works at equal temperatures."""
    ambient = outside.temperature + KELVIN
    surface = ambient + excess
    return outside.emissivity * STEFAN_BOLTZMANN * (surface**2 + ambient**2) * (surface + ambient)
