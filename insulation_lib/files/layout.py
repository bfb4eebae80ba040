"""Where the table is on a sheet: its header, of one row or several, and the rows under it."""

import re
from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from ..language import tr
from ..physics.inputs import InputError, plain
from .cells import Merge, as_text, letter
from .headers import FOOTNOTE, Lines, claim_of, has_unit, is_unit, known_words, words_of
from .line_columns import REQUIRED
from .sheets import HEADER_WITHIN, Grid

MOST_HEADER_ROWS = 4  # three of words, and one of units
_TOTAL = re.compile(r"(?i)(\w+ )?(sub[- ]?)?(total|totals|totais|soma|sum)\b.*")
_ONLY_TOTAL = re.compile(r"(?i)(grand |sub[- ]?)?(total|totals|totais|soma|sum)( geral)?\W*")
_PLACEHOLDER = re.compile(r"(?i)[-–—?]*|n/?a|tb[acd]|hold|amb\.?")


@dataclass(frozen=True)
class Table:
    """`rows` hold each row's number in the file, and its cells. A row may end early.

    `headers` are the columns' headers row by row, and `titles` are their names in the output.
    """

    text_above: str
    header_rows: list[int]
    headers: list[Lines]
    titles: list[str]
    rows: list[tuple[int, list[Any]]]
    skipped: list[tuple[int, str]]

    def column(self, place: int) -> list[Any]:
        return [cells[place] if place < len(cells) else "" for _, cells in self.rows]

    def distinct(self, place: int) -> set[Any]:
        return set(self.column(place)) - {""}

    def label(self, place: int) -> str:
        return " ".join(self.headers[place])

    def cite(self, place: int) -> str:
        return tr("{header!r} (column {letter})", header=self.label(place), letter=letter(place))

    @cached_property
    def labels(self) -> set[str]:
        return {plain(" ".join(lines)) for lines in self.headers}

    @cached_property
    def filled(self) -> set[int]:
        """The columns that have anything under the header."""
        return {place for _, cells in self.rows for place, cell in enumerate(cells) if cell != ""}


def header_score(cells: list[Any], told: Collection[str] = ()) -> int:
    """How many quantities a row names. `told` are the headers that the user has pointed to."""
    texts = {_text(cell) for cell in cells[:200] if isinstance(cell, str) and len(cell) < 100}
    return len(_quantities_in(texts)) + sum(len(text) > 2 and plain(text) in told for text in texts)


def find_table(grid: Grid, is_csv: bool, told: Collection[str] = ()) -> Table:
    rows = grid.rows
    if not rows:
        raise InputError(tr("No header row was found: it is empty."))

    def merit(at: int) -> tuple[int, int]:
        # Where no row has two headers that we know, the one with the most words is taken.
        score, cells = header_score(rows[at][1], told), rows[at][1]
        words = sum(isinstance(cell, str) and cell[:1].isalpha() for cell in cells)
        return (score, 0) if score > 1 else (0, words)

    top = end = main = max(range(min(len(rows), HEADER_WITHIN)), key=merit)
    while end + 1 < len(rows) and end - top + 1 < MOST_HEADER_ROWS:
        if not _continues(rows[end + 1][1], rows[end][1]):
            break
        end += 1
    own = [_text(cell) for cell in rows[main][1]]
    named = _quantities_in(own)
    stands_alone = all(named.intersection(group) for group in REQUIRED)
    while top and end - top + 1 < MOST_HEADER_ROWS and rows[top - 1][0] == rows[top][0] - 1:
        number, cells = rows[top - 1]
        spans = sum(merge.top == number and merge.right > merge.left for merge in grid.merged)
        if not _holds_groups(cells, 0.5 if stands_alone and spans < 2 else 0):
            break
        top -= 1
    block, body = rows[top : end + 1], rows[end + 1 :]
    numbering = [as_text(cell) for cell in body[0][1] if cell != ""] if body else []
    if len(numbering) > 3 and numbering == [str(i + 1) for i in range(len(numbering))]:
        del body[0]  # it numbers the columns
    # In a CSV, a cell beyond the header is a sign of a stray comma. In a workbook it is not.
    width = max(len(cells) for _, cells in (block if is_csv else block + body))
    headers = _stacked(block, grid.merged, width)
    own += [""] * width
    titles = [own[i] if stands_alone else " ".join(lines) for i, lines in enumerate(headers)]
    numbers = [number for number, _ in block]
    above = " ".join(as_text(cell) for _, cells in rows[:top] for cell in cells)
    return Table(above, numbers, headers, titles, *_pipes(body, block, headers))


def _quantities_in(headers: Collection[str]) -> set[str]:
    return {claim.name for text in headers if text and (claim := claim_of((text,)))}


def _text(cell: Any) -> str:
    return " ".join(as_text(cell).split())


def _has_digits(cell: Any) -> bool:
    """Apart from those of a footnote, or of a unit such as m2."""
    return bool(re.search(r"\d", re.sub(r"(?i)(m|ft)\^?[23]", "", FOOTNOTE.sub("", as_text(cell)))))


def _continues(cells: list[Any], above: list[Any]) -> bool:
    """Whether a row under the header is more of the header, such as a row of units."""
    new = {
        place: as_text(cell)
        for place, cell in enumerate(cells)
        if [cell] != above[place : place + 1] and not _PLACEHOLDER.fullmatch(as_text(cell))
    }
    units = sum(map(has_unit, new.values()))
    if digits := sum(map(_has_digits, new.values())):
        return units > digits
    return bool(units) or any(new)  # text in the first column alone is the title of a section


def _holds_groups(cells: list[Any], share: float) -> bool:
    """Whether a row over the header gives groups of columns or units, and is not a title or a form.

    More than this `share` of its cells must have a word that we know.
    """
    filled = [cell for cell in cells if cell != ""]
    if all(isinstance(cell, str) and is_unit(cell) for cell in filled):
        return True
    return (
        (len(filled) > 1 or cells[0] == "")
        and all(isinstance(cell, str) and ":" not in cell for cell in filled)
        and sum(bool(words_of((cell,)) & known_words()) for cell in filled) > share * len(filled)
    )


def _stacked(block: list[tuple[int, list[Any]]], merged: list[Merge], width: int) -> list[Lines]:
    """Each column's header, with a group's name over every column of the group."""
    texts = [[_text(cell) for cell in cells] + [""] * (width - len(cells)) for _, cells in block]
    for level, (number, _) in enumerate(block[:-1]):
        row, lower = texts[level], texts[level + 1 :]
        across = [m for m in merged if m.top <= number <= m.bottom and m.right > m.left]
        for merge in across:
            for place in range(merge.left + 1, min(merge.right + 1, width)):
                row[place] = row[merge.left]
        # A CSV keeps no merged cells. There a group runs until the next one, or the next above it.
        for place in range(1, 0 if across else width):
            divided = all(any(r[p] not in ("", row[p]) for r in lower) for p in (place - 1, place))
            within = all(r[place] == r[place - 1] for r in texts[:level])
            if not row[place] and divided and within and not is_unit(row[place - 1]):
                row[place] = row[place - 1]
    return [
        tuple(dict.fromkeys(text for text in column if text.strip("-–— ")))
        for column in zip(*texts, strict=True)
    ]


def _pipes(
    body: list[tuple[int, list[Any]]], block: list[tuple[int, list[Any]]], headers: list[Lines]
) -> tuple[list[tuple[int, list[Any]]], list[tuple[int, str]]]:
    """The rows that are pipes, and the text of those that are totals, titles or footnotes."""

    def spelt(cells: list[Any]) -> list[str]:
        return [plain(as_text(cell)) for cell in cells if cell != ""]

    repeats = [spelt(cells) for _, cells in block]
    names = [claim.name if (claim := claim_of(lines)) else "" for lines in headers]
    hot = names.index("fluid_temperature_c") if "fluid_temperature_c" in names else None
    # A row that starts with "Total" may sum the temperatures too. On most rows, it is a name.
    firsts = {number: as_text(next(cell for cell in cells if cell != "")) for number, cells in body}
    sums = {number for number, first in firsts.items() if _ONLY_TOTAL.fullmatch(first)}
    pipes, skipped = [], []
    for number, cells in body:
        if number in sums and 2 * len(sums) <= len(body):
            skipped.append((number, firsts[number]))
            continue
        temperature = cells[hot] if hot is not None and hot < len(cells) else ""
        if as_text(temperature)[-1:].isdigit():
            pipes.append((number, cells))
            continue
        filled = [cell for cell in cells if cell != ""]
        texts = [cell for cell in filled if isinstance(cell, str)]
        total = next(filter(_TOTAL.fullmatch, texts[:2]), None)
        wordy = len(texts) == len(filled) and not any(text[0].isdigit() for text in texts)
        if wordy and (spelt(cells) in repeats or not any(spelt(cells))):  # or only dashes
            continue
        if total and (temperature in ("", "-", total)) and (hot is not None or len(filled) < 5):
            skipped.append((number, total))
        elif (
            len(filled) == 1
            and texts
            and re.search(r"[^\W\d]{3}.*[ :]| [^\W\d]{3}|^\D+$", texts[0])
        ):
            skipped.append((number, texts[0]))
        elif wordy and (header_score(cells) > 2 or sum(map(is_unit, texts)) > 2):
            raise InputError(
                tr(
                    "Row {row} starts another table, with a different header. Put each table on a "
                    "sheet or in a file of its own.",
                    row=number,
                )
            )
        else:
            pipes.append((number, cells))
    return pipes, skipped
