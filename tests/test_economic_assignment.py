"""The economic assignment: frozen, solvable, and fair to a student who works by hand."""

import re
from dataclasses import astuple, replace
from itertools import product
from math import ceil, log, pi

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import brentq, minimize_scalar

import insulation_lib as ins
from insulation_lib.course import Terms, Worksheet, assignment, grade, write_worksheets
from insulation_lib.files import load_table

# The notes' Tables 4 to 6.
TEMPERATURES = {
    "hot": (410, 450, 490, 530, 570, 610, 650),
    "warm": (130, 170, 210, 250, 290, 330, 370),
    "cold": (-150, -130, -110, -90, -70, -50, -30),
}
KEY_MATERIALS = {"hot": "calcium silicate", "warm": "rock wool", "cold": "polyurethane"}
SCORE = {"right": 1, "close": 0.5, "wrong": 0}

# Students hold these problems. If this test fails, mend the code and never the table.
FROZEN = {
    ("TQ084", "007"): [
        [(3, 610, 110, False), (1, 290, 30, True), (6, -90, 180, False)],
        (6500, 3, "electricity", 0.19, 15),
    ],
    ("tq084", "GRR20260001"): [
        [(4, 650, 150, False), (3, 290, 20, False), (4, -50, 90, False)],
        (7000, 2, "natural gas", 0.017, 12),
    ],
    ("Térmica 2027/1", "ção"): [
        [(1, 610, 90, True), (3, 210, 20, True), (6, -90, 80, True)],
        (7500, 4, "electricity", 0.19, 8),
    ],
}


@pytest.mark.parametrize("who", FROZEN)
def test_problems_never_change(who):
    p = assignment(*who)
    terms = (p.hours, p.years, p.source, p.energy_price, p.percentage)
    assert [[astuple(line) for line in p.lines.values()], terms] == FROZEN[who]


def test_every_cell_is_drawn_but_the_worked_example():
    problems = [assignment("A", str(n)) for n in range(1000)]
    for name, temperatures in TEMPERATURES.items():
        drawn = {astuple(p.lines[name])[:2] for p in problems}
        assert drawn == set(product(range(1, 8), temperatures)) - {(7, -130)}
    assert len(set(problems)) == 1000


def test_fixed_terms_change_nothing_else():
    fixed = assignment("A", "1", Terms(hours=1000, years=9, source="biodiesel"))
    assert fixed == replace(assignment("A", "1"), hours=1000, years=9, source="biodiesel")


def test_an_id_typed_as_a_number_is_refused():
    with pytest.raises(ins.InputError, match="zeros"):
        assignment("A", 7)


def test_an_instructor_fixes_a_line_and_the_prices():
    fixed = {"hot.inches": 4, "hot.temperature": "932 °F", "energy_price": "0,5"}
    ours, drawn = assignment("A", "1", Terms(fixed=fixed)), assignment("A", "1")
    assert astuple(ours.lines["hot"])[:2] == approx((4, 500)) and ours.energy_price == 0.5
    assert (ours.lines["warm"], ours.hours) == (drawn.lines["warm"], drawn.hours)
    with pytest.raises(ins.InputError, match=r"Did you mean 'hot\.inches'"):
        assignment("A", "1", Terms(fixed={"hot.inch": 4}))
    for doubtful in ("8.000", "8,000"):
        with pytest.raises(ins.InputError, match="or the number 8000"):
            assignment("A", "1", Terms(fixed={"hours": doubtful}))


@pytest.mark.parametrize("name", TEMPERATURES)
@pytest.mark.parametrize("hardest", [(6000, 2, "natural gas", 7), (8500, 5, "biodiesel", 15)])
def test_the_corners_of_the_tables_agree_with_the_librarys_own_sizing(name, hardest):
    hours, years, source, percentage = hardest
    options = {"emissivity": 0.1, "correlation": "churchill-chu"}
    for inches, temperature, vertical in product((1, 7), TEMPERATURES[name][::6], ("no", "yes")):
        line = {"inches": inches, "temperature": temperature, "vertical": vertical}
        fixed = {f"{name}.{k}": v for k, v in line.items()} | {"percentage": percentage}
        terms = Terms(hours=hours, years=years, source=source, fixed=fixed, size_tolerance=0.005)
        sheet = Worksheet("A", "1", terms=terms)
        assert sheet.choose(name, material=KEY_MATERIALS[name], jacket=0.1).status == "right"
        k = ins.material(KEY_MATERIALS[name]).conductivity((temperature + 20) / 2)
        pipe = ins.Pipe(inches * 0.0254, vertical_height=3 if vertical == "yes" else None)
        case = (pipe, k, temperature, ins.Air(20))
        if name == "cold":
            bare = ins.solve(pipe, [], *case[2:], **options | {"emissivity": 0.8}).heat_flow
            found = ins.required_thickness(*case, max_heat_flow=-bare * percentage / 100, **options)
        else:
            price, prices = sheet.problem.energy_price, ins.Prices(per_volume=3300, per_area=34)
            money = ins.Economics(energy_price=price, hours=hours, years=years)
            found = ins.economic_thickness(*case, prices=prices, economics=money, **options)
        assert sheet.answer(f"{name}.thickness", 1000 * found.thickness).status == "right"


TABLE = load_table("economic/air").drop(300).interpolate("index")  # 300 °C is damaged in our copy


class Student:
    """Works the sheet with the notes' own air table and none of the library's physics."""

    def __init__(self, sheet, name, short, slip=""):
        self.problem, self.line, self.short, self.slip = (
            sheet.problem,
            sheet.problem.lines[name],
            short,
            slip,
        )
        self.r = self.line.inches * 0.0254 / (1 if slip == "diameter for radius" else 2)
        self.k = round(
            ins.material(KEY_MATERIALS[name]).conductivity((self.line.temperature + 20) / 2), 3
        )

    def h(self, t, r, emissivity):
        size, rise, film = 3 if self.line.vertical else 2 * r, abs(t - 20), (t + 20) / 2
        rho, cp, k, mu = (
            np.interp(film, TABLE.index, TABLE[column]) for column in TABLE.columns[:4]
        )
        prandtl = cp * mu / 100 / k
        rayleigh = 9.81 / (film + 273) * rise * size**3 * (rho / mu * 1e5) ** 2 * prandtl
        a, b = (0.825, 0.492) if self.line.vertical else (0.6, 0.559)
        h = (
            (a + 0.387 * rayleigh ** (1 / 6) / (1 + (b / prandtl) ** (9 / 16)) ** (8 / 27)) ** 2
            * k
            / size
        )
        if self.short:
            h = 1.24 * rise ** (1 / 3) if rayleigh > 1e9 else 1.32 * (rise / size) ** 0.25
        zero = 0 if self.slip == "°C in the radiation term" else 273
        radiation = emissivity * 5.67e-8 * ((t + zero) ** 4 - (20 + zero) ** 4) / (t - 20)
        return h + radiation * (self.slip != "radiation left out")

    def layer(self, e):
        """Heat flow, surface temperature and h under `e` metres."""
        r, t = self.r + e, self.line.temperature
        shape = e / self.r if self.slip == "the flat-wall formula" else log(r / self.r)
        conductance = 2 * pi * self.k / shape * (log(10) if self.slip == "log₁₀ for ln" else 1)
        surface = brentq(
            lambda s: conductance * (t - s) - 2 * pi * r * self.h(s, r, 0.1) * (s - 20),
            t,
            20 + 1e-9 * np.sign(t - 20),
        )
        return abs(conductance * (t - surface)), surface, self.h(surface, r, 0.1)

    def answers(self):
        p, t = self.problem, self.line.temperature
        per_metre = abs(2 * pi * self.r * self.h(t, self.r, 0.8) * (t - 20))
        bare = per_metre * (1 if self.slip == "per metre for the whole line" else self.line.length)
        bare *= {"kcal/h for watts": 0.86, "a factor of 1000": 0.001}.get(self.slip, 1)
        if t < 20:
            e = brentq(lambda e: self.layer(e)[0] - per_metre * p.percentage / 100, 1e-4, 50)
            return {"bare_gain": bare, "thickness": 1000 * e, "surface": self.layer(e)[1]}
        per_watt = p.hours * p.energy_price / 1000

        def cost(e):
            fitted = 3300 * pi * e * (2 * self.r + e) + 34 * 2 * pi * (self.r + e)
            return self.layer(e)[0] * per_watt + fitted / p.years

        e = minimize_scalar(cost, bounds=(0.002, 1), options={"xatol": 1e-4}).x
        radius = 1000 * self.k / self.layer(e)[2]
        return {
            "bare_loss": bare,
            "bare_cost": bare * per_watt,
            "thickness": 1000 * e,
            "critical_radius": radius,
        }


def chosen(student, name, course="HAND"):
    sheet = Worksheet(course, student)
    sheet.choose(name, material=KEY_MATERIALS[name], jacket=0.1)
    return sheet


def worked(student, name, short, slip=""):
    """Each answer is checked alone, so that none is right only by following another."""
    sheet, feedback = chosen(student, name), {}
    for task, x in Student(sheet, name, short, slip).answers().items():
        feedback[task] = sheet.answer(f"{name}.{task}", float(f"{x:.3g}"))
        sheet.answer(f"{name}.{task}", None)
    return feedback


@pytest.mark.parametrize("short", [False, True])
@pytest.mark.parametrize("name", TEMPERATURES)
def test_an_honest_hand_calculation_is_right_with_either_correlation(name, short):
    for student in map(str, range(25)):
        feedback = worked(student, name, short)
        assert {f.status for f in feedback.values()} == {"right"}, (student, feedback)


@pytest.mark.parametrize(
    ("slip", "name", "task"),
    [
        ("diameter for radius", "hot", "bare_loss"),
        ("°C in the radiation term", "hot", "bare_loss"),
        ("radiation left out", "hot", "bare_loss"),
        ("per metre for the whole line", "cold", "bare_gain"),
        ("kcal/h for watts", "hot", "bare_loss"),
        ("a factor of 1000", "warm", "bare_loss"),
        ("log₁₀ for ln", "hot", "thickness"),
        ("the flat-wall formula", "cold", "thickness"),
    ],
)
def test_a_slip_made_by_hand_is_named(slip, name, task):
    feedback = [worked(str(n), name, short=False, slip=slip)[task] for n in range(12)]
    # A thin layer is nearly flat, so that slip can be harmless. A near miss names no slip.
    named = [f for f in feedback if slip in f.message and "may" in f.message]
    assert len(named) >= (3 if "flat" in slip else 10), feedback
    assert all(f in named for f in feedback if f.status == "wrong"), feedback


@pytest.mark.parametrize("name", TEMPERATURES)
def test_a_nearer_answer_never_scores_less_and_a_near_one_is_accused_of_nothing(name):
    for student in (f"{n:04}" for n in range(18, 30)):
        sheet = chosen(student, name, "TQ084")
        for task, right in Student(sheet, name, short=False).answers().items():
            for side in (-1, 1):
                gaps = np.geomspace(0.005, 0.99, 24)
                tries = right + side * gaps * (20 if task == "surface" else right)
                feedback = [sheet.answer(f"{name}.{task}", x) for x in tries]
                scores = [SCORE[f.status] for f in feedback]
                assert scores == sorted(scores, reverse=True) and scores[0] == 1, (student, task)
                assert not any(f.slip for f, gap in zip(feedback, gaps, strict=True) if gap < 0.06)
            sheet.answer(f"{name}.{task}", None)


def test_25_mm_is_no_worse_than_23_when_27_is_right():
    sheet = chosen("0023", "warm", "TQ084")
    feedback = [sheet.answer("warm.thickness", mm) for mm in (23, 25, 27.3)]
    assert [(f.status, f.slip) for f in feedback] == [("close", ""), ("close", ""), ("right", "")]


@pytest.mark.parametrize("name", TEMPERATURES)
def test_a_value_between_the_two_correlations_is_right(name):
    for student in map(str, range(10)):
        sheet = chosen(student, name)
        long, short = (Student(sheet, name, short).answers() for short in (False, True))
        for task in long:
            assert sheet.answer(f"{name}.{task}", (long[task] + short[task]) / 2).status == "right"
            sheet.answer(f"{name}.{task}", None)


def test_a_cold_thickness_rounded_up_is_right_and_so_is_its_surface():
    for student in map(str, range(40)):
        sheet = chosen(student, "cold")
        hand = Student(sheet, "cold", short=False)
        whole = ceil(hand.answers()["thickness"])
        assert sheet.answer("cold.thickness", whole).status == "right"
        assert sheet.answer("cold.surface", hand.layer(whole / 1000)[1]).status == "right"


def test_one_error_costs_one_mark():
    for student in map(str, range(10)):
        sheet = chosen(student, "hot")
        hand, p = Student(sheet, "hot", short=False), sheet.problem
        loss, thin = 0.5 * hand.answers()["bare_loss"], 0.3 * hand.answers()["thickness"]
        later = {
            "hot.bare_cost": loss * p.hours * p.energy_price / 1000,
            "hot.critical_radius": 1000 * hand.k / hand.layer(thin / 1000)[2],
        }
        assert sheet.answer("hot.bare_cost", later["hot.bare_cost"]).status == "wrong"
        assert sheet.answer("hot.bare_loss", loss).status == "wrong"
        assert sheet.answer("hot.thickness", thin).status == "wrong"
        assert {sheet.answer(task, x).status for task, x in later.items()} == {"right"}
        sheet.answer("hot.bare_loss", 0)
        assert sheet.answer("hot.bare_cost", 0).status == "wrong"


def test_work_done_as_the_notes_do_it_is_told_which_rule_differs():
    for student, name in product(map(str, range(10)), TEMPERATURES):
        sheet = chosen(student, name)
        answers = Student(sheet, name, short=True, slip="radiation left out").answers()
        answers["thickness"] = 12.7 * max(1, round(answers["thickness"] / 12.7))
        for task, x in answers.items():
            feedback = sheet.answer(f"{name}.{task}", x)
            rule = "½, 1 and 2 in" if task == "thickness" and name != "cold" else "radiation"
            if task == "bare_cost":
                assert feedback.status == "right"
            elif feedback.status != "right":
                assert rule in feedback.message and "notes" in feedback.message


def test_the_short_formulas_err_as_the_statement_says():
    def ratio(inches, temperature, height):
        case = (ins.Pipe(inches * 0.0254, vertical_height=height), [], temperature, ins.Air(20))
        short, long = (
            ins.solve(*case, emissivity=0, correlation=name).heat_flow
            for name in ("simplified-air", "churchill-chu")
        )
        return short / long

    temperatures = [t for table in TEMPERATURES.values() for t in table]
    ratios = [ratio(*case) for case in product(range(1, 8), temperatures, (None, 3))]
    assert 1.4 < max(ratios) < 1.5 and 0.7 < min(ratios) < 0.8


@pytest.mark.parametrize(
    ("declared", "doubt"),
    [
        (
            {"material": "banana", "conductivity": 0.05, "service_limit": 900},
            "No such material",
        ),
        ({"material": "poliuretano", "service_limit": 900}, "polyurethane stands 120 °C"),
        ({"material": "Acme PUR board", "conductivity": 0.05, "service_limit": 900}, "stands 120"),
        ({"material": "la de rocha", "conductivity": 0.006}, "No such material"),
        ({"material": "rock wool", "price_per_m3": 1e7}, "almost no insulation is worth"),
        ({"material": "rock wool", "price_per_mm": 0.001, "jacket_price": 0}, "times the work"),
        ({"material": "rock wool", "jacket": 0}, "below that of any polished"),
        ({"material": "rock wool", "conductivity": 0.08, "price_per_m3": 4100}, ""),
    ],
)
def test_declared_figures_are_listed_and_the_implausible_flagged(tmp_path, declared, doubt):
    sheet = Worksheet("TQ084", "007")
    sheet.choose("hot", **{"jacket": 0.1} | declared)
    sheet.hand_in(folder=tmp_path)
    grades = grade(tmp_path, b"id,name\n007,Ana", course="TQ084")
    (row,) = grades.declared.itertuples()
    assert declared["material"] in row.declared and doubt in row.doubts
    assert list(grades.problems.problem) == ["doubtful figures"] * bool(doubt) + [
        "declared figures"
    ]


def test_the_report_holds_the_students_layer_against_the_real_criteria(tmp_path):
    def page(**thickness):
        sheet = Worksheet("TQ084", "007")
        for name, mm in thickness.items():
            sheet.choose(name, material=KEY_MATERIALS[name], jacket=0.1)
            sheet.answer(f"{name}.thickness", mm)
        sheet.hand_in(folder=tmp_path)
        return re.sub("<[^>]+>", " ", next(tmp_path.glob("*.html")).read_text("utf-8"))

    sheet = Worksheet("TQ084", "007")
    hot, cold = (Student(sheet, name, False).answers()["thickness"] for name in ("hot", "cold"))
    text = page(hot=20)
    assert "passes" not in text and "not needed" not in text and "Your answer" in text
    assert float(re.search(r"least at ([\d.]+) mm", text)[1]) == approx(hot, rel=0.03)
    assert "No service limit" not in page(cold=cold)
    assert "not met" in page(cold=0.7 * cold) and "not met" not in page(cold=1.2 * cold)


def test_a_suppliers_figures_are_what_the_student_is_checked_against():
    sheet = Worksheet("TQ084", "007")
    own = {"material": "Board X", "jacket": "0,2", "conductivity": "75 mW/(m·K)", "price_per_mm": 2}
    assert "service_limit" in sheet.choose("hot", **own).message
    assert "would not survive 610 °C" in sheet.choose("hot", **own, service_limit=600).message
    assert sheet.choose("hot", **own, service_limit=750).status == "right"
    best = ins.economic_thickness(
        ins.Pipe(0.0762),
        0.075,
        610,
        ins.Air(20),
        prices=ins.Prices(per_thickness=2000, per_area=34),
        economics=ins.Economics(energy_price=0.19, hours=6500, years=3),
        emissivity=0.2,
    )
    assert (
        sheet.answer("hot.thickness", f"{100 * best.thickness:.1f} cm".replace(".", ",")).status
        == "right"
    )
    sheet.choose("hot", material="rock wool", jacket=0.2)
    assert sheet.summary().rows[3][:2] == ["hot.thickness", "close"]


@pytest.mark.parametrize(
    "choice",
    [
        {"material": "perlite", "jacket": 0.1},
        {"material": "steel", "jacket": 0.1},
        {"material": "PUR"},
        {"material": 0.03, "jacket": 0.1},
        {"material": "PUR", "jacket": 9},
        {"material": "PUR", "jacket": 0.1, "conductivity": 22},
        {"material": "PUR", "jacket": 0.1, "price_per_m3": (3, 5)},
    ],
)
def test_a_bad_choice_gets_feedback_and_no_traceback(choice, tmp_path):
    sheet = Worksheet("TQ084", "007")
    assert sheet.choose("cold", **choice).status == "wrong"
    tasks = ("cold.bare_gain", "cold.thickness", "cold.surface", "hot.thickness")
    assert {sheet.answer(task, -1e9).status for task in tasks} == {"wrong"}
    assert "Saved" in sheet.hand_in(folder=tmp_path).message


@pytest.mark.parametrize(
    ("typed", "status"),
    [((27, 3), "right"), ((27, 300), "right"), ((27.1, 5), "wrong"), ((27, "mm"), "wrong")],
)
def test_a_decimal_comma_without_quotation_marks_is_read_or_explained(typed, status):
    feedback = chosen("0023", "warm", "TQ084").answer("warm.thickness", *typed)
    assert feedback.status == status and (status == "right" or "decimal comma" in feedback.message)


def test_a_price_that_leaves_no_thickness_worth_buying_earns_no_mark_for_zero():
    sheet = Worksheet("TQ084", "0023")
    sheet.choose("hot", material="rock wool", jacket=0.1, price_per_m3=1e7)
    assert sheet.answer("hot.thickness", 0).status == "wrong"


@pytest.mark.parametrize(
    "fixed", [{"cold.temperature": 30}, {"hot.temperature": 5}, {"energy_price": 1e-4}]
)
def test_an_impossible_line_is_refused_before_it_is_set(tmp_path, fixed):
    with pytest.raises(ins.InputError, match="no sensible answer"):
        write_worksheets(b"id,name\n1,Ana", tmp_path, course="A", terms=Terms(fixed=fixed))
