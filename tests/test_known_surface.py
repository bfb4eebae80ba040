"""A known surface temperature, against the closed forms for a layer between two fixed faces."""

from math import exp, log, pi

import numpy as np
import pytest
from pytest import approx

import insulation_lib as ins

PIPE, LAYERS, SURFACE = ins.Pipe(0.1), [ins.Layer(0.05, 0.04)], ins.Surface(40)


def test_a_sloping_conductivity_between_two_faces():
    inner, outer = np.meshgrid(np.linspace(0, 900, 31), np.linspace(0, 900, 31))
    sloping = ins.Layer(0.05, ins.Material("sloping", [0, 1000], [0.03, 0.23]))
    result = ins.solve(PIPE, [sloping], inner, ins.Surface(outer))
    k = 0.03 + 0.0002 * (inner + outer) / 2
    assert result.heat_flow == approx(2 * pi * k * (inner - outer) / log(2), rel=1e-9)
    assert (result.surface_temperature == outer).all()
    assert (result.resistances["outside"] == 0).all()
    assert result.conductance == approx(2 * pi * k / log(2))
    assert result.notes == ()


def test_the_surface_that_air_gives_leads_back_to_the_same_heat_flow():
    case = (ins.Pipe.nominal(4), [ins.Layer(0.03, "PIR"), ins.Layer(0.02, "rock wool")])
    fluid, film = np.linspace(-190, 900, 200), {"inner_coefficient": 50}
    in_air = ins.solve(*case, fluid, ins.Air(25), emissivity=0.1, **film)
    held = ins.solve(*case, fluid, ins.Surface(in_air.surface_temperature), **film)
    assert held.heat_flow == approx(in_air.heat_flow, rel=1e-8)


def test_sizing_and_a_line_take_it():
    sizing = ins.required_thickness(PIPE, 0.04, 180, SURFACE, max_heat_flow=80)
    assert sizing.thickness == approx(0.05 * (exp(2 * pi * 0.04 * 140 / 80) - 1), rel=1e-6)
    line = ins.along_line(PIPE, LAYERS, 180, SURFACE, length=500, mass_flow=0.1, heat_capacity=2000)
    assert line.outlet_temperature == approx(40 + 140 * exp(-2.5 * 2 * pi * 0.04 / log(2)))


@pytest.mark.parametrize(
    ("attempt", "message"),
    [
        (lambda: ins.solve(PIPE, [], 180, SURFACE), "is nothing between"),
        (lambda: ins.solve(PIPE, [ins.Layer([0, 1], 0.04)], 180, SURFACE), "is nothing between"),
        (lambda: ins.solve(PIPE, LAYERS, 180, SURFACE, outer_coefficient=5), "no meaning"),
        (lambda: ins.required_thickness(PIPE, 0.04, 9, SURFACE, dew_point_margin=0), "no meaning"),
        (lambda: ins.Design(PIPE, LAYERS, 180, SURFACE), "Give Air"),
    ],
)
def test_what_has_no_meaning_is_refused(attempt, message):
    with pytest.raises(ins.InputError, match=message):
        attempt()
