"""The options by which users say what a list does not: reading them, and writing them to paste."""

import re
import shlex
from collections.abc import Iterable, Mapping
from typing import Any

from ..physics.inputs import InputError, expect, look_up, plain
from .cells import letter
from .headers import claim_of, fits, unit_of, words_of
from .layout import Table
from .line_columns import QUANTITIES, SETTINGS


def pairs(option: str, given: Iterable[str], example: str) -> dict[str, str]:
    """The NAME=TEXT arguments of a command-line option, by name."""
    found: dict[str, str] = {}
    for argument in given:
        name, sign, text = (part.strip() for part in argument.partition("="))
        if not sign:
            raise InputError(f"{option} {argument!r} has no equals sign. Write {option} {example}")
        if found.setdefault(name, text) != text:
            raise InputError(f"{option} gives {name!r} twice. Give it once.")
    return found


def by_quantity(argument: str, given: Mapping[str, Any] | None) -> dict[str, tuple[Any, str]]:
    """What is given for each quantity, and the unit in its name: thickness_in is in inches."""
    expect(argument, given or {}, Mapping, 'a dictionary such as {"thickness_mm": ...}')
    names = [*QUANTITIES, *(SETTINGS if argument == "values" else ())]
    found = {}
    for key, value in (given or {}).items():
        claim = None if key in names else claim_of((str(key),))
        name = claim.name if claim else look_up("name", key, dict(zip(names, names, strict=True)))
        unit = "mm" if plain(str(key)) == "dn" else claim.unit if claim else ""
        if unit and not fits(unit, QUANTITIES[name]):
            raise InputError(f"In {key!r}, {unit!r} is not a unit for {name}.")
        if name in found:
            raise InputError(f"{name} is given twice. Give it once.")
        found[name] = (value, unit)
    return found


def place_of(table: Table, name: str, header: Any) -> int:
    """The column that has this header or, if none has, this letter."""
    expect(f"columns[{name!r}]", header, str, "a header or a column's letter")
    places, wanted = range(len(table.headers)), plain(header)
    letters = [place for place in places if letter(place) == wanted.removeprefix("column ").upper()]
    found = (
        [place for place in places if plain(table.label(place)) == wanted]
        or letters
        or [place for place in places if wanted in map(plain, table.headers[place])]
        or [
            place
            for place in places
            if not unit_of((header,))
            and words_of(table.headers[place]) == words_of((header,)) != set()
        ]
    )
    if len(found) > 1:
        choices = " or ".join(column_option(table, name, place) for place in found)
        raise InputError(f"Several columns are headed {header!r}. Choose one: {choices}")
    if not found:
        raise InputError(f"No column has the header or letter {header!r}. {listing(table)}")
    return found[0]


def listing(table: Table) -> str:
    named = [f"{letter(i)} {table.label(i)!r}" for i, lines in enumerate(table.headers) if lines]
    return f"The columns are {some(named)}."


def some(items: list[str], most: int = 60) -> str:
    return ", ".join(items[:most]) + (f" and {len(items) - most} more" if items[most:] else "")


def with_unit(name: str, unit: str) -> str:
    """A name that states its unit: thickness_in, fluid_temperature_f, "conductivity (W/m.K)"."""
    if (name, unit) == ("nps", "mm"):
        return "dn"
    stem = re.sub(r"_(mm|c|k|m_s|pct|w_m2?|m)$", "", name)
    short = f"{stem}_{unit.removeprefix('°').lower()}"
    if short != name and re.fullmatch(r"\w+", short):
        return short
    return f"{stem} ({unit.replace('°', '').replace('²', '2').replace('(m·K)', 'm.K')})"


def column_option(table: Table, name: str, place: int, unit: str = "") -> str:
    return option(
        "--column", f"{with_unit(name, unit) if unit else name}=", reference(table, place)
    )


def reference(table: Table, place: int) -> str:
    """A column's letter, spelt out if some column has that letter as its header."""
    clashes = letter(place).lower() in table.labels
    return f"column {letter(place)}" if clashes else letter(place)


def set_option(name: str, value: str = "") -> str:
    return option("--set", f"{name}=", value or QUANTITIES[name].example)


def replacing_option(name: str) -> str:
    """The options that put one value in place of a whole column."""
    return f"{option('--column', f'{name}=')} {set_option(name)}"


def option(flag: str, *parts: str) -> str:
    """An option as it is typed. Double quotation marks serve in every shell, so they come first."""

    def quoted(text: str) -> str:
        if re.fullmatch(r"[\w.=/-]+", text):
            return text
        return shlex.quote(text) if re.search(r'["$`\\!]', text) else f'"{text}"'

    argument = (
        "".join(map(quoted, parts)) if quoted(parts[0]) == parts[0] else quoted("".join(parts))
    )
    return flag + ("=" if parts[0].startswith("-") else " ") + argument
