"""One cell of a user's table: what it shows, and where it is."""

import re
from datetime import date
from functools import lru_cache
from typing import Any, NamedTuple

from ..language import tr
from ..physics.inputs import InputError
from ..physics.printing import figure

MOST_BYTES, MOST_UNZIPPED, MOST_ROWS, MOST_COLUMNS = 50_000_000, 400_000_000, 250_000, 1000
# Two ways in which text is kept from a spreadsheet's guesses: '=text, and ="007".
_GUARD = re.compile(r"""(?:^|(?<=[,;\t\n]))'(?=[\s"]*[-=+@])|^="([^"]*)"$""")
_FORMAT_PART = re.compile(r'"([^"]*)"|\\(.)|\[\$([^-\]]*)[^\]]*\]|\[[^\]]*\]|[_*].|(General|.)')


class Uncalculated(str):
    """A spreadsheet formula that was saved without its value."""


class Labelled(str):
    """A number with the words that its cell's format adds: "140 °F", "DN 50"."""

    number: float


class Merge(NamedTuple):
    """Merged cells, ends included. Rows are numbered from 1, and columns from 0."""

    top: int
    bottom: int
    left: int
    right: int


def as_text(cell: Any) -> str:
    """A cell as text: 12.0 is "12", and a date has no midnight."""
    if isinstance(cell, float):
        return f"{cell:.15g}"
    return str(cell).removesuffix(" 00:00:00") if isinstance(cell, date) else str(cell)


def unambiguous(digits: str) -> str:
    """1.125 as 1.1250, which cannot be read as thousands."""
    return re.sub(r"^-?[1-9]\d{0,2}\.\d{3}$", r"\g<0>0", digits)


def letter(place: int) -> str:
    """A column's letter in a spreadsheet: 0 is A, 26 is AA."""
    return (letter(place // 26 - 1) if place >= 26 else "") + chr(ord("A") + place % 26)


def too_large(limit: str) -> InputError:
    return InputError(
        tr("It is over the limit of {limit}. Split it into smaller files.", limit=limit)
    )


def too_many_rows() -> InputError:
    return too_large(tr("{count} rows", count=figure(MOST_ROWS, 0)))


def too_wide(row: int) -> InputError:
    return InputError(
        tr(
            "Row {row} is over the limit of {most} columns. Delete the columns that are not "
            "needed.",
            row=row,
            most=MOST_COLUMNS,
        )
    )


def tidy(cell: Any) -> Any:
    """An empty cell as "", and text without the spaces and guards around it."""
    if type(cell) is not str:
        return "" if cell is None else cell
    cell = cell.replace("\u200b", "").strip()
    if "'" in cell or cell.startswith('="'):
        return _GUARD.sub(lambda match: match[1] or "", cell)
    return cell


def formatted(number: float, pattern: str) -> Any:
    """A number as its user sees it, where an Excel format changes the meaning.

    >>> formatted(0.85, "0%"), formatted(140, r"0\\°\\F"), formatted(7, "000"), formatted(2, "0.0")
    ('85%', '140 °F', '007', 2)
    """
    before, digits, after = _parts(pattern)
    if "%" in digits:
        return f"{number * 100:.12g}%"
    return labelled(number, before, after, len(digits) if re.fullmatch("0+", digits) else 0)


def labelled(number: float, before: str, after: str, width: int) -> Any:
    """`number` between the words that are shown with it, with zeros in front to fill `width`."""
    before, after = (
        words if re.search(r'[^\W\d]|["”″\'°%$]', words) else "" for words in (before, after)
    )
    padded = number == int(number) and len(str(int(number))) < width
    if not (before or after or padded):
        return number
    digits = f"{int(number):0{width}d}" if padded else f"{number:.12g}"
    if not (before or after):
        return digits
    unit = "in" if after.strip() == '"' else after.strip().removesuffix(".")
    cell = Labelled(f"{before}{unambiguous(digits)} {unit}".strip())
    cell.number = number
    return cell


@lru_cache(maxsize=1024)
def _parts(pattern: str) -> tuple[str, str, str]:
    """The words before the digits, the digits' own pattern, and the words after them."""
    before = digits = after = ""
    for quoted, escaped, currency, plain in _FORMAT_PART.findall(pattern):
        if plain == ";":  # the later sections are for negative numbers and text
            break
        if plain == "General" or (
            plain and plain in "0#?%@" + ".,/Ee+-" * (not after) * bool(digits)
        ):
            digits, after = digits + plain, after * (plain == "%")
        elif digits:
            after += quoted + escaped + currency + plain
        else:
            before += quoted + escaped + currency + plain
    return before, digits, after
