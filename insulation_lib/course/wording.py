"""Values and lists for a reader, in the current language, and the reading of a typed word.

The built-in assignments draw, compare and store English words in both editions, so a hand-in is
the same in either language. Those words are translated here, when they are shown or typed.
"""

import re
from collections.abc import Iterable, Sequence
from functools import cache
from typing import Any

from ..language import ENGLISH, PORTUGUESE, current_language, decimal_sign, phrase, speaking, tr
from ..physics.catalogue import rows_in
from ..physics.inputs import look_up, plain

_WORDS = (
    *(phrase("yes"), phrase("no"), phrase("years"), phrase("material"), phrase("jacket")),
    *(phrase("electricity"), phrase("natural gas"), phrase("heat gain"), phrase("condensation")),
    *(phrase("never"), phrase("only in still air"), phrase("always")),
    *(phrase("closed cells"), phrase("broken walls"), phrase("faulty test")),
    *(phrase("nothing"), phrase("pore size"), phrase("porosity")),
)
_YES_AND_NO = {True: ("yes", "sim", "true"), False: ("no", "nao", "false")}


def word(text: str) -> str:
    """A built-in assignment's word or a catalogue's name, translated. Other texts are kept."""
    return tr(text) if current_language() != ENGLISH and text in _vocabulary() else text


def option_spelt(argument: str, typed: Any, options: Sequence[str]) -> str:
    """The option that `typed` spells, in either language."""
    if typed in options:
        return str(typed)
    spelling = plain(str(typed))
    for spellings_of in (lambda option: [plain(option)], _other_spellings):
        for option in options:
            if spelling in spellings_of(option):
                return option
    return look_up(argument, typed, {word(option): option for option in options})


def in_english(typed: str) -> str:
    """The word or the catalogue's name that `typed` translates; otherwise `typed` itself."""
    return next((w for w in _vocabulary() if plain(typed) in _other_spellings(w)), typed)


def yes_or_no(truth: bool, options: Sequence[str]) -> str:
    """True or False as a task's own option spells it, such as "sim"."""
    same = _YES_AND_NO[truth]
    return next((option for option in options if plain(option) in same), same[0])


def printed(value: Any, unit: str = "", digits: int = 10) -> str:
    """A value for a reader: a real minus sign, and a narrow space in numbers from five digits."""
    if isinstance(value, str):
        value = word(value)
    elif isinstance(value, int | float) and not isinstance(value, bool) and abs(value) < 1e300:
        whole = 1e4 <= abs(value) < 1e15
        text = f"{float(f'{value:.{digits}g}'):,.15g}" if whole else f"{value:z.{digits}g}"
        text = re.sub(r"e\+?(-?)0*", r"e\1", text)
        value = decimal_sign(text.replace(",", "\N{NARROW NO-BREAK SPACE}").replace("-", "−"))
    if unit == "R$" and current_language() == PORTUGUESE:
        return f"R$ {value}"
    return f"{value} {word(unit)}".strip()


def listed(texts: Iterable[str]) -> str:
    """For texts that may hold numbers: a semicolon parts them where a comma is the decimal sign."""
    return (", " if current_language() == ENGLISH else "; ").join(texts)


def any_of(texts: Iterable[str]) -> str:
    return f" {tr('or')} ".join(texts)


def all_of(texts: Iterable[str]) -> str:
    return f" {tr('and')} ".join(texts)


def _other_spellings(option: str) -> Sequence[str]:
    for same in _YES_AND_NO.values():
        if plain(option) in same:
            return same
    with speaking(PORTUGUESE):
        return [plain(word(option))]


@cache
def _vocabulary() -> tuple[str, ...]:
    materials = (row["material"] for row in rows_in("materials/names"))
    return (*_WORDS, *materials, *(row["jacket"] for row in rows_in("materials/jackets")))
