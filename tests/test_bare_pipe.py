"""A pipe with no insulation has no jacket, wherever a thickness is chosen or judged."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

import insulation_lib as ins
from insulation_lib import workbook as wb
from insulation_lib.workbook.report_steps import working

PIPE, AIR = ins.Pipe.nominal(2), ins.Air(25)
CASE = (PIPE, "rock wool", 60, AIR)
MONEY = {
    "prices": ins.Prices(per_volume=3000, per_area=1e4),
    "economics": ins.Economics(energy_price=0.1, hours=1000, years=1),
}
JOB = ins.Design(
    PIPE, [ins.Layer(0, "rock wool")], 60, AIR, emissivity="aluminium sheet", max_heat_flow=60
)


def loss(emissivity, thickness=0):
    return ins.solve(PIPE, [ins.Layer(thickness, "rock wool")], 60, AIR, emissivity=emissivity)


@pytest.mark.parametrize(
    ("given", "surface"),
    [
        ({"emissivity": "aluminium sheet"}, 0.8),
        ({"emissivity": 0.9}, 0.8),
        ({"emissivity": 0.9, "bare_emissivity": "polished aluminium"}, 0.04),
        ({"emissivity": 0.1, "bare_emissivity": 0.1}, 0.1),
        ({"emissivity": 0}, 0),
    ],
)
def test_everything_agrees_on_the_bare_pipe(given, surface):
    expected = ins.solve(PIPE, [], 60, AIR, emissivity=surface).heat_flow
    design, nothing = replace(JOB, **given, **MONEY), [ins.Layer(0, 0.04)]
    results = [
        ins.required_thickness(*CASE, max_heat_flow=500, **given).result,
        ins.required_thickness(*CASE, max_heat_flow=500, outer_layers=nothing, **given).result,
        ins.life_cycle_cost(*CASE, thickness=0, **MONEY, **given).result,
        ins.economic_thickness(*CASE, inner_layers=nothing, **MONEY, **given).result,
        design.result,
        design.bare,
        design.costs.result,
        design.economic.result,
    ]
    for result in results:
        assert result.heat_flow == approx(expected)
        was_assumed = surface == 0.8
        assert ["give bare_emissivity=" in note for note in result.notes] == [True] * was_assumed
    assert design.checks["max_heat_flow"].value == approx(expected)
    assert design.yearly["energy"] == approx((expected, expected))
    assert [step.value for step in working(design) if step.symbol == "q′"] == approx([expected])
    assert wb.rank_materials(design)["At the fitted thickness (W/m)"].values == approx(expected)
    odds = ins.chances(design, emissivity=0.001, temperature=0, wind_speed=0)
    assert 60 - odds.margins["max_heat_flow"].mean() == approx(expected, rel=1e-3)


def test_where_the_jacket_alone_would_do_the_thickness_is_positive_and_explained():
    assert (round(loss(0.8).heat_flow), round(loss(0.1).heat_flow)) == (75, 42)
    sizing = ins.required_thickness(*CASE, emissivity="aluminium sheet", max_heat_flow=60)
    assert (sizing.thickness, sizing.governed_by) == (1e-4, "max_heat_flow")
    assert sizing.result.heat_flow == loss(0.1, sizing.thickness).heat_flow < 60
    assert "The bare pipe, with an emissivity of 0.8, misses" in sizing.result.notes[0]
    assert not JOB.passes
    assert (JOB.requirement.thickness, JOB.requirement.commercial) == (1e-4, 0.0127)
    assert JOB.with_outer(JOB.requirement.thickness).passes


def test_a_tighter_limit_never_needs_less_and_only_a_bare_pipe_that_passes_needs_nothing():
    limits, jackets = np.linspace(90, 20, 701), np.array([[0.1], [0.8], [0.95]])
    sizing = ins.required_thickness(*CASE, emissivity=jackets, max_heat_flow=limits)
    assert (np.diff(sizing.thickness) >= 0).all()
    assert ((sizing.thickness == 0) == (limits >= loss(0.8).heat_flow)).all()
    assert (sizing.result.heat_flow <= limits).all()
    assert "0.1 mm, is enough" in sizing.result.notes_at((0, 300))[0]
    assert sizing.result.notes_at((1, 300)) == ()


def test_a_fixed_layer_keeps_the_jacket():
    under = [ins.Layer(0.001, "rock wool")]
    sizing = ins.required_thickness(*CASE, emissivity=0.1, max_heat_flow=60, inner_layers=under)
    assert (sizing.thickness, sizing.result.notes) == (0, ())
    assert sizing.result.heat_flow == approx(loss(0.1, 0.001).heat_flow)


def test_solve_takes_the_emissivity_as_given_and_asks_about_a_bright_one():
    bright = ins.solve(PIPE, [], 60, AIR, emissivity=0.1)
    assert loss(0.1).heat_flow == approx(bright.heat_flow)
    assert "0.1 is taken as the bare pipe's" in loss(0.1).notes[0]
    assert bright.notes == loss(0.9).notes == loss(0).notes == loss(0.1, 0.01).notes == ()


@pytest.mark.parametrize("bad", [80, "rust", [0.1, 0.2, 0.3]])
def test_a_bad_bare_emissivity_is_named(bad):
    with pytest.raises(ins.InputError, match="bare_emissivity"):
        ins.required_thickness(*CASE, emissivity=0.1, max_heat_flow=[50, 60], bare_emissivity=bad)


@pytest.mark.parametrize(("name", "asked"), [("aluminium sheet", True), ("bare steel", False)])
def test_a_jackets_name_with_no_layers_is_asked_about(name, asked):
    flow = {"length": 10, "mass_flow": 1, "emissivity": name}
    for answer in (
        ins.solve(PIPE, [], 60, AIR, emissivity=name),
        ins.solve(ins.Tank(3, 4), [], 60, AIR, emissivity=name),
        ins.along_line(PIPE, [], 60, AIR, heat_capacity=4180, **flow),
        ins.steam_line(PIPE, [], AIR, inlet_pressure=3e6, **flow),
        ins.boil_off(PIPE, [], "ammonia", AIR, length=10, emissivity=name),
    ):
        assert sum("0.1 is taken as the bare" in note for note in answer.notes) == asked
