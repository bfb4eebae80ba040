"""What a line list gets on request: a vertical run, its fittings, and the size to buy."""

import pandas as pd
import pytest
from pytest import approx

import insulation_lib as ins
from insulation_lib.files import solve_lines

VALUES = {"ambient_temperature_c": 25, "material": "rock wool", "emissivity": "aluminium sheet"}
WOOL, AIR = [ins.Layer(0.05, "rock wool")], ins.Air(25)


def solved(headers, *rows, columns=None, **values):
    text = "\n".join([f"nps,fluid_temperature_c,thickness_mm,{headers}", *rows])
    return solve_lines(text.encode(), columns=columns, values=VALUES | values)


def test_a_vertical_run_and_a_horizontal_one():
    lines = solved("vertical_height_m", "4,180,50,6", "4,180,50,", "4,180,50,0")
    expected = [
        ins.solve(ins.Pipe(0.1143, vertical_height=height), WOOL, 180, AIR, emissivity=0.1)
        for height in (6, None, None)
    ]
    surfaces = [result.surface_temperature for result in expected]
    assert list(lines["surface_temperature_c"]) == approx(surfaces, abs=1e-3)
    assert surfaces[0] > surfaces[1] + 1


def test_a_vertical_run_is_sized_as_one_and_may_be_in_feet():
    columns = {"vertical_height_ft": "D"}
    lines = solved("Rise", "4,300,,20", columns=columns, max_surface_temperature_c=60)
    riser, limit = ins.Pipe(0.1143, vertical_height=6.096), {"max_surface_temperature": 60}
    sizing = ins.required_thickness(riser, "rock wool", 300, AIR, emissivity=0.1, **limit)
    assert lines.loc[0, "thickness_mm"] == approx(1000 * sizing.thickness, abs=0.01)


def test_fittings_enter_a_total_of_their_own():
    headers = "length_m,bare_valves,insulated_flanges,steel_supports"
    lines = solved(headers, "4,180,50,100,2,3,Externo", "4,180,50,100,,,", "4,180,50,,2,,")
    flow = ins.solve(ins.Pipe(0.1143), WOOL, 180, AIR, emissivity=0.1).heat_flow
    bare = ins.solve(ins.Pipe(0.1143), [], 180, AIR, emissivity=0.8).heat_flow
    low, high = lines["total_with_fittings_low_w"], lines["total_with_fittings_high_w"]
    assert low[0] == approx(flow * (115 + 3 * 0.8) + 2 * 1.0 * bare, abs=0.1)
    assert high[0] == approx(flow * (125 + 3 * 1.2) + 2 * 2.0 * bare, abs=0.1)
    assert low[1] == high[1] == lines.loc[0, "heat_flow_total_w"]
    assert pd.isna(low[2]) and "needs a length" in lines.loc[2, "notes"]


def test_a_jacket_given_as_a_number_is_not_lent_to_the_valves():
    named, number = (
        solved("length_m,bare_valves", "4,180,50,1,1", emissivity=jacket)
        for jacket in ("aluminium sheet", 0.1)
    )
    assert number["total_with_fittings_low_w"][0] == named["total_with_fittings_low_w"][0]


@pytest.mark.parametrize(
    ("header", "cell", "words"),
    [
        ("bare_valves", "1.5", "whole number"),
        ("bare_valves", "-1", "impossible"),
        ("bare_flanges", "V-101", "V-101"),
        ("steel_supports", "12", "indoors"),
        ("insulation_sizes", "DIN", "ASTM C585"),
        ("vertical_height_m", "0.0001", "at least 1 mm"),
    ],
)
def test_a_bad_cell_fails_only_its_row(header, cell, words):
    lines = solved(f"length_m,{header}", f"4,180,50,10,{cell}", "4,180,50,10,")
    assert words in lines.loc[0, "error"] and not lines.loc[1, "error"]


def test_a_lists_own_columns_pass_through_until_they_are_chosen():
    headers = "length_m,Valves,Bare flanges,Vertical height (m),Insulation sizes"
    lines, plain = solved(headers, "4,180,50,10,2,yes,6,A"), solved("length_m", "4,180,50,10")
    assert [name for name in lines if name not in plain] == headers.split(",")[1:]
    pd.testing.assert_frame_equal(lines[list(plain)], plain)
    assert any("--column bare_valves=E" in line for line in lines.attrs["reading"])
    chosen = solved(headers, "4,180,50,10,2,yes,6,A", columns={"bare_valves": "E"})
    assert chosen.loc[0, "total_with_fittings_low_w"] > 2 * plain.loc[0, "heat_flow_total_w"]


@pytest.mark.parametrize(
    ("row", "name", "mm"),
    [
        ("2,180,52,ASTM C585", "2 in", 53.98),  # (168.27 - 60.3) / 2
        ("1 1/4,180,25,C585", "1.5 in", 42.4),  # the 1 in shell is only 23.35 mm
        ("4,180,50,metric", "50 mm", 50),
        ("4,180,50.8,half inches", "2 in", 50.8),
    ],
)
def test_the_size_to_buy_is_chosen_by_its_real_thickness(row, name, mm):
    line = solved("insulation_sizes", row).loc[0]
    assert (line["size_to_buy"], line["size_to_buy_mm"]) == (name, approx(mm, abs=0.011))


def test_a_row_with_no_size_to_buy_is_still_solved():
    lines = solved("tag", "4,180,0,a", "4,180,200,b", "1/4,180,30,c", insulation_sizes="C585")
    assert lines["size_to_buy"].isna().all() and (lines["error"] == "").all()
    assert "two layers" in lines.loc[1, "notes"] and "no shell" in lines.loc[2, "notes"]


def test_a_size_that_misses_a_limit_says_so():
    rows = ("4,400,12,60", "4,400,,60")
    lines = solved("max_surface_temperature_c", *rows, insulation_sizes="metric")
    assert ["size to buy misses" in note for note in lines["notes"]] == [True, False]


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
def test_a_solved_list_reads_again_to_the_same_result(tmp_path, suffix):
    text = "nps,fluid_temperature_c,thickness_mm,length_m,Valves,Riser (ft)\n"
    text += "4,180,,100,2,20\n2,300,40,30,,\n1,40,,5,1,\n"
    values = {"max_surface_temperature_c": 60, "insulation_sizes": "C585"}
    first = solve_lines(
        text.encode(),
        out := tmp_path / f"out{suffix}",
        columns={"bare_valves": "E", "vertical_height_m": "F"},
        values=VALUES | values | {"steel_supports": "indoors"},
    )
    assert (first["error"] == "").all() and first.loc[0, "size_to_buy"]
    again, remarks = solve_lines(out), ["governed_by", "notes"]
    pd.testing.assert_frame_equal(again.drop(columns=remarks), first.drop(columns=remarks))
