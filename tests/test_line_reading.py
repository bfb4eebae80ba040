"""Line lists as plants write them: what is understood, what is asked, and how it is answered."""

import io
import re
import shlex
import time
from pathlib import Path

import openpyxl
import pandas as pd
import pytest
from pytest import approx

import insulation_lib as ins
from insulation_lib.cli import main
from insulation_lib.files import solve_lines
from insulation_lib.files.writing import as_csv_file

SAMPLES, STORED = (Path(__file__).parent / name for name in ("samples/line_lists", "stored"))
DEFAULTS = {"ambient_temperature_c": 25, "material": "rock wool"}


def flow(outer_mm=114.3, fluid=180, mm=50.8, material="rock wool", ambient=25, emissivity=0.9):
    pipe, layers = ins.Pipe(outer_mm / 1000), [ins.Layer(mm / 1000, material)]
    result = ins.solve(pipe, layers, fluid, ins.Air(ambient), emissivity=emissivity)
    return approx(result.heat_flow, abs=6e-4)


def as_workbook(*texts, merges="", hidden=()):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for number, text in enumerate(texts):
        sheet = book.create_sheet(f"Area {number + 1}")
        sheet.sheet_state = "hidden" if number in hidden else "visible"
        for line in text.splitlines():
            cells = line.split("|")
            sheet.append([float(c) if re.fullmatch(r"-?[\d.]+", c) else c or None for c in cells])
    for merge in merges.split():
        book.worksheets[0].merge_cells(merge)
    book.save(file := io.BytesIO())
    return file.getvalue()


def solved(source, **options):
    """Every list that these tests solve must also give the same numbers when it is read again."""
    first = solve_lines(source.encode() if isinstance(source, str) else source, **options)
    again = solve_lines(as_csv_file(first))
    assert list(again.columns) == list(first.columns)
    for name in ("heat_flow_w_m", "surface_temperature_c"):
        pd.testing.assert_series_equal(again[name], first[name])
    return first


@pytest.fixture
def command(tmp_path, capsys):
    """Run `insulation lines` on a text, with options as a shell would split them."""

    def run(source, options=""):
        path = tmp_path / "list"
        path.write_bytes(source.encode() if isinstance(source, str) else source)
        status = main(["lines", str(path), *shlex.split(options)])
        shown = capsys.readouterr()
        return status, shown.out and pd.read_csv(io.StringIO(shown.out)).to_dict("list"), shown.err

    return run


@pytest.mark.parametrize(
    ("name", "values", "flows"),
    [
        ("wall-beside-insulation.csv", {}, [97.9, 62.1]),
        ("grouped-header-wall.xlsx", {}, [97.9, 62.1]),
        ("word-in-units-row.xlsx", {}, [124.0, 17.4]),
        ("units-spelt-out.xlsx", {}, [116.2, 15.4]),
        ("unit-in-cell-format.xlsx", {}, [11.8]),
        ("grouped-header-us.xlsx", DEFAULTS, [86.3, 29.0, 0]),
        ("grouped-header-us.xls", DEFAULTS, [86.3, 29.0, 0]),
        ("grouped-header-us.ods", DEFAULTS, [86.3, 29.0, 0]),
        ("purpose-codes.csv", DEFAULTS, [26.9, 37.9, 0, -10.0]),
        ("contractor.csv", {}, [39.2, 46.3, -5.0, -6.5]),
        ("polegadas.csv", {}, [72.5, 28.9, 0]),
    ],
)
def test_the_samples(name, values, flows):
    assert list(solved(SAMPLES / name, values=values).heat_flow_w_m) == approx(flows, abs=0.051)


def test_the_samples_of_sizes_and_of_k():
    outer = [13.7, 17.1, 21.3, 26.7, 33.4, 42.2, 60.3, 60.3]
    expected = [flow(mm, 130, 40, ambient=20) for mm in outer]
    assert list(solved(SAMPLES / "small-dn.csv").heat_flow_w_m) == expected
    copper = solved(SAMPLES / "copper.csv")
    assert list(copper.outer_diameter_mm) == [9.525, 22.225]
    assert copper.heat_flow_w_m[0] == approx(-5.59, abs=0.005)
    btu = solved(SAMPLES / "k-in-btu.csv", columns={"conductivity (Btu·in/(h·ft²·°F))": "E"})
    assert list(btu.heat_flow_w_m) == approx([14.5, 14.0], abs=0.051)
    assert (
        "cell F2 (Thickness): its formula" in solved(SAMPLES / "uncalculated-formula.xlsx").error[0]
    )


# Each holds one NPS 4 line at 180 °C (356 °F) under 2 in (50.8 mm), among figures that mislead.
GROUPED = {
    "B1:C1 D1:E1 F1:G1 H1:I1 A1:A2": """\
LINE NUMBER|PIPE||DESIGN||OPERATING||INSULATION|
|SIZE|THK (mm)|PRESS (barg)|TEMP (°C)|PRESS (barg)|TEMP (°C)|CODE|THK (mm)
4-P-101|4|6.02|16|250|9|180|H|50.8""",
    "C4:F4 G4:H4 C5:D5 E5:F5": """\
ACME REFINING (example)
Project:|1234||Rev:|B

Line No.|Size|PROCESS CONDITIONS||||HOT INSULATION SYSTEM|
||Design||Operating||Type|Thickness
||Press.|Temp.|Press.|Temp.||
|NB|psig|Deg F|psig|Deg F||inches
4-P-101|100|200|450|150|356|HC|2""",
    "C1:E1 F1:G1 H1:I1": """\
Linha|DN|TEMPERATURA (°C)|||PINTURA||ISOLAMENTO TÉRMICO|
||Projeto|Operação|Teste|Tipo|Espessura|Tipo|Espessura (mm)
4-V-101|4"|250|180|20|N-442|0.2|IQ|50.8""",
    "C1:D1 E1:F1 G1:H1": """\
Nº DA LINHA|DIÂM. NOM.|CONDIÇÕES DE OPERAÇÃO||CONDIÇÕES DE PROJETO||ISOLAMENTO|
||PRESSÃO|TEMP.|PRESSÃO|TEMP.|MATERIAL|ESP.
|(pol)|(kgf/cm2)|(ºC)|(kgf/cm2)|(ºC)||(mm)
V-101|Ø 4"|10|180|14|220|Lã de rocha|50.8""",
    "C1:E1 F1:G1 H1:I1 A1:A2": """\
Line|NPS|Operating temperature, °F|||Insulation||Jacket|
||Min|Normal|Max|Purpose|Thk, in|Material|Thk, in
L-1|4E+00|60|356|400|PP|2|Al|0.016""",
    "D1:E1 F1:G1": """\
LINE|NOM.|FLUID|TEMPERATURE||HEAT TRACING||INSUL.
NO.|DIA.|CODE|OPER.|DES.|SIZE|FLUID TEMP|THK. (Note 3)
(1)|(2)|(3)|°C|°C|in|°C|mm
L-1|4" (DN 100)|ST|180|200|0.5|140|50.8""",
    "": """\
Linha|Diâmetro nominal|Temperatura de operação|Temperatura de projeto|Espessura do isolamento
Line|Nominal diameter|Operating temperature|Design temperature|Insulation thickness
||°F|°F|in
L-1|DN100|356|420|2""",
}


@pytest.mark.parametrize("merges", GROUPED)
@pytest.mark.parametrize("kind", ["merged", "not merged", "csv"])
def test_headers_of_several_rows(merges, kind):
    text = GROUPED[merges]
    source = text if kind == "csv" else as_workbook(text, merges=merges * (kind == "merged"))
    jacket = 0.1 if "|Al|" in text else 0.9
    assert list(solved(source, values=DEFAULTS).heat_flow_w_m) == [flow(emissivity=jacket)]


@pytest.mark.parametrize(
    "text",
    [
        "Line Size|Working Temp deg. F|Wall Thk|Insulation (in)\n100 NB|356|6.02|2",
        "Size (mm)|Normal Operating Temp. (°C)|Design Temp.|Insulation\n100|180|250|50.8",
        'Ø Nominal|T. operação ºC|Espessura|Isolamento|Material\n4"|180|6,02|50,8 mm|A106 Gr. B',
        "Diâmetro|Temp. trabalho|Isolação (pol.)\nDN 100|180|2",
        "NPS|Operating (°F)|Design (°F)|Insul. Thk. (in) *\n4|356|400|2",
        "NPS|Temp (operating) (K)|Insulation (Y/N)|Insulation thickness [cm]\n4|453.15|Y|5.08",
        "Size (in)|Size (DN)|Op. temp °F|Op. temp °C|Thk in|Thk mm\n4|100|356|180|2|50.8",
        "NPS|Oper. temp|Thickness\nin|Fahrenheit|INCHES\n4|356|2",
        "NPS|Oper. temp|Thickness|Rev\n-|degF|[in]|0\n4|356|2|1",
        "NPS|Material|Oper. temp|Insulation type|Thickness\n4|A1A|180|Mineral wool|50.8",
        "Project|Site 2||\nNPS|Oper. temp|Material|Thickness\n4|180|rock wool|50.8",
        "Client|X||Insulation|hot\nOper. temp|Ambient|Material|OD|Thk\n180|25|rock wool|114.3|50.8",
        "NPS|Oper. temp|Thickness\n-|-|-\n4|180|50.8",
        "NPS|Oper. temp|Thickness|Material\nin|(°F) note 2|mm thk|name\n4|356|50.8|rock wool",
        "in|°F||mm\nNPS|Oper. temp|Material|Thickness\n4|356|rock wool|50.8",
        "Line|NPS|Oper. temp|Thickness\n1|2|3|4\nA|4|180|50.8",
        "Pipe O.D. (in)|Process temperature (Celsius)|Thickness millimetres\n4.5|180|50.8",
    ],
)
def test_headers_of_one_row_and_their_units(text):
    assert list(solved(text, values=DEFAULTS).heat_flow_w_m) == [flow()]


@pytest.mark.parametrize(
    ("header", "cells", "outer"),
    [
        ("Size", "8 10 50", [13.7, 17.1, 60.3]),
        ("Size", "8 10 2", [219.1, 273, 60.3]),
        ("Size", '8 20 3/4"', [219.1, 508, 26.7]),
        ("Size", "8 DN20", [13.7, 26.7]),
        ("Size (mm)", "8 20", [13.7, 26.7]),
        ("NPS", "8 40 DN40", [219.1, 1016, 48.3]),
        ("DN", "2 8", [60.3, 219.1]),
        ("DN", "8 20", [13.7, 26.7]),
        ("DN (pol)", "8 20", [219.1, 508]),
        ("NB", "2NB 6NB", [60.3, 168.3]),
        ("Size", 'DN150(6") 6"/DN150 150(6") 150A 150mm ⌀6" 6.00E+00"', [168.3] * 7),
        ("Size", "650 900", [660, 914]),
    ],
)
def test_inches_or_dn_is_decided_for_the_whole_column(header, cells, outer):
    rows = "".join(f"\n{cell}|180|50.8" for cell in cells.split())
    lines = solved(f"{header}|Oper. temp|Thickness{rows}", values=DEFAULTS)
    found = [1000 * ins.Pipe.nominal(size).outer_diameter for size in lines.nps]
    assert found == approx(outer, abs=0.15) and not lines.notes.any()


@pytest.mark.parametrize(
    ("rows", "outer"),
    [
        ("1/2|Cu 1-1/8|Cu", [12.7, 28.575]),
        ("1/2|copper 2|copper", [15.88, 53.97]),
        ("DN15|cobre DN20|cobre", [15.88, 22.22]),
        ("⅞|copper 2|CS", [22.225, 60.3]),
    ],
)
def test_copper_tube_has_its_own_diameters(rows, outer):
    rows = "".join(f"\n{row}|180|50.8" for row in rows.split())
    for header in ("MOC", "Material"):
        lines = solved(f"Size|{header}|Oper. temp|Thickness{rows}", values=DEFAULTS)
        assert list(lines.heat_flow_w_m) == [flow(mm) for mm in outer]


def test_a_size_that_may_be_wrong_for_its_pipe_is_pointed_out():
    lines = solved("Size|MOC|Oper. temp|Thickness\n8|PPR|60|20", values=DEFAULTS)
    assert "For DN 8, add --column dn=A" in lines.notes[0]
    assert "Some pipes are of plastic" in lines.attrs["remarks"][-1]


FULL = "NPS|Oper. temp|Ambient|Material|Thickness\n4|180|25|rock wool|50.8"


def changed(*old_and_new):
    text = FULL
    for old, new in zip(old_and_new[::2], old_and_new[1::2], strict=True):
        text = text.replace(old, new)
    return text


COPPER = changed("NPS", "MOC|NPS", "\n4", "\nCu|1/2")
IN_F = changed("180", "356")
REFUSALS = [
    (changed("Ambient", "x"), "--set ambient_temperature_c=25", flow()),
    (changed("25", ""), "--set ambient_temperature_c=25", flow()),
    (changed("Material", "Lagged with"), "--column material=D", flow()),
    (changed("rock wool", "HC"), '--set material="rock wool"', flow()),
    (changed("rock wool", "A106"), '--column material= --set material="rock wool"', flow()),
    (changed("Oper", "Design"), "--column fluid_temperature_c=B", flow()),
    (
        changed("temp", "°F max", "180", "356", "25", "25 C"),
        "--column fluid_temperature_c=B",
        flow(),
    ),
    (changed("NPS", "Diameter"), "--column nps=A", flow()),
    (changed("NPS", "Size", "\n4", "\n114.3"), "--column outer_diameter_mm=A", flow()),
    (changed("NPS", "DN", "\n4", "\n8"), "--column nps_in=A", flow(219.1)),
    (changed("NPS", "Size", "\n4", "\n40"), "--column dn=A", flow(48.3)),
    (changed("\n4", "\n100"), "--column dn=A", flow()),
    (changed("\n4", "\n7/8"), "--set pipe_material=copper", flow(22.225)),
    (COPPER, "--set copper_sizes=outer", flow(12.7)),
    (COPPER, "--set copper_sizes=nominal", flow(15.88)),
    (changed("NPS", "OD|NPS", "\n4", "\n114.3|3"), "--column nps=", flow()),
    (IN_F.replace("temp", "temp (grd)"), "--column fluid_temperature_f=B", flow()),
    (IN_F.replace("\n", "\n|Fahr.|||\n"), "--column fluid_temperature_f=B", flow()),
    (IN_F.replace("\n", "\nin|grd|°C||mm\n"), "--column fluid_temperature_f=B", flow()),
    ("Process temperatures are in °F\n" + IN_F, "--column fluid_temperature_f=B", flow()),
    (changed("180", "356 °F", "25", "77"), "--column ambient_temperature_f=C", flow()),
    (changed("180", "356 °F", "50.8", "2"), "--column thickness_in=E", flow()),
    (changed("Thickness", "Thikness"), "--column thickness_mm=E", flow()),
    (changed("Thickness", "Thickness (m)"), '--column "thickness (mm)=E"', flow()),
    (changed("Thickness", "Manta (mm)"), "--column thickness_mm=E", flow()),
    (changed("Thickness", "Thickness|Thk") + "|30", "--column thickness_mm=E", flow()),
    (changed("Thickness", "Ins. thk|Ins. (mm)") + "|30", "--column thickness_mm=F", flow(mm=30)),
    (changed("Thickness", "Hot insulation thk|Thk") + "|9", "--column thickness_mm=E", flow()),
    (changed("50.8", "6.02"), "--column thickness_mm=E", flow(mm=6.02)),
    (changed("50.8", "-"), "--set thickness_mm=0", flow(mm=0)),
    (changed("50.8", "1.200"), "--set decimal_mark=point", flow(mm=1.2)),
    (changed("\n", "|RH\n") + "|0.85", "--column relative_humidity_fraction=F", flow()),
    (changed("\n", "|Jacket\n") + "|steam", "--column emissivity=", flow()),
    (
        "NPS|Oper. temp °F|Ambient °F|k|Thickness\n4|356|77|0.25|50.8",
        '--column "conductivity (Btu.in/h.ft2.F)=D"',
        flow(material=0.25 * 0.1442279),  # W/(m·K) in one of that unit
    ),
    (changed("Oper", "Design", "\n", "|B\n"), '--column fluid_temperature_c="column B"', flow()),
    (as_workbook(changed("180", "90"), FULL), '--sheet "Area 2"', flow()),
    (as_workbook(FULL, "Line|Size|Oper. temp\nC-1|2|5"), '--sheet "Area 1"', flow()),
    (as_workbook("Cover", FULL, hidden=[1]), '--sheet "Area 2"', flow()),
]


@pytest.mark.parametrize(("source", "options", "expected"), REFUSALS, ids=[r[1] for r in REFUSALS])
def test_a_refusal_prints_an_option_and_that_option_settles_it(command, source, options, expected):
    status, _, said = command(source)
    assert status > 0 and re.search(rf"{re.escape(options)}(\s|$)", said), said
    status, table, said = command(source, options)
    assert (status, table["heat_flow_w_m"]) == (0, [expected]), said


def test_headers_in_another_language_are_given_by_header_or_by_letter(command):
    text = "Anlage 3\nLeitung;Nennweite;Betrieb [°F];Dämmung\nR-1;100;356;2"
    options = (
        '--column nps=nennweite --column fluid_temperature_c="Betrieb" --column thickness_in=d '
        '--set ambient_temperature_c="77 °F" --set "material=lã de rocha"'
    )
    status, table, said = command(text, options)
    assert (status, table["heat_flow_w_m"]) == (0, [flow()])
    assert [" ".join(line.split()) for line in said.splitlines()] == [
        "The header is in row 2. The list is read as follows.",
        "nps column B 'Nennweite', as DN",
        "fluid_temperature_c column C 'Betrieb [°F]', in °F",
        "ambient_temperature_c 25 °C, as set",
        "material lã de rocha, as set",
        "thickness_mm column D 'Dämmung', in inches",
        "emissivity 0.9, by default",
        "wind_speed_m_s still air, by default",
        "Passed through and not used: Leitung.",
    ]


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("--column thickness_mm", "no equals sign"),
        ("--column thicknes=E", "Did you mean 'thickness_mm'"),
        ("--column thickness_mm=Z", "No column has the header or letter 'Z'"),
        ("--column 'thickness (kg)=E'", "not a unit for thickness_mm"),
        ("--column thickness_mm=E --column length_m=E", "both thickness_mm and length_m"),
        ("--set ambient=20 --set ambient_temperature_c=30", "twice"),
        ("--set ambient_temperature_c=warm", "'warm' is not a number"),
        ("--set material=banana", "'banana' is not known"),
        ("--set material=", "is not a number"),
        ("--set copper_sizes=big", "nominal, outer"),
    ],
)
def test_a_bad_option_is_named(command, options, words):
    status, table, said = command(FULL, options)
    assert (status, table) == (2, "") and words in said


def test_a_set_value_fills_only_what_is_empty_and_is_in_its_own_unit():
    text = "NPS|Oper. temp °F|Ambient °F|Material|Thk (in)\n4|356|50|0.04|1\n4|356|-||\n4|356||N|"
    lines = solved(text, values=DEFAULTS | {"thickness_mm": 50.8})
    assert list(lines.heat_flow_w_m) == [flow(114.3, 180, 25.4, 0.04, 10), flow(), flow(mm=0)]


def test_a_name_beside_a_conductivity():
    text = "NPS|Oper. temp|Material|k (mW/mK)|Thickness\n4|180|Brand X|41|50.8\n4|180|PIR||50.8"
    lines = solved(text, values={"ambient_temperature_c": 25})
    assert list(lines.heat_flow_w_m) == [flow(material=0.041), flow(material="PIR")]
    assert list(lines.Material_input) == ["Brand X", "PIR"]


@pytest.mark.parametrize("header", ["k\n|||W/mK", "Insulation k", "K (W/m-K)", "λ, W/m°C"])
def test_k_is_not_kelvin(header):
    lines = solved(f"NPS|Oper. temp|Thickness|{header}\n4|180|50.8|0.041", values=DEFAULTS)
    assert list(lines.heat_flow_w_m) == [flow(material=0.041)]


def test_purpose_codes_among_materials():
    rows = ["H|50.8", "perlite|50.8", "N/R|-", "Não|", "-|-", "|bare", "N|40", "PP|-"]
    text = "NPS|Oper. temp|Insulation|Thickness" + "".join(f"\n4|180|{row}" for row in rows)
    lines = solved(text, values=DEFAULTS)
    assert list(lines.heat_flow_w_m[:6]) == [flow(), flow(material="perlite"), *[flow(mm=0)] * 4]
    assert "H is a purpose code" in lines.notes[0]
    assert "'N' means no insulation" in lines.error[6] and "not a number" in lines.error[7]


def test_rows_and_sheets_that_are_not_pipes_are_named():
    text = (
        "Line|NPS|Oper. temp|Thickness|Length\nAREA 100 - STEAM\nL-1|4|180|50.8|10\n"
        "|Subtotal|||10\nLINE|NPS|OPER. TEMP|THICKNESS|LENGTH\nTotal-7|4|180|50.8|5\nL-3\n"
        "TOTAL GERAL||||=SUM(E3:E7)\nNote 1: lengths exclude fittings"
    )
    book = as_workbook(text, "Material|Conductivity\nrock wool|0.04", FULL, hidden=[2])
    lines = solved(book, values=DEFAULTS)
    assert list(lines.tag) == ["L-1", "Total-7", "L-3"] and list(lines.error != "") == [0, 0, 1]
    assert lines.attrs["remarks"][-2:] == lines.attrs["reading"][-2:] == [
        "Sheets not used: 'Area 2', 'Area 3' (hidden).",
        "Skipped as totals, titles or footnotes: row 2 'AREA 100 - STEAM', row 4 'Subtotal', "
        "row 8 'TOTAL GERAL', row 9 'Note 1: lengths exclude fittings'.",
    ]  # fmt: skip


def test_a_total_that_sums_every_column_is_not_solved_as_a_pipe():
    header, row = FULL.split("\n")
    assert len(solved(f"Tag|{header}\nA|{row}\nB|{row}\nTotal|8|360|50|rock wool|101.6")) == 2
    assert len(solved(f"Client|{header}\nTotal|{row}\nTotal|{row}")) == 2


def test_a_second_table_is_not_read_by_the_first_ones_units():
    with pytest.raises(ins.InputError, match="Row 3 starts another table"):
        solved(f"{FULL}\n{changed('temp', 'temp °F')}")


def test_control_characters_are_not_printed(command):
    text = changed("\n4", "|a\x1b[2Jb\nx\x1b[1m|4", "NPS", "Tag|NPS\x07")
    for source in (text + "|\x9b", text.replace("180", "h\x1bot"), text.replace("Ambient", "x")):
        _, table, said = command(source)
        assert not re.search("[\x07\x1b\x9b]", said + "".join(table and table["tag"]))
        assert r"a\x1b[2Jb" in said


def test_time_follows_the_cells_and_not_the_headers(tmp_path):
    def seconds(headers):
        header, row = FULL.split("\n")
        text = header + "".join(f"|Field {i}" for i in range(headers)) + f"\n{row}" * 5000
        start = time.process_time()
        solve_lines(text.encode(), tmp_path / "out.csv")
        return time.process_time() - start

    assert seconds(990) < 20 * seconds(0)  # with 100 times the columns
    with pytest.raises(ins.InputError, match="limit of 1000 columns"):
        seconds(3000)


BARE = "NPS|Oper. temp|Ambient|Material|Thickness|Emissivity|Max heat flow\n2|60|25|rock wool|"


@pytest.mark.parametrize(
    ("cells", "values", "emissivity", "note"),
    [
        ("0|aluminium sheet|", {}, 0.8, "there is no jacket"),
        ("|aluminium sheet|100", {}, 0.8, "there is no jacket"),
        ("|0.1|100", {}, 0.8, "there is no jacket"),
        ("0|0.1|", {}, 0.1, "If it is the jacket's, add --set bare_emissivity=0.8"),
        ("0|0.85|", {}, 0.85, ""),
        ("0||", {}, 0.9, ""),
        ("||100", {}, 0.9, ""),
        ("0|0.1|", {"bare_emissivity": 0.7}, 0.7, ""),
        ("|aluminium sheet|60", {"bare_emissivity": "new stainless steel"}, 0.2, ""),
    ],
)
def test_a_bare_pipe_wears_no_jacket(cells, values, emissivity, note):
    row = solved(BARE + cells, values=values).iloc[0]
    assert (row.thickness_mm, row.heat_flow_w_m) == (0, flow(60.3, 60, 0, emissivity=emissivity))
    assert note in row.notes and bool(note) == bool(row.notes)


@pytest.mark.parametrize("jacket", ["aluminium sheet", 0.1, 0.9])
@pytest.mark.parametrize("limit", [20, 60, 78])
def test_a_sized_row_agrees_with_required_thickness(jacket, limit):
    row = solved(f"{BARE}|{jacket}|{limit}").iloc[0]
    sizing = ins.required_thickness(
        ins.Pipe(0.0603), "rock wool", 60, ins.Air(25), emissivity=jacket, max_heat_flow=limit
    )
    assert row.thickness_mm == approx(1000 * sizing.thickness + 0.005, abs=0.0051)
    assert row.governed_by == sizing.governed_by and row.heat_flow_w_m <= limit


def test_a_list_from_the_first_release_gives_what_it_gave(tmp_path):
    solve_lines(STORED / "line_list_v1_in.csv", tmp_path / "out.csv")
    then, now = (pd.read_csv(p) for p in (STORED / "line_list_v1_out.csv", tmp_path / "out.csv"))
    pd.testing.assert_frame_equal(now, then, check_exact=True)
    for name in ("line_list_v1_out.csv", "line_list_v1_out.xlsx"):
        again = solve_lines(STORED / name)
        assert list(again.columns) == list(then.columns)
        pd.testing.assert_series_equal(again.heat_flow_w_m, then.heat_flow_w_m, check_exact=True)
