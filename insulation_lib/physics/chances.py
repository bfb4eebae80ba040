"""The chance that a design misses a limit, found by drawing its inputs at random."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..language import phrase, tr
from .arrays import ReadOnly
from .bare import outermost_emissivity
from .design import Check, Design, checks_of
from .inputs import InputError, Kind, expect, single
from .records import Record
from .solver import solve
from .surroundings import SKY, Air

INPUTS = (
    phrase("conductivity"),
    phrase("emissivity"),
    phrase("ambient temperature"),
    phrase("wind"),
    phrase("humidity"),
)


@dataclass(frozen=True, eq=False)
class Chances(Record):
    """What `chances` returns. The keys of each mapping are the names of the limits.

    Attributes:
        failure: the share of the trials that miss the limit.
        margins: every trial's margin, negative where it misses.
        swings: for each input, the margin when that input is one standard deviation lower, and when
            it is one higher.

    >>> from insulation_lib import Layer, Pipe
    >>> design = Design(Pipe(0.1), [Layer(0.05, 0.04)], 120, Air(20), emissivity=0.9,
    ...                 max_heat_flow=40)
    >>> lower, higher = chances(design).swings["max_heat_flow"]["conductivity"]
    >>> lower > higher
    True
    """

    failure: Mapping[str, float]
    margins: Mapping[str, np.ndarray]
    swings: Mapping[str, Mapping[str, tuple[float, float]]]


def chances(
    design: Design,
    *,
    conductivity: float = 0.1,
    emissivity: float = 0.05,
    temperature: float = 3.0,
    wind_speed: float = 0.5,
    relative_humidity: float = 0.05,
    trials: int = 10_000,
    seed: int = 0,
) -> Chances:
    """The chance that a design misses each of its limits, by Monte Carlo.

    Each argument is a standard deviation about the design's value, and the defaults are
    illustrative. For `conductivity` it is a fraction: the factor on k is log-normal, and the same
    for all layers. The others are normal, in their own units, and limited to possible values. All
    are independent. A `sky_temperature` moves with the air's.

    >>> from insulation_lib import Layer, Pipe
    >>> design = Design(Pipe(0.1), [Layer(0.02, 0.035)], 5, Air(28, 0, 0.8), emissivity=0.9,
    ...                 dew_point_margin=0)
    >>> round(chances(design).failure["dew_point_margin"], 1)
    0.3
    """
    expect("design", design, Design, phrase("a Design"))
    if not design.limits:
        raise InputError(tr("design has no limit to miss. Give it one, such as max_heat_flux."))
    share = Kind("", 0, 0.4, phrase("Give a fraction: 10 % is 0.1."))
    spreads = [
        single("conductivity", conductivity, share),
        single("emissivity", emissivity, share),
        single("temperature", temperature, Kind("K", 0, 20, "", "delta_degC")),
        single("wind_speed", wind_speed, Kind("m/s", 0, 10)),
        single("relative_humidity", relative_humidity, share),
    ]
    count = int(single("trials", trials, Kind("", 100, 1e6)))
    # Each input has a row. The trials come first, and then each input alone at −1 and +1 standard
    # deviation.
    draws = np.hstack(
        [np.random.default_rng(seed).standard_normal((5, count)), -np.eye(5), np.eye(5)]
    )
    checks = _checks_with(design, *(draws * np.array(spreads)[:, None]))
    margins = {name: check.margin[:count] for name, check in checks.items()}
    swings = {
        name: dict(zip(INPUTS, map(tuple, c.margin[count:].reshape(2, 5).T.tolist()), strict=True))
        for name, c in checks.items()
    }
    failure = {name: float((margin < 0).mean()) for name, margin in margins.items()}
    return Chances(ReadOnly(failure), ReadOnly(margins), ReadOnly(swings))


def _checks_with(design: Design, *shifts: np.ndarray) -> dict[str, Check]:
    conductivity, emissivity, temperature, wind, humidity = shifts
    layers = [
        replace(layer, conductivity_factor=layer.conductivity_factor * np.exp(conductivity))
        for layer in design.layers
    ]
    around, options = design.surroundings, design.options
    weather: dict[str, Any] = {"temperature": around.temperature + temperature}
    if isinstance(around, Air):
        weather["wind_speed"] = np.maximum(around.wind_speed + wind, 1e-3)
        if around.sky_temperature is not None:
            sky = around.sky_temperature + temperature
            weather["sky_temperature"] = np.clip(sky, SKY.low, SKY.high)
        if around.relative_humidity is not None:
            weather["relative_humidity"] = np.clip(around.relative_humidity + humidity, 0.01, 1)
    # An emissivity of 0 leaves radiation out, of the trials too.
    outermost = outermost_emissivity(layers, design.emissivity, design.bare_emissivity)
    options["emissivity"] = np.clip(outermost + emissivity, 0, 1) if outermost else outermost
    result = solve(
        design.pipe, layers, design.fluid_temperature, replace(around, **weather), **options
    )
    return checks_of(result, design.limits)
