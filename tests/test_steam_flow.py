"""Acceleration and choking in `steam_line`, against a march with CoolProp and Fanno flow."""

import re
from math import log, pi

import CoolProp
import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI
from fluids import friction_factor
from pytest import approx
from scipy.optimize import brentq

import insulation_lib as ins
from insulation_lib.physics import water

PIPE = ins.Pipe(0.0603, ins.Pipe.nominal(2).inner_diameter)  # NPS 2, with no wall to resist heat
BORE, AREA = PIPE.inner_diameter, pi * PIPE.inner_diameter**2 / 4


def line(length, flow, pressure, h=1e-6, **inlet):
    """A bare pipe in air at 20 °C. By default it loses next to no heat."""
    given = {"length": length, "mass_flow": flow, "inlet_pressure": pressure, **inlet}
    return ins.steam_line(PIPE, [], ins.Air(20), outer_coefficient=h, **given)


def chokes_after(*arguments, **inlet):
    with pytest.raises(ins.InputError, match="chokes") as refusal:
        line(*arguments, **inlet)
    return float(re.search(r"after ([\d.]+) m", str(refusal.value))[1])


def march(flow, pressure, h, inlet_quality=None, inlet_temperature=None):
    """Rows of distance, pressure and heat lost, up to where the flow chokes.

    It steps the pressure down and finds the length over which p + G²v and h + V²/2 balance. It uses
    no derivative and no speed of sound: the flow chokes where that length stops being positive.
    """
    # In wet steam near choking, the 0.1 % between IF97 and IAPWS-95 grows to 0.5 %, so use IF97 as
    # the library does. Elsewhere use IAPWS-95: CoolProp 6's IF97 is rough when given p and h.
    always_wet = inlet_quality is not None and inlet_quality < 1
    flux, iapws95 = flow / AREA, CoolProp.AbstractState("HEOS", "Water")

    def read(*given):
        # A new IF97 state each time, because CoolProp 6's keeps its first viscosity.
        fluid = CoolProp.AbstractState("IF97", "Water") if always_wet else iapws95
        fluid.update(*given)
        return np.array([fluid.hmass(), 1 / fluid.rhomass(), fluid.T(), 1 / fluid.viscosity()])

    def saturated(p):
        return (read(CoolProp.PQ_INPUTS, p, quality) for quality in (0, 1))

    if inlet_temperature is None:
        enthalpy = np.interp(inlet_quality, [0, 1], [phase[0] for phase in saturated(pressure)])
    else:
        enthalpy = read(CoolProp.PT_INPUTS, pressure, inlet_temperature + 273.15)[0]

    def at(p, enthalpy):
        liquid, vapour = saturated(p)
        x = (enthalpy - liquid[0]) / (vapour[0] - liquid[0])
        mixed = liquid + x * (vapour - liquid)
        _, v, kelvin, fluidity = mixed if 0 <= x <= 1 else read(CoolProp.HmassP_INPUTS, enthalpy, p)
        friction = friction_factor(flux * BORE * fluidity, 45e-6 / BORE) * flux**2 * v / (2 * BORE)
        loss = h * pi * PIPE.outer_diameter * (kelvin - 293.15)
        return np.array([p + flux**2 * v, (flux * v) ** 2 / 2, friction, loss])

    rows, before = [(0, pressure, 0)], at(pressure, enthalpy)
    while True:
        pressure, total = pressure * 0.998, enthalpy + before[1]
        for _ in range(6):
            after = at(pressure, enthalpy)
            friction, loss = (before[2:] + after[2:]) / 2
            dx = (before[0] - after[0]) / friction
            enthalpy = total - loss * dx / flow - after[1]
        if dx <= 0:
            return np.array(rows).T
        rows.append((rows[-1][0] + dx, pressure, rows[-1][2] + loss * dx))
        before = after


@pytest.mark.parametrize(
    ("flow", "pressure", "inlet"),
    [
        (4, 3e5, {"inlet_quality": 0}),
        (8, 1e6, {"inlet_quality": 0}),
        (8, 1e6, {"inlet_temperature": 170}),  # water that starts to boil on the way
        (1.5, 1e6, {"inlet_quality": 0.5}),
        (1, 1e6, {"inlet_quality": 1}),
        (1, 1e6, {"inlet_temperature": 300}),
        (20, 1.2e7, {"inlet_quality": 0.3}),
    ],
)
@pytest.mark.parametrize("h", [1e-6, 20])
def test_pressure_heat_and_choking_match_a_march(flow, pressure, inlet, h):
    distance, pressures, lost = march(flow, pressure, h, **inlet)
    # The message rounds to 0.1 m.
    assert chokes_after(1000, flow, pressure, h, **inlet) == approx(distance[-1], 2e-3, abs=0.06)
    near = np.searchsorted(distance, 0.9 * distance[-1])
    result = line(distance[near], flow, pressure, h, **inlet)
    assert pressure - result.pressure[-1] == approx(pressure - pressures[near], rel=3e-3)
    assert result.heat_lost == approx(lost[near], rel=1e-3)


def test_boiling_water_chokes_far_below_the_speed_of_sound_in_steam():
    assert chokes_after(20, 4, 3e5, inlet_quality=0) == 10.6
    result = line(20, 8, 1e6, inlet_quality=0)
    assert (1e6 - result.pressure[-1]) / 1e5 == approx(1.86, abs=0.005)
    assert result.condensate == 0
    assert "boils on the way" in result.notes[0]


def test_fast_water_chokes_where_it_starts_to_boil():
    rho, mu = (PropsSI(x, "P", 7e5, "T", 393.15, "Water") for x in "DV")
    flux, boiling = 20 / AREA, PropsSI("P", "T", 393.15, "Q", 0, "Water")
    slope = friction_factor(flux * BORE / mu, 45e-6 / BORE) * flux**2 / (2 * BORE * rho)
    expected = (1e6 - boiling) / slope
    # Friction warms the water by 0.1 K, which brings the boiling forward by 0.1 %.
    assert chokes_after(100, 20, 1e6, inlet_temperature=120) == approx(expected, rel=3e-3)
    assert line(0.99 * expected, 20, 1e6, inlet_temperature=120).notes == ()


def test_boiling_water_that_cools_is_not_held_to_the_limit_of_wet_steam():
    assert chokes_after(5, 0.4, 1e4, inlet_quality=0) == 0
    assert line(5, 0.4, 1e4, h=20, inlet_quality=0).quality.max() == 0


def test_superheated_steam_follows_fanno_flow():
    pressure, kelvin, flow = 2e5, 873.15, 0.15
    rho, mu, sound = (PropsSI(x, "P", pressure, "T", kelvin, "Water") for x in "DVA")
    gamma, flux = rho * sound**2 / pressure, flow / AREA
    f = friction_factor(flux * BORE / mu, 45e-6 / BORE)

    def heating(mach):
        return (gamma + 1) / (2 + (gamma - 1) * mach**2)  # T / T*

    def to_choke(mach):
        logarithm = (gamma + 1) / (2 * gamma) * log(mach**2 * heating(mach))
        return BORE / f * ((1 - mach**2) / (gamma * mach**2) + logarithm)

    first = flux / (rho * sound)
    # Fanno's gas has a constant γ and f. Here they change by under 1 %, near the end.
    assert chokes_after(100, flow, pressure, inlet_temperature=600) == approx(to_choke(first), 3e-3)
    last = brentq(lambda mach: to_choke(mach) - 0.1 * to_choke(first), first, 1)
    result = line(0.9 * to_choke(first), flow, pressure, inlet_temperature=600)
    ratio = heating(last) / heating(first)
    assert result.pressure[-1] == approx(pressure * first / last * ratio**0.5, rel=3e-3)
    assert 600 - result.temperature[-1] == approx(kelvin * (1 - ratio), rel=0.02)
    assert result.heat_lost == approx(0, abs=0.01)  # it cooled by speeding up, not by losing heat


def test_steam_below_its_own_speed_of_sound_passes_however_fast():
    rho, sound = (PropsSI(x, "P", 1e6, "T", 873.15, "Water") for x in "DA")
    assert sound > 700
    assert line(0.01, 0.8 * rho * sound * AREA, 1e6, inlet_temperature=600).notes == ()
    assert chokes_after(0.01, 1.01 * rho * sound * AREA, 1e6, inlet_temperature=600) == 0


@pytest.mark.parametrize("pressure", [5e3, 3e5, 1.5e7])
@pytest.mark.parametrize("share", [-0.03, 0.001, 0.5, 0.99, 1.3])
def test_critical_mass_flux_is_that_of_an_isentropic_expansion(pressure, share):
    liquid, vapour = (PropsSI("H", "P", pressure, "Q", q, "Water") for q in (0, 1))
    enthalpy, dp = liquid + share * (vapour - liquid), 1e-3 * pressure
    entropy = PropsSI("S", "P", pressure, "H", enthalpy, "Water")
    low, high = (1 / PropsSI("D", "P", pressure + d, "S", entropy, "Water") for d in (-dp, dp))
    # IF97 gives the speed of sound of IAPWS-95 to a few tenths of a percent.
    expected = approx((2 * dp / (low - high)) ** 0.5, rel=5e-3)
    assert water.state(pressure, enthalpy).critical_mass_flux == expected


def test_condensate_and_heat_close_the_energy_balance_of_a_fast_line():
    result = line(30, 1, 1e6, h=100)

    def total(i):
        given = ("P", result.pressure[i], "Q", result.quality[i], "IF97::Water")
        return PropsSI("H", *given) + (1 / AREA / PropsSI("D", *given)) ** 2 / 2

    assert result.heat_lost == approx(total(0) - total(-1), rel=1e-4)
    assert 0 < result.condensate == approx(1 - result.quality[-1])


def test_a_slow_line_that_runs_out_of_pressure_is_not_said_to_choke():
    with pytest.raises(ins.InputError, match="below 1 kPa"):
        line(1e4, 0.001, 3000)


def test_water_that_runs_out_of_pressure_is_told_so():
    # Water at 60 °C boils at 19.9 kPa.
    with pytest.raises(ins.InputError, match=r"friction .* from 3 to 0\.(2|199) bar") as refusal:
        line(300, 6, 3e5, inlet_temperature=60)
    assert "speed of sound" not in str(refusal.value)


@pytest.mark.parametrize(("length", "below"), [(100, False), (160, True)])
def test_an_outlet_below_atmospheric_pressure_gets_a_note(length, below):
    result = line(length, 6, 3e5, inlet_temperature=60)
    assert (result.pressure[-1] < 101325) == below
    assert any("below atmospheric" in note for note in result.notes) == below
