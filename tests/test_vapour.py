"""Glaser's method against published cases, closed forms and a separate fine-grid solution."""

import json
from dataclasses import replace
from math import log, pi

import numpy as np
import psychrolib
import pytest
from scipy.linalg import solve_banded

import insulation_lib as ins
from insulation_lib._paths import DATA
from insulation_lib.files import load_table

psychrolib.SetUnitSystem(psychrolib.SI)
CASES = json.loads((DATA / "validation/vapour_cases.json").read_text("utf-8"))
DELTA, WALL, HUMID = 2e-10, ins.Flat(facing="side", length=1, width=1), ins.Air(30, 0, 0.8)
HELD = {"outer_coefficient": 1e9}  # the surface is at the air's temperature


def layer(thickness, k, mu):
    return ins.Layer(thickness, ins.Material("x", [0], [k], vapour_resistance_factor=mu))


def saturation(temperature):
    return np.vectorize(psychrolib.GetSatVapPres)(np.maximum(temperature, -100))


def iso_13788(temperature):
    return 610.5 * np.exp(17.269 * temperature / (237.3 + temperature))


def published(question):
    chosen = [case for case in CASES if case["question"] == question]
    return pytest.mark.parametrize("case", chosen, ids=lambda case: case["id"])


@published("glaser")
def test_published_walls(case, monkeypatch):
    """The sources look for condensation only between layers. To do the same, each layer is given
    as one part that resists only vapour and, on its cold side, one that resists only heat."""
    if case["id"] == "condensaciones-wall":
        # Its rate is a small difference of two flows, and moves 0.6 % with the formula for p_sat.
        for module in ("vapour", "humidity"):
            monkeypatch.setattr(f"insulation_lib.physics.{module}.saturation_pressure", iso_13788)
    given, layers = case["inputs"], []
    for x in given["layers"]:
        mu = x["vapour_resistance"] * DELTA / 1e-3 or 1
        layers += [layer(1e-3, 1e9, mu), layer(1e-5, 1e-5 / (x["thermal_resistance"] or 1e-9), 1)]
    inside, outside = given["inside"], given["outside"]
    air = ins.Air(outside["temperature"], 0, outside["relative_humidity"])
    # Where a source names the plane, it takes that plane as the wet one.
    found = ins.vapour_diffusion(
        WALL,
        layers,
        inside["temperature"],
        air,
        inside_humidity=inside["relative_humidity"],
        wet_face=given["plane"] and 2 * given["plane"],
        **HELD,
    )
    # The sources read saturation pressures from tables, to three or four digits.
    assert found.rate == pytest.approx(case["published"]["accumulation"], rel=0.005)


def uptake(case):
    x = case["inputs"]
    foam = layer(x["thickness"], x["conductivity"], x["mu"] * DELTA / x["air_permeability"])
    air = ins.Air(x["air"]["temperature"], 0, x["air"]["relative_humidity"])
    pipe, h = ins.Pipe(x["outer_diameter"]), x["outer_coefficient"]
    found = ins.vapour_diffusion(pipe, [foam], x["fluid_temperature"], air, outer_coefficient=h)
    return found.yearly * x["years"]


@published("pipe_ageing")
def test_a_makers_table_of_ageing(case):
    """The rise of k with water is not printed, so this tests only the scaling with μ and time."""
    (largest,) = (other for other in CASES if other["id"] == "armstrong-mu400-10y")
    rise = largest["published"]["conductivity_rise"] * uptake(case) / uptake(largest)
    digits = abs(rise - case["published"]["conductivity_rise"]) / 1e-4  # of its last place
    # A declared discrepancy: this row is 0.0042, and the table's own other rows imply 0.0041.
    assert 1 < digits < 2 if case["id"].endswith("4500-10y") else digits <= 1


@pytest.mark.parametrize("sd", [0, 5, 500])
def test_closed_forms_where_only_the_cold_face_is_wet(sd):
    air, foam = ins.Air(30, 0, 0.6), [layer(0.02, 0.035, 1000)]
    drive = DELTA * (0.6 * saturation(30) - saturation(15))
    pipe = ins.vapour_diffusion(ins.Pipe(0.06), foam, 15, air, retarder=sd, **HELD)
    wall = ins.vapour_diffusion(WALL, foam, 15, air, retarder=sd, **HELD)
    # psychrolib's saturation pressure is within 0.03 % of IAPWS.
    assert pipe.rate == pytest.approx(2 * pi * drive / (1000 * log(5 / 3) + sd / 0.05), rel=1e-3)
    assert wall.rate == pytest.approx(drive / (20 + sd), rel=1e-3)
    assert pipe.condensation[0] == pytest.approx(pipe.rate)
    assert pipe.yearly == pytest.approx(pipe.rate * 31_536_000)
    assert pipe.freezing_rate == 0


def fine_grid(radii, mu, temperature, outside, sd):
    """Finite volumes. A cell is dry and passes on all that it gets, or saturated and gains."""
    middle = (radii[1:] + radii[:-1]) / 2
    link = 2 * pi * DELTA * np.append(middle / (mu * np.diff(radii)), radii[-1] / (sd or 1e-9))
    ceiling, before = saturation(temperature), np.append(0, link[:-1])
    wet = np.ones(len(radii), bool)
    for _ in radii:
        bands = np.zeros((3, len(radii)))
        bands[0, 1:] = -(link / (link + before) * ~wet)[:-1]
        bands[1] = 1
        bands[2, :-1] = -(before / (link + before) * ~wet)[1:]
        known = ceiling * wet
        known[-1] += ~wet[-1] * outside * link[-1] / (link[-1] + before[-1])
        pressure = solve_banded((1, 1), bands, known)
        inward = link * np.diff(np.append(pressure, outside))
        gain = np.diff(inward, prepend=0)
        now = np.where(wet, gain >= 0, pressure > ceiling)
        if (now == wet).all():
            return pressure, gain * wet
        wet = now
    raise AssertionError("The wet cells did not settle.")


@pytest.mark.parametrize(
    "fluid, parts, sd",
    [
        (2, [(0.04, "rock wool")], 0),
        (-40, [(0.06, "polyurethane")], 0),
        (-40, [(0.06, "polyurethane")], 10),
        (-162, [(0.14, "polyurethane")], 0),
        (-30, [(0.03, "elastomeric foam"), (0.03, "glass wool")], 0),
        (-30, [(0.03, "glass wool"), (0.0, "cellular glass"), (0.03, "polyurethane")], 1),
    ],
)
def test_zones_agree_with_a_fine_grid(fluid, parts, sd):
    case = (ins.Pipe(0.1), [ins.Layer(*part) for part in parts], fluid, HUMID)
    found = ins.vapour_diffusion(*case, retarder=sd, emissivity=0.9)
    heat = ins.solve(*case, emissivity=0.9)
    radii = np.linspace(0.05, heat.radii[-1], 1201)
    within = np.searchsorted(heat.radii, (radii[1:] + radii[:-1]) / 2) - 1
    mu = np.array([ins.material(name).vapour_resistance_factor for _, name in parts])[within]
    temperature = heat.temperature_at(radii)
    pressure, gain = fine_grid(radii, mu, temperature, 0.8 * saturation(30), sd)
    assert found.rate == pytest.approx(gain.sum(), rel=0.002)
    # The edge of the ice is known to one step, which is a hundredth of the layer.
    assert found.freezing_rate == pytest.approx(gain[temperature < 0].sum(), abs=0.04 * found.rate)
    at = 0.05 + found.distance
    assert found.vapour_pressure == pytest.approx(np.interp(at, radii, pressure), abs=2)
    assert found.temperature == pytest.approx(heat.temperature_at(at), abs=1e-6)
    assert (found.vapour_pressure <= found.saturation_pressure + 1e-6).all()


def test_joints_are_a_share_of_the_surface_with_no_retarder():
    case = (WALL, [layer(0.02, 0.035, 50)], 15, ins.Air(30, 0, 0.6))
    found = ins.vapour_diffusion(*case, retarder=99, joints=np.array([0, 0.01, 1]), **HELD)
    drive = DELTA * (0.6 * saturation(30) - saturation(15))
    assert found.rate == pytest.approx(drive * np.array([0.01, 0.0199, 1]), rel=1e-3)


@pytest.mark.parametrize("fluid", [15, 30, 180, 600])
def test_a_pipe_above_the_dew_point_stays_dry(fluid):
    air, wool = ins.Air(30, 0, 0.3), [ins.Layer(0.05, "rock wool")]
    found = ins.vapour_diffusion(ins.Pipe(0.1), wool, fluid, air, emissivity=0.9)
    assert found.rate == 0
    assert found.vapour_pressure == pytest.approx(0.3 * saturation(30), rel=1e-3)


def test_a_wet_pipe_dries_in_dry_air():
    foam, air = [layer(0.02, 0.035, 50)], ins.Air(30, 0, 0.3)
    found = ins.vapour_diffusion(WALL, foam, 15, air, wet_face=0, **HELD)
    assert found.rate == pytest.approx(DELTA * (0.3 * saturation(30) - saturation(15)), rel=1e-3)


def test_dew_on_the_outside_is_not_counted():
    case = (ins.Pipe(0.1), [layer(0.003, 0.035, 100)], 5)
    wet, wetter = (
        ins.vapour_diffusion(*case, ins.Air(30, 0, rh), outer_coefficient=5) for rh in (0.8, 1)
    )
    assert wet.rate == pytest.approx(wetter.rate) and wet.rate > 0


def test_an_array_gives_what_each_case_gives_alone():
    def rate(thickness, air, sd):
        foam = [ins.Layer(thickness, "polyurethane")]
        pipe, around = ins.Pipe(0.1, 0.08, "PP"), ins.Air(air, 1, 0.8)
        return ins.vapour_diffusion(pipe, foam, -20, around, retarder=sd, emissivity=0.9).rate

    together = rate(np.array([[0.02], [0.05]]), np.array([0, 15, 30]), np.array([0, 3, 0]))
    alone = [[rate(x, *pair) for pair in [(0, 0), (15, 3), (30, 0)]] for x in (0.02, 0.05)]
    assert together == pytest.approx(np.array(alone), rel=1e-6)


def test_the_catalogue_gives_a_factor_or_says_that_it_is_not_known():

    table = load_table("materials/vapour")
    assert sorted(table.index) == sorted(entry.name for entry in ins.insulations())
    assert ((table["vapour_resistance_factor"] == "not known") == table["source"].isna()).all()
    assert ins.material("perlite").vapour_resistance_factor is None
    for name, nanograms in [("C534", 0.15), ("C552", 0.007), ("C591", 5.8)]:
        (row,) = table.index[table["source"].str.contains(name, na=False)]
        assert ins.material(row).vapour_resistance_factor == pytest.approx(200 / nanograms, 0.03)


@pytest.mark.parametrize(
    "change, words",
    [
        ({"layers": [ins.Layer(0.05, "perlite")]}, r"\(perlite\) is not known"),
        ({"layers": [ins.Layer(0.05, 0.04)]}, "vapour_resistance_factor=7000"),
        ({"layers": []}, "no thickness"),
        ({"surroundings": ins.Air(30)}, "no relative_humidity"),
        ({"surroundings": ins.Soil(20, 1, 1)}, "wrong kind"),
        ({"joints": 5}, "Give a fraction"),
        ({"retarder": -1}, "still air"),
        ({"wet_face": 1}, "not the index"),
        ({"pipe": ins.Pipe(0.1, 0.08, "PP"), "inside_humidity": 0.5}, "pipe's wall"),
        (
            {"pipe": ins.Flat("side", 3, 3, wall=50, wall_thickness=0.005), "inside_humidity": 0.5},
            "surface's wall",
        ),
    ],
)
def test_what_is_refused(change, words):
    usual = {"pipe": ins.Pipe(0.1), "layers": [layer(0.05, 0.04, 5)], "surroundings": HUMID}
    with pytest.raises(ins.InputError, match=words):
        ins.vapour_diffusion(**usual | change, fluid_temperature=5, emissivity=0.9)


def test_a_factor_below_that_of_air_is_refused():
    with pytest.raises(ins.InputError, match="Still air has 1"):
        replace(ins.material("PUR"), vapour_resistance_factor=0.5)


@pytest.mark.parametrize(
    ("body", "litres"),
    [(ins.Pipe(0.1), np.pi * (80**2 - 50**2) / 1e3), (ins.Flat("side", 3, 3), 30)],
)
def test_notes_are_those_of_solve_and_say_when_the_layer_fills(body, litres):
    case = (body, [ins.Layer(0.03, "rock wool")], -20, ins.Air(30, 0, 0.95))
    of_solve = ins.solve(*case, emissivity=0.9).notes
    open_, slowed, tight = (
        ins.vapour_diffusion(*case, emissivity=0.9, retarder=sd) for sd in (0, 3, 1000)
    )
    assert of_solve and tight.notes == open_.notes[:-1] == slowed.notes[:-1] == of_solve
    for wet in (open_, slowed):
        assert f"fill {100 * wet.yearly / litres:.0f} %" in wet.notes[-1]
        assert ("more than they can hold" in wet.notes[-1]) == (wet is open_)
