"""The designer's sums, its Monte Carlo, and a report that a calculator can follow."""

import math
import re
from dataclasses import replace
from html.parser import HTMLParser

import numpy as np
import pytest
from pytest import approx
from scipy.stats import norm

import insulation_lib as ins
from insulation_lib import workbook as wb
from insulation_lib.physics.convection import CORRELATIONS
from insulation_lib.workbook.report_steps import working

PIPE, WOOL = ins.Pipe.nominal(4), [ins.Layer(0.05, "rock wool")]
TERMS = ins.Economics(energy_price=0.3, hours=6000, years=5, interest=0.12, maintenance=0.02)
STEAM = ins.Design(
    PIPE,
    WOOL,
    180,
    ins.Air(25, 0, 0.7),
    emissivity=0.1,
    max_surface_temperature=60,
    max_heat_flux=150,
    dew_point_margin=0.4,
    prices=ins.Prices(per_volume=3000, per_area=150, per_thickness=20, lap=0.05),
    economics=TERMS,
    co2_per_kwh=0.24,
    length=100,
)
COLD = [ins.Layer(0.04, "cellular glass", conductivity_factor=1.1), ins.Layer(0.06, "PUR")]
DESIGNS = {
    "steam": STEAM,
    "cryogenic": replace(
        STEAM, layers=COLD, fluid_temperature=-162, surroundings=ins.Air(-2, 3, 0.8)
    ),
    "vertical": replace(
        STEAM, pipe=ins.Pipe(0.2, vertical_height=3), surroundings=ins.Air(25, 0.4, 0.5)
    ),
    "sun": replace(
        STEAM, surroundings=ins.Air(30, 1, 0.5, solar_irradiance=900), solar_absorptance=0.6
    ),
    "buried": replace(STEAM, surroundings=ins.Soil(15, 1.2, 0.8), inner_coefficient=300),
    "fixed": replace(STEAM, outer_coefficient=12, layers=[ins.Layer(0.03, 0.04)]),
    "zukauskas": replace(STEAM, correlation="zukauskas", surroundings=ins.Air(25, 3, 0.5)),
    "simplified": replace(
        STEAM, correlation="simplified-air", economics=replace(TERMS, interest=0)
    ),
    "listed": replace(
        STEAM, correlation="churchill-chu", prices=ins.Prices(listed={0.05: 90, 0.08: 160})
    ),
    "bare": STEAM.with_outer(0),
    "level": replace(STEAM, fluid_temperature=25, economics=replace(TERMS, escalation=0.12)),
}
BODY = replace(STEAM, prices=ins.Prices(per_volume=3000, per_area=150, listed={0.05: 9}), length=1)
OUTDOORS = ins.Air(30, 4, 0.5, solar_irradiance=900, sky_temperature=10)
WALL = {"wall": "carbon steel", "wall_thickness": 0.01}
BODIES = {
    "laminar wall": ins.Flat("side", 0.3, 2),
    "wall on the ramp": ins.Flat("side", 0.85, 2),
    "tall wall": ins.Flat("side", 9, 2, **WALL),
    "roof": ins.Flat("up", 3, 2),
    "sphere": ins.Sphere(2, **WALL),
    "tank": ins.Tank(3, 6, **WALL),
    "tank on the ground": ins.Tank(3, 6, ground_conductivity=1.5, ground_temperature=15),
}
WORKED = DESIGNS | {"sky": replace(STEAM, surroundings=ins.Air(20, 0, 0.8, sky_temperature=0))}
for label in CORRELATIONS:  # a new correlation fails here until the report shows its own working
    WORKED[f"{label} in wind"] = replace(DESIGNS["zukauskas"], correlation=label)
for label, body in BODIES.items():
    WORKED[label] = replace(BODY, pipe=body)
    WORKED[f"{label}, outdoors"] = replace(
        BODY, pipe=body, surroundings=OUTDOORS, solar_absorptance=0.5, inner_coefficient=50
    )
DESIGNS |= {name: WORKED[name] for name in ("roof", "sphere", "tank, outdoors")}


def calculator(keys):
    keys = keys.replace("×", "*").replace("−", "-").replace("^", "**").replace("π", "pi")
    return eval(keys, {"ln": math.log, "arcosh": math.acosh, "pi": math.pi})


@pytest.mark.parametrize("name", WORKED)
def test_every_printed_equation_gives_its_printed_result(name):
    steps = [step for step in working(WORKED[name]) if step.numbers]
    heat = "q′" if isinstance(WORKED[name].pipe, ins.Pipe) else "q"
    assert {heat, "T_s", "R", "P"} <= {step.symbol for step in steps}
    for step in steps:
        # Five digits are printed, and differences of temperatures lose some of them.
        allowed = 0.01 if step.unit in ("°C", "K") else 1e-12
        assert calculator(step.numbers) == approx(step.value, rel=3e-4, abs=allowed), step


class Page(HTMLParser):
    def __init__(self, source):
        super().__init__()
        self.tags, self.addresses, self.text = set(), [], ""
        self.feed(source)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.addresses += [value for name, value in attributes if name in ("src", "href")]

    def handle_data(self, data):
        self.text += data


def test_the_report_is_self_contained_and_text_stays_text(tmp_path):
    odd = "<script>x</script> {{ 7*7 }} $a_1^2$ & ã"
    material = ins.Material(
        odd, [0, 300], [0.03, 0.07], source=odd, basis=odd, max_service_temperature=90
    )
    designs = [replace(STEAM.with_outer(0.05, material), name=odd), *DESIGNS.values()]
    wb.report(designs, tmp_path / "r.html", title=odd, author=odd, remarks=odd)
    page = Page((tmp_path / "r.html").read_text("utf-8"))
    assert not page.tags & {"script", "link", "iframe"}
    assert page.text.count(odd) == 10
    assert len(page.addresses) == 2 * len(designs)
    assert all(address.startswith("data:image/png") for address in page.addresses)
    for words in ("Assumptions", "Sources", ins.__version__, "MinWool", "service limit of 90"):
        assert words in page.text
    assert not re.search(r"\bnan\b", page.text)


def test_a_materials_name_is_not_taken_for_mathematics():
    odd = ins.Material(r"$\nonsense$", [0], [0.04])
    assert r"$\nonsense$" in wb.report(STEAM.with_outer(0.05, odd))


def test_the_thickest_demand_governs_and_is_rounded_up():
    need = STEAM.requirement
    assert need.governed_by == "economics"
    assert need.thickness == max(need.by_criterion.values())
    assert need.commercial == approx(0.0127 * math.ceil(need.thickness / 0.0127))
    assert replace(STEAM, prices=None).requirement.governed_by == "max_heat_flux"
    assert DESIGNS["listed"].requirement.commercial in (0.05, 0.08)
    assert list(DESIGNS["buried"].requirement.by_criterion) == ["max_heat_flux", "economics"]


def test_a_limit_that_cannot_be_met_is_reported_and_spoils_nothing_else():
    need = replace(STEAM, fluid_temperature=5, surroundings=ins.Air(25, 0, 1)).requirement
    assert np.isnan([need.thickness, need.commercial, need.by_criterion["dew_point_margin"]]).all()
    assert "dew_point_margin" in need.obstacle
    assert need.by_criterion["max_surface_temperature"] == 0


def test_an_outer_layer_is_flagged_by_its_own_faces():
    def design(inner):
        layers = [ins.Layer(inner, "calcium silicate"), ins.Layer(0.05, "glass wool")]
        return replace(STEAM, layers=layers, fluid_temperature=400, max_heat_flux=None)

    assert (design(0.02).out_of_service, design(0.02).passes) == (("layer 2",), False)
    assert design(0.1).passes


def test_yearly_totals():
    plain = ins.Design(
        ins.Pipe(0.1), [ins.Layer(0.05, 0.04)], -80, ins.Air(20), outer_coefficient=10,
        economics=TERMS, co2_per_kwh=0.5, length=10,
    )  # fmt: skip
    watts = (
        np.array([10 * math.pi * 0.1, 1 / (math.log(2) / (0.08 * math.pi) + 1 / (2 * math.pi))])
        * 1000
    )
    for name, rate in {"energy": 6, "cost": 1.8, "co2": 3}.items():
        assert plain.yearly[name] == approx(rate * watts)


def test_ranking_puts_what_would_melt_last():
    ranking = wb.rank_materials(STEAM)
    assert set(ranking.index[-4:]) == {
        "polyurethane",
        "polyisocyanurate",
        "elastomeric foam",
        "cryogenic aerogel",
    }
    assert ranking["Needs (mm)"].iloc[:-4].is_monotonic_increasing


def test_chances_match_the_normal_distribution_in_a_linear_case():
    # With the surface pinned to the air, heat flow is proportional to k.
    design = ins.Design(
        ins.Pipe(0.1), [ins.Layer(0.05, 0.04)], 120, ins.Air(20), outer_coefficient=1e9,
        max_heat_flow=1.1 * 2 * math.pi * 4 / math.log(2),
    )  # fmt: skip
    odds = ins.chances(design, temperature=0, trials=100_000)
    assert odds.failure["max_heat_flow"] == approx(norm.sf(math.log(1.1) / 0.1), abs=0.004)  # 3σ
    low, high = odds.swings["max_heat_flow"]["conductivity"]
    assert low - high == approx(design.result.heat_flow * 2 * math.sinh(0.1))


def test_a_design_that_just_stays_dry_sweats_half_the_time_for_its_humidity():
    chilled = replace(STEAM, fluid_temperature=5, surroundings=ins.Air(28, 1, 0.8), prices=None)
    odds = ins.chances(chilled.with_outer(chilled.requirement.thickness))
    assert odds.failure["dew_point_margin"] == approx(0.5, abs=0.05)
    swings = odds.swings["dew_point_margin"]
    assert max(swings, key=lambda name: np.ptp(swings[name])) == "humidity"


def test_the_advice_warns_when_the_size_to_buy_would_overheat_a_layer():
    layers = [ins.Layer(0.05, "calcium silicate"), ins.Layer(0.01, "glass wool")]
    job = ins.Design(
        ins.Pipe.nominal(6), layers, 400, ins.Air(25), emissivity=0.1, max_heat_flux=140
    )
    fitted = job.with_outer(job.requirement.commercial).result
    assert fitted.interface_temperatures[-2] > ins.material("glass wool").max_service_temperature
    assert (job.out_of_service, job.requirement.out_of_service) == ((), ("layer 2",))
    assert "But then layer 2 would be outside" in wb.report(job)


def test_the_designers_controls_describe_each_shape():
    values = {"place": "indoors", "across": 2, "tall": 5, "long": 4, "wide": 3, "ground": 1.5}
    values |= {"size": "2", "schedule": "40", "height": 3}
    shapes = {
        "pipe": ins.Pipe.nominal("2", "40", vertical_height=3),
        "wall": ins.Flat("side", 5, 3),
        "roof": ins.Flat("up", 4, 3),
        "underside": ins.Flat("down", 4, 3),
        "sphere": ins.Sphere(2),
        "tank on legs": ins.Tank(2, 5),
        "tank on the ground": ins.Tank(2, 5, ground_conductivity=1.5),
    }
    menu = wb.designer_controls(shapes=True)[0]
    assert {name: wb.shape_of(values | {"shape": name}) for name in menu.options} == shapes
    with pytest.raises(ins.InputError, match="Only a pipe can be buried"):
        wb.shape_of(values | {"shape": "wall", "place": "buried"})


def test_materials_on_a_tank_are_ranked_in_watts():
    tank = WORKED["tank"]
    row = wb.rank_materials(tank).loc["rock wool"]
    assert row["At the fitted thickness (W)"] == approx(tank.result.heat_rate)
