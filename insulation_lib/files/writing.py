"""Writing tables so that text stays text, in CSV and in xlsx."""

import csv
import io
import os
import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from datetime import date, time, timedelta
from itertools import repeat
from pathlib import Path
from typing import Any

import pandas as pd

from .._writing import write_whole
from ..language import tr
from ..physics.inputs import InputError
from ..physics.printing import figure
from .cells import as_text, unambiguous

_PLAIN_NUMBER = re.compile(r"[-+]?[\d.,]+([eE][-+]?\d+)?%?|-")
_LONGEST_CELL = 32_767  # in Excel
# An Excel that splits at semicolons ignores our quotation marks, so a cell may also start after a
# semicolon, a tab or a line break inside the text.
_FORMULA_START = re.compile(r'(?:^|(?<=[;\t\r\n]))(?=[\s"]*[-=+@])')
_FORMULA_AFTER_COMMA = re.compile(r'(?<=,)(?=[\s"]*[-=+@])')
_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]")


def printable(text: str, keep: str = "") -> str:
    r"""`text` with its control characters spelt out, apart from those in `keep`.

    Printed raw, they could clear a terminal, forge a line, or reverse the text after them.

    >>> print(printable("Ana\x1b[2J\nSilva"))
    Ana\x1b[2J\nSilva
    """
    return _CONTROL.sub(lambda mark: mark[0] if mark[0] in keep else ascii(mark[0])[1:-1], text)


def check_destination(out: str | os.PathLike[str], inputs: Iterable[object]) -> Path:
    """Refuse, before any work is done, a file that we cannot or must not write."""
    path = Path(out)
    if path.suffix.lower() not in (".csv", ".xlsx"):
        raise InputError(tr("{path}: the name of the output must end in .csv or .xlsx.", path=path))
    if not path.parent.is_dir():
        raise InputError(
            tr("{path}: the folder {folder} does not exist.", path=path, folder=path.parent)
        )
    for source in inputs:
        if (
            isinstance(source, str | os.PathLike)
            and path.exists()
            and Path(source).exists()
            and path.samefile(source)
        ):
            raise InputError(
                tr("{path} is an input, and is never overwritten. Choose another name.", path=path)
            )
    return path


def write_tables(
    tables: Mapping[str, pd.DataFrame], path: Path, charted: str = "", decimal_comma: bool = False
) -> None:
    """Write a sheet for each table to an xlsx, or the first table to a CSV."""
    if path.suffix.lower() == ".xlsx":
        write_whole(path, as_xlsx(tables, charted))
    else:
        write_whole(path, as_csv_file(next(iter(tables.values())), decimal_comma))


def as_csv_file(table: pd.DataFrame, decimal_comma: bool = False) -> bytes:
    """With a byte-order mark, without which Excel garbles accents."""
    return as_csv(table, decimal_comma).encode("utf-8-sig")


def as_csv(table: pd.DataFrame, decimal_comma: bool = False) -> str:
    """Commas and decimal points, or semicolons and decimal commas.

    Text that a spreadsheet would run gets an apostrophe in front.
    """
    file = io.StringIO()
    delimiter, form = (";", _with_decimal_comma) if decimal_comma else (",", guarded)
    csv.writer(file, delimiter=delimiter, lineterminator="\n").writerows(_rows(table, form))
    return file.getvalue()


def _with_decimal_comma(cell: Any) -> str:
    """Text is also guarded after each comma, where an English Excel would split this file."""
    if isinstance(cell, float):
        return unambiguous(as_text(cell)).replace(".", ",")
    return _FORMULA_AFTER_COMMA.sub("'", guarded(cell))


def guarded(cell: Any) -> str:
    """A cell as CSV text that no spreadsheet runs, whichever delimiter it splits at.

    >>> guarded("text;=1+1;x"), guarded(-20.0)
    ("text;'=1+1;x", '-20')
    """
    text = as_text(cell)
    if not isinstance(cell, str) or _PLAIN_NUMBER.fullmatch(text):
        return text
    return _FORMULA_START.sub("'", text)


def as_xlsx(tables: Mapping[str, pd.DataFrame], charted: str = "") -> bytes:
    """The sheet named in `charted` also gets a bar chart of its second column by its first."""
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    def cell_of(sheet: Any, value: Any, bold: bool) -> Any:
        if not isinstance(value, str):
            return value
        text = ILLEGAL_CHARACTERS_RE.sub("\N{REPLACEMENT CHARACTER}", value)
        cell = WriteOnlyCell(sheet, text)
        cell.data_type = "s"  # or openpyxl would store "=1+1" as a formula
        if bold:
            cell.font = Font(bold=True)
        return cell

    for table in tables.values():
        if any(isinstance(x, str) and len(x) > _LONGEST_CELL for row in _rows(table) for x in row):
            raise InputError(
                tr(
                    "A cell has over {count} letters. Write a CSV instead.",
                    count=figure(_LONGEST_CELL, 0),
                )
            )
    book, file = Workbook(write_only=True), io.BytesIO()
    for title, table in tables.items():
        sheet = book.create_sheet(title)
        sheet.freeze_panes = "A2"
        for place, column in enumerate(zip(*_rows(table.head(50)), strict=True), start=1):
            widest = max(len(as_text(cell)) for cell in column if cell is not None)
            sheet.column_dimensions[get_column_letter(place)].width = min(widest + 2, 60)
        for number, row in enumerate(_rows(table)):
            sheet.append([cell_of(sheet, value, bold=number == 0) for value in row])
        if title == charted and len(table):
            sheet.add_chart(_bar_chart(sheet, len(table)), "E2")
    book.save(file)
    return file.getvalue()


def _bar_chart(sheet: Any, rows: int) -> Any:
    from openpyxl.chart import BarChart, Reference

    chart = BarChart(barDir="bar", varyColors=False)
    chart.add_data(Reference(sheet, 2, 1, 2, rows + 1), titles_from_data=True)
    chart.set_categories(Reference(sheet, 1, 2, 1, rows + 1))
    chart.legend, chart.width, chart.x_axis.scaling.orientation = None, 20, "maxMin"
    chart.x_axis.delete = chart.y_axis.delete = False
    return chart


def _rows(table: pd.DataFrame, form: Callable[[Any], Any] = lambda cell: cell) -> Iterator[Any]:
    """The header and then each row, with None for an empty cell and the rest put through `form`."""
    kinds = (str, int, float, date, time, timedelta)

    def cells(column: list[Any]) -> Iterable[Any]:
        if column.count("") == len(column):  # a wide list may have hundreds of these
            return repeat(None, len(column))
        return (
            None if x is None or x != x or x == "" else form(x if isinstance(x, kinds) else str(x))
            for x in column
        )

    yield [form(str(name)) for name in table.columns]
    yield from zip(*(cells(column.tolist()) for _, column in table.items()), strict=True)
