"""Three classroom rules for a first estimate, with a fixed outer coefficient or a known loss."""

import numpy as np

from ..language import phrase, tr
from .arrays import Values, frozen
from .inputs import (
    COEFFICIENT,
    CONDUCTIVITY,
    DIAMETER,
    THICKNESS,
    InputError,
    checked_together,
    expect,
    signed,
)
from .pipes import Pipe


def critical_radius(conductivity: Values, outer_coefficient: Values) -> Values:
    """k/h in metres. Up to this outer radius, more insulation loses more heat.

    That is on a pipe. On a sphere it is twice as much, and a flat surface has none.

    >>> round(critical_radius(0.037, 5), 4)
    0.0074
    """
    k, h = checked_together(
        conductivity=(conductivity, CONDUCTIVITY),
        outer_coefficient=(outer_coefficient, COEFFICIENT),
    )
    return frozen(k / h)


def highest_useful_conductivity(pipe: Pipe, thickness: Values, outer_coefficient: Values) -> Values:
    """The k in W/(m·K) at which a layer loses as much as none: h r₁ r₂ ln(r₂/r₁) / (r₂ − r₁).

    >>> round(highest_useful_conductivity(Pipe(0.02), 0.025, 5), 3)
    0.088
    """
    expect("pipe", pipe, Pipe, phrase("a Pipe"))
    diameter, thickness, h = checked_together(
        outer_diameter=(pipe.outer_diameter, DIAMETER),
        thickness=(thickness, THICKNESS),
        outer_coefficient=(outer_coefficient, COEFFICIENT),
    )
    ratio = np.maximum(2 * thickness / diameter, 1e-300)  # the thin limit is h r₁
    return frozen(h * (diameter / 2 + thickness) * (np.log1p(ratio) / ratio))


def insulation_efficiency(bare: Values, insulated: Values) -> Values:
    """The share of the bare pipe's heat flow that is stopped: (q₀ − q) / q₀.

    >>> insulation_efficiency(bare=2000, insulated=200)
    0.9
    """
    bare, insulated = checked_together(
        bare=(bare, signed("W/m")), insulated=(insulated, signed("W/m"))
    )
    if np.any(bare == 0):
        raise InputError(tr("bare = 0 gives no efficiency. Give the bare pipe's heat flow."))
    return frozen((bare - insulated) / bare)
