"""Columns that change the result without being a quantity's own: jackets, tubes, yes or no."""

import re
import shlex

import pytest
from pytest import approx
from test_line_reading import DEFAULTS, as_workbook, flow, solved

import insulation_lib as ins
from insulation_lib.files.options import pairs

HEAD, PIPE = "Line,NPS,Operating temp (°C),Insulation thickness (mm)", "A,4,180,50.8"


def rows(text, **columns):
    return solved(text, values=DEFAULTS, columns=columns)


def refusal(text, **columns):
    with pytest.raises(ins.InputError) as caught:
        rows(text, **columns)
    return str(caught.value)


def offered(message):
    given = re.findall(r'--column ("[^"]*"|\S+)', message)
    return [pairs("--column", shlex.split(text), "") for text in given]


@pytest.mark.parametrize("header", ["Jacket Material", "Proteção mecânica", "Cladding type"])
@pytest.mark.parametrize(
    ("name", "emissivity"),
    [
        ("Alumínio corrugado", 0.1),
        ("Galvanized", 0.1),
        ("SS304", 0.2),
        ("Inox", 0.2),
        ("Pintura", 0.8),
        ("Painted aluminium", 0.8),
    ],
)
def test_a_plain_jacket_is_used_and_its_finish_is_stated(header, name, emissivity):
    lines = rows(f"{HEAD},{header}\n{PIPE},{name}")
    assert lines.heat_flow_w_m[0] == flow(emissivity=emissivity)
    assert f"of emissivity {emissivity}." in lines.notes[0]


def test_a_jacket_merged_over_its_material():
    text = "Line|NPS|Operating temp (°C)|INSULATION||JACKET|\n|||MATERIAL|THK|MATERIAL|THK\n"
    book = as_workbook(text + "A|4|180|rock wool|50.8|aluminium sheet|0.5", merges="D1:E1 F1:G1")
    assert rows(book).heat_flow_w_m[0] == flow(emissivity=0.1)


def test_a_jacket_under_another_header_is_asked_about():
    text = f"{HEAD},Outside\n{PIPE},aluminium sheet"
    use, leave = offered(refusal(text))
    assert rows(text, **use).heat_flow_w_m[0] == flow(emissivity=0.1)
    assert rows(text, **leave).heat_flow_w_m[0] == flow()


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        ("Spec", "SS304"),
        ("Pipe", "CU-101"),
        ("Description", "copper sulphate"),
        ("Tracer", "copper"),
        ("Paint", "aluminium paint"),
        ("Insulation damaged", "N"),
        ("Maintain temp (°C)", "hold"),
        ("Emissivity,Jacket material", "0.9,Aluminium"),
    ],
)
def test_columns_that_only_look_alike_are_left_alone(header, cell):
    assert rows(f"{HEAD},{header}\n{PIPE},{cell}").heat_flow_w_m[0] == flow()


def test_metric_copper_beside_steel_and_plastic():
    pipes = ["Cobre sem costura;15", "Cobre classe E;22", "Cobre;42", "Aço;100", "PPR;25"]
    head = "Tubo;Diâmetro nominal;Temp. fluido (°C);Espessura (mm)\n"
    lines = rows(head + "\n".join(f"{pipe};180;50,8" for pipe in pipes))
    assert list(lines.heat_flow_w_m[:4]) == [flow(mm) for mm in (15, 22, 42, 114.3)]
    assert ["plastic" in note for note in lines.notes] == [False] * 4 + [True]


def test_copper_in_inches_is_asked_about():
    assert "copper_sizes=outer" in refusal(f"{HEAD},Pipe\nA,3/4,5,25,Copper ACR")
    assert "--column pipe_material=E" in refusal(f"{HEAD},Spec\nA,3/4,5,25,Copper ACR")


@pytest.mark.parametrize(("unit", "limit"), [("W/m²", 100), ("kcal/h.m²", 116.3)])
def test_the_unit_shows_that_a_loss_is_a_flux(unit, limit):
    lines = rows(f"{HEAD},Perda máx ({unit})\nA,4,180,,100")
    assert lines.max_heat_flux_w_m2[0] == approx(limit)
    area = 3.14159 * (0.1143 + lines.thickness_mm[0] / 500)
    assert lines.heat_flow_w_m[0] / area == approx(limit, rel=1e-3)


def test_a_unit_that_was_understood_is_not_relabelled():
    text = f"{HEAD},Limite (W/m²)\n{PIPE},100"
    assert offered(refusal(text, max_heat_flow_w_m="E")) == [{"max_heat_flux_w_m2": "E"}]
    assert offered(refusal(f"{HEAD},Length (kg)\n{PIPE},9")) == [{"length_m": ""}]


@pytest.mark.parametrize("other", ["Design pressure (psig)", "Length (ft)"])
def test_a_temperature_with_no_unit_in_a_us_list(other):
    text = f"Size,Operating temp,Insulation thickness (in),{other}\n4,356,2,100"
    fahrenheit, celsius = offered(refusal(text))
    assert rows(text, **fahrenheit).heat_flow_w_m[0] == flow()
    assert rows(text, **celsius).heat_flow_w_m[0] == flow(fluid=356)


@pytest.mark.parametrize("header", ["Insulated (Y/N)", "Isolamento (S/N)", "Insulation"])
def test_a_row_that_says_no_is_bare(header):
    text = f"{HEAD},Isolante,{header}\n{PIPE},lã de rocha,Y\nB,4,180,,lã de rocha,N"
    lines = solved(text, values={**DEFAULTS, "max_surface_temperature_c": 60})
    assert list(lines.heat_flow_w_m) == [flow(), flow(mm=0)]


def test_no_beside_a_thickness_is_asked_about():
    text = f"{HEAD},Insulated\n{PIPE},N"
    assert rows(text, **offered(rows(text).error[0])[0]).heat_flow_w_m[0] == flow()


def test_a_traced_line_is_at_its_maintain_temperature():
    lines = rows(f"{HEAD},Maintain Temp (°F)\nA,4,AMB,50.8,104\n{PIPE},104\nC,4,AMB,50.8,")
    assert list(lines.heat_flow_w_m) == [flow(fluid=40), flow(), 0]
    assert "40 °C" in lines.notes[0] and not lines.notes[1] and "traced" in lines.notes[2]


def test_feet_as_a_mark():
    lines = rows(f"{HEAD},Length\n{PIPE},100'\n{PIPE},100 '\n{PIPE},10'-6\"")
    assert list(lines.length_m) == approx([30.48, 30.48, 3.2004])


def test_an_unknown_insulation_asks_for_its_conductivity():
    lines = rows(f"{HEAD},Isolante\nA,4,7,50.8,Armaflex\nB,4,7,50.8,Poliestireno")
    assert lines.heat_flow_w_m[0] == flow(fluid=7, material="elastomeric foam")
    assert "conductivity" in lines.error[1] and not re.search("--set|steel|copper", lines.error[1])


def test_two_layers_are_added():
    head = "NPS;Temp. operação (°C);Espessura 1ª camada (mm);Espessura 2ª camada (pol)\n"
    text = head + "4;180;25,4;1\n4;180;50,8;"
    first, second = offered(rows(text).error[0])
    assert list(rows(text, **first, **second).heat_flow_w_m) == [flow(), flow()]
