"""Records that hold arrays compare, hash and pickle as those that hold numbers do."""

import pickle
from dataclasses import asdict, fields

import numpy as np
import pytest

import insulation_lib as ins

PIPE, AIR, OUTSIDE = ins.Pipe(0.1), ins.Air(20), {"outer_coefficient": 10}
TERMS = ins.Economics(energy_price=0.2, hours=5000, years=2)


def job(x, **limits):
    return ins.Design(PIPE, [ins.Layer(x[1] / 10, 0.04)], 120, AIR, emissivity=0.9, **limits)


MAKERS = {
    "Air": lambda x: ins.Air(x, properties=ins.air_properties(x)),
    "SaturatedSteam": lambda x: ins.saturated_steam(temperature=100 + x),
    "AirProperties": ins.air_properties,
    "Chances": lambda x: ins.chances(job(x, max_heat_flow=40), trials=100),
    "Check": lambda x: ins.Check(x, 1.0, 1 - x, "W/m"),
    "Conduction": lambda x: ins.foams.conduct(x.reshape(2, 1, 1)),
    "Costing": lambda x: ins.life_cycle_cost(
        PIPE, 0.04, 120, AIR, thickness=x, prices=ins.Prices(), economics=TERMS, **OUTSIDE
    ),
    "Design": job,
    "Economics": lambda x: ins.Economics(energy_price=x, hours=1, years=1),
    "Layer": lambda x: ins.Layer(x, x),
    "Material": lambda x: ins.Material("mine", x, x),
    "Pipe": ins.Pipe,
    "Prices": lambda x: ins.Prices(per_area=x, listed={0.05: 3}),
    "Requirement with NaN": lambda x: job(x, max_heat_flow=x[1]).requirement,
    "Result": lambda x: ins.solve(PIPE, [], x, AIR, **OUTSIDE),
    "Result of a tank": lambda x: ins.solve(ins.Tank(x, 1), [], 50, AIR, **OUTSIDE),
    "Sizing": lambda x: ins.required_thickness(PIPE, 0.04, 21, AIR, max_heat_flow=x, **OUTSIDE),
    "Soil": lambda x: ins.Soil(10, x, 1),
    "Surface": ins.Surface,
    "resistances": lambda x: ins.solve(PIPE, [ins.Layer(x, 0.04)], 9, AIR, **OUTSIDE).resistances,
}


@pytest.mark.parametrize("name", MAKERS)
def test_equal_values_make_equal_records(name):
    one, twin, other = (MAKERS[name](np.array([0.2, x])) for x in (0.3, 0.3, 0.4))
    copy = pickle.loads(pickle.dumps(one))
    assert (one == twin) is (one == copy) is (one != other) is True
    assert (one == other) is (one == "text") is False
    assert len({one, twin, copy, other}) == 2


def test_shapes_and_kinds_that_differ_are_unequal():
    layers = [
        ins.Layer(0.1, 0.04),
        ins.Layer([0.1], 0.04),
        ins.Layer([0.1, 0.1], 0.04),
        ins.Layer([0.1, 0.1, 0.1], 0.04),
        ins.Layer(0.1, [0.04, 0.05]),
        ins.Layer(0.1, "rock wool"),
    ]
    assert np.array_equal([[a == b for a in layers] for b in layers], np.eye(len(layers)))
    assert ins.Air(20) != ins.Surface(20)


def test_a_pipes_result_has_the_fields_that_were_released():
    result = ins.solve(PIPE, [], 120, AIR, **OUTSIDE)
    expected = {"heat_flow": 100 * np.pi, "heat_flux": 1000}
    expected |= {"surface_temperature": 120, "outer_diameter": 0.1}
    assert [field.name for field in fields(result)][:4] == list(expected)
    for values in (asdict(result), vars(result)):
        assert {name: values[name] for name in expected} == pytest.approx(expected)
    roof = ins.solve(ins.Flat("up", 2, 3), [], 120, AIR, **OUTSIDE)
    assert isinstance(roof, ins.Result) and asdict(roof)["heat_rate"] == pytest.approx(6000)
