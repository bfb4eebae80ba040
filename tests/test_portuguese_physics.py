"""The library's names, errors, notes and summaries in Portuguese."""

import ast
import re
from collections import Counter
from pathlib import Path

import numpy as np
import pytest

import insulation_lib as ins
from insulation_lib import Air, Layer, Pipe
from insulation_lib.course.exercises import QUESTIONS
from insulation_lib.language import current_language, speaking, tr
from insulation_lib.physics.catalogue import cryogen, rows_in

PIPE, TANK, WOOL, AIR = Pipe.nominal(4), ins.Tank(3, 6), [Layer(0.05, "rock wool")], Air(25.5)
HUMID = Air(30, 0, 0.85)
ENGLISH = re.compile(
    r"\b(the|is|are|of|and|or|to|it|its|at|on|with|not|give|than|layer|wool|bare|cases?|note|heat"
    r"|side|top|bottom|tank|sphere|surface|plate|hours|inlet|outlet|none|methane|ammonia)\b",
    re.IGNORECASE,
)
# Code keeps its English and its points: quoted names, calls, arguments, and what to type.
CODE = re.compile(
    r"""'[^']*'|"[^"]*"|\w+\([^)]*\)|\b(?!R[ae] )\w+(\[\d\])? ?= ?[-\d.e+]+"""
    r"|\b(Tank|Sphere|Surface|Layer|None)\b|([Ee]screva|cerca de) [\d.]+"
)


def in_portuguese(text):
    with speaking("pt-BR"):
        return tr(text)


def test_a_name_that_is_shown_can_be_typed_back():
    assert in_portuguese("rock wool") == "lã de rocha"
    for row in rows_in("materials/conductivity"):
        name, basis = row["material"], row["basis"]
        typed = f"{in_portuguese(name)} ({in_portuguese(basis)})"
        assert ins.material(typed) is ins.material(name, basis)
    for name, emissivity in ins.jackets().items():
        assert ins.jacket(in_portuguese(name)) == emissivity
    for row in rows_in("materials/cryogens"):
        assert cryogen(in_portuguese(row["fluid"])) == cryogen(row["fluid"])


@pytest.mark.parametrize("unknown", ["fr", "pt-PT", "", None])
def test_an_unknown_language_is_refused_and_changes_nothing(portuguese, unknown):
    with pytest.raises(ins.InputError, match=rf"language = {unknown!r} .*pt-BR"):
        ins.set_language(unknown)
    assert current_language() == "pt-BR"


def solved(body=PIPE, layers=WOOL, fluid=180.5, around=AIR, **options):
    return ins.solve(body, layers, fluid, around, **({"emissivity": 0.9} | options))


def sized(body=PIPE, fluid=180.5, around=AIR, emissivity=0.9, **limits):
    return ins.required_thickness(body, 0.04, fluid, around, emissivity=emissivity, **limits)


def line(layers=WOOL, inlet=300.5, around=AIR, length=500.5):
    flow = {"length": length, "mass_flow": 0.01, "heat_capacity": 4180}
    return ins.along_line(PIPE, layers, inlet, around, emissivity=0.9, **flow)


def steam(pipe=PIPE, mass_flow=0.8):
    flow = {"length": 100.5, "mass_flow": mass_flow, "inlet_pressure": 1.05e6}
    return ins.steam_line(pipe, WOOL, AIR, emissivity=0.9, **flow)


ERRORS = {
    "range": lambda: Layer(50.5, 0.04),
    "range of an array": lambda: Air([20, -160.5]),
    "unit that is a word": lambda: ins.Economics(energy_price=1, hours=9000, years=9, interest=0),
    "not positive": lambda: Layer(0.05, -0.5),
    "nan": lambda: Air(np.nan),
    "text": lambda: Layer("0.05", 0.04),
    "decimal comma": lambda: Air((25, 4)),
    "shapes": lambda: sized(fluid=[100, 200], max_heat_flux=[1, 2, 3]),
    "kind": lambda: solved(around=25),
    "kind of layers": lambda: solved(layers=0.05),
    "near name": lambda: ins.material("aerogel"),
    "wide pipe": lambda: Pipe(114.3),
    "swapped": lambda: Pipe(0.1, 0.2),
    "schedule": lambda: Pipe.nominal(22, 40),
    "shell": lambda: ins.insulation_sizes("ASTM C585", 0.1105),
    "depth": lambda: solved(around=ins.Soil(20, 1.5, 0.1)),
    "no meaning": lambda: solved(around=ins.Soil(20, 1.5, 1), outer_coefficient=9.5),
    "only pipes": lambda: sized(TANK, max_heat_flow=10),
    "no such quantity": lambda: solved().heat_rate,
    "radius": lambda: solved().temperature_at(0.01),
    "touch": lambda: sized(max_surface_temperature=[60, 20.5]),
    "dew on a face": lambda: sized(TANK, 5, HUMID, dew_point_margin=5.5),
    "choked": lambda: steam(mass_flow=9.5),
    "vapour": lambda: ins.vapour_diffusion(Pipe(0.1), [Layer(0.05, 0.04)], 5, HUMID, emissivity=1),
}
NOTES = {
    "service and data": lambda: solved(fluid=-100.5).notes,
    "too hot": lambda: solved(layers=[Layer(0.05, "polyurethane")]).notes,
    "frost": lambda: solved(layers=[], fluid=-196, around=HUMID).notes,
    "array": lambda: solved(layers=[], fluid=[50, 5.5], around=HUMID).notes,
    "faces": lambda: solved(TANK, [Layer(0.005, "rock wool")], -30, HUMID).notes,
    "units": lambda: solved(layers=[Layer(0.6, 0.25), Layer(0.01, 35.5)], around=Air(298)).notes,
    "size": lambda: solved(ins.Sphere(200.5)).notes,
    "soil": lambda: solved(layers=[], fluid=-20, around=ins.Soil(5, 10.5, 0.06)).notes,
    "correlation": lambda: solved(ins.Flat("up", 0.01, 0.01)).notes,
    "no jacket": lambda: solved(layers=[Layer(0, 0.04)], emissivity=0.1).notes,
    "bare": lambda: sized(fluid=40, emissivity=0.1, max_surface_temperature=60).result.notes,
    "fittings": lambda: (
        ins.Fittings(valves=1).on_line(solved(fluid=5), solved(layers=[], fluid=5), 10).notes
    ),
    "boiling": lambda: ins.boil_off(TANK, WOOL, "ammonia", Air(-40), emissivity=0.9).notes,
    "water": lambda: ins.vapour_diffusion(PIPE, WOOL, 5, HUMID, emissivity=0.9).notes,
    "line": lambda: [repr(line(around=Air(-40), length=[5000.5, 6000]))],
    "steam": lambda: [repr(steam(Pipe(0.1)))],
}


def refusal(call):
    with pytest.raises(ins.InputError) as caught:
        call()
    return [str(caught.value)]


def numbers(text):
    return Counter(n.replace(",", ".") for n in re.findall(r"\d+(?:[.,]\d+)*", text))


def assert_translated(texts):
    english = texts()
    with speaking("pt-BR"):
        translated = texts()
    assert english
    for original, text in zip(english, translated, strict=True):
        prose = CODE.sub("", text)
        assert not ENGLISH.search(prose), text
        assert not re.search(r"\d\.\d", prose), text
        assert numbers(text) == numbers(original)


@pytest.mark.parametrize("name", ERRORS)
def test_an_error_is_in_portuguese_with_the_same_numbers(name):
    assert_translated(lambda: refusal(ERRORS[name]))


@pytest.mark.parametrize("name", NOTES)
def test_a_note_or_summary_is_in_portuguese_with_the_same_numbers(name):
    assert_translated(NOTES[name])


def test_what_to_type_keeps_its_point(portuguese):
    assert refusal(lambda: Pipe(114.3))[0].startswith(
        "outer_diameter = 114.3 é impossível: o valor deve estar entre 1e-06 e 10 m. "
        "Informe em metros: para 114,3 mm, escreva 0.1143."
    )
    (note,) = NOTES["bare"]()
    assert "é 0,8, e não 0,1." in note
    assert note.endswith("bare_emissivity=0.1.")


def test_the_names_to_choose_from_are_portuguese_and_accepted(portuguese):
    offered = refusal(lambda: ins.material("xyz"))[0].split(": ")[1].rstrip(".").split(", ")
    assert "lã de rocha" in offered
    assert "rock wool" not in offered
    assert len({ins.material(name) for name in offered}) == len(rows_in("materials/names"))


def test_one_design_speaks_both_languages_and_keeps_its_keys():
    layers = [Layer(0.05, "polyurethane")]
    design = ins.Design(PIPE, layers, 180, AIR, emissivity=0.9, max_surface_temperature=20)
    assert_translated(lambda: [*design.result.notes, design.requirement.obstacle])
    with speaking("pt-BR"):
        assert design.requirement.governed_by == "max_surface_temperature"
        assert design.out_of_service == ("layer 1",)
        assert list(design.result.resistances) == ["inner film", "wall", "layer 1", "outside"]


def test_a_note_that_holds_only_on_the_way_is_found_in_both_languages():
    # The pipe has frost at the inlet, sweats as the fluid warms, and is dry at the outlet.
    def notes():
        return line([], -20, HUMID).notes

    assert_translated(notes)
    with speaking("pt-BR"):
        (on_the_way,) = [note for note in notes() if note.startswith("No caminho: A superfície")]
    assert on_the_way.endswith("há condensação.")


@pytest.mark.parametrize("number", ["0.1", "1.2", "3.1", "4.4", "5.1", "10.1", "11.1"])
def test_an_exercise_has_portuguese_slips_and_keeps_their_keys(number):
    question = QUESTIONS[number]()
    assert_translated(lambda: [tr(text) for text in (*question.slips, question.hint)])
    with speaking("pt-BR"):
        assert QUESTIONS[number]().slips == question.slips


def unmarked_texts(node):
    """Texts of three words or more, outside docstrings and the first argument of a mark."""
    children = list(ast.iter_child_nodes(node))
    if isinstance(node, ast.Call) and getattr(node.func, "id", "") in ("tr", "phrase"):
        children.remove(node.args[0])
    elif isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant):
        return
    elif isinstance(node, ast.Constant) and re.search(r"[a-z]+ [a-z]+ [a-z]+", str(node.value)):
        yield node.value
    for child in children:
        yield from unmarked_texts(child)


def test_no_sentence_is_left_unmarked():
    package = Path(ins.__file__).parent
    paths = [*package.glob("physics/*.py"), *package.glob("course/exercises/*.py")]
    found = {text for path in paths for text in unmarked_texts(ast.parse(path.read_text("utf-8")))}
    assert found == {
        "máximo da norma",
        "ajuste a medições",
        "pipe fluid_temperature surroundings prices economics bare_emissivity",
    }
