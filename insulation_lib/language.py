"""The language of messages, labels and reports. It is English until `set_language` changes it.

Code writes its text in English, inside `tr` or `phrase`. The translations are in `locale`.
"""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from numbers import Real
from pathlib import Path
from string import Formatter
from typing import Any

ENGLISH, PORTUGUESE = "en", "pt-BR"
LANGUAGES = (ENGLISH, PORTUGUESE)
CATALOGUES = Path(__file__).resolve().parent / "locale" / "pt_BR"

# One setting for the process: a slider's callback runs outside the cell that chose the language.
_language = ENGLISH


def set_language(language: str) -> None:
    """Write messages, notes, labels and reports in "en" or in "pt-BR", from now on.

    Names in code, column names and stored files are the same in both languages.

    >>> from insulation_lib import set_language, shown
    >>> set_language("pt-BR")
    >>> print(f"{shown('rock wool')}: {shown(0.0407):.3f} W/(m·K)")
    lã de rocha: 0,041 W/(m·K)
    >>> set_language("en")
    """
    from .physics.inputs import look_up  # that module imports this one

    global _language
    _language = look_up("language", language, {**{c: c for c in LANGUAGES}, "pt": PORTUGUESE})


def current_language() -> str:
    return _language


@contextmanager
def speaking(language: str) -> Iterator[None]:
    """Use a language inside a `with` block."""
    before = _language
    set_language(language)
    try:
        yield
    finally:
        set_language(before)


def tr(text: str, /, *values: Any, **named: Any) -> str:
    """`text` in the current language. Values fill its fields, as in `str.format`.

    A number gets the language's decimal sign, except in a field with `!r`, which shows code.
    """
    if _language == ENGLISH:
        return text.format(*values, **named) if values or named else text
    text = _translations().get(text, text)
    return _WithCommas().format(text, *values, **named) if values or named else text


def phrase(text: str) -> str:
    """Mark a text for the catalogue, where it is defined before `tr` is called on it."""
    return text


def decimal_sign(numbers: str) -> str:
    """A text of printed numbers, with the current language's decimal sign."""
    return numbers if _language == ENGLISH else re.sub(r"(?<=\d)\.(?=\d)", ",", numbers)


def shown(value: Any) -> Any:
    """A number or a catalogue's name, for an f-string in the current language.

    >>> from insulation_lib import shown
    >>> f"{shown(59.26):.1f} W/m"  # in Portuguese, 59,3 W/m
    '59.3 W/m'
    """
    return shown_name(value) if isinstance(value, str) else _Number(value)


def shown_name(name: str) -> str:
    """The name of a material, a shape, a face, a layer or a size, in the current language."""
    if layer := re.fullmatch(r"layer (\d+)", name):
        return tr("layer {number}", number=layer[1])
    if size := re.fullmatch(r"([\d./ ]+) in", name):
        return tr("{size} in", size=decimal_sign(size[1]))
    return tr(name)


class _Number:
    def __init__(self, value: Any) -> None:
        self._value = value

    def __format__(self, specification: str) -> str:
        return decimal_sign(format(self._value, specification))

    def __repr__(self) -> str:
        return format(self)


class _WithCommas(Formatter):
    def format_field(self, value: Any, specification: str) -> str:
        text = format(value, specification)
        return decimal_sign(text) if isinstance(value, Real) else text


@cache
def _translations() -> dict[str, str]:
    """Read from the .po files themselves, so that a correction needs no compiling."""
    from babel.messages.pofile import read_po

    found: dict[str, str] = {}
    for path in sorted(CATALOGUES.glob("*.po")):
        with path.open("rb") as file:
            found |= {
                str(m.id): str(m.string) for m in read_po(file) if m.id and m.string and not m.fuzzy
            }
    return found
