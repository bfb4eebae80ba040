"""Checking what callers pass in, so that the other files can trust their numbers."""

import difflib
import unicodedata
from collections.abc import Mapping
from typing import Any, NamedTuple, TypeVar

import numpy as np

from .arrays import Values, first, frozen

KELVIN = 273.15
T = TypeVar("T")


class InputError(ValueError):
    """An impossible input. The message names the argument, its value and how to correct it.

    >>> from insulation_lib import Layer
    >>> try:
    ...     Layer(thickness=50, material="rock wool")
    ... except InputError as error:
    ...     print(error)
    thickness = 50 is impossible: it must be from 0 to 2 m. Give metres: 50 mm is 0.05.
    """


class Kind(NamedTuple):
    """A kind of quantity: its unit, the values it can take, and advice for a wrong value."""

    unit: str
    low: float
    high: float
    advice: str = ""
    pint_unit: str | None = None


DIAMETER = Kind("m", 1e-6, 10, "Give metres: 114.3 mm is 0.1143.")
THICKNESS = Kind("m", 0, 2, "Give metres: 50 mm is 0.05.")
LENGTH = Kind("m", 1e-3, 1e7, "Give metres.")
TEMPERATURE = Kind("°C", -KELVIN, 1800, "Give degrees Celsius.")
AMBIENT = Kind("°C", -150, 1000, "Give degrees Celsius.")
DIFFERENCE = Kind("K", -100, 100, "Give a temperature difference.", "delta_degC")
CONDUCTIVITY = Kind("W/(m·K)", 1e-6, 1e13, "Give watts: 35 mW/(m·K) is 0.035.")
COEFFICIENT = Kind("W/(m²·K)", 1e-6, 1e15, "Give a positive number, or leave it out.")
SPEED = Kind("m/s", 0, 120, "Give metres per second: 36 km/h is 10.")
FRACTION = Kind("", 0, 1, "Give a fraction: 85 % is 0.85.")


def positive(unit: str) -> Kind:
    return Kind(unit, 1e-15, 1e18, "Give a positive number.")


def non_negative(unit: str) -> Kind:
    return Kind(unit, 0, 1e18, "Give zero or a positive number.")


def signed(unit: str) -> Kind:
    return Kind(unit, -1e18, 1e18, "Give a finite number.")


def checked(name: str, value: Any, kind: Kind) -> Values:
    """Return `value` as a float or a read-only array in the kind's unit, or raise InputError."""
    if type(value) in (float, int) and kind.low <= value <= kind.high:
        return float(value)
    numbers = _as_array(name, value, kind)
    outside = ~((numbers >= kind.low) & (numbers <= kind.high))
    if not outside.any():
        return frozen(numbers)
    where = name + (str(np.argwhere(outside)[0].tolist()) if numbers.ndim else "")
    bad = first(numbers, outside)
    if np.isnan(bad):
        raise InputError(f"{where} = nan is not a number. Fill in the missing value.")
    span = "" if kind.high > 1e9 else f": it must be from {kind.low:g} to {kind.high:g} {kind.unit}"
    raise InputError(f"{where} = {bad:g} is impossible{span.rstrip()}. {kind.advice}".rstrip())


def checked_together(**arguments: tuple[Any, Kind]) -> list[Values]:
    """Check each name=(value, kind), and that they all broadcast together."""
    values = {name: checked(name, value, kind) for name, (value, kind) in arguments.items()}
    common_shape(**values)
    return list(values.values())


def single(name: str, value: Any, kind: Kind) -> float:
    """Like `checked`, for an argument that cannot be an array."""
    number = checked(name, value, kind)
    if not isinstance(number, float):
        raise InputError(f"{name} must be one number here, not an array of {np.size(number)}.")
    return number


def check_fields(record: object, **kinds: Kind) -> None:
    """Replace the named fields of a frozen dataclass by their checked values."""
    for name, kind in kinds.items():
        value = getattr(record, name)
        optional = getattr(type(record), name, 0) is None
        if value is not None or not optional:
            object.__setattr__(record, name, checked(name, value, kind))


def common_shape(**values: Any) -> tuple[int, ...]:
    """The shape that the named values broadcast to."""
    shapes = {name: v.shape for name, v in values.items() if isinstance(v, np.ndarray)}
    try:
        return np.broadcast_shapes(*shapes.values()) if shapes else ()
    except ValueError:
        listed = ", ".join(f"{name} has shape {shape}" for name, shape in shapes.items())
        raise InputError(
            f"These arrays do not fit together: {listed}. "
            "Give them one length, or add an axis with [:, None] to get every combination."
        ) from None


def expect(name: str, value: object, kind: type | tuple[type, ...], example: str) -> None:
    if not isinstance(value, kind):
        raise InputError(f"{name} = {value!r} is of the wrong kind. Give {example}.")


def plain(text: str) -> str:
    """`text` without case, accents, or differences in spaces, hyphens and underscores."""
    letters = unicodedata.normalize("NFKD", text.casefold())
    bare = "".join(c for c in letters if not unicodedata.combining(c))
    return " ".join(bare.replace("-", " ").replace("_", " ").split())


def look_up(argument: str, name: object, options: Mapping[str, T]) -> T:
    """The option that `name` spells, apart from case and accents. Other spellings are refused."""
    if isinstance(name, str) and name in options:
        return options[name]
    spellings = {plain(key): key for key in options}
    if plain(str(name)) in spellings:
        return options[spellings[plain(str(name))]]
    containing = [key for key in spellings if plain(str(name)) in key.split()]
    near = [
        spellings[k]
        for k in containing[:3] or difflib.get_close_matches(plain(str(name)), spellings)
    ]
    advice = (
        f"Did you mean {' or '.join(map(repr, near))}?"
        if near
        else f"Choose from: {', '.join(list(options)[:20])}."
    )
    raise InputError(f"{argument} = {name!r} is not known. {advice}")


def _as_array(name: str, value: Any, kind: Kind) -> np.ndarray:
    if isinstance(value, tuple) and len(value) == 2 and all(type(v) is int for v in value):
        raise InputError(
            f"{name} = {value} looks like a decimal comma. Write {value[0]}.{value[1]} with a "
            f"point, or {list(value)} for two values."
        )
    value = _without_units(name, value, kind)
    if isinstance(value, np.ma.MaskedArray):
        value = np.ma.filled(value.astype(float), np.nan)
    try:
        numbers = np.asarray(value)
        if numbers.dtype.kind in "iuf" or (
            numbers.dtype.kind == "O"
            and not any(v is None or isinstance(v, str | bool) for v in numbers.flat)
        ):
            return numbers.astype(float)
    except (TypeError, ValueError, OverflowError):
        pass
    unit = f" in {kind.unit}" if kind.unit else ""
    raise InputError(f"{name} = {value!r} is not a number. Give a number{unit}, without quotes.")


def _without_units(name: str, value: Any, kind: Kind) -> Any:
    """Convert pint quantities, which NumPy would silently strip of their unit; refuse ufloats."""
    if hasattr(value, "std_dev") and hasattr(value, "nominal_value"):
        raise InputError(
            f"{name} = {value} has an uncertainty, which the calculation cannot carry. Give its "
            "nominal_value. To see the effect of the uncertainty, give an array of values or use "
            "chances."
        )
    if getattr(value, "dtype", None) == np.dtype(object) and not hasattr(value, "m_as"):
        value = value.tolist()
    if isinstance(value, list | tuple):
        return [v if type(v) is float else _without_units(name, v, kind) for v in value]
    if not hasattr(value, "m_as"):
        return value
    try:
        magnitude = value.m_as(kind.pint_unit or kind.unit)
    except TypeError:  # the base of pint's DimensionalityError
        wanted = kind.unit or "a plain number"
        raise InputError(f"{name} = {value} cannot be converted to {wanted}.") from None
    return _without_units(name, magnitude, kind)
