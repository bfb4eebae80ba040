"""How cold the sky is, for a surface that radiates to it."""

import numpy as np

from .arrays import Values, frozen
from .humidity import dew_point
from .inputs import AMBIENT, FRACTION, KELVIN, Kind, checked_together

CLOUD = Kind("", 0, 1, "Give a fraction: 7 tenths is 0.7.")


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
