"""Finding a roster in its file: the sheet, the header row, and what each column holds."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any

from ..files.cells import as_text, letter
from ..files.sheets import HEADER_WITHIN, Sheet, Source, read_sheets
from ..files.writing import printable
from ..language import tr
from ..physics.inputs import InputError, plain
from .platforms import (
    BLACKBOARD_COLUMN,
    CANVAS_ASSIGNMENT,
    IDS,
    NUMBERS,
    Platform,
    kind_of,
    recognise,
)
from .wording import any_of

COLUMNS = ("id", "name", "first_name", "last_name", "mark", "feedback")
_NAMES = {"full name", "name", "student", "first name", "last name"}
_LISTED = 30


@dataclass(frozen=True)
class RosterTable:
    """`rows` are all that are not empty, by their number in the file. Places count from 0."""

    content: bytes = field(repr=False)
    encoding: str | None
    sheet: Sheet
    rows: dict[int, list[Any]] = field(repr=False)
    top: int
    headers: list[str]
    platform: Platform | None
    kinds: list[str]
    chosen: dict[str, int]
    other_sheets: list[str]

    def cell(self, row: int, place: int) -> Any:
        cells = self.rows[row]
        return cells[place] if place < len(cells) else ""

    def text(self, row: int, place: int) -> str:
        return _one_line(self.cell(row, place))

    def places(self, *kinds: str) -> list[int]:
        """The columns of these kinds, in the order of the kinds."""
        return [place for kind in kinds for place, its in enumerate(self.kinds) if its == kind]

    def title(self, place: int) -> str:
        return _title(self.headers[place])

    def named(self, place: int) -> str:
        return tr("{header!r} (column {letter})", header=self.headers[place], letter=letter(place))

    def option(self, name: str, places: Iterable[int]) -> str:
        """The options that would choose among these columns, in a form that any shell takes."""

        def spelt(place: int) -> str:
            title = self.title(place)
            safe = title.isprintable() and not set(title) & set('"$`\\!%')
            alone = _matches(title, self.headers) == [place]
            return f'"{title}"' if title and safe and alone else letter(place)

        return any_of(f"--column {name}={spelt(place)}" for place in places)

    def missing(self, name: str) -> InputError:
        return InputError(
            tr(
                "The column {name} is missing. The header, in row {top}, has: {headers}. Choose "
                "one with --column {name}=HEADER.",
                name=name,
                top=self.top,
                headers=_listing(self.headers),
            )
        )


def find_table(
    source: Source, name: str | None, encoding: str | None, columns: Mapping[str, str]
) -> RosterTable:
    for column in columns:
        if column not in COLUMNS:
            raise InputError(
                tr(
                    "--column takes {columns} for a roster, not {column!r}.",
                    columns=", ".join(COLUMNS),
                    column=column,
                )
            )
    score = partial(_score, wanted={plain(header) for header in columns.values()})
    sheets = read_sheets(source, encoding, score)
    content = source if isinstance(source, bytes) else _read_again(Path(source))
    if name is not None and not sheets[0].delimiter:
        titles = ", ".join(repr(sheet.name) for sheet in sheets)
        if not (sheets := [sheet for sheet in sheets if sheet.name == name]):
            raise InputError(
                tr("It has no sheet {name!r}, only {titles}.", name=name, titles=titles)
            )
    sheets = [sheet for sheet in sheets if not sheet.hidden] or sheets
    tops = [(sheet, start) for sheet in sheets if (start := sheet.read(HEADER_WITHIN).rows)]
    if not tops:
        raise InputError(tr("It is empty."))
    scores = [max(score(cells) for _, cells in start) for _, start in tops]
    best = [pair for pair, points in zip(tops, scores, strict=True) if points == max(scores)]
    if len(best) > 1:
        titles = ", ".join(repr(sheet.name) for sheet, _ in best)
        raise InputError(
            tr("Sheets {titles} could each be the roster. Choose one with --sheet.", titles=titles)
        )
    sheet, first = best[0]
    # Where no header is known, the first of the fullest rows is the likeliest one.
    top, cells = max(first, key=lambda row: score(row[1]) if max(scores) else _filled(row[1]))
    rows = dict(sheet.read().rows)
    headers = [_one_line(cell) for cell in cells]
    if not sheet.delimiter:  # in a workbook, a cell beyond the header is a column with no name
        headers += [""] * (max(map(len, rows.values())) - len(headers))
    if not max(scores) and any("@" in text or text[-4:].isdigit() for text in headers):
        raise InputError(
            tr(
                "No header row was found, and row {top} looks like a student. Add a row above it "
                "that names the columns id and name.",
                top=top,
            )
        )
    chosen = {column: _place(column, header, headers) for column, header in columns.items()}
    others = [other.name for other, _ in tops if other is not sheet]
    platform, kinds = recognise(headers)
    return RosterTable(
        content, encoding, sheet, rows, top, headers, platform, kinds, chosen, others
    )


def _read_again(path: Path) -> bytes:
    """The bytes for the gradebook, kept in case the file changes. A pipe has none left."""
    return path.read_bytes() if path.is_file() else b""


def _score(cells: list[Any], wanted: set[str]) -> int:
    """How much a row looks like the header. A line with a teacher's name and e-mail scores less."""
    texts = {_one_line(cell) for cell in cells[:200] if isinstance(cell, str) and cell}
    kinds = set(map(kind_of, texts))
    identified = 2 if kinds & set(NUMBERS) else bool(kinds & set(IDS))
    return identified + 2 * bool(kinds & _NAMES) + 3 * len(wanted & set(map(plain, texts)))


def _filled(cells: list[Any]) -> int:
    return len(cells) - cells.count("")


def _one_line(cell: Any) -> str:
    return " ".join(as_text(cell).split())


def _title(header: str) -> str:
    """A header without the number and the points that a platform adds to an assignment's title."""
    match = CANVAS_ASSIGNMENT.fullmatch(header) or BLACKBOARD_COLUMN.fullmatch(header)
    return match["title"] if match else header


def _matches(wanted: str, headers: list[str]) -> list[int]:
    for same in (
        lambda header: header == wanted,
        lambda header: plain(header) == plain(wanted),
        lambda header: plain(_title(header)) == plain(wanted),
    ):
        if places := [place for place, header in enumerate(headers) if header and same(header)]:
            return places
    return []


def _place(name: str, wanted: str, headers: list[str]) -> int:
    places = _matches(wanted, headers) or [
        place for place in range(len(headers)) if letter(place) == wanted.strip().upper()
    ]
    if len(places) > 1:
        options = any_of(f"--column {name}={letter(place)}" for place in places)
        raise InputError(
            tr(
                "Several columns are called {wanted!r}. Choose one with {options}.",
                wanted=wanted,
                options=options,
            )
        )
    if not places:
        raise InputError(
            tr(
                "It has no column {wanted!r}. Give --column {name}= with a header or a letter "
                "from these: {headers}.",
                wanted=wanted,
                name=name,
                headers=_listing(headers),
            )
        )
    return places[0]


def _listing(headers: list[str]) -> str:
    named = [f"{printable(text[:60])} ({letter(i)})" for i, text in enumerate(headers) if text]
    first = ", ".join(named[:_LISTED])
    return tr("{headers} and others", headers=first) if len(named) > _LISTED else first
