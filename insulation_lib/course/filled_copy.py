"""A copy of a roster's file with some cells filled in, and the others as they came."""

import codecs
import io
import re
import zipfile
from collections.abc import Iterator, Mapping
from typing import Any

from ..files.cells import Labelled, as_text
from ..files.sheets import decode
from ..files.writing import guarded, printable
from .platforms import IMPORTERS
from .roster_table import RosterTable

Edits = Mapping[int, Mapping[int, str | float]]  # by row number, then by the column's place
_QUOTED = r' *"((?:[^"]|"")*+)" *'


def as_delimited(table: RosterTable, edits: Edits, delimiter: str, decimal: str) -> str:
    """Delimited text. A cell of a text file keeps its spaces, quotation marks and line breaks."""

    def quoted(text: str, always: bool = False) -> str:
        needed = always or any(mark in text for mark in (delimiter, '"', "\r", "\n"))
        return '"' + text.replace('"', '""') + '"' if needed else text

    def written(cell: Any, always: bool = False) -> str:
        text = as_text(cell).replace(".", decimal) if isinstance(cell, float) else guarded(cell)
        return quoted(text, always)

    if table.sheet.delimiter:
        records = list(_records(decode(table.content, table.encoding), table.sheet.delimiter))
    else:
        numbers = range(1, max(table.rows) + 1)
        records = [(list(map(written, table.rows.get(n, []))), "\r\n") for n in numbers]
    width = max([len(table.headers), *(place + 1 for row in edits.values() for place in row)])
    lines = []
    # An importer takes the first row as the header.
    first = table.top if table.platform in IMPORTERS else 1
    for number, (fields, ending) in enumerate(records[first - 1 :], first):
        if table.sheet.delimiter not in ("", delimiter):
            fields = [text if re.fullmatch(_QUOTED, text) else quoted(text) for text in fields]
        if number >= table.top and fields != [""]:  # an importer refuses rows of unequal length
            fields += [""] * (width - len(fields))
        all_quoted = all(text.startswith('"') for text in fields if text)
        for place, cell in edits.get(number, {}).items():
            fields[place] = written(cell, all_quoted)
        lines.append(delimiter.join(fields) + ending)
    return "".join(lines)


def is_utf16(table: RosterTable) -> bool:
    return bool(table.sheet.delimiter) and b"\x00" in table.content[:400]


def is_bare_utf8(table: RosterTable) -> bool:
    """Whether the file is UTF-8 with no byte-order mark."""
    return not table.content.startswith(codecs.BOM_UTF8) and (
        decode(table.content, table.encoding).encode() == table.content
    )


def is_xlsx(table: RosterTable) -> bool:
    file = io.BytesIO(table.content)
    return zipfile.is_zipfile(file) and "xl/workbook.xml" in zipfile.ZipFile(file).namelist()


def as_workbook(table: RosterTable, edits: Edits) -> bytes:
    """An .xlsx. One that was an .xlsx keeps its formulas, formats and other sheets."""
    from openpyxl import Workbook, load_workbook

    def put(number: int, place: int, value: Any) -> None:
        cell = sheet.cell(number, place + 1)
        if isinstance(value, str):
            cell.value = printable(value, keep="\t\r\n")
            cell.data_type = "s"  # or openpyxl would store "=1+1" as a formula
        else:
            cell.value = value

    if is_xlsx(table):
        book = load_workbook(io.BytesIO(table.content))
        sheet = book[table.sheet.name]
        for area in list(sheet.merged_cells.ranges):  # only its first cell could hold a value
            if any(column - 1 in edits.get(number, {}) for number, column in area.cells):
                sheet.unmerge_cells(area.coord)
    else:
        book = Workbook()
        sheet = book.active
        for number, cells in table.rows.items():
            for place, value in enumerate(cells):
                if value != "":
                    put(number, place, value.number if isinstance(value, Labelled) else value)
    for number, row in edits.items():
        for place, value in row.items():
            put(number, place, value)
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def _records(text: str, delimiter: str) -> Iterator[tuple[list[str], str]]:
    """Each row's fields exactly as they are written, and its line ending.

    The csv module cannot give these: it forgets which fields were quoted.
    """
    mark = re.escape(delimiter)
    fields = []
    for match in re.finditer(rf"({_QUOTED}|[^{mark}\r\n]*)({mark}|\r\n?|\n|\Z)", text):
        fields.append(match[1])
        if match[3] != delimiter:
            yield fields, match[3]
            fields = []
