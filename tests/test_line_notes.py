"""Notes on a fluid that flows or stands, the numbers that carry them, and printed lines."""

import copy
import json
import pickle

import numpy as np
import pandas as pd
import pytest

import insulation_lib as ins

PIPE, WINDY = ins.Pipe.nominal(2), ins.Air(-10, wind_speed=10)
STILL_AIR_ONLY = {"emissivity": 0.9, "correlation": "churchill-chu"}
IGNORED = "The churchill-chu correlation is for still air. It ignores the wind of 10 m/s."
HUMID = ins.Air(25, relative_humidity=0.6)  # its dew point is 16.7 °C


def freeze(water=10):
    return ins.time_to_freeze(PIPE, [], water, WINDY, **STILL_AIR_ONLY)


def boil(length=10):
    return ins.boil_off(PIPE, [], "ammonia", WINDY, length=length, **STILL_AIR_ONLY)


def brine(inlet=-20, length=1e4):
    flow = {"mass_flow": 0.1, "heat_capacity": 3000, "outer_coefficient": 10}
    return ins.along_line(PIPE, [], inlet, HUMID, length=length, **flow)


def test_freezing_and_boiling_keep_the_notes_of_solve():
    assert freeze().notes == (IGNORED,)
    assert IGNORED in boil().notes
    assert ins.time_to_freeze(PIPE, [], 10, WINDY, emissivity=0.9).notes == ()


def test_freezing_notes_what_holds_only_at_the_end():
    layers, soil = [ins.Layer(0.01, 0.04)], ins.Soil(-2, 1.0, 1.0)
    assert ins.solve(PIPE, layers, 60, soil).notes == ()
    (note,) = ins.solve(PIPE, layers, 0, soil).notes
    assert ins.time_to_freeze(PIPE, layers, 60, soil).notes == (f"At the end: {note}",)


def test_a_line_notes_what_holds_at_neither_end():
    frost, wet = brine().notes
    assert "frost" in frost
    assert wet.startswith("On the way: The surface") and wet.endswith("condensation forms.")
    assert 0 <= float(wet.split("at ")[1].split()[0]) < 16.7
    assert brine([-20, 20]).notes[-1].startswith("On the way, in at least one case: The surface")
    assert not any("On the way" in note for note in brine(length=1).notes)


def test_a_steam_line_notes_what_holds_at_neither_end():
    # The water warms in hot air, and then cools as it boils at a falling pressure.
    sleeve = ins.Material("sleeve", [20], [50], max_service_temperature=140)
    flow = {"length": 960, "mass_flow": 1, "inlet_pressure": 5e5, "inlet_temperature": 20}
    layers = [ins.Layer(0.001, sleeve)]
    line = ins.steam_line(PIPE, layers, ins.Air(200), outer_coefficient=40, **flow)
    assert line.temperature[[0, -1]].max() < 135 and line.temperature.max() > 141
    assert any(note.startswith("On the way") and "service limit" in note for note in line.notes)


def test_a_distance_beyond_the_outlet_has_notes_of_its_own():
    flow = {"length": 1, "mass_flow": 0.1, "heat_capacity": 4180, "emissivity": 0.9}
    line = pickle.loads(pickle.dumps(ins.along_line(PIPE, [], 10, WINDY, **flow)))
    assert line.notes == line.distance_to(5).notes == ()
    assert "freezes" in line.distance_to(-5).notes[0]


@pytest.mark.parametrize("make", [freeze, boil])
def test_a_number_with_notes_behaves_as_a_float(make):
    number = make()
    plain = float(number)
    assert isinstance(number, float) and hash(number) == hash(plain)
    numpy = (np.sqrt, np.shape, lambda x: np.array([x]), lambda x: pd.Series([x]).dtype)
    for use in (repr, str, round, json.dumps, "{:.3f}".format, lambda x: 2 * x - 1, *numpy):
        assert use(number) == use(plain) and type(use(number)) is type(use(plain))
    for twin in (pickle.loads(pickle.dumps(number)), copy.deepcopy(number)):
        assert (twin, twin.notes) == (plain, number.notes)
    with pytest.raises(AttributeError):
        number.notes = ()


@pytest.mark.parametrize("make", [freeze, boil])
def test_an_array_with_notes_behaves_as_an_array(make):
    numbers = make([5, 10, 20])
    plain = np.array(numbers)
    assert any(IGNORED in note for note in numbers.notes) and not numbers.flags.writeable
    for use in (
        *(repr, str, list, np.sum, np.mean, np.std, np.sqrt, np.argmax, np.median, np.diff),
        *(lambda a: a / 60, lambda a: a > 1, lambda a: a[0], lambda a: a[1:], lambda a: a @ a),
        *(lambda a: a.round(1), lambda a: a.max(), lambda a: json.dumps(a.tolist())),
        lambda a: pd.DataFrame({"a": a}).describe(),
    ):
        assert repr(use(numbers)) == repr(use(plain))
    assert type(numbers / 60) is type(numbers[1:]) is np.ndarray
    for twin in (pickle.loads(pickle.dumps(numbers)), copy.deepcopy(numbers)):
        assert (twin.tolist(), twin.notes) == (plain.tolist(), numbers.notes)


def test_a_printed_line_is_its_answer():
    flow = {"mass_flow": 1, "heat_capacity": 4000, "outer_coefficient": 10}
    # 20 + 60 exp(−π 100 / 4000) = 75.47 °C
    assert str(ins.along_line(ins.Pipe(0.1), [], 80, ins.Air(20), length=100, **flow)) == (
        "Line of 100 m\n  inlet temperature: 80 °C\n  outlet temperature: 75.47 °C\n"
        "  heat lost: 18130 W"
    )
    assert "2 cases\n  inlet temperature: -20 to 20 °C" in repr(brine([-20, 20]))


def test_a_printed_steam_line_is_its_answer():
    flow = {"length": 10, "mass_flow": 0.05, "inlet_pressure": 1e6, "outer_coefficient": 10}
    # π (179.89 − 20) × 10 = 5023 W, over a latent heat of 2014.4 kJ/kg
    assert str(ins.steam_line(ins.Pipe(0.1), [], ins.Air(20), **flow)).split("\n  ") == [
        "SteamLine of 10 m",
        "inlet: 179.9 °C, 10 bar absolute, quality 1",
        "outlet: 179.9 °C, 10 bar absolute, quality 0.9501",
        "heat lost: 5023 W",
        "condensate: 0.002493 kg/s",
        "Note: The bore is taken as the outer diameter, so the pressure drop is too low.",
    ]
