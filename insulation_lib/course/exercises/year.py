"""Exercises of 11_a_cold_line_through_a_year."""

from math import log, pi

import numpy as np

import insulation_lib as ins

from ...files import load_table
from ...language import phrase
from ...workbook.answers import WATTS_PER_KCAL_H as KCAL
from ...workbook.answers import Question

_CHILLED = ins.Pipe(0.25, 0.2044, 0.18 * KCAL)


def night_sky() -> Question:
    def emissivity(dew_point: float) -> float:
        return 0.787 + 0.764 * log((dew_point + 273.15) / 273)

    slips = {
        phrase("using the air's temperature in °C instead of kelvin"): emissivity(18) ** 0.25 * 22,
        phrase("leaving out the fourth root"): emissivity(18) * 295.15 - 273.15,
        phrase("using the air's temperature as the dew point"): emissivity(22) ** 0.25 * 295.15
        - 273.15,
        phrase("using the dew point as the air's temperature"): emissivity(18) ** 0.25 * 291.15
        - 273.15,
    }
    answer = emissivity(18) ** 0.25 * 295.15 - 273.15
    return Question(
        answer, "°C", slips, phrase("Work in kelvin, and convert at the end."), margin=0.2
    )


def water_in_a_year() -> Question:
    def grams(drive: float, ratio: float = 49 / 30) -> float:
        return 1000 * 2 * pi * 2e-10 / 7000 * drive / log(ratio) * 8760 * 3600

    air, pipe = ins.saturation_pressure(25), ins.saturation_pressure(7)
    answer = grams(0.6 * air - pipe)
    slips = {
        phrase("taking the air as saturated instead of at 60 %"): grams(air - pipe),
        phrase("applying the 60 % at the pipe too"): grams(0.6 * (air - pipe)),
        phrase("leaving out the vapour pressure at the pipe"): grams(0.6 * air),
        phrase("using the diameter instead of the radius"): grams(0.6 * air - pipe, 79 / 60),
        phrase("using log₁₀ instead of ln"): answer * log(10),
        phrase("counting the year in hours instead of seconds"): answer / 3600,
    }
    return Question(
        answer, "g", slips, phrase("The vapour is saturated at the pipe, and not in the air.")
    )


def colder_water() -> Question:
    year = load_table("weather/miami")
    t, humidity, wind, cloud, sun = year.to_numpy().T
    roofed, sky = ins.Air(t, wind / 2, humidity), ins.sky_temperature(t, humidity, cloud)

    def hours(air: ins.Air = roofed, water: float = 7, emissivity: float = 0.9) -> float:
        foam = [ins.Layer(0.019, 0.035)]
        result = ins.solve(_CHILLED, foam, water, air, emissivity=emissivity, solar_absorptance=0.3)
        return float(np.sum(result.surface_temperature < result.dew_point))

    open_sky = ins.Air(t, wind / 2, humidity, sky_temperature=sky, solar_irradiance=sun)
    slips = {
        phrase("keeping the water at 15 °C"): hours(water=15),
        phrase("using the open sky instead of the roof"): hours(open_sky),
        phrase("using all of the station's wind"): hours(ins.Air(t, wind, humidity)),
        phrase("using a bright jacket instead of a dull one"): hours(emissivity=0.1),
    }
    return Question(
        hours(), "h", slips, phrase("Add the two kinds of hour that wet_hours returns.")
    )


def open_share() -> Question:
    t, humidity, wind = load_table("weather/miami").to_numpy().T[:3]
    vapour = np.mean(humidity * ins.saturation_pressure(t))
    air = ins.Air(t.mean(), wind.mean() / 2, vapour / ins.saturation_pressure(t.mean()))
    wool = [ins.Layer(0.025, "rock wool")]
    found = ins.vapour_diffusion(_CHILLED, wool, 15, air, retarder=[175, 0], emissivity=0.9)
    sealed, bare = found.yearly
    allowed = 0.01 * 1000 * pi * (0.15**2 - 0.125**2)  # kg/m

    def percent(years: float) -> float:
        return 100 * (allowed / years - sealed) / (bare - sealed)

    slips = {
        phrase("using one year instead of ten"): percent(1),
        phrase("leaving out the vapour that crosses the undamaged retarder"): 100
        * allowed
        / 10
        / bare,
    }
    hint = phrase(
        "Find the water with perfect joints and with no retarder, and interpolate linearly."
    )
    return Question(percent(10), "%", slips, hint, tolerance=0.03)


QUESTIONS = {"11.1": night_sky, "11.2": water_in_a_year, "11.3": colder_water, "11.4": open_share}
