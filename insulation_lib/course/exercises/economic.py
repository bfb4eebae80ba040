"""Exercises of 03_economic_thickness."""

from math import log, pi
from typing import Any

import insulation_lib as ins

from ...language import phrase
from ...physics.surface import STEFAN_BOLTZMANN
from ...workbook.answers import Question

_NOTES: dict[str, Any] = {"emissivity": 0, "correlation": "churchill-chu"}


def price_of_heat() -> Question:
    answer = ins.energy_price(4.0, 36e6, 0.85)
    slips = {
        phrase("leaving out the boiler's efficiency"): answer * 0.85,
        phrase("multiplying by the efficiency instead of dividing by it"): answer * 0.85**2,
        phrase("giving the price of one MJ instead of one kWh"): answer / 3.6,
    }
    return Question(
        answer, "R$/kWh", slips, phrase("How many kWh reach the steam from one cubic metre?")
    )


def one_pass() -> Question:
    def surface(conduction: float, radius: float) -> float:
        return (conduction * 132.9 + 5 * radius * 20) / (conduction + 5 * radius)

    r3, r4 = 0.01905 / 2, 0.01905 / 2 + 0.013
    conduction = 0.037 / log(r4 / r3)
    slips = {
        phrase("using log₁₀ instead of ln"): surface(conduction * log(10), r4),
        phrase("using the diameter instead of the radius"): surface(conduction, 2 * r4),
        phrase("using the formula for a flat wall"): surface(0.037 * r4 / 0.013, r4),
        phrase("using the pipe's radius instead of the insulation's"): surface(conduction, r3),
    }
    hint = phrase("Solve the heat balance of Step 2 for the surface temperature.")
    return Question(surface(conduction, r4), "°C", slips, hint)


def rusty_pipe() -> Question:
    area = pi * 0.01905 * 30
    convected = 1.32 * (112.9 / 0.01905) ** 0.25 * area * 112.9
    radiant = 0.6 * STEFAN_BOLTZMANN * area
    answer = convected + radiant * (406.05**4 - 293.15**4)
    slips = {
        phrase("leaving out radiation"): convected,
        phrase("using °C in the radiation term"): convected + radiant * (132.9**4 - 20**4),
        phrase("giving the loss of one metre instead of the whole line"): answer / 30,
        phrase("using the diameter as the radius"): answer * 2,
    }
    hint = phrase("Add the loss by convection to the loss by radiation.")
    return Question(answer, "W", slips, hint, tolerance=0.005)


def five_years() -> Question:
    def millimetres(diameter: float = 0.0267, years: float = 5, interest: float = 0.12) -> float:
        best = ins.economic_thickness(
            ins.Pipe(diameter),
            0.037,
            132.9,
            ins.Air(20),
            prices=ins.Prices(per_thickness=462.4, per_area=34, lap=pi * 0.013),
            economics=ins.Economics(energy_price=0.19, hours=8000, years=years, interest=interest),
            **_NOTES,
        )
        return 1000 * best.thickness

    slips = {
        phrase("leaving out the interest"): millimetres(interest=0),
        phrase("using the nominal size as the outer diameter"): millimetres(diameter=0.01905),
        phrase("using one year instead of five"): millimetres(years=1),
    }
    hint = phrase(
        "Add the cost of the insulation to the present value of all the yearly heat bills."
    )
    return Question(millimetres(), "mm", slips, hint, tolerance=0.02)


def no_frost() -> Question:
    def millimetres(emissivity: float, **limit: Any) -> float:
        air, pipe = ins.Air(20, 0, 0.7), ins.Pipe(0.1778)
        sizing = ins.required_thickness(pipe, 0.035, -130, air, emissivity=emissivity, **limit)
        return 1000 * sizing.thickness

    slips = {
        phrase("leaving out radiation"): millimetres(0, dew_point_margin=0),
        phrase("sizing for the limit on heat gain"): millimetres(0.9, max_heat_flow=77.1),
        phrase("sizing for a surface at 0 °C, which is still wet"): millimetres(
            0.9, dew_point_margin=-ins.dew_point(20, 0.7)
        ),
    }
    hint = phrase("The thinnest dry layer has its surface at the dew point.")
    return Question(millimetres(0.9, dew_point_margin=0), "mm", slips, hint)


QUESTIONS = {
    "3.1": price_of_heat,
    "3.2": one_pass,
    "3.3": rusty_pipe,
    "3.4": five_years,
    "3.5": no_frost,
}
