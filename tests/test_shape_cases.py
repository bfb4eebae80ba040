"""Flat surfaces, spheres and the sky, against results that others published."""

from dataclasses import replace
from math import ceil

import pytest
from pytest import approx
from scipy.constants import sigma

import insulation_lib as ins
from insulation_lib.files import load_shape_cases

CASES = load_shape_cases()


def with_given_convection(given):
    """Solve in a made-up air, so viscous and so fast that its h_c is a constant: the one given."""
    body = ins.Flat("up", 1, 1) if "facing" in given else ins.Sphere(given["outer_diameter"])
    fluid = given["fluid_temperature"]
    layers = [ins.Layer(x["thickness"], x["conductivity"]) for x in given["layers"]]
    if fluid is None:  # no heat passes through the back
        fluid, layers = 0, [ins.Layer(2, 1e-6)]
    options = {k: given.get(k) for k in ("emissivity", "solar_absorptance", "inner_coefficient")}
    air = ins.Air(
        **given["air"] | {"wind_speed": 120}, sky_temperature=given.get("sky_temperature")
    )

    def solved(conductivity):
        around = replace(air, properties=ins.AirProperties(conductivity, 1e-2, 0.7))
        return ins.solve(body, layers, fluid, around, **options)

    wanted = given["convection_coefficient"]
    result = solved(max(wanted / solved(1).convection_coefficient, 1e-6))
    assert result.convection_coefficient == approx(wanted, abs=2e-3)
    return result


def computed(case):
    given = case["inputs"]
    if case["question"] == "size":
        thickness = ins.required_thickness(**case["arguments"]).thickness
        step = given.get("step", 1)
        return {"thickness": thickness, "nominal_thickness": step * ceil(thickness / step)}
    result = ins.solve(**case["arguments"]) if case["arguments"] else with_given_convection(given)
    values = {n: getattr(result, n) for n in ("heat_flux", "heat_rate", "surface_temperature")}
    return values | {"boil_off": -result.heat_rate / given.get("latent_heat", 1)}


def test_every_case_is_there():
    assert len({case["id"] for case in CASES}) == 69


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["id"])
def test_shape_case(case):
    ours, tolerance = computed(case), case["tolerance"]
    for name, published in case["published"].items():
        if name in tolerance:
            assert ours[name] == approx(published, abs=tolerance[name] + 1e-9)
        else:
            assert ours[name] == approx(published, rel=tolerance[f"{name}_percent"] / 100)


def test_the_clear_sky_of_energyplus():
    """Its Engineering Reference's example, and its unit test. Each prints three digits."""
    humidity = ins.saturation_pressure(9.85) / ins.saturation_pressure(19.85)
    sky = ins.sky_temperature(19.85, humidity) + 273.15
    assert (sky / 293) ** 4 == approx(0.815, abs=1e-3)
    assert sigma * sky**4 == approx(340.6, rel=1.5e-3)
    assert ((ins.sky_temperature(25, 0.6) + 273.15) / 298.15) ** 4 == approx(0.832, abs=1e-3)


@pytest.mark.parametrize(
    ("absorptance", "emissivity", "gain"),
    [(0.9, 0.9, 306), (0.1, 0.1, 34), (0.9, 0.1, 575), (0.1, 0.9, -234)],
)
def test_radiant_gain_from_sun_and_sky(absorptance, emissivity, gain):
    """Çengel's example 12.5, at second hand. Air as warm as the surface takes no heat from it."""
    air = ins.Air(46.85, solar_irradiance=675.877, sky_temperature=-13.15)
    options = {"emissivity": emissivity, "solar_absorptance": absorptance}
    assert -ins.solve(ins.Flat("up", 1, 1), [], 46.85, air, **options).heat_flux == approx(
        gain, abs=0.5
    )
