"""The worksheet's answers for one line: by an allowed method, or with one of the usual slips."""

from functools import lru_cache
from math import log, nan, pi

import numpy as np

from ..physics.pipes import Layer, Pipe
from ..physics.solver import solve
from ..physics.surface import STEFAN_BOLTZMANN
from ..physics.surroundings import Air
from ..workbook.answers import KCAL, WATTS_PER_KCAL_H
from .assignments import AMBIENT, BARE_EMISSIVITY, VERTICAL_RUN, AssignedLine, Assignment
from .choices import Choice

CORRELATIONS = ("churchill-chu", "simplified-air")
RADIUS = "diameter for radius"
CELSIUS = "°C in the radiation term"
NO_RADIATION = "radiation left out"
LOG10 = "log₁₀ for ln"
FLAT = "the flat-wall formula"
PER_METRE = "per metre for the whole line"
ONE_YEAR = "the payback period left out"
CUT_BY = "the gain cut by the percentage, not to it"
# Every thickness is tried at once, in steps of 0.4 %. That lets a slip alter the model anywhere.
_THICKNESS = np.geomspace(2e-4, 2, 2400)
_AIR = Air(AMBIENT)


def pipe_of(line: AssignedLine, slip: str = "") -> Pipe:
    diameter = line.outer_diameter * (2 if slip == RADIUS else 1)
    return Pipe(diameter, vertical_height=VERTICAL_RUN if line.vertical else None)


@lru_cache(maxsize=4096)
def bare_heat(line: AssignedLine, correlation: str, slip: str = "") -> float:
    """Watts lost or gained by the whole bare line."""
    emissivity = 0 if slip in (NO_RADIATION, CELSIUS) else BARE_EMISSIVITY
    pipe = pipe_of(line, slip)
    flow = solve(
        pipe, [], line.temperature, _AIR, emissivity=emissivity, correlation=correlation
    ).heat_flow
    if slip == CELSIUS:
        flow += (
            pi
            * pipe.outer_diameter
            * BARE_EMISSIVITY
            * STEFAN_BOLTZMANN
            * (line.temperature**4 - AMBIENT**4)
        )
    return (
        abs(flow)
        * (1 if slip == PER_METRE else line.length)
        / (WATTS_PER_KCAL_H if slip == KCAL else 1)
    )


def bare_cost(problem: Assignment, line: AssignedLine, correlation: str, slip: str = "") -> float:
    return bare_heat(line, correlation, slip) / 1000 * problem.hours * problem.energy_price


@lru_cache(maxsize=256)
def insulated(
    problem: Assignment,
    line: AssignedLine,
    choice: Choice,
    correlation: str,
    slip: str,
) -> dict[str, list[float]]:
    """Each answer about the insulated line, for every reading that is allowed or is that slip.

    k may be the constant or the catalogue's curve. A cold line's bare gain may come from either
    correlation, as in the notes. A flat wall may take either face's area.
    """
    pipe, thickness = pipe_of(line, slip), _THICKNESS
    emissivity = 0 if slip == NO_RADIATION else choice.emissivity
    inner = pipe.outer_diameter / 2
    flat = np.log1p(thickness / inner) / thickness
    factors = (
        [flat * inner, flat * (inner + thickness)]
        if slip == FLAT
        else [log(10) if slip == LOG10 else 1]
    )
    answers: dict[str, list[float]] = {"thickness": [], "critical_radius": [], "surface": []}
    for material in filter(None, [choice.conductivity, choice.curve]):
        for factor in factors:
            layers = [Layer(thickness, material, conductivity_factor=factor)]
            result = solve(
                pipe, layers, line.temperature, _AIR, emissivity=emissivity, correlation=correlation
            )
            if line.temperature < AMBIENT:
                share = (100 - problem.percentage if slip == CUT_BY else problem.percentage) / 100
                for other in CORRELATIONS:
                    passes = -result.heat_flow <= share * bare_heat(line, other, slip) / line.length
                    at = passes.argmax() if passes.any() else None
                    answers["thickness"].append(nan if at is None else 1000 * thickness[at])
                    answers["surface"].append(nan if at is None else result.surface_temperature[at])
                continue
            yearly = result.heat_flow / 1000 * problem.hours * problem.energy_price
            years = 1 if slip == ONE_YEAR else problem.years
            at = (yearly + choice.prices.installed_cost(pipe, thickness) / years).argmin()
            answers["thickness"].append(1000 * thickness[at])
            mean_k = (
                choice.conductivity
                if material is not choice.curve
                else result.conductivities["layer 1"][at]
            )
            answers["critical_radius"].append(1000 * mean_k / result.outer_coefficient[at])
    return answers
