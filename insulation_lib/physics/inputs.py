"""Checking what callers pass in, so that the other files can trust their numbers."""

import difflib
import unicodedata
from collections.abc import Mapping
from typing import Any, NamedTuple, TypeVar

import numpy as np

from ..language import phrase, shown, tr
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


DIAMETER = Kind("m", 1e-6, 10, phrase("Give metres: 114.3 mm is 0.1143."))
THICKNESS = Kind("m", 0, 2, phrase("Give metres: 50 mm is 0.05."))
LENGTH = Kind("m", 1e-3, 1e7, phrase("Give metres."))
TEMPERATURE = Kind("°C", -KELVIN, 1800, phrase("Give degrees Celsius."))
AMBIENT = Kind("°C", -150, 1000, phrase("Give degrees Celsius."))
DIFFERENCE = Kind("K", -100, 100, phrase("Give a temperature difference."), "delta_degC")
CONDUCTIVITY = Kind("W/(m·K)", 1e-6, 1e13, phrase("Give watts: 35 mW/(m·K) is 0.035."))
COEFFICIENT = Kind("W/(m²·K)", 1e-6, 1e15, phrase("Give a positive number, or leave it out."))
SPEED = Kind("m/s", 0, 120, phrase("Give metres per second: 36 km/h is 10."))
FRACTION = Kind("", 0, 1, phrase("Give a fraction: 85 % is 0.85."))


def positive(unit: str) -> Kind:
    return Kind(unit, 1e-15, 1e18, phrase("Give a positive number."))


def non_negative(unit: str) -> Kind:
    return Kind(unit, 0, 1e18, phrase("Give zero or a positive number."))


def signed(unit: str) -> Kind:
    return Kind(unit, -1e18, 1e18, phrase("Give a finite number."))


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
        raise InputError(
            tr("{where} = nan is not a number. Fill in the missing value.", where=where)
        )
    given = f"{where} = {bad:g}"
    if kind.high > 1e9:
        fault = tr("{given} is impossible.", given=given)
    else:
        most = f"{shown(kind.high):g} {tr(kind.unit)}".rstrip()
        fault = tr(
            "{given} is impossible: it must be from {least:g} to {most}.",
            given=given,
            least=kind.low,
            most=most,
        )
    raise InputError(f"{fault} {tr(kind.advice)}".rstrip())


def typed(number: float) -> str:
    """A number as it is written in code, with a point in every language."""
    return f"{number:g}"


def checked_together(**arguments: tuple[Any, Kind]) -> list[Values]:
    """Check each name=(value, kind), and that they all broadcast together."""
    values = {name: checked(name, value, kind) for name, (value, kind) in arguments.items()}
    common_shape(**values)
    return list(values.values())


def single(name: str, value: Any, kind: Kind) -> float:
    """Like `checked`, for an argument that cannot be an array."""
    number = checked(name, value, kind)
    if not isinstance(number, float):
        raise InputError(
            tr(
                "{name} must be one number here, not an array of {count}.",
                name=name,
                count=np.size(number),
            )
        )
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
        listed = ", ".join(
            tr("{name} has shape {shape}", name=name, shape=shape) for name, shape in shapes.items()
        )
        raise InputError(
            tr(
                "These arrays do not fit together: {listed}. Give them one length, or add an axis "
                "with [:, None] to get every combination.",
                listed=listed,
            )
        ) from None


def expect(name: str, value: object, kind: type | tuple[type, ...], example: str) -> None:
    if not isinstance(value, kind):
        raise InputError(
            tr(
                "{name} = {value!r} is of the wrong kind. Give {example}.",
                name=name,
                value=value,
                example=tr(example),
            )
        )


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
    if near:
        names = f" {tr('or')} ".join(map(repr, _as_shown(near, options)))
        advice = tr("Did you mean {names}?", names=names)
    else:
        advice = tr(
            "Choose from: {names}.", names=", ".join(_as_shown(list(options)[:20], options))
        )
    raise InputError(
        tr(
            "{argument} = {name!r} is not known. {advice}",
            argument=argument,
            name=name,
            advice=advice,
        )
    )


def _as_shown(keys: list[str], options: Mapping[str, Any]) -> list[str]:
    """Each key in the current language, if that name is accepted for the same option."""
    same = {key for key in keys if tr(key) in options and options[tr(key)] is options[key]}
    return list(dict.fromkeys(tr(key) if key in same else key for key in keys))


def _as_array(name: str, value: Any, kind: Kind) -> np.ndarray:
    if isinstance(value, tuple) and len(value) == 2 and all(type(v) is int for v in value):
        raise InputError(
            tr(
                "{name} = {value} looks like a decimal comma. Write {whole}.{decimals} with a "
                "point, or {pair} for two values.",
                name=name,
                value=value,
                whole=value[0],
                decimals=value[1],
                pair=list(value),
            )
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
    if kind.unit:
        advice = tr("Give a number in {unit}, without quotes.", unit=tr(kind.unit))
    else:
        advice = tr("Give a number, without quotes.")
    raise InputError(
        tr("{name} = {value!r} is not a number. {advice}", name=name, value=value, advice=advice)
    )


def _without_units(name: str, value: Any, kind: Kind) -> Any:
    """Convert pint quantities, which NumPy would silently strip of their unit; refuse ufloats."""
    if hasattr(value, "std_dev") and hasattr(value, "nominal_value"):
        raise InputError(
            tr(
                "{name} = {value} has an uncertainty, which the calculation cannot carry. Give its "
                "nominal_value. To see the effect of the uncertainty, give an array of values or "
                "use chances.",
                name=name,
                value=value,
            )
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
        wanted = tr(kind.unit or phrase("a plain number"))
        raise InputError(
            tr(
                "{name} = {value} cannot be converted to {wanted}.",
                name=name,
                value=value,
                wanted=wanted,
            )
        ) from None
    return _without_units(name, magnitude, kind)
