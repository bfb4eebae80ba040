"""Real sizes and fittings in a design, its verdict, its working and its report."""

from dataclasses import replace
from math import isnan, log, pi

import pytest
from pytest import approx
from test_design import Page, calculator

import insulation_lib as ins
from insulation_lib import workbook as wb
from insulation_lib.workbook.report_steps import working
from insulation_lib.workbook.verdicts import verdict_of

BARE = 10 * pi * 0.1143 * 180  # W/m
COVERED = 180 / (log(0.2143 / 0.1143) / (2 * pi * 0.04) + 1 / (10 * pi * 0.2143))
LINE = ins.Design(
    ins.Pipe(0.1143),
    [ins.Layer(0.05, 0.04)],
    200,
    ins.Air(20),
    outer_coefficient=10,
    max_heat_flow=COVERED / 1.01,  # needs 50.7 mm
    length=100,
    economics=ins.Economics(energy_price=0.3, hours=6000, years=5, interest=0.1),
)
EVERY = ins.Fittings(
    valves=2, flanges=3, insulated_valves=4, insulated_flanges=5, supports="outdoors"
)


@pytest.mark.parametrize(
    ("sizes", "metres", "words"),
    [
        ("C585", (0.21907 - 0.1143) / 2, "the next size is 2 in, which is 52.4 mm thick"),
        ("metric", 0.06, "the next size is 60.0 mm"),
        ("half inches", 0.0508, "the next size is 50.8 mm"),
    ],
)
def test_the_next_size_of_each_series(sizes, metres, words):
    design = replace(LINE, sizes=sizes)
    assert design.requirement.commercial == approx(metres)
    assert words in verdict_of(design).text
    assert ("ASTM C585" in wb.report(design)) == (sizes == "C585")


def test_an_outer_shell_goes_on_the_shell_under_it():
    def over(inner):
        layers = [ins.Layer(inner, 0.04), ins.Layer(0, 0.04)]
        return replace(LINE, layers=layers, sizes="ASTM C585").requirement

    assert over((0.16827 - 0.1143) / 2).commercial == approx((0.21907 - 0.16827) / 2)
    assert isnan(over(0.02).commercial) and "154.3 mm" in over(0.02).notes[0]


def test_a_price_list_comes_before_a_series():
    design = replace(LINE, sizes="ASTM C585", prices=ins.Prices(listed={0.075: 30}))
    assert "the next size is 75.0 mm" in verdict_of(design).text


def test_fittings_change_the_total_and_nothing_else():
    design = replace(LINE, fittings=ins.Fittings(valves=2))
    assert design.total.heat_rate == approx((100 * COVERED + 2 * BARE, 100 * COVERED + 4 * BARE))
    assert verdict_of(design).text.endswith("the line of 100 m loses 8.1 to 9.4 kW.")
    assert (design.requirement, design.yearly) == (LINE.requirement, LINE.yearly)
    assert LINE.total is None


@pytest.mark.parametrize("counted", ["valves", "insulated_valves"])
def test_a_line_that_is_safe_to_touch_warns_of_its_bare_valves(counted):
    fittings = ins.Fittings(**{counted: 1})
    design = replace(LINE, fittings=fittings, max_heat_flow=None, max_surface_temperature=60)
    verdict = verdict_of(design)
    warned = any("at about 200 °C, miss the touch limit" in note for note in verdict.notes)
    assert verdict.ok and warned == (counted == "valves")


def test_a_cold_line_gains_and_carries_the_doubt():
    verdict = verdict_of(replace(LINE, fluid_temperature=-160, fittings=ins.Fittings(valves=2)))
    assert "gains 8.1 to 9.4 kW" in verdict.text
    assert any("hot lines" in note for note in verdict.notes)


@pytest.mark.parametrize("thickness", [0, 0.002, 0.05])
@pytest.mark.parametrize("fluid", [-40, 200])
def test_the_working_of_the_fittings_can_be_repeated(thickness, fluid):
    design = replace(LINE, fittings=EVERY, fluid_temperature=fluid).with_outer(thickness)
    steps = [s for s in working(design) if s.section == "Fittings and supports" and s.numbers]
    assert len(steps) == 13
    for step in steps:
        assert calculator(step.numbers) == approx(step.value, rel=3e-4), step


@pytest.mark.parametrize(
    ("fittings", "counted"), [(None, False), (ins.Fittings(), False), (EVERY, True)]
)
def test_the_report_says_whether_fittings_are_counted(fittings, counted):
    text = Page(wb.report(replace(LINE, fittings=fittings))).text
    assert ("flanges are not included" in text) != counted
    assert ("for the straight pipe alone" in text) == ("Spirax Sarco" in text) == counted


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"fittings": EVERY, "pipe": ins.Sphere(3), "length": 1}, "no meaning for a Sphere"),
        ({"sizes": "ASTM C585", "pipe": ins.Sphere(3), "length": 1}, "no meaning for a Sphere"),
        ({"fittings": EVERY, "surroundings": ins.Soil(20, 1, 1), "outer_coefficient": None}, "air"),
        ({"fittings": ins.Fittings(valves=[1, 2])}, "not arrays"),
        ({"fittings": 2}, "wrong kind"),
        ({"sizes": "DIN"}, "ASTM C585"),
    ],
)
def test_what_has_no_meaning_is_refused(changes, words):
    with pytest.raises(ins.InputError, match=words):
        replace(LINE, max_heat_flow=None, **changes)
