"""A material's conductivity against temperature, and the integral that conduction needs."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ..language import phrase, tr
from .arrays import Numbers, Values, frozen, segment_of
from .inputs import (
    CONDUCTIVITY,
    TEMPERATURE,
    InputError,
    Kind,
    checked,
    checked_together,
    expect,
    single,
    typed,
)

_OPTIONAL = {
    "min_service_temperature": TEMPERATURE,
    "max_service_temperature": TEMPERATURE,
    "vapour_resistance_factor": Kind(
        "", 1, 1e9, phrase("Still air has 1. For a vapour-tight layer, give 1e9.")
    ),
}


@dataclass(frozen=True)
class Material:
    """Conductivity in W/(m·K) at some temperatures in °C, joined by straight lines.

    Below its first point, k keeps that point's value. Above its last point, k follows the last
    segment if that rises, and otherwise stays constant. So k is never negative, but it is an
    estimate: most real curves bend upwards, and then the straight line gives too little heat flow.

    `vapour_resistance_factor` is μ: how many times more than still air the material resists the
    diffusion of water vapour. None means that it is not known.

    >>> foam = Material("foam", temperatures=[-150, 0, 50], conductivities=[0.016, 0.021, 0.026])
    >>> foam.conductivity([-200, 25, 100]).round(4).tolist()
    [0.016, 0.0235, 0.031]
    """

    name: str
    temperatures: Sequence[float]
    conductivities: Sequence[float]
    _: KW_ONLY
    basis: str = ""
    source: str = ""
    min_service_temperature: float | None = None
    max_service_temperature: float | None = None
    aliases: tuple[str, ...] = ()
    vapour_resistance_factor: float | None = None

    def __post_init__(self) -> None:
        expect("name", self.name, str, phrase('a text such as "my foam"'))
        temperatures = _points("temperatures", self.temperatures, TEMPERATURE)
        conductivities = _points("conductivities", self.conductivities, CONDUCTIVITY)
        if len(temperatures) != len(conductivities):
            raise InputError(
                tr(
                    "temperatures has {temperatures} values and conductivities has "
                    "{conductivities}. Give one conductivity for each temperature.",
                    temperatures=len(temperatures),
                    conductivities=len(conductivities),
                )
            )
        if len(set(temperatures)) < len(temperatures):
            raise InputError(
                tr(
                    "temperatures = {temperatures} repeats a value. Give each once.",
                    temperatures=temperatures,
                )
            )
        order = np.argsort(temperatures)
        object.__setattr__(self, "temperatures", tuple(temperatures[i] for i in order))
        object.__setattr__(self, "conductivities", tuple(conductivities[i] for i in order))
        expect("aliases", self.aliases, (tuple, list), phrase('a list such as ["espuma"]'))
        object.__setattr__(self, "aliases", tuple(self.aliases))
        for name, kind in _OPTIONAL.items():
            if getattr(self, name) is not None:
                object.__setattr__(self, name, single(name, getattr(self, name), kind))
        least, most = self.min_service_temperature, self.max_service_temperature
        if least is not None and most is not None and least > most:
            raise InputError(
                tr(
                    "min_service_temperature = {least} is above the maximum, {most:g}.",
                    least=typed(least),
                    most=most,
                )
            )

    def conductivity(self, temperature: Values) -> Values:
        """k at one temperature."""
        temperature = checked("temperature", temperature, TEMPERATURE)
        return frozen(self._curve.conductivity(temperature))

    def mean_conductivity(self, one_face: Values, other_face: Values) -> Values:
        """The integral mean of k(T) between two temperatures: the k of a layer with those faces."""
        one, other = checked_together(
            one_face=(one_face, TEMPERATURE), other_face=(other_face, TEMPERATURE)
        )
        return frozen(self._curve.mean(one, other))

    def stands(self, temperature: Values) -> Values:
        """Whether `temperature` is within the service limits, as far as they are known."""
        temperature = checked("temperature", temperature, TEMPERATURE)
        least, most = self.min_service_temperature, self.max_service_temperature
        above = temperature >= (-np.inf if least is None else least - 1e-6)
        return above & (temperature <= (np.inf if most is None else most + 1e-6))

    @cached_property
    def _curve(self) -> "Curve":
        return Curve(np.array(self.temperatures), np.array(self.conductivities))


class Curve:
    """A piecewise linear k(T) with its integral θ(T) = ∫k dT, Kirchhoff's transform.

    In θ, a layer with varying k obeys the constant-k formula exactly: q′ = 2π Δθ / ln(r₂/r₁).
    """

    def __init__(self, temperatures: np.ndarray, conductivities: np.ndarray) -> None:
        widths = np.diff(temperatures)
        slopes = np.diff(conductivities) / widths
        areas = widths * (conductivities[1:] + conductivities[:-1]) / 2
        # Segment 0 lies below the first point; the last lies above the last point.
        self.slope = np.concatenate([[0.0], slopes, [max([0.0, *slopes[-1:]])]])
        self.start = np.concatenate([temperatures[:1], temperatures])
        self.k = np.concatenate([conductivities[:1], conductivities])
        self.theta = np.concatenate([[0.0, 0.0], np.cumsum(areas)])

    def conductivity(self, temperature: Numbers) -> Numbers:
        i = segment_of(temperature, self.start[1:])
        return self.k[i] + self.slope[i] * (temperature - self.start[i])

    def integral(self, temperature: Numbers) -> Numbers:
        i = segment_of(temperature, self.start[1:])
        rise = temperature - self.start[i]
        return self.theta[i] + rise * (self.k[i] + self.slope[i] * rise / 2)

    def temperature(self, integral: Numbers) -> Numbers:
        """The inverse of `integral`: a quadratic's root, in the form that allows zero slope."""
        i = segment_of(integral, self.theta[1:])
        rest, k = integral - self.theta[i], self.k[i]
        return self.start[i] + 2 * rest / (k + np.sqrt(k * k + 2 * self.slope[i] * rest))

    def mean(self, one: Numbers, other: Numbers) -> Numbers:
        same = np.abs(one - other) < 1e-4
        mean = (self.integral(one) - self.integral(other)) / np.where(same, 1, one - other)
        return np.where(same, self.conductivity((one + other) / 2), mean)


def curve_of(material: Material) -> Curve:
    """The material's k(T), without the checks on input. As an attribute, it would be public."""
    return material._curve


def _points(name: str, values: Any, kind: Kind) -> list[float]:
    # Here a tuple lists points, so it must not be refused as a decimal comma.
    points = checked(name, list(values) if isinstance(values, tuple) else values, kind)
    if np.ndim(points) != 1 or len(points) == 0:
        raise InputError(
            tr(
                "{name} = {values!r} must be a list of one or more numbers.",
                name=name,
                values=values,
            )
        )
    return points.tolist()
