"""Water vapour in air: IAPWS-95 over water and IAPWS (2011) over ice, via chemicals."""

from functools import cache

import numpy as np
from chemicals.iapws import iapws11_Psub, iapws95_Psat

from ..language import phrase, tr
from .air import ATMOSPHERE
from .arrays import Values, first, frozen
from .inputs import FRACTION, KELVIN, InputError, Kind, checked, checked_together, typed

_TRIPLE_POINT = 273.16  # K
_TABULATED = Kind("°C", -150, 370, phrase("Give degrees Celsius."))


def saturation_pressure(temperature: Values) -> Values:
    """Vapour pressure in Pa: over water above 0.01 °C, over ice below. From −150 to 370 °C.

    >>> round(saturation_pressure(32.2))
    4814
    """
    kelvin = checked("temperature", temperature, _TABULATED) + KELVIN
    return frozen(np.exp(np.interp(-1 / kelvin, *_curve())))


def dew_point(temperature: Values, relative_humidity: Values) -> Values:
    """The temperature in °C at which the air's vapour saturates: p_sat(T_dew) = φ p_sat(T).

    Below 0 °C this is the frost point, and the humidity φ of air that cold is taken over ice.

    >>> round(dew_point(temperature=30, relative_humidity=0.7), 1)
    23.9
    """
    temperature, humidity = checked_together(
        temperature=(temperature, _TABULATED), relative_humidity=(relative_humidity, FRACTION)
    )
    if np.any(humidity == 0):
        raise InputError(tr("relative_humidity = 0: dry air has no dew point. Give more than 0."))
    vapour = vapour_pressure(temperature, humidity)
    inverse_kelvin, log_pressure = _curve()
    dew = -1 / np.interp(np.log(vapour), log_pressure, inverse_kelvin) - KELVIN
    return frozen(np.where(humidity == 1, temperature, dew))


def vapour_pressure(temperature: Values, humidity: Values) -> Values:
    """φ p_sat(T) in Pa, refused where it would exceed the pressure of the whole air."""
    vapour = humidity * saturation_pressure(temperature)
    if np.any(too_wet := vapour > ATMOSPHERE):
        raise InputError(
            tr(
                "relative_humidity = {humidity} at temperature = {temperature} °C needs more than "
                "one atmosphere of vapour. Check that the temperature is in degrees Celsius.",
                humidity=typed(first(humidity, too_wet)),
                temperature=typed(first(temperature, too_wet)),
            )
        )
    return vapour


@cache
def _curve() -> tuple[np.ndarray, np.ndarray]:
    """ln p against −1/T. It is almost straight, so interpolation is accurate both ways."""
    kelvin = _TRIPLE_POINT + np.arange(-220, 371, 0.5)
    pressure = [iapws11_Psub(t) if t <= _TRIPLE_POINT else iapws95_Psat(t) for t in kelvin.tolist()]
    return -1 / kelvin, np.log(pressure)
