"""Dry air at one atmosphere: Lemmon et al. (2000), Lemmon and Jacobsen (2004), via chemicals."""

from dataclasses import dataclass
from functools import cache

import numpy as np
from chemicals import air as lemmon
from chemicals import k_air_lemmon, mu_air_lemmon

from ..language import phrase
from .arrays import Values, frozen
from .inputs import CONDUCTIVITY, KELVIN, Kind, check_fields, checked, common_shape, positive
from .records import Record

ATMOSPHERE = 101325.0  # Pa
COLDEST, HOTTEST, _STEP = -180.0, 1700.0, 2.0  # the table, in °C


@dataclass(frozen=True, eq=False)
class AirProperties(Record):
    """The properties of air. Give them to `Air` to use a publication's own values.

    Conductivity in W/(m·K), kinematic viscosity in m²/s. Density (kg/m³) and heat capacity
    (J/(kg·K)) are for information: no correlation uses them.

    >>> AirProperties(conductivity=0.0267, kinematic_viscosity=16.4e-6, prandtl=0.707).prandtl
    0.707
    """

    conductivity: Values
    kinematic_viscosity: Values
    prandtl: Values
    density: Values | None = None
    heat_capacity: Values | None = None

    def __post_init__(self) -> None:
        check_fields(
            self,
            conductivity=CONDUCTIVITY,
            kinematic_viscosity=Kind("m²/s", 1e-8, 1e-2, phrase("Air has about 16e-6 m²/s.")),
            prandtl=Kind("", 0.01, 100, phrase("Air has about 0.7.")),
            density=positive("kg/m³"),
            heat_capacity=positive("J/(kg·K)"),
        )
        common_shape(**vars(self))


def air_properties(temperature: Values) -> AirProperties:
    """Reference properties of dry air at 101.325 kPa, from −180 to 1700 °C.

    >>> round(air_properties(25).conductivity, 4)
    0.0262
    """
    temperature = checked("temperature", temperature, Kind("°C", COLDEST, HOTTEST))
    return AirProperties(*(frozen(column) for column in interpolate(temperature, columns=5)))


def interpolate(temperature: Values, columns: int = 3) -> list[Values]:
    """The first `columns` fields of AirProperties. Beyond the table, its end values are used."""
    place = (np.minimum(np.maximum(temperature, COLDEST), HOTTEST) - COLDEST) / _STEP
    row = place.astype(np.intp)
    fraction = place - row
    return [values[row] + fraction * steps[row] for values, steps in _table()[:columns]]


@cache
def _table() -> list[tuple[np.ndarray, np.ndarray]]:
    # The reference equations take one temperature at a time, so they are tabulated once.
    temperatures = np.arange(COLDEST, HOTTEST + 2 * _STEP, _STEP) + KELVIN
    columns = np.array([_reference(kelvin) for kelvin in temperatures.tolist()]).T
    return [(column.copy(), np.diff(column)) for column in columns]


def _reference(kelvin: float) -> tuple[float, ...]:
    moles = lemmon.lemmon2000_rho(kelvin, ATMOSPHERE)
    molar_mass = lemmon.lemmon2000_air_MW / 1000
    tau = lemmon.lemmon2000_air_T_reducing / kelvin
    delta = moles / lemmon.lemmon2000_air_rho_reducing
    # Heat capacity from the derivatives of the Helmholtz energy.
    by_delta = delta * lemmon.lemmon2000_air_dAr_ddelta(tau, delta)
    by_both = delta * tau * lemmon.lemmon2000_air_d2Ar_ddeltadtau(tau, delta)
    by_delta2 = delta**2 * lemmon.lemmon2000_air_d2Ar_ddelta2(tau, delta)
    by_tau2 = tau**2 * (
        lemmon.lemmon2000_air_d2A0_dtau2(tau, delta) + lemmon.lemmon2000_air_d2Ar_dtau2(tau, delta)
    )
    reduced = (1 + by_delta - by_both) ** 2 / (1 + 2 * by_delta + by_delta2) - by_tau2
    heat_capacity = reduced * lemmon.lemmon2000_air_R / molar_mass
    conductivity, viscosity = k_air_lemmon(kelvin, moles), mu_air_lemmon(kelvin, moles)
    density = moles * molar_mass
    prandtl = viscosity * heat_capacity / conductivity
    return conductivity, viscosity / density, prandtl, density, heat_capacity
