"""Exercises of 02_plastic_pipe_condensation."""

from math import log, pi

import insulation_lib as ins

from ...language import phrase
from ...workbook.answers import WATTS_PER_KCAL_H as KCAL
from ...workbook.answers import Question

_PP = ins.Pipe(0.25, 0.2044, 0.18 * KCAL)


def wall_resistance() -> Question:
    answer = log(110 / 90) / (2 * pi * 0.37 * KCAL)
    slips = {
        phrase("using a value in kcal/h as if it were in watts"): answer * KCAL,
        phrase("using log₁₀ in place of ln"): answer / log(10),
        phrase("subtracting the wall from the diameter only once"): log(110 / 100)
        / (2 * pi * 0.37 * KCAL),
        phrase("leaving out the factor 2π"): answer * 2 * pi,
    }
    return Question(
        answer,
        "m·K/W",
        slips,
        phrase("The wall thickness is the outer diameter divided by the SDR."),
    )


def highest_humidity() -> Question:
    def surface(alpha: float) -> float:
        return ins.solve(_PP, [], 15, ins.Air(30), outer_coefficient=alpha).surface_temperature

    def percent(temperature: float) -> float:
        return 100 * ins.saturation_pressure(temperature) / ins.saturation_pressure(30)

    slips = {
        phrase("keeping the example's α of 15"): percent(surface(15 * KCAL)),
        phrase("using a value in kcal/h as if it were in watts"): percent(surface(7)),
        phrase("dividing the temperatures in place of the saturation pressures"): 100
        * surface(7 * KCAL)
        / 30,
        phrase("using the fluid's temperature as the surface temperature"): percent(15),
    }
    hint = phrase("At that humidity the dew point equals the surface temperature.")
    return Question(percent(surface(7 * KCAL)), "%", slips, hint)


def chilled_water() -> Question:
    def millimetres(pipe: ins.Pipe, alpha: float = 7 * KCAL, k: float = 0.035) -> float:
        sizing = ins.required_thickness(
            pipe, k, 7, ins.Air(30, 0, 0.8), outer_coefficient=alpha, dew_point_margin=0
        )
        return 1000 * sizing.thickness

    pipe = ins.Pipe(0.063, 0.063 * 9 / 11, 0.22)
    slips = {
        phrase("leaving out the plastic wall"): millimetres(ins.Pipe(0.063)),
        phrase("using the diameter in place of the radius"): millimetres(
            ins.Pipe(0.126, 0.126 * 9 / 11, 0.22)
        ),
        phrase("using a value in kcal/h as if it were in watts"): millimetres(pipe, alpha=7),
    }
    return Question(
        millimetres(pipe),
        "mm",
        slips,
        phrase("Use the rule of Step 5, and include the resistance of the pipe's wall."),
    )


def buried_outlet() -> Question:
    pipe, flow = ins.Pipe(0.45, 0.399, 0.37 * KCAL), 785 * 0.32 * pi * 0.399**2 / 4
    capacity, soil = 0.57 * 4186.8, ins.Soil(17, 1.5, 1.2)

    def outlet(soil: ins.Soil) -> float:
        line = ins.along_line(
            pipe, [], 0, soil, length=8000, mass_flow=flow, heat_capacity=capacity
        )
        return line.outlet_temperature

    steady = -ins.solve(pipe, [], 0, soil).heat_flow * 8000 / (flow * capacity)
    slips = {
        phrase("leaving out the soil's resistance"): outlet(ins.Soil(17, 1e9, 1.2)),
        phrase("using the inlet's heat flow along the whole line"): steady,
    }
    return Question(
        outlet(soil),
        "°C",
        slips,
        phrase("Add the resistances of the wall and the soil, and use the exponential equation."),
        margin=0.1,
    )


QUESTIONS = {
    "2.1": wall_resistance,
    "2.2": highest_humidity,
    "2.3": buried_outlet,
    "2.4": chilled_water,
}
