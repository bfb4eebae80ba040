"""What lies outside: air and its sky, soil, or a known surface temperature."""

from dataclasses import KW_ONLY, dataclass

import numpy as np

from ..language import phrase
from .air import AirProperties
from .arrays import Values, frozen
from .humidity import dew_point, vapour_pressure
from .inputs import (
    AMBIENT,
    CONDUCTIVITY,
    FRACTION,
    KELVIN,
    SPEED,
    TEMPERATURE,
    Kind,
    check_fields,
    checked_together,
    common_shape,
    expect,
)
from .records import Record

CLOUD = Kind("", 0, 1, phrase("Give a fraction: 7 tenths is 0.7."))
SKY = Kind("°C", -KELVIN, 100, phrase("Give degrees Celsius."))


@dataclass(frozen=True, eq=False)
class Air(Record):
    """Air at `temperature` °C, with wind in m/s across the pipe and humidity as a fraction.

    `solar_irradiance` is the sun's beam in W/m², measured perpendicular to the beam. The surface
    radiates to surroundings at the air's temperature. If you give `sky_temperature` in °C, the part
    of its view that is sky has that temperature. `properties` replaces the reference air properties
    by fixed ones.

    >>> Air(temperature=25, relative_humidity=0.7).wind_speed
    0.0
    """

    temperature: Values
    wind_speed: Values = 0.0
    relative_humidity: Values | None = None
    _: KW_ONLY
    solar_irradiance: Values = 0.0
    properties: AirProperties | None = None
    sky_temperature: Values | None = None

    def __post_init__(self) -> None:
        check_fields(
            self,
            temperature=AMBIENT,
            wind_speed=SPEED,
            relative_humidity=FRACTION,
            solar_irradiance=Kind("W/m²", 0, 1500, phrase("Full sun is about 1000 W/m².")),
            sky_temperature=SKY,
        )
        if self.properties is not None:
            expect("properties", self.properties, AirProperties, phrase("an AirProperties"))
        common_shape(**vars(self))
        if self.relative_humidity is not None:
            vapour_pressure(self.temperature, self.relative_humidity)


@dataclass(frozen=True, eq=False)
class Soil(Record):
    """Uniform soil, its surface at `temperature` °C, `depth` metres above the pipe's centre.

    >>> Soil(temperature=17, conductivity=0.9, depth=0.8).depth
    0.8
    """

    temperature: Values
    conductivity: Values
    depth: Values

    def __post_init__(self) -> None:
        depth = Kind("m", 1e-3, 200, phrase("Give metres to the pipe's centre: 800 mm is 0.8."))
        check_fields(self, temperature=AMBIENT, conductivity=CONDUCTIVITY, depth=depth)
        common_shape(**vars(self))


@dataclass(frozen=True, eq=False)
class Surface(Record):
    """An outer surface whose `temperature` in °C is known. Give it in place of Air or Soil.

    >>> from insulation_lib import Layer, Pipe, solve
    >>> round(solve(Pipe(0.1), [Layer(0.05, 0.04)], 180, Surface(temperature=40)).heat_flow, 1)
    50.8
    """

    temperature: Values

    def __post_init__(self) -> None:
        check_fields(self, temperature=TEMPERATURE)


Surroundings = Air | Soil | Surface


def sky_temperature(
    temperature: Values, relative_humidity: Values, cloud_cover: Values = 0.0
) -> Values:
    """The °C of a black body that radiates as the sky does, for `Air(sky_temperature=...)`.

    Clark and Allen's model, as EnergyPlus uses it. In kelvin, T_sky = ε^¼ T_air, where a clear sky
    has ε = 0.787 + 0.764 ln(T_dew / 273). `cloud_cover` is the fraction of the sky under opaque
    cloud. N tenths multiply ε by 1 + 0.0224 N − 0.0035 N² + 0.00028 N³, up to ε = 1.

    >>> round(sky_temperature(25, 0.6), 1), round(sky_temperature(25, 0.6, cloud_cover=1), 1)
    (11.7, 22.1)
    """
    temperature, humidity, cloud = checked_together(
        temperature=(temperature, AMBIENT),
        relative_humidity=(relative_humidity, FRACTION),
        cloud_cover=(cloud_cover, CLOUD),
    )
    clear = 0.787 + 0.764 * np.log((dew_point(temperature, humidity) + KELVIN) / 273)
    tenths = 10 * cloud
    emissivity = clear * (1 + 0.0224 * tenths - 0.0035 * tenths**2 + 0.00028 * tenths**3)
    return frozen(np.clip(emissivity, 0, 1) ** 0.25 * (temperature + KELVIN) - KELVIN)
