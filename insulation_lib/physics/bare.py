"""What a bare pipe is: with no thickness in any layer, it has no jacket either.

`solve` takes the emissivity of whatever is outermost. A function that chooses or checks a thickness
takes the jacket's emissivity, and must not use it for the bare pipe.
"""

from collections.abc import Sequence
from typing import Unpack

import numpy as np

from ..language import phrase
from .arrays import Values, frozen
from .catalogue import as_emissivity
from .inputs import common_shape
from .notes import Doubt
from .pipes import Layer
from .result import Result, solution_of
from .shapes import Body, noun_of
from .solver import Options, checked_layers, solve
from .surroundings import Air, Surroundings

BARE_EMISSIVITY = 0.8  # dull steel


def is_bare(layers: Sequence[Layer]) -> Values:
    return sum(layer.thickness for layer in layers) == 0


def outermost_emissivity(
    layers: Sequence[Layer], emissivity: Values | str | None, bare_emissivity: Values | str
) -> Values | None:
    """The jacket's `emissivity`, or a bare pipe's own. 0 leaves radiation out of both."""
    own = as_emissivity(bare_emissivity, "bare_emissivity")
    if emissivity is None:
        return None
    jacket = as_emissivity(emissivity)
    thicknesses = {f"layers[{i}].thickness": layer.thickness for i, layer in enumerate(layers)}
    common_shape(emissivity=jacket, bare_emissivity=own, **thicknesses)
    return frozen(np.where(is_bare(layers) & (jacket > 0), own, jacket))


def solve_jacketed(
    pipe: Body,
    layers: Sequence[Layer],
    fluid_temperature: Values,
    surroundings: Surroundings,
    *,
    bare_emissivity: Values | str = BARE_EMISSIVITY,
    doubts: Sequence[Doubt] = (),
    **options: Unpack[Options],
) -> Result:
    """`solve`, where `emissivity` is that of a jacket which comes only with the insulation.

    `doubts` are the caller's warnings about the surface. They are added to the result's notes.
    """
    layers, given = checked_layers("layers", layers), options.get("emissivity")
    options["emissivity"] = outermost_emissivity(layers, given, bare_emissivity)
    result = solve(pipe, layers, fluid_temperature, surroundings, **options)
    if not isinstance(surroundings, Air) or options.get("outer_coefficient") is not None:
        return result  # no emissivity is used
    assumed = bare_assumption(pipe, layers, given, bare_emissivity)
    return solution_of(result)._replace(surface_doubts=(assumed, *doubts)).result()


def bare_assumption(
    body: Body,
    layers: Sequence[Layer],
    emissivity: Values | str,
    bare_emissivity: Values | str,
    *,
    as_alternative: bool = False,
) -> Doubt:
    """The cases where the default emissivity of a bare pipe has replaced the one given."""
    jacket = as_emissivity(emissivity)
    used = outermost_emissivity(layers, jacket, bare_emissivity)
    opening = phrase("This design was also compared with a bare {2}.") if as_alternative else ""
    return Doubt(
        np.asarray((used != jacket) & (used == BARE_EMISSIVITY)),
        phrase(
            "With no insulation there is no jacket, so the bare {2} has an emissivity of {0:g} and "
            "not {1:g}. If {1:g} is the {2}'s own, give bare_emissivity={typed[1]}."
        ),
        (used, jacket, noun_of(body)),
        opening=opening,
    )
