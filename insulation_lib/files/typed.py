"""Numbers as people type them: 0,035 or −162 or 1.250,5 or "25 mm"."""

import re
from functools import cache
from math import isfinite
from typing import Any

from ..language import decimal_sign, tr
from ..physics.inputs import InputError

_SIGNS = str.maketrans({"−": "-", "–": "-", "—": "-", "‐": "-", "‑": "-", "º": "°", "’": "'"})
_NUMBER = re.compile(r"\s*([-+]?)\s*((?:\d|[.,]\d)(?:[\d.,]|[\s'](?=\d{3}(?!\d)))*)([eE][-+]?\d+)?")
_UNIT_WORDS = {
    "pol": "in",
    "polegada": "in",
    "polegadas": "in",
    '"': "in",
    "”": "in",
    "″": "in",
    "''": "in",
    "c": "degC",
    "°c": "degC",
    "oc": "degC",
    "celsius": "degC",
    "°celsius": "degC",
    "f": "degF",
    "°f": "degF",
    "of": "degF",
    "fahrenheit": "degF",
    "°fahrenheit": "degF",
    "°k": "K",
    "kelvin": "K",
    "k": "K",
    "mm": "mm",
    "cm": "cm",
    "m": "m",
    "in": "in",
    "inch": "in",
    "inches": "in",
    "ft": "ft",
    "feet": "ft",
    "mph": "mph",
    "pct": "%",
    "percent": "%",
    "fraction": "dimensionless",
    "w": "W",
    "kw": "kW",
    "kwh": "kWh",
    "m/s": "m/s",
    "km/h": "km/h",
    "w/m": "W/m",
    "w/m2": "W/m**2",
    "w/m²": "W/m**2",
}

_SPELT_OUT = {
    r"\b(graus?|deg(rees?)?)[ ._]*|˚": "°",
    r"\b(metros?|meters?|metres?|mtrs?)\b": "m",
    r"\b(mil[ií]metros?|millimeters?|millimetres?)\b": "mm",
    r"\bbtu\b": "Btu",
    r"\bano\b": "year",
    r"\bdia\b": "day",
    r"\bhora\b": "h",
    r"\bpor\b|\bper\b": "/",
    r"\breais\b|R\$": "BRL",
    r"\.$": "",
}


class AmbiguousError(InputError):
    """A number that could be read in two ways."""


def not_a_number(text: str) -> InputError:
    return InputError(tr("{text!r} is not a number.", text=text))


def unit_in_words(unit: str) -> str:
    return unit or tr("a plain number")


def split_number(text: str, decimal: str | None = None) -> tuple[float, str]:
    """The number at the start of `text`, and whatever follows it.

    `decimal` is the decimal mark, if that is known. Where the other mark could either group
    thousands or be a decimal mark, as in 1,250, the text is refused.

    >>> split_number("−0,035 W/m"), split_number("1.250,5")
    ((-0.035, 'W/m'), (1250.5, ''))
    """
    tidy = text.translate(_SIGNS)
    match = _NUMBER.match(tidy)
    if not match:
        raise not_a_number(text)
    digits = re.sub(r"[\s']", "", match[2])
    marks = re.findall("[.,]", digits)
    if len(marks) == 1 and marks[0] != decimal and re.fullmatch(r"[1-9]\d{0,2}[.,]\d{3}", digits):
        whole, part = digits.split(marks[0])
        plain = f"{whole}{decimal}{part}" if decimal else decimal_sign(f"{digits}0")
        raise AmbiguousError(
            tr(
                "{text!r} could be a number near {whole} or the number {large}. Write {small} or "
                "{large}.",
                text=text.strip(),
                whole=whole,
                small=plain,
                large=whole + part,
            )
        )
    if len(marks) > 1:
        group = re.escape(marks[0])
        if not re.fullmatch(rf"[1-9]\d{{0,2}}({group}\d{{3}})+((?!{group})[.,]\d*)?", digits):
            raise not_a_number(text)
        digits = digits.replace(marks[0], "")
    value = float(match[1] + digits.replace(",", ".") + (match[3] or ""))
    if not isfinite(value):
        raise InputError(tr("{text!r} is too large a number.", text=text))
    return value, tidy[match.end() :].strip()


def read_quantity(text: str, unit: str, decimal: str | None = None) -> float:
    """`text` as a number of `unit`. A unit written after the number is converted.

    >>> round(read_quantity("2,5 pol", "mm"), 1)
    63.5
    """
    number, written = split_number(text, decimal)
    return convert(number, written, unit) if written else number


def convert(number: float, written: str, unit: str) -> float:
    """`number`, in the unit that someone wrote, as a number of `unit`."""
    scale, offset = _conversion(written, unit)
    return number * scale + offset


def converts(written: str, unit: str) -> bool:
    try:
        _conversion(written, unit)
    except InputError:
        return False
    return True


def same_unit(one: str, other: str) -> bool:
    """Whether two texts spell one unit, as "Deg. F" and "°F" do."""
    try:
        return one == other or _spelt(one) == _spelt(other)
    except ValueError:
        return False


@cache
def _conversion(written: str, unit: str) -> tuple[float, float]:
    if same_unit(written, unit):
        return 1.0, 0.0
    units = _units()  # outside the `try`: a broken installation is no fault of the unit
    try:
        zero, one = (units.Quantity(x, _spelt(written)).m_as(_spelt(unit)) for x in (0.0, 1.0))
    except Exception:  # pint raises many kinds, down to the tokenizer's, on free text
        raise InputError(
            tr(
                "{unit!r} is not a unit that converts to {wanted}.",
                unit=written,
                wanted=unit_in_words(unit),
            )
        ) from None
    return float(f"{one - zero:.13g}"), float(f"{zero:.13g}")


def _spelt(unit: str) -> str:
    """A unit as engineers write it, in pint's spelling: W/m²K is W/(m**2*K)."""
    unit = unit.translate(_SIGNS).replace("℃", "°C").replace("℉", "°F").strip()
    for pattern, symbol in _SPELT_OUT.items():
        unit = re.sub(pattern, symbol, unit, flags=re.I)
    if word := _UNIT_WORDS.get(unit.lower().replace(" ", "")):
        return word
    unit = unit.replace("²", "2").replace("³", "3")
    unit = re.sub(r"(\^|\*\*)(?=[23])|[()]", "", unit)
    sides = []
    for side in unit.split("/"):
        side = re.sub(r"(?<=[m23h])(?=K|°)|(?<=[23])(?=h)", " ", side)
        factors = re.split(r"[\s·⋅.*]+|-(?!\d)", side.strip())
        factors = [f"°{f}" if f in ("C", "F") else f for f in factors]  # not coulombs or farads
        # pint evaluates arithmetic, so nothing but a name and a small power may reach it.
        if not all(re.fullmatch(r"(°?[A-Za-zµμ]+|%)[23]?", f) for f in factors) and unit:
            raise ValueError(unit)
        sides.append("*".join(re.sub(r"([23])$", r"**\1", f) for f in factors))
    return "/".join(f"({side})" for side in sides) if unit else ""


@cache
def _units() -> Any:
    import pint  # slow to load, and most input carries no unit

    registry: Any = pint.UnitRegistry(on_redefinition="ignore")
    # Engineering tables use the international calorie; pint's default is the thermochemical one.
    registry.define("kcal = 4186.8 * joule")
    registry.define("BRL = [currency]")
    return registry
