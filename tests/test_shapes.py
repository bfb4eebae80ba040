"""Flat surfaces, spheres and tanks: closed forms, limits, sizing, costs and refusals."""

import pickle
from math import log, pi

import numpy as np
import pytest
from pytest import approx

import insulation_lib as ins
from insulation_lib import Air, Flat, Layer, Pipe, Sphere, Tank

WOOL, AIR = [Layer(0.08, "rock wool")], Air(25, 1, 0.7)
FLATS = [Flat(facing, 3, 2) for facing in ("side", "up", "down")]
GROUNDED = Tank(3, 6, ground_conductivity=1.5, ground_temperature=15)
BODIES = [*FLATS, Sphere(2), Tank(3, 6), GROUNDED]
TERMS = ins.Economics(energy_price=0.2, hours=5000, years=2)


def test_a_wall_is_resistances_in_series():
    wall = Flat("side", 3, 2, wall=1.4, wall_thickness=0.2)
    result = ins.solve(
        wall, [Layer(0.1, 0.04)], 80, Air(20), inner_coefficient=8, outer_coefficient=10
    )
    total = 1 / 8 + 0.2 / 1.4 + 0.1 / 0.04 + 1 / 10
    assert (result.heat_flux, result.heat_rate) == approx((60 / total, 360 / total))
    assert (result.overall_coefficient, result.area) == approx((1 / total, 6))
    assert result.resistances["layer 1"] == approx(2.5 / 6)
    assert result.positions == approx((0, 0.2, 0.3))
    assert result.temperature_at([0, 0.25]) == approx(
        [80 - 60 / total / 8, 20 + 60 / total * (0.1 + 1.25)]
    )


def test_a_sphere_is_resistances_in_series():
    ball = Sphere(1, wall=0.2, wall_thickness=0.1)
    result = ins.solve(
        ball, [Layer(0.3, 0.04)], 80, Air(20), inner_coefficient=8, outer_coefficient=10
    )
    outside = 1 / (10 * 0.8**2)
    total = 1 / (8 * 0.4**2) + (1 / 0.4 - 1 / 0.5) / 0.2 + (1 / 0.5 - 1 / 0.8) / 0.04 + outside
    assert (result.heat_rate, result.outer_diameter) == approx((4 * pi * 60 / total, 1.6))
    assert result.temperature_at(0.6) == approx(
        20 + 60 * ((1 / 0.6 - 1 / 0.8) / 0.04 + outside) / total
    )


def test_a_huge_sphere_conducts_as_a_wall():
    ball, wall = (
        ins.solve(b, WOOL, 300, Air(20), outer_coefficient=9) for b in (Sphere(1000), FLATS[0])
    )
    assert ball.heat_flux == approx(wall.heat_flux, rel=2e-4)


def test_the_critical_radius_of_a_sphere_is_2k_over_h():
    layer = Layer(np.linspace(0, 0.03, 3001), 0.05)
    result = ins.solve(Sphere(0.01), [layer], 80, Air(20), outer_coefficient=5)
    assert result.radii[-1][result.heat_rate.argmax()] == approx(2 * 0.05 / 5, abs=1e-5)


@pytest.mark.parametrize("facings", [("up", "down"), ("down", "up")])
def test_a_cold_surface_behaves_as_a_hot_one_that_faces_the_other_way(facings):
    # The two have the same film temperature.
    hot = ins.solve(Flat(facings[0], 2, 2), [], 40, Air(10), emissivity=0)
    cold = ins.solve(Flat(facings[1], 2, 2), [], 10, Air(40), emissivity=0)
    assert cold.heat_flux == approx(-hot.heat_flux)


def test_a_tank_is_a_vertical_pipe_and_two_discs():
    case = (WOOL, 200, AIR)
    tank = ins.solve(Tank(3, 6), *case, emissivity=0.3)
    side = ins.solve(Pipe(3, vertical_height=6), *case, emissivity=0.3)
    # A square has the same area over perimeter as the disc inside it.
    top, bottom = (ins.solve(Flat(f, 3, 3), *case, emissivity=0.3) for f in ("up", "down"))
    ends = pi * 1.5**2 * (top.heat_flux + bottom.heat_flux)
    assert tank.heat_rate == approx(6 * side.heat_flow + ends)
    assert tank.area == approx(pi * 3.16 * 6 + 2 * pi * 1.5**2)
    assert [face.surface_temperature for face in tank.faces.values()] == approx(
        [part.surface_temperature for part in (side, top, bottom)]
    )
    assert (tank.surface_temperature, tank.heat_flux) == approx(
        (side.surface_temperature, top.heat_flux)
    )
    cold = ins.solve(Tank(3, 6), WOOL, -40, Air(25), emissivity=0.3)
    assert cold.surface_temperature == cold.faces["top"].surface_temperature


def test_a_tank_on_the_ground_loses_heat_as_a_disc_does():
    result = ins.solve(GROUNDED, [Layer(0.1, 0.04)], 200, AIR, emissivity=0.9)
    bottom = result.faces["bottom"]
    assert bottom.heat_rate == approx(185 / (0.1 / (0.04 * pi * 1.5**2) + 1 / (2 * 1.5 * 3)))
    assert result.surface_temperature < bottom.surface_temperature  # which no one can touch
    assert bottom.dew_point is None


@pytest.mark.parametrize("body", BODIES[:4], ids=str)
@pytest.mark.parametrize("varied", ["fluid", "wind"])
def test_heat_flux_rises_without_a_jump(body, varied):
    steps = np.geomspace(1e-3, 1, 20_000)
    for sign, reach in ((1, 1700), (-1, 200)):
        excess, wind = (reach * steps**2, 0) if varied == "fluid" else (5, 60 * steps)
        flux = sign * ins.solve(body, [], 20 + sign * excess, Air(20, wind), emissivity=0).heat_flux
        rise = np.diff(np.log(flux))
        assert rise.min() >= 0 and rise.max() < 2e-3


@pytest.mark.parametrize("height", [0.5, 0.7, 1, 1.3])
def test_a_hotter_wall_loses_more_where_its_two_correlations_join(height):
    flux = ins.solve(
        Flat("side", height, 1), [], np.arange(21, 1800), Air(20), emissivity=0
    ).heat_flux
    assert np.diff(flux).min() > 0


def test_arrays_broadcast_and_match_single_cases():
    diameters, fluids = np.array([[1.0], [12.0]]), [-160, 25, 300]
    many = ins.solve(Tank(diameters, 5), WOOL, fluids, AIR, emissivity=0.5)
    for (i, j), rate in np.ndenumerate(many.heat_rate):
        one = ins.solve(Tank(diameters[i, 0], 5), WOOL, fluids[j], AIR, emissivity=0.5)
        assert (rate, many.surface_temperature[i, j]) == approx(
            (one.heat_rate, one.surface_temperature)
        )
        assert many.notes_at((i, j)) == one.notes
    assert pickle.loads(pickle.dumps(many)) == many
    held = ins.solve(Tank(diameters, 5), [Layer(0.1, 0.04)], 100, ins.Surface([0, 50]))
    assert held.faces["top"].heat_flux == approx(np.array([[40, 20], [40, 20]]))


@pytest.mark.parametrize("body", BODIES, ids=str)
@pytest.mark.parametrize(
    ("fluid", "limits"),
    [
        (400, {"max_surface_temperature": 50, "max_heat_flux": 150}),
        (-60, {"dew_point_margin": 0.5, "max_heat_flux": 25}),
    ],
)
def test_sizing_gives_the_least_thickness_for_every_face(body, fluid, limits):
    def met(thickness, names):
        faces = dict(ins.solve(body, [Layer(thickness, 0.04)], fluid, AIR, emissivity=0.2).faces)
        flux = max(abs(face.heat_flux) for face in faces.values())
        surfaces = [
            f.surface_temperature for n, f in faces.items() if (body, n) != (GROUNDED, "bottom")
        ]
        truth = {
            "max_heat_flux": flux <= limits["max_heat_flux"],
            "max_surface_temperature": max(surfaces) <= 50,
            "dew_point_margin": min(surfaces) >= ins.dew_point(25, 0.7) + 0.5,
        }
        return all(truth[name] for name in names)

    sizing = ins.required_thickness(body, 0.04, fluid, AIR, emissivity=0.2, **limits)
    assert met(sizing.thickness, limits) and not met(
        0.9999 * sizing.thickness, [sizing.governed_by]
    )
    for name, thickness in sizing.by_limit.items():
        assert met(thickness, [name]) and not met(0.9999 * thickness, [name])


def test_a_tank_says_which_face_is_wet_or_cannot_meet_a_limit():
    result = ins.solve(Tank(3, 6), [Layer(0.08, 0.03)], -20, Air(25, 0, 0.7), emissivity=0.1)
    wet = {
        name for name, face in result.faces.items() if face.surface_temperature < result.dew_point
    }
    assert 0 < len(wet) < 3
    assert {note.split(":")[0] for note in result.notes if "dew point" in note} == {
        f"On the {n}" for n in wet
    }
    sunny = {"emissivity": 0.9, "solar_absorptance": 0.9, "max_surface_temperature": 65}
    with pytest.raises(ins.InputError, match=r"cannot be met on the top.*The sun"):
        ins.required_thickness(Tank(3, 6), 0.04, 200, Air(25, solar_irradiance=900), **sunny)


@pytest.mark.parametrize(
    ("body", "share"), [(FLATS[0], 1), (FLATS[1], 1), (FLATS[2], 0), (Sphere(2), 0.25)]
)
def test_the_share_of_sunlight(body, share):
    result = ins.solve(
        body, [], 25, Air(25, solar_irradiance=800), emissivity=0.9, solar_absorptance=0.5
    )
    assert result.heat_flux == approx(-400 * share)


@pytest.mark.parametrize(
    ("body", "volume", "area"),
    [
        (Flat("up", 3, 2), 0.6, 6),
        (
            Sphere(2, wall=50, wall_thickness=0.02),
            4 / 3 * pi * (1.15**3 - 1.05**3),
            4 * pi * 1.15**2,
        ),
        (
            Tank(12, 6),
            pi * (6.15**2 - 6.05**2) * 6 + 2 * pi * 36 * 0.1,
            pi * 12.3 * 6 + 2 * pi * 36,
        ),
    ],
)
def test_costs_are_for_the_whole_body(body, volume, area):
    prices = ins.Prices(per_volume=2000, per_area=30, listed={0.1: 7})
    options = {
        "prices": prices,
        "economics": TERMS,
        "inner_layers": [Layer(0.05, 0.1)],
        "emissivity": 0.9,
    }
    costs = ins.life_cycle_cost(body, 0.04, 200, AIR, thickness=0.1, **options)
    assert costs.installed == approx(2000 * volume + 37 * area)
    assert costs.energy == approx(costs.result.heat_rate * 2)


def test_the_economic_thickness_of_a_wall_has_a_closed_form():
    options = {"prices": ins.Prices(per_volume=2000), "economics": TERMS, "outer_coefficient": 10}
    best = ins.economic_thickness(FLATS[0], 0.04, 120, Air(20), **options)
    assert best.thickness == approx((2 * 100 * 0.04 / 2000) ** 0.5 - 0.04 / 10, rel=1e-4)


def test_boil_off_of_a_sphere_and_yearly_totals_of_a_tank():
    """Nitrogen boils at −195.8 °C and takes 199.2 kJ/kg."""
    boiled = ins.boil_off(Sphere(2), [Layer(0.25, 0.02)], "nitrogen", ins.Surface(20))
    assert boiled == approx(4 * pi * 0.02 * 215.8 / (1 - 1 / 1.25) / 199.2e3, rel=1e-3)
    design = ins.Design(
        Tank(2, 3), [Layer(0.1, 0.04)], 120, Air(20), outer_coefficient=10, economics=TERMS
    )
    side = 100 / (log(1.1) / (2 * pi * 0.04 * 3) + 1 / (10 * pi * 2.2 * 3))
    assert design.yearly["energy"] == approx((5 * 1000 * 8 * pi, 5 * (side + 2 * pi * 100 / 2.6)))


def test_the_chances_of_a_tank_are_those_of_its_worst_face():
    options = {"emissivity": 0.1, "max_surface_temperature": 60}
    tank, bottom = (
        ins.chances(
            ins.Design(body, [Layer(0.07, 0.04)], 180, Air(25), **options), wind_speed=0, trials=500
        )
        for body in (Tank(3, 6), Flat("down", 3, 3))
    )
    assert 0 < tank.failure["max_surface_temperature"] < 1
    assert tank.margins["max_surface_temperature"] == approx(
        bottom.margins["max_surface_temperature"]
    )


def solved(body, around=AIR, **options):
    return ins.solve(body, WOOL, 100, around, emissivity=0.9, **options)


FLOW = {"length": 10, "mass_flow": 1, "emissivity": 0.9}


@pytest.mark.parametrize(
    ("attempt", "words"),
    [
        (lambda: Pipe(12), "use Tank"),
        (lambda: Sphere(12_000), "Give metres"),
        (lambda: Flat("upward", 1, 1), "facing"),
        (lambda: Tank(3, 0), "height"),
        (lambda: Tank([1, 2], [1, 2, 3]), "do not fit"),
        (lambda: Tank(3, 6, wall=50), "both"),
        (lambda: Sphere(1, wall=50, wall_thickness=0.5), "no room"),
        (lambda: Tank(3, 6, ground_temperature=10), "ground_conductivity"),
        (lambda: solved(Sphere(1)).heat_flow, "heat_rate"),
        (lambda: solved(Pipe(0.1)).heat_rate, "heat_flow"),
        (lambda: solved(FLATS[0]).outer_diameter, "flat"),
        (lambda: solved(FLATS[0]).radii, "positions"),
        (lambda: solved(Tank(3, 6)).resistances, "faces"),
        (lambda: solved(Sphere(1), ins.Soil(10, 1, 5)), "Soil is for pipes"),
        (lambda: solved(GROUNDED, ins.Surface(30)), "ground_conductivity"),
        (lambda: solved(Tank(3, 6), correlation="zukauskas"), "for pipes"),
        (
            lambda: ins.required_thickness(Sphere(1), 0.04, 90, AIR, emissivity=1, max_heat_flow=9),
            "max_heat_flux",
        ),
        (
            lambda: ins.Design(Sphere(1), WOOL, 90, AIR, emissivity=1, max_heat_flow=9),
            "max_heat_flux",
        ),
        (
            lambda: ins.Design(Sphere(1), WOOL, 90, AIR, emissivity=1, length=9),
            "length is for pipes",
        ),
        (lambda: ins.Prices(lap=0.05).installed_cost(Sphere(1), 0.1), "per_area"),
        (lambda: ins.Prices(per_thickness=9).installed_cost(Sphere(1), 0.1), "per_volume"),
        (lambda: ins.boil_off(Sphere(1), WOOL, "argon", AIR, emissivity=1, length=9), "for pipes"),
        (lambda: ins.boil_off(Pipe(1), WOOL, "argon", AIR, emissivity=1), "length is missing"),
        (
            lambda: ins.along_line(Tank(3, 6), WOOL, 90, AIR, heat_capacity=4180, **FLOW),
            "for pipes",
        ),
        (lambda: ins.steam_line(Tank(3, 6), WOOL, AIR, inlet_pressure=1e6, **FLOW), "for pipes"),
        (lambda: ins.time_to_freeze(Tank(3, 6), WOOL, 9, Air(-5), emissivity=1), "for pipes"),
    ],
)
def test_what_has_no_meaning_is_refused(attempt, words):
    with pytest.raises(ins.InputError, match=words):
        attempt()


def test_a_tanks_surface_temperature_is_that_of_the_face_farthest_from_the_air():
    tank, foam = ins.Tank(3, 4), [ins.Layer(0.1, "polyurethane")]
    night, noon = ins.Air(20, 0, 0.9, sky_temperature=0), ins.Air(35, solar_irradiance=900)
    cold = ins.solve(tank, foam, [19.9, 20, 20.1], night, emissivity=0.9)
    hot = ins.solve(tank, foam, [34, 35, 36], noon, emissivity=0.1, solar_absorptance=0.6)
    assert (cold.surface_temperature < 6).all() and (hot.surface_temperature > 90).all()
    for result, both_sides in ((cold, [False, False, True]), (hot, [True, False, False])):
        assert result.surface_temperature == approx(result.faces["top"].surface_temperature)
        assert ["another is warmer" in " ".join(result.notes_at(i)) for i in range(3)] == both_sides
