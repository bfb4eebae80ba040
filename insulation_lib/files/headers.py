"""Recognising a column from its header, in English or Portuguese, with or without a unit."""

import difflib
import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import cache
from typing import NamedTuple

from ..physics.inputs import InputError, plain
from .cells import letter
from .typed import convert

_SUFFIXES = {"w m2": "W/m²", "w m": "W/m", "m s": "m/s", "km h": "km/h", "pct": "%", "percent": "%"}
_FILLER = {"de", "do", "da", "of", "the", "em", "thermal", "termico", "termica"}
# Headers are compared as sets of these meanings, so "Temp. máx. sup." is "max surface temperature".
_SAME = {
    "air": "ar",
    "ambient": "amb ambiente",
    "conductivity": "condutividade k λ",
    "diameter": "dia diam diametro ø",
    "emissivity": "emiss emissividade emittance ε",
    "fluid": "fluido",
    "humidity": "hum umid umidade",
    "insulation": "ins insul isol isolamento",
    "insulation material": "isolante",
    "length": "comp comprimento extensao",
    "line": "linha",
    "max": "limit limite maxima maximo maximum",
    "name": "nome",
    "number": "n no nr num numero",
    "operating": "op oper operacao operation process processo",
    "outer": "ext external externo outside",
    "pipe": "tubo",
    "relative": "rel relativa",
    "speed": "vel velocidade velocity",
    "student": "aluna aluno discente estudante",
    "surface": "sup superf superficial superficie surf",
    "temperature": "t temp temperatura",
    "thickness": "esp espessura thk",
    "type": "tipo",
    "wind": "vento",
}
_MEANING = {word: meaning for meaning, words in _SAME.items() for word in words.split()}
# Spelt rightly, though close to a word of ours.
_OTHER_WORDS = {"id", "inner", "inside", "internal", "interno", "min", "tensao", "unidade", "vent"}


class Column(NamedTuple):
    """A column that we know. `unit` is None for text. Names are separated by semicolons.

    `last_resorts` name the column only where no other header does.
    """

    name: str
    aliases: str
    unit: str | None = None
    last_resorts: str = ""


class Found(NamedTuple):
    """Where a known column is, and the unit that its header gives."""

    place: int
    unit: str | None


class Known(NamedTuple):
    column: Column
    unit: str | None
    meaning: frozenset[str]


def recognise(header: str, columns: tuple[Column, ...]) -> Known | None:
    """The column that `header` names, and the unit written with it, if any."""
    meanings = _meanings(columns)
    if (whole := _meaning(header)) in meanings and not re.search(r"[(\[%°]", header):
        return Known(meanings[whole][0], None, whole)
    name, unit = _name_and_unit(header)
    if named := meanings.get(meaning := _meaning(name)):
        return Known(_measured_in(unit, named) or named[0], unit, meaning)
    # A unit with no brackets: thickness_in, "Fluid temperature °F", "Thickness in mm".
    parts = re.split(r"[\s_,]+", header.strip())
    for cut in (-1, -2):
        meaning, unit = _meaning(" ".join(parts[:cut])) - {"in"}, " ".join(parts[cut:])
        unit = _SUFFIXES.get(unit.lower(), unit)
        if column := _measured_in(unit, meanings.get(meaning, [])):
            return Known(column, unit, meaning)
    return None


def match_headers(
    headers: Sequence[str], columns: tuple[Column, ...], vague: Mapping[str, tuple[str, ...]]
) -> dict[str, Found]:
    """Find the known columns. Refuse a header that is doubled, in a wrong unit, or nearly known.

    `vague` maps a header that could mean several columns to those columns.
    """
    known = {place: k for place, header in enumerate(headers) if (k := recognise(header, columns))}
    found: dict[str, Found] = {}

    def where(place: int) -> str:
        return f"The header {headers[place]!r} (column {letter(place)})"

    for place, (column, unit, _) in known.items():
        if any(_gives_way(known[place], other) for other in known.values()):
            continue
        if column.name in found:
            earlier = headers[found[column.name].place]
            raise InputError(f"{where(place)} and {earlier!r} both give {column.name}. Rename one.")
        if unit and column.unit is not None and not converts(unit, column.unit):
            raise InputError(f"{where(place)} has a unit that does not convert to {column.unit!r}.")
        found[column.name] = Found(place, unit)
    missing = tuple(column for column in columns if column.name not in found)
    for place in sorted(set(range(len(headers))) - known.keys()):
        name = _name_and_unit(headers[place])[0]
        options = vague.get(" ".join(_meaning(name)), ())
        if options and not any(option in found for option in options):
            raise InputError(f"{where(place)} could be {' or '.join(options)}. Rename it.")
        if meant := _misspelt(name, columns, missing):
            raise InputError(
                f"{where(place)} looks like a misspelt {meant.name}. Correct it; or, if it is "
                "something else, give it a more different name."
            )
    return found


def converts(written: str, unit: str) -> bool:
    try:
        convert(1, written, unit)
    except InputError:
        return False
    return True


def _measured_in(unit: str | None, columns: list[Column]) -> Column | None:
    """The unit tells "Insulation (mm)", a thickness, from "Insulation", a material."""
    return next(
        (c for c in columns if unit and c.unit is not None and converts(unit, c.unit)), None
    )


def _gives_way(one: Known, other: Known) -> bool:
    if one.column != other.column:
        return False
    last_resorts = [_meaning(name) for name in one.column.last_resorts.split(";")]
    if other.meaning in last_resorts:
        return False
    # Beside "Insulation thickness", a plain "Thickness" is the pipe's own.
    of_the_pipe = one.meaning in ({"material"}, {"thickness"}) and "insulation" in other.meaning
    return of_the_pipe or one.meaning in last_resorts


def _misspelt(name: str, columns: tuple[Column, ...], missing: tuple[Column, ...]) -> Column | None:
    vocabulary = {*_MEANING, *_OTHER_WORDS, *(word for m in _meanings(columns) for word in m)}
    words = _words(name)
    if vocabulary.issuperset(words):
        return None
    mended = [(difflib.get_close_matches(word, vocabulary, 1, 0.82) or [word])[0] for word in words]
    if meant := _meanings(missing).get(_meaning(" ".join(mended))):
        return meant[0]
    spellings = {" ".join(_words(s)): c for c in missing for s in _names(c) if len(s) > 4}
    near = difflib.get_close_matches(" ".join(words), spellings, 1, 0.82)
    return spellings[near[0]] if near else None


def _name_and_unit(header: str) -> tuple[str, str | None]:
    match = re.fullmatch(r"(.*?)[(\[](.*)[)\]][\s*:]*", header, re.S)
    unit = match[2].strip() if match else None
    return match[1] if match else header, None if unit in ("", "-") else unit


def _words(text: str) -> list[str]:
    text = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", text)
    text = re.sub(r"\b(\w)\.(?=\w\b)", r"\1", text)  # U.R. and O.D.
    return [word for word in re.findall(r"[^\W_]+", plain(text)) if word not in _FILLER]


def _meaning(text: str) -> frozenset[str]:
    return frozenset(" ".join(_MEANING.get(word, word) for word in _words(text)).split())


def _names(column: Column) -> list[str]:
    return [s for s in f"{column.name};{column.aliases};{column.last_resorts}".split(";") if s]


@cache
def _meanings(columns: tuple[Column, ...]) -> dict[frozenset[str], list[Column]]:
    meanings = defaultdict(list)
    for column in columns:
        for name in _names(column):
            meanings[_meaning(name)].append(column)
    return dict(meanings)
