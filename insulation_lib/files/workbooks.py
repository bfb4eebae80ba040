"""The sheets of an .xlsx, .xls or .ods workbook, each through its own library."""

import io
import re
import zipfile
from collections.abc import Callable, Iterator
from decimal import Decimal
from functools import cache, partial
from typing import Any

from ..language import tr
from .cells import (
    MOST_COLUMNS,
    MOST_ROWS,
    MOST_UNZIPPED,
    Merge,
    Uncalculated,
    formatted,
    labelled,
    too_large,
    too_many_rows,
    too_wide,
)

Rows = Iterator[tuple[int, list[Any]]]
# A sheet's name, whether it is hidden, and a function that gives its rows. That function also
# adds the merged cells to the list that it is given.
Stored = tuple[str, bool, Callable[[list[Merge]], Rows]]
ZIP, OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def stored_sheets(content: bytes) -> list[Stored]:
    if content.startswith(OLE):
        return _xls(content)
    archive = zipfile.ZipFile(io.BytesIO(content))
    if sum(part.file_size for part in archive.infolist()) > MOST_UNZIPPED:
        raise too_large(tr("{size} MB unpacked", size=MOST_UNZIPPED // 10**6))
    return _ods(content) if "content.xml" in archive.namelist() else _xlsx(content, archive)


def _xlsx(content: bytes, archive: zipfile.ZipFile) -> list[Stored]:
    from openpyxl import load_workbook
    from openpyxl.utils import range_boundaries

    @cache
    def book(values: bool) -> Any:
        opened = load_workbook(io.BytesIO(content), read_only=True, data_only=values)
        for sheet in opened.worksheets:
            sheet.reset_dimensions()  # some programs record them wrongly
        return opened

    # A program that cannot calculate stores 0 for each formula, and asks Excel to do the work.
    settings = b"".join(archive.read(n) for n in archive.namelist() if n.endswith("workbook.xml"))
    pending = re.search(rb'fullCalcOnLoad="(1|true)"|calcCompleted="(0|false)"', settings)

    def shown(cell: Any) -> Any:
        value = cell.value
        if type(value) not in (int, float) or (pattern := cell.number_format) == "General":
            return value
        return formatted(value, pattern)

    def checked(cell: Any, source: Any) -> Any:
        if source.data_type == "f" and (
            not cell.value if pending else cell.value is None and cell.data_type != "str"
        ):
            return Uncalculated(getattr(source.value, "text", source.value))
        return shown(cell)

    def rows(sheet: Any, merged: list[Merge]) -> Rows:
        xml = archive.read(sheet._worksheet_path)
        if xml.count(b"</row>") > 4 * MOST_ROWS:
            raise too_many_rows()
        for reference in re.findall(rb'mergeCell ref="([A-Z]+\d+:[A-Z]+\d+)"', xml):
            left, top, right, bottom = range_boundaries(reference.decode())
            merged.append(Merge(top, bottom, left - 1, right - 1))
        if not re.search(rb"<(\w+:)?f[ >]", xml):
            return enumerate((list(map(shown, row)) for row in sheet.iter_rows()), 1)
        pairs = zip(sheet.iter_rows(), book(False)[sheet.title].iter_rows(), strict=True)
        return enumerate((list(map(checked, *pair)) for pair in pairs), 1)

    return [(s.title, s.sheet_state != "visible", partial(rows, s)) for s in book(True).worksheets]


def _xls(content: bytes) -> list[Stored]:
    import xlrd

    book = xlrd.open_workbook(
        file_contents=content, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
    )
    # xlrd does not show formulas. xlwt, which signs as "None", stores empty text for each one.
    pending = b"\x5c\x00\x70\x00None " in content

    def shown(cell: Any) -> Any:
        if cell.ctype == xlrd.XL_CELL_NUMBER:
            style = book.format_map.get(book.xf_list[cell.xf_index].format_key)
            return formatted(_whole(cell.value), (style and style.format_str) or "General")
        if cell.ctype == xlrd.XL_CELL_DATE:
            return xlrd.xldate_as_datetime(cell.value, book.datemode)
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code[cell.value]
        if cell.ctype == xlrd.XL_CELL_TEXT and pending and not cell.value:
            return Uncalculated("=?")
        return bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value

    def rows(sheet: Any, merged: list[Merge]) -> Rows:
        merged += [Merge(a + 1, b, c, d - 1) for a, b, c, d in sheet.merged_cells]
        return enumerate((list(map(shown, row)) for row in sheet.get_rows()), 1)

    return [(sheet.name, bool(sheet.visibility), partial(rows, sheet)) for sheet in book.sheets()]


def _ods(content: bytes) -> list[Stored]:
    from odfdo import Document

    def shown(cell: Any) -> Any:
        value = cell.value
        if not value and cell.formula and not cell.children:
            return Uncalculated(cell.formula.removeprefix("of:"))
        if type(value) not in (int, float, Decimal):
            error = cell.formula and not value  # its text is #DIV/0! or the like
            return cell.inner_text if error else value
        if cell.type == "percentage":
            return formatted(float(value), "0%")
        # The file holds the text that the cell shows, so its format need not be read.
        text = re.fullmatch(r"(\D*?)[-−]?(\d[\d.,/ ]*(?:E[-+]\d+)?)(.*)", cell.inner_text.strip())
        before, digits, after = text.groups() if text else ("", "", "")
        width = len(digits) if re.fullmatch(r"0\d+", digits) else 0
        return labelled(_whole(float(value)), before, after, width)

    def rows(table: Any, merged: list[Merge]) -> Rows:
        number = 1
        for row in table.get_elements("descendant::table:table-row"):
            cells: list[Any] = []
            place = 0
            # Equal neighbours are stored once, and the empty ones run to the sheet's edge.
            for cell in row.children:
                times = cell.repeated or 1
                if (value := shown(cell)) not in (None, ""):
                    if place + times > MOST_COLUMNS:
                        raise too_wide(number)
                    cells += [""] * (place - len(cells)) + [value] * times
                    wide, tall = (
                        cell.get_attribute_integer(f"table:number-{way}-spanned") or 1
                        for way in ("columns", "rows")
                    )
                    if wide * tall > 1:
                        merged.append(Merge(number, number + tall - 1, place, place + wide - 1))
                place += times
            times = row.repeated or 1
            if cells:
                yield from ((number + i, cells) for i in range(times))
            number += times

    document = Document(io.BytesIO(content))
    return [
        (str(table.name), not document.get_table_displayed(place), partial(rows, table))
        for place, table in enumerate(document.body.tables)
    ]


def _whole(number: float) -> float:
    """12.0 as 12, which is how an xlsx gives it."""
    return int(number) if number.is_integer() and abs(number) < 1e15 else number
