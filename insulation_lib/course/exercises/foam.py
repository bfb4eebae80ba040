"""Exercises of 05_glass_foam."""

from math import hypot, sqrt

import numpy as np

from insulation_lib import foams

from ...language import phrase
from ...physics.surface import STEFAN_BOLTZMANN
from ...workbook.answers import Question


def porosity() -> Question:
    solid = 0.33 / 2.23
    slips = {
        phrase("using the solid's share instead of the gas's"): 100 * solid,
        phrase("dividing the gas's volume by the solid's instead of the total"): 100
        * (1 - solid)
        / solid,
    }
    hint = phrase("The gas has almost no mass, so all the mass is glass.")
    return Question(100 * (1 - solid), "%", slips, hint, 0.005)


def upper_bound() -> Question:
    lower, upper = foams.hashin_shtrikman(0.9, 1.15, 0.026)
    slips = {
        phrase("giving the lower bound instead of the upper one"): lower,
        phrase("using the parallel bound, which is for layers"): foams.parallel(0.9, 1.15, 0.026),
        phrase("using the solid's share instead of the gas's"): foams.hashin_shtrikman(
            0.1, 1.15, 0.026
        )[1],
        phrase("using the study's gas instead of air"): foams.hashin_shtrikman(0.9, 1.15, 0.01202)[
            1
        ],
    }
    hint = phrase("Use the upper bound for an isotropic mixture, from Step 4.")
    return Question(upper, "W/(m·K)", slips, hint)


def uncertainty() -> Question:
    sample, bar = 2.2 / 80, 2.2 / 40
    slips = {
        phrase("counting one thermocouple for each difference instead of two"): 100
        * hypot(sample, bar),
        phrase("adding the uncertainties instead of their squares"): 100 * 2 * (sample + bar),
        phrase("leaving out the bar's thermocouples"): 100 * sqrt(2) * sample,
    }
    hint = phrase("Each of the four readings adds to the uncertainty.")
    return Question(100 * sqrt(2) * hypot(sample, bar), "%", slips, hint)


def pore_size() -> Question:
    def millimetres(kelvin: float, share: float = 0.1 / 0.9) -> float:
        return 1000 * share * 0.1 / (4 * STEFAN_BOLTZMANN * kelvin**3)

    slips = {
        phrase("using °C in the radiation term"): millimetres(400),
        phrase("taking a tenth of the conduction instead of the total"): millimetres(673.15, 0.1),
    }
    return Question(
        millimetres(673.15), "mm", slips, phrase("Radiation is proportional to the pore size.")
    )


def experiment() -> Question:
    def conductivity(porosity: float) -> float:
        return foams.conduct(np.where(foams.random_foam(porosity), 0.026, 1.15)).conductivity

    slips = {
        phrase("giving the upper bound as the result"): foams.hashin_shtrikman(0.5, 1.15, 0.026)[1],
        phrase("keeping the porosity of the study's samples"): conductivity(0.14),
    }
    hint = phrase(
        "Build a new block with foams.random_foam, and pass its conductivities to foams.conduct."
    )
    return Question(conductivity(0.5), "W/(m·K)", slips, hint, 0.08)


QUESTIONS = {
    "5.1": porosity,
    "5.2": upper_bound,
    "5.3": uncertainty,
    "5.4": pore_size,
    "5.5": experiment,
}
