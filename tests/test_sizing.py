import pickle
from math import pi

import numpy as np
import pytest
from pytest import approx
from scipy.special import lambertw

import insulation_lib as ins

PIPE, WIRE, AIR = ins.Pipe(0.1143), ins.Pipe(0.002), ins.Air(25)


def slacks(result, limits):
    measured = {
        "max_surface_temperature": result.surface_temperature,
        "max_heat_flux": abs(result.heat_flux),
        "max_heat_flow": abs(result.heat_flow),
    }
    slack = {name: limits[name] - measured[name] for name in measured}
    margin = result.surface_temperature - result.dew_point
    return slack | {"dew_point_margin": margin - limits["dew_point_margin"]}


@pytest.mark.parametrize("material", ["polyurethane", "rock wool", 0.05])
def test_sizing_then_solving_meets_every_limit_and_thinner_does_not(material):
    rng, n = np.random.default_rng(2), 3000
    pipe, fluid = ins.Pipe(10 ** rng.uniform(-2, -0.3, n)), rng.uniform(-200, 500, n)
    air = ins.Air(rng.uniform(0, 35, n), rng.choice([0, 3], n), rng.uniform(0.3, 0.9, n))
    limits = {
        "max_surface_temperature": rng.uniform(40, 70, n),
        "max_heat_flux": rng.uniform(25, 400, n),
        "max_heat_flow": rng.uniform(150, 400, n),
        "dew_point_margin": rng.uniform(0, 0.5, n),
    }
    sizing = ins.required_thickness(pipe, material, fluid, air, emissivity=0.5, **limits)

    def at(thickness):
        layers = [ins.Layer(thickness, material)]
        emissivity = np.where(thickness > 0, 0.5, 0.8)
        return slacks(ins.solve(pipe, layers, fluid, air, emissivity=emissivity), limits)

    # Below the thinnest jacketed layer, 0.1 mm, there is only the bare pipe.
    less = np.where(sizing.thickness == 1e-4, 0, 0.995 * sizing.thickness)
    met, thinner = at(sizing.thickness), at(less)
    assert set(sizing.governed_by) == {*limits, "none"}
    for name in limits:
        assert (met[name] >= 0).all()
        assert (thinner[name][sizing.governed_by == name] < 0).all()
        assert (sizing.by_limit[name] <= sizing.thickness).all()
    assert ((sizing.thickness == 0) == (sizing.governed_by == "none")).all()


def test_surface_limit_matches_the_closed_form():
    # r ln(r/r₁) = k (T_f − Tₛ) / (h (Tₛ − Tₐ)) is solved by Lambert's W.
    length = 0.04 * (300 - 60) / (10 * (60 - 25))
    radius = length / lambertw(length / 0.05715).real
    sizing = ins.required_thickness(
        PIPE, 0.04, 300, AIR, outer_coefficient=10, max_surface_temperature=60
    )
    assert sizing.thickness == approx(radius - 0.05715, rel=1e-6)
    assert (type(sizing.thickness), sizing.governed_by) == (float, "max_surface_temperature")


def test_arrays_equal_scalars():
    fluid, flux = np.array([[-162], [26], [400]]), np.array([25, 90])

    def size(fluid, flux):
        return ins.required_thickness(PIPE, "PIR", fluid, AIR, emissivity=0.3, max_heat_flux=flux)

    many = size(fluid, flux)
    for i, j in np.ndindex(3, 2):
        one = size(fluid[i, 0], flux[j])
        assert many.thickness[i, j] == approx(one.thickness, rel=1e-6)
        assert many.governed_by[i, j] == one.governed_by


def size_wire(**limits):
    return ins.required_thickness(WIRE, 0.04, 125, AIR, outer_coefficient=10, **limits)


def test_below_the_critical_radius_the_answer_lies_beyond_the_peak():
    bare = 10 * pi * 0.002 * 100
    sizing = size_wire(max_heat_flow=0.99 * bare)
    assert sizing.thickness > 0.04 / 10
    assert sizing.result.heat_flow == approx(0.99 * bare, rel=1e-5)


def test_a_layer_for_one_limit_can_break_another_that_the_bare_wire_met():
    sizing = size_wire(max_heat_flow=7, max_surface_temperature=70)
    assert sizing.by_limit["max_heat_flow"] == 0
    assert sizing.thickness > 5 * sizing.by_limit["max_surface_temperature"]
    assert sizing.governed_by == "max_heat_flow"
    assert sizing.result.heat_flow == approx(7, rel=1e-5)


def test_a_narrow_window_under_the_ground_surface_is_found():
    soil, thickness = ins.Soil(10, 0.1, 0.5), np.linspace(0, 0.44, 2000)
    least = ins.solve(PIPE, [ins.Layer(thickness, 0.05)], 90, soil).heat_flow.min()
    sizing = ins.required_thickness(PIPE, 0.05, 90, soil, max_heat_flow=1.002 * least)
    assert sizing.result.heat_flow == approx(1.002 * least, rel=1e-5)


def test_a_jump_in_the_correlation_still_gives_a_thickness_that_passes():
    air = ins.Air(25, 10, properties=ins.AirProperties(0.026, 15e-6, 0.71))
    options = {"emissivity": 0, "correlation": "zukauskas"}
    edge = (0.3 - 0.1143) / 2  # Re = 200,000
    either_side = [ins.Layer([edge - 1e-9, edge + 1e-9], 0.04)]
    limit = ins.solve(PIPE, either_side, -162, air, **options).heat_flow.mean()
    sizing = ins.required_thickness(PIPE, 0.04, -162, air, max_heat_flow=-limit, **options)
    assert sizing.thickness == approx(edge, abs=1e-4)
    assert abs(sizing.result.heat_flow) <= -limit


def test_fixed_layers_stay_under_and_over():
    sizing = ins.required_thickness(
        ins.Pipe.nominal(4),
        0.04,
        300,
        AIR,
        emissivity=0.1,
        max_heat_flow=100,
        inner_layers=[ins.Layer(0.02, 0.07)],
        outer_layers=[ins.Layer(0.003, 0.2)],
    )
    assert np.diff(sizing.result.radii)[1:] == approx([0.02, sizing.thickness, 0.003])
    assert sizing.result.heat_flow == approx(100, rel=1e-5)


@pytest.mark.parametrize(
    ("fluid", "air", "limits", "message"),
    [
        (5, ins.Air(25, 0, 1), {"dew_point_margin": 0}, "reach 25.0 °C.*lower relative humidity"),
        (5, ins.Air(25, 0, 0.9), {"dew_point_margin": 3}, "dew_point_margin = 3 cannot"),
        (5, AIR, {"dew_point_margin": 0}, "relative_humidity"),
        (200, AIR, {"max_surface_temperature": 25}, "towards the ambient 25"),
        (200, AIR, {"max_heat_flow": [100, 0.5]}, r"max_heat_flow = 0.5 .*case \[1\]"),
        (200, AIR, {"max_heat_flux": -25}, "max_heat_flux = -25"),
        (200, AIR, {}, "No limit"),
        (5, ins.Air(25, 0, 0.9), {"dew_point_margin": 0, "max_surface_temperature": 15}, "other"),
    ],
)
def test_limits_that_cannot_be_met(fluid, air, limits, message):
    with pytest.raises(ins.InputError, match=message):
        ins.required_thickness(PIPE, 0.04, fluid, air, emissivity=0.9, **limits)


@pytest.mark.parametrize(("fluid", "humidity"), [(60, 1), (-160, 0)])
def test_no_dew_no_insulation(fluid, humidity):
    air = ins.Air(25, 0, humidity)
    sizing = ins.required_thickness(PIPE, 0.04, fluid, air, emissivity=0.9, dew_point_margin=0)
    assert (sizing.thickness, sizing.governed_by) == (0, "none")


@pytest.mark.parametrize("limit", [3, 2, 0.01])
def test_in_the_sun_a_window_where_the_heat_flow_reverses_is_not_skipped(limit):
    case = (33, ins.Air(25, 3.5, solar_irradiance=900))
    options, thickness = {"emissivity": 0.1, "solar_absorptance": 0.6}, np.arange(0, 0.3, 2e-6)
    flux = ins.solve(ins.Pipe(0.1), [ins.Layer(thickness, 0.14)], *case, **options).heat_flux
    sizing = ins.required_thickness(ins.Pipe(0.1), 0.14, *case, max_heat_flux=limit, **options)
    assert sizing.thickness == approx(thickness[abs(flux) <= limit][0], abs=2e-6)


def test_records_survive_pickling():
    sizing, prices = size_wire(max_heat_flow=5), ins.Prices(listed={0.05: 3})
    assert pickle.loads(pickle.dumps(sizing)).by_limit == sizing.by_limit
    assert {pickle.loads(pickle.dumps(prices))} == {prices}
