"""Notes on a result: it is an answer, but something about it deserves a second look."""

from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

import numpy as np

from . import air
from .arrays import Values
from .balance import Balance, Problem, Shell
from .catalogue import in_catalogue
from .figures import decimals_apart
from .surface import Outside, film

OXYGEN_BOILS = -183.0  # °C
# Tables are by mean temperature, so a face usually lies a little beyond them. That is no news.
SHARE_BEYOND_DATA = 0.1
BRIGHT = 0.7  # an emissivity below this is more often a metal jacket's than a pipe's
# Wools and foams in Btu·in/(h·ft²·°F). Above this lie real values: HDPE, and a dense glass foam.
LIKE_BTU = (0.15, 0.42)
BTU_INCH = 0.1442279  # W/(m·K) in one Btu·in/(h·ft²·°F)


class Doubt(NamedTuple):
    """The cases that a note concerns, its wording, and the values that fill the wording in.

    With `decimals`, the last two values are compared, and {d} is enough decimals to show it.
    """

    cases: Values
    wording: str
    values: tuple[Any, ...] = ()
    decimals: int | None = None

    def text(self, index: Any) -> str:
        shape = self.cases.shape
        values: list[Any] = [
            v if isinstance(v, str) else np.broadcast_to(v, shape)[index] for v in self.values
        ]
        if self.decimals is None:
            return self.wording.format(*values)
        return self.wording.format(*values, d=decimals_apart(values[-2], values[-1], self.decimals))

    def summary(self) -> str:
        if not self.cases.shape:
            return self.text(())
        example = self.text(tuple(np.argwhere(self.cases)[0]))
        return f"In {self.cases.sum()} of {self.cases.size} cases. The first: {example}"


def doubts(
    balance: Balance,
    excess: Values,
    faces: tuple[Values, ...],
    dew_point: Values | None,
    about_surface: Iterable[Doubt] | None,
) -> list[Doubt]:
    problem = balance.problem
    found = list(_units(balance))
    found += _jacket_on_nothing(problem) if about_surface is None else about_surface
    for i, shell in enumerate(problem.shells):
        found += _material(shell, faces[i], faces[i + 1])
    if problem.outside.depth is not None:
        wording = "The surface is at {:.{d}f} °C: the soil freezes, which changes its conductivity."
        found.append(Doubt(faces[-1] < 0, wording, (faces[-1], 0), 1))
        cover = problem.outside.depth - balance.diameter / 2
        wording = "Only {:.1f} mm of soil covers the pipe: too little for the buried model."
        found.append(Doubt(cover < 0.05, wording, (1000 * cover,)))
    elif not problem.outside.held:
        found += _moisture(faces[-1], problem.outside.temperature, dew_point)
    if problem.outside.correlation:
        found += _correlation(problem.outside, balance.diameter, excess)
    shape = np.shape(faces[-1])
    return [d._replace(cases=np.broadcast_to(d.cases, shape)) for d in found if np.any(d.cases)]


def _units(balance: Balance) -> Iterator[Doubt]:
    """Possible values that are more often a slip of units."""
    problem = balance.problem
    diameter, ambient = 2 * problem.first_radius, problem.outside.temperature
    yield Doubt(diameter >= 2, "The pipe is {:.3g} m across. Is that in metres?", (diameter,))
    if not problem.outside.held:
        yield Doubt(ambient > 70, "The surroundings are at {:.0f} °C. Is that in °C?", (ambient,))
    for shell in problem.shells:
        wording = "The thickness of {} is {:.3g} m, far more than is usually fitted."
        yield Doubt(shell.thickness >= 0.5, wording, (shell.name, shell.thickness))
        if shell.name != "wall":
            k = shell.scale * (min(shell.material.conductivities) if shell.material else 1)
            wording = "The conductivity of {} is {:.3g} W/(m·K), which does not insulate."
            yield Doubt((k > 5) & (shell.thickness > 0.003), wording, (shell.name, k))
            if not in_catalogue(shell.material):
                yield Doubt(
                    (k >= LIKE_BTU[0]) & (k <= LIKE_BTU[1]) & (shell.thickness > 0.005),
                    "The conductivity of {} is {:.3g} W/(m·K), which is high for an insulation. "
                    "Is it in Btu·in/(h·ft²·°F)? If so, give {:.3g}.",
                    (shell.name, k, k * BTU_INCH),
                )
    k = problem.outside.soil_conductivity
    yield Doubt(k > 10, "The soil conducts {:.3g} W/(m·K), more than any rock.", (k,))


def _jacket_on_nothing(problem: Problem) -> Iterator[Doubt]:
    thicknesses = [shell.thickness for shell in problem.shells if shell.name != "wall"]
    emissivity = problem.outside.emissivity
    if thicknesses:
        yield Doubt(
            (sum(thicknesses) == 0) & (emissivity > 0) & (emissivity < BRIGHT),
            "No layer has any thickness, so the emissivity of {:g} is taken as the bare pipe's. "
            "If it is the jacket's, give the pipe's own instead: about 0.8 for dull steel.",
            (emissivity,),
        )


def _material(shell: Shell, one_face: Values, other_face: Values) -> Iterator[Doubt]:
    material = shell.material
    if material is None:
        return
    present = shell.thickness > 0
    cold, hot = np.minimum(one_face, other_face), np.maximum(one_face, other_face)
    label = f"{material.name} ({shell.name})"
    if (most := material.max_service_temperature) is not None:
        wording = "The {} reaches {:.{d}f} °C, above its service limit of {:g} °C."
        yield Doubt(present & (hot > most + 1e-6), wording, (label, hot, most), 0)
    if (least := material.min_service_temperature) is not None:
        wording = "The {} reaches {:.{d}f} °C, below its service limit of {:g} °C."
        yield Doubt(present & (cold < least - 1e-6), wording, (label, cold, least), 0)
    if len(material.temperatures) > 1:
        start, end = material.temperatures[0], material.temperatures[-1]
        beyond = np.maximum(start - cold, 0) + np.maximum(hot - end, 0)
        yield Doubt(
            present & (beyond > SHARE_BEYOND_DATA * (hot - cold) + 1e-6),
            "The {} spans {:.0f} to {:.0f} °C, outside the range of its conductivity data "
            "({:g} to {:g} °C). The curve was extended.",
            (label, cold, hot, start, end),
        )


def _moisture(surface: Values, ambient: Values, dew_point: Values | None) -> Iterator[Doubt]:
    if dew_point is None:
        wording = "The surface is at {:.{d}f} °C: expect frost, unless the air is very dry."
        yield Doubt((surface < 0) & (surface < ambient), wording, (surface, 0), 1)
    else:
        wet, values = surface < dew_point, (surface, dew_point)
        wording = "The surface, at {:.{d}f} °C, is below the dew point of {:.{d}f} °C: "
        yield Doubt(wet & (surface >= 0), wording + "condensation forms.", values, 1)
        yield Doubt(wet & (surface < 0), wording + "condensation freezes as frost.", values, 1)
    wording = "The surface, at {:.0f} °C, is below oxygen's boiling point: air may liquefy on it."
    yield Doubt(surface < OXYGEN_BOILS, wording, (surface,))


def _correlation(outside: Outside, diameter: Values, excess: Values) -> Iterator[Doubt]:
    name, wind = outside.correlation, outside.wind_speed
    groups = film(outside, diameter, 0.0 if name == "zukauskas" else excess)
    reynolds, rayleigh = groups.reynolds, groups.grashof * groups.prandtl
    out_of_range = "{} = {:.2g} is outside the range of the {} correlation."
    if name == "zukauskas":
        yield Doubt((reynolds < 1) | (reynolds > 1e6), out_of_range, ("Re", reynolds, "Zukauskas"))
        actual = film(outside, diameter, excess).grashof
        wording = "The wind is too light to outweigh natural convection, which Zukauskas omits."
        yield Doubt(actual > reynolds**2, wording)
        return
    if name == "astm-c680":
        creeping = (wind > 0) & (reynolds * groups.prandtl < 0.2)
        yield Doubt(creeping, out_of_range, ("Re", reynolds, "Churchill–Bernstein"))
    else:
        wording = "The {} correlation is for still air. It ignores the wind of {:g} m/s."
        yield Doubt(wind > 0, wording, (name, wind))
    lowest, title = (1e3, "simplified air") if name == "simplified-air" else (1e-5, "Churchill–Chu")
    beyond = ((rayleigh < lowest) & (abs(excess) > 1e-6)) | (rayleigh > 1e12)
    yield Doubt(beyond, out_of_range, ("Ra", rayleigh, title))
    if outside.height is not None:
        wording = "The simplified formula is made for horizontal pipes, and is rough on this one."
        yield Doubt(name == "simplified-air", wording)
        slender = diameter * groups.grashof**0.25 < 35 * outside.height
        wording = "This vertical pipe is too slender to act as a flat plate: true h is higher."
        yield Doubt(slender & (wind < 0.5) & (abs(excess) > 1e-6), wording)
    temperature = outside.temperature + excess / 2
    wording = "The air film, at {:.0f} °C, is outside the range of the air properties."
    yield Doubt((temperature < air.COLDEST) | (temperature > air.HOTTEST), wording, (temperature,))
