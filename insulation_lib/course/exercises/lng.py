"""Exercises of 01_lng_cold_insulation."""

from math import log, pi
from typing import Any

import insulation_lib as ins

from ...language import phrase
from ...workbook.answers import Question

_PIPE = ins.Pipe(0.219075)
_PROPERTIES = ins.AirProperties(0.0266959, 16.42e-6, 0.70656)
_AIR = ins.Air(32.2, 3.13, 0.85, properties=_PROPERTIES)
_STUDY: dict[str, Any] = {"emissivity": 0, "correlation": "zukauskas"}


def heat_per_metre() -> Question:
    result = ins.solve(_PIPE, [ins.Layer(0.143, 0.023)], -196, _AIR, **_STUDY)
    gain = -result.heat_flow
    slips = {
        phrase("using the bare pipe's diameter for the outer surface"): gain
        * 0.219075
        / result.outer_diameter,
        phrase("adding the thickness to the diameter only once"): -result.heat_flux
        * pi
        * (0.219075 + 0.143),
        phrase("using the radius in place of the diameter"): gain / 2,
        phrase("using the heat per square metre as the heat per metre"): -result.heat_flux,
    }
    return Question(gain, "W/m", slips, phrase("What is the outer area of one metre of line?"))


def resistance_by_hand() -> Question:
    inner, outer = 0.219075 / 2, 0.219075 / 2 + 0.08
    answer = outer / 0.033 * log(outer / inner)
    slips = {
        phrase("using the formula for a flat wall"): 0.08 / 0.033,
        phrase("using log₁₀ in place of ln"): answer / log(10),
        phrase("using the diameter in place of the radius"): (0.219075 + 0.08)
        / 0.033
        * log(1 + 0.08 / 0.219075),
        phrase("giving the resistance per metre of pipe"): answer / (2 * pi * outer),
        phrase("multiplying the logarithm by the inner radius"): answer * inner / outer,
    }
    return Question(
        answer, "m²·K/W", slips, phrase("Use the equation of Step 2, with radii in metres.")
    )


def humid_harbour() -> Question:
    def millimetres(humidity: float, **limits: Any) -> float:
        air = ins.Air(32.2, 3.13, humidity, properties=_PROPERTIES)
        return 1000 * ins.required_thickness(_PIPE, 0.023, -196, air, **limits, **_STUDY).thickness

    slips = {
        phrase("leaving out the dew-point limit"): millimetres(0.92, max_heat_flux=25),
        phrase("keeping the humidity at 85 %"): millimetres(0.85, dew_point_margin=0.4),
        phrase("leaving out the margin of 0.4 K"): millimetres(0.92, dew_point_margin=0),
    }
    answer = millimetres(0.92, max_heat_flux=25, dew_point_margin=0.4)
    return Question(
        answer, "mm", slips, phrase("Find the new dew point first, and then check both limits.")
    )


def jacket_in_still_air() -> Question:
    def millimetres(emissivity: float, wind: float = 0, **limits: Any) -> float:
        air = ins.Air(32.2, wind, 0.85)
        limits = limits or {"max_heat_flux": 25, "dew_point_margin": 0}
        sizing = ins.required_thickness(
            _PIPE, "polyurethane", -161.5, air, emissivity=emissivity, **limits
        )
        return 1000 * sizing.thickness

    slips = {
        phrase("leaving out the radiation"): millimetres(0),
        phrase("using the emissivity of a painted jacket"): millimetres(0.9),
        phrase("keeping the wind, or leaving out the dew-point limit"): millimetres(
            0.1, max_heat_flux=25
        ),
    }
    return Question(
        millimetres(0.1),
        "mm",
        slips,
        phrase(
            "Use ins.required_thickness with both limits, and without the correlation argument."
        ),
    )


def boil_off() -> Question:
    def kilograms_a_day(fluid: float) -> float:
        result = ins.solve(_PIPE, [ins.Layer(0.101, 0.015)], fluid, _AIR, **_STUDY)
        return -result.heat_flow * 250 * 86400 / 511e3

    answer = kilograms_a_day(-161.5)
    slips = {
        phrase("giving the result for one metre, not for the whole line"): answer / 250,
        phrase("giving the result for one hour, not for one day"): answer / 24,
        phrase("keeping the fluid at −196 °C"): kilograms_a_day(-196),
        phrase("using the heat per square metre as the heat per metre"): answer / (pi * 0.421075),
    }
    return Question(
        answer,
        "kg",
        slips,
        phrase("Find the heat gained in one day, in joules, and divide it by the latent heat."),
    )


QUESTIONS = {
    "1.1": heat_per_metre,
    "1.2": resistance_by_hand,
    "1.3": boil_off,
    "1.4": humid_harbour,
    "1.5": jacket_in_still_air,
}
