"""From a CSV, .xlsx, .xls or .ods file to numbered rows of cells, however the file was saved."""

import codecs
import csv
import io
import os
import re
import warnings
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

from .._writing import cause_of, read_file
from ..language import tr
from ..physics.inputs import InputError, expect
from .cells import (
    MOST_BYTES,
    MOST_COLUMNS,
    MOST_ROWS,
    Merge,
    tidy,
    too_large,
    too_many_rows,
    too_wide,
)
from .workbooks import OLE, ZIP, Rows, stored_sheets

Source = str | os.PathLike[str] | bytes
HEADER_WITHIN = 50  # rows from the top
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


class Grid(NamedTuple):
    """The rows that are not empty, each with its number in the file. They differ in length.

    A cell that is merged down over several rows is in each of them. One that is merged across is
    only in its first column.
    """

    rows: list[tuple[int, list[Any]]]
    merged: list[Merge]


@dataclass(frozen=True)
class Sheet:
    """A sheet that is read on demand. A CSV is one sheet, with a `delimiter` and no `name`."""

    name: str
    hidden: bool
    _rows: Callable[[list[Merge]], Rows] = field(repr=False)
    delimiter: str = ""

    def read(self, first: int | None = None) -> Grid:
        """All the rows, or only the `first` so many."""
        merged: list[Merge] = []
        most = MOST_ROWS + HEADER_WITHIN
        with _naming_damage():
            rows = list(islice(_filled(self._rows(merged)), first or most + 1))
        if len(rows) > most:
            raise too_many_rows()
        _spread_down(rows, merged)
        return Grid(rows, merged)


def read_sheets(
    source: Source, encoding: str | None = None, score: Callable[[list[Any]], int] = lambda row: 0
) -> list[Sheet]:
    """Every sheet of a file, from its path or its bytes. The content shows its kind, not the name.

    `score` says how much a row looks like the header, which helps to find a CSV's delimiter.

    >>> read_sheets(b"id;mark\\n\\n007;9,5")[0].read().rows
    [(1, ['id', 'mark']), (3, ['007', '9,5'])]
    """
    content = _content(source)
    if content.startswith((ZIP, OLE)):
        with _naming_damage():
            return [Sheet(*stored) for stored in stored_sheets(content)]
    text = decode(content, encoding)
    if re.match(r"(?i)\s*<(!doctype|html|table|\?xml)", text):
        raise InputError(
            tr("It is a web page or XML. Open it in a spreadsheet, and save it as .xlsx.")
        )
    if max(text.count("\n"), text.count("\r")) > 4 * MOST_ROWS:
        raise too_many_rows()
    delimiter = _delimiter(text[:200_000].splitlines()[:HEADER_WITHIN], score)
    return [Sheet("", False, lambda _: enumerate(_csv_rows(text, delimiter), 1), delimiter)]


def decode(content: bytes, encoding: str | None) -> str:
    encoding = next((name for mark, name in _MARKS if content.startswith(mark)), encoding)
    start = content[:400]
    if encoding is None and start.count(0) > len(start) / 4:  # UTF-16 without its mark
        encoding = "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    for name in [encoding] if encoding else ["utf-8", "cp1252"]:
        try:
            text = content.decode(name).rstrip("\x00\x1a").replace("\ufeff", "")
        except UnicodeDecodeError as error:
            # Read as Windows-1252, a UTF-8 file with one bad byte would have every accent garbled.
            if name == "utf-8" and re.search(rb"[\xc2\xc3][\x80-\xbf]|\xe2[\x80-\xbf]{2}", content):
                line = content.count(b"\n", 0, error.start) + 1
                raise InputError(
                    tr(
                        "It is UTF-8, but line {line} has a letter that is not. Type that line "
                        "again, and save the file as UTF-8.",
                        line=line,
                    )
                ) from None
            continue
        except LookupError:
            raise InputError(
                tr("encoding = {name!r} is not known. Try utf-8 or cp1252.", name=name)
            ) from None
        if "\x00" not in text:
            return text
    raise InputError(tr("It is not text in a known encoding. Save it as 'CSV UTF-8' or as .xlsx."))


def _content(source: Source) -> bytes:
    expect("source", source, (str, os.PathLike, bytes), tr("the path of a CSV or a workbook"))
    if not isinstance(source, bytes):
        try:
            source = read_file(Path(source), MOST_BYTES + 1)
        except OSError as error:
            raise InputError(tr("It cannot be opened ({cause}).", cause=cause_of(error))) from None
    if len(source) > MOST_BYTES:
        raise too_large(f"{MOST_BYTES // 10**6} MB")
    return source


@contextmanager
def _naming_damage() -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which we do not read
            yield
    except (InputError, ImportError):
        raise
    except Exception as error:  # a damaged workbook fails in many ways, deep in its library
        raise InputError(
            tr(
                "It is not a readable workbook ({error}). It may be damaged or have a password. "
                "Save it again as .xlsx or CSV.",
                error=type(error).__name__,
            )
        ) from None


def _delimiter(lines: list[str], score: Callable[[list[Any]], int]) -> str:
    """The one that gives the best header; failing that, the most rows of one length."""

    def merit(mark: str) -> tuple[int, int, int]:
        rows = [
            next(csv.reader([line[:20_000]], delimiter=mark, skipinitialspace=True), [])
            for line in lines
        ]
        widths = Counter(len(row) for row in rows if len(row) > 1)
        width, count = widths.most_common(1)[0] if widths else (0, 0)
        return max(map(score, rows), default=0), count, width

    return max(",;\t|", key=merit)


def _csv_rows(text: str, delimiter: str) -> Iterator[list[Any]]:
    # Spaces between a closing quote and the delimiter would trip the strict reader.
    text = re.sub(rf'(?m)" +(?={re.escape(delimiter)}|\r?$)', '"', text)
    reader = csv.reader(
        io.StringIO(text, newline=None), delimiter=delimiter, skipinitialspace=True, strict=True
    )
    line = 0
    try:
        for row in reader:
            line = reader.line_num
            yield row
    except csv.Error:
        raise InputError(
            tr(
                "Line {line} cannot be read. Look there for a quotation mark that opens and does "
                "not close.",
                line=line + 1,
            )
        ) from None


def _filled(rows: Rows) -> Rows:
    for number, row in rows:
        if len(row) > MOST_COLUMNS:
            if any(cell not in (None, "") for cell in row[MOST_COLUMNS:]):
                raise too_wide(number)
            row = row[:MOST_COLUMNS]
        cells = list(map(tidy, row))
        if cells.count("") < len(cells):
            yield number, cells


def _spread_down(rows: list[tuple[int, list[Any]]], merged: list[Merge]) -> None:
    by_number = dict(rows) if merged else {}
    for top, bottom, left, _ in merged:
        if left < len(first := by_number.get(top, [])):
            for number in range(top + 1, min(bottom, rows[-1][0]) + 1):
                if row := by_number.get(number):
                    row.extend([""] * (left + 1 - len(row)))
                    row[left] = first[left]
