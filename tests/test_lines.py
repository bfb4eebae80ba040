"""Fluids along a line, against analytic limits, direct integration and CoolProp."""

from math import exp, inf, log, pi

import numpy as np
import oracle
import pytest
from CoolProp.CoolProp import PropsSI
from fluids import friction_factor
from pytest import approx
from scipy.integrate import solve_ivp
from scipy.optimize import brentq

import insulation_lib as ins
from insulation_lib.files import load_table

PIPE, AIR, LAYER = ins.Pipe(0.1, 0.1), ins.Air(20), [ins.Layer(0.03, 0.04)]
RESISTANCE = log(1.6) / (2 * pi * 0.04) + 1 / (10 * pi * 0.16)  # with h = 10


def line(inlet, length, around=AIR, layers=LAYER, **options):
    options = options or {"outer_coefficient": 10}
    return ins.along_line(
        PIPE, layers, inlet, around, length=length, mass_flow=0.2, heat_capacity=4000, **options
    )


@pytest.mark.parametrize("inlet", [150, -60, 20])
def test_constant_resistance_gives_an_exponential(inlet):
    result = line(inlet, 3000)
    assert result.temperature == approx(
        20 + (inlet - 20) * np.exp(-result.distance / 800 / RESISTANCE)
    )
    assert result.heat_lost == approx(800 * (inlet - 20) * (1 - exp(-3000 / 800 / RESISTANCE)))


def test_distance_to_a_temperature():
    distances = line(120, 10).distance_to([120, 70, 20, 10, 130])
    assert distances == approx([0, 800 * RESISTANCE * log(2), inf, inf, inf])


@pytest.mark.parametrize("inlet", [700, -190])
def test_a_radiating_pipe_matches_direct_integration(inlet):
    def slope(_, t):
        return -pi * 0.1 * oracle.surface_flux(0.1, t[0], 20, 0, 0.8) / 800

    expected = solve_ivp(slope, (0, 150), [inlet], rtol=1e-8).y[0, -1]
    assert line(inlet, 150, layers=[], emissivity=0.8).outlet_temperature == approx(
        expected, abs=0.05
    )


@pytest.mark.parametrize("correlation", ["astm-c680", "simplified-air"])
def test_the_fluid_never_crosses_the_ambient_temperature(correlation):
    inlet, length = np.array([[600], [20.001], [-150]]), np.geomspace(1, 1e7, 8)
    result = line(inlet, length, layers=[], emissivity=0.9, correlation=correlation)
    excess = (result.temperature - 20) * np.sign(inlet - 20)
    assert (excess >= 0).all() and (np.diff(excess, axis=0) <= 0).all()
    assert result.outlet_temperature[:, -1] == approx(20)
    one = line(600, length[2], layers=[], emissivity=0.9, correlation=correlation)
    assert result.temperature[:, 0, 2] == approx(one.temperature)


def test_in_the_sun_the_fluid_settles_above_the_air():
    sunny = ins.Air(20, solar_irradiance=900)
    result = line(5, 1e6, sunny, outer_coefficient=10, solar_absorptance=0.5)
    assert result.outlet_temperature == approx(20 + 450 / pi / 10)


def test_time_to_freeze():
    capacity = (
        pi
        * 0.05**2
        * PropsSI("D", "T", 278, "P", 1e5, "Water")
        * PropsSI("C", "T", 278, "P", 1e5, "Water")
    )
    seconds = ins.time_to_freeze(PIPE, LAYER, 10, ins.Air([-10, 0, 5]), outer_coefficient=10)
    assert seconds == approx([capacity * RESISTANCE * log(2), inf, inf], rel=0.005)
    with_wall = ins.time_to_freeze(
        PIPE, LAYER, 10, ins.Air(-10), outer_coefficient=10, wall_heat_capacity=5000
    )
    assert with_wall - seconds[0] == approx(5000 * RESISTANCE * log(2))


@pytest.mark.parametrize("fluid", load_table("materials/cryogens").index)
def test_boil_off(fluid):
    def saturated(what, quality):
        return PropsSI(what, "P", 101325, "Q", quality, fluid.capitalize())

    gain = (293.15 - saturated("T", 0)) / RESISTANCE
    expected = 50 * gain / (saturated("H", 1) - saturated("H", 0))
    boiled = ins.boil_off(PIPE, LAYER, fluid, AIR, length=50, outer_coefficient=10)
    assert boiled == approx(expected, rel=5e-4)


@pytest.mark.parametrize("pressure", [2e3, 1e5, 1e6, 1e7])
def test_steam_table_matches_coolprop(pressure):
    def saturated(what, quality=1):
        return PropsSI(what, "P", pressure, "Q", quality, "Water")

    steam = ins.saturated_steam(pressure=pressure)
    # IF97 is an industrial fit to the IAPWS-95 that CoolProp uses.
    assert steam.temperature == approx(saturated("T") - 273.15, abs=0.01)
    assert steam.latent_heat == approx(saturated("H") - saturated("H", 0), rel=5e-4)
    assert steam.density == approx(saturated("D"), rel=5e-4)
    assert ins.saturated_steam(temperature=steam.temperature).pressure == approx(pressure)


def steam(length=200, flow=0.5, around=AIR, **inlet):
    inlet = {"inlet_pressure": 1e6} | inlet
    return ins.steam_line(
        PIPE, [], around, length=length, mass_flow=flow, outer_coefficient=10, **inlet
    )


def test_superheated_through_wet_to_water_matches_coolprop():
    def slope(_, h):
        return -pi * (PropsSI("T", "P", 1e6, "H", h[0], "Water") - 293.15) / 0.02

    start = PropsSI("H", "P", 1e6, "T", 573.15, "Water")
    result = steam(130, 0.02, inlet_temperature=300)
    path = solve_ivp(slope, (0, 130), [start], t_eval=result.distance, rtol=1e-8, max_step=2).y[0]
    expected = PropsSI("T", "P", 1e6, "H", path, "Water") - 273.15
    assert result.temperature == approx(expected, abs=0.15)
    assert result.heat_lost == approx(0.02 * (start - path[-1]), rel=3e-4)
    assert (result.quality[0], result.quality[-1], result.condensate) == (1, 0, 0.02)
    assert ((result.quality > 0) & (result.quality < 1)).sum() > 20


def test_friction_matches_the_isothermal_gas_formula():
    rho, mu = (PropsSI(x, "P", 1e6, "T", 773.15, "Water") for x in "DV")
    flux = 1 / (pi * 0.05**2)
    heads = friction_factor(flux * 0.1 / mu, 45e-5) * 3000  # f L / D
    outlet = brentq(
        lambda p: 1e12 - p**2 - flux**2 * 1e6 / rho * (heads + 2 * log(1e6 / p)), 5e5, 1e6
    )
    result = steam(300, 1, ins.Air(500), inlet_temperature=500)
    assert 1e6 - result.pressure[-1] == approx(1e6 - outlet, rel=3e-3)


def test_condensate_settles_at_the_ambient_temperature():
    assert steam(5000, 0.01, inlet_quality=0.5).temperature[-1] == approx(20, abs=1e-3)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"flow": 5, "length": 5000}, "chokes"),
        ({"flow": 50}, "after 0 m"),
        ({"flow": 0.001, "around": ins.Air(-30)}, "freezes"),
        ({"inlet_pressure": 10}, "10 bar is 1e6"),
        ({"inlet_temperature": 179.89}, "inlet_quality instead"),
        ({"inlet_temperature": 200, "inlet_quality": 1}, "not both"),
        ({"around": ins.Air([0, 10])}, "one line at a time"),
    ],
)
def test_impossible_steam_lines(arguments, message):
    with pytest.raises(ins.InputError, match=message):
        steam(**arguments)


def test_doubtful_lines_get_a_note():
    assert "inlet is water" in steam(inlet_pressure=1.1e6, inlet_temperature=184).notes[0]
    assert steam(inlet_temperature=20).notes == ()
    flow = {"length": 1e4, "mass_flow": 0.1, "outer_coefficient": 10}
    assert (
        "freezes"
        in ins.along_line(PIPE, LAYER, 9, ins.Air(-9), heat_capacity=4180, **flow).notes[-1]
    )
    assert "bore" in ins.steam_line(ins.Pipe(0.1), LAYER, AIR, inlet_pressure=1e6, **flow).notes[-1]


def test_freezing_needs_a_bore_and_cold_surroundings():
    assert ins.time_to_freeze(PIPE, LAYER, 0, AIR, outer_coefficient=10) == inf
    with pytest.raises(ins.InputError, match="inner_diameter"):
        ins.time_to_freeze(ins.Pipe(0.1), LAYER, 5, ins.Air(-5), outer_coefficient=10)


@pytest.mark.parametrize(("ambient", "boils"), [(-45, False), (20, True)])
def test_boil_off_says_why_nothing_boils(ambient, boils):
    case = (ins.Pipe(0.1), [ins.Layer(0.05, 0.04)], "ammonia", ins.Air(ambient))
    rate = ins.boil_off(*case, length=10, emissivity=0.9)
    assert (rate > 0) == boils
    assert any(note.startswith("Nothing boils") for note in rate.notes) != boils
