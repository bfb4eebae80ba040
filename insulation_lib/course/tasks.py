"""The worksheet's tasks, and the feedback on each. The student's check and the grader share it."""

from collections.abc import Mapping
from math import isnan
from typing import Any, NamedTuple

from ..physics.inputs import InputError
from ..workbook.answers import KCAL, Feedback, Question, blank, is_blank
from . import answer_key as key
from .assignments import Assignment, Terms
from .choices import Choice, judge_choice, read_choice


class Task(NamedTuple):
    unit: str
    hint: str
    slips: tuple[str, ...]


_BARE = (key.RADIUS, key.NO_RADIATION, key.CELSIUS, key.PER_METRE, KCAL)
_LAYER = (key.LOG10, key.FLAT, key.RADIUS, key.NO_RADIATION)
_HOT = {
    "bare_loss": Task("W", "Add convection and radiation, for the whole length.", _BARE),
    "bare_cost": Task("R$", "Kilowatts, times hours, times the price of a kWh.", _BARE),
    "thickness": Task(
        "mm",
        "Minimise a year's heat plus the installed cost over the period.",
        (*_LAYER, key.ONE_YEAR),
    ),
    "critical_radius": Task(
        "mm", "Use the whole outer coefficient at the economic thickness.", (key.NO_RADIATION,)
    ),
}
_COLD = {
    "bare_gain": Task("W", "Add convection and radiation, and give a positive number.", _BARE),
    "thickness": Task("mm", "Find the allowed gain for one metre first.", (*_LAYER, key.CUT_BY)),
    "surface": Task("°C", "At your thickness, the allowed gain crosses the outer film.", _LAYER),
}
TASKS = {
    f"{line}.{name}": task
    for line, tasks in {"hot": _HOT, "warm": _HOT, "cold": _COLD}.items()
    for name, task in tasks.items()
}
# In the worksheet's order: each line's choice, then its numbers.
MARKED = [
    name
    for line in ("hot", "warm", "cold")
    for name in (f"{line}.choice", *TASKS)
    if name.startswith(line)
]


def values(
    problem: Assignment,
    name: str,
    choice: Choice | None,
    slip: str = "",
) -> list[float]:
    """A task's answer by every allowed method. The first is that of the stated model."""
    which, what = name.split(".")
    line = problem.lines[which]
    if what == "bare_cost":
        return [key.bare_cost(problem, line, c, slip) for c in key.CORRELATIONS]
    if choice is None:
        return [key.bare_heat(line, c, slip) for c in key.CORRELATIONS]
    return [
        x for c in key.CORRELATIONS for x in key.insulated(problem, line, choice, c, slip)[what]
    ]


def judge(
    problem: Assignment,
    terms: Terms,
    name: str,
    choices: Mapping[str, Mapping[str, Any]],
    answers: Mapping[str, Any],
) -> Feedback:
    which, what = name.split(".")
    line, declared = problem.lines[which], choices.get(which, {})
    if what == "choice":
        return judge_choice(declared, line)
    task, given = TASKS[name], answers.get(name)
    if is_blank(given):
        return blank(task.unit)
    try:
        choice = None if what.startswith("bare") else read_choice(declared, line)
    except InputError as error:
        return Feedback("wrong", f"This answer depends on your choice for the line. {error}")
    right = [x for x in values(problem, name, choice) if not isnan(x)]
    if not right:
        return Feedback(
            "wrong", "No thickness up to 2 m will do. Choose a material that conducts less."
        )
    tolerance, margin = {
        "thickness": (terms.size_tolerance, 0.5),
        "critical_radius": (terms.size_tolerance, 0.0),
        "surface": (0.0, terms.surface_tolerance),
    }.get(what, (terms.tolerance, 0.0))

    def check(slips: Mapping[str, Any]) -> Feedback:
        return Question(right[0], task.unit, slips, task.hint, tolerance, margin, right[1:]).check(
            given
        )

    feedback = check({})
    if feedback.status != "right":  # the slips cost far more to work out than the answer
        slips = {slip: values(problem, name, choice, slip) for slip in task.slips}
        if what == "critical_radius":
            slips[key.RADIUS] = [2 * x for x in right]
        feedback = check(slips)
    if choice and (verdict := judge_choice(declared, line)).status != "right":
        return Feedback(feedback.status, f"{feedback.message} But {verdict.message}", feedback.slip)
    return feedback
