"""From a file to cells, and from cells to a CSV in which text stays text."""

import csv
import io
import subprocess
import sys
from datetime import date
from pathlib import Path

import odfdo
import openpyxl
import pandas as pd
import pytest

from insulation_lib import InputError
from insulation_lib.files.cells import Merge, Uncalculated, as_text, formatted
from insulation_lib.files.sheets import read_sheets
from insulation_lib.files.writing import as_csv, printable

SAMPLES = Path(__file__).parent / "samples" / "sheets"


def rows_of(content):
    return read_sheets(content)[0].read().rows


def saved(book):
    book.save(file := io.BytesIO())
    return file.getvalue()


def ods(*cells):
    document, table, row = odfdo.Document("spreadsheet"), odfdo.Table("S"), odfdo.Row()
    row.extend_cells(cells)
    table.append_row(row)
    document.body.clear()
    document.body.append(table)
    return saved(document)


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods"])
def test_a_workbook_that_libreoffice_saved_reads_alike_in_each_format(kind):
    sheets = read_sheets(SAMPLES / f"formats.{kind}")
    assert [(s.name, s.hidden) for s in sheets] == [
        ("Linhas", False), ("Lookup", True), ("Empty", False),
    ]  # fmt: skip
    rows, merged = sheets[0].read()
    assert {number: "|".join(map(as_text, cells)).rstrip("|") for number, cells in rows} == {
        1: "LINE|OPERATING||RH|Size|Thk|Date",
        2: "LINE|Temp|Ambient",
        4: "007|140 °F|25|85%|DN 50|50.8|2026-03-04",
        5: "ação|-20.5 Deg. C|25|#DIV/0!|1.1250 in|0",
        6: "5|5|5",
        7: "5|5|5",
    }
    assert isinstance(rows[2][1][6], date)
    assert sorted(merged) == [Merge(1, 1, 1, 2), Merge(1, 2, 0, 0), Merge(4, 5, 2, 2)]
    assert sheets[0].read(first=2).rows == rows[:2] and sheets[2].read().rows == []


@pytest.mark.parametrize(
    "source",
    [
        SAMPLES.parent / "line_lists/uncalculated-formula.xlsx",  # XlsxWriter stores a 0
        SAMPLES / "uncalculated.xls",  # as xlwt stores it, with empty text
        ods(odfdo.Cell(formula="of:=2*25.4")),
    ],
    ids=["xlsx", "xls", "ods"],
)
def test_a_formula_that_was_never_calculated_is_marked(source):
    assert [type(cell) for cell in rows_of(source)[-1][1]].count(Uncalculated) == 1


@pytest.mark.parametrize(
    ("pattern", "shown"),
    [
        ('0.0 "°F"', "12 °F"),
        ("0°F", "12 °F"),
        (r"0\ \m\m;[Red]\-0\ \m\m", "12 mm"),
        ('General" pol."', "12 pol"),
        (r"#\ ?/?\"", "12 in"),
        ('[Blue]#,##0.0" furlongs"_)', "12 furlongs"),
        ('"L-"000', "L-012"),
        ('0" %"', "12 %"),
        ("0.0 %", "1200%"),
        ('_-* #,##0.00_-;\\-* #,##0.00_-;_-* "-"??_-;_-@_-', 12),
        ("0.00E+00", 12),
        ("# ?/?", 12),
        ("+0;-0", 12),
        ("@", 12),
    ],
)
def test_words_in_a_format_stay_with_the_number(pattern, shown):
    assert formatted(12, pattern) == shown


@pytest.mark.parametrize("mark", ",;\t|")
def test_the_delimiter_is_found_without_knowing_the_headers(mark):
    text = 'Class of 2026, evening\na#b#c\n1#"Silva, Ana"#2\n3#Rui#4\n'.replace("#", mark)
    assert rows_of(text.encode())[2] == (3, ["1", "Silva, Ana", "2"])


def test_too_many_columns_are_refused_and_empty_ones_do_not_count():
    book = openpyxl.Workbook()
    book.active["ALM1"] = "the 1001st"
    for content in (b"x," * 1000 + b"x", saved(book), ods(odfdo.Cell("x", repeated=1001))):
        with pytest.raises(InputError, match="Row 1 is over the limit of 1000 columns"):
            rows_of(content)
    assert rows_of(b"x," * 1000 + b"," * 16_000) == [(1, ["x"] * 1000)]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"<html><table><tr><td>1", "web page"),
        ((SAMPLES / "formats.xls").read_bytes()[:2000], "not a readable workbook"),
        ((SAMPLES / "formats.ods").read_bytes()[:2000], "not a readable workbook"),
    ],
    ids=["html", "xls", "ods"],
)
def test_what_is_not_a_workbook_is_named(content, words):
    with pytest.raises(InputError, match=words):
        rows_of(content)


@pytest.mark.parametrize(
    "text",
    ["text;=1+1;x", "a; +A1", 'a;"=1+1', "a\n@A1", "a\t-A1", ";=1;=2", "=1", "it's; fine", "-20"],
)
def test_no_cell_is_a_formula_at_any_delimiter_and_the_text_reads_back(text):
    written = as_csv(pd.DataFrame({"a": ["x"], "b": [text], "c": ["y"]}))
    for mark in ",;\t":
        cells = [c for row in csv.reader(io.StringIO(written), delimiter=mark) for c in row]
        assert not [c for c in cells if c.lstrip().startswith(tuple("=+-@")) and c != "-20"]
    assert rows_of(written.encode())[1][1] == ["x", text, "y"]


def test_control_characters_are_spelt_out_and_other_text_is_not():
    assert printable("a\x1b[2J\r\x9b\u202eb") == r"a\x1b[2J\r\x9b\u202eb"
    assert printable("João 10\u202f000 °C\n", keep="\n") == "João 10\u202f000 °C\n"


def test_a_broken_pint_is_not_blamed_on_the_unit():
    code = (
        "import sys; sys.modules['pint'] = None\n"
        "from insulation_lib.files.typed import convert; convert(1, 'in', 'mm')"
    )
    shown = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stderr
    assert "pint" in shown.splitlines()[-1] and "not a unit" not in shown
