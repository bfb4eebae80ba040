"""What one cell of a line list says, in our units."""

import re
from collections.abc import Callable, Iterable
from datetime import date, time, timedelta
from functools import lru_cache
from typing import Any

from ..language import decimal_sign, tr
from ..physics.catalogue import as_emissivity, insulations, material
from ..physics.inputs import InputError, checked, look_up, plain
from ..physics.materials import Material
from ..physics.pipes import nominal_inches
from .cells import Uncalculated, as_text
from .line_columns import COUNTS, MATERIAL, QUANTITIES
from .sizes import parse_size
from .typed import convert, same_unit, split_number

_MONTHS = "jan|fe[bv]|mar|a[pb]r|ma[yi]|jun|jul|aug|ago|se[pt]|o[cu]t|nov|de[cz]"
_DATE = re.compile(rf"(?i)\d+[-/ ]({_MONTHS})\b.*|({_MONTHS})[-/ ]\d+|\d+([-/])\d+\3\d+( .*)?")
_DASH = re.compile(r"(?i)[-–—]+|n[/.]?a\.?")
_NO_INSULATION = re.compile(
    r"n|ni|n[/.]?r\.?|no|nil|none|bare|uninsulated|no insulation|not (insulated|required)"
    r"|nao|nenhum|nu|s/ ?i|s/ ?isol\w*\.?|sem( isol\w*\.?)?|nao isolad[oa]"
)
_PURPOSE = re.compile(
    r"(i?[hcp]|hc|cc|pp|i[qfs]|a[cs]|[es]t|fp|h?/?pp) ?\d?|hot|cold|quente|frio|y|yes|s|sim"
    r"|(heat|cold) conservation|personn?[ea]l protection|anti ?(condensation|sweat)"
    r"|conservacao de (calor|energia|frio)|protecao (de )?pessoal"
)
_PIPE_MATERIAL = re.compile(
    r"(?i)steel|a[cç]o\b|inox|copper|cobre|pvc|pead|hdpe"
    r"|\b(cs|ss|ltcs|cu|ppr|astm|api)(\b|\d)|\ba ?\d{2,3}\b"
)
# A name with no finish is taken as new metal, which runs hottest and sweats soonest.
_PLAIN_JACKETS = {
    "painted metal": r".*\b(paint|painted|pintura|pintad[oa])\b.*",
    "aluminium sheet": r"al|alu|alum|alumin(i?um|io)",
    "new galvanised steel": r"galv|galvani[sz](ed|ad[oa])|gi",
    "new stainless steel": r"(ss|stainless|inox|inoxidavel|aisi) ?(3\d\dl?)?|3\d\dl? ?ss",
}
_SHEET_WORDS = re.compile(
    r"\b(sheet|chapa|de|steel|aco|jacket|cladding|smooth|lis[oa]|corrugated|corrugad[oa])\b"
    r"|[\d.,]+ ?mm|[.,()]"
)
_FEET = re.compile(r"""([\d.,]+) ?['’′](?:[ -]*([\d.,]+) ?["”″])?""")
_AMBIENT = re.compile(r"(?i)amb(\.|iente?)?")


class UnitError(InputError):
    """A number that would be good in another unit."""


class UnknownNameError(InputError):
    """A name that is neither in the catalogue nor among the quantity's choices."""


def is_ambient(cell: Any) -> bool:
    return isinstance(cell, str) and bool(_AMBIENT.fullmatch(cell))


def is_dash(cell: Any) -> bool:
    return type(cell) is str and bool(_DASH.fullmatch(cell))


@lru_cache(maxsize=1024)
def says_bare(cell: Any) -> bool:
    return isinstance(cell, str) and bool(_NO_INSULATION.fullmatch(plain(cell)))


@lru_cache(maxsize=1024)
def is_purpose(cell: Any) -> bool:
    """H, PP, IQ and the like say why a line is insulated, and not with what."""
    return isinstance(cell, str) and bool(_PURPOSE.fullmatch(plain(cell)))


def is_pipe_material(cell: Any) -> bool:
    return bool(_PIPE_MATERIAL.search(as_text(cell)))


@lru_cache(maxsize=1024)
def is_jacket(text: str) -> bool:
    """Whether the catalogue has this name."""
    try:
        as_emissivity(text)
    except InputError:
        return False
    return True


@lru_cache(maxsize=1024)
def jacket_named(text: str) -> str:
    """The catalogue's name for a jacket, which may be given without its finish; or ""."""
    if is_jacket(text):
        return text
    metal = " ".join(_SHEET_WORDS.sub(" ", plain(text)).split())
    return next((name for name, words in _PLAIN_JACKETS.items() if re.fullmatch(words, metal)), "")


def is_insulation(cell: Any) -> bool:
    """Whether a cell names one in the catalogue, or could be its conductivity."""
    if isinstance(cell, str) and cell[:1].isalpha():
        try:
            return insulates(material(cell))
        except InputError:
            return False
    return any(k < 1 for k in numbers_in([cell]))


def insulates(entry: Material) -> bool:
    return entry.name in {insulation.name for insulation in insulations()}


def numbers_in(cells: Iterable[Any]) -> list[float]:
    """The cells that are plain numbers, with either decimal mark."""
    texts = (as_text(cell).replace(",", ".") for cell in cells)
    return [float(text) for text in texts if re.fullmatch(r"-?\d*\.?\d+", text)]


def read_cell(name: str, cell: Any, unit: str, decimal: str | None) -> Any:
    """A cell that is not empty: a number in our unit, a Size, or a name that has been checked."""
    quantity = QUANTITIES[name]
    if isinstance(cell, Uncalculated):
        raise InputError(
            tr(
                "its formula was saved without a value. Open the file in a spreadsheet, "
                "recalculate "
                "it and save it."
            )
        )
    if quantity.choices:
        return _known(look_up, name, as_text(cell), quantity.choices)
    if not quantity.units:
        return as_text(cell)
    if isinstance(cell, date | time | timedelta) or (type(cell) is str and _DATE.fullmatch(cell)):
        raise InputError(
            tr(
                "{text!r} is a date. A spreadsheet turns 3/4 into one: format the column as text "
                "and type it again.",
                text=as_text(cell),
            )
        )
    if quantity.kind is None:
        return parse_size(as_text(cell))
    if name == "emissivity" and isinstance(cell, str) and jacket_named(cell):
        return cell
    if isinstance(cell, str) and cell[:1].isalpha() and (name in MATERIAL or "emissivity" in name):
        _known(material if name in MATERIAL else as_emissivity, cell)
        return cell
    number = _number(name, cell, unit, decimal)
    if name in COUNTS and number % 1:
        raise InputError(
            tr("{text!r} is not a whole number. Give how many there are.", text=as_text(cell))
        )
    try:
        return checked(name, float(f"{number:.12g}"), quantity.kind)
    except InputError as error:
        raise UnitError(decimal_sign(str(error))) from None


def _known(find: Callable[..., Any], *arguments: Any) -> Any:
    try:
        return find(*arguments)
    except InputError as error:
        raise UnknownNameError(str(error)) from None


def _number(name: str, cell: Any, unit: str, decimal: str | None) -> float:
    ours = QUANTITIES[name].units[0]
    if ours == "mm" and isinstance(cell, str) and re.search(r"\d/\d|[¼½¾]", cell):
        if not (re.search('(?i)["”″]|in|pol', cell) or same_unit(unit, "in")):
            raise UnitError(
                tr("{text!r} is a fraction. If it is in inches, write {text} in.", text=cell)
            )
        return 25.4 * nominal_inches(cell)
    if ours == "m" and isinstance(cell, str) and (feet := _FEET.fullmatch(cell)):
        whole, inches = (split_number(part, decimal)[0] for part in feet.groups("0"))
        return convert(whole + inches / 12, "ft", ours)
    number, written = (cell, "") if type(cell) in (int, float) else split_number(str(cell), decimal)
    if ours == "%" and 0 < number <= 1 and not written and unit != "fraction":
        raise UnitError(
            tr(
                "{number:g} could be {percent:g} % or {number:g} %. Write the % sign.",
                number=number,
                percent=100 * number,
            )
        )
    if not (written := written or unit):
        return number
    if name == "dew_point_margin_k":  # a difference: 1 °C of margin is 1 K, and not 274.15
        return round(convert(number, written, ours) - convert(0, written, ours), 9)
    return convert(number, written, ours)


def decimal_mark(cells: Iterable[Any], delimiter: str) -> str | None:
    """The mark that the file's own numbers show it to use; None if they show both, or neither."""
    seen = set()
    for cell in cells:
        match = type(cell) is str and re.fullmatch(r"\D?(\d*)([.,])(\d+)([^\d.,/].*)?", cell)
        if match and not (len(match[3]) == 3 and re.fullmatch(r"[1-9]\d{0,2}", match[1])):
            seen.add(match[2])
    if len(seen) == 1:
        return seen.pop()
    return "." if delimiter == "," and not seen else None
