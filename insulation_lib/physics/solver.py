"""`solve`: from the caller's records to a checked problem, and on to its result."""

from collections.abc import Sequence
from math import pi
from typing import Any, TypedDict

import numpy as np

from ..language import phrase, tr
from .arrays import Values, first, in_blocks
from .balance import Balance, Problem, Shell, Solved
from .catalogue import as_emissivity
from .convection import CORRELATIONS
from .geometry import Geometry
from .inputs import (
    COEFFICIENT,
    FRACTION,
    TEMPERATURE,
    InputError,
    checked,
    common_shape,
    expect,
    look_up,
    typed,
)
from .materials import Material
from .notes import jacket_on_nothing
from .pipes import Layer, Pipe
from .result import Result, Solution
from .shapes import Body, Tank, expect_body, faces_of, only_for_pipes, wall_thickness_of
from .surface import HOLDING, Outside
from .surroundings import Air, Soil, Surface, Surroundings

_CORRELATION_NAMES = {name: name for name in CORRELATIONS}


class Options(TypedDict, total=False):
    """The optional arguments of `solve`, for the functions that pass them on."""

    emissivity: Values | str | None
    inner_coefficient: Values | None
    outer_coefficient: Values | None
    correlation: str | None
    solar_absorptance: Values | None


def solve(
    pipe: Body,
    layers: Sequence[Layer],
    fluid_temperature: Values,
    surroundings: Surroundings,
    *,
    emissivity: Values | str | None = None,
    inner_coefficient: Values | None = None,
    outer_coefficient: Values | None = None,
    correlation: str | None = None,
    solar_absorptance: Values | None = None,
) -> Result:
    """Steady heat flow and temperatures through `layers`, innermost first ([] if bare).

    Args:
        pipe: a Pipe, or a Flat, a Sphere or a Tank.
        fluid_temperature: °C.
        surroundings: Air, Soil, or a Surface whose temperature is known.
        emissivity: of whatever is outermost, jacket or bare pipe: a number or a jacket's name.
            0 leaves radiation out. Needed only in air, without `outer_coefficient`.
        inner_coefficient: W/(m²·K) between fluid and bore. Left out, that film has no resistance.
        outer_coefficient: a fixed W/(m²·K), convection and radiation together.
        correlation: "astm-c680" (the default) or, for a pipe, "churchill-chu", "zukauskas" or
            "simplified-air".
        solar_absorptance: the share of sunlight that the surface absorbs. Needed in the sun.

    >>> wool = [Layer(thickness=0.05, material="rock wool")]
    >>> result = solve(Pipe.nominal("4"), wool, 180, Air(temperature=25), emissivity=0.1)
    >>> round(result.heat_flow), round(result.surface_temperature)
    (59, 44)
    """
    problems, shape = pose(
        pipe,
        layers,
        fluid_temperature,
        surroundings,
        emissivity=emissivity,
        inner_coefficient=inner_coefficient,
        outer_coefficient=outer_coefficient,
        correlation=correlation,
        solar_absorptance=solar_absorptance,
    )
    faces = {name: _solved(problem, shape) for name, problem in problems.items()}
    about_surface = None
    if isinstance(emissivity, str) and not layers:
        about_surface = (jacket_on_nothing(pipe, next(iter(problems.values()))),)
    return Solution(pipe, faces, surroundings, shape, about_surface).result()


def _solved(problem: Problem, shape: tuple[int, ...]) -> Solved:
    if problem.outside.held and np.any(
        problem.film_resistance + sum(shell.thickness for shell in problem.shells) == 0
    ):
        raise InputError(
            tr(
                "There is nothing between the fluid and the Surface, so the two cannot differ in "
                "temperature. Give a layer with some thickness, a wall or an inner_coefficient."
            )
        )
    excess = in_blocks(lambda block: Balance(block).surface_excess(), problem, shape)
    return Solved.at(Balance(problem), excess)


def pose(
    pipe: Body,
    layers: Sequence[Layer],
    fluid_temperature: Values,
    surroundings: Surroundings,
    *,
    emissivity: Values | str | None = None,
    inner_coefficient: Values | None = None,
    outer_coefficient: Values | None = None,
    correlation: str | None = None,
    solar_absorptance: Values | None = None,
) -> tuple[dict[str, Problem], tuple[int, ...]]:
    """Check the arguments of `solve`. Return each face's problem, and the shape of the answer."""
    expect_body(pipe)
    example = phrase("Air(temperature=25), a Soil or a Surface")
    expect("surroundings", surroundings, (Air, Soil, Surface), example)
    layers = checked_layers("layers", layers)
    numbers: dict[str, Any] = {
        "fluid_temperature": checked("fluid_temperature", fluid_temperature, TEMPERATURE),
        "emissivity": None if emissivity is None else as_emissivity(emissivity),
    }
    for name, value, kind in (
        ("inner_coefficient", inner_coefficient, COEFFICIENT),
        ("outer_coefficient", outer_coefficient, COEFFICIENT),
        ("solar_absorptance", solar_absorptance, FRACTION),
    ):
        numbers[name] = None if value is None else checked(name, value, kind)
    records: dict[str, object] = {"pipe": pipe, "surroundings": surroundings}
    records |= {f"layers[{i}]": layer for i, layer in enumerate(layers)}
    if isinstance(surroundings, Air) and surroundings.properties:
        records["properties"] = surroundings.properties
    fields = {f"{name}.{k}": v for name, item in records.items() for k, v in vars(item).items()}
    shape = common_shape(**numbers, **fields)

    inner = numbers["inner_coefficient"]
    shells = [
        _shell(f"layer {number}", layer.thickness, layer.material, layer.conductivity_factor)
        for number, layer in enumerate(layers, start=1)
    ]
    if pipe.wall is not None:
        shells.insert(0, _shell(phrase("wall"), wall_thickness_of(pipe), pipe.wall, 1.0))
    problems = {}
    for name, geometry in faces_of(pipe).items():
        if name == "bottom" and isinstance(pipe, Tank) and pipe.ground_conductivity is not None:
            outside = _on_ground(pipe, surroundings)
        elif isinstance(surroundings, Air):
            outside = _in_air(pipe, geometry, surroundings, correlation, numbers)
        elif isinstance(surroundings, Soil):
            outside = _in_soil(pipe, layers, surroundings, correlation, numbers)
        else:
            outside = _at_surface(surroundings, correlation, numbers)
        # A pipe may have a bore although its wall is neglected.
        wetted = pipe.bore / 2 if isinstance(pipe, Pipe) else geometry.start
        film = 0.0 if inner is None else 1 / (geometry.area(wetted) * inner)
        fluid = numbers["fluid_temperature"]
        problems[name] = Problem(fluid, film, geometry, tuple(shells), outside)
    return problems, shape


def checked_layers(name: str, layers: Any) -> list[Layer]:
    example = phrase('a list such as [Layer(0.05, "rock wool")], or [] for a bare pipe')
    expect(name, layers, (list, tuple), example)
    for index, layer in enumerate(layers):
        expect(
            f"{name}[{index}]", layer, Layer, phrase('a Layer, such as Layer(0.05, "rock wool")')
        )
    return list(layers)


def _shell(name: str, thickness: Values, material: Material | Values, factor: Values) -> Shell:
    if isinstance(material, Material):
        return Shell(name, thickness, material, factor)
    return Shell(name, thickness, None, material * factor)


def _leave_out(where: str, **arguments: Any) -> None:
    for name, value in arguments.items():
        if value is not None:
            raise InputError(
                tr(
                    "{name} = {value!r} has no meaning {where}. Leave it out.",
                    name=name,
                    value=value,
                    where=tr(where),
                )
            )


def _at_surface(surface: Surface, correlation: str | None, numbers: dict[str, Any]) -> Outside:
    fixed = numbers["outer_coefficient"]
    _leave_out(
        phrase("at a known surface temperature"), correlation=correlation, outer_coefficient=fixed
    )
    return Outside(surface.temperature, fixed_coefficient=HOLDING, held=True)


def _on_ground(tank: Tank, surroundings: Surroundings) -> Outside:
    if not isinstance(surroundings, Air):
        _leave_out(
            phrase("at a known surface temperature"), ground_conductivity=tank.ground_conductivity
        )
    given = tank.ground_temperature
    # A disc on deep ground passes 2 k D watts for each kelvin, through an area of πD²/4.
    coefficient = 8 / pi * tank.ground_conductivity / tank.outer_diameter  # type: ignore[operator]
    temperature = surroundings.temperature if given is None else given
    return Outside(temperature, fixed_coefficient=coefficient, on_ground=True)


def _in_soil(
    pipe: Body, layers: list[Layer], soil: Soil, correlation: str | None, numbers: dict[str, Any]
) -> Outside:
    if not isinstance(pipe, Pipe):
        raise only_for_pipes(
            "Soil", pipe, phrase("Give Air. A Tank can have a ground_conductivity.")
        )
    fixed, height = numbers["outer_coefficient"], pipe.vertical_height
    _leave_out(
        phrase("in soil"), correlation=correlation, outer_coefficient=fixed, vertical_height=height
    )
    radius = pipe.outer_diameter / 2 + sum(layer.thickness for layer in layers)
    if np.any(exposed := soil.depth <= radius):
        raise InputError(
            tr(
                "depth = {depth} m does not cover an outer radius of {radius:g} m. Give the depth "
                "to the pipe's centre.",
                depth=typed(first(soil.depth, exposed)),
                radius=first(radius, exposed),
            )
        )
    return Outside(soil.temperature, soil_conductivity=soil.conductivity, depth=soil.depth)


def _in_air(
    body: Body, geometry: Geometry, air: Air, correlation: str | None, numbers: dict[str, Any]
) -> Outside:
    absorptance, fixed = numbers["solar_absorptance"], numbers["outer_coefficient"]
    if absorptance is None and np.any(air.solar_irradiance):
        raise InputError(
            tr(
                "solar_absorptance is missing, but there is sun. Give the share of sunlight that "
                "the surface absorbs, from 0 to 1. It is not the same as the emissivity."
            )
        )
    sun = 0.0 if absorptance is None else absorptance * air.solar_irradiance * geometry.sun_share
    if fixed is not None:
        if correlation is not None:
            raise InputError(
                tr(
                    "Give outer_coefficient or correlation = {correlation!r}, not both.",
                    correlation=correlation,
                )
            )
        if air.sky_temperature is not None:
            raise InputError(
                tr(
                    "sky_temperature has no meaning with a fixed outer_coefficient, which already "
                    "includes the radiation. Give an emissivity in place of the coefficient."
                )
            )
        return Outside(air.temperature, fixed_coefficient=fixed, absorbed_sun=sun)
    if numbers["emissivity"] is None:
        raise InputError(
            tr(
                "emissivity is missing. Give about 0.1 for bright metal, 0.9 for paint or plastic, "
                "or 0 to leave radiation out; or give a fixed outer_coefficient."
            )
        )
    name = look_up("correlation", correlation or "astm-c680", _CORRELATION_NAMES)
    if name != "astm-c680" and not isinstance(body, Pipe):
        raise only_for_pipes(f"correlation = {name!r}", body, phrase("Leave it out."))
    if name == "zukauskas" and np.any(air.wind_speed == 0):
        raise InputError(
            tr(
                "wind_speed = 0 leaves correlation 'zukauskas' with no convection at all. Give a "
                "wind, or use the default correlation, which covers still air."
            )
        )
    given = air.properties
    return Outside(
        air.temperature,
        correlation=name,
        wind_speed=air.wind_speed,
        emissivity=numbers["emissivity"],
        properties=(given.conductivity, given.kinematic_viscosity, given.prandtl)
        if given
        else None,
        absorbed_sun=sun,
        sky_temperature=air.sky_temperature,
        sky_share=geometry.sky_share,
    )
