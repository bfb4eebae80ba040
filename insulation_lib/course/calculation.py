"""The report beside a hand-in: the student's design, held against the worksheet's criteria."""

import contextlib
from typing import Any

from ..language import phrase, tr
from ..physics.design import Design
from ..physics.inputs import InputError
from ..workbook.outputs import Table
from ..workbook.report import render_report
from .forms import Form
from .hand_in import HandIn
from .marking import STANDINGS, as_typed, expected
from .master import Rule

_WHOSE = phrase(
    "Your own work is in the column “Your answer”, and in any written answer at the top. The "
    "library computed every other result on this page. Outside this table, it used the material "
    "and the thickness that you gave."
)
_METHODS = phrase(
    "Where the worksheet allows several methods, their range is shown. The rest of this page uses "
    "the first method alone, so an answer that is right by another method can miss a limit here."
)


def calculation_report(form: Form, hand_in: HandIn) -> str:
    """The page, or "" if the assignment has no design or the student has not made one yet."""
    sections = []
    for part, rule in form.master.designs.items() if form.master else ():
        with contextlib.suppress(InputError):
            design = _design(form, hand_in, rule)
            sections.append(
                (design, {tr("Your answers and the library's"): _table(form, hand_in, part)})
            )
    author = f"{hand_in.name} ({hand_in.student}), {hand_in.course}".strip()
    return render_report(sections, author=author, remarks=hand_in.report) if sections else ""


def _design(form: Form, hand_in: HandIn, rule: Rule) -> Design:
    """From the student's own answers alone. A blank one raises InputError."""
    own: dict[str, Any] = {}
    for name in form.problem.master.tasks.keys() & set(rule.arguments.values()):
        task = form.problem.master.tasks[name]
        if task.fields:
            own[name] = form.problem.chosen(name, hand_in.choices).value
        else:
            own[name] = task.read(hand_in.answers.get(name))
    design: Design = rule.function(**form.problem.arguments(rule, own))
    return design


def _table(form: Form, hand_in: HandIn, part: str) -> Table:
    problem, work, rows = form.problem, (hand_in.choices, hand_in.answers), []
    for name, task in form.tasks.items():
        if task.part == part and not task.fields:
            typed, feedback = as_typed(task, *work), form.feedback(name, *work)
            ours = expected(problem, task, *work) if typed else ""
            standing = tr(STANDINGS[feedback.status])
            if feedback.followed:
                standing = tr("{standing}, following your earlier answers", standing=standing)
            rows.append([name, typed, ours, standing])
    remarks = [tr(_WHOSE), *[tr(_METHODS)] * bool(problem.master.methods)]
    header = [tr("Task"), tr("Your answer"), tr("The library's"), tr("Standing")]
    return Table(header, rows, remarks)
