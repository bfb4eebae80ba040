"""Notes on a result: warnings about an answer that the user should check."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np

from ..language import phrase, shown_name, tr
from . import air
from .arrays import Values
from .balance import Problem, Shell, Solved
from .catalogue import in_catalogue
from .convection import STILL_AIR_ONLY, film
from .geometry import Ball, Cylinder, Plane
from .inputs import typed
from .pipes import Pipe
from .printing import decimals_apart
from .shapes import Body, Flat, Tank, noun_of
from .surface import Outside

OXYGEN_BOILS = -183.0  # °C
# Tables are by mean temperature, so a face is usually a little beyond them. That needs no note.
SHARE_BEYOND_DATA = 0.1
BRIGHT = 0.7  # an emissivity below this is more often a metal jacket's than a pipe's
# Wools and foams in Btu·in/(h·ft²·°F). Above this lie real values: HDPE, and a dense glass foam.
LIKE_BTU = (0.15, 0.42)
EDGE = 0.54  # the conduction shape factor of one metre of edge between two walls
BTU_INCH = 0.1442279  # W/(m·K) in one Btu·in/(h·ft²·°F)
OUT_OF_RANGE = phrase("{} = {:.2g} is outside the range of the {} correlation.")
BEYOND_DATA = phrase(
    "The {} ({}) spans {:.0f} to {:.0f} °C, outside the range of its conductivity data "
    "({:g} to {:g} °C). The curve was extrapolated."
)
_ON_FACE = {
    "side": phrase("On the side:"),
    "top": phrase("On the top:"),
    "bottom": phrase("On the bottom:"),
}


class Doubt(NamedTuple):
    """The cases that a note concerns, its wording, and the values that fill the wording in.

    With `decimals`, the last two values are compared, and {d} is enough decimals to show it.
    {typed[1]} is value 1 as it is written in code. `opening` comes before the wording. Both are
    English, as are the names among the values, until `text` translates them.
    """

    cases: Values
    wording: str
    values: tuple[Any, ...] = ()
    decimals: int | None = None
    opening: str = ""

    @property
    def subject(self) -> tuple[str, ...]:
        """The note without its numbers."""
        return (self.opening, self.wording, *(v for v in self.values if isinstance(v, str)))

    def text(self, index: Any) -> str:
        values: list[Any] = [
            shown_name(v) if isinstance(v, str) else np.broadcast_to(v, self.cases.shape)[index]
            for v in self.values
        ]
        named: dict[str, Any] = {"typed": [v if isinstance(v, str) else typed(v) for v in values]}
        if self.decimals is not None:
            named["d"] = decimals_apart(values[-2], values[-1], self.decimals)
        return " ".join(tr(part, *values, **named) for part in (self.opening, self.wording) if part)

    def example(self) -> str:
        """The note of the first case that it concerns."""
        return self.text(tuple(np.argwhere(self.cases)[0]))

    def summary(self) -> str:
        if not self.cases.shape:
            return self.text(())
        return tr(
            "In {count} of {total} cases. The first: {note}",
            count=self.cases.sum(),
            total=self.cases.size,
            note=self.example(),
        )


def summaries(doubts: Iterable[Doubt]) -> tuple[str, ...]:
    """The notes of the doubts that concern at least one case."""
    return tuple(doubt.summary() for doubt in doubts if doubt.cases.any())


def doubts(
    body: Body,
    faces: Mapping[str, Solved],
    dew_point: Values | None,
    about_surface: Iterable[Doubt] | None,
    shape: tuple[int, ...],
) -> list[Doubt]:
    problem = next(iter(faces.values())).balance.problem
    found = [*_body(body, problem), *_units(problem)]
    if about_surface is not None:
        found += about_surface
    elif any(shell.name != "wall" for shell in problem.shells):
        found.append(jacket_on_nothing(body, problem))
    if len(faces) > 1:
        found.append(_on_both_sides(faces.values(), problem.outside.temperature))
    told: dict[tuple[str, str], Values] = {}
    for name, face in faces.items():
        temperatures, here = face.temperatures(), []
        for i, shell in enumerate(problem.shells):
            for doubt in _material(shell, temperatures[i], temperatures[i + 1]):
                # The faces share their materials, so only the first face gives this note.
                before = told.get(subject := (doubt.wording, shell.name), np.False_)
                here.append(doubt._replace(cases=doubt.cases & ~before))
                told[subject] = before | doubt.cases
        here += _surface(face, temperatures[-1], dew_point)
        place = _ON_FACE[name] if len(faces) > 1 else ""
        found += [doubt._replace(opening=place) for doubt in here]
    return [d._replace(cases=np.broadcast_to(d.cases, shape)) for d in found if np.any(d.cases)]


def _surface(face: Solved, surface: Values, dew_point: Values | None) -> Iterator[Doubt]:
    outside, position = face.balance.problem.outside, face.balance.positions[-1]
    if not outside.exposed:
        wording = phrase(
            "The surface is at {:.{d}f} °C: the soil freezes, which changes its conductivity."
        )
        yield Doubt(surface < 0, wording, (surface, 0), 1)
    elif not outside.held:
        yield from _moisture(surface, outside.temperature, dew_point)
    if outside.depth is not None:
        cover = outside.depth - position
        wording = phrase("Only {:.1f} mm of soil covers the pipe: too little for the buried model.")
        yield Doubt(cover < 0.05, wording, (1000 * cover,))
    if not outside.correlation:
        return
    match face.balance.problem.geometry:
        case Cylinder(height=height):
            yield from _on_cylinder(outside, 2 * position, height, face.excess)
        case Plane() as plane:
            yield from _on_plane(outside, plane, face.excess)
        case Ball():
            yield from _on_sphere(outside, 2 * position, face.excess)
    if outside.correlation != "zukauskas":
        middle = outside.temperature + face.excess / 2
        wording = phrase("The air film, at {:.0f} °C, is outside the range of the air properties.")
        yield Doubt((middle < air.COLDEST) | (middle > air.HOTTEST), wording, (middle,))


def _body(body: Body, problem: Problem) -> Iterator[Doubt]:
    if isinstance(body, Pipe):
        diameter = 2 * problem.geometry.start
        wording = phrase(
            "The pipe is {:.3g} m across. Is that in metres? A vessel is a Tank, not a pipe."
        )
        yield Doubt(diameter >= 2, wording, (diameter,))
        return
    size = np.maximum(body.length, body.width) if isinstance(body, Flat) else body.outer_diameter
    if isinstance(body, Tank):
        size = np.maximum(size, body.height)
        thickness = sum(shell.thickness for shell in problem.shells)
        edges = 2 * EDGE * thickness / (body.height + body.outer_diameter / 2)
        wording = phrase(
            "The tank's two rims are left out. They may add about {:.0f} % to the heat rate."
        )
        yield Doubt(edges > 0.05, wording, (100 * edges,))
        yield Doubt(
            problem.outside.absorbed_sun > 0,
            phrase(
                "The sunlight is taken as perpendicular to both the side and the top. That is the "
                "worst case for each, but more sunlight than the tank receives at one time."
            ),
        )
    yield Doubt(
        size > 150, phrase("The {} measures {:g} m. Is that in metres?"), (noun_of(body), size)
    )


def _units(problem: Problem) -> Iterator[Doubt]:
    """Values that are possible, but more often come from a mistake in units."""
    ambient, sky = problem.outside.temperature, problem.outside.sky_temperature
    if not problem.outside.held:
        yield Doubt(
            ambient > 70, phrase("The surroundings are at {:.0f} °C. Is that in °C?"), (ambient,)
        )
    if sky is not None:
        wording = phrase("The sky, at {:.0f} °C, is much warmer than the air. Is that in °C?")
        yield Doubt(sky > ambient + 10, wording, (sky,))
    for shell in problem.shells:
        wording = phrase("The thickness of {} is {:.3g} m, far more than is usually fitted.")
        yield Doubt(shell.thickness >= 0.5, wording, (shell.name, shell.thickness))
        if shell.name != "wall":
            k = shell.scale * (min(shell.material.conductivities) if shell.material else 1)
            wording = phrase("The conductivity of {} is {:.3g} W/(m·K), which does not insulate.")
            yield Doubt((k > 5) & (shell.thickness > 0.003), wording, (shell.name, k))
            if not in_catalogue(shell.material):
                yield Doubt(
                    (k >= LIKE_BTU[0]) & (k <= LIKE_BTU[1]) & (shell.thickness > 0.005),
                    phrase(
                        "The conductivity of {} is {:.3g} W/(m·K), which is high for an "
                        "insulation. Is it in Btu·in/(h·ft²·°F)? If so, give {:.3g}."
                    ),
                    (shell.name, k, k * BTU_INCH),
                )
    k = problem.outside.soil_conductivity
    yield Doubt(
        k > 10, phrase("The soil's conductivity, {:.3g} W/(m·K), is above that of any rock."), (k,)
    )


def jacket_on_nothing(body: Body, problem: Problem) -> Doubt:
    """The cases with no insulation whose emissivity is more like a metal jacket's."""
    thickness = sum(shell.thickness for shell in problem.shells if shell.name != "wall")
    emissivity = problem.outside.emissivity
    return Doubt(
        (thickness == 0) & (emissivity > 0) & (emissivity < BRIGHT),
        phrase(
            "There is no insulation, so the emissivity of {0:g} is taken as the bare {1}'s. If it "
            "is the jacket's, give the {1}'s own instead: about 0.8 for dull steel."
        ),
        (emissivity, noun_of(body)),
    )


def _on_both_sides(faces: Iterable[Solved], ambient: Values) -> Doubt:
    """Sun or sky can leave one face of a tank warmer than the air, and another colder."""
    excesses = np.broadcast_arrays(*(f.excess for f in faces if f.balance.problem.outside.exposed))
    low, high = np.min(excesses, axis=0), np.max(excesses, axis=0)
    return Doubt(
        (low < -1e-6) & (high > 1e-6),
        phrase(
            "One face is colder than the air and another is warmer. They range from {:.1f} to "
            "{:.1f} °C, so check every face, and not only the one farthest from the air's "
            "temperature."
        ),
        (ambient + low, ambient + high),
    )


def _material(shell: Shell, one_face: Values, other_face: Values) -> Iterator[Doubt]:
    material = shell.material
    if material is None:
        return
    present = shell.thickness > 0
    cold, hot = np.minimum(one_face, other_face), np.maximum(one_face, other_face)
    names = (material.name, shell.name)
    if (most := material.max_service_temperature) is not None:
        wording = phrase("The {} ({}) reaches {:.{d}f} °C, above its service limit of {:g} °C.")
        yield Doubt(present & (hot > most + 1e-6), wording, (*names, hot, most), 0)
    if (least := material.min_service_temperature) is not None:
        wording = phrase("The {} ({}) reaches {:.{d}f} °C, below its service limit of {:g} °C.")
        yield Doubt(present & (cold < least - 1e-6), wording, (*names, cold, least), 0)
    if len(material.temperatures) > 1:
        start, end = material.temperatures[0], material.temperatures[-1]
        beyond = np.maximum(start - cold, 0) + np.maximum(hot - end, 0)
        yield Doubt(
            present & (beyond > SHARE_BEYOND_DATA * (hot - cold) + 1e-6),
            BEYOND_DATA,
            (*names, cold, hot, start, end),
        )


def _moisture(surface: Values, ambient: Values, dew_point: Values | None) -> Iterator[Doubt]:
    if dew_point is None:
        wording = phrase("The surface is at {:.{d}f} °C: expect frost, unless the air is very dry.")
        yield Doubt((surface < 0) & (surface < ambient), wording, (surface, 0), 1)
    else:
        wet, values = surface < dew_point, (surface, dew_point)
        wording = phrase(
            "The surface, at {:.{d}f} °C, is below the dew point of {:.{d}f} °C: condensation "
            "forms."
        )
        yield Doubt(wet & (surface >= 0), wording, values, 1)
        wording = phrase(
            "The surface, at {:.{d}f} °C, is below the dew point of {:.{d}f} °C: condensation "
            "freezes as frost."
        )
        yield Doubt(wet & (surface < 0), wording, values, 1)
    wording = phrase(
        "The surface, at {:.0f} °C, is below oxygen's boiling point: air may liquefy on it."
    )
    yield Doubt(surface < OXYGEN_BOILS, wording, (surface,))


def _on_cylinder(
    outside: Outside, diameter: Values, height: Values | None, excess: Values
) -> Iterator[Doubt]:
    name, wind = outside.correlation, outside.wind_speed
    groups = film(outside, diameter, height, 0.0 if name == "zukauskas" else excess)
    reynolds, rayleigh = groups.reynolds, groups.grashof * groups.prandtl
    if name == "zukauskas":
        yield Doubt((reynolds < 1) | (reynolds > 1e6), OUT_OF_RANGE, ("Re", reynolds, "Zukauskas"))
        actual = film(outside, diameter, height, excess).grashof
        wording = phrase(
            "The wind is so light that natural convection matters, but the Zukauskas correlation "
            "leaves it out."
        )
        yield Doubt(actual > reynolds**2, wording)
        return
    if name == "astm-c680":
        creeping = (wind > 0) & (reynolds * groups.prandtl < 0.2)
        yield Doubt(creeping, OUT_OF_RANGE, ("Re", reynolds, "Churchill–Bernstein"))
    if name in STILL_AIR_ONLY:
        wording = phrase("The {} correlation is for still air. It ignores the wind of {:g} m/s.")
        yield Doubt(wind > 0, wording, (name, wind))
    lowest, title = (
        (1e3, phrase("simplified air")) if name == "simplified-air" else (1e-5, "Churchill–Chu")
    )
    beyond = ((rayleigh < lowest) & (abs(excess) > 1e-6)) | (rayleigh > 1e12)
    yield Doubt(beyond, OUT_OF_RANGE, ("Ra", rayleigh, title))
    if height is not None:
        wording = phrase(
            "The simplified formula is for horizontal pipes, so it is only an estimate here."
        )
        yield Doubt(name == "simplified-air", wording)
        slender = diameter * groups.grashof**0.25 < 35 * height
        wording = phrase(
            "This vertical cylinder is too slender to act as a flat plate, so the real convection "
            "coefficient is higher."
        )
        yield Doubt(slender & (wind < 0.5) & (abs(excess) > 1e-6), wording)


def _on_plane(outside: Outside, plane: Plane, excess: Values) -> Iterator[Doubt]:
    groups = film(outside, plane.length, None, excess)
    reynolds, rayleigh = groups.reynolds, groups.grashof * groups.prandtl
    yield Doubt(reynolds > 1e8, OUT_OF_RANGE, ("Re", reynolds, phrase("flat plate")))
    if plane.facing == "side":
        yield Doubt(rayleigh > 1e12, OUT_OF_RANGE, ("Ra", rayleigh, "Churchill–Chu"))
    else:
        beyond = ((rayleigh < 1e4) & (abs(excess) > 1e-6)) | (rayleigh > 1e11)
        yield Doubt(beyond, OUT_OF_RANGE, ("Ra", rayleigh, phrase("horizontal plate")))


def _on_sphere(outside: Outside, diameter: Values, excess: Values) -> Iterator[Doubt]:
    groups = film(outside, diameter, None, excess)
    reynolds, rayleigh = groups.reynolds, groups.grashof * groups.prandtl
    yield Doubt(reynolds > 7.6e4, OUT_OF_RANGE, ("Re", reynolds, "Whitaker"))
    yield Doubt(rayleigh > 1e13, OUT_OF_RANGE, ("Ra", rayleigh, "Churchill"))
