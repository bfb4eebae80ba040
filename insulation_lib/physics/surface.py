"""What the outer surface meets, and the heat that it exchanges other than by convection."""

from typing import NamedTuple

import numpy as np

from .arrays import Values
from .inputs import KELVIN

STEFAN_BOLTZMANN = 5.670374419e-8  # W/(m²·K⁴)
HOLDING = 1e15  # W/(m²·K); with it, even 1 MW/m² lifts a surface by only 10⁻⁹ K


class Outside(NamedTuple):
    """Everything beyond the outer surface, checked. `correlation` is None in soil or at fixed h."""

    temperature: Values
    correlation: str | None = None
    wind_speed: Values = 0.0
    emissivity: Values = 0.0
    properties: tuple[Values, Values, Values] | None = None
    absorbed_sun: Values = 0.0  # W/m², averaged over the surface
    sky_temperature: Values | None = None
    sky_share: float = 0.0
    fixed_coefficient: Values | None = None
    soil_conductivity: Values = 0.0
    depth: Values | None = None
    held: bool = False  # the surface is at `temperature`, by a `fixed_coefficient` of HOLDING
    on_ground: bool = False  # the bottom of a tank, with the ground as a `fixed_coefficient`

    @property
    def exposed(self) -> bool:
        """Whether the surface can be touched, and can gather dew."""
        return self.depth is None and not self.on_ground

    @property
    def lost_to_sky(self) -> Values:
        """The W/m² that are radiated, beyond those that a sky as warm as the air would take."""
        if self.sky_temperature is None:
            return 0.0
        air, sky = self.temperature + KELVIN, self.sky_temperature + KELVIN
        return self.sky_share * self.emissivity * STEFAN_BOLTZMANN * (air**4 - sky**4)

    @property
    def gain(self) -> Values:
        """The W/m² that sun and sky give to the surface, whatever its temperature."""
        return self.absorbed_sun - self.lost_to_sky


def buried(outside: Outside, radius: Values) -> Values:
    """The soil's h for a cylinder below an isothermal plane, where R′ = arcosh(z/r) / (2πk)."""
    return outside.soil_conductivity / (radius * np.arccosh(outside.depth / radius))


def radiation(outside: Outside, excess: Values) -> Values:
    """ε σ (Tₛ⁴ − Tₐ⁴) / (Tₛ − Tₐ), factored so that equal temperatures are no special case."""
    ambient = outside.temperature + KELVIN
    surface = ambient + excess
    return outside.emissivity * STEFAN_BOLTZMANN * (surface**2 + ambient**2) * (surface + ambient)
