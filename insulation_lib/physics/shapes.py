"""What can be insulated besides a pipe, and the faces that each shape has."""

from dataclasses import KW_ONLY, dataclass
from math import pi

import numpy as np

from ..language import phrase, tr
from .arrays import Values, first
from .catalogue import as_material
from .geometry import Ball, Cylinder, Geometry, Plane
from .inputs import (
    AMBIENT,
    CONDUCTIVITY,
    THICKNESS,
    InputError,
    Kind,
    check_fields,
    common_shape,
    expect,
    look_up,
    typed,
)
from .materials import Material
from .pipes import Pipe
from .records import Record

SIZE = Kind("m", 1e-4, 1000, phrase("Give metres: 3000 mm is 3."))
ONLY_FACE = phrase("surface")
_FACINGS = {name: name for name in ("side", "up", "down")}


@dataclass(frozen=True, eq=False, kw_only=True)
class _Walled(Record):
    wall: Material | Values | None = None
    wall_thickness: Values | None = None

    def _check(self, **kinds: Kind) -> None:
        check_fields(self, wall_thickness=THICKNESS, **kinds)
        if (self.wall is None) != (self.wall_thickness is None):
            raise InputError(
                tr("Only one of wall and wall_thickness is given. Give both, or neither.")
            )
        if self.wall is not None:
            object.__setattr__(self, "wall", as_material("wall", self.wall))
        common_shape(**vars(self))
        diameter = vars(self).get("outer_diameter", np.inf)
        if self.wall_thickness is not None and np.any(solid := 2 * self.wall_thickness >= diameter):
            raise InputError(
                tr(
                    "wall_thickness = {wall_thickness} leaves no room inside outer_diameter = "
                    "{diameter}. Give both in metres.",
                    wall_thickness=typed(first(self.wall_thickness, solid)),
                    diameter=typed(first(diameter, solid)),
                )
            )


@dataclass(frozen=True, eq=False)
class Flat(_Walled):
    """A flat surface of `length` by `width` metres, with the fluid behind it.

    Its outside is `facing` "side" (a wall, whose length is its height), "up" (a roof) or "down".
    `wall` and `wall_thickness` give what lies under the layers, if its resistance matters.

    >>> from insulation_lib import Air, Layer, solve
    >>> roof = Flat(facing="up", length=3, width=3)
    >>> result = solve(roof, [Layer(0.09, 0.04)], 120, Air(20), outer_coefficient=4)
    >>> round(result.heat_flux), round(result.heat_rate)
    (40, 360)
    """

    facing: str
    length: Values
    width: Values

    def __post_init__(self) -> None:
        object.__setattr__(self, "facing", look_up("facing", self.facing, _FACINGS))
        self._check(length=SIZE, width=SIZE)


@dataclass(frozen=True, eq=False)
class Sphere(_Walled):
    """A sphere of `outer_diameter` metres under the layers. Its wall is given as for a `Flat`.

    >>> from insulation_lib import Air, Layer, solve
    >>> result = solve(Sphere(0.5), [Layer(0.025, 0.0017)], -196, Air(27), outer_coefficient=20)
    >>> round(result.heat_rate, 1)
    -13.1
    """

    outer_diameter: Values

    def __post_init__(self) -> None:
        self._check(outer_diameter=SIZE)


@dataclass(frozen=True, eq=False)
class Tank(_Walled):
    """A full, upright cylinder with flat ends, in metres under the layers.

    Its side, top and bottom have the same layers, and the same wall, given as for a `Flat`. The
    bottom is in the air, as on legs. With `ground_conductivity` in W/(m·K), it stands on ground
    that far away is at `ground_temperature` °C, or else at the air's temperature.

    >>> from insulation_lib import Air, Layer, solve
    >>> result = solve(Tank(3, 6), [Layer(0.05, 0.04)], 180, Air(25), emissivity=0.1)
    >>> {name: round(face.surface_temperature) for name, face in result.faces.items()}
    {'side': 48, 'top': 45, 'bottom': 62}
    """

    outer_diameter: Values
    height: Values
    _: KW_ONLY
    ground_conductivity: Values | None = None
    ground_temperature: Values | None = None

    def __post_init__(self) -> None:
        self._check(
            outer_diameter=SIZE,
            height=SIZE,
            ground_conductivity=CONDUCTIVITY,
            ground_temperature=AMBIENT,
        )
        if self.ground_conductivity is None and self.ground_temperature is not None:
            raise InputError(
                tr(
                    "ground_temperature is given without ground_conductivity. For a tank that "
                    "stands on the ground, give that too."
                )
            )


Body = Pipe | Flat | Sphere | Tank


def expect_body(body: object) -> None:
    example = phrase("a Pipe, such as Pipe(outer_diameter=0.1143), or a Flat, a Sphere or a Tank")
    expect("pipe", body, (Pipe, Flat, Sphere, Tank), example)


def only_for_pipes(what: str, body: Body, advice: str) -> InputError:
    kind = type(body).__name__
    return InputError(
        tr(
            "{what} is for pipes, and has no meaning for a {kind}. {advice}",
            what=what,
            kind=kind,
            advice=tr(advice),
        )
    )


def noun_of(body: Body) -> str:
    """What to call it in a sentence, in English."""
    if isinstance(body, Pipe):
        return phrase("pipe")
    if isinstance(body, Flat):
        return phrase("surface")
    return phrase("tank") if isinstance(body, Tank) else phrase("sphere")


def wall_thickness_of(body: Body) -> Values:
    """Zero where the wall is neglected."""
    if body.wall is None:
        return 0.0
    return (body.outer_diameter - body.bore) / 2 if isinstance(body, Pipe) else body.wall_thickness


def faces_of(body: Body) -> dict[str, Geometry]:
    """Each part that has a surface temperature of its own, by name."""
    if isinstance(body, Pipe):
        inside = body.outer_diameter if body.wall is None else body.bore
        return {ONLY_FACE: Cylinder(inside / 2, height=body.vertical_height)}
    if isinstance(body, Flat):
        area, perimeter = body.length * body.width, 2 * (body.length + body.width)
        length = body.length if body.facing == "side" else area / perimeter
        return {ONLY_FACE: Plane(body.facing, area, length)}
    diameter = body.outer_diameter
    start = diameter / 2 - wall_thickness_of(body)
    if isinstance(body, Sphere):
        return {ONLY_FACE: Ball(start)}
    end = pi * diameter**2 / 4
    return {
        phrase("side"): Cylinder(start, length=body.height, height=body.height),
        phrase("top"): Plane("up", end, diameter / 4),
        phrase("bottom"): Plane("down", end, diameter / 4),
    }
