"""Exercises of 02_plastic_pipe_condensation."""

from math import log, pi

import insulation_lib as ins

from ...workbook.answers import WATTS_PER_KCAL_H as KCAL
from ...workbook.answers import Question

_PP = ins.Pipe(0.25, 0.2044, 0.18 * KCAL)


def wall_resistance() -> Question:
    answer = log(110 / 90) / (2 * pi * 0.37 * KCAL)
    slips = {
        "kcal/h for watts": answer * KCAL,
        "log₁₀ for ln": answer / log(10),
        "one wall taken off the diameter, not two": log(110 / 100) / (2 * pi * 0.37 * KCAL),
        "the 2π left out": answer * 2 * pi,
    }
    return Question(answer, "m·K/W", slips, "The wall is the outer diameter over the SDR.")


def highest_humidity() -> Question:
    def surface(alpha: float) -> float:
        return ins.solve(_PP, [], 15, ins.Air(30), outer_coefficient=alpha).surface_temperature

    def percent(temperature: float) -> float:
        return 100 * ins.saturation_pressure(temperature) / ins.saturation_pressure(30)

    slips = {
        "α left at the example's 15": percent(surface(15 * KCAL)),
        "kcal/h for watts": percent(surface(7)),
        "a ratio of temperatures for a ratio of pressures": 100 * surface(7 * KCAL) / 30,
        "the fluid's temperature for the surface's": percent(15),
    }
    hint = "At that humidity the dew point equals the surface temperature."
    return Question(percent(surface(7 * KCAL)), "%", slips, hint)


def chilled_water() -> Question:
    def millimetres(pipe: ins.Pipe, alpha: float = 7 * KCAL, k: float = 0.035) -> float:
        sizing = ins.required_thickness(
            pipe, k, 7, ins.Air(30, 0, 0.8), outer_coefficient=alpha, dew_point_margin=0
        )
        return 1000 * sizing.thickness

    pipe = ins.Pipe(0.063, 0.063 * 9 / 11, 0.22)
    slips = {
        "the plastic wall left out": millimetres(ins.Pipe(0.063)),
        "diameter for radius": millimetres(ins.Pipe(0.126, 0.126 * 9 / 11, 0.22)),
        "kcal/h for watts": millimetres(pipe, alpha=7),
    }
    return Question(millimetres(pipe), "mm", slips, "Give the Pipe its bore and its wall.")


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
        "the soil's resistance left out": outlet(ins.Soil(17, 1e9, 1.2)),
        "the inlet's heat flow held all the way": steady,
    }
    return Question(outlet(soil), "°C", slips, "Use ins.along_line with an ins.Soil.", margin=0.1)


QUESTIONS = {
    "2.1": wall_resistance,
    "2.2": highest_humidity,
    "2.3": buried_outlet,
    "2.4": chilled_water,
}
