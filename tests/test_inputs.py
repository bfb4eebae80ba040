"""Impossible input is refused by name. Doubtful input gets an answer and a note."""

import numpy as np
import pandas as pd
import pint
import pytest
from pytest import approx
from uncertainties import ufloat, unumpy

import insulation_lib as ins
from insulation_lib.files import load_table

Q = pint.UnitRegistry().Quantity
PIPE, AIR, WOOL = ins.Pipe(0.1143), ins.Air(25), [ins.Layer(0.05, "rock wool")]


def solve(pipe=PIPE, layers=WOOL, fluid=180, around=AIR, **options):
    return ins.solve(pipe, layers, fluid, around, **{"emissivity": 0.1} | options)


@pytest.mark.parametrize(
    ("attempt", "message"),
    [
        (lambda: ins.Layer(50, 0.04), "thickness = 50 .* 50 mm is 0.05"),
        (lambda: ins.Layer([0.1, -0.01], 0.04), r"thickness\[1\] = -0.01"),
        (lambda: ins.Layer(float("nan"), 0.04), "thickness = nan"),
        (lambda: ins.Layer(np.ma.masked_array([0.1, 0.2], [0, 1]), 0.04), r"thickness\[1\] = nan"),
        (lambda: ins.Layer("0.05", 0.04), "thickness = '0.05' is not a number"),
        (lambda: ins.Layer(None, 0.04), "thickness = None"),
        (lambda: ins.Layer(True, 0.04), "thickness = True"),
        (lambda: ins.Layer(0.05 + 1j, 0.04), "thickness"),
        (lambda: ins.Layer([[0.1], [0.1, 0.2]], 0.04), "thickness"),
        (lambda: ins.Layer(Q(5, "kg"), 0.04), "thickness = 5 kilogram cannot be converted to m"),
        (lambda: ins.Layer(0.05, 0), "material = 0"),
        (lambda: ins.Layer(0.05, "rock wol"), "Did you mean 'rock wool'"),
        (lambda: ins.Layer(0.05, "aerogel"), "cryogenic aerogel"),
        (lambda: ins.Pipe(114.3), "outer_diameter = 114.3"),
        (lambda: ins.Pipe(0), "outer_diameter = 0"),
        (lambda: ins.Pipe(0.1, 0.2, 50), "inner_diameter = 0.2 is wider"),
        (lambda: ins.Pipe(0.1, wall=50), "without inner_diameter"),
        (lambda: ins.Pipe.nominal("7"), "size = '7' is not made"),
        (lambda: ins.Pipe.nominal("11/2"), "not a nominal size"),
        (lambda: ins.Pipe.nominal(4, "41"), "schedule = '41'"),
        (lambda: ins.Pipe.nominal(22, "40"), "It comes in schedules"),
        (lambda: ins.Air(25, relative_humidity=85), "relative_humidity = 85 .* 0.85"),
        (lambda: ins.Air((25, 4)), r"temperature = \(25, 4\) .* 25.4"),
        (lambda: ins.Air(25, -1), "wind_speed = -1"),
        (lambda: ins.Air(298, 0, 0.7), "degrees Celsius"),
        (lambda: ins.dew_point(25, 0), "no dew point"),
        (lambda: ins.Material("m", [0, 0], [1, 2]), "repeats"),
        (lambda: ins.Material("m", [0, 1], [1]), "one conductivity for each"),
        (lambda: ins.Material("m", [], []), "one or more"),
        (lambda: ins.Material("m", [0, 1], [1, -1]), r"conductivities\[1\] = -1"),
        (lambda: solve(fluid=-300), "fluid_temperature = -300"),
        (lambda: solve(fluid=float("inf")), "fluid_temperature = inf"),
        (lambda: solve(emissivity=None), "emissivity is missing"),
        (lambda: solve(emissivity=90), "emissivity = 90"),
        (lambda: solve(emissivity="aluminium shet"), "aluminium sheet"),
        (lambda: solve(pipe=0.1), "pipe = 0.1"),
        (lambda: solve(layers=WOOL[0]), "layers = "),
        (lambda: solve(layers=[0.05]), r"layers\[0\] = 0.05"),
        (lambda: solve(around=25), "surroundings = 25"),
        (lambda: solve(fluid=[1, 2, 3], emissivity=[0.1, 0.2]), r"emissivity has shape \(2,\)"),
        (lambda: solve(correlation="zukauskas"), "wind_speed = 0"),
        (lambda: solve(correlation="zukaukas"), "Did you mean 'zukauskas'"),
        (lambda: solve(correlation="churchill-chu", outer_coefficient=9), "not both"),
        (lambda: solve(around=ins.Soil(10, 1, 0.1)), "depth = 0.1 m does not cover"),
        (lambda: solve(around=ins.Soil(10, 1, 1), outer_coefficient=9), "in soil"),
        (lambda: solve(around=ins.Air(25, solar_irradiance=800)), "solar_absorptance"),
        (lambda: solve().temperature_at(0.01), "radius = 0.01"),
    ],
)
def test_impossible_input(attempt, message):
    with pytest.raises(ins.InputError, match=message):
        attempt()


def test_quantities_are_converted():
    layers = [ins.Layer([Q(2, "inch"), Q(30, "mm")], Q(40, "mW/(m*K)"))]
    air = ins.Air(Q(77, "degF"), Q(3.6, "km/h"), Q(70, "percent"))
    given = solve(ins.Pipe(Q(4.5, "inch")), layers, Q(453.15, "K"), air)
    plain = solve(PIPE, [ins.Layer([0.0508, 0.03], 0.04)], 180, ins.Air(25, 1, 0.7))
    assert given.heat_flow == approx(plain.heat_flow)
    assert given.dew_point == approx(plain.dew_point)


def test_a_margin_in_kelvin_is_a_difference():
    def size(margin):
        air = ins.Air(25, 0, 0.8)
        return ins.required_thickness(PIPE, 0.03, 0, air, emissivity=0.9, dew_point_margin=margin)

    assert size(Q(0.4, "K")).thickness == size(0.4).thickness


def test_lists_series_and_jacket_names_are_taken():
    assert solve(fluid=pd.Series([180])).heat_flow == approx([solve().heat_flow])
    assert solve(fluid=pd.Series([Q(356, "degF")], dtype=object)).heat_flow == approx(
        [solve().heat_flow]
    )
    assert solve(emissivity="Chapa de Aluminio").heat_flow == solve().heat_flow


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"layers": [ins.Layer(0.05, "polyurethane")]}, "above its service limit of 120"),
        ({"fluid": -100}, "below its service limit of -18"),
        ({"fluid": 600}, "outside the range of its conductivity data"),
        ({"layers": [], "fluid": 5, "around": ins.Air(25, 0, 0.8)}, "condensation forms"),
        ({"layers": [], "fluid": -20, "around": ins.Air(25, 0, 0.8)}, "frost"),
        ({"layers": [], "fluid": -20}, "expect frost"),
        ({"layers": [], "fluid": -196}, "air may liquefy"),
        ({"layers": [], "fluid": -20, "around": ins.Soil(10, 1, 1)}, "soil freezes"),
        ({"around": ins.Air(25, 3), "correlation": "churchill-chu"}, "ignores the wind"),
        ({"around": ins.Air(25, 100), "correlation": "zukauskas"}, "range of the Zukauskas"),
        ({"around": ins.Air(25, 0.05), "correlation": "zukauskas"}, "so light"),
        ({"pipe": ins.Pipe(9), "layers": []}, "range of the Churchill–Chu"),
        ({"pipe": ins.Pipe(0.01, vertical_height=3), "layers": []}, "slender"),
        ({"pipe": ins.Pipe(4)}, "Is that in metres"),
        ({"around": ins.Air(298)}, "Is that in °C"),
        ({"layers": [ins.Layer(1, 0.04)]}, "far more than"),
        ({"layers": [ins.Layer(0.05, 35)]}, "does not insulate"),
        ({"layers": [ins.Layer(0.05, ins.Material("mW", [0, 200], [30, 50]))]}, "not insulate"),
        ({"around": ins.Soil(10, 900, 1)}, "above that of any rock"),
        ({"around": ins.Soil(10, 1, 0.11)}, "mm of soil covers"),
        ({"fluid": [180, 700, 800]}, "In 2 of 3 cases. The first: The rock wool"),
        ({"layers": [ins.Layer(0.05, ins.Material("{x}", [0, 9], [1, 1]))]}, "The {x} (layer 1)"),
    ],
)
def test_doubtful_input(arguments, words):
    assert words in " ".join(solve(**arguments).notes)


def test_an_ordinary_pipe_has_no_notes():
    assert solve(ins.Pipe.nominal(4), around=ins.Air(25, 2, 0.7)).notes == ()


UNCERTAIN = ufloat(0.05, 0.002)


@pytest.mark.parametrize(
    "value",
    [
        UNCERTAIN,
        2 * UNCERTAIN,
        [0.04, UNCERTAIN],
        unumpy.uarray([0.04, 0.05], [0.001, 0.001]),
        pd.Series([UNCERTAIN]),
        pint.Quantity(UNCERTAIN, ""),
    ],
    ids=["one", "derived", "list", "array", "series", "quantity"],
)
def test_a_number_with_an_uncertainty_is_refused_by_name(value):
    attempts = {
        "emissivity": lambda: ins.solve(PIPE, [], 80, ins.Air(20), emissivity=value),
        "relative_humidity": lambda: ins.Air(20, 0, value),
        "porosity": lambda: ins.foams.series(value, 1, 0.026),
        "interest": lambda: ins.present_value(1, value, 5),
        "conductivity_factor": lambda: ins.Layer(0.05, 0.04, conductivity_factor=value),
    }
    for name, attempt in attempts.items():
        with pytest.raises(ins.InputError, match=f"{name} = .* has an uncertainty.*nominal_value"):
            attempt()


def test_a_conductivity_that_looks_like_btu_is_asked_about():
    def asked(layer, pipe=PIPE):
        notes = ins.solve(pipe, [layer], 80, ins.Air(20), emissivity=0.9).notes
        return [note for note in notes if "Btu" in note]

    in_si = pint.Quantity(0.25, "Btu * inch / (hour * foot**2 * delta_degF)").m_as("W/(m*K)")
    assert asked(ins.Layer(0.05, 0.25))[0].endswith(f"(h·ft²·°F)? If so, give {in_si:.3g}.")
    assert asked(ins.Layer(0.05, ins.Material("data sheet", [24, 93], [0.23, 0.3])))
    assert not asked(ins.Layer(0.01, 0.035), ins.Pipe(0.25, 0.2044, 0.21))  # a plastic wall
    assert not asked(ins.Layer(0.002, 0.2))  # a plastic jacket
    glass_foams = [0.137, *load_table("foam/samples").conductivity_w_mk]
    for material in (*glass_foams, *ins.insulations(), "polypropylene", "PVC", "HDPE"):
        assert not asked(ins.Layer(0.05, material))
