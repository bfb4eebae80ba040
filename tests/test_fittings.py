"""Valves, flanges and supports, against sums worked from the sources' figures."""

from math import log, pi

import numpy as np
import pytest
from pytest import approx

import insulation_lib as ins
from insulation_lib.files import load_table

# NPS 4 at 200 °C in air at 20 °C, with h = 10, bare and under 50 mm of k = 0.04.
BARE = 10 * pi * 0.1143 * 180
COVERED = 180 / (log(0.2143 / 0.1143) / (2 * pi * 0.04) + 1 / (10 * pi * 0.2143))


def solved(thickness=0.05, diameter=0.1143, fluid=200):
    return [
        ins.solve(ins.Pipe(diameter), layers, fluid, ins.Air(20), outer_coefficient=10)
        for layers in ([ins.Layer(thickness, 0.04)], [])
    ]


def test_a_line_with_every_kind_of_fitting():
    fittings = ins.Fittings(
        valves=2, flanges=3, insulated_valves=4, insulated_flanges=5, supports="outdoors"
    )
    expected = {
        "pipe": (80 * COVERED, 80 * COVERED),
        "valves": (2 * 1.0 * BARE, 2 * 2.0 * BARE),
        "flanges": (3 * 0.4 * BARE, 3 * 0.9 * BARE),
        "insulated_valves": (4 * 4.9 * COVERED, 4 * 6.1 * COVERED),
        "insulated_flanges": (5 * 0.8 * COVERED, 5 * 1.2 * COVERED),
        "supports": (0.15 * 80 * COVERED, 0.25 * 80 * COVERED),
    }
    total = fittings.on_line(*solved(), 80)
    assert dict(total.parts) == {name: approx(pair) for name, pair in expected.items()}
    assert total.heat_rate == approx(tuple(np.sum(list(expected.values()), axis=0)))
    assert total.notes == ()


def test_the_pipes_insulation_does_not_change_what_a_bare_valve_loses():
    total = ins.Fittings(valves=1).on_line(*solved(np.array([0, 0.02, 0.2])), 10)
    assert total.parts["valves"][0] == approx([BARE] * 3)


def test_a_cover_never_adds_to_the_loss():
    total = ins.Fittings(valves=1, insulated_valves=1).on_line(*solved(np.linspace(0, 0.1)), 10)
    assert (np.array(total.parts["insulated_valves"]) <= total.parts["valves"]).all()


@pytest.mark.parametrize(
    ("diameter", "fluid", "metres", "noted"),
    [
        (0.2191, 80, (4.9, 7.0), False),
        (0.2191, 120, (4.9, 9.1), False),  # between two bands of temperature
        (0.2731, 450, (7.0, 13.1), False),  # between DN 200 and DN 300
        (0.0334, 200, (4.9, 6.1), True),
        (0.6100, 600, (9.1, 18.9), True),
    ],
)
def test_an_insulated_valve_takes_the_rows_around_it(diameter, fluid, metres, noted):
    result, bare = solved(0.4, diameter, fluid)
    total = ins.Fittings(insulated_valves=1).on_line(result, bare, 1)
    assert np.array(total.parts["insulated_valves"]) / result.heat_flow == approx(metres)
    assert bool(total.notes) == noted


def test_a_cold_line_gains_more_and_is_told_that_the_figures_are_for_hot_lines():
    total = ins.Fittings(valves=1).on_line(*solved(fluid=-40), 10)
    assert total.heat_rate[1] < total.heat_rate[0] < total.parts["pipe"][0] < 0
    assert "hot lines" in total.notes[0]


def test_the_areas_of_real_valves_lie_within_the_range():
    for nps, area in load_table("fittings/areas")["valve_m2"].items():
        result, bare = solved(diameter=ins.Pipe.nominal(nps).outer_diameter)
        total = ins.Fittings(valves=1).on_line(result, bare, 1)
        low, high = total.parts["valves"]
        assert (low <= 10 * area * 180 <= high) != bool(total.notes)


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({"valves": -1}, "how many"),
        ({"flanges": 1.5}, "whole number"),
        ({"valves": "two"}, "not a number"),
        ({"supports": 12}, "indoors, outdoors"),
    ],
)
def test_bad_fittings_are_refused(given, words):
    with pytest.raises(ins.InputError, match=words):
        ins.Fittings(**given)


def test_swapped_results_are_refused():
    with pytest.raises(ins.InputError, match="swapped"):
        ins.Fittings(valves=1).on_line(*reversed(solved()), 10)


def test_only_a_pipe_has_fittings():
    ball = ins.solve(ins.Sphere(1), [], 200, ins.Air(20), outer_coefficient=10)
    with pytest.raises(ins.InputError, match="no meaning for a Sphere"):
        ins.Fittings(valves=1).on_line(ball, ball, 10)
