"""What a column's header says: the quantity that it names, and the unit."""

import difflib
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache, lru_cache
from itertools import product
from typing import NamedTuple

from ..physics.inputs import plain
from .line_columns import ON_REQUEST, QUANTITIES, SAME, Quantity
from .typed import converts, same_unit

Lines = tuple[str, ...]  # a column's header, from its top row down
LAST_RESORT, PLAIN, SURE = range(3)
_MEANING = {word: meaning for meaning, words in SAME.items() for word in words.split()}
_FILLER = {"de", "do", "da", "of", "the", "em", "in", "thermal", "termico", "termica"}
# Spelt rightly, though close to a word of ours.
_OTHER_WORDS = {"id", "inner", "inside", "internal", "interno", "tensao", "unidade", "vent"}
_SUFFIXES = {"w m2": "W/m²", "w m": "W/m", "m s": "m/s", "km h": "km/h", "w mk": "W/(m·K)"}
FOOTNOTE = re.compile(
    r"(?i)[(\[]?\s*\b(?:see )?not[ae]s? ?\d[\d, ]*[)\]]?|[(\[]\d\d?(?:, ?\d+)*[)\]]|[*:]+$"
)
_BRACKETS = re.compile(r"\(((?:[^()]|\([^()]*\))*)\)|\[([^\]]*)\]")
_LAST_UNIT = re.compile(
    r"""(?ix) (?: (?:^|(?<=[\s_,/]))
        (?: (?:deg(?:rees?)?|graus?)[\s._]*[a-z]+ | o?[cf] | k | celsius | fahrenheit | kelvin
          | [cmk]?m | in | inch(?:es)? | pol | polegadas? | ft | feet | mph | pct | percent
          | w[\s_]m[2k]? | m[\s_]s | km[\s_]h | (?:m?w|btu|kcal)\b.*/.* | (?:k?m|ft)/\w+ )
        | [°º˚]\s*[a-z]\b | [℃℉%"”″] ) \.?$"""
)

# These are units wherever they stand. "in" or "m" is one only at the end.
_CLEAR_UNIT = re.compile(r"(?i)(?:(?<!n)[°º˚]|\bdeg\.?) ?[cf]\b|[℃℉]|\b(?:mm|inch(?:es)?|pol)\b")


class Claim(NamedTuple):
    """A quantity that a header names. `unit` is as written, and need not be a good one."""

    name: str
    unit: str
    rank: int


@lru_cache(maxsize=4096)
def claim_of(lines: Lines) -> Claim | None:
    """The quantity that a header names, if any.

    >>> claim_of(("OPERATING", "TEMP °F")), claim_of(("DESIGN", "TEMP °F"))
    (Claim(name='fluid_temperature_c', unit='°F', rank=1), None)
    """
    if not lines or max(map(len, lines)) > 150:
        return None
    if ours := _by_plain_name().get(plain(lines[0])):
        if len(lines) == 1 and len(ours.name.split("_")) > 1:
            return Claim(ours.name, ours.units[0] if ours.units else "", PLAIN)
        lines = (ours.plain.split(";")[0].partition(" ?")[0], *lines[1:])
    stopped = None
    for words, unit, groups in _readings(lines):
        for quantity, rank, needs_unit in _vocabulary().get(words, ()):
            if groups & set(quantity.not_under.split()) and not words & {"operating", "insulation"}:
                continue
            if fits(unit, quantity) and (unit or not needs_unit):
                return Claim(quantity.name, unit if quantity.units else "", rank)
            # Under "Insulation" or "Jacket", words in brackets need not be meant as a unit.
            vague = needs_unit or (
                rank == LAST_RESORT and quantity.name in ("material", "emissivity")
            )
            stopped = stopped or (None if vague else Claim(quantity.name, unit, rank))
    return stopped


def claim_in_list(lines: Lines) -> Claim | None:
    """As `claim_of`, for a column that the user has not chosen."""
    claim = claim_of(lines)
    return None if claim and claim.name in ON_REQUEST and lines != (claim.name,) else claim


def fits(unit: str, quantity: Quantity) -> bool:
    return not unit or not quantity.units or converts(unit, quantity.units[0])


def unit_of(lines: Lines) -> str:
    """The unit in a header. Two that differ come back together, and so convert to nothing."""
    units = [unit for line in lines for unit in _split(line)[1]]
    return units[0] if units and all(same_unit(units[0], u) for u in units) else ", ".join(units)


def is_unit(text: str) -> bool:
    return bool(_LAST_UNIT.fullmatch(FOOTNOTE.sub("", text).strip("()[] ")))


def has_unit(text: str) -> bool:
    """Whether a cell gives a unit and no number. A lone C or F may be a code, so it does not."""
    text = FOOTNOTE.sub("", text)
    return (len(text) > 1 and is_unit(text)) or bool(
        _CLEAR_UNIT.search(text) and not re.search(r"\d", text)
    )


def words_of(lines: Lines) -> frozenset[str]:
    """The meanings of a header's words, without its unit."""
    return _meaning(" ".join(_split(line)[0] for line in lines))


@cache
def known_words() -> frozenset[str]:
    return frozenset(SAME).union(*_vocabulary())


def misspelt(lines: Lines, missing: Sequence[str]) -> str | None:
    """The one of the `missing` quantities that an unknown header nearly spells."""
    vocabulary = {*_MEANING, *_OTHER_WORDS, *known_words()}
    words = _words(" ".join(_split(line)[0] for line in lines))
    if vocabulary.issuperset(words) or len(words) > 6 or "input" in words:
        return None
    mended = [(difflib.get_close_matches(word, vocabulary, 1, 0.82) or [word])[0] for word in words]
    if (meant := claim_of((" ".join(mended),))) and meant.rank > LAST_RESORT:
        return meant.name if meant.name in missing else None
    spellings = {
        " ".join(_words(spelling)): name
        for name in missing
        for spelling in (
            name,
            *QUANTITIES[name].plain.split(";"),
            *QUANTITIES[name].sure.split(";"),
        )
        if len(spelling) > 4 and "?" not in spelling
    }
    near = difflib.get_close_matches(" ".join(words), spellings, 1, 0.82)
    return spellings[near[0]] if near else None


def _readings(lines: Lines) -> Iterator[tuple[frozenset[str], str, frozenset[str]]]:
    """Ways to take a header, the likeliest first: its words, its unit, and any groups set aside."""
    unit, nothing = unit_of(lines), frozenset[str]()
    named = [words for line in lines if (words := words_of((line,)))]
    # A group may have words of no importance: "Dados de operação", "Hot insulation system".
    named[:-1] = [words & known_words() for words in named[:-1]]
    for first in range(len(named)):
        yield nothing.union(*named[first:]), unit, nothing.union(*named[:first])
    renamed = tuple(re.sub(r"(?i)\bk$(?<![/·.]k)", "conductivity", line) for line in lines)
    if renamed != lines:  # it need not be kelvin
        yield from _readings(renamed)
    if len(lines) > 1 and named and not words_of(lines[-1:]) & known_words():
        # An unknown word under a header stands where a unit would.
        yield from ((words, lines[-1], groups) for words, _, groups in _readings(lines[:-1]))
    elif not unit and (rarer := re.fullmatch(r"(.+)[\s_,](\w+)", lines[-1])):
        for words, _, groups in _readings((*lines[:-1], f"{rarer[1]} ({rarer[2]})")):
            if any(q.units and fits(rarer[2], q) for q, *_ in _vocabulary().get(words, ())):
                yield words, rarer[2], groups


@lru_cache(maxsize=4096)
def _split(line: str) -> tuple[str, tuple[str, ...]]:
    """One row of a header as its name and its units."""
    name, units = FOOTNOTE.sub("", line).strip(), []
    if not re.search(r"/\s*\(", _BRACKETS.sub(lambda match: match[0][0], name)):  # W/(m·K)
        for match in _BRACKETS.finditer(name):
            inside = (match[1] or match[2] or "").strip("-– ")
            words = inside and not is_unit(inside) and _meaning(inside) <= known_words()
            name = name.replace(match[0], f" {inside} " if words and _meaning(inside) else " ")
            units += [inside] if inside and not (words and _meaning(inside)) else []
    is_number = re.search(r"(?i)\bn ?[°º]", name)  # Nº
    if (
        not units
        and not is_number
        and (unit := _LAST_UNIT.search(name) or _CLEAR_UNIT.search(name))
    ):
        name = f"{name[: unit.start()]} {name[unit.end() :]}"
        units = [_SUFFIXES.get(plain(unit[0]), unit[0])]
    return name, tuple(units)


def _words(text: str) -> list[str]:
    text = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", text.replace("⌀", "ø"))
    text = re.sub(r"\b(\w)\.(?=\w\b)|(?<=\w)['’](?=\w)", lambda match: match[1] or "", text)  # U.R.
    return [word for word in re.findall(r"[^\W_]+", plain(text)) if word not in _FILLER]


def _meaning(text: str) -> frozenset[str]:
    return frozenset(" ".join(_MEANING.get(word, word) for word in _words(text)).split())


@cache
def _by_plain_name() -> dict[str, Quantity]:
    return {plain(name): quantity for name, quantity in QUANTITIES.items() if "_" in name}


@cache
def _vocabulary() -> dict[frozenset[str], list[tuple[Quantity, int, bool]]]:
    """For each set of words, the quantities that it names, the rank, and if a unit is needed."""
    found = defaultdict(list)
    for quantity in QUANTITIES.values():
        ranks = {SURE: quantity.sure, PLAIN: quantity.plain, LAST_RESORT: quantity.last_resort}
        for rank, patterns in ranks.items():
            for pattern in filter(None, patterns.split(";")):
                choices = (re.split("[|?]", word) for word in pattern.split())
                for words in {_meaning(" ".join(choice)) for choice in product(*choices)}:
                    found[words].append((quantity, rank, "()" in pattern))
    return dict(found)
