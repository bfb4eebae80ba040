"""The lng, condensation, steam and foam assignments are fair to a student with a calculator.

Each `*_by_hand` follows the printed statement, reads its tables, and rounds every result to three
digits. It shares no code with the assignment. `made(task, words)` says whether to make that slip.
"""

import re
from collections import Counter, defaultdict
from functools import cache
from math import exp, log, log10, pi, sqrt
from types import SimpleNamespace

import nbformat
import numpy as np
import pytest
from pytest import approx
from refresh_notebooks import NOTEBOOKS
from uncertainties import ufloat

import insulation_lib as ins
from insulation_lib.course import Terms, Worksheet
from insulation_lib.course.master_file import _edition, built_in
from insulation_lib.course.problem import Problem
from insulation_lib.files import load_table

COURSE = "TEST"
NAMES = ["lng", "condensation", "steam", "foam"]
every_assignment = pytest.mark.parametrize("name", NAMES)
KCAL = 1.163
CONVERSIONS = ["wall_conductivity", "alpha_moving", "alpha_still", "alpha_aluminium"]


def r3(number):
    return float(f"{number:.3g}")


def yes_or_no(truth):
    return "yes" if truth else "no"


def record(values):
    return SimpleNamespace(**{name.replace(".", "_"): value for name, value in values.items()})


@cache
def statement(name):
    cells = nbformat.read(NOTEBOOKS / "assignments" / f"{name}.ipynb", as_version=4).cells
    texts = [cell.source for cell in cells if cell.cell_type == "markdown"]
    return "\n\n".join(text for text in texts if not text.startswith("**For the instructor"))


@cache
def printed_table(name, columns):
    """The columns of the statement's one table of plain numbers, in the order of the first."""
    lines = re.findall(r"(?m)^\|[\d.*| ]+\|$", statement(name))
    rows = np.array(re.findall(r"[\d.]+", " ".join(lines)), float).reshape(-1, columns)
    return rows[rows[:, 0].argsort()].T


def dew_point_by_hand(name, g, made):
    if made("dew_point", "the humidity multiplied by the temperature, and not by the pressure"):
        return r3(g.humidity / 100 * g.air)
    celsius, kpa = printed_table(name, 2)
    vapour = r3(g.humidity / 100 * np.interp(g.air, celsius, kpa))
    assert kpa[0] <= vapour <= kpa[-1]
    return r3(np.interp(vapour, kpa, celsius))


def iterated(thickness, correction):
    for _ in range(5):  # "or after five passes"
        before, thickness = thickness, r3(thickness * correction(thickness))
        if abs(thickness / before - 1) < 0.02:
            break
    return thickness


def lng_by_hand(g, made):
    a = {"dew_point": (dew := dew_point_by_hand("lng", g, made))}
    r1 = r3(
        g.diameter / (1 if made("inner_radius", "the diameter in place of the radius") else 2)
    )  # mm
    half = made("outer_radius", "only half of the thickness added to the radius")
    r2 = r3(r1 + g.offered / (2 if half else 1))
    d = r3(2 * r2)
    if made("outer_diameter", "the diameter of the bare pipe"):
        d = r3(g.diameter)
    if made("outer_diameter", "the thickness added to the diameter only once"):
        d = r3(g.diameter + g.offered)
    kelvin = g.air + (0 if made("radiation_coefficient", "°C in place of kelvin") else 273)
    h_r = r3(4 * g.emissivity * 5.67e-8 * kelvin**3)
    a |= {"inner_radius": r1, "outer_radius": r2, "outer_diameter": d, "radiation_coefficient": h_r}
    outer = d / 1000

    def radiation(task):
        return 0 if made(task, "radiation left out") else h_r

    def resistance(task, mm):
        if made(task, "the flat-wall formula"):
            return r3(mm / 1000 / g.k)
        r2 = r3(r1 + mm)
        return r3(
            r2 / 1000 / g.k * r3((log10 if made(task, "log₁₀ in place of ln") else log)(r2 / r1))
        )

    d = (
        r3(g.diameter / 1000)
        if made("wind_coefficient", "the diameter of the bare pipe")
        else outer
    )
    reynolds = r3(g.wind * d / 16.4e-6)
    h_c = r3(0.26 * 0.0267 / d * r3(reynolds**0.6) * r3(0.707**0.37))
    h = a["wind_coefficient"] = r3(h_c + radiation("wind_coefficient"))

    lost_sign = made("heat_flux", "the minus sign of the LNG's temperature left out")
    across = r3(abs(g.fluid) - g.air if lost_sign else g.air - g.fluid)
    flux = a["heat_flux"] = r3(across / r3(resistance("heat_flux", r2 - r1) + r3(1 / h)))
    sign = 1 if made("surface", "a jacket warmer than the air") else -1
    a["surface"] = r3(g.air + sign * r3(flux / h))

    area = r3(
        pi * (r1 / 500 if made("boil_off", "the area of the bare pipe") else outer) * g.length
    )
    seconds = 1 if made("boil_off", "kg/s in place of kg/h") else 3600
    a["boil_off"] = r3(r3(flux * area) * seconds / (1000 * g.latent_heat))

    needed = r3(r3(across / g.limit) - r3(1 / h))
    heat = iterated(g.offered, lambda mm: needed / resistance("heat_thickness", mm))
    radius = made("heat_thickness", "the outer radius in place of the thickness")
    a["heat_thickness"] = r3(heat + r1 * radius)

    jacket = (
        g.fluid
        if made("calm_coefficient", "the LNG's temperature in place of the jacket's")
        else dew
    )
    h_c = r3(1.32 * r3((g.air - jacket) / outer) ** 0.25)
    calm = a["calm_coefficient"] = r3(h_c + radiation("calm_coefficient"))
    film = h if made("dry_thickness", "h in the wind in place of h in calm air") else calm
    needed = r3(r3(dew - g.fluid) / r3(film * (g.air - dew)))
    dry = iterated(g.offered, lambda mm: needed / resistance("dry_thickness", mm))
    return a | {
        "dry_thickness": dry,
        "governing_limit": "heat gain" if heat > dry else "condensation",
        "offer_passes": yes_or_no(g.offered >= heat and g.offered >= dry),
    }


def condensation_by_hand(g, made):
    in_kcal = [g.k_wall, g.moving, g.still, g.bright]
    in_watts = {
        task: value if made(task, "not converted") else r3(value * KCAL)
        for task, value in zip(CONVERSIONS, in_kcal, strict=True)
    }
    k_wall, in_moving, in_still, in_aluminium = in_watts.values()
    r_e = g.diameter / (
        1 if made("pipe_radius", "the diameter in place of the radius") else 2
    )  # mm
    task = "wall_resistance"
    once = made(task, "the wall subtracted from the diameter only once")
    r_i = round(r_e - r3(g.diameter / g.sdr) / (2 if once else 1), 1)  # three digits below 100 mm
    k = g.k_wall if made(task, "kcal/h not converted to watts") else k_wall
    wall = r3(r3((log10 if made(task, "log₁₀ in place of ln") else log)(r_e / r_i)) / (2 * pi * k))

    task = "soil_resistance"
    radius = g.diameter if made(task, "the diameter in place of the radius") else r_e
    k = r3(g.k_soil * KCAL) if made(task, "watts converted as if they were kcal/h") else g.k_soil
    soil = r3(r3(log(2000 * g.depth / radius)) / (2 * pi * k))

    whole = wall if made("arrival", "the soil left out") else r3(wall + soil)
    left = r3(exp(-r3(g.length / (g.flow * 4190 * whole))))
    water = r3(g.ground - r3(left * (g.ground - g.inlet)))
    rise = made("arrival", "the rise in temperature in place of the temperature")
    dew = dew_point_by_hand("condensation", g, made)

    def film(task, radius, alpha):
        radius *= 2 if made(task, "the diameter in place of the radius") else 1
        alpha /= KCAL if made(task, "α not converted to watts") else 1
        return r3(1000 / (2 * pi * radius * alpha))

    def surface(solid, film):
        return r3(g.air - r3(r3((g.air - water) / r3(solid + film)) * film))

    def foam(mm):
        return r3(r3(log(r3(r_e + mm) / r_e)) / (2 * pi * g.k_foam))

    def correction(mm):
        alpha = (
            in_moving
            if made("foam_thickness", "α in moving air in place of α in still air")
            else in_still
        )
        gain = r3((g.air - g.humid_dew_point) / film("foam_thickness", r3(r_e + mm), alpha))
        return r3(r3((g.humid_dew_point - water) / gain) - wall) / foam(mm)

    moving = surface(wall, film("moving_surface", r_e, in_moving))
    still = surface(wall, film("still_surface", r_e, in_still))
    as_radius = made("foam_thickness", "the outer radius in place of the thickness")
    task = "covered_surface"
    radius = (
        r_e
        if made(task, "the radius of the bare pipe in the film's resistance")
        else r_e + g.sleeve
    )
    alpha = in_still if made(task, "the α of a surface without aluminium") else in_aluminium
    covered = surface(wall + foam(g.sleeve), film(task, radius, alpha))
    wet = (moving < dew) + (still < dew)
    return in_watts | {
        "pipe_radius": r_e,
        "wall_resistance": wall,
        "soil_resistance": soil,
        "arrival": r3(water - g.inlet * rise),
        "dew_point": dew,
        "moving_surface": moving,
        "still_surface": still,
        "bare_pipe_sweats": ["never", "only in still air", "always"][wet],
        "foam_thickness": r3(iterated(15, correction) + r_e * as_radius),
        "covered_surface": covered,
        "cover_sweats": yes_or_no(covered < g.humid_dew_point),
    }


def steam_by_hand(g, made):
    bars, celsius, latent, specific = printed_table("steam", 4)
    steam, h_fg, c_p = (r3(np.interp(g.pressure, bars, x)) for x in (celsius, latent, specific))
    d1 = r3(g.diameter / 1000)
    d = r3(4 * 0.0254) if made("bare_loss", "4 in taken as the outer diameter") else d1
    metres = 1 if made("bare_loss", "one metre in place of the whole line") else g.length
    bare = r3(g.h * r3(pi * d * metres) * (steam - g.air) / 1000)

    assert g.pressure - g.pressure_drop >= bars[0]
    outlet = r3(np.interp(g.pressure - g.pressure_drop, bars, celsius))
    if made("outlet_temperature", "saturated steam cooled as if it were a gas"):
        outlet = r3(np.interp(g.pressure, bars, celsius) - r3(bare / (g.flow * c_p)))
    if made("outlet_temperature", "the pressure drop left out"):
        outlet = steam
    water = r3(bare / h_fg)

    def f(rate):
        return r3((1 - r3((1 + rate) ** -g.years)) / rate)

    task = "kilowatt_cost"
    efficiency = 1 if made(task, "the boiler's efficiency left out") else g.efficiency / 100
    bill = r3(r3(g.hours * 3600 / (efficiency * g.heating_value)) * g.gas_price)
    rise = 0 if made(task, "the rise of the gas price left out") else g.escalation / 100
    factor = f(r3((g.interest / 100 - rise) / (1 + rise)))
    kilowatt = (
        bill if made(task, "one year's bill in place of the present value") else r3(factor * bill)
    )
    a = {
        "bare_loss": bare,
        "outlet_temperature": outlet,
        "condensate": r3(water * (1 if made("condensate", "kg/s in place of kg/h") else 3600)),
        "turbine_accepts": yes_or_no(r3(100 * water / g.flow) <= g.wet_limit),
        "kilowatt_cost": kilowatt,
    }
    for offer in "ab":
        material, mm, price = (vars(g)[f"{offer}_{x}"] for x in ("material", "thickness", "price"))
        row = re.search(rf"\| {material} \| ([\d.]+) \+ ([\d.]+)", statement("steam"))
        task = f"{offer}.outer_diameter"
        sides = 1 if made(task, "the thickness added to the diameter only once") else 2
        d2, surface = r3(d1 + sides * mm / 1000), g.air
        a[task], task = 1000 * d2, f"{offer}.loss"
        # With half the thickness, rounding the given D₁ too moves the logarithm up to 1.3 %.
        inner = d1 if sides == 2 else g.diameter / 1000
        film = r3(1 / (pi * d2 * g.h))
        for _ in range(2):
            mean = steam if made(task, "k at the steam's temperature") else (steam + surface) / 2
            k = r3(float(row[1]) + float(row[2]) * r3(mean))
            loss = r3((steam - g.air) / r3(r3(r3(log(d2 / inner)) / (2 * pi * k)) + film))
            surface = r3(g.air + loss * film)
        a[task], task = loss, f"{offer}.total_cost"
        d = d1 if made(task, "the sheet metal on the area of the bare pipe") else d2
        fitted = r3(r3(price * g.length) + r3(g.sheet_price * r3(pi * d * g.length)))
        maintenance = r3(g.maintenance / 100 * fitted * f(g.interest / 100))
        heat = 0 if made(task, "the heat left out") else r3(r3(loss * g.length / 1000) * kilowatt)
        a[task] = r3(fitted + maintenance + heat)
    return a | {"best_offer": "A" if a["a.total_cost"] < a["b.total_cost"] else "B"}


def foam_by_hand(g, made):
    solid = r3(r3(g.mass / g.volume) / g.glass_density)
    e, k_s = r3(1 - solid), g.k_glass
    along_bar, across_sample = r3(g.t1 - g.t2), r3(g.t3 - g.t4)
    lengths = [g.bar_length / 1000, g.sample_length / 1000]
    l_bar, l_sample = lengths[:: -1 if made("measured", "the two distances exchanged") else 1]
    k = r3(r3(g.k_bar * along_bar / l_bar) * l_sample / across_sample)

    u = r3(sqrt(g.error**2 + g.error**2))
    if made("uncertainty", "the uncertainty of one reading in place of that of a difference"):
        u = g.error
    if made("uncertainty", "the two uncertainties of a difference added, and not their squares"):
        u = g.error + g.error
    of_flux = 0 if made("uncertainty", "the flux taken as exact") else r3(u / along_bar)
    relative = r3(sqrt(of_flux**2 + r3(u / across_sample) ** 2))

    def bounds(task, k_f):
        x = solid if made(task, "the solid's fraction in place of the porosity") else e
        lower = k_f * r3(2 * x * k_f + (3 - 2 * x) * k_s) / r3((3 - x) * k_f + x * k_s)
        upper = k_s * r3(2 * (1 - x) * k_s + (1 + 2 * x) * k_f) / r3((2 + x) * k_s + (1 - x) * k_f)
        return r3(lower), r3(upper)

    def radiation(kelvin):
        return r3(4 * g.exchange * g.pore / 1000 * 5.67e-8 * r3(kelvin**3))

    upper = bounds("upper_bound", g.k_air)[1]
    lower = bounds("lower_bound", g.k_air)[0]
    in_test = radiation(100 if made("radiation_in_test", "°C in place of kelvin") else 373)
    k_r = 0 if made("conduction", "radiation left out") else in_test
    conduction = r3(
        k + k_r if made("conduction", "radiation added, and not subtracted") else k - k_r
    )
    real = r3(2 * relative * k)
    place = (conduction >= upper - real) + (conduction > upper + real)
    if conduction < lower - real:
        place = 2

    task = "hot_conduction"
    low, hot = bounds(task, g.k_air if made(task, "air at 100 °C") else g.k_hot_air)
    if made(task, "the midpoint of the two bounds"):
        hot = r3((low + hot) / 2)
    if made(task, "the lower bound"):
        hot = low
    celsius = 100 if made("hot_radiation", "the radiation at 100 °C") else g.service
    in_service = radiation(celsius + (0 if made("hot_radiation", "°C in place of kelvin") else 273))
    whole = r3(hot + (0 if made("hot_conductivity", "radiation left out") else in_service))
    return {
        "porosity": r3(
            100
            * (solid if made("porosity", "the solid's fraction in place of the porosity") else e)
        ),
        "measured": k,
        "uncertainty": r3(100 * relative),
        "lower_bound": lower,
        "upper_bound": upper,
        "radiation_in_test": in_test,
        "conduction": conduction,
        "finding": ["broken walls", "closed cells", "faulty test"][place],
        "hot_conduction": hot,
        "hot_radiation": in_service,
        "hot_conductivity": whole,
        "change": ["nothing", "pore size", "porosity"][(whole > g.limit) + (hot > g.limit)],
    }


BY_HAND = {
    "lng": lng_by_hand,
    "condensation": condensation_by_hand,
    "steam": steam_by_hand,
    "foam": foam_by_hand,
}


def worked_by_hand(name, student, *slips):
    sheet = Worksheet(COURSE, str(student), assignment=name)
    return sheet, BY_HAND[name](record(sheet.given), lambda *this: this in slips)


@cache
def large_class(name):
    """For 2000 students, the given numbers and each task's right answers."""
    master = built_in(name).master
    problems = [Problem(master, master.given(COURSE, str(n), Terms())) for n in range(2000)]
    return [
        ({g.name: g.value for g in p.given}, {task: p.right(task, {}) for task in master.tasks})
        for p in problems
    ]


def keys(name, students=2000):
    for given, right in large_class(name)[:students]:
        yield record(given), record({task: values[0] for task, values in right.items()})


def judgements(name):
    return [task for task in built_in(name).master.tasks.values() if task.options]


@every_assignment
def test_a_calculator_and_three_digits_get_full_marks(name):
    for student in range(200):
        sheet, answers = worked_by_hand(name, student)
        assert answers.keys() == built_in(name).master.tasks.keys()
        for task, answer in answers.items():
            feedback = sheet.answer(task, answer)
            # Against the key itself: the copy of an edited assignment cannot follow through.
            assert (feedback.status, feedback.followed) == ("right", False), (student, task)


@pytest.mark.parametrize(
    ("name", "task", "slip"),
    [
        (name, task, slip)
        for name in NAMES
        for task, solution in built_in(name).master.solutions.items()
        for slip in solution.slips
    ],
)
def test_a_slip_made_by_hand_loses_the_mark_and_is_named(name, task, slip):
    named = 0
    for student in range(100):
        sheet, answers = worked_by_hand(name, student, (task, slip))
        feedback = sheet.answer(task, answers[task])
        assert feedback.status != "right", student
        named += slip in feedback.message
    # A slip is not named where it moves the answer too little to be told from rounding.
    assert named > 60


@pytest.mark.parametrize(
    ("name", "slip"),
    [
        ("lng", ("wind_coefficient", "the diameter of the bare pipe")),
        ("lng", ("calm_coefficient", "radiation left out")),
        ("condensation", ("wall_resistance", "log₁₀ in place of ln")),
        ("condensation", ("arrival", "the soil left out")),
        ("steam", ("bare_loss", "4 in taken as the outer diameter")),
        ("steam", ("kilowatt_cost", "one year's bill in place of the present value")),
        ("foam", ("uncertainty", "the flux taken as exact")),
        ("foam", ("hot_conduction", "the midpoint of the two bounds")),
    ],
)
def test_an_early_slip_costs_one_mark_and_no_more(name, slip):
    followed = 0
    for student in range(50):
        sheet, answers = worked_by_hand(name, student, slip)
        feedback = {task: sheet.answer(task, answer) for task, answer in answers.items()}
        assert [task for task, f in feedback.items() if f.status != "right"] == [slip[0]], student
        followed += any(f.followed for f in feedback.values())
    assert followed


@pytest.mark.parametrize(
    ("name", "tasks", "slip"),
    [
        ("lng", ["inner_radius"], "the diameter in place of the radius"),
        ("lng", ["outer_radius"], "only half of the thickness added to the radius"),
        ("lng", ["outer_diameter"], "the diameter of the bare pipe"),
        ("lng", ["radiation_coefficient"], "°C in place of kelvin"),
        ("condensation", CONVERSIONS, "not converted"),
        ("condensation", ["pipe_radius"], "the diameter in place of the radius"),
        (
            "steam",
            ["a.outer_diameter", "b.outer_diameter"],
            "the thickness added to the diameter only once",
        ),
        ("foam", ["radiation_in_test", "hot_radiation"], "°C in place of kelvin"),
    ],
)
def test_an_error_in_a_shared_value_costs_one_mark_at_most(name, tasks, slip):
    assert sum(built_in(name).master.tasks[task].weight for task in tasks) <= 1
    for student in range(50):
        sheet, answers = worked_by_hand(name, student, *((task, slip) for task in tasks))
        feedback = {task: sheet.answer(task, answer) for task, answer in answers.items()}
        assert [task for task, f in feedback.items() if f.status != "right"] == tasks, student
        assert all(feedback[task].slip for task in tasks), student
        assert any(f.followed for f in feedback.values()), student


def test_conduction_below_the_students_own_lower_bound_is_a_faulty_test():
    slip, followed = ("lower_bound", "the solid's fraction in place of the porosity"), 0
    for student in range(30):
        sheet, answers = worked_by_hand("foam", student, slip)
        assert answers["conduction"] < answers["lower_bound"]
        for task, answer in answers.items():
            sheet.answer(task, answer)
        feedback = sheet.answer("finding", "faulty test")
        assert feedback.status == "right", student
        followed += feedback.followed
    assert followed > 10


@pytest.mark.parametrize(("hours", "unit"), [(1, "kg/h"), (24, "kg/day"), (1 / 3600, "kg/s")])
def test_the_boil_off_is_read_as_a_rate(hours, unit):
    sheet, answers = worked_by_hand("lng", 0)
    assert sheet.answer("boil_off", f"{hours * answers['boil_off']} {unit}").status == "right"


@every_assignment
def test_a_class_gets_distinct_problems(name):
    assert len({tuple(given.values()) for given, _ in large_class(name)}) > 1950


@every_assignment
def test_judgements_vary_and_no_one_number_gives_them_away(name):
    assert len(judgements(name)) >= 2
    students = large_class(name)
    for task in judgements(name):
        accepted = Counter(option for _, right in students for option in right[task.name])
        alone = Counter(right[task.name][0] for _, right in students if not right[task.name][1:])
        assert max(accepted.values()) < 0.7 * len(students), task.name
        assert min(alone[option] for option in task.options) > 0.1 * len(students), task.name
        assert alone.total() > 0.85 * len(students), task.name
        for quantity in students[0][0]:
            by_value = defaultdict(Counter)
            for given, right in students:
                by_value[given[quantity]].update(right[task.name])
            best_guesses = sum(max(counts.values()) for counts in by_value.values())
            assert best_guesses < 0.8 * len(students), (task.name, quantity)


# For each judgement, the tasks whose answers decide it, and the value at which each turns it.
THRESHOLDS = {
    "governing_limit": lambda g, key: [("dry_thickness", key.heat_thickness)],
    "offer_passes": lambda g, key: [
        (max("heat_thickness", "dry_thickness", key=vars(key).get), g.offered)
    ],
    "bare_pipe_sweats": lambda g, key: [
        ("moving_surface", key.dew_point),
        ("still_surface", key.dew_point),
    ],
    "cover_sweats": lambda g, key: [("covered_surface", g.humid_dew_point)],
    "turbine_accepts": lambda g, key: [("condensate", 3600 * g.flow * g.wet_limit / 100)],
    "best_offer": lambda g, key: [("b.total_cost", key.a_total_cost)],
    "finding": lambda g, key: [
        ("conduction", key.upper_bound + side * key.uncertainty / 100 * key.measured)
        for side in (-2, 2)
    ],
    "change": lambda g, key: [("hot_conduction", g.limit), ("hot_conductivity", g.limit)],
}


@every_assignment
def test_two_options_are_accepted_near_a_threshold_and_only_there(name):
    tasks = built_in(name).master.tasks
    for judgement in judgements(name):
        near = 0
        for (_, right), (g, key) in zip(large_class(name), keys(name), strict=True):
            tolerances = min(
                abs(right[task][0] - threshold)
                / max(tasks[task].margin, tasks[task].tolerance * right[task][0])
                for task, threshold in THRESHOLDS[judgement.name](g, key)
            )
            near += tolerances < 0.98
            if not 0.98 <= tolerances <= 2:
                assert len(right[judgement.name]) == (2 if tolerances < 1 else 1), (g, judgement)
        assert near, judgement.name


def test_the_strictly_right_option_comes_first():
    for g, key in keys("lng"):
        assert (key.governing_limit == "heat gain") == (key.heat_thickness > key.dry_thickness)
        assert key.offer_passes == yes_or_no(
            g.offered >= max(key.heat_thickness, key.dry_thickness)
        )
    for g, key in keys("condensation"):
        wet = (key.moving_surface < key.dew_point) + (key.still_surface < key.dew_point)
        assert key.bare_pipe_sweats == ["never", "only in still air", "always"][wet]
        assert key.cover_sweats == yes_or_no(key.covered_surface < g.humid_dew_point)
    for g, key in keys("steam"):
        assert key.turbine_accepts == yes_or_no(key.condensate <= 36 * g.flow * g.wet_limit)
        assert (key.best_offer == "A") == (key.a_total_cost < key.b_total_cost)
    for g, key in keys("foam"):
        gap = (key.conduction - key.upper_bound) / (key.uncertainty / 100 * key.measured)
        assert (
            key.finding == ["broken walls", "closed cells", "faulty test"][(gap > -2) + (gap > 2)]
        )
        over = (key.hot_conductivity > g.limit) + (key.hot_conduction > g.limit)
        assert key.change == ["nothing", "pore size", "porosity"][over]


def test_every_lng_line_is_sensible():
    for g, key in keys("lng"):
        assert g.fluid != -196  # the study's own case
        assert 1e3 < g.wind * (g.diameter + 2 * g.offered) / 1000 / 16.4e-6 < 2e5
        assert g.humidity <= 90 and key.dew_point < g.air and key.surface < g.air
        assert 2 < key.calm_coefficient < key.wind_coefficient < 25
        assert min(g.offered, key.heat_thickness, key.dry_thickness) > 50
        assert max(g.offered, key.heat_thickness, key.dry_thickness) < 300
        assert 1 / key.wind_coefficient < 0.03 * (g.air - g.fluid) / g.limit  # "a very small part"


def test_every_chilled_pipe_is_sensible():
    for g, key in keys("condensation"):
        assert g.diameter not in (32, 250, 450)  # the manual's own cases
        bore = g.diameter * (1 - 2 / g.sdr) / 1000
        assert 0.15 < g.flow / 1000 / (pi * bore**2 / 4) < 1.5  # m/s
        assert g.inlet < key.arrival < key.still_surface < key.moving_surface < g.air
        assert max(key.dew_point, key.still_surface) < g.humid_dew_point < g.air
        assert key.soil_resistance > key.wall_resistance
        assert 5 < key.foam_thickness < g.sleeve and key.arrival < 13


def test_every_steam_line_is_sensible():
    prices = load_table("steam/price_brl_m")
    for g, key in keys("steam"):
        assert g.efficiency != 30  # the study's own case
        steam = ins.saturated_steam(pressure=1e5 * g.pressure)
        assert 10 < g.flow / steam.density / (pi * 0.1023**2 / 4) < 45  # m/s, in schedule 40
        assert steam.temperature < ins.material("glass wool").max_service_temperature
        assert key.condensate < 0.12 * 3600 * g.flow
        assert g.a_price < g.b_price and key.a_loss > key.b_loss
        assert g.a_price == prices.loc[round(g.a_thickness / 25.4, 1), g.a_material]
        assert g.b_price == prices.loc[round(g.b_thickness / 25.4, 1), g.b_material]


def test_every_foam_is_sensible():
    for g, key in keys("foam"):
        assert 75 < key.porosity < 92  # the study reports 12 to 15 %
        assert g.t1 > g.t2 > g.t3 > g.t4 and (g.t3 + g.t4) / 2 == approx(100)
        assert key.lower_bound < key.conduction < key.measured and 1 < key.uncertainty < 15
        assert 2.5 < key.upper_bound / key.lower_bound < 4  # "a factor of about three"
        assert g.t1 - g.t2 < (g.t3 - g.t4) / 5  # the bar causes "nearly all" the uncertainty


@pytest.mark.parametrize("name", ["lng", "condensation"])
def test_the_printed_vapour_pressures_are_right(name):
    celsius, kpa = printed_table(name, 2)
    assert kpa == approx(ins.saturation_pressure(celsius) / 1000, abs=0.005)


def test_the_printed_steam_table_is_right():
    for bar, celsius, latent, specific in printed_table("steam", 4).T:
        steam = ins.saturated_steam(pressure=1e5 * bar)
        assert celsius == approx(steam.temperature, abs=0.05)
        assert latent == approx(steam.latent_heat / 1000, abs=0.5)
        assert specific == approx(steam.heat_capacity / 1000, abs=0.005)


def test_the_lng_key_agrees_with_the_library():
    for g, key in keys("lng", 40):
        pipe, layers = ins.Pipe(g.diameter / 1000), [ins.Layer(g.offered / 1000, g.k)]
        fixed = ins.AirProperties(0.0267, 16.4e-6, 0.707)
        windy = ins.Air(g.air, g.wind, g.humidity / 100, properties=fixed)
        model = {"correlation": "zukauskas", "emissivity": g.emissivity}
        result = ins.solve(pipe, layers, g.fluid, windy, **model)
        assert key.dew_point == approx(result.dew_point, abs=0.08)  # a table of three digits
        assert key.wind_coefficient == approx(result.outer_coefficient, rel=0.01)  # h_r at Tₐ
        assert key.heat_flux == approx(-result.heat_flux, rel=0.001)
        assert key.surface == approx(result.surface_temperature, abs=0.03)
        boiled = ins.boil_off(pipe, layers, "methane", windy, length=g.length, **model)
        assert key.boil_off == approx(3600 * boiled, rel=0.002)
        heat = ins.required_thickness(pipe, g.k, g.fluid, windy, max_heat_flux=g.limit, **model)
        assert key.heat_thickness == approx(1000 * heat.thickness, rel=0.003)

        # The statement keeps h at the offered diameter, and h varies as D^(-1/4) at most.
        calm = ins.Air(g.air, 0, g.humidity / 100)
        model["correlation"] = "simplified-air"
        dry = ins.required_thickness(pipe, g.k, g.fluid, calm, dew_point_margin=0, **model)
        moved = dry.result.outer_diameter / result.outer_diameter
        allowed = 0.02 + abs(log(moved)) / 4
        assert key.calm_coefficient == approx(dry.result.outer_coefficient, rel=allowed)
        assert key.dry_thickness == approx(1000 * dry.thickness, rel=allowed)
        layers = [ins.Layer(key.dry_thickness / 1000, g.k)]
        kept = ins.solve(pipe, layers, g.fluid, calm, outer_coefficient=key.calm_coefficient)
        assert kept.surface_temperature == approx(key.dew_point, abs=0.001)


def test_the_condensation_key_agrees_with_the_library():
    for g, key in keys("condensation", 40):
        outer = g.diameter / 1000
        pipe = ins.Pipe(outer, outer * (1 - 2 / g.sdr), g.k_wall * KCAL)
        soil, air = ins.Soil(g.ground, g.k_soil, g.depth), ins.Air(g.air, 0, g.humidity / 100)
        buried = ins.solve(pipe, [], g.inlet, soil).resistances
        assert key.wall_resistance == approx(buried["wall"])
        assert key.soil_resistance == approx(buried["outside"], rel=0.002)  # ln for arcosh
        flow = {"length": g.length, "mass_flow": g.flow, "heat_capacity": 4190}
        line = ins.along_line(pipe, [], g.inlet, soil, **flow)
        assert key.arrival == approx(line.outlet_temperature, abs=0.005)
        assert key.dew_point == approx(ins.dew_point(g.air, g.humidity / 100), abs=0.08)

        foam = [ins.Layer(np.array([0, 0, key.foam_thickness, g.sleeve]) / 1000, g.k_foam)]
        alphas = KCAL * np.array([g.moving, g.still, g.still, g.bright])
        result = ins.solve(pipe, foam, key.arrival, air, outer_coefficient=alphas)
        surfaces = [key.moving_surface, key.still_surface, g.humid_dew_point, key.covered_surface]
        assert surfaces == approx(result.surface_temperature, abs=0.002)

        # What the instructor is told of the aluminium: its α, and "about twice as thick".
        sleeve = [ins.Layer(g.sleeve / 1000, g.k_foam)]
        full = ins.solve(pipe, sleeve, key.arrival, air, emissivity=0.1)
        assert g.bright * KCAL == approx(full.outer_coefficient, rel=0.2)
        doubled = [ins.Layer(np.array([1.7, 2.9]) * key.foam_thickness / 1000, g.k_foam)]
        result = ins.solve(pipe, doubled, key.arrival, air, outer_coefficient=g.bright * KCAL)
        assert result.surface_temperature[0] < g.humid_dew_point < result.surface_temperature[1]


def test_the_steam_key_agrees_with_the_library():
    k_lines = {"rock wool": (0.03370, 6.85e-5), "glass wool": (0.03042, 6.82e-5)}  # notebook 04
    for g, key in keys("steam", 40):
        pipe, air = ins.Pipe(g.diameter / 1000), ins.Air(g.air)
        steam = ins.saturated_steam(pressure=1e5 * g.pressure)
        bare = ins.solve(pipe, [], steam.temperature, air, outer_coefficient=g.h)
        assert key.bare_loss == approx(bare.heat_flow * g.length / 1000, rel=0.001)
        outlet = ins.saturated_steam(pressure=1e5 * (g.pressure - g.pressure_drop))
        assert key.outlet_temperature == approx(outlet.temperature, abs=0.15)  # interpolated

        # The statement leaves the loss of pressure out of the condensate, and the library does not.
        flow = {"length": g.length, "mass_flow": g.flow, "inlet_pressure": steam.pressure}
        line = ins.steam_line(ins.Pipe.nominal("4"), [], air, outer_coefficient=g.h, **flow)
        assert 1 < key.condensate / (3600 * line.condensate) < 1.1

        price = ins.energy_price(g.gas_price, 1000 * g.heating_value, g.efficiency / 100)
        rates = {"interest": g.interest / 100, "escalation": g.escalation / 100}
        assert key.kilowatt_cost == approx(
            ins.present_value(price * g.hours, years=g.years, **rates)
        )
        economics = ins.Economics(
            energy_price=price,
            hours=g.hours,
            years=g.years,
            maintenance=g.maintenance / 100,
            **rates,
        )
        for material, mm, shells, loss, total in [
            (g.a_material, g.a_thickness, g.a_price, key.a_loss, key.a_total_cost),
            (g.b_material, g.b_thickness, g.b_price, key.b_loss, key.b_total_cost),
        ]:
            at_zero, slope = k_lines[material]
            wool = ins.Material(material, [0, 200], [at_zero, at_zero + 200 * slope])
            prices = ins.Prices(listed={mm / 1000: shells}, per_area=g.sheet_price)
            terms = {"prices": prices, "economics": economics, "outer_coefficient": g.h}
            costing = ins.life_cycle_cost(
                pipe, wool, steam.temperature, air, thickness=mm / 1000, **terms
            )
            assert loss == approx(costing.result.heat_flow, rel=0.002)
            assert total == approx(g.length * costing.total, rel=0.002)


def test_the_foam_key_agrees_with_the_library():
    for g, key in keys("foam", 40):
        assert g.k_air == approx(ins.air_properties(100).conductivity, abs=5e-5)
        bounds = ins.foams.hashin_shtrikman(key.porosity / 100, g.k_glass, g.k_air)
        assert (key.lower_bound, key.upper_bound) == approx(bounds)
        hot = ins.foams.hashin_shtrikman(key.porosity / 100, g.k_glass, g.k_hot_air)[1]
        assert key.hot_conduction == approx(hot)
        in_test, in_service = ins.foams.radiative([100, g.service], g.pore / 1000, g.exchange)
        assert key.measured - key.conduction == approx(in_test, rel=1e-4)
        assert key.hot_conductivity - hot == approx(in_service, rel=1e-4)

        t1, t2, t3, t4 = (ufloat(reading, g.error) for reading in (g.t1, g.t2, g.t3, g.t4))
        k = g.k_bar * (t1 - t2) / g.bar_length * g.sample_length / (t3 - t4)
        assert (key.measured, key.uncertainty) == approx((k.n, 100 * k.s / k.n))


@every_assignment
def test_the_statement_serves_on_paper_and_in_an_exam(name):
    text = statement(name)
    assert not re.search(r"\]\(|\.ipynb|screen|sheet\.answer|Shift|is checked|R\\?\$ ?\d", text)
    numbers = [int(number) for number in re.findall(r"(?m)^### (\d+) ·", text)]
    assert numbers == list(range(1, len(built_in(name).master.tasks) + 1))


# Students hold these problems. If this test fails, mend the notebook and never the table.
FROZEN = {
    "lng": ("114.3 100 -161.5 511 25 polyurethane 0.023 110 painted metal 0.8 32 78 3.5 "),
    "condensation": ("PP 0.18 110 9 8 3.5 700 1.2 1.2 20 25 50 21.5 15 7 3 0.035 32 "),
    "steam": (
        "114.3 100 14 0.9 1.05 5 20 15 2500 70 39356 0.55 8 12 3 2 glass wool 38.1 19.99 rock"
        " wool 101.6 48.91 40 "
    ),
    "foam": (
        "2.23 1.15 0.0316 425 180 1.0 0.8 250 0.0414 0.16 17 80 15 144.5 141.6 139.1 60.9 0.1 "
    ),
}


@pytest.mark.parametrize("name", FROZEN)
def test_the_draws_never_change_and_opening_a_worksheet_shows_nothing(name, capsys):
    _edition.cache_clear()
    given = Worksheet("TQ084", "007", assignment=name).given
    assert " ".join(map(str, given.values())) == FROZEN[name].strip()
    assert capsys.readouterr().out == ""
