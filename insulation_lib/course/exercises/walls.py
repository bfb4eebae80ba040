"""Exercises of 10_walls_and_tanks."""

from math import pi

import numpy as np

import insulation_lib as ins

from ...language import phrase
from ...workbook.answers import Question


def cold_store() -> Question:
    answer = 24 * 50 / (0.1 / 0.023 + 1 / 8)
    slips = {
        phrase("giving the heat of one square metre instead of the whole wall"): answer / 24,
        phrase("losing the minus sign of the inner temperature"): answer * 10 / 50,
        phrase("adding h instead of 1/h"): 24 * 50 / (0.1 / 0.023 + 8),
    }
    return Question(
        answer, "W", slips, phrase("Add the resistances of the foam and of the air film.")
    )


def small_sphere() -> Question:
    def gain(inner: float, outer: float) -> float:
        return 4 * pi * 0.02 * 221 / (1 / inner - 1 / outer)

    slips = {
        phrase("using the flat formula on the inner area"): 4 * pi * 0.5**2 * 0.02 * 221 / 0.2,
        phrase("using the flat formula on the outer area"): 4 * pi * 0.7**2 * 0.02 * 221 / 0.2,
        phrase("using diameters instead of radii"): gain(1, 1.4),
        phrase("adding the thickness to the diameter once instead of twice"): gain(0.5, 0.6),
    }
    return Question(
        gain(0.5, 0.7), "W", slips, phrase("Use the sphere's resistance, with both radii.")
    )


def contract() -> Question:
    def needed(diameter: float, conductivity: float) -> float:
        mm = np.arange(50, 1000)
        layers, deck = [ins.Layer(mm / 1000, conductivity)], ins.Air(32.2, 3.13)
        rate = ins.boil_off(ins.Sphere(diameter), layers, "methane", deck, emissivity=0.9)
        return float(mm[86400 * rate / (422.4 * pi * diameter**3 / 6) <= 0.0015][0])

    slips = {
        phrase("using the polyurethane's conductivity"): needed(20, 0.023),
        phrase("using the diameter of the earlier tank"): needed(12, 0.015),
        phrase("using the radius instead of the diameter"): needed(10, 0.015),
    }
    hint = phrase("Try thicknesses in percent_a_day, starting from your estimate.")
    return Question(needed(20, 0.015), "mm", slips, hint)


def larger_valve() -> Question:
    slips = {
        phrase("not subtracting the air's temperature"): 18 * 0.65 * 250 / 95,
        phrase("giving metres of bare pipe instead of insulated line"): 0.65 / (pi * 0.1683),
        phrase("giving the valve's loss in watts"): 18 * 0.65 * 225,
    }
    hint = phrase("Divide the valve's loss by the loss of one metre of line.")
    return Question(18 * 0.65 * 225 / 95, "m", slips, hint)


def dry_tank() -> Question:
    def needed(body: ins.Tank | ins.Flat, emissivity: float = 0.1, margin: float = 0.4) -> float:
        case = ("polyurethane", 5, ins.Air(30, 0, 0.8))
        sizing = ins.required_thickness(body, *case, emissivity=emissivity, dew_point_margin=margin)
        return float(1000 * sizing.thickness)

    tank = ins.Tank(outer_diameter=3, height=6)
    slips = {
        phrase("sizing only the side"): needed(ins.Flat(facing="side", length=6, width=3)),
        phrase("leaving out the margin above the dew point"): needed(tank, margin=0),
        phrase("using the emissivity of paint instead of aluminium"): needed(tank, emissivity=0.9),
    }
    return Question(
        needed(tank), "mm", slips, phrase("Give the whole tank to ins.required_thickness.")
    )


QUESTIONS = {
    "10.1": cold_store,
    "10.2": small_sphere,
    "10.3": contract,
    "10.4": larger_valve,
    "10.5": dry_tank,
}
