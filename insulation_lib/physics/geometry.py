"""All that the heat balance needs to know of a shape: areas, shape factors and convection.

A `position` is a radius. On a plane it is the distance from the innermost face. The first shell
begins at `start`. A shell's resistance is its shape factor divided by its conductivity. (Textbooks
give the name shape factor to the inverse, S in q = S k ΔT.)

`sun_share` is the area that a beam falls on, divided by the whole area. `sky_share` is the part of
the surface's view that is sky; the rest is ground and buildings.
"""

from math import pi
from typing import NamedTuple

import numpy as np

from . import convection
from .arrays import Numbers
from .surface import Outside


class Cylinder(NamedTuple):
    """One metre of pipe, or the side of a tank. It is vertical if it has a `height`."""

    start: Numbers
    length: Numbers = 1.0
    height: Numbers | None = None
    sun_share: float = 1 / pi
    sky_share: float = 0.5

    def area(self, position: Numbers) -> Numbers:
        return 2 * pi * self.length * position

    def volume(self, position: Numbers, thickness: Numbers) -> Numbers:
        return pi * self.length * thickness * (2 * position + thickness)

    def shape_factor(self, position: Numbers, thickness: Numbers) -> Numbers:
        return np.log1p(thickness / position) / (2 * pi * self.length)

    def convection(self, outside: Outside, position: Numbers, excess: Numbers) -> Numbers:
        correlation = convection.CORRELATIONS[str(outside.correlation)]
        return correlation(outside, 2 * position, self.height, excess)


class Plane(NamedTuple):
    """A flat surface of `size` m². The air flows over it for `length` metres."""

    facing: str
    size: Numbers
    length: Numbers
    start: float = 0.0

    @property
    def sun_share(self) -> float:
        return 0.0 if self.facing == "down" else 1.0

    @property
    def sky_share(self) -> float:
        return {"up": 1.0, "side": 0.5, "down": 0.0}[self.facing]

    def area(self, position: Numbers) -> Numbers:
        return self.size

    def volume(self, position: Numbers, thickness: Numbers) -> Numbers:
        return self.size * thickness

    def shape_factor(self, position: Numbers, thickness: Numbers) -> Numbers:
        return thickness / self.size

    def convection(self, outside: Outside, position: Numbers, excess: Numbers) -> Numbers:
        return convection.plate(outside, self.length, self.facing, excess)


class Ball(NamedTuple):
    """A whole sphere."""

    start: Numbers
    sun_share: float = 0.25
    sky_share: float = 0.5

    def area(self, position: Numbers) -> Numbers:
        return 4 * pi * position**2

    def volume(self, position: Numbers, thickness: Numbers) -> Numbers:
        return 4 * pi * thickness * (position * (position + thickness) + thickness**2 / 3)

    def shape_factor(self, position: Numbers, thickness: Numbers) -> Numbers:
        return thickness / (4 * pi * position * (position + thickness))

    def convection(self, outside: Outside, position: Numbers, excess: Numbers) -> Numbers:
        return convection.sphere(outside, 2 * position, excess)


Geometry = Cylinder | Plane | Ball
