"""Working every student's problem before any is handed out, and the key that results."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import pandas as pd

from ..language import current_language, speaking, tr
from ..physics.inputs import InputError
from .copies import blocks, common_heading, headings
from .forms import Form
from .master_file import MasterFile, apart
from .problem import NoAnswerError, answer_range
from .roster import Student
from .terms import Terms
from .wording import listed, printed, word
from .worksheet import Worksheet

_MOST_NAMED = 20  # draws; the rest are counted


class Worked(NamedTuple):
    """`answers` has each task's right values with the key's choices. `refused` are those choices
    that this student would lose the mark for."""

    student: Student
    form: Form
    answers: dict[str, list[Any]]
    refused: list[str]


def form_of(file: MasterFile, course: str, student: str, terms: Terms, own: bool) -> Form:
    """One student's problem. A mistake in the instructor's draws is reported by its cell."""
    try:
        return Form.of(file.master, course, student, terms, own)
    except Exception as error:
        raise file.failure(error) from None


def work_class(
    file: MasterFile,
    course: str,
    students: Sequence[Student],
    terms: Terms,
    own: bool,
    progress: Callable[[int], None],
) -> list[Worked]:
    """Raises InputError, naming each draw that has no sensible answer."""
    worked: list[Worked] = []
    faults = []
    for done, student in enumerate(students, start=1):
        form = form_of(file, course, student.id, terms, own)
        try:
            worked.append(_work(student, form, with_slips=own or not worked))
        except NoAnswerError as error:
            cause = file.failure(error, file.cell_of(error.task), str(error))
            about = {"id": student.id, "inputs": _inputs(form, error.task), "cause": cause}
            faults.append(tr("Student {id} ({inputs}): {cause}", **about))
        progress(done)
    if faults:
        named = faults[: _MOST_NAMED if worked else 1]
        more = [tr("There are {count} more.", count=len(faults) - len(named))]
        count = tr(
            "{count} of {total} problems have no sensible answer. Nothing was written.",
            count=len(faults),
            total=len(students),
        )
        raise InputError("\n".join([count, *named, *more * (len(faults) > len(named))]))
    list(blocks(file, worked[0].form))  # which checks the statement
    if not file.built_in:
        _check_repeatable(file, course, worked[:10], terms)
        _check_students_cells(file, course, students[0], terms)
    return worked


def key_tables(file: MasterFile, worked: Sequence[Worked]) -> dict[str, pd.DataFrame]:
    tasks = worked[0].form.tasks.values()
    asked = [headings(file, one.form) for one in worked]
    tables = {
        "key": pd.DataFrame(map(_key_row, worked)),
        "tasks": pd.DataFrame(
            [(t.name, t.weight, t.wanted, ", ".join(t.rests_on)) for t in tasks],
            columns=["task", "weight", "answer", "follows from"],
        ).assign(question=[common_heading(t.name, asked) for t in tasks]),
    }
    return tables | rubric_table(file)


def rubric_table(file: MasterFile) -> dict[str, pd.DataFrame]:
    rubric = file.master.rubric
    return {"rubric": pd.DataFrame({"rubric": rubric.splitlines()})} if rubric else {}


def _work(student: Student, form: Form, with_slips: bool = False) -> Worked:
    problem, answers, refused = form.problem, {}, []
    choices = problem.example_choices
    for name, task in form.tasks.items():
        try:
            if task.fields:
                refused += [name] * (not problem.chosen(name, choices).right)
                continue
        except Exception as error:  # the instructor's code
            raise NoAnswerError(name, tr("its example fails: {error}", error=error)) from error
        made = problem.choices_behind(task, choices)
        answers[name] = problem.right(name, made)
        if not (task.options or task.margin) and min(map(abs, answers[name])) < 1e-12:
            raise NoAnswerError(name, tr("it comes to 0, so its tolerance is 0. Give it a margin."))
        if with_slips:
            problem.slips(name, made, strict=True)
    return Worked(student, form, answers, refused)


def _inputs(form: Form, name: str) -> str:
    """The given quantities that a task uses, directly or through earlier tasks."""
    solutions = form.problem.master.solutions
    tasks = (*form.tasks[name].rests_on, name)
    used = {n for task in tasks for n in solutions[task].rule.arguments.values()}
    return listed(f"{g.name} = {printed(g.value, g.unit)}" for g in form.given if g.name in used)


def _check_repeatable(
    file: MasterFile, course: str, worked: Sequence[Worked], terms: Terms
) -> None:
    """Grading runs the notebook again, so it must give the same numbers again."""
    again = MasterFile(file.content, file.label)
    for first in worked:
        second = _work(first.student, form_of(again, course, first.student.id, terms, True))
        changed = [g.name for g in first.form.given if g not in second.form.given]
        changed += [name for name, x in first.answers.items() if x != second.answers.get(name)]
        if changed:
            cause = tr(
                "{changed} changes from one run to the next, so it could not be graded. Let "
                "master.draw make every random choice.",
                changed=changed[0],
            )
            raise file.mistake(file.cell_of(changed[0]), cause)


def _check_students_cells(file: MasterFile, course: str, student: Student, terms: Terms) -> None:
    """In a student's copy, these cells have none of the instructor's other cells above them."""
    sheet = Worksheet(course, student.id, student.name, terms, assignment=file.master)
    namespace, alone = (
        {"display": print},
        tr("A cell for the student must work without your others."),
    )
    with apart(), speaking(current_language()):
        for index in file.trees:
            namespace |= {"sheet": sheet} if file.defines[index] else {}  # type: ignore[dict-item]
            if file.student_code(index) is not None:
                file.run_cell(index, namespace, alone)


def _key_row(worked: Worked) -> dict[str, Any]:
    form, row = worked.form, worked.student._asdict()
    row |= {given.name: _cell(given.value) for given in form.given}
    for name, task in form.tasks.items():
        values = worked.answers.get(name, [])
        if task.fields:
            example = form.problem.example_choices[task.part]
            row |= {f"{task.part}.{field}": _cell(value) for field, value in example.items()}
        elif task.options:
            row[f"{name} (choice)"] = answer_range(task, values)
        else:
            row[f"{name} ({task.unit or 'no unit'})"] = task.rounded(values[0])
            if form.problem.master.methods:
                low, high = task.rounded(min(values)), task.rounded(max(values))
                row[f"{name}, all methods"] = tr("{low} to {high}", low=low, high=high)
    return row


def _cell(value: Any) -> Any:
    return word(value) if isinstance(value, str) else value
