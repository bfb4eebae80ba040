"""What lies outside: air, soil, or nothing but a known surface temperature."""

from dataclasses import KW_ONLY, dataclass

from .air import AirProperties
from .arrays import Values
from .humidity import vapour_pressure
from .inputs import (
    AMBIENT,
    CONDUCTIVITY,
    FRACTION,
    KELVIN,
    SPEED,
    TEMPERATURE,
    Kind,
    check_fields,
    common_shape,
    expect,
)
from .records import Record

SKY = Kind("°C", -KELVIN, 100, "Give degrees Celsius.")


@dataclass(frozen=True, eq=False)
class Air(Record):
    """Air at `temperature` °C, with wind in m/s across the pipe and humidity as a fraction.

    `solar_irradiance` is the sun's beam in W/m², square to the surface. The surface radiates to the
    air's temperature, apart from the sky that it sees, if `sky_temperature` gives that in °C.
    `properties` replaces the reference air properties by fixed ones.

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
            solar_irradiance=Kind("W/m²", 0, 1500, "Full sun is about 1000 W/m²."),
            sky_temperature=SKY,
        )
        if self.properties is not None:
            expect("properties", self.properties, AirProperties, "an AirProperties")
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
        depth = Kind("m", 1e-3, 200, "Give metres to the pipe's centre: 800 mm is 0.8.")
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
