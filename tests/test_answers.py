import re

import numpy as np
import pint
import pytest
from pytest import approx

import insulation_lib as ins
from insulation_lib.course.exercises import QUESTIONS
from insulation_lib.files.typed import read_quantity
from insulation_lib.workbook.answers import Question

QUESTION = Question(25.4, "mm", {"radius for diameter": 12.7}, "Think again.")


@pytest.mark.parametrize(
    "given",
    [25.4, 25.3, "25,4", "1 in", "0,0254 m", "25.4mm", np.array([25.4]), pint.Quantity(2.54, "cm")],
)
def test_right_however_it_is_written(given):
    assert QUESTION.check(given).status == "right"


@pytest.mark.parametrize(
    ("given", "status", "words"),
    [
        (None, "blank", "in mm"),
        (..., "blank", "Not answered"),
        (25.9, "close", "Close"),
        (12.7, "wrong", "radius for diameter"),
        (0.0254, "wrong", "a factor of 1000"),
        (70, "wrong", "Think again"),
        ((25, 4), "wrong", "decimal comma"),
        ("25 kg", "wrong", "converts to mm"),
        (float("nan"), "wrong", "not a number"),
        ([1, 2], "wrong", "one number"),
    ],
)
def test_feedback(given, status, words):
    feedback = QUESTION.check(given)
    assert feedback.status == status and words in feedback.message


@pytest.mark.parametrize("number", QUESTIONS)
def test_every_slip_is_told_apart_and_no_feedback_gives_the_answer(number):
    question = QUESTIONS[number]()
    assert question.slips and question.hint
    for slip, value in question.slips.items():
        feedback = question.check(value)
        assert (feedback.status, feedback.slip) == ("wrong", slip)
    for text in [*question.slips, question.hint]:
        for quoted in re.findall(r"\d+\.?\d*", text):
            assert question.check(float(quoted)).status != "right"


@pytest.mark.parametrize(
    ("text", "unit", "value"),
    [
        ("−162,5", "°C", -162.5),
        ("212 °F", "°C", 100),
        ("300 K", "°C", 26.85),
        ("1.250,5", "", 1250.5),
        ("1,250.5", "", 1250.5),
        ("1 250,5", "", 1250.5),
        ("1.250.000", "", 1250000),
        ("3,5e-2", "", 0.035),
        ("85%", "", 0.85),
        ("15 kcal/m²h°C", "W/(m²·K)", 17.445),
        ("35 mW/mK", "W/(m·K)", 0.035),
        ("0,035 W/m.K", "W/(m·K)", 0.035),
        ("100 kcal/h", "W", 116.3),
    ],
)
def test_numbers_as_people_type_them(text, unit, value):
    assert read_quantity(text, unit) == approx(value)


@pytest.mark.parametrize("text", ["1,250", "1.2.3", "1,25.5", "5 9**9**9", "1e999", "mm", "5-6"])
def test_what_is_ambiguous_or_no_number_is_refused(text):
    with pytest.raises(ins.InputError):
        read_quantity(text, "mm")


@pytest.mark.parametrize(
    ("typed", "unit"),
    [
        ("R$ 4.100,00/ano", "R$"),
        ("4100 R$/year", "R$"),
        ("4 100 reais por ano", "R$"),
        ("R$ 4.100,00/m³", "R$/m³"),
        ("4100 reais por m2", "R$/m²"),
    ],
)
def test_money_is_read_as_people_write_it(typed, unit):
    assert Question(4100, unit).check(typed).status == "right"


def test_a_point_that_may_group_thousands_is_pointed_out():
    assert "Write 4.1000 or 4100" in Question(4100, "R$/m³").check("4.100").message
    assert "does not group thousands" in Question(39031, "W").check("39.031 W").message


@pytest.mark.parametrize(
    ("typed", "unit", "value"),
    [
        ("2,926 kW", "W", 2926),
        ("2,9 x 10^3", "W", 2900),
        ("33,3°", "°C", 33.3),
        ("R$ 481,80", "R$/mês", 481.8),
        ("1648 reais", "R$/mês", 1648),
        ("1790,80 R$/mes", "R$/mês", 1790.8),
        ("2 MW", "mW", 2e9),
    ],
)
def test_answers_as_students_write_them(typed, unit, value):
    assert Question(value, unit, tolerance=1e-9).check(typed).status == "right"


def test_a_slip_of_units_gets_no_hint_about_the_method():
    assert "Think again" not in QUESTION.check(25400).message
    assert "Think again" in QUESTION.check(12.7).message
