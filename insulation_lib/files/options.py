"""The options by which users say what a list does not: reading them, and writing them to paste."""

import re
import shlex
from collections.abc import Iterable, Mapping
from typing import Any

from ..language import tr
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
            raise InputError(
                tr(
                    "{option} {text!r} has no equals sign. Write {option} {example}",
                    option=option,
                    text=argument,
                    example=example,
                )
            )
        if found.setdefault(name, text) != text:
            raise InputError(
                tr("{option} gives {name!r} twice. Give it once.", option=option, name=name)
            )
    return found


def by_quantity(argument: str, given: Mapping[str, Any] | None) -> dict[str, tuple[Any, str]]:
    """What is given for each quantity, and the unit in its name: thickness_in is in inches."""
    wanted = tr("a dictionary such as {example}", example='{"thickness_mm": ...}')
    expect(argument, given or {}, Mapping, wanted)
    names = [*QUANTITIES, *(SETTINGS if argument == "values" else ())]
    found = {}
    for key, value in (given or {}).items():
        claim = None if key in names else claim_of((str(key),))
        name = claim.name if claim else look_up(tr("The quantity"), key, {n: n for n in names})
        unit = "mm" if plain(str(key)) == "dn" else claim.unit if claim else ""
        if unit and not fits(unit, QUANTITIES[name]):
            raise InputError(
                tr("In {key!r}, {unit!r} is not a unit for {name}.", key=key, unit=unit, name=name)
            )
        if name in found:
            raise InputError(tr("{name} is given twice. Give it once.", name=name))
        found[name] = (value, unit)
    return found


def place_of(table: Table, name: str, header: Any) -> int:
    """The column that has this header or, if none has, this letter."""
    expect(f"columns[{name!r}]", header, str, tr("a header or a column's letter"))
    places, wanted = range(len(table.headers)), plain(header)
    as_letter = re.sub("^(column|coluna) ", "", wanted).upper()
    letters = [place for place in places if letter(place) == as_letter]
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
        choices = either(column_option(table, name, place) for place in found)
        raise InputError(
            tr(
                "Several columns are headed {header!r}. Choose one: {options}",
                header=header,
                options=choices,
            )
        )
    if not found:
        fault = tr("No column has the header or letter {header!r}.", header=header)
        raise InputError(f"{fault} {listing(table)}")
    return found[0]


def listing(table: Table) -> str:
    named = [f"{letter(i)} {table.label(i)!r}" for i, lines in enumerate(table.headers) if lines]
    return tr("The columns are {columns}.", columns=some(named))


def some(items: list[str], most: int = 60) -> str:
    first, rest = ", ".join(items[:most]), len(items[most:])
    return tr("{items} and {count} more", items=first, count=rest) if rest else first


def either(items: Iterable[str]) -> str:
    return f" {tr('or')} ".join(items)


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
    if not value and name in ("material", "emissivity"):
        value = tr(QUANTITIES[name].example)  # the catalogue knows its names in both languages
    return option("--set", f"{name}=", value or QUANTITIES[name].example)


def no_column_option(name: str) -> str:
    return option("--column", f"{name}=")


def replacing_option(name: str) -> str:
    """The options that put one value in place of a whole column."""
    return f"{no_column_option(name)} {set_option(name)}"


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
