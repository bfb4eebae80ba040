"""Exercises of 05_glass_foam."""

from math import hypot, sqrt

import numpy as np

from insulation_lib import foams

from ...physics.surface import STEFAN_BOLTZMANN
from ...workbook.answers import Question


def porosity() -> Question:
    solid = 0.33 / 2.23
    slips = {
        "the solid's share for the gas's": 100 * solid,
        "the gas's volume over the solid's": 100 * (1 - solid) / solid,
    }
    return Question(100 * (1 - solid), "%", slips, "The gas weighs next to nothing.", 0.005)


def upper_bound() -> Question:
    lower, upper = foams.hashin_shtrikman(0.9, 1.15, 0.026)
    slips = {
        "the lower bound for the upper": lower,
        "the parallel bound": foams.parallel(0.9, 1.15, 0.026),
        "the solid's share for the gas's": foams.hashin_shtrikman(0.1, 1.15, 0.026)[1],
        "the recovered gas conductivity": foams.hashin_shtrikman(0.9, 1.15, 0.01202)[1],
    }
    return Question(upper, "W/(m·K)", slips, "The function returns the lower bound first.")


def uncertainty() -> Question:
    sample, bar = 2.2 / 80, 2.2 / 40
    slips = {
        "one thermocouple for each difference, not two": 100 * hypot(sample, bar),
        "uncertainties added, not their squares": 100 * 2 * (sample + bar),
        "the bar's thermocouples left out": 100 * sqrt(2) * sample,
    }
    return Question(100 * sqrt(2) * hypot(sample, bar), "%", slips, "Four readings take part.")


def pore_size() -> Question:
    def millimetres(kelvin: float, share: float = 0.1 / 0.9) -> float:
        return 1000 * share * 0.1 / (4 * STEFAN_BOLTZMANN * kelvin**3)

    slips = {
        "°C in the radiation term": millimetres(400),
        "a tenth of the conduction for a tenth of the total": millimetres(673.15, 0.1),
    }
    return Question(millimetres(673.15), "mm", slips, "The radiative term is linear in the size.")


def experiment() -> Question:
    def conductivity(porosity: float) -> float:
        return foams.conduct(np.where(foams.random_foam(porosity), 0.026, 1.15)).conductivity

    slips = {
        "the upper bound for the experiment": foams.hashin_shtrikman(0.5, 1.15, 0.026)[1],
        "the porosity left as it was": conductivity(0.14),
    }
    return Question(conductivity(0.5), "W/(m·K)", slips, "Build a new block, then conduct.", 0.08)


QUESTIONS = {
    "5.1": porosity,
    "5.2": upper_bound,
    "5.3": uncertainty,
    "5.4": pore_size,
    "5.5": experiment,
}
