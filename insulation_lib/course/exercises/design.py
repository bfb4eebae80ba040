"""Exercises of 06_design_your_pipe."""

from typing import Any

import numpy as np

import insulation_lib as ins

from ...language import phrase
from ...workbook.answers import Question


def tropics() -> Question:
    def millimetres(emissivity: float = 0.9, **limit: Any) -> float:
        case = (ins.Pipe.nominal(2), "elastomeric foam", 5, ins.Air(30, 0, 0.85))
        return 1000 * ins.required_thickness(*case, emissivity=emissivity, **limit).thickness

    slips = {
        phrase("keeping the aluminium jacket"): millimetres(0.1, dew_point_margin=0.4),
        phrase("leaving out the margin above the dew point"): millimetres(dew_point_margin=0),
        phrase("sizing for the heat limit instead of condensation"): millimetres(max_heat_flux=25),
        phrase("giving the size to buy instead of the thickness needed"): 12.7
        * np.ceil(millimetres(dew_point_margin=0.4) / 12.7),
    }
    return Question(
        millimetres(dew_point_margin=0.4),
        "mm",
        slips,
        phrase("Compare each control of the designer with the question."),
    )


def protected_wool() -> Question:
    def millimetres(wool: float) -> float:
        trials = np.arange(0.0, 300.0)
        layers = [ins.Layer(trials / 1000, "calcium silicate"), ins.Layer(wool, "glass wool")]
        result = ins.solve(ins.Pipe.nominal(6), layers, 400, ins.Air(25), emissivity=0.1)
        return float(trials[result.interface_temperatures[-2] <= 230][0])

    slips = {phrase("keeping the designer's starting thickness for the wool"): millimetres(0.025)}
    hint = phrase("Make layer 1 thicker until the note about the service limit disappears.")
    return Question(millimetres(0.05), "mm", slips, hint, margin=1)


QUESTIONS = {"6.1": tropics, "6.2": protected_wool}
