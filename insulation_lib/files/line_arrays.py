"""Rows that differ only in their numbers, as arrays that are solved together."""

from typing import Any

import numpy as np

from ..physics.arrays import Values
from ..physics.bare import solve_jacketed
from ..physics.materials import Material
from ..physics.notes import Doubt
from ..physics.pipes import Layer, Pipe
from ..physics.result import Result
from ..physics.surroundings import Air
from .line_rows import Row


def arrays_of(rows: list[Row]) -> tuple[dict[str, Any], dict[str, Any]]:
    """The rows' inputs and limits, each as one array."""
    inputs: dict[str, Any] = {
        name: one
        if one is None or isinstance(one, Material)
        else np.array([r.inputs[name] for r in rows])
        for name, one in rows[0].inputs.items()
    }
    inputs["pipe"] = Pipe(inputs["diameter"], vertical_height=inputs["height"])
    inputs["air"] = Air(inputs["ambient"], inputs["wind"], inputs["humidity"])
    return inputs, {name: np.array([row.limits[name] for row in rows]) for name in rows[0].limits}


def add_note(rows: list[Row], doubt: Doubt) -> None:
    """Give the note to each row that it concerns."""
    for i in np.flatnonzero(doubt.cases).tolist():
        rows[i].notes.append(doubt.text(i))


def solved_at(inputs: dict[str, Any], thickness: Values) -> Result:
    return solve_jacketed(
        inputs["pipe"],
        [Layer(thickness, inputs["material"])],
        inputs["fluid"],
        inputs["air"],
        emissivity=inputs["emissivity"],
        bare_emissivity=inputs["bare_emissivity"],
    )
