"""Water and steam along a horizontal line, with heat loss, friction and acceleration."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from math import pi
from typing import Unpack

import numpy as np
from chemicals import Tsat_IAPWS
from fluids import friction_factor

from ..language import phrase, tr
from . import water
from .air import ATMOSPHERE
from .arrays import frozen
from .inputs import FRACTION, KELVIN, LENGTH, InputError, Kind, positive, single, typed
from .line_notes import Passage, expect_pipe
from .lines import POINTS
from .marching import Blocked, follow
from .pipes import Layer, Pipe
from .printing import rounded_range, summary
from .solver import Options
from .surroundings import Surroundings

# 1 − M² at which the flow counts as choked. The slopes are infinite at zero, and the length of
# pipe that is left, which varies as the square of this number, is under a thousandth of the bore.
SONIC_MARGIN = 1e-3
_REMEDY = phrase("Lower the flow, or use a wider pipe or a higher pressure.")


@dataclass(frozen=True, eq=False)
class SteamLine:
    """What `steam_line` returns.

    Attributes:
        distance, temperature, pressure, quality: arrays along the line, in m, °C, Pa and as the
            share that is vapour (1 if superheated, 0 if all water).
        heat_lost: W through the wall of the whole line.
        condensate: kg/s more water at the outlet than at the inlet; 0 if there is less.

    >>> from insulation_lib import Air
    >>> line = steam_line(Pipe.nominal(4), [], Air(0), length=100, mass_flow=0.8,
    ...                   inlet_pressure=1e6, outer_coefficient=15)
    >>> line.quality[[0, -1]].round(2).tolist()
    [1.0, 0.94]
    """

    distance: np.ndarray
    temperature: np.ndarray
    pressure: np.ndarray
    quality: np.ndarray
    heat_lost: float
    condensate: float
    notes: tuple[str, ...]

    def __repr__(self) -> str:
        rows = {
            end: tr(
                "{temperature}, {pressure} absolute, quality {quality}",
                temperature=rounded_range(self.temperature[i], "°C"),
                pressure=rounded_range(self.pressure[i] / 1e5, "bar"),
                quality=rounded_range(self.quality[i]),
            )
            for end, i in ((tr("inlet"), 0), (tr("outlet"), -1))
        }
        rows[tr("heat lost")] = rounded_range(self.heat_lost, "W")
        rows[tr("condensate")] = rounded_range(self.condensate, "kg/s")
        title = tr("SteamLine of {length}", length=rounded_range(self.distance[-1], "m"))
        return summary(title, rows, self.notes)


def steam_line(
    pipe: Pipe,
    layers: Sequence[Layer],
    surroundings: Surroundings,
    *,
    length: float,
    mass_flow: float,
    inlet_pressure: float,
    inlet_temperature: float | None = None,
    inlet_quality: float | None = None,
    roughness: float = 45e-6,
    **options: Unpack[Options],
) -> SteamLine:
    """Follow water or steam along one line, by its balances of energy and of momentum.

    They are ṁ d(h + V²/2)/dx = −q′(T) and dp/dx + ρ V dV/dx = −f ρ V² / (2D). A flow that would
    reach the speed of sound, and so choke, is refused. In boiling water that is a few m/s.

    The inlet, at `inlet_pressure` in absolute Pa, is dry saturated steam unless you give
    `inlet_temperature` (superheated steam, or water) or `inlet_quality` (wet steam). Condensate
    travels on with the steam: there are no traps. `roughness` in m is that of commercial steel.

    >>> from insulation_lib import Air
    >>> line = steam_line(Pipe.nominal(4), [Layer(0.05, "rock wool")], Air(20), length=300,
    ...                   mass_flow=0.5, inlet_pressure=1e6, inlet_temperature=250, emissivity=0.1)
    >>> round(line.temperature[-1]), line.condensate
    (225, 0.0)
    """
    expect_pipe("steam_line", pipe)
    length, flow = (
        single("length", length, LENGTH),
        single("mass_flow", mass_flow, positive("kg/s")),
    )
    pressure = single("inlet_pressure", inlet_pressure, water.PRESSURE)
    roughness = single(
        "roughness", roughness, Kind("m", 0, 0.005, phrase("Give metres: steel has 45e-6."))
    )
    enthalpy = _inlet_enthalpy(pressure, inlet_temperature, inlet_quality)
    inlet = water.state(pressure, enthalpy).temperature
    boiling = Tsat_IAPWS(pressure) - KELVIN
    subcooled = inlet_temperature is not None and inlet < boiling
    passage = Passage(pipe, layers, surroundings, options)
    at_inlet = passage.at(inlet)
    if np.ndim(at_inlet.heat_flow):
        raise InputError(tr("steam_line follows one line at a time. Give numbers, not arrays."))
    bore = pipe.bore
    mass_flux = flow / (pi * bore**2 / 4)
    # Heat flow depends on the temperature alone, so one solve serves the whole line.
    ambient = surroundings.temperature
    grid = np.union1d(np.linspace(-15, max(inlet, ambient) + 150, 600), [ambient, inlet])
    heat_flows = passage.at(grid).heat_flow

    # The unknowns y are the pressure, the enthalpy, and the heat lost so far by each kilogram.
    def here(y: np.ndarray) -> water.State:
        return _state(float(y[0]), float(y[1]))

    def slopes(_: float, y: np.ndarray) -> list[float]:
        fluid = here(y)
        f = friction_factor(mass_flux * bore / fluid.viscosity, roughness / bore)
        friction = f * mass_flux**2 / (2 * bore * fluid.density)
        cooling = float(np.interp(fluid.temperature, grid, heat_flows)) / flow
        # The pressure that acceleration takes, G² dv/dx, with dv = (∂v/∂p) dp + (∂v/∂h) dh.
        swelling = -fluid.dv_dp * friction - fluid.dv_dh * cooling
        subsonic = max(abs(_subsonic(fluid, mass_flux)), SONIC_MARGIN)  # a trial may overshoot
        acceleration = mass_flux**2 * swelling / subsonic
        return [-friction - acceleration, -cooling - acceleration / fluid.density, cooling]

    def obstacle(y: np.ndarray) -> str | None:
        fluid = here(y)
        if _subsonic(fluid, mass_flux) < SONIC_MARGIN:
            if subcooled and y[0] < 0.9 * pressure:
                return tr(
                    "friction has used up the pressure. It has fallen from {inlet:.3g} to "
                    "{here:.3g} bar absolute. The water boils at that pressure, and then the flow "
                    "chokes. {remedy}",
                    inlet=pressure / 1e5,
                    here=y[0] / 1e5,
                    remedy=tr(_REMEDY),
                )
            return tr(
                "the flow chokes: it reaches the fluid's speed of sound. {remedy}",
                remedy=tr(_REMEDY),
            )
        if y[0] < water.PRESSURE.low:
            return tr(
                "the pressure falls below 1 kPa, the lowest that is covered. {remedy}",
                remedy=tr(_REMEDY),
            )
        if fluid.temperature < -1e-3:
            return tr("the water freezes. Insulate it, or raise the flow.")
        return None

    distance = np.linspace(0, length, POINTS)
    try:
        path = follow(slopes, obstacle, np.array([pressure, enthalpy, 0]), distance)
    except Blocked as stop:
        raise InputError(
            tr(
                "mass_flow = {flow} cannot pass {length:g} m: after {distance:g} m {cause}",
                flow=typed(flow),
                length=length,
                distance=round(stop.where, 1),
                cause=stop.cause,
            )
        ) from None

    kelvin, quality = np.transpose([water.kelvin_and_quality(*y) for y in path[:2].T.tolist()])
    temperature, quality = kelvin - KELVIN, quality.clip(0, 1)
    span = temperature.min(), temperature.max()
    notes = passage.notes(at_inlet, temperature[-1], tr("At the outlet"), span)
    if pipe.inner_diameter is None:
        notes += (tr("The bore is taken as the outer diameter, so the pressure drop is too low."),)
    if path[0, -1] < ATMOSPHERE:
        notes += (
            tr(
                "The outlet is at {pressure:.4g} bar absolute, which is below atmospheric "
                "pressure. The line delivers this flow only into a vacuum.",
                pressure=path[0, -1] / 1e5,
            ),
        )
    if subcooled and inlet > boiling - 3:
        notes += (
            tr(
                "The inlet is water, just below its boiling point of {boiling:.2f} °C. For "
                "saturated steam, leave inlet_temperature out.",
                boiling=boiling,
            ),
        )
    if quality[0] == 0 and quality.max() > 0:
        notes += (
            tr(
                "The water boils on the way, and up to {percent:.2g} % of it is steam. The "
                "pressure drop is that of a well-mixed fluid, which is only an estimate.",
                percent=100 * quality.max(),
            ),
        )
    return SteamLine(
        frozen(distance),
        frozen(temperature),
        frozen(path[0]),
        frozen(quality),
        float(flow * path[2, -1]),
        float(flow * max(quality[0] - quality[-1], 0)),
        notes,
    )


def _inlet_enthalpy(pressure: float, temperature: float | None, quality: float | None) -> float:
    boiling = Tsat_IAPWS(pressure)
    if temperature is None:
        share = 1.0 if quality is None else single("inlet_quality", quality, FRACTION)
        liquid, vapour = water.liquid(boiling, pressure), water.vapour(boiling, pressure)
        if share == 0:  # just on the water's side: if it cools, it never meets wet steam's limit
            return liquid.enthalpy - 1e-3
        return (1 - share) * liquid.enthalpy + share * vapour.enthalpy
    if quality is not None:
        raise InputError(tr("Give inlet_temperature or inlet_quality, not both."))
    kelvin = single("inlet_temperature", temperature, Kind("°C", 0, 800)) + KELVIN
    if abs(kelvin - boiling) < 0.05:
        raise InputError(
            tr(
                "inlet_temperature = {temperature} is the boiling point at this pressure, so it "
                "could be water or steam. Give inlet_quality instead: 1 for steam, 0 for water.",
                temperature=typed(temperature),
            )
        )
    return (water.vapour if kelvin > boiling else water.liquid)(kelvin, pressure).enthalpy


@lru_cache(maxsize=4)  # the slopes and the obstacles need the same states
def _state(pressure: float, enthalpy: float) -> water.State:
    return water.state(max(pressure, water.PRESSURE.low), enthalpy)


def _subsonic(fluid: water.State, mass_flux: float) -> float:
    """1 − M², where M is the Mach number."""
    return 1 - (mass_flux / fluid.critical_mass_flux) ** 2
