"""Exercises of 04_steam_line."""

from math import pi

import insulation_lib as ins

from ...language import phrase
from ...workbook.answers import Question


def gas_for_a_valve() -> Question:
    answer = 500 * 8 * 260 * 3600 / (0.3 * 39356e3)
    slips = {
        phrase("leaving out the boiler's efficiency"): answer * 0.3,
        phrase("multiplying by the efficiency instead of dividing by it"): answer * 0.09,
        phrase("using hours in place of seconds"): answer / 3600,
        phrase("assuming that the boiler never stops"): answer * 8760 / 2080,
    }
    return Question(
        answer,
        "m³",
        slips,
        phrase("Divide the heat lost in a year by the heat that one cubic metre gives the steam."),
    )


def worth_today() -> Question:
    slips = {
        phrase("adding the bills without converting them to present values"): 2000 * 10.0,
        phrase("leaving out the rise in the energy price"): ins.present_value(2000, 0.12, 10),
        phrase("adding the price rise to the interest rate"): ins.present_value(2000, 0.16, 10),
    }
    answer = ins.present_value(2000, 0.12, 10, 0.04)
    return Question(answer, "R$", slips, phrase("Find the net rate j first."), tolerance=0.005)


def condensate() -> Question:
    latent = ins.saturated_steam(temperature=180).latent_heat
    answer = 4828 / latent * 3600
    slips = {
        phrase("giving the result for one second, not for one hour"): answer / 3600,
        phrase("using the loss of the bare line"): 86180 / latent * 3600,
        phrase("using the latent heat at 100 °C"): answer
        * latent
        / ins.saturated_steam(temperature=100).latent_heat,
    }
    return Question(answer, "kg/h", slips, phrase("Divide the loss by the latent heat."))


def real_pipe() -> Question:
    def total(diameter: float, efficiency: float, years: float = 5) -> float:
        terms = ins.Economics(
            energy_price=ins.energy_price(0.75165, 39356e3, efficiency),
            hours=2080,
            years=years,
            interest=0.15,
            escalation=0.05,
            maintenance=0.02,
        )
        costs = ins.life_cycle_cost(
            ins.Pipe(diameter),
            ins.Material("glass wool", [0, 200], [0.03042, 0.03042 + 200 * 6.82e-5]),
            180,
            ins.Air(0),
            thickness=0.0508,
            prices=ins.Prices(listed={0.0508: 25.71}, per_area=40),
            economics=terms,
            outer_coefficient=15,
        )
        return 100 * costs.total

    slips = {
        phrase("using the nominal size as the outer diameter"): total(0.1016, 0.85),
        phrase("keeping the study's boiler efficiency"): total(0.1143, 0.3),
        phrase("giving the result for one metre, not for the whole line"): total(0.1143, 0.85)
        / 100,
    }
    return Question(
        total(0.1143, 0.85), "R$", slips, phrase("Follow Steps 2 to 6, or use ins.life_cycle_cost.")
    )


def sheet_area() -> Question:
    def area(diameter: float, lap: float = 0.05) -> float:
        return 40 * (pi * diameter + lap) * (1 + lap)

    slips = {
        phrase("leaving out the overlaps"): area(0.2143, 0),
        phrase("adding the thickness to the diameter only once"): area(0.1643),
        phrase("using the nominal size as the outer diameter"): area(0.2016),
    }
    return Question(
        area(0.2143),
        "m²",
        slips,
        phrase("Each sheet overlaps in two directions: around the pipe and along it."),
    )


QUESTIONS = {
    "4.1": gas_for_a_valve,
    "4.2": worth_today,
    "4.3": condensate,
    "4.4": sheet_area,
    "4.5": real_pipe,
}
