"""Water and steam: IAPWS-IF97 regions 1 and 2, via chemicals. Pressures are absolute, in Pa."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from chemicals import Psat_IAPWS, Tsat_IAPWS, iapws, mu_IAPWS

from ..language import phrase, tr
from .arrays import Values, frozen
from .inputs import KELVIN, InputError, Kind, checked
from .records import Record

# Up to where region 3 begins, at 350 °C on the saturation line.
PRESSURE = Kind("Pa", 1000, 16.5e6, phrase("Give absolute pascals: 10 bar is 1e6."))


class Phase(NamedTuple):
    enthalpy: float  # J/kg
    heat_capacity: float  # J/(kg·K)
    density: float  # kg/m³
    expansion: float  # ∂v/∂T at constant p, where v = 1 / density
    compression: float  # ∂v/∂p at constant T


class State(NamedTuple):
    temperature: float  # °C
    density: float
    viscosity: float  # Pa·s
    dv_dp: float  # at constant h, where v = 1 / density
    dv_dh: float  # at constant p

    @property
    def critical_mass_flux(self) -> float:
        """kg/(m²·s) at the speed of sound, with the phases in equilibrium: (−∂v/∂p)ₛ^(−½)."""
        return (-self.dv_dp - self.dv_dh / self.density) ** -0.5


@dataclass(frozen=True, eq=False)
class SaturatedSteam(Record):
    """°C, absolute Pa, latent heat in J/kg, and the vapour's kg/m³ and J/(kg·K).

    >>> round(saturated_steam(temperature=180).latent_heat / 1000)
    2014
    """

    temperature: Values
    pressure: Values
    latent_heat: Values
    density: Values
    heat_capacity: Values


def saturated_steam(
    *, temperature: Values | None = None, pressure: Values | None = None
) -> SaturatedSteam:
    """A row of the steam table, by temperature (7 to 349 °C) or by absolute pressure in Pa.

    >>> round(saturated_steam(pressure=3 * 101325).temperature, 1)
    134.0
    """
    if (temperature is None) == (pressure is None):
        raise InputError(
            tr("Give either temperature or pressure: at saturation one sets the other.")
        )
    if pressure is None:
        kelvin = checked("temperature", temperature, Kind("°C", 7, 349)) + KELVIN
        pressure = np.vectorize(Psat_IAPWS, otypes=[float])(kelvin)

    def row(pascals: float) -> tuple[float, ...]:
        kelvin = Tsat_IAPWS(pascals)
        gas = vapour(kelvin, pascals)
        latent = gas.enthalpy - liquid(kelvin, pascals).enthalpy
        return kelvin - KELVIN, pascals, latent, gas.density, gas.heat_capacity

    columns = np.vectorize(row, otypes=[float] * 5)(checked("pressure", pressure, PRESSURE))
    return SaturatedSteam(*map(frozen, columns))


def liquid(kelvin: float, pressure: float) -> Phase:
    tau, pi = 1386 / kelvin, pressure / 16.53e6
    density, scale = iapws.iapws97_region1_rho(kelvin, pressure), iapws.iapws97_R / 16.53e6
    return Phase(
        *_liquid_heat(kelvin, pressure),
        density,
        1 / (density * kelvin) - scale * tau * iapws.iapws97_d2G_dpidtau_region1(tau, pi),
        scale * kelvin / 16.53e6 * iapws.iapws97_d2G_dpi2_region1(tau, pi),
    )


def vapour(kelvin: float, pressure: float) -> Phase:
    tau, pi = 540 / kelvin, pressure / 1e6
    density, scale = iapws.iapws97_region2_rho(kelvin, pressure), iapws.iapws97_R / 1e6
    return Phase(
        *_vapour_heat(kelvin, pressure),
        density,
        1 / (density * kelvin) - scale * tau * iapws.iapws97_d2Gr_dpidtau_region2(tau, pi),
        scale * kelvin / 1e6 * (iapws.iapws97_d2Gr_dpi2_region2(tau, pi) - 1 / pi**2),
    )


def _liquid_heat(kelvin: float, pressure: float) -> tuple[float, float]:
    """Enthalpy and heat capacity: all that the search for a temperature needs."""
    tau, pi = 1386 / kelvin, pressure / 16.53e6
    return (
        iapws.iapws97_R * kelvin * tau * iapws.iapws97_dG_dtau_region1(tau, pi),
        -iapws.iapws97_R * tau**2 * iapws.iapws97_d2G_dtau2_region1(tau, pi),
    )


def _vapour_heat(kelvin: float, pressure: float) -> tuple[float, float]:
    tau, pi = 540 / kelvin, pressure / 1e6
    slope = iapws.iapws97_dG0_dtau_region2(tau, pi) + iapws.iapws97_dGr_dtau_region2(tau, pi)
    bend = iapws.iapws97_d2G0_dtau2_region2(tau, pi) + iapws.iapws97_d2Gr_dtau2_region2(tau, pi)
    return iapws.iapws97_R * kelvin * tau * slope, -iapws.iapws97_R * tau**2 * bend


def kelvin_and_quality(pressure: float, enthalpy: float) -> tuple[float, float]:
    """The quality is below 0 for subcooled water, and above 1 for superheated steam."""
    kelvin = Tsat_IAPWS(pressure)
    water, steam = _liquid_heat(kelvin, pressure), _vapour_heat(kelvin, pressure)
    quality = (enthalpy - water[0]) / (steam[0] - water[0])
    if 0 <= quality <= 1:
        return kelvin, quality
    equation, (reached, heat_capacity) = (
        (_vapour_heat, steam) if quality > 1 else (_liquid_heat, water)
    )
    for _ in range(50):  # Newton's method from the saturation line, where c_p is greatest
        step = (enthalpy - reached) / heat_capacity
        kelvin = max(kelvin + step, 260.0)
        if abs(step) < 1e-6:
            break
        reached, heat_capacity = equation(kelvin, pressure)
    return kelvin, quality


def state(pressure: float, enthalpy: float) -> State:
    """Water, wet steam or superheated steam. Wet steam is taken as one well-mixed fluid."""
    kelvin, quality = kelvin_and_quality(pressure, enthalpy)
    if 0 <= quality <= 1:
        return _wet(kelvin, quality, liquid(kelvin, pressure), vapour(kelvin, pressure))
    phase = (vapour if quality > 1 else liquid)(kelvin, pressure)
    dv_dh = phase.expansion / phase.heat_capacity
    return State(
        kelvin - KELVIN,
        phase.density,
        mu_IAPWS(kelvin, phase.density),
        _dv_dp(phase, kelvin, 0.0, dv_dh),
        dv_dh,
    )


def _wet(kelvin: float, quality: float, water: Phase, steam: Phase) -> State:
    shares = ((1 - quality, water), (quality, steam))
    dv_dh = (1 / steam.density - 1 / water.density) / (steam.enthalpy - water.enthalpy)
    boiling_slope = kelvin * dv_dh  # dT/dp, by Clapeyron's equation
    return State(
        kelvin - KELVIN,
        1 / sum(share / phase.density for share, phase in shares),
        1 / sum(share / mu_IAPWS(kelvin, phase.density) for share, phase in shares),  # McAdams
        sum(share * _dv_dp(phase, kelvin, boiling_slope, dv_dh) for share, phase in shares),
        dv_dh,
    )


def _dv_dp(phase: Phase, kelvin: float, dt_dp: float, dv_dh: float) -> float:
    """∂v/∂p at constant h: the change along a path of slope `dt_dp`, minus the part due to h."""
    dh_dp = 1 / phase.density - kelvin * phase.expansion + phase.heat_capacity * dt_dp
    return phase.compression + phase.expansion * dt_dp - dv_dh * dh_dp
