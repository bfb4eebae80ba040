"""The one reader of users' tables: line lists and class rosters."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import date, time, timedelta
from typing import Any

from ..physics.inputs import InputError
from ..physics.pipes import nominal_inches
from .cells import MOST_ROWS, Uncalculated, as_text, letter, too_large
from .headers import Column, Found, converts, match_headers, recognise
from .sheets import HEADER_WITHIN, Sheet, Source, read_sheets
from .typed import convert, split_number

_MONTHS = "jan|fe[bv]|mar|a[pb]r|ma[yi]|jun|jul|aug|ago|se[pt]|o[cu]t|nov|de[cz]"
_DATE = re.compile(rf"(?i)\d+[-/ ]({_MONTHS})\b.*|({_MONTHS})[-/ ]\d+|\d+([-/])\d+\3\d+( .*)?")


@dataclass(frozen=True)
class UserTable:
    """`rows` hold each row's number in the file and its cells, as many as there are `headers`."""

    headers: list[str]
    found: dict[str, Found]
    rows: list[tuple[int, list[Any]]]
    units: dict[str, str | None]
    decimal: str | None

    def cell(self, row: list[Any], name: str) -> Any:
        """A known column's cell, or "". One that a spreadsheet has spoilt is refused."""
        cell = row[self.found[name].place] if name in self.found else ""
        if isinstance(cell, Uncalculated):
            raise InputError("its formula was saved without a value. Open the file and save it.")
        if isinstance(cell, date | time | timedelta) or (
            self.units[name] is not None and type(cell) is str and _DATE.fullmatch(cell)
        ):
            raise InputError(
                f"{as_text(cell)!r} is a date. A spreadsheet turns 3/4 into one: format the "
                "column as text and type it again."
            )
        return cell

    def number(self, row: list[Any], name: str) -> float | None:
        """A cell in its column's own unit, or None if it is empty."""
        cell = self.cell(row, name)
        if cell == "":
            return None
        if self.units[name] == "mm" and isinstance(cell, str) and re.search(r"\d/\d|[¼½¾]", cell):
            inches = re.search('["”″]|in|pol', cell + (self.found[name].unit or "").lower())
            if not inches:
                raise InputError(f"{cell!r} is a fraction. If it is in inches, write {cell} in.")
            return 25.4 * nominal_inches(cell)
        number, written = (
            (cell, "") if type(cell) in (int, float) else split_number(str(cell), self.decimal)
        )
        written = written or self.found[name].unit or ""
        return convert(number, written, self.units[name] or "") if written else float(number)

    def locate(self, number: int, name: str) -> str:
        if name not in self.found:
            return f"Row {number}"
        place = self.found[name].place
        return f"Row {number}, cell {letter(place)}{number} ({self.headers[place]})"


def read_table(
    source: Source,
    columns: tuple[Column, ...],
    required: list[tuple[str, ...]],
    *,
    vague: Mapping[str, tuple[str, ...]] | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
) -> UserTable:
    """Read a CSV or xlsx, from its path or its bytes. It needs one of each `required` group."""

    def score(row: list[Any]) -> int:
        cells = [cell for cell in row[:200] if isinstance(cell, str) and 0 < len(cell) < 100]
        return len({known.column.name for cell in cells if (known := recognise(cell, columns))})

    try:
        chosen = _choose(read_sheets(source, encoding, score), score, sheet)
        rows, delimiter = chosen.read().rows, chosen.delimiter
        scores = [score(cells) for _, cells in rows[:HEADER_WITHIN]]
        if not any(scores):
            names = ", ".join(" or ".join(group) for group in required)
            raise InputError(f"No header row was found. It needs the columns {names}.")
        top = scores.index(max(scores))
        header, body = rows[top][1], rows[top + 1 :]
        headers = [" ".join(as_text(cell).split()) for cell in header]
        found = match_headers(headers, columns, vague or {})
        for group in required:
            if not any(name in found for name in group):
                raise InputError(
                    f"The column {' or '.join(group)} is missing. The header, in row "
                    f"{rows[top][0]}, has: {', '.join(filter(None, headers))}."
                )
        units = {column.name: column.unit for column in columns}
        if body and (second := _units_row(body[0][1], header, found, units)):
            found, body = found | second, body[1:]
        body = [(number, cells) for number, cells in body if cells != header]
        if not body:
            raise InputError("There are no rows under the header.")
        if len(body) > MOST_ROWS:
            raise too_large(f"{MOST_ROWS:,} rows")
    except InputError as error:
        raise InputError(
            f"{'The file' if isinstance(source, bytes) else source}: {error}"
        ) from None
    if not delimiter:  # in a workbook, a cell beyond the header is only a column with no name
        headers += [""] * (max(len(cells) for _, cells in body) - len(headers))
    for _, cells in body:
        while len(cells) > len(headers) and cells[-1] == "":
            cells.pop()
        cells.extend([""] * (len(headers) - len(cells)))
    numeric = [where.place for name, where in found.items() if units[name] is not None]
    decimal = _decimal_mark((cells[place] for _, cells in body for place in numeric), delimiter)
    return UserTable(headers, found, body, units, decimal)


def surplus(table: UserTable, row: list[Any]) -> str:
    """What is wrong with a row that has more cells than the header, or ""."""
    if len(row) <= len(table.headers):
        return ""
    extra = ", ".join(row[len(table.headers) :])
    return (
        f"it has {len(row)} cells and the header has {len(table.headers)}. A comma in a number or "
        f"text needs quotation marks round it. The row ends: {extra}"
    )


def _choose(sheets: list[Sheet], score: Any, name: str | None) -> Sheet:
    if sheets[0].delimiter:
        return sheets[0]
    titles = {sheet.name: sheet for sheet in sheets}
    if name is not None:
        if name not in titles:
            raise InputError(f"It has no sheet {name!r}, only {', '.join(map(repr, titles))}.")
        return titles[name]
    scores = {
        sheet.name: max((score(row) for _, row in sheet.read(HEADER_WITHIN).rows), default=0)
        for sheet in sheets
        if not sheet.hidden
    }
    best = max(scores.values())
    fitting = [title for title, points in scores.items() if points >= min(best, max(2, best - 3))]
    if best and len(fitting) > 1:
        raise InputError(
            f"Sheets {', '.join(map(repr, fitting))} each hold a table. Choose one with --sheet."
        )
    return titles[fitting[0]]


def _units_row(
    cells: list[Any], header: list[Any], found: dict[str, Found], units: dict[str, str | None]
) -> dict[str, Found]:
    """The units, if this row under the header holds nothing else."""
    given = {}
    for name, (place, _) in found.items():
        cell = cells[place] if place < len(cells) else ""
        text, unit = as_text(cell).strip("()[]- "), units[name]
        if text and cell != header[place]:  # a header merged down over the units repeats itself
            if unit is None or text[0].isdigit() or not converts(text, unit):
                return {}
            given[name] = Found(place, text)
    return given


def _decimal_mark(cells: Iterator[Any], delimiter: str) -> str | None:
    """The mark that the file's own numbers show it to use; None if they show both, or neither."""
    seen = set()
    for cell in {cell for cell in cells if type(cell) is str}:
        match = re.fullmatch(r"\D?(\d*)([.,])(\d+)([^\d.,/].*)?", cell)
        if match and not (len(match[3]) == 3 and re.fullmatch(r"[1-9]\d{0,2}", match[1])):
            seen.add(match[2])
    if len(seen) == 1:
        return seen.pop()
    return "." if delimiter == "," and not seen else None
