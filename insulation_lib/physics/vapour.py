"""Steady diffusion of water vapour through the layers, by Glaser's method."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Unpack

import numpy as np

from ..language import phrase, tr
from .arrays import Values, frozen
from .humidity import saturation_pressure, vapour_pressure
from .inputs import FRACTION, InputError, Kind, checked, common_shape, expect
from .materials import Material
from .notes import Doubt, summaries
from .pipes import Layer, Pipe
from .records import Record
from .result import Result
from .shapes import ONLY_FACE, Flat, faces_of, noun_of
from .solver import Options, checked_layers, solve
from .surroundings import Air

_AIR_PERMEABILITY = 2e-10  # kg/(m·s·Pa)
_YEAR = 8760 * 3600  # s
_WATER_DENSITY = 1000  # kg/m³
_MOST_WATER = 0.05  # share of the layers' volume, above which a year's water gets a note
_STEPS = 100  # in each layer
_THINNEST = 1e-12  # m of still air. It stands for no resistance, and can be divided by
_SD = Kind("m", 0, 1e9, phrase("Give the thickness of still air that resists as much."))


@dataclass(frozen=True, eq=False)
class Diffusion(Record):
    """What `vapour_diffusion` returns. Water is per metre of a pipe, or per m² of a wall.

    The five arrays are profiles. Their first axis runs outwards, through every layer.

    Attributes:
        rate: kg/s of water that stays in the layers. It is negative while a `wet_face` dries.
        freezing_rate: the part of `rate` that forms ice.
        distance: m from the inner face of the first layer.
        temperature: °C.
        saturation_pressure: Pa.
        vapour_pressure: Pa, away from the retarder's joints.
        condensation: the kg/s that stay at each point. Their sum is `rate`.
        notes: those of `solve`, and a warning if a year's water is too much for the method.

    >>> wet = vapour_diffusion(Pipe(0.1), [Layer(0.03, "polyurethane")], -30, Air(25, 0, 0.8),
    ...                        emissivity=0.9, retarder=100)
    >>> wet.freezing_rate == wet.rate
    True
    """

    rate: Values
    freezing_rate: Values
    distance: np.ndarray
    temperature: np.ndarray
    saturation_pressure: np.ndarray
    vapour_pressure: np.ndarray
    condensation: np.ndarray
    notes: tuple[str, ...] = ()

    @property
    def yearly(self) -> Values:
        """The kg that collect in 8760 hours at this `rate`."""
        return self.rate * _YEAR


def vapour_diffusion(
    pipe: Pipe | Flat,
    layers: Sequence[Layer],
    fluid_temperature: Values,
    surroundings: Air,
    *,
    retarder: Values = 0.0,
    joints: Values = 0.0,
    inside_humidity: Values | None = None,
    wet_face: int | None = None,
    **options: Unpack[Options],
) -> Diffusion:
    """Where vapour condenses or freezes in the layers, and how fast. Dew outside is not counted.

    The first four arguments and the `options` are those of `solve`. The air needs a humidity, and
    each layer needs a material with a `vapour_resistance_factor`.

    Args:
        retarder: s_d of a vapour retarder over the last layer: the metres of still air that would
            resist as much. It is 2e-10 over the permeance in kg/(m²·s·Pa).
        joints: the share of the surface that acts as if it had no retarder.
        inside_humidity: of air on the inner side, as in a cold room. Left out, that side is sealed.
            A `wall` always seals it, so the two cannot be given together.
        wet_face: the index of a layer whose inner face is wet already, and so can dry.

    >>> foam = [Layer(0.025, "elastomeric foam")]
    >>> wet = vapour_diffusion(Pipe(0.06), foam, 5, Air(28, 0, 0.75), emissivity=0.9)
    >>> round(1000 * wet.yearly)  # grams in each metre
    113
    """
    expect("pipe", pipe, (Pipe, Flat), phrase("a Pipe or a Flat"))
    air = surroundings
    expect("surroundings", air, Air, "Air(temperature=25, relative_humidity=0.8)")
    if air.relative_humidity is None:
        raise InputError(
            tr("The air has no relative_humidity, so its vapour is not known. Give one.")
        )
    layers = checked_layers("layers", layers)
    if wet_face is not None and (type(wet_face) is not int or not 0 <= wet_face < len(layers)):
        raise InputError(
            tr(
                "wet_face = {wet_face!r} is not the index of a layer. The first is 0.",
                wet_face=wet_face,
            )
        )
    if np.any(sum(layer.thickness for layer in layers[wet_face:]) == 0):
        raise InputError(tr("layers have no thickness for the vapour to cross. Give them some."))
    retarder, joints = checked("retarder", retarder, _SD), checked("joints", joints, FRACTION)
    if inside_humidity is not None:
        inside_humidity = checked("inside_humidity", inside_humidity, FRACTION)
        if pipe.wall is not None:
            raise InputError(
                tr(
                    "inside_humidity cannot act through the {body}'s wall, which is taken as "
                    "vapour-tight. Leave it out. If vapour can cross the wall, give that as a "
                    "Layer.",
                    body=tr(noun_of(pipe)),
                )
            )
    heat = solve(pipe, layers, fluid_temperature, air, **options)
    cases = common_shape(
        heat=heat.heat_flux, retarder=retarder, joints=joints, inside_humidity=inside_humidity
    )
    positions, resistance, area = _profiles(pipe, layers, heat, cases)
    distance, temperature = positions - positions[0], heat.temperature_at(positions)

    # Beyond the table's ends there is almost no vapour, or no condensation.
    saturation = saturation_pressure(np.clip(temperature, -150, 370))
    outside = np.minimum(vapour_pressure(air.temperature, air.relative_humidity), saturation[-1])
    ceiling = np.concatenate([saturation, [outside]])
    sealed = inside_humidity is None
    if not sealed and wet_face != 0:
        inside = vapour_pressure(heat.fluid_temperature, inside_humidity)
        ceiling[0] = np.minimum(inside, ceiling[0])

    def behind(sd: Values) -> tuple[np.ndarray, np.ndarray]:
        steps = np.concatenate([resistance, [np.broadcast_to(sd / area, cases)]])
        steps = np.maximum(steps, _THINNEST) / _AIR_PERMEABILITY
        return _glaser(ceiling, steps, sealed, None if wet_face is None else wet_face * _STEPS)

    pressure, condensation = behind(retarder)
    if np.any(joints):
        condensation = (1 - joints) * condensation + joints * behind(0.0)[1]
    rate = frozen(condensation.sum(axis=0))
    return Diffusion(
        rate,
        frozen(np.where(temperature < 0, condensation, 0).sum(axis=0)),
        frozen(distance),
        frozen(temperature),
        frozen(saturation),
        frozen(pressure),
        frozen(condensation),
        heat.notes + _too_much_water(pipe, positions, rate),
    )


def _too_much_water(pipe: Pipe | Flat, positions: np.ndarray, rate: Values) -> tuple[str, ...]:
    volume = thickness = positions[-1] - positions[0]
    if isinstance(pipe, Pipe):
        volume = faces_of(pipe)[ONLY_FACE].volume(positions[0], thickness)
    share = np.asarray(rate * _YEAR / _WATER_DENSITY / volume)
    much = phrase(
        "In a year at this rate, water would fill {:.0f} % of the volume of the layers. The method "
        "assumes dry layers, so this shows that the insulation fails, but not how fast."
    )
    too_much = phrase(
        "In a year at this rate, water would fill {:.0f} % of the volume of the layers, which is "
        "more than they can hold. The method assumes dry layers, so this shows that the insulation "
        "fails, but not how fast."
    )
    return summaries(
        [
            Doubt((share > _MOST_WATER) & (share <= 1), much, (100 * share,)),
            Doubt(share > 1, too_much, (100 * share,)),
        ]
    )


def _profiles(
    pipe: Pipe | Flat, layers: list[Layer], heat: Result, cases: tuple[int, ...]
) -> tuple[np.ndarray, np.ndarray, Values]:
    """The position of each point, each step's s_d over its area, and the outer area."""
    geometry = faces_of(pipe)[ONLY_FACE]
    size = geometry.area(0) if isinstance(pipe, Flat) else 1  # a wall is taken by the m²
    faces = [np.broadcast_to(face, cases) for face in heat.positions[-len(layers) - 1 :]]
    positions, resistances = [faces[0][None]], []
    for index, layer in enumerate(layers):
        points = np.linspace(faces[index], faces[index + 1], _STEPS + 1)
        paths = size * geometry.shape_factor(points[:-1], np.diff(points, axis=0))
        positions.append(points[1:])
        resistances.append(_factor(index, layer) * paths)
    return np.concatenate(positions), np.concatenate(resistances), geometry.area(faces[-1]) / size


def _factor(index: int, layer: Layer) -> float:
    material = layer.material
    if isinstance(material, Material) and material.vapour_resistance_factor is not None:
        return material.vapour_resistance_factor
    name = tr(
        material.name
        if isinstance(material, Material)
        else phrase("given by its conductivity alone")
    )
    raise InputError(
        tr(
            "The vapour resistance factor μ of layers[{index}] ({name}) is not known. Give your "
            'supplier\'s, as in Material("my foam", [20], [0.035], vapour_resistance_factor=7000).',
            index=index,
            name=name,
        )
    )


def _glaser(
    ceiling: np.ndarray, resistance: np.ndarray, sealed: bool, wet: int | None
) -> tuple[np.ndarray, np.ndarray]:
    """The vapour pressure and the condensation at each point but the last, which is the air.

    Plotted against resistance, the pressure is the highest convex curve under the `ceiling`, which
    is the saturation pressure. This is the tangent construction. The curve's slope is the inward
    flow. It never decreases outwards, so it is the isotonic regression of the ceiling's slopes. At
    a `wet` point the pressure equals the ceiling.
    """
    from scipy.optimize import isotonic_regression  # slow to load, and few callers need it

    flow = np.diff(ceiling, axis=0) / resistance
    parts = [slice(0, wet), slice(wet, None)] if wet else [slice(None)]
    for case in np.ndindex(flow.shape[1:]):
        for part in parts:
            steps = (part, *case)
            flow[steps] = isotonic_regression(flow[steps], weights=resistance[steps]).x
    if sealed:  # no vapour comes out of the pipe
        flow[:wet] = np.maximum(flow[:wet], 0)
    pressure = ceiling[-1] - np.cumsum((flow * resistance)[::-1], axis=0)[::-1]
    return pressure, np.diff(flow, axis=0, prepend=0 * flow[:1] if sealed else flow[:1])
