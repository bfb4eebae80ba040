"""Pipe sizes as they are typed: inches or DN, steel pipe or copper tube."""

import re
from collections.abc import Iterable
from functools import lru_cache
from typing import Any, NamedTuple

from fluids.piping import schedule_lookup

from ..language import tr
from ..physics.inputs import InputError
from ..physics.pipes import nominal_inches
from ..physics.sizes import dn_sizes
from .cells import as_text

COPPER = re.compile(r"(?i)\b(copper|cobre|cu|b[- ]?(88|280))\b(?![- /]?n[ií])")
PLASTIC = re.compile(r"(?i)\b([cu]?pvc|pp-?r|pead|hdpe|pex|polipropileno|polypropylene)\b")
_INCH_MARK = re.compile(
    r"""(?i)["”″“]|''|’’|nps|(?<![a-z])(in|inch|inches|pol|polegadas?)\b|/|[¼½¾⅛⅜⅝⅞]"""
)
_DN_MARK = re.compile(r"(?i)dn|mm|(?<=\d) ?a$")
_LABELS = re.compile(r"(?i)[ø⌀φ∅]|\bdia\b\.?|d\.?n\.?-?|n\.?b\.?|nps|mm|(?<=\d) ?a$")


class Size(NamedTuple):
    """`unit` is "in", "mm" for DN, or "" where the cell does not say."""

    number: float
    unit: str


@lru_cache(maxsize=4096)
def parse_size(text: str) -> Size:
    """
    >>> parse_size('6" (DN 150)'), parse_size("50 NB"), parse_size("4E+00").number
    (Size(number=6.0, unit='in'), Size(number=50.0, unit=''), 4.0)
    """
    parts = [
        p.strip() for p in re.split(r'(?i)[()\[\]]| / |(?<=")\s*[/-]?\s*(?=dn|\d)|/(?=dn)', text)
    ]
    sizes = [_one_size(part, text) for part in parts if part] or [_one_size(text, text)]
    if len(sizes) == 1:
        return sizes[0]
    if len(sizes) > 2 or not same_size(*sizes):
        raise InputError(tr("{text!r} gives sizes that differ. Write one.", text=text))
    return Size(min(sizes).number, "in")


def same_size(one: Size, other: Size) -> bool:
    """Whether one is the other's DN."""
    return dn_sizes().get(max(one, other).number) == min(one, other).number


def _one_size(part: str, text: str) -> Size:
    unit = "in" if _INCH_MARK.search(part) else "mm" if _DN_MARK.search(part) else ""
    digits = re.sub("[⅝⅞]", r" \g<0>", _LABELS.sub("", part)).replace("’’", '"').replace("“", '"')
    try:
        if scientific := re.fullmatch(r'(?i)(\d([.,]\d+)?e[-+]?\d{1,2})"?', digits):
            return Size(float(scientific[1].replace(",", ".")), unit)
        return Size(nominal_inches(digits), unit)
    except InputError:
        raise InputError(
            tr('{text!r} is not a nominal size. Write 4, 1 1/2" or DN 100.', text=text)
        ) from None


def sizes_in(cells: Iterable[Any]) -> set[Size]:
    """The sizes among a column's cells. What is no size is left for its row to report."""
    found = set()
    for cell in cells:
        try:
            found.add(parse_size(as_text(cell)))
        except InputError:
            continue
    return found


def exists(number: float, unit: str) -> bool:
    return number in (dn_sizes() if unit == "mm" else schedule_lookup["STD"][0])


def are_walls(millimetres: set[float]) -> bool:
    """Whether these are all walls of standard steel pipe, and one is no size of insulation."""
    walls = {
        wall
        for name in ("10", "40", "80", "160", "STD", "XS", "10S")
        for wall in schedule_lookup[name][3]
    }
    odd = any(mm < 12 and mm % 0.5 and (mm + 0.06) % 3.175 > 0.12 for mm in millimetres)
    return odd and all(any(abs(mm - wall) < 0.03 for wall in walls) for mm in millimetres)
