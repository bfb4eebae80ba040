"""A sky that is colder than the air, and the surface that is then colder than fluid and air."""

import numpy as np
import pytest
from pytest import approx
from scipy.constants import sigma

import insulation_lib as ins
from insulation_lib import Air, Flat, Layer, Pipe, Sphere, Tank

NIGHT, FOAM = Air(20, 0, 0.85, sky_temperature=2), [Layer(0.03, 0.035)]
SHARES = [
    (Pipe(0.1), 0.5),
    (Pipe(0.1, vertical_height=3), 0.5),
    (Sphere(2), 0.5),
    (Flat("side", 2, 2), 0.5),
    (Flat("up", 2, 2), 1),
    (Flat("down", 2, 2), 0),
]


@pytest.mark.parametrize(("body", "share"), SHARES, ids=str)
def test_the_surface_balances_with_its_share_of_sky(body, share):
    draw = np.random.default_rng(1).uniform
    air, sky, fluid, emissivity = draw([-30, -273, -200, 0], [45, 100, 200, 1], (3000, 4)).T
    sun, wind, thickness = draw(0, [1000, 8, 0.3], (3000, 3)).T * (draw(size=(3, 3000)) < 0.6)
    around = Air(air, wind, solar_irradiance=sun, sky_temperature=sky)
    options = {"emissivity": emissivity, "solar_absorptance": 0.5}
    result = ins.solve(body, [Layer(thickness, 0.04)], fluid, around, **options)
    absorbed = -ins.solve(body, [], air, Air(air, solar_irradiance=sun), **options).heat_flux
    surface = result.surface_temperature
    seen = share * (sky + 273.15) ** 4 + (1 - share) * (air + 273.15) ** 4
    radiated = emissivity * sigma * ((surface + 273.15) ** 4 - seen)
    convected = result.convection_coefficient * (surface - air)
    assert result.heat_flux == approx(convected + radiated - absorbed, abs=1e-6)
    heat = result.heat_flow if isinstance(body, Pipe) else result.heat_rate
    assert surface + heat * result.resistances["layer 1"] == approx(fluid, abs=1e-6)


def test_a_sky_as_warm_as_the_air_changes_nothing():
    with_sky, without = (
        ins.solve(Tank(3, 6), FOAM, 5, Air(20, sky_temperature=t), emissivity=0.9)
        for t in (20, None)
    )
    assert with_sky == without


def test_a_surface_can_be_colder_than_both_fluid_and_air():
    faces = ins.solve(Tank(3, 6), FOAM, 20, NIGHT, emissivity=0.9).faces
    top, side, bottom = (faces[name].surface_temperature for name in ("top", "side", "bottom"))
    assert 2 < top < side < bottom == approx(20)


def test_a_line_comes_to_rest_below_the_air():
    case = (Pipe(0.05, 0.045), FOAM)
    line = ins.along_line(
        *case, 30, NIGHT, length=1e5, mass_flow=0.01, heat_capacity=4180, emissivity=0.9
    )
    assert line.outlet_temperature < 17
    assert ins.solve(*case, line.outlet_temperature, NIGHT, emissivity=0.9).heat_flow == approx(
        0, abs=1e-6
    )
    assert np.isfinite(ins.time_to_freeze(*case, 10, Air(2, sky_temperature=-20), emissivity=0.9))


def test_sizing_under_a_sky_agrees_with_a_survey():
    draw, survey, refused = np.random.default_rng(2).uniform, np.geomspace(1e-4, 2, 1500), 0
    for seed in range(42):
        body = [*(body for body, _ in SHARES), Tank(1, 2)][seed % 7]
        air = Air(20, draw(0, 2), draw(0.5, 0.9), sky_temperature=draw(-5, 15))
        fluid, emissivity = draw(-20, 22), draw(0.05, 0.95)
        faces = ins.solve(
            body, [Layer([0, *survey], 0.035)], fluid, air, emissivity=emissivity
        ).faces
        dry = np.all(
            [face.surface_temperature >= face.dew_point for face in faces.values()], axis=0
        )
        options = {"emissivity": emissivity, "bare_emissivity": emissivity, "dew_point_margin": 0}
        if dry.any():
            thickness = ins.required_thickness(body, 0.035, fluid, air, **options).thickness
            assert thickness == approx([0, *survey][dry.argmax()], rel=0.01, abs=1e-4)
        else:
            refused += 1
            with pytest.raises(ins.InputError, match="Under this sky"):
                ins.required_thickness(body, 0.035, fluid, air, **options)
    assert 3 < refused < 35


def test_a_sky_lets_a_hot_roof_meet_a_limit_below_the_air():
    sizing = ins.required_thickness(
        Flat("up", 3, 3), 0.04, 60, NIGHT, emissivity=0.9, max_surface_temperature=15
    )
    assert sizing.result.surface_temperature == approx(15)


def test_in_the_chances_the_sky_moves_with_the_air():
    design = ins.Design(Pipe(0.1), FOAM, 60, NIGHT, emissivity=0.9, max_surface_temperature=40)
    _, higher = ins.chances(design, trials=100).swings["max_surface_temperature"][
        "ambient temperature"
    ]
    warmer = ins.solve(Pipe(0.1), FOAM, 60, Air(23, sky_temperature=5), emissivity=0.9)
    assert higher == approx(40 - warmer.surface_temperature, abs=1e-3)


def test_cloud_warms_the_sky_but_not_past_the_air():
    clear, half, overcast = (ins.sky_temperature(20, 0.6, [0, 0.5, 1]) + 273.15) ** 4
    assert (half / clear, overcast / clear) == approx((1.0595, 1.154))
    assert ins.sky_temperature(40, 1, 1) == approx(40)


@pytest.mark.parametrize(
    ("attempt", "words"),
    [
        (lambda: Air(20, sky_temperature=278), "degrees Celsius"),
        (lambda: ins.sky_temperature(20, 0.6, 7), "7 tenths is 0.7"),
        (lambda: ins.sky_temperature([20, np.nan], 0.6), r"temperature\[1\] = nan"),
        (lambda: ins.solve(Pipe(0.1), FOAM, 5, NIGHT, outer_coefficient=9), "sky_temperature"),
    ],
)
def test_refusals(attempt, words):
    with pytest.raises(ins.InputError, match=words):
        attempt()
