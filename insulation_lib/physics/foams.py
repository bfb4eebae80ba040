"""The conductivity of a foam, in W/(m·K), from its porosity and those of its solid and its gas.

Equations are as collected by Tagliari (2016) from Kaviany's *Principles of Heat Transfer in Porous
Media*. Three places that are damaged in our copy of Tagliari are restored. Porosity ε is the gas's
share of the volume, from 0 to 1, and the solid must conduct at least as well as the gas. Conduction
alone is covered, except by `radiative` and `dispersive`, which give terms to add.
"""

import numpy as np

from ..language import phrase, tr
from .arrays import Values, first, frozen
from .inputs import (
    CONDUCTIVITY,
    FRACTION,
    KELVIN,
    SPEED,
    TEMPERATURE,
    InputError,
    Kind,
    checked,
    checked_together,
    common_shape,
    positive,
    typed,
)
from .surface import STEFAN_BOLTZMANN
from .voxels import Conduction, conduct, random_foam

__all__ = [
    "Conduction",
    "conduct",
    "dispersive",
    "geometric_mean",
    "hadley",
    "hashin_shtrikman",
    "maxwell",
    "miller",
    "parallel",
    "radiative",
    "random_foam",
    "series",
]

_PORE = Kind("m", 0, 0.1, phrase("Give metres: 1 mm is 0.001."))


def series(porosity: Values, solid: Values, gas: Values) -> Values:
    """Layers across the heat flow: the least that any arrangement can conduct.

    >>> round(series(0.5, 1.0, 0.25), 3)
    0.4
    """
    e, solid, gas = _phases(porosity, solid, gas)
    return frozen(1 / (e / gas + (1 - e) / solid))


def parallel(porosity: Values, solid: Values, gas: Values) -> Values:
    """Layers along the heat flow: the most that any arrangement can conduct.

    >>> parallel(0.5, 1.0, 0.25)
    0.625
    """
    e, solid, gas = _phases(porosity, solid, gas)
    return frozen(e * gas + (1 - e) * solid)


def hashin_shtrikman(porosity: Values, solid: Values, gas: Values) -> tuple[Values, Values]:
    """The lower and upper bound for any mixture that is the same in every direction.

    >>> [round(k, 3) for k in hashin_shtrikman(0.5, 1.0, 0.25)]
    [0.5, 0.571]
    """
    e, solid, gas = _phases(porosity, solid, gas)
    ratio = solid / gas
    lower = gas * (1 + 3 * (1 - e) * (ratio - 1) / (3 + e * (ratio - 1)))
    upper = solid * (1 + 3 * e * (1 - ratio) / (1 - e + ratio * (2 + e)))
    return frozen(lower), frozen(upper)


def maxwell(porosity: Values, solid: Values, gas: Values) -> tuple[Values, Values]:
    """Solid spheres far apart in gas, and gas bubbles far apart in solid.

    They are derived for a few spheres, but at every porosity they equal the Hashin–Shtrikman
    bounds.

    >>> [round(k, 3) for k in maxwell(0.5, 1.0, 0.25)]
    [0.5, 0.571]
    """
    e, solid, gas = _phases(porosity, solid, gas)
    ratio = solid / gas
    grains = (2 * e + (3 - 2 * e) * ratio) / (3 - e + e * ratio)
    bubbles = (2 * ratio**2 * (1 - e) + (1 + 2 * e) * ratio) / ((2 + e) * ratio + 1 - e)
    return frozen(gas * grains), frozen(gas * bubbles)


def miller(porosity: Values, solid: Values, gas: Values, shape: Values) -> tuple[Values, Values]:
    """Bounds for cells of one `shape`, filled at random: G = 1/9 for spheres, up to 1/3 for plates.

    >>> [round(k, 3) for k in miller(0.14, 1.15, 0.01203, shape=1 / 3)]
    [0.208, 0.687]
    """
    e, solid, gas = _phases(porosity, solid, gas)
    g = checked(
        "shape", shape, Kind("", 0.111, 0.3334, phrase("Give 1/9 for spheres, 1/3 for plates."))
    )
    common_shape(porosity=e, solid=solid, gas=gas, shape=g)
    ratio = solid / gas
    spread = e * (1 - e) * (ratio - 1) ** 2
    relief = 4 / 3 * spread / (1 + ratio + 3 * (1 - 2 * e) * (ratio - 1) * g)
    lower = solid / (ratio - (1 - e) * (ratio - 1) - relief)
    penalty = spread / (3 * (1 + (1 - e + 3 * (2 * e - 1) * g) * (ratio - 1)))
    return frozen(lower), frozen(gas * (1 + (1 - e) * (ratio - 1) - penalty))


def geometric_mean(porosity: Values, solid: Values, gas: Values) -> Values:
    """kₛ^(1−ε) k_g^ε: an estimate that is good only if the two conductivities are similar.

    >>> geometric_mean(0.5, 1.0, 0.25)
    0.5
    """
    e, solid, gas = _phases(porosity, solid, gas)
    return frozen(solid ** (1 - e) * gas**e)


def hadley(porosity: Values, solid: Values, gas: Values) -> Values:
    """Hadley's weighted Maxwell model, a fit for packed powders. For porosities up to 0.58 only.

    >>> round(hadley(0.14, 1.15, 0.01203), 3)
    0.459
    """
    e, solid, gas = _phases(porosity, solid, gas)
    e = checked(
        "porosity", e, Kind("", 0, 0.58, phrase("Hadley's fit ends there. Use another model."))
    )
    pieces = [-4.898 * e, -0.405 - 3.154 * (e - 0.0827), -1.084 - 6.778 * (e - 0.298)]
    weight = 10 ** np.select([e <= 0.0827, e <= 0.298, True], pieces)
    f, ratio = 0.8 + 0.1 * e, solid / gas
    loose = (e * f + ratio * (1 - e * f)) / (1 - e * (1 - f) + ratio * e * (1 - f))
    return frozen((1 - weight) * gas * loose + weight * maxwell(e, solid, gas)[1])


def radiative(temperature: Values, pore_diameter: Values, exchange_factor: Values) -> Values:
    """Radiation across the pores as a conductivity, 4 F d σ T³, for a sample many pores thick.

    >>> round(radiative(700, pore_diameter=0.001, exchange_factor=1), 3)
    0.209
    """
    celsius, d, factor = checked_together(
        temperature=(temperature, TEMPERATURE),
        pore_diameter=(pore_diameter, _PORE),
        exchange_factor=(exchange_factor, Kind("", 0, 100)),
    )
    return frozen(4 * factor * d * STEFAN_BOLTZMANN * (celsius + KELVIN) ** 3)


def dispersive(
    porosity: Values, pore_diameter: Values, speed: Values, volumetric_heat_capacity: Values
) -> Values:
    """The gas's term when it is blown through open pores: ε k_g Pe 2B/π, with Ergun's B = 1.75.

    Pe = V d / (α (1 − ε)), so k_g cancels and leaves the gas's ρ c_p in J/(m³·K). Porosity < 1.

    >>> round(dispersive(0.14, pore_diameter=0.001, speed=1, volumetric_heat_capacity=950), 3)
    0.172
    """
    e, d, speed, capacity = checked_together(
        porosity=(porosity, FRACTION._replace(high=0.999)),
        pore_diameter=(pore_diameter, _PORE),
        speed=(speed, SPEED),
        volumetric_heat_capacity=(volumetric_heat_capacity, positive("J/(m³·K)")),
    )
    return frozen(e / (1 - e) * speed * d * capacity * 2 * 1.75 / np.pi)


def _phases(porosity: Values, solid: Values, gas: Values) -> list[Values]:
    e, solid, gas = checked_together(
        porosity=(porosity, FRACTION), solid=(solid, CONDUCTIVITY), gas=(gas, CONDUCTIVITY)
    )
    if np.any(swapped := solid < gas):
        raise InputError(
            tr(
                "solid = {solid} conducts less than gas = {gas}. These models need the solid to "
                "conduct more. Are they swapped?",
                solid=typed(first(solid, swapped)),
                gas=typed(first(gas, swapped)),
            )
        )
    return [e, solid, gas]
