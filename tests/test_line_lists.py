"""Line lists as people save them, and as they get them wrong."""

import csv
import io
from datetime import datetime
from pathlib import Path

import openpyxl
import pandas as pd
import pytest
from pytest import approx

import insulation_lib as ins
from insulation_lib.cli import main
from insulation_lib.files import data_path, sheets, solve_lines

HEADER = (
    "tag,nps,fluid_temperature_c,ambient_temperature_c,material,thickness_mm,relative_humidity_pct"
)
CLEAN = f"{HEADER}\n007,1.5,-40.5,25,espuma elastomérica,38.1,85\nB,4,180,25,0.041,50.8,\n"
BRAZILIAN = CLEAN.replace(",", ";").replace(".", ",")


def lines(text, **options):
    return solve_lines(text if isinstance(text, bytes) else text.encode(), **options)


def workbook(rows, formats=None, prepare=None):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    for cell, pattern in (formats or {}).items():
        book.active[cell].number_format = pattern
    if prepare:
        prepare(book)
    book.save(file)
    return file.getvalue()


NAMES = HEADER.split(",")
CELLS = [
    NAMES,
    [7, 1.5, -40.5, 25, "espuma elastomérica", 38.1, 0.85],
    ["B", 4, 180, 25, 0.041, 50.8],
]
FORMATS = {"A2": "000", "G2": "0%"}


def test_a_row_is_what_solve_gives():
    row = lines(CLEAN).iloc[0]
    layers, air = [ins.Layer(0.0381, "elastomeric foam")], ins.Air(25, 0, 0.85)
    expected = ins.solve(ins.Pipe(0.0483), layers, -40.5, air, emissivity=0.9)
    assert (row.tag, row.error, row.governed_by) == ("007", "", "")
    assert row.heat_flow_w_m == approx(expected.heat_flow, abs=5e-4)
    assert row.surface_temperature_c == approx(expected.surface_temperature, abs=5e-4)
    assert row.notes == " ".join(expected.notes) and "condensation" in row.notes


@pytest.mark.parametrize(
    "saved",
    [
        BRAZILIAN,
        BRAZILIAN.encode("cp1252"),
        "sep=;\r\n" + BRAZILIAN.replace("\n", "\r\n"),
        CLEAN.encode("utf-8-sig"),
        CLEAN.replace(",", "\t").encode("utf-16"),
        CLEAN.encode("utf-16-le"),
        CLEAN.replace("\n", "\r"),
        "Line list, unit 2\nMaterial, as built\n\n"
        + CLEAN.replace("\nB", "\n,,,,,,\n\nB")
        + ",,,\n",
        CLEAN.replace(HEADER, HEADER.upper()),
        CLEAN.replace(",", " , "),
        CLEAN.replace("-40", "−40").replace(",85", ",85%"),
        CLEAN.replace("1.5", '1 1/2"'),
        CLEAN.replace("1.5", '"1.1/2"""').replace("38.1", '"38,1" '),
        CLEAN.replace("007", '="007"'),
        CLEAN.replace("38.1", "1.5 in").replace("180", "356 °F"),
        CLEAN.replace("\nB", f"\n{HEADER}\nB"),
        CLEAN.replace("thickness_mm", "thickness_in").replace("38.1", "1.5").replace("50.8", "2"),
        "Linha;Diâmetro nominal (pol);Fluid temperature [°F];Temperatura ambiente (ºC);Isolante;"
        "Espessura (pol);Umidade relativa (%)\n007;1½;-40,9;25;espuma elastomérica;1 1/2;85\n"
        "B;4;356;25;0,041;2;\n",
        "Tag,NPS,Fluid temp,Ambient,Material,Thickness,RH\n,in,°C,°C,,cm,%\n"
        "007,1.5,-40.5,25,espuma elastomérica,3.81,85\nB,4,180,25,0.041,5.08,\n",
        "Line No.;Bitola;Temp. de operação (graus C);Temp. amb.;Isolamento;Esp. isol. (pol.);U.R.\n"
        "007;1½;-40,5;25;espuma elastomérica;1,5;85\nB;4;180;25;0,041;2;-\n",
        CLEAN.replace(HEADER, "Tag,NPS,Oper. Temp,Amb. Temp,Insulation type,THK,Rel. humidity"),
        CLEAN.replace("thickness_mm", "Thickness in mm").replace("material", "k (W/mK)"),
        CLEAN.replace("thickness_mm", "Isolamento (mm)").replace("50.8,", "50.8,N/A"),
        workbook([NAMES, [*CELLS[1][:5], 1.5, 0.85], CELLS[2]], FORMATS | {"F2": '0.0 "in";-0.0'}),
        workbook(CELLS, FORMATS),
        workbook(CELLS, FORMATS, lambda book: book.create_sheet("Cover", 0).append(["Material"])),
        workbook(CELLS, FORMATS, lambda book: book.active.merge_cells("D2:D3")),
    ],
    ids=lambda saved: type(saved).__name__,
)
def test_however_it_is_saved_the_result_is_the_same(saved):
    pd.testing.assert_frame_equal(lines(saved), lines(CLEAN), check_dtype=False)


@pytest.mark.parametrize(
    ("saved", "words"),
    [
        (BRAZILIAN.replace("38,1", "1.250"), "cell F2 (thickness_mm): '1.250' could be"),
        (CLEAN.replace("38.1", '"1,250"'), "cell F2 (thickness_mm): '1,250' could be"),
        (CLEAN.replace("1.5", "04/mar"), "cell B2 (nps): '04/mar' is a date"),
        (CLEAN.replace("1.5", "3/4/2026"), "is a date"),
        (
            workbook([NAMES, [1, datetime(2026, 3, 4), 5, 25, 0.04, 9], CELLS[2]]),
            "'2026-03-04' is a date",
        ),
        (workbook([NAMES, [1, 4, 5, 25, 0.04, "=5*5"], CELLS[2]]), "saved without a value"),
        (CLEAN.replace(",85", ",0.85"), "could be 85 % or 0.85 %"),
        (CLEAN.replace(",85", ",185"), "relative_humidity_pct = 185"),
        (CLEAN.replace("38.1", "38,1"), "8 cells and the header has 7"),
        (CLEAN.replace("38.1", "nan"), "'nan' is not a number"),
        (CLEAN.replace("38.1", "5 kg"), "converts to mm"),
        (CLEAN.replace("-40.5", ""), "cell C2 (fluid_temperature_c): it is empty"),
        (CLEAN.replace("espuma elastomérica", "rock wol"), "Did you mean 'rock wool'"),
        (CLEAN.replace("1.5", "7"), "is not made"),
        (CLEAN.replace("nps", "Diâmetro nominal").replace("1.5", "100"), "For DN 100"),
        (CLEAN.replace("espuma elastomérica", "PVC"), "PVC is a pipe's material"),
        (CLEAN.replace("38.1", "N/A"), "'N/A' is not a number"),
        (CLEAN.replace("38.1,85", ","), "no thickness and no limit"),
        (CLEAN.replace("38.1,85", ",100"), "cannot be met"),
    ],
    ids=lambda value: value[:25] if isinstance(value, str) else "xlsx",
)
def test_a_bad_row_is_named_and_the_others_are_solved(saved, words):
    bad, good = lines(saved).itertuples()
    assert bad.error.startswith("Row 2") and words in bad.error and pd.isna(bad.heat_flow_w_m)
    assert (good.error, good.heat_flow_w_m) == ("", lines(CLEAN).heat_flow_w_m[1])


@pytest.mark.parametrize(
    ("saved", "message"),
    [
        (
            CLEAN.replace("thickness_mm", "thicknes_mm"),
            r"'thicknes_mm' \(column F\).*misspelt thickness_mm",
        ),
        (CLEAN.replace("thickness_mm", "Espesura (mm)"), "misspelt thickness_mm"),
        (CLEAN.replace("relative_humidity_pct", "Temp. maxma sup."), "misspelt max_surface"),
        (CLEAN.replace("relative_humidity_pct", "windspeed"), "misspelt wind_speed"),
        (CLEAN.replace("thickness_mm", "Thickness (kg)"), "does not convert"),
        (CLEAN.replace("thickness_mm", "thickness_xx"), "misspelt"),
        (CLEAN.replace("tag", "espessura"), "both give thickness_mm"),
        (CLEAN.replace("nps", "Diâmetro (pol)"), "could be outer_diameter_mm or nps"),
        (CLEAN.replace("material", "x"), "material is missing"),
        (CLEAN.replace("007", '"007'), "Line 2 .* quotation mark"),
        (CLEAN.encode().replace(b"B,", b"\xe9,"), "line 3 has a letter"),
        (HEADER, "no rows"),
        ("", "No header"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\x81" + bytes(range(256)), "Save it as|letter"),
        (b"\xd0\xcf\x11\xe0", "have a password"),
        (workbook(CELLS)[:900], "not a readable"),
        (workbook(CELLS, None, lambda book: book.copy_worksheet(book.active)), "--sheet"),
    ],
    ids=lambda value: value[:25] if isinstance(value, str) else "bytes",
)
def test_a_bad_file_is_refused_with_its_cause(saved, message):
    with pytest.raises(ins.InputError, match=message):
        lines(saved)


def test_another_sheet_or_encoding_can_be_named():
    twice = workbook(CELLS, FORMATS, lambda book: book.copy_worksheet(book.active))
    assert lines(twice, sheet="Sheet Copy").tag[0] == "007"
    assert lines(CLEAN.encode("cp850"), encoding="cp850").error[0] == ""


def test_a_list_past_the_limit_is_refused():
    for saved in (
        HEADER + "\n1" * 1_100_000,
        HEADER + "\n1" * 260_000,
        b"1" * (sheets.MOST_BYTES + 1),
    ):
        with pytest.raises(ins.InputError, match="over the limit"):
            lines(saved)


def test_sized_rows_meet_their_limits_and_say_which_governs():
    solved = solve_lines(data_path("examples/line_list")).set_index("tag")
    assert not solved.error.any() and not solved.notes.any()
    assert list(solved.governed_by) == [
        "",
        "max_surface_temperature",
        "",
        "dew_point_margin",
        "max_heat_flux",
        "",
    ]
    assert 59.99 < solved.surface_temperature_c["002"] <= 60
    assert solved.surface_temperature_c["004"] == approx(ins.dew_point(30, 0.8), abs=0.01)
    assert solved.heat_flow_total_w["001"] == approx(100 * solved.heat_flow_w_m["001"], abs=0.1)


def test_a_rated_row_says_when_it_misses_a_limit():
    text = "nps,fluid temp,ambient,material,thickness,max surface temp\n4,400,25,0.05,10,60"
    assert "misses max_surface_temperature" in lines(text).notes[0]


@pytest.mark.parametrize("unit", ["K", "°C"])
def test_a_margin_is_a_difference(unit):
    text = f"nps,fluid temp,ambient,material,RH,dew point margin ({unit})\n2,5,30,0.035,80,1"
    assert lines(text).surface_temperature_c[0] == approx(ins.dew_point(30, 0.8) + 1, abs=0.01)


@pytest.mark.parametrize(
    "header",
    [
        "Unidade",
        "Diâmetro interno",
        "Internal diameter",
        "Pipe ID",
        "Tensão",
        "Vent",
        "Surface temperature",
    ],
)
def test_a_rightly_spelt_header_of_another_meaning_passes_and_is_reported(header):
    solved = lines(f"nps,fluid temp,ambient,material,thickness,{header}\n4,180,25,0.041,50.8,9")
    assert solved.heat_flow_w_m[0] == lines(CLEAN).heat_flow_w_m[1]
    assert solved.attrs["remarks"][:2] == [
        f"Passed through and not used: {header}.",
        "There is no emissivity column: 0.9 is assumed.",
    ]


def test_the_insulations_columns_are_told_from_the_pipes(tmp_path):
    text = (
        "Line number;Tag;NPS;T fluido;T amb;Material;Espessura;Isolante;Esp. isol.;Revestimento;ε\n"
        "L1;B;4;180;25;aço carbono;6,02;0,041;50,8;tinta;0,9"
    )
    solved = lines(text, out=tmp_path / "out.csv")
    row = solved.iloc[0]
    assert (row.tag, row.Material_input, row.Espessura_input) == ("B", "aço carbono", "6,02")
    assert row.heat_flow_w_m == lines(CLEAN).heat_flow_w_m[1]
    assert solve_lines(tmp_path / "out.csv").heat_flow_w_m[0] == row.heat_flow_w_m


def test_a_size_that_may_be_metric_is_doubted_and_a_bare_row_needs_no_material():
    text = "{};fluid temp;ambient;material;thickness\n20;90;25;none;0"
    assert "For DN 20" in lines(text.format("Diâmetro nominal")).notes[0]
    assert lines(text.format("NPS")).loc[0, ["notes", "error"]].tolist() == ["", ""]


@pytest.mark.parametrize(
    "saved",
    [
        BRAZILIAN.replace("38,1", "1.250"),
        CLEAN.replace("38.1,85", "38,5,85"),
        CLEAN.replace("thickness_mm", "thickness_in").replace("38.1", "100"),
    ],
)
def test_a_refused_cell_is_refused_again_when_our_output_is_read(tmp_path, saved):
    assert lines(saved, out=tmp_path / "out.csv").error[0]
    assert solve_lines(tmp_path / "out.csv").error[0]


def test_other_columns_pass_through_even_under_our_names():
    solved = lines(f"{HEADER},notes,Wall thickness,,x,x\nA,4,180,25,0.04,50,,mine,6.0,nameless,1,2")
    kept = solved.iloc[0, 7:12].to_dict()
    assert kept == {
        "notes_input": "mine",
        "Wall thickness": "6.0",
        "column J": "nameless",
        "x": "1",
        "x_input": "2",
    }


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
def test_text_stays_text_and_a_result_reads_back(tmp_path, suffix):
    out, texts = tmp_path / f"out.{suffix}", ["=1+1", "@A1", "+A1", "-A1", "007"]
    rows = "".join(f"\n{text},4,-20,25,0.04,50,,{text}" for text in texts)
    first = lines(f"{HEADER},=B1{rows}", out=out)
    if suffix == "csv":
        written = list(csv.reader(out.read_text("utf-8-sig").splitlines()))
        assert [row[0] for row in written[1:]] == ["'=1+1", "'@A1", "'+A1", "'-A1", "007"]
        assert (written[0][7], written[1][2]) == ("'=B1", "-20")
    else:
        sheet = openpyxl.load_workbook(out).active
        assert [cell.value for cell in sheet["A"][1:]] == texts
        assert "f" not in {cell.data_type for row in sheet for cell in row}
    pd.testing.assert_frame_equal(solve_lines(out), first, check_dtype=False)


def test_the_command(tmp_path, capsys):
    source = tmp_path / "list.csv"
    source.write_text(CLEAN, "utf-8")
    assert main(["lines", str(source)]) == 0
    assert (
        capsys.readouterr().out.splitlines()[1].startswith("007,1.5,-40.5,25,espuma elastomérica")
    )
    source.write_text(CLEAN.replace("180", "hot"), "utf-8")
    assert main(["lines", str(source)]) == 1
    shown = capsys.readouterr()
    assert "Row 3, cell C3" in shown.err and len(shown.out.splitlines()) == 3
    assert main(["lines", str(tmp_path / "absent.csv")]) == 2
    assert "cannot be opened" in capsys.readouterr().err


def test_the_input_is_never_overwritten_and_a_failed_write_keeps_the_old_file(
    tmp_path, monkeypatch
):
    source, out = tmp_path / "list.csv", tmp_path / "out.csv"
    source.write_text(CLEAN, "utf-8")
    (tmp_path / "same.csv").hardlink_to(source)
    for name in ("list.csv", "same.csv", "out.txt", "absent/out.csv"):
        assert main(["lines", str(source), "--out", str(tmp_path / name)]) == 2
    out.write_text("old")

    def disk_full(path, content):
        path.write_text("half")
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(Path, "write_bytes", disk_full)
    assert main(["lines", str(source), "--out", str(out)]) == 2
    assert (source.read_text("utf-8"), out.read_text()) == (CLEAN, "old")
    assert len(list(tmp_path.iterdir())) == 3
